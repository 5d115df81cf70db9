//! A hierarchy as a tree to browse: its roots, each class's children, and the way down to a class.
//!
//! The tree holds named classes only, and looks through the class expressions between them.
//! Classes that are declared equivalent stand side by side, with the same parents and children.

use foldhash::HashMap;

use super::{ClassModel, Direction, Relation};
use crate::compact::CollectVec;
use crate::compact::{IdSet, Seen, sorted_distinct};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind};

impl ClassModel {
    /// Whether a term is an IRI, and no restriction.
    pub fn is_named(&self, term: TermId) -> bool {
        self.view().dictionary().kind(term) == TermKind::Iri && !self.is_expression(term)
    }

    /// A class, and those that are declared equivalent to it if the hierarchy follows such declarations.
    pub(super) fn equivalents(&self, hierarchy: &Relation, class: TermId) -> Vec<TermId> {
        if !hierarchy.reversed_predicates().contains(&v::OWL_EQUIVALENT_CLASS) {
            return vec![class];
        }
        let equivalence =
            Relation::new([v::OWL_EQUIVALENT_CLASS].into()).with(&[v::OWL_EQUIVALENT_CLASS], Direction::Down);
        equivalence.walk(self.view(), &[class], Direction::Up).collect_vec()
    }

    /// The named classes directly above or below one, in ascending order.
    pub fn named_neighbours(&self, hierarchy: &Relation, class: TermId, direction: Direction) -> Vec<TermId> {
        let mut pending = self.equivalents(hierarchy, class);
        let (mut seen, mut found): (Seen, _) = (pending.iter().copied().collect(), Vec::new());
        while let Some(from) = pending.pop() {
            hierarchy.step(self.view(), from, direction, &mut |next| {
                if !seen.insert(next) {
                    return;
                }
                let mut names = self.equivalents(hierarchy, next);
                if names.iter().any(|&name| self.is_named(name)) {
                    names.retain(|&name| self.is_named(name));
                    found.append(&mut names);
                } else {
                    pending.push(next);
                }
            });
        }
        sorted_distinct(found)
    }

    /// The named classes with no named class above them, and one of each cycle that has nothing
    /// above it. So every named class is below some root.
    pub fn roots(&self, hierarchy: &Relation) -> Vec<TermId> {
        let view = self.view();
        let classes: Vec<TermId> =
            self.all_classes(hierarchy).iter().filter(|&class| self.is_named(class)).collect_vec();
        let parent = |class: TermId| self.named_neighbours(hierarchy, class, Direction::Up).first().copied();
        let mut roots: Vec<TermId> = classes.iter().copied().filter(|&class| parent(class).is_none()).collect_vec();
        let mut covered: IdSet = hierarchy.walk(view, &roots, Direction::Down).collect();
        for class in classes {
            if !covered.contains(class) {
                let mut climbed = Seen::default();
                let on_cycle =
                    std::iter::successors(Some(class), |&class| parent(class)).find(|&class| !climbed.insert(class));
                roots.extend(on_cycle);
                covered.extend(hierarchy.walk(view, on_cycle.as_slice(), Direction::Down));
            }
        }
        roots
    }

    /// A shortest way from one of the [roots](Self::roots) down to a class.
    pub fn path_from_root(&self, hierarchy: &Relation, roots: &[TermId], class: TermId) -> Vec<TermId> {
        let roots: Seen = roots.iter().copied().collect();
        let (mut above, mut reached_from) = (vec![class], HashMap::<TermId, TermId>::default());
        let mut next = 0;
        while let Some(&child) = above.get(next).filter(|&&term| !roots.contains(term)) {
            for parent in self.named_neighbours(hierarchy, child, Direction::Up) {
                if parent != class && !reached_from.contains_key(&parent) {
                    reached_from.insert(parent, child);
                    above.push(parent);
                }
            }
            next += 1;
        }
        let top = above.get(next).or(above.last()).copied();
        std::iter::successors(top, |parent| reached_from.get(parent).copied()).collect_vec()
    }

    /// How much there is to find under a class: its members and the classes below it.
    pub fn weight(&self, hierarchy: &Relation, class: TermId) -> usize {
        let below = hierarchy.walk(self.view(), &[class], Direction::Down);
        below.map(|class| 1 + self.typing().degree(self.view(), class, Direction::Down)).sum()
    }
}
