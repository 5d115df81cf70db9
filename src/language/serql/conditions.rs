//! SeRQL's conditions. Its logic has two values: a test that does not apply is false.

use std::fmt;
use std::rc::Rc;

use super::lexer::Token;
use super::parser::Parser;
use crate::Result;
use crate::query::expression::{Comparison, Expression, Function, Operator, TermTest};
use crate::term::{TermKind, TermRef};
use crate::text::{TextMethod, TextTest};

struct Like {
    test: TextTest,
    pattern: String,
}

impl TermTest for Like {
    fn passes(&self, term: TermRef<'_>) -> bool {
        term.kind() != TermKind::Blank && !term.is_triple() && self.test.passes(&term.value())
    }
}

impl fmt::Display for Like {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LIKE {}", TermRef::string(&self.pattern))
    }
}

/// An empty conjunction is true, and an empty disjunction is false.
fn truth(value: bool) -> Expression {
    Expression::Call(if value { Operator::And } else { Operator::Or }, Vec::new())
}

/// An expression that has no value.
pub fn unbound() -> Expression {
    Expression::Call(Operator::Coalesce, Vec::new())
}

pub fn same_term(one: Expression, other: Expression) -> Expression {
    Expression::Call(Operator::SameTerm, vec![one, other])
}

/// SeRQL's negation, which unlike SPARQL's is true when the test is an error.
fn not(test: Expression) -> Expression {
    Expression::Call(Operator::Coalesce, vec![test, truth(false)]).negated()
}

fn is_null(value: Expression) -> Expression {
    not(same_term(value.clone(), value))
}

impl Parser<'_> {
    pub fn condition(&mut self) -> Result<Expression> {
        self.nested(|parser| parser.list("or", Operator::Or, |parser| parser.list("and", Operator::And, Self::test)))
    }

    /// One or more conditions with a keyword between them.
    fn list(
        &mut self,
        keyword: &str,
        operator: Operator,
        read: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let mut parts = vec![read(self)?];
        while self.eat(keyword) {
            parts.push(read(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Call(operator, parts) })
    }

    fn test(&mut self) -> Result<Expression> {
        if self.eat("not") {
            return self.nested(Self::test).map(not);
        }
        if self.eat("(") {
            let inner = self.condition()?;
            self.expect(")")?;
            return Ok(inner);
        }
        if let Some(value) = [true, false].into_iter().find(|value| self.eat(&value.to_string())) {
            return Ok(truth(value));
        }
        let call = |function, value: &Expression| Expression::function(function, vec![value.clone()]);
        if let Some((name, value)) = self.call(&["isLiteral", "isResource", "isURI", "isBNode", "bound"])? {
            return Ok(match name {
                "isLiteral" => call(Function::IsLiteral, &value),
                "isResource" => call(Function::IsLiteral, &value).negated(),
                "isURI" => call(Function::IsIri, &value),
                "isBNode" => call(Function::IsBlank, &value),
                _ => is_null(value).negated(),
            });
        }
        let left = self.operand()?;
        if self.eat("like") {
            let Token::String(pattern) = self.peek(0).clone() else { return Err(self.expected("a pattern in quotes")) };
            self.advance();
            if self.eat("ignore") {
                self.expect("CASE")?;
            }
            let like = Operator::Test(Rc::new(Like { test: TextTest::new(TextMethod::Like, &pattern), pattern }));
            return Ok(left.map_or(truth(false), |left| Expression::Call(like, vec![left])));
        }
        self.comparison(left)
    }

    /// An operator and its right operand. `None` is `NULL`, which equals only itself and has no order.
    fn comparison(&mut self, left: Option<Expression>) -> Result<Expression> {
        let differs = self.eat("!=");
        let all = [Comparison::Equal, Comparison::Less, Comparison::AtMost, Comparison::Greater, Comparison::AtLeast];
        let comparison = if differs {
            Some(Comparison::Equal)
        } else {
            all.into_iter().find(|comparison| self.eat(comparison.symbol()))
        };
        let comparison = comparison.ok_or_else(|| self.expected("a comparison or LIKE"))?;
        let test = match (left, self.operand()?) {
            (Some(left), Some(right)) => Expression::Call(Operator::Compare(comparison), vec![left, right]),
            _ if comparison != Comparison::Equal => truth(false),
            (left, right) => left.or(right).map_or(truth(true), is_null),
        };
        Ok(if differs { not(test) } else { test })
    }

    /// A call of one of these functions on a variable.
    fn call(&mut self, names: &[&'static str]) -> Result<Option<(&'static str, Expression)>> {
        let Some(name) = names.iter().find(|name| self.at(name) && *self.peek(1) == Token::Symbol("(")) else {
            return Ok(None);
        };
        self.advance();
        self.advance();
        let value = self.variable()?.map(Expression::Variable).ok_or_else(|| self.expected("a variable"))?;
        self.expect(")").map(|()| Some((*name, value)))
    }

    /// A value, or `None` for `NULL`.
    pub fn operand(&mut self) -> Result<Option<Expression>> {
        if self.eat("null") {
            return Ok(None);
        }
        if let Some((name, value)) = self.call(&["label", "lang", "datatype", "namespace", "localName"])? {
            let call = |function| Expression::function(function, vec![value.clone()]);
            let only_if = |condition, value| Expression::Call(Operator::If, vec![condition, value, unbound()]);
            return Ok(Some(match name {
                "label" => only_if(call(Function::IsLiteral), call(Function::Str)),
                // An empty tag is false, and so becomes `NULL`.
                "lang" => only_if(call(Function::Lang), call(Function::Lang)),
                "datatype" => call(Function::Datatype),
                _ => Expression::Call(
                    if name == "namespace" { Operator::Namespace } else { Operator::LocalName },
                    vec![value],
                ),
            }));
        }
        match (self.peek(0), self.peek(1)) {
            (Token::Name(name), Token::Symbol("(")) if !self.at("from") => Err(self.unsupported(name)),
            (Token::Prefixed(..) | Token::Iri(..), Token::Symbol("(")) => Err(self.unsupported("A cast")),
            _ => match self.variable()? {
                Some(variable) => Ok(Some(Expression::Variable(variable))),
                None => self
                    .constant()?
                    .map(|term| Some(Expression::Constant(term)))
                    .ok_or_else(|| self.expected("a variable, an IRI or a literal")),
            },
        }
    }
}
