//! The backtracker's instructions.
//!
//! Each is an action followed by a [`Tail`], so that `[^;]*\);\(` is a single instruction.

use crate::engine::blocks::Starts;
use crate::engine::word::Word;
use crate::tree::{Look, SetId};
use crate::util::ByteSet;

/// The index of an instruction.
pub(super) type Address = u32;
/// The `alt` of an instruction that has only one way on.
pub(super) const NO_FORK: Address = Address::MAX;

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
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Action {
    Pass,
    /// One unit. `bytes` has its members that need no decoding.
    Set {
        set: SetId,
        decodes: bool,
    },
    /// `bytes` is as for a set; `other_bytes` has those before which a shorter run may do better.
    Run(Run),
    /// A run that has no bound, reserve or `alt`, and neither retries nor leads.
    PlainRun(Run),
    /// Passes over all but the last of a stretch of `bytes`, each a whole iteration of a loop.
    Skip,
    /// `bytes` and `other_bytes` have the bytes before which `next` and `alt` can succeed.
    Split {
        alt_only_accepts: bool,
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
    },
    Match,
    Fail,
}

/// Up to eight literal bytes, and up to two slots to save among them.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    pub literal: Word,
    /// Slot 1, which is only set for good at the end of a match, stands for none.
    pub slots: [u32; 2],
    pub offsets: [u8; 2],
    /// Backtracking must restore the slots.
    pub undo: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub action: Action,
    /// It lies on the way to `next`, not to `alt`.
    pub tail: Tail,
    pub next: Address,
    pub alt: Address,
    pub bytes: ByteSet,
    pub other_bytes: ByteSet,
}

// A shift finds an instruction.
const _: () = assert!(size_of::<Instruction>() == 128);

/// It starts at address 0.
pub(super) struct Program {
    /// Every address in them is that of one of them.
    pub instructions: Vec<Instruction>,
    /// Every slot in a tail is below this.
    pub slot_count: usize,
    pub starts: Starts,
    /// The bytes that a match can contain.
    pub all_bytes: ByteSet,
    /// The largest bound of a run. In an NFA each of its units is a state.
    pub counted_units: usize,
    /// A bit for each group that a parse may leave out. The last stands for all later groups too.
    pub optional_groups: u64,
    /// A run with which every match begins, and at which nothing looks back. After a failure no
    /// other start inside it can succeed, since that would only try the same ends again.
    pub leading_run: Option<Address>,
    /// A back-reference matches the very bytes of its group.
    pub copies_bytes: bool,
    /// No lower byte can lie inside a character.
    pub least_trail_byte: u8,
    /// The first parse found is the answer.
    pub first_is_best: bool,
    /// Of the parses with one end, the first found is the rule's choice.
    pub orders_parses: bool,
}

impl Program {
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn fetch(&self, address: Address) -> &Instruction {
        debug_assert!((address as usize) < self.instructions.len());
        // SAFETY: addresses come from instructions, and the compiler emits one for each address
        // that it hands out. `NO_FORK` is never followed.
        unsafe { self.instructions.get_unchecked(address as usize) }
    }
}
