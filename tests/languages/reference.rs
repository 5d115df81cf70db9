//! Mutated queries and updates, with spargebra as the reference.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use trefoil::QueryOptions;

use crate::spargebra_check::{BASE, check};
use crate::{database, lines};

/// Their tokens stand apart, so that splitting at spaces finds them.
const SEEDS: [&str; 10] = [
    "SELECT DISTINCT ?s ?o WHERE { ?s :p ?o ; a :C , ?c . OPTIONAL { ?o :q ?v FILTER ( ?v > 1 ) } } ORDER BY DESC ( ?o ) ?s",
    "SELECT ?s ?o { { ?s :p / ^ :q * | ! ( :p | a ) ?o } UNION { ?s :q ? [ :p ?o ] } MINUS { ?s a :C } }",
    "SELECT ?s ( 1 + 2 * ?o - 3 / 2 AS ?v ) { ?s :q ?o FILTER ( ! BOUND ( ?x ) && ?o NOT IN ( 1 , 'a' ) || ?o <= 2.5 ) }",
    "SELECT ?s ?v { VALUES ( ?s ?o ) { ( :a UNDEF ) ( :b true ) } BIND ( IF ( isIRI ( ?s ) , 'a' @en , '1' ^^ :t ) AS ?v ) }",
    "SELECT ?s FROM :g FROM NAMED :g { GRAPH ?g { ?s ?p _:b } FILTER NOT EXISTS { ?s :q ( 1 ?x ) } } VALUES ?s { :a }",
    "SELECT ?s ( COUNT ( DISTINCT ?o ) AS ?n ) { { SELECT * { ?s ?p ?o } } } GROUP BY ?s HAVING ( COUNT ( * ) > 1 ) LIMIT 9 OFFSET 0",
    "CONSTRUCT { ?s :r [ :p ?o ] . } WHERE { ?s :p ?o . FILTER REGEX ( STR ( ?o ) , \"b\" ) . }",
    "ASK { <a> :p ?o . ?o :q 1e0 }",
    "INSERT DATA { :a :p 1 . GRAPH :g { _:b :p ( ) } } ; DELETE WHERE { ?s :p ?o } ; MOVE SILENT DEFAULT TO GRAPH :g ;",
    "WITH :g DELETE { ?s :p ?o } INSERT { ?s :q [ ] } USING NAMED :g WHERE { ?s :p ?o } ; CLEAR ALL ; LOAD :a INTO GRAPH :g",
];

/// A seed with a few tokens removed, inserted, replaced or run together.
fn mutated_text() -> impl Strategy<Value = String> {
    let edits = prop::collection::vec((0..6, any::<Index>(), any::<Index>()), 0..4);
    (any::<Index>(), edits).prop_map(|(seed, edits)| {
        let all: Vec<&str> = SEEDS.iter().flat_map(|seed| seed.split_inclusive(' ')).collect();
        let mut tokens: Vec<&str> = seed.get(&SEEDS).split_inclusive(' ').collect();
        for (kind, place, other) in edits {
            let place = place.index(tokens.len());
            match kind {
                0 => drop(tokens.remove(place)),
                1 => tokens.insert(place, all[other.index(all.len())]),
                2 => tokens[place] = all[other.index(all.len())],
                _ => tokens[place] = tokens[place].trim_end(),
            }
        }
        format!("PREFIX : <urn:x:> {}", tokens.concat())
    })
}

#[test]
fn what_spargebra_accepts_is_accepted_and_means_the_same() {
    let database = database(":a a :C ; :p :b, :c ; :q 1 . :b :q 2, :a ; :p 3 . GRAPH :g { :a :p :b }");
    let options = QueryOptions { base: Some(BASE.to_owned()), ..QueryOptions::default() };
    // The order of columns is left open for `*`, so the cells of each row are sorted too.
    let answer = |text: &str| {
        let sorted_cells = |line: &String| {
            let mut cells: Vec<&str> = line.split(' ').collect();
            cells.sort_unstable();
            cells.join(" ")
        };
        let mut rows: Vec<String> =
            database.query(text, &options).and_then(lines).ok()?.iter().map(sorted_cells).collect();
        rows.sort();
        Some(rows)
    };
    let compared = std::cell::Cell::new(0);
    let config = Config { cases: 4000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&mutated_text(), |text| {
        if let Some(rewritten) = check(&database, &text)
            && let (Some(ours), Some(theirs)) = (answer(&text), answer(&rewritten))
        {
            prop_assert_eq!(ours, theirs, "{}", rewritten);
            compared.set(compared.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(compared.get() > 1000, "only {} queries were compared", compared.get());
}
