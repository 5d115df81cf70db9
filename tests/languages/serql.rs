//! SeRQL.

use trefoil::{ErrorKind, Language, QueryOptions};

use crate::{answer_with, database};

fn options() -> QueryOptions {
    QueryOptions { language: Language::Serql, ..QueryOptions::default() }
}

#[test]
fn paths_conditions_and_set_operations_give_their_rows() {
    let database = database(
        r#":B rdfs:subClassOf :A . :ann a :B ; :name "Émile\t" ; :age 30 ; :knows :bob, :cy . :bob :name "Bob" ; :knows :cy"#,
    );
    for (query, expected) in [
        ("SELECT X FROM {X} rdf:type {x:A}", ":ann"),
        ("SELECT C FROM {x:ann} serql:directType {C}", ":B"),
        ("SELECT Y, Z FROM {x:ann} <x:knows> {Y, Z}", ":bob :cy, :cy :bob"),
        ("SELECT X, A FROM {X} x:name {}; [<!urn:x:age> {A} WHERE A > -1.5]", ":ann 30, :bob -"),
        (r#"SELECT X FROM {X} x:name {"\u00C9mile\t"}"#, ":ann"),
        (r#"SELECT X FROM {X} x:name {N} WHERE NOT N LIKE "emi*" AND lang(N) = NULL"#, ":bob"),
        ("SELECT localName(Y) AS X FROM {X} x:knows {Y} ORDER BY X DESC LIMIT 2 OFFSET 1", "cy, bob"),
        (
            "SELECT X, A FROM {X} x:name {}; [x:age {A}] INTERSECT SELECT X, A FROM {X} x:knows {}; [x:none {A}]",
            ":bob -",
        ),
        (
            "CONSTRUCT {X} x:p {Y}; x:q {X} FROM {X} x:knows {Y} MINUS CONSTRUCT {x:ann} P {O} FROM {} P {O}",
            ":ann :p :bob, :ann :p :cy, :ann :q :ann, :bob :p :cy, :bob :q :bob",
        ),
        (
            "CONSTRUCT {X} x:knows {Y}; x:q {X} FROM {X} x:knows {Y} INTERSECT CONSTRUCT * FROM {x:bob} P {O}",
            ":bob :knows :cy",
        ),
    ] {
        assert_eq!(
            answer_with(&database, &format!("{query} USING NAMESPACE x = <urn:x:>"), &options()),
            expected,
            "{query}"
        );
    }
}

#[test]
fn an_error_names_its_cause_and_column() {
    for (query, column, message) in [
        ("SELECT ?x FROM {X} P {}", 8, "has no sign"),
        ("SELECT X FROM {X} P Y", 21, "Expected \"{\""),
        ("SELECT X FROM {X} P {\"a\\q\"}", 22, "escape"),
        ("SELECT X FROM {X} P {} WHERE X IN (1)", 32, "IN in this place"),
        ("SELECT X FROM {X} P {} UNION CONSTRUCT * FROM {X} P {}", 30, "both be SELECT"),
    ] {
        let error = database("").prepare(query, &options()).err().unwrap();
        assert_eq!((error.kind(), error.column()), (ErrorKind::Syntax, Some(column)), "{query}: {error}");
        assert!(error.message().contains(message), "{query}: {error}");
    }
}
