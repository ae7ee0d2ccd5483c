//! Each character of a locale against classes, word boundaries, ranges, equivalence classes and case.

use std::collections::BTreeMap;
use std::rc::Rc;

use dialex::Syntax;

use crate::case::{Bytes, Call, Case};
use crate::compare::assert_agreement;
use crate::random::{Random, scale};
use crate::setting::{Setting, in_each_locale};

const PATTERNS: &str = r"[[:alnum:]] [[:alpha:]] [[:blank:]] [[:cntrl:]] [[:digit:]] [[:graph:]]
    [[:lower:]] [[:print:]] [[:punct:]] [[:space:]] [[:upper:]] [[:xdigit:]] [^[:lower:]] . \w \W \s
    \S \< \> [a-z] [A-Z] [^a-z] [0-9] [!-~] [a-Z] [à-ü] [α-ω] [а-я] [ぁ-ん] [一-龥] [[=a=]] [[=i=]]
    [[=s=]] [^[=E=]] [[=1=]] [[=-=]] [[=é=]] [[=е=]] [[=あ=]] [[=中=]]";

const CALLS: [Call; 2] =
    [Call::Gnu(Syntax::POSIX_EXTENDED), Call::Gnu(Syntax::POSIX_EXTENDED.with(Syntax::ICASE))];

/// From this scale on, a sweep leaves out no assigned character.
const FULL_SCALE: usize = 200;

/// Every byte, and the characters of the locale: the first few alphabets whole, the rest sampled.
fn characters(setting: &Setting) -> Rc<[Bytes]> {
    let mut random = Random::new(setting.ctype);
    let is_chosen = |&wide: &u32| match wide {
        ..0x500 => true,
        0x500..0x1_0000 => random.below(FULL_SCALE / 2) < scale(),
        0x1_0000..0x3_4000 | 0xe_0000..0xe_0200 => random.below(FULL_SCALE) < scale(),
        // Unassigned or private.
        _ => random.below(10_000) == 0,
    };
    let wide = (0x80..=char::MAX.into()).filter(is_chosen).filter_map(|wide| setting.encode(wide));
    (0..=255).map(|byte| vec![byte]).chain(wide.filter(|bytes| bytes.len() > 1)).collect()
}

fn cases_on(setting: &Setting, subjects: &Rc<[Bytes]>) -> Vec<Case> {
    let patterns = PATTERNS.split_whitespace().filter_map(|pattern| setting.encode_text(pattern));
    let cases = patterns.flat_map(|pattern| {
        CALLS.map(|call| Case { call, pattern: pattern.clone(), subjects: subjects.clone() })
    });
    cases.collect()
}

fn each_character(setting: &Setting) {
    assert_agreement(setting, &cases_on(setting, &characters(setting)));
}

in_each_locale!(each_character);

/// Cases that put each character of a family, as a literal and in a list, to all of them.
fn each_against_all(family: &[Bytes], call: Call) -> impl Iterator<Item = Case> {
    let subjects: Rc<[Bytes]> = family.iter().map(|member| [b"- ", &member[..]].concat()).collect();
    let patterns =
        family.iter().flat_map(|member| [member.clone(), [b"[", &member[..], b"]"].concat()]);
    patterns.map(move |pattern| Case { call, pattern, subjects: subjects.clone() })
}

/// Each cased character against all that any case mapping relates it to.
fn case_pairs(setting: &Setting) {
    let mut families: BTreeMap<u32, Vec<Bytes>> = BTreeMap::new();
    let is_cased = |&wide: &u32| setting.to_upper(wide) != wide || setting.to_lower(wide) != wide;
    for wide in (0..=char::MAX.into()).filter(is_cased) {
        // The dotted and the dotless i are kin to `i` in some locales only.
        let root = match setting.to_lower(setting.to_upper(wide)) {
            0x131 => 'i'.into(),
            root => root,
        };
        families.entry(root).or_default().extend(setting.encode(wide));
    }
    let cases = families.values().flat_map(|family| each_against_all(family, CALLS[1]));
    assert_agreement(setting, &cases.collect::<Vec<_>>());
}

in_each_locale!(case_pairs);

#[test]
fn characters_that_big5_has_twice() {
    let Some(setting) = Setting::enter("zh_TW.BIG5", "zh_TW.BIG5") else { return };
    let mut families: BTreeMap<u32, Vec<Bytes>> = BTreeMap::new();
    for bytes in (0x8000..=u16::MAX).map(u16::to_be_bytes) {
        if let Some((&[_, _], Some(wide))) = setting.decode(&bytes).next() {
            families.entry(wide).or_default().push(bytes.into());
        }
    }
    families.retain(|_, family| family.len() > 1);
    assert!(!families.is_empty());
    let subjects: Rc<[Bytes]> = families.values().flatten().cloned().collect();
    let mut cases = cases_on(&setting, &subjects);
    for call in CALLS {
        cases.extend(families.values().flat_map(|family| each_against_all(family, call)));
    }
    assert_agreement(&setting, &cases);
}
