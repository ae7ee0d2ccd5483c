//! Each kernel under `regexec`: at every alignment, at the edges of pages, and on text that is
//! unlike what it was chosen for. The random tests hold the same kernels against the naive matcher.

use std::collections::BTreeSet;

use super::harness::kernel_tunings;
use super::pages::{Place, with_copy};
use crate::capi::testing::Buffer;
use crate::config::{Config, Tuning};
use crate::input::{Anchors, Input, Want};
use crate::kernel::{Answer, Kernel, Request};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::simd::Terminated;
use crate::syntax::Syntax;

/// A pattern of each shape, and a text that it matches.
const SHAPES: &[(&str, &str)] = &[
    ("needle", "needle"),
    ("a literal that is longer than one vector", "a literal that is longer than one vector"),
    ("^/usr/(lib|bin)/", "/usr/lib/"),
    (r"\.([ch]|rs)$", ".rs"),
    ("[ ]*$", "  "),
    ("[a-z_]+|[0-9]+|[^[:space:]]", "x_1"),
    ("^([^;]*);([^;]*);([0-9]+)", "a;ü中;42"),
    (r"^(.*)/(.*) HTTP", "a/b/c HTTP"),
    (r"\<(FIXME|TODO|XXX)\>", "TODO"),
    (r#""[^"]*"|'[^']*'"#, "'é 中'"),
    ("[/.-]", "/"),
    ("^ *(do|for|if)", "  for"),
    (r"\b\w+\b", "слово"),
    ("^...... ..:..:..", "Dec 24 13:52:46"),
    ("[0-9a-f]{12}", "0123456789ab"),
    (r"(\w+)@(\w+)\.org", "me@дом.org"),
    ("(^|[[:blank:]])#.*", " # 注释"),
    ("привет|你好|hello", "你好"),
    ("^$", "\n\n"),
];

const FILLERS: [&[u8]; 4] = [
    b"some plain words, 1234 of them\n",
    "обычные слова и 一些汉字 \u{800}\u{d7ff}😀 ".as_bytes(),
    b"ACGTTGCAnneedl TOD 0123456789a;;",
    b"\xff\xc3 \xe4\xb8 \xed\xa0\x80\xe0\x80\x80\x80.r",
];

fn buffer(pattern: &str, tuning: Tuning) -> Buffer {
    Buffer::new(pattern, false, &Config { tuning, ..Config::default() }, "C.UTF-8")
}

fn subject(filler: &[u8], before: usize, hit: &str, after: usize) -> Vec<u8> {
    let fill = |len| filler.iter().copied().cycle().take(len);
    fill(before).chain(hit.bytes()).chain(fill(after)).collect()
}

/// Holds `tuned` against `plain`, on `text` as a string and as a span.
fn compare(
    tuned: &mut Buffer,
    plain: &mut Buffer,
    text: &[u8],
    anchors: Anchors,
    places: &[Place],
) {
    let (all, string) = (plain.pattern().group_count() + 1, [text, &[0]].concat());
    let slots = plain.search(text, Some(0), anchors, all).unwrap();
    for (&place, count) in places.iter().flat_map(|place| [0, 1, all].map(|count| (place, count))) {
        let expected = Ok(slots.as_ref().map(|slots| slots[..2 * count].to_vec()));
        let as_string = with_copy(&string, place, |it| tuned.search(it, None, anchors, count));
        let as_span = with_copy(text, place, |it| tuned.search(it, Some(0), anchors, count));
        let kernel = || tuned.pattern().kernel(anchors).map(ToString::to_string);
        let text = text.escape_ascii();
        assert_eq!(
            as_string,
            expected,
            "the string \"{text}\" {place:?}, {anchors:?}: {:?}",
            kernel()
        );
        assert_eq!(as_span, expected, "the span \"{text}\" {place:?}, {anchors:?}: {:?}", kernel());
    }
}

#[test]
fn every_kernel_is_right_wherever_its_text_lies() {
    let mut parts = BTreeSet::new();
    for (index, &(pattern, hit)) in SHAPES.iter().enumerate() {
        let mut plain = buffer(pattern, Tuning::PLAIN);
        for (number, tuning) in kernel_tunings().into_iter().enumerate() {
            let mut tuned = buffer(pattern, tuning);
            for anchors in [false, true].map(|newline| Anchors::new(false, false, newline)) {
                // The first text decides on the kernel, which the other fillers then surprise.
                let fillers = FILLERS.iter().cycle().skip((index + number) % 2);
                for (step, filler) in (0..100).zip(fillers.flat_map(|filler| [filler; 25])) {
                    let before = if step % 3 == 2 { 0 } else { (step + 1) * 37 % 140 };
                    let hit =
                        &hit[..hit.floor_char_boundary(hit.len() - usize::from(step % 7 == 6))];
                    let text = subject(filler, before, hit, step * 11 % 4 * 23);
                    let places = [
                        Place::After(step % 64),
                        Place::Before(0),
                        Place::Before(step),
                        Place::Across(step + 1),
                    ];
                    compare(&mut tuned, &mut plain, &text, anchors, &places);
                    parts.extend(
                        tuned
                            .pattern()
                            .kernel(anchors)
                            .filter(|_| step == 0)
                            .map(ToString::to_string),
                    );
                }
            }
        }
    }
    for part in [
        "gate: none",
        "gate: the prefilter",
        "gate: the first byte and the prefix",
        "gate: the last byte",
        "gate: the DFA",
        "probed at offset",
        "with which a match can start",
        "by tables at 2",
        "by tables at 3",
        "by tables at 4",
        "by a hash",
        "in a row",
        "the end of a line and the start",
        "which every match contains",
        "strings: matched by a DFA",
        "only the first",
        "backwards from the end",
        "too many to skip",
        "matcher: a chain",
        "groups: from the span",
        "groups: from the general search",
        "matcher: the general search",
    ] {
        assert!(parts.iter().any(|kernel| kernel.contains(part)), "no kernel had {part:?}");
    }
}

#[test]
fn a_long_string_is_searched_across_its_pages() {
    for (&(pattern, hit), tuning) in SHAPES.iter().zip(kernel_tunings().into_iter().cycle()) {
        let (mut tuned, mut plain) = (buffer(pattern, tuning), buffer(pattern, Tuning::PLAIN));
        for before in (4040..4110).step_by(3).chain([8190, 20_000]) {
            let text = subject(FILLERS[before % 3], before, hit, before % 2 * 5000);
            let places = [Place::After(0), Place::Before(0)];
            compare(&mut tuned, &mut plain, &text, Anchors::default(), &places);
        }
    }
}

#[test]
fn probes_follow_the_text() {
    let (mut tuned, anchors) = (buffer("qzqz-ee", Tuning::default()), Anchors::default());
    let mut settle_on = |line: &str| {
        for _ in 0..20_000 {
            assert_eq!(tuned.search(line.as_bytes(), None, anchors, 0), Ok(None));
        }
        let string = Terminated::all_in(line.as_bytes()).next().unwrap();
        tuned.pattern().kernel(anchors).unwrap().admit(string).is_none()
    };
    assert!(settle_on("we see the tree - even here, between the weeds\0"));
    assert!(settle_on("qzqz-ea qzqz-ae qzqz-ea qzqz-ae qzqz-ea qzqz-ae\0"));
}

#[test]
fn a_long_literal_is_found_however_it_repeats_itself() {
    for (unit, other) in [("a", "A"), ("ab", "AB"), ("яs", "Яſ")] {
        let pattern = format!("({}c)", unit.repeat(700));
        let config = Config::default();
        for ignore_case in [false, true] {
            let mut tuned = Buffer::new(&pattern, ignore_case, &config, "C.UTF-8");
            let unit = if ignore_case { other } else { unit };
            let text = format!("{}c{}c-", unit.repeat(699), unit.repeat(30_000));
            let span = [text.len() - 2 - 700 * unit.len(), text.len() - 1];
            let mut search =
                |start| tuned.search(text.as_bytes(), Some(start), Anchors::default(), 2);
            assert_eq!(search(0), Ok(Some([span, span].concat())));
            assert_eq!(search(span[0] + 1), Ok(None));
        }
    }
}

#[test]
fn a_dfa_keeps_going_with_more_wide_literals_than_columns() {
    let han = |number: u32| char::from_u32(0x4e00 + number % 700).unwrap();
    let words: Vec<String> =
        (0..400).map(|at| [at, 3 * at + 1].map(han).iter().collect()).collect();
    let pattern = words.join("|");
    let mut plain = buffer(&pattern, Tuning::PLAIN);
    let mut lazy = buffer(&pattern, Tuning { dfa: true, ..Tuning::PLAIN });
    let mut hot = buffer(&pattern, Tuning { eager: true, ..Tuning::default() });
    for (at, word) in (0..).zip(&words) {
        let text = format!("{}{}{word}{}", han(at), han(at + 5), han(7 * at));
        for tuned in [&mut lazy, &mut hot] {
            compare(tuned, &mut plain, text.as_bytes(), Anchors::default(), &[Place::Before(0)]);
        }
    }
}

fn compile(pattern: &str) -> Pattern {
    let locale = Locale::named(b"C").unwrap();
    Pattern::compile(pattern.as_bytes(), Syntax::POSIX_EXTENDED, &Config::default(), &locale)
        .unwrap()
}

/// Gives `pattern` a kernel for `line`.
fn settle<'a>(pattern: &'a Pattern, line: &str) -> &'a Kernel {
    let input = Input::new(line.as_bytes(), 0, Anchors::default());
    for _ in 0..20_000 {
        pattern.searcher().unwrap().search(&input, Want::Groups).unwrap();
    }
    pattern.kernel(input.anchors).unwrap()
}

#[test]
fn a_candidate_stays_with_the_kernel_that_found_it() {
    let (pattern, text) = (compile("Q[a-z]+@"), b"xx Qabc@ yy\0");
    let first = settle(&pattern, "QaQbQcQdQeQfQg");
    let candidate = first.admit(Terminated::all_in(text).next().unwrap()).unwrap().offset();
    assert!(candidate > 3 && !std::ptr::eq(first, settle(&pattern, "a@b@c@d@e@f@g@")));
    let whole = Request::new(&text[..11], 0, Anchors::default());
    let (request, mut slots) = (Request { admitted: Some((first, candidate)), ..whole }, [0; 2]);
    let answer = pattern.ask_kernel(request, Want::Span, &mut slots);
    assert!(matches!((answer, slots), (Answer::Match, [3, 8]) | (Answer::Pass, [..=3, _])));
}

#[test]
fn a_chain_passes_on_a_search_that_would_read_its_runs_again_and_again() {
    let (pattern, text) = (compile("^(.*)a([ab]*)c"), format!("{} c", "a".repeat(20_000)));
    assert!(settle(&pattern, "xxabc").to_string().contains("a chain"));
    let request = Request::new(text.as_bytes(), 0, Anchors::default());
    // A meter that has run out would pass it on for another reason.
    pattern.meter(request.anchors).stop();
    assert_eq!(pattern.ask_kernel(request, Want::Groups, &mut [0; 6]), Answer::Pass);
}

#[test]
fn a_character_that_the_sample_lacks_may_still_go_on_with_a_match() {
    for pattern in ["#[ա-ֆ]*", "#[ա-ֆ]?", "[ա-ֆ]*#$", "#[^ա-ֆ]*", "(#|%[ա-ֆ])+"] {
        let mut plain = buffer(pattern, Tuning::PLAIN);
        let mut tuned = buffer(pattern, Tuning { eager: true, ..Tuning::default() });
        for text in ["a # b #", "#բառ", "բառ#", "é#éբ#%բ", "#中 բ"] {
            compare(
                &mut tuned,
                &mut plain,
                text.as_bytes(),
                Anchors::default(),
                &[Place::Before(0)],
            );
        }
    }
}
