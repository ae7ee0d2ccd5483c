//! What a series of searches needs: how far they read, and slower ones that
//! do not read the same text again.

use super::Searcher;
use crate::engine::groups::Parses;
use crate::engine::span::Doomed;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::kernel::Answer;
use crate::tree::UNBOUNDED;
use crate::util::heap::{self, get_or_build};

/// A horizon needs no closer look if it is within so many bytes, and this share of the starts.
const NEAR_HORIZON: usize = 256;
const NEAR_SHARE: usize = 32;
/// The NFA is followed for so many bytes beyond that share. A DFA reads all starts in about that time.
const FOLLOWED: usize = 8;

impl Searcher<'_> {
    /// How far attempts from the starts of `input` may read, or 0 if that is not far or cannot be
    /// helped. If it is not 0, `doomed` is ready.
    pub fn horizon(&self, doomed: &mut Option<Box<Doomed>>, input: &Input) -> Fallible<usize> {
        let (pattern, shape, mut boundaries) = (self.pattern, &self.pattern.shape, None);
        let share = (input.last_start - input.first_start) / NEAR_SHARE;
        let near = NEAR_HORIZON + share;
        let Some(ahead) = input.text[input.last_start..].get(..near) else { return Ok(0) };
        if shape.has_back_refs
            || shape.has_minimal()
            || shape.max_len != UNBOUNDED
            || pattern.isa.span::<false>(ahead, &pattern.parsed.consumable_bytes()) < near
        {
            return Ok(0);
        }
        let Some(query) = self.query(input, input.first_start, &mut boundaries) else {
            return Ok(0);
        };
        let forward = pattern.forward()?;
        let (doomed, at) = (get_or_build(doomed, || forward.new_doomed())?, input.last_start);
        if forward.all_die(doomed, &query, query.text.ceiling(at), at + FOLLOWED + share)? {
            return Ok(0);
        }
        Ok(pattern.follow_threads(&query)?.0.at)
    }

    /// Like `search` to the end of the text, but slowly and without repeating earlier failures.
    pub fn search_remembering(
        &mut self,
        doomed: &mut Doomed,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        let (pattern, mut first, mut boundaries) = (self.pattern, input.first_start, None);
        while let Some(query) = self.query(input, first, &mut boundaries) {
            let Some(end) = pattern.forward()?.next_end(doomed, &query)? else { break };
            let find_start =
                |it: &mut _| pattern.start_of_match(it, &query, query.first_start, end);
            let start = pattern.engines.pool.with(find_start)?;
            if pattern.is_empty_in_pair(input, [start, end]) {
                first = start + 1;
                continue;
            }
            self.slots[..2].copy_from_slice(&[start, end]);
            return Ok(
                want < Want::Groups || self.go_on(Answer::SpanOnly, [start, end], input, want)?
            );
        }
        Ok(false)
    }

    /// Whether `take_reach` and `parses` serve the pattern, in place of the two above.
    pub fn has_parses(&self) -> bool {
        self.pattern.shape.has_minimal() && !self.pattern.shape.has_back_refs
    }

    /// How far its searches have read since the last call. A kernel's few steps do not count.
    pub fn take_reach(&mut self) -> usize {
        std::mem::take(&mut self.reach)
    }

    pub fn parses(&self) -> Fallible<Box<Parses>> {
        heap::boxed(Parses::new(self.pattern.resolver()?))
    }

    /// Like `search_remembering`. It always finds the groups.
    pub fn search_parses(&mut self, parses: &mut Parses, input: &Input) -> Fallible<bool> {
        let (mut first, mut boundaries) = (input.first_start, None);
        while let Some(query) = self.query(input, first, &mut boundaries)
            && parses.next(&query, &mut self.slots)?
        {
            if !self.pattern.is_empty_in_pair(input, [self.slots[0], self.slots[1]]) {
                return Ok(true);
            }
            first = self.slots[0] + 1;
        }
        Ok(false)
    }
}
