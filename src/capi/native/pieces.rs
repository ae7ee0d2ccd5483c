//! Searching a text that a callback hands over in pieces.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null;

use super::cancel::{Cancel, watching};
use super::error::{ErrorReport, reporting};
use super::find::report;
use crate::capi::boundary::{bytes, output, required};
use crate::capi::constants::REG_NOMATCH;
use crate::capi::fault::{Fault, Refusal};
use crate::capi::posix::anchors;
use crate::capi::search::{Search, want_for};
use crate::capi::types::PatternBuffer;
use crate::search::{Bounds, Direction, Pieces};

/// Stores a piece of the text that holds the byte at `*offset`, and its length. If the piece starts
/// earlier, it stores that in `*offset` too. The piece must last until the next call, or until the
/// search returns. Returns 0, or anything else to end the search with `DIALEX_REG_EREAD`.
pub type PieceReader = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        offset: *mut usize,
        piece: *mut *const c_char,
        length: *mut usize,
    ) -> c_int,
>;

struct Callback {
    read: PieceReader,
    context: *mut c_void,
    len: usize,
}

impl Pieces for Callback {
    fn text_len(&self) -> usize {
        self.len
    }

    #[inline]
    fn piece_at(&mut self, mut offset: usize) -> Option<(usize, &[u8])> {
        let (mut piece, mut length) = (null(), 0);
        // SAFETY: the caller of the search vouches for the callback, and for each piece until the
        // next call, which the borrow of `self` waits for.
        unsafe {
            let code = self.read?(self.context, &mut offset, &mut piece, &mut length);
            (code == 0).then(|| Some((offset, bytes(piece, length).ok()?)))?
        }
    }
}

/// `dialex_find_pieces` and `dialex_find_pieces_backward`.
pub unsafe fn find_pieces(
    buffer: Option<&PatternBuffer>,
    (read, context, len): (PieceReader, *mut c_void, usize),
    (start, direction): (usize, Direction),
    eflags: c_int,
    (spans, span_count): (*mut usize, usize),
    cancel: Option<&Cancel>,
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = || {
        let (search, mut text) = (Search::new(buffer)?, Callback { read, context, len });
        required(read)?;
        isize::try_from(len).or(Err(Fault::InvalidArgument))?;
        let bounds = Bounds::new(len, start, direction, anchors(search.buffer, eflags)?);
        // SAFETY: `spans` is null or has room for `span_count` pairs.
        let spans = unsafe { output(spans.cast(), span_count) }?;
        let Some(bounds) = bounds else { return Ok(REG_NOMATCH) };
        search.compiled.with_pattern(search.mapping(), |pattern| {
            watching(cancel, |watch| {
                let mut searcher = pattern.searcher()?;
                searcher.watch = watch;
                let want = want_for(span_count);
                let found = searcher.search_pieces(&mut text, bounds, direction, want)?;
                Ok(report(found, searcher.slots(), spans))
            })
        })
    };
    // SAFETY: the place is null or valid.
    unsafe { reporting(error, Refusal::code, body) }
}
