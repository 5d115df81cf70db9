//! Plain words. Only brackets or a limit may cause an error, and the reported search gives the same hits.
#![no_main]

mod library;

use trefoil::{ErrorKind, SearchOptions, SearchResults};

libfuzzer_sys::fuzz_target!(|text: &str| {
    library::DATABASE.with(|database| {
        let options = SearchOptions { limits: library::limits(), ..Default::default() };
        let hits = |results: SearchResults| results.hits().map(Vec::from_iter);
        let both = database.ask(text, &options).and_then(|asked| {
            Ok((hits(asked.results)?, hits(database.search(&asked.interpretation.search, &options)?)?))
        });
        match both {
            Ok((asked, searched)) => assert_eq!(asked, searched),
            Err(error) if matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Limit) => {}
            Err(error) => assert!(text.contains('[') && database.search(text, &options).is_err(), "{error}"),
        }
    });
});
