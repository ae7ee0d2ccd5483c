//! One long match that arrives a byte at a time.

use anyhow::{Result, ensure};
use dialex::StreamMatch;

use crate::{regex, timed};

const SHORT: usize = 200_000;
/// Ten times the length may take this many times as long, which allows for caches.
const MOST_GROWTH: f64 = 15.0;

/// A pattern, and the head, the repeated unit and the tail of its match.
const CASES: [(&str, [&str; 3]); 6] = [
    ("a+", ["", "a", ""]),
    (r#""([^"\\]|\\.)*""#, ["\"", "é\\\"", "\""]),
    ("<!--(.*?)-->", ["<!--", "a->", "-->"]),
    (r"(['`])[a-z]*\1", ["'", "a", "'"]),
    (r"/\*(?:(?!\*/).)*\*/", ["/*", "a*", "*/"]),
    (r"(?<=x)a+(?=y)|xa+y", ["x", "a", "y"]),
];

pub fn run(rounds: usize) -> Result<bool> {
    let mut is_linear = true;
    println!("\ngrowth: one match of {SHORT} bytes and one ten times as long, a byte at a time");
    println!("short_ns/byte  long_ns/byte  growth  pattern");
    for (pattern, [head, unit, tail]) in CASES {
        let regex = regex(pattern)?;
        let seconds = |len: usize| {
            let text = [head, &unit.repeat(len / unit.len()), tail].concat();
            (0..rounds).try_fold(f64::INFINITY, |best, _| {
                let (mut stream, mut spans) = (regex.stream(), Vec::new());
                let mut note = |found: StreamMatch| spans.push(found.span());
                let ((), seconds) = timed(|| {
                    text.bytes().try_for_each(|byte| stream.feed([byte], &mut note))?;
                    Ok(stream.finish(note)?)
                })?;
                ensure!(
                    spans.len() == 1 && spans[0] == (0..text.len() as u64),
                    "{pattern}: {spans:?}"
                );
                Ok(best.min(seconds))
            })
        };
        let (short, long) = (seconds(SHORT)?, seconds(10 * SHORT)?);
        let [short_each, long_each] = [short, long / 10.0].map(|it| it * 1e9 / SHORT as f64);
        println!("{short_each:13.0} {long_each:13.0} {:7.1}  {pattern}", long / short);
        is_linear &= long / short <= MOST_GROWTH;
    }
    Ok(is_linear)
}
