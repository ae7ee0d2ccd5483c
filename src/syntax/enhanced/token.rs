//! Tokens of the enhanced syntax, and the text between them that stands for nothing.

use super::escape;
use crate::locale::Unit;
use crate::syntax::bits::Syntax;
use crate::syntax::lexer::{Lexer, Meaning, Token};
use crate::tree::Look;

/// The first token from `at` on.
pub(super) fn read(lexer: &Lexer, at: usize, mut starts_branch: bool) -> Token {
    let mut start = skip_comments(lexer, at);
    while let Some(end) = empty_quote(lexer, start) {
        (start, starts_branch) = (skip_comments(lexer, end), false);
    }
    let token = lexer.posix_token(start, starts_branch);
    let (meaning, end) = match (token.meaning, &lexer.pattern[start..]) {
        (Meaning::Look(look @ (Look::LineStart | Look::LineEnd | Look::CrLfLineEnd)), _) => {
            (Meaning::Look(line_anchor(lexer, look)), token.end)
        }
        (Meaning::Literal, [b'$', ..]) if ends_branch(lexer, token.end) => {
            (Meaning::Look(line_anchor(lexer, lexer.line_end())), token.end)
        }
        (Meaning::OpenGroup, _) if lexer.pattern.get(token.end) == Some(&b'?') => {
            (Meaning::Enhanced, token.end)
        }
        (Meaning::OpenList, rest) if rest.starts_with(b"[[:<:]]") => {
            (Meaning::Look(Look::WordStart), start + 7)
        }
        (Meaning::OpenList, rest) if rest.starts_with(b"[[:>:]]") => {
            (Meaning::Look(Look::WordEnd), start + 7)
        }
        (Meaning::OpenInterval, [_, rest @ ..]) if lexer.python().is_some() && !is_count(rest) => {
            (Meaning::Literal, token.end)
        }
        (_, &[b'\\', byte, ..]) if token.end > start + 1 && lexer.awk_escape(start).is_none() => {
            (after_backslash(lexer, byte).unwrap_or(token.meaning), token.end)
        }
        _ => return token,
    };
    Token { meaning, end, ..token }
}

fn after_backslash(lexer: &Lexer, byte: u8) -> Option<Meaning> {
    let is_python = lexer.python().is_some();
    Some(match byte {
        b'A' => Meaning::Look(Look::TextStart),
        b'z' => Meaning::Look(Look::TextEnd),
        b'Z' if is_python => Meaning::Look(Look::TextEnd),
        b'Z' => Meaning::Look(Look::FinalLineEnd),
        b'<' | b'>' | b'`' | b'\'' if is_python => Meaning::Literal,
        b'b' | b'B' => return None,
        _ if is_python && byte.is_ascii_alphanumeric() => Meaning::Enhanced,
        _ => return escape::has_meaning(byte).then_some(Meaning::Enhanced),
    })
}

/// What `^` or `$` asserts under the flags. Without any it asserts `usual`.
fn line_anchor(lexer: &Lexer, usual: Look) -> Look {
    let python = lexer.python();
    match (usual, lexer.flags.multiline) {
        (Look::LineStart, Some(true)) => Look::AnyLineStart,
        (Look::LineStart, Some(false)) => Look::FirstLineStart,
        (Look::LineStart, None) => usual,
        (Look::CrLfLineEnd, Some(true)) => Look::AnyCrLfLineEnd,
        (_, Some(true)) => Look::AnyLineEnd,
        (_, Some(false)) if python.is_some() => Look::FinalLineEnd,
        (_, Some(false)) => Look::LastLineEnd,
        (_, None) if python.is_some_and(|flags| !flags.multiline) => Look::FinalLineEnd,
        (_, None) => usual,
    }
}

fn ends_branch(lexer: &Lexer, at: usize) -> bool {
    let next = lexer.posix_token(skip_comments(lexer, at), false).meaning;
    matches!(next, Meaning::End | Meaning::Bar | Meaning::CloseGroup)
}

/// Whether Python takes the brace before `rest` for a repeat.
fn is_count(rest: &[u8]) -> bool {
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut len = digits(rest);
    if rest.get(len) == Some(&b',') {
        len += 1 + digits(&rest[len + 1..]);
    }
    len > 0 && rest.get(len) == Some(&b'}')
}

/// Passes over `(?#...)`, and under `(?x)` over blanks and `#` comments.
pub(super) fn skip_comments(lexer: &Lexer, mut at: usize) -> usize {
    let (opener, closer) = match lexer.has(Syntax::NO_BK_PARENS) {
        true => (&b"(?#"[..], &b")"[..]),
        false => (&br"\(?#"[..], &br"\)"[..]),
    };
    loop {
        let rest = &lexer.pattern[at..];
        at = match rest {
            [b' ' | b'\t'..=b'\r', ..] if lexer.flags.verbose => at + 1,
            [b'#', ..] if lexer.flags.verbose => {
                end_of(lexer, at, b"\n").unwrap_or(lexer.pattern.len())
            }
            _ if rest.starts_with(opener) => match end_of(lexer, at + opener.len(), closer) {
                Some(end) => end,
                None => return at,
            },
            _ => return at,
        };
    }
}

/// The end of the next `closer`. It goes by characters, since a trail byte can be a backslash.
fn end_of(lexer: &Lexer, mut at: usize, closer: &[u8]) -> Option<usize> {
    while !lexer.pattern[at..].starts_with(closer) {
        let (unit, end) = lexer.character(at)?;
        let quotes = lexer.python().is_some() && unit == Unit::byte(b'\\');
        at = if quotes { lexer.character(end)?.1 } else { end };
    }
    Some(at + closer.len())
}

/// The end of the `\Q\E` or the stray `\E` at `start`, which stand for nothing at all.
fn empty_quote(lexer: &Lexer, start: usize) -> Option<usize> {
    match lexer.pattern[start..] {
        [b'\\', b'E', ..] | [b'\\', b'Q'] => Some(start + 2),
        [b'\\', b'Q', b'\\', b'E', ..] => Some(start + 4),
        _ => None,
    }
}
