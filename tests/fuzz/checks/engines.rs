//! Each fast path gives the plain engine's answers, whichever question is asked.

use std::ops::Range;

use dialex::{
    Builder, Captures, Error, ErrorCode, Forced, ForcedFinder, ForcedGate, Limits, Regex, Syntax,
    Tuning,
};

use super::dice::Dice;
use super::expression::Expression;

/// Enough for several rounds of the widest vector loop.
const LONGEST_SUBJECT: usize = 400;
const MOST_MATCHES: usize = 6;

#[derive(Debug, PartialEq)]
struct Answers {
    exists: bool,
    spans: Vec<Range<usize>>,
    groups: Vec<Captures>,
    from_start: Option<Captures>,
}

impl Answers {
    fn of(regex: &Regex, subject: &[u8], start: usize) -> Result<Self, Error> {
        Ok(Self {
            exists: regex.is_match(subject)?,
            spans: regex.find_iter(subject).take(MOST_MATCHES).collect::<Result<_, _>>()?,
            groups: regex.captures_iter(subject).take(MOST_MATCHES).collect::<Result<_, _>>()?,
            from_start: regex.captures_at(subject, start)?,
        })
    }

    fn are_consistent(&self) -> bool {
        let wholes = self.groups.iter().map(|groups| groups.get(0));
        self.exists != self.spans.is_empty() && wholes.eq(self.spans.iter().cloned().map(Some))
    }
}

fn forced(dice: &mut Dice) -> Forced {
    use ForcedFinder::*;
    Forced {
        finder: Some(dice.pick(&[Everywhere, Members, Bytes, Teddy, Hashed, Run])),
        probes: Some(dice.pick(&[1, 2, 3, 4])),
        gate: Some(dice.pick(&[
            ForcedGate::Prefilter,
            ForcedGate::Prefix,
            ForcedGate::Suffix,
            ForcedGate::Dfa,
        ])),
    }
}

fn fast_paths(dice: &mut Dice) -> [Tuning; 13] {
    let vector_bits = dice.pick(&[512, 256, 0]);
    let plain = Tuning { vector_bits, ..Tuning::PLAIN };
    let all = Tuning { eager: true, ..Tuning::default() };
    let tiny_caches = dice.one_in(2);
    let (forced, has_dfa) = (forced(dice), dice.one_in(2));
    [
        Tuning { prefilter: true, ..plain },
        Tuning { dfa: true, tiny_caches, ..plain },
        Tuning { backtrack: true, tiny_caches, ..plain },
        Tuning { group_dfa: true, tiny_caches, ..plain },
        Tuning { backtrack: true, chain: true, ..plain },
        Tuning { backtrack: false, chain: false, vector_bits, ..all },
        Tuning { chain: false, tiny_caches: true, vector_bits, ..all },
        Tuning { vector_bits: 0, ..all },
        Tuning { vector_bits: 256, ..all },
        Tuning { forced, vector_bits, tiny_caches, ..all },
        Tuning { forced, vector_bits, dfa: has_dfa, chain: !has_dfa, ..all },
        all,
        Tuning::default(),
    ]
}

pub fn check(input: &[u8]) {
    let dice = &mut Dice(input);
    let syntax =
        dice.pick(&[Syntax::POSIX_EXTENDED, Syntax::EGREP | Syntax::HAT_LISTS_NOT_NEWLINE]);
    let syntax = dice.pick(&[syntax, syntax, syntax | Syntax::ICASE]);
    let mut limits = Limits::default();
    (limits.size, limits.steps) = (5000, 20_000);
    let builder = Builder::new(syntax)
        .limits(limits)
        .mode(dice.mode())
        .locale(dice.locale())
        .newline_anchor(dice.one_in(2));
    let is_enhanced = dice.one_in(2);
    let builder = builder.enhanced(is_enhanced).crlf(dice.one_in(4));
    let (tunings, expression) = (fast_paths(dice), Expression::with_syntax(dice, is_enhanced));
    let build = |tuning| builder.tuning(tuning).build(&expression.pattern);
    let Ok(plain) = build(Tuning::PLAIN) else { return };
    let tuned = tunings.map(|tuning| (tuning, build(tuning).unwrap()));
    // The second subject meets whatever the first one left in the caches.
    for _ in 0..2 {
        let subject = expression.subject(dice, LONGEST_SUBJECT);
        let start = dice.below(subject.len() + 1);
        let (pattern, text) = (expression.pattern.escape_ascii(), subject.escape_ascii());
        let case = format!("{pattern} on {text} from {start} with {builder:?}");
        let answers = |regex| {
            let excuse = |error: &Error| {
                let is_fair = expression.has_references && error.code() == ErrorCode::Space;
                assert!(is_fair, "{error} for {case}");
            };
            Answers::of(regex, &subject, start).inspect_err(excuse).ok()
        };
        let Some(expected) = answers(&plain) else { continue };
        assert!(expected.are_consistent(), "{expected:?} for {case}");
        for (tuning, regex) in &tuned {
            if let Some(actual) = answers(regex) {
                assert_eq!(actual, expected, "{tuning:?} for {case}");
            }
        }
    }
}
