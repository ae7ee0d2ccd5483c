//! The work of `sub`.

use std::ops::Range;

use pyo3::prelude::*;

use crate::matches::{Matches, Query};
use crate::offsets::Window;
use crate::pattern::Pattern;
use crate::scan::Scan;
use crate::template::Template;
use crate::text::{Text, append};

/// The new text, and the number of replacements.
pub type Replaced<'py> = (Bound<'py, PyAny>, usize);

pub fn by_template<'py>(
    pattern: &Pattern,
    template: &Bound<PyAny>,
    text: &Text<'_, 'py>,
    most: usize,
) -> PyResult<Replaced<'py>> {
    let regex = &pattern.regex;
    let template = Template::parse(&pattern.text(template)?, regex)?;
    let mut scan = Scan::new(0, most, if template.uses_groups() { regex.group_count() } else { 0 });
    let mut output = Output::default();
    while let Some((span, groups)) = scan.next(text.object.py(), regex, text.bytes)? {
        output.skip(text, &span)?;
        template.expand(text, &span, groups, &mut output.bytes)?;
    }
    output.finish(text)
}

pub fn by_function<'py>(
    pattern: &Bound<Pattern>,
    function: &Bound<PyAny>,
    text: &Text<'_, 'py>,
    most: usize,
) -> PyResult<Replaced<'py>> {
    let mut matches = Matches::new(Query::new(pattern, text, Window::whole(text)), most);
    let mut output = Output::default();
    while let Some((found, span)) = matches.advance(pattern.py())? {
        output.skip(text, &span)?;
        let replacement = function.call1((found,))?;
        if !replacement.is_none() {
            append(&mut output.bytes, pattern.get().text(&replacement)?.bytes)?;
        }
    }
    output.finish(text)
}

#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    /// How much of the text is dealt with.
    done: usize,
    count: usize,
}

impl Output {
    /// Copies the text up to a match, and leaves the match out.
    fn skip(&mut self, text: &Text, span: &Range<usize>) -> PyResult<()> {
        append(&mut self.bytes, &text.bytes[self.done..span.start])?;
        self.done = span.end;
        self.count += 1;
        Ok(())
    }

    fn finish<'py>(mut self, text: &Text<'_, 'py>) -> PyResult<Replaced<'py>> {
        if self.count == 0 {
            return Ok((text.object.clone(), 0));
        }
        append(&mut self.bytes, &text.bytes[self.done..])?;
        Ok((text.kind.object(text.object.py(), &self.bytes)?, self.count))
    }
}
