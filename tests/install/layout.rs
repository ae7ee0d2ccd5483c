//! What `make install` puts where, and what `make uninstall` leaves.

use crate::site::{Site, VERSION, install, make, run};

const FILES: &str = "\
755 bin/dialex
644 include/dialex.h
644 include/dialex/regex.h
644 lib/cmake/dialex/dialex-config-version.cmake
644 lib/cmake/dialex/dialex-config.cmake
644 lib/cmake/dialex/dialex-targets.cmake
644 lib/libdialex.a
777 lib/libdialex.so libdialex.so.0
777 lib/libdialex.so.0 libdialex.so.VERSION
755 lib/libdialex.so.VERSION
777 lib/libdialex_compat.so libdialex_compat.so.0
777 lib/libdialex_compat.so.0 libdialex_compat.so.VERSION
755 lib/libdialex_compat.so.VERSION
644 lib/pkgconfig/dialex-compat.pc
644 lib/pkgconfig/dialex.pc
777 libexec/dialex/libdialex_compat.so ../../lib/libdialex_compat.so.VERSION
644 share/doc/dialex/LICENSE-APACHE
644 share/doc/dialex/LICENSE-MIT
644 share/man/man1/dialex.1
";

/// Checks that the command in `prefix` preloads the drop-in, without help from the environment.
pub fn assert_preloads(site: &Site, prefix: &str) {
    site.write("unchanged.c", include_str!("programs/unchanged.c"));
    let command =
        format!("env -u LD_LIBRARY_PATH \"{prefix}/bin/dialex\" run --mode posix ./a.out");
    assert_eq!(site.shell(&format!("cc unchanged.c && {command} 2>&1")), "2\n");
}

fn assert_uninstalls(site: &Site, variables: &[String]) {
    run(make().arg("uninstall").args(variables));
    assert_eq!(site.shell("find . -mindepth 2 ! -type d -o -name '*dialex*'"), "");
}

#[test]
fn installs_these_files_with_one_version() {
    let site = Site::installed();
    let variables = [site.variable("PREFIX", "prefix")];
    // Once more, as an upgrade does.
    install(&variables);
    let files = site.shell("find prefix ! -type d -printf '%m %P %l\n' | LC_ALL=C sort -k2");
    assert_eq!(files.replace(" \n", "\n"), FILES.replace("VERSION", VERSION));

    let versions = site.shell("pkg-config --modversion dialex dialex-compat; dialex --version");
    assert_eq!(versions, format!("{VERSION}\n{VERSION}\ndialex {VERSION}\n"));
    assert!(site.shell("head -1 prefix/share/man/man1/dialex.1").contains(VERSION));
    assert_preloads(&site, "prefix");
    assert_uninstalls(&site, &variables);
}

#[test]
fn stages_into_destdir_with_any_libdir() {
    for (libdir, absolute) in [("lib/multiarch", "final/lib/multiarch"), ("", "elsewhere/lib64")] {
        let site = Site::empty();
        let given = match libdir {
            "" => site.variable("LIBDIR", absolute),
            relative => format!("LIBDIR={relative}"),
        };
        let variables =
            [site.variable("DESTDIR", "stage"), site.variable("PREFIX", "final"), given];
        install(&variables);
        assert_eq!(site.shell("ls"), "stage\n");
        assert_eq!(site.shell("grep -rlF $PWD/stage stage || find stage -lname '/*'"), "");

        let staged = format!("stage{}", site.path("").display());
        let flags = site.shell(&format!(
            "echo $(pkg-config --cflags --libs {staged}{absolute}/pkgconfig/dialex.pc)"
        ));
        let [include, lib] = ["final/include", absolute].map(|name| site.path(name));
        assert_eq!(flags, format!("-I{} -L{} -ldialex\n", include.display(), lib.display()));
        assert_preloads(&site, &format!("{staged}final"));
        assert_uninstalls(&site, &variables);
    }
}

#[test]
fn takes_a_prefix_with_a_tilde_and_odd_characters() {
    let site = Site::empty();
    let prefix = "Ann's R&D #1";
    let variables = [site.variable("HOME", ""), format!("PREFIX=~/{prefix}")];
    install(&variables);

    site.write("native.c", include_str!("programs/native.c"));
    site.shell(&format!(
        "export PKG_CONFIG_PATH=\"{prefix}/lib/pkgconfig\"
         eval cc native.c $(pkg-config --cflags --libs dialex dialex-compat)"
    ));
    assert_preloads(&site, prefix);
    assert_uninstalls(&site, &variables);
}
