//! Names the targets that have NEON, and tells the tests which target they run on, since the `cc`
//! crate learns that only in build scripts.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = env::var("TARGET").expect("Cargo sets TARGET");
    println!("cargo::rustc-env=DIALEX_TARGET={target}");

    println!("cargo::rustc-check-cfg=cfg(neon)");
    let has = |key, value| {
        let values = env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
        values.split(',').any(|found| found == value)
    };
    if has("ARCH", "aarch64") && has("ENDIAN", "little") && has("FEATURE", "neon") {
        println!("cargo::rustc-cfg=neon");
    }
}
