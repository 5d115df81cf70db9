//! Reading the values that a path leads to, for `show` and for `sort`.

use foldhash::HashMap;

use super::compile::{Compiler, HIT};
use super::resolve::{Condition, Demand, ordered};
use super::route::{Route, is_inherited};
use crate::Result;
use crate::compact::SharedSort;
use crate::compact::{chunked, memory};
use crate::query::algebra::{Algebra, Path};
use crate::term::TermId;

impl Compiler<'_> {
    /// The values of a path for each resource, in ascending order.
    pub(super) fn column(&self, resources: &[TermId], route: &Route) -> Result<Vec<Vec<TermId>>> {
        let mut column = vec![Vec::new(); resources.len()];
        let any_value = Condition::exists(route.clone());
        self.for_each_value(resources, &any_value, &mut |position, value| memory::push(&mut column[position], value))?;
        column.iter_mut().for_each(|values| values.large_sort());
        Ok(column)
    }

    /// Calls `visit` with the position of a resource and each distinct value of it that passes the condition.
    pub(super) fn for_each_value(
        &self,
        resources: &[TermId],
        condition: &Condition,
        visit: &mut dyn FnMut(usize, TermId) -> Result<()>,
    ) -> Result<()> {
        if is_inherited(&condition.route) {
            let mut each = self.inherited_values(resources, condition)?.into_iter().enumerate();
            return each.try_for_each(|(position, values)| values.iter().try_for_each(|&value| visit(position, value)));
        }
        if let Some(predicate) = self.stated_by(condition) {
            let view = self.context.view();
            return chunked::try_for_each(0..resources.len(), &mut |mut positions| {
                self.context.tick()?;
                positions
                    .try_for_each(|at| view.objects(resources[at], predicate).try_for_each(|value| visit(at, value)))
            });
        }
        let positions: HashMap<TermId, usize> = resources.iter().copied().zip(0..).collect();
        let mut compiler = Compiler::new(self.search);
        let (steps, value) = compiler.path(HIT, &condition.route);
        let values = compiler.demanding(steps, value, &condition.demand)?;
        let pattern = Algebra::Join(vec![values, Algebra::Among(HIT, ordered(resources.iter().copied()))]);
        let mut solutions = compiler.distinct(pattern, &[HIT, value]).solutions()?;
        // `label` leads both to a helper node and to its text.
        let is_label = condition.route.last().is_some_and(|step| step.is_label);
        let is_shown = |&value: &TermId| !is_label || self.context.model.node_texts(value).next().is_none();
        while solutions.advance()? {
            let position = solutions.get(HIT).and_then(|hit| positions.get(&hit));
            if let (Some(&position), Some(value)) = (position, solutions.get(value).filter(is_shown)) {
                visit(position, value)?;
            }
        }
        Ok(())
    }

    /// The predicate whose objects are all that passes a condition, if there is one. Those need no query.
    fn stated_by(&self, condition: &Condition) -> Option<TermId> {
        let ([step], Demand::Nested(None, inner)) = (&*condition.route, &condition.demand) else { return None };
        let Path::Link(predicates) = &step.path else { return None };
        (predicates.len() == 1 && inner.is_empty() && !step.is_label && self.search.entailment.is_none())
            .then(|| predicates[0])
    }
}
