//! What differs between C libraries. The rest of the source does not ask which one it runs on.
//!
//! `library` is the one module for this target's C library, and `locales` its kind of locales.
//! The public items serve the command and the shipped libraries.
#![allow(unsafe_code)]

mod hooks;

cfg_select! {
    all(target_os = "linux", target_env = "gnu") => {
        mod glibc;
        mod locale_objects;
        use {glibc as library, locale_objects as locales};
    }
    all(target_os = "linux", target_env = "musl") => {
        mod locale_objects;
        mod musl;
        use {locale_objects as locales, musl as library};
    }
    target_os = "freebsd" => {
        mod freebsd;
        mod locale_objects;
        mod xlocale;
        use {freebsd as library, locale_objects as locales};
    }
    target_os = "macos" => {
        mod locale_objects;
        mod macos;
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
        pub(crate) use glibc::{collation_item, translated};
    }
    _ => {
        mod not_glibc;
        pub(crate) use not_glibc::{collation_item, translated};
    }
}

pub(crate) use library::Identity;
pub use library::longest_character;
pub(crate) use locales::{ClassHandle, Handle, builtin_for};
pub use locales::{decode, encode};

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
