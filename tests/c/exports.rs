//! What the shared libraries export and need. Callers depend on every line of these lists.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::libraries::{compat_library, shared_library};
use crate::program::run_quietly;

const GLIBC_NAMES: &str = "regcomp regexec regerror regfree re_compile_pattern re_compile_fastmap \
    re_search re_search_2 re_match re_match_2 re_set_syntax re_set_registers re_comp re_exec \
    re_syntax_options";

const NATIVE_NAMES: &str = "compile free group_count find find_next replace string_free \
    options_new options_set options_set_locale options_free error_code error_offset error_message \
    error_free re_compile_error dialect_name dialect_lookup version";

/// The tools are those of binutils, which a C compiler brings along.
fn inspect(tool: &str, arguments: &[&str], library: &Path) -> String {
    run_quietly(Command::new(tool).env("LC_ALL", "C").args(arguments).arg(library))
}

/// A symbol with a version would show here as `name@@VERSION`.
fn exported(library: &Path) -> BTreeSet<String> {
    let listing = inspect("nm", &["--dynamic", "--defined-only"], library);
    listing.lines().filter_map(|line| line.split(' ').next_back()).map(String::from).collect()
}

#[test]
fn compat_exports_the_names_of_glibc_and_nothing_else() {
    assert_eq!(exported(&compat_library()), GLIBC_NAMES.split(' ').map(String::from).collect());
}

#[test]
fn libdialex_shadows_nothing_of_libc() {
    let names = GLIBC_NAMES.split(' ').chain(NATIVE_NAMES.split(' '));
    let prefixed = names.map(|name| format!("dialex_{name}"));
    let expected = prefixed.chain(["re_compile", "re_free"].map(String::from)).collect();
    assert_eq!(exported(&shared_library()), expected);
}

#[test]
fn libraries_have_their_sonames_and_need_only_libc() {
    for (library, soname) in
        [(shared_library(), "libdialex.so.0"), (compat_library(), "libdialex_compat.so.0")]
    {
        let listing = inspect("readelf", &["--dynamic", "--sections", "--wide"], &library);
        assert!(listing.contains(&format!("Library soname: [{soname}]")), "{listing}");
        for unwanted in ["libgcc_s", "SYMBOLIC", "NODELETE", "STATIC_TLS", ".debug_info"] {
            assert!(!listing.contains(unwanted), "{soname} has {unwanted}");
        }
    }
}
