//! Counted repeats: `{n}`, `{n,}`, `{,m}` and `{n,m}`.

use super::bits::Syntax;
use super::lexer::{Lexer, Meaning, Token};
use crate::error::{Cause, Result};
use crate::locale::Unit;
use crate::tree::UNBOUNDED;

/// `RE_DUP_MAX`.
const MOST_REPEATS: u32 = 32767;

pub(super) struct Interval {
    pub min: u32,
    pub max: u32,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bound {
    Absent,
    Count(u32),
    Malformed,
}

/// Reads the interval that `opener` starts. `None` means that the opener is a literal after all.
pub(super) fn read(lexer: &Lexer, opener: Token) -> Result<Option<Interval>> {
    let fault = |cause: Cause| Err(cause.at(opener.start));
    let (lower, mut last) = bound(lexer, opener.end);
    let mut upper = lower;
    if lower != Bound::Malformed && last.meaning == Meaning::Literal {
        (upper, last) = bound(lexer, last.end);
    } else if lower == Bound::Absent {
        return fault(Cause::MalformedInterval);
    }
    let (min, max) = match (lower, upper) {
        (Bound::Count(min), Bound::Count(max)) => (min, max),
        (Bound::Count(min), Bound::Absent) => (min, UNBOUNDED),
        (Bound::Absent, Bound::Count(max)) => (0, max),
        (Bound::Absent, Bound::Absent) => (0, UNBOUNDED),
        _ if lexer.has(Syntax::INVALID_INTERVAL_ORD) => return Ok(None),
        _ if last.meaning == Meaning::End => return fault(Cause::UnclosedInterval),
        _ => return fault(Cause::MalformedInterval),
    };
    // glibc does not tell counts beyond the limit apart.
    if min.min(MOST_REPEATS + 1) > max {
        return fault(Cause::BackwardInterval { min, max });
    }
    if last.meaning != Meaning::CloseInterval {
        return fault(Cause::MalformedInterval);
    }
    if min > MOST_REPEATS || max > MOST_REPEATS && max != UNBOUNDED {
        return fault(Cause::CountTooLarge);
    }
    Ok(Some(Interval { min, max, end: last.end }))
}

/// Reads up to a comma, the closer or the end of the pattern, and returns that token too.
fn bound(lexer: &Lexer, mut at: usize) -> (Bound, Token) {
    let mut bound = Bound::Absent;
    loop {
        let token = lexer.posix_token(at, false);
        if token.meaning == Meaning::End {
            return (Bound::Malformed, token);
        }
        if token.meaning == Meaning::CloseInterval || token.unit == Unit::byte(b',') {
            return (bound, token);
        }
        let byte = token.unit.as_byte().filter(|_| token.meaning == Meaning::Literal);
        bound = match (bound, byte.and_then(|byte| char::from(byte).to_digit(10))) {
            (Bound::Absent, Some(digit)) => Bound::Count(digit),
            (Bound::Count(count), Some(digit)) => {
                Bound::Count(count.saturating_mul(10).saturating_add(digit).min(UNBOUNDED - 1))
            }
            _ => Bound::Malformed,
        };
        at = token.end;
    }
}
