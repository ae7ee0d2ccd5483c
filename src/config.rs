//! Everything besides the pattern and the locale that decides what a pattern means.

/// Whose answers to give where POSIX and glibc disagree, which is mainly about groups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    /// As the standard says: each subexpression, from left to right, is as long as it can be.
    #[default]
    Posix,
    /// As glibc does: earlier alternatives win, and inner groups outlive their iteration.
    Compat,
}

/// Bounds on what one pattern may cost. Past one, the answer is an error, never a wrong match.
///
/// ```
/// use dialex::{Builder, ErrorCode, Limits, Syntax};
///
/// let mut limits = Limits::default();
/// limits.size = 100;
/// let error = Builder::new(Syntax::EGREP).limits(limits).build("x{1000}").unwrap_err();
/// assert_eq!(error.code(), ErrorCode::Size);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep groups and repeats may nest.
    pub nesting: usize,
    /// How many automaton states its repeats may add to a pattern once they are written out.
    pub size: usize,
    /// How many bytes an automaton or a search's working memory may take. Caches get a share.
    pub memory: usize,
    /// How many steps a search with back-references may take, besides a share per byte of text.
    pub steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nesting: 65_536, size: 2_000_000, memory: 128 << 20, steps: 200_000_000 }
    }
}

/// Syntax that glibc lacks. All of it is off by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extensions {
    pub awk_escapes: bool,
    pub pattern_list: bool,
    pub strict_classes: bool,
    pub code_point_ranges: bool,
    /// `REG_MINIMAL`: repeats are minimal, and a following `?` makes one greedy.
    pub minimal: bool,
    /// `REG_ENHANCED`: `*?`, `\d`, `(?:...)` and other syntax from Perl.
    pub enhanced: bool,
    /// Where Python's `re` and Perl differ, the enhanced syntax is read as by `re`, with these flags.
    pub python: Option<PythonFlags>,
    /// `REG_NOSPEC`: no character is special.
    pub literal: bool,
    /// `REG_CRLF`: what treats a newline as the end of a line treats CR LF so too.
    pub crlf: bool,
}

/// The flags of Python's `re` that change how a pattern is read.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PythonFlags {
    pub ascii: bool,
    pub multiline: bool,
    pub verbose: bool,
}

/// A GNU `translate` table.
pub(crate) type Translate = [u8; 256];

/// How characters are mapped before they are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mapping<'a> {
    pub translate: Option<&'a Translate>,
    pub ignore_case: bool,
}

/// The fast paths that a pattern may use. Tests switch them to hold each against the plain engine.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// Choose a kernel for the first text, and start with the DFAs if there are any.
    pub eager: bool,
    /// Skip ahead to text that every match must contain.
    pub prefilter: bool,
    /// Let a kernel match, where it could otherwise only skip.
    pub kernel: bool,
    pub forced: Forced,
    /// Find spans with the DFAs.
    pub dfa: bool,
    /// Find spans and groups with the budgeted backtracker.
    pub backtrack: bool,
    /// Take the first parse of a chain of runs as the best.
    pub chain: bool,
    /// Cache the steps of the backward pass that finds groups.
    pub group_dfa: bool,
    /// Make every cache, budget and threshold so small that engines change all the time.
    pub tiny_caches: bool,
    /// The widest vectors to use if the CPU has them: 512, 256, 128 for NEON, or 0 for the portable
    /// code. In unit tests, more gives 64 lanes in plain code.
    pub vector_bits: u16,
}

/// Parts of a kernel to take wherever they fit the pattern, whatever they cost.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Forced {
    pub finder: Option<ForcedFinder>,
    /// How many probes the finder runs on every block, or as near as it can.
    pub probes: Option<u8>,
    pub gate: Option<ForcedGate>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForcedFinder {
    Everywhere,
    Members,
    Bytes,
    Teddy,
    Hashed,
    Run,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForcedGate {
    Prefilter,
    Prefix,
    Suffix,
    Dfa,
}

impl Tuning {
    /// No fast path: only the engines that define the answers.
    pub const PLAIN: Self = Self {
        eager: true,
        prefilter: false,
        kernel: false,
        forced: Forced { finder: None, probes: None, gate: None },
        dfa: false,
        backtrack: false,
        chain: false,
        group_dfa: false,
        tiny_caches: false,
        vector_bits: 512,
    };
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            eager: false,
            prefilter: true,
            kernel: true,
            dfa: true,
            backtrack: true,
            chain: true,
            group_dfa: true,
            ..Self::PLAIN
        }
    }
}

/// All settings of one compilation, but for the dialect.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Config<'a> {
    pub mode: Mode,
    pub extensions: Extensions,
    pub limits: Limits,
    pub tuning: Tuning,
    /// Applied to the pattern, and to the subject unless `subject_mapping` is set.
    pub translate: Option<&'a Translate>,
    /// For GNU callers that change `translate` or `RE_ICASE` after compiling.
    pub subject_mapping: Option<Mapping<'a>>,
}
