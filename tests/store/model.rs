//! Random changes, applied to a store and to a plain map alike.

use std::collections::BTreeMap;

use proptest::prelude::*;
use trefoil::store::{BlankLabels, Origin, Pattern, Scope, Statement, Store, Triple, View};
use trefoil::term::{Term, TermId};

/// Subject, predicate, object and graph by small numbers, where graph 0 is the default graph.
pub type Numbers = [u16; 4];
/// The line of each quad from each source.
pub type Plain = BTreeMap<([Term; 3], Option<Term>, String), u32>;

#[derive(Debug, Clone)]
pub enum Change {
    Insert(Numbers, u8),
    /// Removes the statement at this place, counted around.
    Remove(usize),
    Load(Vec<Numbers>, u8),
    Unload(u8),
    Reclaim,
}

pub fn node(number: u16) -> Term {
    Term::iri(&format!("http://example.org/{}/n{number}", number % 3))
}

pub fn predicate(number: u16) -> Term {
    Term::iri(&format!("http://example.org/p{number}"))
}

pub fn value(number: u16) -> Term {
    match number % 5 {
        0 => Term::tagged(&format!("é{number}"), "en-GB"),
        1 => Term::typed(&format!("00{number}"), "http://www.w3.org/2001/XMLSchema#int"),
        _ => node(number),
    }
}

fn terms([s, p, o, g]: Numbers) -> ([Term; 3], Option<Term>) {
    ([node(s), predicate(p), value(o)], (g > 0).then(|| node(g)))
}

pub fn source_name(number: u8) -> String {
    if number == 0 { "user".into() } else { format!("doc{number}") }
}

pub fn changes() -> impl Strategy<Value = Vec<Change>> {
    prop_oneof![Just(1u16), Just(4)].prop_flat_map(|graphs| {
        let quad = [0..12u16, 0..4, 0..12, 0..graphs];
        let change = prop_oneof![
            6 => (quad.clone(), 0..3u8).prop_map(|(quad, source)| Change::Insert(quad, source)),
            6 => any::<usize>().prop_map(Change::Remove),
            1 => (prop::collection::vec(quad.clone(), 0..300), 1..4u8).prop_map(|(quads, source)| Change::Load(quads, source)),
            1 => (prop::collection::vec(quad, 0..20), 1..4u8).prop_map(|(quads, source)| Change::Load(quads, source)),
            1 => (0..4u8).prop_map(Change::Unload),
            1 => Just(Change::Reclaim),
        ];
        prop::collection::vec(change, 0..40)
    })
}

pub fn apply(change: &Change, store: &mut Store, plain: &mut Plain) {
    match change {
        Change::Insert(quad, source) => {
            let (triple, graph) = terms(*quad);
            let [s, p, o] = triple.each_ref().map(|term| store.intern(term.as_ref()).unwrap());
            let origin = Origin {
                graph: graph.as_ref().map(|term| store.intern(term.as_ref()).unwrap()),
                source: store.intern_source(&source_name(*source)),
                line: 0,
            };
            let key = (triple, graph, source_name(*source));
            let added = store.insert(Statement { triple: Triple::new(s, p, o), origin }).unwrap();
            assert_eq!(added, !plain.contains_key(&key));
            plain.entry(key).or_insert(0);
        }
        Change::Remove(place) => {
            let Some(key) = plain.keys().nth(place % plain.len().max(1)).cloned() else { return };
            let id = |term: &Term| store.view().find(term.as_ref()).unwrap();
            let ([s, p, o], graph) = (key.0.each_ref().map(id), key.1.as_ref().map(id));
            let source = store.view().sources().find(&key.2).unwrap();
            let removed = store.remove(Triple::new(s, p, o), graph, source).unwrap();
            assert_eq!(removed.map(|origin| origin.line), plain.remove(&key));
        }
        Change::Load(quads, source) => load(quads, &source_name(*source), store, plain),
        Change::Unload(source) => {
            let before = plain.len();
            plain.retain(|key, _| key.2 != source_name(*source));
            let id = store.view().sources().find(&source_name(*source));
            assert_eq!(id.map_or(0, |id| store.unload(id).unwrap()), before - plain.len());
        }
        Change::Reclaim => store.reclaim(),
    }
}

pub fn load(quads: &[Numbers], source: &str, store: &mut Store, plain: &mut Plain) {
    plain.retain(|key, _| key.2 != source);
    let before = plain.len();
    let mut batch = store.batch().unwrap();
    for (line, quad) in (1..).zip(quads) {
        let (triple, graph) = terms(*quad);
        let [s, p, o] = triple.each_ref().map(|term| batch.intern(term.as_ref()).unwrap());
        let graph_id = graph.as_ref().map(|term| batch.intern(term.as_ref()).unwrap());
        batch.push(Triple::new(s, p, o), graph_id, line).unwrap();
        plain.entry((triple, graph, source.to_owned())).or_insert(line);
    }
    let merged = store.merge(batch, Some(source), None, BlankLabels::Fresh).unwrap();
    assert_eq!(merged.statements, plain.len() - before);
}

pub fn build(changes: &[Change]) -> (Store, Plain) {
    let (mut store, mut plain) = (Store::new().unwrap(), Plain::new());
    changes.iter().for_each(|change| apply(change, &mut store, &mut plain));
    (store, plain)
}

pub fn triple_terms(view: &View, triple: Triple) -> [Term; 3] {
    [triple.subject, triple.predicate, triple.object].map(|id| view.term(id).to_term())
}

pub fn contents(view: &View) -> Plain {
    let term = |id: TermId| view.term(id).to_term();
    let entry = |Statement { triple, origin }| {
        ((triple_terms(view, triple), origin.graph.map(term), view.sources().name(origin.source).into()), origin.line)
    };
    view.statements(Pattern::ANY, Scope::ALL).map(entry).collect()
}
