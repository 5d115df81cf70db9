//! From the algebra to operators, in the order that the estimates favour.

mod estimate;
mod join;
mod order;
mod rewrite;
mod select;

use std::cell::RefCell;
use std::rc::Rc;

use super::Context;
use super::algebra::{Algebra, Slot, Step, Variable, Variables, collect};
use super::execute::{self, Node, TableSource};
use super::explain::{Describer, PlanNode};
use super::expression::{Evaluator, Expression};
use crate::Result;
pub use rewrite::{Conjunction, independent_parts};

/// An operator, the rows that it is expected to give each time it is opened, and its description.
pub struct Planned {
    pub node: Node,
    pub rows: f64,
    pub description: Option<PlanNode>,
}

/// What is known of a variable at some point of a plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Unbound,
    Possible,
    Certain,
}

/// What surrounds the part being planned.
#[derive(Debug, Clone, Default)]
struct Scope {
    /// By variable. Those past the end are unbound.
    bindings: Vec<Binding>,
    /// The variables whose outer values count as constants, as they do within `EXISTS`.
    substituted: Vec<Variable>,
    /// Holds the name of the graph being read.
    graph: Option<Variable>,
    /// If the number of solutions does not matter, the only variables whose values do.
    needed: Option<Vec<Variable>>,
}

impl Scope {
    fn binding(&self, variable: Variable) -> Binding {
        self.bindings.get(variable.index()).copied().unwrap_or(Binding::Unbound)
    }

    fn is_certain(&self, variable: Variable) -> bool {
        self.binding(variable) == Binding::Certain
    }

    fn set(&mut self, variable: Variable, binding: Binding) {
        self.bindings.resize(self.bindings.len().max(variable.index() + 1), Binding::Unbound);
        self.bindings[variable.index()] = binding;
    }

    fn raise(&mut self, variables: &[Variable], binding: Binding) {
        variables.iter().for_each(|&variable| self.set(variable, self.binding(variable).max(binding)));
    }

    fn bind(&mut self, algebra: &Algebra) {
        self.raise(&collect(|found| algebra.mentioned(found)), Binding::Possible);
        self.raise(&collect(|found| algebra.certain(found)), Binding::Certain);
    }

    /// Adds variables whose values matter further on.
    fn needing(mut self, gather: impl FnOnce(&mut Vec<Variable>)) -> Self {
        if let Some(needed) = &mut self.needed {
            gather(needed);
        }
        self
    }
}

/// Whether and how a plan is described.
#[derive(Debug, Clone, Copy)]
pub enum Detail {
    None,
    Estimates,
    /// With a clock in milliseconds.
    Measurements(fn() -> f64),
}

pub struct Planner<'a> {
    context: &'a Context,
    /// The planner adds variables of its own.
    pub variables: Variables,
    detail: Detail,
}

impl<'a> Planner<'a> {
    pub fn new(context: &'a Context, variables: Variables, detail: Detail) -> Self {
        Self { context, variables, detail }
    }

    /// Finishes an operator. `text` is asked for only when the plan is described.
    fn finish(
        &self,
        node: Node,
        rows: f64,
        operation: &'static str,
        text: &dyn Fn(&Describer<'_>) -> String,
        children: Vec<Option<PlanNode>>,
    ) -> Planned {
        if matches!(self.detail, Detail::None) {
            return Planned { node, rows, description: None };
        }
        let detail = text(&Describer { context: self.context, variables: &self.variables });
        let mut description = PlanNode::new(operation, detail, rows, children.into_iter().flatten().collect());
        let node = match self.detail {
            Detail::Measurements(clock) => {
                Box::new(execute::Measured { inner: node, tally: description.measure(), clock, calls: 0 })
            }
            _ => node,
        };
        Planned { node, rows, description: Some(description) }
    }

    fn chain(&self, mut parts: Vec<Planned>) -> Planned {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let rows = parts.iter().map(|part| part.rows).product();
        let (nodes, children) = parts.into_iter().map(|part| (part.node, part.description)).unzip();
        self.finish(Box::new(execute::Chain::new(nodes)), rows, "join", &|_| String::new(), children)
    }

    fn algebra(&mut self, algebra: &Algebra, scope: &Scope) -> Result<Planned> {
        self.context.tick()?;
        let (context, rows) = (self.context, || {
            estimate::Estimate::new(algebra, self.context).rows(&|variable| scope.is_certain(variable))
        });
        Ok(match algebra {
            Algebra::Triple(slots) => {
                let node = Box::new(execute::TripleScan::new(*slots, scope.graph, context));
                self.finish(node, rows(), "scan", &|show| slots.map(|slot| show.slot(slot)).join(" "), Vec::new())
            }
            Algebra::Path(start, path, end) => {
                let node = Box::new(execute::PathScan::new(
                    [*start, *end],
                    path.clone(),
                    scope.graph,
                    estimate::narrower_direction(path, context),
                    context,
                ));
                self.finish(
                    node,
                    rows(),
                    "path",
                    &|show| [show.slot(*start), show.path(path), show.slot(*end)].join(" "),
                    Vec::new(),
                )
            }
            Algebra::Among(variable, ids) => {
                let node = Box::new(execute::Among::new(*variable, Rc::clone(ids)));
                self.finish(node, rows(), "among", &|show| show.among(*variable, ids), Vec::new())
            }
            Algebra::Values(variables, cells, len) => {
                let node = self.table(algebra, variables.clone(), TableSource::Values(Rc::clone(cells), *len), scope);
                self.finish(node, rows(), "values", &|show| show.variables(variables), Vec::new())
            }
            Algebra::Select(select) => {
                let (rows, (inner, outer)): (_, (Vec<_>, Vec<_>)) = (rows(), select.columns.iter().copied().unzip());
                let mut within = Scope { graph: scope.graph, ..Scope::default() };
                within.raise(scope.graph.as_slice(), Binding::Certain);
                let planned = self.select_within(select, within)?;
                let node =
                    self.table(algebra, outer.clone(), TableSource::Query(planned.node, inner, scope.graph), scope);
                self.finish(node, rows, "subquery", &|show| show.variables(&outer), vec![planned.description])
            }
            Algebra::Union(operands) => {
                let planned =
                    operands.iter().map(|operand| self.algebra(operand, scope)).collect::<Result<Vec<_>>>()?;
                let rows = planned.iter().map(|operand| operand.rows).sum();
                let (nodes, children) = planned.into_iter().map(|operand| (operand.node, operand.description)).unzip();
                self.finish(Box::new(execute::Union::new(nodes)), rows, "union", &|_| String::new(), children)
            }
            Algebra::Graph(name, inner) => self.graph(*name, inner, scope)?,
            Algebra::Join(_) | Algebra::Steps(..) => self.conjunction(algebra, scope)?,
        })
    }

    fn table(&self, algebra: &Algebra, variables: Vec<Variable>, source: TableSource, scope: &Scope) -> Node {
        let certain = collect(|found| algebra.certain(found));
        let keys = (0..variables.len())
            .filter(|&column| certain.contains(&variables[column]) && scope.is_certain(variables[column]))
            .collect();
        Box::new(execute::Table::new(source, variables, keys))
    }

    /// The name is bound last, because what is inside does not see it.
    fn graph(&mut self, name: Slot, inner: &Algebra, scope: &Scope) -> Result<Planned> {
        let active = self.variables.add("graph");
        let mut within =
            Scope { graph: Some(active), ..scope.clone() }.needing(|needed| needed.extend(name.variable()));
        within.raise(&[active], Binding::Certain);
        let mut parts = vec![self.finish(
            Box::new(execute::GraphLoop::new(name, active)),
            1.0,
            "graph",
            &|show| show.slot(name),
            Vec::new(),
        )];
        parts.push(self.algebra(inner, &within)?);
        parts.extend(
            name.variable()
                .map(|name| self.step(&Step::Extend(name, Expression::Variable(active)), &[], &within))
                .transpose()?,
        );
        Ok(self.chain(parts))
    }

    fn evaluator(&mut self, expression: &Expression, scope: &Scope) -> Result<(Evaluator, Vec<Option<PlanNode>>)> {
        let (mut patterns, mut plans, mut children) = (Vec::new(), Vec::new(), Vec::new());
        expression.for_each(&mut |part| {
            patterns.extend(if let Expression::Exists(pattern) = part { Some(pattern) } else { None })
        });
        for pattern in patterns {
            let mut substituted = collect(|found| pattern.mentioned(found));
            substituted.retain(|&variable| scope.binding(variable) != Binding::Unbound);
            let planned = self.algebra(pattern, &Scope { substituted, needed: Some(Vec::new()), ..scope.clone() })?;
            plans.push((Rc::clone(pattern), RefCell::new(planned.node)));
            children.push(planned.description);
        }
        Ok((Evaluator::new(expression.clone(), plans), children))
    }

    /// `left` are the variables of what the step is applied to.
    fn step(&mut self, step: &Step, left: &[Variable], scope: &Scope) -> Result<Planned> {
        Ok(match step {
            Step::Filter(condition) => {
                let (evaluator, children) = self.evaluator(condition, scope)?;
                self.finish(
                    Box::new(execute::Filter::new(evaluator)),
                    estimate::selectivity(condition),
                    "filter",
                    &|show| show.expression(condition),
                    children,
                )
            }
            Step::Extend(variable, value) => {
                let (evaluator, children) = self.evaluator(value, scope)?;
                let text =
                    |show: &Describer<'_>| format!("{} as {}", show.expression(value), show.slot((*variable).into()));
                self.finish(Box::new(execute::Extend::new(*variable, evaluator)), 1.0, "bind", &text, children)
            }
            Step::Optional(pattern, condition) => {
                let mut within =
                    scope.clone().needing(|needed| condition.iter().for_each(|condition| condition.mentioned(needed)));
                let mut parts = vec![self.algebra(pattern, &within)?];
                within.bind(pattern);
                parts.extend(
                    condition
                        .as_ref()
                        .map(|condition| self.step(&Step::Filter(condition.clone()), &[], &within))
                        .transpose()?,
                );
                let inner = self.chain(parts);
                self.finish(
                    Box::new(execute::Optional::new(inner.node)),
                    inner.rows.max(1.0),
                    "optional",
                    &|_| String::new(),
                    vec![inner.description],
                )
            }
            Step::Minus(pattern) => {
                let (mentioned, mut certain) =
                    (collect(|found| pattern.mentioned(found)), collect(|found| pattern.certain(found)));
                certain.retain(|variable| left.contains(variable));
                let hidden: Vec<_> = mentioned.into_iter().filter(|variable| !certain.contains(variable)).collect();
                let possible: Vec<_> = hidden.iter().copied().filter(|variable| left.contains(variable)).collect();
                let mut within = Scope { needed: Some(possible.clone()), ..scope.clone() };
                hidden.iter().for_each(|&variable| within.set(variable, Binding::Unbound));
                let inner = self.algebra(pattern, &within)?;
                self.finish(
                    Box::new(execute::Minus::new(inner.node, certain, possible, hidden)),
                    0.5,
                    "minus",
                    &|_| String::new(),
                    vec![inner.description],
                )
            }
        })
    }

    /// Appends the steps, each planned with what those before it bind.
    fn steps(
        &mut self,
        steps: &[Step],
        mut left: Vec<Variable>,
        mut scope: Scope,
        parts: &mut Vec<Planned>,
    ) -> Result<()> {
        for step in steps {
            parts.push(self.step(step, &left, &scope)?);
            let bound = collect(|found| match step {
                Step::Optional(pattern, _) => pattern.mentioned(found),
                Step::Extend(variable, _) => found.push(*variable),
                Step::Filter(_) | Step::Minus(_) => {}
            });
            scope.raise(&bound, Binding::Possible);
            left.extend(bound);
        }
        Ok(())
    }
}
