//! Generated texts. They are seeded, so a workload has the same checksum in every run.

mod grammar;
mod lexicon;

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use grammar::Grammar;

/// Each is a rule of the grammar, expanded again and again.
const TEXTS: [&str; 10] =
    ["prose", "russian", "french", "source", "diff", "syslog", "json", "csv", "paths", "config"];

const TEXT_BYTES: usize = 300_000;
const SEED: u64 = 0x5eed;

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let rules =
        concat!(include_str!("prose.txt"), include_str!("code.txt"), include_str!("data.txt"));
    Grammar::parse(rules, &mut Rng::with_seed(SEED))
});

pub fn generate(name: &str) -> Result<Vec<u8>> {
    ensure!(TEXTS.contains(&name), "it is not one of {}", TEXTS.join(", "));
    let mut rng = Rng::with_seed(SEED);
    let mut text = String::new();
    while text.len() < TEXT_BYTES {
        GRAMMAR.expand(name, &mut rng, &mut text);
        text.push('\n');
    }
    Ok(wrap(&text).into_bytes())
}

/// Fills each line that starts with `¶` into a paragraph, as in a plain-text book.
fn wrap(text: &str) -> String {
    const COLUMNS: usize = 72;
    let mut wrapped = String::new();
    for line in text.split_inclusive('\n') {
        let Some(paragraph) = line.strip_prefix('¶') else {
            wrapped += line;
            continue;
        };
        let mut column = 0;
        for word in paragraph.split(' ') {
            let width = word.chars().count();
            if column > 0 {
                let fits = column + width < COLUMNS;
                wrapped.push(if fits { ' ' } else { '\n' });
                column = if fits { column + 1 } else { 0 };
            }
            wrapped += word;
            column += width;
        }
    }
    wrapped
}

/// Replaces `«N words»` in a pattern with that many short words of the prose, joined by `|`.
pub fn fill_in_words(pattern: &str) -> Result<String> {
    let Some((head, rest)) = pattern.split_once('«') else { return Ok(pattern.to_owned()) };
    let (count, tail) = rest.split_once(" words»").context("expected «N words»")?;
    let words = GRAMMAR.lexicon("en").short_words(count.parse()?, &mut Rng::with_seed(SEED))?;
    Ok(format!("{head}{}{tail}", words.join("|")))
}

/// Writes every text into `folder`, for a look at them or for use with other tools.
pub fn save(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("creating {}", folder.display()))?;
    for name in TEXTS {
        fs::write(folder.join(name), generate(name)?)?;
    }
    println!("Wrote {} into {}", TEXTS.join(", "), folder.display());
    Ok(())
}
