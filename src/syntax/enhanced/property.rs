//! `\p{...}`: Unicode's general categories and scripts.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use crate::error::{Cause, Result};
use crate::locale::{Charset, Class, Unit};
use crate::syntax::bits::Syntax;
use crate::syntax::lexer::Lexer;
use crate::tree::Property;

/// Longer than any name.
const LONGEST_NAME: usize = 48;

/// The short and the long name of each category. A group is all those with its initial.
const CATEGORIES: [(GeneralCategory, &str, &str); 30] = {
    use GeneralCategory::*;
    [
        (UppercaseLetter, "Lu", "UppercaseLetter"),
        (LowercaseLetter, "Ll", "LowercaseLetter"),
        (TitlecaseLetter, "Lt", "TitlecaseLetter"),
        (ModifierLetter, "Lm", "ModifierLetter"),
        (OtherLetter, "Lo", "OtherLetter"),
        (NonspacingMark, "Mn", "NonspacingMark"),
        (SpacingMark, "Mc", "SpacingMark"),
        (EnclosingMark, "Me", "EnclosingMark"),
        (DecimalNumber, "Nd", "DecimalNumber"),
        (LetterNumber, "Nl", "LetterNumber"),
        (OtherNumber, "No", "OtherNumber"),
        (ConnectorPunctuation, "Pc", "ConnectorPunctuation"),
        (DashPunctuation, "Pd", "DashPunctuation"),
        (OpenPunctuation, "Ps", "OpenPunctuation"),
        (ClosePunctuation, "Pe", "ClosePunctuation"),
        (InitialPunctuation, "Pi", "InitialPunctuation"),
        (FinalPunctuation, "Pf", "FinalPunctuation"),
        (OtherPunctuation, "Po", "OtherPunctuation"),
        (MathSymbol, "Sm", "MathSymbol"),
        (CurrencySymbol, "Sc", "CurrencySymbol"),
        (ModifierSymbol, "Sk", "ModifierSymbol"),
        (OtherSymbol, "So", "OtherSymbol"),
        (SpaceSeparator, "Zs", "SpaceSeparator"),
        (LineSeparator, "Zl", "LineSeparator"),
        (ParagraphSeparator, "Zp", "ParagraphSeparator"),
        (Control, "Cc", "Control"),
        (Format, "Cf", "Format"),
        (Surrogate, "Cs", "Surrogate"),
        (PrivateUse, "Co", "PrivateUse"),
        (Unassigned, "Cn", "Unassigned"),
    ]
};
const GROUPS: [(&str, &str); 7] = [
    ("L", "Letter"),
    ("M", "Mark"),
    ("N", "Number"),
    ("P", "Punctuation"),
    ("S", "Symbol"),
    ("Z", "Separator"),
    ("C", "Other"),
];

// The value of a property is a bit for each of its categories, or one of these flags.
const SCRIPT: u32 = 1 << 31;
const HORIZONTAL_SPACE: u32 = 1 << 30;

const CASED: u32 = bit(GeneralCategory::UppercaseLetter)
    | bit(GeneralCategory::LowercaseLetter)
    | bit(GeneralCategory::TitlecaseLetter);

/// `\h`.
pub(super) const BLANK: Property = Property { has, value: HORIZONTAL_SPACE, negated: false };

const fn bit(category: GeneralCategory) -> u32 {
    1 << category as u32
}

/// Python's `\d`, or its opposite.
pub(super) fn digits(negated: bool) -> Property {
    Property { has, value: bit(GeneralCategory::DecimalNumber), negated }
}

fn has(value: u32, unit: Unit, charset: &Charset) -> bool {
    if value == HORIZONTAL_SPACE && charset.is_in_class(unit, Class::BLANK) {
        return true;
    }
    let is_assigned = !unit.as_byte().is_some_and(|byte| charset.is_unassigned(byte));
    let character = charset.code_point(unit).filter(|_| is_assigned).and_then(char::from_u32);
    character.is_some_and(|character| match value {
        // The spaces that forbid a line break are not in the locale's class.
        HORIZONTAL_SPACE => {
            character.general_category() == GeneralCategory::SpaceSeparator
                && !charset.has_bytes_as_wide_values()
        }
        SCRIPT.. => value == SCRIPT | character.script() as u32,
        _ => value & bit(character.general_category()) != 0,
    })
}

/// Reads the `\p` or `\P` at `start`, and returns its end too.
pub(super) fn read(lexer: &Lexer, start: usize) -> Result<(Property, usize)> {
    let rest = &lexer.pattern[start + 2..];
    let (name, len) = match rest {
        [b'{', inner @ ..] if let Some(len) = memchr::memchr(b'}', inner) => {
            (&inner[..len], len + 2)
        }
        [letter, ..] if letter.is_ascii_alphabetic() => (&rest[..1], 1),
        _ => return Err(Cause::MalformedProperty.at(start)),
    };
    let is_opposite = name.starts_with(b"^");
    let name = str::from_utf8(&name[usize::from(is_opposite)..]).ok();
    let mut value = name.and_then(look_up).ok_or(Cause::UnknownProperty.at(start))?;
    if lexer.charset.has_bytes_as_wide_values() {
        return Err(Cause::PropertyWithoutUnicode.at(start));
    }
    // As `[[:lower:]]` does, each case then stands for all.
    if lexer.has(Syntax::ICASE) && value & !CASED == 0 {
        value = CASED;
    }
    let negated = (lexer.pattern[start + 1] == b'P') != is_opposite;
    Ok((Property { has, value, negated }, start + 2 + len))
}

fn look_up(name: &str) -> Option<u32> {
    match name.split_once(['=', ':']) {
        Some((key, name)) if is_any(key, &["gc", "GeneralCategory"]) => categories(name),
        Some((key, name)) if is_any(key, &["sc", "Script"]) => script(name),
        Some(_) => None,
        None => categories(name).or_else(|| script(name)),
    }
}

fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '_' | '-')
}

/// Compares as Unicode advises, without regard to case and separators.
fn is_any(name: &str, known: &[&str]) -> bool {
    let letters = || name.chars().filter(|&c| !is_separator(c)).map(|c| c.to_ascii_lowercase());
    known.iter().any(|known| letters().eq(known.chars().map(|c| c.to_ascii_lowercase())))
}

fn categories(name: &str) -> Option<u32> {
    let with_prefix = |prefix| {
        let members = CATEGORIES.iter().filter(|(_, short, _)| short.starts_with(prefix));
        members.map(|&(category, ..)| bit(category)).sum()
    };
    if is_any(name, &["Any"]) {
        return Some(with_prefix(""));
    } else if is_any(name, &["LC", "L&", "CasedLetter"]) {
        return Some(CASED);
    }
    let mut names = CATEGORIES.iter().map(|&(_, short, long)| (short, long)).chain(GROUPS);
    names.find(|&(short, long)| is_any(name, &[short, long])).map(|(short, _)| with_prefix(short))
}

fn script(name: &str) -> Option<u32> {
    // The table knows the names only as Unicode writes them: `Old_Italic`.
    let mut room = [0; LONGEST_NAME];
    let usual = room.get_mut(..name.trim().len())?;
    let mut starts_word = true;
    for (letter, byte) in usual.iter_mut().zip(name.trim().bytes()) {
        *letter = match byte {
            _ if is_separator(byte.into()) => b'_',
            _ if starts_word => byte.to_ascii_uppercase(),
            _ => byte.to_ascii_lowercase(),
        };
        starts_word = *letter == b'_';
    }
    let find = |name| Script::from_full_name(name).or_else(|| Script::from_short_name(name));
    let script = find(name).or_else(|| find(str::from_utf8(usual).ok()?))?;
    Some(SCRIPT | script as u32)
}
