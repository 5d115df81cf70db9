//! SPARQL, from the parser to the answers.
#![no_main]

mod library;

use trefoil::language::sparql;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(query) = sparql::prepare(text, library::model(), library::settings(), None) {
        let _ = query.count();
    }
});
