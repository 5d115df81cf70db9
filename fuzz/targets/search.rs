//! Conceptual search, from the parser to the hits, and its completion.
#![no_main]

mod library;

use trefoil::language::concept::{Search, complete};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = complete(text, &library::model(), &[], 5);
    if let Ok(search) = Search::new(text, library::model(), library::settings(), None, None) {
        let _ = (search.hits(0, 5), search.related(0, 5), search.diagnose());
    }
});
