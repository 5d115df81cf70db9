//! SPARQL 1.2's triple terms, reifiers and annotations.

use trefoil::QueryOptions;
use trefoil::query::PlanNode;

use crate::{assert_answers, database};

const CLAIMS: &str = ":a :p 1 ~ :r {| :by :ann |} . :a :p 2 . << :b :p :b >> :by :bob . :c :says <<( :a :q <<( _:x :p 3 )>> )>> . _:x :name 'x'";

#[test]
fn patterns_match_the_parts_of_triple_terms() {
    assert_answers(
        &database(CLAIMS),
        &[
            ("SELECT * { ?s :p ?o {| :by ?who |} }", ":a 1 :ann"),
            ("SELECT * { << ?s :p ?o >> :by ?who }", ":a 1 :ann, :b :b :bob"),
            ("SELECT * { << ?x ?p ?x >> }", ":b :p"),
            ("SELECT * { :a :p 1 ~ ?r }", ":r"),
            ("SELECT * { ?s :p ?o OPTIONAL { << ?s :p ?o >> :by ?who } }", ":a 1 :ann, :a 2 -"),
            ("SELECT * { ?s :p ?o FILTER NOT EXISTS { << ?s :p ?o >> } }", ":a 2"),
            ("SELECT * { ?s :p ?o MINUS { << ?s :p ?o >> } }", ":a 2"),
            ("SELECT * { :c :says <<( [] :q <<( _:b :p ?n )>> )>> . _:b :name ?name }", "3 x"),
            ("SELECT * { <<( :a ?p ?o )>> ^(:says|:none) ?who }", ":q <<( _: :p 3 )>> :c"),
            ("SELECT * { << :a :p 01 >> }", ""),
            ("SELECT * { ?r ?p <<( 1 :p ?o )>> }", ""),
            ("SELECT ?r { VALUES ?t { <<( :a :p 1 )>> } ?r rdf:reifies ?t }", ":r"),
            ("SELECT ?t { ?s :p 2 BIND(<<( ?s a <<( ?s :p 2 )>> )>> AS ?t) }", "<<( :a :type <<( :a :p 2 )>> )>>"),
        ],
    );
}

#[test]
fn templates_make_triple_terms() {
    let mut database = database(CLAIMS);
    assert_answers(
        &database,
        &[
            (
                "CONSTRUCT { ?s :q ?o ~ :r } { ?s :p ?o } ORDER BY DESC(?o) LIMIT 1",
                ":a :q 2, :r :reifies <<( :a :q 2 )>>",
            ),
            (
                "CONSTRUCT { :c :q <<( ?o :p 1 )>>, <<( ?s :p ?none )>>, <<( [] :p ?o )>> } { ?s :p ?o }",
                ":c :q <<( _: :p 1 )>>, :c :q <<( _: :p 2 )>>",
            ),
        ],
    );
    let update =
        "INSERT { [] :copy ?o {| :of ?s |} } WHERE { ?s :p ?o } ; DELETE WHERE { ?s :p ?o ~ ?r {| :by :ann |} }";
    database.update(update, &QueryOptions::default()).unwrap();
    assert_answers(
        &database,
        &[
            ("SELECT ?o ?s { ?copy :copy ?o {| :of ?s |} }", "1 :a, 2 :a"),
            ("SELECT * { { :a :p ?o } UNION { :r ?p ?o } }", "2 -"),
        ],
    );
}

#[test]
fn matching_annotations_takes_linear_work() {
    const COUNT: u64 = 300;
    fn most_rows(plan: &PlanNode) -> u64 {
        plan.children.iter().map(most_rows).fold(plan.measured().map_or(0, |(rows, _)| rows), u64::max)
    }
    let database = database(&(0..COUNT).map(|n| format!(":s{n} :p {n} {{| :by :w{n} |}} .")).collect::<String>());
    for pattern in [
        "?s :p ?o {| :by ?w |}",
        "?s :p ?o OPTIONAL { << ?s :p ?o >> :by ?w }",
        "?s :p ?o FILTER EXISTS { << ?s :p ?o >> }",
    ] {
        let query = database.prepare(&format!("SELECT * {{ {pattern} }}"), &QueryOptions::default()).unwrap();
        assert_eq!(query.count().unwrap(), COUNT);
        let rows = most_rows(&query.explain(true).unwrap());
        assert!((COUNT..=3 * COUNT).contains(&rows), "{rows} rows in one operator for {pattern}");
    }
}
