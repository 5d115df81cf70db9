//! Random collections, and what to ask of them.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use trefoil::{Database, LoadOptions, PublishOptions};

pub type Files = BTreeMap<String, Vec<u8>>;

const HEAD: &str = "@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n";

const CLASSES: &[&str] = &[":River", ":Town", ":Place", ":E22_Made_Object", ":HarbourTown"];
const THINGS: &[&str] = &[":rhine", ":bonn", ":europe", ":Old_Mill", ":n1", ":n2", "<http://other.example/x/1>", "_:a"];
const LINKS: &[&str] = &[":partOf", ":near", ":hasPart", "skos:broader"];
const WORDS: &[&str] = &["red", "river", "rivers", "Köln", "old", "mill", "harbour", "Europe", "東京", "bridge"];

fn words() -> impl Strategy<Value = String> {
    prop::collection::vec(select(WORDS), 1..4).prop_map(|words| words.join(" "))
}

fn triple() -> impl Strategy<Value = String> {
    let (class, thing, link) = (|| select(CLASSES), || select(THINGS), || select(LINKS));
    let texts = select(&["rdfs:label", "skos:altLabel", "rdfs:comment", ":note"]);
    prop_oneof![
        4 => (thing(), class()).prop_map(|(s, o)| format!("{s} a {o}")),
        2 => (class(), class()).prop_map(|(s, o)| format!("{s} rdfs:subClassOf {o}")),
        4 => (thing(), link(), thing()).prop_map(|(s, p, o)| format!("{s} {p} {o}")),
        6 => (thing(), texts, words(), select(&["", "@en", "@de"])).prop_map(|(s, p, o, tag)| format!("{s} {p} '{o}'{tag}")),
        2 => (thing(), 0..2000).prop_map(|(s, o)| format!("{s} :length {o}")),
        1 => (link(), select(&["rdfs:subPropertyOf", "owl:inverseOf"]), link()).prop_map(|(s, p, o)| format!("{s} {p} {o}")),
        1 => (class(), select(&["rdfs:Class", "skos:Concept", "owl:ObjectProperty"])).prop_map(|(s, o)| format!("{s} rdfs:subClassOf {o}")),
        1 => (link(), select(&["rdfs:label", "skos:altLabel"]), words()).prop_map(|(s, p, o)| format!("{s} {p} '{o}'")),
        1 => (class(), link(), class()).prop_map(|(s, p, o)| format!("{s} rdfs:subClassOf [ owl:onProperty {p} ; owl:someValuesFrom {o} ]")),
        1 => (thing(), thing(), link()).prop_map(|(s, o, p)| format!("{s} :says <<( {o} {p} 'red' )>>")),
        1 => thing().prop_map(|s| format!("{s} rdfs:comment '{}'", "long river ".repeat(100))),
    ]
}

/// Two TriG documents, which may state the same triples, in the default graph and in named ones.
pub fn documents() -> impl Strategy<Value = [String; 2]> {
    let line = || {
        (triple(), select(&["", "", "", ":g1", ":g2"])).prop_map(|(triple, graph)| format!("{graph} {{ {triple} }}\n"))
    };
    let document = || prop::collection::vec(line(), 0..45).prop_map(|lines| HEAD.to_owned() + &lines.concat());
    [document(), document()]
}

pub fn search() -> impl Strategy<Value = String> {
    let constraint = prop_oneof![
        (select(LINKS), select(&["", "+"]), select(&["europe", "rhine", "Town", "old mill", "riv*"]))
            .prop_map(|(link, sign, value)| format!("{link}{sign}: {value}")),
        words().prop_map(|words| format!("~ {words}")),
        words().prop_map(|words| format!("label ~ {words}")),
        select(&["length > 900", "not near", "~ harbor", "~ brid", "^partOf: [length]", "red", "rivers: bonn"])
            .prop_map(str::to_owned),
    ];
    let class = select(&["rivers", "Place", "made object", "kinds of Place", "*", "Twon", "bonn", "kinds of red"]);
    let tail = select(&["", "show label, length", "sort length desc limit 2"]);
    (class, prop::collection::vec(constraint, 0..3), tail)
        .prop_map(|(class, constraints, tail)| format!("{class} [{}] {tail}", constraints.join(", ")))
}

pub fn question() -> impl Strategy<Value = String> {
    prop_oneof![
        words(),
        select(&["rivers in Europe", "longest river", "towns near rhine", "harbuor", ""]).prop_map(str::to_owned),
        select(&["objects", "kinds of places", "red parts of europe", "old mill length"]).prop_map(str::to_owned)
    ]
}

/// A typing error.
#[derive(Debug, Clone, Copy)]
pub enum Slip {
    Extra(char),
    Wrong(char),
    Dropped,
    Swapped,
}

/// A typing error and its place.
pub fn slip() -> impl Strategy<Value = (Slip, Index)> {
    let slips = [Slip::Extra('a'), Slip::Extra('z'), Slip::Wrong('z'), Slip::Dropped, Slip::Swapped];
    (select(slips.to_vec()), any::<Index>())
}

pub fn misspelt(word: &str, slips: &[(Slip, Index)]) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    for &(slip, place) in slips {
        let len = letters.len();
        match slip {
            Slip::Extra(letter) => letters.insert(place.index(len + 1), letter),
            Slip::Wrong(letter) => letters[place.index(len)] = letter,
            Slip::Dropped if len > 1 => _ = letters.remove(place.index(len)),
            Slip::Swapped if len > 1 => letters[place.index(len - 1)..].swap(0, 1),
            Slip::Dropped | Slip::Swapped => {}
        }
    }
    letters.into_iter().collect()
}

pub const QUERIES: &[&str] = &[
    "SELECT * { ?s ?p ?o }",
    "SELECT * { GRAPH ?g { ?s ?p ?o } }",
    "SELECT * { ?s ?p :europe }",
    "SELECT * { :rhine ?p :bonn }",
    "SELECT * { ?s a/rdfs:subClassOf* :Place OPTIONAL { ?s rdfs:label ?l } }",
    "SELECT ?s (MAX(?n) AS ?most) { ?s :length ?n FILTER(?n > 500) } GROUP BY ?s",
    "SELECT ?p (COUNT(DISTINCT ?o) AS ?n) { ?s ?p ?o } GROUP BY ?p",
    "SELECT * { ?s rdfs:label ?l FILTER(CONTAINS(?l, 'iver') || LCASE(STR(?l)) = 'old mill') }",
    "SELECT * { ?s rdfs:label ?l FILTER(STRSTARTS(?l, 'har')) MINUS { ?s :near ?o } }",
    "SELECT * { ?a :partOf+ ?b . ?b :near ?c }",
    "SELECT * { ?s :says <<( ?a ?p ?o )>> }",
];

pub fn database(documents: &[String]) -> Database {
    let mut database = Database::new().unwrap();
    for (number, document) in documents.iter().enumerate() {
        let options = LoadOptions { source: Some(format!("document {number}")), ..LoadOptions::default() };
        database.load(document.as_bytes(), options).unwrap();
    }
    database
}

pub fn publish(documents: &[String], page_bytes: usize, files: &mut Files) {
    database(documents).publish(files, PublishOptions { page_bytes: Some(page_bytes), progress: None }).unwrap();
}
