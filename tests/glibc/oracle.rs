//! glibc's answers. They are computed in a child process, since some patterns hang or crash it.

use std::ffi::{CStr, CString, c_char, c_int, c_ulong};
use std::io::{self, Read, Write};
use std::ptr::null_mut;
use std::sync::{Mutex, MutexGuard, PoisonError};

use dialex::Syntax;
use libc::{regex_t, regmatch_t};

use crate::case::{Answer, Call, Case, Compiled};

#[repr(C)]
struct Registers {
    count: u32,
    starts: *mut c_int,
    ends: *mut c_int,
}

unsafe extern "C" {
    fn re_set_syntax(syntax: c_ulong) -> c_ulong;
    fn re_compile_pattern(pattern: *const u8, len: usize, buffer: *mut regex_t) -> *const c_char;
    fn re_search(
        buffer: *mut regex_t,
        text: *const u8,
        len: c_int,
        start: c_int,
        range: c_int,
        registers: *mut Registers,
    ) -> c_int;
}

/// `re_nsub` is this word of a `regex_t`, whose fields the libc crate hides.
const GROUP_COUNT_WORD: usize = 6;
const NO_MATCH: [i32; 2] = [-1, -1];

/// Must be held to load or free a locale: a child forked meanwhile would find glibc's lock taken.
pub fn hold_forks() -> MutexGuard<'static, ()> {
    static FORKS: Mutex<()> = Mutex::new(());
    FORKS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// One call for each subject.
    Search,
    /// One call for each start, which keeps glibc from skipping any.
    Stepwise,
}

/// An answer for each case in the calling thread's locale, or `None` where glibc gave none.
pub fn ask(cases: &[Case], method: Method) -> Vec<Option<Answer>> {
    let mut answers = Vec::new();
    while answers.len() < cases.len() {
        let rest = &cases[answers.len()..];
        let mut words = run_child(rest, method).into_iter();
        answers.extend(rest.iter().map_while(|case| read_answer(case, &mut words)).map(Some));
        if answers.len() < cases.len() {
            answers.push(None);
        }
    }
    answers
}

/// The words that a child wrote before it finished or died.
fn run_child(cases: &[Case], method: Method) -> Vec<i32> {
    let guard = hold_forks();
    let (mut reader, mut writer) = io::pipe().unwrap();
    // SAFETY: the child takes no lock that another thread can hold, and never returns.
    let child = unsafe { libc::fork() };
    assert!(child >= 0, "fork failed");
    if child == 0 {
        for case in cases {
            limit_time(100_000 + 100 * case.subjects.len() as i64);
            let bytes: Vec<u8> =
                answer(case, method).into_iter().flat_map(i32::to_ne_bytes).collect();
            if writer.write_all(&bytes).is_err() {
                break;
            }
        }
        // SAFETY: this leaves without running the parent's exit handlers.
        unsafe { libc::_exit(0) }
    }
    drop((writer, guard));
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    // SAFETY: the child is ours, and no status is asked for.
    unsafe { libc::waitpid(child, null_mut(), 0) };
    bytes.as_chunks().0.iter().copied().map(i32::from_ne_bytes).collect()
}

/// Ends this process silently after so much more processor time, or at a stack overflow.
fn limit_time(microseconds: i64) {
    let time = |us: i64| libc::timeval { tv_sec: us / 1_000_000, tv_usec: us % 1_000_000 };
    let timer = libc::itimerval { it_interval: time(0), it_value: time(microseconds) };
    // SAFETY: the structs are initialised, and the default action is always a valid one.
    unsafe {
        libc::signal(libc::SIGSEGV, libc::SIG_DFL);
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        libc::setitimer(libc::ITIMER_PROF, &timer, null_mut());
    }
}

/// The error code alone; or 0, the group count, and a start and an end for each subject.
fn answer(case: &Case, method: Method) -> Vec<i32> {
    let mut buffer = [0usize; size_of::<regex_t>() / size_of::<usize>()];
    let regex = buffer.as_mut_ptr().cast();
    if let code @ 1.. = compile(case, regex) {
        return vec![code];
    }
    // SAFETY: the word lies within the buffer.
    let groups = unsafe { regex.cast::<usize>().add(GROUP_COUNT_WORD).read() };
    let spans = case.subjects.iter().flat_map(|subject| match (method, case.call) {
        (Method::Search, Call::Posix(_)) => posix_search(regex, groups, subject),
        (Method::Search, Call::Gnu(_)) => gnu_search(regex, subject, 0, subject.len()),
        (Method::Stepwise, _) => (0..=subject.len())
            .map(|start| gnu_search(regex, subject, start, 0))
            .find(|&span| span != NO_MATCH)
            .unwrap_or(NO_MATCH),
    });
    let words = [0, groups as i32].into_iter().chain(spans).collect();
    // SAFETY: the pattern compiled, and is not used again.
    unsafe { libc::regfree(regex) };
    words
}

fn read_answer(case: &Case, words: &mut impl Iterator<Item = i32>) -> Option<Answer> {
    if let code @ 1.. = words.next()? {
        return Some(Err(code));
    }
    let groups = words.next()? as usize;
    let spans = case.subjects.iter().map(|_| {
        let (start, end) = (words.next()?, words.next()?);
        Some((start >= 0).then_some(start as usize..end as usize))
    });
    Some(Ok(Compiled { groups, spans: spans.collect::<Option<_>>()? }))
}

fn compile(case: &Case, regex: *mut regex_t) -> i32 {
    let pattern = &case.pattern[..];
    match case.call {
        // SAFETY: the buffer is writable and the pattern is terminated.
        Call::Posix(flags) => unsafe {
            libc::regcomp(regex, CString::new(pattern).unwrap().as_ptr(), flags)
        },
        // SAFETY: the buffer is zeroed, and the child's one thread has the syntax to itself.
        Call::Gnu(syntax) => unsafe {
            re_set_syntax(syntax.without(Syntax::NO_SUB).bits());
            let message = re_compile_pattern(pattern.as_ptr(), pattern.len(), regex);
            if message.is_null() { 0 } else { code_of(CStr::from_ptr(message)) }
        },
    }
}

fn code_of(message: &CStr) -> i32 {
    let has_message = |&code: &i32| {
        let mut text = [0u8; 100];
        // SAFETY: the code is a known one, and the size is that of the buffer.
        unsafe { libc::regerror(code, null_mut(), text.as_mut_ptr().cast(), text.len()) };
        CStr::from_bytes_until_nul(&text) == Ok(message)
    };
    (1..=16).find(has_message).unwrap_or(i32::MAX)
}

/// Asks for every group, because glibc can lose a match otherwise.
fn posix_search(regex: *mut regex_t, groups: usize, subject: &[u8]) -> [i32; 2] {
    let mut spans = vec![regmatch_t { rm_so: 0, rm_eo: subject.len() as c_int }; groups + 1];
    let (text, flags) = (subject.as_ptr().cast(), libc::REG_STARTEND);
    // SAFETY: the pattern is compiled, and the first span bounds the subject.
    match unsafe { libc::regexec(regex, text, spans.len(), spans.as_mut_ptr(), flags) } {
        0 => [spans[0].rm_so, spans[0].rm_eo],
        _ => NO_MATCH,
    }
}

fn gnu_search(regex: *mut regex_t, subject: &[u8], start: usize, range: usize) -> [i32; 2] {
    let mut registers = Registers { count: 0, starts: null_mut(), ends: null_mut() };
    let [len, start, range] = [subject.len(), start, range].map(|n| n as c_int);
    // SAFETY: the pattern is compiled. A match leaves arrays from `malloc` in the registers.
    unsafe {
        let start = re_search(regex, subject.as_ptr(), len, start, range, &mut registers);
        let span = if start >= 0 { [start, *registers.ends] } else { NO_MATCH };
        libc::free(registers.starts.cast());
        libc::free(registers.ends.cast());
        span
    }
}
