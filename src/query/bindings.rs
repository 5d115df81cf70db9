//! Giving variables their values from outside a query, as RDF4J's `setBinding` does.
//!
//! The value takes the place of every variable of that name, in subqueries too. The variable also stays bound to it
//! wherever it was, so that it still shows in the result and `MINUS` still sees a shared variable.

use std::rc::Rc;

use super::algebra::{Algebra, Select, Slot, Step, Variable, Variables, collect};
use super::expression::{Expression, Operator};
use super::{Context, Form, Query};
use crate::term::vocabulary::XSD;
use crate::term::{Term, TermId};
use crate::{Error, Result};

/// The values of some variables of one query.
pub(crate) struct Bindings<'a> {
    /// By the index of the variable.
    values: Vec<Option<(TermId, &'a Term)>>,
    is_empty: bool,
}

fn boolean(value: bool) -> Expression {
    Expression::Constant(Term::typed(if value { "true" } else { "false" }, &format!("{XSD}boolean")))
}

impl<'a> Bindings<'a> {
    /// Finds the variables of these names. A name that the query does not use is passed over.
    pub fn new(given: &'a [(String, Term)], variables: &Variables, context: &Context) -> Result<Self> {
        let mut values = vec![None; variables.width()];
        for (name, term) in given {
            if name.is_empty() || name.contains(|mark: char| mark.is_ascii() && !mark.is_alphanumeric() && mark != '_')
            {
                return Err(Error::usage(format!("\"{name}\" cannot be bound: give a variable's name, without its ?")));
            }
            let id = context.id(term.as_ref())?;
            for (index, value) in values.iter_mut().enumerate() {
                if variables.name(Variable(index as u32)) == name {
                    *value = Some((id, term));
                }
            }
        }
        Ok(Self { values, is_empty: given.is_empty() })
    }

    fn value(&self, variable: Variable) -> Option<(TermId, &'a Term)> {
        self.values.get(variable.index()).copied().flatten()
    }

    /// A row in which only the bound variables have values.
    pub fn row(&self) -> Vec<Option<TermId>> {
        self.values.iter().map(|value| value.map(|(id, _)| id)).collect()
    }

    /// Replaces a bound variable by its value.
    fn substitute(&self, slot: &mut Slot) {
        if let Some((id, _)) = slot.variable().and_then(|variable| self.value(variable)) {
            *slot = Slot::Term(id);
        }
    }

    /// Joins a pattern with the values of those of these variables that are bound.
    fn join_values(&self, pattern: &mut Algebra, variables: &[Variable]) {
        let bound = variables.iter().filter_map(|&variable| Some((variable, Some(self.value(variable)?.0))));
        let (variables, cells): (Vec<_>, Vec<_>) = bound.unzip();
        if !variables.is_empty() {
            let values = Algebra::Values(variables, cells.into(), 1);
            *pattern = Algebra::Join(vec![values, std::mem::replace(pattern, Algebra::UNIT)]);
        }
    }

    /// Applies the bindings to a query or a subquery.
    pub fn bind_select(&self, select: &mut Select) {
        if self.is_empty {
            return;
        }
        self.bind_pattern(&mut select.pattern);
        select.order.iter_mut().for_each(|key| self.bind_expression(&mut key.expression));
        let Some(grouping) = &mut select.grouping else {
            let columns = collect(|found| found.extend(select.columns.iter().map(|column| column.0)));
            return self.join_values(&mut select.pattern, &columns);
        };
        self.join_values(&mut select.pattern, &collect(|found| found.extend(&grouping.keys)));
        let arguments = grouping.aggregates.iter_mut().filter_map(|(_, aggregate)| aggregate.argument.as_mut());
        arguments.for_each(|argument| self.bind_expression(argument));
        self.bind_steps(&mut grouping.steps);
        grouping.values.iter_mut().for_each(|values| self.bind_pattern(values));
    }

    fn bind_pattern(&self, pattern: &mut Algebra) {
        let mut own = Vec::new();
        let mut substitute = |slot: &mut Slot| {
            own.extend(slot.variable());
            self.substitute(slot);
        };
        match pattern {
            Algebra::Triple(slots) => slots.iter_mut().for_each(substitute),
            Algebra::Path(start, _, end) => [start, end].into_iter().for_each(substitute),
            Algebra::Among(variable, _) => own.push(*variable),
            Algebra::Values(variables, ..) => own.extend(variables.iter()),
            Algebra::Join(operands) | Algebra::Union(operands) => {
                operands.iter_mut().for_each(|operand| self.bind_pattern(operand));
            }
            Algebra::Steps(first, steps) => {
                self.bind_pattern(first);
                self.bind_steps(steps);
            }
            Algebra::Graph(name, inner) => {
                substitute(name);
                self.bind_pattern(inner);
            }
            Algebra::Select(select) => self.bind_select(select),
        }
        self.join_values(pattern, &collect(|found| found.append(&mut own)));
    }

    fn bind_steps(&self, steps: &mut Vec<Step>) {
        for mut step in std::mem::take(steps) {
            match &mut step {
                Step::Filter(condition) => self.bind_expression(condition),
                Step::Optional(pattern, condition) => {
                    self.bind_pattern(pattern);
                    condition.iter_mut().for_each(|condition| self.bind_expression(condition));
                }
                Step::Minus(pattern) => self.bind_pattern(pattern),
                Step::Extend(variable, expression) => {
                    self.bind_expression(expression);
                    // As in a join, a solution stays if the expression gives the same value, or none.
                    if let Some((_, term)) = self.value(*variable) {
                        let value = Expression::Constant(term.clone());
                        let computed = std::mem::replace(expression, value.clone());
                        let is_same = Expression::Call(Operator::SameTerm, vec![computed, value]);
                        steps.push(step);
                        steps.push(Step::Filter(Expression::Call(Operator::Coalesce, vec![is_same, boolean(true)])));
                        continue;
                    }
                }
            }
            steps.push(step);
        }
    }

    fn bind_expression(&self, expression: &mut Expression) {
        let constant = match expression {
            Expression::Constant(_) => None,
            Expression::Variable(variable) => self.value(*variable).map(|(_, term)| Expression::Constant(term.clone())),
            Expression::Bound(variable) => self.value(*variable).map(|_| boolean(true)),
            Expression::Among(variable, ids) => self.value(*variable).map(|(id, _)| boolean(ids.contains(&id))),
            Expression::Exists(pattern) => return self.bind_pattern(Rc::make_mut(pattern)),
            Expression::Call(_, arguments) => {
                return arguments.iter_mut().for_each(|argument| self.bind_expression(argument));
            }
        };
        if let Some(constant) = constant {
            *expression = constant;
        }
    }
}

impl Query {
    /// Gives these values to the variables of these names.
    pub(crate) fn bind(&mut self, given: &[(String, Term)]) -> Result<()> {
        let bindings = Bindings::new(given, &self.variables, &self.context)?;
        bindings.bind_select(&mut self.select);
        if let Form::Construct { template, .. } = &mut self.form {
            template.iter_mut().flatten().for_each(|slot| bindings.substitute(slot));
        }
        Ok(())
    }
}
