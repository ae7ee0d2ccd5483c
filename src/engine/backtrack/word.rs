//! Comparing up to eight literal bytes as one word.

#[derive(Clone, Copy)]
pub(super) struct Word {
    /// The bits of the text that are in `mask` must be as in `value`.
    value: u64,
    mask: u64,
    pub len: u8,
}

impl Word {
    pub const EMPTY: Self = Self { value: 0, mask: 0, len: 0 };

    /// Takes a byte as [`ByteSet::as_masked_byte`](crate::util::ByteSet::as_masked_byte) gives it.
    #[inline]
    pub fn prepend(&mut self, (value, mask): (u8, u8)) {
        debug_assert!(self.len < 8);
        self.value = self.value << 8 | u64::from(value);
        self.mask = self.mask << 8 | u64::from(mask);
        self.len += 1;
    }

    #[inline(always)]
    pub fn is_at(&self, text: &[u8], at: usize) -> bool {
        if self.len == 0 {
            return true;
        }
        let rest = text.get(at..).unwrap_or_default();
        let word = if let Some(&first) = rest.first_chunk() {
            u64::from_le_bytes(first)
        } else if usize::from(self.len) > rest.len() {
            return false;
        } else if let Some(&last) = text.last_chunk() {
            u64::from_le_bytes(last).wrapping_shr(64 - 8 * rest.len() as u32)
        } else {
            std::hint::cold_path();
            rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        };
        word & self.mask == self.value
    }
}
