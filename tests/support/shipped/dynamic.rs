//! Shared libraries that are loaded at run time and stay loaded.
#![allow(unsafe_code)]

use std::path::Path;

use anyhow::{Context, Result};

/// A library whose symbols displace nobody's, so that several can define `regcomp`.
#[derive(Clone, Copy)]
pub struct Library(&'static libloading::Library);

impl Library {
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        // SAFETY: the benchmarks open only glibc, PCRE2 and dialex, whose initialisers are benign.
        let library = unsafe { libloading::Library::new(path) };
        let library = library.with_context(|| format!("cannot load {}", path.display()))?;
        Ok(Self(Box::leak(Box::new(library))))
    }

    /// The function called `name`.
    ///
    /// # Safety
    /// `F` is a function pointer with that function's signature.
    pub unsafe fn function<F: Copy>(self, name: &str) -> Result<F> {
        // SAFETY: the caller vouches for the type, and the library is never unloaded.
        let symbol = unsafe { self.0.get::<F>(name.as_bytes()) };
        Ok(*symbol.with_context(|| format!("no function {name}"))?)
    }
}
