//! Templates for replacing: `&`, `\1` and `\k<name>`.

use crate::error::{Cause, Result};
use crate::locale::Charset;
use crate::search::Pattern;
use crate::syntax::Names;
use crate::util::heap::TryVec;
use crate::warning::{Mistake, Warning, Warnings};

pub(super) enum Piece<'a> {
    Text(&'a [u8]),
    Group(usize),
}

/// What a template needs to know of its pattern.
#[derive(Clone, Copy)]
pub(super) struct Groups<'p> {
    pub count: usize,
    pub names: Option<&'p Names>,
    pub charset: &'p Charset,
}

impl<'p> Groups<'p> {
    pub fn of(pattern: &'p Pattern) -> Self {
        Self { count: pattern.group_count(), names: pattern.names(), charset: pattern.locale() }
    }
}

pub(super) fn parse<'a>(groups: Groups, template: &'a [u8]) -> Result<Vec<Piece<'a>>> {
    let (mut pieces, mut text_start, mut at) = (Vec::new(), 0, 0);
    while at < template.len() {
        let (group, end) = token(groups, template, at)?;
        if group.is_some() || template[at] == b'\\' {
            pieces.try_push(Piece::Text(&template[text_start..at]))?;
            text_start = if group.is_some() { end } else { at + 1 };
        }
        if let Some(group) = group {
            pieces.try_push(Piece::Group(group))?;
        }
        at = end;
    }
    pieces.try_push(Piece::Text(&template[text_start..]))?;
    Ok(pieces)
}

/// The places where `template` was surely written for another library.
pub(crate) fn warnings(pattern: &Pattern, template: &[u8]) -> Result<Vec<Warning>> {
    let groups = Groups::of(pattern);
    let (mut warnings, mut at) = (Warnings::default(), 0);
    while at < template.len() {
        let (group, end) = token(groups, template, at)?;
        if let Some(mistake) = mistake(groups, &template[at..], group.is_some()) {
            warnings.add(mistake, at)?;
        }
        at = end;
    }
    Ok(warnings.into())
}

/// The group that the token at `at` stands for, unless it is a character, and its end.
///
/// It goes by characters, because a Shift-JIS trail byte can look like a backslash.
fn token(groups: Groups, template: &[u8], at: usize) -> Result<(Option<usize>, usize)> {
    let character = |at: usize| Ok((None, at + groups.charset.decode(&template[at..]).1));
    match template[at..] {
        [b'&', ..] => Ok((Some(0), at + 1)),
        [b'\\', digit @ b'0'..=b'9', ..] => match usize::from(digit - b'0') {
            group if group <= groups.count => Ok((Some(group), at + 2)),
            _ => Err(Cause::GroupNotInPattern(digit - b'0').at(at)),
        },
        // Where a digit reaches every group, a template may count on the backslash being dropped.
        [b'\\', b'k', b'<', ref rest @ ..] if groups.names.is_some() || groups.count > 9 => {
            let label = label_before(b'>', rest);
            match label.and_then(|label| Some((group_of(groups, label)?, label.len()))) {
                Some((group, len)) => Ok((Some(group), at + len + 4)),
                None if groups.names.is_some() => Err(Cause::UnknownGroupInTemplate.at(at)),
                None => character(at + 1),
            }
        }
        [b'\\'] => Err(Cause::TrailingBackslash.at(at)),
        [b'\\', ..] => character(at + 1),
        _ => character(at),
    }
}

/// The name or the number that `text` starts with. It may be empty.
fn label(text: &[u8]) -> &[u8] {
    let is_in_label = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 0x80..);
    &text[..text.iter().take_while(is_in_label).count()]
}

fn label_before(closer: u8, text: &[u8]) -> Option<&[u8]> {
    Some(label(text)).filter(|label| text.get(label.len()) == Some(&closer))
}

fn group_of(groups: Groups, label: &[u8]) -> Option<usize> {
    match str::from_utf8(label).ok()?.parse() {
        Ok(number) => Some(number).filter(|&number| number <= groups.count),
        Err(_) => groups.names?.group(label),
    }
}

/// What is wrong with the token that starts `rest`.
fn mistake(groups: Groups, rest: &[u8], is_group: bool) -> Option<Mistake> {
    let if_group = |label: &[u8], mistake| group_of(groups, label).map(|_| mistake);
    match *rest {
        [b'\\', b'1'..=b'9', b'0'..=b'9', ..] => {
            if_group(&rest[1..3], Mistake::LongTemplateReference)
        }
        _ if is_group => None,
        [b'\\', b'k', b'<', ..] => Some(Mistake::UnknownReference),
        [b'\\', b'g', b'<', ..] => Some(Mistake::PythonReference),
        [b'\\', letter, ..] if b"ELUaeflnrtuvx".contains(&letter) => {
            Some(Mistake::TemplateEscape(letter))
        }
        [b'$', b'{', ref rest @ ..] => {
            if_group(label_before(b'}', rest)?, Mistake::DollarReference)
        }
        // A price, such as $1.50 or $100.
        [b'$', b'0'..=b'9', b'.', b'0'..=b'9', ..] | [b'$', b'0'..=b'9', b'0'..=b'9', ..] => None,
        [b'$', b'0'..=b'9', ..] => if_group(&rest[1..2], Mistake::DollarReference),
        [b'$', ref rest @ ..] => if_group(label(rest), Mistake::DollarReference),
        _ => None,
    }
}
