//! What tries one start.

use super::{Answer, Call, Kernel};
use crate::engine::Attempt;
use crate::engine::chain::Chain;
use crate::engine::span::EagerDfa;
use crate::error::Fallible;
use crate::input::Want;
use crate::locale::Text;
use crate::simd::Simd;
use crate::tree::{Kind, Sets, Tree};
use crate::util::heap::{self, TryVec};

#[repr(u8)]
pub(super) enum Matcher {
    /// It passes on every start that the first byte allows.
    General,
    Chain(Chain),
    Forward(EagerDfa<false>, Groups),
    Reverse(EagerDfa<true>, Groups),
}

/// One kind of matcher, as a type for which a driver is compiled.
pub(super) trait Attempts {
    fn attempt<S: Simd>(
        simd: S,
        kernel: &Kernel,
        call: &Call,
        at: usize,
        slots: &mut [usize],
    ) -> Attempt;

    /// The answer, once the slots hold the span.
    #[inline(always)]
    fn complete(_kernel: &Kernel, _call: &Call, _slots: &mut [usize]) -> Answer {
        Answer::Match
    }
}

pub(super) struct ByGeneral;
pub(super) struct ByChain;
pub(super) struct ByDfa;

impl Attempts for ByGeneral {
    #[inline(always)]
    fn attempt<S: Simd>(_: S, _: &Kernel, _: &Call, _: usize, _: &mut [usize]) -> Attempt {
        Attempt::Declined
    }
}

impl Attempts for ByChain {
    #[inline(always)]
    fn attempt<S: Simd>(
        simd: S,
        kernel: &Kernel,
        call: &Call,
        at: usize,
        slots: &mut [usize],
    ) -> Attempt {
        let Matcher::Chain(chain) = &kernel.matcher else { return Attempt::Declined };
        chain.attempt(simd, (call.input.text, call.input.anchors), call.sets, at, slots)
    }
}

impl Attempts for ByDfa {
    #[inline(always)]
    fn attempt<S: Simd>(
        simd: S,
        kernel: &Kernel,
        call: &Call,
        at: usize,
        _: &mut [usize],
    ) -> Attempt {
        let Matcher::Forward(dfa, _) = &kernel.matcher else { return Attempt::Declined };
        let any = call.want == Want::Existence;
        dfa.attempt(simd, (call.input.text, call.input.anchors), call.sets, at, any)
    }

    #[inline(always)]
    fn complete(kernel: &Kernel, call: &Call, slots: &mut [usize]) -> Answer {
        match &kernel.matcher {
            _ if call.want < Want::Groups => Answer::Match,
            Matcher::Forward(_, groups) | Matcher::Reverse(_, groups) => groups.fill(slots),
            _ => Answer::SpanOnly,
        }
    }
}

/// Where each slot after the span lies, if the span alone tells: which end of it, and how far on.
pub(super) struct Groups(Option<Vec<(usize, isize)>>);

impl Groups {
    pub fn new(tree: &Tree, sets: &Sets, group_count: usize) -> Fallible<Self> {
        let nodes = tree.nodes();
        // The bytes that each node takes, if that is always as many as it has characters.
        let mut lens: Vec<Option<isize>> = heap::with_capacity(nodes.len())?;
        let mut latest_wide = None;
        for (id, node) in nodes.iter().enumerate() {
            if matches!(node.kind, Kind::Set(set) if sets[set].has_wide) {
                latest_wide = Some(id);
            }
            let is_narrow = latest_wide < Some(tree.subtree(id).start);
            lens.push((node.is_fixed_length() && is_narrow).then_some(node.min_len as isize));
        }
        // For each node that every match goes through once, the bytes before and after it.
        let mut margins = heap::filled(None::<[Option<isize>; 2]>, nodes.len())?;
        margins[tree.root()] = Some([Some(0); 2]);
        let mut places = Vec::new();
        places.try_resize(2 * group_count, None)?;
        let add = |a: Option<isize>, b: Option<isize>| a?.checked_add(b?);
        for id in (0..nodes.len()).rev() {
            let Some([before, after]) = margins[id] else { continue };
            match nodes[id].kind {
                Kind::Group { index } => {
                    let place = |from_start: Option<isize>, from_end: Option<isize>| {
                        from_start.map(|len| (0, len)).or(from_end.map(|len| (1, -len)))
                    };
                    places[2 * index as usize - 2] = place(before, add(after, lens[id]));
                    places[2 * index as usize - 1] = place(add(before, lens[id]), after);
                    margins[id - 1] = margins[id];
                }
                Kind::Concat { .. } => {
                    let (children, mut before, mut after) = (tree.children(id)?, before, after);
                    for &child in &children {
                        margins[child] = Some([before, None]);
                        before = add(before, lens[child]);
                    }
                    for &child in children.iter().rev() {
                        margins[child] = margins[child].map(|[before, _]| [before, after]);
                        after = add(after, lens[child]);
                    }
                }
                _ => {}
            }
        }
        let are_known = places.iter().all(Option::is_some);
        Ok(Self(are_known.then(|| heap::collect(places.into_iter().flatten())).transpose()?))
    }

    pub fn are_known(&self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    fn fill(&self, slots: &mut [usize]) -> Answer {
        let (Some(places), Some((span, groups))) = (&self.0, slots.split_first_chunk_mut::<2>())
        else {
            return Answer::SpanOnly;
        };
        for (slot, &(end, offset)) in groups.iter_mut().zip(places) {
            *slot = span[end % 2].wrapping_add_signed(offset);
        }
        Answer::Match
    }
}

#[inline(never)]
pub(super) fn is_boundary(text: &[u8], sets: &Sets, at: usize) -> bool {
    Text::new(text, sets.charset(), false, None).floor(at) == at
}
