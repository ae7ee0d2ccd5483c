//! Searching from an offset, groups, and stepping through all matches.

use std::ops::Range;

use dialex::{Captures, ErrorCode, Regex};

use crate::{extended, locales, regex};

fn spans(regex: &Regex, text: impl AsRef<[u8]>) -> Vec<(usize, usize)> {
    let found: Vec<_> = regex.find_iter(&text).map(Result::unwrap).collect();
    let with_groups = regex.captures_iter(&text).map(|groups| groups.unwrap().get(0).unwrap());
    assert_eq!(found, with_groups.collect::<Vec<_>>());
    found.into_iter().map(|span| (span.start, span.end)).collect()
}

fn groups(captures: Captures) -> Vec<Option<Range<usize>>> {
    captures.iter().collect()
}

#[test]
fn find_at_counts_from_the_start_of_the_text() {
    let digits = regex("[0-9]+");
    let found = [0, 2, 3, 6].map(|start| digits.find_at("p47 q9", start).unwrap());
    assert_eq!(found, [Some(1..3), Some(2..3), Some(5..6), None]);
}

#[test]
fn find_at_lets_anchors_see_the_text_before() {
    for pattern in ["^q", r"\`q", r"\<q", r"\bq"] {
        assert_eq!(regex(pattern).find_at("pq", 1), Ok(None), "{pattern}");
    }
    assert_eq!(regex(r"\Bq").find_at("жq", 2), Ok(Some(2..3)));
    let line_start = extended().newline_anchor(true).build("^q").unwrap();
    assert_eq!(line_start.find_at("p\nq", 2), Ok(Some(2..3)));
}

#[test]
fn the_end_is_a_start_and_nothing_past_it_is() {
    let empty = regex("(p*)");
    assert_eq!(empty.find_at("qq", 2), Ok(Some(2..2)));
    for start in [3, usize::MAX] {
        assert_eq!(empty.find_at("qq", start), Ok(None));
        assert_eq!(empty.captures_at("qq", start), Ok(None));
    }
}

#[test]
fn a_start_inside_a_character_moves_to_the_next() {
    for start in 1..=3 {
        assert_eq!(regex("p*").find_at("語ж", start), Ok(Some(3..3)));
        assert_eq!(regex(".").find_at("語ж", start), Ok(Some(3..5)));
    }
}

#[test]
fn captures_tell_empty_from_unset() {
    let pattern = regex("(p)(q)?(r*)");
    let found = pattern.captures_at("pq p", 1).unwrap().unwrap();
    assert_eq!((pattern.group_count(), found.iter().len()), (3, 4));
    assert_eq!([1, 2, 4, usize::MAX].map(|group| found.get(group)), [Some(3..4), None, None, None]);
    assert_eq!(groups(found), [Some(3..4), Some(3..4), None, Some(4..4)]);
}

#[test]
fn captures_go_beyond_nine_groups() {
    let found = regex(&"(.)".repeat(300)).captures("p".repeat(300)).unwrap().unwrap();
    assert!((1..=300).all(|group| found.get(group) == Some(group - 1..group)));
}

#[test]
fn no_group_lingers_from_the_match_before() {
    let either = regex("(p)|(q)");
    let found: Vec<_> = either.captures_iter("pq").map(|found| groups(found.unwrap())).collect();
    assert_eq!(found, [[Some(0..1), Some(0..1), None], [Some(1..2), None, Some(1..2)]]);
}

#[test]
fn iterators_step_over_empty_matches_and_whole_characters() {
    assert_eq!(spans(&regex(""), ""), [(0, 0)]);
    assert_eq!(spans(&regex("p"), ""), []);
    assert_eq!(spans(&regex("pp"), "ppppp"), [(0, 2), (2, 4)]);
    assert_eq!(spans(&regex("p*"), "ppqqp"), [(0, 2), (3, 3), (4, 5)]);
    assert_eq!(spans(&regex("p|$"), "qp"), [(1, 2)]);
    assert_eq!(spans(&regex(""), "ж語😀"), [(0, 0), (2, 2), (5, 5), (9, 9)]);
    assert_eq!(spans(&regex("ж*"), "ж語語ж"), [(0, 2), (5, 5), (8, 10)]);
    assert_eq!(spans(&regex(r"\b"), "жp 語"), [(0, 0), (3, 3), (4, 4), (7, 7)]);
    assert_eq!(spans(&regex(r"(.?)\1"), "жжqр"), [(0, 4), (5, 5), (7, 7)]);
}

#[test]
fn iterators_step_by_byte_where_there_are_no_longer_characters() {
    assert_eq!(spans(&extended().build("").unwrap(), "ж"), [(0, 0), (1, 1), (2, 2)]);
    assert_eq!(spans(&regex(""), b"\xe2\x82\xd0\xb6"), [(0, 0), (1, 1), (2, 2), (4, 4)]);
}

#[test]
fn iterators_keep_in_step_with_trail_bytes_that_look_like_ascii() {
    if locales::available(&["ja_JP.SHIFT_JIS"]) {
        let letters = extended().locale("ja_JP.SHIFT_JIS").build("A*").unwrap();
        assert_eq!(spans(&letters, b"\x83AA\x83\x83\x83A"), [(0, 0), (2, 3), (5, 5), (7, 7)]);
    }
}

#[test]
fn iterators_do_not_take_the_last_end_for_a_start() {
    assert_eq!(spans(&regex("^p"), "pp\np"), [(0, 1)]);
    assert_eq!(spans(&regex(r"\<."), "pq r"), [(0, 1), (3, 4)]);
    let lines = extended().newline_anchor(true).build("^.?").unwrap();
    assert_eq!(spans(&lines, "pp\nq\n"), [(0, 1), (3, 4), (5, 5)]);
}

#[test]
fn iterators_of_one_pattern_are_independent_and_stay_finished() {
    let word = regex(r"\w+");
    let (mut first, mut second) = (word.find_iter("p qq"), word.find_iter(" rrr"));
    let turns = [first.next(), second.next(), first.next(), second.next(), second.next()];
    assert_eq!(turns, [Some(Ok(0..1)), Some(Ok(1..4)), Some(Ok(2..4)), None, None]);
}

#[test]
fn answers_stay_the_same_as_a_pattern_gets_hot() {
    let (pair, line) = (regex(r"(\w+)=([0-9]*)"), "größe=47; ");
    let text = line.repeat(5000);
    let expected = (0..text.len())
        .step_by(line.len())
        .map(|at| vec![Some(at..at + 10), Some(at..at + 7), Some(at + 8..at + 10)]);
    assert!(pair.captures_iter(&text).map(|found| groups(found.unwrap())).eq(expected));
}

#[test]
fn a_pattern_keeps_the_locale_that_its_thread_had() {
    let letter = || extended().build(r"^\w$").unwrap();
    let (in_c, guard) = (letter(), locales::ThreadLocale::new("C.UTF-8"));
    let in_utf8 = letter();
    assert_eq!(in_c.is_match("ж"), Ok(false));
    drop(guard);
    assert_eq!(in_utf8.is_match("ж"), Ok(true));
}

#[test]
fn an_unknown_locale_is_an_error() {
    // On Windows, any name that ends in UTF-8 chooses the built-in locale.
    let unknown = if cfg!(windows) { "xx_XX.1252" } else { "xx_XX.UTF-8" };
    for name in [unknown, "C\0", &"p".repeat(5000)] {
        let error = extended().locale(name).build("p").unwrap_err();
        assert_eq!((error.code(), error.offset()), (ErrorCode::BadPattern, None));
        assert_eq!(error.to_string(), "no locale of this name is installed");
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn offsets_go_beyond_32_bits() {
    // Zeroed pages take no memory until they are written.
    let far = 1 << 32;
    let mut text = vec![0; far + 8];
    text[far + 2..far + 5].copy_from_slice(b"pqq");
    let found = regex("p(q+)").captures_at(&text, far - 8).unwrap().unwrap();
    assert_eq!(groups(found), [Some(far + 2..far + 5), Some(far + 3..far + 5)]);
}

#[test]
fn no_group_survives_from_an_earlier_search() {
    let pattern = regex(&format!("^{}r", "(p)?".repeat(70)));
    for count in [70, 64, 62, 1, 0] {
        let found = pattern.captures_at(&("p".repeat(count) + "r"), 0).unwrap().unwrap();
        let expected = (0..70).map(|index| (index < count).then_some(index..index + 1));
        assert!(found.iter().skip(1).eq(expected), "{count}");
    }
}
