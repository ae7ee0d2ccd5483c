//! The rarest plain literal that every match contains, found in one pass over the tree.

use super::extent::Extent;
use super::frequency::rarity;
use super::needle::Needle;
use crate::locale::Encoding;
use crate::tree::{Kind, NodeId, Sets, Shape, Side, Tree};

/// A literal that is less rare, such as one blank or vowel, tells less than the first bytes do.
const LEAST_RARITY: u32 = 6;
/// That of a character of several bytes.
const WIDE_RARITY: u32 = 8;

#[derive(Clone, Copy, Default)]
struct Stretch {
    first: NodeId,
    units: usize,
    rarity: u32,
}

/// The literal, or its beginning, and what can come before it.
#[inline]
pub(super) fn rarest(tree: &Tree, sets: &Sets, shape: &Shape) -> Option<(Needle, Extent)> {
    let (mut best, mut current) = (Stretch::default(), Stretch::default());
    for id in tree.sequence_rev() {
        let own = match tree[id].kind {
            Kind::Set(set) => match sets.as_literal(set) {
                Some((value, mask)) => rarity(value | !mask),
                None if sets.as_wide_literal(set).is_some() => WIDE_RARITY,
                None => 0,
            },
            _ => 0,
        };
        current = match own {
            0 => Stretch::default(),
            _ => Stretch { first: id, units: current.units + 1, rarity: current.rarity + own },
        };
        if current.rarity >= best.rarity {
            best = current;
        }
    }
    if best.rarity < LEAST_RARITY {
        return None;
    }
    let mut needle = Needle::EMPTY;
    let is_whole = spell(&mut needle, tree, sets, best)
        && best.units == shape.max_len as usize
        && shape.min_len == shape.max_len
        && shape.looks == Side::PLAIN
        && !shape.has_back_refs
        // There the bytes may belong to other characters.
        && sets.charset().encoding() != Encoding::Legacy;
    needle.match_len = if is_whole { needle.len } else { 0 };
    let earlier = tree.sequence_rev().filter(|&id| id < best.first);
    Some((
        needle,
        earlier.fold(Extent::default(), |lead, id| Extent::of(tree, sets, id).then(lead)),
    ))
}

/// Returns whether all of it fits.
#[inline]
fn spell(needle: &mut Needle, tree: &Tree, sets: &Sets, stretch: Stretch) -> bool {
    let mut push = |(value, mask)| {
        let has_room = needle.len < Needle::LONGEST;
        if has_room {
            (needle.values[needle.len], needle.masks[needle.len]) = (value, mask);
            needle.len += 1;
        }
        has_room
    };
    let literals = tree.nodes()[stretch.first..].iter().filter_map(|node| match node.kind {
        Kind::Set(set) => Some(set),
        _ => None,
    });
    literals.take(stretch.units).all(|set| match sets.as_literal(set) {
        Some(byte) => push(byte),
        None => {
            sets.as_wide_literal(set).is_some_and(|bytes| bytes.iter().all(|&b| push((b, 0xff))))
        }
    })
}
