//! A plan as a tree for people to read.

use std::rc::Rc;

use super::Context;
use super::algebra::{Path, Slot, SortKey, Variable, Variables};
use super::execute::Measurement;
use super::expression::{Expression, Operator};
use crate::term::{TermId, TermRef};

/// One operator of a plan. Each child of a `join` is given the solutions of the child before it.
#[derive(Debug, Clone)]
pub struct PlanNode {
    /// What it does.
    pub operation: &'static str,
    /// What it does that to.
    pub detail: String,
    /// The rows that it is expected to give over the whole query.
    pub estimated_rows: f64,
    /// The operators whose rows it reads.
    pub children: Vec<PlanNode>,
    measurement: Option<Rc<Measurement>>,
}

impl PlanNode {
    pub(super) fn new(operation: &'static str, detail: String, estimated_rows: f64, children: Vec<Self>) -> Self {
        Self { operation, detail, estimated_rows, children, measurement: None }
    }

    pub(super) fn measure(&mut self) -> Rc<Measurement> {
        Rc::clone(self.measurement.insert(Rc::default()))
    }

    /// The rows that it gave and the milliseconds that it took with its children, if the query was run.
    pub fn measured(&self) -> Option<(u64, f64)> {
        self.measurement.as_ref().map(|measured| (measured.rows.get(), measured.milliseconds.get()))
    }

    /// Turns the estimates, which are for each row that comes in, into totals.
    pub(super) fn scale(&mut self, mut input_rows: f64) {
        self.estimated_rows = (self.estimated_rows * input_rows).min(f64::MAX);
        for child in &mut self.children {
            child.scale(if matches!(self.operation, "subquery" | "hash join") { 1.0 } else { input_rows });
            if self.operation == "join" {
                input_rows = child.estimated_rows;
            }
        }
    }
}

/// Writes the parts of a query as text.
pub(super) struct Describer<'a> {
    pub context: &'a Context,
    pub variables: &'a Variables,
}

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

impl Describer<'_> {
    fn term(&self, term: TermRef<'_>) -> String {
        match (term, self.context.view().prefixes().compact(&term.value())) {
            (TermRef::Iri { .. }, Some((prefix, local))) => format!("{prefix}:{local}"),
            (TermRef::Typed { text, .. }, _)
                if matches!(crate::term::value::TypedValue::of(term), crate::term::value::TypedValue::Number(_)) =>
            {
                text.to_owned()
            }
            _ => term.to_string(),
        }
    }

    fn id(&self, id: TermId) -> String {
        self.term(self.context.term(id).as_ref())
    }

    pub fn slot(&self, slot: Slot) -> String {
        match slot {
            Slot::Term(id) => self.id(id),
            Slot::Variable(variable) => format!("?{}", self.variables.name(variable)),
        }
    }

    pub fn variables(&self, variables: &[Variable]) -> String {
        joined(variables.iter().map(|&variable| self.slot(variable.into())), " ")
    }

    pub fn among(&self, variable: Variable, ids: &[TermId]) -> String {
        let more = if ids.len() > 3 { format!(" and {} more", ids.len() - 3) } else { String::new() };
        format!("{} in ({}{more})", self.slot(variable.into()), joined(ids.iter().take(3).map(|&id| self.id(id)), ", "))
    }

    pub fn path(&self, path: &Path) -> String {
        let ids = |ids: &[TermId]| joined(ids.iter().map(|&id| self.id(id)), "|");
        match path {
            Path::Link(predicates) if predicates.len() == 1 => ids(predicates),
            Path::Link(predicates) => format!("({})", ids(predicates)),
            Path::Except(predicates) => format!("!({})", ids(predicates)),
            Path::Nearest(nearest) => format!("nearest({})", self.id(nearest.predicate())),
            Path::Reverse(inner) => format!("^{}", self.path(inner)),
            Path::Sequence(paths) => format!("({})", joined(paths.iter().map(|path| self.path(path)), "/")),
            Path::Alternative(paths) => format!("({})", joined(paths.iter().map(|path| self.path(path)), "|")),
            Path::Repeat(inner, repetition) => self.path(inner) + ["?", "*", "+"][*repetition as usize],
        }
    }

    pub fn expression(&self, expression: &Expression) -> String {
        match expression {
            Expression::Constant(term) => self.term(term.as_ref()),
            Expression::Variable(variable) => self.slot((*variable).into()),
            Expression::Bound(variable) => format!("BOUND({})", self.slot((*variable).into())),
            Expression::Among(variable, ids) => self.among(*variable, ids),
            Expression::Exists(_) => "EXISTS".to_owned(),
            Expression::Call(operator, arguments) => {
                let arguments = arguments.iter().map(|argument| self.expression(argument));
                match operator {
                    Operator::Or | Operator::And | Operator::Compare(_) | Operator::Arithmetic(_) => {
                        format!("({})", joined(arguments, &format!(" {} ", operator.name())))
                    }
                    Operator::Not => format!("!{}", joined(arguments, "")),
                    _ => format!("{}({})", operator.name(), joined(arguments, ", ")),
                }
            }
        }
    }

    pub fn order(&self, keys: &[SortKey]) -> String {
        joined(
            keys.iter().map(|key| self.expression(&key.expression) + if key.descending { " descending" } else { "" }),
            ", ",
        )
    }
}
