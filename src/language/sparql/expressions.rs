//! The operators of expressions, from the loosest to the tightest.

use super::lexer::Token;
use super::parser::Parser;
use crate::Result;
use crate::query::algebra::Variable;
use crate::query::expression::{Comparison, Expression, Function, Operator};
use crate::syntax::names::excerpt;
use crate::term::Term;
use crate::term::value::Arithmetic;

/// The conjunction of some conditions, unless there are none.
pub(super) fn all_of(conditions: Vec<Expression>) -> Option<Expression> {
    (!conditions.is_empty()).then(|| combined(Operator::And, conditions))
}

fn combined(operator: Operator, mut operands: Vec<Expression>) -> Expression {
    if operands.len() == 1 { operands.remove(0) } else { Expression::Call(operator, operands) }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        Ok(combined(Operator::Or, self.separated("||", Self::conjunction)?))
    }

    pub(super) fn bracketed_expression(&mut self) -> Result<Expression> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect_or(")", "an operator")?;
        Ok(expression)
    }

    /// `( expression AS ?variable )`, and the offset of the variable.
    pub(super) fn assignment(&mut self) -> Result<(Expression, Variable, usize)> {
        self.expect("(")?;
        let expression = self.expression()?;
        if !self.eat_keyword("AS")? {
            return Err(self.expected("an operator or AS"));
        }
        let (offset, variable) = (self.offset(), self.variable()?);
        self.expect(")")?;
        Ok((expression, variable, offset))
    }

    /// Expressions in round brackets, with commas between them.
    pub(super) fn expression_list(&mut self) -> Result<Vec<Expression>> {
        self.expect("(")?;
        self.rest_of_expression_list()
    }

    pub(super) fn rest_of_expression_list(&mut self) -> Result<Vec<Expression>> {
        let list =
            if self.at(")") { Vec::new() } else { self.nested(|parser| parser.separated(",", Self::expression))? };
        self.expect_or(")", "an operator, \",\"")?;
        Ok(list)
    }

    fn conjunction(&mut self) -> Result<Expression> {
        Ok(combined(Operator::And, self.separated("&&", Self::comparison)?))
    }

    fn comparison(&mut self) -> Result<Expression> {
        let left = self.chain(Self::sum)?;
        let (comparison, symbol) = match self.token {
            Token::Symbol(symbol @ ("=" | "!=")) => (Comparison::Equal, symbol),
            // In `?a<<iri>` the second bracket opens the IRI.
            Token::Symbol("<" | "<<") => (Comparison::Less, "<"),
            Token::Symbol("<=") => (Comparison::AtMost, "<="),
            Token::Symbol(">") => (Comparison::Greater, ">"),
            Token::Symbol(">=") => (Comparison::AtLeast, ">="),
            _ => return self.membership(left),
        };
        self.resume_at(self.offset() + symbol.len())?;
        let call = Expression::Call(Operator::Compare(comparison), vec![left, self.chain(Self::sum)?]);
        Ok(if symbol == "!=" { call.negated() } else { call })
    }

    /// An operand, with the `IN` or `NOT IN` that may follow it.
    fn membership(&mut self, operand: Expression) -> Result<Expression> {
        if matches!(self.token, Token::Iri(_)) {
            let iri = excerpt(self.lexer.spelling());
            let message = format!("Expected an operator, but {iri} is an IRI. To compare, put spaces around < and >");
            return Err(self.error(self.offset(), message));
        }
        let is_negated = self.eat_keyword("NOT")?;
        if !is_negated && !self.at_keyword("IN") {
            return Ok(operand);
        }
        self.expect_keyword("IN")?;
        let mut operands = vec![operand];
        operands.extend(self.expression_list()?);
        let call = Expression::Call(Operator::In, operands);
        Ok(if is_negated { call.negated() } else { call })
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut sum = self.chain(Self::product)?;
        // In `?a -1` the number's sign is the operator.
        while self.at("+") || self.at("-") || self.at_signed_number() {
            let operator = if self.lexer.spelling().starts_with('+') { Arithmetic::Add } else { Arithmetic::Subtract };
            self.resume_at(self.offset() + 1)?;
            sum = Expression::Call(Operator::Arithmetic(operator), vec![sum, self.chain(Self::product)?]);
            self.deepen_chain(1)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Expression> {
        let mut product = self.chain(Self::unary)?;
        while self.at("*") || self.at("/") {
            let operator = if self.at("*") { Arithmetic::Multiply } else { Arithmetic::Divide };
            self.advance()?;
            product = Expression::Call(Operator::Arithmetic(operator), vec![product, self.chain(Self::unary)?]);
            self.deepen_chain(1)?;
        }
        Ok(product)
    }

    fn unary(&mut self) -> Result<Expression> {
        let mut operators = Vec::new();
        loop {
            operators.push(match self.token {
                Token::Symbol("!") => Operator::Not,
                Token::Symbol("+") => Operator::Function(Function::UnaryPlus),
                Token::Symbol("-") => Operator::Function(Function::UnaryMinus),
                _ => break,
            });
            self.advance()?;
        }
        let operand = self.primary()?;
        self.deepen_chain(operators.len())?;
        Ok(operators.into_iter().rfold(operand, |operand, operator| Expression::Call(operator, vec![operand])))
    }

    fn primary(&mut self) -> Result<Expression> {
        if self.at("(") {
            self.nested(Self::bracketed_expression)
        } else if self.at_iri() {
            let (offset, iri) = (self.offset(), self.iri()?);
            if self.at("(") { self.call_by_iri(&iri, offset) } else { Ok(Expression::Constant(Term::iri(&iri))) }
        } else if self.at_built_in_call() {
            self.built_in_call()
        } else {
            self.term_expression("an expression")
        }
    }

    /// A variable, an IRI, a literal or a triple term. `role` names it in an error.
    fn term_expression(&mut self, role: &str) -> Result<Expression> {
        if self.at_variable() {
            self.variable().map(Expression::Variable)
        } else if self.eat("<<(")? {
            self.nested(Self::triple_term_expression)
        } else {
            self.iri_or_literal()?.map(Expression::Constant).ok_or_else(|| self.expected_expression(role))
        }
    }

    /// What follows `<<(` in an expression.
    fn triple_term_expression(&mut self) -> Result<Expression> {
        if !self.at_variable() && !self.at_iri() {
            return Err(self.expected("an IRI or a variable as the subject"));
        }
        let subject = self.term_expression("a subject")?;
        let predicate = match self.predicate_iri()? {
            Some(iri) => Expression::Constant(iri),
            None if self.at_variable() => Expression::Variable(self.variable()?),
            None => return Err(self.expected("a predicate")),
        };
        let object = self.term_expression("an object")?;
        self.expect(")>>")?;
        Ok(Expression::function(Function::Triple, vec![subject, predicate, object]))
    }
}
