//! Corners of entailment. The differential tests hold the rules as a whole against a naive closure.

use trefoil::QueryOptions;
use trefoil::schema::entailment::Entailment::{self, Rdf, Rdfs, RdfsPlus};

use crate::{answer_with, database};

fn assert_entails(cases: &[(Entailment, &str, &str, &str)]) {
    for &(entailment, data, pattern, expected) in cases {
        let options = QueryOptions { entailment: Some(entailment), ..QueryOptions::default() };
        assert_eq!(
            answer_with(&database(data), &format!("SELECT ?x {{ {pattern} }}"), &options),
            expected,
            "{pattern} on {data}"
        );
    }
}

#[test]
fn paths_see_the_nodes_of_derived_triples() {
    assert_entails(&[
        (Rdf, ":a :p :b", "?x :q* ?y", ":Property, :a, :b, :p"),
        (Rdfs, ":a :p :b", "?s ?x :b . ?x a+ ?c", ":p"),
        (Rdfs, ":a :p :b", "?x !:p ?y FILTER(?x != ?y)", ":p"),
    ]);
}

#[test]
fn the_domain_and_range_of_type_cover_derived_types() {
    let data = ":p rdfs:domain :K . :K rdfs:subClassOf :L . :Empty rdfs:subClassOf :L . :a :p :b . rdf:type rdfs:range :Used ; rdfs:domain :Typed";
    assert_entails(&[
        (Rdfs, data, "?x a :Used", ":K, :L, :Property, :Typed, :Used"),
        (Rdfs, data, ":L a ?x", ":Typed, :Used"),
        (Rdfs, data, ":a a ?x", ":K, :L, :Typed"),
        (Rdfs, data, ":Empty a ?x", ""),
    ]);
}

#[test]
fn derived_axioms_count_like_stated_ones() {
    assert_entails(&[
        (RdfsPlus, ":K rdfs:subClassOf owl:TransitiveProperty . :p a :K . :a :p :b . :b :p :c", ":a :p ?x", ":b, :c"),
        (RdfsPlus, ":q rdfs:range owl:SymmetricProperty . :z :q :p . :a :p :b", ":b :p ?x", ":a"),
        (RdfsPlus, ":undoes rdfs:subPropertyOf owl:inverseOf . :p :undoes :q . :a :p :b", ":b :q ?x", ":a"),
        (RdfsPlus, ":p owl:sameAs :q . :q rdfs:subPropertyOf :r . :a :p :b", ":a :r ?x", ":b"),
        (Rdfs, "rdf:type rdfs:subPropertyOf rdfs:subClassOf . :a a :B . :B a :C", ":a a ?x", ":B, :C"),
        (
            RdfsPlus,
            ":in a owl:TransitiveProperty ; rdfs:subPropertyOf rdfs:domain . :p :in :B . :B :in :C . :a :p 1",
            ":a a ?x",
            ":B, :C",
        ),
    ]);
}
