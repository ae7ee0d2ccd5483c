//! Comparing up to eight literal bytes as one word.

/// It is packed so that an instruction takes 128 bytes, and a shift finds it.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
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
        self.len == 0 || self.is_in(Self::load(text, at), text.len().wrapping_sub(at))
    }

    /// The eight bytes from `at` on. Those beyond the text are arbitrary.
    #[inline(always)]
    pub fn load(text: &[u8], at: usize) -> u64 {
        let Some(last) = text.len().checked_sub(8) else {
            std::hint::cold_path();
            let rest = text.get(at..).unwrap_or_default();
            return rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        };
        // A branch on the end of the text would often be mispredicted.
        let from = at.min(last);
        let word = text[from..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
        word.wrapping_shr(8 * (at - from) as u32)
    }

    /// Whether `loaded`, which has `len` bytes of text or more, starts with it.
    #[inline(always)]
    pub fn is_in(&self, loaded: u64, len: usize) -> bool {
        loaded & self.mask == self.value && usize::from(self.len) <= len
    }
}
