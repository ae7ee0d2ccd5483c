//! The locale of patterns, texts and the terminal.

cfg_select! {
    windows => {
        mod windows;
        pub use windows::*;
    }
    _ => {
        mod unix;
        pub use unix::*;
    }
}
