//! Following one open attempt forwards, so that a long match that arrives in small chunks is not
//! scanned anew for each.

use crate::engine::span::Resumable;
use crate::error::Fallible;
use crate::input::Input;
use crate::search::Searcher;

/// An attempt of up to so many bytes is probed after each chunk. A longer one is probed only while
/// that has read it less than so many times.
const PROBED: (usize, usize) = (256, 8);

#[derive(Default)]
pub(super) struct LongAttempt {
    scan: Option<Box<Resumable>>,
    /// How far it has read from its start, or 0 if it is yet to begin.
    len: usize,
    /// The bytes that probes have read.
    probed: usize,
}

impl LongAttempt {
    /// Must follow each move to another start.
    pub fn forget(&mut self) {
        (self.len, self.probed) = (0, 0);
    }

    /// Whether the attempt at the first start of `input` may be open at its `stop`.
    pub fn is_open(&mut self, searcher: &Searcher, input: &Input) -> Fallible<bool> {
        let (pattern, read) = (searcher.pattern, std::mem::take(&mut self.len));
        let (outlook, len) = (pattern.outlook()?, input.stop - input.first_start);
        let new = &input.text[input.first_start + read..input.stop];
        if len > outlook.most_bytes || pattern.isa.span::<false>(new, &outlook.passable) < new.len()
        {
            return Ok(false);
        }
        if let Some(forward) = pattern.attempts()? {
            // Without the text before it, a legacy encoding need not be decoded from far back.
            let cut = if read == 0 { 0 } else { input.first_start + read };
            let text = &input.text[cut..];
            let rest = Input { stop: input.stop - cut, ..Input::new(text, 0, input.anchors) };
            let (first, mut boundaries) = (input.first_start + read - cut, None);
            let Some(query) = searcher.query(&rest, first, &mut boundaries) else {
                return Ok(false);
            };
            if !forward.resume(&mut self.scan, read == 0, &query)? {
                return Ok(false);
            }
        }
        self.len = len;
        Ok(true)
    }

    /// Whether it is time for a probe. It counts on one being made.
    pub fn deserves_probe(&mut self, searcher: &Searcher) -> Fallible<bool> {
        let pattern = searcher.pattern;
        let may_decide = match (&self.scan, pattern.attempts()?) {
            _ if pattern.shape.has_arounds() => true,
            _ if !pattern.shape.has_minimal() => false,
            (Some(scan), Some(forward)) => forward.has_matched(scan),
            _ => true,
        };
        let is_affordable = self.probed / PROBED.1 < self.len;
        if may_decide && is_affordable {
            self.probed = self.probed.saturating_add(self.len);
        }
        Ok(may_decide && (is_affordable || self.len <= PROBED.0))
    }
}
