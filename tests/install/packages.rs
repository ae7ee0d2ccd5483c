//! Getting dialex as source. These tests see the last commit, not the working tree.

use crate::docs::examples_in;
use crate::examples::SEARCH_OUTPUT;
use crate::layout::assert_preloads;
use crate::site::{Site, VERSION, make, run};

#[test]
#[ignore = "needs a git checkout, and builds the crate anew"]
fn a_rust_program_depends_on_the_crate_by_git_url() {
    let site = Site::empty();
    site.shell(r#"cargo init --name user --vcs none; cargo add dialex --git "file://$CHECKOUT""#);
    site.write("src/main.rs", &examples_in("README.md", "rust")[0].code);
    site.shell("cargo run");
    let tree = site.shell("cargo tree --edges normal,build --prefix none");
    let crates: Vec<_> = tree.lines().flat_map(|line| line.split(' ').next()).collect();
    assert_eq!(crates, ["user", "dialex", "libc", "memchr"]);
}

#[test]
#[ignore = "needs a git checkout, and builds everything anew"]
fn the_source_package_builds_and_installs() {
    let site = Site::empty();
    run(make().arg("dist").arg(site.variable("CARGO_TARGET_DIR", "")));
    site.shell(&format!("tar -xzf dialex-{VERSION}.tar.gz"));
    // With a target named, even the host's own, Cargo builds into a folder of that name.
    let make =
        format!("make -s -C dialex-{VERSION} CARGO_BUILD_TARGET=$(rustc --print host-tuple)");
    assert_eq!(site.shell(&format!("{make} example")), SEARCH_OUTPUT);
    site.shell(&format!("{make} install PREFIX=$PWD/prefix"));
    assert_preloads(&site, "prefix");
}
