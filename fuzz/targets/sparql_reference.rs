//! The parser of queries and updates, which must accept whatever spargebra does.
#![no_main]

#[path = "../../tests/languages/spargebra_check.rs"]
mod spargebra_check;

use trefoil::Database;

thread_local! {
    static DATABASE: Database = Database::new().unwrap();
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // spargebra's time doubles with each level of some kinds of nesting.
    if text.matches(['(', '[', '{', '!']).count() <= 16 {
        DATABASE.with(|database| spargebra_check::check(database, text));
    }
});
