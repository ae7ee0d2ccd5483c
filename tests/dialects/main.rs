//! The dialects: what the find, gawk and grep manuals say of them, their bits, options and errors.

#[path = "../support/bits.rs"]
mod bits;
#[path = "../support/locales.rs"]
mod locales;
#[path = "../support/table.rs"]
mod table;

mod comparison;
mod enhanced;
mod environment;
mod names;
mod perl;

use std::collections::BTreeSet;

macro_rules! tables {
    ($($test:ident: $file:literal,)*) => {$(
        #[test]
        fn $test() {
            table::check(include_str!(concat!("tables/", $file)));
        }
    )*};
}

tables! {
    find_manual: "find.txt",
    gawk_manual: "gawk.txt",
    grep_manual: "grep.txt",
    each_bit_alone: "bits.txt",
    options: "options.txt",
    mode_differences: "modes.txt",
    errors: "errors.txt",
}

#[test]
fn each_statement_of_the_find_manual_is_tested_in_all_its_ten_types() {
    for statement in table::read(include_str!("tables/find.txt")) {
        let types: BTreeSet<_> =
            statement.rows.iter().flat_map(|row| &row.settings.dialects).collect();
        assert_eq!(types.len(), 10, "{}: only {types:?}", statement.text);
    }
}
