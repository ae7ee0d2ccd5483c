//! Replacement templates.

use dialex::{ErrorCode, Regex, Syntax};

use crate::{extended, locales, regex};

/// Pattern, text, template, the text with one match replaced, and with all.
const CASES: [[&str; 5]; 14] = [
    ["p+", "qppqp", "<&>", "q<pp>qp", "q<pp>q<p>"],
    ["p+", "qppqp", r"\0\0", "qppppqp", "qppppqpp"],
    ["p+", "qppqp", "", "qqp", "qq"],
    ["p", "qr", "&&", "qr", "qr"],
    ["p", "pp", "pp", "ppp", "pppp"],
    ["(p)(q)", "pq pq", r"\2\1", "qp pq", "qp qp"],
    ["(p)|(q)", "pq", r"[\1,\2]", "[p,]q", "[p,][,q]"],
    ["(p)", "p", r"\10", "p0", "p0"],
    ["(.)(.)(.)(.)(.)(.)(.)(.)(.)", "123456789", r"\9\1", "91", "91"],
    ["p", "p", r"\&\\\n\ж\\&", r"&\nж\p", r"&\nж\p"],
    [".+", r"&\1", "&", r"&\1", r"&\1"],
    ["p*", "qppr", "-", "-qppr", "-q-r-"],
    ["", "ж語", "·", "·ж語", "·ж·語·"],
    ["^|$", "", "-", "-", "-"],
];

#[test]
fn templates_are_filled_in() {
    for [pattern, text, template, first, all] in CASES {
        let regex = regex(pattern);
        assert_eq!(regex.replace(text, template), Ok(first.into()), "{pattern} {template}");
        assert_eq!(regex.replace_all(text, template), Ok(all.into()), "{pattern} {template}");
    }
}

#[test]
fn a_template_reaches_any_group_by_name_or_number() {
    let date = Regex::new(r"(?<year>\d+)-(?<month>\d+)(?<day>-\d+)?", Syntax::ENHANCED).unwrap();
    assert_eq!(
        date.replace("2031-07", r"\k<month>\k<day>/\k<1>0 \k<0>").unwrap(),
        b"07/20310 2031-07"
    );
    let twelve = regex(&"(.)".repeat(12));
    assert_eq!(twelve.replace("abcdefghijkl", r"\k<12>\k<10>\12").unwrap(), b"lja2");

    assert_eq!(regex("(a)").replace("a", r"\k<1>").unwrap(), b"k<1>");
    for template in [r"-\k<yaer>", r"-\k<4>", r"-\k<year", r"-\k<>", r"-\k<+1>"] {
        let error = date.replace("", template).unwrap_err();
        assert_eq!((error.code(), error.offset()), (ErrorCode::BackReference, Some(1)));
        assert_eq!(regex("(p)").replace("p", template), Ok(template.replace('\\', "").into()));
    }
}

#[test]
fn a_bad_template_is_an_error_even_without_a_match() {
    let faults = [
        (r"ж\2", ErrorCode::BackReference, 2, r"replacement \2: the pattern has no group 2"),
        (r"&\\\", ErrorCode::Escape, 3, "a backslash at the end quotes nothing"),
    ];
    for (template, code, offset, message) in faults {
        for text in ["p", "q"] {
            let error = regex("(p)").replace(text, template).unwrap_err();
            assert_eq!((error.code(), error.offset()), (code, Some(offset)));
            assert_eq!(error.to_string(), message);
            assert_eq!(regex("(p)").replace_all(text, template), Err(error));
        }
    }
}

#[test]
fn nul_and_invalid_bytes_pass_through() {
    let replaced = regex("p").replace_all(b"\xffp\0\xd0p", b"\xe2&\0");
    assert_eq!(replaced.unwrap(), b"\xff\xe2p\0\0\xd0\xe2p\0");
}

#[test]
fn a_trail_byte_in_a_template_is_no_backslash() {
    if locales::available(&["ja_JP.SHIFT_JIS"]) {
        let letter = extended().locale("ja_JP.SHIFT_JIS").build("p").unwrap();
        assert_eq!(letter.replace("p", b"\x83\\&\x83\\").unwrap(), b"\x83\\p\x83\\");
    }
}
