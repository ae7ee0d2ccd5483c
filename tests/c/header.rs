//! The committed `include/dialex.h` is what cbindgen makes of the source.

use std::{env, fs};

use crate::libraries::project_root;

/// In the order in which the header shows them.
const SOURCES: [&str; 7] = [
    "src/capi/constants.rs",
    "src/capi/types.rs",
    "src/capi/native/error.rs",
    "src/capi/native/options.rs",
    "src/libdialex/native.rs",
    "src/libdialex/posix.rs",
    "src/libdialex/gnu.rs",
];

#[test]
fn header_is_current() {
    let root = project_root();
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let builder = SOURCES.iter().fold(builder, |builder, file| builder.with_src(root.join(file)));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);

    let path = root.join("include/dialex.h");
    if env::var_os("DIALEX_WRITE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read(&path).unwrap() == generated,
        "include/dialex.h is stale: run `DIALEX_WRITE_HEADER=1 cargo test --test c header`"
    );
}
