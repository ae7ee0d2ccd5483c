//! What follows `(?`: the kinds of groups, their names, and flags.

use super::token::{self, skip_comments};
use crate::error::{Cause, Construct, Result};
use crate::locale::Encoding;
use crate::syntax::bits::Syntax;
use crate::syntax::lexer::{Flags, Lexer, Meaning};
use crate::syntax::names::LONGEST_NAME;
use crate::tree::AroundKind;

#[derive(Clone, Copy)]
pub(in crate::syntax) enum Opener {
    /// `(?:`.
    Unnumbered,
    Around(AroundKind),
    /// `(?<` or `(?P<`, which a name follows.
    Named,
    /// `(?P=`, which a name follows.
    Reference,
    /// `(?`, which letters follow.
    Flags,
    Comment,
    Refused(Construct),
}

/// What the `?` at `at` makes of a group's opener, and where that ends.
pub(in crate::syntax) fn opener(lexer: &Lexer, at: usize) -> Option<(Opener, usize)> {
    let around = |is_behind: bool, sign: u8| {
        let kind = AroundKind { is_behind, is_negated: sign == b'!' };
        Some((Opener::Around(kind), at + 2 + usize::from(is_behind)))
    };
    let construct = match lexer.pattern[at..].strip_prefix(b"?")? {
        [b':', ..] => return Some((Opener::Unnumbered, at + 2)),
        &[sign @ (b'=' | b'!'), ..] => return around(false, sign),
        &[b'<', sign @ (b'=' | b'!'), ..] => return around(true, sign),
        [b'<', ..] => return Some((Opener::Named, at + 2)),
        [b'P', b'<', ..] => return Some((Opener::Named, at + 3)),
        [b'P', b'=', ..] => return Some((Opener::Reference, at + 3)),
        [b'#', ..] => return Some((Opener::Comment, at + 2)),
        [b'\'', ..] => Construct::QuotedName,
        [b'>', ..] => Construct::AtomicGroup,
        [b'|', ..] => Construct::BranchReset,
        [b'(', ..] => Construct::Conditional,
        [b'R' | b'&' | b'0'..=b'9', ..] | [b'P', b'>', ..] | [b'+' | b'-', b'0'..=b'9', ..] => {
            Construct::Recursion
        }
        [b'a'..=b'z' | b'J' | b'L' | b'U' | b'^' | b'-', ..] => {
            return Some((Opener::Flags, at + 1));
        }
        _ => Construct::OtherGroup,
    };
    Some((Opener::Refused(construct), at))
}

/// The name at `start`. It has word characters, and beyond ASCII only in UTF-8.
pub(in crate::syntax) fn name<'a>(lexer: &Lexer<'a>, start: usize) -> Result<&'a str> {
    let (charset, mut end) = (lexer.charset, start);
    while let Some(&byte) = lexer.pattern.get(end)
        && (byte.is_ascii() || charset.encoding() == Encoding::Utf8)
        && let (unit, len) = charset.decode(&lexer.pattern[end..])
        && charset.is_word(unit)
    {
        end += len;
    }
    let is_valid = |name: &&str| {
        name.len() <= LONGEST_NAME && name.starts_with(|first: char| !first.is_ascii_digit())
    };
    let name = str::from_utf8(&lexer.pattern[start..end]).ok().filter(is_valid);
    name.ok_or(Cause::MalformedGroupName.at(start))
}

/// The flags once the letters at `at` have changed them, and the end of those.
pub(in crate::syntax) fn flags(lexer: &Lexer, mut at: usize) -> Result<(Flags, usize)> {
    let (mut flags, mut is_on) = (lexer.flags, true);
    let is_ascii = lexer.python().map(|flags| flags.ascii || !lexer.charset.is_multibyte());
    loop {
        match lexer.pattern.get(at) {
            Some(b'i') => flags.ignore_case = is_on,
            Some(b'm') => flags.multiline = Some(is_on),
            Some(b's') => flags.dot_newline = is_on,
            // In Perl a second `x` reaches into lists.
            Some(b'x') if lexer.pattern[at - 1] != b'x' => flags.verbose = is_on,
            Some(b'-') if is_on => is_on = false,
            // These are settled for the whole pattern, by its locale.
            Some(b'a') if is_on && is_ascii == Some(true) => {}
            Some(b'u') if is_on && is_ascii == Some(false) => {}
            Some(&letter) if letter.is_ascii_alphabetic() || b"^-".contains(&letter) => {
                return Err(Cause::PerlSyntax(Construct::Flag(letter)).at(at));
            }
            _ => return Ok((flags, at)),
        }
        at += 1;
    }
}

/// Takes in the flags that open the pattern. Where they hold for all of it, ignoring case is left
/// to the mapping of subjects, as for `RE_ICASE`. Otherwise each set has its own way with case.
pub(in crate::syntax) fn begin(lexer: &mut Lexer) -> Option<bool> {
    let (pattern, options) = (lexer.pattern, lexer.config.extensions);
    lexer.read_token = token::read;
    if options.literal {
        return None;
    }
    lexer.flags.verbose = lexer.python().is_some_and(|flags| flags.verbose);
    let is_sole = !(options.pattern_list && pattern.contains(&b'\n'));
    // This one needs no backslashes in any dialect.
    if is_sole && pattern.starts_with(b"(?i)") {
        lexer.start = 4;
        lexer.set_flags(Flags { ignore_case: true, ..lexer.flags });
    }
    while is_sole
        && let token = lexer.posix_token(skip_comments(lexer, lexer.start), true)
        && token.meaning == Meaning::OpenGroup
        && let Some((Opener::Flags, letters)) = opener(lexer, token.end)
        && let Ok((flags, end)) = flags(lexer, letters)
        && let closer = lexer.posix_token(end, false)
        && closer.meaning == Meaning::CloseGroup
    {
        lexer.start = closer.end;
        lexer.set_flags(flags);
    }
    // A false alarm, as in a list, changes no answer.
    let rest = &pattern[lexer.start..];
    let may_change_case = memchr::memmem::find_iter(rest, b"(?").any(|at| {
        rest[at + 2..].iter().take_while(|byte| b"aimsux-".contains(byte)).any(|&byte| byte == b'i')
    });
    (may_change_case || lexer.start > 0).then(|| lexer.has(Syntax::ICASE) && !may_change_case)
}

/// Why the repeat at `start` has no operand, for those who wrote Perl without the option.
#[cold]
pub(in crate::syntax) fn explain_leading_repeat(
    lexer: &Lexer,
    group: usize,
    start: usize,
) -> Cause {
    let token = lexer.posix_token(group, true);
    let follows_opener = token.meaning == Meaning::OpenGroup && token.end == start;
    match opener(lexer, start).filter(|_| follows_opener).map(|(opener, _)| opener) {
        None | Some(Opener::Refused(Construct::OtherGroup)) => Cause::NothingToRepeat,
        Some(Opener::Refused(construct)) => Cause::PerlSyntax(construct),
        Some(Opener::Around(kind)) if kind.is_behind => Cause::NeedsEnhanced(&"look-behind"),
        Some(Opener::Around(_)) => Cause::NeedsEnhanced(&"look-ahead"),
        Some(Opener::Unnumbered) => Cause::NeedsEnhanced(&"(?:...)"),
        Some(Opener::Flags) if lexer.pattern[start..].starts_with(b"?i)") => {
            Cause::NeedsEnhanced(&"(?i)")
        }
        Some(Opener::Flags) => Cause::NeedsEnhanced(&"an inline flag"),
        Some(Opener::Named | Opener::Reference) => Cause::NeedsEnhanced(&"a group's name"),
        Some(Opener::Comment) => Cause::NeedsEnhanced(&"(?#...)"),
    }
}
