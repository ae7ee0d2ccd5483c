//! One pattern in many threads.

use std::sync::Barrier;
use std::thread;

use dialex::{Builder, CaptureMatches, Captures, Error, Matches, Regex};

use crate::regex;

const _: () = {
    const fn send_and_sync<T: Send + Sync>() {}
    send_and_sync::<(Regex, Builder, Captures, Matches, CaptureMatches, Error)>();
};

#[test]
fn threads_that_share_a_pattern_each_get_their_own_answers() {
    const THREADS: usize = 24;
    for pattern in [r"(ж+)=(\w+)", r"(ж+)=(\1q)"] {
        let (shared, together) = (&regex(pattern), &Barrier::new(THREADS));
        thread::scope(|scope| {
            for count in 1..=THREADS {
                scope.spawn(move || {
                    together.wait();
                    for indent in 0..200 {
                        let text = format!("{:indent$}{1}={1}q", "", "ж".repeat(count));
                        let found = shared.captures(&text).unwrap().unwrap();
                        let sign = indent + 2 * count;
                        assert_eq!(found.get(1), Some(indent..sign));
                        assert_eq!(found.get(2), Some(sign + 1..text.len()));
                    }
                });
            }
        });
    }
}

#[test]
fn a_pattern_outlives_the_threads_that_built_and_used_it() {
    let mut word = thread::spawn(|| regex(r"\w+")).join().unwrap();
    for _ in 0..50 {
        let search = move || (word.find("-ж-"), word);
        let found;
        (found, word) = thread::spawn(search).join().unwrap();
        assert_eq!(found, Ok(Some(1..3)));
    }
}

#[test]
fn an_iterator_goes_on_in_another_thread() {
    let word = regex(r"\w+");
    let mut words = word.find_iter("p qq");
    assert_eq!(words.next(), Some(Ok(0..1)));
    assert_eq!(thread::scope(|scope| scope.spawn(|| words.next()).join().unwrap()), Some(Ok(2..4)));
}
