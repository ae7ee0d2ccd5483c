//! The things that automata consume.

use crate::platform::MAX_CHAR_LEN;

/// A single byte, valid or not; a multibyte character; or one of its trailing bytes.
///
/// Trailing bytes are units only for the rare patterns that look inside characters: see
/// [`Text`](super::Text).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Unit(u32);

const TAIL: u32 = 0x100;
const TAIL_OF_WORD: u32 = 0x200;
const WIDE: u32 = 0x300;
/// Above every code point. An alias's bytes follow, from the top; its lead byte sets this bit.
const ALIAS: u32 = 0x8000_0000;

impl Unit {
    #[inline(always)]
    pub const fn byte(byte: u8) -> Self {
        Self(byte as u32)
    }

    #[inline(always)]
    pub const fn wide(code_point: u32) -> Self {
        Self(code_point + WIDE)
    }

    /// A character of a legacy encoding that is not the usual way to write its code point, such as
    /// the second of Big5's two `十`. A literal matches only its own bytes, so it is a unit apart.
    pub(super) fn alias(bytes: &[u8]) -> Option<Self> {
        let mut padded = [0; 4];
        padded.get_mut(..bytes.len())?.copy_from_slice(bytes);
        u32::from_be_bytes(padded).checked_add(WIDE).map(Self)
    }

    /// A trailing byte, which remembers whether its character is a word character.
    pub const fn tail(byte: u8, of_word: bool) -> Self {
        Self(byte as u32 + if of_word { TAIL_OF_WORD } else { TAIL })
    }

    #[inline(always)]
    pub fn as_byte(self) -> Option<u8> {
        u8::try_from(self.0).ok()
    }

    /// The code point of a multibyte character that is no alias.
    #[inline(always)]
    pub fn as_wide(self) -> Option<u32> {
        Some(self.0.wrapping_sub(WIDE)).filter(|&code_point| code_point < ALIAS)
    }

    pub(super) fn as_alias(self) -> Option<Encoded> {
        let bytes = self.0.checked_sub(WIDE).filter(|&bytes| bytes >= ALIAS)?;
        Some(Encoded::new(&bytes.to_be_bytes()[..4 - bytes.trailing_zeros() as usize / 8]))
    }

    #[inline]
    pub fn is_tail(self) -> bool {
        (TAIL..WIDE).contains(&self.0)
    }

    pub(super) fn is_tail_of_word(self) -> bool {
        (TAIL_OF_WORD..WIDE).contains(&self.0)
    }

    /// The value of a single or trailing byte.
    pub fn raw_byte(self) -> Option<u8> {
        (self.0 < WIDE).then_some(self.0 as u8)
    }

    pub(super) fn from_index(index: u32) -> Self {
        Self(index)
    }

    /// A number for tables. Units of everyday text have small ones.
    #[inline(always)]
    pub const fn index(self) -> u32 {
        self.0
    }
}

/// The bytes of one unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoded {
    bytes: [u8; MAX_CHAR_LEN],
    len: u8,
}

impl Encoded {
    pub(super) fn new(encoded: &[u8]) -> Self {
        let mut bytes = [0; MAX_CHAR_LEN];
        bytes[..encoded.len()].copy_from_slice(encoded);
        Self { bytes, len: encoded.len() as u8 }
    }
}

impl From<([u8; MAX_CHAR_LEN], usize)> for Encoded {
    fn from((bytes, len): ([u8; MAX_CHAR_LEN], usize)) -> Self {
        Self::new(&bytes[..len])
    }
}

impl std::ops::Deref for Encoded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }
}
