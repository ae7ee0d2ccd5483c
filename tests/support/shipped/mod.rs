//! The shipped libraries and glibc, called as a C program calls them.

pub mod dynamic;
#[path = "../libraries.rs"]
mod libraries;
pub mod locale;
pub mod posix;

/// The name of a mode in options and reports.
pub fn mode_name(mode: dialex::Mode) -> &'static str {
    match mode {
        dialex::Mode::Posix => "posix",
        dialex::Mode::Compat => "compat",
    }
}

/// Both modes, in the order of the reports.
pub const MODES: [dialex::Mode; 2] = [dialex::Mode::Posix, dialex::Mode::Compat];
