//! Getting dialex as source. These tests see the last commit, not the working tree.

use crate::docs::{assert_c_example_runs, examples_in};
use crate::examples::SEARCH_OUTPUT;
use crate::layout::assert_preloads;
use crate::site::{Site, VERSION, make, run};

/// Starts a script whose builds are as quick as can be, and share their dependencies.
const QUICKLY: &str = concat!(
    "export CARGO_PROFILE_DEV_DEBUG=false CARGO_TARGET_DIR='",
    env!("CARGO_TARGET_TMPDIR"),
    "/packages';"
);

/// `source` holds the options of `cargo add`.
fn assert_rust_example_runs(site: &Site, source: &str) {
    site.shell(&format!("cargo new user --vcs none; cd user; cargo add dialex {source}"));
    site.write("user/src/main.rs", &examples_in("README.md", "rust")[0].code);
    site.shell(&format!("{QUICKLY} cd user; cargo run"));
}

#[test]
#[ignore = "needs a git checkout, and builds the crate anew"]
fn cargo_takes_the_crate_and_the_command_from_git_and_from_their_packages() {
    let site = Site::empty();
    assert_rust_example_runs(&site, r#"--git "file://$CHECKOUT""#);
    let tree = site.shell("cd user; cargo tree --edges normal,build --prefix none");
    let crates: Vec<_> = tree.lines().flat_map(|line| line.split(' ').next()).collect();
    assert_eq!(
        crates,
        ["user", "dialex", "libc", "memchr", "unicode-properties", "unicode-script"]
    );
    site.shell(&format!(r#"{QUICKLY} cargo install --debug --git "file://$CHECKOUT" --root ."#));
    assert!(site.shell("bin/dialex match b+ abb").contains("1..3"));

    let site = Site::empty();
    site.shell(r#"git clone -q "$CHECKOUT" clone; cd clone; cargo package --locked --no-verify"#);
    // The files get today's date, or an earlier run's build would pass for theirs.
    site.shell("for file in clone/target/package/*.crate; do tar -xmzf $file; done; rm -rf clone");
    assert_eq!(
        site.shell(&format!("cd dialex-{VERSION}; echo $(LC_ALL=C ls)")),
        "Cargo.lock Cargo.toml Cargo.toml.orig LICENSE-APACHE LICENSE-MIT README.md build.rs docs src\n"
    );
    assert_rust_example_runs(&site, &format!("--path ../dialex-{VERSION}"));

    // The other packages ask the registry for the crate. None may need a file from outside itself.
    let others = ["c", "cli", "compat"].map(|name| format!("dialex-{name}-{VERSION}"));
    site.write(
        "Cargo.toml",
        &format!(
            "workspace = {{ members = {others:?}, exclude = ['user', 'dialex-{VERSION}'], resolver = '3' }}
             patch.crates-io.dialex.path = 'dialex-{VERSION}'"
        ),
    );
    let warnings = site.shell(&format!("{QUICKLY} cargo check --workspace 2>&1"));
    assert!(warnings.contains("libdialex.a will also define names of Rust's"), "{warnings}");
}

#[test]
#[ignore = "needs a git checkout, and builds everything anew"]
fn the_source_package_builds_and_installs() {
    let site = Site::empty();
    run(make().arg("dist").arg(site.variable("CARGO_TARGET_DIR", "")));
    site.shell(&format!("tar -xzf dialex-{VERSION}.tar.gz"));
    // With a target named, even the host's own, Cargo builds into a folder of that name.
    let make = format!(
        "CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off RUSTC_WORKSPACE_WRAPPER= \
         make -s -C dialex-{VERSION} CARGO_BUILD_TARGET=$(rustc --print host-tuple)"
    );
    assert_eq!(site.shell(&format!("{make} example")), SEARCH_OUTPUT);
    site.shell(&format!("{make} install PREFIX=$PWD/prefix"));
    assert_c_example_runs(&site, &examples_in("README.md", "c")[0]);
    assert_preloads(&site, "prefix");
    let names = site.shell("nm --defined-only --extern-only prefix/lib/libdialex.a");
    assert!(names.contains("dialex_regcomp") && !names.contains("rust"), "{names}");
}
