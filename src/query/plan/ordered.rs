//! Solving a pattern in the order of one of its variables, by starting from the sorted objects of a predicate.

use std::rc::Rc;

use super::order::Search;
use super::{Planned, Planner, Scope};
use crate::Result;
use crate::query::algebra::{Algebra, Slot, Variable};
use crate::query::execute::{self, Demand};
use crate::schema::ValueOrder;
use crate::store::Pattern;

/// What it costs to sort a row, and to find that a row is not among the first, in the unit of the search.
const SORTING_COST: f64 = 8.0;
const SKIPPING_COST: f64 = 1.0;

/// Each object is tried in each graph, so there must not be more graphs than this.
const MOST_GRAPHS: usize = 4;

/// A way to get the solutions in order.
pub struct OrderedStart {
    variable: Variable,
    order: Rc<ValueOrder>,
    /// The share of the objects that is expected to be gone through.
    share: f64,
}

impl Planner<'_> {
    /// A start in the order of a variable, if that beats sorting when only the first `wanted` solutions are read.
    pub(super) fn ordered_start(
        &self,
        pattern: &Algebra,
        variable: Variable,
        wanted: u64,
        scope: &Scope,
    ) -> Result<Option<OrderedStart>> {
        if !self.context.uses_indexes() {
            return Ok(None);
        }
        let mut conjunction = self.conjunction_of(pattern, scope);
        if let [Algebra::Graph(name, inner)] = &conjunction.operands[..] {
            let has_few_graphs = matches!(name, Slot::Term(_)) || self.context.named_graphs().len() <= MOST_GRAPHS;
            return if has_few_graphs { self.ordered_start(inner, variable, wanted, scope) } else { Ok(None) };
        }
        let Some(predicate) = self.predicate_of(&conjunction.operands, variable) else { return Ok(None) };
        if conjunction.operands.len() + conjunction.filters.len() > 64 {
            return Ok(None);
        }
        self.add_candidates(&mut conjunction, scope)?;
        let mut search = Search::new(&conjunction, scope, self.context);
        let (cost, rows) = search.estimate(&search.all())?;
        if !self.is_worth_sorting(predicate, cost) {
            return Ok(None);
        }
        let mut given = scope.clone();
        given.add_certain(&[variable]);
        let mut search = Search::new(&conjunction, &given, self.context);
        let cost_per_object = search.estimate(&search.all())?.0;
        let view = self.context.view();
        let triples = view.count(Pattern::new(None, predicate, None)) as f64;
        let objects = view.predicate_statistics(predicate).objects.min(triples);
        let share = (wanted as f64 / rows.max(1.0)).min(1.0);
        if share * objects * cost_per_object > cost + rows * (SKIPPING_COST + share * SORTING_COST) {
            return Ok(None);
        }
        Ok(self.context.value_order(predicate)?.map(|order| OrderedStart { variable, order, share }))
    }

    /// Appends the operator of such a start, and returns the variable that rises with the value.
    pub(super) fn start_in_order(
        &mut self,
        start: OrderedStart,
        descending: bool,
        scope: &mut Scope,
        parts: &mut Vec<Planned>,
    ) -> Variable {
        let OrderedStart { variable, order, share } = start;
        let (rank, objects) = (self.variables.add("_:rank"), order.ids.len() as f64);
        let node = Box::new(execute::OrderedTerms::new(variable, rank, order, descending));
        parts.push(self.finish(node, objects, "in order", &|show| show.slot(variable.into()), Vec::new()));
        scope.add_certain(&[variable, rank]);
        scope.needs.live.insert(rank);
        (scope.rows, scope.needs.demand) = (objects * share, if share < 1.0 { Demand::Open } else { Demand::All });
        rank
    }
}
