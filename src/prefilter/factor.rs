//! Choosing the factor of a pattern that is cheapest to search by.

use super::extent::Extent;
use super::frequency;
use super::run::Run;
use super::strings::{self, MOST_DEPTH, MOST_STRINGS, SetString, Speller};
use crate::error::Fallible;
use crate::tree::{Kind, NodeId, Sets, Tree};
use crate::util::ByteSet;
use crate::util::heap::TryVec;

/// How many elements of a sequence are tried as the start of a factor.
const MOST_STARTS: usize = 48;
const MOST_WIDE_ENDINGS: usize = 4;
/// A pattern with words of some script is for text in which about this share of bytes is wide.
const SCRIPT_SHARE: f32 = 0.85;
const FUEL: usize = 20_000;
/// Below this cost, looking for a better factor is a waste.
const GOOD_ENOUGH: f32 = 1e-9;

pub(super) enum Form {
    Strings(Vec<SetString>),
    Run(Run),
}

pub(super) struct Factor {
    pub form: Form,
    /// What can stand between the start of a match and the factor.
    pub lead: Extent,
    /// How often it is expected, per byte of text.
    pub rate: f32,
}

impl Factor {
    /// Each set with wide members ends a string of its own. Too many of those cannot be probed
    /// for, so any wide character then stands for them all, with their beginnings as its lead.
    fn of_strings(mut strings: Vec<SetString>) -> Self {
        let ends_wide = |string: &SetString| string.sets.last() == Some(&ByteSet::HIGH);
        let mut lead = Extent::default();
        if strings.iter().filter(|string| ends_wide(string)).count() > MOST_WIDE_ENDINGS {
            strings::close_all(&mut strings);
            let mut is_first = true;
            strings.retain_mut(|string| {
                if !ends_wide(string) {
                    return true;
                }
                lead.max_len = lead.max_len.max(string.sets.len() - 1);
                string.sets.drain(..string.sets.len() - 1).for_each(|set| lead.bytes |= set);
                std::mem::take(&mut is_first)
            });
        }
        let rate = strings.iter().map(SetString::rate).sum();
        Self { form: Form::Strings(strings), lead, rate }
    }

    fn cost(&self) -> f32 {
        let (count, settles) = match &self.form {
            Form::Strings(strings) => (strings.len(), strings.iter().any(|s| s.is_match)),
            Form::Run(_) => (1, false),
        };
        let per_candidate = match self.lead.max_len {
            _ if settles => 0.25,
            0 => 1.0,
            _ => 1.5,
        };
        self.rate * (1.0 + count as f32 / 16.0) * per_candidate
    }

    /// The same factor in a pattern that has `lead` before it, and may have more after it.
    fn behind(mut self, lead: Extent) -> Self {
        if let Form::Strings(strings) = &mut self.form {
            strings::close_all(strings);
            if strings::cut_at_rare_stem(strings) {
                self.rate = strings.iter().map(SetString::rate).sum();
            }
        }
        Self { lead: lead.then(self.lead), ..self }
    }
}

pub(super) fn best(tree: &Tree, sets: &Sets) -> Fallible<Option<Factor>> {
    Chooser(Speller { tree, sets, fuel: FUEL }).best(tree.root(), 0, true)
}

struct Chooser<'a>(Speller<'a>);

fn keep_cheaper(best: &mut Option<Factor>, other: Option<Factor>) {
    if let Some(other) = other
        && best.as_ref().is_none_or(|best| other.cost() < best.cost())
    {
        *best = Some(other);
    }
}

impl Chooser<'_> {
    /// The best factor of the subtree at `id`, which is a run only if it `allows_runs`.
    fn best(&mut self, id: NodeId, depth: usize, allows_runs: bool) -> Fallible<Option<Factor>> {
        let node = self.0.tree[id];
        if node.min_len == 0 || depth > MOST_DEPTH / 2 {
            return Ok(None);
        }
        let mut strings = self.0.start()?;
        self.0.append(&mut strings, id, depth)?;
        let mut best = Some(Factor::of_strings(strings));
        if allows_runs && node.min_len > 1 {
            let len = (node.min_len as usize).min(Run::LONGEST);
            let run = Run { bytes: self.extent(id).bytes, len };
            let least = if self.has_wide_literal(id) { SCRIPT_SHARE } else { 0.0 };
            let chance = frequency(&run.bytes).max(least);
            let rate = chance.powi(len as i32);
            keep_cheaper(
                &mut best,
                Some(Factor { form: Form::Run(run), lead: Extent::default(), rate }),
            );
        }
        if best.as_ref().is_some_and(|best| best.cost() < GOOD_ENOUGH) {
            return Ok(best);
        }
        let inner = match node.kind {
            Kind::Concat { .. } => self.in_sequence(id, depth, allows_runs)?,
            Kind::Alt { count } if count as usize <= MOST_STRINGS => {
                self.in_each_branch(id, depth)?
            }
            Kind::Repeat { .. } => self
                .best(id - 1, depth + 1, allows_runs)?
                .map(|inner| inner.behind(Extent::default())),
            _ => None,
        };
        keep_cheaper(&mut best, inner);
        Ok(best)
    }

    fn in_sequence(
        &mut self,
        id: NodeId,
        depth: usize,
        allows_runs: bool,
    ) -> Fallible<Option<Factor>> {
        let tree = self.0.tree;
        let elements = tree.children(id)?;
        let (mut best, mut lead) = (None, Extent::default());
        for (index, &element) in elements.iter().enumerate().take(MOST_STARTS) {
            let extent = self.extent(element);
            let is_set = |id: NodeId| matches!(tree[id].kind, Kind::Set(_));
            // A literal that continues another is no better a start than that one.
            if !(index % 16 != 0 && is_set(element) && is_set(elements[index - 1]))
                || self.0.sets.charset().is_multibyte() && lead.bytes.intersects(&ByteSet::HIGH)
            {
                let strings = self.0.start()?;
                keep_cheaper(&mut best, self.spell(strings, &elements[index..], lead, depth)?);
            }
            // The last iterations of a repeat lead straight into what follows it.
            if let Kind::Repeat { min: min @ 1.., max } = tree[element].kind
                && min < max
            {
                let mut strings = self.0.start()?;
                self.0.append_times(&mut strings, element - 1, min, depth + 1)?;
                let lead = lead.then(Extent { min_len: 0, ..extent });
                keep_cheaper(&mut best, self.spell(strings, &elements[index + 1..], lead, depth)?);
            }
            if !is_set(element) {
                let inner = self.best(element, depth + 1, allows_runs)?;
                keep_cheaper(&mut best, inner.map(|inner| inner.behind(lead)));
            }
            lead = lead.then(extent);
        }
        Ok(best)
    }

    fn spell(
        &mut self,
        mut strings: Vec<SetString>,
        elements: &[NodeId],
        lead: Extent,
        depth: usize,
    ) -> Fallible<Option<Factor>> {
        for &element in elements {
            if strings::has_open(&strings) {
                self.0.append(&mut strings, element, depth + 1)?;
            }
        }
        let factor = Factor::of_strings(strings);
        // After an optional beginning, as in `.*word`, the rest of the pattern is a match by itself.
        let is_match = depth == 0 && lead.min_len == 0 && lead.max_len > 0;
        Ok(Some(match &factor.form {
            Form::Strings(strings) if is_match && strings.iter().all(|it| it.is_match) => {
                Factor { lead, ..factor }
            }
            _ => factor.behind(lead),
        }))
    }

    fn in_each_branch(&mut self, id: NodeId, depth: usize) -> Fallible<Option<Factor>> {
        let (mut all, mut lead) = (Vec::new(), None::<Extent>);
        for branch in self.0.tree.children_rev(id) {
            let Some(Factor { form: Form::Strings(strings), lead: own, .. }) =
                self.best(branch, depth + 1, false)?
            else {
                return Ok(None);
            };
            strings.into_iter().try_for_each(|string| all.try_push(string))?;
            lead = Some(lead.map_or(own, |lead| lead.or(own)));
        }
        let lead = lead.filter(|_| all.len() <= MOST_STRINGS);
        Ok(lead.map(|lead| Factor::of_strings(all).behind(lead)))
    }

    fn has_wide_literal(&self, id: NodeId) -> bool {
        let Speller { tree, sets, .. } = self.0;
        let mut nodes = tree.nodes()[tree.subtree(id)].iter();
        nodes.any(|node| matches!(node.kind, Kind::Set(set) if sets.names_wide_character(set)))
    }

    fn extent(&self, id: NodeId) -> Extent {
        Extent::of(self.0.tree, self.0.sets, id)
    }
}
