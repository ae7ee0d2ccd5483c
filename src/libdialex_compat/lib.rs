//! `libdialex_compat`, which exports the regex calls of the target's C library.
#![allow(unsafe_code)]

mod hooks;
mod mode;

cfg_select! {
    all(target_os = "linux", target_env = "gnu") => {
        mod glibc;
    }
    all(target_os = "linux", target_env = "musl") => {
        mod musl;
    }
    _ => {
        compile_error!(
            "the drop-in knows the regex_t of glibc and musl only: \
             build the rest with `--workspace --exclude dialex-compat`"
        );
    }
}
