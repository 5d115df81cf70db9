//! The rules for `rdf:type`: domains, ranges and subclasses.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::facts::{Ends, oriented};
use super::{Reasoner, Stop, Visit, was_found};
use crate::compact::{Seen, memory};
use crate::schema::Direction::{self, Down, Up};
use crate::term::{TermId, vocabulary as v};
use crate::{Error, Result};

impl Reasoner<'_> {
    /// Visits members and their classes. A pair may come twice, or have another class than the one asked for.
    pub(super) fn types(&self, ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        if let (None, Some(class)) = (ends.subject, ends.object) {
            for subclass in self.classes_from(&[class], Down)? {
                self.direct_types(Ends::object(subclass), &mut |member, _| visit(member, class))?;
            }
            return Ok(());
        }
        let mut superclasses = HashMap::default();
        self.direct_types(Ends::subject(ends.subject), &mut |member, class| {
            superclasses.try_reserve(1).map_err(Error::from)?;
            let above = match superclasses.entry(class) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => unknown.insert(self.classes_from(&[class], Up)?),
            };
            (self.tick)()?;
            above.iter().try_for_each(|&superclass| visit(member, superclass))
        })
    }

    /// Some classes, and all the classes above them or below them.
    fn classes_from(&self, classes: &[TermId], direction: Direction) -> Result<Vec<TermId>, Stop> {
        let links = self.schema.subproperties(v::RDFS_SUB_CLASS_OF);
        self.reachable(&links, classes, direction)
    }

    /// Visits the types that need no subclass link.
    fn direct_types(&self, ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        self.base_types(ends, visit)?;
        let asked_for = |classes: &[TermId]| -> Vec<TermId> {
            classes.iter().copied().filter(|&class| ends.object.is_none_or(|only| only == class)).collect()
        };
        let signature = &self.schema.type_signature;
        let (domains, ranges) = (asked_for(&signature.domains), asked_for(&signature.ranges));
        // Whatever has a type is in the domains of `rdf:type`. A class with a member is in its ranges, and so has a type.
        if !domains.is_empty() {
            let mut seen = Seen::default();
            self.base_types(Ends::subject(ends.subject), &mut |member, _| {
                if seen.insert(member) { domains.iter().try_for_each(|&domain| visit(member, domain)) } else { Ok(()) }
            })?;
        }
        let classes_of_classes = [domains, ranges].concat();
        if !signature.ranges.is_empty() && !classes_of_classes.is_empty() {
            for class in self.inhabited_classes(ends.subject)? {
                classes_of_classes.iter().try_for_each(|&metaclass| visit(class, metaclass))?;
            }
        }
        Ok(())
    }

    /// The classes that have a member, or just `only` if it has one.
    fn inhabited_classes(&self, only: Option<TermId>) -> Result<Vec<TermId>, Stop> {
        // Some predicate is always an `rdf:Property`, so the domains and ranges of `rdf:type` are never empty.
        let signature = &self.schema.type_signature;
        let mut direct = [&signature.domains[..], &signature.ranges].concat();
        let mut inhabited = Vec::new();
        if let Some(class) = only {
            for subclass in self.classes_from(&[class], Down)? {
                if direct.contains(&subclass)
                    || was_found(self.base_types(Ends::object(subclass), &mut |_, _| Err(Stop::Found)))?
                {
                    inhabited.push(class);
                    break;
                }
            }
        } else {
            let mut seen = Seen::default();
            self.base_types(Ends::ANY, &mut |_, class| {
                direct.extend(seen.insert(class).then_some(class));
                Ok(())
            })?;
            inhabited = self.classes_from(&direct, Up)?;
        }
        inhabited.retain(|&class| self.schema.facts.is_resource(class));
        Ok(inhabited)
    }

    /// Visits the types that depend on no derived type: stated, from a domain or a range, or from use as a predicate.
    fn base_types(&self, ends: Ends, visit: Visit<'_>) -> Result<(), Stop> {
        self.facts(&self.schema.subproperties(v::RDF_TYPE), ends, visit)?;
        for (signature, direction) in [(v::RDFS_DOMAIN, Up), (v::RDFS_RANGE, Down)] {
            let mut declarations = Vec::new();
            self.facts(&self.schema.subproperties(signature), Ends::object(ends.object), &mut |property, class| {
                Ok(memory::push(&mut declarations, [property, class])?)
            })?;
            declarations.sort_unstable();
            declarations.dedup();
            for of_one_property in declarations.chunk_by(|one, other| one[0] == other[0]) {
                self.users_of(of_one_property[0][0], ends.subject, direction, &mut |member| {
                    of_one_property.iter().try_for_each(|&[_, class]| visit(member, class))
                })?;
            }
        }
        for &class in self.schema.aliases(v::RDF_PROPERTY).iter() {
            if ends.object.is_none_or(|only| only == class) {
                self.used_predicates(ends.subject).into_iter().try_for_each(|predicate| visit(predicate, class))?;
            }
        }
        Ok(())
    }

    /// Visits each subject of a property for `Up`, and each object but the literals for `Down`; or just `only`.
    /// A transitive closure has the same subjects and objects as its facts, so it is not needed here.
    fn users_of(
        &self,
        property: TermId,
        only: Option<TermId>,
        direction: Direction,
        visit: &mut dyn FnMut(TermId) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (subproperties, ends) = (self.schema.subproperties(property), Ends::subject(only).oriented(direction));
        let mut seen = Seen::default();
        let mut visit_once = |subject, object| {
            let user = oriented((subject, object), direction).0;
            if self.schema.facts.is_resource(user) && seen.insert(user) { visit(user) } else { Ok(()) }
        };
        self.facts(&subproperties, ends, &mut visit_once)?;
        subproperties.iter().try_for_each(|&(subproperty, _)| self.reflexive_pairs(subproperty, ends, &mut visit_once))
    }
}
