//! Building the operators of a conjunction, in the order that the search chooses.

use super::estimate::{self, Estimate};
use super::order::{Item, Kind, Search};
use super::{Binding, Conjunction, Planned, Planner, Scope};
use crate::query::algebra::{Algebra, Step, Variable, collect};
use crate::query::{MAX_NESTING, execute};
use crate::{Error, Result};

/// Planning takes time in the square of this.
const MOST_OPERANDS: usize = 2000;

struct Builder<'a> {
    conjunction: &'a Conjunction,
    search: Search<'a>,
    depth: usize,
}

impl Planner<'_> {
    pub(super) fn conjunction(&mut self, algebra: &Algebra, scope: &Scope) -> Result<Planned> {
        let constants: Vec<Variable> =
            scope.substituted.iter().copied().filter(|&variable| scope.is_certain(variable)).collect();
        let optimize = self.context.settings.optimize;
        let mut conjunction =
            if optimize { Conjunction::new(algebra, &constants) } else { Conjunction::verbatim(algebra) };
        conjunction.add_candidates(self.context)?;
        if conjunction.operands.len() + conjunction.filters.len() > MOST_OPERANDS {
            return Err(Error::limit("The query joins more than 2,000 patterns"));
        }
        let mut hidden = conjunction.sensitive();
        hidden.retain(|variable| scope.binding(*variable) != Binding::Unbound && !scope.substituted.contains(variable));
        let mut scope =
            scope.clone().needing(|needed| conjunction.steps.iter().for_each(|step| step.mentioned(needed)));
        hidden.iter().for_each(|&variable| scope.set(variable, Binding::Unbound));
        if conjunction
            .steps
            .iter()
            .any(|step| matches!(step, Step::Filter(value) | Step::Extend(_, value) if value.is_volatile()))
        {
            scope.needed = None;
        }

        let mut parts = Vec::new();
        if optimize {
            self.ordered(&conjunction, &scope, &mut parts)?;
        }
        for operand in &conjunction.operands {
            if !optimize {
                parts.push(self.algebra(operand, &Scope { needed: None, ..scope.clone() })?);
            }
            scope.bind(operand);
        }
        let left = collect(|found| conjunction.operands.iter().for_each(|operand| operand.mentioned(found)));
        self.steps(&conjunction.steps, left, scope, &mut parts)?;
        let inner = self.chain(parts);
        if hidden.is_empty() {
            return Ok(inner);
        }
        Ok(self.finish(
            Box::new(execute::Isolate::new(inner.node, &hidden)),
            inner.rows,
            "isolate",
            &|show| show.variables(&hidden),
            vec![inner.description],
        ))
    }

    fn ordered(&mut self, conjunction: &Conjunction, scope: &Scope, parts: &mut Vec<Planned>) -> Result<()> {
        let operands = conjunction.operands.iter().map(|operand| Item {
            mentioned: collect(|found| operand.mentioned(found)),
            certain: collect(|found| operand.certain(found)),
            kind: Kind::Operand(Estimate::new(operand, self.context)),
        });
        let filters = conjunction.filters.iter().map(|filter| Item {
            mentioned: collect(|found| filter.mentioned(found)),
            certain: Vec::new(),
            kind: Kind::Filter(estimate::selectivity(filter)),
        });
        let items: Vec<Item> = operands.chain(filters).collect();
        let bound = (0..self.variables.width() as u32).map(|number| scope.is_certain(Variable(number))).collect();
        let search = Search { items: &items, context: self.context, bound, best: Default::default() };
        // Ties go to the earlier item, so the items are first put in an order that the text does not decide.
        let sizes: Vec<f64> = (0..items.len()).map(|item| search.rows(item).unwrap_or(f64::MAX)).collect();
        let all = ascending(&sizes);
        self.groups(&mut Builder { conjunction, search, depth: 0 }, all, scope.clone(), parts)
    }

    /// Appends the operators for some items: tests first, then what need only exist, then the rest.
    fn groups(
        &mut self,
        builder: &mut Builder<'_>,
        mut items: Vec<usize>,
        mut scope: Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        loop {
            let groups = builder.search.split(&items);
            let mut keys = Vec::new();
            for group in &groups {
                keys.push(builder.search.as_test(group).map_or_else(
                    || builder.search.choose(group).map(|best| 2.0 + best.0),
                    |share| Ok(share.min(1.0)),
                )?);
            }
            let mut open = Vec::new();
            for group in ascending(&keys).into_iter().map(|at| &groups[at]) {
                let variables = builder.unbound(group);
                if builder.search.as_test(group).is_some() {
                    parts.push(self.item(builder, group[0], &[], &mut scope)?);
                } else if builder.depth < MAX_NESTING
                    && scope
                        .needed
                        .as_ref()
                        .is_some_and(|needed| variables.iter().all(|variable| !needed.contains(variable)))
                {
                    let inner = self.group(builder, group, &Scope { needed: Some(Vec::new()), ..scope.clone() })?;
                    parts.push(self.finish(
                        Box::new(execute::FirstOnly::new(inner.node, variables)),
                        inner.rows.min(1.0),
                        "exists",
                        &|_| String::new(),
                        vec![inner.description],
                    ));
                } else {
                    open.push((group, variables));
                }
            }
            if open.len() > 1 && builder.depth < MAX_NESTING {
                return self.product(builder, open, &scope).map(|product| parts.push(product));
            }
            let Some((first, _)) = open.first() else { return Ok(()) };
            let chosen = builder.search.choose(first)?.1;
            items = open.iter().flat_map(|group| group.0).copied().filter(|&item| item != chosen).collect();
            parts.push(self.item(builder, chosen, &items, &mut scope)?);
        }
    }

    /// The cheapest factors are tried first for being empty. The last to be tried is the largest.
    fn product(
        &mut self,
        builder: &mut Builder<'_>,
        groups: Vec<(&Vec<usize>, Vec<Variable>)>,
        scope: &Scope,
    ) -> Result<Planned> {
        let (mut factors, mut children, mut rows) = (Vec::new(), Vec::new(), 1.0);
        for (group, variables) in groups {
            let planned = self.group(builder, group, scope)?;
            factors.push((planned.node, variables));
            children.push(planned.description);
            rows *= planned.rows;
        }
        Ok(self.finish(Box::new(execute::Product::new(factors)), rows, "product", &|_| String::new(), children))
    }

    fn group(&mut self, builder: &mut Builder<'_>, group: &[usize], scope: &Scope) -> Result<Planned> {
        let (chosen, mut scope) = (builder.search.choose(group)?.1, scope.clone());
        let rest: Vec<usize> = group.iter().copied().filter(|&item| item != chosen).collect();
        let mut parts = vec![self.item(builder, chosen, &rest, &mut scope)?];
        builder.depth += 1;
        self.groups(builder, rest, scope, &mut parts)?;
        builder.depth -= 1;
        Ok(self.chain(parts))
    }

    fn item(&mut self, builder: &mut Builder<'_>, item: usize, later: &[usize], scope: &mut Scope) -> Result<Planned> {
        let Conjunction { operands, filters, .. } = builder.conjunction;
        let Some(operand) = operands.get(item) else {
            return self.step(&Step::Filter(filters[item - operands.len()].clone()), &[], scope);
        };
        let within = scope
            .clone()
            .needing(|needed| later.iter().for_each(|&item| needed.extend(&builder.search.items[item].mentioned)));
        let planned = self.algebra(operand, &within)?;
        builder.search.bind(item);
        scope.bind(operand);
        Ok(planned)
    }
}

impl Builder<'_> {
    fn unbound(&self, group: &[usize]) -> Vec<Variable> {
        let mut variables =
            collect(|found| group.iter().for_each(|&item| found.extend(&self.search.items[item].mentioned)));
        variables.retain(|variable| !self.search.bound[variable.index()]);
        variables
    }
}

/// The indexes of some numbers, from the least number up. Equal numbers keep their order.
fn ascending(numbers: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..numbers.len()).collect();
    order.sort_by(|&left, &right| numbers[left].total_cmp(&numbers[right]));
    order
}
