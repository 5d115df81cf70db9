//! Calls of functions and aggregates, and `EXISTS`.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::lexer::Token;
use super::parser::Parser;
use crate::query::expression::{Aggregate, AggregateFunction, Expression, Function, Operator};
use crate::syntax::names::excerpt;
use crate::{Error, ErrorKind, Result};

/// What a keyword calls.
enum BuiltIn {
    Bound,
    Aggregate(AggregateFunction),
    /// With the number of arguments that it takes.
    Operator(Operator, RangeInclusive<usize>),
}

impl BuiltIn {
    fn named(keyword: &str) -> Option<Self> {
        Some(match keyword.to_ascii_uppercase().as_str() {
            "BOUND" => Self::Bound,
            "IF" => Self::Operator(Operator::If, 3..=3),
            "COALESCE" => Self::Operator(Operator::Coalesce, 0..=usize::MAX),
            "SAMETERM" => Self::Operator(Operator::SameTerm, 2..=2),
            "COUNT" => Self::Aggregate(AggregateFunction::Count),
            "SUM" => Self::Aggregate(AggregateFunction::Sum),
            "AVG" => Self::Aggregate(AggregateFunction::Avg),
            "MIN" => Self::Aggregate(AggregateFunction::Min),
            "MAX" => Self::Aggregate(AggregateFunction::Max),
            "SAMPLE" => Self::Aggregate(AggregateFunction::Sample),
            "GROUP_CONCAT" => Self::Aggregate(AggregateFunction::GroupConcat { separator: None }),
            _ => Function::named(keyword)
                .map(|function| Self::Operator(Operator::Function(function), function.arity()))?,
        })
    }
}

impl Parser<'_> {
    fn next_built_in(&self) -> Option<BuiltIn> {
        if let Token::Word(word) = &self.token { BuiltIn::named(word) } else { None }
    }

    pub(super) fn at_built_in_call(&self) -> bool {
        self.next_built_in().is_some() || self.at_keyword("EXISTS") || self.at_keyword("NOT")
    }

    pub(super) fn at_constraint(&self) -> bool {
        self.at("(") || self.at_iri() || self.at_built_in_call()
    }

    /// A call, or an expression in brackets, as follows `FILTER` or `HAVING`.
    pub(super) fn constraint(&mut self) -> Result<Expression> {
        if self.at("(") {
            self.bracketed_expression()
        } else if self.at_iri() {
            let (offset, iri) = (self.offset(), self.iri()?);
            self.call_by_iri(&iri, offset)
        } else if self.at_built_in_call() {
            self.built_in_call()
        } else {
            Err(self.expected_expression("a call, or an expression in round brackets"))
        }
    }

    /// Like [`Self::expected`], but knows a word before a round bracket for a function that SPARQL lacks.
    pub(super) fn expected_expression(&self, what: &str) -> Error {
        match &self.token {
            Token::Word(word) if self.lexer.text[self.lexer.end..].trim_start().starts_with('(') => {
                self.error(self.offset(), format!("SPARQL has no function called {}", excerpt(word)))
            }
            _ => self.expected(what),
        }
    }

    pub(super) fn built_in_call(&mut self) -> Result<Expression> {
        let Some(built_in) = self.next_built_in() else { return self.exists() };
        let (offset, name) = (self.offset(), self.lexer.spelling());
        self.advance()?;
        match built_in {
            BuiltIn::Aggregate(function) => self.aggregate(function, name, offset),
            BuiltIn::Bound => {
                self.expect("(")?;
                let variable = self.variable()?;
                self.expect(")")?;
                Ok(Expression::Bound(variable))
            }
            BuiltIn::Operator(operator, arity) => {
                let arguments = self.expression_list()?;
                if !arity.contains(&arguments.len()) {
                    return Err(self.error(offset, wrong_arity(name, &arity, arguments.len())));
                }
                if let Operator::Function(function) = &operator
                    && let Err(error) = function.check_constants(&arguments)
                {
                    self.refuse_later(error, offset);
                }
                Ok(Expression::Call(operator, arguments))
            }
        }
    }

    fn exists(&mut self) -> Result<Expression> {
        let is_negated = self.eat_keyword("NOT")?;
        self.expect_keyword("EXISTS")?;
        let exists = Expression::Exists(Rc::new(self.group()?.finish().0));
        Ok(if is_negated { exists.negated() } else { exists })
    }

    /// The arguments of a function that is named by an IRI. The only such functions are the casts.
    pub(super) fn call_by_iri(&mut self, iri: &str, offset: usize) -> Result<Expression> {
        let cast = Function::cast(iri);
        self.expect("(")?;
        if cast.is_none() {
            self.refuse_later(Error::new(ErrorKind::UnknownName, format!("Unknown function <{iri}>")), offset);
            self.eat_keyword("DISTINCT")?;
        }
        let arguments = self.rest_of_expression_list()?;
        Ok(match cast {
            Some(cast) if arguments.len() == 1 => Expression::function(cast, arguments),
            // The grammar allows any number of arguments. The call then fails for every row, as `COALESCE()` does.
            _ => Expression::Call(Operator::Coalesce, Vec::new()),
        })
    }

    /// Adds an aggregate to the current query, and gives the variable that will hold its value.
    fn aggregate(&mut self, mut function: AggregateFunction, name: &str, offset: usize) -> Result<Expression> {
        if !std::mem::take(&mut self.names.scope.allows_aggregates) {
            let message =
                format!("{name} is an aggregate. It may stand in SELECT, HAVING and ORDER BY, and not within another");
            return Err(self.error(offset, message));
        }
        self.expect("(")?;
        let distinct = self.eat_keyword("DISTINCT")?;
        let counts_rows = function == AggregateFunction::Count && self.eat("*")?;
        let argument = if counts_rows { None } else { Some(self.nested(Self::expression)?) };
        if let AggregateFunction::GroupConcat { separator } = &mut function
            && self.eat(";")?
        {
            self.expect_keyword("SEPARATOR")?;
            self.expect("=")?;
            *separator = Some(self.string()?);
        }
        let text = &self.lexer.text[offset..self.offset()];
        self.expect(")")?;
        self.names.scope.allows_aggregates = true;

        if let Some(&variable) = self.names.scope.aggregates_by_text.get(text) {
            return Ok(Expression::Variable(variable));
        }
        self.count_variable()?;
        let variable = self.names.hidden();
        self.names.scope.aggregates_by_text.insert(text, variable);
        self.names.scope.aggregates.push((variable, Aggregate { function, argument, distinct }));
        Ok(Expression::Variable(variable))
    }
}

fn wrong_arity(name: &str, arity: &RangeInclusive<usize>, given: usize) -> String {
    let wanted = match (*arity.start(), *arity.end()) {
        (1, 1) => "1 argument".to_owned(),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    format!("{name} takes {wanted}, not {given}")
}
