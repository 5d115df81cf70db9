//! Conceptual search, from the parser to the hits, and its completion.
#![no_main]

mod library;

use trefoil::SearchOptions;

libfuzzer_sys::fuzz_target!(|text: &str| {
    library::DATABASE.with(|database| {
        let _ = database.complete(text, &[], 5);
        if let Ok(found) = database.search(text, &SearchOptions { limits: library::limits(), ..Default::default() }) {
            let _ = (found.hits().map(Iterator::count), found.related().map(Iterator::count), found.why_empty());
        }
    });
});
