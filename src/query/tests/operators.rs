//! Each operator against the plain way, in stores with pending edits and named graphs.

use super::{assert_as_unoptimized, rows, things, update};
use crate::{Database, QueryOptions};

/// Each query as its head, its pattern and what follows that.
const QUERIES: &[[&str; 3]] = &[
    ["SELECT *", "?s a ?c ; :weight ?w ; :tag ?t", ""],
    ["SELECT (COUNT(*) AS ?n)", "?a :parent ?b . ?b :parent ?c . ?c :tag ?t", ""],
    ["SELECT (COUNT(*) AS ?n)", "?a :parent ?p . ?b :parent ?p", ""],
    ["SELECT (COUNT(*) AS ?n)", "?a :parent ?b . ?a a ?c . ?b a ?c", ""],
    ["SELECT (COUNT(*) AS ?n)", "?s :weight ?w ; a :C1", ""],
    ["SELECT (COUNT(*) AS ?n)", "?s ?p ?o", ""],
    ["SELECT (COUNT(DISTINCT ?o) AS ?n)", "?s ?p ?o", ""],
    ["SELECT (COUNT(*) AS ?n)", "?s ?p ?o FILTER isLiteral(?o)", ""],
    ["SELECT ?p (COUNT(*) AS ?n)", "?s ?p ?o", "GROUP BY ?p"],
    ["SELECT ?p (COUNT(DISTINCT ?s) AS ?n)", "?s ?p ?o", "GROUP BY ?p"],
    ["SELECT ?d (COUNT(*) AS ?n)", "?s ?p ?o", "GROUP BY (DATATYPE(?o) AS ?d)"],
    ["SELECT ?p (COUNT(*) AS ?n)", "?s ?p ?o FILTER(LANG(?o) = 'en' || isIRI(?o))", "GROUP BY ?p"],
    ["SELECT (COUNT(*) AS ?n)", "?s :tag ?o FILTER(DATATYPE(?o) = xsd:integer) FILTER(?o > 3)", ""],
    ["SELECT ?s", "?s :next ?s", ""],
    ["SELECT (COUNT(*) AS ?n)", "?s (:next|^:parent)/:tag ?t", ""],
    ["SELECT *", "?s :tag ?t ; :size ?n BIND(?t * ?n AS ?a) BIND(?a + 1 AS ?b) FILTER(?b > 900 || ?t = 'bank')", ""],
    ["SELECT *", "?s :tag ?t BIND(?t + 1 AS ?n) OPTIONAL { ?s :size ?n } FILTER(?n > 8)", ""],
    ["SELECT ?s", "?s :tag ?t", ""],
    ["SELECT DISTINCT ?c", "?s a ?c", ""],
    ["SELECT DISTINCT ?s", "?s :weight ?w . ?x :parent ?s . ?x :tag ?t", ""],
    ["SELECT *", "?s a :C2 OPTIONAL { ?s :tag ?t FILTER isNumeric(?t) } OPTIONAL { ?s :size ?t }", ""],
    ["SELECT (COUNT(?t) AS ?n) (COUNT(*) AS ?m)", "?s a ?c OPTIONAL { ?s :tag ?t }", ""],
    ["SELECT *", "?s :born ?b MINUS { ?s :weight ?w }", ""],
    ["SELECT *", "?s :next ?x OPTIONAL { ?s :weight ?w } MINUS { ?o :next ?y OPTIONAL { ?o :weight ?w } }", ""],
    ["SELECT ?s", "?s :parent ?o FILTER NOT EXISTS { ?x :parent ?s }", ""],
    ["SELECT ?s", "?s :next ?x FILTER(EXISTS { ?s :weight ?w } || EXISTS { ?s a ?c . ?o a ?c ; :size 0 })", ""],
    ["SELECT *", "?s :born ?b { ?s :tag ?x } UNION { ?x :parent ?s } UNION { ?s :weight ?y }", ""],
    ["SELECT *", "?s :next ?x OPTIONAL { { ?s :tag ?y } UNION { ?s :weight ?y } }", ""],
    ["SELECT *", "?a :next ?x . ?b :next ?y . ?c :size 7", ""],
    ["SELECT *", "{ SELECT ?s (COUNT(*) AS ?n) { ?x :parent ?s } GROUP BY ?s } ?s :tag ?t FILTER(?n > ?t)", ""],
    ["SELECT *", "?a :next ?x ; :size ?n . ?b :weight ?w FILTER(?n = ?w)", ""],
    ["SELECT *", "?a :next ?x ; :name ?n . ?b :born ?d ; :name ?m FILTER(LCASE(?n) = LCASE(STR(?m)))", ""],
    ["SELECT *", "?a :next ?x ; :size ?n OPTIONAL { ?b :weight ?w FILTER(?w * 4 = ?n) }", ""],
    ["SELECT *", "?a :next ?x ; :size ?n FILTER NOT EXISTS { ?b :weight ?w FILTER(?w = ?n) }", ""],
    ["SELECT (COUNT(*) AS ?n)", "?s :parent+ ?o", ""],
    ["SELECT *", "?s :born ?b ; (:parent/:parent?)|^:parent ?o", ""],
    ["SELECT ?s", "?s :parent* :t4", ""],
    ["SELECT *", "?s :size ?n FILTER(?n >= 490.5 && 498 > ?n)", ""],
    ["SELECT *", "?s :weight ?w FILTER(?w = 3 || ?w IN (1.25, 12e0))", ""],
    ["SELECT *", "?s :born ?b FILTER(?b < '1906-03-01'^^xsd:date)", ""],
    ["SELECT *", "?s :name ?n FILTER(?n > 'Ω')", ""],
    ["SELECT *", "?s :name ?n FILTER STRSTARTS(UCASE(?n), 'STRASSE1')", ""],
    ["SELECT *", "?s :name ?n FILTER REGEX(?n, '^pho12?', 'i')", ""],
    ["SELECT *", "?s :name ?n FILTER(LCASE(STR(?n)) = 'pho5 5')", ""],
    ["SELECT *", "?s :tag ?t FILTER(STR(?t) IN ('4', 'tag 3'))", ""],
    ["SELECT *", "?s :parent ?p FILTER STRSTARTS(STR(?p), 'http://example.org/t12')", ""],
    ["SELECT *", "?s :size ?n", "ORDER BY DESC(?n) LIMIT 10"],
    ["SELECT ?n", "?s :name ?n", "ORDER BY ?n OFFSET 1100 LIMIT 40"],
    ["SELECT *", "?s :tag ?t ; :name ?n", "ORDER BY ?t DESC(?n) OFFSET 170 LIMIT 300"],
    ["SELECT DISTINCT ?w", "?s :weight ?w ; a :C0", "ORDER BY DESC(?w) OFFSET 3"],
    ["SELECT ?s", "?s :size ?n ; :weight ?w", "ORDER BY DESC(?n * ?w) LIMIT 5"],
    ["SELECT DISTINCT ?c", "?s a ?c ; :size ?n", "ORDER BY ?n ?s LIMIT 3"],
    ["SELECT ?n (COUNT(*) AS ?k)", "?s :name ?n", "GROUP BY ?n ORDER BY DESC(?k) ?n LIMIT 10"],
    ["SELECT (MIN(?n) AS ?a) (MAX(?n) AS ?b)", "?s :name ?n", ""],
    ["SELECT ?c (SUM(?w) AS ?a) (AVG(?w * 2) AS ?b) (MAX(-?w) AS ?m)", "?s a ?c ; :weight ?w ; :tag ?t", "GROUP BY ?c"],
    [
        "SELECT ?c (SUM(?t) AS ?a) (MIN(?t) AS ?b) (SUM(DISTINCT ?n) AS ?d)",
        "?s a ?c ; :tag ?t ; :size ?n",
        "GROUP BY ?c",
    ],
    ["SELECT ?s (STRLEN(GROUP_CONCAT(?n)) AS ?l)", "?s :name ?n OPTIONAL { ?s :tag ?t }", "GROUP BY ?s"],
    ["SELECT (COUNT(DISTINCT ?b) AS ?n)", "?s :tag ?t BIND(BNODE() AS ?b)", ""],
];

fn assert_all(database: &Database, wrap: &dyn Fn(&str) -> String, options: &QueryOptions) {
    for [head, pattern, tail] in QUERIES {
        let query = format!("{head} {{ {} }} {tail}", wrap(pattern));
        assert!(assert_as_unoptimized(database, &query, options) > 0, "{query} has no rows");
    }
}

#[test]
fn in_a_store_as_it_was_loaded_and_after_edits() {
    let mut database = Database::of_turtle(&things(0..1500));
    assert_all(&database, &str::to_owned, &QueryOptions::default());
    update(&mut database, &format!("INSERT DATA {{ {} :t3 :size 500.0, 501 ; :name 'A', 'zz' }}", things(1500..1520)));
    update(&mut database, "DELETE { ?s ?p ?o } WHERE { ?s :size 499, ?n ; ?p ?o }");
    assert!(database.statistics().memory["edits"] > 1000);
    assert_all(&database, &str::to_owned, &QueryOptions::default());
}

#[test]
fn in_named_graphs() {
    let mut database = Database::of_turtle(&things(300..700));
    update(
        &mut database,
        &format!("INSERT DATA {{ GRAPH :g {{ {} }} GRAPH :h {{ {} }} }}", things(0..1200), things(0..60)),
    );
    assert_all(&database, &|pattern| format!("GRAPH :g {{ {pattern} }}"), &QueryOptions::default());
    assert_all(&database, &|pattern| format!("GRAPH ?g {{ {pattern} }}"), &QueryOptions::default());
    assert_all(&database, &str::to_owned, &QueryOptions { union_default_graph: true, ..QueryOptions::default() });
}

#[test]
fn pages_of_an_order_with_ties_follow_on_from_one_another() {
    let database = Database::of_turtle(&things(0..1500));
    for query in [
        "SELECT ?s { ?s a ?c } ORDER BY ?c",
        "SELECT ?s { ?s :size ?n } ORDER BY (?n > 9)",
        "SELECT * { ?s :tag ?t ; a ?c }",
    ] {
        let pages = (0..16).flat_map(|page| rows(&database, &format!("{query} LIMIT 97 OFFSET {}", page * 97)));
        assert_eq!(pages.collect::<Vec<_>>(), rows(&database, query), "{query}");
    }
}

#[test]
fn a_subquery_keeps_its_order_through_optional_and_union() {
    let database = Database::of_turtle(&things(0..40));
    let sorted = "SELECT ?s { ?s :size ?n } ORDER BY DESC(?n)";
    let mut subjects = rows(
        &database,
        &format!("SELECT ?s {{ {{ {sorted} }} OPTIONAL {{ {{ ?s :weight ?x }} UNION {{ ?s :born ?x }} }} }}"),
    );
    subjects.dedup();
    assert_eq!(subjects, rows(&database, sorted));
}
