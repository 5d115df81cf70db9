//! What OWL's class expressions add to the stated hierarchy. It is derived on first use, and kept
//! until a triple that it was derived from changes.

mod stored;

use std::rc::Rc;

pub use stored::ONTOLOGY;

use super::classify::{Definition, classify};
use super::edges::{Adjacency, Edge, Edges, Lists};
use super::entailment::Tick;
use super::hop::Sense;
use super::profile::Vocabulary;
use super::{Direction, Links, Model, Relation};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{IdSet, Seen, memory, sorted_distinct};
use crate::features::require_full;
use crate::store::{Pattern, Stamp, Triple, View};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind};

/// The predicates that class expressions are written with.
pub(crate) const EXPRESSION_VOCABULARY: [TermId; 9] = [
    v::OWL_ON_PROPERTY,
    v::OWL_SOME_VALUES_FROM,
    v::OWL_HAS_VALUE,
    v::OWL_INTERSECTION_OF,
    v::OWL_UNION_OF,
    v::OWL_ONE_OF,
    v::OWL_COMPLEMENT_OF,
    v::RDF_FIRST,
    v::RDF_REST,
];

/// A `some` or a `value` restriction, as seen from its filler or its value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Restriction {
    pub node: TermId,
    pub property: TermId,
    /// A filler is a class, and a value an individual.
    pub sense: Sense,
}

/// The hierarchy of an ontology that has many restrictions. A search may have to walk all of it.
#[derive(Debug)]
pub(super) struct HierarchyIndex {
    pub links: Rc<Adjacency<TermId>>,
    /// Those of its classes, and of the restrictions, that have members of their own.
    pub with_members: IdSet,
    /// For each filler, the property of each `some` restriction and a class from which to descend. Most restrictions
    /// only stand above one class, and then it is that class, which spares half the steps of a chain.
    pub some: Lists<(TermId, TermId)>,
}

/// The derived part of the class model. A store without class expressions has an empty one.
#[derive(Debug, Default)]
pub(super) struct Ontology {
    /// Restrictions, anonymous classes and the cells of lists.
    pub expressions: IdSet,
    /// From classes up to classes.
    pub subclasses: Rc<Edges>,
    /// From members up to their classes.
    pub memberships: Rc<Edges>,
    /// For each filler or value, the restrictions that have it.
    pub restrictions: Lists<Restriction>,
    pub index: Option<HierarchyIndex>,
    /// The predicates that stated types and subclasses.
    basis: [Rc<[TermId]>; 3],
    /// The predicates that were read, each with its stamp. Pages never change, so there it is empty.
    pub sources: Vec<(TermId, Stamp)>,
}

impl Ontology {
    pub fn new(model: &Model, tick: Tick<'_>) -> Result<Self> {
        let (view, vocabulary) = (model.view(), model.vocabulary());
        if let Some(pages) = view.dictionary().pages() {
            return Self::read(model, pages);
        }
        require_full()?;
        let mut expressions = IdSet::default();
        for predicate in EXPRESSION_VOCABULARY {
            let subjects = view.triples(Pattern::new(None, predicate, None)).map(|triple| triple.subject);
            let is_anonymous = |&node: &TermId| view.dictionary().kind(node) == TermKind::Blank;
            expressions.extend(subjects.filter(|node| predicate == v::OWL_ON_PROPERTY || is_anonymous(node)));
        }

        let (mut subclasses, mut memberships, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
        let listed = |from, to| Edge { from, to, number: 0 };
        for predicate in [v::OWL_INTERSECTION_OF, v::OWL_UNION_OF, v::OWL_ONE_OF] {
            for triple in view.triples(Pattern::new(None, predicate, None)) {
                let (class, parts) = (triple.subject, model.members(triple.object));
                for &part in &parts {
                    tick()?;
                    match predicate {
                        v::OWL_INTERSECTION_OF => memory::push(&mut subclasses, listed(class, part))?,
                        v::OWL_UNION_OF => memory::push(&mut subclasses, listed(part, class))?,
                        _ => memory::push(&mut memberships, listed(part, class))?,
                    }
                }
                if predicate == v::OWL_INTERSECTION_OF && model.is_whole_list(triple.object) {
                    memory::push(&mut definitions, (class, Definition::All(parts)))?;
                }
            }
        }
        add_restrictions(model, &subclasses, &mut definitions)?;
        let restrictions = restrictions_by_end(model)?;

        let mut sources = [&EXPRESSION_VOCABULARY[..], &vocabulary.superclasses, &vocabulary.equivalences].concat();
        if !definitions.is_empty() {
            sources.extend(classify(model, &definitions, &restrictions, &mut subclasses, &mut memberships, tick)?);
            sources.extend([v::RDF_TYPE, v::OWL_INVERSE_OF, v::OWL_EQUIVALENT_PROPERTY, v::RDFS_SUB_PROPERTY_OF]);
            sources
                .extend(vocabulary.types.iter().chain(&*model.family(v::RDFS_SUB_PROPERTY_OF, Links::WithEquivalents)));
        }
        let (subclasses, memberships) = (Rc::new(Edges::new(subclasses)?), Rc::new(Edges::new(memberships)?));

        // An index is made where that costs no more than reading the restrictions did.
        let count = |predicate: TermId| view.count(Pattern::new(None, predicate, None));
        let links: usize = vocabulary.superclasses.iter().copied().map(count).sum();
        let mut index = None;
        if links < 10 * count(v::OWL_ON_PROPERTY) {
            let classes = vocabulary.stated_classes().with_edges(&subclasses);
            index = Some(HierarchyIndex::derive(
                view,
                &classes,
                &vocabulary.stated_types().with_edges(&memberships),
                &restrictions,
            )?);
            sources.extend(vocabulary.types.iter());
        }
        let stamped =
            sorted_distinct(sources).into_iter().map(|predicate| (predicate, view.predicate_stamp(predicate)));
        let basis = vocabulary.class_predicates();
        Ok(Self { expressions, subclasses, memberships, restrictions, index, basis, sources: stamped.collect_vec() })
    }

    /// Whether the triples that this was derived from are still the same.
    pub fn is_current(&self, model: &Model) -> bool {
        self.basis == model.vocabulary().class_predicates()
            && self.sources.iter().all(|&(predicate, stamp)| model.view().predicate_stamp(predicate) == stamp)
    }
}

impl HierarchyIndex {
    fn derive(view: &View, classes: &Relation, typing: &Relation, restrictions: &Lists<Restriction>) -> Result<Self> {
        let mut pairs = Vec::new();
        classes.pairs(view).try_for_each(|pair| memory::push(&mut pairs, pair))?;
        let mut all: IdSet = pairs.iter().flat_map(|&(lower, upper)| [lower, upper]).collect();
        all.extend(view.triples(Pattern::new(None, v::OWL_ON_PROPERTY, None)).map(|triple| triple.subject));
        let with_members = all.iter().filter(|&class| typing.degree(view, class, Direction::Down) > 0).collect();
        Self::new(&pairs, with_members, restrictions)
    }

    /// Takes each link as its lower and its upper end.
    fn new(pairs: &[(TermId, TermId)], with_members: IdSet, restrictions: &Lists<Restriction>) -> Result<Self> {
        let links = Adjacency::of_pairs(pairs)?;
        let start = |node: TermId| match links.leading(Direction::Down).get(node) {
            &[only] if !with_members.contains(node) && !restrictions.keys().contains(node) => only,
            _ => node,
        };
        let mut some = Vec::new();
        for filler in restrictions.keys().iter() {
            for restriction in restrictions.get(filler).iter().filter(|restriction| restriction.sense == Sense::Kind) {
                memory::push(&mut some, (filler, (restriction.property, start(restriction.node))))?;
            }
        }
        Ok(Self { some: Lists::new(some.iter().copied())?, links: Rc::new(links), with_members })
    }
}

fn restrictions_by_end(model: &Model) -> Result<Lists<Restriction>> {
    let (view, mut found) = (model.view(), Vec::new());
    for (predicate, sense) in [(v::OWL_SOME_VALUES_FROM, Sense::Kind), (v::OWL_HAS_VALUE, Sense::Member)] {
        for Triple { subject: node, object: end, .. } in view.triples(Pattern::new(None, predicate, None)) {
            for property in view.objects(node, v::OWL_ON_PROPERTY) {
                memory::push(&mut found, (end, Restriction { node, property, sense }))?;
            }
        }
    }
    Lists::new(found.iter().copied())
}

impl Vocabulary {
    fn class_predicates(&self) -> [Rc<[TermId]>; 3] {
        [&self.types, &self.superclasses, &self.equivalences].map(Rc::clone)
    }

    /// From resources up to the classes that they are stated to have.
    pub(crate) fn stated_types(&self) -> Relation {
        Relation::new(Rc::clone(&self.types))
    }

    /// From classes up to their stated superclasses and equivalents.
    pub(super) fn stated_classes(&self) -> Relation {
        let superclasses = Relation::new(Rc::clone(&self.superclasses));
        superclasses.with(&self.equivalences, Direction::Up).with(&self.equivalences, Direction::Down)
    }
}

/// Adds the restrictions that it pays to recognise: those with a name, with a class above them, or inside another
/// definition. Most restrictions only stand above a class, and nothing follows from meeting one of those.
fn add_restrictions(model: &Model, listed: &[Edge], definitions: &mut Vec<(TermId, Definition)>) -> Result<()> {
    let (view, classes) = (model.view(), model.vocabulary().stated_classes());
    let mut pending: Vec<TermId> = listed.iter().flat_map(|edge| [edge.from, edge.to]).collect_vec();
    for triple in view.triples(Pattern::new(None, v::OWL_ON_PROPERTY, None)) {
        let node = triple.subject;
        if view.dictionary().kind(node) == TermKind::Iri || classes.degree(view, node, Direction::Up) > 0 {
            memory::push(&mut pending, node)?;
        }
    }
    let mut seen = Seen::default();
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            for definition in model.restriction(node) {
                if let Definition::Some { filler, .. } = definition {
                    pending.push(filler);
                }
                memory::push(definitions, (node, definition))?;
            }
        }
    }
    Ok(())
}

impl Model {
    /// What a node demands as a `some` or a `value` restriction. Any other node demands nothing.
    pub(super) fn restriction(&self, node: TermId) -> impl Iterator<Item = Definition> + '_ {
        let view = self.view();
        view.objects(node, v::OWL_ON_PROPERTY).flat_map(move |property| {
            let some =
                view.objects(node, v::OWL_SOME_VALUES_FROM).map(move |filler| Definition::Some { property, filler });
            some.chain(view.objects(node, v::OWL_HAS_VALUE).map(move |value| Definition::Value { property, value }))
        })
    }
}
