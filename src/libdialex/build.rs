//! Link settings of both shipped libraries. The drop-in's folder has a link to this file.

#[cfg(unix)]
use std::os::unix::fs::symlink;
#[cfg(windows)]
use std::os::windows::fs::symlink_file as symlink;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The number in the sonames. It changes only when the ABI breaks.
const ABI_VERSION: u32 = 0;

/// For each target: the version of glibc's regex names, and the later one of its `regexec`.
const GLIBC_VERSIONS: &[(&str, [&str; 2])] = &[
    ("x86_64-unknown-linux-gnu", ["GLIBC_2.2.5", "GLIBC_2.3.4"]),
    ("i686-unknown-linux-gnu", ["GLIBC_2.0", "GLIBC_2.3.4"]),
    ("aarch64-unknown-linux-gnu", ["GLIBC_2.17", "GLIBC_2.17"]),
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(glibc_versions, two_regexecs)");
    let is = |variable, value| env::var(variable).is_ok_and(|found| found == value);
    let is_compat = is("CARGO_PKG_NAME", "dialex-compat");
    let stem = if is_compat { "libdialex_compat" } else { "libdialex" };
    let (file, soname) = match &*env::var("CARGO_CFG_TARGET_OS").expect("Cargo sets the system") {
        "linux" => {
            watch_wrapper(is_compat);
            name_for_elf(stem)
        }
        "freebsd" => name_for_elf(stem),
        "macos" => name_for_mach_o(stem),
        _ => return,
    };
    if is("CARGO_CFG_TARGET_ENV", "gnu") {
        // Loading libgcc_s for its unwinder would more than double what preloading costs.
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
    }
    let out_dir = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    let versions = GLIBC_VERSIONS.iter().find(|(target, _)| is("TARGET", target));
    if is_compat && let Some(&(_, versions)) = versions {
        define_versions(versions, Path::new(&out_dir));
    }
    // A program linked in the target folder asks for the soname there. This is only a convenience,
    // and the link is there already after the first build.
    if let Some(profile_dir) = Path::new(&out_dir).ancestors().nth(3) {
        let _ = symlink(file, profile_dir.join(soname));
    }
}

/// Returns the name of Cargo's file, and the one that programs will ask for.
fn name_for_elf(stem: &str) -> (String, String) {
    let soname = format!("{stem}.so.{ABI_VERSION}");
    println!("cargo::rustc-link-arg=-Wl,-soname,{soname}");
    (format!("{stem}.so"), soname)
}

/// The same for macOS. With `@rpath` one build serves any prefix, and the padding leaves a packager
/// room for an absolute name.
fn name_for_mach_o(stem: &str) -> (String, String) {
    let (name, version) = (format!("{stem}.{ABI_VERSION}.dylib"), env!("CARGO_PKG_VERSION"));
    println!("cargo::rustc-link-arg=-Wl,-install_name,@rpath/{name}");
    println!("cargo::rustc-link-arg=-Wl,-current_version,{version}");
    println!("cargo::rustc-link-arg=-Wl,-compatibility_version,{ABI_VERSION}.0.0");
    println!("cargo::rustc-link-arg=-Wl,-headerpad_max_install_names");
    (format!("{stem}.dylib"), name)
}

/// The scripts in `.cargo/` finish both libraries, and Cargo finds them by its working directory.
fn watch_wrapper(is_compat: bool) {
    let wrapper = PathBuf::from(env::var_os("RUSTC_WORKSPACE_WRAPPER").unwrap_or_default());
    match wrapper.parent() {
        Some(scripts) if scripts.join("localize-archive").exists() => {
            println!("cargo::rerun-if-changed={}", scripts.display());
        }
        _ if is_compat || wrapper.ends_with("clippy-driver") => {}
        _ => println!(
            "cargo::warning=libdialex.a will also define names of Rust's runtime: build with make \
             or CMake, or give Cargo `--config SOURCE/.cargo/config.toml`"
        ),
    }
}

/// Declares the versions to the linker, and to the `.symver` directives that assign them.
fn define_versions([first, regexec]: [&str; 2], out_dir: &Path) {
    let path = out_dir.join("versions.map");
    let mut script = format!("{first} {{ global: re*; local: *; }};\n");
    if regexec != first {
        script += &format!("{regexec} {{}} {first};\n");
        println!("cargo::rustc-cfg=two_regexecs");
    }
    fs::write(&path, script).expect("OUT_DIR is writable");
    println!("cargo::rustc-link-arg=-Wl,--version-script={}", path.display());
    println!("cargo::rustc-cfg=glibc_versions");
    println!("cargo::rustc-env=FIRST_VERSION={first}");
    println!("cargo::rustc-env=REGEXEC_VERSION={regexec}");
}
