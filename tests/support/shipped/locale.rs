//! The locale of the process.
#![allow(unsafe_code)]

use std::ffi::CString;

use anyhow::{Result, ensure};

/// Switches with `setlocale`, as sed and bash do. Call it only while no other thread runs.
pub fn set(name: &str) -> Result<()> {
    let c_name = CString::new(name)?;
    // SAFETY: the name is terminated, and the benchmarks switch before they start threads.
    let chosen = unsafe { libc::setlocale(libc::LC_ALL, c_name.as_ptr()) };
    ensure!(!chosen.is_null(), "the locale {name} is not installed");
    Ok(())
}
