//! `dialex match -f`.

use crate::{Outcome, dialex, expected, outcome};

const RULES: &str = "^café$\n\nb+😀?$\n";

fn search(rules: &[u8], locale: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("rules"), rules).unwrap();
    let mut command = dialex(&["match", "-f", "rules"]);
    let input = folder.path().join("input");
    std::fs::write(&input, "café\nb😀\nc\n").unwrap();
    command.stdin(std::fs::File::open(input).unwrap());
    outcome(command.current_dir(&folder).env("LC_ALL", locale), b"")
}

#[test]
fn names_the_rules_that_each_line_matches() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("rules");
    std::fs::create_dir_all(&folder).unwrap();
    for (name, rules) in [("a", "^é\n\nb+$\n"), ("b", "(.)\\1"), ("bad", "a\nb(")] {
        std::fs::write(folder.join(name), rules).unwrap();
    }
    let run = |args: &[&str], input: &str| {
        outcome(dialex(&["match"]).args(args).current_dir(&folder), input.as_bytes())
    };
    let shown = "1: \"Éb\"\n  a:1  \"^é\"\n  a:3  \"b+$\"\n3: \"xx\"\n  b:1  \"(.)\\\\1\"\n";
    assert_eq!(run(&["-i", "-f", "a", "-f", "b"], "Éb\nc\nxx\n"), expected(0, shown, ""));
    assert_eq!(run(&["-f", "a", "c"], ""), expected(1, "\"c\"\n  no match\n", ""));
    let complaint = "dialex: bad:2: this group is never closed\n  b(\n   ^\n";
    assert_eq!(run(&["-f", "a", "-f", "bad"], ""), expected(2, "", complaint));
}

#[test]
fn reads_a_file_however_it_was_saved() {
    let shown = "1: \"café\"\n  rules:1  \"^café$\"\n2: \"b😀\"\n  rules:3  \"b+😀?$\"\n";
    for (mark, line_end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r"), ("", "\r\r\n")] {
        let text = mark.to_owned() + &RULES.replace('\n', line_end);
        let forms: [Vec<u8>; 6] = [
            text.clone().into(),
            (text.clone() + "\x1a").into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for rules in forms {
            assert_eq!(search(&rules, "C.UTF-8"), expected(0, shown, ""), "{rules:?}");
        }
    }
}

#[test]
fn names_what_keeps_a_rule_from_matching() {
    let cases: [(&[u8], _, _); 6] = [
        (b"x\ncaf\xe9\n", 1, "rules:2: the rule is not valid UTF-8; convert the file"),
        (b"caf \n", 1, "rules:1: the blank at the end is part of the rule"),
        (b"c\0", 1, "rules:1: the rule has a NUL byte"),
        (b"\r\n", 1, "rules has no rules"),
        (b"\xff\xfec\0\n", 2, "rules starts as UTF-16, but is damaged"),
        (b"(?i)c", 2, "rules:1: (?i) needs the enhanced option, --enhanced"),
    ];
    for (rules, expected_status, words) in cases {
        for locale in ["C.UTF-8", "C"] {
            let (status, _, stderr) = search(rules, locale);
            assert!(status == expected_status && stderr.contains(words), "{words}: {stderr}");
        }
    }
}

#[test]
fn warns_of_each_mistake_once() {
    let warnings = r"dialex: warning: rules:2: \d is a digit only with --enhanced; without it, write [0-9] (2 rules have this)
  x\d
   ^
dialex: warning: rules:3: a class goes inside a list: write [[:digit:]], not [:digit:]
  \d[:digit:]
    ^
";
    assert_eq!(search(b"x\nx\\d\n\\d[:digit:]\n", "C"), expected(1, "", warnings));
}
