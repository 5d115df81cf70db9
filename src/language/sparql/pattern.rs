//! Translating graph patterns. The parser's long left-leaning trees become flat lists.

use foldhash::HashMap;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction as A, GraphPattern as G, OrderExpression, PropertyPathExpression as P,
};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

use crate::query::Context;
use crate::query::algebra::{
    Algebra, Grouping, Path, Repetition, Select, Slot, SortKey, Step, Variable, Variables, collect,
};
use crate::query::expression::{Aggregate, AggregateFunction};
use crate::term::{Term, TermId};
use crate::{Error, Result};

pub struct Translator<'a> {
    pub context: &'a Context,
    pub variables: Variables,
    /// The variables of the query or subquery being translated.
    names: HashMap<Box<str>, Variable>,
}

pub fn literal(literal: &oxrdf::Literal) -> Term {
    match literal.language() {
        Some(language) => Term::tagged(literal.value(), language),
        None => Term::typed(literal.value(), literal.datatype().as_str()),
    }
}

pub fn ground(term: &GroundTerm) -> Term {
    match term {
        GroundTerm::NamedNode(iri) => Term::iri(iri.as_str()),
        GroundTerm::Literal(value) => literal(value),
    }
}

/// The operands of a tree of one binary operator, from left to right.
pub fn flatten<'t, T>(root: &'t T, split: impl Fn(&'t T) -> Option<(&'t T, &'t T)>) -> Vec<&'t T> {
    let (mut operands, mut waiting) = (Vec::new(), vec![root]);
    while let Some(node) = waiting.pop() {
        match split(node) {
            Some((left, right)) => waiting.extend([right, left]),
            None => operands.push(node),
        }
    }
    operands
}

impl<'a> Translator<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, variables: Variables::default(), names: HashMap::default() }
    }

    pub fn variable(&mut self, name: &str) -> Variable {
        *self.names.entry(name.into()).or_insert_with(|| self.variables.add(name))
    }

    fn iri(&self, iri: &oxrdf::NamedNode) -> Result<TermId> {
        self.context.id(crate::term::TermRef::iri(iri.as_str()))
    }

    fn slot(&mut self, term: &TermPattern) -> Result<Slot> {
        Ok(match term {
            TermPattern::NamedNode(iri) => Slot::Term(self.iri(iri)?),
            TermPattern::Literal(value) => Slot::Term(self.context.id(literal(value).as_ref())?),
            TermPattern::BlankNode(node) => self.variable(&format!("_:{}", node.as_str())).into(),
            TermPattern::Variable(variable) => self.variable(variable.as_str()).into(),
        })
    }

    pub fn name(&mut self, name: &NamedNodePattern) -> Result<Slot> {
        self.slot(&name.clone().into())
    }

    /// The triples of a template, and the variables that stand for its blank nodes.
    pub fn template<'t>(
        &mut self,
        triples: impl Iterator<Item = (&'t TermPattern, &'t NamedNodePattern, &'t TermPattern)>,
    ) -> Result<(Vec<[Slot; 3]>, Vec<Variable>)> {
        self.names.retain(|name, _| !name.starts_with("_:"));
        let template =
            triples.map(|(s, p, o)| Ok([self.slot(s)?, self.name(p)?, self.slot(o)?])).collect::<Result<Vec<_>>>()?;
        Ok((
            template,
            collect(|found| {
                found.extend(self.names.iter().filter(|entry| entry.0.starts_with("_:")).map(|entry| *entry.1))
            }),
        ))
    }

    /// A whole query, whose variables keep their names afterwards.
    pub fn outermost(&mut self, mut pattern: &G) -> Result<Select> {
        let mut select = Select::new(Algebra::UNIT, &[]);
        if let G::Slice { inner, start, length } = pattern {
            (pattern, select.offset, select.limit) = (inner, *start as u64, length.map(|length| length as u64));
        }
        if let G::Distinct { inner } | G::Reduced { inner } = pattern {
            (select.distinct, pattern) = (matches!(pattern, G::Distinct { .. }), inner);
        }
        let mut columns = None;
        if let G::Project { inner, variables } = pattern {
            (pattern, columns) =
                (inner, Some(variables.iter().map(|variable| self.variable(variable.as_str())).collect()));
        }
        if let G::OrderBy { inner, expression } = pattern {
            for key in expression {
                let (OrderExpression::Asc(value) | OrderExpression::Desc(value)) = key;
                select.order.push(SortKey {
                    expression: self.expression(value)?,
                    descending: matches!(key, OrderExpression::Desc(_)),
                });
            }
            pattern = inner;
        }
        (select.pattern, select.grouping) = self.grouped(pattern)?;
        let columns: Vec<Variable> = columns.unwrap_or_else(|| collect(|found| select.pattern.mentioned(found)));
        select.columns = columns.into_iter().map(|variable| (variable, variable)).collect();
        Ok(select)
    }

    /// Finds a grouping under the steps that follow it.
    fn grouped(&mut self, pattern: &G) -> Result<(Algebra, Option<Grouping>)> {
        let (mut above, mut values, mut current) = (Vec::new(), None, pattern);
        let (inner, keys, aggregates) = loop {
            match current {
                G::Group { inner, variables, aggregates } => break (inner, variables, aggregates),
                G::Extend { inner, .. } | G::Filter { inner, .. } => above.push(std::mem::replace(&mut current, inner)),
                G::Join { left, right } if values.is_none() && matches!(**right, G::Values { .. }) => {
                    (current, values) = (left, Some(right))
                }
                _ => return Ok((self.pattern(pattern)?, None)),
            }
        };
        let pattern = self.pattern(inner)?;
        let keys = keys.iter().map(|key| self.variable(key.as_str())).collect();
        let aggregates = aggregates
            .iter()
            .map(|(variable, aggregate)| Ok((self.variable(variable.as_str()), self.aggregate(aggregate)?)))
            .collect::<Result<_>>()?;
        let steps = above.into_iter().rev().filter_map(|step| self.step(step).transpose()).collect::<Result<_>>()?;
        Ok((
            pattern,
            Some(Grouping { keys, aggregates, steps, values: values.map(|values| self.pattern(values)).transpose()? }),
        ))
    }

    fn aggregate(&mut self, aggregate: &AggregateExpression) -> Result<Aggregate> {
        Ok(match aggregate {
            AggregateExpression::CountSolutions { distinct } => {
                Aggregate { function: AggregateFunction::Count, argument: None, distinct: *distinct }
            }
            AggregateExpression::FunctionCall { name, expr, distinct } => {
                let function = match name {
                    A::Count => AggregateFunction::Count,
                    A::Sum => AggregateFunction::Sum,
                    A::Avg => AggregateFunction::Avg,
                    A::Min => AggregateFunction::Min,
                    A::Max => AggregateFunction::Max,
                    A::Sample => AggregateFunction::Sample,
                    A::GroupConcat { separator } => AggregateFunction::GroupConcat { separator: separator.clone() },
                    A::Custom(iri) => return Err(crate::Error::syntax(format!("Unknown aggregate {iri}"))),
                };
                Aggregate { function, argument: Some(self.expression(expr)?), distinct: *distinct }
            }
        })
    }

    fn step(&mut self, pattern: &G) -> Result<Option<Step>> {
        Ok(Some(match pattern {
            G::Filter { expr, .. } => Step::Filter(self.expression(expr)?),
            G::Extend { variable, expression, .. } => {
                Step::Extend(self.variable(variable.as_str()), self.expression(expression)?)
            }
            G::Minus { right, .. } => Step::Minus(self.pattern(right)?),
            G::LeftJoin { right, expression, .. } => Step::Optional(
                self.pattern(right)?,
                expression.as_ref().map(|condition| self.expression(condition)).transpose()?,
            ),
            _ => return Ok(None),
        }))
    }

    /// Goes down the left side in a loop, and builds on the way back.
    pub fn pattern(&mut self, mut pattern: &G) -> Result<Algebra> {
        let mut above = Vec::new();
        while let G::Filter { inner: left, .. }
        | G::Extend { inner: left, .. }
        | G::Minus { left, .. }
        | G::LeftJoin { left, .. }
        | G::Join { left, .. } = pattern
        {
            above.push(std::mem::replace(&mut pattern, left));
        }
        let (mut algebra, mut depth) = (self.primary(pattern)?, 0);
        for pattern in above.into_iter().rev() {
            algebra = match (self.step(pattern)?, pattern, algebra) {
                (Some(step), _, algebra) => algebra.then(step),
                (_, G::Join { right, .. }, Algebra::Join(mut operands)) => {
                    operands.push(self.pattern(right)?);
                    Algebra::Join(operands)
                }
                (_, G::Join { right, .. }, algebra) => {
                    depth = Some(depth + 1)
                        .filter(|&depth| depth <= crate::query::MAX_NESTING)
                        .ok_or_else(crate::query::too_deep)?;
                    Algebra::Join(vec![algebra, self.pattern(right)?])
                }
                (.., algebra) => algebra,
            };
        }
        Ok(algebra)
    }

    fn primary(&mut self, pattern: &G) -> Result<Algebra> {
        Ok(match pattern {
            G::Bgp { patterns } => {
                let triple = |triple: &spargebra::term::TriplePattern| {
                    Ok(Algebra::Triple([
                        self.slot(&triple.subject)?,
                        self.name(&triple.predicate)?,
                        self.slot(&triple.object)?,
                    ]))
                };
                Algebra::Join(patterns.iter().map(triple).collect::<Result<_>>()?)
            }
            G::Path { subject, path, object } => {
                Algebra::Path(self.slot(subject)?, self.path(path)?, self.slot(object)?)
            }
            G::Union { .. } => {
                let operands = flatten(pattern, |node| {
                    if let G::Union { left, right } = node { Some((&**left, &**right)) } else { None }
                });
                Algebra::Union(operands.into_iter().map(|operand| self.pattern(operand)).collect::<Result<_>>()?)
            }
            G::Graph { name, inner } => Algebra::Graph(self.name(name)?, Box::new(self.pattern(inner)?)),
            G::Values { variables, bindings } => {
                let cells = bindings
                    .iter()
                    .flatten()
                    .map(|cell| cell.as_ref().map(|term| self.context.id(ground(term).as_ref())).transpose());
                let cells = cells.collect::<Result<Vec<_>>>()?;
                Algebra::Values(
                    variables.iter().map(|variable| self.variable(variable.as_str())).collect(),
                    cells.into(),
                    bindings.len(),
                )
            }
            G::Service { .. } => {
                return Err(Error::usage(
                    "SERVICE is not supported: a query reads only this store. To join with an endpoint, use Comunica with trefoil/rdfjs",
                ));
            }
            _ => {
                let outer = std::mem::take(&mut self.names);
                let mut select = self.outermost(pattern)?;
                self.names = outer;
                for column in &mut select.columns {
                    let name = self.variables.name(column.0).to_owned();
                    column.1 = self.variable(&name);
                }
                Algebra::Select(Box::new(select))
            }
        })
    }

    fn path(&self, path: &P) -> Result<Path> {
        let repeat = |inner, repetition| self.path(inner).map(|path| path.repeated(repetition));
        let all = |paths: Vec<&P>| paths.into_iter().map(|path| self.path(path)).collect::<Result<Vec<_>>>();
        Ok(match path {
            P::NamedNode(predicate) => Path::Link([self.iri(predicate)?].into()),
            P::NegatedPropertySet(predicates) => {
                Path::Except(predicates.iter().map(|predicate| self.iri(predicate)).collect::<Result<_>>()?)
            }
            P::Reverse(inner) => Path::Reverse(Box::new(self.path(inner)?)),
            P::Sequence(..) => Path::Sequence(all(flatten(path, |node| {
                if let P::Sequence(left, right) = node { Some((&**left, &**right)) } else { None }
            }))?),
            P::Alternative(..) => Path::Alternative(all(flatten(path, |node| {
                if let P::Alternative(left, right) = node { Some((&**left, &**right)) } else { None }
            }))?),
            P::ZeroOrMore(inner) => repeat(inner, Repetition::Any)?,
            P::OneOrMore(inner) => repeat(inner, Repetition::AtLeastOnce)?,
            P::ZeroOrOne(inner) => repeat(inner, Repetition::AtMostOnce)?,
        })
    }
}
