//! Random patterns and texts, valid and not, from the awkward characters of each locale.

use dialex::Syntax;

use crate::case::{Bytes, Call, Case};
use crate::compare::assert_agreement;
use crate::random::{Random, scale};
use crate::setting::{Setting, in_each_locale};

/// Each case draws on one family, so that its pattern and subjects have something in common.
const FAMILIES: [&str; 12] = [
    "aAbz09_ ,\n",
    "iIıİjh",
    "sSſßẞkK\u{212a}",
    "cChHčČd",
    "eEéÉèåÅ\u{212b}ÿŸ×",
    "σςΣµμΜω\u{2126}",
    "аяЯёЁиЙ",
    "ǄǅǆⱥȺɐⱯ",
    "l·L²½٣\u{a0}אב",
    // In Shift-JIS and Big5 these end in bytes that look like `\`, `]`, `[`, `|`, `A` and `a`.
    "表ゾーポアヂｱ",
    "功也久一乙中",
    "ａＡあ\u{3000}가😀𐐀𐐨丂",
];
const SHARED: &str = "aA0 ";
const CLASSES: [&str; 6] = ["alpha", "upper", "lower", "digit", "punct", "space"];

struct Writer<'a> {
    random: &'a mut Random,
    characters: &'a [Bytes],
    /// One character in so many is damaged; none if 0.
    damage: usize,
}

impl Writer<'_> {
    fn character(&mut self) -> Bytes {
        let whole = self.random.pick(self.characters).clone();
        if self.damage == 0 || self.random.below(self.damage) > 0 {
            return whole;
        }
        let cut = self.random.below(whole.len());
        match self.random.below(3) {
            0 if cut > 0 => whole[..cut].to_vec(),
            1 if !whole[cut].is_ascii() => whole[cut..].to_vec(),
            _ => vec![*self.random.pick(&[0x80, 0x81, 0xa9, 0xc0, 0xc3, 0xd7, 0xe9, 0xff])],
        }
    }

    fn text(&mut self) -> Bytes {
        let most = *self.random.pick(&[3, 6, 10, 60]);
        (0..self.random.below(most)).flat_map(|_| self.character()).collect()
    }

    fn list_item(&mut self) -> Bytes {
        let character = self.character();
        match self.random.below(16) {
            0..4 => [character, b"-".into(), self.character()].concat(),
            4 | 5 => format!("[:{}:]", self.random.pick(&CLASSES)).into(),
            6 | 7 => [b"[=", &character[..], b"=]"].concat(),
            8 if self.random.below(2) == 0 => [b"[.", &character[..], b".]"].concat(),
            8 => self.one_of(&["[.ch.]", "[=ch=]", "[.Ch.]", "[.ch.]-k", "c-[.ch.]"]),
            _ => character,
        }
    }

    fn one_of(&mut self, texts: &[&str]) -> Bytes {
        self.random.pick(texts).as_bytes().to_vec()
    }

    fn piece(&mut self) -> Bytes {
        let atom = match self.random.below(12) {
            0 => return self.one_of(&["^", "$", r"\b", r"\B", r"\<", r"\>"]),
            1 | 2 => self.one_of(&[".", ".", r"\w", r"\W", r"\s", r"\S"]),
            3..6 => {
                let items: Bytes =
                    (0..=self.random.below(2)).flat_map(|_| self.list_item()).collect();
                [self.one_of(&["[", "[", "[^"]), items, b"]".into()].concat()
            }
            _ => self.character(),
        };
        [atom, self.one_of(&["", "", "", "", "", "", "*", "+", "?", "{2}"])].concat()
    }

    fn branch(&mut self) -> Bytes {
        (0..=self.random.below(3)).flat_map(|_| self.piece()).collect()
    }

    fn pattern(&mut self) -> Bytes {
        let branch = self.branch();
        match self.random.below(8) {
            0 => [branch, b"|".into(), self.branch()].concat(),
            1 => [b"(", &branch[..], br")\1"].concat(),
            _ => branch,
        }
    }
}

fn random_patterns(setting: &Setting) {
    let encode = |family: &str| -> Vec<Bytes> {
        family.chars().filter_map(|c| setting.encode_text(&c.to_string())).collect()
    };
    let families: Vec<_> = (FAMILIES.iter().map(|family| encode(family)))
        .filter(|family| family.len() > 1)
        .map(|family| [family, encode(SHARED)].concat())
        .collect();
    let mut random = Random::new(&format!("{} {}", setting.ctype, setting.collate));
    let mut case = || {
        let call = *random.pick(&[
            Call::Gnu(Syntax::EGREP.without(Syntax::NEWLINE_ALT | Syntax::NO_EMPTY_RANGES)),
            Call::Gnu(Syntax::POSIX_EXTENDED | Syntax::ICASE),
            Call::Posix(libc::REG_EXTENDED),
            Call::Posix(libc::REG_EXTENDED | libc::REG_ICASE | libc::REG_NEWLINE),
        ]);
        let (characters, damage) = (random.pick(&families), *random.pick(&[0, 0, 0, 4]));
        let mut writer = Writer { random: &mut random, characters, damage };
        let pattern = writer.pattern();
        let subjects = [0, 0, 0, 0, 0, 3, 3, 8].map(|damage| {
            writer.damage = damage;
            writer.text()
        });
        Case { call, pattern, subjects: subjects.into() }
    };
    let cases: Vec<_> = (0..2_000 * scale()).map(|_| case()).collect();
    assert_agreement(setting, &cases);
}

in_each_locale!(random_patterns);
