//! Shortens text that would flood the terminal. Dots outside the quotes stand for what is left out.

use std::ops::Range;

use crate::terminal::{self, Shown};

/// How many columns a text may take before it is shortened.
const WIDEST: usize = 200;
/// How many columns are kept on each side of a place of interest.
const CONTEXT: usize = 40;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Length {
    #[default]
    Shortened,
    Full,
}

impl Length {
    fn admits(self, text: &[u8]) -> bool {
        self == Self::Full || terminal::prefix_within(text, WIDEST) == text.len()
    }

    /// The part of `text` to show, which holds the offset `focus`.
    pub fn window(self, text: &[u8], focus: usize) -> Range<usize> {
        if self.admits(text) {
            return 0..text.len();
        }
        let start = terminal::suffix_within(&text[..focus], CONTEXT);
        start..start + terminal::prefix_within(&text[start..], 2 * CONTEXT + CONTEXT / 2)
    }

    /// Appends `text`, or its part around `focus` and its length.
    pub fn around(self, shown: Shown, text: &[u8], focus: usize) -> Shown {
        let window = self.window(text, focus);
        if window.len() == text.len() {
            return shown.quoted(text);
        }
        let [before, after] = dots(text, &window);
        let shown = shown.ascii(before).quoted(&text[window]).ascii(after);
        shown.ascii(&format!(" ({} bytes)", text.len()))
    }

    /// Appends `text`, or its two ends.
    pub fn ends(self, shown: Shown, text: &[u8]) -> Shown {
        if self.admits(text) {
            return shown.quoted(text);
        }
        let head = &text[..terminal::prefix_within(text, CONTEXT)];
        shown.quoted(head).ascii("...").quoted(&text[terminal::suffix_within(text, CONTEXT)..])
    }
}

/// What to show before and after a window of `text`.
pub fn dots(text: &[u8], window: &Range<usize>) -> [&'static str; 2] {
    [window.start > 0, window.end < text.len()].map(|is_cut| if is_cut { "..." } else { "" })
}
