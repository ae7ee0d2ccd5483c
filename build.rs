//! Tells the tests which target they run on, since the `cc` crate learns that only in build scripts.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = std::env::var("TARGET").expect("Cargo sets TARGET");
    println!("cargo::rustc-env=DIALEX_TARGET={target}");
}
