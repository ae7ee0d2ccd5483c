//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use dialex::Mode;
use lexopt::prelude::*;

use crate::engines::Name;
use crate::race::Effort;
use crate::report::Style;
use crate::support::MODES;
use crate::workload::{Set, Task};

const USAGE: &str = "\
usage: cargo bench --bench speed -- [COMMAND]... [DIR] [OPTION]...

Runs the workloads of benches/workloads.tsv on generated text. With DIR, it first runs those
of DIR/workloads.tsv on the files in DIR/text.

Commands:
  compare   every engine on every workload, then the targets (the default)
  loop      one engine on one workload, --passes times, for a profiler
  threads   two threads on one regex_t against one thread
  preload   what preloading adds to a process start
  growth    the time for ten times the text
  locales   ASCII text in en_US.UTF-8 against C.UTF-8 and C
  ratios    the last four
  texts     write the generated texts into --output

Options:
  --only A,B       workloads with one of these names; `*` in a name stands for any text
  --task A,B       workloads of these kinds: filter, groups, all, once
  --set SET        workloads of one set: given (DIR's) or own
  --engines A,B    time only these: glibc, pcre2, regex, posix, compat
  --locale NAME    run every workload in this locale
  --rounds N       interleaved rounds, of which the best pass counts (default 7)
  --quick          two short rounds
  --passes N       passes of `loop` (default 100)
  --markdown       print tables as Markdown
  --svg FILE       write the chart of `compare`
  --output DIR     where `texts` writes (default target/bench-text)";

#[derive(Clone, Copy)]
pub enum Command {
    Compare,
    Loop,
    Threads,
    Preload,
    Growth,
    Locales,
    Texts,
}

pub struct Options {
    pub commands: Vec<Command>,
    pub folder: Option<PathBuf>,
    pub only: Vec<String>,
    pub tasks: Vec<Task>,
    pub set: Option<Set>,
    pub engines: Vec<Name>,
    pub locale: Option<String>,
    pub effort: Effort,
    pub passes: usize,
    pub style: Style,
    pub svg: Option<PathBuf>,
    pub output: PathBuf,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            commands: Vec::new(),
            folder: None,
            only: Vec::new(),
            tasks: Task::ALL.to_vec(),
            set: None,
            engines: Name::ALL.to_vec(),
            locale: None,
            effort: Effort { rounds: 7, turn: Duration::from_millis(10) },
            passes: 100,
            style: Style::Plain,
            svg: None,
            output: "target/bench-text".into(),
        }
    }
}

impl Options {
    pub fn parse() -> Result<Self> {
        let mut options = Self::default();
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("bench") => {}
                Long("only") => {
                    options.only = parser.value()?.string()?.split(',').map(Into::into).collect();
                }
                Long("task") => options.tasks = choose_list(&Task::ALL, &mut parser)?,
                Long("set") => options.set = Some(choose(&Set::ALL, &parser.value()?.string()?)?),
                Long("engines") => options.engines = choose_list(&Name::ALL, &mut parser)?,
                Long("locale") => options.locale = Some(parser.value()?.string()?),
                Long("rounds") => options.effort.rounds = parser.value()?.parse()?,
                Long("quick") => {
                    options.effort = Effort { rounds: 2, turn: Duration::from_millis(3) };
                }
                Long("passes") => options.passes = parser.value()?.parse()?,
                Long("markdown") => options.style = Style::Markdown,
                Long("svg") => options.svg = Some(parser.value()?.into()),
                Long("output") => options.output = parser.value()?.into(),
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                Value(word) => match word.to_str().and_then(commands_named) {
                    Some(commands) => options.commands.extend(commands),
                    None if options.folder.is_none() => options.folder = Some(word.into()),
                    None => return Err(Value(word).unexpected().into()),
                },
                _ => return Err(argument.unexpected().into()),
            }
        }
        ensure!(options.effort.rounds > 0 && options.passes > 0, "a count must be at least 1");
        if options.commands.is_empty() {
            options.commands.push(Command::Compare);
        }
        Ok(options)
    }

    /// The modes of dialex among the chosen engines.
    pub fn modes(&self) -> Vec<Mode> {
        MODES.into_iter().filter(|&mode| self.engines.contains(&Name::Dialex(mode))).collect()
    }
}

fn commands_named(word: &str) -> Option<&'static [Command]> {
    use Command::*;
    Some(match word {
        "compare" => &[Compare],
        "loop" => &[Loop],
        "threads" => &[Threads],
        "preload" => &[Preload],
        "growth" => &[Growth],
        "locales" => &[Locales],
        "ratios" => &[Threads, Preload, Growth, Locales],
        "texts" => &[Texts],
        _ => return None,
    })
}

/// The one of `choices` that is displayed as `word`.
pub fn choose<T: Copy + ToString>(choices: &[T], word: &str) -> Result<T> {
    let names: Vec<_> = choices.iter().map(T::to_string).collect();
    let index = names.iter().position(|name| name == word);
    Ok(choices[index.with_context(|| format!("{word:?} is not one of {}", names.join(", ")))?])
}

fn choose_list<T: Copy + ToString>(choices: &[T], parser: &mut lexopt::Parser) -> Result<Vec<T>> {
    parser.value()?.string()?.split(',').map(|word| choose(choices, word)).collect()
}
