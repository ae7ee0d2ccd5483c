//! Functions that the loader calls.

/// Calls an `extern "C" fn()` when the library is loaded.
#[doc(hidden)]
#[macro_export]
macro_rules! on_load {
    ($function:path) => {
        #[used]
        #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
        #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
        #[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = ".init_array"))]
        static ON_LOAD: extern "C" fn() = $function;
    };
}

/// Calls an `extern "C" fn()` at `dlclose` and at exit, if the target has ELF's sections for that.
#[doc(hidden)]
#[macro_export]
macro_rules! on_unload {
    ($function:path, $section:literal) => {
        #[used]
        #[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = $section))]
        static ON_UNLOAD: extern "C" fn() = $function;
    };
}
