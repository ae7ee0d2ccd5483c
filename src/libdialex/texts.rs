//! The native calls for streams, for pieces and for cancelling.

use std::ffi::{c_char, c_int, c_void};

use dialex_core::Position;
use dialex_core::capi::native::{self, Cancel, Direction, ErrorReport, PieceReader, Set, Stream};
use dialex_core::capi::types::PatternBuffer;

/// How many bytes before `offset` a search of `text` from there may look at. After
/// `DIALEX_REG_MORE`, earlier ones can be dropped. It is `DIALEX_UNSET` for a bad argument,
/// or if there is no memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_context_length(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    offset: usize,
) -> usize {
    native::context_length(regex.as_ref(), (text, length), offset)
}

/// A search for all matches in a text that is yet to arrive, or null. `regex` must stay where it
/// is, unchanged, while the stream is used.
///
/// `eflags` are for the two ends of the whole text. It keeps at most `limit` bytes of earlier
/// chunks; 0 stands for the pattern's memory limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_stream_new(
    regex: *const PatternBuffer,
    eflags: c_int,
    limit: usize,
    error: *mut *mut ErrorReport,
) -> *mut Stream {
    native::stream_new(regex.as_ref(), eflags, limit, error)
}

/// Hands over the next chunk, which is the last if `is_last` is not 0. It must stay as it is until
/// `dialex_stream_next` returns `DIALEX_REG_MORE`, or is called no more. Returns 0 or an error code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_stream_feed(
    stream: *mut Stream,
    chunk: *const c_char,
    length: usize,
    is_last: c_int,
    error: *mut *mut ErrorReport,
) -> c_int {
    native::stream_feed(stream.as_mut(), (chunk, length), is_last != 0, error)
}

/// Finds each match in turn, as `dialex_find_next` would in the whole text. Returns 0,
/// `DIALEX_REG_MORE` when it needs the next chunk, `DIALEX_REG_NOMATCH` after the last match, or an
/// error code, after which it may be called again.
///
/// The spans count from the start of the whole text, or are `DIALEX_STREAM_UNSET`. `cancel` may be
/// null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_stream_next(
    stream: *mut Stream,
    spans: *mut u64,
    span_count: usize,
    cancel: *const Cancel,
    error: *mut *mut ErrorReport,
) -> c_int {
    native::stream_next(stream.as_mut(), (spans, span_count), cancel.as_ref(), error)
}

/// The bytes of a span of the match just found, which are not terminated and last until the next
/// `dialex_stream_next`. It is null for a span that the stream does not hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_stream_text(
    stream: *const Stream,
    start: u64,
    end: u64,
) -> *const c_char {
    native::stream_text(stream.as_ref(), start, end)
}

/// Frees a result of `dialex_stream_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_stream_free(stream: *mut Stream) {
    native::stream_free(stream);
}

/// Like `dialex_find`, in a text of `length` bytes that `reader` hands over in pieces. `context` is
/// passed on to it. `cancel` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find_pieces(
    regex: *const PatternBuffer,
    reader: PieceReader,
    context: *mut c_void,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    cancel: *const Cancel,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (text, start) = ((reader, context, length), (start, Direction::Forward));
    let spans = (spans, span_count);
    native::find_pieces(regex.as_ref(), text, start, eflags, spans, cancel.as_ref(), error)
}

/// Like `dialex_find_backward`, in pieces as for `dialex_find_pieces`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find_pieces_backward(
    regex: *const PatternBuffer,
    reader: PieceReader,
    context: *mut c_void,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    cancel: *const Cancel,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (text, start) = ((reader, context, length), (start, Direction::Backward));
    let spans = (spans, span_count);
    native::find_pieces(regex.as_ref(), text, start, eflags, spans, cancel.as_ref(), error)
}

/// A new flag for cancelling, which is clear, or null if there is no memory.
#[unsafe(no_mangle)]
pub extern "C" fn dialex_cancel_new() -> *mut Cancel {
    native::cancel_new()
}

/// Makes every search that has this flag return `DIALEX_REG_CANCELLED`, until it is reset. Any
/// thread may call it, and so may a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_cancel_request(cancel: *mut Cancel) {
    native::cancel_set(cancel.as_ref(), true);
}

/// Lets searches that have this flag run again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_cancel_reset(cancel: *mut Cancel) {
    native::cancel_set(cancel.as_ref(), false);
}

/// Frees a result of `dialex_cancel_new` that no search is using.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_cancel_free(cancel: *mut Cancel) {
    native::cancel_free(cancel);
}

/// `dialex_find` with a flag for cancelling, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find_cancellable(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    cancel: *const Cancel,
    error: *mut *mut ErrorReport,
) -> c_int {
    let spans = (spans, span_count);
    native::find_cancellable(
        regex.as_ref(),
        (text, length),
        Position::From(start),
        eflags,
        spans,
        cancel.as_ref(),
        error,
    )
}

/// `dialex_find_backward` with a flag for cancelling, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find_backward_cancellable(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    cancel: *const Cancel,
    error: *mut *mut ErrorReport,
) -> c_int {
    let spans = (spans, span_count);
    native::find_cancellable(
        regex.as_ref(),
        (text, length),
        Position::BackFrom(start),
        eflags,
        spans,
        cancel.as_ref(),
        error,
    )
}

/// `dialex_set_find` with a flag for cancelling, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_set_find_cancellable(
    set: *const Set,
    text: *const c_char,
    length: usize,
    eflags: c_int,
    indices: *mut usize,
    capacity: usize,
    count: *mut usize,
    cancel: *const Cancel,
    error: *mut *mut ErrorReport,
) -> c_int {
    let indices = (indices, capacity);
    native::set_find(set.as_ref(), (text, length), eflags, indices, count, cancel.as_ref(), error)
}
