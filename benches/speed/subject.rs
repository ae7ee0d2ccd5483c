//! A text to search, whole or line by line.

use std::ffi::CStr;
use std::sync::Arc;

use anyhow::{Result, ensure};

pub struct Subject {
    whole: Vec<u8>,
    /// The same bytes with a NUL after each line, in place of its newline.
    terminated: Vec<u8>,
}

impl Subject {
    pub fn new(whole: Vec<u8>) -> Result<Arc<Self>> {
        ensure!(!whole.contains(&0), "the text holds a NUL, so its lines are not C strings");
        let body = whole.strip_suffix(b"\n").unwrap_or(&whole);
        let terminated = body.iter().map(|&b| if b == b'\n' { 0 } else { b }).chain([0]).collect();
        Ok(Arc::new(Self { whole, terminated }))
    }

    pub fn whole(&self) -> &[u8] {
        &self.whole
    }

    pub fn lines(&self) -> Vec<&CStr> {
        let lines = self.terminated.split_inclusive(|&byte| byte == 0);
        lines.map(|line| CStr::from_bytes_with_nul(line).expect("split at each NUL")).collect()
    }
}
