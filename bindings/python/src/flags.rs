//! From a dialect's name and `dialex.Flag` to a compiled pattern or set.

use dialex::{Builder, Mode, Regex, RegexSet, SetError, Syntax, utf8};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error;
use crate::text::{Kind, Text};

// The low 16 bits are `re`'s, so that its flags either mean the same or are refused.
const IGNORECASE: u32 = 2;
const MULTILINE: u32 = 8;
const DOTALL: u32 = 16;
const NEWLINE: u32 = 1 << 16;
const COMPAT: u32 = 1 << 17;
const PATTERN_LIST: u32 = 1 << 18;
const STRICT_CLASSES: u32 = 1 << 19;
const MINIMAL: u32 = 1 << 20;
const ENHANCED: u32 = 1 << 21;
const LITERAL: u32 = 1 << 22;
const CRLF: u32 = 1 << 23;
/// Ours are the bits from `NEWLINE` to `CRLF`.
const KNOWN: u32 = IGNORECASE | MULTILINE | DOTALL | (2 * CRLF - NEWLINE);

pub fn dialect(name: &str) -> PyResult<Syntax> {
    Syntax::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Syntax::NAMED.iter().map(|&(name, _)| name).collect();
        PyValueError::new_err(format!("unknown syntax '{name}': use one of {}", names.join(", ")))
    })
}

/// A `str` is searched as UTF-8, and `bytes` in the C locale.
pub fn compile(source: &Text, flags: u32, syntax: &str) -> PyResult<Regex> {
    let syntax = adjusted(syntax, flags)?;
    let compiled = match source.kind {
        Kind::Bytes => configured(Builder::new(syntax), flags).locale("C").build(source.bytes),
        Kind::Str => configured(utf8::Regex::builder(syntax), flags)
            .build(source.object.cast::<PyString>()?.to_str()?)
            .map(Regex::from),
    };
    compiled.map_err(|fault| error::in_source(&fault, source, fault.offset()))
}

/// The same for many sources of one kind. The outer error is in the flags or the syntax.
pub fn compile_set(
    sources: &[Text],
    kind: Kind,
    flags: u32,
    syntax: &str,
) -> PyResult<Result<RegexSet, SetError>> {
    let (syntax, sources) = (adjusted(syntax, flags)?, sources.iter().map(|source| source.bytes));
    Ok(match kind {
        Kind::Bytes => configured(Builder::new(syntax), flags).locale("C").build_set(sources),
        Kind::Str => configured(utf8::Regex::builder(syntax), flags)
            .build_set(sources.map(String::from_utf8_lossy))
            .map(RegexSet::from),
    })
}

fn adjusted(name: &str, flags: u32) -> PyResult<Syntax> {
    if flags & !KNOWN != 0 {
        return Err(PyValueError::new_err(format!("unsupported flags {:#x}", flags & !KNOWN)));
    }
    let mut syntax = dialect(name)?;
    if flags & IGNORECASE != 0 {
        syntax |= Syntax::ICASE;
    }
    if flags & NEWLINE != 0 {
        syntax = syntax.with(Syntax::HAT_LISTS_NOT_NEWLINE).without(Syntax::DOT_NEWLINE);
    }
    if flags & DOTALL != 0 {
        syntax = syntax.with(Syntax::DOT_NEWLINE).without(Syntax::DOT_NOT_NULL);
    }
    Ok(syntax)
}

fn configured<R>(builder: Builder<'_, R>, flags: u32) -> Builder<'_, R> {
    builder
        .newline_anchor(flags & (MULTILINE | NEWLINE) != 0)
        .mode(if flags & COMPAT != 0 { Mode::Compat } else { Mode::Posix })
        .pattern_list(flags & PATTERN_LIST != 0)
        .strict_classes(flags & STRICT_CLASSES != 0)
        .minimal(flags & MINIMAL != 0)
        .enhanced(flags & ENHANCED != 0)
        .nospec(flags & LITERAL != 0)
        .crlf(flags & CRLF != 0)
}
