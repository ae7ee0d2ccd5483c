//! From a dialect's name and `dialex.Flag` to a compiled pattern or set.

use dialex::{Builder, Mode, PythonFlags, PythonReading, Regex, RegexSet, SetError, Syntax};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::error::{self, Audience};
use crate::text::{Kind, Text};

// The low 16 bits are `re`'s, so that its flags either mean the same or are refused.
const IGNORECASE: u32 = 2;
const MULTILINE: u32 = 8;
const DOTALL: u32 = 16;
const UNICODE: u32 = 32;
const VERBOSE: u32 = 64;
const ASCII: u32 = 256;
const NEWLINE: u32 = 1 << 16;
pub const COMPAT: u32 = 1 << 17;
const PATTERN_LIST: u32 = 1 << 18;
const STRICT_CLASSES: u32 = 1 << 19;
const MINIMAL: u32 = 1 << 20;
const ENHANCED: u32 = 1 << 21;
const LITERAL: u32 = 1 << 22;
const CRLF: u32 = 1 << 23;
/// Ours are the bits from `NEWLINE` to `CRLF`.
const KNOWN: u32 =
    IGNORECASE | MULTILINE | DOTALL | UNICODE | VERBOSE | ASCII | (2 * CRLF - NEWLINE);

pub fn dialect(name: &str) -> PyResult<Syntax> {
    Syntax::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Syntax::with_names().map(|(name, _)| name).collect();
        PyValueError::new_err(format!("unknown syntax '{name}': use one of {}", names.join(", ")))
    })
}

/// A `str` is searched as UTF-8, and `bytes` in the C locale.
pub fn compile(source: &Text, flags: u32, syntax: &str) -> PyResult<Regex> {
    let inline =
        if syntax == "enhanced" && starts_with_ascii_flag(source.bytes) { ASCII } else { 0 };
    let (builder, reading) = settings(source.kind, flags | inline, syntax)?;
    reading.build(builder, source.bytes).map_err(|fault| {
        error::in_source(fault.naming(Audience::of(syntax).option), source, fault.offset())
    })
}

/// The same for many sources of one kind. The outer error is in the flags or the syntax.
pub fn compile_set(
    sources: &[Text],
    kind: Kind,
    flags: u32,
    syntax: &str,
) -> PyResult<Result<RegexSet, SetError>> {
    let (builder, reading) = settings(kind, flags, syntax)?;
    Ok(reading.build_set(builder, sources.iter().map(|source| source.bytes)))
}

/// `(?a)` chooses the locale, which the parser has to be given.
fn starts_with_ascii_flag(mut pattern: &[u8]) -> bool {
    while let Some(rest) = pattern.strip_prefix(b"(?")
        && let (letters, rest) =
            rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count())
        && let Some(rest) = rest.strip_prefix(b")")
    {
        if letters.contains(&b'a') {
            return true;
        }
        pattern = rest;
    }
    false
}

fn settings(kind: Kind, flags: u32, name: &str) -> PyResult<(Builder<'static>, PythonReading)> {
    let has = |flag| flags & flag != 0;
    let mut syntax = dialect(name)?;
    let as_re = syntax == Syntax::ENHANCED;
    if has(!KNOWN) {
        return Err(PyValueError::new_err(format!("unsupported flags {:#x}", flags & !KNOWN)));
    } else if has(VERBOSE) && !as_re {
        return Err(PyValueError::new_err(r#"VERBOSE needs syntax="enhanced""#));
    } else if has(UNICODE) && (has(ASCII) || kind == Kind::Bytes) {
        return Err(PyValueError::new_err("UNICODE goes with neither ASCII nor a bytes pattern"));
    }
    if as_re {
        syntax = syntax.without(Syntax::UNMATCHED_RIGHT_PAREN_ORD);
    }
    if has(IGNORECASE) {
        syntax |= Syntax::ICASE;
    }
    if has(NEWLINE) {
        syntax = syntax.with(Syntax::HAT_LISTS_NOT_NEWLINE).without(Syntax::DOT_NEWLINE);
    }
    if has(DOTALL) {
        syntax = syntax.with(Syntax::DOT_NEWLINE).without(Syntax::DOT_NOT_NULL);
    }
    let multiline = has(MULTILINE | NEWLINE);
    let builder = Builder::new(syntax)
        .newline_anchor(multiline)
        .mode(if has(COMPAT) { Mode::Compat } else { Mode::Posix })
        .pattern_list(has(PATTERN_LIST))
        .strict_classes(has(STRICT_CLASSES))
        .minimal(has(MINIMAL))
        .enhanced(has(ENHANCED))
        .nospec(has(LITERAL))
        .crlf(has(CRLF));
    let flags = PythonFlags { ascii: has(ASCII), multiline, verbose: has(VERBOSE) };
    Ok((builder, PythonReading { is_str: kind == Kind::Str, as_re, flags }))
}
