//! Shortlists for a comparison or a superlative over a large class, from the numeric order of a property.
//!
//! A shortlist holds every resource that can pass, and may hold others. The search still tests those that it holds.

use std::rc::Rc;

use super::resolve::{Condition, Demand, Ranking, SortBy, ordered};
use super::{Search, scale};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::memory;
use crate::query::expression::Comparison;
use crate::schema::{Direction, NumberOrder};
use crate::store::Pattern;
use crate::term::TermId;

/// With fewer candidates than this, reading the value of each is quick enough.
const FEW: usize = 1000;

/// The order is used only for candidates that are at least one in this many of its entries, and only if it leaves
/// at most one in this many of them.
const SHARE: usize = 4;

impl Search {
    /// The order of the values that a condition tests, if they are all numbers and it is worth having.
    fn number_order(&self, condition: &Condition, candidates: usize) -> Result<Option<NumberOrder>> {
        let [step] = &condition.route[..] else { return Ok(None) };
        if candidates < FEW || self.entailment.is_some() || step.is_label || !step.property.is_plain() {
            return Ok(None);
        }
        let [predicate] = step.property.predicates()[..] else { return Ok(None) };
        let (view, pattern) = (self.context.view(), Pattern::new(None, predicate, None));
        if candidates < view.count(pattern) / SHARE {
            return Ok(None);
        }
        self.context.model.number_order(predicate, &|| {
            let mut entries: Vec<(f64, TermId)> = memory::with_capacity(view.count(pattern))?;
            for triple in view.triples(pattern) {
                self.context.tick()?;
                let Some(number) = view.term(triple.object).literal_text().and_then(scale::number) else {
                    return Ok(None);
                };
                entries.push((number.to_f64(), triple.subject));
            }
            entries.large_sort_by(|left, right| left.0.total_cmp(&right.0));
            Ok(Some(Rc::new(entries)))
        })
    }

    /// The resources that can meet conditions which are all comparisons, among the members of some classes.
    pub(super) fn shortlist_by_bounds(
        &self,
        classes: &[TermId],
        conditions: &[Condition],
    ) -> Result<Option<Rc<[TermId]>>> {
        let bound = |condition: &Condition| match &condition.demand {
            Demand::Values(alternatives, false) if !condition.negated && alternatives.len() == 1 => {
                let bound = alternatives[0].bound.as_ref().filter(|bound| bound.comparison != Comparison::Equal)?;
                Some((bound.comparison, bound.number.as_ref()?.to_f64()))
            }
            _ => None,
        };
        let bounds: Option<Vec<(Comparison, f64)>> = conditions.iter().map(bound).collect();
        let Some(bounds) = bounds.filter(|bounds| !bounds.is_empty() && !self.syntax.kinds) else { return Ok(None) };
        let members = |&class: &TermId| self.class_model.typing().degree(self.context.view(), class, Direction::Down);
        let candidates: usize = self.candidates(classes).iter().map(members).sum();
        for (condition, (comparison, number)) in conditions.iter().zip(bounds) {
            let Some(order) = self.number_order(condition, candidates)? else { continue };
            let passing = match comparison {
                Comparison::Less | Comparison::AtMost => &order[..order.partition_point(|entry| entry.0 <= number)],
                _ => &order[order.partition_point(|entry| entry.0 < number)..],
            };
            if passing.len() <= candidates / SHARE {
                return Ok(Some(ordered(passing.iter().map(|entry| entry.1))));
            }
        }
        Ok(None)
    }

    /// The ascending positions of those resources that can be among the first `limit` or tie with one of them.
    pub(super) fn shortlist_by_rank(
        &self,
        resources: &[TermId],
        ranking: &Ranking,
        limit: usize,
    ) -> Result<Option<Vec<usize>>> {
        let Some(SortBy::Value(condition)) = &ranking.by else { return Ok(None) };
        let wanted = limit.saturating_mul(SHARE * SHARE);
        if wanted > resources.len() / SHARE {
            return Ok(None);
        }
        let order = self.number_order(condition, resources.len())?;
        let Some(order) = order.filter(|order| order.len() > wanted) else { return Ok(None) };
        let leading = if ranking.descending {
            &order[order.partition_point(|entry| entry.0 < order[order.len() - 1 - wanted].0)..]
        } else {
            &order[..order.partition_point(|entry| entry.0 <= order[wanted].0)]
        };
        let leaders = ordered(leading.iter().map(|entry| entry.1));
        let positions: Vec<usize> =
            (0..resources.len()).filter(|&at| leaders.binary_search(&resources[at]).is_ok()).collect_vec();
        Ok((positions.len() >= limit).then_some(positions))
    }
}
