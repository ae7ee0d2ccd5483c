//! `dialex run` on a system that has no drop-in to preload.

use std::convert::Infallible;

use crate::args::RunArgs;
use crate::report::{CANNOT_PREPARE, Failure};

pub fn exec(args: &RunArgs) -> Result<Infallible, Failure> {
    let name = args.program.display();
    let message = format!("cannot run {name}: the drop-in exists only for Linux; link libdialex");
    Err(Failure::new(message).with_status(CANNOT_PREPARE))
}
