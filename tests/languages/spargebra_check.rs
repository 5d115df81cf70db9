//! Holds the parser against spargebra on one text. The fuzz target `sparql_reference` shares this file.

use spargebra::SparqlParser;
use trefoil::language::sparql::Update;
use trefoil::{Database, Error, ErrorKind, QueryOptions};

pub const BASE: &str = "http://example.org/";

/// How the errors start or go on for what spargebra accepts and SPARQL does not.
const STRICTER: [&str; 2] = ["put spaces around < and >", "is an aggregate"];

fn is_wrong_refusal(error: &Error) -> bool {
    let is_grammar = error.kind() == ErrorKind::Syntax || error.message().starts_with("Unknown prefix");
    // A regular expression that does not compile has the kind `Syntax` too.
    is_grammar
        && !error.message().contains("regular expression")
        && !STRICTER.iter().any(|cause| error.message().contains(cause))
}

/// Panics if spargebra accepts a query or an update and Trefoil finds a syntax error in it.
/// Returns a query as spargebra writes it out, which must mean the same.
pub fn check(database: &Database, text: &str) -> Option<String> {
    let reference = SparqlParser::new().with_base_iri(BASE).unwrap();
    let options = QueryOptions { base: Some(BASE.to_owned()), ..QueryOptions::default() };
    let query = reference.clone().parse_query(text).ok();
    let errors = [
        database.prepare(text, &options).err().filter(|_| query.is_some()),
        Update::parse(text, database.prefixes(), Some(BASE)).err().filter(|_| reference.parse_update(text).is_ok()),
    ];
    if let Some(error) = errors.into_iter().flatten().find(is_wrong_refusal) {
        panic!("{text}\nwas refused: {error}");
    }
    query.map(|query| query.to_string())
}
