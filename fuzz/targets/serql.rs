//! SeRQL, from the parser to the answers.
#![no_main]

mod library;

use trefoil::language::serql;
use trefoil::query::Context;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(query) = serql::prepare(text, Context::new(library::model(), library::settings())) {
        let _ = query.count();
    }
});
