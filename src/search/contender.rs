//! The backtracker, as the first to try a search for as long as it beats the automata.

use super::Program;
use crate::engine::Query;
use crate::engine::backtrack::{Backtracker, Budget, Task, Verdict};
use crate::error::Fallible;
use crate::input::Want;
use crate::prefilter::Filter;
use crate::tree::{Shape, Tree};
use crate::util::Account;

// Costs are in bytes walked by a DFA. A step of the backtracker is about one and a half.
/// What a call of the backtracker costs more than a scan of a DFA.
const CALL_COST: usize = 2;
/// What it costs to begin a reverse scan.
const REVERSE_COST: usize = 10;
/// What the backward pass for groups costs, for each call and each byte.
const RESOLVE_COST: (usize, usize) = (40, 6);

/// How far a dash looks for a start.
const NEAR: usize = 512;
/// In steps: what a dash saves by leaving out the rest of the way, and the prefilter if there is a
/// choice of starts.
const DASH_SAVING: usize = 12;
const ANCHORED_DASH_SAVING: usize = 2;
/// A dash that finds nothing keeps the prefilter from learning that it should screen lines.
const MISS_COST: usize = 24;

/// Who would do the work instead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rival {
    /// The DFAs would find the span, and the backtracker would then find the groups.
    Automata,
    /// The span is known, and the backward pass would find the groups.
    Resolver,
    /// Nobody: the pattern is cold, or has back-references.
    Nobody,
}

pub(super) struct Contender {
    /// `None` if it is switched off, or the pattern is too large for it.
    backtracker: Option<Backtracker>,
    pub budget: Budget,
    /// The tree is the pattern itself, so a prefilter's word on a match can be taken.
    is_exact: bool,
    /// How it has lately done against each of the two rivals.
    accounts: [Account<{ 1 << 14 }>; 2],
    /// How its dashes have lately done. A cold pattern makes none.
    dashes: Option<Account<1024>>,
    /// Where the last search declined, and how many steps it took.
    pub declined_at: usize,
    pub steps: usize,
}

impl Contender {
    pub fn new(program: &Program, tree: &Tree, shape: &Shape) -> Fallible<Self> {
        let Program { parsed, mode, limits, tuning, .. } = program;
        let backtracker = match tuning.backtrack {
            true => Backtracker::new(tree, &parsed.sets, shape, *mode, program.isa, limits.memory)?,
            false => None,
        };
        let stack_bytes = program.cache_capacity();
        let budget = match &backtracker {
            Some(backtracker) if !tuning.tiny_caches => backtracker.linear_budget(stack_bytes),
            _ => Budget { base: 32, per_byte: 4, stack_bytes },
        };
        let (is_exact, accounts) = (!shape.has_back_refs, [Account::new(), Account::new()]);
        Ok(Self { backtracker, budget, is_exact, accounts, dashes: None, declined_at: 0, steps: 0 })
    }

    /// Readies it for many searches. `tree` is the one that it was built from.
    pub fn prepare(&mut self, program: &Program, tree: &Tree) -> Fallible<()> {
        self.dashes = Some(Account::new());
        self.backtracker.as_mut().map_or(Ok(()), |it| it.prepare(tree, &program.parsed.sets))
    }

    /// Whether its record kept it out of the last search.
    #[inline(always)]
    pub fn sat_out(&self) -> bool {
        self.steps == 0 && self.backtracker.is_some()
    }

    /// For when the automata turn out slower than its accounts assume.
    pub fn forget_record(&mut self) {
        self.accounts = [Account::new(), Account::new()];
    }

    /// Tries the nearest starts without a prefilter, for as long as one of them usually matches.
    #[inline(always)]
    pub fn dash(&mut self, query: &Query, want: Want, slots: &mut [usize]) -> Option<bool> {
        let account = self.dashes.as_mut()?;
        let backtracker = self.backtracker.as_mut().filter(|_| account.begin())?;
        let last_start = query.last_start.min(query.first_start + NEAR);
        let mut task = Task::new(want, self.budget, query.first_start, last_start);
        let verdict = backtracker.search(query, &mut task, slots);
        let is_anchored = query.first_start == query.last_start;
        let saving = if is_anchored { ANCHORED_DASH_SAVING } else { DASH_SAVING };
        let (found, saved, spent) = match verdict {
            // No DFA could have spared the steps of the match itself.
            Verdict::Match if want == Want::Groups || !self.is_exact => {
                (Some(true), DASH_SAVING, task.steps_before_match)
            }
            Verdict::Match if want == Want::Span => {
                (Some(true), saving + (slots[1] - slots[0]) / 2, task.steps)
            }
            Verdict::Match => (Some(true), saving, task.steps),
            Verdict::NoMatch if is_anchored => (Some(false), saving, task.steps),
            Verdict::NoMatch if last_start == query.last_start => {
                (Some(false), 0, MISS_COST + task.steps)
            }
            _ => (None, 0, DASH_SAVING + task.steps),
        };
        account.settle(saved, spent);
        found
    }

    #[inline(always)]
    pub fn search(
        &mut self,
        query: &Query,
        mut prefilter: Option<&mut Filter>,
        want: Want,
        rival: Rival,
        slots: &mut [usize],
    ) -> Verdict {
        let mut account = self.accounts.get_mut(rival as usize);
        let is_in_form = account.as_mut().is_none_or(|account| account.begin());
        (self.declined_at, self.steps) = (query.first_start, 0);
        let Some(backtracker) = self.backtracker.as_mut().filter(|_| is_in_form) else {
            return Verdict::Declined;
        };
        let (start, last_start) = (query.first_start, query.last_start);
        let mut task = Task::new(want, self.budget, start, last_start);
        let mut walked = 0;
        let verdict = loop {
            task.last_start = last_start;
            if let Some(prefilter) = prefilter.as_mut().filter(|prefilter| prefilter.pays()) {
                let window = prefilter.window(&query.text.bytes[..query.stop], task.start);
                let Some(window) = window.filter(|window| window.first <= last_start) else {
                    break Verdict::NoMatch;
                };
                if window.match_len > 0 && want < Want::Groups && self.is_exact {
                    (slots[0], slots[1]) = (window.first, window.first + window.match_len);
                    return Verdict::Match;
                }
                (task.start, task.last_start) = (window.first, window.last.min(last_start));
            }
            let first = task.start;
            task.steps += CALL_COST;
            let verdict = backtracker.search(query, &mut task, slots);
            walked += 1 + task.reach.max(task.start).saturating_sub(first);
            if verdict != Verdict::NoMatch || task.start > last_start {
                break verdict;
            }
        };
        (self.declined_at, self.steps) = (task.start, task.steps);
        if let Some(account) = account
            && walked > 0
        {
            let len = || slots[1] - slots[0];
            let (rival_cost, cost) = match (verdict, want) {
                (Verdict::SpanOnly | Verdict::Declined, _) => (0, task.steps),
                _ if rival == Rival::Resolver => {
                    (RESOLVE_COST.0 + RESOLVE_COST.1 * len(), task.steps)
                }
                (Verdict::NoMatch, _) | (_, Want::Existence) => (walked, task.steps),
                (_, Want::Span) if slots[0] == start => (walked, task.steps),
                (_, Want::Span) => (walked + REVERSE_COST + len(), task.steps),
                (_, Want::Groups) => (walked + REVERSE_COST + len(), task.steps_before_match),
            };
            account.settle(rival_cost, cost + cost / 2);
        }
        verdict
    }
}
