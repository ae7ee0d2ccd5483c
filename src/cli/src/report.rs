//! Errors and warnings, and the exit statuses that go with them.

use std::io::{self, Write};
use std::process::ExitCode;

/// grep's status for any error.
pub const TROUBLE: u8 = 2;
/// What a shell reports for a filter that SIGPIPE ended.
const BROKEN_PIPE: u8 = 141;
/// `env`'s status for a failure of its own, which keeps clear of the program's.
pub const CANNOT_PREPARE: u8 = 125;

/// Why the command stops.
pub struct Failure {
    /// Bytes, because it may quote text in the locale's encoding.
    message: Option<Vec<u8>>,
    status: u8,
}

impl Failure {
    pub fn new(message: impl Into<Vec<u8>>) -> Self {
        Self { message: Some(message.into()), status: TROUBLE }
    }

    /// A failed read.
    pub fn input(error: io::Error) -> Self {
        Self::new(format!("cannot read standard input: {error}"))
    }

    /// A failed write. A reader that has seen enough, such as `head`, is worth no message.
    pub fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { message: None, status: BROKEN_PIPE },
            _ => Self::new(format!("cannot write to standard output: {error}")),
        }
    }

    pub fn with_status(self, status: u8) -> Self {
        Self { status, ..self }
    }

    pub fn report(self) -> ExitCode {
        if let Some(message) = self.message {
            complain(message);
        }
        self.status.into()
    }
}

pub fn complain(message: impl AsRef<[u8]>) {
    // If standard error fails too, there is nowhere left to say so.
    let _ = io::stderr().write_all(&[b"dialex: ", message.as_ref(), b"\n"].concat());
}

pub fn warn(message: &str) {
    warn_in_bytes(message.as_bytes());
}

/// For a warning that quotes text in the locale's encoding.
pub fn warn_in_bytes(message: &[u8]) {
    complain([b"warning: ", message].concat());
}
