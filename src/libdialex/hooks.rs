//! What both shipped libraries do when they are loaded and unloaded.

#[used]
#[unsafe(link_section = ".init_array")]
static ON_LOAD: extern "C" fn() = dialex_core::capi::silence_panics;

#[used]
#[unsafe(link_section = ".fini_array")]
static ON_UNLOAD: extern "C" fn() = dialex_core::capi::bsd::forget_pattern;
