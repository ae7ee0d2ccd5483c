//! What a wide value stands for. glibc and musl always make it the code point. Outside UTF-8, macOS
//! and FreeBSD make it the character's own bytes, read as one number.

use super::{Charset, Encoded, Encoding, Unit};

/// No script beyond the first two planes has case. This also covers any two bytes.
const CASED_LIMIT: u32 = 0x2_0000;
/// Enough characters to tell a coincidence from a rule.
const SAMPLES: usize = 8;

impl Charset {
    /// The character with this code point, if the encoding has it.
    pub fn character(&self, code_point: u32) -> Option<Unit> {
        let character = char::from_u32(code_point)?;
        if self.has_bytes_as_wide_values() {
            let bytes = Encoded::from(self.source.handle()?.convert(character)?);
            let (unit, len) = self.decode(&bytes);
            return (len == bytes.len()).then_some(unit);
        }
        let is_it = |&unit: &Unit| self.code_point(unit) == Some(code_point);
        match self.encoding {
            Encoding::SingleByte => (0..=u8::MAX).map(Unit::byte).find(is_it),
            _ => Some(self.decode(&self.encode(Unit::wide(code_point))?).0).filter(is_it),
        }
    }

    /// Whether `byte` is no character of Unicode's, as in the upper half of the C locale.
    pub fn is_unassigned(&self, byte: u8) -> bool {
        let is_ascii = || self.source.handle().is_some_and(|handle| handle.is_ascii());
        self.code_point(Unit::byte(byte)).is_none() || !byte.is_ascii() && is_ascii()
    }

    /// Asks the locale itself. False where the two readings agree, as in Latin-1.
    pub fn has_bytes_as_wide_values(&self) -> bool {
        match self.encoding {
            Encoding::Utf8 => false,
            Encoding::SingleByte => {
                let is_own = |(wide, byte): (&Option<u32>, u32)| wide.is_none_or(|it| it == byte);
                self.code_points[0x80..].iter().any(Option::is_some)
                    && self.code_points.iter().zip(0..).all(is_own)
                    && self.source.handle().is_some_and(|handle| !handle.is_latin1())
            }
            Encoding::Legacy => {
                // Every legacy encoding has a full row of characters with this lead byte.
                let pairs = (0xe0a1..=0xe0fe_u16).filter_map(|pair| {
                    Some((self.decode(&pair.to_be_bytes()).0.as_wide()?, u32::from(pair)))
                });
                pairs.take(SAMPLES).filter(|(wide, pair)| wide == pair).count() == SAMPLES
            }
        }
    }

    /// Every wide value of a multibyte character that may have case, and many others.
    pub(super) fn values_with_case(&self) -> impl Iterator<Item = u32> {
        let is_own = self.encoding == Encoding::Legacy && self.has_bytes_as_wide_values();
        let common = (0x80..CASED_LIMIT).take_while(|_| self.is_multibyte());
        common.chain(longer_sequences().take_while(move |_| is_own))
    }
}

/// The characters of more than two bytes that lie in Unicode's first two planes, Han apart.
fn longer_sequences() -> impl Iterator<Item = u32> {
    let euc_jp = 0x8f_a1a1..=0x8f_fefe;
    // `wchar_t` is signed, so GB18030's values lack their top bit.
    let gb18030 = (0x01..=0x04).chain(0x10..=0x15).flat_map(|lead| {
        (0..10 * 126 * 10).map(move |index: u32| {
            let [second, third, fourth] = [index / 1260, index / 10 % 126, index % 10];
            lead << 24 | (0x30 + second) << 16 | (0x81 + third) << 8 | (0x30 + fourth)
        })
    });
    euc_jp.chain(gb18030)
}
