//! Transactions, undo and the larger edits, through `Database`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use trefoil::{Database, ErrorKind, LoadOptions, QuadFilter, Replacement, Result, StatedQuad, Term};

fn iri(name: &str) -> Term {
    Term::iri(&format!("urn:{name}"))
}

/// Adds a triple of IRIs, given as three names, to the default graph.
pub fn insert(database: &mut Database, names: [&str; 3]) -> Result<bool> {
    database.insert(names.map(iri).each_ref(), None)
}

fn load(database: &mut Database, source: &str, trig: &str) -> Result<()> {
    let options = LoadOptions { source: Some(source.to_owned()), ..LoadOptions::default() };
    database.load(format!("@prefix : <urn:> . {trig}").as_bytes(), options).map(drop)
}

fn quads(database: &Database) -> impl Iterator<Item = StatedQuad> {
    database.matching(&QuadFilter::default()).unwrap().quads()
}

/// Each quad as the names of its IRIs, in order.
pub fn names(database: &Database) -> Vec<String> {
    let line = |StatedQuad { subject, predicate, object, graph, .. }| {
        let terms = [subject, predicate, object].into_iter().chain(graph);
        terms.map(|term| term.as_ref().value().replace("urn:", "")).collect::<Vec<_>>().join(" ")
    };
    quads(database).map(line).collect::<BTreeSet<_>>().into_iter().collect()
}

/// What each source states, with its lines and the labels of its blank nodes.
pub fn state(database: &Database) -> BTreeSet<String> {
    let stated_by = |source| database.matching(&QuadFilter { source: Some(source), ..QuadFilter::default() }).unwrap();
    let sources = database.sources().into_iter().map(|size| size.source);
    sources.flat_map(|source| stated_by(source).quads()).map(|quad| format!("{quad:?}")).collect()
}

#[derive(Debug, Clone)]
pub enum Edit {
    Insert([&'static str; 3]),
    Remove([&'static str; 3]),
    Load(&'static str, Vec<[&'static str; 3]>),
    Unload(&'static str),
    Rename(&'static str, &'static str),
    DeleteResource(&'static str),
}

pub fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let name = || prop::sample::select(&["a", "b", "c"][..]);
    let triple = || [name(), name(), name()];
    let edit = prop_oneof![
        3 => triple().prop_map(Edit::Insert),
        2 => triple().prop_map(Edit::Remove),
        2 => (name(), prop::collection::vec(triple(), 1..6)).prop_map(|(source, triples)| Edit::Load(source, triples)),
        1 => name().prop_map(Edit::Unload),
        1 => (name(), name()).prop_map(|(old, new)| Edit::Rename(old, new)),
        1 => name().prop_map(Edit::DeleteResource),
    ];
    prop::collection::vec(edit, 1..12)
}

impl Edit {
    pub fn apply(&self, database: &mut Database) -> Result<()> {
        match self {
            Self::Insert(triple) => insert(database, *triple).map(drop),
            Self::Remove(triple) => database.remove(triple.map(iri).each_ref(), None).map(drop),
            Self::Load(source, triples) => {
                let lines = triples.iter().map(|[s, p, o]| format!(":{s} :{p} :{o} . :g {{ :{s} :{p} [] }}\n"));
                load(database, source, &lines.collect::<String>())
            }
            Self::Unload(source) => database.unload(source).map(drop),
            Self::Rename(old, new) => {
                let filter = QuadFilter { subject: Some(iri(old)), ..QuadFilter::default() };
                database.replace(&filter, &Replacement { subject: Some(iri(new)), ..Replacement::default() }).map(drop)
            }
            Self::DeleteResource(name) => database.delete_resource(&iri(name)).map(drop),
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn undo_and_redo_pass_through_every_earlier_state(edits in edits()) {
        let mut database = Database::new()?;
        let mut states = vec![state(&database)];
        for edit in &edits {
            edit.apply(&mut database)?;
            // An edit that changes nothing is no step of the history.
            let steps = database.history().map(Iterator::count)[0];
            if steps == states.len() {
                states.push(state(&database));
            }
            prop_assert_eq!(states.last(), Some(&state(&database)));
        }
        for expected in states.iter().rev().skip(1) {
            database.undo()?;
            prop_assert_eq!(&state(&database), expected);
        }
        prop_assert!(database.undo()?.is_none());
        for expected in &states[1..] {
            database.redo()?;
            prop_assert_eq!(&state(&database), expected);
        }
    }

    #[test]
    fn a_rollback_leaves_the_data_and_the_history_as_they_were(kept in edits(), dropped in edits()) {
        let mut database = Database::new()?;
        kept.iter().try_for_each(|edit| edit.apply(&mut database))?;
        let before = (state(&database), database.history().map(Iterator::count));
        database.begin();
        dropped.iter().try_for_each(|edit| edit.apply(&mut database))?;
        database.rollback()?;
        prop_assert_eq!((state(&database), database.history().map(Iterator::count)), before);
    }
}

#[test]
fn a_failed_inner_transaction_leaves_the_outer_one_to_go_on() -> Result<()> {
    let mut database = Database::new()?;
    database.transaction("Outer", |database| {
        insert(database, ["a", "p", "b"])?;
        let inner = database.transaction("Inner", |database| {
            insert(database, ["a", "p", "c"])?;
            insert(database, ["a", "p", "not an IRI"])
        });
        assert_eq!(inner.unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(database.undo().unwrap_err().kind(), ErrorKind::Usage);
        insert(database, ["a", "p", "d"])
    })?;
    assert_eq!(names(&database), ["a p b", "a p d"]);
    let [undoable, _] = database.history();
    assert_eq!(undoable.map(|entry| (&*entry.description, entry.added)).collect::<Vec<_>>(), [("Outer", 2)]);
    Ok(())
}

#[test]
fn only_an_edit_that_changes_something_ends_the_chance_to_redo() -> Result<()> {
    let mut database = Database::new()?;
    insert(&mut database, ["a", "p", "b"])?;
    insert(&mut database, ["a", "p", "c"])?;
    database.undo()?;
    assert!(!insert(&mut database, ["a", "p", "b"])?);
    assert_eq!(database.history().map(Iterator::count), [1, 1]);
    insert(&mut database, ["a", "p", "d"])?;
    assert!(database.redo()?.is_none());
    assert_eq!(names(&database), ["a p b", "a p d"]);
    Ok(())
}

#[test]
fn replacing_keeps_graphs_merges_equal_quads_and_is_all_or_nothing() -> Result<()> {
    let mut database = Database::new()?;
    load(&mut database, "document", ":a :p :x, :y ; :q :x . :g { :a :p :x }")?;
    let before = state(&database);
    let filter = QuadFilter { predicate: Some(iri("p")), ..QuadFilter::default() };
    let object = |name| Replacement { object: Some(iri(name)), ..Replacement::default() };

    assert!(database.replace(&filter, &object("not an IRI")).is_err());
    assert_eq!(state(&database), before);
    assert_eq!(database.replace(&filter, &object("y"))?, 3);
    assert_eq!(names(&database), ["a p y", "a p y g", "a q x"]);
    Ok(())
}

#[test]
fn deleting_a_resource_removes_it_from_every_position_graph_and_source() -> Result<()> {
    let mut database = Database::new()?;
    load(&mut database, "first", ":x :p :a, :x . :a :x :b . :a :p :b . :g { :a :p :x }")?;
    load(&mut database, "second", ":x :p :a .")?;
    assert_eq!(database.delete_resource(&iri("x"))?, 4);
    assert_eq!(names(&database), ["a p b"]);
    assert_eq!(database.delete_resource(&iri("unknown"))?, 0);
    Ok(())
}
