//! dialex's lead on each workload, in ascending order, as an SVG picture.

use std::fmt::{self, Write};

use crate::summary::MOST_LEAD;

const LEAST_LEAD: f64 = 0.25;
const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 280.0;
// The edges of the area with the bars.
const LEFT: f64 = 56.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = HEIGHT - 34.0;

/// The scale is logarithmic, and a lead beyond it is drawn at its end.
fn height_of(lead: f64) -> f64 {
    let lead = lead.clamp(LEAST_LEAD, MOST_LEAD);
    BOTTOM - (BOTTOM - TOP) * (lead / LEAST_LEAD).log(MOST_LEAD / LEAST_LEAD)
}

pub fn draw(mut leads: Vec<f64>) -> Result<String, fmt::Error> {
    leads.sort_by(f64::total_cmp);
    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}""#
    )?;
    writeln!(svg, r#" font-family="sans-serif" font-size="13">"#)?;
    writeln!(svg, r#"<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>"#)?;
    let title = "dialex's speed over the fastest of glibc, PCRE2 and Rust's regex";
    writeln!(svg, r#"<text x="{LEFT}" y="22" font-weight="bold">{title}</text>"#)?;
    let doublings = std::iter::successors(Some(LEAST_LEAD), |lead| Some(2.0 * lead));
    for lead in doublings.take_while(|&lead| lead <= MOST_LEAD) {
        let (x, y) = (LEFT - 6.0, height_of(lead));
        writeln!(svg, r#"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="lightgray"/>"#)?;
        writeln!(svg, r#"<text x="{x}" y="{y:.1}" dy="4" text-anchor="end">{lead}×</text>"#)?;
    }
    let (even, width) = (height_of(1.0), (RIGHT - LEFT) / leads.len() as f64);
    for (colour, is_ahead) in [("chocolate", false), ("steelblue", true)] {
        write!(svg, r#"<path stroke="{colour}" stroke-width="{width:.2}" d=""#)?;
        for (index, &lead) in leads.iter().enumerate().filter(|it| (*it.1 >= 1.0) == is_ahead) {
            let x = LEFT + width * (index as f64 + 0.5);
            write!(svg, "M{x:.1} {even:.1}V{:.1}", height_of(lead))?;
        }
        writeln!(svg, r#""/>"#)?;
    }
    let (x, y, count) = ((LEFT + RIGHT) / 2.0, HEIGHT - 12.0, leads.len());
    let caption = format!("{count} patterns from other programs, one bar each");
    writeln!(svg, r#"<text x="{x}" y="{y}" text-anchor="middle">{caption}</text></svg>"#)?;
    Ok(svg)
}
