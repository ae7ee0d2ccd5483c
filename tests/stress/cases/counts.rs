//! Large counted repeats.

use super::{MB, Recipe, random, xs};
use crate::case::{Case, Setting, extended};

const MOST: usize = 32_767;
const WINDOW: &str = ".{0,100}fox.{0,100}";

pub const RECIPES: &[Recipe] = &[
    ("window-miss", |_| extended(WINDOW, foxless(MB))),
    ("window-hit", |_| {
        extended(WINDOW, foxless(MB) + "fox" + &foxless(500)).finds(&[(MB - 100, MB + 103)])
    }),
    ("window-groups", |_| {
        let spans = [(MB - 100, MB + 53), (MB - 100, MB), (MB + 3, MB + 53)];
        extended("(.{0,100})fox(.{0,100})", foxless(MB) + "fox" + &foxless(50)).finds(&spans)
    }),
    ("window-cyrillic", |setting| {
        let reach = if setting.utf8 { 200 } else { 100 };
        let subject = random("лиса", MB / 2) + "fox" + &random("лиса", 500);
        extended(WINDOW, subject).finds(&[(MB - reach, MB + 3 + reach)])
    }),
    ("window-every-match", |_| {
        let block = foxless(150) + "fox" + &foxless(97);
        // Each match but the last also takes three bytes of the next block.
        extended(WINDOW, block.repeat(4_000)).finds_many(4_000, 4_000 * 203 - 3)
    }),
    ("window-crowded", |_| {
        // Foxes at random distances, and no end to the match.
        let subject = random("fox", MB) + &" ".repeat(101) + "!";
        extended(format!("{WINDOW}!"), subject)
    }),
    ("count-miss", |_| extended("x{1,32767}", "y".repeat(40_000))),
    ("count-short", |_| extended("x{1,32767}", xs(300)).finds(&[(0, 300)])),
    ("count-long", |_| extended("x{1,32767}", xs(40_000)).finds(&[(0, MOST)])),
    ("count-group-long", |_| {
        extended("(x){1,32767}", xs(40_000)).finds(&[(0, MOST), (MOST - 1, MOST)])
    }),
    ("count-exact-one-short", |_| extended("x{32767}", xs(MOST - 1))),
    ("count-tail-absent", |_| extended("x{1,32767}[^x]", xs(40_000))),
    ("count-tail-absent-long", |_| extended("x{1,32767}[^x]", xs(400_000))),
    ("count-tail-absent-exact", |_| extended("[xy]{9000}[^x]", xs(400_000))),
    ("count-tail-absent-inner", |_| extended("[xy][xz]{0,20000}[^x]", xs(100_000))),
    ("count-tail-present", |_| {
        extended("x{1,32767}y", xs(40_000) + "y").finds(&[(40_000 - MOST, 40_001)])
    }),
    ("squared-miss", |_| extended("(x{1,255}){1,255}", "y".repeat(40_000))),
    ("squared-short", |setting| squared(300, setting)),
    ("squared-long", |setting| squared(40_000, setting)),
    ("squared-full", |_| {
        extended("(x{1,255}){1,255}", xs(70_000)).finds(&[(0, 255 * 255), (254 * 255, 255 * 255)])
    }),
    ("squared-tail-absent", |_| extended("(x{1,255}){1,255}[^x]", xs(300))),
    ("squared-overfull", |_| extended("^(x{1,255}){1,255}$", xs(255 * 255 + 1))),
    ("letters-cyrillic", |setting| {
        let case = extended("^[[:alpha:]]{1,2000}$", cyrillic(1_500));
        if setting.utf8 { case.finds(&[(0, 3_000)]) } else { case }
    }),
    ("letters-cyrillic-group", |setting| {
        let case = extended("^([[:alpha:]]){1,2000}$", cyrillic(1_500)).ignoring_case();
        if setting.utf8 { case.finds(&[(0, 3_000), (2_998, 3_000)]) } else { case }
    }),
    ("letters-too-many", |_| extended("^[[:alpha:]]{1,2000}$", cyrillic(2_001))),
    ("letters-then-digit", |_| extended("^[[:alpha:]]{1,2000}$", cyrillic(1_500) + "1")),
];

/// Text that keeps starting the word and never ends it.
fn foxless(length: usize) -> String {
    random("foo f", length)
}

fn cyrillic(letters: usize) -> String {
    random("абвгдеёжзийклмнопрстуфхцчшщыэюяАБВГДЕЖЗ", letters)
}

/// By the POSIX rule each iteration is as long as it can be, and the last has the remainder. By
/// glibc's there are as many as can be, and the early ones leave the last a single x.
fn squared(length: usize, setting: Setting) -> Case {
    let last = setting.by_mode(length % 255, 1);
    extended("(x{1,255}){1,255}", xs(length)).finds(&[(0, length), (length - last, length)])
}
