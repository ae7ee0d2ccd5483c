//! `dialex match --stream`: every match in standard input, read as one text.

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use dialex::{Error, Regex, StreamMatch};

use super::view;
use crate::excerpt::Length;
use crate::report::Failure;

const CHUNK_LEN: usize = 64 << 10;

pub fn search(regex: &Regex, length: Length) -> Result<ExitCode, Failure> {
    let output = BufWriter::new(io::stdout().lock());
    let mut printer = Printer { regex, length, output, failure: None, matched: false };
    let (mut stream, mut chunk) = (regex.stream(), vec![0; CHUNK_LEN]);
    loop {
        let searched = match io::stdin().read(&mut chunk) {
            Ok(0) => break,
            Ok(len) => stream.feed(&chunk[..len], |found| printer.show(&found)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(Failure::input(error)),
        };
        printer.end_chunk(searched)?;
    }
    let searched = stream.finish(|found| printer.show(&found));
    printer.end_chunk(searched)?;
    Ok(u8::from(!printer.matched).into())
}

struct Printer<'a> {
    regex: &'a Regex,
    length: Length,
    output: BufWriter<io::StdoutLock<'static>>,
    failure: Option<io::Error>,
    matched: bool,
}

impl Printer<'_> {
    fn show(&mut self, found: &StreamMatch) {
        self.matched = true;
        if self.failure.is_none() {
            let rows = view::stream_match(self.regex, found, self.length);
            self.failure = self.output.write_all(&rows).err();
        }
    }

    /// Whoever writes the input may be waiting for its matches.
    fn end_chunk(&mut self, searched: Result<(), Error>) -> Result<(), Failure> {
        self.failure.take().map_or_else(|| self.output.flush(), Err).map_err(Failure::output)?;
        searched.map_err(|error| Failure::new(error.to_string()))
    }
}
