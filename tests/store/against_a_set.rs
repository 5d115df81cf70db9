use std::collections::BTreeSet;

use proptest::prelude::*;
use trefoil::ErrorKind;
use trefoil::store::{BlankLabels, GraphScope, Origin, Pattern, Scope, Statement, Store, Triple, View};
use trefoil::term::{Term, TermRef, vocabulary::RDFS_LABEL};

use crate::model::{self, Change, Plain, apply, build, changes, contents, triple_terms};

fn check_totals(view: &View, plain: &Plain) {
    let distinct = |field: usize| plain.keys().map(|key| &key.0[field]).collect::<BTreeSet<_>>().len();
    assert_eq!(&contents(view), plain);
    assert_eq!(view.len(), plain.keys().map(|key| &key.0).collect::<BTreeSet<_>>().len());
    assert_eq!((view.subject_count(), view.all_subjects().count()), (distinct(0), distinct(0)));
    assert_eq!(view.predicates().len(), distinct(1));
    assert_eq!(
        view.named_graphs().count(),
        plain.keys().filter_map(|key| key.1.as_ref()).collect::<BTreeSet<_>>().len()
    );
    let mut in_order = Vec::new();
    for subjects in [0..60, 60..70, 70..usize::MAX] {
        view.for_each_statement_about(subjects, |statement| in_order.push(statement));
    }
    assert!(in_order.is_sorted() && in_order.len() == plain.len());
}

/// Checks the eight patterns of one triple in several scopes.
fn check_patterns(view: &View, plain: &Plain, [s, p, o]: [u16; 3]) {
    let wanted = [model::node(s), model::predicate(p), model::value(o)];
    let named = view.find(model::node(1).as_ref()).map(GraphScope::Named);
    let graphs = [GraphScope::Any, GraphScope::Default, GraphScope::AnyNamed].into_iter().chain(named);
    for (graph, source) in graphs.flat_map(|graph| [None, Some("user"), Some("doc1")].map(|source| (graph, source))) {
        let scope = Scope { graph, source: source.and_then(|name| view.sources().find(name)) };
        let in_scope: Vec<_> = plain
            .keys()
            .filter(|key| graph.admits(key.1.as_ref().and_then(|name| view.find(name.as_ref()))))
            .filter(|key| scope.source.is_none() || Some(&*key.2) == source)
            .collect();
        for mask in 0..8 {
            let bound = |field: usize| mask >> field & 1 == 1;
            let [s, p, o] = [0, 1, 2].map(|field| bound(field).then(|| view.find(wanted[field].as_ref())));
            if [s, p, o].contains(&Some(None)) {
                continue;
            }
            let pattern = Pattern::new(s.flatten(), p.flatten(), o.flatten());
            let fitting =
                in_scope.iter().filter(|key| (0..3).all(|field| !bound(field) || key.0[field] == wanted[field]));
            let quads: BTreeSet<_> = fitting.map(|key| (&key.0, &key.1)).collect();
            let expected: BTreeSet<[Term; 3]> = quads.iter().map(|quad| quad.0.clone()).collect();
            let mut found: Vec<_> = view.triples_in(pattern, scope).map(|triple| triple_terms(view, triple)).collect();
            found.sort();
            assert!(found.iter().eq(&expected), "{pattern:?} in {scope:?}");
            assert_eq!(view.count_quads(pattern, scope), quads.len());
            if scope == Scope::ALL {
                assert_eq!(view.count(pattern), expected.len());
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn every_pattern_agrees_with_a_plain_set(changes in changes(), probe in [0..12u16, 0..4, 0..12]) {
        let (store, plain) = build(&changes);
        check_totals(store.view(), &plain);
        check_patterns(store.view(), &plain, probe);
    }

    #[test]
    fn a_view_is_unaffected_by_later_changes(before in changes(), after in changes()) {
        let (mut store, mut plain) = build(&before);
        let (view, then) = (store.view().clone(), plain.clone());
        after.iter().for_each(|change| apply(change, &mut store, &mut plain));
        check_totals(&view, &then);
        check_totals(store.view(), &plain);
    }

    #[test]
    fn restoring_a_checkpoint_reverts_everything(before in changes(), after in changes()) {
        let (mut store, plain) = build(&before);
        let (checkpoint, mut changed) = (store.checkpoint(), plain.clone());
        for change in after.iter().filter(|change| !matches!(change, Change::Reclaim)) {
            apply(change, &mut store, &mut changed);
        }
        store.restore(checkpoint).unwrap();
        check_totals(store.view(), &plain);
    }
}

#[test]
fn edits_survive_the_merging_of_the_overlay() {
    let (mut store, mut plain) = build(&[]);
    for step in 0..9000u32 {
        let quad = [step % 97, step % 4, step * 7 % 1013, step % 3].map(|number| number as u16);
        let change = if step % 9 == 8 { Change::Remove(step as usize % 50) } else { Change::Insert(quad, 0) };
        apply(&change, &mut store, &mut plain);
    }
    assert!(store.view().memory().indexes > 0, "the overlay was never merged");
    check_totals(store.view(), &plain);
    check_patterns(store.view(), &plain, [3, 1, 7]);
}

#[test]
fn fan_outs_are_exact_after_a_load() {
    let (store, _) =
        build(&[Change::Load(vec![[1, 0, 2, 0], [1, 0, 3, 0], [2, 0, 3, 0], [3, 0, 3, 0], [1, 1, 3, 0]], 1)]);
    let figures = store.view().predicate_statistics(store.view().find(model::predicate(0).as_ref()).unwrap());
    assert_eq!((figures.triples, figures.subjects, figures.objects), (4, 3.0, 2.0));
}

#[test]
fn patterns_and_fan_outs_are_exact_after_a_large_load() {
    // Some subjects have several thousand rows and others one, so that groups cross the chunks of a build.
    let quads = (0..12_000u16).map(|step| [if step % 3 == 0 { step } else { step % 2 }, step / 7 % 4, step % 2999, 0]);
    let (store, plain) = build(&[Change::Load(quads.collect(), 1)]);
    let view = store.view();
    assert!(view.memory().indexes > 0, "the load went to the overlay");
    check_totals(view, &plain);
    check_patterns(view, &plain, [1, 2, 7]);
    for predicate in (0..4).map(model::predicate) {
        let own: Vec<_> = plain.keys().map(|key| &key.0).filter(|triple| triple[1] == predicate).collect();
        let distinct = |field: usize| own.iter().map(|triple| &triple[field]).collect::<BTreeSet<_>>().len() as f64;
        let figures = view.predicate_statistics(view.find(predicate.as_ref()).unwrap());
        assert_eq!((figures.triples, figures.subjects, figures.objects), (own.len(), distinct(0), distinct(2)));
    }
}

fn load_blank_nodes(store: &mut Store, source: &str, count: u32) {
    let mut batch = trefoil::store::Batch::new().unwrap();
    for number in 0..count {
        let (node, label) = (batch.blank(&format!("b{number}")).unwrap(), batch.intern(TermRef::string("x")).unwrap());
        batch.push(Triple::new(node, RDFS_LABEL, label), None, number).unwrap();
    }
    store.merge(batch, Some(source), None, BlankLabels::Fresh).unwrap();
}

#[test]
fn blank_nodes_are_fresh_for_each_source() {
    let mut store = Store::new().unwrap();
    load_blank_nodes(&mut store, "one", 3);
    load_blank_nodes(&mut store, "two", 3);
    assert_eq!(store.view().subject_count(), 6);
}

#[test]
fn memory_levels_off_over_loads_and_unloads() {
    let mut store = Store::new().unwrap();
    load_blank_nodes(&mut store, "staying", 1000);
    let sizes = (0..60).map(|_| {
        load_blank_nodes(&mut store, "passing", 300);
        store.unload(store.view().sources().find("passing").unwrap()).unwrap();
        store.reclaim();
        store.view().memory().total()
    });
    let sizes: Vec<usize> = sizes.collect();
    assert!(sizes[30..].iter().max().unwrap() * 10 <= sizes[..10].iter().max().unwrap() * 11, "{sizes:?}");
}

#[test]
fn a_literal_is_refused_as_subject() {
    let mut store = Store::new().unwrap();
    let text = store.intern(TermRef::string("x")).unwrap();
    let statement = Statement { triple: Triple::new(text, RDFS_LABEL, text), origin: Origin::user(None) };
    assert_eq!(store.insert(statement).unwrap_err().kind(), ErrorKind::Usage);
    assert!(store.view().is_empty());
}
