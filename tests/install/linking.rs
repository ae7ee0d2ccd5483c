//! C and C++ programs that find the libraries through pkg-config.

use crate::site::{Site, VERSION, install};
use crate::skip::has_program;

/// Each way to link, and whether the program then loads `libdialex.so.0`.
const LINKAGES: [(&str, bool); 3] = [
    ("$(pkg-config --libs dialex)", true),
    ("-static $(pkg-config --static --libs dialex)", false),
    ("-Wl,-Bstatic $(pkg-config --libs dialex) -Wl,-Bdynamic -lpthread -ldl", false),
];

fn links_in_every_way(compiler: &str) {
    let site = Site::installed();
    site.write("native.c", include_str!("programs/native.c"));
    site.shell(&format!("{compiler} $STRICT $(pkg-config --cflags dialex) -c native.c"));
    for (flags, is_shared) in LINKAGES {
        let output = site.shell(&format!("{compiler} -x none native.o {flags} && ./a.out"));
        assert_eq!(output, format!("{VERSION} 2\n"), "{flags}");
        let dynamic_section = site.shell("readelf --dynamic a.out");
        assert_eq!(dynamic_section.contains("[libdialex.so.0]"), is_shared, "{flags}");
    }
}

#[test]
fn c89_links_shared_and_static() {
    links_in_every_way("cc -std=c89");
}

#[test]
fn cpp_links_shared_and_static() {
    if has_program("c++") {
        links_in_every_way("c++ -std=c++11 -x c++");
    }
}

#[test]
fn static_flags_are_those_that_rustc_asks_for() {
    let site = Site::installed();
    // The list is that of the standard library, as dialex links nothing else.
    let note = site
        .shell("rustc - --crate-type staticlib --print native-static-libs </dev/null 2>&1")
        .lines()
        .find_map(|line| line.strip_prefix("note: native-static-libs: ").map(String::from))
        .unwrap();
    // The compiler driver adds these itself, and under -static it must choose another unwinder.
    let needed = note.split_whitespace().filter(|flag| !["-lc", "-lgcc_s"].contains(flag));
    let listed = site.shell("pkg-config --static --libs-only-l dialex");
    assert!(listed.split_whitespace().eq(["-ldialex"].into_iter().chain(needed)), "{note}");

    site.write("native.c", include_str!("programs/native.c"));
    site.shell(
        "cc -static -nodefaultlibs native.c $(pkg-config --static --cflags --libs dialex) \
         -Wl,--start-group -lc -lgcc -lgcc_eh -Wl,--end-group",
    );
}

#[test]
fn the_archive_links_beside_another_rust_library() {
    let site = Site::installed();
    site.write("native.c", include_str!("programs/native.c"));
    site.write("other.rs", include_str!("programs/other.rs"));
    for lto in ["off", "fat"] {
        site.shell(&format!("rustc other.rs --crate-type staticlib -O -C lto={lto}"));
        for archives in ["prefix/lib/libdialex.a libother.a", "libother.a prefix/lib/libdialex.a"] {
            let link = format!("cc native.c -Iprefix/include -u other {archives} -lpthread -ldl");
            assert_eq!(site.shell(&format!("{link} && ./a.out")), format!("{VERSION} 2\n"));
        }
    }
}

#[test]
fn the_archive_links_into_a_shared_library() {
    let site = Site::installed();
    site.write("native.c", include_str!("programs/native.c"));
    site.shell("cc -shared -fPIC native.c -Iprefix/include prefix/lib/libdialex.a -o libapp.so");
    assert_eq!(site.shell("cc ./libapp.so && ./a.out"), format!("{VERSION} 2\n"));
}

#[test]
fn the_header_stands_beside_the_systems() {
    let site = Site::installed();
    site.write("beside.c", include_str!("programs/beside.c"));
    for (flags, _) in LINKAGES {
        let compile = format!("cc -std=c99 $STRICT beside.c $(pkg-config --cflags dialex) {flags}");
        assert_eq!(site.shell(&format!("{compile} && ./a.out")), "1 2\n", "{flags}");
    }
}

#[test]
fn dialex_compat_links_from_a_prefix_with_a_comma() {
    let site = Site::empty();
    install(&[site.variable("PREFIX", "a,b")]);
    site.write("unchanged.c", include_str!("programs/unchanged.c"));
    let answer = site.shell(
        "export PKG_CONFIG_PATH=a,b/lib/pkgconfig LD_LIBRARY_PATH=a,b/lib
         eval cc -Wl,--as-needed $(pkg-config --libs dialex-compat) unchanged.c
         DIALEX_MODE=posix ./a.out",
    );
    assert_eq!(answer, "2\n");
}

#[test]
fn an_unchanged_program_relinks_through_dialex_compat() {
    let site = Site::installed();
    site.write("unchanged.c", include_str!("programs/unchanged.c"));
    site.shell("cc -std=c99 $STRICT -fPIC -c unchanged.c && cc -shared unchanged.o -o libapp.so");
    // Only dialex heeds DIALEX_MODE, so the second answer tells whose regex ran.
    let answers = |arguments: &str| {
        site.shell(&format!("cc -Wl,--as-needed {arguments}; ./a.out; DIALEX_MODE=posix ./a.out"))
    };
    assert_eq!(answers("unchanged.o"), "1\n1\n");
    for arguments in [
        "unchanged.o $(pkg-config --libs dialex-compat)",
        "unchanged.o $(pkg-config --static --libs dialex-compat)",
        "$(pkg-config --libs dialex-compat) unchanged.o",
        "./libapp.so $(pkg-config --libs dialex-compat)",
    ] {
        assert_eq!(answers(arguments), "1\n2\n", "{arguments}");
        assert!(site.shell("readelf --dynamic a.out").contains("[libdialex_compat.so.0]"));
    }
}
