//! The programs in `examples/`.

use crate::site::{Site, make, run};
use crate::skip::has_program;

pub const SEARCH_OUTPUT: &str = "\
1: [help@example.org] [help] [example.org]
3: [billing.eu@example.com] [billing.eu] [example.com]
";

const FFI_OUTPUT: &str = "\
größe=42 sets größe to 42
tiefe= sets tiefe to nothing
42:größe 7:tiefe
error at byte 2: interval {2,1}: the minimum exceeds the maximum
";

#[test]
fn make_example_searches_a_file() {
    let strict = "CFLAGS=-std=c99 -Wall -Wextra -Werror";
    assert_eq!(run(make().args(["example", strict]).env_remove("LD_LIBRARY_PATH")), SEARCH_OUTPUT);
}

#[test]
fn python_calls_the_library() {
    if has_program("python3") {
        assert_eq!(
            Site::installed().shell(r#"python3 "$CHECKOUT/examples/dialex.py""#),
            FFI_OUTPUT
        );
    }
}

#[test]
fn ruby_calls_the_library() {
    if has_program("ruby") {
        assert_eq!(Site::installed().shell(r#"ruby "$CHECKOUT/examples/dialex.rb""#), FFI_OUTPUT);
    }
}
