//! SeRQL's `SELECT` and `CONSTRUCT`, and the set operations between them.

use std::rc::Rc;

use super::lexer::Token;
use super::parser::Parser;
use crate::query::Form;
use crate::query::algebra::{Algebra, Select, Slot, SortKey, Step, Variable, collect};
use crate::query::expression::{Expression, Function, Operator};
use crate::term::TermId;
use crate::{Error, Result};

/// A `SELECT` or a `CONSTRUCT`. The columns of the first are variables of their own, which only names connect.
pub struct Operand {
    pub select: Select,
    pub form: Form,
}

impl Parser<'_> {
    /// The set operators have equal precedence, and group to the right.
    pub fn compound(&mut self) -> Result<Operand> {
        let left = if self.take("(") {
            self.nested(Self::compound).and_then(|inner| self.expect(")").map(|()| inner))?
        } else {
            self.simple()?
        };
        let Some(operator) = ["union", "intersect", "minus"].into_iter().find(|operator| self.take(operator)) else {
            return Ok(left);
        };
        let (distinct, start) = (!(operator == "union" && self.take("all")), self.at);
        let right = self.nested(Self::compound)?;
        let is_graph = matches!(left.form, Form::Construct { .. });
        if is_graph != matches!(right.form, Form::Construct { .. }) {
            self.at = start;
            return Err(
                self.place(Error::syntax("The two sides of a set operation must both be SELECT or both CONSTRUCT"))
            );
        }
        let mut columns = Vec::new();
        let (left, right) = (self.as_table(left, &mut columns), self.as_table(right, &mut columns));
        let pattern = if operator == "union" {
            Algebra::Union(vec![left, right])
        } else {
            self.compared(left, right, &columns, operator == "intersect")
        };
        let select = Select { distinct, ..Select::new(pattern, &columns) };
        let form = match columns[..] {
            [s, p, o] if is_graph => Form::Construct {
                template: vec![[s, p, o].map(Slot::from)],
                blanks: Vec::new(),
                distinct,
                slice: (0, None),
            },
            _ => Form::Select,
        };
        Ok(Operand { select, form })
    }

    /// An operand as a pattern, whose columns line up by name with those that there are.
    fn as_table(&mut self, Operand { mut select, form }: Operand, columns: &mut Vec<Variable>) -> Algebra {
        if let Form::Construct { template, blanks, distinct, slice } = form {
            select = self.triples_as_rows(select, &template, &blanks);
            (select.distinct, select.offset, select.limit) = (distinct, slice.0, slice.1);
        }
        for column in &mut select.columns {
            let name = self.variables.name(column.1).to_owned();
            column.1 = columns.iter().copied().find(|&known| self.variables.name(known) == name).unwrap_or_else(|| {
                columns.push(self.variables.add(&name));
                columns[columns.len() - 1]
            });
        }
        Algebra::Select(Box::new(select))
    }

    /// One row for each triple that a template makes.
    fn triples_as_rows(&mut self, select: Select, template: &[[Slot; 3]], blanks: &[Variable]) -> Select {
        let value = |slot: Slot| {
            slot.term().map_or_else(
                || Expression::Variable(slot.variable().unwrap_or(Variable(0))),
                |id| Expression::Constant(self.context.term(id)),
            )
        };
        let [which, fields @ ..] = ["which", "subject", "predicate", "object"].map(|name| self.variables.add(name));
        let fresh = |&blank: &Variable| Step::Extend(blank, Expression::function(Function::BNode, Vec::new()));
        let rows = blanks.iter().map(fresh).fold(Algebra::Select(Box::new(select)), Algebra::then);
        // The numbers of the triples are only told apart, and never read as terms.
        let numbers: Vec<_> = (1..=template.len() as u32).map(TermId::from_stored).collect();
        let mut pattern = Algebra::Join(vec![rows, Algebra::Among(which, numbers.as_slice().into())]);
        for (place, field) in fields.into_iter().enumerate() {
            let choices = template.iter().zip(&numbers).map(|(slots, &number)| {
                Expression::Call(
                    Operator::If,
                    vec![
                        Expression::Among(which, [number].into()),
                        value(slots[place]),
                        Expression::Call(Operator::Coalesce, Vec::new()),
                    ],
                )
            });
            pattern = pattern
                .then(Step::Extend(field, Expression::Call(Operator::Coalesce, choices.collect())))
                .then(Step::Filter(Expression::Bound(field)));
        }
        Select::new(pattern, &fields)
    }

    /// The rows on the left that are, or are not, on the right. `NULL` equals only `NULL`.
    fn compared(&mut self, left: Algebra, mut right: Algebra, columns: &[Variable], wanted: bool) -> Algebra {
        let certain = |side: &Algebra| collect(|found| side.certain(found));
        let (on_left, on_right, mut tests) = (certain(&left), certain(&right), Vec::new());
        for &column in columns.iter().filter(|column| !on_left.contains(column) || !on_right.contains(column)) {
            let twin = self.variables.add("other");
            if let Algebra::Select(select) = &mut right {
                select.columns.iter_mut().filter(|own| own.1 == column).for_each(|own| own.1 = twin);
            }
            let neither =
                Expression::Call(Operator::Or, vec![Expression::Bound(column), Expression::Bound(twin)]).negated();
            tests.push(Expression::Call(
                Operator::Or,
                vec![
                    neither,
                    Expression::Call(
                        Operator::SameTerm,
                        vec![Expression::Variable(column), Expression::Variable(twin)],
                    ),
                ],
            ));
        }
        let exists = Expression::Exists(Rc::new(tests.into_iter().map(Step::Filter).fold(right, Algebra::then)));
        left.then(Step::Filter(if wanted { exists } else { exists.negated() }))
    }

    fn simple(&mut self) -> Result<Operand> {
        self.names.clear();
        let is_graph = self.take("construct");
        if !is_graph && !self.take("select") {
            return Err(self.expected("SELECT or CONSTRUCT"));
        }
        let (distinct, is_all) = (self.take("distinct"), self.take("*"));
        let template = if is_graph && !is_all { Some(self.nested(Self::paths)?) } else { None };
        let mut projection = Vec::new();
        while !is_graph && !is_all && (projection.is_empty() || self.take(",")) {
            projection.push(self.column(projection.len())?);
        }
        self.expect("FROM")?;
        let from = self.nested(|parser| parser.nested(Self::paths))?;
        if self.is_at("from") {
            return Err(self.unsupported("A second FROM"));
        }
        let visible: Vec<Variable> = self.names.iter().map(|name| name.1).collect();
        let condition = if self.take("where") { Some(Step::Filter(self.nested(Self::condition)?)) } else { None };
        let mut select = Select::new(
            condition.into_iter().fold(from.algebra(), Algebra::then),
            if projection.is_empty() { &visible } else { &[] },
        );
        for (value, name) in projection {
            let (inner, outer) = (
                if let Expression::Variable(variable) = value { variable } else { self.variables.add(&name) },
                self.variables.add(&name),
            );
            if !matches!(value, Expression::Variable(_)) {
                select.pattern = select.pattern.then(Step::Extend(inner, value));
            }
            select.columns.push((inner, outer));
        }
        select.order = self.order(&select.columns)?;
        let (limit, offset) = (self.amount("limit")?, self.amount("offset")?.unwrap_or(0));
        if !is_graph {
            return Ok(Operand { select: Select { distinct, offset, limit, ..select }, form: Form::Select });
        }
        let (blanks, template) = template.map_or_else(
            || (Vec::new(), from.template()),
            |template| (template.anonymous.clone(), template.template()),
        );
        let used = collect(|found| found.extend(template.iter().flatten().filter_map(|slot| slot.variable())));
        select.columns = used
            .into_iter()
            .filter(|variable| !blanks.contains(variable))
            .map(|variable| (variable, variable))
            .collect();
        Ok(Operand { select, form: Form::Construct { template, blanks, distinct, slice: (offset, limit) } })
    }

    /// A column and its name. One that is no variable and has no `AS` is named by its place: `_1`, `_2`.
    fn column(&mut self, place: usize) -> Result<(Expression, String)> {
        let value = self.operand()?.unwrap_or(Expression::Call(Operator::Coalesce, Vec::new()));
        let name = match (self.take("as"), self.peek(0), &value) {
            (true, Token::Name(name), _) => (*name).to_owned(),
            (true, Token::String(name), _) => name.clone(),
            (true, ..) => return Err(self.expected("a name")),
            (false, _, Expression::Variable(variable)) => {
                return Ok((value.clone(), self.variables.name(*variable).to_owned()));
            }
            (false, ..) => return Ok((value, format!("_{}", place + 1))),
        };
        self.advance();
        Ok((value, name))
    }

    fn order(&mut self, columns: &[(Variable, Variable)]) -> Result<Vec<SortKey>> {
        let mut keys = Vec::new();
        while if keys.is_empty() { self.take("order") && self.expect("BY").map(|()| true)? } else { self.take(",") } {
            let alias = columns.iter().find(|column| {
                *self.peek(0) == Token::Name(self.variables.name(column.1)) && *self.peek(1) != Token::Mark("(")
            });
            let expression = match alias {
                Some(column) => Some(Expression::Variable(column.0)).inspect(|_| self.at += 1),
                None => self.operand()?,
            };
            let expression = expression.ok_or_else(|| self.expected("something other than NULL to order by"))?;
            keys.push(SortKey { expression, descending: !self.take("asc") && self.take("desc") });
        }
        Ok(keys)
    }

    fn amount(&mut self, keyword: &str) -> Result<Option<u64>> {
        if !self.take(keyword) {
            return Ok(None);
        }
        let amount = if let Token::Number(text) = self.peek(0) { text.parse().ok() } else { None };
        amount.inspect(|_| self.at += 1).map(Some).ok_or_else(|| self.expected("a whole number"))
    }
}
