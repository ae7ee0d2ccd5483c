//! Turning what callers ask into queries: bounds inside characters, starts beyond `stop`,
//! backward searches, and texts whose end is not known yet.

use super::Program;
use super::strategy::Engines;
use crate::engine::Query;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::locale::{Boundaries, MAX_CHAR_LEN, Text};
use crate::tree::UNBOUNDED;

/// A backward search tries this many starts one by one before it scans from the far end.
const BACKWARD_ATTEMPTS: usize = 16;

/// The input as it stands.
#[inline(always)]
fn unaligned<'a>(program: &'a Program, boundaries: &'a Boundaries, input: &Input<'a>) -> Query<'a> {
    let sets = &program.parsed.sets;
    Query {
        text: Text::new(input.text, sets.charset(), program.parsed.split, boundaries),
        sets,
        anchors: input.anchors,
        first_start: input.first_start,
        last_start: if program.starts_at_zero(input.anchors) { 0 } else { input.last_start },
        stop: input.stop,
    }
}

/// Moves the bounds inwards to boundaries. They may then be out of order.
fn aligned<'a>(query: &Query<'a>) -> Query<'a> {
    let Query { text, first_start, last_start, stop, .. } = query;
    query.narrowed(text.ceiling(*first_start), text.floor(*last_start), text.floor(*stop))
}

#[inline(always)]
pub(super) fn search(
    program: &Program,
    engines: &mut Engines,
    boundaries: &Boundaries,
    input: &Input,
    want: Want,
) -> Fallible<bool> {
    let query = unaligned(program, boundaries, input);
    let is_whole = input.last_start == input.text.len() && input.stop == input.text.len();
    if is_whole
        && (query.first_start == 0
            || query.first_start <= query.last_start
                && query.text.is_obvious_boundary(query.first_start))
    {
        return engines.search(program, &query, want);
    }
    search_part(program, engines, &query, want)
}

#[inline(never)]
fn search_part(
    program: &Program,
    engines: &mut Engines,
    query: &Query,
    want: Want,
) -> Fallible<bool> {
    let query = aligned(query);
    if query.last_start > query.stop {
        return search_past_stop(program, engines, &query, want);
    }
    Ok(query.first_start <= query.last_start && engines.search(program, &query, want)?)
}

/// `stop` limits what is consumed, so an empty match can still lie beyond it.
#[cold]
fn search_past_stop(
    program: &Program,
    engines: &mut Engines,
    query: &Query,
    want: Want,
) -> Fallible<bool> {
    let before_stop = Query { last_start: query.stop, ..*query };
    if query.first_start <= query.stop && engines.search(program, &before_stop, want)? {
        return Ok(true);
    }
    let beyond = query.first_start.max(query.stop + 1)..=query.last_start;
    try_each(program, engines, query, beyond.take_while(|_| program.shape.min_len == 0), want)
}

fn try_each(
    program: &Program,
    engines: &mut Engines,
    query: &Query,
    starts: impl Iterator<Item = usize>,
    want: Want,
) -> Fallible<bool> {
    for start in starts.filter(|&start| query.text.floor(start) == start) {
        if engines.search(program, &query.within(start, query.stop.max(start)), want)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn search_backward(
    program: &Program,
    engines: &mut Engines,
    boundaries: &Boundaries,
    input: &Input,
    want: Want,
) -> Fallible<bool> {
    let (query, shape) = (aligned(&unaligned(program, boundaries, input)), &program.shape);
    let could_start = |&start: &usize| {
        shape.min_len == 0 || start < query.stop && shape.first_bytes.contains(input.text[start])
    };
    let starts = (query.first_start..=query.last_start).rev().filter(could_start);
    // An attempt may read to the end of the text, so many of them could take quadratic time.
    let mut attempts = 0..BACKWARD_ATTEMPTS;
    for start in starts {
        if start < query.stop && attempts.next().is_none() {
            let rest = Query { last_start: query.text.floor(start), ..query };
            return engines.search_backward(program, &rest, want);
        }
        if try_each(program, engines, &query, [start].into_iter(), want)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn search_prefix(
    program: &Program,
    engines: &mut Engines,
    boundaries: &Boundaries,
    input: &Input,
    want: Want,
) -> Fallible<Option<bool>> {
    // The margin lets assertions at `stop` see a whole character.
    let stop = input.text.len().saturating_sub(2 * MAX_CHAR_LEN);
    let query =
        aligned(&unaligned(program, boundaries, &Input { last_start: stop, stop, ..*input }));
    if stop == 0 || query.first_start > query.last_start {
        return Ok(None);
    }
    let found = engines.search(program, &query, want)?;
    let last_relevant_start = match found {
        true if want == Want::Existence => return Ok(Some(true)),
        true => engines.slots[0],
        false if query.last_start < query.stop => query.last_start,
        false => return Ok(None),
    };
    let is_final = match program.shape.max_len {
        UNBOUNDED => false,
        units => query.stop - last_relevant_start > (units as usize).saturating_mul(MAX_CHAR_LEN),
    };
    let relevant = Query { last_start: last_relevant_start, ..query };
    Ok((is_final || engines.dies_before_stop(program, &relevant)?).then_some(found))
}
