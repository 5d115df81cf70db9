use proptest::prelude::*;
use trefoil::ErrorKind;
use trefoil::snapshot::{self, Reader, Writer};
use trefoil::store::{Batch, BlankLabels, Store};

use crate::model::{self, Change, Plain, build, changes, contents};

fn open(batch: Batch) -> Store {
    let mut store = Store::new().unwrap();
    store.merge(batch, None, None, BlankLabels::Fresh).unwrap();
    store
}

fn sample() -> Vec<u8> {
    let quads = (0..20).map(|step| [step % 5, step % 3, step, step % 2]).collect();
    let (mut store, _) = build(&[Change::Load(quads, 1), Change::Insert([1, 1, 1, 0], 0)]);
    store.prefixes_mut().register("ex", "http://example.org/").unwrap();
    snapshot::write(store.view(), None).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn a_snapshot_in_any_chunks_gives_the_same_store_and_bytes(changes in changes(), chunk in 1..200usize) {
        let (store, plain) = build(&changes);
        let bytes = snapshot::write(store.view(), None).unwrap();
        let mut reader = Reader::new(Batch::new().unwrap());
        bytes.chunks(chunk).try_for_each(|chunk| reader.push(chunk)).unwrap();
        let copy = open(reader.finish().unwrap());
        prop_assert_eq!(contents(copy.view()), plain);
        prop_assert_eq!(snapshot::write(copy.view(), None).unwrap(), bytes);
    }

    #[test]
    fn one_source_can_be_moved_into_a_store_that_holds_data(from in changes(), into in changes()) {
        let ((mut from, mut moved), (mut into, mut plain)) = (build(&from), build(&into));
        let bytes = { let source = from.intern_source("doc1"); snapshot::write(from.view(), Some(source)).unwrap() };
        into.merge(snapshot::read(&bytes).unwrap(), None, None, BlankLabels::Fresh).unwrap();
        moved.retain(|key, _| key.2 == "doc1");
        plain.retain(|key, _| key.2 != "doc1");
        plain.extend(moved);
        prop_assert_eq!(contents(into.view()), plain);
    }
}

#[test]
fn a_streamed_snapshot_of_many_sections_equals_the_whole_one() {
    let quads: Vec<_> = (0..140_000u32).map(|step| [step / 3, step % 7, step % 65_000, 0].map(|n| n as u16)).collect();
    let mut store = Store::new().unwrap();
    model::load(&quads, "large", &mut store, &mut Plain::new());
    let mut writer = Writer::new(store.view().clone(), None);
    let chunks: Vec<Vec<u8>> = std::iter::from_fn(|| writer.next_chunk().unwrap()).collect();
    assert!(chunks.len() >= 6, "a table, a summary, and two sections each of terms and statements");
    let bytes = chunks.concat();
    assert!(bytes == snapshot::write(store.view(), None).unwrap());
    assert!(bytes == snapshot::write(open(snapshot::read(&bytes).unwrap()).view(), None).unwrap());
}

#[test]
fn prefixes_are_kept() {
    let store = open(snapshot::read(&sample()).unwrap());
    assert_eq!(store.view().prefixes().namespace("ex"), Some("http://example.org/"));
}

#[test]
fn any_changed_bit_or_lost_end_is_an_error() {
    let bytes = sample();
    for at in 0..bytes.len() {
        assert_eq!(snapshot::read(&bytes[..at]).unwrap_err().kind(), ErrorKind::Snapshot);
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        assert_eq!(snapshot::read(&changed).unwrap_err().kind(), ErrorKind::Snapshot, "byte {at}");
    }
    assert!(snapshot::read(&[&bytes[..], b"x"].concat()).is_err());
}

#[test]
fn damage_behind_valid_checksums_gives_an_error_or_a_sound_store() {
    let bytes = sample();
    let mut refused = 0;
    for (at, value) in (0..bytes.len()).flat_map(|at| [0, 1, 0x2f, 0xff].map(|value| (at, value))) {
        let mut changed = bytes.clone();
        changed[at] = value;
        snapshot::reseal(&mut changed);
        let Ok(batch) = snapshot::read(&changed) else {
            refused += 1;
            continue;
        };
        let store = open(batch);
        for ([subject, predicate, _], ..) in contents(store.view()).keys() {
            assert!(!subject.as_ref().kind().is_literal());
            assert_eq!(&trefoil::term::Term::iri(&predicate.as_ref().value()), predicate);
        }
    }
    assert!(refused > 0);
}

#[test]
fn a_damaged_triple_term_is_an_error_or_still_a_triple_term() {
    let bytes = include_bytes!("../fixtures/version-2/store/snapshot-2.trefoil");
    let mut refused_as_triple_terms = 0;
    for (at, value) in (0..bytes.len()).flat_map(|at| [0, b'1', b'2', b'/'].map(|value| (at, value))) {
        let mut changed = bytes.to_vec();
        changed[at] = value;
        snapshot::reseal(&mut changed);
        match snapshot::read(&changed) {
            Ok(batch) => {
                let store = open(batch);
                let terms = store.view().dictionary();
                assert!(
                    terms.ids().map(|id| terms.term(id)).all(|term| term.is_triple() == term.as_triple().is_some())
                );
                snapshot::read(&snapshot::write(store.view(), None).unwrap()).unwrap();
            }
            Err(error) => refused_as_triple_terms += usize::from(error.message().contains("triple term")),
        }
    }
    assert!(refused_as_triple_terms > 0);
}

#[test]
fn a_newer_version_says_so() {
    let mut bytes = sample();
    bytes[8] = 2;
    assert!(snapshot::read(&bytes).unwrap_err().message().contains("version 2"));
}

#[test]
fn unnamed_documents_of_two_stores_stay_apart() {
    let (mut one, mut two) = (Store::new().unwrap(), Store::new().unwrap());
    for (store, subject) in [(&mut one, 1), (&mut two, 2)] {
        model::load(&[[subject, 0, 0, 0]], &store.view().sources().fresh_name(), store, &mut Plain::new());
    }
    let bytes = snapshot::write(two.view(), None).unwrap();
    one.merge(snapshot::read(&bytes).unwrap(), None, None, BlankLabels::Fresh).unwrap();
    assert_eq!((one.view().len(), one.view().sources().iter().count()), (2, 2));
}
