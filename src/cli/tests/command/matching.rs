//! `dialex match`.

use std::io::{BufRead, BufReader, Write};

use crate::{Outcome, dialex, expected, locales, outcome};

fn search(args: &[&str], input: &[u8]) -> Outcome {
    outcome(dialex(&["match"]).args(args), input)
}

#[test]
fn shows_the_match_and_its_groups() {
    let shown = r#""un été"
  match  3..8  "été"
  \1     unset
  \2     5..6  "t"
"#;
    assert_eq!(search(&["(x)?.(t).", "un été"], b""), expected(0, shown, ""));
    assert_eq!(search(&["x", "abc"], b""), expected(1, "\"abc\"\n  no match\n", ""));
}

#[test]
fn shows_the_names_of_groups() {
    let shown = r#""2031-07"
  match     0..7  "2031-07"
  \1 année  0..4  "2031"
  \2        5..7  "07"
"#;
    let pattern = r"(?<année>\d+)-(\d+)";
    assert_eq!(search(&["-s", "enhanced", pattern, "2031-07"], b""), expected(0, shown, ""));
    let (_, table, _) = search(&["-a", "--enhanced", pattern, "2031-07"], b"");
    assert!(table.contains(r#"\1 année 0..4 "2031""#), "{table}");
}

#[test]
fn each_option_changes_the_reading() {
    // The option, then pattern and text, then part of the answer without it and with it.
    let cases = [
        ("--syntax=sed", "a+", "aa+", "0..2", "1..3"),
        ("--mode=compat", "(a|ab)(c|bcd)(d*)", "abcd", "\"ab\"", "\"bcd\""),
        ("-i", "É", "é", "no match", "0..2"),
        ("--awk-escapes", r"\x41", "A", "no match", "0..1"),
        ("--pattern-list", "(a)\\1\n(b)\\1", "bb", "no match", "0..2"),
        ("--strict-classes", "[:upper:]", "u", "0..1", "write [[:upper:]]"),
    ];
    for (option, pattern, text, without, with) in cases {
        let (_, stdout, _) = search(&[pattern, text], b"");
        assert!(stdout.contains(without) && !stdout.contains(with), "without {option}: {stdout}");
        let (_, stdout, stderr) = search(&[option, pattern, text], b"");
        assert!((stdout + &stderr).contains(with), "with {option}");
    }
    assert_eq!(search(&["--", "-+", "--"], b"").0, 0);
}

#[test]
fn shows_the_matching_lines_of_its_input() {
    let shown = "2: \"b\"\n  match  0..1  \"b\"\n4: \"ab\"\n  match  1..2  \"b\"\n";
    assert_eq!(search(&["b$"], b"a\nb\n\nab"), expected(0, shown, ""));
    assert_eq!(search(&["x"], b"a\n"), expected(1, "", ""));
    assert_eq!(search(&[""], b""), expected(1, "", ""));
}

#[test]
fn escapes_what_a_terminal_cannot_show() {
    let shown = r#"1: "\xff\x00\x1b\t\"\\é\xc3"
  match  6..8  "é"
"#;
    assert_eq!(search(&["é"], b"\xff\0\x1b\t\"\\\xc3\xa9\xc3\n"), expected(0, shown, ""));
}

#[test]
#[cfg(unix)]
fn takes_arguments_that_are_not_text() {
    let invalid = outcome(&mut dialex(&[&b"match"[..], b"\xff", b"a\xff"]), b"");
    assert_eq!(invalid, expected(0, "\"a\\xff\"\n  match  1..2  \"\\xff\"\n", ""));
}

#[test]
fn explains_misses_in_files_from_windows() {
    let cases: [(&[u8], &str); 3] = [
        (b"x\r\nab\r\nab\r\n", "line 2 would match without its carriage return"),
        (b"\xef\xbb\xbfab\n", "line 1 would match without its byte-order mark"),
        (b"\xff\xfea\0b\0\n\0", "the input looks like UTF-16; convert it first: iconv -f UTF-16"),
    ];
    for (input, hint) in cases {
        let warning = format!("dialex: warning: {hint}\n");
        assert_eq!(search(&["^ab$"], input), expected(1, "", &warning));
    }
}

#[test]
fn recognises_wide_encodings_without_a_mark() {
    for text in ["ab\n", "ab", "привет\r\nмир\r\n", "日本語のテキスト\n"] {
        let forms: [(_, Vec<u8>); 4] = [
            ("UTF-16LE", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("UTF-32LE", text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
            ("UTF-32BE", text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect()),
        ];
        for (name, input) in forms {
            let hint = format!("looks like {}; convert it first: iconv -f {name}", &name[..6]);
            let warning = format!("dialex: warning: the input {hint}\n");
            assert_eq!(search(&["ab"], &input), expected(1, "", &warning), "{text}");
        }
    }
    for input in [&b"one\0two\0three\0"[..], b"no\0\n", b"\0\0\0\0", b"x\0", "é\n".as_bytes()] {
        assert_eq!(search(&["ab"], input), expected(1, "", ""), "{input:?}");
    }
}

#[test]
fn explains_misses_in_another_encoding_once() {
    let latin1 = b"tea\ncaf\xe9\ncaf\xe9\n";
    let utf8 = "café\n".as_bytes();
    let cases: [(_, &[u8], &[u8], _); 4] = [
        ("C.UTF-8", utf8.trim_ascii(), latin1, r"line 2 is not valid UTF-8 (\xe9 at byte 3); "),
        ("C.UTF-8", b"caf\xe9", utf8, "line 1 may miss because the pattern is not valid UTF-8"),
        ("C", b"^caf.$", utf8, "line 1 would match in a UTF-8 locale"),
        ("C", b"^b$", b"a\rb\rc\r", "line 1 would match if its carriage returns ended lines"),
    ];
    let can_be_passed = |pattern| cfg!(unix) || str::from_utf8(pattern).is_ok();
    for (locale, pattern, input, hint) in cases.into_iter().filter(|case| can_be_passed(case.1)) {
        let (status, _, stderr) =
            outcome(dialex(&[b"match", pattern]).env("LC_ALL", locale), input);
        assert!(status == 1 && stderr.contains(hint) && stderr.lines().count() == 1, "{stderr}");
    }
    assert!(search(&["-a", "caf."], latin1).2.contains("line 2 is not valid UTF-8"));
    let in_c = outcome(dialex(&["match", "x"]).env("LC_ALL", "C"), latin1);
    assert_eq!(in_c, expected(1, "", ""));
}

#[test]
fn shortens_long_and_binary_lines() {
    let line = format!("{0}needle{0}", "é".repeat(100_000));
    let e = |count| "é".repeat(count);
    let heading = format!("1: ...\"{}needle{}\"... (400006 bytes)", e(40), e(54));
    let row = format!("  match  200000..400006  \"needle{}\"...\"{}\"", e(34), e(40));
    assert_eq!(search(&["n.*"], line.as_bytes()), expected(0, &format!("{heading}\n{row}\n"), ""));
    assert!(search(&["-a", "n.*"], line.as_bytes()).1.len() < 4000);
    assert!(search(&["--full", "needle"], line.as_bytes()).1.contains(&line));

    let zeros = |count| r"\x00".repeat(count);
    let shown = format!("1: ...\"{}x\" (101 bytes)\n  match  100..101  \"x\"\n", zeros(10));
    assert_eq!(search(&["x"], &[&[0; 100][..], b"x"].concat()), expected(0, &shown, ""));

    let (_, _, stderr) = search(&[&format!("{0}({0}", e(500)), "text"], b"");
    let place = format!("\n  ...{}({}...\n  {}^\n", e(40), e(59), " ".repeat(43));
    assert!(stderr.ends_with(&place), "{stderr}");
}

#[test]
fn points_at_the_error() {
    let cases = [
        ("ab(c", "ab(c", 2),
        ("été(", "été(", 3),
        ("日本(", "日本(", 4),
        ("e\u{301}(", "e\u{301}(", 1),
        ("\t\\.(", r"\t\.(", 4),
        ("first\nb(\nlast", "b(", 1),
    ];
    for (pattern, line, column) in cases {
        let summary = "dialex: posix-extended: this group is never closed";
        let message = format!("{summary}\n  {line}\n  {}^\n", " ".repeat(column));
        assert_eq!(search(&[pattern, "text"], b""), expected(2, "", &message));
    }
}

#[test]
fn compares_all_dialects() {
    let (status, stdout, _) = search(&["--all-syntaxes", "(a+)", "aa (a+)"], b"");
    let table = r#""aa (a+)"
  findutils-default    no match
  emacs                no match
  gnu-awk              0..2 "aa"  \1 0..2 "aa"
  grep                 3..7 "(a+)"
"#;
    assert_eq!((status, stdout.lines().count()), (0, 14));
    assert!(stdout.starts_with(table), "{stdout}");

    let (status, stdout, _) = search(&["-a", "a(", "b"], b"");
    assert_eq!(status, 1);
    assert!(stdout.contains("  egrep                error at byte 1: this group is never"));

    let (status, _, stderr) = search(&["-a", r"(\(", "b"], b"");
    assert_eq!(status, 2);
    assert!(stderr.contains("sed: this group is never closed\n  (\\(\n   ^\n"), "{stderr}");
    assert!(stderr.contains("extended: this group is never closed\n  (\\(\n  ^\n"), "{stderr}");
}

#[test]
fn follows_the_environments_locale() {
    let in_locale = |name, args: &[&[u8]]| outcome(dialex(args).env("LC_ALL", name), b"");
    let one_character: &[&[u8]] = &[b"match", b"^.$", "é".as_bytes()];
    assert_eq!(in_locale("C", one_character), expected(1, "\"\\xc3\\xa9\"\n  no match\n", ""));
    let (status, _, stderr) = in_locale("xx_XX.UTF-8", one_character);
    if cfg!(windows) {
        assert_eq!((status, &*stderr), (0, ""));
        assert_eq!(in_locale("", one_character).0, 0);
    } else {
        assert!(status == 1 && stderr.contains("is not installed; using C"), "{stderr}");
    }

    if !locales::available(&["en_US.UTF-8", "ja_JP.EUC-JP", "yi_US.CP1255"]) {
        return;
    }
    let accent = "é".as_bytes();
    assert_eq!(in_locale("en_US.UTF-8", &[b"match", b"[a-z]", accent]).0, 0);
    assert_eq!(
        in_locale("en_US.UTF-8", &[b"match", b"--code-point-ranges", b"[a-z]", accent]).0,
        1
    );
    let (_, _, stderr) = in_locale("ja_JP.EUC-JP", &[b"match", b"\xa4\xa2\x8e\xb1("]);
    assert!(stderr.ends_with("\n  <a4><a2><8e><b1>(\n     ^\n"), "{stderr}");
    let (_, _, stderr) = in_locale("yi_US.CP1255", &[b"match", b"\xe0\xe1("]);
    assert!(stderr.ends_with("\n  <e0><e1>(\n    ^\n"), "{stderr}");
}

#[test]
fn answers_a_line_before_the_next_arrives() {
    let mut child = dialex(&["match", "a"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"a\nunfinished").unwrap();
    let mut answer = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(answer.next().unwrap().unwrap(), "1: \"a\"");
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn reports_failed_input_and_output_but_not_a_closed_pipe() {
    use std::fs::File;

    let full = File::create("/dev/full").unwrap();
    let (status, _, stderr) = outcome(dialex(&["match", "a", "a"]).stdout(full), b"");
    assert!(status == 2 && stderr.contains("cannot write to standard output"), "{stderr}");

    let (status, _, stderr) = outcome(dialex(&["match", "a"]).stdin(File::open("/").unwrap()), b"");
    assert!(status == 2 && stderr.contains("cannot read standard input"), "{stderr}");

    // More output than a pipe holds, so the write fails whenever the reader goes.
    let mut child = dialex(&["match", "--full", "a", &"a".repeat(100_000)]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), vec![]));
}

/// An empty text has no memory at all, and qemu faults even on the lanes that a load masks off.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn searches_an_empty_text_under_qemu() {
    if crate::skip::has_program("qemu-x86_64") {
        for processor in ["qemu64", "Haswell,check=off"] {
            let mut qemu = crate::piped("qemu-x86_64");
            qemu.args(["-cpu", processor, crate::DIALEX, "match", "(a*)(b*)", ""]);
            assert!(qemu.output().unwrap().status.success(), "{processor}");
        }
    }
}

#[test]
fn each_option_of_the_syntax_changes_the_match() {
    for (option, pattern, text, span) in [
        ("--enhanced", r"(?:\d\t)+", "d1\t2\t", "1..5"),
        ("--minimal", "a+?", "aaa", "0..3"),
        ("--literal", r"(\d", r"a(\d", "1..4"),
        ("--newline", "^b.*$", "a\nb\r\nc", "2..4"),
        ("--crlf", "^b.*", "a\nb\r\nc", "2..3"),
    ] {
        let (status, stdout, stderr) = outcome(&mut dialex(&["match", option, pattern, text]), b"");
        assert!(status == 0 && stdout.contains(span) && stderr.is_empty(), "{option}: {stdout}");
    }
    let (status, stdout, _) = outcome(&mut dialex(&["match", "--crlf", "a$"]), b"ba\r\n");
    assert!(status == 0 && stdout.contains("1..2"), "{stdout}");
}

#[test]
fn hints_at_perl_syntax_only_where_it_is_misread() {
    let warning = |args: &[&str]| outcome(&mut dialex(&[&["match"], args, &["x"]].concat()), b"").2;
    for (args, hint) in [
        (&[r"\d+"][..], r"\d is a digit only with --enhanced"),
        (&[r"a\tb"], r"\t is a tab only with --enhanced"),
        (&[r"[^\r\n]"], r"\r is a carriage return only with --enhanced"),
        (&[r"[[:alpha:]\w]"], r"\w is a class inside a list only with --enhanced"),
        (&["[a]<.*?>"], "? makes a repeat minimal only with --enhanced"),
        (&["-s", "egrep", "(?:a)"], "(?:...) needs the enhanced option, --enhanced"),
        (&["(?:a)"], "(?:...) needs the enhanced option, --enhanced"),
        (&["--pattern-list", "a\n"], "the final newline starts an empty pattern"),
    ] {
        assert!(warning(args).contains(hint), "{args:?}: {}", warning(args));
    }
    for args in [&[r"\\d\w"][..], &[r"\*?"], &["[]*?]"], &["--awk-escapes", r"\t"], &["-a", r"\d"]]
    {
        assert_eq!(warning(args), "", "{args:?}");
    }
}

#[test]
fn allows_and_counts_errors() {
    let run = |args: &[&str], input: &str| {
        outcome(dialex(&["match", "--errors"]).args(args), input.as_bytes())
    };
    let shown = r#"1: "K. Goedel"
  match   3..9  "Goedel"
  \1      6..9  "del"
  errors  2     1 extra, 1 wrong
3: "Gödel"
  match  0..6  "Gödel"
  \1     3..6  "del"
"#;
    assert_eq!(run(&["2", "Gö(del)"], "K. Goedel\nEscher\nGödel\n"), expected(0, shown, ""));
    assert_eq!(run(&["1", "Gödel"], "Goedel\n"), expected(1, "", ""));
    assert!(run(&["1", "-a", "abcd", "acd"], "").1.contains("0..3 \"acd\"  1 missing\n"));
    let hint = "line 1 would match without its carriage return";
    assert!(run(&["1", "^abc$"], "abx\r\n").2.contains(hint));
    let refusal = "dialex: posix-extended: approximate search does not support back-references\n";
    assert_eq!(run(&["1", r"(a)\1"], ""), expected(2, "", refusal));
    assert_eq!(run(&["0", r"(a)\1", "aa"], "").0, 0);
}
