//! Choosing literals of which every match of a pattern contains one.
//!
//! Rules are written for the texts that they will meet, so what many of them share, such as
//! `sshd[` or `.com`, is common there too. The choice therefore goes to long literals, and to the
//! grams that the fewest earlier patterns had.
//!
//! As for one pattern's prefilter there are two looks. The quick one weighs the literals that are
//! written out. Where those are poor, the prefilter's best factor competes with them.

use std::ops::Range;

use super::fold;
use super::index::{self, CASE_BIT, LONGEST, Literal};
use super::spellings::Spellings;
use crate::error::Fallible;
use crate::prefilter::required_strings;
use crate::syntax::Parsed;
use crate::tree::{Kind, NodeId, SetId, Sets, Tree};
use crate::util::heap::{self, TryVec};

/// Bounds the recursion, whatever the nesting of the pattern.
const MOST_DEPTH: usize = 16;
/// The mask of a set that is a letter in both cases.
const BOTH_CASES: u8 = !CASE_BIT;
const COUNTERS: Range<usize> = 256..1 << 20;

/// In proportion to how often one of some literals is expected in a text.
type Cost = f32;
/// That of a part of a pattern that needs no literal.
const NO_LITERAL: Cost = Cost::INFINITY;
/// That of four bytes that no other pattern has. Anything dearer is worth a second look.
const GOOD: Cost = cost_of_length(4);
/// From this on, a pattern is a candidate in too many texts.
const POOR: Cost = cost_of_length(2);
/// A pattern that forks in more ways takes long to spell out, and gives too many literals.
const MOST_FORKS: usize = 4;

const fn cost_of_length(len: usize) -> Cost {
    1.0 / (len * len * len) as Cost
}

/// Literals of which every match has one.
pub(super) struct Required<'a> {
    chooser: &'a Chooser,
    cost: Cost,
    /// They are spelled as [`fold`] spells a text.
    pub is_folded: bool,
}

impl Required<'_> {
    pub fn is_poor(&self) -> bool {
        self.cost >= POOR
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal<'_>> {
        self.chooser.chosen.iter().map(|&Choice { ref bytes, gram_at, is_blind }| Literal {
            bytes: &self.chooser.bytes[bytes.clone()],
            gram_at,
            is_blind,
        })
    }
}

pub(super) struct Chooser {
    /// How often each gram has been seen, by its hash.
    counters: Vec<u8>,
    /// The literals met in the current pattern, each back to front until its start is reached.
    bytes: Vec<u8>,
    /// The literal that is being read has a letter in both cases, as in `[Ww]`.
    is_blind: bool,
    /// A stack: the best literals so far of each sequence that is being read.
    chosen: Vec<Choice>,
}

struct Choice {
    bytes: Range<usize>,
    gram_at: usize,
    is_blind: bool,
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
        Ok(Self { counters, bytes: Vec::new(), is_blind: false, chosen: Vec::new() })
    }

    /// `None` if a match may lack any literal.
    pub fn choose(&mut self, parsed: &Parsed) -> Fallible<Option<Required<'_>>> {
        self.bytes.clear();
        self.chosen.clear();
        let mut is_folded = !parsed.sets.is_unmapped();
        // A split text has other units than those that are folded.
        if parsed.split && is_folded {
            return Ok(None);
        }
        let mut best = Best { first: 0, cost: self.in_sequence(parsed, parsed.tree.root(), 0)? };
        if best.cost > GOOD && may_have_better_factor(parsed) {
            let first = self.chosen.len();
            let cost = self.in_best_factor(parsed)?;
            is_folded &= cost >= best.cost;
            self.keep_cheaper(&mut best, first, cost);
        }
        let required = Required { chooser: self, cost: best.cost, is_folded };
        Ok((best.cost < NO_LITERAL).then_some(required))
    }

    /// Pushes literals for each string of the prefilter's factor, and returns their cost.
    fn in_best_factor(&mut self, parsed: &Parsed) -> Fallible<Cost> {
        let Some(strings) = required_strings(parsed)? else { return Ok(NO_LITERAL) };
        let mut cost = 0.0;
        for string in &strings {
            let Some(spellings) = Spellings::of(string, cost_of_length) else {
                return Ok(NO_LITERAL);
            };
            for number in 0..spellings.count {
                let start = self.bytes.len();
                spellings.literal(number).try_for_each(|byte| self.bytes.try_push(byte))?;
                cost += self.push_literal(start, spellings.is_blind)?;
            }
        }
        Ok(cost)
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

    /// Adds `set` to the current run, if it is one character or the two cases of one.
    #[inline(always)]
    fn push_unit(&mut self, sets: &Sets, set: SetId) -> Fallible<bool> {
        let mut push = |bytes: &[u8]| bytes.iter().rev().try_for_each(|&b| self.bytes.try_push(b));
        if !sets.is_unmapped() {
            let Some((bytes, len)) = sets.literal(set).map(fold::spell) else { return Ok(false) };
            push(&bytes[..len])?;
        } else if let Some((byte, mask @ (0xff | BOTH_CASES))) = sets.as_literal(set) {
            push(&[byte])?;
            self.is_blind |= mask == BOTH_CASES;
        } else {
            let Some(bytes) = sets.as_wide_literal(set) else { return Ok(false) };
            push(&bytes)?;
        }
        Ok(true)
    }

    /// Weighs the run that has been pushed from `start` on.
    fn end_run(&mut self, start: usize, best: &mut Best) -> Fallible<()> {
        if start < self.bytes.len() {
            self.bytes[start..].reverse();
            let (first, is_blind) = (self.chosen.len(), std::mem::take(&mut self.is_blind));
            let cost = self.push_literal(start, is_blind)?;
            self.keep_cheaper(best, first, cost);
        }
        Ok(())
    }

    /// Chooses the bytes from `start` on, and returns their cost.
    fn push_literal(&mut self, start: usize, is_blind: bool) -> Fallible<Cost> {
        let run = &self.bytes[start..];
        let (width, shift) =
            (index::gram_width(run.len()), u64::BITS - self.counters.len().ilog2());
        let (mut least, mut gram_at) = (u8::MAX, 0);
        for (at, gram) in run.windows(width).enumerate() {
            let counter = &mut self.counters[(index::hash(gram, CASE_BIT) >> shift) as usize];
            if *counter < least {
                (least, gram_at) = (*counter, at);
            }
            *counter = counter.saturating_add(1);
        }
        let len = run.len().min(LONGEST);
        let skipped = gram_at.min(run.len() - len);
        let (start, gram_at) = (start + skipped, gram_at - skipped);
        self.chosen.try_push(Choice { bytes: start..start + len, gram_at, is_blind })?;
        Ok((1.0 + Cost::from(least)) * cost_of_length(len))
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

/// Whether a pattern is more than one literal, and yet quickly spelled out.
fn may_have_better_factor(Parsed { tree, sets, .. }: &Parsed) -> bool {
    let is_plain = |kind| match kind {
        Kind::Set(set) => {
            sets.literal(set).is_some() || matches!(sets.as_literal(set), Some((_, BOTH_CASES)))
        }
        _ => matches!(kind, Kind::Look(_) | Kind::Group { .. } | Kind::Concat { .. }),
    };
    !tree.nodes().iter().all(|node| is_plain(node.kind)) && forks(tree) <= MOST_FORKS
}

fn forks(tree: &Tree) -> usize {
    tree.nodes().iter().fold(1, |ways, node| match node.kind {
        Kind::Alt { count } => ways.saturating_mul(count as usize),
        Kind::Repeat { min, max } if max - min == 1 => ways.saturating_mul(2),
        _ => ways,
    })
}
