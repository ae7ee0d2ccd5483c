//! Finding a run of bytes of one set, as in `[0-9a-f]{12}` or a list of long words.

use super::Hit;
use crate::simd::{Kernel, Simd, low_bits};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub bytes: ByteSet,
    /// At least 1, at most [`Run::LONGEST`].
    pub len: usize,
}

impl Run {
    pub const LONGEST: usize = 32;
}

pub(super) struct Search<'a> {
    pub run: &'a Run,
    pub text: &'a [u8],
}

impl Kernel for Search<'_> {
    type Output = Hit;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Hit {
        let Self { run, text } = self;
        // How many members stand right before the block.
        let (mut at, mut carried) = (0, 0);
        while at < text.len() {
            let members = simd.select::<true>(&text[at..], &run.bytes);
            if carried + members.trailing_ones() as usize >= run.len {
                return Some((at - carried, 0));
            }
            // Each step doubles the length of the run that a set bit stands for.
            let (mut starts, mut covered) = (members, 1);
            while covered < run.len.min(S::LANES + 1) {
                let shift = covered.min(run.len - covered);
                (starts, covered) = (starts & starts >> shift, covered + shift);
            }
            if starts != 0 {
                return Some((at + starts.trailing_zeros() as usize, 0));
            }
            carried = match members == low_bits(S::LANES) {
                true => carried + S::LANES,
                false => (members << (64 - S::LANES)).leading_ones() as usize,
            };
            at += S::LANES;
        }
        None
    }
}
