//! What both shipped libraries do when they are loaded and unloaded.

dialex_core::on_load!(dialex_core::capi::silence_panics);
dialex_core::on_unload!(dialex_core::capi::bsd::forget_pattern, ".fini_array");

// Other C libraries end a thread without unwinding it.
#[cfg(all(
    panic = "unwind",
    any(all(target_os = "linux", target_env = "gnu"), target_os = "freebsd"),
    any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64"),
))]
#[path = "thread_exit.rs"]
mod thread_exit;
