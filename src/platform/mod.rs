//! What differs between C libraries. The rest of the source does not ask which one it runs on.
//!
//! `library` is the one module for this target's C library, and `locales` its kind of locales.
//! The public items serve the command and the shipped libraries.
#![allow(unsafe_code)]

mod hooks;

cfg_select! {
    all(target_os = "linux", target_env = "gnu") => {
        mod glibc;
        mod iconv;
        mod locale_objects;
        mod signals;
        use {glibc as library, locale_objects as locales};
    }
    all(target_os = "linux", target_env = "musl") => {
        mod iconv;
        mod locale_objects;
        mod musl;
        mod signals;
        use {locale_objects as locales, musl as library};
    }
    target_os = "freebsd" => {
        mod freebsd;
        mod iconv;
        mod locale_objects;
        mod signals;
        mod xlocale;
        use {freebsd as library, locale_objects as locales};
    }
    target_os = "macos" => {
        mod iconv;
        mod locale_objects;
        mod macos;
        mod signals;
        mod xlocale;
        use {locale_objects as locales, macos as library};
    }
    _ => {
        mod iso_c;
        use {iso_c as library, iso_c as locales};
    }
}

cfg_select! {
    all(target_os = "linux", target_env = "gnu") => {
        mod glibc_exit;
        pub(crate) use glibc::{collation_item, translated};
        pub(crate) use glibc_exit::after_last_user;
    }
    _ => {
        mod not_glibc;
        pub(crate) use not_glibc::{after_last_user, collation_item, translated};
    }
}

cfg_select! {
    all(
        any(all(target_os = "linux", target_env = "gnu"), target_os = "freebsd"),
        any(target_arch = "x86_64", target_arch = "aarch64"),
        not(miri),
    ) => {
        pub(crate) mod tsan;
    }
    _ => {
        pub(crate) mod no_tsan;
        pub(crate) use no_tsan as tsan;
    }
}

pub(crate) use library::Identity;
pub use library::longest_character;
pub(crate) use locales::{ClassHandle, Handle, builtin_for};
pub use locales::{decode, encode, is_in_utf8};

/// Whether `duplocale` reads the locale's files again, which a sandbox may have put out of reach.
pub(crate) const COPIES_NEED_FILES: bool = cfg!(target_os = "freebsd");

/// The longest character: glibc's UTF-8 has sequences of up to six bytes.
pub(crate) const MAX_CHAR_LEN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    SingleByte,
    Utf8,
    /// EUC, Shift-JIS, GB18030, Big5 and the like, where a byte's role depends on what precedes it.
    Legacy,
}

/// What some bytes start with. NUL counts as invalid.
pub enum Decoded {
    Character { code_point: u32, len: usize },
    Incomplete,
    Invalid,
}
