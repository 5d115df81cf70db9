//! Links between terms, and walks along them that need no recursion and end on cycles.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Model;
use super::edges::{Adjacency, Edge, Edges};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::{IdSet, Seen, sorted_ids};
use crate::store::{Pattern, View};
use crate::term::TermId;
use crate::term::vocabulary as v;

/// Which triples make a hierarchy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Links {
    /// `rdfs:subClassOf` or `rdfs:subPropertyOf`, and their sub-properties.
    Rdfs,
    /// Those, and OWL's equivalences in both directions.
    WithEquivalents,
}

/// Along the links or against them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From subject to object: in a hierarchy, to what is more general.
    Up,
    /// From object to subject.
    Down,
}

impl Direction {
    /// The other one.
    #[must_use]
    pub fn reversed(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }

    /// The pattern of the triples that lead on from a term.
    #[inline]
    pub fn pattern(self, from: TermId, predicate: impl Into<Option<TermId>>) -> Pattern {
        match self {
            Self::Up => Pattern::new(from, predicate, None),
            Self::Down => Pattern::new(None, predicate, from),
        }
    }

    /// The end of a triple that this direction leads to.
    #[inline]
    pub fn end(self, triple: crate::store::Triple) -> TermId {
        if self == Self::Up { triple.object } else { triple.subject }
    }
}

/// A relation made of the triples of some predicates, the reversed triples of others, and derived edges.
#[derive(Debug, Clone, Default)]
pub struct Relation {
    /// Each list is in ascending order.
    forward: Rc<[TermId]>,
    backward: Rc<[TermId]>,
    derived: Option<Rc<Edges>>,
    /// All those links again, in arrays that are quicker to walk than the store.
    index: Option<Rc<Adjacency<TermId>>>,
}

impl Relation {
    /// The triples of these predicates, which are in ascending order.
    pub fn new(predicates: Rc<[TermId]>) -> Self {
        Self { forward: predicates, ..Self::default() }
    }

    /// Adds the triples of more predicates, read in a direction.
    #[must_use]
    pub fn with(mut self, predicates: &[TermId], direction: Direction) -> Self {
        if predicates.is_empty() {
            return self;
        }
        self.index = None;
        let list = if direction == Direction::Up { &mut self.forward } else { &mut self.backward };
        *list = sorted_ids([list, predicates].concat()).into();
        self
    }

    /// The predicates that are read from subject to object.
    pub fn predicates(&self) -> &Rc<[TermId]> {
        &self.forward
    }

    /// The predicates that are read from object to subject.
    pub(crate) fn reversed_predicates(&self) -> &Rc<[TermId]> {
        &self.backward
    }

    pub(super) fn with_edges(self, edges: &Rc<Edges>) -> Self {
        Self { derived: (!edges.all().is_empty()).then(|| Rc::clone(edges)), ..self }
    }

    /// Takes an index of exactly its links.
    pub(super) fn with_index(self, index: Option<Rc<Adjacency<TermId>>>) -> Self {
        Self { index, ..self }
    }

    /// The derived edges that lead on from a term.
    #[inline]
    pub(super) fn edges(&self, from: TermId, direction: Direction) -> &[Edge] {
        self.derived.as_ref().map_or(&[], |edges| edges.leading(direction).get(from))
    }

    /// Calls `visit` with each term one step away. One that two links lead to comes twice.
    #[inline]
    pub fn step(&self, view: &View, from: TermId, direction: Direction, visit: &mut dyn FnMut(TermId)) {
        match &self.index {
            Some(index) => index.leading(direction).get(from).iter().copied().for_each(visit),
            None => self.step_in_store(view, from, direction, visit),
        }
    }

    fn step_in_store(&self, view: &View, from: TermId, direction: Direction, visit: &mut dyn FnMut(TermId)) {
        for (predicates, direction) in [(&self.forward, direction), (&self.backward, direction.reversed())] {
            let all = direction.pattern(from, None);
            if predicates.len() > 4 && view.count(all) < 4 * predicates.len() {
                let linked = view.triples(all).filter(|triple| predicates.binary_search(&triple.predicate).is_ok());
                linked.for_each(|triple| visit(direction.end(triple)));
                continue;
            }
            for &predicate in predicates.iter() {
                let pattern = direction.pattern(from, predicate);
                match view.run(pattern) {
                    Some(mut run) => std::iter::from_fn(|| view.next_in(&mut run)).for_each(&mut *visit),
                    None => view.triples(pattern).for_each(|triple| visit(direction.end(triple))),
                }
            }
        }
        self.edges(from, direction).iter().for_each(|edge| visit(edge.to));
    }

    /// The terms one step away, each once, in ascending order.
    pub fn neighbours(&self, view: &View, from: TermId, direction: Direction) -> Vec<TermId> {
        let mut found = Vec::new();
        self.step(view, from, direction, &mut |term| found.push(term));
        sorted_ids(found)
    }

    /// How many links lead on from a term.
    pub fn degree(&self, view: &View, from: TermId, direction: Direction) -> usize {
        let count = |predicates: &[TermId], direction: Direction| -> usize {
            predicates.iter().map(|&predicate| view.count(direction.pattern(from, predicate))).sum()
        };
        count(&self.forward, direction)
            + count(&self.backward, direction.reversed())
            + self.edges(from, direction).len()
    }

    /// Every link, as its lower and its upper end.
    pub fn pairs<'a>(&'a self, view: &'a View) -> impl Iterator<Item = (TermId, TermId)> + 'a {
        let all = |predicates: &'a [TermId]| {
            predicates.iter().flat_map(|&predicate| view.triples(Pattern::new(None, predicate, None)))
        };
        let forward = all(&self.forward).map(|triple| (triple.subject, triple.object));
        let derived = self.derived.iter().flat_map(|edges| edges.all()).map(|edge| (edge.from, edge.to));
        forward.chain(all(&self.backward).map(|triple| (triple.object, triple.subject))).chain(derived)
    }

    /// Adds to `reached` the starts and all that they lead to, and returns those that it did not have, in no order.
    ///
    /// Each level is taken in ascending order, so that memory is read from front to back. For a large
    /// hierarchy that is several times quicker than a [walk](Self::walk).
    pub(crate) fn spread(
        &self,
        view: &View,
        mut level: Vec<TermId>,
        direction: Direction,
        reached: &mut IdSet,
    ) -> Vec<TermId> {
        let mut all = Vec::new();
        level.retain(|&term| reached.insert(term));
        while !level.is_empty() {
            let terms = sorted_ids(std::mem::take(&mut level));
            let mut visit = |next: TermId| {
                if reached.insert(next) {
                    level.push(next);
                }
            };
            if let Some(index) = &self.index {
                let lists = index.leading(direction);
                for &term in &terms {
                    for &next in lists.get(term) {
                        visit(next);
                    }
                }
            } else {
                terms.iter().for_each(|&term| self.step_in_store(view, term, direction, &mut visit));
            }
            all.extend(terms);
        }
        all
    }

    /// The starts and all that they lead to, in ascending order.
    pub(crate) fn closure(&self, view: &View, starts: &[TermId], direction: Direction) -> Vec<TermId> {
        let mut reached = IdSet::default();
        let mut all = self.spread(view, starts.to_vec(), direction, &mut reached);
        all.clear();
        reached.append_to(&mut all);
        all
    }

    /// The starts, and then all that they lead to, breadth first and each once.
    pub fn walk(&self, view: &View, starts: &[TermId], direction: Direction) -> Walk {
        let mut seen = Seen::default();
        let queue = starts.iter().copied().filter(|&start| seen.insert(start)).collect();
        Walk { view: view.clone(), relation: self.clone(), direction, seen, queue }
    }
}

/// A lazy breadth-first walk through a store as it was at the start.
#[derive(Debug, Clone)]
pub struct Walk {
    view: View,
    relation: Relation,
    direction: Direction,
    seen: Seen,
    queue: VecDeque<TermId>,
}

impl Iterator for Walk {
    type Item = TermId;

    fn next(&mut self) -> Option<TermId> {
        let term = self.queue.pop_front()?;
        self.relation.step(&self.view, term, self.direction, &mut |next| {
            if self.seen.insert(next) {
                self.queue.push_back(next);
            }
        });
        Some(term)
    }
}

impl Model {
    /// From resources up to the classes that they are stated to have.
    pub fn typing(&self, links: Links) -> Relation {
        self.relation(v::RDF_TYPE, links)
    }

    /// Whether a term is at either end of a link.
    pub fn is_linked(&self, relation: &Relation, term: TermId) -> bool {
        [Direction::Up, Direction::Down].into_iter().any(|direction| relation.degree(self.view(), term, direction) > 0)
    }

    /// The triples of a property and of its sub-properties.
    pub fn relation(&self, property: TermId, links: Links) -> Relation {
        Relation::new(self.family(property, links))
    }

    /// Those among a property and its sub-properties that some triple uses, in ascending order.
    pub fn family(&self, property: TermId, links: Links) -> Rc<[TermId]> {
        if let Some(family) = self.families.borrow().get(&(property, links)) {
            return Rc::clone(family);
        }
        let family = if property == v::RDFS_SUB_PROPERTY_OF {
            // What counts as a sub-property link is itself stated by such links.
            let mut family = self.used_below(&Relation::default(), property);
            loop {
                let wider = self.used_below(
                    &self.or_equivalent(Relation::new(Rc::clone(&family)), v::OWL_EQUIVALENT_PROPERTY, links),
                    property,
                );
                if std::mem::replace(&mut family, wider).len() == family.len() {
                    break family;
                }
            }
        } else {
            self.used_below(&self.property_hierarchy(links), property)
        };
        self.families.borrow_mut().insert((property, links), Rc::clone(&family));
        family
    }

    fn used_below(&self, hierarchy: &Relation, property: TermId) -> Rc<[TermId]> {
        let below = hierarchy.walk(self.view(), &[property], Direction::Down);
        let mut used: Vec<TermId> =
            below.filter(|&below| self.view().count(Pattern::new(None, below, None)) > 0).collect_vec();
        used.shared_sort();
        used.into()
    }

    fn or_equivalent(&self, hierarchy: Relation, equivalence: TermId, links: Links) -> Relation {
        if links == Links::Rdfs || self.view().count(Pattern::new(None, equivalence, None)) == 0 {
            return hierarchy;
        }
        hierarchy.with(&[equivalence], Direction::Up).with(&[equivalence], Direction::Down)
    }

    /// From properties up to their super-properties.
    pub fn property_hierarchy(&self, links: Links) -> Relation {
        self.or_equivalent(self.relation(v::RDFS_SUB_PROPERTY_OF, links), v::OWL_EQUIVALENT_PROPERTY, links)
    }

    /// From classes up to their superclasses.
    pub fn class_hierarchy(&self, links: Links) -> Relation {
        self.or_equivalent(self.relation(v::RDFS_SUB_CLASS_OF, links), v::OWL_EQUIVALENT_CLASS, links)
    }

    /// The class hierarchy, with `skos:broader` and `skos:narrower` as further links.
    pub fn kind_hierarchy(&self, links: Links) -> Relation {
        let broader = self.class_hierarchy(links).with(&self.family(v::SKOS_BROADER, links), Direction::Up);
        broader.with(&self.family(v::SKOS_NARROWER, links), Direction::Down)
    }
}
