//! The shapes of plans, and how much work they do.

use std::cell::Cell;
use std::rc::Rc;

use super::{PREFIXES, rows, things};
use crate::language::sparql;
use crate::query::{Guard, PlanNode, Settings};
use crate::{Database, Error, ErrorKind, QueryOptions};

/// The operators of a plan from the top down, each with the solutions that it gave.
fn operators(database: &Database, query: &str) -> Vec<(&'static str, u64)> {
    fn add(node: &PlanNode, found: &mut Vec<(&'static str, u64)>) {
        found.push((node.operation, node.measured().unwrap().0));
        node.children.iter().for_each(|child| add(child, found));
    }
    let prepared = database.prepare(&[PREFIXES, query].concat(), &QueryOptions::default()).unwrap();
    let mut found = Vec::new();
    add(&prepared.explain(true).unwrap(), &mut found);
    found
}

#[test]
fn indexes_and_hash_joins_keep_every_operator_small() {
    let database = Database::of_turtle(&things(0..3000));
    for (query, operation, most_rows) in [
        ("SELECT * { ?s :size ?n FILTER(?n > 498) }", "among", 20),
        ("SELECT * { ?s :name ?n FILTER('PHO5 5' = UCASE(STR(?n))) }", "among", 20),
        ("SELECT * { ?s :name ?n FILTER REGEX(?n, '^bank12 9') }", "among", 30),
        ("SELECT * { ?s :size ?n ; :name ?m } ORDER BY DESC(?n) LIMIT 3", "in order", 100),
        ("SELECT (MAX(?n) AS ?m) { ?s :name ?n }", "in order", 20),
        ("SELECT * { ?a :next ?x ; :name ?n . ?b :name ?m FILTER(STR(?n) = ?m) }", "hash join", 3000),
        ("SELECT * { ?a :name ?n . ?b :name ?m . ?c :name ?o } LIMIT 2", "product", 2),
        ("SELECT DISTINCT ?a { ?a :next ?x ; a ?c . ?b a ?c ; :name ?n }", "exists", 3000),
    ] {
        let operators = operators(&database, query);
        assert!(operators.iter().any(|operator| operator.0 == operation), "{query}: {operators:?}");
        assert!(operators.iter().all(|operator| operator.1 <= most_rows), "{query}: {operators:?}");
    }
}

#[test]
fn only_a_query_that_touches_much_builds_an_index() {
    let database = Database::of_turtle(&things(0..3000));
    let index_bytes = || database.statistics().memory["indexes"];
    let before = index_bytes();
    for query in [
        "SELECT * { :t9 :parent+ ?p . ?p :name ?n FILTER STRSTARTS(?n, 'p') } ORDER BY ?n",
        "SELECT (COUNT(*) AS ?n) { ?s :size 5 ; a ?c ; :parent/:name ?m }",
        "SELECT * { ?s :size ?n ; :name ?m FILTER(?n > 5) } LIMIT 3",
    ] {
        assert!(!rows(&database, query).is_empty());
        assert!(index_bytes() < before + 10_000, "{query}");
    }
    rows(&database, "SELECT (COUNT(*) AS ?n) { ?s :size ?n1 ; :name ?m FILTER(?n1 < STRLEN(?m)) }");
    assert!(index_bytes() > before + 50_000);
}

#[test]
fn a_count_multiplies_and_fails_only_when_it_does_not_fit() {
    let database = Database::of_turtle(&things(0..1000));
    let count = |factors: usize| {
        let patterns: String = (0..factors).map(|n| format!("?s{n} :size ?o{n} ; :name ?m{n} . ")).collect();
        database.prepare(&format!("{PREFIXES} SELECT * {{ {patterns} }}"), &QueryOptions::default()).unwrap().count()
    };
    assert_eq!(count(6).unwrap(), 1_000_000_000_000_000_000);
    assert_eq!(count(7).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_guard_stops_any_long_query_and_the_store_goes_on() {
    let database = Database::of_turtle(&things(0..3000));
    for query in [
        "SELECT * { ?a :size ?x . ?b :size ?y . ?c :size ?z FILTER(?x + ?y + ?z < 0) }",
        "SELECT ?a { ?a :size ?x . ?b :size ?y . ?c :size ?z }",
        "SELECT * { ?a :size ?x . ?b :size ?y . ?c :size ?z } ORDER BY ?x LIMIT 1",
        "SELECT (GROUP_CONCAT(''; SEPARATOR='') AS ?t) { ?a :size ?x . ?b :size ?y . ?c :size ?z }",
        "SELECT (COUNT(*) AS ?n) { ?a (:parent|^:parent)* ?b . ?b (:parent|^:parent)* ?c }",
    ] {
        let checks = Rc::new(Cell::new(0));
        let check = move || match checks.replace(checks.get() + 1) {
            ..50 => Ok(()),
            _ => Err(Error::new(ErrorKind::Timeout, "stopped")),
        };
        let settings = Settings { guard: Guard::new(check), ..Settings::default() };
        let mut solutions = sparql::prepare(&[PREFIXES, query].concat(), database.model(), settings, None)
            .unwrap()
            .solutions()
            .unwrap();
        let error =
            std::iter::repeat_with(|| solutions.advance()).find(|more| !matches!(more, Ok(true))).unwrap().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Timeout, "{query}");
        assert!(!solutions.advance().unwrap());
    }
    assert_eq!(rows(&database, "SELECT ?x { ?a :size ?x } ORDER BY ?x LIMIT 1").len(), 1);
}
