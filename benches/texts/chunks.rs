//! All matches of a log, with their groups: in one buffer, in a stream and in pieces.

use anyhow::{Result, ensure};
use dialex::{Captures, Error, Pieces, Position, Regex, StreamMatch};

use crate::{log, regex, timed};

const CHUNK_LEN: usize = 64 << 10;
const TEXT_LEN: usize = 16 << 20;
const GOAL: f64 = 0.8;

const PATTERNS: [&str; 14] = [
    "segfault",
    "timed out",
    "(?i)error|fatal|panic",
    "^.*WARN.*$",
    r"(\w+)@(\w+)\.org",
    "ERROR[^>]*>",
    "<!--(?s:.*?)-->",
    r"\<(slow|fast) \1\>",
    r"(?<=for )\w+(?=@)",
    r"(?<=id=)9\d+",
    r"^(\d+)\.(\d+)\.\d+\.\d+",
    "[а-я]+",
    r#""[^"]*""#,
    r"\w+",
];

struct Rope<'a>(&'a [u8]);

impl Pieces for Rope<'_> {
    fn text_len(&self) -> usize {
        self.0.len()
    }

    fn piece_at(&mut self, offset: usize) -> Option<(usize, &[u8])> {
        let start = offset - offset % CHUNK_LEN;
        Some((start, self.0[start..].chunks(CHUNK_LEN).next()?))
    }
}

/// How many matches there are, and the sum of their ends.
#[derive(Clone, Copy, Default, PartialEq)]
struct Tally(u64, u64);

impl Tally {
    fn add(&mut self, end: u64) {
        *self = Self(self.0 + 1, self.1 + end);
    }
}

fn streamed(regex: &Regex, text: &[u8]) -> Result<Tally> {
    let (mut stream, mut tally) = (regex.stream(), Tally::default());
    let mut note = |found: StreamMatch| tally.add(found.span().end);
    text.chunks(CHUNK_LEN).try_for_each(|chunk| stream.feed(chunk, &mut note))?;
    stream.finish(note)?;
    Ok(tally)
}

/// The quickest way through one buffer, which has no groups to give unless the pattern has.
fn iterated(regex: &Regex, text: &[u8]) -> Result<Tally> {
    let mut tally = Tally::default();
    if regex.group_count() == 0 {
        regex.find_iter(text).try_for_each(|span| span.map(|it| tally.add(it.end as u64)))?;
    } else {
        for groups in regex.captures_iter(text) {
            tally.add(groups?.get(0).map_or(0, |span| span.end as u64));
        }
    }
    Ok(tally)
}

/// A call for each match. None of the patterns matches empty.
fn looped(mut search: impl FnMut(usize) -> Result<Option<Captures>, Error>) -> Result<Tally> {
    let (mut tally, mut at) = (Tally::default(), 0);
    while let Some(span) = search(at)?.and_then(|groups| groups.get(0)) {
        at = span.end;
        tally.add(at as u64);
    }
    Ok(tally)
}

pub fn run(rounds: usize) -> Result<bool> {
    let (text, mut logarithms) = (&log(TEXT_LEN)[..], [0.0; 3]);
    println!("\nchunks: speed over that on one buffer");
    println!(" matches  buffer_MB/s  stream  pieces  cancellable  pattern");
    for pattern in PATTERNS {
        let regex = &regex(pattern)?;
        let cancellable = regex.cancellable(&|| false);
        let ways: [&dyn Fn() -> Result<Tally>; 5] = [
            &|| iterated(regex, text),
            &|| streamed(regex, text),
            &|| looped(|at| regex.captures_at(text, at)),
            &|| looped(|at| regex.captures_in_pieces(&mut Rope(text), at)),
            &|| looped(|at| cancellable.captures_where(text, Position::From(at))),
        ];
        let (expected, mut best) = (iterated(regex, text)?, [f64::INFINITY; 5]);
        for _ in 0..rounds {
            for (way, best) in ways.iter().zip(&mut best) {
                let (tally, seconds) = timed(way)?;
                ensure!(tally == expected, "{pattern} has other matches than in one buffer");
                *best = best.min(seconds);
            }
        }
        let ratios = [best[0] / best[1], best[2] / best[3], best[2] / best[4]];
        logarithms.iter_mut().zip(ratios).for_each(|(sum, ratio)| *sum += ratio.ln());
        let (speed, [stream, pieces, watched]) = (text.len() as f64 / best[0] / 1e6, ratios);
        println!(
            "{:8} {speed:12.0} {stream:7.2} {pieces:7.2} {watched:12.2}  {pattern}",
            expected.0
        );
    }
    let [stream, pieces, watched] = logarithms.map(|sum| (sum / PATTERNS.len() as f64).exp());
    println!("{:21} {stream:7.2} {pieces:7.2} {watched:12.2}", "geometric mean");
    Ok(stream.min(pieces) >= GOAL)
}
