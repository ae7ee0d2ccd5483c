//! Recognises and decodes UTF-16 and UTF-32.

/// An encoding with units wider than a byte.
#[derive(Clone, Copy)]
pub struct Wide {
    size: usize,
    is_big_endian: bool,
    has_mark: bool,
}

impl Wide {
    /// The encoding of a text that starts with `head`, if it is one of these.
    pub fn of(head: &[u8]) -> Option<Self> {
        // UTF-32 first, because its mark starts with that of UTF-16.
        let forms = [(4, false), (4, true), (2, false), (2, true)];
        forms.into_iter().find_map(|(size, is_big_endian)| {
            let form = Self { size, is_big_endian, has_mark: false };
            let units: Vec<u32> = form.units(head).collect();
            let has_mark = units.first() == Some(&0xfeff);
            (has_mark || is_unmarked_text(head, &units)).then_some(Self { has_mark, ..form })
        })
    }

    pub fn name(self) -> String {
        format!("UTF-{}", 8 * self.size)
    }

    /// With the byte order, unless the text gives that.
    pub fn name_for_iconv(self) -> String {
        match (self.has_mark, self.is_big_endian) {
            (true, _) => self.name(),
            (false, true) => self.name() + "BE",
            (false, false) => self.name() + "LE",
        }
    }

    /// `None` unless all of `text` is valid.
    pub fn decode(self, text: &[u8]) -> Option<String> {
        match self.size {
            _ if !text.len().is_multiple_of(self.size) => None,
            2 => char::decode_utf16(self.units(text).map(|it| it as u16)).map(Result::ok).collect(),
            _ => self.units(text).map(char::from_u32).collect(),
        }
    }

    fn units(self, text: &[u8]) -> impl Iterator<Item = u32> {
        let push = |value, byte: &u8| value << 8 | u32::from(*byte);
        text.chunks_exact(self.size).map(move |unit| match self.is_big_endian {
            true => unit.iter().fold(0, push),
            false => unit.iter().rfold(0, push),
        })
    }
}

/// Whether `bytes` make better sense as `units`: text that is mostly Latin, or that has lines.
fn is_unmarked_text(bytes: &[u8], units: &[u32]) -> bool {
    let is_text = |&unit: &u32| matches!(unit, 0x09..=0x0d | 0x1b | 0x20..=0x7e | 0xa0..=0x10_ffff);
    let latin = units.iter().filter(|&&unit| unit < 0x100).count();
    let is_ascii_but_for_nul =
        bytes.iter().all(|byte| matches!(byte, 0 | 0x09..=0x0d | 0x20..=0x7e));
    let has_lines = units.contains(&b'\n'.into()) && !is_ascii_but_for_nul;
    units.iter().all(is_text) && (2 * latin > units.len().max(2) || has_lines)
}
