//! `dialex explain`: says how a pattern is searched for once it is in heavy use, and why.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::patterns::Patterns;
use crate::args::MatchArgs;
use crate::report::Failure;

/// More than a sample takes.
const MOST_READ: u64 = 1 << 16;

pub fn explain(args: &MatchArgs) -> Result<String, Failure> {
    let Patterns::Readings(readings) = Patterns::compile(args)? else {
        return Err(Failure::new("explain takes one PATTERN"));
    };
    let text = match args.text.as_deref().map(Path::new) {
        Some(path) => beginning(path)
            .map_err(|error| Failure::new(format!("cannot read {}: {error}", path.display())))?,
        None => Vec::new(),
    };
    let lines = text.split_inclusive(|&byte| byte == b'\n').map(|line| {
        let without_pair = line.strip_suffix(b"\r\n").filter(|_| args.crlf);
        without_pair.or(line.strip_suffix(b"\n")).unwrap_or(line)
    });
    let regexes = readings.iter().flat_map(|(_, regex)| regex);
    let explained = regexes.map(|regex| regex.explain(lines.clone()));
    explained.collect::<Result<_, _>>().map_err(|error| Failure::new(error.to_string()))
}

fn beginning(path: &Path) -> io::Result<Vec<u8>> {
    let input: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut text = Vec::new();
    input.take(MOST_READ).read_to_end(&mut text).map(|_| text)
}
