//! The released methods of [`Model`] that the class model has outgrown. Nothing else in the crate uses them.

#![allow(deprecated)]

use super::properties::PROPERTY_CLASSES;
use super::{ClassModel, Direction, Links, Model, PropertyUse, Relation};
use crate::Result;
use crate::compact::{IdSet, Seen, sorted_distinct};
use crate::store::Pattern;
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind};

impl Model {
    /// The members of classes and of their subclasses, each once, those of nearer classes first.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn instances(&self, classes: &[TermId], links: Links) -> impl Iterator<Item = TermId> + use<> {
        let (view, typing, mut seen) = (self.view().clone(), self.typing(links), Seen::default());
        let classes = self.class_hierarchy(links).walk(self.view(), classes, Direction::Down);
        classes
            .flat_map(move |class| typing.neighbours(&view, class, Direction::Down))
            .filter(move |&member| seen.insert(member))
    }

    /// The stated classes of a resource, and then their superclasses.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn classes_of(&self, resource: TermId, links: Links) -> impl Iterator<Item = TermId> + use<> {
        let stated = self.typing(links).neighbours(self.view(), resource, Direction::Up);
        self.class_hierarchy(links).walk(self.view(), &stated, Direction::Up)
    }

    /// Whether a term is used as a type, stands in a subclass link, or is declared to be a class.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn is_class(&self, term: TermId, links: Links) -> bool {
        self.typing(links).degree(self.view(), term, Direction::Down) > 0
            || self.is_linked(&self.class_hierarchy(links), term)
            || self.classes_of(term, links).any(|class| matches!(class, v::RDFS_CLASS | v::OWL_CLASS))
    }

    /// Every term for which [`Self::is_class`] holds.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn classes(&self, links: Links) -> IdSet {
        let mut classes: IdSet = self.instances(&[v::RDFS_CLASS, v::OWL_CLASS], links).collect();
        classes.extend(self.typing(links).pairs(self.view()).map(|pair| pair.1));
        classes.extend(self.class_hierarchy(links).pairs(self.view()).flat_map(|(lower, upper)| [lower, upper]));
        classes
    }

    /// Whether a resource is a member of a class, which may be an `owl:unionOf`, `owl:intersectionOf`
    /// or `owl:oneOf`.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn is_member(&self, resource: TermId, class: TermId) -> bool {
        self.class_model().is_ok_and(|classes| classes.is_member(resource, class))
    }

    /// From resources up to all their labels.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn labelling(&self, links: Links) -> Relation {
        let kinds = [v::SKOS_PREF_LABEL, v::SKOS_ALT_LABEL, v::SKOS_HIDDEN_LABEL].into_iter();
        kinds.fold(self.relation(v::RDFS_LABEL, links), |all, kind| all.with(&self.family(kind, links), Direction::Up))
    }

    /// The resources that have a name as their label or local name, in ascending order.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn named(&self, name: &str, links: Links) -> Result<Vec<TermId>> {
        let (view, labelling) = (self.view(), self.labelling(links));
        let mut resources = Vec::new();
        for term in self.text().named(view.dictionary(), name)? {
            if view.dictionary().kind(term) == TermKind::Iri {
                resources.push(term);
            } else {
                labelling.step(view, term, Direction::Down, &mut |resource| resources.push(resource));
            }
        }
        Ok(sorted_distinct(resources))
    }

    /// Whether a term is used as a predicate, stands in a sub-property link, or is declared a property.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn is_property(&self, term: TermId, links: Links) -> bool {
        self.view().count(Pattern::new(None, term, None)) > 0
            || self.is_linked(&self.property_hierarchy(links), term)
            || self.classes_of(term, links).any(|class| PROPERTY_CLASSES.contains(&class))
    }

    /// Every term for which [`Self::is_property`] holds.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn properties(&self, links: Links) -> IdSet {
        let mut properties: IdSet = self.instances(&PROPERTY_CLASSES, links).chain(self.view().predicates()).collect();
        properties.extend(self.property_hierarchy(links).pairs(self.view()).flat_map(|(lower, upper)| [lower, upper]));
        properties
    }

    /// The properties that apply to classes by RDFS or by use, the most used first.
    /// Use is counted on the first `most` members.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn properties_of(&self, classes: &[TermId], most: usize) -> Vec<PropertyUse> {
        ClassModel::stated(self).properties_of(classes, most)
    }

    /// The named classes with no named class above them, and one of each cycle that has nothing above it.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn roots(&self, hierarchy: &Relation) -> Vec<TermId> {
        ClassModel::stated(self).roots(hierarchy)
    }

    /// A shortest way from one of the [roots](Self::roots) down to a class.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn path_from_root(&self, hierarchy: &Relation, class: TermId) -> Vec<TermId> {
        ClassModel::stated(self).path_from_root(hierarchy, &self.roots(hierarchy), class)
    }

    /// The named classes directly below one.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn children(&self, hierarchy: &Relation, parent: TermId) -> Vec<TermId> {
        ClassModel::stated(self).named_neighbours(hierarchy, parent, Direction::Down)
    }

    /// How much there is to find under a class: its members and the classes below it.
    #[doc(hidden)]
    #[deprecated(note = "use the methods of `Database`, which follow the profile and OWL")]
    pub fn weight(&self, hierarchy: &Relation, class: TermId) -> usize {
        ClassModel::stated(self).weight(hierarchy, class)
    }
}
