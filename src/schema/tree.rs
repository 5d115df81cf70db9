//! A hierarchy as a tree to browse: its roots, each class's children, and the way down to a class.

use super::{Direction, Links, Model, Relation};
use crate::compact::{IdSet, Seen};
use crate::term::{TermId, TermKind};

impl Model {
    /// The named classes with no named class above them, and one of each cycle that has nothing
    /// above it. So every named class is below some root.
    pub fn roots(&self, hierarchy: &Relation) -> Vec<TermId> {
        let view = self.view();
        let mut classes = self.classes(Links::Rdfs);
        classes.extend(hierarchy.pairs(view).flat_map(|(lower, upper)| [lower, upper]));
        let is_named = |term: TermId| view.dictionary().kind(term) == TermKind::Iri;
        let parent = |class: TermId| {
            let mut found = None;
            hierarchy.step(view, class, Direction::Up, &mut |parent| {
                found = found.or(Some(parent).filter(|&parent| parent != class && is_named(parent)))
            });
            found
        };
        let mut roots: Vec<TermId> =
            classes.iter().filter(|&class| is_named(class) && parent(class).is_none()).collect();
        let mut covered: IdSet = hierarchy.walk(view, &roots, Direction::Down).collect();
        for class in classes.iter().filter(|&class| is_named(class)) {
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
    pub fn path_from_root(&self, hierarchy: &Relation, class: TermId) -> Vec<TermId> {
        let (view, roots) = (self.view(), self.roots(hierarchy).into_iter().collect::<Seen>());
        let mut above: Vec<TermId> = Vec::new();
        for term in hierarchy.walk(view, &[class], Direction::Up) {
            above.push(term);
            if roots.contains(term) {
                break;
            }
        }
        // Breadth first, a term's earliest child in the list is the one that it was reached from.
        let place: foldhash::HashMap<TermId, u32> = above.iter().copied().zip(0..).collect();
        let child = |&parent: &TermId| {
            let children = hierarchy.neighbours(view, parent, Direction::Down);
            children
                .iter()
                .filter_map(|child| place.get(child))
                .min()
                .filter(|_| parent != class)
                .map(|&at| above[at as usize])
        };
        std::iter::successors(above.last().copied(), child).collect()
    }

    /// The named classes directly below one.
    pub fn children(&self, hierarchy: &Relation, parent: TermId) -> Vec<TermId> {
        let mut children = hierarchy.neighbours(self.view(), parent, Direction::Down);
        children.retain(|&child| child != parent && self.view().dictionary().kind(child) == TermKind::Iri);
        children
    }

    /// How much there is to find under a class: its members and the classes below it.
    pub fn weight(&self, hierarchy: &Relation, class: TermId) -> usize {
        let typing = self.typing(Links::Rdfs);
        let below = hierarchy.walk(self.view(), &[class], Direction::Down);
        below.map(|class| 1 + typing.degree(self.view(), class, Direction::Down)).sum()
    }
}
