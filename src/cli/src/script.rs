//! Finds the faults of a script that the system reports only as a missing file or command.

use std::ffi::OsStr;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// How much of a file is examined.
const HEAD_SIZE: u64 = 4096;

pub enum Flaw {
    CarriageReturns { is_fatal: bool },
    ByteOrderMark,
    Utf16,
    MissingInterpreter(PathBuf),
}

impl Flaw {
    /// Whether the system will not find the interpreter.
    pub fn is_fatal(&self) -> bool {
        matches!(self, Self::CarriageReturns { is_fatal: true } | Self::MissingInterpreter(_))
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CarriageReturns { .. } => {
                f.write_str("has CR LF line ends; convert it with dos2unix")
            }
            Self::ByteOrderMark => {
                f.write_str("starts with a byte-order mark; convert it with dos2unix")
            }
            Self::Utf16 => f.write_str("is in UTF-16; convert it with dos2unix"),
            Self::MissingInterpreter(path) => {
                write!(f, "names the interpreter {}, which does not exist", path.display())
            }
        }
    }
}

/// The fault in the first line of a script. A file that is no text has none.
pub fn flaw(path: &Path) -> Option<Flaw> {
    // Reading from a pipe would take the script away from its interpreter.
    if !path.is_file() {
        return None;
    }
    let mut head = Vec::new();
    File::open(path).ok()?.take(HEAD_SIZE).read_to_end(&mut head).ok()?;
    let line = head.split_inclusive(|&byte| byte == b'\n').next()?;
    let interpreter = line.strip_prefix(b"#!").and_then(|command| {
        let mut words = command.split(|byte| b" \t\n".contains(byte));
        words.find(|word| !word.is_empty()).map(|word| Path::new(OsStr::from_bytes(word)))
    });
    let missing = interpreter.filter(|path| !path.exists());
    match line {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [b'#', 0, b'!', 0, ..] | [0, b'#', 0, b'!', ..] => {
            Some(Flaw::Utf16)
        }
        _ if line.contains(&0) => None,
        [.., b'\r', b'\n'] => Some(Flaw::CarriageReturns { is_fatal: missing.is_some() }),
        [0xef, 0xbb, 0xbf, ..] => Some(Flaw::ByteOrderMark),
        _ => missing.map(|path| Flaw::MissingInterpreter(path.into())),
    }
}
