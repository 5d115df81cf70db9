//! The classes that a search covers, and their siblings.

use std::rc::Rc;

use foldhash::HashMap;

use super::Search;
use super::resolve::{Condition, ordered};
use super::route::RouteStep;
use crate::compact::CollectVec;
use crate::compact::{IdSet, Seen};
use crate::query::algebra::Path;
use crate::schema::entailment::Entailment;
use crate::schema::{Direction, EXPRESSION_VOCABULARY, is_top};
use crate::term::vocabulary::{OWL, OWL_THING, RDF_FIRST, RDFS_RESOURCE};
use crate::term::{TermId, TermRef};

/// With more hits than this, a walk down meets the first of them soon.
const FEW_HITS: usize = 2000;

/// About as many members as a few pages hold.
const MOST_PAGED_MEMBERS: usize = 20_000;

/// Parts of OWL's names for restrictions, and for those of their properties that give no hits.
const RESTRICTION_WORDS: [&str; 6] =
    ["Restriction", "allValuesFrom", "ardinality", "onClass", "onDataRange", "hasSelf"];

impl Condition {
    /// Whether all that meets it is the subject of a triple, as is what words find, and what a stated link starts from.
    pub(super) fn implies_described(&self) -> bool {
        let is_stated = |step: &RouteStep| matches!(step.path, Path::Link(_)) && !step.is_inherited && !step.is_label;
        self.ranked_texts().next().is_some() || !self.negated && self.route.first().is_some_and(is_stated)
    }
}

impl Search {
    /// Whether the hits may be anything that is described: the class is `*` or `owl:Thing`, or was left out.
    pub(super) fn is_of_anything(&self) -> bool {
        !self.syntax.kinds && (self.syntax.class.is_anything() || self.covers_everything(&self.classes))
    }

    /// Whether one of some classes, which are in ascending order, holds everything.
    pub(super) fn covers_everything(&self, classes: &[TermId]) -> bool {
        self.entailment.is_none() && [OWL_THING, RDFS_RESOURCE].iter().any(|top| classes.binary_search(top).is_ok())
    }

    /// Whether restrictions and the like are kept out of the hits, as they are unless their vocabulary is named.
    pub(super) fn hides_expressions(&self) -> bool {
        let is_vocabulary = |&term: &TermId| match self.context.view().term(term) {
            TermRef::Iri { namespace: OWL, local } if RESTRICTION_WORDS.iter().any(|word| local.contains(word)) => true,
            _ => EXPRESSION_VOCABULARY.contains(&term),
        };
        let mut named = self.resolved.iter().flat_map(|resolution| &resolution.terms);
        self.class_model.has_expressions() && !named.any(is_vocabulary)
    }

    /// Removes what is hidden from some terms. The cell of a list stays if it has the class that was asked for.
    pub(super) fn hide_expressions(&self, terms: &mut Vec<TermId>) {
        if self.hides_expressions() {
            let is_cell = |term| self.context.view().objects(term, RDF_FIRST).next().is_some();
            terms.retain(|&term| !self.class_model.is_expression(term) || is_cell(term) && !self.is_of_anything());
        }
    }

    /// Puts in the place of each class expression the named class from which a walk down came to it.
    pub(super) fn name_expressions(&self, walked: &mut [TermId], positions: &HashMap<TermId, u32>) {
        for at in 0..walked.len() {
            if self.class_model.is_expression(walked[at]) {
                let parents = self.hierarchy.neighbours(self.context.view(), walked[at], Direction::Up);
                let first = parents.iter().filter_map(|parent| positions.get(parent)).min();
                walked[at] = walked[first.map_or(at, |&first| at.min(first as usize))];
            }
        }
    }

    /// Some classes and all below them, nearest first.
    pub(super) fn below(&self, classes: &[TermId]) -> Vec<TermId> {
        self.hierarchy.walk(self.context.view(), classes, Direction::Down).collect_vec()
    }

    /// The first few hits of `kinds of`, with as much of the walk down as it takes to reach them.
    /// `None` if the order of the hits is not that of their parents in the walk.
    pub(super) fn first_kinds(
        &self,
        hits: &[TermId],
        tops: &[TermId],
        needed: usize,
    ) -> Option<(Vec<TermId>, Vec<TermId>)> {
        if !self.syntax.kinds || tops != self.classes || tops.iter().copied().any(is_top) {
            return None;
        }
        let (view, is_hit): (_, IdSet) = (self.context.view(), hits.iter().copied().collect());
        // A walk that keeps to what is above the hits meets those in the same order. On pages the way down is
        // at hand already, and the way up is not.
        let above =
            (hits.len() <= FEW_HITS && !view.is_paged()).then(|| self.hierarchy.closure(view, hits, Direction::Up));
        let is_on_the_way = |class| above.as_ref().is_none_or(|above| above.binary_search(&class).is_ok());
        let (mut walked, mut seen): (_, Seen) = (tops.to_vec(), tops.iter().copied().collect());
        let (mut first, mut taken, mut done) = (Vec::new(), Seen::default(), 0);
        while let Some(&class) = walked.get(done).filter(|_| first.len() < needed) {
            self.hierarchy.step(view, class, Direction::Down, &mut |kind| {
                first.extend((is_hit.contains(kind) && taken.insert(kind)).then_some(kind));
                walked.extend((is_on_the_way(kind) && seen.insert(kind)).then_some(kind));
            });
            done += 1;
        }
        (first.len() >= needed.min(hits.len())).then_some((first, walked))
    }

    /// The classes that share a direct parent with one of the search's, and are neither that nor below it.
    pub(super) fn siblings(&self) -> Vec<TermId> {
        if self.is_of_anything() {
            return Vec::new();
        }
        let own: Seen = self.below(&self.classes).into_iter().collect();
        let linked = |class, direction| self.class_model.named_neighbours(&self.hierarchy, class, direction);
        let parents =
            self.classes.iter().flat_map(|&class| linked(class, Direction::Up)).filter(|&parent| !is_top(parent));
        let children = parents.flat_map(|parent| linked(parent, Direction::Down));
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
            return self.hierarchy.closure(view, classes, Direction::Down).into();
        }
        if self.syntax.class.is_anything() || self.covers_everything(classes) {
            return self
                .class_model
                .all_classes(&self.hierarchy)
                .iter()
                .filter(|&class| !is_top(class))
                .collect_vec()
                .into();
        }
        let mut kinds = self.hierarchy.closure(view, classes, Direction::Down);
        // One of the classes counts if it is strictly below another of them.
        let reaches = |lower: TermId, upper: TermId| self.above_within(&[lower], &kinds).contains(upper);
        let is_lower = |class: TermId| {
            classes.iter().any(|&other| other != class && reaches(class, other) && !reaches(other, class))
        };
        let aliases = self.above_within(classes, &kinds).to_sorted();
        let left_out: Seen = aliases.into_iter().filter(|&class| !is_lower(class)).collect();
        kinds.retain(|&class| !left_out.contains(class));
        kinds.into()
    }

    /// Some classes and those above them among `kinds`, which are in ascending order and hold all that is below them.
    fn above_within(&self, classes: &[TermId], kinds: &[TermId]) -> Seen {
        let (mut above, mut unclimbed): (Seen, _) = (classes.iter().copied().collect(), classes.to_vec());
        while let Some(class) = unclimbed.pop() {
            self.hierarchy.step(self.context.view(), class, Direction::Up, &mut |upper| {
                unclimbed.extend((kinds.binary_search(&upper).is_ok() && above.insert(upper)).then_some(upper));
            });
        }
        above
    }

    /// On pages, the members of some classes unless they are very many, each with the position of its first class. They
    /// lie side by side, so reading them all takes fewer pages than asking scattered resources for their classes.
    pub(super) fn paged_members(&self, classes: &[TermId]) -> Option<HashMap<TermId, u32>> {
        let (view, typing) = (self.context.view(), self.class_model.typing());
        if !view.is_paged() || self.entailment.is_some() || self.syntax.kinds || classes.iter().copied().any(is_top) {
            return None;
        }
        let count =
            classes.iter().fold(0, |sum, &class| typing.degree(view, class, Direction::Down).saturating_add(sum));
        (count <= MOST_PAGED_MEMBERS).then(|| {
            let mut members = HashMap::default();
            for (&class, position) in classes.iter().zip(0..) {
                typing.step(view, class, Direction::Down, &mut |member| _ = members.entry(member).or_insert(position));
            }
            members
        })
    }
}
