//! The syntax, in every dialect and in random mixes of bits.

use std::rc::Rc;

use dialex::Syntax;

use crate::case::{Bytes, Call, Case};
use crate::compare::assert_agreement;
use crate::random::{Random, scale};
use crate::setting::Setting;

const TOKENS: &str = r"a a a b b c A 0 1 2 , - . . * * + ? | ^ $ ( ) ( ) { } [ ] \( \) \( \) \| \+
    \? \{ \} \. \* \\ \ \, \a \A \0 {2} {1,} {,2} {0} {2,1} \{2\} \{1,2\} \{,\} \1 \2 \w \W \s \S \b
    \B \< \> \` \' [ab] [^a] [a-c] [c-a] []a] [a\]b] [[:alpha:]] [^[:upper:]] [[.a.]] [[=a=]]";
const LIST_TOKENS: &str = r"[ [ ] ] ^ - - - a b z A Z _ \ \ . = : [. .] [= =] [: :] alpha upper
    [:digit:] [:lower:] [:nope:] [.a.] [.-.] [.].] [=b=] [..] [.ab.]";
const INTERVAL_TOKENS: &str = r"a a { { { } } } \{ \{ \} \} , , \, 0 1 2 \1 \0 32767 32768
    99999999999 x * ? \? ( ) \( \) ^ $ | \";

/// Corners of the grammar, in extended spelling.
const CORNERS: &str = r"*a +a ?a ^* a\b* a$* (*) (*a) (+) a|*b {1}a ({1}) a|{1} ^{1} {1 {x} a** a+*
    a{1}{2} a*{2} a{2}* a*+ a*? a+? a{ a{1 a{1, a{x a{x} a{1,x} a{} a{2,1} a{1,2,3} a{,3} a{,}
    a{1\,2} a{32768} a{1,32768} a{32769,32768} a} a) (a () ()* (|a) a| |a a||b a\ a^b a$b ^^a a$$
    (^a) (a$) a|^b a$|b \n \d \0 (a)\10 \1(a) (a\1) (a)|\1 ((a)|b)\2 (a)(b|\1) (a){0}\1 [ [^ [a []
    [^] [a- [[:alpha:] [[.a] [[=a [[: []a] [-a] [a-] [a-b-] [[:alpha:]-] [--/] [+--] []-a]
    [[.-.]-/] [[.].]] [a-b-c] [[:alpha:]-z] [a-[:alpha:]] [[=a=]-z] [a-[=z=]] [z-a] [[:foo:]]
    [[:ALPHA:]] [[::]] [[:<:]] [[:combining:]] [[..]] [[==]] [[.ab.]] [[=ab=]] [[.space.]] [:alpha:]
    [[:alpha:]] [\n] [a\]b] [\ [a\ [a-\z] [A-z] [a-~] [Z-a] [_-z] [^a]
    [[:abcdefghijklmnopqrstuvwxyzabcde:]] [[:abcdefghijklmnopqrstuvwxyzabcdef:]]
    [[.abcdefghijklmnopqrstuvwxyzabcde.]] [[.abcdefghijklmnopqrstuvwxyzabcdef.]]";

fn random_call(random: &mut Random) -> Call {
    let named = random.pick(Syntax::NAMED).1.bits();
    let bits = match random.below(8) {
        0 => return Call::Posix(random.below(8) as i32),
        1 | 2 => random.below(1 << 25) as u64,
        3 | 4 => named ^ 1 << random.below(25),
        _ => named,
    };
    Call::Gnu(Syntax::from_bits(bits))
}

/// Some random texts, and the pattern itself with and without its backslashes.
fn subjects(random: &mut Random, pattern: &[u8]) -> Rc<[Bytes]> {
    const ALPHABET: &[u8] = b"aaaabbbcAz_012 \n\0*+?(){}|^$-[],.:\\";
    let mut text = || (0..random.below(10)).map(|_| *random.pick(ALPHABET)).collect();
    let unquoted = pattern.iter().copied().filter(|&byte| byte != b'\\').collect();
    (0..6).map(|_| text()).chain([pattern.to_vec(), unquoted]).collect()
}

fn assert_agreement_on_tokens(tokens: &str, prefix: &str, count: usize) {
    let tokens: Vec<_> = tokens.split_whitespace().chain(["\n", " "]).collect();
    for locale in ["C", "C.UTF-8"] {
        let mut random = Random::new(&format!("{locale}{prefix}"));
        let mut case = || {
            let tail: String = (0..=random.below(7)).map(|_| *random.pick(&tokens)).collect();
            let pattern = format!("{prefix}{tail}").into_bytes();
            let subjects = subjects(&mut random, &pattern);
            Case { call: random_call(&mut random), pattern, subjects }
        };
        let cases: Vec<_> = (0..count * scale()).map(|_| case()).collect();
        assert_agreement(&Setting::enter(locale, locale).unwrap(), &cases);
    }
}

#[test]
fn random_patterns() {
    assert_agreement_on_tokens(TOKENS, "", 10_000);
}

#[test]
fn random_lists() {
    assert_agreement_on_tokens(LIST_TOKENS, "[", 5_000);
}

#[test]
fn random_intervals() {
    assert_agreement_on_tokens(INTERVAL_TOKENS, "a", 5_000);
}

/// `pattern` with backslashes where `syntax` wants them before operators.
fn respell(pattern: &str, syntax: Syntax) -> Bytes {
    let needs_backslash = |byte| match byte {
        _ if pattern.starts_with('[') => false,
        b'(' | b')' => !syntax.contains(Syntax::NO_BK_PARENS),
        b'{' | b'}' => !syntax.contains(Syntax::NO_BK_BRACES),
        b'|' => !syntax.contains(Syntax::NO_BK_VBAR),
        b'+' | b'?' => syntax.contains(Syntax::BK_PLUS_QM),
        _ => false,
    };
    let spell = |byte| needs_backslash(byte).then_some(b'\\').into_iter().chain([byte]);
    pattern.bytes().flat_map(spell).collect()
}

#[test]
fn corners_in_each_dialect_with_each_bit_flipped() {
    let mut random = Random::new("corners");
    let mut dialects: Vec<_> = Syntax::NAMED.iter().map(|(_, syntax)| syntax.bits()).collect();
    dialects.sort_unstable();
    dialects.dedup();
    let flips = (0..25).map(|bit| 1 << bit).chain([0]);
    let mut cases = Vec::new();
    for bits in flips.flat_map(|flip| dialects.iter().map(move |bits| bits ^ flip)) {
        let syntax = Syntax::from_bits(bits);
        for pattern in CORNERS.split_whitespace().map(|corner| respell(corner, syntax)) {
            let subjects = subjects(&mut random, &pattern);
            cases.push(Case { call: Call::Gnu(syntax), pattern, subjects });
        }
    }
    assert_agreement(&Setting::enter("C", "C").unwrap(), &cases);
}
