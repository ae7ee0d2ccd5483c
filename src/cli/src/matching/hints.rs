//! Explains misses that come from how the input was saved. As in grep, it is searched as it is.

use dialex::Regex;

use super::wide::Wide;
use crate::args::MatchArgs;
use crate::{locale, terminal};

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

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
            [(_, syntax)] if locale::encoding() != "UTF-8" && args.rule_files.is_empty() => {
                args.builder(syntax).locale("C.UTF-8").build(&args.pattern).ok()
            }
            _ => None,
        };
        Self { args, in_utf8, told_of_encoding: false, told_of_invisible_bytes: false }
    }

    /// Looks at the first bytes of the input.
    pub fn for_head(&mut self, head: &[u8]) -> Option<String> {
        let wide = Wide::of(head)?;
        (self.told_of_encoding, self.told_of_invisible_bytes) = (true, true);
        let (name, for_iconv) = (wide.name(), wide.name_for_iconv());
        Some(format!("the input looks like {name}; convert it first: iconv -f {for_iconv}"))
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
        let not_valid = || format!("not valid {}", locale::encoding());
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
