//! From a tree to the backtracker's program, in one pass from right to left.
//!
//! Each part is compiled knowing what follows it. So a run knows whether giving bytes back can
//! help, a split knows which bytes each of its ways can take, and literals and saves become the
//! tail of the instruction before them.

mod minimal;

use std::cmp::Reverse;

use super::program::{Action, Address, Instruction, Run, Tail, Undo};
use super::{Backtracker, Source};
use crate::config::Mode;
use crate::error::{Exhausted, Fallible};
use crate::locale::Encoding;
use crate::tree::{Greed, Kind, Look, NodeId, SetId, Sets, Side, Tree, UNBOUNDED};
use crate::util::ByteSet;
use crate::util::extensions;
use crate::util::heap::{self, TryVec};

/// Bounds the recursion. Deeper patterns are left to the other engines.
const MOST_DEPTH: u8 = 40;

/// Why there is no program.
enum Refusal {
    Unsuited,
    Exhausted(Exhausted),
}

impl From<Exhausted> for Refusal {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

type Compiled<T = ()> = Result<T, Refusal>;

/// The rest of the pattern, from some point on: a tail that has no instruction yet, then `next`.
#[derive(Clone, Copy)]
struct Rest {
    tail: Tail,
    next: Address,
    /// The bytes that it can consume first.
    consumes: ByteSet,
    /// The bytes before which it may consume, or may reach the end of the pattern without that.
    viable: ByteSet,
    surely_accepts: bool,
    /// It has no split and no reference.
    is_chain: bool,
    min_len: u32,
}

impl Rest {
    /// The bytes before which it is worth trying, when it is also tried further on.
    ///
    /// If it surely accepts there, merely accepting here gives a shorter match, which is of no use.
    fn useful(&self) -> ByteSet {
        if self.surely_accepts { self.consumes } else { self.viable }
    }

    /// Puts before it something that takes at least `min_len` units and starts with one of `first`.
    #[inline]
    fn precede(&mut self, first: ByteSet, min_len: u32) {
        if min_len > 0 {
            (self.consumes, self.viable, self.surely_accepts) = (first, first, false);
        } else {
            (self.consumes, self.viable) = (self.consumes | first, self.viable | first);
        }
        self.min_len = self.min_len.saturating_add(min_len);
    }
}

/// What a node's ancestors mean for it.
#[derive(Clone, Copy, Default)]
struct Scope {
    depth: u8,
    /// A match may leave it out, or pass it several times.
    is_conditional: bool,
    is_repeated: bool,
    is_counted: bool,
}

struct Compiler<'a> {
    source: Source<'a>,
    tree: &'a Tree,
    sets: &'a Sets,
    program: Backtracker,
    /// A bit for each group that a reference names, by its number modulo 64.
    referenced: u64,
    /// The run that was compiled last, if nothing has been put before it and it could lead.
    leading_run: Option<Address>,
}

pub(super) fn compile(source: Source) -> Fallible<Option<Backtracker>> {
    let Source { tree, sets, shape, mode, .. } = source;
    let references = tree.nodes().iter().take_while(|_| shape.has_back_refs);
    let referenced = references.fold(0, |groups, node| match node.kind {
        Kind::BackRef { target, .. } => groups | 1 << (tree.group_index(target) % 64),
        _ => groups,
    });
    let greed = match shape.has_minimal() {
        false => Greed::of(tree, shape.has_back_refs)?,
        // The machine compares parses only by their length.
        true => match Greed::with_minimal(tree, sets, shape.has_back_refs)? {
            Greed::FindsBest => Greed::FindsBest,
            _ => return Ok(None),
        },
    };
    let program = Backtracker {
        instructions: heap::with_capacity(tree.nodes().len().min(7) + 1)?,
        entry: 0,
        slot_count: source.slot_count,
        all_bytes: source.all_bytes,
        counted_units: 0,
        optional_groups: 0,
        starts: source.starts,
        trail_bytes: match sets.charset().encoding() {
            Encoding::SingleByte => ByteSet::EMPTY,
            Encoding::Utf8 => ByteSet::range(0x80..=0xbf),
            Encoding::Legacy => ByteSet::range(b'0'..=0xff),
        },
        first_is_best: greed == Greed::FindsBest && (source.trusts_chains || shape.has_minimal()),
        orders_parses: greed >= Greed::OrdersParses || mode == Mode::Compat,
        isa: source.isa,
    };
    let mut compiler = Compiler { source, tree, sets, program, referenced, leading_run: None };
    match compiler.pattern() {
        Ok(()) => Ok(Some(compiler.program)),
        Err(Refusal::Unsuited) => Ok(None),
        Err(Refusal::Exhausted(exhausted)) => Err(exhausted),
    }
}

impl Compiler<'_> {
    fn pattern(&mut self) -> Compiled {
        let mut rest = Rest {
            tail: Tail::EMPTY,
            next: 0,
            consumes: ByteSet::EMPTY,
            viable: ByteSet::ALL,
            surely_accepts: true,
            is_chain: self.source.trusts_chains,
            min_len: 0,
        };
        self.emit(Action::Match, ByteSet::EMPTY, &mut rest)?;
        self.node(self.tree.root(), Scope::default(), &mut rest)?;
        self.program.entry = self.address(&mut rest)?;
        if let Some(address) = self.leading_run
            && let action = &mut self.program.instructions[address as usize].action
            && let Action::PlainRun(run) | Action::Run(run) = *action
        {
            *action = Action::Run(Run { leads: true, ..run });
        }
        Ok(())
    }

    /// Puts an instruction before `rest`, which gives it its tail.
    #[inline]
    fn emit(
        &mut self,
        action: Action,
        bytes: ByteSet,
        rest: &mut Rest,
    ) -> Compiled<&mut Instruction> {
        let instructions = &mut self.program.instructions;
        if size_of_val(&instructions[..]) >= self.source.memory {
            return Err(Refusal::Unsuited);
        }
        let address = instructions.len();
        let tail = std::mem::replace(&mut rest.tail, Tail::EMPTY);
        let next = std::mem::replace(&mut rest.next, address as Address);
        let other_bytes = ByteSet::EMPTY;
        instructions.try_push(Instruction { action, tail, next, alt: 0, bytes, other_bytes })?;
        Ok(&mut instructions[address])
    }

    /// Where `rest` can be jumped to.
    fn address(&mut self, rest: &mut Rest) -> Compiled<Address> {
        if !rest.tail.is_empty() {
            self.emit(Action::Pass, ByteSet::EMPTY, rest)?;
        }
        Ok(rest.next)
    }

    /// Puts the subtree at `id` before `rest`.
    fn node(&mut self, id: NodeId, scope: Scope, rest: &mut Rest) -> Compiled {
        if scope.depth == MOST_DEPTH {
            return Err(Refusal::Unsuited);
        }
        let scope = Scope { depth: scope.depth + 1, ..scope };
        match self.tree[id].kind {
            Kind::Empty | Kind::Repeat { max: 0, .. } => Ok(()),
            Kind::Set(set) => self.set(set, rest),
            Kind::Look(look) => self.look(look, rest),
            Kind::BackRef { target, ignore_case, .. } => {
                self.back_reference(target, ignore_case, rest)
            }
            Kind::Group { index } => {
                self.save(2 * index + 1, scope, rest)?;
                self.node(id - 1, scope, rest)?;
                self.save(2 * index, scope, rest)
            }
            Kind::Minimal if extensions::are_admitted() => self.minimal_repeat(id - 1, scope, rest),
            Kind::Minimal => Err(Refusal::Unsuited),
            Kind::Concat { .. } => self.sequence(id, scope, rest),
            Kind::Alt { .. } => {
                self.alternatives(id, Scope { is_conditional: true, ..scope }, rest)
            }
            Kind::Repeat { min, max } => match self.tree[id - 1].kind {
                Kind::Set(set) => self.run(set, min, max, scope, rest),
                _ => self.repeat(id - 1, min, max, scope, rest),
            },
        }
    }

    #[inline(never)]
    fn sequence(&mut self, id: NodeId, scope: Scope, rest: &mut Rest) -> Compiled {
        let (tree, sets) = (self.tree, self.sets);
        let literal = |id: NodeId| match tree[id].kind {
            Kind::Set(set) => sets.as_literal(set),
            _ => None,
        };
        let (start, mut end) = (tree.subtree(id).start, id);
        while end > start {
            let len = (start..end).rev().take_while(|&id| literal(id).is_some()).count();
            if len == 0 {
                let last = tree[end - 1].kind;
                let copies = (start..end).rev().take(64).take_while(|&id| tree[id].kind == last);
                if let (Kind::Set(set), count @ 2..) = (last, copies.count())
                    && sets.as_wide_literal(set).is_none()
                {
                    self.run(set, count as u32, count as u32, scope, rest)?;
                    end -= count;
                    continue;
                }
                self.node(end - 1, scope, rest)?;
                end = tree.subtree(end - 1).start;
                continue;
            }
            // Whole words from the left, since the first comparison rules out the most.
            for offset in (0..len).rev() {
                let is_word_end = offset + 1 == len || offset % 8 == 7;
                if is_word_end && rest.tail.room() <= offset % 8 {
                    self.address(rest)?;
                }
                rest.tail.prepend_byte(literal(end - len + offset).unwrap_or_default());
            }
            end -= len;
            if let Kind::Set(set) = tree[end].kind {
                self.precede(sets[set].bytes, len as u32, rest);
            }
        }
        Ok(())
    }

    #[inline]
    fn precede(&mut self, first: ByteSet, min_len: u32, rest: &mut Rest) {
        self.leading_run = None;
        rest.precede(first, min_len);
    }

    #[inline(never)]
    fn set(&mut self, set: SetId, rest: &mut Rest) -> Compiled {
        let sets = self.sets;
        if let Some(byte) = sets.as_literal(set) {
            self.byte(byte, rest)?;
        } else if let Some(bytes) = sets.as_wide_literal(set).filter(|_| !self.source.is_split) {
            bytes.iter().rev().try_for_each(|&byte| self.byte((byte, 0xff), rest))?;
        } else {
            let action = Action::Set { set, decodes: sets.needs_decoding(set) };
            self.emit(action, sets.direct_bytes(set), rest)?;
        }
        self.precede(sets.first_bytes(set), 1, rest);
        Ok(())
    }

    fn byte(&mut self, byte: (u8, u8), rest: &mut Rest) -> Compiled {
        if rest.tail.room() == 0 {
            self.address(rest)?;
        }
        rest.tail.prepend_byte(byte);
        Ok(())
    }

    #[inline(never)]
    fn save(&mut self, slot: u32, scope: Scope, rest: &mut Rest) -> Compiled {
        let undo = match scope.is_conditional {
            false => Undo::Never,
            true if self.referenced >> (slot / 2 % 64) & 1 == 0 => Undo::ForGroups,
            true => Undo::Always,
        };
        assert!((slot as usize) < self.program.slot_count);
        self.program.optional_groups |= u64::from(scope.is_conditional) << (slot / 2).min(63);
        while !rest.tail.prepend_save(slot, undo) {
            self.address(rest)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn look(&mut self, look: Look, rest: &mut Rest) -> Compiled {
        let charset = self.sets.charset();
        let (words, direct) = (*charset.word_bytes(), charset.self_contained_bytes());
        let action = match look {
            Look::LineStart => Action::LineStart,
            Look::LineEnd => Action::LineEnd,
            _ if look.needs() == Side::WORD && charset.encoding() != Encoding::Legacy => {
                let side = |is_word: u8| if is_word == 0 { Side::PLAIN } else { Side::WORD };
                let case = |case: u8| u8::from(look.holds(side(case & 2), side(case & 1))) << case;
                Action::Word { look, holds: (0..4).map(case).sum() }
            }
            _ => Action::Look(look),
        };
        self.emit(action, words, rest)?.other_bytes = direct;
        let allowed = match look {
            Look::WordStart => words | !direct,
            Look::WordEnd => !words | !direct,
            _ => look.line_end_bytes().unwrap_or(ByteSet::ALL),
        };
        (rest.consumes, rest.viable) = (rest.consumes & allowed, rest.viable & allowed);
        rest.surely_accepts = false;
        Ok(())
    }

    #[inline(never)]
    fn back_reference(&mut self, target: u32, ignore_case: bool, rest: &mut Rest) -> Compiled {
        let (sets, group) = (self.sets, target as NodeId);
        let copies_bytes = sets.is_unmapped() && !ignore_case;
        let keeps_length = copies_bytes || !sets.charset().is_multibyte();
        let after = if keeps_length { rest.viable } else { ByteSet::ALL };
        let action =
            Action::BackRef { group: self.tree.group_index(target), ignore_case, copies_bytes };
        self.emit(action, after, rest)?;
        // A copy begins as its group does.
        let first = if copies_bytes { self.first_bytes(group) } else { ByteSet::ALL };
        self.precede(first, self.tree[group].min_len, rest);
        (rest.surely_accepts, rest.is_chain) = (false, false);
        Ok(())
    }

    #[inline(never)]
    fn run(&mut self, set: SetId, min: u32, max: u32, scope: Scope, rest: &mut Rest) -> Compiled {
        let (sets, first) = (self.sets, self.sets.first_bytes(set));
        let retry_bytes = if min < max { rest.useful() & first } else { ByteSet::EMPTY };
        let (retries, is_open) = (!retry_bytes.is_empty(), max == UNBOUNDED);
        // With minimal repeats the machine's reach must show whether the end of the text mattered.
        let reserves = scope.is_counted && retries && !self.source.shape.has_minimal();
        let run = Run {
            set,
            min: min as u16,
            max: max as u16,
            // Leaving room for the rest matters among the many copies of a counted repeat.
            reserve: if reserves { rest.min_len.min(0xffff) as u16 } else { 0 },
            decodes: sets.needs_decoding(set),
            retries,
            leads: false,
            ends_in_chain: rest.is_chain,
        };
        let action = if is_open && !retries { Action::PlainRun(run) } else { Action::Run(run) };
        self.emit(action, sets.direct_bytes(set), rest)?.other_bytes = retry_bytes;
        self.precede(first, min, rest);
        let program = &mut self.program;
        program.counted_units = program.counted_units.max(if is_open { min } else { max } as usize);
        if (is_open || min > 1) && !scope.is_conditional && !self.source.shape.has_back_refs {
            self.leading_run = Some(rest.next);
        }
        Ok(())
    }

    #[inline(never)]
    fn alternatives(&mut self, id: NodeId, scope: Scope, rest: &mut Rest) -> Compiled {
        let tree = self.tree;
        let mut branches = heap::with_capacity(tree[id].kind.arity())?;
        branches.extend(tree.children_rev(id));
        let first = branches.len() - 1;
        match self.source.mode {
            Mode::Compat if tree[branches[first]].kind == Kind::Empty => {
                branches.swap(first, first - 1)
            }
            // POSIX prefers a longer branch to a shorter, so this order lets greed pick for it.
            Mode::Posix if branches.iter().all(|&branch| tree[branch].is_fixed_length()) => {
                branches.sort_unstable_by_key(|&branch| (tree[branch].min_len, Reverse(branch)));
            }
            _ => {}
        }
        let after = *rest;
        // Where the later branches can do more than take one unit.
        let mut more = ByteSet::EMPTY;
        for (index, &branch) in branches.iter().enumerate() {
            let mut way = after;
            self.node(branch, scope, &mut way)?;
            let covered = match tree[branch].kind {
                Kind::Set(set) => self.sets.direct_bytes(set) & !more,
                _ => {
                    more |= way.viable;
                    ByteSet::EMPTY
                }
            };
            match index {
                0 => *rest = way,
                _ => self.split(&way, rest)?.other_bytes &= !covered,
            }
        }
        Ok(())
    }

    /// Makes `rest` the second choice, after `way`.
    fn split(&mut self, way: &Rest, rest: &mut Rest) -> Compiled<&mut Instruction> {
        let (alt, other_bytes) = (self.address(rest)?, rest.viable);
        let action = Action::Split {
            alt_only_accepts: !rest.consumes.intersects(&way.viable),
            alt_is_split: matches!(
                self.program.instructions[alt as usize].action,
                Action::Split { .. }
            ),
        };
        *rest = Rest {
            consumes: way.consumes | rest.consumes,
            viable: way.viable | rest.viable,
            surely_accepts: way.surely_accepts || rest.surely_accepts,
            is_chain: false,
            min_len: way.min_len.min(rest.min_len),
            ..*way
        };
        let split = self.emit(action, way.viable, rest)?;
        (split.alt, split.other_bytes) = (alt, other_bytes);
        Ok(split)
    }

    #[inline(never)]
    fn repeat(
        &mut self,
        body: NodeId,
        min: u32,
        max: u32,
        outer: Scope,
        rest: &mut Rest,
    ) -> Compiled {
        let nodes = &self.tree.nodes()[self.tree.subtree(body)];
        // The rules for empty iterations are the NFA's business, but for the plainest case.
        let has_look = || nodes.iter().any(|node| matches!(node.kind, Kind::Look(_)));
        if self.tree[body].min_len == 0 && (max > 1 || outer.is_repeated || has_look()) {
            return Err(Refusal::Unsuited);
        }
        let count = if max == UNBOUNDED { min } else { max };
        let is_counted = outer.is_counted || count > 1;
        let scope = Scope { is_conditional: true, is_repeated: true, is_counted, ..outer };
        let unset =
            if self.source.mode == Mode::Posix && max > 1 { self.inner_slots(body) } else { None };
        let iterate =
            |compiler: &mut Self, rest: &mut Rest| compiler.iteration(body, scope, unset, rest);
        let (mut mandatory, mut way) = (min, *rest);
        if max == UNBOUNDED {
            let mut exit = *rest;
            rest.next = self.address(&mut exit)?;
            (rest.tail, rest.is_chain) = (Tail::EMPTY, false);
            // This becomes the head of the loop once the body has an address.
            self.emit(Action::Pass, ByteSet::EMPTY, rest)?;
            rest.precede(self.first_bytes(body), 0);
            way = *rest;
            iterate(self, &mut way)?;
            self.close_loop(body, rest.next, &way, &mut exit)?;
            if min > 0 {
                (*rest, mandatory) = (way, min - 1);
            }
        } else if self.source.mode == Mode::Compat && !self.tree[body].is_fixed_length() {
            // The highest count comes first: the optional iterations are entered as early as can be.
            for _ in min..max {
                iterate(self, &mut way)?;
                self.split(&way, rest)?;
            }
        } else if min < max {
            self.address(rest)?;
            let exit = *rest;
            for _ in min..max {
                way = std::mem::replace(rest, exit);
                iterate(self, &mut way)?;
                self.split(&way, rest)?;
            }
        }
        (0..mandatory).try_for_each(|_| iterate(self, rest))
    }

    fn iteration(
        &mut self,
        body: NodeId,
        scope: Scope,
        unset: Option<Action>,
        rest: &mut Rest,
    ) -> Compiled {
        self.node(body, scope, rest)?;
        unset.map_or(Ok(()), |reset| self.emit(reset, ByteSet::EMPTY, rest).map(drop))
    }

    /// Makes `head` choose between `way` and `exit`, after a skip if it has bytes to go round on.
    #[inline(never)]
    fn close_loop(&mut self, body: NodeId, head: Address, way: &Rest, exit: &mut Rest) -> Compiled {
        let looping = self.whole_iterations(body) & !exit.useful();
        self.split(way, exit)?;
        if !looping.is_empty() {
            self.emit(Action::Skip, looping, exit)?;
        }
        let instructions = &mut self.program.instructions;
        instructions.swap_remove(head as usize);
        Ok(())
    }

    /// The bytes that are a whole iteration of `body`, and that no longer one starts with.
    fn whole_iterations(&self, mut body: NodeId) -> ByteSet {
        while let Kind::Group { .. } = self.tree[body].kind {
            body -= 1;
        }
        let (mut single, mut longer) = (ByteSet::EMPTY, ByteSet::EMPTY);
        let mut add = |branch: NodeId| match self.tree[branch].kind {
            Kind::Set(set) => single |= self.sets.direct_bytes(set),
            _ => longer |= self.first_bytes(branch),
        };
        match self.tree[body].kind {
            Kind::Alt { .. } => self.tree.children_rev(body).for_each(add),
            _ => add(body),
        }
        single & !longer
    }

    /// Unsets the groups inside `body` that an iteration may leave out, if there are any.
    fn inner_slots(&self, body: NodeId) -> Option<Action> {
        // A group that is the body itself is set anew anyway.
        let inner = &self.tree.nodes()[self.tree.subtree(body).start..body];
        let groups = inner.iter().filter_map(|node| match node.kind {
            Kind::Group { index } => Some(index),
            _ => None,
        });
        let (first, last) = (groups.clone().min()?, groups.max()?);
        let mut kinds = self.tree.nodes()[self.tree.subtree(body)].iter().map(|node| node.kind);
        kinds
            .any(|kind| matches!(kind, Kind::Alt { .. } | Kind::Repeat { min: 0, .. }))
            .then_some(Action::Reset { first: 2 * first, end: 2 * last + 2 })
    }

    fn first_bytes(&self, id: NodeId) -> ByteSet {
        self.tree.first_bytes(id, self.sets, ByteSet::ALL)
    }
}
