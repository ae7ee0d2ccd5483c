//! The differences from glibc that are meant. `docs/locales.md` and `docs/modes.md` explain them.
//!
//! Where it can, a predicate proves its case: glibc must give our answer once the defect is avoided.

use dialex::{ErrorCode, Syntax};

use crate::case::{Bytes, Call, Case};
use crate::difference::{Difference, Outcome, WIDE};
use crate::oracle::{self, Method};

macro_rules! departures {
    ($($predicate:ident,)*) => {
        /// The name of the departure that explains a difference.
        pub fn excuse(difference: &Difference) -> Option<&'static str> {
            None$(.or_else(|| $predicate(difference).then_some(stringify!($predicate))))*
        }
    };
}

departures! {
    escaped_letter_under_icase,
    anchor_beside_consumed_newline,
    wide_name_without_rules,
    one_byte_symbol_as_range_end,
    empty_match_moves_past_a_loop,
    case_changes_a_length,
    search_skips_a_start,
    byte_mode,
    unnamed_element,
    invalid_literal_in_character_with_ascii,
    invalid_literal_in_character_that_changes_case,
    rest_of_character_read_anew,
    word_anchor_beside_entered_character,
}

/// glibc compares the letter of `\a` unmapped with upper-cased text, so it never matches.
fn escaped_letter_under_icase(difference: &Difference) -> bool {
    let has_operators = !difference.has(Syntax::NO_GNU_OPS);
    let is_ordinary = |c: &u8| c.is_ascii_lowercase() && !(has_operators && b"bsw".contains(c));
    let is_escaped = |&letter: &u8| difference.pattern_has(&[&format!(r"\{}", char::from(letter))]);
    difference.has(Syntax::ICASE)
        && (difference.missed_by_glibc()).is_some_and(|text| {
            text.to_ascii_lowercase().into_iter().filter(is_ordinary).any(|c| is_escaped(&c))
        })
}

/// glibc lets `^` and `$` match beside a newline within the match, even without `newline_anchor`.
fn anchor_beside_consumed_newline(difference: &Difference) -> bool {
    !difference.case.call.newline_anchor()
        && difference.pattern_has(&["^", "$"])
        && difference.found_only_by_glibc().is_some_and(|text| text.contains(&b'\n'))
}

/// Without collation rules, glibc refuses a multibyte character in `[x-y]`, `[=x=]` and `[.x.]`.
fn wide_name_without_rules(difference: &Difference) -> bool {
    let names_wide = |pair: &[u8]| matches!(pair, [b'-' | b'=' | b'.', WIDE] | [WIDE, b'-']);
    !difference.setting.has_collation_rules()
        && difference.theirs == Outcome::Error(ErrorCode::Collate as i32)
        && difference
            .outline(&difference.folded(&difference.case.pattern))
            .windows(2)
            .any(names_wide)
}

/// glibc numbers `[.a.]` on another scale than `a`.
fn one_byte_symbol_as_range_end(difference: &Difference) -> bool {
    let is_end = |text: &[u8]| {
        matches!(text, [b'[', b'.', _, b'.', b']', b'-'] | [b'-', b'[', b'.', _, b'.', b']'])
    };
    difference.setting.has_collation_rules() && difference.case.pattern.windows(6).any(is_end)
}

/// glibc finds the empty match of `a*\B` in `ba`, and then reports it after the `a`.
fn empty_match_moves_past_a_loop(difference: &Difference) -> bool {
    let Some((Some(ours), Some(theirs))) = difference.spans() else { return false };
    ours.is_empty()
        && theirs.is_empty()
        && ours.start < theirs.start
        && difference.pattern_has(&["*", "{", "?"])
        && difference.pattern_has(&[r"\B"])
}

/// glibc's search skips a start at which its own `re_match` succeeds, as with a wrong fastmap.
fn search_skips_a_start(difference: &Difference) -> bool {
    let Difference { case, subject, .. } = difference;
    difference.spans().is_some_and(|(ours, _)| difference.glibc_finds(ours, &case.pattern, subject))
}

/// glibc loses its place where a character and its upper case differ in length, as `ı` and `I` do.
fn case_changes_a_length(difference: &Difference) -> bool {
    let Difference { setting, case, subject, .. } = difference;
    let offset = |at: usize| difference.folded(&subject[..at]).len();
    let folded = difference.folded(subject);
    // An invalid byte can join the upper case that follows it, and then nothing can be proved.
    let is_garbled = setting.decode(&folded).count() != setting.decode(subject).count();
    setting.decode(subject).any(|(bytes, _)| difference.folded(bytes).len() != bytes.len())
        && difference.spans().is_some_and(|(ours, _)| {
            let moved = ours.clone().map(|span| offset(span.start)..offset(span.end));
            is_garbled || difference.glibc_finds(&moved, &case.pattern, &folded)
        })
}

/// glibc runs simple UTF-8 patterns byte by byte. A branch that never matches keeps it from that.
fn byte_mode(difference: &Difference) -> bool {
    let Difference { setting, case, subject, .. } = difference;
    let pattern = [&case.pattern[..], br"|\<\>"].concat();
    setting.is_utf8()
        && !subject.is_ascii()
        && difference
            .spans()
            .is_some_and(|(ours, _)| difference.glibc_finds(ours, &pattern, subject))
}

/// In glibc a range, an equivalence class or a negated list can consume all of Czech `ch`.
fn unnamed_element(difference: &Difference) -> bool {
    let subject = difference.folded(difference.subject);
    let has_element = || {
        let units: Vec<_> = difference.setting.decode(&subject).map(|(bytes, _)| bytes).collect();
        let runs = (2..=3).flat_map(|len| units.windows(len)).map(|run| -> Bytes { run.concat() });
        let (call, pattern) = (Call::Posix(0), b"^[^0-0]$".into());
        let answer =
            oracle::ask(&[Case { call, pattern, subjects: runs.collect() }], Method::Search);
        matches!(&answer[0], Some(Ok(compiled)) if compiled.spans.iter().any(Option::is_some))
    };
    difference.pattern_has(&["[^", "-", "[=", r"\W", r"\S"]) && has_element()
}

/// A character with an ASCII byte in it, such as Shift-JIS `<83><41>`, is never taken apart.
fn invalid_literal_in_character_with_ascii(difference: &Difference) -> bool {
    difference.found_only_by_glibc().is_some()
        && difference.entered_characters().iter().any(|bytes| bytes.iter().any(u8::is_ascii))
}

/// Ignoring case, glibc looks for an invalid literal in the bytes of the upper case instead.
fn invalid_literal_in_character_that_changes_case(difference: &Difference) -> bool {
    difference.entered_characters().iter().any(|bytes| difference.folded(bytes) != *bytes)
}

/// Once an invalid literal has entered a character, glibc reads the rest as a character of its own.
fn rest_of_character_read_anew(difference: &Difference) -> bool {
    let has_rest = |bytes: &&[u8]| bytes.len() > 2 || !difference.setting.is_utf8();
    difference.found_only_by_glibc().is_some()
        && difference.entered_characters().iter().any(has_rest)
        && difference
            .outline(&difference.case.pattern)
            .iter()
            .any(|c| matches!(*c, b'.' | b'[' | b'\\' | WIDE))
}

/// glibc takes an invalid literal for a Latin-1 character even where it is part of another one.
fn word_anchor_beside_entered_character(difference: &Difference) -> bool {
    !difference.entered_characters().is_empty()
        && difference.pattern_has(&[r"\b", r"\B", r"\<", r"\>"])
}
