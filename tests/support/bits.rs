//! The `RE_*` bits by name, in the order of their values.

use dialex::Syntax;

macro_rules! by_name {
    ($($name:ident)*) => { [$((stringify!($name), Syntax::$name)),*] };
}

pub const BITS: [(&str, Syntax); 26] = by_name! {
    BACKSLASH_ESCAPE_IN_LISTS BK_PLUS_QM CHAR_CLASSES CONTEXT_INDEP_ANCHORS CONTEXT_INDEP_OPS
    CONTEXT_INVALID_OPS DOT_NEWLINE DOT_NOT_NULL HAT_LISTS_NOT_NEWLINE INTERVALS LIMITED_OPS
    NEWLINE_ALT NO_BK_BRACES NO_BK_PARENS NO_BK_REFS NO_BK_VBAR NO_EMPTY_RANGES
    UNMATCHED_RIGHT_PAREN_ORD NO_POSIX_BACKTRACKING NO_GNU_OPS DEBUG INVALID_INTERVAL_ORD ICASE
    CARET_ANCHORS_HERE CONTEXT_INVALID_DUP NO_SUB
};

/// Applies a change such as `+ICASE` or `-INTERVALS`.
pub fn change(syntax: Syntax, change: &str) -> Syntax {
    match (change.split_at(1), BITS.iter().find(|(name, _)| *name == &change[1..])) {
        (("+", _), Some(&(_, bit))) => syntax.with(bit),
        (("-", _), Some(&(_, bit))) => syntax.without(bit),
        _ => panic!("{change} is no change of a bit"),
    }
}
