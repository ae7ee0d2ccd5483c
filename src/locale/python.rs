//! UTF-8 with the classes of Python's `re`, for the binding's enhanced dialect.

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::builtin::{self, Properties};
use super::{Charset, Class, Encoding, Locale};
use crate::error::Fallible;
use crate::util::{ByteSet, RacyOnce};

// Python never unloads a module, so these are never freed.
static ASCII: RacyOnce<Charset> = RacyOnce::new();
static UNICODE: RacyOnce<Charset> = RacyOnce::new();

impl Locale {
    /// If it `is_ascii`, as under `re.ASCII`, no other character has a class or a case.
    pub fn python(is_ascii: bool) -> Fallible<Self> {
        const PROPERTIES: Properties = Properties { is_in_class, to_upper: builtin::to_upper };
        match is_ascii {
            true => Self::kept_in(&ASCII, || utf8(builtin::ASCII)),
            false => Self::kept_in(&UNICODE, || utf8(PROPERTIES)),
        }
    }
}

fn utf8(properties: Properties) -> Charset {
    builtin::tabulate(Encoding::Utf8, ByteSet::ASCII, properties)
}

/// `\w` and `\s` follow `str.isalnum` and `str.isspace`.
fn is_in_class(character: char, class: Class) -> bool {
    use GeneralCategoryGroup::{Letter, Number};
    match class {
        Class::ALNUM => matches!(character.general_category_group(), Letter | Number),
        Class::SPACE => character.is_whitespace() || matches!(character, '\x1c'..='\x1f'),
        _ => builtin::is_in_class(character, class),
    }
}
