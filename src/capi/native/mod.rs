//! The calls that are shaped for FFI: pointer and length, `size_t` offsets, and opaque objects.

mod cancel;
mod dialects;
mod error;
mod escape;
mod find;
mod groups;
mod lifecycle;
mod options;
mod partial;
mod pieces;
mod replace;
mod set;
mod stream;
mod warnings;

pub use crate::search::Direction;
pub use cancel::{Cancel, cancel_free, cancel_new, cancel_set, find_cancellable};
pub use dialects::{dialect_lookup, dialect_name};
pub use error::{
    ErrorReport, error_code, error_free, error_index, error_message, error_offset, regerror,
};
pub use escape::escape;
pub use find::{find, find_next, find_where};
pub use groups::{group_count, group_index, group_name};
pub(super) use lifecycle::new_buffer;
pub use lifecycle::{compile, free, re_compile, re_compile_error};
pub(super) use options::Settings;
pub use options::{Options, options_free, options_new, options_set, options_set_locale};
pub use partial::context_length;
pub use pieces::{PieceReader, find_pieces};
pub use replace::{Replacer, replace, replace_with, string_free};
pub use set::{Set, set_compile, set_find, set_free};
pub use stream::{Stream, stream_feed, stream_free, stream_new, stream_next, stream_text};
pub use warnings::{replacement_warning, set_warning, warning};

use crate::config::Mode;

/// The mode for a flag that asks for glibc's answers.
pub fn compat_if(is_set: bool) -> Mode {
    if is_set { Mode::Compat } else { Mode::Posix }
}
