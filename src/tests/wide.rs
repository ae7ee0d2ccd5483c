//! The wide calls, for both widths of `wchar_t`, against searches of the same text in UTF-8.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use fastrand::Rng;

use super::approximate::{pattern, pick, repeat};
use crate::capi::constants::*;
use crate::capi::posix::regfree;
use crate::capi::tre::{self, ApproximateMatch};
use crate::capi::types::{Match, PatternBuffer};
use crate::config::Config;
use crate::input::{Anchors, Input, UNSET, Want};
use crate::locale::Locale;
use crate::search::{InPlace, Pattern, WideChar, WideInput};
use crate::{Syntax, Tolerance, Tuning, utf8};

const LETTERS: [char; 8] = ['a', 'a', 'b', ' ', 'é', 'я', '中', '𐐨'];

const LOOK_AROUNDS: [&str; 6] = [
    "(?<=(𐐨|😀{3}))[^😀]",
    "(?<!^.{20})b",
    "(?<=(я).*)a",
    r"(?<=\b..)é",
    "a(?=.*(中))",
    "b(?!.{60})",
];

trait Width: WideChar + Default {
    fn encode(text: &str) -> Vec<Self>;
}

impl Width for u16 {
    fn encode(text: &str) -> Vec<Self> {
        text.encode_utf16().collect()
    }
}

impl Width for u32 {
    fn encode(text: &str) -> Vec<Self> {
        text.chars().map(Self::from).collect()
    }
}

type Spans = Option<Vec<[i32; 2]>>;

struct Wide(PatternBuffer);

impl Wide {
    fn new<W: Width>(pattern: &[W]) -> Self {
        let mut buffer = MaybeUninit::zeroed();
        // SAFETY: the pattern has its length, and zeros are a valid buffer.
        unsafe {
            let cflags = REG_EXTENDED | REG_ENHANCED;
            assert_eq!(
                tre::regwcomp(buffer.as_mut_ptr(), pattern.as_ptr(), Some(pattern.len()), cflags),
                0
            );
            Self(buffer.assume_init())
        }
    }

    /// Without a `start`, it searches a terminated copy of `text`.
    fn search<W: Width>(
        &self,
        text: &[W],
        start: Option<usize>,
        count: usize,
        edits: u32,
    ) -> Spans {
        let (terminated, eflags) =
            ([text, &[W::default()]].concat(), start.map_or(0, |_| REG_STARTEND));
        let span = Match { rm_so: start.unwrap_or(0) as _, rm_eo: text.len() as _ };
        let mut spans = vec![span; count.max(1)];
        let (string, pmatch) = (terminated.as_ptr(), spans.as_mut_ptr());
        // SAFETY: the text is terminated, there are enough entries, and the parameters get filled.
        let code = unsafe {
            let mut parameters = MaybeUninit::uninit();
            tre::regaparams_default(parameters.as_mut_ptr());
            let parameters =
                tre::ApproximateParameters { max_err: edits as _, ..parameters.assume_init() };
            let found = &mut ApproximateMatch {
                nmatch: count,
                pmatch,
                cost: 0,
                num_ins: 0,
                num_del: 0,
                num_subst: 0,
            };
            match edits {
                0 => tre::regwexec(&self.0, string, None, (pmatch, count), eflags),
                _ => tre::regawexec(&self.0, string, None, found, parameters, eflags),
            }
        };
        assert!(code == REG_NOERROR || code == REG_NOMATCH, "error {code}");
        (code == REG_NOERROR)
            .then(|| spans[..count].iter().map(|it| [it.rm_so, it.rm_eo]).collect())
    }
}

impl Drop for Wide {
    fn drop(&mut self) {
        // SAFETY: the buffer is valid.
        unsafe { regfree(&mut self.0) }
    }
}

/// Runs of one script and of several, long enough for a few windows.
fn text(rng: &mut Rng) -> String {
    let run = |rng: &mut Rng| {
        let letters =
            pick(rng, &[&LETTERS[..], &LETTERS[..4], &LETTERS[3..7], &['-'], &['😀'], &['a']]);
        (0..pick(rng, &[1, 5, 15, 17, 44, 130, 400]))
            .map(|_| pick(rng, letters))
            .collect::<String>()
    };
    (0..rng.usize(..5)).map(|_| run(rng)).collect()
}

fn compare<W: Width>(rng: &mut Rng, source: &str, most_edits: u32) {
    let narrow = utf8::Regex::builder(Syntax::POSIX_EXTENDED).enhanced(true).build(source).unwrap();
    let wide = Wide::new(&W::encode(source));
    for _ in 0..6 {
        let (text, edits) = (text(rng), pick(rng, &[0, 0, 0, most_edits]));
        let start = rng.bool().then(|| text.floor_char_boundary(rng.usize(..=text.len())));
        let count = pick(rng, &[0, 1, narrow.captures_len()]);
        let widen = |offset| W::encode(&text[..offset]).len();
        let span = |it: Option<utf8::Match>| {
            it.map_or([-1; 2], |it| [it.start(), it.end()].map(|it| widen(it) as i32))
        };
        let expected =
            narrow.captures_approximate_at(&text, start.unwrap_or(0), Tolerance::edits(edits));
        let expected =
            expected.unwrap().map(|(groups, _)| groups.iter().take(count).map(span).collect());
        let found = wide.search(&W::encode(&text), start.map(widen), count, edits);
        assert_eq!(found, expected, "{source} on {text:?} from {start:?} with {edits} edits");
    }
}

#[test]
fn answers_are_those_for_utf8() {
    repeat(400, |rng| {
        let source = pattern(rng, &LETTERS, 2, 5).to_string();
        compare::<u16>(rng, &source, 1);
        compare::<u32>(rng, &source, 1);
    });
}

#[test]
fn answers_may_depend_on_distant_text() {
    repeat(20, |rng| {
        for source in ["(.)\\1я", "a.*?𐐨", "^.*中", "😀+$"].iter().chain(&LOOK_AROUNDS) {
            compare::<u16>(rng, source, 0);
            compare::<u32>(rng, source, 0);
        }
    });
}

/// A plain search of UTF-8 against one that has its DFA from the second text on.
fn compare_in_place<W: Width>(rng: &mut Rng, source: &str, syntax: Syntax) {
    let locale = Locale::builtin_utf8().unwrap();
    let [plain, eager] =
        [Tuning::PLAIN, Tuning { eager: true, ..Tuning::default() }].map(|tuning| {
            let config = Config { tuning, ..Config::default() };
            Pattern::compile(source.as_bytes(), syntax, &config, &locale)
                .map_err(|it| it.error)
                .unwrap()
        });
    let (built, mut searcher, newline) =
        (InPlace::default(), plain.searcher().unwrap(), rng.bool());
    for _ in 0..10 {
        let mut text = text(rng).replace("b ", pick(rng, &["b ", "b\n", "Я"]));
        if rng.u8(..4) > 0 {
            text.retain(|it| it.len_utf16() == 1);
        }
        let start = text.floor_char_boundary(pick(rng, &[0, 0, 1, text.len() / 2, text.len()]));
        let anchors = Anchors::new(rng.bool(), rng.bool(), newline);
        let (want, count) =
            pick(rng, &[(Want::Existence, 0), (Want::Span, 2), (Want::Groups, plain.slot_count())]);
        let widen = |&at: &usize| if at == UNSET { at } else { W::encode(&text[..at]).len() };
        let found = searcher.search(&Input::new(text.as_bytes(), start, anchors), want).unwrap();
        let expected = found.then(|| searcher.slots()[..count].iter().map(widen).collect());
        let wide = W::encode(&text);
        let measure = |most: usize| &wide[..most.min(wide.len())];
        let input = WideInput { measure, start: widen(&start), anchors };
        let found = eager.search_wide(&built, input, want, |slots| Some(slots?[..count].to_vec()));
        assert_eq!(found.unwrap(), expected, "{source} on {text:?} from {start}, {anchors:?}");
    }
}

#[test]
fn searches_in_place_give_the_answers_of_the_plain_engine() {
    repeat(400, |rng| {
        let longest = pick(rng, &[3, 5, 12]);
        let source = pattern(rng, &LETTERS[..7], 2, longest).to_string();
        let syntax = Syntax::POSIX_EXTENDED | pick(rng, &[Syntax::default(), Syntax::ICASE]);
        compare_in_place::<u16>(rng, &source, syntax);
        compare_in_place::<u32>(rng, &source, syntax);
    });
    // Matches at the edge of a window, and attempts that use up the budget.
    for source in ["-{9}a", "a{8}$", "[-a]*я", "(a|-)*a.{12}b"] {
        repeat(5, |rng| compare_in_place::<u32>(rng, source, Syntax::POSIX_EXTENDED));
    }
}

#[test]
fn a_lone_surrogate_is_a_character_of_its_own() {
    fn check<W: Width + From<u16>>() {
        let text = [0x61, 0xdc28, 0xd801, 0x62].map(W::from);
        let find = |pattern: &[W]| Wide::new(pattern).search(&text, None, 1, 0);
        assert_eq!(find(&W::encode("a..b")), Some(vec![[0, 4]]));
        assert_eq!(find(&text[2..]), Some(vec![[2, 4]]));
        assert_eq!(find(&W::encode(r"a\w|𐐨")), None);
    }
    check::<u16>();
    check::<u32>();
}

#[test]
fn no_match_starts_inside_a_pair() {
    let (any, text) = (Wide::new(&u16::encode(".")), u16::encode("𐐨𐐨"));
    assert_eq!(any.search(&text, Some(1), 1, 0), Some(vec![[2, 4]]));
}

#[test]
fn a_value_beyond_unicode_matches_nothing() {
    let text = [0x11_0000, 0x11_0400, u32::MAX, 0x61];
    assert_eq!(Wide::new(&u32::encode(".+")).search(&text, None, 1, 0), Some(vec![[3, 4]]));
}
