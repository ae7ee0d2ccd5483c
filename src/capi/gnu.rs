//! `re_compile_pattern`, `re_search`, `re_match` and their relatives.

use std::ffi::{c_char, c_int, c_uint};
use std::ptr::{null, null_mut};

use super::boundary::{bytes, guard, required};
use super::compiled::Compiler;
use super::fault::{Fault, Outcome, Refusal};
use super::native::Settings;
use super::registers::{REALLOCATE, UNALLOCATED};
use super::search::{Direction, Joined, Report, Search};
use super::types::{Offset, PatternBuffer, Registers, SyntaxBits};
use super::{flags, messages};
use crate::config::Mode;
use crate::input::{Anchors, Want};
use crate::kernel::Request;
use crate::locale::Locale;
use crate::search::Bounds;

const NO_MATCH: Offset = -1;

fn failure(_: Fault) -> Offset {
    -2
}

/// A pointer and a length, as the GNU calls take them.
pub type Piece = (*const c_char, Offset);

/// Where a match may start, and what the call returns for one.
#[derive(Clone, Copy)]
pub enum Starts {
    /// At this offset only. `re_match` returns the length of the match.
    At(Offset),
    /// From the first offset over the second, a signed range. `re_search` returns the start.
    Over(Offset, Offset),
}

/// The drop-in's `re_compile_pattern`, given the value of its `re_syntax_options`.
pub unsafe fn compile_pattern(
    pattern: *const c_char,
    length: usize,
    buffer: *mut PatternBuffer,
    syntax: SyntaxBits,
    mode: Mode,
) -> *const c_char {
    // SAFETY: the pointers are null or valid.
    unsafe { compile((pattern, length), buffer, syntax, &Compiler::standard(mode)) }
}

/// `dialex_re_compile_pattern`, which also knows the bits that glibc lacks.
pub unsafe fn dialex_compile_pattern(
    pattern: *const c_char,
    length: usize,
    buffer: *mut PatternBuffer,
    syntax: SyntaxBits,
) -> *const c_char {
    let Settings { syntax, compiler, .. } = Settings::new(syntax, None);
    // SAFETY: the pointers are null or valid.
    unsafe { compile((pattern, length), buffer, syntax, &compiler) }
}

/// # Safety
/// The pointers are null or valid.
#[inline(always)]
unsafe fn compile(
    (pattern, length): (*const c_char, usize),
    buffer: *mut PatternBuffer,
    syntax: SyntaxBits,
    compiler: &Compiler,
) -> *const c_char {
    guard(
        |refusal: Refusal| messages::for_code(refusal.code()),
        || {
            // SAFETY: the pointers are null or valid.
            let (buffer, pattern) = unsafe { (required(buffer.as_mut())?, bytes(pattern, length)) };
            let locale = Locale::current();
            buffer.compile(pattern, syntax, true, compiler, locale)?;
            Ok(null())
        },
    )
}

/// `re_compile_fastmap`.
pub unsafe fn compile_fastmap(buffer: *mut PatternBuffer) -> c_int {
    guard(failure, || {
        // SAFETY: the buffer is null or valid.
        let Search { buffer, compiled } = Search::new(unsafe { buffer.as_ref() })?;
        required(buffer.fill_fastmap(compiled)).map(|()| 0)
    })
}

/// `re_set_registers`.
pub unsafe fn set_registers(
    buffer: *mut PatternBuffer,
    registers: *mut Registers,
    num_regs: c_uint,
    start: *mut Offset,
    end: *mut Offset,
) {
    guard(drop::<Fault>, || {
        // SAFETY: the pointers are null or valid.
        let (buffer, registers) = required(unsafe { buffer.as_ref().zip(registers.as_mut()) })?;
        let (allocation, start, end) = match num_regs {
            0 => (UNALLOCATED, null_mut(), null_mut()),
            _ => (REALLOCATE, start, end),
        };
        *registers = Registers { num_regs, start, end };
        buffer.flags.replace(flags::REGS_ALLOCATED, allocation);
        Ok(())
    });
}

/// `re_search`.
#[inline(always)]
pub unsafe fn search(
    buffer: *mut PatternBuffer,
    string: Piece,
    start: Offset,
    range: Offset,
    registers: *mut Registers,
) -> Offset {
    // SAFETY: the pointers are null or valid.
    guard(failure, || unsafe {
        search_piece(buffer, string, Starts::Over(start, range), registers)
    })
}

/// `re_match`.
#[inline(always)]
pub unsafe fn match_at(
    buffer: *mut PatternBuffer,
    string: Piece,
    start: Offset,
    registers: *mut Registers,
) -> Offset {
    // SAFETY: the pointers are null or valid.
    guard(failure, || unsafe { search_piece(buffer, string, Starts::At(start), registers) })
}

/// # Safety
/// The pointers are null or valid.
#[inline(always)]
unsafe fn search_piece(
    buffer: *mut PatternBuffer,
    (string, length): Piece,
    starts: Starts,
    registers: *mut Registers,
) -> Outcome<Offset> {
    // SAFETY: the caller vouches for both.
    let (search, registers) = unsafe { (Search::new(buffer.as_ref())?, registers.as_mut()) };
    let Ok(length) = usize::try_from(length) else { return Ok(NO_MATCH) };
    // SAFETY: the string is null or has `length` bytes.
    search_texts(search, [unsafe { bytes(string, length) }?, &[]], None, starts, registers)
}

/// `re_search_2` and `re_match_2`.
#[inline(never)]
pub unsafe fn search_joined(
    buffer: *mut PatternBuffer,
    pieces: [Piece; 2],
    starts: Starts,
    registers: *mut Registers,
    stop: Offset,
) -> Offset {
    guard(failure, || {
        // SAFETY: the pointers are null or valid.
        let (search, registers) = unsafe { (Search::new(buffer.as_ref())?, registers.as_mut()) };
        let size = |offset| usize::try_from(offset).or(Err(Fault::InvalidArgument));
        let total = size(pieces[0].1.checked_add(pieces[1].1).ok_or(Fault::SubjectTooLong)?)?;
        let stop = size(stop)?.min(total);
        // SAFETY: each string is null or has as many bytes as its length says.
        let piece = |(string, length)| unsafe { bytes(string, size(length)?) };
        let texts = match [piece(pieces[0])?, piece(pieces[1])?] {
            [[], only] => [only, &[]],
            both => both,
        };
        search_texts(search, texts, Some(stop), starts, registers)
    })
}

/// Only the calls for two pieces have a `stop`.
#[inline(always)]
fn search_texts(
    search: Search,
    texts: [&[u8]; 2],
    stop: Option<usize>,
    starts: Starts,
    registers: Option<&mut Registers>,
) -> Outcome<Offset> {
    let len = texts[0].len() + texts[1].len();
    let (start, range) = match starts {
        Starts::At(start) => (start, 0),
        Starts::Over(start, range) => (start, range),
    };
    let Some(start) = usize::try_from(start).ok().filter(|&start| start <= len) else {
        return Ok(NO_MATCH);
    };
    let far_start = start.saturating_add_signed(range as isize).min(len);
    let buffer = search.buffer;
    let bits = buffer.flags.get();
    let has = |flag| bits & flag != 0;
    if !has(flags::FASTMAP_ACCURATE) && start < far_start && !buffer.fastmap.is_null() {
        buffer.fill_fastmap(search.compiled);
    }
    let anchors =
        Anchors::new(has(flags::NOT_BOL), has(flags::NOT_EOL), has(flags::NEWLINE_ANCHOR));
    let answer = Answer { buffer, starts, registers: registers.filter(|_| !has(flags::NO_SUB)) };
    let (first_start, last_start) = (start.min(far_start), start.max(far_start));
    let direction = if far_start < start { Direction::Backward } else { Direction::Forward };
    if stop.is_none() && direction == Direction::Forward {
        let request = Request { last_start, ..Request::new(texts[0], first_start, anchors) };
        return Ok(search.forward_as_it_is(request, answer));
    }
    let bounds = Bounds { first_start, last_start, stop: stop.unwrap_or(len), anchors };
    Ok(Answer::conclude(search.in_general(Joined { texts, bounds }, direction, answer)))
}

struct Answer<'a> {
    buffer: &'a PatternBuffer,
    starts: Starts,
    registers: Option<&'a mut Registers>,
}

impl Report for Answer<'_> {
    #[inline(always)]
    fn want(&self) -> Want {
        match &self.registers {
            Some(registers) if registers.capacity(self.buffer) > 1 => Want::Groups,
            _ => Want::Span,
        }
    }

    #[inline(always)]
    fn report(&mut self, slots: &[usize]) -> Outcome<Offset> {
        if let Some(registers) = &mut self.registers {
            registers.fill(self.buffer, slots)?;
        }
        Ok(match self.starts {
            Starts::At(_) => slots[1] - slots[0],
            Starts::Over(..) => slots[0],
        } as Offset)
    }

    #[inline(always)]
    fn conclude(outcome: Outcome<Option<Offset>>) -> Offset {
        outcome.map_or_else(failure, |found| found.unwrap_or(NO_MATCH))
    }
}
