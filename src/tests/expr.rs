//! Patterns as plain trees, which the reference matcher reads and the library gets as text.

use std::fmt::{self, Write};

pub const ENHANCED_SETS: &[&str] = &[r"\d", r"\D", r"\x61", r"\Q.\E", r"[\d\s]", r"[^\r\n]"];
pub const SCOPED_SETS: &[&str] = &["(?i:[s])", "(?i:é)", "(?i:[^aé])", r"\p{Han}", r"[\P{L}a]"];

#[derive(Clone, Debug)]
pub enum Expr {
    Char(char),
    /// A dot, a list or a class escape, as it is written.
    Set(&'static str),
    Look(&'static str),
    /// `$` where a line may end in CR LF.
    CrLfEnd,
    BackRef(usize),
    /// `(?:...)`.
    Bare(Box<Expr>),
    /// Look-around, with its opener.
    Around(&'static str, Box<Expr>),
    /// Holds a repeat.
    Minimal(Box<Expr>),
    Group(usize, Box<Expr>),
    Repeat(Box<Expr>, usize, Option<usize>),
    Concat(Vec<Expr>),
    Alt(Vec<Expr>),
}

impl Expr {
    pub fn group(self) -> Self {
        Self::Group(0, Box::new(self))
    }

    pub fn repeat(self, min: usize, max: Option<usize>) -> Self {
        Self::Repeat(Box::new(self), min, max)
    }

    pub fn bare(self) -> Self {
        Self::Bare(Box::new(self))
    }

    pub fn minimal(self) -> Self {
        Self::Minimal(Box::new(self))
    }

    pub fn has(&self, is_wanted: impl Fn(&Self) -> bool) -> bool {
        self.descendants().into_iter().any(is_wanted)
    }

    /// Those inside look-around do not count.
    pub fn has_minimal(&self) -> bool {
        match self {
            Self::Minimal(_) => true,
            Self::Around(..) => false,
            _ => self.children().iter().any(Self::has_minimal),
        }
    }

    pub fn is_enhanced(&self) -> bool {
        self.has(|expr| match expr {
            Self::Set(set) => ENHANCED_SETS.contains(set) || SCOPED_SETS.contains(set),
            Self::Look(look) => look.starts_with(['[', '(']) || *look == r"\Z",
            _ => matches!(expr, Self::Bare(_) | Self::Minimal(_) | Self::Around(..)),
        })
    }

    /// What it is once brackets that do not capture are taken off.
    pub fn unwrapped(&self) -> &Self {
        match self {
            Self::Bare(inner) => inner.unwrapped(),
            Self::Concat(parts) if parts.len() == 1 => parts[0].unwrapped(),
            _ => self,
        }
    }

    /// Numbers the groups, and points each reference at one that is closed, or makes it an `a`.
    pub fn numbered(mut self) -> Self {
        self.number(&mut 0, &mut Some(Vec::new()));
        self
    }

    /// No reference leads into look-around or out of it, so `closed` is `None` there.
    fn number(&mut self, count: &mut usize, closed: &mut Option<Vec<usize>>) {
        match self {
            Self::BackRef(group) => match closed.as_deref() {
                None | Some([]) => *self = Self::Char('a'),
                Some(closed) => *group = closed[*group % closed.len()],
            },
            Self::Around(_, body) => body.number(count, &mut None),
            Self::Group(index, inner) => {
                *count += 1;
                *index = *count;
                inner.number(count, closed);
                closed
                    .iter_mut()
                    .for_each(|it| it.extend(Some(*index).filter(|&index| index <= 9)));
            }
            Self::Repeat(inner, ..) | Self::Bare(inner) | Self::Minimal(inner) => {
                inner.number(count, closed)
            }
            Self::Concat(parts) | Self::Alt(parts) => {
                parts.iter_mut().for_each(|part| part.number(count, closed));
            }
            _ => {}
        }
    }

    fn children(&self) -> &[Self] {
        match self {
            Self::Group(_, inner)
            | Self::Around(_, inner)
            | Self::Repeat(inner, ..)
            | Self::Bare(inner)
            | Self::Minimal(inner) => std::slice::from_ref(&**inner),
            Self::Concat(parts) | Self::Alt(parts) => parts,
            _ => &[],
        }
    }

    /// This expression and all within it.
    pub fn descendants(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children().iter().flat_map(Self::descendants)).collect()
    }

    pub fn groups(&self) -> Vec<usize> {
        let index =
            |expr: &Self| if let Self::Group(index, _) = expr { Some(*index) } else { None };
        self.descendants().into_iter().filter_map(index).collect()
    }

    /// Whether a character, already upper-cased if case is ignored, is in the set written `set`.
    pub fn set_contains(set: &str, c: char, ignore_case: bool) -> bool {
        let is_one_of =
            |members: &str| members.chars().any(|m| c == if ignore_case { upper(m) } else { m });
        match set {
            "." => true,
            "(?i:é)" => upper(c) == 'É',
            _ if set.starts_with("(?i:") => {
                Self::set_contains(&set[4..set.len() - 1], upper(c), true)
            }
            r"\p{Han}" => c == '中',
            r"[\P{L}a]" => !c.is_alphabetic() || is_one_of("a"),
            r"\d" => c.is_ascii_digit(),
            r"\D" => !c.is_ascii_digit(),
            r"\x61" => is_one_of("a"),
            r"\Q.\E" => c == '.',
            r"[\d\s]" => c.is_ascii_digit() || c.is_whitespace(),
            r"[^\r\n]" => !is_one_of("\r\n"),
            r"\w" => is_word(c),
            r"\W" => !is_word(c),
            "[[:upper:]]" if ignore_case => c.is_alphabetic(),
            "[[:upper:]]" => c.is_uppercase(),
            _ if set.starts_with("[^") => !is_one_of(&set[2..set.len() - 1]),
            _ => is_one_of(&set[1..set.len() - 1]),
        }
    }
}

pub fn upper(c: char) -> char {
    c.to_uppercase().next().unwrap()
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Char(c) => f.write_char(*c),
            Self::Set(text) | Self::Look(text) => f.write_str(text),
            Self::BackRef(group) => write!(f, "\\{group}"),
            Self::CrLfEnd => f.write_char('$'),
            Self::Bare(inner) => write!(f, "(?:{inner})"),
            Self::Around(opener, body) => write!(f, "{opener}{body})"),
            Self::Minimal(inner) => write!(f, "{inner}?"),
            Self::Group(_, inner) => write!(f, "({inner})"),
            Self::Repeat(inner, 0, None) => write!(f, "{inner}*"),
            Self::Repeat(inner, min, None) => write!(f, "{inner}{{{min},}}"),
            Self::Repeat(inner, min, Some(max)) => write!(f, "{inner}{{{min},{max}}}"),
            Self::Concat(parts) => parts.iter().try_for_each(|part| part.fmt(f)),
            Self::Alt(parts) => {
                f.write_str(&parts.iter().map(Self::to_string).collect::<Vec<_>>().join("|"))
            }
        }
    }
}
