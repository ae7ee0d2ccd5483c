//! Another Rust library, which unwinds with a runtime of its own before `main`.

#[unsafe(no_mangle)]
pub extern "C" fn other() {
    assert!(std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err());
}

#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = other;
