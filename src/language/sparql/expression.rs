//! Translating expressions.

use std::rc::Rc;

use spargebra::algebra::Expression as E;

use super::backtracking::stood_for;
use super::pattern::{Translator, flatten, literal};
use crate::query::expression::{Comparison, Expression, Function, Operator};
use crate::term::Term;
use crate::term::value::Arithmetic;
use crate::{Error, ErrorKind, Result};

impl Translator<'_> {
    pub fn expression(&mut self, expression: &E) -> Result<Expression> {
        let compare = Operator::Compare;
        let (operator, arguments): (Operator, Vec<&E>) = match expression {
            E::NamedNode(iri) => return Ok(Expression::Constant(Term::iri(iri.as_str()))),
            E::Literal(value) => return Ok(Expression::Constant(literal(value))),
            E::Variable(variable) => return Ok(Expression::Variable(self.variable(variable.as_str()))),
            E::Bound(variable) => return Ok(Expression::Bound(self.variable(variable.as_str()))),
            E::Exists(pattern) => return Ok(Expression::Exists(Rc::new(self.pattern(pattern)?))),
            E::UnaryPlus(inner) => (Operator::Function(Function::UnaryPlus), vec![inner]),
            E::UnaryMinus(inner) => (Operator::Function(Function::UnaryMinus), vec![inner]),
            E::Or(..) => (
                Operator::Or,
                flatten(
                    expression,
                    |node| if let E::Or(left, right) = node { Some((&**left, &**right)) } else { None },
                ),
            ),
            E::And(..) => (
                Operator::And,
                flatten(
                    expression,
                    |node| if let E::And(left, right) = node { Some((&**left, &**right)) } else { None },
                ),
            ),
            E::Not(inner) => (Operator::Not, vec![inner]),
            E::Equal(left, right) => (compare(Comparison::Equal), vec![left, right]),
            E::Less(left, right) => (compare(Comparison::Less), vec![left, right]),
            E::LessOrEqual(left, right) => (compare(Comparison::AtMost), vec![left, right]),
            E::Greater(left, right) => (compare(Comparison::Greater), vec![left, right]),
            E::GreaterOrEqual(left, right) => (compare(Comparison::AtLeast), vec![left, right]),
            E::SameTerm(left, right) => (Operator::SameTerm, vec![left, right]),
            E::Add(left, right) => (Operator::Arithmetic(Arithmetic::Add), vec![left, right]),
            E::Subtract(left, right) => (Operator::Arithmetic(Arithmetic::Subtract), vec![left, right]),
            E::Multiply(left, right) => (Operator::Arithmetic(Arithmetic::Multiply), vec![left, right]),
            E::Divide(left, right) => (Operator::Arithmetic(Arithmetic::Divide), vec![left, right]),
            E::In(sought, list) => (Operator::In, [&**sought].into_iter().chain(list).collect()),
            E::If(condition, yes, no) => (Operator::If, vec![condition, yes, no]),
            E::Coalesce(list) => (Operator::Coalesce, list.iter().collect()),
            E::FunctionCall(function, list) => {
                let known = match function {
                    spargebra::algebra::Function::Custom(iri) => {
                        Function::cast(iri.as_str()).or_else(|| stood_for(iri.as_str(), list.len()))
                    }
                    _ => Function::named(&function.to_string()),
                };
                let unknown = || Error::new(ErrorKind::UnknownName, format!("Unknown function {function}"));
                (Operator::Function(known.ok_or_else(unknown)?), list.iter().collect())
            }
        };
        let arguments: Vec<_> =
            arguments.into_iter().map(|argument| self.expression(argument)).collect::<Result<_>>()?;
        if let Operator::Function(function) = operator {
            function.check_constants(&arguments)?;
        }
        Ok(Expression::Call(operator, arguments))
    }
}
