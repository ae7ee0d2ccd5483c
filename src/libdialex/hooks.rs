//! What both shipped libraries do when they are loaded and unloaded.

dialex_core::on_load!(dialex_core::capi::silence_panics);
dialex_core::on_unload!(dialex_core::capi::bsd::forget_pattern, ".fini_array");
