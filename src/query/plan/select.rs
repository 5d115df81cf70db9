//! Planning what is done to all the solutions of a query.

use std::ops::Range;

use super::{Planned, Planner, Scope};
use crate::Result;
use crate::compact::CollectVec;
use crate::features::require_full;
use crate::query::algebra::{Select, Variable, collect};
use crate::query::execute::{self, Demand, Needs, SortColumn};
use crate::query::explain::Describer;
use crate::query::expression::Expression;
use crate::query::variable_set::VariableSet;

impl Planner<'_> {
    /// Plans a query or subquery, of whose solutions only the `live` variables are read.
    pub(super) fn select(
        &mut self,
        select: &Select,
        live: &[Variable],
        demand: Demand,
        graph: Option<Variable>,
    ) -> Result<Planned> {
        let columns: Vec<Variable> = select.columns.iter().map(|column| column.0).collect_vec();
        let sorted_by = collect(|found| select.order.iter().for_each(|key| key.expression.mentioned(found)));
        let is_sorted = !select.order.is_empty();
        let is_random = select.order.iter().any(|key| key.expression.is_volatile());
        // The columns break the ties of a sort, so all of them decide which solutions are within a limit.
        let mut kept = if select.distinct || is_sorted { columns.clone() } else { Vec::new() };
        let is_kept = VariableSet::from(&kept[..]);
        kept.extend(live.iter().filter(|&&variable| !is_kept.contains(variable)));
        let mut needs = Needs {
            only_qualifier_of: None,
            live: VariableSet::from(&[&kept[..], &sorted_by].concat()[..]),
            ignores_repeats: select.distinct && !is_random && self.context.optimizes(),
            demand: if select.limit.is_some() { Demand::Limited } else { demand },
        };
        if is_sorted {
            needs.demand = Demand::All;
        }
        // Dropping repeats first is the same if the order looks only at the columns. It lets a sort keep just the top.
        let distinct_first = sorted_by.iter().all(|variable| columns.contains(variable));
        let window = match select.limit {
            _ if select.distinct && !distinct_first => 0..u64::MAX,
            Some(limit) => select.offset..select.offset.saturating_add(limit),
            None => select.offset..u64::MAX,
        };

        let (mut scope, mut parts, mut rank) = (Scope::new(graph, needs), Vec::new(), None);
        if select.grouping.is_some() || is_sorted || select.offset > 0 || select.limit.is_some() {
            require_full()?;
        }
        if let Some(grouping) = &select.grouping {
            self.grouping(&select.pattern, grouping, &mut scope, &mut parts)?;
        } else {
            if let Some((key, &Expression::Variable(variable))) = select.order.first().map(|key| (key, &key.expression))
                && let Some(start) = self.ordered_start(&select.pattern, variable, window.end, &scope)?
            {
                rank = Some(self.start_in_order(start, key.descending, &mut scope, &mut parts));
            }
            parts.push(self.algebra(&select.pattern, &scope)?);
        }
        if select.distinct && distinct_first {
            parts = vec![self.distinct(parts, &columns)];
        }
        if is_sorted {
            scope.add_possible(&sorted_by);
            let sorted = self.sort(select, parts, Sorting { columns: kept, window, rank }, &scope)?;
            parts = vec![sorted];
        }
        let planned =
            if select.distinct && !distinct_first { self.distinct(parts, &columns) } else { self.chain(parts) };
        Ok(if select.offset == 0 && select.limit.is_none() {
            planned
        } else {
            self.slice(planned, select.offset, select.limit)
        })
    }

    fn distinct(&mut self, parts: Vec<Planned>, columns: &[Variable]) -> Planned {
        let inner = self.chain(parts);
        let node = Box::new(execute::Distinct::new(inner.node, columns.to_vec()));
        self.finish(node, inner.rows, "distinct", &|show| show.variables(columns), vec![inner.description])
    }

    fn sort(&mut self, select: &Select, mut parts: Vec<Planned>, sorting: Sorting, scope: &Scope) -> Result<Planned> {
        let Sorting { columns, window, rank } = sorting;
        let mut keys = Vec::new();
        for key in &select.order {
            let variable = if let Expression::Variable(variable) = key.expression {
                variable
            } else {
                self.variables.add("_:key")
            };
            let evaluator = self.evaluator(&key.expression, scope, &mut parts)?;
            keys.push(SortColumn { evaluator, variable, descending: key.descending });
        }
        let inner = self.chain(parts);
        let (rows, operation) = (inner.rows.min(window.end as f64), if window.end < u64::MAX { "top" } else { "sort" });
        let node = Box::new(execute::Sort::new(inner.node, keys, columns, window, rank));
        Ok(self.finish(node, rows, operation, &|show| show.order(&select.order), vec![inner.description]))
    }

    fn slice(&mut self, inner: Planned, offset: u64, limit: Option<u64>) -> Planned {
        let rows = (inner.rows - offset as f64).clamp(0.0, limit.map_or(f64::MAX, |limit| limit as f64));
        let text = |_: &Describer<'_>| {
            limit.map_or(format!("offset {offset}"), |limit| format!("offset {offset} limit {limit}"))
        };
        self.finish(
            Box::new(execute::Slice::new(inner.node, offset, limit)),
            rows,
            "slice",
            &text,
            vec![inner.description],
        )
    }
}

/// The arguments of [`execute::Sort::new`] beside its keys.
struct Sorting {
    columns: Vec<Variable>,
    window: Range<u64>,
    rank: Option<Variable>,
}
