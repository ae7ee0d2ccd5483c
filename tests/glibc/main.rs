//! Compat mode against the system's glibc: same errors, same group counts, same matches.
//!
//! `DIALEX_TEST_SCALE` multiplies the number of cases, and `DIALEX_TEST_SEED` picks other ones.
#![cfg(all(target_os = "linux", target_env = "gnu"))]
#![allow(unsafe_code)]

mod case;
mod compare;
mod departures;
mod dialects;
mod difference;
#[path = "../support/locales.rs"]
mod locales;
mod oracle;
#[path = "../support/random.rs"]
mod random;
mod scripts;
mod setting;
mod sweeps;
