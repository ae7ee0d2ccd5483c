//! The GNU fastmap: for each translated byte, whether a match may start with it.
//!
//! The engines skip better without it. It matters only because a caller may clear entries to forbid
//! starts, so it is consulted after a match is found, and never on a miss.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use crate::config::Translate;
use crate::search::Pattern;
use crate::simd::has_zero_among;
use crate::util::ByteSet;

/// A caller's fastmap. Atomic, because one thread's first search may fill it while others read it.
pub(super) type Table = [AtomicU8; 256];

/// A pattern's fastmap as the library fills it.
pub(super) struct Fastmap {
    members: ByteSet,
}

impl Fastmap {
    #[inline]
    pub fn new(pattern: &Pattern, translate: Option<&Translate>) -> Self {
        let first = pattern.first_bytes();
        let dot_may_refuse = ByteSet::of(0) | ByteSet::of(b'\n') | ByteSet::HIGH;
        let members = match translate {
            // As in glibc, a leading `.` gives all ones.
            _ if first | dot_may_refuse == ByteSet::ALL => ByteSet::ALL,
            None => first,
            Some(table) => first.iter().map(|byte| table[usize::from(byte)]).collect(),
        };
        Self { members }
    }

    /// Sets the members in a table of zeros.
    #[inline(always)]
    pub fn mark_in(&self, table: &mut [u8; 256]) {
        for (word, quarter) in self.members.0.iter().zip(table.as_chunks_mut::<64>().0) {
            if *word != 0 {
                for (bits, entries) in word.to_le_bytes().iter().zip(quarter.as_chunks_mut().0) {
                    *entries = spread(*bits);
                }
            }
        }
    }

    /// False only if `theirs` still has all of our members.
    #[inline(never)]
    pub fn may_be_narrowed_in(&self, theirs: &Table) -> bool {
        let mut quarters = self.members.0.iter().zip(theirs.as_chunks().0);
        quarters.any(|(&word, quarter)| word != 0 && has_zero_among(quarter, word))
    }

    /// Whether the caller has taken `byte` out of `theirs`.
    #[inline(always)]
    pub fn is_cleared_in(&self, theirs: &Table, byte: u8) -> bool {
        theirs[usize::from(byte)].load(Relaxed) == 0 && self.members.contains(byte)
    }
}

/// Each bit as a byte, lowest first.
#[inline(always)]
fn spread(bits: u8) -> [u8; 8] {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let selected = (u64::from(bits) * ONES) & 0x8040_2010_0804_0201;
    (((selected + 0x7f * ONES) >> 7) & ONES).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_clearing_a_member_narrows() {
        let sparse = ByteSet::matching(|byte| byte % 7 == 0);
        for members in [ByteSet::EMPTY, ByteSet::of(b'a'), sparse, ByteSet::ALL] {
            let fastmap = Fastmap { members };
            let mut filled = [0; 256];
            fastmap.mark_in(&mut filled);
            for byte in 0..=u8::MAX {
                let (theirs, is_member) = (filled.map(AtomicU8::new), members.contains(byte));
                assert_eq!(theirs[usize::from(byte)].swap(0, Relaxed), u8::from(is_member));
                assert_eq!(fastmap.may_be_narrowed_in(&theirs), is_member, "{byte}");
                assert_eq!(fastmap.is_cleared_in(&theirs, byte), is_member, "{byte}");
                theirs[usize::from(byte)].store(0x80, Relaxed);
                assert!(!fastmap.may_be_narrowed_in(&theirs), "{byte}");
            }
        }
    }
}
