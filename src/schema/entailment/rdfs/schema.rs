//! What the facts say about properties: which imply which, and which are symmetric or transitive.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::facts::{Ends, Facts, oriented};
use super::{Reasoner, was_found};
use crate::Result;
use crate::compact::{Seen, memory, sorted_distinct};
use crate::schema::Direction::{self, Down, Up};
use crate::schema::entailment::Tick;
use crate::term::{TermId, vocabulary as v};

/// A property as it is with `Up`, or its inverse with `Down`.
pub(super) type PropertyExpression = (TermId, Direction);

/// The predicates whose triples the rules read.
const SCHEMA_PREDICATES: [TermId; 7] = [
    v::RDF_TYPE,
    v::RDFS_DOMAIN,
    v::RDFS_RANGE,
    v::OWL_INVERSE_OF,
    v::RDFS_SUB_CLASS_OF,
    v::RDFS_SUB_PROPERTY_OF,
    v::OWL_SAME_AS,
];

/// Subproperties that OWL's vocabulary has without a triple that says so.
const BUILT_IN_SUBPROPERTIES: [(TermId, TermId); 2] =
    [(v::OWL_EQUIVALENT_CLASS, v::RDFS_SUB_CLASS_OF), (v::OWL_EQUIVALENT_PROPERTY, v::RDFS_SUB_PROPERTY_OF)];

/// What is needed to find subproperties. Each part can add to the others.
#[derive(Default)]
pub(super) struct Axioms {
    /// The subproperties of `rdfs:subPropertyOf`.
    pub subproperty_links: Vec<PropertyExpression>,
    /// The subproperties of `owl:inverseOf`, and their inverses.
    pub inverse_links: Vec<PropertyExpression>,
    /// The subproperties of `owl:sameAs`, or none if no triple uses them.
    same_as_links: Vec<PropertyExpression>,
    /// In ascending order.
    symmetric: Vec<TermId>,
    transitive: Vec<TermId>,
}

impl Axioms {
    fn len(&self) -> usize {
        let links = self.subproperty_links.len() + self.inverse_links.len() + self.same_as_links.len();
        links + self.symmetric.len() + self.transitive.len()
    }
}

/// The domains and ranges of `rdf:type` itself, with those that it has from its superproperties.
#[derive(Default)]
pub(super) struct TypeSignature {
    pub domains: Vec<TermId>,
    pub ranges: Vec<TermId>,
}

pub(super) struct Schema {
    pub facts: Facts,
    pub with_owl: bool,
    /// Whether the facts hold every type that follows, so that none needs to be derived.
    pub has_all_types: bool,
    pub axioms: Axioms,
    pub type_signature: TypeSignature,
    subproperties: RefCell<HashMap<TermId, Rc<[PropertyExpression]>>>,
    /// For the terms met so far that have other names. All the names of one thing share one list.
    aliases: RefCell<HashMap<TermId, Rc<[TermId]>>>,
}

impl Schema {
    /// Reads the axioms, and reads them again with what they imply until nothing is new.
    pub fn new(facts: Facts, with_owl: bool, tick: Tick<'_>) -> Result<Self> {
        let (axioms, type_signature, subproperties, aliases) = Default::default();
        let mut schema = Self { facts, with_owl, has_all_types: false, axioms, type_signature, subproperties, aliases };
        loop {
            tick()?;
            schema.type_signature = schema.read_type_signature();
            let axioms = schema.read_axioms(tick)?;
            if axioms.len() == schema.axioms.len() {
                return Ok(schema);
            }
            schema.axioms = axioms;
            schema.subproperties.get_mut().clear();
            schema.aliases.get_mut().clear();
        }
    }

    fn read_axioms(&self, tick: Tick<'_>) -> Result<Axioms> {
        let subproperty_links = self.subproperties(v::RDFS_SUB_PROPERTY_OF).to_vec();
        if !self.with_owl {
            return Ok(Axioms { subproperty_links, ..Axioms::default() });
        }
        let inverses = self.subproperties(v::OWL_INVERSE_OF);
        let inverse_links = inverses.iter().flat_map(|&(link, _)| [(link, Up), (link, Down)]).collect();
        let mut same_as_links = self.subproperties(v::OWL_SAME_AS).to_vec();
        same_as_links.retain(|&(link, _)| self.facts.pairs(link, Ends::ANY).next().is_some());
        let members = |class| -> Result<Vec<TermId>> {
            let mut members = Vec::new();
            was_found(
                Reasoner { schema: self, tick }
                    .types(Ends::object(class), &mut |member, _| Ok(memory::push(&mut members, member)?)),
            )?;
            Ok(sorted_distinct(members))
        };
        let (symmetric, transitive) = (members(v::OWL_SYMMETRIC_PROPERTY)?, members(v::OWL_TRANSITIVE_PROPERTY)?);
        Ok(Axioms { subproperty_links, inverse_links, same_as_links, symmetric, transitive })
    }

    fn read_type_signature(&self) -> TypeSignature {
        let (domain, range) = (self.subproperties(v::RDFS_DOMAIN), self.subproperties(v::RDFS_RANGE));
        let mut signature = TypeSignature::default();
        for (property, direction) in self.hierarchy(v::RDF_TYPE, Up) {
            let (of_subjects, of_objects) = oriented((&domain, &range), direction);
            signature.domains.extend(self.neighbours(of_subjects, property, Up));
            signature.ranges.extend(self.neighbours(of_objects, property, Up));
        }
        TypeSignature { domains: sorted_distinct(signature.domains), ranges: sorted_distinct(signature.ranges) }
    }

    /// Whether a derived type or a transitive closure is needed in a place where the rules read only facts.
    pub fn depends_on_derived_triples(&self) -> bool {
        let passes_types_on = |&(property, direction): &PropertyExpression| {
            (property, direction) != (v::RDF_TYPE, Up)
                && (SCHEMA_PREDICATES.contains(&property) || self.is_transitive(property))
        };
        self.hierarchy(v::RDF_TYPE, Up).iter().any(passes_types_on) || !self.transitive_premises().is_empty()
    }

    /// The transitive properties that imply a predicate which the rules read without taking a closure.
    pub fn transitive_premises(&self) -> Vec<TermId> {
        let mut found = Vec::new();
        for predicate in [v::RDF_TYPE, v::RDFS_DOMAIN, v::RDFS_RANGE, v::OWL_INVERSE_OF] {
            found.extend(
                self.subproperties(predicate)
                    .iter()
                    .map(|&(below, _)| below)
                    .filter(|&below| self.is_transitive(below)),
            );
        }
        sorted_distinct(found)
    }

    fn is_equivalence(&self, property: TermId) -> bool {
        self.with_owl && matches!(property, v::OWL_SAME_AS | v::OWL_EQUIVALENT_CLASS | v::OWL_EQUIVALENT_PROPERTY)
    }

    pub fn is_transitive(&self, property: TermId) -> bool {
        matches!(property, v::RDFS_SUB_CLASS_OF | v::RDFS_SUB_PROPERTY_OF)
            || self.is_equivalence(property)
            || self.axioms.transitive.binary_search(&property).is_ok()
    }

    fn is_symmetric(&self, property: TermId) -> bool {
        self.is_equivalence(property) || self.axioms.symmetric.binary_search(&property).is_ok()
    }

    /// A property, and all the properties and inverses that imply it.
    pub fn subproperties(&self, property: TermId) -> Rc<[PropertyExpression]> {
        Rc::clone(
            self.subproperties.borrow_mut().entry(property).or_insert_with(|| self.hierarchy(property, Down).into()),
        )
    }

    /// A property, and the properties and inverses above it or below it.
    fn hierarchy(&self, start: TermId, towards: Direction) -> Vec<PropertyExpression> {
        let mut found = vec![(start, Up)];
        let mut seen = [Seen::from_iter([start]), Seen::default()];
        let mut next = 0;
        while let Some(&(property, direction)) = found.get(next) {
            next += 1;
            let mut aligned = self.neighbours(&self.axioms.subproperty_links, property, towards);
            let built_in = BUILT_IN_SUBPROPERTIES.into_iter().map(|link| oriented(link, towards));
            aligned.extend(built_in.filter(|&(from, _)| self.with_owl && from == property).map(|(_, to)| to));
            let mut inverted = self.neighbours(&self.axioms.inverse_links, property, Up);
            inverted.extend(self.is_symmetric(property).then_some(property));
            for (properties, direction) in [(aligned, direction), (inverted, direction.reversed())] {
                let new = properties.into_iter().filter(|&property| seen[direction as usize].insert(property));
                found.extend(new.map(|property| (property, direction)));
            }
        }
        found
    }

    pub fn has_aliases(&self) -> bool {
        !self.axioms.same_as_links.is_empty()
    }

    /// A term and all that are the same as it. Each of them gives the same list, so its first can stand for all.
    pub fn aliases(&self, term: TermId) -> Rc<[TermId]> {
        if !self.has_aliases() || !self.facts.is_resource(term) {
            return [term].into();
        }
        if let Some(known) = self.aliases.borrow().get(&term) {
            return Rc::clone(known);
        }
        // Most terms have no alias, and need no search.
        if self.step(&self.axioms.same_as_links, term, Up).next().is_none() {
            return [term].into();
        }
        let (mut found, mut seen, mut next) = (vec![term], Seen::from_iter([term]), 0);
        while let Some(&term) = found.get(next) {
            let linked = self.step(&self.axioms.same_as_links, term, Up);
            found.extend(linked.filter(|&alias| self.facts.is_resource(alias) && seen.insert(alias)));
            next += 1;
        }
        let (found, mut known): (Rc<[TermId]>, _) = (found.into(), self.aliases.borrow_mut());
        // Without room, the list is only made again.
        if found.len() > 1 && known.try_reserve(found.len()).is_ok() {
            known.extend(found.iter().map(|&alias| (alias, Rc::clone(&found))));
        }
        found
    }

    /// The terms that one fact leads to from a resource, where both ends may go by any of their aliases.
    fn neighbours(&self, links: &[PropertyExpression], from: TermId, direction: Direction) -> Vec<TermId> {
        let (mut found, mut seen) = (Vec::new(), Seen::default());
        for &start in self.aliases(from).iter().filter(|&&start| self.facts.is_resource(start)) {
            for end in self.step(links, start, direction) {
                if !seen.contains(end) {
                    found.extend(self.aliases(end).iter().filter(|&&alias| seen.insert(alias)));
                }
            }
        }
        found
    }

    /// The terms that one fact leads to.
    fn step<'a>(
        &'a self,
        links: &'a [PropertyExpression],
        from: TermId,
        direction: Direction,
    ) -> impl Iterator<Item = TermId> + 'a {
        links.iter().flat_map(move |&(predicate, own)| {
            let direction = if own == Up { direction } else { direction.reversed() };
            self.facts
                .pairs(predicate, Ends::subject(from).oriented(direction))
                .map(move |pair| oriented(pair, direction).1)
        })
    }
}
