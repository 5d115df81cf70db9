//! The readers of pages. The files' names are made valid, so that a change gets past the checksums.
#![no_main]

#[path = "../../tests/pages/forgery.rs"]
mod forgery;

use std::sync::LazyLock;

static SAMPLE: LazyLock<forgery::Sample> = LazyLock::new(forgery::Sample::new);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [file_number, flips @ ..] = bytes {
        forgery::is_readable(&SAMPLE.forged(*file_number, flips));
    }
});
