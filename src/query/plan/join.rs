//! Building the operators of a conjunction, in the order that the search chooses.

use super::conjunction::Conjunction;
use super::order::{Search, ascending};
use super::scope::Uses;
use super::steps::is_volatile;
use super::{NO_TEXT, Planned, Planner, Scope};
use crate::compact::CollectVec;
use crate::features::{IS_FULL, require_full};
use crate::query::MAX_NESTING;
use crate::query::algebra::{Algebra, Slot, Step, Variable, collect};
use crate::query::evaluate::reads_only_qualifier;
use crate::query::execute::{self, Demand, ExistsAction};
use crate::query::expression::Expression;
use crate::{Error, Result};

/// Planning takes time in the square of this.
const MOST_OPERANDS: usize = 2000;

/// What it costs to start a product on one row, in the unit of the search.
const PRODUCT_COST: f64 = 200.0;

/// A conjunction whose operators are being built.
struct Builder<'a> {
    conjunction: &'a Conjunction,
    search: Search<'a>,
    /// Of the items that have no operator yet.
    uses: Uses,
    /// The number of nested plans around the current one.
    depth: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn conjunction_of(&self, algebra: &Algebra, scope: &Scope) -> Conjunction {
        if !self.context.optimizes() {
            return Conjunction::verbatim(algebra);
        }
        let mut constants = scope.substituted.clone();
        constants.retain(|&variable| scope.is_certain(variable));
        Conjunction::new(algebra, &constants)
    }

    pub(super) fn conjunction(&mut self, mut conjunction: Conjunction, outer: &Scope) -> Result<Planned> {
        if conjunction.operands.len() + conjunction.filters.len() > MOST_OPERANDS {
            return Err(Error::limit("The query joins more than 2,000 patterns"));
        }
        if self.context.optimizes() {
            if IS_FULL {
                conjunction.inline_bindings(outer);
            }
            if outer.needs.demand == Demand::All {
                conjunction.expand_alternatives();
            }
        }
        // A value from outside would change the meaning of a step. It is set aside, and joined with afterwards.
        let mut hidden = conjunction.sensitive();
        hidden.retain(|variable| outer.is_possible(*variable) && !outer.substituted.contains(variable));
        if !hidden.is_empty() {
            require_full()?;
        }
        let copies = hidden.iter().map(|&variable| (variable, self.variables.add("_:outer"))).collect_vec();
        // A filter from the condition of `OPTIONAL` may read such a value, and so waits until it is back.
        let reads_hidden =
            |filter: &mut Expression| collect(|found| filter.mentioned(found)).iter().any(|read| hidden.contains(read));
        let late_filters = conjunction.filters.extract_if(.., reads_hidden).map(Step::Filter).collect_vec();
        let (mut scope, mut parts) =
            (outer.keeping(&collect(|found| late_filters.iter().for_each(|step| step.mentioned(found)))), Vec::new());
        for &(variable, copy) in &copies {
            scope.needs.live.insert_all(&[variable, copy]);
            scope.unbind(variable);
            scope.add_possible(&[copy]);
        }
        if !copies.is_empty() {
            parts.push(self.set_aside(copies.clone()));
        }
        scope.needs.ignores_repeats &= !conjunction.steps.iter().any(is_volatile);

        let steps = std::mem::take(&mut conjunction.steps);
        let left = collect(|found| conjunction.operands.iter().for_each(|operand| operand.mentioned(found)));
        let mut within = scope.keeping(&collect(|found| steps.iter().for_each(|step| step.mentioned(found))));
        if self.context.optimizes() {
            if IS_FULL {
                self.add_candidates(&mut conjunction, &within)?;
            }
            self.join(conjunction, &mut within, &mut parts)?;
        } else {
            within.needs.live.insert_all(&left);
            for operand in &conjunction.operands {
                parts.push(self.algebra(operand, &within)?);
                within.bind(operand);
            }
        }
        within.needs = scope.needs;
        self.steps(&steps, left, within.clone(), &mut parts)?;
        within.add_possible(&collect(|found| steps.iter().for_each(|step| step.mentioned(found))));
        let restoring = copies.into_iter().map(|(variable, copy)| Step::Extend(variable, Expression::Variable(copy)));
        restoring.chain(late_filters).try_for_each(|step| self.step(&step, &[], &within, &mut parts))?;
        Ok(self.chain(parts))
    }

    /// Appends the operators of a conjunction without steps, and adds to the scope what they bind.
    pub(super) fn join(&mut self, conjunction: Conjunction, scope: &mut Scope, parts: &mut Vec<Planned>) -> Result<()> {
        if IS_FULL && let Some(join) = self.equality_join(&conjunction, scope) {
            return self.hash_join(join, scope, parts);
        }
        let search = Search::new(&conjunction, scope, self.context);
        let (items, uses) = (search.all(), Uses::new(search.items.iter().map(|item| &item.mentioned[..])));
        self.items(&mut Builder { conjunction: &conjunction, search, uses, depth: 0 }, items, scope, parts)?;
        scope.add_certain(&conjunction.certain());
        scope.add_possible(&collect(|found| conjunction.operands.iter().for_each(|operand| operand.mentioned(found))));
        Ok(())
    }

    /// Appends the operators for some items. Of the groups that they fall into, tests go first, then the groups
    /// whose variables nothing reads, and then the rest.
    fn items(
        &mut self,
        builder: &mut Builder<'_>,
        mut items: Vec<usize>,
        scope: &mut Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        loop {
            let groups = builder.search.split(&items);
            let mut costs = Vec::new();
            for group in &groups {
                costs.push(match builder.search.as_test(group) {
                    Some(share) => share.min(1.0),
                    None => 2.0 + builder.search.choose(group)?.cost,
                });
            }
            let (may_nest, mut open) = (builder.depth < MAX_NESTING, Vec::new());
            // If nothing else is left to do, a group's rows may as well be counted by whatever reads them.
            let is_last = groups.len() == 1 && scope.needs.live.is_empty();
            let may_summarise = scope.needs.ignores_repeats || scope.needs.demand == Demand::All && !is_last;
            for group in ascending(&costs).into_iter().map(|place| &groups[place][..]) {
                let is_unread =
                    || builder.variables(group).iter().all(|&own| builder.search.is_bound(own) || !scope.is_live(own));
                if builder.search.as_test(group).is_some() {
                    self.item(builder, group[0], scope, parts)?;
                } else if may_nest && may_summarise && is_unread() {
                    self.unread_group(builder, group, scope, parts)?;
                } else {
                    open.push(group);
                }
            }
            if IS_FULL && may_nest && builder.is_product_cheaper(&open)? {
                return self.product(builder, &open, scope).map(|product| parts.push(product));
            }
            let Some(group) = open.first() else { return Ok(()) };
            let first = builder.search.choose(group)?.first;
            items = open.concat();
            items.retain(|&item| item != first);
            self.item(builder, first, scope, parts)?;
        }
    }

    /// Of a group whose variables nothing reads, only the number of solutions matters, or only whether there is one.
    fn unread_group(
        &mut self,
        builder: &mut Builder<'_>,
        group: &[usize],
        scope: &mut Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        if scope.needs.ignores_repeats {
            let reads = builder.variables(group);
            let planned =
                self.test(("exists", ExistsAction::KeepMatched), reads, scope, &mut |planner, scope, parts| {
                    planner.group(builder, group, scope, parts)
                })?;
            parts.push(planned);
            return Ok(());
        }
        require_full()?;
        let inner = self.nested(builder.variables(group), scope, &mut |planner, scope, parts| {
            planner.group(builder, group, scope, parts)
        })?;
        let node = execute::transforming(Box::new(execute::Count(inner.nested)));
        parts.push(self.finish(node, inner.rows, "count", NO_TEXT, vec![inner.description]));
        Ok(())
    }

    /// The factors come cheapest first, which is the order in which they are tried for being empty.
    fn product(&mut self, builder: &mut Builder<'_>, groups: &[&[usize]], scope: &mut Scope) -> Result<Planned> {
        let (mut factors, mut children, mut rows) = (Vec::new(), Vec::new(), 1.0f64);
        for group in groups {
            let factor = self.nested(builder.variables(group), scope, &mut |planner, scope, parts| {
                planner.group(builder, group, scope, parts)
            })?;
            factors.push(factor.nested);
            children.push(factor.description);
            rows = (rows * factor.rows).min(f64::MAX);
        }
        scope.rows = (scope.rows * rows).min(f64::MAX);
        Ok(self.finish(Box::new(execute::Product::new(factors)), rows, "product", NO_TEXT, children))
    }

    /// Appends the operators of a connected group, within a nested plan.
    fn group(
        &mut self,
        builder: &mut Builder<'_>,
        group: &[usize],
        mut scope: Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        let first = builder.search.choose(group)?.first;
        self.item(builder, first, &mut scope, parts)?;
        builder.depth += 1;
        self.items(builder, group.iter().copied().filter(|&item| item != first).collect_vec(), &mut scope, parts)?;
        builder.depth -= 1;
        Ok(())
    }

    fn item(
        &mut self,
        builder: &mut Builder<'_>,
        item: usize,
        scope: &mut Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        builder.uses.remove(&builder.search.items[item].mentioned);
        let mut within = scope.clone();
        within.needs.live.unite(builder.uses.variables());
        scope.rows = (scope.rows * builder.search.rows(item).unwrap_or(1.0)).min(f64::MAX);
        let Conjunction { operands, filters, .. } = builder.conjunction;
        let Some(operand) = operands.get(item) else {
            return self.step(&Step::Filter(filters[item - operands.len()].clone()), &[], &within, parts);
        };
        if self.context.uses_indexes()
            && let Algebra::Triple([.., Slot::Variable(object)]) = *operand
        {
            let reads_qualifier = |filter: &&Expression| {
                reads_only_qualifier(filter) && collect(|found| filter.mentioned(found)).contains(&object)
            };
            let is_only_filtered =
                builder.uses.count(object) as usize == filters.iter().filter(reads_qualifier).count();
            within.needs.only_qualifier_of = Some(object).filter(|_| is_only_filtered && !scope.is_live(object));
        }
        parts.push(self.algebra(operand, &within)?);
        scope.add_possible(&builder.search.items[item].mentioned);
        scope.add_certain(&builder.search.bind(item));
        Ok(())
    }
}

impl Builder<'_> {
    fn variables(&self, group: &[usize]) -> Vec<Variable> {
        collect(|found| group.iter().for_each(|&item| found.extend(&self.search.items[item].mentioned)))
    }

    /// Whether to solve independent groups once each. In a chain, each is solved again for every row of those before it.
    fn is_product_cheaper(&mut self, groups: &[&[usize]]) -> Result<bool> {
        let (mut once_each, mut chained, mut rows) = (0.0, 0.0, 1.0);
        for group in groups.iter().filter(|_| groups.len() > 1) {
            let choice = self.search.choose(group)?;
            once_each += choice.cost;
            chained += rows * choice.cost;
            rows *= choice.rows.max(1.0);
        }
        Ok(chained > 2.0 * once_each + PRODUCT_COST)
    }
}
