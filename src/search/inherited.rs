//! Routes with links that OWL restrictions give, which no property path can follow.
//!
//! Such a route is taken for a whole set of terms at once. The executor finds the values that meet the demand, the
//! class model finds what has a link to them, and that set joins the rest of the query.

use std::rc::Rc;

use super::compile::{Compiler, HIT};
use super::resolve::{Condition, Demand, ordered};
use super::route::RouteStep;
use crate::Result;
use crate::compact::CollectVec;
use crate::query::algebra::Algebra;
use crate::schema::Sense;
use crate::term::TermId;

/// The ends of links that meet a demand.
pub(super) struct Accepted {
    /// As themselves, in ascending order.
    pub values: Rc<[TermId]>,
    /// As the class of a `some` restriction, in ascending order.
    pub fillers: Rc<[TermId]>,
}

impl Accepted {
    pub fn contains(&self, end: TermId, sense: Sense) -> bool {
        let accepted = if sense == Sense::Kind { &self.fillers } else { &self.values };
        accepted.binary_search(&end).is_ok()
    }

    pub fn both(terms: Rc<[TermId]>) -> Self {
        Self { values: Rc::clone(&terms), fillers: terms }
    }
}

impl Compiler<'_> {
    /// All from which some steps lead to a value that meets a demand, in ascending order.
    pub(super) fn holders(&self, steps: &[RouteStep], demand: &Demand) -> Result<Rc<[TermId]>> {
        let Some((last, before)) = steps.split_last() else { return Ok(Rc::default()) };
        let mut holders = if last.is_inherited {
            self.linked_to(last, &self.accepted(&|| last.property.ends(), demand)?)?
        } else {
            let condition = Condition { negated: false, route: [last.clone()].into(), demand: demand.clone() };
            self.run(|compiler| compiler.holding(HIT, &condition))?
        };
        for step in before.iter().rev() {
            holders = self.linked_to(step, &Accepted::both(holders))?;
        }
        Ok(holders)
    }

    /// All from which one step leads to an accepted end, in ascending order.
    pub(super) fn linked_to(&self, step: &RouteStep, ends: &Accepted) -> Result<Rc<[TermId]>> {
        if step.is_inherited {
            return Ok(step.property.holders_of(&ends.values, &ends.fillers, &|| self.context.tick())?.into());
        }
        self.run(|compiler| {
            let (mut patterns, value) = compiler.path(HIT, std::slice::from_ref(step));
            patterns.push(Algebra::Among(value, Rc::clone(&ends.values)));
            Ok(Algebra::Join(patterns))
        })
    }

    /// Those among the ends of some links that meet a demand, and maybe other terms that do.
    pub(super) fn accepted(&self, ends: &dyn Fn() -> Result<Vec<TermId>>, demand: &Demand) -> Result<Accepted> {
        let meeting = |terms: Rc<[TermId]>, demand: &Demand| {
            self.run(|compiler| compiler.demanding(vec![Algebra::Among(HIT, terms)], HIT, demand))
        };
        Ok(match demand {
            Demand::Values(alternatives, _) if demand.is_listed() => Accepted::both(self.listed(alternatives)?),
            // That something has some wheel does not say that it has another than a given one.
            Demand::Values(_, true) => Accepted { values: meeting(ordered(ends()?), demand)?, fillers: Rc::default() },
            // A value must be a member of the class, and a filler one of its kinds.
            Demand::Nested(Some(classes), conditions) => {
                let passing = meeting(ordered(ends()?), &Demand::Nested(None, conditions.clone()))?;
                let is_anything = self.search.covers_everything(classes);
                let fillers = passing
                    .iter()
                    .copied()
                    .filter(|end| is_anything || classes.binary_search(end).is_ok())
                    .collect_vec()
                    .into();
                Accepted { fillers, values: meeting(passing, &Demand::Nested(Some(Rc::clone(classes)), Vec::new()))? }
            }
            _ => Accepted::both(meeting(ordered(ends()?), demand)?),
        })
    }

    /// The values of a route that meet the condition, for each resource in turn, in ascending order.
    /// An anonymous class gives way to the named classes above it.
    pub(super) fn inherited_values(&self, resources: &[TermId], condition: &Condition) -> Result<Vec<Rc<[TermId]>>> {
        let mut reached: Vec<Rc<[TermId]>> = resources.iter().map(|&resource| [resource].into()).collect_vec();
        for step in condition.route.iter() {
            let starts = ordered(reached.iter().flat_map(|terms| terms.iter().copied()));
            let ends = if step.is_inherited {
                let values = |&start: &TermId| self.context.tick().and_then(|()| step.property.values(start));
                starts.iter().map(values).try_collect_vec()?
            } else {
                self.column(&starts, &[step.clone()].into())?
            };
            let ends_of = |start: &TermId| starts.binary_search(start).map_or(&[][..], |at| &ends[at]);
            reached.iter_mut().for_each(|terms| *terms = ordered(terms.iter().flat_map(ends_of).copied()));
        }
        let accepted = self.accepted(&|| Ok(reached.concat()), &condition.demand)?;
        let passes = |&&end: &&TermId| accepted.contains(end, Sense::Member) || accepted.contains(end, Sense::Kind);
        let shown = |&end: &TermId| self.search.class_model.shown(end);
        Ok(reached.iter().map(|ends| ordered(ends.iter().filter(passes).flat_map(shown))).collect_vec())
    }
}
