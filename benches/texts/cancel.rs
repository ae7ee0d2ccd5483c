//! The longest that each engine goes without asking whether to stop.

use std::cell::Cell;
use std::time::Duration;

use anyhow::Result;
use dialex::{ErrorCode, Position, RegexSet, Syntax};

use crate::{log, processor_time, regex};

const TEXT_LEN: usize = 256 << 20;
/// Each search is stopped after this long.
const PATIENCE: Duration = Duration::from_millis(400);
const GOAL: Duration = Duration::from_millis(15);

/// Prints how long `search` has run, and its longest time between two questions.
fn report(
    engine: &str,
    search: impl FnOnce(&dyn Fn() -> bool) -> Result<(), dialex::Error>,
) -> Result<bool> {
    let start = processor_time();
    let (asked, longest) = (Cell::new(start), Cell::new(Duration::ZERO));
    let should_stop = || {
        let now = processor_time();
        longest.set(longest.get().max(now - asked.replace(now)));
        now - start > PATIENCE
    };
    match search(&should_stop) {
        Err(error) if error.code() != ErrorCode::Cancelled => return Err(error.into()),
        _ => should_stop(),
    };
    let [all, wait] = [asked.get() - start, longest.get()].map(|it| it.as_secs_f64() * 1e3);
    println!("{all:9.1} {wait:16.1}  {engine}");
    Ok(longest.get() <= GOAL)
}

pub fn run() -> Result<bool> {
    let block = log(1 << 20);
    let lines = block.repeat(TEXT_LEN / block.len());
    let mut random = fastrand::Rng::with_seed(1);
    let coins: Vec<u8> = (0..1 << 20).map(|_| b"ab"[random.usize(..2)]).collect();
    let coins = coins.repeat(TEXT_LEN / coins.len());
    let (forward, backward) = (Position::From(0), Position::BackFrom(usize::MAX));
    let cases = [
        ("prefilter", "segfault", &lines, forward),
        ("prefilter, after a long lead", "(?s)GET.*segfault", &lines, forward),
        ("kernel", r"\d{3}\D\d{7}", &lines, forward),
        ("backward", r"\d{3}\D\d{7}", &lines, backward),
        ("one run", "[ab]*", &coins, forward),
        ("one run to the end", "[ab]*$", &coins, forward),
        ("lazy DFA", "(a|ba|bb)*c?", &coins, forward),
        ("threads", "(a|b)*a(a|b){200}c?", &coins, forward),
        ("groups", "((a)|(b))*", &coins[..TEXT_LEN / 16].to_vec(), forward),
        ("minimal repeats", "(a|ab|b)*?$", &coins[..TEXT_LEN / 16].to_vec(), forward),
        ("back-references", r"\<(\w+) (\w+) \2\1", &lines, forward),
        (
            "memoised back-references",
            r"^(.+)+(.{99,})\1\2\2\2",
            &coins[..1 << 20].to_vec(),
            forward,
        ),
        ("look-around", r"(?<=\d)(?!\d)\w(?=(?s:.*)~)", &lines, forward),
    ];
    println!("\ncancel: searches of up to {} MB", TEXT_LEN >> 20);
    println!("search_ms  longest_wait_ms  engine");
    let mut is_prompt = true;
    for (engine, pattern, text, position) in cases {
        let regex = regex(pattern)?;
        is_prompt &= report(engine, |stop| {
            regex.cancellable(stop).captures_where(text, position).map(drop)
        })?;
    }
    let gaps = ('a'..='z').map(|first| format!(r"\b{first}[._]?o[._]?r[._]?d\b"));
    let set = RegexSet::new(gaps.chain(["segfault".into()]), Syntax::EGREP)?;
    let search = |stop: &dyn Fn() -> bool| Ok(set.cancellable(stop).matches(&lines).map(drop)?);
    Ok(report("set", search)? && is_prompt)
}
