//! The spelling in which literals and texts are compared when case is ignored.
//!
//! A literal of such a pattern is an upper case, and matches the units that `to_upper` maps to it.
//! So a text is mapped once for all patterns, however many cases and lengths a letter has.

use super::index::LONGEST;
use crate::error::Fallible;
use crate::locale::{Charset, Unit};

const PIECE: usize = 512;
/// The most bytes that [`spell`] gives.
const WIDEST: usize = 3;

/// The bytes that stand for an upper case, which the locale's encoding may lack. Should two units
/// share them, that only makes a needless candidate.
#[inline(always)]
pub(super) fn spell(upper: Unit) -> ([u8; WIDEST], usize) {
    let [low, middle, high, _] = upper.index().to_le_bytes();
    let len = match upper.index() {
        0..0x100 => 1,
        0x100..0x1000 => 2,
        _ => 3,
    };
    ([low, middle, high], len)
}

/// Folds `text` in pieces, which overlap so that each literal in it lies whole in one of them.
pub(super) fn in_pieces(
    mut text: &[u8],
    charset: &Charset,
    mut on_piece: impl FnMut(&[u8]) -> Fallible<()>,
) -> Fallible<()> {
    let (mut piece, mut len) = ([0; PIECE + WIDEST], 0);
    while !text.is_empty() {
        if len >= PIECE {
            on_piece(&piece[..len])?;
            piece.copy_within(len - LONGEST..len, 0);
            len = LONGEST;
        }
        let (unit, unit_len) = charset.decode(text);
        let (bytes, width) = spell(charset.to_upper(unit));
        piece[len..len + WIDEST].copy_from_slice(&bytes);
        (text, len) = (&text[unit_len..], len + width);
    }
    on_piece(&piece[..len])
}
