//! What the shared libraries export and need. Callers depend on every line of these lists.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::libraries::{compat_library, shared_library, static_library};
use crate::program::{compiler, run_quietly};

pub const GLIBC_NAMES: &str = "regcomp regexec regerror regfree re_compile_pattern re_compile_fastmap \
    re_search re_search_2 re_match re_match_2 re_set_syntax re_set_registers re_comp re_exec \
    re_syntax_options";

const NATIVE_NAMES: &str = "compile free group_count find find_next replace string_free \
    options_new options_set options_set_locale options_free error_code error_offset error_message \
    error_free re_compile_error dialect_name dialect_lookup version escape regncomp regnexec \
    find_backward set_compile set_find set_free error_index match full_match replace_with \
    group_index group_name warning replacement_warning set_warning";

const TEXT_NAMES: &str = "context_length stream_new stream_feed stream_next stream_text stream_free \
    find_pieces find_pieces_backward cancel_new cancel_request cancel_reset cancel_free \
    find_cancellable find_backward_cancellable set_find_cancellable";

const TRE_NAMES: &str = "regwcomp regwncomp regwexec regwnexec regaparams_default regaexec reganexec \
    regawexec regawnexec";

/// The tools are those of binutils, which a C compiler brings along.
fn inspect(tool: &str, arguments: &[&str], library: &Path) -> String {
    run_quietly(Command::new(tool).env("LC_ALL", "C").args(arguments).arg(library))
}

/// A symbol with a version shows as `name@VERSION`, or `name@@VERSION` if that is its default.
fn defined(table: &str, library: &Path) -> BTreeSet<String> {
    let listing = inspect("nm", &[table, "--defined-only"], library);
    let name = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        // GNU ld adds an absolute symbol for each version.
        [_, kind, name] if kind != "A" => Some(name.into()),
        _ => None,
    };
    listing.lines().filter_map(name).collect()
}

#[test]
fn compat_exports_the_names_and_versions_of_glibc_and_nothing_else() {
    let libc = run_quietly(compiler(false).arg("-print-file-name=libc.so.6"));
    let mut expected = defined("--dynamic", Path::new(libc.trim_end()));
    expected
        .retain(|symbol| GLIBC_NAMES.split(' ').any(|name| symbol.split('@').next() == Some(name)));
    assert_eq!(defined("--dynamic", &compat_library()), expected);
}

#[test]
fn libdialex_defines_only_its_public_names() {
    let names =
        [GLIBC_NAMES, NATIVE_NAMES, TEXT_NAMES, TRE_NAMES].into_iter().flat_map(|it| it.split(' '));
    let prefixed = names.map(|name| format!("dialex_{name}"));
    let expected = prefixed.chain(["re_compile", "re_free"].map(String::from)).collect();
    assert_eq!(defined("--dynamic", &shared_library()), expected);
    assert_eq!(defined("--extern-only", &static_library()), expected);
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
