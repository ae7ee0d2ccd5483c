//! The constants of `dialex.h`, where each has the prefix `DIALEX_`.
//!
//! They are spelled out because cbindgen evaluates nothing. Tests hold them against glibc's header
//! and against [`Syntax`](crate::Syntax).

use std::ffi::c_int;

use super::types::SyntaxBits;

/// cflag: extended rather than basic syntax.
pub const REG_EXTENDED: c_int = 1;
/// cflag: ignore case.
pub const REG_ICASE: c_int = 2;
/// cflag: `^` and `$` match beside a newline, and `.` and `[^x]` do not match one.
pub const REG_NEWLINE: c_int = 4;
/// cflag: report only whether there is a match.
pub const REG_NOSUB: c_int = 8;
/// cflag: give glibc's answers where they differ from POSIX's.
pub const REG_COMPAT: c_int = 0x10000;
/// cflag: repeats are minimal, and a following `?` makes one greedy.
pub const REG_MINIMAL: c_int = 0x20000;
/// cflag: a `?` after a repeat makes it minimal; `\d`, `\t`, names, look-around and more work.
pub const REG_ENHANCED: c_int = 0x40000;
/// cflag: the pattern is a literal.
pub const REG_NOSPEC: c_int = 0x80000;
/// cflag: another name for `DIALEX_REG_NOSPEC`.
pub const REG_LITERAL: c_int = REG_NOSPEC;
/// cflag: with `DIALEX_REG_NEWLINE`, a line may also end in CR LF.
pub const REG_CRLF: c_int = 0x100000;

/// eflag: `^` does not match at the start of the subject.
pub const REG_NOTBOL: c_int = 1;
/// eflag: `$` does not match at the end of the subject.
pub const REG_NOTEOL: c_int = 2;
/// eflag: the subject ends at `pmatch[0].rm_eo`, and the search starts at `pmatch[0].rm_so`.
pub const REG_STARTEND: c_int = 4;
/// eflag of `dialex_find`: the text may go on.
pub const REG_PARTIAL: c_int = 0x100;

/// Never returned.
pub const REG_ENOSYS: c_int = -1;
/// Success.
pub const REG_NOERROR: c_int = 0;
/// There is no match.
pub const REG_NOMATCH: c_int = 1;
/// An invalid argument, or a fault in the pattern that has no code of its own.
pub const REG_BADPAT: c_int = 2;
/// An unknown collating element.
pub const REG_ECOLLATE: c_int = 3;
/// An unknown character class.
pub const REG_ECTYPE: c_int = 4;
/// A backslash at the end, or a `\x` that names no character.
pub const REG_EESCAPE: c_int = 5;
/// A reference to a group that is not available.
pub const REG_ESUBREG: c_int = 6;
/// An unclosed list.
pub const REG_EBRACK: c_int = 7;
/// An unclosed group.
pub const REG_EPAREN: c_int = 8;
/// An unclosed interval.
pub const REG_EBRACE: c_int = 9;
/// A malformed interval.
pub const REG_BADBR: c_int = 10;
/// A malformed range.
pub const REG_ERANGE: c_int = 11;
/// An allocation failed, a search reached a limit, or the subject is too long for its offsets.
pub const REG_ESPACE: c_int = 12;
/// A repeat with nothing to repeat, or syntax of Perl's that dialex lacks.
pub const REG_BADRPT: c_int = 13;
/// Never returned.
pub const REG_EEND: c_int = 14;
/// The pattern is beyond a limit.
pub const REG_ESIZE: c_int = 15;
/// A group closer without an opener.
pub const REG_ERPAREN: c_int = 16;
/// No error: the answer depends on text that is yet to come.
pub const REG_MORE: c_int = 32;
/// The search was cancelled.
pub const REG_CANCELLED: c_int = 33;
/// A piece of the text could not be read.
pub const REG_EREAD: c_int = 34;

/// `regs_allocated`: the next match allocates the register arrays.
pub const REGS_UNALLOCATED: c_int = 0;
/// `regs_allocated`: the arrays come from `malloc`, and grow if they are too short.
pub const REGS_REALLOCATE: c_int = 1;
/// `regs_allocated`: the arrays are filled as far as they go.
pub const REGS_FIXED: c_int = 2;

/// The largest count in an interval.
pub const RE_DUP_MAX: c_int = 32767;
/// A customary length for fixed register arrays.
pub const RE_NREGS: c_int = 30;

/// Nonzero: give glibc's answers where they differ from POSIX's.
pub const OPTION_COMPAT: c_int = 1;
/// Nonzero: `^` and `$` match beside a newline too.
pub const OPTION_NEWLINE_ANCHOR: c_int = 2;
/// Nonzero: `\t`, `\x41`, `\101` and awk's other escapes are characters, and `\y` is `\b`.
pub const OPTION_AWK_ESCAPES: c_int = 3;
/// Nonzero: each line is an expression with its own back-reference numbers.
pub const OPTION_PATTERN_LIST: c_int = 4;
/// Nonzero: `[:upper:]` without its outer brackets is an error.
pub const OPTION_STRICT_CLASSES: c_int = 5;
/// Nonzero: ranges ignore the locale's collation.
pub const OPTION_CODE_POINT_RANGES: c_int = 6;
/// How deep groups and repeats may nest.
pub const OPTION_NESTING_LIMIT: c_int = 7;
/// How many automaton states its repeats may add to a pattern once they are written out.
pub const OPTION_SIZE_LIMIT: c_int = 8;
/// How many bytes an automaton or a search's working memory may take. Caches get a share.
pub const OPTION_MEMORY_LIMIT: c_int = 9;
/// How many steps a search with back-references may take, besides a share per byte of text.
pub const OPTION_STEP_LIMIT: c_int = 10;
/// Nonzero: as `DIALEX_REG_MINIMAL`.
pub const OPTION_MINIMAL: c_int = 11;
/// Nonzero: as `DIALEX_REG_ENHANCED`.
pub const OPTION_ENHANCED: c_int = 12;
/// Nonzero: as `DIALEX_REG_NOSPEC`.
pub const OPTION_NOSPEC: c_int = 13;
/// Nonzero: `$`, `.` and `[^x]` treat CR LF as the end of a line wherever they treat a newline so.
pub const OPTION_CRLF: c_int = 14;
/// Nonzero: as `DIALEX_REG_NEWLINE`.
pub const OPTION_NEWLINE: c_int = 15;

/// A backslash quotes the next character inside a list.
pub const RE_BACKSLASH_ESCAPE_IN_LISTS: SyntaxBits = 0x1;
/// The operators are `\+` and `\?`; the bare characters are literals.
pub const RE_BK_PLUS_QM: SyntaxBits = 0x2;
/// Lists know classes such as `[:alpha:]`.
pub const RE_CHAR_CLASSES: SyntaxBits = 0x4;
/// `^` and `$` are anchors wherever they stand.
pub const RE_CONTEXT_INDEP_ANCHORS: SyntaxBits = 0x8;
/// A repeat without an operand is dropped rather than literal.
pub const RE_CONTEXT_INDEP_OPS: SyntaxBits = 0x10;
/// A repeat without an operand is an error.
pub const RE_CONTEXT_INVALID_OPS: SyntaxBits = 0x20;
/// `.` matches a newline.
pub const RE_DOT_NEWLINE: SyntaxBits = 0x40;
/// `.` does not match NUL.
pub const RE_DOT_NOT_NULL: SyntaxBits = 0x80;
/// A negated list does not match a newline.
pub const RE_HAT_LISTS_NOT_NEWLINE: SyntaxBits = 0x100;
/// Counted repeats exist.
pub const RE_INTERVALS: SyntaxBits = 0x200;
/// There is no `+`, `?` or `|` operator in any spelling.
pub const RE_LIMITED_OPS: SyntaxBits = 0x400;
/// A newline separates alternatives.
pub const RE_NEWLINE_ALT: SyntaxBits = 0x800;
/// Intervals are written with bare braces.
pub const RE_NO_BK_BRACES: SyntaxBits = 0x1000;
/// Groups are written with bare parentheses.
pub const RE_NO_BK_PARENS: SyntaxBits = 0x2000;
/// `\1` to `\9` are digits, not back-references.
pub const RE_NO_BK_REFS: SyntaxBits = 0x4000;
/// Alternation is written with a bare bar.
pub const RE_NO_BK_VBAR: SyntaxBits = 0x8000;
/// A backward range such as `[z-a]` is an error rather than empty.
pub const RE_NO_EMPTY_RANGES: SyntaxBits = 0x10000;
/// A group closer without an opener is a literal.
pub const RE_UNMATCHED_RIGHT_PAREN_ORD: SyntaxBits = 0x20000;
/// Has no effect: the match is always the longest.
pub const RE_NO_POSIX_BACKTRACKING: SyntaxBits = 0x40000;
/// `\w`, `\b`, `\<` and the other GNU operators are literals.
pub const RE_NO_GNU_OPS: SyntaxBits = 0x80000;
/// Has no effect.
pub const RE_DEBUG: SyntaxBits = 0x100000;
/// A brace that starts no well-formed interval is a literal.
pub const RE_INVALID_INTERVAL_ORD: SyntaxBits = 0x200000;
/// Matching ignores case.
pub const RE_ICASE: SyntaxBits = 0x400000;
/// `^` is an anchor wherever it stands.
pub const RE_CARET_ANCHORS_HERE: SyntaxBits = 0x800000;
/// `*` or an interval after another repeat, and an interval without an operand, are errors.
pub const RE_CONTEXT_INVALID_DUP: SyntaxBits = 0x1000000;
/// The POSIX and GNU calls report no spans.
pub const RE_NO_SUB: SyntaxBits = 0x2000000;
/// As the cflag `DIALEX_REG_ENHANCED`. glibc has neither this bit nor the five after it.
pub const RE_ENHANCED: SyntaxBits = 0x4000000;
/// As the cflag `DIALEX_REG_MINIMAL`.
pub const RE_MINIMAL: SyntaxBits = 0x8000000;
/// As the cflag `DIALEX_REG_NOSPEC`.
pub const RE_NOSPEC: SyntaxBits = 0x10000000;
/// As `DIALEX_OPTION_CRLF`.
pub const RE_CRLF: SyntaxBits = 0x20000000;
/// Give glibc's answers where they differ from POSIX's.
pub const RE_COMPAT: SyntaxBits = 0x40000000;
/// As the cflag `DIALEX_REG_NEWLINE`.
pub const RE_NEWLINE: SyntaxBits = 0x80000000;

/// GNU Emacs.
pub const RE_SYNTAX_EMACS: SyntaxBits = 0;
/// `find -regex` without `-regextype`.
pub const RE_SYNTAX_FINDUTILS_DEFAULT: SyntaxBits = 0x40;
/// POSIX basic regular expressions, with GNU's operators.
pub const RE_SYNTAX_POSIX_BASIC: SyntaxBits = 0x10102c6;
/// POSIX basic regular expressions without `\+`, `\?` and `\|`.
pub const RE_SYNTAX_POSIX_MINIMAL_BASIC: SyntaxBits = 0x106c4;
/// POSIX extended regular expressions, with GNU's operators.
pub const RE_SYNTAX_POSIX_EXTENDED: SyntaxBits = 0x3b2fc;
/// POSIX extended regular expressions without back-references.
pub const RE_SYNTAX_POSIX_MINIMAL_EXTENDED: SyntaxBits = 0x3f2ec;
/// GNU awk.
pub const RE_SYNTAX_GNU_AWK: SyntaxBits = 0x23b24d;
/// POSIX awk.
pub const RE_SYNTAX_POSIX_AWK: SyntaxBits = 0x2bb2fd;
/// Traditional awk.
pub const RE_SYNTAX_AWK: SyntaxBits = 0xbe0cd;
/// `grep`.
pub const RE_SYNTAX_GREP: SyntaxBits = 0x10a46;
/// `grep -E`.
pub const RE_SYNTAX_EGREP: SyntaxBits = 0x23ba5c;
/// `grep -E`, by its other name.
pub const RE_SYNTAX_POSIX_EGREP: SyntaxBits = RE_SYNTAX_EGREP;
/// `ed`.
pub const RE_SYNTAX_ED: SyntaxBits = RE_SYNTAX_POSIX_BASIC;
/// `sed`.
pub const RE_SYNTAX_SED: SyntaxBits = RE_SYNTAX_POSIX_BASIC;
/// The extended dialect with all that dialex takes from Perl. `.` matches all but a newline.
pub const RE_SYNTAX_ENHANCED: SyntaxBits = 0x403b23c;
