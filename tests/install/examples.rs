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

#[test]
fn a_copy_in_python_outlives_its_original() {
    let script = r#"
import copy, pickle
from dialex import Regex
for duplicate in copy.copy, copy.deepcopy, lambda regex: pickle.loads(pickle.dumps(regex)):
    print(duplicate(Regex(r"a\+", "sed")).replace("baa", "<&>"))
"#;
    if has_program("python3") {
        let site = Site::installed();
        site.write("copies.py", script);
        let printed = site.shell(r#"PYTHONPATH="$CHECKOUT/examples" python3 -B copies.py"#);
        assert_eq!(printed, "b<aa>\n".repeat(3));
    }
}

#[test]
fn ruby_converts_or_refuses_other_encodings() {
    let script = r#"
require "dialex"
["ISO-8859-1", "UTF-16LE"].each do |encoding|
  pattern, text, template = ["é+", "été", "«&»"].map { |string| string.encode(encoding) }
  puts Dialex::Regex.new(pattern).replace(text, template)
  Dialex::Regex.new("t.").find_all(text) { |match,| puts match }
end
["\xE9", "é".b].each do |text|
  Dialex::Regex.new("é").replace(text, "")
rescue EncodingError
  puts "refused"
end
"#;
    if has_program("ruby") {
        let site = Site::installed();
        site.write("encodings.rb", script);
        let printed = site.shell(r#"ruby -I "$CHECKOUT/examples" encodings.rb"#);
        assert_eq!(printed, "«é»t«é»\nté\n".repeat(2) + &"refused\n".repeat(2));
    }
}
