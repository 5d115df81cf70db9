//! SPARQL, from the parser to the answers.
#![no_main]

mod library;

use trefoil::{Language, QueryOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let options = QueryOptions { language: Language::Sparql, limits: library::limits(), ..Default::default() };
    if let Ok(query) = library::DATABASE.with(|database| database.prepare(text, &options)) {
        let _ = query.count();
    }
});
