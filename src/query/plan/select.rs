//! Planning what is done to all the solutions of a query.

use super::{Binding, Planned, Planner, Scope};
use crate::Result;
use crate::query::algebra::{Algebra, Grouping, Select, Step, Variable, collect};
use crate::query::execute;
use crate::query::expression::{AggregateFunction, Expression};

impl Planner<'_> {
    pub fn select(&mut self, select: &Select) -> Result<Planned> {
        self.select_within(select, Scope::default())
    }

    pub(super) fn select_within(&mut self, select: &Select, mut scope: Scope) -> Result<Planned> {
        let columns: Vec<Variable> = select.columns.iter().map(|column| column.0).collect();
        let sorted_by = collect(|found| select.order.iter().for_each(|key| key.expression.mentioned(found)));
        let mut planned = match &select.grouping {
            Some(grouping) => self.grouping(&select.pattern, grouping, &scope)?,
            None => {
                let needed =
                    (select.distinct && self.context.settings.optimize).then(|| [&columns[..], &sorted_by].concat());
                self.algebra(&select.pattern, &Scope { needed, ..scope.clone() })?
            }
        };
        scope.raise(&sorted_by, Binding::Possible);
        // Dropping repeats first is the same if the order looks only at the columns, and lets a sort keep just the top.
        let distinct_first = sorted_by.iter().all(|variable| columns.contains(variable));
        if select.distinct && distinct_first {
            planned = self.distinct(planned, &columns);
        }
        if !select.order.is_empty() {
            let top = select
                .limit
                .filter(|_| !select.distinct || distinct_first)
                .map(|limit| limit.saturating_add(select.offset));
            let top = top.filter(|top| (1..1 << 28).contains(top)).map(|top| top as usize);
            let keys = select
                .order
                .iter()
                .map(|key| Ok((self.evaluator(&key.expression, &scope)?.0, key.descending)))
                .collect::<Result<_>>()?;
            let node = Box::new(execute::Sort::new(planned.node, keys, columns.clone(), top));
            let rows = planned.rows.min(top.map_or(f64::MAX, |top| top as f64));
            planned = self.finish(
                node,
                rows,
                if top.is_some() { "top" } else { "sort" },
                &|show| show.order(&select.order),
                vec![planned.description],
            );
        }
        if select.distinct && !distinct_first {
            planned = self.distinct(planned, &columns);
        }
        if select.offset == 0 && select.limit.is_none() {
            return Ok(planned);
        }
        let rows =
            (planned.rows - select.offset as f64).clamp(0.0, select.limit.map_or(f64::MAX, |limit| limit as f64));
        let limit = select.limit.map_or(String::new(), |limit| format!(" limit {limit}"));
        let node = Box::new(execute::Slice::new(planned.node, select.offset, select.limit));
        Ok(self.finish(node, rows, "slice", &|_| format!("offset {}{limit}", select.offset), vec![planned.description]))
    }

    fn distinct(&self, inner: Planned, columns: &[Variable]) -> Planned {
        let node = Box::new(execute::Distinct::new(inner.node, columns.to_vec()));
        self.finish(node, inner.rows, "distinct", &|show| show.variables(columns), vec![inner.description])
    }

    fn grouping(
        &mut self,
        pattern: &Algebra,
        Grouping { keys, aggregates, steps, values }: &Grouping,
        outer: &Scope,
    ) -> Result<Planned> {
        let (certain, mut within) = (collect(|found| pattern.certain(found)), outer.clone());
        within.bind(pattern);
        let (mut columns, mut needed) = (Vec::new(), Some(keys.clone()));
        for (variable, aggregate) in aggregates {
            // Counting a variable that is always bound is counting rows.
            let counts_rows = aggregate.function == AggregateFunction::Count && !aggregate.distinct;
            let argument = aggregate.argument.as_ref().filter(|argument| {
                !(counts_rows && matches!(argument, Expression::Variable(counted) if certain.contains(counted)))
            });
            let ignores_repeats = aggregate.distinct
                || matches!(
                    aggregate.function,
                    AggregateFunction::Min | AggregateFunction::Max | AggregateFunction::Sample
                );
            needed = needed.zip(argument.filter(|argument| ignores_repeats && !argument.is_volatile())).map(
                |(mut needed, argument)| {
                    argument.mentioned(&mut needed);
                    needed
                },
            );
            columns.push((
                *variable,
                aggregate.clone(),
                argument.map(|argument| self.evaluator(argument, &within)).transpose()?.map(|made| made.0),
            ));
        }
        let inner = self
            .algebra(pattern, &Scope { needed: needed.filter(|_| self.context.settings.optimize), ..outer.clone() })?;
        let mut visible = collect(|found| pattern.mentioned(found));
        visible.retain(|&variable| !self.variables.name(variable).starts_with("_:"));
        let rows = if keys.is_empty() { 1.0 } else { (inner.rows / 2.0).max(1.0) };
        let node = Box::new(execute::Group::new(inner.node, keys.clone(), columns, visible));
        let mut parts = vec![self.finish(node, rows, "group", &|show| show.variables(keys), vec![inner.description])];

        let (bound, mut scope): (Vec<Variable>, _) =
            (keys.iter().copied().chain(aggregates.iter().map(|entry| entry.0)).collect(), outer.clone());
        scope.raise(&bound, Binding::Possible);
        let (having, rest) = steps.split_at(steps.iter().take_while(|step| matches!(step, Step::Filter(_))).count());
        self.steps(having, bound.clone(), scope.clone(), &mut parts)?;
        if let Some(values) = values {
            parts.push(self.algebra(values, &scope)?);
            scope.bind(values);
        }
        self.steps(rest, bound, scope, &mut parts)?;
        Ok(self.chain(parts))
    }
}
