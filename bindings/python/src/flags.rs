//! From a dialect's name and `dialex.Flag` to a compiled pattern.

use dialex::{Builder, Mode, Regex, Syntax, utf8};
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
const KNOWN: u32 =
    IGNORECASE | MULTILINE | DOTALL | NEWLINE | COMPAT | PATTERN_LIST | STRICT_CLASSES;

pub fn dialect(name: &str) -> PyResult<Syntax> {
    Syntax::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Syntax::NAMED.iter().map(|&(name, _)| name).collect();
        PyValueError::new_err(format!("unknown syntax '{name}': use one of {}", names.join(", ")))
    })
}

/// A `str` is searched as UTF-8, and `bytes` in the C locale.
pub fn compile(source: &Text, flags: u32, syntax: &str) -> PyResult<Regex> {
    if flags & !KNOWN != 0 {
        return Err(PyValueError::new_err(format!("unsupported flags {:#x}", flags & !KNOWN)));
    }
    let syntax = adjusted(dialect(syntax)?, flags);
    let compiled = match source.kind {
        Kind::Bytes => configured(Builder::new(syntax), flags).locale("C").build(source.bytes),
        Kind::Str => configured(utf8::Regex::builder(syntax), flags)
            .build(source.object.cast::<PyString>()?.to_str()?)
            .map(Regex::from),
    };
    compiled.map_err(|fault| error::in_source(&fault, source, fault.offset()))
}

fn adjusted(mut syntax: Syntax, flags: u32) -> Syntax {
    if flags & IGNORECASE != 0 {
        syntax |= Syntax::ICASE;
    }
    if flags & NEWLINE != 0 {
        syntax = syntax.with(Syntax::HAT_LISTS_NOT_NEWLINE).without(Syntax::DOT_NEWLINE);
    }
    if flags & DOTALL != 0 {
        syntax = syntax.with(Syntax::DOT_NEWLINE).without(Syntax::DOT_NOT_NULL);
    }
    syntax
}

fn configured<R>(builder: Builder<'_, R>, flags: u32) -> Builder<'_, R> {
    builder
        .newline_anchor(flags & (MULTILINE | NEWLINE) != 0)
        .mode(if flags & COMPAT != 0 { Mode::Compat } else { Mode::Posix })
        .pattern_list(flags & PATTERN_LIST != 0)
        .strict_classes(flags & STRICT_CLASSES != 0)
}
