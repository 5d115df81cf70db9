//! SPARQL, SeRQL and entailment, through `Database`.
#![cfg(all(feature = "full", not(target_arch = "wasm32")))]
#![allow(clippy::unwrap_used, clippy::panic)]

mod entailment;
mod errors;
mod reference;
mod serql;
mod spargebra_check;
mod sparql;
mod triple_terms;
mod updates;

use trefoil::{Database, QueryOptions, QueryResults, Result, Term};

/// A database that holds these quads, in which `:` is `urn:x:`.
fn database(quads: &str) -> Database {
    let mut database = Database::new().unwrap();
    database.register_prefix("", "urn:x:").unwrap();
    database.update(&format!("INSERT DATA {{ {quads} }}"), &QueryOptions::default()).unwrap();
    database
}

/// A term in short: `:a`, `_:`, a literal's text, or `-` for none.
fn short(term: Option<&Term>) -> String {
    let Some(term) = term.map(Term::as_ref) else { return "-".to_owned() };
    if let Some(parts) = term.as_triple() {
        return format!("<<( {} )>>", parts.map(|part| short(Some(&part.to_term()))).join(" "));
    }
    match (term.literal_text(), term.to_string()) {
        (Some(text), _) => text.to_owned(),
        (_, text) if text.starts_with("_:") => "_:".to_owned(),
        _ => format!(":{}", term.parts().2),
    }
}

/// The rows or triples of a result, in their order.
fn lines(results: QueryResults) -> Result<Vec<String>> {
    let line = |cells: Vec<Option<Term>>| cells.iter().map(|cell| short(cell.as_ref())).collect::<Vec<_>>().join(" ");
    match results {
        QueryResults::Rows(rows) => rows.map(|row| row.map(line)).collect(),
        QueryResults::Triples(triples) => triples.map(|triple| Ok(line(triple?.map(Some).into()))).collect(),
        QueryResults::Boolean(answer) => Ok(vec![answer.to_string()]),
    }
}

/// The answer as one text, sorted unless the query orders it. It must not depend on the planner.
fn answer_with(database: &Database, query: &str, options: &QueryOptions) -> String {
    let [optimized, as_written] = [false, true].map(|unoptimized| {
        let results = database.query(query, &QueryOptions { unoptimized, ..options.clone() });
        let mut lines = results.and_then(lines).unwrap_or_else(|error| panic!("{query}: {error}"));
        if !query.contains("ORDER") {
            lines.sort();
        }
        lines.join(", ")
    });
    assert_eq!(optimized, as_written, "{query}");
    optimized
}

fn assert_answers(database: &Database, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        assert_eq!(answer_with(database, query, &QueryOptions::default()), *expected, "{query}");
    }
}
