//! `dialex match --stream`.

use std::io::{BufRead, BufReader, Write};

use crate::{dialex, expected, outcome};

#[test]
fn shows_every_match_with_its_offset_in_the_whole_input() {
    let input = [&vec![b' '; 65_535][..], "é=\n1 b=".as_bytes()].concat();
    let shown = "  match  65535..65540  \"é=\\n1\"\n  \\1     65538..65540  \"\\n1\"\n  \
                 match  65541..65543  \"b=\"\n  \\1     unset\n";
    let mut command = dialex(&["match", "--stream", "\\w=(\n.)?"]);
    assert_eq!(outcome(&mut command, &input), expected(0, shown, ""));
    assert_eq!(outcome(&mut command, b"none"), expected(1, "", ""));
}

#[test]
fn shows_a_match_before_the_input_ends() {
    let mut child = dialex(&["match", "--stream", "[0-9]+"]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines().map(Result::unwrap);
    input.write_all(b"12 3").unwrap();
    assert_eq!(lines.next().unwrap(), "  match  0..2  \"12\"");
    drop(input);
    assert_eq!(lines.collect::<Vec<_>>(), ["  match  3..4  \"3\""]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn takes_one_exact_pattern_and_no_text() {
    for args in [&["a", "text"][..], &["-a", "a"], &["-f", "rules"], &["--errors", "1", "a"]] {
        let (status, _, stderr) =
            outcome(&mut dialex(&[&["match", "--stream"], args].concat()), b"");
        assert!(status == 2 && stderr.contains("--stream"), "{args:?}: {stderr}");
    }
    let (status, _, stderr) = outcome(&mut dialex(&["explain", "--stream", "a"]), b"");
    assert!(status == 2 && stderr.contains("--stream"), "{stderr}");
}
