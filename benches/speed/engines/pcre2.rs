//! PCRE2: through the JIT's fast path, or interpreted.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;
use std::ptr::null_mut;

use anyhow::{Result, bail, ensure};

use super::measured;
use crate::pass::Matcher;
use crate::support::dynamic::Library;
use crate::workload::Workload;

const CASELESS: u32 = 0x8;
const DOLLAR_ENDONLY: u32 = 0x10;
const DOTALL: u32 = 0x20;
const MULTILINE: u32 = 0x400;
const NO_AUTO_CAPTURE: u32 = 0x2000;
const UCP: u32 = 0x2_0000;
const UTF: u32 = 0x8_0000;
const NO_UTF_CHECK: u32 = 0x4000_0000;
const JIT_COMPLETE: u32 = 1;
const ERROR_NOMATCH: c_int = -1;

/// The default of 32 KiB is too little for a repeated group on a long line.
const JIT_STACK_BYTES: usize = 8 << 20;

type Handle = *mut c_void;
type Search = unsafe extern "C" fn(Handle, *const u8, usize, usize, u32, Handle, Handle) -> c_int;

pub struct Calls {
    compile: unsafe extern "C" fn(*const u8, usize, u32, *mut c_int, *mut usize, Handle) -> Handle,
    code_free: unsafe extern "C" fn(Handle),
    jit_compile: unsafe extern "C" fn(Handle, u32) -> c_int,
    data_create: unsafe extern "C" fn(Handle, Handle) -> Handle,
    data_free: unsafe extern "C" fn(Handle),
    offsets: unsafe extern "C" fn(Handle) -> *const [usize; 2],
    interpret: Search,
    jit_match: Search,
    /// The match context that holds the JIT's stack.
    context: Handle,
}

impl Calls {
    pub fn load() -> Result<Self> {
        type CreateContext = unsafe extern "C" fn(Handle) -> Handle;
        type CreateStack = unsafe extern "C" fn(usize, usize, Handle) -> Handle;
        type AssignStack = unsafe extern "C" fn(Handle, Handle, Handle);

        let library = Library::open("libpcre2-8.so.0")?;
        // SAFETY: the signatures are those of pcre2.h, and null selects each default.
        unsafe {
            let create_context: CreateContext = library.function("pcre2_match_context_create_8")?;
            let create_stack: CreateStack = library.function("pcre2_jit_stack_create_8")?;
            let assign_stack: AssignStack = library.function("pcre2_jit_stack_assign_8")?;
            let context = create_context(null_mut());
            let stack = create_stack(JIT_STACK_BYTES, JIT_STACK_BYTES, null_mut());
            ensure!(!context.is_null() && !stack.is_null(), "this PCRE2 has no working JIT");
            assign_stack(context, null_mut(), stack);
            Ok(Self {
                compile: library.function("pcre2_compile_8")?,
                code_free: library.function("pcre2_code_free_8")?,
                jit_compile: library.function("pcre2_jit_compile_8")?,
                data_create: library.function("pcre2_match_data_create_from_pattern_8")?,
                data_free: library.function("pcre2_match_data_free_8")?,
                offsets: library.function("pcre2_get_ovector_pointer_8")?,
                interpret: library.function("pcre2_match_8")?,
                jit_match: library.function("pcre2_jit_match_8")?,
                context,
            })
        }
    }
}

/// How to compile a workload's pattern, worked out before the clock starts.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    calls: &'static Calls,
    pattern: &'a str,
    options: u32,
    jit: bool,
}

impl<'a> Settings<'a> {
    pub fn new(calls: &'static Calls, workload: &'a Workload, jit: bool) -> Result<Self> {
        let mut options = if workload.flags.newline { MULTILINE } else { DOTALL | DOLLAR_ENDONLY };
        if workload.flags.ignore_case {
            options |= CASELESS;
        }
        if workload.is_utf8() {
            // The only check: no search repeats it.
            str::from_utf8(workload.subject.whole())?;
            options |= UTF | UCP | NO_UTF_CHECK;
        }
        let capturing = Self { calls, pattern: &workload.perl, options, jit };
        // The counterpart of REG_NOSUB. It does not compile if a back-reference needs a group.
        let bare = Self { options: options | NO_AUTO_CAPTURE, ..capturing };
        Ok(if !workload.task.wants_groups() && bare.compile().is_ok() { bare } else { capturing })
    }

    pub fn compile(&self) -> Result<Pcre2Matcher> {
        let Self { calls, pattern, options, jit } = *self;
        let (mut error, mut offset) = (0, 0);
        // SAFETY: the pattern is valid UTF-8 of that length, and each handle is checked before use.
        unsafe {
            let (start, length) = (pattern.as_ptr(), pattern.len());
            let code = (calls.compile)(start, length, options, &mut error, &mut offset, null_mut());
            ensure!(!code.is_null(), "error {error} at offset {offset}");
            let data = (calls.data_create)(code, null_mut());
            let search = if jit { calls.jit_match } else { calls.interpret };
            let mut matcher = Pcre2Matcher { calls, code, data, search, offsets: null_mut() };
            ensure!(!data.is_null(), "out of memory");
            ensure!(!jit || (calls.jit_compile)(code, JIT_COMPLETE) == 0, "the JIT declines");
            matcher.offsets = (calls.offsets)(data);
            Ok(matcher)
        }
    }
}

/// Searches only the text that [`Settings::new`] checked, from character boundaries.
pub struct Pcre2Matcher {
    calls: &'static Calls,
    code: Handle,
    data: Handle,
    search: Search,
    offsets: *const [usize; 2],
}

impl Pcre2Matcher {
    /// The spans up to the last group that is set; none if there is no match.
    #[inline]
    fn spans(&mut self, text: &[u8], start: usize) -> Result<&[[usize; 2]]> {
        let Self { calls, code, data, search, offsets } = *self;
        let (subject, length) = (text.as_ptr(), text.len());
        // SAFETY: the handles are live, and the text is valid in the pattern's encoding.
        match unsafe { search(code, subject, length, start, NO_UTF_CHECK, data, calls.context) } {
            ERROR_NOMATCH => Ok(&[]),
            // SAFETY: the search has just written this many pairs into the match data.
            count @ 1.. => Ok(unsafe { std::slice::from_raw_parts(offsets, count as usize) }),
            error => bail!("error {error}"),
        }
    }
}

impl Matcher for Pcre2Matcher {
    fn is_match(&mut self, line: &CStr) -> Result<bool> {
        Ok(!self.spans(measured(line), 0)?.is_empty())
    }

    fn group_lengths(&mut self, line: &CStr) -> Result<Option<usize>> {
        let spans = self.spans(measured(line), 0)?;
        Ok((!spans.is_empty()).then(|| spans.iter().map(|[start, end]| end - start).sum()))
    }

    fn find_at(&mut self, text: &[u8], start: usize) -> Result<Option<Range<usize>>> {
        Ok(self.spans(text, start)?.first().map(|&[start, end]| start..end))
    }
}

impl Drop for Pcre2Matcher {
    fn drop(&mut self) {
        // SAFETY: this matcher owns both handles, and PCRE2 ignores a null one.
        unsafe {
            (self.calls.data_free)(self.data);
            (self.calls.code_free)(self.code);
        }
    }
}
