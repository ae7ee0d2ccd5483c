//! Notices syntax of Perl's that means something else without `--enhanced`.

use dialex::Syntax;

use crate::args::MatchArgs;

/// A warning about the first such construct in the pattern.
pub fn hint(args: &MatchArgs) -> Option<String> {
    let MatchArgs { ref pattern, awk_escapes, minimal, enhanced: false, literal: false, .. } =
        *args
    else {
        return None;
    };
    // Comparing the dialects is asking what each makes of it.
    let [(_, syntax)] = args.dialects[..] else { return None };
    let has_bare_groups = syntax.contains(Syntax::NO_BK_PARENS);
    let advice = |spelling: &[u8], meaning: &str| {
        Some(format!("{} is {meaning} only with --enhanced", String::from_utf8_lossy(spelling)))
    };
    let (mut at, mut list_start) = (0, None);
    while at < pattern.len() {
        let rest = &pattern[at..];
        let is_outside = list_start.is_none();
        at += match *rest {
            [b'\\', b'd', ..] => return advice(&rest[..2], "a digit"),
            [b'\\', b'D', ..] => return advice(&rest[..2], "anything but a digit"),
            [b'\\', b's' | b'S' | b'w' | b'W', ..] if !is_outside => {
                return advice(&rest[..2], "a class inside a list");
            }
            [b'\\', b't', ..] if !awk_escapes => return advice(&rest[..2], "a tab"),
            [b'\\', b'n', ..] if !awk_escapes => return advice(&rest[..2], "a newline"),
            [b'\\', b'r', ..] if !awk_escapes => return advice(&rest[..2], "a carriage return"),
            [b'\\', b'(', b'?', b':', ..] if is_outside && !has_bare_groups => {
                return advice(&rest[..4], "a group without a number");
            }
            [b'\\', b'\\', ..] => 2,
            [b'\\', _, ..] if is_outside || syntax.contains(Syntax::BACKSLASH_ESCAPE_IN_LISTS) => 2,
            [b'[', b':', ..] if !is_outside => {
                rest.windows(2).position(|pair| pair == b":]").map_or(1, |len| len + 2)
            }
            [b']', ..] if list_start.is_some_and(|first| first < at) => {
                list_start = None;
                1
            }
            _ if !is_outside => 1,
            [b'[', ..] => {
                let len = if rest.starts_with(b"[^") { 2 } else { 1 };
                list_start = Some(at + len);
                len
            }
            [b'(', b'?', b':', ..] if has_bare_groups => {
                return advice(&rest[..3], "a group without a number");
            }
            [b'*' | b'+', b'?', ..] if !minimal => return advice(&rest[..2], "a minimal repeat"),
            _ => 1,
        };
    }
    None
}
