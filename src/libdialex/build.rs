//! Link settings of both shipped libraries.

use std::env;
use std::path::Path;

/// The number in the sonames. It changes only when the ABI breaks.
const ABI_VERSION: u32 = 0;

fn main() {
    println!("cargo::rerun-if-changed=../libdialex/build.rs");
    let is = |variable, value| env::var(variable).is_ok_and(|found| found == value);
    if !is("CARGO_CFG_TARGET_OS", "linux") {
        return;
    }
    let is_compat = is("CARGO_PKG_NAME", "dialex-compat");
    let file = if is_compat { "libdialex_compat.so" } else { "libdialex.so" };
    let soname = format!("{file}.{ABI_VERSION}");
    println!("cargo::rustc-link-arg=-Wl,-soname,{soname}");
    if is("CARGO_CFG_TARGET_ENV", "gnu") {
        // Loading libgcc_s for its unwinder would more than double what preloading costs.
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
    }
    // A program linked in the target folder asks for the soname there. This is only a convenience,
    // and the link is there already after the first build.
    let out_dir = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    if let Some(profile_dir) = Path::new(&out_dir).ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink(file, profile_dir.join(soname));
    }
}
