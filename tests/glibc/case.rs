//! A question for both libraries, and their answers.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use dialex::Syntax;

pub type Bytes = Vec<u8>;
pub type Span = Option<Range<usize>>;

/// How glibc is called.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    /// `re_compile_pattern` and `re_search`.
    Gnu(Syntax),
    /// `regcomp` with these flags, and `regexec`.
    Posix(i32),
}

impl Call {
    pub fn syntax(self) -> Syntax {
        let flags = match self {
            Self::Gnu(syntax) => return syntax,
            Self::Posix(flags) => flags,
        };
        let is_extended = flags & libc::REG_EXTENDED != 0;
        let mut syntax = if is_extended { Syntax::POSIX_EXTENDED } else { Syntax::POSIX_BASIC };
        if flags & libc::REG_ICASE != 0 {
            syntax |= Syntax::ICASE;
        }
        if flags & libc::REG_NEWLINE != 0 {
            syntax = syntax.without(Syntax::DOT_NEWLINE) | Syntax::HAT_LISTS_NOT_NEWLINE;
        }
        syntax
    }

    pub fn newline_anchor(self) -> bool {
        !matches!(self, Self::Posix(flags) if flags & libc::REG_NEWLINE == 0)
    }
}

pub struct Case {
    pub call: Call,
    pub pattern: Bytes,
    pub subjects: Rc<[Bytes]>,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.call {
            Call::Gnu(syntax) => write!(f, "syntax {:#x}", syntax.bits())?,
            Call::Posix(flags) => write!(f, "cflags {flags}")?,
        }
        write!(f, " {}", show(&self.pattern))
    }
}

/// What became of a case: a `REG_*` code, or a span for each subject.
pub type Answer = Result<Compiled, i32>;

pub struct Compiled {
    pub groups: usize,
    pub spans: Vec<Span>,
}

/// Text between slashes, with `<xx>` for each byte that is not printable ASCII.
pub fn show(text: &[u8]) -> String {
    let show_byte = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("<{byte:02x}>"),
    };
    format!("/{}/", text.iter().map(show_byte).collect::<String>())
}
