//! The calls that are shaped for FFI: pointer and length, `size_t` offsets, and opaque objects.

mod dialects;
mod error;
mod escape;
mod find;
mod groups;
mod lifecycle;
mod options;
mod replace;
mod set;
mod warnings;

pub use dialects::{dialect_lookup, dialect_name};
pub use error::{ErrorReport, error_code, error_free, error_index, error_message, error_offset};
pub use escape::escape;
pub use find::{find, find_next, find_where};
pub use groups::{group_count, group_index, group_name};
pub(super) use lifecycle::new_buffer;
pub use lifecycle::{compile, free, re_compile, re_compile_error};
pub(super) use options::Settings;
pub use options::{Options, options_free, options_new, options_set, options_set_locale};
pub use replace::{Replacer, replace, replace_with, string_free};
pub use set::{Set, set_compile, set_find, set_free};
pub use warnings::{replacement_warning, set_warning, warning};

use crate::config::Mode;

/// The mode for a flag that asks for glibc's answers.
pub fn compat_if(is_set: bool) -> Mode {
    if is_set { Mode::Compat } else { Mode::Posix }
}
