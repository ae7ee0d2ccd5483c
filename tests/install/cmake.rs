//! CMake projects, by each way to get the targets.

use crate::docs::{assert_c_example_runs, examples_in};
use crate::libraries::{library_dir, project_root};
use crate::site::{Site, VERSION, install};
use crate::skip::has_program;

pub const FIND_PACKAGE: &str = "find_package(dialex REQUIRED)";

/// Builds and runs `programs/project.cmake`, whose targets come from the commands in `import`.
pub fn assert_project_runs(site: &Site, import: &str, options: &str) {
    site.write("user/CMakeLists.txt", include_str!("programs/project.cmake"));
    site.write("user/import.cmake", import);
    site.write("user/host.c", include_str!("programs/host.c"));
    site.write("user/native.c", include_str!("programs/native.c"));
    site.write("user/unchanged.c", include_str!("programs/unchanged.c"));
    site.shell(&format!("cmake -Werror=dev -S user -B build {options}; cmake --build build"));

    let output = |program| site.shell(&format!("DIALEX_MODE=posix LD_LIBRARY_PATH= {program}"));
    for (program, is_shared) in [("build/shared", true), ("build/static", false)] {
        assert_eq!(output(program), format!("{VERSION} 2\n"), "{program}");
        let dynamic_section = site.shell(&format!("readelf --dynamic {program}"));
        assert_eq!(dynamic_section.contains("[libdialex.so.0]"), is_shared, "{program}");
    }
    // The C library's regex would answer 1.
    assert_eq!(["build/direct", "build/indirect"].map(output), ["2\n"; 2]);
}

#[test]
fn finds_a_prefix_that_was_moved() {
    if has_program("cmake") {
        let site = Site::installed();
        site.shell("mv prefix 'new place'");
        // A project's dependencies may each ask for the package.
        let twice = format!("{FIND_PACKAGE}\n{FIND_PACKAGE}");
        assert_project_runs(&site, &twice, r#"-DCMAKE_PREFIX_PATH="$PWD/new place""#);
    }
}

#[test]
fn finds_the_headers_from_any_libdir_and_through_a_link() {
    if has_program("cmake") {
        let site = Site::empty();
        install(&[site.variable("PREFIX", "old/R&D #1"), site.variable("LIBDIR", "old/a/b/lib")]);
        site.shell("mv old new; ln -s new/a/b/lib lib");
        assert_project_runs(&site, FIND_PACKAGE, "-DCMAKE_PREFIX_PATH=$PWD");
    }
}

#[test]
fn serves_only_the_versions_components_and_word_size_that_it_can() {
    if !has_program("cmake") {
        return;
    }
    let site = Site::installed();
    let is_found = |request: &str, pointer_size: usize| {
        let commands = format!(
            "cmake_minimum_required(VERSION 3.19)
             project(user NONE)
             set(CMAKE_SIZEOF_VOID_P {pointer_size})
             find_package(dialex {request} QUIET PATHS prefix NO_DEFAULT_PATH)
             message(STATUS found=${{dialex_FOUND}})"
        );
        site.write("CMakeLists.txt", &commands);
        site.shell("rm -rf build; cmake -B build").contains("found=1")
    };
    let size = size_of::<usize>();
    for request in ["", "0", "0.0.1", "NOW", "NOW EXACT", "0...NOW", "NOW...<99"] {
        assert!(is_found(&request.replace("NOW", VERSION), size), "{request}");
    }
    for request in ["0.99", "99", "0.0.1 EXACT", "0...<NOW", "98...99"] {
        assert!(!is_found(&request.replace("NOW", VERSION), size), "{request}");
    }
    assert!(is_found("COMPONENTS dialex static compat OPTIONAL_COMPONENTS other", size));
    assert!(!is_found("COMPONENTS static other", size));
    assert!(!is_found("", if size == 8 { 4 } else { 8 }));
}

#[test]
fn pkg_config_targets_keep_the_drop_in_and_follow_a_move() {
    let import = "
        find_package(PkgConfig REQUIRED)
        pkg_check_modules(native REQUIRED IMPORTED_TARGET GLOBAL dialex)
        pkg_check_modules(compat REQUIRED IMPORTED_TARGET GLOBAL dialex-compat)
        add_library(dialex::dialex ALIAS PkgConfig::native)
        add_library(dialex::compat ALIAS PkgConfig::compat)
        add_library(dialex::static INTERFACE IMPORTED)
        target_include_directories(dialex::static INTERFACE ${native_INCLUDE_DIRS})
        target_link_libraries(dialex::static INTERFACE ${native_LIBDIR}/libdialex.a pthread dl)";
    if has_program("cmake") {
        let site = Site::installed();
        site.shell("mv prefix moved");
        let options = "-DCMAKE_PREFIX_PATH=$PWD/moved -DPKG_CONFIG_ARGN=--define-prefix";
        assert_project_runs(&site, import, options);
    }
}

#[test]
fn fetch_content_builds_with_cargo() {
    let import = "
        include(FetchContent)
        FetchContent_Declare(dialex SOURCE_DIR ${checkout})
        FetchContent_MakeAvailable(dialex)";
    if has_program("cmake") {
        // Cargo finds the other tests' build up to date.
        let target_dir = library_dir().parent().unwrap().display();
        let checkout = project_root().display();
        let options = format!("'-Dcheckout={checkout}' '-DDIALEX_CARGO_TARGET_DIR={target_dir}'");
        assert_project_runs(&Site::empty(), import, &options);
    }
}

#[test]
fn installs_libdialex_as_make_does() {
    if !has_program("cmake") {
        return;
    }
    let site = Site::installed();
    let target_dir = library_dir().parent().unwrap().display();
    site.shell(&format!(
        r#"mv prefix by-make
           cmake -Werror=dev -S "$CHECKOUT" -B build '-DDIALEX_CARGO_TARGET_DIR={target_dir}'
           cmake --build build
           cmake --install build --prefix "$PWD/prefix""#
    ));
    let files = |prefix: &str| {
        site.shell(&format!(
            r"find {prefix} ! -type d -printf '%P %m %l\n' | grep -vE 'compat|^bin|/man/' | sort"
        ))
    };
    assert_eq!(files("prefix"), files("by-make"));
    site.shell("diff -r by-make/lib/cmake prefix/lib/cmake");
    assert_c_example_runs(&site, &examples_in("README.md", "c")[0]);
}
