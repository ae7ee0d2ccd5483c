//! Searching wide characters without a transcript, for as long as that is the faster way.

use super::{WideChar, WideInput};
use crate::engine::Budget;
use crate::engine::span::{InPlaceDfa, Verdict, WideSubject};
use crate::input::{Anchors, Want};
use crate::prefilter::Sample;
use crate::search::Pattern;
use crate::search::crlf::PairRisk;
use crate::util::{Meter, RacyOnce};

const FIRST_WINDOW: usize = 96;
/// What failed attempts may take, which keeps a search linear.
const BUDGET: Budget = Budget::new(256, 8);

// In steps: what building takes, or may take at most, and what the two ways cost each other.
const BUILDING_COST: (usize, usize) = (20_000, 80_000);
const TRANSCRIPT_COST: usize = 32;
const CHARACTERS_PER_STEP: usize = 8;
const FAILURE_COST: usize = 8;

/// What wide searches have built for one pattern. It lies beside the pattern, so that a library
/// without such searches has no code to drop it.
pub(crate) struct InPlace {
    /// By `newline_anchor`, which callers may change between searches.
    dfas: [RacyOnce<Option<InPlaceDfa>>; 2],
    /// Transcripts are charged to the first, and what the DFAs take beyond those to the second.
    until_built: Meter,
    until_dropped: Meter,
}

impl Default for InPlace {
    fn default() -> Self {
        let [until_built, until_dropped] = [BUILDING_COST.0; 2].map(Meter::new);
        Self { dfas: [const { RacyOnce::new() }; _], until_built, until_dropped }
    }
}

impl InPlace {
    /// The span of the match, if any. Where that leaves something that is wanted unknown, it only
    /// moves the start of `input` on.
    #[inline(always)]
    pub(super) fn search<'t, W: WideChar + 't>(
        &self,
        pattern: &Pattern,
        input: &mut WideInput<impl FnMut(usize) -> &'t [W]>,
        want: Want,
    ) -> Option<Option<[usize; 2]>> {
        let WideInput { start: from, anchors, .. } = *input;
        let dfa = self.dfas[usize::from(anchors.newline())].get()?.as_ref()?;
        if self.until_dropped.left() == 0 && !pattern.tuning.eager {
            return None;
        }
        let (sets, is_anchored) = (&pattern.parsed.sets, pattern.anchor.starts_at_zero(anchors));
        let (mut start, mut window, mut wasted) = (from, FIRST_WINDOW, 0);
        let answer = 'search: loop {
            let wanted = start.saturating_add(window);
            let text = (input.measure)(wanted);
            let subject = &WideSubject { text, is_whole: text.len() < wanted, sets, anchors, want };
            loop {
                let verdict = match is_anchored {
                    true => dfa.attempt(subject, start),
                    false => dfa.try_next(subject, &mut start),
                };
                match verdict {
                    Verdict::Match(_) if want == Want::Groups && pattern.group_count() > 0 => {
                        break 'search None;
                    }
                    Verdict::Match(end) => break 'search Some(Some([start, end])),
                    Verdict::Miss(_) if is_anchored || start == text.len() => {
                        break 'search Some(None);
                    }
                    Verdict::Miss(reach) => {
                        (wasted, start) = (wasted + FAILURE_COST + reach - start, start + 1);
                        if BUDGET.overrun(wasted, start - from) > 0 {
                            break 'search None;
                        }
                    }
                    Verdict::End if subject.is_whole => break 'search Some(None),
                    Verdict::End => break,
                    Verdict::Declined => break 'search None,
                }
            }
            window = window.saturating_mul(2);
        };
        let spared = (start - from) / CHARACTERS_PER_STEP;
        _ = match answer {
            Some(_) => self.until_dropped.compare(wasted, spared + TRANSCRIPT_COST),
            None => self.until_dropped.compare(wasted + FAILURE_COST, spared),
        };
        input.start = start;
        answer
    }

    /// Counts a search by `transcript`, and builds the DFA once enough of them would have paid for it.
    #[inline(always)]
    pub(super) fn note(&self, pattern: &Pattern, anchors: Anchors, transcript: &[u8]) {
        let slot = &self.dfas[usize::from(anchors.newline())];
        let cost = TRANSCRIPT_COST + transcript.len() / CHARACTERS_PER_STEP;
        if slot.get().is_none() && (self.until_built.charge(cost) || pattern.tuning.eager) {
            let sample = &transcript[..transcript.len().min(Sample::LEN)];
            // Without the memory for it, searches are merely slower.
            _ = slot.get_or_build(|| match pattern.pair_risk {
                PairRisk::None => pattern.facts(anchors).in_place_dfa(sample, BUILDING_COST.1),
                _ => Ok(None),
            });
        }
    }
}
