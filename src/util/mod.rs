//! Containers that know nothing of regular expressions.

mod byte_set;
pub(crate) mod extensions;
pub(crate) mod heap;
mod interner;
mod meter;
mod once;
mod pool;
pub(crate) mod sanitizer;
mod stamps;
mod versions;

pub(crate) use byte_set::ByteSet;
pub(crate) use interner::Interner;
pub(crate) use meter::Meter;
pub(crate) use once::RacyOnce;
pub(crate) use pool::Pool;
pub(crate) use stamps::Stamps;
pub(crate) use versions::Versions;
