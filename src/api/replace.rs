//! Replacing matches.

use super::template::{self, Groups, Piece};
use super::{Cursor, Series};
use crate::error::{Exhausted, Result};
use crate::input::{Input, UNSET, Want};
use crate::search::Pattern;
use crate::util::heap::TryVec;

/// How many matches `replacen` replaces at most. As in the `regex` crate, 0 means all.
pub(super) fn most_for(limit: usize) -> usize {
    if limit == 0 { usize::MAX } else { limit }
}

/// Appends the text to `output` with up to `most` matches replaced, and returns how many were.
pub(crate) fn replace(
    pattern: &Pattern,
    input: &Input,
    template: &[u8],
    most: usize,
    output: &mut Vec<u8>,
) -> Result<usize> {
    let pieces = template::parse(Groups::of(pattern), template)?;
    let uses_groups = pieces.iter().any(|piece| matches!(piece, Piece::Group(1..)));
    let want = if uses_groups { Want::Groups } else { Want::Span };
    replace_with(pattern, input, want, most, output, |slots, output| {
        for piece in &pieces {
            output.try_extend(match *piece {
                Piece::Text(text) => text,
                Piece::Group(group) if slots[2 * group] == UNSET => &[],
                Piece::Group(group) => &input.text[slots[2 * group]..slots[2 * group + 1]],
            })?;
        }
        Ok(())
    })
}

/// The same, where `append` is given the slots of each match and adds what takes its place.
pub(crate) fn replace_with<E: From<Exhausted>>(
    pattern: &Pattern,
    input: &Input,
    want: Want,
    most: usize,
    output: &mut Vec<u8>,
    mut append: impl FnMut(&[usize], &mut Vec<u8>) -> Result<(), E>,
) -> Result<usize, E> {
    let mut searcher = pattern.searcher()?;
    let (mut cursor, mut series) = (Cursor::new(input.first_start), Series::default());
    let (mut copied, mut count) = (0, 0);
    while count < most && cursor.advance_in(&mut series, &mut searcher, input, want)? {
        let slots = searcher.slots();
        output.try_extend(&input.text[copied..slots[0]])?;
        append(slots, output)?;
        copied = slots[1];
        count += 1;
    }
    output.try_extend(&input.text[copied..])?;
    Ok(count)
}
