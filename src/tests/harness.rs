//! Compiling one pattern for each combination of engines, and comparing their answers.

use std::cell::RefCell;

use super::expr::Expr;
use super::pages::{Place, with_copy};
use super::reference::Reference;
use crate::capi::testing::Buffer;
use crate::config::{Config, Extensions, Forced, ForcedFinder, ForcedGate, Mode, Tuning};
use crate::error::ErrorCode;
use crate::input::{Input, Want};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::Syntax;

pub fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().expect("a whole number"))
}

fn tunings() -> Vec<Tuning> {
    let (plain, all) = (Tuning::PLAIN, Tuning { eager: true, ..Tuning::default() });
    let backtracking = Tuning { dfa: false, ..all };
    vec![
        plain,
        Tuning { prefilter: true, ..plain },
        Tuning { dfa: true, group_dfa: true, ..plain },
        Tuning { backtrack: true, ..plain },
        backtracking,
        Tuning { eager: false, ..backtracking },
        Tuning { vector_bits: 256, ..backtracking },
        Tuning { vector_bits: 0, ..backtracking },
        Tuning { backtrack: false, ..all },
        Tuning { backtrack: false, tiny_caches: true, ..all },
        Tuning { tiny_caches: true, ..all },
        Tuning { tiny_caches: true, ..Tuning::default() },
        Tuning { vector_bits: 256, ..all },
        all,
        Tuning::default(),
    ]
}

/// The `vector_bits` of 64 lanes in plain code.
pub const EMULATED: u16 = 1024;

/// Each part of a kernel, forced, with each kind of vector in turn.
pub fn kernel_tunings() -> Vec<Tuning> {
    use ForcedFinder::*;
    let all = Tuning { eager: true, ..Tuning::default() };
    let finders = [(Everywhere, 1), (Members, 1), (Hashed, 1), (Run, 1)].into_iter();
    let probed = [(Bytes, 1), (Bytes, 2), (Bytes, 3), (Teddy, 2), (Teddy, 3), (Teddy, 4)];
    let gates = [
        ForcedGate::Prefilter,
        ForcedGate::Prefix,
        ForcedGate::Suffix,
        ForcedGate::Dfa,
        ForcedGate::Prefilter,
    ]
    .into_iter()
    .cycle();
    let forced =
        finders.chain(probed).flat_map(|it| [it; 4]).zip(gates).map(|((finder, probes), gate)| {
            Forced { finder: Some(finder), probes: Some(probes), gate: Some(gate) }
        });
    let tunings = forced.enumerate().map(|(index, forced)| Tuning {
        forced,
        vector_bits: [512, EMULATED, 256, 0][index % 4],
        dfa: index % 6 != 1,
        chain: index % 6 != 2,
        tiny_caches: index % 7 == 3,
        ..all
    });
    tunings.chain([Tuning { kernel: false, ..all }]).collect()
}

pub struct Harness<'a> {
    expr: &'a Expr,
    mode: Mode,
    ignore_case: bool,
    /// The plain engine comes first.
    pub patterns: Vec<(Tuning, Pattern)>,
    /// Some forced kernels, for `regexec`.
    buffers: RefCell<Vec<(Tuning, Buffer)>>,
}

impl<'a> Harness<'a> {
    /// Returns `None` for a reference into another branch, which compat mode rejects.
    pub fn new(expr: &'a Expr, mode: Mode, ignore_case: bool, locale: &str) -> Option<Self> {
        let (source, kernels) = (expr.to_string(), kernel_tunings());
        let first =
            source.bytes().fold(0_usize, |hash, byte| hash.wrapping_mul(31) ^ usize::from(byte));
        let picked =
            [0, 11, 22].map(|step| kernels[(first % kernels.len() + step) % kernels.len()]);
        let tunings = [&tunings()[..], &picked[..1]].concat();
        let harness = Self::with_tunings(expr, mode, ignore_case, locale, &tunings)?;
        let buffer = |tuning| {
            (tuning, Buffer::new(&source, ignore_case, &config(expr, mode, tuning), locale))
        };
        Some(Self { buffers: RefCell::new(picked.map(buffer).into()), ..harness })
    }

    /// The same, for only some engines.
    pub fn with_tunings(
        expr: &'a Expr,
        mode: Mode,
        ignore_case: bool,
        locale: &str,
        tunings: &[Tuning],
    ) -> Option<Self> {
        let case = if ignore_case { Syntax::ICASE } else { Syntax::default() };
        let mut patterns = Vec::new();
        for &tuning in tunings {
            let config = config(expr, mode, tuning);
            let locale = Locale::named(locale.as_bytes()).unwrap();
            match Pattern::compile(
                expr.to_string().as_bytes(),
                Syntax::POSIX_EXTENDED | case,
                &config,
                &locale,
            ) {
                Ok(pattern) => patterns.push((tuning, pattern)),
                Err(failure) => {
                    assert_eq!(
                        (failure.error.code(), mode),
                        (ErrorCode::BackReference, Mode::Compat),
                        "{expr}"
                    );
                    return None;
                }
            }
        }
        Some(Self { expr, mode, ignore_case, patterns, buffers: RefCell::default() })
    }

    /// Holds every engine against the reference, or where that is too slow, the plain engine.
    pub fn check(&self, input: Input, backward: bool) {
        let reference = Reference::new(self.expr, self.mode, self.ignore_case, input);
        let naive = (input.text.len() < 24).then(|| reference.search(backward).ok()).flatten();
        let Some(expected) =
            naive.or_else(|| search(&self.patterns[0].1, &input, backward, Want::Groups))
        else {
            return;
        };
        for (tuning, pattern) in &self.patterns {
            for want in [Want::Existence, Want::Span, Want::Groups] {
                let Some(found) = search(pattern, &input, backward, want) else {
                    assert!(
                        pattern.group_count() > 0 && input.text.len() >= 24,
                        "{} hit a limit",
                        self.expr
                    );
                    continue;
                };
                let expected = expected.as_deref().map(|slots| wanted(slots, want));
                assert_eq!(found, expected, "{}", self.describe(&input, backward, want, tuning));
            }
        }
        if !backward && input.last_start == input.text.len() && input.stop == input.text.len() {
            self.check_regexec(&input, expected.as_deref());
        }
    }

    fn check_regexec(&self, input: &Input, expected: Option<&[usize]>) {
        let Input { text, first_start, anchors, .. } = *input;
        let string = (first_start == 0 && !text.contains(&0)).then(|| [text, &[0]].concat());
        let forms = string.iter().map(|it| (&it[..], None)).chain([(text, Some(first_start))]);
        for (index, (tuning, buffer)) in self.buffers.borrow_mut().iter_mut().enumerate() {
            let place =
                [Place::After(text.len() % 64), Place::Before(0), Place::Across(text.len() / 2)]
                    [index];
            for (text, start) in forms.clone() {
                for count in [0, 1, buffer.pattern().group_count() + 1] {
                    // Only back-references can hit a limit, and `check` has seen to those.
                    let Ok(found) =
                        with_copy(text, place, |it| buffer.search(it, start, anchors, count))
                    else {
                        assert!(
                            self.expr.has(|it| matches!(it, Expr::BackRef(_))),
                            "{}",
                            self.expr
                        );
                        continue;
                    };
                    let what = || self.describe(input, false, Want::Groups, tuning);
                    let expected = expected.map(|slots| &slots[..2 * count]);
                    assert_eq!(
                        found.as_deref(),
                        expected,
                        "{count} spans from {start:?}: {}",
                        what()
                    );
                }
            }
        }
    }

    /// The same for a match of all of a short text.
    pub fn check_whole(&self, input: Input) {
        let input = Input { last_start: input.first_start, ..input };
        let mut reference = Reference::new(self.expr, self.mode, self.ignore_case, input);
        reference.is_whole = true;
        let Ok(expected) = reference.search(false) else { return };
        for (tuning, pattern) in &self.patterns {
            let mut searcher = pattern.searcher().unwrap();
            let found = searcher.search_whole(&input, Want::Groups).unwrap();
            let found = found.then(|| searcher.slots().to_vec());
            assert_eq!(
                found,
                expected,
                "all of {}",
                self.describe(&input, false, Want::Groups, tuning)
            );
        }
    }

    /// Whatever is decided from the first `known` bytes of `input` must hold for the whole.
    pub fn check_prefix(&self, input: Input, known: usize) {
        let prefix = Input::new(&input.text[..known], 0, input.anchors);
        for (tuning, pattern) in &self.patterns {
            for want in [Want::Existence, Want::Groups] {
                let Some(expected) = search(pattern, &input, false, want) else { continue };
                let mut searcher = pattern.searcher().unwrap();
                if let Ok(Some(found)) = searcher.search_prefix(&prefix, want) {
                    let found = found.then(|| wanted(searcher.slots(), want));
                    assert_eq!(
                        found,
                        expected,
                        "{known} bytes of {}",
                        self.describe(&input, false, want, tuning)
                    );
                }
            }
        }
    }

    pub fn describe(&self, input: &Input, backward: bool, want: Want, tuning: &Tuning) -> String {
        let Input { text, first_start, last_start, stop, anchors } = input;
        format!(
            "{:?} on \"{}\", {:?}, ignore_case {}, starts {first_start}..={last_start}, stop {stop}, \
             {anchors:?}, backward {backward}, {want:?}, {tuning:?}",
            self.expr.to_string(),
            text.escape_ascii(),
            self.mode,
            self.ignore_case,
        )
    }
}

fn config(expr: &Expr, mode: Mode, tuning: Tuning) -> Config<'static> {
    let (enhanced, crlf) = (expr.is_enhanced(), expr.has(|it| matches!(it, Expr::CrLfEnd)));
    let extensions = Extensions { enhanced, crlf, ..Extensions::default() };
    Config { mode, tuning, extensions, ..Config::default() }
}

fn wanted(slots: &[usize], want: Want) -> Vec<usize> {
    match want {
        Want::Existence => Vec::new(),
        Want::Span => slots[..2].to_vec(),
        Want::Groups => slots.to_vec(),
    }
}

/// The outer `None` is a search that hit a limit.
pub fn search(
    pattern: &Pattern,
    input: &Input,
    backward: bool,
    want: Want,
) -> Option<Option<Vec<usize>>> {
    let mut searcher = pattern.searcher().unwrap();
    let found =
        if backward { searcher.search_backward(input, want) } else { searcher.search(input, want) };
    Some(found.ok()?.then(|| wanted(searcher.slots(), want)))
}
