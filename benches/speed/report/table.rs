//! Tables that print each row as soon as it is measured.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Markdown,
}

const LEAST_FIGURE_WIDTH: usize = 9;

pub struct Table {
    style: Style,
    /// The first columns hold text, flush left. The others hold figures.
    text_columns: usize,
    widths: Vec<usize>,
}

impl Table {
    /// Prints the title and the headings. A text column comes with its width.
    pub fn start(style: Style, title: &str, texts: &[(&str, usize)], figures: &[String]) -> Self {
        let sized = figures.iter().map(|name| (&**name, name.len().max(LEAST_FIGURE_WIDTH)));
        let (headings, widths): (Vec<_>, _) = texts.iter().copied().chain(sized).unzip();
        let table = Self { style, text_columns: texts.len(), widths };
        println!("\n{title}\n");
        table.print(headings);
        if style == Style::Markdown {
            println!("|{}{}", "---|".repeat(texts.len()), "--:|".repeat(figures.len()));
        }
        table
    }

    pub fn print(&self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let pad = |(column, (cell, &width)): (usize, (&str, &usize))| match self.style {
            Style::Markdown => cell.to_owned(),
            Style::Plain if column < self.text_columns => format!("{cell:<width$}"),
            Style::Plain => format!("{cell:>width$}"),
        };
        let cells: Vec<_> = cells.into_iter().collect();
        let cells = cells.iter().map(AsRef::as_ref).zip(&self.widths);
        let cells: Vec<_> = cells.enumerate().map(pad).collect();
        match self.style {
            Style::Markdown => println!("| {} |", cells.join(" | ")),
            Style::Plain => println!("{}", cells.join("  ").trim_end()),
        }
    }
}
