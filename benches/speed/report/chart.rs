//! A dot plot of the speeds, as SVG.
//!
//! The background is transparent, and every colour is a mid-tone that shows on white and on black.
//! Each engine also has a shape of its own, for readers who cannot tell the colours apart.

use std::fmt::{self, Write};

use anyhow::{Result, ensure};
use dialex::Mode;

use super::Row;
use crate::engines::Name;
use crate::workload::{Set, Task};

const WIDTH: f64 = 860.0;
const PLOT_LEFT: f64 = 170.0;
const PLOT_RIGHT: f64 = WIDTH - 30.0;
const PLOT_TOP: f64 = 80.0;
const ROW_HEIGHT: f64 = 17.0;
const INK: &str = "#7d8590";

pub fn chart(rows: &[Row], engines: &[Name]) -> Result<String> {
    let speeds = rows.iter().flat_map(|row| engines.iter().filter_map(|&name| speed(row, name)));
    let logs: Vec<_> = speeds.map(f64::log10).collect();
    ensure!(!logs.is_empty(), "the chart needs glibc among the engines");
    let lowest = logs.iter().copied().fold(0.0, f64::min).floor() as i32;
    let highest = logs.iter().copied().fold(1.0, f64::max).ceil() as i32;
    let mut chart = Chart { svg: String::new(), lowest, highest };
    chart.draw(&sections(rows), engines)?;
    Ok(chart.svg)
}

fn speed(row: &Row, engine: Name) -> Option<f64> {
    row.speed(engine, &[Name::Glibc])
}

/// A heading and its rows.
type Section<'a> = (String, Vec<&'a Row<'a>>);

fn sections<'a>(rows: &'a [Row]) -> Vec<Section<'a>> {
    let section = |set, task| {
        let rows = rows.iter().filter(|row| row.workload.set == set && row.workload.task == task);
        (format!("{task} ({set})"), rows.collect::<Vec<_>>())
    };
    let sections = Set::ALL.into_iter().flat_map(|set| Task::ALL.map(|task| section(set, task)));
    sections.filter(|(_, rows)| !rows.is_empty()).collect()
}

/// An engine's label, and its marker around the origin. glibc is the line at 1.
fn look(engine: Name) -> Option<(&'static str, &'static str)> {
    Some(match engine {
        Name::Glibc => return None,
        Name::Pcre2 => ("PCRE2", r##"<path d="M0-5 5 4H-5Z" fill="#d97706""##),
        Name::Regex => ("Rust regex", r##"<path d="M-4-4H4V4H-4Z" fill="#c25aa6""##),
        Name::Dialex(Mode::Posix) => ("dialex, posix", r##"<circle r="3.5" fill="#2f81f7""##),
        Name::Dialex(Mode::Compat) => {
            ("dialex, compat", r##"<circle r="6" fill="none" stroke="#14a38b" stroke-width="2""##)
        }
    })
}

struct Chart {
    svg: String,
    /// The powers of ten at the ends of the axis.
    lowest: i32,
    highest: i32,
}

impl Chart {
    fn draw(&mut self, sections: &[Section], engines: &[Name]) -> fmt::Result {
        let lines: usize = sections.iter().map(|(_, rows)| 1 + rows.len()).sum();
        let bottom = PLOT_TOP + (lines + 1) as f64 * ROW_HEIGHT;
        let height = bottom + 30.0;
        let size = format!(r#"width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}""#);
        let font = format!(r#"font-family="sans-serif" font-size="12" fill="{INK}""#);
        writeln!(self.svg, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>"#)?;
        self.legend(engines)?;
        self.axis(bottom)?;
        let mut y = PLOT_TOP;
        for (heading, rows) in sections {
            y += ROW_HEIGHT;
            self.text(8.0, y, r#"font-weight="bold""#, heading)?;
            for row in rows {
                y += ROW_HEIGHT;
                self.row(row, engines, y)?;
            }
        }
        writeln!(self.svg, "</svg>")
    }

    fn legend(&mut self, engines: &[Name]) -> fmt::Result {
        let title = "Speed as a multiple of glibc's (log scale; further right is faster)";
        self.text(PLOT_LEFT, 16.0, r#"font-size="14" font-weight="bold""#, title)?;
        for (index, (label, marker)) in engines.iter().copied().filter_map(look).enumerate() {
            let x = PLOT_LEFT + 6.0 + index as f64 * 130.0;
            self.marker(x, 42.0, marker)?;
            self.text(x + 12.0, 42.0, r#"text-anchor="start""#, label)?;
        }
        Ok(())
    }

    fn axis(&mut self, bottom: f64) -> fmt::Result {
        for power in self.lowest..=self.highest {
            let value = 1.0 / 10f64.powi(-power);
            let x = self.x(value);
            let (label, opacity) = match power {
                0 => ("glibc".to_owned(), 1.0),
                _ => (format!("{value:.*}×", (-power).max(0) as usize), 0.35),
            };
            self.line(&format!("M{x:.1} {PLOT_TOP}V{bottom}"), opacity)?;
            for y in [PLOT_TOP - 10.0, bottom + 12.0] {
                self.text(x, y, r#"text-anchor="middle""#, &label)?;
            }
        }
        Ok(())
    }

    fn row(&mut self, row: &Row, engines: &[Name], y: f64) -> fmt::Result {
        self.text(PLOT_LEFT - 10.0, y, r#"text-anchor="end""#, &row.workload.name)?;
        self.line(&format!("M{PLOT_LEFT} {y}H{PLOT_RIGHT}"), 0.18)?;
        for &engine in engines {
            if let Some(((_, marker), speed)) = look(engine).zip(speed(row, engine)) {
                self.marker(self.x(speed), y, marker)?;
            }
        }
        Ok(())
    }

    fn x(&self, speed: f64) -> f64 {
        let share =
            (speed.log10() - f64::from(self.lowest)) / f64::from(self.highest - self.lowest);
        PLOT_LEFT + share * (PLOT_RIGHT - PLOT_LEFT)
    }

    fn marker(&mut self, x: f64, y: f64, marker: &str) -> fmt::Result {
        writeln!(self.svg, r#"{marker} transform="translate({x:.1} {y})"/>"#)
    }

    fn line(&mut self, path: &str, opacity: f64) -> fmt::Result {
        writeln!(self.svg, r#"<path d="{path}" stroke="{INK}" stroke-opacity="{opacity}"/>"#)
    }

    /// Writes `content` with its middle at height `y`.
    fn text(&mut self, x: f64, y: f64, attributes: &str, content: &str) -> fmt::Result {
        let content = content.replace('&', "&amp;").replace('<', "&lt;");
        writeln!(self.svg, r#"<text x="{x:.1}" y="{}" {attributes}>{content}</text>"#, y + 4.0)
    }
}
