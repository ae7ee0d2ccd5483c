//! Explains misses that come from how the input was saved. As in grep, it is searched as it is.

use dialex::Regex;

use crate::args::MatchArgs;
use crate::terminal;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Names an encoding with units wider than a byte, if the input starts with `head` in one.
fn wide_encoding(head: &[u8]) -> Option<String> {
    // UTF-32 first, because its mark starts with that of UTF-16.
    let forms = [(4, "LE"), (4, "BE"), (2, "LE"), (2, "BE")];
    forms.into_iter().find_map(|(size, order)| {
        let value = |unit: &[u8]| {
            let push = |value, byte: &u8| value << 8 | u32::from(*byte);
            if order == "BE" { unit.iter().fold(0, push) } else { unit.iter().rfold(0, push) }
        };
        let units: Vec<u32> = head.chunks_exact(size).map(value).collect();
        let order = match units[..] {
            [0xfeff, ..] => "",
            _ if is_unmarked_text(head, &units) => order,
            _ => return None,
        };
        let name = format!("UTF-{}", 8 * size);
        Some(format!("the input looks like {name}; convert it first: iconv -f {name}{order}"))
    })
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

/// Gives one hint about the encoding and one about invisible bytes, at most.
pub struct Hints<'a> {
    args: &'a MatchArgs,
    /// The pattern as a UTF-8 locale reads it, if this is not one.
    in_utf8: Option<Regex>,
    told_of_encoding: bool,
    told_of_invisible_bytes: bool,
}

impl<'a> Hints<'a> {
    pub fn new(args: &'a MatchArgs) -> Self {
        let in_utf8 = match args.dialects[..] {
            [(_, syntax)] if terminal::encoding() != "UTF-8" && args.rule_files.is_empty() => {
                args.builder(syntax).locale("C.UTF-8").build(&args.pattern).ok()
            }
            _ => None,
        };
        Self { args, in_utf8, told_of_encoding: false, told_of_invisible_bytes: false }
    }

    /// Looks at the first bytes of the input.
    pub fn for_head(&mut self, head: &[u8]) -> Option<String> {
        let hint = wide_encoding(head)?;
        (self.told_of_encoding, self.told_of_invisible_bytes) = (true, true);
        Some(hint)
    }

    /// Why `line` may have missed, as the rest of a sentence that starts with its number.
    pub fn for_miss(&mut self, line: &[u8], matches: impl Fn(&[u8]) -> bool) -> Option<String> {
        if !self.told_of_invisible_bytes
            && let Some(hint) = invisible_bytes(line, matches)
        {
            self.told_of_invisible_bytes = true;
            return Some(hint);
        }
        if self.told_of_encoding || line.is_ascii() {
            return None;
        }
        let hint = self.other_encoding(line)?;
        self.told_of_encoding = true;
        Some(hint)
    }

    fn other_encoding(&self, line: &[u8]) -> Option<String> {
        let matches = |regex: &Regex| {
            matches!(regex.find_approximate(line, self.args.tolerance()), Ok(Some(_)))
        };
        if str::from_utf8(line).is_ok() && self.in_utf8.as_ref().is_some_and(matches) {
            return Some("would match in a UTF-8 locale: set LC_ALL=C.UTF-8".into());
        }
        let not_valid = || format!("not valid {}", terminal::encoding());
        match (terminal::first_invalid_byte(line), terminal::first_invalid_byte(&self.args.pattern))
        {
            (Some(at), _) => Some(format!(
                "is {} (\\x{:02x} at byte {at}); convert the input, as with iconv -f LATIN1, or \
                 search bytes with LC_ALL=C",
                not_valid(),
                line[at],
            )),
            (None, Some(_)) => Some(format!("may miss because the pattern is {}", not_valid())),
            (None, None) => None,
        }
    }
}

fn invisible_bytes(line: &[u8], matches: impl Fn(&[u8]) -> bool) -> Option<String> {
    let unmarked = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
    let visible = unmarked.strip_suffix(b"\r").unwrap_or(unmarked);
    if visible.contains(&b'\r') && visible.split(|&byte| byte == b'\r').any(&matches) {
        return Some("would match if its carriage returns ended lines: tr '\\r' '\\n'".into());
    }
    let culprit = match (unmarked.len() < line.len(), visible.len() < unmarked.len()) {
        (false, false) => return None,
        (true, false) => "byte-order mark",
        (false, true) => "carriage return",
        (true, true) => "byte-order mark and carriage return",
    };
    matches(visible).then(|| format!("would match without its {culprit}"))
}
