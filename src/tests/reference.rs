//! A deliberately naive matcher: it lists every parse and picks the best. It shares no code with
//! the library, and takes exponential time.

use std::cell::Cell;
use std::ops::Range;

use super::expr::{Expr, is_word, upper};
use crate::config::Mode;
use crate::input::{Input, UNSET};

/// It gives up after listing this many parses.
const FUEL: usize = 30_000;

/// Marks the merit of alternatives whose branches each choose for themselves.
const BY_BRANCH: isize = 1 << 30;

type Groups = Vec<Option<(usize, usize)>>;

/// One way to match, up to `at`.
#[derive(Clone, Default)]
struct Parse {
    at: usize,
    groups: Groups,
    /// The groups after the last iteration of the innermost repeat that was not empty.
    filled: Option<Groups>,
    /// It is within a counted repeat, and not in the first copy of the body.
    in_later_copy: bool,
    /// Empty iterations that neither the minimum count nor being the only one justifies.
    idle_iterations: usize,
    /// Where it passed assertions: those in no empty optional iteration, and the others.
    looks: Vec<usize>,
    optional_looks: Vec<usize>,
    /// The decisions made, in the order in which POSIX weighs them; greater is better.
    merits: Vec<isize>,
}

pub struct OutOfFuel;
type Parses = Result<Vec<Parse>, OutOfFuel>;

pub struct Reference<'a> {
    expr: &'a Expr,
    mode: Mode,
    ignore_case: bool,
    input: Input<'a>,
    /// The characters of the text and their offsets, then the end. An invalid byte is an `Err`.
    units: Vec<(usize, Option<Result<char, u8>>)>,
    /// An empty iteration can only matter to a reference, and only once for each.
    most_idle: usize,
    fuel: Cell<usize>,
    /// Where consuming must stop. Look-around goes beyond that of the input.
    stop: Cell<usize>,
    /// A match must reach the end of the text.
    pub is_whole: bool,
}

impl<'a> Reference<'a> {
    pub fn new(expr: &'a Expr, mode: Mode, ignore_case: bool, input: Input<'a>) -> Self {
        let (mut units, mut at) = (Vec::new(), 0);
        for chunk in input.text.utf8_chunks() {
            let invalid = chunk.invalid().iter().map(|&byte| Err(byte));
            for unit in chunk.valid().chars().map(Ok).chain(invalid) {
                units.push((at, Some(unit)));
                at += unit.map_or(1, char::len_utf8);
            }
        }
        units.push((at, None));
        let most_idle = expr.descendants().iter().filter(|e| matches!(e, Expr::BackRef(_))).count();
        let is_enhanced = expr.has(|it| matches!(it, Expr::Minimal(_) | Expr::Around(..)));
        let mode = if is_enhanced { Mode::Posix } else { mode };
        Self {
            expr,
            mode,
            ignore_case,
            input,
            units,
            most_idle,
            fuel: Cell::new(FUEL),
            stop: Cell::new(input.stop),
            is_whole: false,
        }
    }

    /// The slots of the match that starts first, or with `backward`, last.
    pub fn search(&self, backward: bool) -> Result<Option<Vec<usize>>, OutOfFuel> {
        let allowed = self.input.first_start..=self.input.last_start;
        let mut starts: Vec<_> =
            (0..self.units.len()).filter(|&i| allowed.contains(&self.units[i].0)).collect();
        if backward {
            starts.reverse();
        }
        for at in starts {
            let groups = vec![None; self.expr.groups().len() + 1];
            let mut parses = self.parses(self.expr, Parse { at, groups, ..Parse::default() })?;
            parses.retain(|parse| !self.is_whole || self.units[parse.at].1.is_none());
            let best = self.best(self.expr, parses);
            let skips_pair = self.expr.has(|it| matches!(it, Expr::CrLfEnd))
                && self.input.anchors.newline()
                && self.is_inside_pair(at);
            if let Some(mut best) = best.filter(|best| !(skips_pair && best.at == at)) {
                best.groups[0] = Some((at, best.at));
                let offsets =
                    |(start, end): (usize, usize)| [self.units[start].0, self.units[end].0];
                return Ok(Some(
                    best.groups.iter().flat_map(|g| g.map_or([UNSET; 2], offsets)).collect(),
                ));
            }
        }
        Ok(None)
    }

    fn best(&self, expr: &Expr, mut parses: Vec<Parse>) -> Option<Parse> {
        if let Some(fewest) = parses.iter().map(|parse| parse.idle_iterations).min()
            && expr.has_minimal()
        {
            parses.retain(|parse| parse.idle_iterations == fewest);
            parses = vec![choose_in_turn(parses, 0)];
        }
        // Parses are listed in the compat rule's order, and the first of equals wins.
        parses.into_iter().rev().max_by_key(|parse| {
            let merits = (self.mode == Mode::Posix).then(|| parse.merits.clone());
            // The compat rule does not end a match with an optional iteration of mere anchors.
            let is_last = |&&at: &&usize| self.mode == Mode::Compat && at == parse.at;
            let faults =
                parse.idle_iterations + parse.optional_looks.iter().filter(is_last).count();
            (parse.at, std::cmp::Reverse(faults), merits)
        })
    }

    /// The body's own match that starts at `at`, or the earliest that ends there.
    fn look_around(
        &self,
        body: &Expr,
        is_behind: bool,
        at: usize,
    ) -> Result<Option<Parse>, OutOfFuel> {
        let stop = self.stop.replace(self.input.text.len());
        let mut found = None;
        for start in if is_behind { 0 } else { at }..=at {
            let groups = vec![None; self.expr.groups().len() + 1];
            let mut parses = self.parses(body, Parse { at: start, groups, ..Parse::default() })?;
            parses.retain(|parse| !is_behind || parse.at == at);
            found = found.or_else(|| self.best(body, parses));
        }
        self.stop.set(stop);
        Ok(found)
    }

    fn is_inside_pair(&self, at: usize) -> bool {
        let (before, after) = self.input.text.split_at(self.units[at].0);
        before.ends_with(b"\r") && after.starts_with(b"\n")
    }

    fn fold(&self, c: char) -> char {
        if self.ignore_case { upper(c) } else { c }
    }

    /// The character at `at` as it is compared, if it may be consumed.
    fn consumable(&self, at: usize) -> Option<char> {
        let c = self.units[at].1?.ok()?;
        (self.units[at + 1].0 <= self.stop.get()).then(|| self.fold(c))
    }

    fn holds(&self, look: &str, at: usize) -> bool {
        let character = |at: usize| self.units[at].1.map(|unit| unit.unwrap_or_else(char::from));
        let (before, after) = (at.checked_sub(1).and_then(character), character(at));
        let anchors = self.input.anchors;
        let line_edge =
            |c: Option<char>, denied: bool| c.map_or(!denied, |c| c == '\n' && anchors.newline());
        let words = (before.is_some_and(is_word), after.is_some_and(is_word));
        match look {
            "^" => line_edge(before, anchors.not_bol()),
            "$" => line_edge(after, anchors.not_eol()),
            "(?m:^)" => before == Some('\n') || self.holds("^", at),
            "(?m:$)" => after == Some('\n') || self.holds("$", at),
            "(?-m:^)" => before.is_none() && !anchors.not_bol(),
            "(?-m:$)" => after.is_none() && !anchors.not_eol(),
            r"\Z" => after.is_none() || after == Some('\n') && character(at + 1).is_none(),
            r"\`" => before.is_none(),
            r"\'" => after.is_none(),
            r"\<" | "[[:<:]]" => words == (false, true),
            r"\>" | "[[:>:]]" => words == (true, false),
            r"\b" => words.0 != words.1,
            r"\B" => words.0 == words.1,
            _ => unreachable!("no assertion is written {look}"),
        }
    }

    /// Every way to go on from `from` through `expr`.
    fn parses(&self, expr: &Expr, mut from: Parse) -> Parses {
        self.fuel.set(self.fuel.get().checked_sub(1).ok_or(OutOfFuel)?);
        let (start, length_merit) = (from.at, from.merits.len());
        from.merits.push(0);
        let step = |len: usize, fits: bool| {
            Vec::from_iter(fits.then(|| Parse { at: start + len, ..from.clone() }))
        };
        let mut parses = match expr {
            Expr::Char(c) => step(1, self.consumable(start) == Some(self.fold(*c))),
            Expr::Set(set) => step(
                1,
                self.consumable(start)
                    .is_some_and(|c| Expr::set_contains(set, c, self.ignore_case)),
            ),
            Expr::Look(look) => {
                from.looks.push(start);
                Vec::from_iter(self.holds(look, start).then_some(from))
            }
            Expr::CrLfEnd => {
                from.looks.push(start);
                let after = &self.input.text[self.units[start].0..];
                let newline = self.input.anchors.newline();
                let is_inside = self.is_inside_pair(start);
                let holds =
                    newline && after.starts_with(b"\r\n") || self.holds("$", start) && !is_inside;
                Vec::from_iter(holds.then_some(from))
            }
            Expr::Around(opener, body) => {
                let found = self.look_around(body, opener.contains('<'), start)?;
                for group in body.groups() {
                    from.groups[group] = found.as_ref().and_then(|parse| parse.groups[group]);
                }
                Vec::from_iter((found.is_some() == opener.ends_with('=')).then_some(from))
            }
            Expr::Bare(inner) => self.parses(inner, from)?,
            Expr::Minimal(inner) => {
                let Expr::Repeat(body, min, max) = &**inner else {
                    unreachable!("{inner} is no repeat")
                };
                self.repeat(body, *min, *max, false, from)?
            }
            Expr::Concat(parts) if expr.has_minimal() => parts
                .chunk_by(|a, b| !a.has_minimal() && !b.has_minimal())
                .map(|run| if let [only] = run { only.clone() } else { Expr::Concat(run.to_vec()) })
                .try_fold(vec![from], |parses, run| each(parses, |p| self.parses(&run, p)))?,
            Expr::BackRef(group) => from.groups[*group].map_or(vec![], |(first, end)| {
                let same = |i: usize| self.consumable(first + i) == self.consumable(start + i);
                step(end - first, (0..end - first).all(same))
            }),
            Expr::Group(index, inner) => {
                let mut parses = self.parses(inner, from)?;
                parses.iter_mut().for_each(|parse| parse.groups[*index] = Some((start, parse.at)));
                parses
            }
            Expr::Concat(parts) => parts
                .iter()
                .try_fold(vec![from], |parses, part| each(parses, |p| self.parses(part, p)))?,
            Expr::Alt(branches) => {
                let mut order: Vec<_> = (0..branches.len()).collect();
                if matches!(branches[0].unwrapped(), Expr::Concat(first) if first.is_empty())
                    && branches.len() > 1
                {
                    order.swap(0, 1);
                }
                each(order, |i| self.parses(&branches[i], with_merit(from.clone(), -(i as isize))))?
            }
            Expr::Repeat(body, min, max) => {
                self.repeat(body.unwrapped(), *min, *max, true, from)?
            }
        };
        let (base, weight) = match expr {
            Expr::Minimal(_) => (0, -1),
            _ if parses.is_empty() || !expr.has_minimal() => (0, 1),
            Expr::Alt(_) => (BY_BRANCH, 1),
            _ => (0, 0),
        };
        parses
            .iter_mut()
            .for_each(|parse| parse.merits[length_merit] = base + weight * parse.at as isize);
        Ok(parses)
    }

    fn repeat(
        &self,
        body: &Expr,
        min: usize,
        max: Option<usize>,
        is_greedy: bool,
        mut from: Parse,
    ) -> Parses {
        let is_named = |e: &&Expr| matches!(e, Expr::BackRef(n) if body.groups().contains(n));
        let is_plain_group =
            matches!(body, Expr::Group(..)) && !self.expr.descendants().iter().any(is_named);
        let (outer_filled, in_later_copy) = (from.filled.take(), from.in_later_copy);
        // Think of the body as written out `max` times; with no bound, `min` times or once.
        let copy = |index, parse| Parse { in_later_copy: in_later_copy || index > 0, ..parse };
        let mandatory = times(0..min, from, |i, parse| self.iteration(body, copy(i, parse)))?;
        let mut parses = each(mandatory, |parse| match (self.mode, max) {
            (Mode::Compat, Some(max)) => each(min..=max, |first| {
                let once = |i, parse| self.optional_iteration(body, copy(i, parse));
                times(first..max, parse.clone(), once)
            }),
            (Mode::Compat, None) if is_plain_group => self.until_empty(body, parse),
            _ => self.optional(body, max.map(|max| max - min), min == 0 && is_greedy, 0, parse),
        })?;
        // Here the compat rule reports the groups of the last iteration that consumed.
        let hides_empty_iterations = self.mode == Mode::Compat
            && is_plain_group
            && max.is_none_or(|max| min >= 1 && max == min + 1)
            && !in_later_copy;
        for parse in &mut parses {
            parse.in_later_copy = in_later_copy;
            let filled = std::mem::replace(&mut parse.filled, outer_filled.clone());
            if let Some(groups) = filled.filter(|_| hides_empty_iterations) {
                parse.groups = groups;
            }
        }
        Ok(parses)
    }

    /// More iterations, in the body's own order. An empty one is the last.
    fn until_empty(&self, body: &Expr, from: Parse) -> Parses {
        let mut parses = each(self.optional_iteration(body, from.clone())?, |parse| {
            if parse.at == from.at { Ok(vec![parse]) } else { self.until_empty(body, parse) }
        })?;
        parses.push(from);
        Ok(parses)
    }

    fn iteration(&self, body: &Expr, mut from: Parse) -> Parses {
        if self.mode == Mode::Posix {
            body.groups().into_iter().for_each(|group| from.groups[group] = None);
        }
        let start = from.at;
        let mut parses = self.parses(body, with_merit(from, 1))?;
        for parse in parses.iter_mut().filter(|parse| parse.at > start) {
            parse.filled = Some(parse.groups.clone());
        }
        Ok(parses)
    }

    fn optional_iteration(&self, body: &Expr, from: Parse) -> Parses {
        let (start, earlier_looks) = (from.at, from.looks.len());
        let mut parses = self.iteration(body, from)?;
        for parse in parses.iter_mut().filter(|parse| parse.at == start) {
            parse.optional_looks.extend(parse.looks.drain(earlier_looks..));
        }
        Ok(parses)
    }

    /// Up to `most` more iterations, after `idle` empty ones in a row.
    fn optional(
        &self,
        body: &Expr,
        most: Option<usize>,
        is_first: bool,
        idle: usize,
        from: Parse,
    ) -> Parses {
        if most == Some(0) {
            return Ok(vec![with_merit(from, 0)]);
        }
        let rest = |idle, parse| self.optional(body, most.map(|most| most - 1), false, idle, parse);
        let (empty, consuming): (Vec<_>, Vec<_>) = self
            .optional_iteration(body, from.clone())?
            .into_iter()
            .partition(|parse| parse.at == from.at);
        let mut parses = each(consuming, |mut parse| {
            // It beats an empty iteration, whatever the body prefers.
            parse.merits[from.merits.len()] += 1;
            rest(0, parse)
        })?;
        parses.extend(empty.iter().filter(|_| is_first).map(|only| with_merit(only.clone(), 0)));
        parses.push(with_merit(from, 0));
        if idle < self.most_idle {
            let penalised =
                |parse: Parse| Parse { idle_iterations: parse.idle_iterations + 1, ..parse };
            parses.extend(each(empty, |parse| rest(idle + 1, penalised(parse)))?);
        }
        Ok(parses)
    }
}

/// The best of `parses` under the rule for minimal repeats. They agree on the merits before `first`.
fn choose_in_turn(mut parses: Vec<Parse>, first: usize) -> Parse {
    for index in first.. {
        let merit = |parse: &Parse| parse.merits.get(index).copied();
        let Some(best) = parses.iter().filter_map(merit).max().filter(|_| parses.len() > 1) else {
            break;
        };
        if best >= BY_BRANCH {
            parses.sort_by_key(|parse| parse.merits[index + 1]);
            let branches = parses.chunk_by(|a, b| a.merits[index + 1] == b.merits[index + 1]);
            let choices = branches.map(|branch| choose_in_turn(branch.to_vec(), index + 2));
            return choices.max_by_key(merit).unwrap();
        }
        parses.retain(|parse| merit(parse) == Some(best));
    }
    parses.swap_remove(0)
}

fn with_merit(mut parse: Parse, merit: isize) -> Parse {
    parse.merits.push(merit);
    parse
}

fn times(mut copies: Range<usize>, from: Parse, once: impl Fn(usize, Parse) -> Parses) -> Parses {
    copies.try_fold(vec![from], |parses, index| each(parses, |parse| once(index, parse)))
}

fn each<T>(items: impl IntoIterator<Item = T>, mut go_on: impl FnMut(T) -> Parses) -> Parses {
    let mut parses = Vec::new();
    for item in items {
        parses.extend(go_on(item)?);
    }
    Ok(parses)
}
