//! Prefilter factors of shapes that random patterns rarely have.

use super::expr::Expr;
use super::harness::Harness;
use crate::config::Mode;
use crate::input::{Anchors, Input};

#[test]
fn a_rare_stem_stands_for_what_follows_it_but_not_for_the_end_of_the_text() {
    let (word, end) = (Expr::Set(r"\w"), Expr::Look("$"));
    let next_line = Expr::Concat(vec![Expr::Char('\n'), word.clone(), end.clone()]);
    let mut parts = vec![word.repeat(1, None)];
    parts.extend("@QZ@".chars().map(Expr::Char));
    parts.push(Expr::Alt(vec![next_line, Expr::Concat(vec![end])]).group());
    let expr = Expr::Concat(parts).numbered();
    let harness = Harness::new(&expr, Mode::Posix, false, "C.UTF-8").unwrap();
    for ending in ["", "\n", "\na", "\nя", "\n@", "a"] {
        let text = format!("{} a@QZ@{ending}", "@Q\n".repeat(20));
        harness.check(Input::new(text.as_bytes(), 0, Anchors::new(false, false, true)), false);
    }
}

#[test]
fn a_long_factor_is_found_at_the_last_start_whatever_character_ends_it() {
    for (count, wide) in (27..35).flat_map(|count| ['я', '€', '𝄞'].map(|wide| (count, wide)))
    {
        let letters = Expr::Set("[a-z]").repeat(count, Some(count));
        let expr = Expr::Concat(vec![Expr::Look("^"), letters, Expr::Char(wide)]).numbered();
        let harness = Harness::new(&expr, Mode::Posix, false, "C.UTF-8").unwrap();
        let text = format!("{}{wide}{}", "a".repeat(count), "-".repeat(600));
        harness.check(Input::new(text.as_bytes(), 0, Anchors::new(false, false, false)), false);
    }
}
