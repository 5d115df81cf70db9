//! What valid queries mean.

use trefoil::QueryOptions;

use crate::{assert_answers, database};

#[test]
fn names_may_hold_dots_escapes_and_keywords() {
    let database = database("<urn:x:1.1.1.353> :p 1 . <urn:x:a/b%20c> :p 2 . <urn:x:é𝒜> :p 3 . <urn:x:a.> :p 4");
    assert_answers(
        &database,
        &[
            ("SELECT ?o { :1.1.1.353 :p ?o.}", "1"),
            (r"SELECT ?o { :a\/b%20c :p ?o }", "2"),
            (r"SELECT ?\u006F { :\u00E9\U0001D49C :p $o }", "3"),
            (r"SELECT ?o { :a\. :p ?o }", "4"),
            (
                "PREFIX filter: <urn:x:> PREFIX a: <urn:x:> PREFIX true.x: <urn:x:> SELECT ?o { filter:é𝒜 a:p ?o . true.x:é𝒜 :p ?o }",
                "3",
            ),
            (
                "\u{feff}VERSION '1.2' # comment\nASK{[ #\n] :p 1. FILTER(CONCAT (\n) = '' && isBlank(BNODE ( #\n)))}",
                "true",
            ),
        ],
    );
}

#[test]
fn a_sign_belongs_to_its_number_unless_it_is_an_operator() {
    assert_answers(
        &database(":a :p +1 . :b :p 1 . :c :p :b . :d :p -1.0"),
        &[
            ("SELECT ?s { ?s :p +1 }", ":a"),
            ("SELECT ?s { ?s :p+ 1 }", ":b, :c"),
            ("SELECT * { VALUES ?x { 01 +1.50 1.E3 -.5e-1 } }", "+1.50, -.5e-1, 01, 1.E3"),
            ("SELECT (-1.0 AS ?a) (+01 AS ?b) (- 01 AS ?c) {}", "-1.0 +01 -1"),
            ("SELECT (7 -1*2-3 AS ?a) (8/2/2 AS ?b) (1--1 AS ?c) (-2*-3+1 AS ?d) {}", "2 2 2 7"),
        ],
    );
}

#[test]
fn strings_decode_each_escape_once() {
    assert_answers(
        &database(""),
        &[
            (r#"SELECT ('\u005Cn\t\'' AS ?a) ("""a"b""c'""" AS ?b) {}"#, "\\n\t' a\"b\"\"c'"),
            ("SELECT (LANG('a' @EN-gb) AS ?a) (LANGDIR('a'@ar--rtl) AS ?b) {}", "en-gb rtl"),
        ],
    );
}

#[test]
fn groups_aliases_and_modifiers_follow_the_specification() {
    assert_answers(
        &database(":a :p 1, 2 . :b :p 3"),
        &[
            ("SELECT ?s (COUNT(?o) AS ?n) (?n * 2 AS ?d) { ?s :p ?o } GROUP BY ?s", ":a 2 4, :b 1 2"),
            ("SELECT ?k ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY (?s AS ?k)", ":a :a 2, :b :b 1"),
            ("SELECT ?o (SUM(?o) AS ?n) { ?s :p ?o } GROUP BY (?o > 1 AS ?o)", "false 1, true 5"),
            ("SELECT (SUM(?o) AS ?o) { ?s :p ?o } GROUP BY ?s ?s HAVING (MIN(?o) > 0) (true) ORDER BY MAX(?o)", "3, 3"),
            ("SELECT ?s ?s { ?s :p 3 }", ":b"),
            ("ASK { ?s :p ?o } GROUP BY ?s HAVING(COUNT(*) > 2)", "false"),
            ("ASK { ?s :p ?o } OFFSET 2", "true"),
            ("ASK { ?s :p ?o } OFFSET 3", "false"),
            ("CONSTRUCT { ?s a :Many } { ?s :p ?o } GROUP BY ?s HAVING(COUNT(*) > 1)", ":a :type :Many"),
            ("DESCRIBE ?s { ?s :p ?o } GROUP BY ?s ORDER BY COUNT(*) LIMIT 1", ":b :p 3"),
            ("SELECT ?o { ?s :p ?o } ORDER BY DESC(?o) OFFSET 1 LIMIT 99999999999999999999999", "2, 1"),
            ("SELECT ?o { ?s :p ?o } OFFSET 99999999999999999999999", ""),
        ],
    );
}

#[test]
fn a_filter_belongs_to_its_own_group() {
    assert_answers(
        &database(":a :p 1 ; :q 2"),
        &[
            ("SELECT ?b { ?s :p ?a OPTIONAL { ?s :q ?b FILTER(?a = 1) } }", "2"),
            ("SELECT ?b { ?s :p ?a OPTIONAL { { ?s :q ?b FILTER(?a = 1) } } }", "-"),
            ("SELECT ?b { FILTER(?b = 2) ?s :q ?b }", "2"),
            ("SELECT ?b { _:s :p 1 FILTER EXISTS { ?x :q 2 } _:s :q ?b }", "2"),
            ("SELECT ?a ?b { ?s :p ?a { SELECT ?b { ?a :q ?b } } }", "1 2"),
        ],
    );
}

#[test]
fn paths_collections_and_blank_nodes_abbreviate_triples() {
    assert_answers(
        &database(":a :p :b . :b :q :c ; :list (1 (2) [ :r 3 ])"),
        &[
            ("SELECT ?x { ?x ^(:p/:q) :a }", ":c"),
            ("SELECT ?x { :a :p/:q|:p ?x }", ":b, :c"),
            ("SELECT ?x { :a !() ?x }", ":b"),
            ("SELECT ?x { :b !(:list|^:q) ?x }", ":a, :c"),
            ("SELECT * { [ :q [] ] :list (?x (?y) [ :r ?z ]) ; ; }", "1 2 3"),
            ("CONSTRUCT WHERE { [] :p ?o }", "_: :p :b"),
        ],
    );
}

#[test]
fn star_gives_the_variables_in_scope_in_the_order_of_the_text() {
    let query =
        "SELECT * { FILTER(?z != ?unbound) ?y :p [ :q ?z ] MINUS { ?y :p ?m } GRAPH ?g { {SELECT ?b { ?b :p ?c }} } }";
    let prepared = database("").prepare(query, &QueryOptions::default()).unwrap();
    assert_eq!(prepared.variables().collect::<Vec<_>>(), ["z", "y", "g", "b"]);
}

#[test]
fn keywords_need_no_space_after_them() {
    assert_answers(
        &database(":a a :C ; :p -1 . GRAPH :g { :b :p true }"),
        &[
            ("PREFIXe:<urn:x:>SELECTDISTINCT?s{?s a:C;e:p - 1FILTERisIRI(?s)}ORDERBYDESC(?s)LIMIT1", ":a"),
            ("SELECT(trueAS?t)FROMNAMED:g{GRAPH:g{?s:p true.FILTERNOTEXISTS{?s a?c}}}", "true"),
            ("ASK{FILTER(!(1<<urn:x:a>)||1NOTIN(2))}", "true"),
        ],
    );
}

#[test]
fn lists_may_have_any_length() {
    let list = |item: &str, separator| vec![item; 5000].join(separator);
    assert_answers(
        &database(":a :p 1"),
        &[
            (&format!("ASK {{ FILTER({} || true) }}", list("1 + 1 = 3", "||")), "true"),
            (&format!("SELECT (COUNT(*) AS ?n) {{ {} }}", list("{ ?s :p 1 }", "UNION")), "5000"),
            (&format!("SELECT (COUNT(*) AS ?n) {{ VALUES ?x {{ {} }} }}", list("true-1", "")), "10000"),
        ],
    );
}
