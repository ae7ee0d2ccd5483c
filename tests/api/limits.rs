//! Each limit gives a clear error, spoils nothing, and can be raised.

use dialex::{Builder, Error, ErrorCode, Limits, Mode};

use crate::extended;

const NESTING: &str = "groups and repeats nest deeper than the nesting limit";
const SIZE: &str = "the pattern, with its repeats written out, exceeds the size limit";
const MEMORY: &str = "the search needs more than the memory limit";
const STEPS: &str = "the back-references need more work than the step limit";

fn limited(change: impl FnOnce(&mut Limits)) -> Builder<'static> {
    let mut limits = Limits::default();
    change(&mut limits);
    extended().limits(limits)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Error>, code: ErrorCode, message: &str) {
    let error = outcome.unwrap_err();
    assert_eq!((error.code(), error.to_string().as_str()), (code, message));
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + "p" + &")".repeat(depth)
}

/// The back-references must try every way to cut a run of letters in three before they fail.
const COSTLY: &str = r"^((p|qr)*)(p*)(p*)-\4\3\1q$";

fn costly_text(run: usize) -> String {
    format!("{0}-{0}pq", "p".repeat(run))
}

#[test]
fn nesting_counts_groups_and_repeats() {
    let shallow = limited(|limits| limits.nesting = 4);
    for fits in [&nested(4), "((p)*)+", "(p)(p)(p)(p)(p)"] {
        assert_eq!(shallow.build(fits).unwrap().is_match("ppppp"), Ok(true));
    }
    for too_deep in [&nested(5), "((p*q)*r)+", "p{2}{2}{2}{2}{2}"] {
        assert_refused(shallow.build(too_deep), ErrorCode::Size, NESTING);
    }
    assert_eq!(shallow.build(nested(9)).unwrap_err().offset(), Some(4));
}

#[test]
fn nesting_can_be_raised() {
    let depth = Limits::default().nesting + 1;
    assert_refused(extended().build(nested(depth)), ErrorCode::Size, NESTING);
    let deep = limited(|limits| limits.nesting = depth).build(nested(depth)).unwrap();
    assert_eq!(deep.captures("qp").unwrap().unwrap().get(depth), Some(1..2));
}

#[test]
fn size_bounds_what_repeats_add_and_not_what_is_written() {
    let sized = |size, pattern: &str| limited(|limits| limits.size = size).build(pattern);
    assert_refused(sized(500, "(p{30}){30}"), ErrorCode::Size, SIZE);
    for regex in [sized(5000, "(p{30}){30}"), sized(0, &"p".repeat(900))] {
        assert_eq!(regex.unwrap().find("p".repeat(901)), Ok(Some(0..900)));
    }
}

/// Every group of `depth` that close with `closer` around `p*` starts with the match.
#[track_caller]
fn assert_nests(builder: Builder, closer: &str, depth: usize) {
    let regex = builder.build("(".repeat(depth) + "p*" + &closer.repeat(depth)).unwrap();
    for (text, span) in [("ppp", 0..3), ("", 0..0)] {
        let found = regex.captures(text).unwrap().unwrap();
        assert!(found.iter().all(|group| group == Some(span.clone())), "{closer} on {text:?}");
    }
}

#[test]
fn an_optional_part_adds_nothing_to_the_size() {
    for mode in [Mode::Posix, Mode::Compat] {
        assert_nests(limited(|limits| limits.size = 0).mode(mode), ")?", 2000);
    }
}

#[test]
fn loops_over_an_empty_body_nest_deeply() {
    for closer in [")*", ")+"] {
        assert_nests(extended(), closer, 3000);
        assert_nests(extended().mode(Mode::Compat), closer, 3000);
    }
    assert_nests(extended(), "q*)*", 3000);
}

#[test]
fn a_literal_of_megabytes_is_found() {
    let digits: String = (0..400_000).map(|number| (number * 7919_u64).to_string()).collect();
    let regex = extended().build(&digits).unwrap();
    assert_eq!(regex.find(format!("p{digits}q")), Ok(Some(1..digits.len() + 1)));
    assert_eq!(regex.find(format!("p{}q", &digits[..digits.len() - 1])), Ok(None));
}

#[test]
fn a_size_that_could_never_be_built_is_refused_under_any_limit() {
    let bomb = "((((p{32767}){32767}){32767}){32767}){32767}";
    for builder in [extended(), limited(|limits| limits.size = usize::MAX)] {
        assert_refused(builder.build(bomb), ErrorCode::Size, SIZE);
    }
}

#[test]
fn memory_and_steps_stop_a_search_and_leave_the_pattern_usable() {
    let low = [
        (limited(|limits| limits.memory = 16 << 10), MEMORY),
        (limited(|limits| limits.steps = 1000), STEPS),
    ];
    for mode in [Mode::Posix, Mode::Compat] {
        for (builder, message) in low {
            let (regex, text) = (builder.mode(mode).build(COSTLY).unwrap(), costly_text(100));
            for _ in 0..3 {
                assert_refused(regex.is_match(&text), ErrorCode::Space, message);
                assert_refused(regex.captures(&text), ErrorCode::Space, message);
                assert_refused(regex.replace_all(&text, "&"), ErrorCode::Space, message);
                assert_eq!(regex.find("pp-ppq"), Ok(Some(0..6)));
                assert_eq!(regex.find(costly_text(1)), Ok(None));
            }
        }
        assert_eq!(extended().mode(mode).build(COSTLY).unwrap().find(costly_text(100)), Ok(None));
    }
}

#[test]
fn an_iterator_ends_after_its_error() {
    let regex = limited(|limits| limits.steps = 1000).newline_anchor(true).build(COSTLY).unwrap();
    let text = format!("p-pq\n{}\np-pq", costly_text(100));
    let mut matches = regex.find_iter(&text);
    assert_eq!(matches.next(), Some(Ok(0..4)));
    assert_refused(matches.next().unwrap(), ErrorCode::Space, STEPS);
    assert_eq!(matches.next(), None);
}

#[test]
fn steps_do_not_limit_a_pattern_without_back_references() {
    let regex = limited(|limits| limits.steps = 0).build("(p|pp)*(p*)*q").unwrap();
    let found = regex.captures("p".repeat(50_000) + "q").unwrap().unwrap();
    assert_eq!(found.get(1), Some(49_998..50_000));
}

#[test]
fn any_limit_gives_the_right_answer_or_an_error() {
    let text = "pqqp".repeat(200) + "r";
    let values = (0..24).map(|shift| (1 << shift) - 1).chain([usize::MAX]);
    let fields: [fn(&mut Limits) -> &mut usize; 4] =
        [|l| &mut l.nesting, |l| &mut l.size, |l| &mut l.memory, |l| &mut l.steps];
    for pattern in ["(p|q|pq)*p([pq]{7})r", r"(q+)p*\1.*(p|pq)r"] {
        let right = extended().build(pattern).unwrap().captures(&text);
        assert!(matches!(right, Ok(Some(_))));
        for (value, field) in values.clone().flat_map(|value| fields.map(|field| (value, field))) {
            let built = limited(|limits| *field(limits) = value).build(pattern);
            let answer = built.and_then(|regex| regex.captures(&text));
            let code = answer.as_ref().err().map(Error::code);
            let refused =
                value < 1 << 22 && matches!(code, Some(ErrorCode::Size | ErrorCode::Space));
            assert!(refused || answer == right, "{pattern} under {value}: {answer:?}");
        }
    }
}
