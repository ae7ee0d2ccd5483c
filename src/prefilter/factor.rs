//! Choosing the factor of a pattern that is cheapest to search by.

use super::extent::Extent;
use super::run::Run;
use super::sample::Sample;
use super::strings::{self, MOST_BRANCHES, MOST_DEPTH, SetString, Speller};
use crate::error::Fallible;
use crate::tree::{Kind, NodeId, Sets, Tree};
use crate::util::ByteSet;
use crate::util::heap::TryVec;

/// How many elements of a sequence are tried as the start of a factor.
const MOST_STARTS: usize = 96;
const MOST_WIDE_ENDINGS: usize = 4;
const FEW_WIDE: f32 = 0.005;
/// Each branch of an alternation may have a factor of its own, if there are no more than these.
const MOST_UNITED: usize = 64;
/// How many strings are looked for in the sample, for one factor and for all. The others are judged
/// by their bytes.
const MOST_COUNTED: [usize; 2] = [16, 96];
/// What a search for several strings takes more than that for one, in candidates for each byte.
const SEVERAL_COST: f32 = 2e-3;
/// Below this cost, looking for a better factor is a waste.
const GOOD_ENOUGH: f32 = 1e-7;

pub(super) enum Form {
    Strings(Vec<SetString>),
    Run(Run),
}

pub(super) struct Factor {
    pub form: Form,
    /// What can stand between the start of a match and the factor.
    pub lead: Extent,
    /// How often it is expected, per byte of text.
    rate: f32,
    /// The rate takes in how often the sample has it.
    is_counted: bool,
}

impl Factor {
    fn new(form: Form, lead: Extent, rate: f32) -> Self {
        Self { form, lead, rate, is_counted: false }
    }

    /// Each set with wide members ends a string of its own. Too many of those cannot be probed
    /// for, so where wide characters are few, any stands for them all, with their beginnings as
    /// its lead.
    fn of_strings(mut strings: Vec<SetString>, sample: &Sample) -> Self {
        let ends_wide = |string: &SetString| string.sets.last() == Some(&ByteSet::HIGH);
        let mut lead = Extent::default();
        if strings.iter().filter(|string| ends_wide(string)).count() > MOST_WIDE_ENDINGS
            && sample.frequency(&ByteSet::HIGH) < FEW_WIDE
        {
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
        let rate = strings.iter().map(|string| string.rate(sample)).sum();
        Self::new(Form::Strings(strings), lead, rate)
    }

    fn cost(&self) -> f32 {
        let (count, scan) = match &self.form {
            Form::Strings(strings) if strings.len() == 1 => (1, 0.0),
            Form::Strings(strings) => {
                (strings.len(), SEVERAL_COST * strings.len().max(1).ilog2() as f32)
            }
            Form::Run(_) => (1, 2.0 * SEVERAL_COST),
        };
        let per_candidate = if self.lead.max_len == 0 { 1.0 } else { 3.0 };
        scan + self.rate * (1.0 + count.min(64) as f32 / 16.0) * per_candidate
    }

    /// The same factor in a pattern that has `lead` before it, and may have more after it.
    fn behind(mut self, lead: Extent, sample: &Sample) -> Self {
        if let Form::Strings(strings) = &mut self.form {
            strings::close_all(strings);
            if strings::cut_at_rare_stem(strings, sample) {
                self.is_counted = false;
                self.rate = strings.iter().map(|string| string.rate(sample)).sum();
            }
        }
        Self { lead: lead.then(self.lead), ..self }
    }
}

pub(super) fn best(tree: &Tree, sets: &Sets, sample: &Sample) -> Fallible<Option<Factor>> {
    Chooser { speller: Speller::new(tree, sets), sample, counted: 0 }.best(tree.root(), 0, true)
}

struct Chooser<'a> {
    speller: Speller<'a>,
    sample: &'a Sample<'a>,
    counted: usize,
}

impl Chooser<'_> {
    fn keep_cheaper(&mut self, best: &mut Option<Factor>, other: Option<Factor>) {
        let is_cheaper =
            |other: &Factor| best.as_ref().is_none_or(|best| other.cost() < best.cost());
        let Some(mut other) = other.filter(is_cheaper) else { return };
        // Logs and lists of paths are full of long strings that their bytes make seem rare.
        if let (Form::Strings(strings), false) = (&other.form, other.is_counted)
            && strings.len() <= MOST_COUNTED[0]
            && self.counted < MOST_COUNTED[1]
        {
            let seen: f32 = strings.iter().map(|it| self.sample.rate_of_string(&it.sets)).sum();
            (other.rate, other.is_counted) = (seen + other.rate / 4.0, true);
            self.counted += strings.len();
        }
        if is_cheaper(&other) {
            *best = Some(other);
        }
    }

    /// The best factor of the subtree at `id`, which is a run only if it `allows_runs`.
    fn best(&mut self, id: NodeId, depth: usize, allows_runs: bool) -> Fallible<Option<Factor>> {
        let node = self.speller.tree[id];
        if node.min_len == 0 || depth > MOST_DEPTH / 2 {
            return Ok(None);
        }
        let mut strings = self.speller.start()?;
        self.speller.append(&mut strings, id, depth)?;
        let (mut best, sample) = (None, self.sample);
        self.keep_cheaper(&mut best, Some(Factor::of_strings(strings, sample)));
        if allows_runs && node.min_len > 1 {
            let len = (node.min_len as usize).min(Run::LONGEST);
            let run = Run::new(self.extent(id).bytes, len);
            let rate = sample.frequency(&run.bytes).powi(len as i32);
            self.keep_cheaper(
                &mut best,
                Some(Factor::new(Form::Run(run), Extent::default(), rate)),
            );
        }
        if best.as_ref().is_some_and(|best| best.cost() < GOOD_ENOUGH) {
            return Ok(best);
        }
        let inner = match node.kind {
            Kind::Concat { .. } => self.in_sequence(id, depth, allows_runs)?,
            Kind::Alt { count } if count as usize <= MOST_UNITED => {
                self.in_each_branch(id, depth)?
            }
            Kind::Repeat { .. } => self
                .best(id - 1, depth + 1, allows_runs)?
                .map(|inner| inner.behind(Extent::default(), sample)),
            _ => None,
        };
        self.keep_cheaper(&mut best, inner);
        Ok(best)
    }

    fn in_sequence(
        &mut self,
        id: NodeId,
        depth: usize,
        allows_runs: bool,
    ) -> Fallible<Option<Factor>> {
        let tree = self.speller.tree;
        let elements = tree.children(id)?;
        let (mut best, mut lead) = (None, Extent::default());
        for (index, &element) in elements.iter().enumerate().take(MOST_STARTS) {
            let extent = self.extent(element);
            let is_set = |id: NodeId| matches!(tree[id].kind, Kind::Set(_));
            // A literal that continues another is no better a start than that one.
            if !(index % 16 != 0 && is_set(element) && is_set(elements[index - 1]))
                || self.speller.sets.charset().is_multibyte()
                    && lead.bytes.intersects(&ByteSet::HIGH)
            {
                let strings = self.speller.start()?;
                let factor = self.spell(strings, &elements[index..], lead, depth)?;
                self.keep_cheaper(&mut best, Some(factor));
            }
            // The last iterations of a repeat lead straight into what follows it.
            if let Kind::Repeat { min: min @ 1.., max } = tree[element].kind
                && min < max
            {
                let mut strings = self.speller.start()?;
                self.speller.append_times(&mut strings, element - 1, min, depth + 1)?;
                let lead = lead.then(Extent { min_len: 0, ..extent });
                let factor = self.spell(strings, &elements[index + 1..], lead, depth)?;
                self.keep_cheaper(&mut best, Some(factor));
            }
            if !is_set(element) {
                let inner = self.best(element, depth + 1, allows_runs)?;
                self.keep_cheaper(&mut best, inner.map(|inner| inner.behind(lead, self.sample)));
            }
            if best.as_ref().is_some_and(|best| best.cost() < GOOD_ENOUGH) {
                break;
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
    ) -> Fallible<Factor> {
        for &element in elements {
            if strings::has_open(&strings) {
                self.speller.append(&mut strings, element, depth + 1)?;
            }
        }
        Ok(Factor::of_strings(strings, self.sample).behind(lead, self.sample))
    }

    fn in_each_branch(&mut self, id: NodeId, depth: usize) -> Fallible<Option<Factor>> {
        let (mut all, mut lead) = (Vec::new(), None::<Extent>);
        for branch in self.speller.tree.children_rev(id) {
            let Some(Factor { form: Form::Strings(strings), lead: own, .. }) =
                self.best(branch, depth + 1, false)?
            else {
                return Ok(None);
            };
            strings.into_iter().try_for_each(|string| all.try_push(string))?;
            lead = Some(lead.map_or(own, |lead| lead.or(own)));
        }
        let lead = lead.filter(|_| all.len() <= MOST_BRANCHES);
        Ok(lead.map(|lead| Factor::of_strings(all, self.sample).behind(lead, self.sample)))
    }

    fn extent(&self, id: NodeId) -> Extent {
        Extent::of(self.speller.tree, self.speller.sets, id)
    }
}
