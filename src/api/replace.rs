//! Replacing matches by a template with `&` and `\1`.

use super::{Cursor, Series};
use crate::error::{Cause, Result};
use crate::input::{Input, UNSET, Want};
use crate::search::Pattern;
use crate::util::heap::TryVec;

enum Piece<'a> {
    Text(&'a [u8]),
    Group(usize),
}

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
    let pieces = parse(pattern, template)?;
    let uses_groups = pieces.iter().any(|piece| matches!(piece, Piece::Group(1..)));
    let want = if uses_groups { Want::Groups } else { Want::Span };
    let mut searcher = pattern.searcher()?;
    let (mut cursor, mut series) = (Cursor::new(input.first_start), Series::default());
    let (mut copied, mut count) = (0, 0);
    while count < most && cursor.advance_in(&mut series, &mut searcher, input, want)? {
        let slots = searcher.slots();
        output.try_extend(&input.text[copied..slots[0]])?;
        for piece in &pieces {
            output.try_extend(match *piece {
                Piece::Text(text) => text,
                Piece::Group(group) if slots[2 * group] == UNSET => &[],
                Piece::Group(group) => &input.text[slots[2 * group]..slots[2 * group + 1]],
            })?;
        }
        copied = slots[1];
        count += 1;
    }
    output.try_extend(&input.text[copied..])?;
    Ok(count)
}

/// Goes by characters, because a Shift-JIS trail byte can look like a backslash.
fn parse<'a>(pattern: &Pattern, template: &'a [u8]) -> Result<Vec<Piece<'a>>> {
    let after_character = |at: usize| at + pattern.locale().decode(&template[at..]).1;
    let mut pieces = Vec::new();
    let (mut text_start, mut at) = (0, 0);
    while at < template.len() {
        let (group, len) = match template[at..] {
            [b'&', ..] => (Some(0), 1),
            [b'\\', digit @ b'0'..=b'9', ..] => (Some(digit - b'0'), 2),
            [b'\\'] => return Err(Cause::TrailingBackslash.at(at)),
            [b'\\', ..] => (None, 1),
            _ => {
                at = after_character(at);
                continue;
            }
        };
        pieces.try_push(Piece::Text(&template[text_start..at]))?;
        text_start = at + len;
        at = match group {
            Some(group) if usize::from(group) > pattern.group_count() => {
                return Err(Cause::GroupNotInPattern(group).at(at));
            }
            Some(group) => {
                pieces.try_push(Piece::Group(group.into()))?;
                text_start
            }
            None => after_character(text_start),
        };
    }
    pieces.try_push(Piece::Text(&template[text_start..]))?;
    Ok(pieces)
}
