//! The rules for properties: subproperties, inverses, transitivity and `owl:sameAs`.

use foldhash::HashSet;

use super::facts::{Ends, oriented};
use super::schema::PropertyExpression;
use super::{Reasoner, Stop, Visit, was_found};
use crate::compact::{Seen, memory};
use crate::schema::Direction::{self, Down, Up};
use crate::term::{TermId, TermKind, vocabulary as v};
use crate::{Error, Result};

impl Reasoner<'_> {
    /// Visits the pairs that a property holds for. A pair may come twice, or have other ends than those asked for.
    pub(super) fn extension(&self, property: TermId, ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        let subproperties = self.schema.subproperties(property);
        self.facts(&subproperties, ends, visit)?;
        // The closure of a transitive property holds the closures of its subproperties.
        let is_transitive = self.schema.is_transitive(property);
        if is_transitive {
            self.transitive_closure(property, ends, visit)?;
        }
        for &(subproperty, direction) in subproperties.iter() {
            let ends = ends.oriented(direction);
            let mut visit = |subject, object| self.visit_oriented((subject, object), direction, visit);
            if !is_transitive && self.schema.is_transitive(subproperty) {
                self.transitive_closure(subproperty, ends, &mut visit)?;
            }
            if subproperty == v::RDF_TYPE && !self.schema.has_all_types {
                self.types(ends, &mut visit)?;
            }
            self.reflexive_pairs(subproperty, ends, &mut visit)?;
        }
        Ok(())
    }

    /// Visits a pair or its inverse, unless that would make a literal the subject.
    #[inline]
    fn visit_oriented(&self, pair: (TermId, TermId), direction: Direction, visit: Visit<'_>) -> Result<(), Stop> {
        let (subject, object) = oriented(pair, direction);
        if direction == Up || self.schema.facts.is_resource(subject) { visit(subject, object) } else { Ok(()) }
    }

    /// Visits the facts of some properties, under every alias that their ends have.
    pub(super) fn facts(&self, properties: &[PropertyExpression], ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        if !self.schema.has_aliases() {
            return self.facts_as_written(properties, ends, visit);
        }
        let to_look_up = |end: Option<TermId>| {
            end.map_or(vec![None], |end| self.schema.aliases(end).iter().copied().map(Some).collect())
        };
        let to_report = |end: Option<TermId>, found| end.map_or_else(|| self.schema.aliases(found), |end| [end].into());
        let mut reported = HashSet::default();
        let mut visit_aliases = |subject, object| {
            let (subjects, objects) = (to_report(ends.subject, subject), to_report(ends.object, object));
            // Many facts may join the same two things under different names.
            reported.try_reserve(1).map_err(Error::from)?;
            if subjects.len() + objects.len() > 2 && !reported.insert((subjects[0], objects[0])) {
                return Ok(());
            }
            for &subject in subjects.iter() {
                for &object in objects.iter() {
                    (self.tick)()?;
                    visit(subject, object)?;
                }
            }
            Ok(())
        };
        let objects = to_look_up(ends.object);
        for subject in to_look_up(ends.subject) {
            for &object in &objects {
                self.facts_as_written(properties, Ends { subject, object }, &mut visit_aliases)?;
            }
        }
        Ok(())
    }

    fn facts_as_written(&self, properties: &[PropertyExpression], ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        for &(predicate, direction) in properties {
            (self.tick)()?;
            for pair in self.schema.facts.pairs(predicate, ends.oriented(direction)) {
                (self.tick)()?;
                self.visit_oriented(pair, direction, visit)?;
            }
        }
        Ok(())
    }

    /// The distinct objects of the facts for `Up`, and their subjects for `Down`.
    fn distinct_ends(
        &self,
        properties: &[PropertyExpression],
        ends: Ends,
        direction: Direction,
    ) -> Result<Vec<TermId>> {
        let mut found = Distinct::default();
        was_found(
            self.facts(properties, ends, &mut |subject, object| found.add(oriented((subject, object), direction).1)),
        )?;
        Ok(found.terms)
    }

    /// The starts, and all that any number of facts lead to from them, breadth first.
    pub(super) fn reachable(
        &self,
        properties: &[PropertyExpression],
        starts: &[TermId],
        direction: Direction,
    ) -> Result<Vec<TermId>, Stop> {
        let (mut found, mut next) = (Distinct::default(), 0);
        starts.iter().try_for_each(|&start| found.add(start))?;
        let mut followed = Seen::default();
        while let Some(&term) = found.terms.get(next) {
            next += 1;
            // All the aliases of a term lead to the same terms.
            if self.schema.has_aliases() && !followed.insert(self.schema.aliases(term)[0]) {
                continue;
            }
            let ends = Ends::subject(term).oriented(direction);
            self.facts(properties, ends, &mut |subject, object| found.add(oriented((subject, object), direction).1))?;
        }
        Ok(found.terms)
    }

    pub(super) fn transitive_closure(&self, property: TermId, ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        let links = self.schema.subproperties(property);
        let (starts, direction) = match (ends.subject, ends.object) {
            (Some(subject), _) => (vec![subject], Up),
            (None, Some(object)) => (vec![object], Down),
            (None, None) => (self.distinct_ends(&links, ends, Down)?, Up),
        };
        for start in starts {
            let neighbours = self.distinct_ends(&links, Ends::subject(start).oriented(direction), direction)?;
            for end in self.reachable(&links, &neighbours, direction)? {
                let (subject, object) = oriented((start, end), direction);
                visit(subject, object)?;
            }
        }
        Ok(())
    }

    /// Each class is its own subclass, and each property its own subproperty. Other predicates have no such pairs.
    pub(super) fn reflexive_pairs(&self, predicate: TermId, ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        let metaclasses: &[TermId] = match predicate {
            v::RDFS_SUB_CLASS_OF => &[v::RDFS_CLASS, v::OWL_CLASS],
            v::RDFS_SUB_PROPERTY_OF => &[v::RDF_PROPERTY],
            _ => return Ok(()),
        };
        let (links, typing) = (self.schema.subproperties(predicate), self.schema.subproperties(v::RDF_TYPE));
        let only = ends.subject.or(ends.object);
        let each_term = |add: &mut dyn FnMut(TermId) -> Result<(), Stop>| {
            self.facts(&links, Ends::subject(only), &mut |lower, _| add(lower))?;
            self.facts(&links, Ends::object(only), &mut |_, upper| add(upper))?;
            for &metaclass in metaclasses {
                self.facts(&typing, Ends { subject: only, object: Some(metaclass) }, &mut |member, _| add(member))?;
            }
            match predicate {
                v::RDFS_SUB_CLASS_OF => self.facts(&typing, Ends::object(only), &mut |_, class| add(class)),
                _ => self.used_predicates(only).into_iter().try_for_each(add),
            }
        };
        let mut terms = Distinct::default();
        // For a single term, the first reason is enough.
        was_found(each_term(&mut |term| terms.add(term).and(if only.is_some() { Err(Stop::Found) } else { Ok(()) })))?;
        terms
            .terms
            .into_iter()
            .filter(|&term| self.schema.facts.is_resource(term))
            .try_for_each(|term| visit(term, term))
    }

    /// The predicates of stated triples with their aliases, or just `only` if it is one of them.
    pub(super) fn used_predicates(&self, only: Option<TermId>) -> Vec<TermId> {
        let stated = &self.schema.facts.stated;
        match only {
            Some(term) if self.schema.aliases(term).iter().any(|&alias| stated.is_predicate(alias)) => vec![term],
            Some(_) => Vec::new(),
            None => stated.predicates().flat_map(|predicate| self.schema.aliases(predicate).to_vec()).collect(),
        }
    }

    /// Every IRI that may be the predicate of a triple that holds.
    pub(super) fn possible_predicates(&self) -> Result<Vec<TermId>> {
        let (view, axioms) = (&self.schema.facts.stated.view, &self.schema.axioms);
        let mut predicates = view.predicates();
        predicates.extend([v::RDF_TYPE, v::RDFS_SUB_CLASS_OF, v::RDFS_SUB_PROPERTY_OF]);
        for links in [&axioms.subproperty_links, &axioms.inverse_links] {
            predicates.extend(self.distinct_ends(links, Ends::ANY, Up)?);
        }
        predicates.retain(|&predicate| view.dictionary().kind(predicate) == TermKind::Iri);
        Ok(predicates)
    }
}

/// Terms in the order in which they were first added.
#[derive(Default)]
struct Distinct {
    terms: Vec<TermId>,
    seen: Seen,
}

impl Distinct {
    #[inline]
    fn add(&mut self, term: TermId) -> Result<(), Stop> {
        if self.seen.insert(term) {
            memory::push(&mut self.terms, term)?;
        }
        Ok(())
    }
}
