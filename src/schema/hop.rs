//! What gives one link of a property: the triples of its sub-properties and inverses, and restrictions on those.

use foldhash::HashSet;

use super::edges::Lists;
use super::ontology::Restriction;
use super::{Direction, Links, Model, Relation};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::memory;
use crate::store::{Pattern, Triple, View};
use crate::term::TermId;
use crate::term::vocabulary as v;

/// What a term is taken as. One term may be both a class and an individual.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sense {
    /// As a class: something holds of each of its members.
    Kind,
    /// As an individual or a literal.
    Member,
}

/// A term as a class or as an individual.
pub(crate) type Entry = (TermId, Sense);

/// A property, read from subject to object or backwards.
pub(super) type Directed = (TermId, Direction);

/// One link by any of some properties.
#[derive(Debug, Clone)]
pub(crate) struct Hop {
    /// The triples that state such a link.
    pub stated: Relation,
    /// Whether a chain of such links counts as one.
    pub repeats: bool,
    /// The property whose declaration makes it repeat, where no `+` does.
    pub(super) transitive: Option<Directed>,
    /// The properties whose restrictions give such a link, in ascending order.
    pub(super) restricted: Vec<TermId>,
    /// The properties whose `value` restrictions give one backwards, from the value to each member.
    /// A `some` restriction gives none: that each wheel is part of a bicycle says nothing of each bicycle.
    pub(super) inverted: Vec<TermId>,
}

impl Hop {
    pub(super) fn new(view: &View, family: &[Directed], repeats: bool) -> Self {
        let those = |wanted: Direction, pattern: &dyn Fn(TermId) -> Pattern| {
            let properties = family.iter().filter(|directed| directed.1 == wanted).map(|directed| directed.0);
            let mut found: Vec<TermId> = properties.filter(|&property| view.count(pattern(property)) > 0).collect_vec();
            found.shared_sort();
            found
        };
        let triples = |property| Pattern::new(None, property, None);
        let restrictions = |property| Pattern::new(None, v::OWL_ON_PROPERTY, property);
        let has_values = view.count(triples(v::OWL_HAS_VALUE)) > 0;
        Self {
            stated: Relation::new(those(Direction::Up, &triples).into())
                .with(&those(Direction::Down, &triples), Direction::Down),
            repeats,
            transitive: None,
            restricted: those(Direction::Up, &restrictions),
            inverted: if has_values { those(Direction::Down, &restrictions) } else { Vec::new() },
        }
    }

    #[cfg_attr(feature = "full", inline(always))]
    pub(super) fn is_restricted(&self, property: TermId) -> bool {
        match self.restricted[..] {
            [only] => only == property,
            _ => self.restricted.binary_search(&property).is_ok(),
        }
    }

    /// Visits the subjects and the restrictions that have a link to a term. It leaves inverse values to the caller.
    #[inline]
    pub(super) fn holders(
        &self,
        view: &View,
        restrictions: &Lists<Restriction>,
        (end, sense): Entry,
        mut visit: impl FnMut(Entry),
    ) {
        if sense == Sense::Member {
            self.stated.step(view, end, Direction::Down, &mut |subject| visit((subject, Sense::Member)));
        }
        for restriction in restrictions.get(end) {
            if restriction.sense == sense && self.is_restricted(restriction.property) {
                visit((restriction.node, Sense::Kind));
            }
        }
    }

    /// The `value` restrictions on inverse properties, each with its value, which has a link to all their members.
    pub(super) fn inverse_values(&self, view: &View) -> Vec<(TermId, TermId)> {
        let restrictions = self.inverted.iter().flat_map(|&property| view.subjects(v::OWL_ON_PROPERTY, property));
        restrictions.flat_map(|node| view.objects(node, v::OWL_HAS_VALUE).map(move |value| (node, value))).collect_vec()
    }

    /// All that links lead to: values, and classes whose members they lead to. A term may come more than once.
    pub(super) fn ends(&self, view: &View) -> Result<Vec<Entry>> {
        let mut ends = Vec::new();
        self.stated.pairs(view).try_for_each(|(_, object)| memory::push(&mut ends, (object, Sense::Member)))?;
        for node in self.restricted.iter().flat_map(|&property| view.subjects(v::OWL_ON_PROPERTY, property)) {
            for (predicate, sense) in [(v::OWL_SOME_VALUES_FROM, Sense::Kind), (v::OWL_HAS_VALUE, Sense::Member)] {
                view.objects(node, predicate).try_for_each(|end| memory::push(&mut ends, (end, sense)))?;
            }
        }
        ends.extend(self.inverse_values(view).into_iter().map(|(restriction, _)| (restriction, Sense::Kind)));
        Ok(ends)
    }
}

/// Whether a node is a restriction on one of some properties, which are in ascending order.
#[inline]
pub(super) fn is_on(view: &View, node: TermId, properties: &[TermId]) -> bool {
    view.objects(node, v::OWL_ON_PROPERTY).any(|property| properties.binary_search(&property).is_ok())
}

impl Model {
    fn is_declared(&self, property: TermId, class: TermId) -> bool {
        self.view().contains(Triple { subject: property, predicate: v::RDF_TYPE, object: class })
    }

    /// Whether a property is declared to be transitive.
    pub(crate) fn is_transitive(&self, property: TermId) -> bool {
        self.is_declared(property, v::OWL_TRANSITIVE_PROPERTY)
    }

    /// The properties that are declared inverse to one. A symmetric property is its own.
    pub(crate) fn inverses_of(&self, property: TermId) -> impl Iterator<Item = TermId> + '_ {
        let (view, itself) = (self.view(), self.is_declared(property, v::OWL_SYMMETRIC_PROPERTY).then_some(property));
        view.objects(property, v::OWL_INVERSE_OF).chain(view.subjects(v::OWL_INVERSE_OF, property)).chain(itself)
    }

    /// Some properties and all that imply them, by sub-properties, equivalents and inverses, the nearest first.
    pub(super) fn directed_family(&self, properties: &[Directed]) -> Vec<Directed> {
        let (hierarchy, mut seen) = (self.property_hierarchy(Links::WithEquivalents), HashSet::default());
        let mut family: Vec<Directed> = properties.iter().copied().filter(|&start| seen.insert(start)).collect_vec();
        let mut next = 0;
        while let Some(&(property, direction)) = family.get(next) {
            let mut add = |directed| family.extend(seen.insert(directed).then_some(directed));
            hierarchy.step(self.view(), property, Direction::Down, &mut |lower| add((lower, direction)));
            self.inverses_of(property).for_each(|inverse| add((inverse, direction.reversed())));
            next += 1;
        }
        family
    }

    /// A repeating hop for each transitive property among those that imply some properties, and one for the rest.
    pub(super) fn hops(&self, properties: &[Directed]) -> Vec<Hop> {
        let (family, mut hops, mut covered) = (self.directed_family(properties), Vec::new(), HashSet::default());
        for &directed in &family {
            if self.is_transitive(directed.0) && !covered.contains(&directed) {
                let chained = self.directed_family(&[directed]);
                hops.push(Hop { transitive: Some(directed), ..Hop::new(self.view(), &chained, true) });
                covered.extend(chained);
            }
        }
        let rest: Vec<Directed> = family.into_iter().filter(|directed| !covered.contains(directed)).collect_vec();
        if !rest.is_empty() {
            hops.push(Hop::new(self.view(), &rest, false));
        }
        hops
    }
}
