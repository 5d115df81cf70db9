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
        let stated: Seen = self.classes_of(resource, Links::Rdfs).collect();
        // The expressions that the class is built from, and then the least set of them that holds.
        let (mut expressions, mut seen) = (vec![class], Seen::from_iter([class]));
        let parts = |expression, property| self.view().objects(expression, property).map(|list| self.members(list));
        let equivalents = |expression| self.view().objects(expression, v::OWL_EQUIVALENT_CLASS);
        let mut next = 0;
        while let Some(&expression) = expressions.get(next) {
            let inner = parts(expression, v::OWL_UNION_OF).chain(parts(expression, v::OWL_INTERSECTION_OF)).flatten();
            expressions.extend(inner.chain(equivalents(expression)).filter(|&part| seen.insert(part)));
            next += 1;
        }
        let (mut holding, mut grown) = (stated, true);
        while std::mem::take(&mut grown) {
            for &expression in expressions.iter().rev() {
                let holds = matches!(expression, v::RDFS_RESOURCE | v::OWL_THING)
                    || equivalents(expression).any(|other| holding.contains(other))
                    || parts(expression, v::OWL_ONE_OF).any(|members| members.contains(&resource))
                    || parts(expression, v::OWL_UNION_OF).flatten().any(|part| holding.contains(part))
                    || parts(expression, v::OWL_INTERSECTION_OF)
                        .any(|all| all.iter().all(|&part| holding.contains(part)));
                grown |= holds && holding.insert(expression);
            }
        }
        holding.contains(class)
    }
}
