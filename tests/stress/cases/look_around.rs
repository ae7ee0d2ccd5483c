//! Bodies that would read to the end of the text from every position.

use super::{MB, Recipe};
use crate::case::{Case, extended};

const SMALL: usize = MB / 2;
const LARGE: usize = 10 * SMALL;

pub const RECIPES: &[Recipe] = &[
    ("ahead-miss-1x", |_| miss("(?=.*z)a", "a", SMALL)),
    ("ahead-miss-10x", |_| miss("(?=.*z)a", "a", LARGE)),
    ("ahead-all-1x", |_| each_letter("(?=.*z)a", ["", "a", "z"], SMALL)),
    ("ahead-all-10x", |_| each_letter("(?=.*z)a", ["", "a", "z"], LARGE)),
    ("behind-miss-1x", |_| miss("(?<=a.*)b", "b", SMALL)),
    ("behind-miss-10x", |_| miss("(?<=a.*)b", "b", LARGE)),
    ("behind-all-1x", |_| each_letter("(?<=a.*)b", ["a", "b", ""], SMALL)),
    ("behind-all-10x", |_| each_letter("(?<=a.*)b", ["a", "b", ""], LARGE)),
    ("ahead-ambiguous-miss-1x", |_| ambiguous_miss(SMALL)),
    ("ahead-ambiguous-miss-10x", |_| ambiguous_miss(LARGE)),
    ("ahead-ambiguous-groups-1x", |_| ambiguous_groups(SMALL)),
    ("ahead-ambiguous-groups-10x", |_| ambiguous_groups(LARGE)),
    ("ahead-longer-branch-1x", |_| each_letter("(?=a)(a|a*b)", ["", "a", ""], SMALL / 10)),
    ("ahead-longer-branch-10x", |_| each_letter("(?=a)(a|a*b)", ["", "a", ""], SMALL)),
    ("ahead-nested", |_| {
        miss(&format!("{}z{}", "(?=.*".repeat(20), ")".repeat(20)), "a", SMALL / 10)
    }),
    ("ahead-in-behind", |_| miss("(?<=((?=.*z).)+)b", "b", SMALL)),
    ("ahead-in-long-match", |_| {
        extended("((?!ab).)*", "a".repeat(SMALL))
            .enhanced()
            .finds(&[(0, SMALL), (SMALL - 1, SMALL)])
    }),
];

fn miss(pattern: &str, letter: &str, count: usize) -> Case {
    extended(pattern, letter.repeat(count)).enhanced()
}

fn each_letter(pattern: &str, [before, letter, after]: [&str; 3], count: usize) -> Case {
    let text = [before, &letter.repeat(count), after].concat();
    extended(pattern, text).enhanced().finds_many(count, count).iterating()
}

fn ambiguous_miss(count: usize) -> Case {
    extended("(?=(a|aa)+$)", "a".repeat(count) + "b").enhanced()
}

fn ambiguous_groups(count: usize) -> Case {
    extended("(?=(a|aa)+$)", "a".repeat(count)).enhanced().finds(&[(0, 0), (count - 2, count)])
}
