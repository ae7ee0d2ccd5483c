//! Keeps `docs/dialects.md` true. Each cell of its comparison comes from running patterns.

use dialex::{Regex, Syntax};

use crate::bits::BITS;

const DOC: &str = include_str!("../../docs/dialects.md");

/// A pattern, a subject, and what the cell says if the pattern matches all of the subject.
type Probe = (&'static str, &'static str, &'static str);

/// A row's title, its probes, and what the cell says if none of them succeeds. That may be
/// "error" only if one of the patterns is refused.
const FEATURES: [(&str, &[Probe], &str); 18] = [
    ("Group", &[("(k)", "k", "`( )`"), (r"\(k\)", "k", r"`\( \)`")], "no"),
    ("Alternation", &[("k|n", "n", "&#124;"), (r"k\|n", "n", r"\\&#124;")], "no"),
    ("One or more", &[("k+", "kk", "`+`"), (r"k\+", "kk", r"`\+`")], "no"),
    ("Optional", &[("kn?", "k", "`?`"), (r"kn\?", "k", r"`\?`")], "no"),
    ("Interval", &[("k{2}", "kk", "`{ }`"), (r"k\{2\}", "kk", r"`\{ \}`")], "no"),
    (r"Back-reference `\1`", &[(r"(k)\1", "kk", "yes"), (r"\(k\)\1", "kk", "yes")], "no"),
    ("GNU operators", &[(r"\`\<\w\B\S\>\W\s\bk\'", "on, k", "yes")], "no"),
    ("`[[:digit:]]`", &[("[[:digit:]]", "4", "yes")], "no"),
    ("`.` takes newline", &[(".", "\n", "yes")], "no"),
    ("`.` takes NUL", &[(".", "\0", "yes")], "no"),
    ("Newline alternates", &[("k\nn", "n", "yes")], "no"),
    (r"`\` quotes in a list", &[(r"[k\]]", "]", "yes")], "no"),
    ("`[z-a]`", &[("[^z-a]", "m", "empty")], "error"),
    ("`^` `$` in mid-pattern", &[("k*^n$k*", "n", "anchor"), ("k^$n", "k^$n", "text")], "error"),
    ("Leading `*`", &[("*k", "k", "dropped"), ("*k", "*k", "text")], "error"),
    ("`a**`", &[("k**", "kk", "`a*`")], "error"),
    ("Unclosed interval", &[(r"k{1\{1", "k{1{1", "text")], "error"),
    ("Unopened group", &[(r"k)\)", "k))", "text")], "error"),
];

fn cell(syntax: Syntax, probes: &[Probe], otherwise: &'static str) -> &'static str {
    let mut refused = false;
    for &(pattern, subject, verdict) in probes {
        match Regex::new(pattern, syntax) {
            Ok(regex) if regex.find(subject) == Ok(Some(0..subject.len())) => return verdict,
            Ok(_) => {}
            Err(_) => refused = true,
        }
    }
    assert!(refused || otherwise != "error", "no probe of {probes:?} fits {syntax:?}");
    otherwise
}

fn row(title: &str, cells: impl Iterator<Item = impl AsRef<str>>) -> String {
    cells.fold(format!("| {title} |"), |row, cell| format!("{row} {} |", cell.as_ref())) + "\n"
}

#[test]
fn the_comparison_is_what_the_dialects_do() {
    // Synonyms share a column.
    let mut columns: Vec<(String, Syntax)> = Vec::new();
    for &(name, syntax) in Syntax::NAMED {
        match columns.iter_mut().find(|column| column.1 == syntax) {
            Some((names, _)) => *names += &format!(", {name}"),
            None => columns.push((name.into(), syntax)),
        }
    }
    let mut table = row("", columns.iter().map(|(names, _)| names));
    table += &row("---", columns.iter().map(|_| "---"));
    for (title, probes, otherwise) in FEATURES {
        table += &row(title, columns.iter().map(|column| cell(column.1, probes, otherwise)));
    }
    table += &row("Bits", columns.iter().map(|(_, syntax)| format!("{:#x}", syntax.bits())));
    assert!(DOC.contains(&format!("\n\n{table}\n")), "docs/dialects.md should have:\n\n{table}");
}

#[test]
fn every_bit_is_documented_with_its_value() {
    for (name, bit) in BITS {
        let start = format!("| `RE_{name}` | {:#x} |", bit.bits());
        assert!(DOC.contains(&start), "docs/dialects.md lacks {start}");
    }
}
