//! What a `dialex.Pattern` holds, and its matches refer to. What Python calls is in `pattern_methods`.

use std::sync::OnceLock;

use dialex::{Captures, Regex};
use pyo3::prelude::*;

use crate::error::{self, Audience};
use crate::flags;
use crate::text::{Kind, Text};

/// A compiled pattern. Threads can share it.
#[pyclass(frozen, generic, weakref, module = "dialex")]
pub struct Pattern {
    pub regex: Regex,
    pub kind: Kind,
    #[pyo3(get)]
    pub pattern: Py<PyAny>,
    #[pyo3(get)]
    pub flags: u32,
    #[pyo3(get)]
    pub syntax: String,
    closing_order: OnceLock<Vec<usize>>,
}

impl Pattern {
    pub fn compile(pattern: &Bound<PyAny>, flags: u32, syntax: String) -> PyResult<Self> {
        let source = Text::of_either_kind(pattern)?;
        let regex = flags::compile(&source, flags, &syntax)?;
        let (pattern, closing_order) = (pattern.clone().unbind(), OnceLock::new());
        Ok(Self { regex, kind: source.kind, pattern, flags, syntax, closing_order })
    }

    #[inline]
    pub fn text<'a, 'py>(&self, object: &'a Bound<'py, PyAny>) -> PyResult<Text<'a, 'py>> {
        Text::new(object, self.kind)
    }

    pub fn warn(&self, py: Python, stacklevel: u32) -> PyResult<()> {
        let audience = Audience::of(&self.syntax);
        let warnings = self.regex.warnings_for(audience.habits).map_err(error::in_search)?;
        error::warn(&warnings, (&self.text(self.pattern.bind(py))?, None), audience, stacklevel)
    }

    /// Each name and the number of its group.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.regex.capture_names().enumerate().filter_map(|(group, name)| Some((name?, group)))
    }

    /// The group that was closed last in a match.
    pub fn last_group(&self, groups: &Captures) -> PyResult<Option<usize>> {
        let order = match self.closing_order.get() {
            Some(order) => order,
            None => {
                let order = self.regex.closing_order().map_err(error::in_search)?;
                self.closing_order.get_or_init(|| order)
            }
        };
        // Only under glibc's rule can a group be left over from an earlier iteration.
        let is_compat = self.flags & flags::COMPAT != 0;
        let closed = order.iter().filter_map(|&group| Some((group, groups.get(group)?.end)));
        Ok(closed.max_by_key(|&(_, end)| is_compat.then_some(end)).map(|(group, _)| group))
    }

    pub fn identity(&self) -> (Kind, &[u8], u32, &str) {
        (self.kind, self.regex.as_bytes(), self.flags, &self.syntax)
    }
}
