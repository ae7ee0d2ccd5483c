//! `re_comp` and `re_exec`, which share one pattern for the whole process.

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use super::boundary::{guard, string};
use super::compiled::Compiler;
use super::constants::{RE_NO_SUB, REG_NOERROR, REG_NOMATCH};
use super::fault::Refusal;
use super::native::Settings;
use super::types::{PatternBuffer, SyntaxBits};
use super::{messages, native, posix};
use crate::config::Mode;
use crate::locale::Locale;
use crate::util::sanitizer::unobserved;
use crate::{locale, platform};

/// Null, or a buffer from [`native::new_buffer`].
static CURRENT: AtomicPtr<PatternBuffer> = AtomicPtr::new(null_mut());
/// How many threads are in `re_exec`. The process may exit under them.
static SEARCHES: AtomicUsize = AtomicUsize::new(0);

/// The drop-in's `re_comp`, given the value of its `re_syntax_options`.
pub unsafe fn re_comp(pattern: *const c_char, syntax: SyntaxBits, mode: Mode) -> *const c_char {
    // SAFETY: the pattern is null or terminated.
    unsafe { compile(pattern, syntax, Compiler::standard(mode)) }
}

/// `dialex_re_comp`, which also knows the bits that glibc lacks.
pub unsafe fn dialex_re_comp(pattern: *const c_char, syntax: SyntaxBits) -> *const c_char {
    let Settings { syntax, compiler, .. } = Settings::new(syntax, None);
    // SAFETY: the pattern is null or terminated.
    unsafe { compile(pattern, syntax, compiler) }
}

/// # Safety
/// `pattern` is null or terminated.
#[inline(always)]
unsafe fn compile(pattern: *const c_char, syntax: SyntaxBits, compiler: Compiler) -> *const c_char {
    guard(
        |refusal: Refusal| messages::for_code(refusal.code()),
        || {
            // SAFETY: the pattern is null or terminated.
            let Ok(pattern) = (unsafe { string(pattern) }) else {
                return Ok(match CURRENT.load(SeqCst).is_null() {
                    true => messages::translated(c"No previous regular expression"),
                    false => null(),
                });
            };
            // SAFETY: no thread may be in `re_exec` during `re_comp`.
            unsafe { native::free(CURRENT.swap(null_mut(), SeqCst)) };
            let settings = Settings { syntax: syntax | RE_NO_SUB, newline_anchor: true, compiler };
            let buffer = native::new_buffer(pattern, settings, Locale::current()?)?;
            CURRENT.store(buffer, SeqCst);
            Ok(null())
        },
    )
}

/// `re_exec`. As on BSD, -1 stands for an error.
pub unsafe fn re_exec(subject: *const c_char) -> c_int {
    SEARCHES.fetch_add(1, SeqCst);
    // SAFETY: the buffer is null or valid, and the subject is null or terminated.
    let code = unsafe { posix::regexec(CURRENT.load(SeqCst), subject, 0, null_mut(), 0) };
    SEARCHES.fetch_sub(1, SeqCst);
    match code {
        REG_NOERROR => 1,
        REG_NOMATCH => 0,
        _ => -1,
    }
}

/// Frees the pattern. The exporting library runs this when it is unloaded.
pub extern "C" fn forget_pattern() {
    if !CURRENT.load(SeqCst).is_null() {
        platform::after_last_user(free_pattern);
    }
}

extern "C" fn free_pattern() {
    let buffer = CURRENT.swap(null_mut(), SeqCst);
    if SEARCHES.load(SeqCst) == 0 {
        // SAFETY: no search was under way after the buffer was unlinked, so none can reach it.
        unobserved(|| unsafe { native::free(buffer) });
    }
    // The pattern may have held its locale past the hook that frees those.
    locale::free_unused();
}
