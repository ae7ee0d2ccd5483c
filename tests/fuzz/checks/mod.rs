//! What the fuzz targets check. Each `check` takes any bytes, and panics if it finds a fault.

mod buffer;
mod dice;
pub mod engines;
mod expression;
pub mod gnu;
pub mod parser;
#[cfg_attr(unix, path = "../../support/thread_locale.rs")]
#[cfg_attr(windows, path = "../../support/thread_locale_windows.rs")]
mod thread_locale;
