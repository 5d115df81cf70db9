//! From the names in a search to the terms that they mean.

use std::rc::Rc;

use super::names::{LINKS, Lookup, Resolution, Role};
use super::scale::Bound;
use super::syntax::{Order, Sort};
use super::{Constraint, Link, Name, Operator, Test};
use crate::compact::sorted_distinct;
use crate::query::algebra::{Path, Repetition};
use crate::query::expression::Comparison;
use crate::schema::entailment::Entailment;
use crate::schema::{Direction, Relation};
use crate::term::TermId;
use crate::term::vocabulary::RDFS_RESOURCE;
use crate::text::{TextMethod, TextTest};
use crate::{Error, Result};

/// One alternative of a constraint: a value passes by its text, by its magnitude, or by being one of some resources.
#[derive(Debug, Clone, Default)]
pub struct Alternative {
    pub text: Option<(TextMethod, String)>,
    pub bound: Option<Bound>,
    pub resources: Vec<TermId>,
    /// Their members pass too.
    pub classes: Vec<TermId>,
}

#[derive(Debug, Clone)]
pub enum Demand {
    /// One of the alternatives holds, or with `true` one of them does not.
    Values(Vec<Alternative>, bool),
    /// Membership of one of some classes, if given, and further conditions.
    Nested(Option<Rc<[TermId]>>, Vec<Condition>),
    /// Being within the limit when all that meet such a demand are sorted, whatever leads to them.
    First(Option<Rc<[TermId]>>, Vec<Condition>, Box<Ranking>),
}

/// What to sort by: the values that pass a condition, or their number.
#[derive(Debug, Clone)]
pub enum SortBy {
    Value(Condition),
    Count(Condition),
}

/// A `sort` and a `limit` with their names resolved.
#[derive(Debug, Clone)]
pub struct Ranking {
    pub by: Option<SortBy>,
    pub descending: bool,
    pub limit: Option<usize>,
    pub with_ties: bool,
}

/// A constraint with its names resolved.
#[derive(Debug, Clone)]
pub struct Condition {
    pub negated: bool,
    pub path: Path,
    pub demand: Demand,
}

impl Condition {
    /// The path has a value.
    pub fn exists(path: Path) -> Self {
        Self { negated: false, path, demand: Demand::Nested(None, Vec::new()) }
    }

    /// Whether it has no path, and so tests the hit itself.
    pub fn is_on_hit(&self) -> bool {
        matches!(&self.path, Path::Sequence(steps) if steps.is_empty())
    }
}

pub struct Resolver<'a> {
    pub lookup: Lookup<'a>,
    pub search: &'a str,
    /// `None` for the search's own reasoning, with subclasses, sub-properties and equivalences.
    pub entailment: Option<Entailment>,
    pub resolved: Vec<Resolution>,
}

pub fn ordered(ids: impl IntoIterator<Item = TermId>) -> Rc<[TermId]> {
    sorted_distinct(ids.into_iter().collect()).into()
}

impl Resolver<'_> {
    /// Whether links in a hierarchy count.
    fn reasons(&self) -> bool {
        !matches!(self.entailment, Some(Entailment::None | Entailment::Rdf))
    }

    /// The hierarchy of classes, or of kinds, as far as the entailment follows it.
    pub fn hierarchy(&self, kinds: bool) -> Relation {
        match (kinds, self.reasons()) {
            (true, _) => self.lookup.model.kind_hierarchy(LINKS),
            (false, true) => self.lookup.model.class_hierarchy(LINKS),
            (false, false) => Relation::default(),
        }
    }

    fn look_up(&mut self, name: &Name, role: Role) -> Result<Vec<TermId>> {
        let Some((terms, by)) = self.lookup.find(name, role)? else {
            return if role == Role::Value {
                Ok(Vec::new())
            } else {
                Err(self.lookup.unknown(name, role).at_offset(self.search, name.span.start))
            };
        };
        let typed = if name.is_iri { &self.search[name.span.clone()] } else { &name.text };
        let resolution = Resolution { name: typed.to_owned(), role, terms: terms.clone(), by };
        if !self.resolved.contains(&resolution) {
            self.resolved.push(resolution);
        }
        Ok(terms)
    }

    pub fn classes(&mut self, name: &Name) -> Result<Vec<TermId>> {
        if name.is_anything() && !self.lookup.concepts {
            return Ok(vec![RDFS_RESOURCE]);
        }
        self.look_up(name, Role::Class)
    }

    pub fn ranking(&mut self, order: &Order) -> Result<Ranking> {
        let by = match &order.sort {
            None => None,
            Some(Sort::Value(path)) => Some(SortBy::Value(Condition::exists(self.path(path)?))),
            Some(Sort::Count(counted)) => Some(SortBy::Count(self.condition(counted)?)),
        };
        Ok(Ranking { by, descending: order.descending, limit: order.limit, with_ties: order.with_ties })
    }

    /// The predicates that state a property. A view of the store finds the sub-properties by itself.
    pub fn predicates(&self, properties: &[TermId]) -> Rc<[TermId]> {
        match self.entailment {
            None => ordered(properties.iter().flat_map(|&property| self.lookup.model.family(property, LINKS).to_vec())),
            Some(_) => properties.into(),
        }
    }

    pub fn path(&mut self, links: &[Link]) -> Result<Path> {
        let mut steps = Vec::new();
        for link in links {
            let properties = self.look_up(&link.name, Role::Property)?;
            let step = Path::Link(self.predicates(&properties));
            let step = if link.backwards { Path::Reverse(Box::new(step)) } else { step };
            steps.push(if link.repeated { Path::Repeat(Box::new(step), Repetition::AtLeastOnce) } else { step });
        }
        Ok(Path::Sequence(steps))
    }

    pub fn conditions(&mut self, constraints: &[Constraint]) -> Result<Vec<Condition>> {
        constraints.iter().map(|constraint| self.condition(constraint)).collect()
    }

    fn condition(&mut self, constraint: &Constraint) -> Result<Condition> {
        let path = self.path(&constraint.path)?;
        let demand = match &constraint.test {
            Test::Exists => Demand::Nested(None, Vec::new()),
            Test::Nested(class, inner, order) => {
                let class = class.as_ref().filter(|class| !class.is_anything());
                let classes = class.map(|class| self.classes(class)).transpose()?;
                let below = classes.map(|classes| {
                    ordered(self.hierarchy(false).walk(self.lookup.model.view(), &classes, Direction::Down))
                });
                match order.sort {
                    None => Demand::Nested(below, self.conditions(inner)?),
                    Some(_) => Demand::First(below, self.conditions(inner)?, Box::new(self.ranking(order)?)),
                }
            }
            Test::Values(operator, values) if constraint.path.is_empty() => {
                let each = values.iter().map(|value| self.own_alternative(*operator, value));
                Demand::Values(each.collect::<Result<_>>()?, false)
            }
            Test::Values(operator, values) => Demand::Values(
                values.iter().map(|value| self.alternative(*operator, value)).collect::<Result<_>>()?,
                *operator == Operator::Differs,
            ),
        };
        Ok(Condition { negated: constraint.negated, path, demand })
    }

    /// The resources that pass `~ words` or `= name` themselves.
    fn own_alternative(&mut self, operator: Operator, value: &Name) -> Result<Alternative> {
        let model = self.lookup.model;
        let resources = match operator {
            Operator::HasWords => {
                model.find(&TextTest::new(TextMethod::Word, &value.text), &model.view().predicates())?
            }
            _ => self.look_up(value, Role::Value)?,
        };
        Ok(Alternative { resources, ..Alternative::default() })
    }

    fn alternative(&mut self, operator: Operator, value: &Name) -> Result<Alternative> {
        let model = self.lookup.model;
        let text = |method| (!value.is_iri).then(|| (method, value.text.clone()));
        let labelled = |method| {
            model.find(&TextTest::new(method, &value.text).preferring_scan(), model.labelling(LINKS).predicates())
        };
        let equal = Bound::new(Comparison::Equal, &value.text);
        Ok(match operator {
            Operator::HasWords => Alternative {
                text: text(TextMethod::Word),
                resources: labelled(TextMethod::Word)?,
                ..Alternative::default()
            },
            Operator::Is if equal.is_none() => {
                let named = if value.text.contains('*') && !value.is_iri {
                    labelled(TextMethod::Like)?
                } else {
                    self.look_up(value, Role::Value)?
                };
                let resources: Vec<TermId> =
                    self.hierarchy(self.reasons()).walk(model.view(), &named, Direction::Down).collect();
                let typing = model.typing(LINKS);
                let has_members = |&class: &TermId| typing.degree(model.view(), class, Direction::Down) > 0;
                let classes = resources.iter().copied().filter(has_members).collect();
                Alternative { text: text(TextMethod::Like), bound: None, resources, classes }
            }
            Operator::Is | Operator::Differs | Operator::Compare(Comparison::Equal) => Alternative {
                text: text(TextMethod::Exact).filter(|_| equal.is_none()),
                bound: equal,
                resources: self.look_up(value, Role::Value)?,
                classes: Vec::new(),
            },
            Operator::Compare(comparison) => {
                let wrong = || {
                    Error::syntax(format!(
                        "Expected a number or a date such as 1999-12-31, but found \"{}\"",
                        value.text
                    ))
                    .at_offset(self.search, value.span.start)
                };
                Alternative {
                    bound: Some(Bound::new(comparison, &value.text).ok_or_else(wrong)?),
                    ..Alternative::default()
                }
            }
        })
    }
}
