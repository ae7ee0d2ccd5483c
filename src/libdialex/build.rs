//! Link settings of both shipped libraries.

use std::path::Path;
use std::{env, fs};

/// The number in the sonames. It changes only when the ABI breaks.
const ABI_VERSION: u32 = 0;

/// For each target: the version of glibc's regex names, and the later one of its `regexec`.
const GLIBC_VERSIONS: &[(&str, [&str; 2])] = &[
    ("x86_64-unknown-linux-gnu", ["GLIBC_2.2.5", "GLIBC_2.3.4"]),
    ("i686-unknown-linux-gnu", ["GLIBC_2.0", "GLIBC_2.3.4"]),
    ("aarch64-unknown-linux-gnu", ["GLIBC_2.17", "GLIBC_2.17"]),
];

fn main() {
    println!("cargo::rerun-if-changed=../libdialex/build.rs");
    println!("cargo::rerun-if-changed=../../.cargo");
    println!("cargo::rustc-check-cfg=cfg(glibc_versions, two_regexecs)");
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
    let out_dir = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    let versions = GLIBC_VERSIONS.iter().find(|(target, _)| is("TARGET", target));
    if is_compat && let Some(&(_, versions)) = versions {
        define_versions(versions, Path::new(&out_dir));
    }
    // A program linked in the target folder asks for the soname there. This is only a convenience,
    // and the link is there already after the first build.
    if let Some(profile_dir) = Path::new(&out_dir).ancestors().nth(3) {
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink(file, profile_dir.join(soname));
    }
}

/// Declares the versions to the linker, and to the `.symver` directives that assign them.
fn define_versions([first, regexec]: [&str; 2], out_dir: &Path) {
    let path = out_dir.join("versions.map");
    let mut script = format!("{first} {{ global: re*; local: *; }};\n");
    if regexec != first {
        script += &format!("{regexec} {{}} {first};\n");
        println!("cargo::rustc-cfg=two_regexecs");
    }
    fs::write(&path, script).expect("OUT_DIR is writable");
    println!("cargo::rustc-link-arg=-Wl,--version-script={}", path.display());
    println!("cargo::rustc-cfg=glibc_versions");
    println!("cargo::rustc-env=FIRST_VERSION={first}");
    println!("cargo::rustc-env=REGEXEC_VERSION={regexec}");
}
