//! The size of automata. `src/tests` holds what they match against the reference.

use super::*;
use crate::config::Config;
use crate::locale::Locale;
use crate::syntax::{self, Syntax};

fn states(mode: Mode, (body, closer): (&str, &str), depth: usize) -> usize {
    let pattern = "(".repeat(depth) + body + &closer.repeat(depth);
    let (config, locale) = (Config { mode, ..Config::default() }, Locale::builtin_utf8().unwrap());
    let parsed = syntax::parse(pattern.as_bytes(), Syntax::EGREP, &config, &locale).unwrap();
    Nfa::build(&parsed.tree, Flavor::Groups(mode), usize::MAX).unwrap().states.len()
}

#[test]
fn nested_loops_over_an_empty_body_take_states_by_their_number() {
    let stars = [("", ")*"), ("a*", ")*"), ("a?b?", ")+"), ("a|b*", ")*")];
    let others = [("a*", "b*)*"), ("^|a", ")*"), ("a", "|b*)+")];
    for (mode, nests) in [(Mode::Compat, &stars[..]), (Mode::Posix, &stars), (Mode::Posix, &others)]
    {
        for &nest in nests {
            let (few, many) = (states(mode, nest, 20), states(mode, nest, 200));
            assert!(many <= 11 * few, "{nest:?} in {mode:?}: {few}, then {many}");
        }
    }
}
