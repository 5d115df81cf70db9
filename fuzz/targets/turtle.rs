//! Format detection, and the readers of Turtle, its relatives and JSON-LD.
#![no_main]

mod documents;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| documents::check(bytes, None));
