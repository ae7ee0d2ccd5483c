//! What is searched for, and how.

use std::ffi::{CString, c_int};

use dialex::capi::tre::ApproximateParameters;
use dialex::capi::types::Match;

use crate::calls::{Compiled, WideString};

/// Patterns for prose. `W` and `V` stand for two of its words.
const GENERAL: [&str; 6] = [
    "W|V",
    "(W)s? (of|and|the) ([a-z]+)",
    r"\<W\>",
    "W.*V",
    "[a-z]+ing (a|the) W",
    "^ *[0-9]+[.] W",
];
const WIDE: [&str; 6] = [
    "W",
    "W|V",
    "([[:alpha:]]+) (W)",
    "[[:upper:]][[:lower:]]+",
    "[0-9]+[.][0-9]*",
    "[[:alpha:]]+",
];

/// Each with how many times as fast as TRE it is to be.
pub const FAMILIES: [(Family, f64); 4] =
    [(Family::Words, 30.0), (Family::Phrases, 30.0), (Family::General, 3.0), (Family::Wide, 10.0)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Words,
    Phrases,
    General,
    Wide,
}

#[derive(Clone, Copy, Debug)]
pub enum Pass {
    /// `regaexec` on each line, with up to so many edits.
    Edits(c_int),
    /// The same up to a cost of 3, where an insertion or a deletion costs 2.
    Weighted,
    /// `regwexec` on each line, with all groups.
    Lines,
    /// `regwexec` from match to match through the whole text.
    All,
}

pub struct Workload {
    pub family: Family,
    pub pattern: String,
    pub pass: Pass,
}

pub struct Prose {
    text: String,
    lines: Vec<CString>,
    wide_lines: Vec<WideString>,
    wide: WideString,
    spell: fn(char) -> char,
}

/// A Cyrillic letter for each Latin one, which gives the same prose in two bytes a letter.
pub fn cyrillic(letter: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(letter as u32 - from as u32 + to as u32);
    match letter {
        'a'..='z' => shifted('a', 'а').unwrap_or(letter),
        'A'..='Z' => shifted('A', 'А').unwrap_or(letter),
        _ => letter,
    }
}

impl Prose {
    pub fn new(latin: &str, spell: fn(char) -> char) -> Self {
        let text: String = latin.chars().filter(|&it| it != '\0').map(spell).collect();
        let lines = text.lines().flat_map(CString::new).collect();
        let (wide_lines, wide) =
            (text.lines().map(WideString::new).collect(), WideString::new(&text));
        Self { text, lines, wide_lines, wide, spell }
    }

    /// Words are drawn as often as they occur.
    pub fn workloads(&self, rng: &mut fastrand::Rng) -> Vec<Workload> {
        let words: Vec<_> =
            self.text.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty()).collect();
        let mut draw = |count, least| {
            let phrases = words.windows(count).map(|words| words.join(" "));
            rng.choice(phrases.filter(|it| it.chars().count() >= least).collect::<Vec<_>>())
                .expect("the text is prose")
        };
        let mut workloads = Vec::new();
        let mut add = |family, pattern, pass| workloads.push(Workload { family, pattern, pass });
        for edits in [1, 2, 3].repeat(3) {
            add(Family::Words, draw(1, 6), Pass::Edits(edits));
            add(Family::Phrases, draw(3, 12), Pass::Edits(edits));
        }
        let mut fill = |template: &str| {
            let spelled = template.chars().map(|it| match it {
                'W' | 'V' => draw(1, 6),
                // Class names stay as they are.
                _ if template.contains(':') => it.into(),
                _ => (self.spell)(it).into(),
            });
            spelled.collect::<String>()
        };
        for pass in [Pass::Edits(1), Pass::Edits(2), Pass::Edits(3), Pass::Weighted] {
            GENERAL.iter().for_each(|template| add(Family::General, fill(template), pass));
        }
        for pass in [Pass::Lines, Pass::All] {
            WIDE.iter().for_each(|template| add(Family::Wide, fill(template), pass));
        }
        workloads
    }

    /// Returns a checksum: for each match 1, and its cost or its length.
    pub fn run(&self, workload: &Workload, regex: &Compiled) -> c_int {
        let spans =
            &mut [Match { rm_so: 0, rm_eo: 0 }; 4][..=workload.pattern.matches('(').count()];
        let weight = |span: Match| 1 + span.rm_eo - span.rm_so;
        let (indel, max_cost) = match workload.pass {
            Pass::Edits(edits) => (1, edits),
            Pass::Weighted => (2, 3),
            Pass::Lines => {
                return self
                    .wide_lines
                    .iter()
                    .flat_map(|line| regex.search(line, 0, spans).then(|| weight(spans[0])))
                    .sum();
            }
            Pass::All => {
                let (mut at, mut sum) = (0, 0);
                while regex.search(&self.wide, at, &mut spans[..1]) {
                    (at, sum) = (at + spans[0].rm_eo as usize, sum + weight(spans[0]));
                }
                return sum;
            }
        };
        let [max_ins, max_del, max_subst, max_err] = [c_int::MAX; 4];
        let parameters = ApproximateParameters {
            cost_ins: indel,
            cost_del: indel,
            cost_subst: 1,
            max_cost,
            max_ins,
            max_del,
            max_subst,
            max_err,
        };
        self.lines
            .iter()
            .flat_map(|line| regex.cost(line, parameters, spans))
            .map(|cost| 1 + cost)
            .sum()
    }
}
