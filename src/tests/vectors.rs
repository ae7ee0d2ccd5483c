//! Vector code at every alignment and length, between guard pages, on each instruction set.

use super::harness::EMULATED;
use super::pages::guarded_pages;
use crate::config::Tuning;
use crate::simd::Isa;
use crate::util::ByteSet;
use crate::{Builder, Syntax};

const VECTOR_BITS: [u16; 4] = [0, 256, 512, EMULATED];
const LONGEST: usize = 200;

/// Calls `check` with slices of every length against either guard, and of some at every alignment.
fn for_each_placement(mut check: impl FnMut(&mut [u8])) {
    let page = guarded_pages(1);
    let size = page.len();
    for len in 0..=LONGEST {
        check(&mut page[..len]);
        check(&mut page[size - len..]);
        check(&mut page[len % 64..][..70]);
    }
}

#[test]
fn each_byte_value_is_told_apart() {
    let all: Vec<u8> = (0..=255).collect();
    for isa in VECTOR_BITS.map(Isa::detect) {
        for byte in 0..=255 {
            let others = !ByteSet::of(byte);
            assert_eq!(isa.span::<false>(&all, &others), usize::from(byte), "{isa:?}");
            assert_eq!(isa.span::<true>(&all, &others), usize::from(255 - byte), "{isa:?}");
        }
    }
}

#[test]
fn spans_stop_at_the_first_outsider() {
    // Padding is zeros, so both a set with NUL and one without must work.
    let sets = [ByteSet::of(b'a'), !ByteSet::of(0xe9)];
    for_each_placement(|text| {
        for outsider in 0..=text.len() {
            text.fill(b'a');
            text.iter_mut().skip(outsider).take(1).for_each(|byte| *byte = 0xe9);
            let behind = text.len().checked_sub(outsider + 1).unwrap_or(text.len());
            for (isa, set) in
                VECTOR_BITS.map(Isa::detect).iter().flat_map(|isa| sets.map(|set| (isa, set)))
            {
                assert_eq!(
                    (isa.span::<false>(text, &set), isa.span::<true>(text, &set)),
                    (outsider, behind)
                );
            }
        }
    });
}

#[test]
fn searches_find_a_needle_anywhere() {
    let cases: [(&str, &[u8]); 8] = [
        ("Q", b"Q"),
        ("needle", b"needle"),
        (
            "a very long literal, longer than a string of the prefilter",
            b"a very long literal, longer than a string of the prefilter",
        ),
        ("one|three|seventeen", b"seventeen"),
        ("[0-9a-f]{12}", b"0123456789ab"),
        ("([a-z]+)@([a-z]+)", b"me@host"),
        ("x\0\0", b"x\0\0"),
        (r"([a-z])\1", b"zz"),
    ];
    for (pattern, needle) in cases {
        for (vector_bits, engines) in
            VECTOR_BITS.into_iter().flat_map(|bits| [0, 1, 2].map(|engines| (bits, engines)))
        {
            let (backtrack, chain) = (engines > 0, engines > 1);
            let tuning = Tuning { eager: true, vector_bits, backtrack, chain, ..Tuning::default() };
            let regex = Builder::new(Syntax::EGREP).tuning(tuning).build(pattern).unwrap();
            for_each_placement(|text| {
                for start in 0..text.len() {
                    text.fill(b'-');
                    text[start..].iter_mut().zip(needle).for_each(|(byte, &wanted)| *byte = wanted);
                    // A needle that the end cuts short is only found by an open-ended pattern.
                    let end = text.len().min(start + needle.len());
                    let is_found =
                        end - start == needle.len() || pattern.ends_with("+)") && end - start > 3;
                    assert_eq!(
                        regex.find(&*text),
                        Ok(is_found.then_some(start..end)),
                        "{pattern} {tuning:?}"
                    );
                    assert_eq!(regex.is_match(&*text), Ok(is_found), "{pattern} {tuning:?}");
                }
            });
        }
    }
}
