//! SeRQL's `UNION`, `INTERSECT` and `MINUS`, which combine whole queries and match their columns by name.

use std::rc::Rc;

use super::clauses::Operand;
use super::conditions::{same_term, unbound};
use super::parser::Parser;
use crate::query::Form;
use crate::query::algebra::{Algebra, Select, Slot, Step, Variable, collect};
use crate::query::expression::{Expression, Function, Operator};
use crate::term::Term;
use crate::{Error, Result};

impl Parser<'_> {
    /// A query, or several with set operators between them. These have equal precedence, and group to the right.
    pub fn compound_query(&mut self) -> Result<Operand> {
        let left = if self.eat("(") {
            let inner = self.nested(Self::compound_query)?;
            self.expect(")")?;
            inner
        } else {
            self.simple_query()?
        };
        let Some(operator) = ["union", "intersect", "minus"].into_iter().find(|operator| self.eat(operator)) else {
            return Ok(left);
        };
        let distinct = !(operator == "union" && self.eat("all"));
        let right_start = self.position;
        let right = self.nested(Self::compound_query)?;
        let is_construct = matches!(left.form, Form::Construct { .. });
        if is_construct != matches!(right.form, Form::Construct { .. }) {
            self.position = right_start;
            return Err(
                self.place(Error::syntax("The two sides of a set operation must both be SELECT or both CONSTRUCT"))
            );
        }
        let mut columns = Vec::new();
        let left = self.as_subquery(left, &mut columns)?;
        let right = self.as_subquery(right, &mut columns)?;
        let pattern = if operator == "union" {
            Algebra::Union(vec![left, right])
        } else {
            let exists = Expression::Exists(Rc::new(self.equal_rows(&left, right, &columns)));
            left.then(Step::Filter(if operator == "intersect" { exists } else { exists.negated() }))
        };
        let form = match columns[..] {
            [subject, predicate, object] if is_construct => {
                let template = vec![[subject, predicate, object].map(Slot::from)];
                Form::Construct { template, blanks: Vec::new(), distinct, slice: (0, None) }
            }
            _ => Form::Select,
        };
        Ok(Operand { select: Select { distinct, ..Select::new(pattern, &columns) }, form })
    }

    /// An operand as a subquery. Its columns become the variables of the same names in `columns`, which gains new names.
    fn as_subquery(&mut self, Operand { mut select, form }: Operand, columns: &mut Vec<Variable>) -> Result<Algebra> {
        if let Form::Construct { template, blanks, distinct, slice: (offset, limit) } = form {
            select = Select { distinct, offset, limit, ..self.triples_as_rows(select, &template, &blanks)? };
        }
        for (_, outer) in &mut select.columns {
            let name = self.variables.name(*outer).to_owned();
            if let Some(&known) = columns.iter().find(|&&known| self.variables.name(known) == name) {
                *outer = known;
            } else {
                *outer = self.variables.add(&name);
                columns.push(*outer);
            }
        }
        Ok(Algebra::Select(Box::new(select)))
    }

    /// One row for each triple that a template makes: each solution is repeated for each triple of the template,
    /// and the variable `which` picks that triple's parts.
    fn triples_as_rows(&mut self, select: Select, template: &[[Slot; 3]], blanks: &[Variable]) -> Result<Select> {
        let [which, fields @ ..] = ["which", "subject", "predicate", "object"].map(|name| self.variables.add(name));
        let fresh = |&blank: &Variable| Step::Extend(blank, Expression::function(Function::BNode, Vec::new()));
        let solutions = blanks.iter().map(fresh).fold(Algebra::Select(Box::new(select)), Algebra::then);
        let numbers: Vec<Term> = (0..template.len()).map(|number| Term::string(&number.to_string())).collect();
        let cells = numbers.iter().map(|number| self.context.id(number.as_ref()).map(Some)).collect::<Result<_>>()?;
        let mut pattern = Algebra::Join(vec![solutions, Algebra::Values(vec![which], cells, numbers.len())]);
        for (index, field) in fields.into_iter().enumerate() {
            let choices = template.iter().zip(&numbers).map(|(triple, number)| {
                let is_chosen = same_term(Expression::Variable(which), Expression::Constant(number.clone()));
                Expression::Call(Operator::If, vec![is_chosen, self.expression_of(triple[index]), unbound()])
            });
            let value = Expression::Call(Operator::Coalesce, choices.collect());
            pattern = pattern.then(Step::Extend(field, value)).then(Step::Filter(Expression::Bound(field)));
        }
        Ok(Select::new(pattern, &fields))
    }

    /// The rows of the subquery `right` that equal the current row of `left`.
    ///
    /// In a join an unbound variable matches anything, but SeRQL's `NULL` equals only `NULL`. So a column that may be
    /// unbound gets another variable on the right, and a filter compares the two.
    fn equal_rows(&mut self, left: &Algebra, mut right: Algebra, columns: &[Variable]) -> Algebra {
        let [bound_on_left, bound_on_right] = [left, &right].map(|side| collect(|found| side.certain(found)));
        let mut filters = Vec::new();
        for &column in
            columns.iter().filter(|column| !bound_on_left.contains(column) || !bound_on_right.contains(column))
        {
            let other = self.variables.add("other");
            if let Algebra::Select(select) = &mut right {
                select.columns.iter_mut().filter(|(_, outer)| *outer == column).for_each(|(_, outer)| *outer = other);
            }
            let both_null =
                Expression::Call(Operator::Or, vec![Expression::Bound(column), Expression::Bound(other)]).negated();
            let equal = same_term(Expression::Variable(column), Expression::Variable(other));
            filters.push(Step::Filter(Expression::Call(Operator::Or, vec![both_null, equal])));
        }
        filters.into_iter().fold(right, Algebra::then)
    }
}
