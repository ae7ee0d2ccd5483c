//! Any bytes, under any bits and options, give a usable pattern or an error that points into them.

use dialex::{Builder, ErrorCode, Limits, Syntax};

use super::dice::Dice;

/// Half of all bytes stand for these when the input asks for it, to reach deep syntax sooner.
const TOKENS: &str = r"( ) \( \) [ ] [^ [: :] [. .] [= =] alpha { } \{ \} , 1 32767 * + ? \+ | \| ^ $ - \ \1 \x é (?: \(?: (?i) (?= (?<! (?<n> \k<n> (?x) \p{L} *? \d \Q \E \x{ [[:<:]]";

pub fn check(input: &[u8]) {
    let mut dice = Dice(input);
    let bits = u32::from_le_bytes([(); 4].map(|()| dice.byte()));
    // Small limits keep every search short.
    let mut limits = Limits::default();
    (limits.size, limits.steps) = (2000, 20_000);
    let builder = Builder::new(Syntax::from_bits(bits.into()))
        .limits(limits)
        .mode(dice.mode())
        .locale(dice.locale())
        .newline_anchor(dice.one_in(2))
        .awk_escapes(dice.one_in(2))
        .pattern_list(dice.one_in(2))
        .strict_classes(dice.one_in(2))
        .code_point_ranges(dice.one_in(2))
        .enhanced(dice.one_in(2))
        .minimal(dice.one_in(4))
        .nospec(dice.one_in(16))
        .crlf(dice.one_in(4));
    let pattern = if dice.one_in(2) { with_tokens(dice.0) } else { dice.0.to_vec() };
    let case = format!("{} with {builder:?}", pattern.escape_ascii());
    let compiled = builder.build(&pattern);
    if let Ok(regex) = &compiled {
        // A pattern is a fair template too, if it names no missing group.
        let of_template = regex.template_warnings(&pattern).unwrap_or_default();
        for warning in regex.warnings().expect(&case).iter().chain(&of_template) {
            assert!(warning.offset() < pattern.len(), "{warning} for {case}");
        }
    }
    match compiled {
        Err(error) => {
            match error.offset() {
                Some(offset) => assert!(offset < pattern.len(), "{error:?} for {case}"),
                None => assert_eq!(error.code(), ErrorCode::Size, "{error:?} for {case}"),
            }
            assert!(!error.to_string().is_empty());
        }
        // A pattern is a fair subject for itself.
        Ok(regex) => match regex.captures(&pattern) {
            Err(error) => assert_eq!(error.code(), ErrorCode::Space, "{case}"),
            Ok(None) => {}
            Ok(Some(groups)) => {
                assert_eq!(groups.iter().len(), regex.group_count() + 1, "{case}");
                let whole = &pattern[..groups.get(0).unwrap().end];
                assert!(groups.iter().flatten().all(|span| whole.get(span).is_some()), "{case}");
            }
        },
    }
}

fn with_tokens(bytes: &[u8]) -> Vec<u8> {
    let tokens: Vec<_> = TOKENS.split_whitespace().collect();
    let expand = |&byte: &u8| match byte.is_ascii() {
        true => vec![byte],
        false => tokens[usize::from(byte) % tokens.len()].into(),
    };
    bytes.iter().flat_map(expand).collect()
}
