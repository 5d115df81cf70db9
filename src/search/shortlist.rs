//! Shortlists for a comparison or a superlative over a large class, from the numeric order of a property.
//!
//! A shortlist holds every resource that can pass, and may hold others. The search still tests those that it holds.

use std::rc::Rc;

use super::Search;
use super::number_order::Numbers;
use super::resolve::{Condition, Demand, Ranking, SortBy};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::expression::Comparison;
use crate::schema::Direction;
use crate::store::Pattern;
use crate::term::TermId;

/// With fewer candidates than this, reading the value of each is quick enough.
pub(super) const FEW: usize = 1000;

/// The order is used only for candidates that are at least one in this many of its entries, and only if it leaves
/// at most one in this many of them.
const SHARE: usize = 4;

impl Search {
    /// The order of the values that a condition tests, if they are all numbers and it is worth having.
    fn number_order(&self, condition: &Condition, candidates: usize) -> Result<Option<Numbers<'_>>> {
        let [step] = &condition.route[..] else { return Ok(None) };
        if candidates < FEW || self.entailment.is_some() || step.is_label || !step.property.is_plain() {
            return Ok(None);
        }
        let [predicate] = step.property.predicates()[..] else { return Ok(None) };
        let (view, pattern) = (self.context.view(), Pattern::new(None, predicate, None));
        if candidates < view.count(pattern) / SHARE {
            return Ok(None);
        }
        Numbers::of(&self.context.model, predicate, &|| self.context.tick())
    }

    /// The resources that can meet conditions which are all comparisons, among the members of some classes.
    pub(super) fn shortlist_by_bounds(
        &self,
        classes: &[TermId],
        conditions: &[Condition],
    ) -> Result<Option<Rc<[TermId]>>> {
        let bound = |condition: &Condition| match &condition.demand {
            Demand::Values(alternatives, false) if !condition.negated && alternatives.len() == 1 => {
                let bound = alternatives[0].bound.as_ref()?;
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
                Comparison::Less | Comparison::AtMost => order.between(f64::NEG_INFINITY, number),
                Comparison::Equal => order.between(number, number),
                _ => order.between(number, f64::INFINITY),
            };
            if passing.len() <= candidates / SHARE {
                return Ok(Some(order.subjects(passing)));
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
        let most = limit.saturating_mul(SHARE * SHARE);
        if most > resources.len() / SHARE {
            return Ok(None);
        }
        let Some(order) = self.number_order(condition, resources.len())? else { return Ok(None) };
        let (all, view) = (order.between(f64::NEG_INFINITY, f64::INFINITY), self.context.view());
        // On pages each resource on the list costs a fetch, so shorter lists are tried first.
        let lengths = [limit, limit * SHARE, most].into_iter().skip(if view.is_paged() { 0 } else { 2 });
        for length in lengths.filter(|&length| length < all.len()) {
            let leaders = order.subjects(if ranking.descending {
                order.ties(all.end - 1 - length).start..all.end
            } else {
                all.start..order.ties(all.start + length).end
            });
            view.require_complete()?;
            let positions: Vec<usize> =
                (0..resources.len()).filter(|&at| leaders.binary_search(&resources[at]).is_ok()).collect_vec();
            if positions.len() >= limit {
                return Ok(Some(positions));
            }
        }
        Ok(None)
    }
}
