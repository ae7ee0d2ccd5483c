//! glibc's names, with glibc's symbol versions.
//!
//! Each function only hands its arguments, and its caller's promises about them, to its namesake in
//! `dialex::capi`. So the unsafe calls here carry no reasons of their own.
#![allow(unsafe_op_in_unsafe_fn)]

use std::ffi::{c_char, c_int, c_uint};

use dialex_core::capi::gnu::{self, Starts};
use dialex_core::capi::types::{Match, Offset, PatternBuffer, Registers, SyntaxBits};
use dialex_core::capi::{bsd, posix};
use dialex_core::Mode;

fn mode() -> Mode {
    crate::mode::chosen().unwrap_or(Mode::Compat)
}

/// A program that assigns this has the live copy in its own data, so it is read anew at each use.
#[unsafe(no_mangle)]
static mut re_syntax_options: SyntaxBits = 0;

/// Without glibc's versions, the `dlvsym` of a sanitizer would pass over these names, and a plug-in
/// linked against them would bind to libc's oldest `regexec`, which ignores `REG_STARTEND`.
///
/// A directive must be in the object file of its symbol, and so in this module.
macro_rules! version {
    (regexec) => {
        // A program linked against names without versions may bind to either, so they are the same.
        #[cfg(two_regexecs)]
        std::arch::global_asm!(
            concat!(".symver regexec, regexec@@@", env!("REGEXEC_VERSION")),
            ".globl first_regexec",
            ".set first_regexec, regexec",
            concat!(".symver first_regexec, regexec@", env!("FIRST_VERSION")),
        );
        #[cfg(not(two_regexecs))]
        version!(first regexec);
    };
    ($name:ident) => {
        version!(first $name);
    };
    (first $name:ident) => {
        #[cfg(glibc_versions)]
        std::arch::global_asm!(concat!(
            concat!(".symver ", stringify!($name), ", "),
            concat!(stringify!($name), "@@@", env!("FIRST_VERSION")),
        ));
    };
}

version!(re_syntax_options);

macro_rules! export {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? $body
        version!($name);
    )*};
}

type Regex = *mut PatternBuffer;
type Text = *const c_char;
type Regs = *mut Registers;

export! {
    fn regcomp(regex: Regex, pattern: Text, cflags: c_int) -> c_int {
        posix::regcomp(regex, pattern, cflags, mode())
    }

    fn regexec(regex: Regex, text: Text, count: usize, spans: *mut Match, eflags: c_int) -> c_int {
        posix::regexec(regex, text, count, spans, eflags)
    }

    fn regerror(code: c_int, _regex: Regex, room: *mut c_char, size: usize) -> usize {
        posix::regerror(code, room, size)
    }

    fn regfree(regex: Regex) {
        posix::regfree(regex);
    }

    fn re_set_syntax(syntax: SyntaxBits) -> SyntaxBits {
        (&raw mut re_syntax_options).replace(syntax)
    }

    fn re_compile_pattern(pattern: Text, len: usize, regex: Regex) -> Text {
        gnu::compile_pattern(pattern, len, regex, re_syntax_options, mode())
    }

    fn re_compile_fastmap(regex: Regex) -> c_int {
        gnu::compile_fastmap(regex)
    }

    fn re_search(
        regex: Regex, text: Text, len: Offset, start: Offset, range: Offset, regs: Regs
    ) -> Offset {
        gnu::search(regex, (text, len), start, range, regs)
    }

    fn re_search_2(
        regex: Regex, text1: Text, len1: Offset, text2: Text, len2: Offset,
        start: Offset, range: Offset, regs: Regs, stop: Offset
    ) -> Offset {
        let starts = Starts::Over(start, range);
        gnu::search_joined(regex, [(text1, len1), (text2, len2)], starts, regs, stop)
    }

    fn re_match(regex: Regex, text: Text, len: Offset, start: Offset, regs: Regs) -> Offset {
        gnu::match_at(regex, (text, len), start, regs)
    }

    fn re_match_2(
        regex: Regex, text1: Text, len1: Offset, text2: Text, len2: Offset,
        start: Offset, regs: Regs, stop: Offset
    ) -> Offset {
        gnu::search_joined(regex, [(text1, len1), (text2, len2)], Starts::At(start), regs, stop)
    }

    fn re_set_registers(
        regex: Regex, regs: Regs, count: c_uint, starts: *mut Offset, ends: *mut Offset
    ) {
        gnu::set_registers(regex, regs, count, starts, ends);
    }

    fn re_comp(pattern: Text) -> Text {
        bsd::re_comp(pattern, re_syntax_options, mode())
    }

    fn re_exec(text: Text) -> c_int {
        bsd::re_exec(text)
    }
}
