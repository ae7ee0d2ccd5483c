//! The calls that answer a case.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_uint};
use std::ptr::null_mut;

use anyhow::Result;
use dialex::{Builder, Mode, Syntax};
use libc::{REG_ESIZE, REG_ESPACE, REG_NOSUB, REG_NOTBOL, regmatch_t};

use crate::case::{Answer, Search, Span};
use crate::support::dynamic::Library;
use crate::support::posix::{Buffer, Calls, Code, REG_ENHANCED, Regex, UNSET, prefix};
use crate::trial::Ask;

/// `struct re_registers`.
#[repr(C)]
struct Registers {
    count: c_uint,
    starts: *mut c_int,
    ends: *mut c_int,
}

type ReSearch =
    unsafe extern "C" fn(*mut Buffer, *const c_char, c_int, c_int, c_int, *mut Registers) -> c_int;

pub struct Caller {
    posix: Calls,
    re_search: ReSearch,
    mode: Mode,
}

/// A case as C sees it.
pub struct Question<'a> {
    pub pattern: &'a CStr,
    pub cflags: c_int,
    pub subject: &'a CStr,
    pub search: Search,
    pub ask: Ask,
}

impl Caller {
    pub fn load(library: Library, mode: Mode) -> Result<Self> {
        let prefix = prefix(mode);
        // SAFETY: this is the signature that glibc gives the name.
        let re_search = unsafe { library.function(&format!("{prefix}re_search")) }?;
        Ok(Self { posix: Calls::load(library, prefix)?, re_search, mode })
    }

    /// Compiles, searches and frees.
    pub fn answer(&self, question: &Question) -> Result<Answer, Code> {
        match self.search(question) {
            Err(Code(REG_ESIZE | REG_ESPACE)) => Ok(Answer::Refusal),
            other => other,
        }
    }

    fn search(&self, question: &Question) -> Result<Answer, Code> {
        let &Question { pattern, cflags, subject, search, ask } = question;
        let no_sub = if ask == Ask::NoSub { REG_NOSUB } else { 0 };
        let mut regex = self.posix.compile(pattern, cflags | no_sub)?;
        let mut spans = vec![UNSET; [0, 1, regex.span_count()][ask as usize]];
        match search {
            Search::First if regex.search(subject, &mut spans, 0)? => {
                Ok(Answer::Match(spans.iter().map(|s| span(s.rm_so, s.rm_eo)).collect()))
            }
            Search::First => Ok(Answer::NoMatch),
            Search::Advancing => advance(&regex, subject, &mut spans),
            Search::Iterating => Ok(iterate(question, self.mode).unwrap_or(Answer::Refusal)),
            Search::Backward => self.backward(&mut regex, subject, spans.len()),
        }
    }

    fn backward(&self, regex: &mut Regex, subject: &CStr, wanted: usize) -> Result<Answer, Code> {
        let length = c_int::try_from(subject.count_bytes()).expect("a subject fits an int");
        let mut registers = Registers { count: 0, starts: null_mut(), ends: null_mut() };
        let given = if wanted == 0 { null_mut() } else { &raw mut registers };
        // SAFETY: the buffer is compiled, the length is the subject's, and the registers are empty.
        let start = unsafe {
            (self.re_search)(regex.buffer(), subject.as_ptr(), length, length, -length, given)
        };
        let filled = 0..wanted.min(registers.count as usize);
        // SAFETY: the library has allocated and filled `count` entries of each array.
        let read = |i| unsafe { span(*registers.starts.add(i), *registers.ends.add(i)) };
        let spans = if wanted == 0 { vec![span(start, start)] } else { filled.map(read).collect() };
        // SAFETY: the arrays are null or come from malloc, and belong to the caller.
        unsafe {
            libc::free(registers.starts.cast());
            libc::free(registers.ends.cast());
        }
        Ok(match start {
            0.. => Answer::Match(spans),
            -1 => Answer::NoMatch,
            _ => Answer::Refusal,
        })
    }
}

/// Steps over an empty match by one byte, so such a case has an ASCII subject.
fn advance(regex: &Regex, mut rest: &CStr, spans: &mut [regmatch_t]) -> Result<Answer, Code> {
    let (mut count, mut bytes, mut eflags) = (0, 0, 0);
    while regex.search(rest, spans, eflags)? {
        let (start, end) = (spans[0].rm_so as usize, spans[0].rm_eo as usize);
        (count, bytes, eflags) = (count + 1, bytes + end - start, REG_NOTBOL);
        let step = end + usize::from(start == end);
        if step > rest.count_bytes() {
            break;
        }
        rest = &rest[step..];
    }
    Ok(Answer::Matches { count, bytes })
}

/// Such a case is in extended syntax.
fn iterate(question: &Question, mode: Mode) -> Result<Answer> {
    let builder = Builder::new(Syntax::POSIX_EXTENDED).mode(mode);
    let regex =
        builder.enhanced(question.cflags & REG_ENHANCED != 0).build(question.pattern.to_bytes())?;
    let text = question.subject.to_bytes();
    let lengths: Result<Vec<_>, _> = match question.ask {
        Ask::Groups => regex
            .captures_iter(text)
            .map(|it| it.map(|it| it.get(0).map_or(0, |it| it.len())))
            .collect(),
        _ => regex.find_iter(text).map(|it| it.map(|it| it.len())).collect(),
    };
    Ok(lengths.map(|it| Answer::Matches { count: it.len(), bytes: it.iter().sum() })?)
}

fn span(start: c_int, end: c_int) -> Option<Span> {
    Some((start.try_into().ok()?, end.try_into().ok()?))
}
