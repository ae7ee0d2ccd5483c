//! `regcomp`, `regexec`, `regerror` and `regfree`.

use std::ffi::{c_char, c_int};

use super::boundary::{self, Out, allocate, bytes, guard, output, read_alone, required};
use super::compiled::Compiler;
use super::constants::*;
use super::fault::{Fault, Outcome, Refusal};
use super::flags::{self, Flags};
use super::messages;
use super::native::compat_if;
use super::search::{Direction, Report, Search, TOO_LONG, offsets, want_for};
use super::types::{Match, Offset, PatternBuffer, SyntaxBits};
use crate::config::{Config, Extensions, Mode};
use crate::error::Fallible;
use crate::input::{Anchors, Input, Want};
use crate::kernel::{Kernel, Request, Unmeasured};
use crate::locale::Locale;
use crate::search::Measured;
use crate::simd::Terminated;

fn syntax_for(cflags: c_int) -> SyntaxBits {
    let has = |flag| cflags & flag != 0;
    let mut syntax =
        if has(REG_EXTENDED) { RE_SYNTAX_POSIX_EXTENDED } else { RE_SYNTAX_POSIX_BASIC };
    if has(REG_ICASE) {
        syntax |= RE_ICASE;
    }
    if has(REG_NEWLINE) {
        syntax = syntax & !RE_DOT_NEWLINE | RE_HAT_LISTS_NOT_NEWLINE;
    }
    syntax
}

/// What the cflags that glibc lacks ask for.
pub(super) fn compiler_for(cflags: c_int) -> Compiler {
    let has = |flag| cflags & flag != 0;
    let extensions = Extensions {
        minimal: has(REG_MINIMAL),
        enhanced: has(REG_ENHANCED),
        literal: has(REG_NOSPEC),
        crlf: has(REG_CRLF) && has(REG_NEWLINE),
        ..Extensions::default()
    };
    Compiler::new(Config { mode: compat_if(has(REG_COMPAT)), extensions, ..Config::default() })
}

/// The drop-in's `regcomp`, which knows only glibc's cflags.
pub unsafe fn regcomp(
    buffer: *mut PatternBuffer,
    pattern: *const c_char,
    cflags: c_int,
    mode: Mode,
) -> c_int {
    // SAFETY: the pointers are null or valid, and the pattern is terminated.
    unsafe {
        compile(
            buffer,
            boundary::string(pattern),
            cflags,
            &Compiler::standard(mode),
            Locale::current,
        )
    }
}

/// `dialex_regcomp`.
pub unsafe fn dialex_regcomp(
    buffer: *mut PatternBuffer,
    pattern: *const c_char,
    cflags: c_int,
) -> c_int {
    // SAFETY: the pointers are null or valid, and the pattern is terminated.
    unsafe {
        compile(buffer, boundary::string(pattern), cflags, &compiler_for(cflags), Locale::current)
    }
}

/// `regncomp`.
pub unsafe fn regncomp(
    buffer: *mut PatternBuffer,
    pattern: *const c_char,
    length: usize,
    cflags: c_int,
) -> c_int {
    // SAFETY: the pointers are null or valid, and the pattern has `length` bytes.
    unsafe {
        compile(buffer, bytes(pattern, length), cflags, &compiler_for(cflags), Locale::current)
    }
}

/// # Safety
/// `buffer` is null or valid for writes.
pub(super) unsafe fn compile(
    buffer: *mut PatternBuffer,
    pattern: Outcome<&[u8]>,
    cflags: c_int,
    compiler: &Compiler,
    locale: impl FnOnce() -> Fallible<Locale>,
) -> c_int {
    let code = |refusal: Refusal| match refusal.code() {
        REG_ERPAREN => REG_EPAREN,
        code => code,
    };
    guard(code, || {
        // SAFETY: the caller vouches for the buffer. What it held is overwritten unread.
        let buffer = required(unsafe { buffer.as_mut() })?;
        buffer.forget();
        let newline = cflags & REG_NEWLINE != 0;
        buffer.compile(pattern, syntax_for(cflags), newline, compiler, locale())?;
        let no_sub = flags::when(cflags & REG_NOSUB != 0, flags::NO_SUB);
        buffer.flags = Flags::new(buffer.flags.get() | no_sub);
        let room = allocate(1).inspect_err(|_| buffer.free())?;
        // SAFETY: the room comes from `malloc`.
        unsafe { buffer.attach_fastmap(room) };
        Ok(REG_NOERROR)
    })
}

/// The caller's `pmatch`.
pub(super) struct Matches<'a> {
    buffer: &'a PatternBuffer,
    entries: &'a mut [Out<Match>],
}

impl<'a> Matches<'a> {
    /// # Safety
    /// `pmatch` is null or has `nmatch` entries, unless the buffer reports no spans.
    #[inline(always)]
    pub unsafe fn new(
        buffer: &'a PatternBuffer,
        (pmatch, nmatch): (*mut Match, usize),
    ) -> Outcome<Self> {
        let nmatch = if buffer.flags.has(flags::NO_SUB) { 0 } else { nmatch };
        // SAFETY: the caller vouches for the entries.
        Ok(Self { buffer, entries: unsafe { output(pmatch, nmatch) }? })
    }
}

impl Report for Matches<'_> {
    #[inline(always)]
    fn want(&self) -> Want {
        want_for(self.entries.len())
    }

    #[inline(always)]
    fn report(&mut self, slots: &[usize]) -> Outcome<Offset> {
        if self.entries.is_empty() {
            return Ok(REG_NOERROR);
        }
        if let ([entry], [start, end, ..]) = (&mut *self.entries, slots) {
            entry.write(Match {
                rm_so: read_alone(start) as Offset,
                rm_eo: read_alone(end) as Offset,
            });
            return Ok(REG_NOERROR);
        }
        let spans = offsets(self.buffer, slots);
        let (known, rest) = self.entries.split_at_mut(spans.len().min(self.entries.len()));
        for (entry, [rm_so, rm_eo]) in known.iter_mut().zip(spans) {
            entry.write(Match { rm_so, rm_eo });
        }
        if !rest.is_empty() {
            rest.fill(Out::new(Match { rm_so: -1, rm_eo: -1 }));
        }
        Ok(REG_NOERROR)
    }

    #[inline(always)]
    fn conclude(outcome: Outcome<Option<Offset>>) -> c_int {
        outcome.map_or_else(Fault::code, |found| found.unwrap_or(REG_NOMATCH))
    }
}

/// `regexec`. This is just the way of a line that misses, which is most calls.
#[inline(always)]
pub unsafe fn regexec(
    buffer: *const PatternBuffer,
    string: *const c_char,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    // SAFETY: the pointers are null or valid, and without `REG_STARTEND` the string is terminated.
    unsafe {
        if eflags & !(REG_NOTBOL | REG_NOTEOL) != 0 {
            return match nmatch {
                1 => search_span(buffer, string, One, pmatch, eflags),
                _ => search_span(buffer, string, nmatch, pmatch, eflags),
            };
        }
        if let Ok(search) = Search::new(buffer.as_ref())
            && let Ok(anchors) = anchors(search.buffer, eflags)
            && let Some(string) = Terminated::new(string)
            && search.is_untranslated_and_as_compiled()
        {
            // In memory the arguments need no registers to be saved for them.
            let call = &Call { search, anchors, pmatch: (pmatch, nmatch) };
            std::hint::black_box(call);
            let Some(kernel) = search.compiled.pattern.kernel(anchors) else {
                return call.search_without_kernel(string);
            };
            // This needs no guard: every offset that a gate reads is clamped, masked or its own.
            return kernel
                .admit(string)
                .map_or(REG_NOMATCH, |it| call.search_unmeasured(kernel, it));
        }
        search_string(buffer, string, nmatch, pmatch, eflags)
    }
}

/// The checked arguments of `regexec`, with a buffer that is untranslated and as it was compiled.
///
/// `pmatch` is null or has as many entries as it says.
struct Call<'a> {
    search: Search<'a>,
    anchors: Anchors,
    pmatch: (*mut Match, usize),
}

impl Call<'_> {
    #[inline(always)]
    fn matches(&self) -> Outcome<Matches<'_>> {
        // SAFETY: the caller of `regexec` vouches for the entries. Each result is done with before the
        // next is made.
        unsafe { Matches::new(self.search.buffer, self.pmatch) }
    }

    #[inline(never)]
    fn search_without_kernel(&self, string: Terminated) -> c_int {
        match self.search.compiled.pattern.admits(string, self.anchors) {
            true => self.search_measured(None, string),
            false => REG_NOMATCH,
        }
    }

    /// Goes on after the gate of `kernel`.
    #[inline(never)]
    fn search_unmeasured(&self, kernel: &Kernel, candidate: Terminated) -> c_int {
        let measured = || self.search_measured(Some(kernel), candidate);
        let Some(mut matches) = self.matches().ok().filter(|it| kernel.searches_strings(it.want()))
        else {
            return measured();
        };
        let (&Self { search, anchors, .. }, want) = (self, matches.want());
        let meter = search.compiled.pattern.meter(anchors);
        guard(Fault::code, || {
            kernel.search_string(
                candidate,
                (anchors, want),
                meter,
                #[inline(always)]
                |found| match found {
                    Unmeasured::NoMatch => Ok(REG_NOMATCH),
                    Unmeasured::Match { span, first }
                        if span[1] < TOO_LONG && search.allows(first) =>
                    {
                        if want < Want::Groups {
                            return matches.report(&span);
                        }
                        let found =
                            search.groups_in_string(span, candidate.rewound(), anchors, matches);
                        Ok(found.unwrap_or_else(measured))
                    }
                    _ => Ok(measured()),
                },
            )
        })
    }

    #[inline(never)]
    fn search_measured(&self, kernel: Option<&Kernel>, candidate: Terminated) -> c_int {
        let Self { search, anchors, .. } = *self;
        let (string, admitted) = (candidate.rewound(), kernel.map(|it| (it, candidate.offset())));
        guard(Fault::code, || {
            let may_overrun = kernel.is_some_and(|it| it.may_overrun);
            let (text, matches) =
                (string.haystack(Measured::FIRST_WINDOW, may_overrun), self.matches()?);
            Ok(match text.bytes().len() {
                Measured::FIRST_WINDOW => {
                    search.long_string((string, text.bytes()), anchors, matches)?
                }
                _ => {
                    search.forward(Request { admitted, ..Request::new(text, 0, anchors) }, matches)
                }
            })
        })
    }
}

/// `regnexec`.
pub unsafe fn regnexec(
    buffer: *const PatternBuffer,
    string: *const c_char,
    length: usize,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    // SAFETY: the pointers are null or valid, and the string has `length` bytes.
    guard(Fault::code, || unsafe {
        let (search, text) = (Search::new(buffer.as_ref())?, bytes(string, length)?);
        if eflags & REG_STARTEND != 0 {
            return match usize::try_from(required(pmatch.as_ref())?.rm_eo) {
                Ok(end) if end <= length => Ok(search_span(buffer, string, nmatch, pmatch, eflags)),
                _ => Err(Fault::InvalidArgument),
            };
        }
        let request = Request::new(text, 0, anchors(search.buffer, eflags)?);
        if Offset::try_from(length).is_err() {
            return Err(Fault::SubjectTooLong);
        }
        let matches = Matches::new(search.buffer, (pmatch, nmatch))?;
        Ok(search.forward_as_it_is(request, matches))
    })
}

/// `regexec` without `REG_STARTEND`, whatever the arguments are.
///
/// # Safety
/// As for that.
#[inline(never)]
unsafe fn search_string(
    buffer: *const PatternBuffer,
    string: *const c_char,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    // SAFETY: the pointers are null or valid, and the string is terminated.
    guard(Fault::code, || unsafe {
        let search = Search::new(buffer.as_ref())?;
        let anchors = anchors(search.buffer, eflags)?;
        let string = required(Terminated::new(string))?;
        let text = string.measure(Measured::FIRST_WINDOW);
        let matches = Matches::new(search.buffer, (pmatch, nmatch))?;
        Ok(match text.len() {
            Measured::FIRST_WINDOW => search.long_string((string, text), anchors, matches)?,
            _ => search.forward_as_it_is(Request::new(text, 0, anchors), matches),
        })
    })
}

/// The `nmatch` of a loop from match to match, for which a search is compiled apart.
struct One;

impl From<One> for usize {
    fn from(One: One) -> Self {
        1
    }
}

/// `regexec` with `REG_STARTEND`, or with a flag that is an error.
///
/// # Safety
/// As for that.
#[inline(never)]
unsafe fn search_span(
    buffer: *const PatternBuffer,
    string: *const c_char,
    nmatch: impl Into<usize>,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    // SAFETY: the pointers are null or valid, and the string has `rm_eo` bytes. With this flag the
    // first entry is an input, which is read before any is handed out for writing.
    guard(Fault::code, || unsafe {
        let search = Search::new(buffer.as_ref())?;
        let anchors = anchors(search.buffer, eflags & !REG_STARTEND)?;
        let span = required(pmatch.as_ref())?;
        let (rm_so, rm_eo) = (read_alone(&span.rm_so), read_alone(&span.rm_eo));
        let matches = Matches::new(search.buffer, (pmatch, nmatch.into()))?;
        if rm_so < 0 || rm_so > rm_eo {
            return inverted_span(search, string, [rm_so, rm_eo], anchors, matches);
        }
        let request = Request::new(bytes(string, rm_eo as usize)?, rm_so as usize, anchors);
        Ok(search.forward_as_it_is(request, matches))
    })
}

/// The anchors for `REG_NOTBOL` and `REG_NOTEOL`. Any other flag is an error.
#[inline(always)]
pub(super) fn anchors(buffer: &PatternBuffer, eflags: c_int) -> Outcome<Anchors> {
    if eflags & !(REG_NOTBOL | REG_NOTEOL) != 0 {
        return Err(Fault::InvalidArgument);
    }
    Ok(Anchors::new(
        eflags & REG_NOTBOL != 0,
        eflags & REG_NOTEOL != 0,
        buffer.flags.has(flags::NEWLINE_ANCHOR),
    ))
}

/// glibc accepts a start beyond the end, and finds an empty match there.
///
/// # Safety
/// `string` is null or has `end` bytes.
#[cold]
unsafe fn inverted_span(
    search: Search,
    string: *const c_char,
    [start, end]: [Offset; 2],
    anchors: Anchors,
    Matches { buffer, entries }: Matches,
) -> Outcome<c_int> {
    let (Ok(_), Ok(end)) = (usize::try_from(start), usize::try_from(end)) else {
        return Err(Fault::InvalidArgument);
    };
    let anchors = Anchors::new(true, true, anchors.newline());
    // SAFETY: the caller vouches for the string.
    let input = Input::new(unsafe { bytes(string, end) }?, end, anchors);
    if search.in_general(input.into(), Direction::Forward, Matches { buffer, entries })?.is_none() {
        return Ok(REG_NOMATCH);
    }
    // SAFETY: a match fills every entry.
    let spans = entries.iter_mut().map(|entry| unsafe { entry.assume_init_mut() });
    spans
        .filter(|span| span.rm_so >= 0)
        .for_each(|span| *span = Match { rm_so: start, rm_eo: start });
    Ok(REG_NOERROR)
}

/// `regerror`, which has no use for the pattern.
pub unsafe fn regerror(code: c_int, room: *mut c_char, size: usize) -> usize {
    // SAFETY: messages are terminated and static, and `room` is null or has `size` bytes.
    unsafe { write_message(messages::for_code(code), room, size) }
}

/// # Safety
/// `text` is terminated, and `room` is null or has `size` bytes.
pub(super) unsafe fn write_message(text: *const c_char, room: *mut c_char, size: usize) -> usize {
    guard(
        |_: Fault| 0,
        || {
            // SAFETY: the caller vouches for the text.
            let text = unsafe { boundary::string(text) }?;
            // SAFETY: `room` is null or has `size` bytes.
            let room = unsafe { output(room.cast::<u8>(), size.min(text.len() + 1)) };
            if let Ok([head @ .., terminator]) = room {
                head.iter_mut().zip(text).for_each(|(place, &byte)| *place = Out::new(byte));
                terminator.write(0);
            }
            Ok(text.len() + 1)
        },
    )
}

/// `regfree`.
pub unsafe fn regfree(buffer: *mut PatternBuffer) {
    // SAFETY: the buffer is null or valid.
    guard(drop, || required(unsafe { buffer.as_mut() }).map(PatternBuffer::free));
}
