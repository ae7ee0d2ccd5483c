//! What the fuzz targets check. Each `check` takes any bytes, and panics if it finds a fault.

mod buffer;
mod dice;
pub mod engines;
mod expression;
pub mod gnu;
pub mod parser;
