//! The calls that are shaped for FFI: pointer and length, `size_t` offsets, and opaque objects.

mod dialects;
mod error;
mod escape;
mod find;
mod lifecycle;
mod options;
mod set;

pub use dialects::{dialect_lookup, dialect_name};
pub use error::{ErrorReport, error_code, error_free, error_index, error_message, error_offset};
pub use escape::escape;
pub use find::{find, find_backward, find_next, replace, string_free};
pub(super) use lifecycle::new_buffer;
pub use lifecycle::{compile, free, group_count, re_compile, re_compile_error};
pub use options::{Options, options_free, options_new, options_set, options_set_locale};
pub use set::{Set, set_compile, set_find, set_free};

use super::constants::RE_COMPAT;
use super::types::SyntaxBits;
use crate::config::Mode;

/// The mode that `libdialex` reads from a syntax.
pub fn mode_of(syntax: SyntaxBits) -> Mode {
    compat_if(syntax & RE_COMPAT != 0)
}

/// The mode for a flag that asks for glibc's answers.
pub fn compat_if(is_set: bool) -> Mode {
    if is_set { Mode::Compat } else { Mode::Posix }
}
