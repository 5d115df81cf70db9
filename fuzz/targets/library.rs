//! What the targets for languages run against.

use trefoil::{Database, Limits, LoadOptions};

thread_local! {
    pub static DATABASE: Database = {
        let mut database = Database::new().unwrap();
        database.load(&include_bytes!("../../docs/examples/bibliography.rdf")[..], LoadOptions::default()).unwrap();
        database
    };
}

/// Limits that stop a query which is merely expensive.
pub fn limits() -> Limits {
    Limits { timeout_ms: Some(20.0), ..Limits::default() }
}
