//! The backtracker's instructions.
//!
//! Each is an action followed by a [`Tail`], so that `[^;]*\);\(` is a single instruction.

use crate::engine::word::Word;
use crate::tree::{Look, SetId};
use crate::util::ByteSet;

/// The index of an instruction.
pub(super) type Address = u32;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub set: SetId,
    pub min: u16,
    /// `u16::MAX` if there is no bound.
    pub max: u16,
    /// At least so many bytes must be left for the rest of the pattern.
    pub reserve: u16,
    /// The set has members that only decoding can recognise.
    pub decodes: bool,
    /// Giving some of it back can help.
    pub retries: bool,
    /// Every match begins with it, and nothing looks back at it. After a failure no other start
    /// inside it can succeed, since that would only try the same ends again. With a bound, that
    /// holds if it was too short.
    pub leads: bool,
    /// Only runs and fixed parts follow it, so a shorter run cannot give a longer match.
    pub ends_in_chain: bool,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Action {
    Pass,
    /// Leaves the search to another engine if the next byte is in `bytes`.
    GiveUp,
    /// One unit. `bytes` has its members that need no decoding.
    Set {
        set: SetId,
        decodes: bool,
    },
    /// `bytes` is as for a set; `other_bytes` has those before which a shorter run may do better.
    Run(Run),
    /// A run that has no bound, and neither retries nor leads. `bytes` may leave out ASCII members.
    PlainRun(Run),
    /// Passes over all but the last of a stretch of `bytes`, each a whole iteration of a loop.
    Skip,
    /// `bytes` and `other_bytes` have the bytes before which `next` and `alt` can succeed.
    Split {
        alt_only_accepts: bool,
        alt_is_split: bool,
    },
    LineStart,
    LineEnd,
    /// `bytes` has the word characters, and `other_bytes` those that need no decoding. `holds` has
    /// a bit for each case: 2 for a word character before, plus 1 for one after.
    Word {
        look: Look,
        holds: u8,
    },
    Look(Look),
    Reset {
        first: u32,
        end: u32,
    },
    /// `bytes` has those that can stand as far on as the group is long.
    BackRef {
        group: u32,
        ignore_case: bool,
        /// It matches the very bytes of its group.
        copies_bytes: bool,
    },
    Match,
}

/// Up to eight literal bytes, and up to two slots to save among them.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    pub literal: Word,
    /// Slot 1, which is only set for good at the end of a match, stands for none.
    pub slots: [u32; 2],
    pub offsets: [u8; 2],
    pub undo: Undo,
}

/// When backtracking must restore the slots of a tail.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Undo {
    /// Every parse sets them anew.
    Never,
    ForGroups,
    /// A back-reference reads them.
    Always,
}

impl Tail {
    pub const EMPTY: Self =
        Self { literal: Word::EMPTY, slots: [1; 2], offsets: [0; 2], undo: Undo::Never };

    pub fn is_empty(&self) -> bool {
        self.literal.len == 0 && self.slots[0] == 1
    }

    /// For how many more bytes.
    pub fn room(&self) -> usize {
        8 - usize::from(self.literal.len)
    }

    #[inline]
    pub fn prepend_byte(&mut self, byte: (u8, u8)) {
        self.literal.prepend(byte);
        self.offsets = self.offsets.map(|offset| offset + 1);
    }

    /// Returns whether there was room.
    pub fn prepend_save(&mut self, slot: u32, undo: Undo) -> bool {
        let Some(free) = self.slots.iter().position(|&slot| slot == 1) else { return false };
        (self.slots[free], self.offsets[free], self.undo) = (slot, 0, self.undo.max(undo));
        true
    }
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub action: Action,
    /// It lies on the way to `next`, not to `alt`.
    pub tail: Tail,
    pub next: Address,
    /// Only a split has one.
    pub alt: Address,
    pub bytes: ByteSet,
    pub other_bytes: ByteSet,
}

/// A choice that the backtracker may come back to.
#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// The other way of a split.
    Branch {
        address: Address,
        only_accepts: bool,
        at: usize,
    },
    /// A run may also end at `base` plus a bit of `ends`, or from `least` up to `base`.
    Retry {
        address: Address,
        least: usize,
        base: usize,
        ends: u64,
    },
    Restore {
        slots: [u32; 2],
        values: [usize; 2],
    },
}
