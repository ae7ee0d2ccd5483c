//! The safe Rust API, as its users meet it.

#[path = "../support/bits.rs"]
mod bits;
#[path = "../support/locales.rs"]
mod locales;
#[path = "../support/random.rs"]
mod seeds;
#[path = "../support/table.rs"]
mod table;

mod approximate;
mod cancel;
mod crlf;
mod everyday;
mod huge;
mod limits;
mod minimal;
mod options;
mod replace;
mod search;
mod series;
mod texts;
mod threads;
mod utf8;
mod warnings;

use dialex::{Builder, Regex, Syntax};

fn extended() -> Builder<'static> {
    Builder::new(Syntax::POSIX_EXTENDED)
}

fn regex(pattern: &str) -> Regex {
    extended().locale("C.UTF-8").build(pattern).unwrap()
}

#[test]
fn known_faults_in_groups_are_absent() {
    table::check(include_str!("tables/groups.txt"));
}

#[test]
fn known_faults_in_reading_text_are_absent() {
    table::check(include_str!("tables/text.txt"));
}
