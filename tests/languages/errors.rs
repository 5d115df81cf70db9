//! What an invalid query is told.

use trefoil::{Error, ErrorKind, QueryOptions};

use crate::database;

fn error_of(query: &str) -> Error {
    database("").prepare(query, &QueryOptions::default()).err().unwrap_or_else(|| panic!("accepted: {query}"))
}

/// In each query, `§` marks the place that the error must name.
#[test]
fn a_syntax_error_says_what_was_expected_and_where() {
    for (marked, message) in [
        ("§SELCT * {}", "Did you mean SELECT?"),
        ("SELECT §{}", "Expected a variable, \"*\""),
        ("SELECT ?s §COUNT(?o) {}", "(… AS ?name)"),
        ("SELECT ?s§, ?o {}", "no commas"),
        ("SELECT * { ?s :p §}", "Expected an object, but found \"}\""),
        ("SELECT * { ?s §author ?o }", "Expected a predicate, but found \"author\""),
        ("SELECT * {\n  ?s :p 'é'\n  §?s :q ?o }", "Expected \".\", \";\", \",\" or \"}\""),
        ("SELECT * { ?s :p ?o §FILTRE(?o) }", "Did you mean FILTER?"),
        ("SELECT * { ?s :p ?o§", "but the text ends"),
        ("SELECT * { ?s :p §'abc }", "no closing '"),
        ("SELECT * { ?s :p §<urn:a b> }", "holds no space"),
        ("SELECT * { ?s :p §<a> }", "relative IRI"),
        ("SELECT * { ?s§\u{a0}:p ?o }", "U+00A0"),
        ("SELECT * { ?s :p/§?q ?o }", "variable cannot be a part of a path"),
        ("SELECT * { ?s :p+ ?o §{| :q 1 |} }", "path cannot have"),
        (r"ASK { FILTER REGEX(?o, '§\d') }", r"written \\"),
        ("ASK { FILTER(§STRLEN(1, 2)) }", "STRLEN takes 1 argument, not 2"),
        ("ASK { FILTER(§LOWER(?x)) }", "no function called LOWER"),
        ("ASK { FILTER(?a§<1&&?b>2) }", "put spaces around"),
        ("ASK { FILTER(?a = §) }", "Expected an expression"),
        ("ASK { ?s :p ?o BIND(1 AS §?o) }", "?o is already bound"),
        ("ASK { _:b :p 1 { §_:b :q 1 } }", "_:b is already used"),
        ("ASK { VALUES (?a ?b) { (1 2) §(1) } }", "needs 2 values"),
        ("SELECT ?s { ?s :p ?o FILTER(§COUNT(?o) > 1) } GROUP BY ?s", "HAVING"),
        ("SELECT ?s §?o { ?s :p ?o } GROUP BY ?s", "?o is neither in GROUP BY"),
        ("SELECT §* { ?s :p ?o } GROUP BY ?s", "cannot select *"),
        ("SELECT * {} LIMIT 1 §ORDER BY ?s", "in this order"),
        ("SELECT * {} LIMIT §-1", "whole number"),
        ("SELECT * { SERVICE :s {} §, }", "Expected a triple"),
    ] {
        let error = error_of(&marked.replace('§', ""));
        let place = Error::syntax("").at_offset(marked, marked.find('§').unwrap());
        assert_eq!(
            (error.kind(), error.line(), error.column()),
            (ErrorKind::Syntax, place.line(), place.column()),
            "{marked}: {error}"
        );
        assert!(error.message().contains(message), "{marked}: {error}");
    }
}

#[test]
fn an_unknown_name_is_not_a_syntax_error() {
    let prefix = error_of("ASK { ?s fof:name ?o }");
    assert_eq!(
        (prefix.kind(), prefix.column(), prefix.suggestions().contains(&"foaf:name".to_owned())),
        (ErrorKind::UnknownName, Some(10), true)
    );
    let function = error_of("SELECT (:median(DISTINCT ?o) AS ?m) {}");
    assert_eq!((function.kind(), function.message()), (ErrorKind::UnknownName, "Unknown function <urn:x:median>"));
}

#[test]
fn every_kind_of_nesting_ends_at_two_hundred_levels() {
    for (before, open, middle, close, after) in [
        ("ASK {", "{", "", "}", "}"),
        ("ASK { FILTER(", "(", "1", ")", ") }"),
        ("ASK { FILTER(", "!STR(", "1", ")", ") }"),
        ("ASK { FILTER(", "<<( :s :p ", "?o", ")>>", ") }"),
        ("ASK { ?s ", "^(", ":p", ")", " ?o }"),
        ("ASK { ?s :p ", "[ :p ", "?o", "]", "}"),
        ("ASK { ?s :p ", "(", "?o", ")", "}"),
        ("ASK { ?s :p ", "<<( :s :p ", "?o", ")>>", "}"),
        ("ASK { ?s :p ", "<< :s :p ", "?o ", ">>", "}"),
        ("ASK { ?s :p ?o ", "{| :p ?o ", "", "|}", "}"),
        ("ASK {", "SELECT * {", "", "}", "}"),
    ] {
        let nested = |levels| [before, &open.repeat(levels), middle, &close.repeat(levels), after].concat();
        assert_eq!(database("").prepare(&nested(200), &QueryOptions::default()).err(), None, "{open}");
        assert_eq!(error_of(&nested(201)).kind(), ErrorKind::Limit, "{open}");
    }
}

#[test]
fn a_short_text_cannot_stand_for_a_huge_query() {
    let long_namespace =
        format!("PREFIX n: <urn:{}> ASK {{ VALUES ?x {{ {} }} }}", "a".repeat(100_000), "n: ".repeat(100_000));
    let long_path = format!("ASK {{ ?s {}:p {}1 }}", ":p|".repeat(10_000), "1,".repeat(10_000));
    for query in [long_namespace, long_path] {
        assert_eq!(error_of(&query).kind(), ErrorKind::Limit);
    }
}
