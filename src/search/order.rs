//! The order of hits: by `sort`, then by relevance, then by how well known they are, and then by class.

use std::cmp::Reverse;
use std::rc::Rc;

use foldhash::HashMap;

use super::ranked::{Correction, Prominence, RankedText, Relevance, Snippet, snippet};
use super::resolve::{Condition, Demand, Ranking};
use super::{Operator, Search, Test};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{SharedSort, memory};
use crate::schema::Direction;
use crate::term::TermId;
use crate::term::vocabulary::RDFS_RESOURCE;

/// A hit, with what orders it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Placed {
    relevance: Relevance,
    /// The position of its class among those that were searched, which are listed nearest first.
    class_position: u32,
    pub resource: TermId,
}

/// Hits in their order, and the classes that were searched.
pub(super) struct Placement {
    pub hits: Vec<Placed>,
    classes: Vec<TermId>,
}

impl Condition {
    /// The words that it wants the hit itself to have.
    pub(super) fn ranked_texts(&self) -> impl Iterator<Item = &Rc<RankedText>> {
        let alternatives = match &self.demand {
            Demand::Values(alternatives, _) if !self.negated => &alternatives[..],
            _ => &[],
        };
        alternatives.iter().filter_map(|alternative| alternative.ranked.as_ref())
    }
}

impl Search {
    /// The words that make one hit more relevant than another.
    pub(super) fn ranked_texts(&self) -> impl Iterator<Item = &Rc<RankedText>> {
        self.conditions.iter().flat_map(Condition::ranked_texts)
    }

    /// The piece of a hit's text that has the words of `[~ words]`.
    pub fn snippet(&self, hit: TermId, languages: &[String]) -> Option<Snippet> {
        snippet(&self.ranked_texts().collect_vec(), &self.context.model, hit, languages)
    }

    /// The words of `[~ words]` that had to be completed or corrected to find a hit.
    pub fn corrections(&self, hit: TermId) -> Vec<Correction> {
        self.ranked_texts().flat_map(|text| text.corrections(&self.context.model, hit)).collect_vec()
    }

    /// The hits within the search's limit, in their order. Those after the first `needed` may be left out.
    pub(super) fn arrange(&self, mut resources: Vec<TermId>, tops: &[TermId], needed: usize) -> Result<Placement> {
        let (compiler, ranking) = (self.compiler(), &self.ranking);
        let limit = ranking.limit.unwrap_or(usize::MAX).min(needed);
        if ranking.by.is_some() && limit < resources.len() / 4 {
            // Only those that sort first, and those that tie with them, need to be placed.
            let first = Ranking { limit: Some(limit), with_ties: true, ..ranking.clone() };
            let contenders = compiler.sort_and_limit(&resources, &first)?;
            self.context.view().require_complete()?;
            if contenders.len() >= limit || ranking.with_ties {
                resources = contenders.into_iter().map(|position| resources[position]).collect_vec();
            }
        }
        let is_by_class = ranking.by.is_none() && !self.is_by_name();
        let (resources, classes) = match is_by_class.then(|| self.first_kinds(&resources, tops, limit)).flatten() {
            Some(first) => first,
            None => (resources, if self.is_of_anything() { Vec::new() } else { self.below(tops) }),
        };
        let mut placement = self.place(&resources, classes)?;
        if ranking.by.is_none() {
            self.put_better_known_first(&mut placement.hits, limit);
            placement.hits.truncate(limit);
            return Ok(placement);
        }
        let placed: Vec<TermId> = placement.hits.iter().map(|hit| hit.resource).collect_vec();
        let kept = compiler.sort_and_limit(&placed, &Ranking { limit: Some(limit), ..ranking.clone() })?;
        placement.hits = kept.into_iter().map(|position| placement.hits[position]).collect_vec();
        Ok(placement)
    }

    /// Whether it tests the hit itself by words or by name.
    fn is_by_name(&self) -> bool {
        self.syntax.constraints.iter().any(|constraint| {
            let names_hit = matches!(constraint.test, Test::Values(operator, _) if operator != Operator::Is);
            names_hit && constraint.path.is_empty() && !constraint.negated
        })
    }

    /// In a search by words or by name, orders each run of equally relevant hits that starts among the first `needed`.
    fn put_better_known_first(&self, hits: &mut [Placed], needed: usize) {
        if !self.is_by_name() {
            return;
        }
        let mut start = 0;
        for run in hits.chunk_by_mut(|left, right| left.relevance == right.relevance) {
            if start >= needed {
                break;
            }
            let stored = |hit: &Placed| self.ranked_texts().find_map(|text| text.prominence(hit.resource));
            if run.iter().all(|hit| stored(hit).is_some()) {
                run.shared_sort_by_key(|hit| Reverse(stored(hit)));
            } else {
                run.shared_sort_by_key(|hit| Reverse(Prominence::of(&self.context.model, hit.resource)));
            }
            start += run.len();
        }
    }

    /// Puts the most relevant first. Among equals come the members of each of the classes in turn.
    fn place(&self, resources: &[TermId], mut classes: Vec<TermId>) -> Result<Placement> {
        let positions: HashMap<TermId, u32> = classes.iter().copied().zip(0..).collect();
        let members = self.paged_members(&classes);
        self.name_expressions(&mut classes, &positions);
        let upwards = if self.syntax.kinds { &self.hierarchy } else { self.class_model.typing() };
        let texts = self.ranked_texts().collect_vec();
        let mut hits: Vec<Placed> = memory::with_capacity(resources.len())?;
        for &resource in resources {
            let mut nearest = members.as_ref().and_then(|members| members.get(&resource).copied());
            if classes.len() > 1 && members.is_none() {
                upwards.step(self.context.view(), resource, Direction::Up, &mut |class| {
                    nearest = nearest.into_iter().chain(positions.get(&class).copied()).min();
                });
            }
            let own = || positions.get(&resource).copied().filter(|_| self.syntax.kinds);
            let relevance =
                texts.iter().filter_map(|text| text.relevance(resource)).fold(Relevance::default(), Relevance::plus);
            hits.push(Placed { relevance, class_position: nearest.or_else(own).unwrap_or(0), resource });
        }
        hits.large_sort_by(|left, right| {
            let by_class = || (left.class_position, left.resource).cmp(&(right.class_position, right.resource));
            right.relevance.compare(left.relevance).then_with(by_class)
        });
        Ok(Placement { hits, classes })
    }

    /// The class that brought a hit in. In a search of anything, that is the class that says most about it.
    pub(super) fn class_of(&self, hit: &Placed, placement: &Placement) -> TermId {
        let stated = || self.class_model.most_telling_class(hit.resource);
        placement.classes.get(hit.class_position as usize).copied().or_else(stated).unwrap_or(RDFS_RESOURCE)
    }
}
