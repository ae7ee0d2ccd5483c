//! Choosing the kernel for a pattern and a sample of its text.

use super::driver::{Driver, Start};
use super::gate::Gate;
use super::groups::Groups;
use super::matcher::Matcher;
use super::unmeasured::Walk;
use super::{Kernel, backtrack};
use crate::config::{ForcedGate, Tuning};
use crate::engine::backtrack::{Backtracker, Source};
use crate::engine::chain::Chain;
use crate::engine::span::{Blueprint, EagerDfa};
use crate::error::Fallible;
use crate::input::{Anchors, Want};
use crate::locale::Encoding;
use crate::prefilter::{Estimate, Finder, Fitting, Outline, Prefilter, Sample, Starts, Target};
use crate::simd::{Entry, Isa, NOWHERE, Portable, Terminated};
use crate::syntax::Parsed;
use crate::tree::{Kind, Opening, Shape, Side, Tree, UNBOUNDED};
use crate::util::{ByteSet, heap};

/// With a larger share of wide characters, decoding belongs in a DFA's loop.
const FEW_WIDE: f32 = 0.02;
/// A DFA may take this many times as long to build as has been wasted.
const DFA_SHARE: usize = 4;
/// After so many wasted steps, a DFA is built whether the sample would use it or not.
const MUCH_WASTED: usize = 1 << 20;

// In nanoseconds, for each string: what a gate takes, and what one that it admits does.
const PREFIX_COST: f32 = 1.0;
const SCAN_COST: f32 = 4.0;
const WALK_COST: (f32, f32) = (3.0, 1.5);
const ADMITTED_COST: f32 = 20.0;

/// A pattern, as far as choosing needs to know it.
pub(crate) struct Facts<'a> {
    pub parsed: &'a Parsed,
    pub shape: &'a Shape,
    pub starts: &'a Starts,
    /// For a pattern with look-around, it stands in for the tree. `shape` and `starts` are its own.
    pub outline: Option<&'a Outline>,
    pub source: Source<'a>,
    pub tuning: &'a Tuning,
    pub isa: Isa,
    pub newline_anchor: bool,
}

impl Facts<'_> {
    /// Whether a matcher can take it.
    pub(super) fn is_regular(&self) -> bool {
        let Facts { parsed: Parsed { sets, split, .. }, shape, tuning, .. } = self;
        let has_invalid_bytes = |id| sets[id].bytes != sets.direct_bytes(id);
        tuning.kernel
            && !(shape.has_back_refs || shape.has_minimal() || *split || self.outline.is_some())
            && sets.charset().encoding() != Encoding::Legacy
            && !sets.own_ids().any(has_invalid_bytes)
    }
}

struct Chooser<'a> {
    facts: &'a Facts<'a>,
    fitting: Fitting<'a>,
    /// The steps that the general search or the last kernel has wasted.
    wasted: usize,
}

/// `None` if `last` is as good.
pub(super) fn choose(
    facts: &Facts,
    sample: &Sample,
    wasted: usize,
    last: Option<&Kernel>,
) -> Fallible<Option<Kernel>> {
    let Facts { parsed, shape, starts, outline, tuning, newline_anchor, .. } = *facts;
    let (relaxed, sets) = (&parsed.relaxed()?, &parsed.sets);
    let tree = outline.map_or(relaxed, |it| &it.tree);
    let lags = outline.is_some_and(|it| *it.lag.end() > 0);
    let fitting = Fitting { tree, sets, shape, starts, sample, forced: tuning.forced };
    let (prefilter, estimate) = Prefilter::fitted(&fitting, newline_anchor)?;
    let chooser = Chooser { facts, fitting, wasted };

    let is_anchored = shape.opening == Opening::LineStart && !newline_anchor;
    let is_ending = shape.ends_line && !newline_anchor && !is_anchored;
    let has_wide_text = sample.frequency(&ByteSet::HIGH) > FEW_WIDE;
    let heeds_final_newline = shape.looks.has(Side::FINAL_NEWLINE);
    let is_tried = wasted >= MUCH_WASTED
        || last.is_some()
        || tuning.eager
        || estimate.rate * sample.text.len() as f32 >= 1.0;
    let (groups, chain) = (Groups::new(&parsed.tree, sets, parsed.group_count)?, chooser.chain()?);
    let needs_chain = chain.is_some() && matches!(groups, Groups::Unknown);
    let is_literal = chain.as_ref().is_some_and(Chain::is_literal);
    // If its candidates have failed, a DFA is the safer.
    let outruns_dfa = last.is_none() && chain.as_ref().is_some_and(Chain::outruns_dfa);
    let reverse = if is_ending && !needs_chain { chooser.dfa()? } else { None };
    // Unless the sample gets as far as a DFA, building one can wait.
    let wants_dfa = is_tried && reverse.is_none() && !(is_literal && has_wide_text);
    let forward = if wants_dfa { chooser.dfa()? } else { None };
    let is_complete = forward.as_ref().is_some_and(|dfa: &EagerDfa<false>| dfa.is_complete);
    let backtracker = chooser.backtracker()?;

    let matcher = match &chain {
        // `\.[ch]$`
        _ if reverse.is_some() => Matcher::Reverse,
        // `^\([^;]*\);\([^;]*\);`, `Holmes`, `^.*/`, `^.{40}`
        Some(chain) if needs_chain || is_literal || outruns_dfa || !is_complete => {
            match chain.retries() {
                true => Matcher::RetryingChain,
                false => Matcher::Chain,
            }
        }
        // Tokens, `\<(FIXME|TODO)\>`, `^ *(do|for|if)`, `[/.-]`, `\b\w+\b`, `^...... ..:..:..`
        _ if forward.is_some() => Matcher::Forward,
        // `<.*?>`, `(["']).*?\1`
        _ if backtracker.is_some() => Matcher::Backtracker,
        // Other back-references, look-around, legacy encodings
        _ => Matcher::General,
    };
    let driver = match matcher {
        // `(?<=id=)[0-9]+`
        _ if lags => Driver::General,
        _ if is_anchored => Driver::Anchored,
        Matcher::Reverse if heeds_final_newline => Driver::Endings,
        Matcher::Reverse => Driver::Ending,
        _ if prefilter.finder.skips_nothing() => Driver::Dense,
        _ if prefilter.is_at_start() => Driver::Candidates,
        _ => Driver::Leads,
    };
    let gate = chooser.gate(driver, (forward.as_ref(), reverse.as_ref()), &prefilter, estimate)?;
    // Such a DFA decodes each newline, as it does a wide character.
    let decodes = has_wide_text || heeds_final_newline && !matcher.is_chain();
    let walks = forward.is_some() && !outruns_dfa && !decodes && driver != Driver::Leads;
    let isa = facts.isa;
    let kernel = Kernel {
        admit: gate.entry(isa),
        walk: walks.then(|| Entry::of::<Walk>(isa.for_unmeasured())),
        attempt: matcher.entry(decodes && !is_literal, isa),
        decoding: matcher.decoding_entry(decodes && !is_literal, isa),
        gate_len: Finder::most_scanned(is_anchored),
        may_overrun: isa.reads_unmeasured(),
        starts: if lags { [Start::Possible; _] } else { chooser.starts() },
        skipped: chooser.skipped().filter(|_| prefilter.target != Target::Newlines),
        prefilter,
        gate,
        driver,
        matcher,
        chain: chain.filter(|_| matcher.is_chain()),
        backtracker: backtracker.map(heap::boxed).transpose()?,
        forward,
        reverse: reverse.map(heap::boxed).transpose()?,
        groups,
    };
    Ok(last.is_none_or(|last| kernel.improves_on(last, sample)).then_some(kernel))
}

impl Chooser<'_> {
    fn chain(&self) -> Fallible<Option<Chain>> {
        let Facts { parsed, tuning, newline_anchor, .. } = self.facts;
        if !self.facts.is_regular() || !tuning.chain {
            return Ok(None);
        }
        Chain::new(&parsed.tree, &parsed.sets, *newline_anchor)
    }

    fn backtracker(&self) -> Fallible<Option<Backtracker>> {
        let Facts { source, tuning, .. } = *self.facts;
        let is_suited = source.shape.has_minimal()
            && !(source.shape.has_arounds() || source.is_split)
            && source.sets.charset().encoding() != Encoding::Legacy
            && source.slot_count <= backtrack::MOST_SLOTS;
        if is_suited && tuning.kernel && tuning.backtrack {
            Backtracker::new(source)
        } else {
            Ok(None)
        }
    }

    fn dfa<const REVERSE: bool>(&self) -> Fallible<Option<EagerDfa<REVERSE>>> {
        let Fitting { tree, sets, shape, sample, .. } = self.fitting;
        let Facts { tuning, newline_anchor, .. } = *self.facts;
        if !self.facts.is_regular() || !tuning.dfa || shape.looks.has(Side::PAIRED_CR) {
            return Ok(None);
        }
        let (looks, sample, budget) =
            (shape.looks, sample.text, DFA_SHARE.saturating_mul(self.wasted));
        EagerDfa::new(Blueprint { tree, sets, looks, newline_anchor, sample, budget })
    }

    /// The gate that would have been the cheapest for the subjects of the sample.
    fn gate(
        &self,
        driver: Driver,
        (forward, reverse): (Option<&EagerDfa<false>>, Option<&EagerDfa<true>>),
        prefilter: &Prefilter,
        estimate: Estimate,
    ) -> Fallible<Gate> {
        let can_scan = prefilter.can_rule_out() && !prefilter.finder.skips_nothing();
        if !matches!(driver, Driver::Anchored | Driver::Ending | Driver::Endings) {
            return Ok(if can_scan { Gate::Prefilter } else { Gate::Open });
        }
        let Fitting { sample, starts, forced, .. } = self.fitting;
        let admitted = |is_admitted: bool| if is_admitted { ADMITTED_COST } else { 0.0 };
        let mut best = (Gate::Open, sample.subjects().map(|_| ADMITTED_COST).sum());
        let mut offer = |gate: Gate, kind: ForcedGate, cost: f32| {
            let cost = if forced.gate == Some(kind) { -1.0 } else { cost };
            if cost < best.1 {
                best = (gate, cost);
            }
        };
        if can_scan {
            let cost = sample.subjects().map(|text| {
                let scan = SCAN_COST + estimate.scan_cost * text.len() as f32;
                scan + admitted(prefilter.finder.find(text, 0) != NOWHERE)
            });
            offer(Gate::Prefilter, ForcedGate::Prefilter, cost.sum());
        }
        if driver == Driver::Anchored {
            let prefix = self.fitting.prefix()?;
            let cost = sample.subjects().map(|text| {
                let can_start = text.first().is_none_or(|&byte| starts.next.contains(byte));
                PREFIX_COST + admitted(can_start && prefix.starts_slowly(text))
            });
            let cost = cost.sum();
            offer(Gate::Prefix(prefix), ForcedGate::Prefix, cost);
        }
        if let Some(bytes) = reverse.map(EagerDfa::last_bytes) {
            let ends_well = |text: &[u8]| text.last().is_none_or(|&last| bytes.contains(last));
            let cost = sample.subjects().map(|text| SCAN_COST + admitted(ends_well(text)));
            offer(Gate::Suffix(bytes), ForcedGate::Suffix, cost.sum());
        }
        if let Some(dfa) = forward {
            let cost = Terminated::all_in(sample.text).map(|string| {
                let attempt =
                    dfa.attempt_in_string(Portable, string, Anchors::default(), Want::Existence);
                let read = attempt.reach().unwrap_or(0) as f32;
                // The further it gets, the more of that is in loops, which vectors pass over.
                let walk = WALK_COST.0 + WALK_COST.1 * (read.min(6.0) + read / 8.0);
                walk + admitted(attempt.span().is_some() || attempt.reach().is_none())
            });
            offer(Gate::Dfa, ForcedGate::Dfa, cost.sum());
        }
        Ok(best.0)
    }

    fn starts(&self) -> [Start; 256] {
        let Fitting { sets, shape, starts, .. } = self.fitting;
        let is_utf8 = sets.charset().is_multibyte() && self.facts.is_regular();
        std::array::from_fn(|byte| match byte as u8 {
            // A gate takes the end of a string for this.
            0 => Start::Possible,
            byte if !starts.next.contains(byte) => Start::Never,
            0x80..=0xbf if is_utf8 && shape.min_len > 0 => Start::Never,
            0x80..=0xbf if is_utf8 => Start::AtBoundary,
            _ => Start::Possible,
        })
    }

    /// A later start in a run that opens the pattern would only try the same ends again.
    fn skipped(&self) -> Option<ByteSet> {
        let Fitting { tree, sets, shape, .. } = self.fitting;
        let kinds = |tree: &Tree, id: usize| (tree[id].kind, tree[id.saturating_sub(1)].kind);
        match tree.sequence_rev().last().map(|first| kinds(tree, first))? {
            _ if matches!(shape.opening, Opening::LineStart | Opening::AnyLineStart) => {
                Some(!ByteSet::of(b'\n'))
            }
            (Kind::Repeat { max: UNBOUNDED, .. }, Kind::Set(set)) => Some(sets.direct_bytes(set)),
            _ => None,
        }
    }
}

impl Kernel {
    /// Whether it is worth keeping beside `last`.
    fn improves_on(&self, last: &Self, sample: &Sample) -> bool {
        let [rate, last_rate] = [self, last].map(|it| it.prefilter.finder.rate_in(sample));
        let states = |kernel: &Self| {
            let forward = kernel.forward.as_ref().map(EagerDfa::size);
            (kernel.matcher, forward, kernel.reverse.as_deref().map(EagerDfa::size))
        };
        rate < 0.75 * last_rate
            || states(self) != states(last)
            || std::mem::discriminant(&self.gate) != std::mem::discriminant(&last.gate)
    }
}
