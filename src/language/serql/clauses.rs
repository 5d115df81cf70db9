//! SeRQL's `SELECT` and `CONSTRUCT`.

use super::conditions::unbound;
use super::lexer::Token;
use super::parser::Parser;
use crate::Result;
use crate::query::Form;
use crate::query::algebra::{Algebra, Select, SortKey, Step, Variable, collect};
use crate::query::expression::Expression;

/// A whole query, or one side of a set operation.
pub struct Operand {
    pub select: Select,
    pub form: Form,
}

impl Parser<'_> {
    pub fn simple_query(&mut self) -> Result<Operand> {
        self.names.clear();
        let is_construct = self.eat("construct");
        if !is_construct && !self.eat("select") {
            return Err(self.expected("SELECT or CONSTRUCT"));
        }
        let distinct = self.eat("distinct");
        let is_star = self.eat("*");
        let template = if is_construct && !is_star { Some(self.nested(Self::paths)?) } else { None };
        let mut projection = Vec::new();
        while !is_construct && !is_star && (projection.is_empty() || self.eat(",")) {
            projection.push(self.column(projection.len())?);
        }
        self.expect("FROM")?;
        // From a depth of two, an error calls `SELECT` a subquery.
        let from = self.nested(|parser| parser.nested(Self::paths))?;
        if self.at("from") {
            return Err(self.unsupported("A second FROM"));
        }
        let named: Vec<Variable> = self.names.iter().map(|&(_, variable)| variable).collect();
        let mut pattern = from.algebra();
        if self.eat("where") {
            pattern = pattern.then(Step::Filter(self.nested(Self::condition)?));
        }
        let mut select =
            if projection.is_empty() { Select::new(pattern, &named) } else { self.project(pattern, projection) };
        select.order = self.order_clause(&select.columns)?;
        let limit = self.count_after("limit")?;
        let offset = self.count_after("offset")?.unwrap_or(0);
        if !is_construct {
            return Ok(Operand { select: Select { distinct, offset, limit, ..select }, form: Form::Select });
        }

        // `CONSTRUCT *` repeats the nodes that the pattern matched, so it makes no blank nodes.
        let (template, blanks) = match template {
            Some(group) => (group.template(), group.anonymous),
            None => (from.template(), Vec::new()),
        };
        let mut columns = collect(|found| found.extend(template.iter().flatten().filter_map(|slot| slot.variable())));
        columns.retain(|variable| !blanks.contains(variable));
        select.columns = columns.into_iter().map(|variable| (variable, variable)).collect();
        Ok(Operand { select, form: Form::Construct { template, blanks, distinct, slice: (offset, limit) } })
    }

    /// Each column gets an outer variable of its own, since `AS` may give it the name of another variable.
    fn project(&mut self, mut pattern: Algebra, projection: Vec<(Expression, String)>) -> Select {
        let mut columns = Vec::new();
        for (value, name) in projection {
            let inner = if let Expression::Variable(variable) = value {
                variable
            } else {
                let computed = self.variables.add(&name);
                pattern = pattern.then(Step::Extend(computed, value));
                computed
            };
            columns.push((inner, self.variables.add(&name)));
        }
        Select { columns, ..Select::new(pattern, &[]) }
    }

    /// A column and its name. An expression without `AS` is named by its position: `_1`, `_2`.
    fn column(&mut self, index: usize) -> Result<(Expression, String)> {
        let value = self.operand()?.unwrap_or_else(unbound);
        let name = if self.eat("as") {
            let alias = match self.peek(0) {
                Token::Name(name) => (*name).to_owned(),
                Token::String(name) => name.clone(),
                _ => return Err(self.expected("a name")),
            };
            self.advance();
            alias
        } else if let Expression::Variable(variable) = value {
            self.variables.name(variable).to_owned()
        } else {
            format!("_{}", index + 1)
        };
        Ok((value, name))
    }

    fn order_clause(&mut self, columns: &[(Variable, Variable)]) -> Result<Vec<SortKey>> {
        let mut keys = Vec::new();
        if !self.eat("order") {
            return Ok(keys);
        }
        self.expect("BY")?;
        while keys.is_empty() || self.eat(",") {
            let is_call = *self.peek(1) == Token::Symbol("(");
            let column = columns
                .iter()
                .find(|&&(_, outer)| !is_call && *self.peek(0) == Token::Name(self.variables.name(outer)));
            let expression = if let Some(&(inner, _)) = column {
                self.advance();
                Expression::Variable(inner)
            } else {
                self.operand()?.ok_or_else(|| self.expected("something other than NULL to order by"))?
            };
            keys.push(SortKey { expression, descending: !self.eat("asc") && self.eat("desc") });
        }
        Ok(keys)
    }

    fn count_after(&mut self, keyword: &str) -> Result<Option<u64>> {
        if !self.eat(keyword) {
            return Ok(None);
        }
        let count = if let Token::Number(text) = self.peek(0) { text.parse().ok() } else { None };
        let count = count.ok_or_else(|| self.expected("a whole number"))?;
        self.advance();
        Ok(Some(count))
    }
}
