//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use dialex::{Builder, Mode, Syntax, Tolerance};
use lexopt::Arg::{Long, Short, Value};
use lexopt::{Error, Parser};

use crate::excerpt::Length;
use crate::locale;
use crate::report::Failure;

/// How a message tells the user to turn the enhanced syntax on.
pub const ENHANCED_OPTION: &str = "--enhanced";

const DEFAULT_DIALECT: Named<Syntax> = ("posix-extended", Syntax::POSIX_EXTENDED);
const MODES: &[Named<Mode>] = &[("posix", Mode::Posix), ("compat", Mode::Compat)];

pub type Named<T> = (&'static str, T);

pub enum Command {
    Help,
    Version,
    Match(MatchArgs),
    /// Its `text` is the name of a file.
    Explain(MatchArgs),
    Run(RunArgs),
}

#[derive(Default)]
pub struct MatchArgs {
    pub pattern: Vec<u8>,
    /// If there are any, their lines take the place of `pattern`.
    pub rule_files: Vec<PathBuf>,
    /// Without it, the lines of standard input.
    pub text: Option<OsString>,
    pub dialects: Vec<Named<Syntax>>,
    pub length: Length,
    /// Standard input is one text, and every match is shown.
    pub stream: bool,
    errors: Option<u32>,
    mode: Mode,
    ignore_case: bool,
    enhanced: bool,
    minimal: bool,
    literal: bool,
    newline: bool,
    pub crlf: bool,
    awk_escapes: bool,
    pattern_list: bool,
    strict_classes: bool,
    code_point_ranges: bool,
}

impl MatchArgs {
    pub fn tolerance(&self) -> Tolerance {
        Tolerance::edits(self.errors.unwrap_or(0))
    }

    pub fn builder(&self, syntax: Syntax) -> Builder<'static> {
        let mut syntax = if self.ignore_case { syntax | Syntax::ICASE } else { syntax };
        if self.newline {
            syntax = syntax.without(Syntax::DOT_NEWLINE) | Syntax::HAT_LISTS_NOT_NEWLINE;
        }
        locale::builder(syntax)
            .mode(self.mode)
            .enhanced(self.enhanced)
            .minimal(self.minimal)
            .nospec(self.literal)
            .newline_anchor(self.newline)
            .crlf(self.crlf)
            .awk_escapes(self.awk_escapes)
            .pattern_list(self.pattern_list)
            .strict_classes(self.strict_classes)
            .code_point_ranges(self.code_point_ranges)
    }
}

#[cfg_attr(not(target_os = "linux"), expect(dead_code))]
pub struct RunArgs {
    pub program: OsString,
    pub arguments: Vec<OsString>,
    pub mode: Option<&'static str>,
    pub quiet: bool,
}

fn dialects() -> Vec<Named<Syntax>> {
    Syntax::with_names().collect()
}

pub fn help() -> String {
    let rows: Vec<_> = dialects().chunks(7).map(names).collect();
    format!("{}\nDialects:\n  {}\n", include_str!("help.txt"), rows.join(",\n  "))
}

pub fn parse() -> Result<Command, Failure> {
    parse_command(&mut Parser::from_env())
        .map_err(|error| Failure::new(format!("{error}\nTry 'dialex --help'.")))
}

fn parse_command(parser: &mut Parser) -> Result<Command, Error> {
    match parser.next()?.ok_or("a command is missing: match, explain or run")? {
        Value(name) if name == "match" => {
            parse_match(parser, ("match", "TEXT: quote it, or give files on standard input"))
        }
        Value(name) if name == "explain" => parse_explain(parser),
        Value(name) if name == "run" => parse_run(parser),
        Value(name) => {
            Err(format!("unknown command {name:?}: choose match, explain or run").into())
        }
        option => general_option(option),
    }
}

fn general_option(option: lexopt::Arg) -> Result<Command, Error> {
    match option {
        Short('h') | Long("help") => Ok(Command::Help),
        Short('V') | Long("version") => Ok(Command::Version),
        _ => Err(option.unexpected()),
    }
}

/// `operand` names the second operand of `command`, and says what to do with more.
fn parse_match(parser: &mut Parser, (command, operand): (&str, &str)) -> Result<Command, Error> {
    let mut args = MatchArgs::default();
    let (mut dialect, mut all_dialects) = (None, false);
    let mut operands = Vec::new();
    while let Some(arg) = parser.next()? {
        match arg {
            Short('s') | Long("syntax") => dialect = Some(choose(parser, "syntax", &dialects())?),
            Short('f') | Long("file") => args.rule_files.push(parser.value()?.into()),
            Short('a') | Long("all-syntaxes") => all_dialects = true,
            Short('m') | Long("mode") => args.mode = choose(parser, "mode", MODES)?.1,
            Short('i') | Long("ignore-case") => args.ignore_case = true,
            Long("errors") => args.errors = Some(count(parser, "--errors")?),
            Long("stream") => args.stream = true,
            Long("full") => args.length = Length::Full,
            Long("enhanced") => args.enhanced = true,
            Long("minimal") => args.minimal = true,
            Long("literal") => args.literal = true,
            Long("newline") => args.newline = true,
            Long("crlf") => (args.newline, args.crlf) = (true, true),
            Long("awk-escapes") => args.awk_escapes = true,
            Long("pattern-list") => args.pattern_list = true,
            Long("strict-classes") => args.strict_classes = true,
            Long("code-point-ranges") => args.code_point_ranges = true,
            Value(operand) => operands.push(operand),
            option => {
                let hint = "put -- before a PATTERN or TEXT that starts with a hyphen";
                return general_option(option).map_err(|error| format!("{error}; {hint}").into());
            }
        }
    }
    args.dialects = match (dialect, all_dialects) {
        (Some(_), true) => return Err("--syntax and --all-syntaxes exclude each other".into()),
        (None, true) => Syntax::NAMED.to_vec(),
        (dialect, false) => vec![dialect.unwrap_or(DEFAULT_DIALECT)],
    };
    let mut operands = operands.into_iter();
    if args.rule_files.is_empty() {
        let pattern = operands.next().ok_or(format!("{command} needs a PATTERN"))?;
        args.pattern = pattern.into_encoded_bytes();
    } else if all_dialects {
        return Err("--file and --all-syntaxes exclude each other".into());
    } else if args.errors.is_some() {
        return Err("--file and --errors exclude each other".into());
    }
    args.text = operands.next();
    if operands.next().is_some() {
        return Err(format!("{command} takes one {operand}").into());
    }
    let has_other_job = all_dialects || !args.rule_files.is_empty() || args.errors.is_some();
    if args.stream && (has_other_job || args.text.is_some() || command != "match") {
        let others = "TEXT, --file, --all-syntaxes or --errors";
        return Err(format!("--stream is for match on standard input, without {others}").into());
    }
    Ok(Command::Match(args))
}

fn parse_explain(parser: &mut Parser) -> Result<Command, Error> {
    match parse_match(parser, ("explain", "FILE"))? {
        Command::Match(args) if !args.rule_files.is_empty() || args.dialects.len() > 1 => {
            Err("explain takes one PATTERN in one dialect, so not --file or --all-syntaxes".into())
        }
        Command::Match(args) if args.errors.is_some() => {
            Err("explain describes exact searches, so it does not take --errors".into())
        }
        Command::Match(args) => Ok(Command::Explain(args)),
        other => Ok(other),
    }
}

fn parse_run(parser: &mut Parser) -> Result<Command, Error> {
    let (mut mode, mut quiet) = (None, false);
    loop {
        match parser.next()?.ok_or("run needs a PROGRAM")? {
            Short('m') | Long("mode") => mode = Some(choose(parser, "mode", MODES)?.0),
            Short('q') | Long("quiet") => quiet = true,
            Value(program) => {
                let arguments = parser.raw_args()?.collect();
                return Ok(Command::Run(RunArgs { program, arguments, mode, quiet }));
            }
            option => return general_option(option),
        }
    }
}

/// Reads the value of `option`, which must be a count.
fn count(parser: &mut Parser, option: &str) -> Result<u32, Error> {
    let value = parser.value()?;
    let count = value.to_str().and_then(|digits| digits.parse().ok());
    count.ok_or_else(|| {
        format!("{option} takes a number from 0 to {}, not {value:?}", u32::MAX).into()
    })
}

/// Reads an option's value, which must name one of `choices`.
fn choose<T: Copy>(
    parser: &mut Parser,
    what: &str,
    choices: &[Named<T>],
) -> Result<Named<T>, Error> {
    let value = parser.value()?;
    let choice = choices.iter().find(|(name, _)| value == *name).copied();
    choice.ok_or_else(|| format!("unknown {what} {value:?}: choose from {}", names(choices)).into())
}

fn names<T>(choices: &[Named<T>]) -> String {
    choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
}
