//! Legacy encodings read backwards, in texts with no ASCII byte to show where a character starts.

use dialex::{Builder, Regex, Syntax};

use crate::{locales, tunings};

/// Enough that decoding from the start for each step back would not end in reasonable time.
const COUNT: usize = 30_000;

/// A locale, and two characters whose bytes, swapped or shifted, are characters too.
const ALPHABETS: [(&str, &[u8], &[u8]); 5] = [
    ("ja_JP.EUC-JP", b"\xb0\xb1", b"\xb1\xb0"),
    ("ja_JP.EUC-JP", b"\x8f\xb0\xb1", b"\xb0\xb1"),
    ("ja_JP.SHIFT_JIS", b"\x89\x8a", b"\x8a\x89"),
    ("zh_CN.GB18030", b"\x82\x30\x82\x31", b"\x82\x31\x82\x30"),
    ("zh_TW.BIG5", b"\xb0\xb1", b"\xb1\xb0"),
];

/// Calls `check` with two characters, and a way to compile patterns that call them `A` and `B`.
fn for_each_alphabet(check: impl Fn(&[u8], &[u8], &dyn Fn(&str) -> Regex)) {
    for (name, a, b) in ALPHABETS.into_iter().filter(|(name, ..)| locales::available(&[name])) {
        for tuning in tunings() {
            let builder = Builder::new(Syntax::EGREP).locale(name).tuning(tuning);
            let spell = |byte| match byte {
                b'A' => a.to_vec(),
                b'B' => b.to_vec(),
                _ => vec![byte],
            };
            let spell = |pattern: &str| pattern.bytes().flat_map(spell).collect::<Vec<_>>();
            check(a, b, &|pattern| builder.build(spell(pattern)).unwrap());
        }
    }
}

#[test]
fn a_match_is_traced_back_to_its_start() {
    for_each_alphabet(|a, b, compile| {
        let text = [b, &a.repeat(COUNT)].concat();
        assert_eq!(compile("A+$").find(&text), Ok(Some(b.len()..text.len())));
        let groups = compile("(.*)(A|BB)").captures(&text).unwrap().unwrap();
        assert_eq!(groups.get(2), Some(text.len() - a.len()..text.len()));
    });
}

#[test]
fn bytes_out_of_step_never_match() {
    for_each_alphabet(|a, b, compile| {
        let mut text = a.repeat(COUNT);
        assert_eq!(compile("B").find(&text), Ok(None));
        assert_eq!(compile("B$").is_match(&text), Ok(false));
        text.extend(b);
        assert_eq!(compile("B").find(&text), Ok(Some(text.len() - b.len()..text.len())));
    });
}

#[test]
fn a_start_inside_a_character_moves_to_the_next() {
    for_each_alphabet(|a, _, compile| {
        let (text, regex) = (a.repeat(COUNT), compile("."));
        for start in [1, text.len() / 2 - 1, text.len() - 2 * a.len() + 1] {
            let next = start.next_multiple_of(a.len());
            assert_eq!(regex.find_at(&text, start), Ok(Some(next..next + a.len())));
        }
    });
}
