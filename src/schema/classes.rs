//! Classes and their members.

use super::{Direction, Links, Model, Relation};
use crate::compact::{IdSet, Seen};
use crate::term::TermId;
use crate::term::vocabulary as v;

impl Model {
    /// From resources up to the classes that they are stated to have.
    pub fn typing(&self, links: Links) -> Relation {
        self.relation(v::RDF_TYPE, links)
    }

    /// The members of classes and of their subclasses, each once, those of nearer classes first.
    pub fn instances(&self, classes: &[TermId], links: Links) -> impl Iterator<Item = TermId> + use<> {
        let (view, typing, mut seen) = (self.view().clone(), self.typing(links), Seen::default());
        let classes = self.class_hierarchy(links).walk(self.view(), classes, Direction::Down);
        classes
            .flat_map(move |class| typing.neighbours(&view, class, Direction::Down))
            .filter(move |&member| seen.insert(member))
    }

    /// The stated classes of a resource, and then their superclasses.
    pub fn classes_of(&self, resource: TermId, links: Links) -> impl Iterator<Item = TermId> + use<> {
        let stated = self.typing(links).neighbours(self.view(), resource, Direction::Up);
        self.class_hierarchy(links).walk(self.view(), &stated, Direction::Up)
    }

    /// Whether a term is used as a type, stands in a subclass link, or is declared to be a class.
    pub fn is_class(&self, term: TermId, links: Links) -> bool {
        self.typing(links).degree(self.view(), term, Direction::Down) > 0
            || self.is_linked(&self.class_hierarchy(links), term)
            || self.classes_of(term, links).any(|class| matches!(class, v::RDFS_CLASS | v::OWL_CLASS))
    }

    /// Whether a term is at either end of a link.
    pub fn is_linked(&self, relation: &Relation, term: TermId) -> bool {
        [Direction::Up, Direction::Down].into_iter().any(|direction| relation.degree(self.view(), term, direction) > 0)
    }

    /// Every term for which [`Self::is_class`] holds.
    pub fn classes(&self, links: Links) -> IdSet {
        let mut classes: IdSet = self.instances(&[v::RDFS_CLASS, v::OWL_CLASS], links).collect();
        classes.extend(self.typing(links).pairs(self.view()).map(|pair| pair.1));
        classes.extend(self.class_hierarchy(links).pairs(self.view()).flat_map(|(lower, upper)| [lower, upper]));
        classes
    }

    /// Whether a resource is a member of a class, which may be an `owl:unionOf`, `owl:intersectionOf`
    /// or `owl:oneOf`.
    pub fn is_member(&self, resource: TermId, class: TermId) -> bool {
        self.class_model().is_ok_and(|classes| classes.is_member(resource, class))
    }
}
