//! The classes that a search covers, and their siblings.

use std::rc::Rc;

use super::Search;
use super::resolve::ordered;
use crate::schema::Direction;
use crate::schema::entailment::Entailment;
use crate::term::vocabulary::{OWL_THING, RDFS_RESOURCE};
use crate::term::{Seen, TermId};

impl Search {
    /// Whether the class is `*` or was left out.
    pub(super) fn is_of_anything(&self) -> bool {
        self.syntax.class.is_anything() && !self.syntax.kinds
    }

    /// Some classes and all below them, nearest first.
    pub(super) fn below(&self, classes: &[TermId]) -> Vec<TermId> {
        self.hierarchy.walk(self.context.view(), classes, Direction::Down).collect()
    }

    /// The classes that share a direct parent with one of the search's, and are neither that nor below it.
    pub(super) fn siblings(&self) -> Vec<TermId> {
        let (view, own) = (self.context.view(), self.below(&self.classes).into_iter().collect::<Seen>());
        let linked = |class, direction| self.hierarchy.neighbours(view, class, direction);
        // An equivalence is a link both ways, and makes neither class the other's parent.
        let is_parent = |lower, upper| {
            !matches!(upper, RDFS_RESOURCE | OWL_THING) && !linked(upper, Direction::Up).contains(&lower)
        };
        let parents = self.classes.iter().flat_map(|&class| {
            linked(class, Direction::Up).into_iter().filter(move |&parent| is_parent(class, parent))
        });
        let children = parents.flat_map(|parent| {
            linked(parent, Direction::Down).into_iter().filter(move |&child| is_parent(child, parent))
        });
        ordered(children.filter(|&child| !own.contains(child))).to_vec()
    }

    /// The classes whose members are candidates, or after `kinds of` the candidates themselves.
    pub(super) fn candidates(&self, classes: &[TermId]) -> Rc<[TermId]> {
        let is_implied =
            matches!(self.context.settings.entailment, Entailment::Rdfs | Entailment::RdfsPlus) && !self.syntax.kinds;
        if is_implied {
            return ordered(classes.iter().copied());
        }
        let view = self.context.view();
        if !self.syntax.kinds || classes != self.classes {
            return ordered(self.below(classes));
        }
        // One of the classes counts if it is strictly below another of them.
        let is_lower = |class: TermId| {
            classes.iter().any(|&other| other != class && self.reaches(class, other) && !self.reaches(other, class))
        };
        let aliases: Seen = self.hierarchy.walk(view, classes, Direction::Up).collect();
        ordered(self.below(classes).into_iter().filter(|&class| !aliases.contains(class) || is_lower(class)))
    }

    fn reaches(&self, lower: TermId, upper: TermId) -> bool {
        self.hierarchy.walk(self.context.view(), &[lower], Direction::Up).any(|class| class == upper)
    }
}
