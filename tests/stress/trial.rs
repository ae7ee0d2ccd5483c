//! One case in one mode and locale, with one kind of call.

use std::fmt;

use dialex::Mode;

use crate::case::{Answer, Case, Search, Setting};
use crate::cases::{self, Recipe};
use crate::support::{MODES, mode_name};

/// How much a call asks for. Each has its own way through the library.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ask {
    NoSub,
    Span,
    Groups,
}

#[derive(Clone, Copy)]
pub struct Trial {
    pub recipe: Recipe,
    pub setting: Setting,
    pub ask: Ask,
}

impl Trial {
    /// Every trial, with those of one case side by side.
    pub fn all() -> impl Iterator<Item = Self> {
        cases::all().flat_map(|recipe| {
            let settings = MODES.map(|mode| [false, true].map(|utf8| Setting { mode, utf8 }));
            let asks = [Ask::NoSub, Ask::Span, Ask::Groups];
            let trials = move |setting| asks.map(|ask| Self { recipe, setting, ask });
            let applies = move |setting: &Setting| {
                setting.mode == Mode::Posix || cases::suits_drop_in(recipe.0)
            };
            settings.into_iter().flatten().filter(applies).flat_map(trials)
        })
    }

    pub fn case_name(self) -> &'static str {
        self.recipe.0
    }

    pub fn locale(self) -> &'static str {
        if self.setting.utf8 { "C.UTF-8" } else { "C" }
    }

    /// The case, with its answer cut down to what the call asks for.
    pub fn build(self) -> Case {
        let mut case = (self.recipe.1)(self.setting);
        match (&mut case.answer, self.ask) {
            (Answer::Match(spans), Ask::Span) => spans.truncate(1),
            (Answer::Match(spans), Ask::NoSub) if case.search == Search::First => spans.clear(),
            (Answer::Match(spans), Ask::NoSub) => {
                // Without registers, `re_search` still tells where the match starts.
                *spans = vec![spans[0].map(|(start, _)| (start, start))];
            }
            (Answer::Matches { .. }, Ask::NoSub) => {
                // Without a span there is nothing to advance by, which leaves the first search.
                (case.search, case.answer) = (Search::First, Answer::Match(Vec::new()));
            }
            _ => {}
        }
        case
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ask = ["nosub", "span", "groups"][self.ask as usize];
        write!(f, "{}/{}/{}/{ask}", self.case_name(), mode_name(self.setting.mode), self.locale())
    }
}
