//! Between Python's indices, which count characters, and byte offsets.
//!
//! Each conversion counts from a place already known, so that a pass over a text stays linear.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;

use crate::text::{Text, starts_character};

/// Shorter texts are counted through afresh.
const WORTH_REMEMBERING: usize = 256;

/// The last window into a long `str` beyond ASCII, for loops that call with a moving `pos`.
///
/// A `str` has no weak references, so this keeps it alive: its address could else be reused.
static LAST_WINDOW: Mutex<Option<(Py<PyAny>, Window)>> = Mutex::new(None);

/// One place in a text, by both measures.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub byte: usize,
    pub index: usize,
}

impl Mark {
    fn end_of(text: &Text) -> Self {
        Self { byte: text.bytes.len(), index: text.len }
    }

    /// The place at `byte`, which is not before this one.
    pub fn at_byte(self, text: &Text, byte: usize) -> Self {
        Self { byte, index: self.index + text.count(self.byte..byte) }
    }

    fn at_index(self, text: &Text, index: usize) -> Self {
        let is_start = |&byte: &usize| starts_character(text.bytes[byte]);
        let byte = match index.checked_sub(self.index) {
            Some(ahead) => (self.byte..text.bytes.len()).filter(is_start).nth(ahead),
            None => (0..self.byte).filter(is_start).nth_back(self.index - index - 1),
        };
        Self { byte: byte.unwrap_or(text.bytes.len()), index }
    }
}

/// `pos` and `endpos`. The text before `start` is context, and the text after `end` is not.
#[derive(Clone, Copy)]
pub struct Window {
    pub start: Mark,
    pub end: Mark,
}

impl Window {
    pub fn whole(text: &Text) -> Self {
        Self { start: Mark::default(), end: Mark::end_of(text) }
    }

    #[inline]
    pub fn new(text: &Text, pos: isize, endpos: isize) -> Self {
        let indices = [pos, endpos].map(|index| (index.max(0) as usize).min(text.len));
        if text.is_indexed_by_byte() {
            let [start, end] = indices.map(|index| Mark { byte: index, index });
            Self { start, end }
        } else if indices == [0, text.len] {
            Self::whole(text)
        } else {
            Self::counted(text, indices)
        }
    }

    fn counted(text: &Text, indices: [usize; 2]) -> Self {
        let whole = Self::whole(text);
        if text.len < WORTH_REMEMBERING {
            return whole.moved(text, indices);
        }
        let last = swap_last_window(None).filter(|(object, _)| object.is(text.object));
        let window = last.map_or(whole, |(_, window)| window).moved(text, indices);
        swap_last_window(Some((text.object.clone().unbind(), window)));
        window
    }

    fn moved(self, text: &Text, indices: [usize; 2]) -> Self {
        let mut known = [self.start, self.end, Mark::default(), Mark::end_of(text)];
        let [start, end] = indices.map(|index| {
            known.sort_unstable_by_key(|mark| mark.index.abs_diff(index));
            known[0].at_index(text, index)
        });
        Self { start, end }
    }

    /// What a search sees of `text`.
    pub fn visible<'a>(&self, text: &Text<'a, '_>) -> &'a [u8] {
        &text.bytes[..self.end.byte]
    }
}

/// The caller drops the old value, which may run Python code, once the lock is free.
fn swap_last_window(new: Option<(Py<PyAny>, Window)>) -> Option<(Py<PyAny>, Window)> {
    std::mem::replace(&mut LAST_WINDOW.lock().unwrap_or_else(PoisonError::into_inner), new)
}

/// Lets go of the string whose offsets are remembered.
#[pyfunction]
pub fn forget_offsets() {
    swap_last_window(None);
}
