//! Stepping through the matches of a text that arrives in chunks.

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};

use super::cancel::{Cancel, watching};
use super::error::{ErrorReport, reporting};
use crate::api::Progress;
use crate::capi::boundary::{Out, bytes, output, required};
use crate::capi::constants::{REG_MORE, REG_NOERROR, REG_NOMATCH};
use crate::capi::fault::{Outcome, Refusal};
use crate::capi::posix::anchors;
use crate::capi::search::{Search, want_for};
use crate::capi::types::PatternBuffer;
use crate::error::Cause;
use crate::input::UNSET;
use crate::util::heap;

/// What `dialex_stream_t` is. The caller keeps the pattern and the chunk alive.
pub struct Stream {
    buffer: *const PatternBuffer,
    progress: Progress,
    /// The chunk that is still being searched.
    chunk: Option<*const [u8]>,
    has_ended: bool,
    /// The last call of `stream_next` found a match, whose text is at hand.
    has_match: bool,
}

/// `dialex_stream_new`.
pub unsafe fn stream_new(
    buffer: Option<&PatternBuffer>,
    eflags: c_int,
    limit: usize,
    error: *mut *mut ErrorReport,
) -> *mut Stream {
    let body = || {
        let Search { buffer, compiled } = Search::new(buffer)?;
        let limit = if limit == 0 { compiled.pattern.memory_limit() } else { limit };
        let progress = Progress::new(anchors(buffer, eflags)?, limit);
        let stream = Stream { buffer, progress, chunk: None, has_ended: false, has_match: false };
        Ok(Box::into_raw(heap::boxed(stream)?))
    };
    // SAFETY: the place is null or valid.
    unsafe { reporting(error, |_| null_mut(), body) }
}

/// `dialex_stream_feed`.
pub unsafe fn stream_feed(
    stream: Option<&mut Stream>,
    (chunk, length): (*const c_char, usize),
    is_last: bool,
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = || {
        // SAFETY: the chunk is null or has `length` bytes.
        let (stream, chunk) = (required(stream)?, unsafe { bytes(chunk, length) }?);
        if stream.has_ended {
            return Err(Refusal::Text(Cause::StreamEnded.into()));
        } else if stream.chunk.is_some() {
            return Err(Refusal::Text(Cause::ChunkNotSearched.into()));
        }
        (stream.chunk, stream.has_ended) = (Some(std::ptr::from_ref(chunk)), is_last);
        Ok(REG_NOERROR)
    };
    // SAFETY: the place is null or valid.
    unsafe { reporting(error, Refusal::code, body) }
}

/// `dialex_stream_next`.
pub unsafe fn stream_next(
    stream: Option<&mut Stream>,
    (spans, span_count): (*mut u64, usize),
    cancel: Option<&Cancel>,
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = || {
        let stream = required(stream)?;
        // SAFETY: `spans` is null or has room for `span_count` pairs.
        let spans = unsafe { output(spans.cast(), span_count) }?;
        let Some(chunk) = stream.chunk else { return Ok(REG_MORE) };
        // SAFETY: the pattern outlives the stream, and the chunk lasts until it has been searched.
        let (search, chunk) = unsafe { (Search::new(stream.buffer.as_ref())?, &*chunk) };
        stream.has_match = false;
        stream.has_match = stream.advance(search, chunk, spans, cancel)?;
        Ok(match stream.has_match {
            true => REG_NOERROR,
            false if stream.has_ended => REG_NOMATCH,
            false => {
                stream.chunk = None;
                REG_MORE
            }
        })
    };
    // SAFETY: the place is null or valid.
    unsafe { reporting(error, Refusal::code, body) }
}

impl Stream {
    #[inline(always)]
    fn advance(
        &mut self,
        search: Search,
        chunk: &[u8],
        spans: &mut [Out<[u64; 2]>],
        cancel: Option<&Cancel>,
    ) -> Outcome<bool> {
        search.compiled.with_pattern(search.mapping(), |pattern| {
            watching(cancel, |watch| {
                let mut searcher = pattern.searcher()?;
                searcher.watch = watch;
                if !self.progress.next(
                    &mut searcher,
                    (chunk, self.has_ended),
                    want_for(spans.len()),
                )? {
                    return Ok(false);
                }
                let (_, offset) = self.progress.window(chunk);
                let absolute = |slot| if slot == UNSET { u64::MAX } else { offset + slot as u64 };
                let mut known = searcher.slots().as_chunks().0.iter();
                spans.fill_with(|| Out::new(known.next().unwrap_or(&[UNSET; 2]).map(absolute)));
                Ok(true)
            })
        })
    }
}

/// `dialex_stream_text`.
pub unsafe fn stream_text(stream: Option<&Stream>, start: u64, end: u64) -> *const c_char {
    let text = || {
        let stream = stream.filter(|stream| stream.has_match)?;
        // SAFETY: the chunk lasts until it has been searched.
        let (window, offset) = stream.progress.window(unsafe { &*stream.chunk? });
        let relative = |at: u64| usize::try_from(at.checked_sub(offset)?).ok();
        window.get(relative(start)?..relative(end)?)
    };
    text().map_or(null(), |text| text.as_ptr().cast())
}

/// `dialex_stream_free`.
pub unsafe fn stream_free(stream: *mut Stream) {
    if !stream.is_null() {
        // SAFETY: it comes from `stream_new`.
        drop(unsafe { Box::from_raw(stream) });
    }
}
