//! The names that `libdialex` exports. cbindgen turns these files into `include/dialex.h`.
//!
//! Each function only hands its arguments, and its caller's promises about them, to its namesake in
//! `dialex::capi`. So the unsafe calls here carry no reasons of their own.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn, clippy::missing_safety_doc)]

mod gnu;
mod hooks;
mod inspect;
mod native;
mod posix;
mod texts;
mod tre;
