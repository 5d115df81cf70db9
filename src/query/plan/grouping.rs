//! Planning `GROUP BY` and aggregates.

use super::{Planned, Planner, Scope};
use crate::Result;
use crate::query::algebra::{Algebra, Grouping, Select, SortKey, Step, Variable, collect};
use crate::query::execute::{self, Aggregator, Demand, Needs};
use crate::query::expression::{Aggregate, AggregateFunction, Expression};
use crate::query::variable_set::VariableSet;

impl Planner<'_> {
    /// Appends the operators of a grouped pattern and of the steps after it, and adds to the scope what they bind.
    pub(super) fn grouping(
        &mut self,
        pattern: &Algebra,
        grouping: &Grouping,
        scope: &mut Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        let Grouping { keys, aggregates, steps, values } = grouping;
        let group = self.group_by(pattern, grouping, scope.graph)?;
        scope.rows = group.rows;
        parts.push(group);

        let bound: Vec<Variable> = keys.iter().copied().chain(aggregates.iter().map(|entry| entry.0)).collect();
        scope.add_possible(&bound);
        let (having, rest) = steps.split_at(steps.iter().take_while(|step| matches!(step, Step::Filter(_))).count());
        let before_rest = scope.keeping(&collect(|found| rest.iter().for_each(|step| step.mentioned(found))));
        let before_values =
            before_rest.keeping(&collect(|found| values.iter().for_each(|values| values.mentioned(found))));
        self.steps(having, bound.clone(), before_values, parts)?;
        if let Some(values) = values {
            parts.push(self.algebra(values, &before_rest)?);
            scope.bind(values);
        }
        self.steps(rest, bound, scope.clone(), parts)
    }

    fn group_by(&mut self, pattern: &Algebra, grouping: &Grouping, graph: Option<Variable>) -> Result<Planned> {
        let Grouping { keys, aggregates, .. } = grouping;
        let certain = collect(|found| pattern.certain(found));
        let mut visible = collect(|found| pattern.mentioned(found));
        visible.retain(|&variable| !self.variables.name(variable).starts_with("_:"));

        let mut live = keys.clone();
        let mut ignores_repeats = self.context.settings.optimize;
        for (_, aggregate) in aggregates {
            match argument_of(aggregate, &certain) {
                Some(argument) => argument.mentioned(&mut live),
                None if aggregate.distinct => live.extend(&visible),
                None => {}
            }
            use AggregateFunction::{Max, Min, Sample};
            ignores_repeats &= (aggregate.distinct || matches!(aggregate.function, Min | Max | Sample))
                && !aggregate.argument.as_ref().is_some_and(Expression::is_volatile);
        }
        let mut scope = Scope::new(
            graph,
            Needs { only_qualifier_of: None, live: VariableSet::from(&live[..]), ignores_repeats, demand: Demand::All },
        );
        let extremes = self.extremes(pattern, grouping, &scope)?;
        let mut parts = vec![self.algebra(extremes.as_ref().unwrap_or(pattern), &scope)?];
        scope.bind(pattern);

        let mut aggregators = Vec::new();
        for (variable, aggregate) in aggregates {
            let mut argument = argument_of(aggregate, &certain).cloned();
            let distinct_on = match &mut argument {
                _ if !aggregate.distinct => None,
                None => Some([&keys[..], &visible].concat()),
                Some(argument) => Some([&keys[..], &[self.as_variable(argument, &scope, &mut parts)?]].concat()),
            };
            let argument = argument.map(|argument| self.evaluator(&argument, &scope, &mut parts)).transpose()?;
            aggregators.push(Aggregator::new(*variable, aggregate.function.clone(), argument, distinct_on));
        }
        let inner = self.chain(parts);
        let rows = if keys.is_empty() { 1.0 } else { (inner.rows / 2.0).max(1.0) };
        let node = Box::new(execute::Group::new(inner.node, keys.clone(), aggregators));
        Ok(self.finish(node, rows, "group", &|show| show.variables(keys), vec![inner.description]))
    }

    /// Replaces an expression with a variable that holds its value.
    fn as_variable(
        &mut self,
        expression: &mut Expression,
        scope: &Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<Variable> {
        if let Expression::Variable(variable) = expression {
            return Ok(*variable);
        }
        let variable = self.variables.add("_:value");
        let step = Step::Extend(variable, std::mem::replace(expression, Expression::Variable(variable)));
        self.step(&step, &[], &scope.keeping(&[variable]), parts)?;
        Ok(variable)
    }

    /// If only `MIN` and `MAX` of one variable are asked for and its order is at hand, a pattern with just the
    /// solutions that come first in that order.
    fn extremes(&self, pattern: &Algebra, grouping: &Grouping, scope: &Scope) -> Result<Option<Algebra>> {
        let (mut only, mut directions) = (None, Vec::new());
        for (_, Aggregate { function, argument, .. }) in &grouping.aggregates {
            match (function, argument) {
                (AggregateFunction::Min | AggregateFunction::Max, &Some(Expression::Variable(variable)))
                    if *only.get_or_insert(variable) == variable =>
                {
                    directions.push(*function == AggregateFunction::Max);
                }
                _ => return Ok(None),
            }
        }
        let Some(variable) = only.filter(|_| grouping.keys.is_empty() && directions.len() <= 2) else {
            return Ok(None);
        };
        let first = |descending| {
            let order = vec![SortKey { expression: Expression::Variable(variable), descending }];
            Algebra::Select(Box::new(Select { order, limit: Some(1), ..Select::new(pattern.clone(), &[variable]) }))
        };
        // The pattern is planned once for each direction. With subqueries inside, that could double at every level.
        let is_ordered = is_flat(pattern) && self.ordered_start(pattern, variable, 1, scope)?.is_some();
        Ok(is_ordered.then(|| Algebra::Union(directions.into_iter().map(first).collect())))
    }
}

/// The argument that has to be evaluated. Counting a variable that is always bound is counting solutions.
fn argument_of<'a>(aggregate: &'a Aggregate, certain: &[Variable]) -> Option<&'a Expression> {
    let counts_all = aggregate.function == AggregateFunction::Count && !aggregate.distinct;
    let is_certain = |argument: &Expression| matches!(argument, Expression::Variable(own) if certain.contains(own));
    aggregate.argument.as_ref().filter(|argument| !(counts_all && is_certain(argument)))
}

/// Whether a pattern has only triples, paths and filters without `EXISTS`.
fn is_flat(pattern: &Algebra) -> bool {
    let is_plain_filter = |step: &Step| {
        let Step::Filter(condition) = step else { return false };
        let mut is_plain = !condition.is_volatile();
        condition.for_each(&mut |part| is_plain &= !matches!(part, Expression::Exists(_)));
        is_plain
    };
    match pattern {
        Algebra::Triple(_) | Algebra::Path(..) | Algebra::Among(..) | Algebra::Values(..) => true,
        Algebra::Join(operands) => operands.iter().all(is_flat),
        Algebra::Graph(_, inner) => is_flat(inner),
        Algebra::Steps(first, steps) => is_flat(first) && steps.iter().all(is_plain_filter),
        Algebra::Union(_) | Algebra::Select(_) => false,
    }
}
