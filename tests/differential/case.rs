//! A random pattern, text and call, all drawn from one number.

use fastrand::Rng;

/// Pieces of an extended pattern, each with a text that it matches.
type Atoms = &'static [(&'static str, &'static str)];

#[rustfmt::skip]
const REALISTIC: Atoms = &[
    ("error", "error"), ("foo", "foo"), ("Host", "Host"), ("é", "é"), ("слово", "слово"),
    ("[a-z]", "k"), ("[A-Z]", "Q"), ("[0-9]", "7"), ("[[:alpha:]]", "e"), ("[[:space:]]", " "),
    ("\\w", "_"), ("\\W", "-"), ("[^ ]", "t"), ("[^/]", "s"), (".", "n"), (" ", " "), ("/", "/"),
    ("=", "="), ("\\.", "."), ("<", "<"), (">", ">"), (",", ","),
];
/// Few letters, so that the pieces overlap and the pattern is ambiguous.
const NASTY: Atoms =
    &[("a", "a"), ("b", "b"), ("ab", "ab"), ("[ab]", "b"), ("[^b]", "a"), (".", "a"), ("c", "c")];
const ANCHORS: &[&str] = &["^", "$", "\\<", "\\>", "\\b"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Regexec,
    RegexecStartEnd,
    RegexecAdvancing,
    ReSearch,
    ReSearchBackwards,
    ReMatch,
    ReSearch2,
    ReMatch2,
    ReExec,
}

impl Call {
    pub const ALL: [Self; 9] = [
        Self::Regexec,
        Self::RegexecStartEnd,
        Self::RegexecAdvancing,
        Self::ReSearch,
        Self::ReSearchBackwards,
        Self::ReMatch,
        Self::ReSearch2,
        Self::ReMatch2,
        Self::ReExec,
    ];
}

pub struct Case {
    pub pattern: String,
    pub locale: &'static str,
    pub ignore_case: bool,
    pub newline: bool,
    pub groups: bool,
    pub call: Call,
    pub text: String,
}

impl Case {
    pub fn new(number: u64) -> Self {
        let mut rng = Rng::with_seed(number);
        let atoms = if rng.bool() { REALISTIC } else { NASTY };
        let mut writer = Writer { rng: rng.fork(), atoms, opened: 0, closed: Vec::new() };
        let (pattern, sample) = writer.alternation(3);
        Self {
            pattern,
            locale: pick(&mut rng, &["C", "C.UTF-8"]),
            ignore_case: rng.u8(..4) == 0,
            newline: rng.u8(..3) == 0,
            groups: rng.bool(),
            call: pick(&mut rng, &Call::ALL),
            text: text(&mut rng, atoms, &sample),
        }
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Noise of some of the atoms, with `sample` in it never, rarely or often.
fn text(rng: &mut Rng, atoms: Atoms, sample: &str) -> String {
    let length = pick(rng, &[100_000, 100_000, 300_000, 1_000_000]);
    let noise: Vec<_> = (0..pick(rng, &[1, 2, 5, 40])).map(|_| pick(rng, atoms).1).collect();
    let sample_gap = pick(rng, &[2, 50, 20_000, u32::MAX]);
    let line_gap = pick(rng, &[40, 5_000, u32::MAX]);
    let mut text = String::from(pick(rng, &["", sample]));
    while text.len() < length {
        text += if rng.u32(..sample_gap) == 0 { sample } else { pick(rng, &noise) };
        if rng.u32(..line_gap) == 0 {
            text.push('\n');
        }
    }
    text + pick(rng, &["", sample])
}

/// Each method gives a pattern, and a text that matches it if anchors and references allow.
struct Writer {
    rng: Rng,
    atoms: Atoms,
    opened: usize,
    /// The groups that a back-reference may name, with their texts.
    closed: Vec<(usize, String)>,
}

impl Writer {
    fn alternation(&mut self, depth: u32) -> (String, String) {
        let visible = self.closed.len();
        let (mut pattern, sample) = self.sequence(depth);
        while self.rng.u8(..4) == 0 {
            // glibc refuses a reference to a group of another branch.
            self.closed.truncate(visible);
            pattern = format!("{pattern}|{}", self.sequence(depth).0);
        }
        (pattern, sample)
    }

    fn sequence(&mut self, depth: u32) -> (String, String) {
        (0..self.rng.u32(1..=depth + 2)).map(|_| self.piece(depth)).collect()
    }

    fn piece(&mut self, depth: u32) -> (String, String) {
        if self.rng.u8(..12) == 0 {
            return (pick(&mut self.rng, ANCHORS).into(), String::new());
        }
        let (atom, sample) = self.atom(depth);
        let least = pick(&mut self.rng, &[0, 1, 2, 3, 12]);
        let most = least + pick(&mut self.rng, &[0, 1, 4, 30, 250]);
        let (repeat, copies) = match self.rng.u8(..14) {
            0 | 1 => ("*".into(), least),
            2 | 3 => ("+".into(), least + 1),
            4 => ("?".into(), least % 2),
            5 => (format!("{{{least},{most}}}"), least),
            6 => (format!("{{{least},}}"), least),
            _ => (String::new(), 1),
        };
        (atom + &repeat, sample.repeat(copies))
    }

    fn atom(&mut self, depth: u32) -> (String, String) {
        match self.rng.u8(..16) {
            0..4 if depth > 0 => {
                self.opened += 1;
                let group = self.opened;
                let (body, sample) = self.alternation(depth - 1);
                if group <= 9 {
                    self.closed.push((group, sample.clone()));
                }
                (format!("({body})"), sample)
            }
            4 if !self.closed.is_empty() => {
                let (group, sample) = &self.closed[self.rng.usize(..self.closed.len())];
                (format!("\\{group}"), sample.clone())
            }
            _ => {
                let (atom, sample) = pick(&mut self.rng, self.atoms);
                (atom.into(), sample.into())
            }
        }
    }
}
