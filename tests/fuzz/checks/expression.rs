//! Extended patterns that are mostly valid, and subjects that mostly match them.

use std::mem::{replace, take};

use super::dice::Dice;

/// A piece of pattern, and texts that it matches at least when case is ignored in UTF-8.
type Atom = (&'static [u8], &'static [&'static [u8]]);

const ATOMS: &[Atom] = &[
    (b"a", &[b"a", b"a", b"A"]),
    (b"b", &[b"b"]),
    (b"ab", &[b"ab", b"aB"]),
    (b"s", &[b"s", "ſ".as_bytes()]),
    (b" ", &[b" "]),
    (b"\n", &[b"\n"]),
    (b"quiz", &[b"quiz", "QUıZ".as_bytes()]),
    (b"jab@ab", &[b"jab@ab"]),
    ("é".as_bytes(), &["é".as_bytes(), "É".as_bytes()]),
    ("語".as_bytes(), &["語".as_bytes()]),
    ("ⱥ".as_bytes(), &["ⱥ".as_bytes(), "Ⱥ".as_bytes()]),
    (b"\xc3", &[b"\xc3", "é".as_bytes()]),
    (b"\xa9", &[b"\xa9", "é".as_bytes()]),
    (b".", &[b"a", b"b", b"\n", "😀".as_bytes()]),
    (b"[ab]", &[b"a", b"b"]),
    (b"[^a]", &[b"b", b"\0", "é".as_bytes()]),
    (b"[^ \n]", &[b"a", b"-"]),
    (b"[0-9]", &[b"0", b"7"]),
    (b"[A-z]", &[b"s", b"_"]),
    ("[bà-ü]".as_bytes(), &[b"b", "é".as_bytes()]),
    (b"[[:upper:]]", &[b"A", "É".as_bytes()]),
    (br"\w", &[b"a", "語".as_bytes()]),
    (br"\W", &[b" ", "—".as_bytes()]),
    (br"\s", &[b" ", b"\n"]),
];
const ENHANCED_ATOMS: &[Atom] = &[
    (br"\d", &[b"0", b"7"]),
    (br"[^\r\n]", &[b"a", b" "]),
    (br"\r", &[b"\r", b"\r\n"]),
    (b"(?:$)", &[b"\r\n", b"\n", b"\r"]),
    (br"\R", &[b"\r\n", b"\n"]),
    (br"(?:\Z)", &[b"\n"]),
    (br"\p{Lu}", &[b"A", "É".as_bytes()]),
    (b"(?i:s)", &[b"S", "ſ".as_bytes()]),
    (br"\Qa.\E", &[b"a."]),
    (br"\x{e9}", &["é".as_bytes()]),
];
const OPENERS: &[&str] = &["(?=", "(?!", "(?<=", "(?<!"];
const ASSERTIONS: &[&str] = &["^", "$", r"\b", r"\B", r"\<", r"\>", r"\`", r"\'"];
/// An operator, and the least and most turns that a sample takes.
const REPEATS: &[(&str, usize, usize)] = &[
    ("*", 0, 3),
    ("+", 1, 3),
    ("?", 0, 1),
    ("*", 0, 70),
    ("{2}", 2, 2),
    ("{0,2}", 0, 2),
    ("{1,3}", 1, 3),
    ("{2,}", 2, 4),
    ("{0}", 0, 0),
    ("{9}", 9, 9),
];
const NOISE: &[&[u8]] =
    &[b"-", b"a", b"ab ", b"\n", b"qui", b"0", "é".as_bytes(), b"\xff", b"\xe8\xaa", b"\0"];
const DEEPEST: usize = 3;
const MOST_NODES: usize = 20;

enum Node {
    Text(&'static [&'static [u8]]),
    Group { number: usize, branches: Vec<Vec<Node>> },
    Repeat { body: Box<Node>, least: usize, most: usize },
    Reference(usize),
}

#[derive(Default)]
pub struct Expression {
    pub pattern: Vec<u8>,
    pub has_references: bool,
    /// It may have minimal repeats and the rest of the enhanced syntax.
    is_enhanced: bool,
    branches: Vec<Vec<Node>>,
    nodes: usize,
    groups: usize,
    /// The groups that a reference may name.
    closed: Vec<usize>,
    is_in_around: bool,
}

impl Expression {
    pub fn new(dice: &mut Dice) -> Self {
        Self::with_syntax(dice, false)
    }

    pub fn with_syntax(dice: &mut Dice, is_enhanced: bool) -> Self {
        let mut expression = Self { is_enhanced, ..Self::default() };
        expression.branches = expression.alternation(dice, 0);
        expression
    }

    fn alternation(&mut self, dice: &mut Dice, depth: usize) -> Vec<Vec<Node>> {
        let count = dice.pick(&[1, 1, 1, 2, 2, 3, 6]);
        let branch = |index| {
            self.pattern.extend((index > 0).then_some(b'|'));
            let pieces = dice.pick(&[1, 2, 3, 1, 2, 4, 6, 0]);
            (0..pieces).filter_map(|_| self.piece(dice, depth)).collect()
        };
        (0..count).map(branch).collect()
    }

    fn piece(&mut self, dice: &mut Dice, depth: usize) -> Option<Node> {
        self.nodes += 1;
        let node = match dice.below(8) {
            _ if self.nodes > MOST_NODES => return None,
            4 => {
                self.pattern.extend(dice.pick(ASSERTIONS).bytes());
                return None;
            }
            5 | 6 if depth < DEEPEST => self.group(dice, depth),
            7 if !self.closed.is_empty() => {
                let number = dice.pick(&self.closed);
                self.pattern.extend(format!(r"\{number}").bytes());
                self.has_references = true;
                Node::Reference(number)
            }
            _ => {
                let atoms = if self.is_enhanced && dice.one_in(4) { ENHANCED_ATOMS } else { ATOMS };
                let (pattern, texts) = dice.pick(atoms);
                self.pattern.extend(pattern);
                Node::Text(texts)
            }
        };
        if !dice.one_in(3) {
            return Some(node);
        }
        let (operator, least, most) = dice.pick(REPEATS);
        self.pattern.extend(operator.bytes());
        self.pattern.extend((self.is_enhanced && dice.one_in(2)).then_some(b'?'));
        Some(Node::Repeat { body: Box::new(node), least, most })
    }

    fn group(&mut self, dice: &mut Dice, depth: usize) -> Node {
        if self.is_enhanced && dice.one_in(3) {
            return self.look_around(dice, depth);
        }
        if self.is_enhanced && dice.one_in(3) {
            self.pattern.extend(b"(?:");
            let branches = self.alternation(dice, depth + 1);
            self.pattern.push(b')');
            // No reference names group 0.
            return Node::Group { number: 0, branches };
        }
        self.groups += 1;
        let number = self.groups;
        self.pattern.push(b'(');
        let branches = self.alternation(dice, depth + 1);
        self.pattern.push(b')');
        self.closed.extend((number <= 9 && !self.is_in_around).then_some(number));
        Node::Group { number, branches }
    }

    /// No reference leads into it or out of it.
    fn look_around(&mut self, dice: &mut Dice, depth: usize) -> Node {
        let outer = (take(&mut self.closed), replace(&mut self.is_in_around, true));
        self.pattern.extend(dice.pick(OPENERS).bytes());
        let mut branches = self.alternation(dice, depth + 1);
        self.pattern.push(b')');
        (self.closed, self.is_in_around) = outer;
        // A sample has its text only now and then.
        branches.push(Vec::new());
        Node::Group { number: 0, branches }
    }

    /// Likely matches among runs of noise, in at most `longest` bytes.
    pub fn subject(&self, dice: &mut Dice, longest: usize) -> Vec<u8> {
        let mut sample = Sample { text: Vec::new(), groups: vec![0..0; self.groups + 1], longest };
        for _ in 0..=dice.below(5) {
            match dice.below(4) {
                0 | 1 => sample.any_of(&self.branches, dice),
                2 => sample.text.extend(dice.pick(NOISE)),
                _ => sample.text.extend(dice.pick(NOISE).repeat(dice.below(longest / 2))),
            }
        }
        sample.text.truncate(longest);
        sample.text
    }
}

struct Sample {
    text: Vec<u8>,
    groups: Vec<std::ops::Range<usize>>,
    longest: usize,
}

impl Sample {
    fn any_of(&mut self, branches: &[Vec<Node>], dice: &mut Dice) {
        branches[dice.below(branches.len())].iter().for_each(|node| self.add(node, dice));
    }

    fn add(&mut self, node: &Node, dice: &mut Dice) {
        let start = self.text.len();
        match *node {
            _ if start >= self.longest => {}
            Node::Text(texts) => self.text.extend(dice.pick(texts)),
            Node::Group { number, ref branches } => {
                self.any_of(branches, dice);
                self.groups[number] = start..self.text.len();
            }
            Node::Repeat { ref body, least, most } => {
                (0..least + dice.below(most - least + 1)).for_each(|_| self.add(body, dice));
            }
            Node::Reference(number) => self.text.extend_from_within(self.groups[number].clone()),
        }
    }
}
