//! Approximate search: the plain engine against a naive model, and each fast path against that.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fastrand::Rng;

use super::expr::{Expr, is_word};
use super::harness::{EMULATED, setting};
use crate::{Edits, Regex, Syntax, Tolerance, Tuning, utf8};

const LETTERS: [char; 6] = ['a', 'a', 'b', 'b', 'c', 'é'];
const SETS: [&str; 5] = [".", "[ab]", "[^a]", "[éя]", r"\w"];
const LOOKS: [&str; 5] = ["^", "$", r"\b", r"\<", r"\>"];
const INVALID: [&[u8]; 5] = [b"\xc3", b"\x80", b"\xe4", b"\xe4\xb8", b"\xf8\x88\x80\x80\x80"];

/// Runs `check` so many times, with one source of random numbers.
pub fn repeat(cases: u64, mut check: impl FnMut(&mut Rng)) {
    let mut rng = Rng::with_seed(setting("DIALEX_TEST_SEED"));
    (0..cases * setting("DIALEX_TEST_SCALE")).for_each(|_| check(&mut rng));
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn pattern(rng: &mut Rng, letters: &[char], depth: u32, longest: usize) -> Expr {
    let piece = |rng: &mut Rng| {
        let atom = match rng.u8(..16) {
            0 => return Expr::Look(pick(rng, &LOOKS)),
            1 | 2 => Expr::Set(pick(rng, &SETS)),
            3..7 if depth > 0 => pattern(rng, letters, depth - 1, 3).group(),
            _ => Expr::Char(pick(rng, letters)),
        };
        let (min, max) = pick(rng, &[(0, None), (1, None), (0, Some(1)), (2, Some(3))]);
        if rng.u8(..4) == 0 { atom.repeat(min, max) } else { atom }
    };
    let branch =
        |rng: &mut Rng| Expr::Concat((0..rng.usize(..=longest)).map(|_| piece(rng)).collect());
    if rng.u8(..4) == 0 { Expr::Alt(vec![branch(rng), branch(rng)]) } else { branch(rng) }
}

fn tolerance(rng: &mut Rng) -> Tolerance {
    let plain = Tolerance::edits(rng.u32(..=4));
    let limit = |rng: &mut Rng| if rng.bool() { u32::MAX } else { rng.u32(..3) };
    let [insertion_cost, deletion_cost, substitution_cost] =
        [(); 3].map(|()| pick(rng, &[0, 1, 1, 2, 2, 3]));
    let weighted = Tolerance {
        insertion_cost,
        deletion_cost,
        substitution_cost,
        max_cost: rng.u32(..7),
        ..plain
    };
    let [max_insertions, max_deletions, max_substitutions] = [(); 3].map(|()| limit(rng));
    match rng.u8(..5) {
        0 | 1 => plain,
        2 => weighted,
        roll => Tolerance {
            max_insertions,
            max_deletions,
            max_substitutions,
            ..if roll == 3 { plain } else { weighted }
        },
    }
}

/// Positions in the text, each with the insertions, deletions and substitutions on a way there.
type Ways = BTreeSet<(usize, [u32; 3])>;

/// Follows every way through a pattern that stays within the limits.
struct Model {
    text: Vec<char>,
    tolerance: Tolerance,
}

impl Model {
    fn cost(&self, [insertions, deletions, substitutions]: [u32; 3]) -> u32 {
        let it = &self.tolerance;
        insertions * it.insertion_cost
            + deletions * it.deletion_cost
            + substitutions * it.substitution_cost
    }

    fn edited(&self, at: usize, mut counts: [u32; 3], kind: usize) -> Option<(usize, [u32; 3])> {
        let it = &self.tolerance;
        counts[kind] += 1;
        let is_allowed = counts[kind]
            <= [it.max_insertions, it.max_deletions, it.max_substitutions][kind]
            && counts.iter().sum::<u32>() <= it.max_edits
            && self.cost(counts) <= it.max_cost;
        (is_allowed && at <= self.text.len()).then_some((at, counts))
    }

    fn with_insertions(&self, ways: impl IntoIterator<Item = (usize, [u32; 3])>) -> Ways {
        let insert = |&(at, counts): &(usize, _)| self.edited(at + 1, counts, 0);
        ways.into_iter().flat_map(|way| std::iter::successors(Some(way), insert)).collect()
    }

    fn consume(&self, ways: &Ways, has: impl Fn(char) -> bool) -> Ways {
        self.with_insertions(ways.iter().flat_map(|&(at, counts)| {
            let is_member = self.text.get(at).is_some_and(|&it| has(it));
            let taken =
                if is_member { Some((at + 1, counts)) } else { self.edited(at + 1, counts, 2) };
            taken.into_iter().chain(self.edited(at, counts, 1))
        }))
    }

    fn holds(&self, look: &str, at: usize) -> bool {
        let words =
            [at.wrapping_sub(1), at].map(|at| self.text.get(at).is_some_and(|&it| is_word(it)));
        match look {
            "^" => at == 0,
            "$" => at == self.text.len(),
            r"\<" => words == [false, true],
            r"\>" => words == [true, false],
            _ => words[0] != words[1],
        }
    }

    fn follow(&self, expr: &Expr, ways: Ways) -> Ways {
        match expr {
            Expr::Char(wanted) => self.consume(&ways, |it| it == *wanted),
            Expr::Set(set) => self.consume(&ways, |it| Expr::set_contains(set, it, false)),
            Expr::Look(look) => {
                self.with_insertions(ways.into_iter().filter(|way| self.holds(look, way.0)))
            }
            Expr::Group(_, inner) => self.follow(inner, ways),
            Expr::Concat(parts) => parts.iter().fold(ways, |ways, part| self.follow(part, ways)),
            Expr::Alt(branches) => {
                branches.iter().flat_map(|it| self.follow(it, ways.clone())).collect()
            }
            Expr::Repeat(body, min, max) => {
                let mut newest = (0..*min).fold(ways, |ways, _| self.follow(body, ways));
                let (mut all, mut count) = (newest.clone(), *min);
                while !newest.is_empty() && Some(count) != *max {
                    newest = &self.follow(body, newest) - &all;
                    all.extend(&newest);
                    count += 1;
                }
                all
            }
            other => unreachable!("{other} is not generated"),
        }
    }

    /// The span in characters.
    fn search(&self, expr: &Expr, from: usize) -> Option<([usize; 2], Edits)> {
        let matches = (from..=self.text.len()).flat_map(|start| {
            let ways = self.follow(expr, self.with_insertions([(start, [0; 3])]));
            ways.into_iter().map(move |(end, it)| {
                (self.cost(it), start, Reverse(end), it.iter().sum::<u32>(), it)
            })
        });
        let (cost, start, Reverse(end), _, [insertions, deletions, substitutions]) =
            matches.min()?;
        Some(([start, end], Edits { cost, insertions, deletions, substitutions }))
    }
}

fn compile(source: &str, syntax: Syntax, tuning: Tuning) -> utf8::Regex {
    utf8::Regex::builder(Syntax::POSIX_EXTENDED | syntax).tuning(tuning).build(source).unwrap()
}

fn short_text(rng: &mut Rng) -> String {
    (0..rng.usize(..9)).map(|_| pick(rng, &['a', 'a', 'b', 'b', 'c', 'é', 'я', ' '])).collect()
}

#[test]
fn the_cheapest_then_leftmost_then_longest() {
    repeat(1500, |rng| {
        let expr = pattern(rng, &LETTERS, 2, 6);
        let regexes = [Tuning::PLAIN, Tuning::default()]
            .map(|it| compile(&expr.to_string(), Syntax::default(), it));
        for _ in 0..4 {
            let (text, tolerance) = (short_text(rng), tolerance(rng));
            let from = text.floor_char_boundary(pick(rng, &[0, 0, 0, 2]));
            let count = |offset| text[..offset].chars().count();
            let expected =
                Model { text: text.chars().collect(), tolerance }.search(&expr, count(from));
            for regex in &regexes {
                let found = regex.captures_approximate_at(&text, from, tolerance).unwrap();
                let found = found.map(|(groups, edits)| (groups.get_match(), edits));
                let found = found.map(|(it, edits)| ([it.start(), it.end()].map(count), edits));
                assert_eq!(found, expected, "{expr} on {text:?} from {from}, {tolerance:?}");
            }
        }
    });
}

/// The only edit can be that of a literal which no text has.
#[test]
fn groups_follow_the_rule_of_posix() {
    let one_deletion = Tolerance { max_insertions: 0, max_substitutions: 0, ..Tolerance::edits(1) };
    repeat(2000, |rng| {
        let expr = pattern(rng, &LETTERS[..4], 3, 3);
        let [exact, longer] = ["", "#"]
            .map(|end| compile(&format!("({expr}){end}"), Syntax::default(), Tuning::default()));
        for text in [(); 4].map(|()| short_text(rng)) {
            let found = longer.captures_approximate(&text, one_deletion).unwrap();
            assert_eq!(found.map(|it| it.0), exact.captures(&text).unwrap(), "{expr} on {text:?}");
        }
    });
}

fn tunings() -> [Tuning; 5] {
    let all = Tuning::default();
    [
        all,
        Tuning { chain: false, ..all },
        Tuning { prefilter: false, ..all },
        Tuning { vector_bits: 256, ..all },
        Tuning { vector_bits: EMULATED, ..all },
    ]
}

/// Words and phrases, some with operators, in texts that hold damaged copies of them.
#[test]
fn fast_paths_give_the_answers_of_the_plain_engine() {
    let letters =
        ['a', 'b', 'e', 'k', 'q', 's', 'S', 'x', 'Z', ' ', 'é', 'É', 'я', 'ſ', '中', '文', '𐐨'];
    let operators = [
        ".",
        "[ab]",
        "x*",
        "[^q]+",
        ".*",
        "(k|éZ)",
        "(qs)?",
        r"\<",
        r"\>",
        "$",
        "b{2,40}",
        "(?i:éя)",
    ];
    repeat(500, |rng| {
        let letters = &letters[..pick(rng, &[3, 10, 16, 17])];
        let len = pick(rng, &[2, 4, 6, 9, 14, 25, 62, 63, 64, 80]);
        let word: Vec<_> = (0..len).map(|_| pick(rng, letters)).collect();
        let mut pieces: Vec<_> = word.iter().map(char::to_string).collect();
        for _ in 0..pick(rng, &[0, 0, 1, 2]) {
            pieces.insert(rng.usize(..=len), pick(rng, &operators).into());
        }
        let (source, locale) = (pieces.concat(), pick(rng, &["C", "C.UTF-8", "C.UTF-8"]));
        let syntax = Syntax::POSIX_EXTENDED
            | pick(rng, &[Syntax::default(), Syntax::default(), Syntax::ICASE]);
        let builder =
            crate::Builder::new(syntax).enhanced(true).locale(locale).newline_anchor(true);
        let compile = |tuning| builder.tuning(tuning).build(&source).unwrap();
        let (plain, others) = (compile(Tuning::PLAIN), tunings().map(compile));
        for _ in 0..4 {
            let text = damaged_copies(rng, &word, letters);
            let tolerance = if rng.u8(..8) == 0 {
                Tolerance::edits(pick(rng, &[7, 70, u32::MAX]))
            } else {
                tolerance(rng)
            };
            let from = pick(rng, &[0, 0, text.len() / 3]);
            let search =
                |regex: &Regex| regex.captures_approximate_at(&text, from, tolerance).unwrap();
            let (expected, text) = (search(&plain), String::from_utf8_lossy(&text));
            // The second search finds its prefilter built.
            for (regex, tuning) in others.iter().zip(tunings()).flat_map(|pair| [pair; 2]) {
                assert_eq!(
                    search(regex),
                    expected,
                    "{source:?} in {locale} on {text:?} from {from}, {tolerance:?}, {tuning:?}"
                );
            }
        }
    });
}

fn damaged_copies(rng: &mut Rng, word: &[char], letters: &[char]) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..rng.usize(..5) {
        let mut copy = word.to_vec();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..=copy.len());
            let end = copy.len().min(at + rng.usize(..2));
            copy.splice(at..end, rng.bool().then(|| pick(rng, letters)));
        }
        let filler = pick(rng, &[letters, &['-'], &['-', '\n', 'я']]);
        copy.extend((0..pick(rng, &[0, 3, 20, 90])).map(|_| pick(rng, filler)));
        let start = text.len();
        text.extend(String::from_iter(copy).bytes());
        if rng.u8(..4) == 0 {
            let at = text.len().min(start + rng.usize(..16));
            text.splice(at..at, pick(rng, &INVALID).repeat(pick(rng, &[1, 1, 2, 70])));
        }
    }
    text
}

/// The prefilters and the scans take a block at a time.
#[test]
fn a_match_may_lie_across_blocks() {
    let far = [4092, (1 << 17) - 260, (1 << 17) - 130, (1 << 17) - 6, (1 << 17) - 2];
    for (word, copy, cost, filler) in [
        ("quixotic", "quixatic", 1, "-"),
        ("serenade", "se-re-na-de", 3, "-"),
        ("страница", "ст中ра中ни中ца", 3, "я"),
        ("中文字符", "中文я字符", 1, "也"),
    ] {
        for tuning in tunings() {
            let regex = compile(word, Syntax::default(), tuning);
            for (before, most) in (0..140).chain(far).zip([cost; 20].into_iter().chain([9]).cycle())
            {
                let before =
                    "-".repeat(before % filler.len()) + &filler.repeat(before / filler.len());
                let text = [&before, copy, &filler.repeat(before.len() % 7 * 50)].concat();
                let (found, edits) =
                    regex.find_approximate(&text, Tolerance::edits(most)).unwrap().unwrap();
                let alone =
                    regex.find_approximate(copy, Tolerance::edits(most)).unwrap().unwrap().0;
                assert_eq!((found.end(), edits.cost), (before.len() + alone.end(), cost), "{word}");
            }
        }
    }
}
