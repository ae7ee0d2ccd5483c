//! Runs the `dialex` command as its users do.

mod explaining;
#[path = "../../../../tests/support/libraries.rs"]
mod libraries;
#[path = "../../../../tests/support/locales.rs"]
mod locales;
mod matching;
mod rules;
#[cfg(target_os = "linux")]
mod running;
#[path = "../../../../tests/support/skip.rs"]
mod skip;
mod streaming;
mod usage;

use std::ffi::OsStr;
use std::io::Write;
use std::process::{Command, Stdio};

const DIALEX: &str = env!("CARGO_BIN_EXE_dialex");

/// Exit status, standard output and standard error.
type Outcome = (i32, String, String);

fn dialex(args: &[impl AsRef<[u8]>]) -> Command {
    let mut command = piped(DIALEX);
    command.args(args.iter().map(|arg| argument(arg.as_ref()))).env("LC_ALL", "C.UTF-8");
    command
}

/// Windows has no arguments that are not text.
fn argument(bytes: &[u8]) -> &OsStr {
    cfg_select! {
        unix => { std::os::unix::ffi::OsStrExt::from_bytes(bytes) }
        _ => { str::from_utf8(bytes).unwrap().as_ref() }
    }
}

fn piped(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Bytes that are not UTF-8 come back as `<e9>`.
fn outcome(command: &mut Command, input: &[u8]) -> Outcome {
    let decode = |bytes: Vec<u8>| {
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|byte| format!("<{byte:02x}>")));
        }
        text
    };
    let mut child = command.spawn().unwrap();
    if let Some(mut stdin) = child.stdin.take() {
        stdin.write_all(input).unwrap();
    }
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), decode(output.stdout), decode(output.stderr))
}

fn expected(status: i32, stdout: &str, stderr: &str) -> Outcome {
    (status, stdout.into(), stderr.into())
}

#[test]
#[cfg(not(target_os = "linux"))]
fn run_says_that_it_needs_linux() {
    let (status, _, stderr) = outcome(&mut dialex(&["run", "sed"]), b"");
    assert!(status == 125 && stderr.contains("exists only for Linux"), "{stderr}");
}
