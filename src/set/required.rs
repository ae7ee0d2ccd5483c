//! Choosing literals of which every match of a pattern contains one.
//!
//! Rules are written for the texts that they will meet, so what many of them share, such as
//! `sshd[` or `.com`, is common there too. The choice therefore goes to long literals, and to the
//! grams that the fewest earlier patterns had.

use std::ops::Range;

use super::fold;
use super::index::{self, LONGEST, Literal};
use crate::error::Fallible;
use crate::syntax::Parsed;
use crate::tree::{Kind, NodeId, SetId, Sets};
use crate::util::heap::{self, TryVec};

/// Bounds the recursion, whatever the nesting of the pattern.
const MOST_DEPTH: usize = 16;
const COUNTERS: Range<usize> = 256..1 << 20;

/// In proportion to how often one of some literals is expected in a text.
type Cost = f32;
/// That of a part of a pattern that needs no literal.
const NO_LITERAL: Cost = Cost::INFINITY;

pub(super) struct Chooser {
    /// How often each gram has been seen, by its hash.
    counters: Vec<u8>,
    /// The literals met in the current pattern, each back to front until its start is reached.
    bytes: Vec<u8>,
    /// A stack: the best literals so far of each sequence that is being read.
    chosen: Vec<Choice>,
}

struct Choice {
    bytes: Range<usize>,
    gram_at: usize,
}

/// The cheapest part of a sequence so far. Its literals are those of the stack from `first` on.
struct Best {
    first: usize,
    cost: Cost,
}

impl Chooser {
    /// For patterns of `total_len` bytes in all.
    pub fn new(total_len: usize) -> Fallible<Self> {
        let counters = total_len.clamp(COUNTERS.start, COUNTERS.end).next_power_of_two();
        let counters = heap::filled(0, counters)?;
        Ok(Self { counters, bytes: Vec::new(), chosen: Vec::new() })
    }

    /// The literals, folded if case is ignored; `None` if a match may lack any.
    pub fn choose(
        &mut self,
        parsed: &Parsed,
    ) -> Fallible<Option<impl Iterator<Item = Literal<'_>>>> {
        self.bytes.clear();
        self.chosen.clear();
        // A split text has other units than those that are folded.
        if parsed.split && !parsed.sets.is_unmapped()
            || self.in_sequence(parsed, parsed.tree.root(), 0)? == NO_LITERAL
        {
            return Ok(None);
        }
        Ok(Some(self.chosen.iter().map(|choice| Literal {
            bytes: &self.bytes[choice.bytes.clone()],
            gram_at: choice.gram_at,
        })))
    }

    /// Pushes the best literals of the subtree at `root`, and returns their cost.
    fn in_sequence(&mut self, parsed: &Parsed, root: NodeId, depth: usize) -> Fallible<Cost> {
        let Parsed { tree, sets, .. } = parsed;
        if tree[root].min_len == 0 || depth > MOST_DEPTH {
            return Ok(NO_LITERAL);
        }
        let mut best = Best { first: self.chosen.len(), cost: NO_LITERAL };
        let (mut rest, mut run_start) = (tree.subtree(root), self.bytes.len());
        while let Some(id) = rest.next_back() {
            let kind = tree[id].kind;
            match kind {
                Kind::Set(set) if self.push_unit(sets, set)? => continue,
                // None of these parts a literal: it consumes nothing, or just what its children do.
                Kind::Group { .. } | Kind::Concat { .. } | Kind::Minimal => continue,
                Kind::Look(_) | Kind::Empty => continue,
                _ => self.end_run(run_start, &mut best)?,
            }
            let first = self.chosen.len();
            let cost = match kind {
                Kind::Alt { .. } => self.in_each_branch(parsed, id, depth + 1)?,
                Kind::Repeat { min: 1.., .. } => self.in_sequence(parsed, id - 1, depth + 1)?,
                _ => NO_LITERAL,
            };
            self.keep_cheaper(&mut best, first, cost);
            (rest.end, run_start) = (tree.subtree(id).start, self.bytes.len());
        }
        self.end_run(run_start, &mut best)?;
        Ok(best.cost)
    }

    fn in_each_branch(&mut self, parsed: &Parsed, id: NodeId, depth: usize) -> Fallible<Cost> {
        let mut cost = 0.0;
        for branch in parsed.tree.children_rev(id) {
            cost += self.in_sequence(parsed, branch, depth)?;
            if cost == NO_LITERAL {
                break;
            }
        }
        Ok(cost)
    }

    /// Adds the only member of `set` to the current run, if there is just one.
    #[inline(always)]
    fn push_unit(&mut self, sets: &Sets, set: SetId) -> Fallible<bool> {
        let mut push = |bytes: &[u8]| bytes.iter().rev().try_for_each(|&b| self.bytes.try_push(b));
        if !sets.is_unmapped() {
            let Some((bytes, len)) = sets.literal(set).map(fold::spell) else { return Ok(false) };
            push(&bytes[..len])?;
        } else if let Some((byte, 0xff)) = sets.as_literal(set) {
            push(&[byte])?;
        } else {
            let Some(bytes) = sets.as_wide_literal(set) else { return Ok(false) };
            push(&bytes)?;
        }
        Ok(true)
    }

    /// Weighs the literal that has been pushed from `start` on.
    fn end_run(&mut self, start: usize, best: &mut Best) -> Fallible<()> {
        let run = &mut self.bytes[start..];
        if run.is_empty() {
            return Ok(());
        }
        run.reverse();
        let (width, shift) =
            (index::gram_width(run.len()), u64::BITS - self.counters.len().ilog2());
        let (mut least, mut gram_at) = (u8::MAX, 0);
        for (at, gram) in run.windows(width).enumerate() {
            let counter = &mut self.counters[(index::hash(gram) >> shift) as usize];
            if *counter < least {
                (least, gram_at) = (*counter, at);
            }
            *counter = counter.saturating_add(1);
        }
        let len = run.len().min(LONGEST);
        let skipped = gram_at.min(run.len() - len);
        let (first, start) = (self.chosen.len(), start + skipped);
        self.chosen.try_push(Choice { bytes: start..start + len, gram_at: gram_at - skipped })?;
        self.keep_cheaper(best, first, (1.0 + Cost::from(least)) / (len as Cost).powi(3));
        Ok(())
    }

    /// Keeps either the literals from `first` on, which have this cost, or those of `best`.
    fn keep_cheaper(&mut self, best: &mut Best, first: usize, cost: Cost) {
        if cost < best.cost {
            self.chosen.drain(best.first..first);
            best.cost = cost;
        } else {
            self.chosen.truncate(first);
        }
    }
}
