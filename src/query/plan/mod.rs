//! From the algebra to operators, in the order that the estimates favour.

mod candidates;
mod conjunction;
mod equality;
mod estimate;
mod factors;
mod grouping;
mod join;
mod order;
mod ordered;
mod rewrite;
mod scope;
mod select;
mod steps;

use std::rc::Rc;

use estimate::Estimate;
pub use factors::independent_parts;
use scope::Scope;

use super::Context;
use super::algebra::{Algebra, Select, Slot, Step, Variable, Variables, collect};
use super::batch::{BATCH_ROWS, Batch};
use super::execute::{self, Demand, Nested, Node, TableSource, Transform};
use super::explain::{Describer, PlanNode};
use super::expression::Expression;
use crate::Result;
use crate::compact::CollectVec;
use crate::features::{IS_FULL, require_full};
use crate::schema::entailment::Entailment;
use crate::term::TermId;

/// Every operator may hold a batch. Batches are kept small enough for all of them to have this many cells.
const MOST_CELLS: usize = 1 << 24;

/// An operator, the solutions that it is expected to give for each that comes in, and its description.
pub struct Planned {
    pub node: Node,
    pub rows: f64,
    pub description: Option<PlanNode>,
}

/// A plan that another operator runs for each of its rows.
struct PlannedNested {
    nested: Nested,
    rows: f64,
    description: Option<PlanNode>,
}

/// Whether and how a plan is described.
#[derive(Debug, Clone, Copy)]
pub enum Detail {
    None,
    Estimates,
    /// With a clock in milliseconds.
    Measurements(fn() -> f64),
}

/// Writes what an operator works on. It is called only when the plan is described.
type Text<'a> = &'a dyn Fn(&Describer<'_>) -> String;

/// Appends the operators of a nested plan, given a planner and the plan's scope.
type PlanParts<'a, P> = &'a mut dyn FnMut(&mut P, Scope, &mut Vec<Planned>) -> Result<()>;

const NO_TEXT: Text<'static> = &|_| String::new();

pub struct Planner<'a> {
    context: &'a Context,
    /// The query's variables, and those that the planner adds.
    pub variables: Variables,
    detail: Detail,
    operators: usize,
}

impl<'a> Planner<'a> {
    pub fn new(context: &'a Context, variables: Variables, detail: Detail) -> Self {
        Self { context, variables, detail, operators: 0 }
    }

    /// Plans a whole query, of whose solutions only the `live` variables are read.
    pub fn query(&mut self, select: &Select, live: &[Variable], demand: Demand) -> Result<Planned> {
        let planned = self.select(select, live, demand, None)?;
        let cells_per_row = self.operators.saturating_mul(self.variables.width()).max(1);
        self.context.limit_batch_rows((MOST_CELLS / cells_per_row).clamp(1, BATCH_ROWS));
        Ok(planned)
    }

    /// Completes an operator with its estimate and description.
    fn finish(
        &mut self,
        node: Node,
        rows: f64,
        operation: &'static str,
        text: Text<'_>,
        children: Vec<Option<PlanNode>>,
    ) -> Planned {
        self.operators += 1;
        if !IS_FULL || matches!(self.detail, Detail::None) {
            return Planned { node, rows, description: None };
        }
        let detail = text(&Describer { context: self.context, variables: &self.variables });
        let mut description = PlanNode::new(operation, detail, rows, children.into_iter().flatten().collect_vec());
        let node = match self.detail {
            Detail::Measurements(clock) => {
                Box::new(execute::Measured { inner: node, measurement: description.measure(), clock })
            }
            _ => node,
        };
        Planned { node, rows, description: Some(description) }
    }

    fn transform(
        &mut self,
        transform: Box<dyn Transform>,
        rows: f64,
        operation: &'static str,
        text: Text<'_>,
    ) -> Planned {
        self.finish(execute::transforming(transform), rows, operation, text, Vec::new())
    }

    fn chain(&mut self, mut parts: Vec<Planned>) -> Planned {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let rows = parts.iter().fold(1.0, |rows: f64, part| (rows * part.rows).min(f64::MAX));
        let (nodes, children) = parts.into_iter().map(|part| (part.node, part.description)).unzip();
        self.finish(Box::new(execute::Chain::new(nodes)), rows, "join", NO_TEXT, children)
    }

    /// Plans something that sees only the variables in `reads`. `plan` appends its operators.
    fn nested(&mut self, mut reads: Vec<Variable>, scope: &Scope, plan: PlanParts<'_, Self>) -> Result<PlannedNested> {
        let (row_number, mut parts) = (self.variables.add("_:row"), Vec::new());
        plan(self, scope.nested(row_number), &mut parts)?;
        reads.retain(|&variable| scope.is_possible(variable));
        reads.extend(scope.graph);
        let Planned { node, rows, description } = self.chain(parts);
        Ok(PlannedNested { nested: Nested { node, reads, row_number }, rows, description })
    }

    fn algebra(&mut self, algebra: &Algebra, scope: &Scope) -> Result<Planned> {
        self.context.tick()?;
        let context = self.context;
        let rows = || Estimate::new(algebra, context).rows(&|variable| scope.is_certain(variable));
        if matches!(algebra, Algebra::Values(..) | Algebra::Select(_) | Algebra::Graph(..)) {
            require_full()?;
        }
        Ok(match algebra {
            Algebra::Triple(slots) => self.triple(*slots, rows(), scope),
            Algebra::Path(start, path, end) => {
                let direction = estimate::narrower_direction(path, context);
                let node =
                    execute::PathScan::new([*start, *end], path.clone(), scope.graph, direction, scope.needs.clone());
                let text = |show: &Describer<'_>| [show.slot(*start), show.path(path), show.slot(*end)].join(" ");
                self.finish(Box::new(node), rows(), "path", &text, Vec::new())
            }
            Algebra::Among(variable, ids) => {
                let node = Box::new(execute::Among::new(*variable, Rc::clone(ids)));
                self.finish(node, rows(), "among", &|show| show.among(*variable, ids), Vec::new())
            }
            Algebra::Values(variables, cells, len) => {
                let node = table(algebra, TableSource::Values(values(variables, cells, *len)), scope);
                self.finish(node, rows(), "values", &|show| show.variables(variables), Vec::new())
            }
            Algebra::Select(select) => {
                let mut columns = select.columns.clone();
                columns.retain(|&(_, outer)| scope.is_live(outer) || scope.is_possible(outer));
                let (inner, outer): (Vec<_>, Vec<_>) = columns.iter().copied().unzip();
                let Planned { node, description, .. } = self.select(select, &inner, Demand::All, scope.graph)?;
                let node = table(algebra, TableSource::Plan { node, columns, graph: scope.graph }, scope);
                self.finish(node, rows(), "subquery", &|show| show.variables(&outer), vec![description])
            }
            Algebra::Union(operands) => self.union(operands, scope)?,
            Algebra::Graph(name, inner) => self.graph(*name, inner, scope)?,
            Algebra::Join(_) | Algebra::Steps(..) => {
                let conjunction = self.conjunction_of(algebra, scope);
                self.conjunction(conjunction, scope)?
            }
        })
    }

    fn triple(&mut self, slots: [Slot; 3], rows: f64, scope: &Scope) -> Planned {
        let node = Box::new(execute::Scan::new(slots, scope.graph, scope.needs.clone(), scope.rows));
        let text = |show: &Describer<'_>| slots.map(|slot| show.slot(slot)).join(" ");
        let Some((variable, predicates)) = self.predicates_to_go_through(slots, scope) else {
            return self.finish(node, rows, "scan", &text, Vec::new());
        };
        let count = predicates.len().max(1) as f64;
        let each = Box::new(execute::Among::new(variable, predicates.into()).one_at_a_time());
        let each = self.finish(each, count, "predicates", &|show| show.slot(slots[1]), Vec::new());
        let scan = self.finish(node, rows / count, "scan", &text, Vec::new());
        self.chain(vec![each, scan])
    }

    /// Where the predicate and just one end of all triples are read, the index of each predicate has the answer.
    fn predicates_to_go_through(&self, slots: [Slot; 3], scope: &Scope) -> Option<(Variable, Vec<TermId>)> {
        let [subject, predicate, object] = slots.map(|slot| slot.variable().filter(|&own| !scope.is_possible(own)));
        let (settings, predicate) = (&self.context.settings, predicate?);
        let applies = scope.is_live(predicate)
            && scope.is_live(subject?) != scope.is_live(object?)
            && (scope.needs.demand == Demand::All && scope.rows <= 1.0 && scope.graph.is_none())
            && (self.context.uses_indexes() && settings.entailment == Entailment::None);
        applies.then(|| (predicate, self.context.view().predicates()))
    }

    fn union(&mut self, operands: &[Algebra], scope: &Scope) -> Result<Planned> {
        let (mut branches, mut children, mut rows) = (Vec::new(), Vec::new(), 0.0);
        for operand in operands {
            let branch =
                self.nested(collect(|found| operand.mentioned(found)), scope, &mut |planner, scope, parts| {
                    planner.algebra(operand, &scope).map(|planned| parts.push(planned))
                })?;
            branches.push(branch.nested);
            children.push(branch.description);
            rows += branch.rows;
        }
        Ok(self.finish(Box::new(execute::Union::new(branches)), rows, "union", NO_TEXT, children))
    }

    /// The graph's name is bound last, because the pattern inside does not see it.
    fn graph(&mut self, name: Slot, inner: &Algebra, scope: &Scope) -> Result<Planned> {
        let active = self.variables.add("graph");
        let names = Box::new(execute::GraphNames::new(name, active));
        let mut parts = vec![self.finish(names, 1.0, "graph", &|show| show.slot(name), Vec::new())];
        let mut within = scope.keeping(&[active]).keeping(name.variable().as_slice());
        within.graph = Some(active);
        within.add_certain(&[active]);
        parts.push(self.algebra(inner, &within)?);
        if let Slot::Variable(name) = name {
            self.step(&Step::Extend(name, Expression::Variable(active)), &[], &within, &mut parts)?;
        }
        Ok(self.chain(parts))
    }
}

/// A hash join, keyed by the variables that both sides always bind.
fn table(algebra: &Algebra, source: TableSource, scope: &Scope) -> Node {
    let mut keys = collect(|found| algebra.certain(found));
    keys.retain(|&variable| scope.is_certain(variable));
    Box::new(execute::Table::new(source, keys))
}

/// The rows of `VALUES`, which are given end to end.
fn values(variables: &[Variable], cells: &[Option<TermId>], len: usize) -> Batch {
    let mut batch = Batch::new(len);
    for (field, &variable) in variables.iter().enumerate() {
        batch.set(variable, cells.iter().skip(field).step_by(variables.len()).copied().collect_vec());
    }
    batch
}
