//! The rarest plain literal or small set that every match contains, found in one pass over the tree.

use super::extent::Extent;
use super::finder::Method;
use super::frequency::{rarity, weight};
use super::needle::Needle;
use crate::locale::Encoding;
use crate::tree::{Kind, NodeId, Opening, Sets, Shape, Tree};
use crate::util::ByteSet;

/// A literal that is less rare, such as one blank or vowel, tells less than the first bytes do.
const LEAST_RARITY: u32 = 6;
/// That of a character of several bytes.
const WIDE_RARITY: u32 = 8;
const MOST_MEMBERS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Span {
    first: NodeId,
    units: usize,
    rarity: u32,
}

/// The literal, or its beginning, and what can come before it.
#[inline]
pub(super) fn rarest(tree: &Tree, sets: &Sets, shape: &Shape) -> Option<(Needle, Extent)> {
    let (mut best, mut current) = (Span::default(), Span::default());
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
            0 => Span::default(),
            _ => Span { first: id, units: current.units + 1, rarity: current.rarity + own },
        };
        if current.rarity >= best.rarity {
            best = current;
        }
    }
    // Where the first bytes say as much, they do so at less cost.
    let opens = || tree.sequence_rev().all(|id| id >= best.first || tree[id].max_len == 0);
    if best.rarity < LEAST_RARITY
        || best.units == 1 && shape.opening == Opening::LineStart && opens()
    {
        return None;
    }
    let mut needle = Needle::EMPTY;
    spell(&mut needle, tree, sets, best);
    Some((needle, lead_of(tree, sets, best.first)))
}

/// A small set that every match contains, if it is far rarer than the first bytes.
#[inline]
pub(super) fn rarest_set(tree: &Tree, sets: &Sets, shape: &Shape) -> Option<(ByteSet, Extent)> {
    let total = |bytes: ByteSet| {
        bytes.iter().take(2 * MOST_MEMBERS).map(|it| u32::from(weight(it))).sum::<u32>()
    };
    let small = tree.sequence_rev().filter_map(|id| match tree[id].kind {
        Kind::Set(set) if !sets[set].has_wide && sets[set].bytes.len() <= MOST_MEMBERS => {
            Some((id, sets[set].bytes))
        }
        _ => None,
    });
    let (id, bytes) = small.min_by_key(|&(_, bytes)| total(bytes))?;
    let is_rarer =
        shape.opening != Opening::LineStart && 4 * total(bytes) < total(shape.first_bytes);
    is_rarer.then(|| (bytes, lead_of(tree, sets, id)))
}

/// Whether what `method` looks for, which comes from this module or the first bytes, is a match.
#[inline]
pub(super) fn is_whole(tree: &Tree, sets: &Sets, shape: &Shape, method: &Method) -> bool {
    let len_of = |id: NodeId| match (tree[id].kind, method) {
        (Kind::Set(set), Method::Members(_)) => (!sets.needs_decoding(set)).then_some(1),
        (Kind::Set(set), _) if sets.as_literal(set).is_some() => Some(1),
        (Kind::Set(set), _) => sets.as_wide_literal(set).map(|bytes| bytes.len()),
        _ => None,
    };
    let len = if let Method::Bytes(bytes) = method { bytes.needle.len } else { 1 };
    shape.groups_are_whole
        // There the bytes may belong to other characters.
        && sets.charset().encoding() != Encoding::Legacy
        && shape.max_len as usize <= len
        && tree.sequence_rev().map(len_of).sum::<Option<usize>>() == Some(len)
}

#[inline]
fn lead_of(tree: &Tree, sets: &Sets, first: NodeId) -> Extent {
    let earlier = tree.sequence_rev().filter(|&id| id < first);
    earlier.fold(Extent::default(), |lead, id| Extent::of(tree, sets, id).then(lead))
}

/// Spells as much as fits.
#[inline]
fn spell(needle: &mut Needle, tree: &Tree, sets: &Sets, span: Span) {
    let mut push = |(value, mask)| {
        let has_room = needle.len < Needle::LONGEST;
        if has_room {
            (needle.values[needle.len], needle.masks[needle.len]) = (value, mask);
            needle.len += 1;
        }
        has_room
    };
    let literals = tree.nodes()[span.first..].iter().filter_map(|node| match node.kind {
        Kind::Set(set) => Some(set),
        _ => None,
    });
    literals.take(span.units).all(|set| match sets.as_literal(set) {
        Some(byte) => push(byte),
        None => {
            sets.as_wide_literal(set).is_some_and(|bytes| bytes.iter().all(|&b| push((b, 0xff))))
        }
    });
}
