//! From the names in a search to the terms that they mean.

use std::rc::Rc;

use super::names::{Lookup, Resolution, Role};
use super::ranked::RankedText;
use super::route::{Route, RouteStep};
use super::scale::Bound;
use super::suggest::Nameless;
use super::syntax::{Order, Sort};
use super::{Constraint, Link, Name, Operator, Test};
use crate::compact::CollectVec;
use crate::compact::sorted_ids;
use crate::query::algebra::{Path, Repetition};
use crate::query::expression::Comparison;
use crate::schema::entailment::Entailment;
use crate::schema::{Direction, Relation, is_top};
use crate::term::TermId;
use crate::term::vocabulary::{RDF_TYPE, RDFS_LABEL, RDFS_RESOURCE};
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
    /// The resources that it names, which the others are kinds of.
    pub named: Vec<TermId>,
    /// After `label`, the resources without one whose local name passes in its place.
    pub unlabelled: Vec<TermId>,
    /// After `~` without a path, what found the resources.
    pub ranked: Option<Rc<RankedText>>,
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

impl Demand {
    /// Whether the terms that meet it are known without looking at any property's values.
    pub fn is_listed(&self) -> bool {
        matches!(self, Self::Values(alternatives, false) if alternatives.iter().all(|one| one.bound.is_none()))
    }

    /// The resources that meet it after `label` by their local name.
    pub fn unlabelled(&self) -> Rc<[TermId]> {
        let Self::Values(alternatives, _) = self else { return Rc::default() };
        ordered(alternatives.iter().flat_map(|alternative| alternative.unlabelled.iter().copied()))
    }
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
    pub route: Route,
    pub demand: Demand,
}

impl Condition {
    /// The route has a value.
    pub fn exists(route: Route) -> Self {
        Self { negated: false, route, demand: Demand::Nested(None, Vec::new()) }
    }

    /// The same condition on the links that triples state.
    pub fn stated(&self) -> Self {
        let route =
            self.route.iter().map(|step| RouteStep { is_inherited: false, ..step.clone() }).collect_vec().into();
        Self { route, ..self.clone() }
    }

    /// Whether it has no path, and so tests the hit itself.
    pub fn is_on_hit(&self) -> bool {
        self.route.is_empty()
    }
}

pub struct Resolver<'a> {
    pub lookup: Lookup<'a>,
    pub search: &'a str,
    /// `None` for the search's own reasoning, which is that of the class model.
    pub entailment: Option<Entailment>,
    pub resolved: Vec<Resolution>,
    pub nameless: Vec<Nameless>,
}

/// Some terms, each once, in ascending order.
pub fn ordered(ids: impl IntoIterator<Item = TermId>) -> Rc<[TermId]> {
    sorted_ids(ids.into_iter().collect_vec()).into()
}

impl Resolver<'_> {
    /// Whether links in a hierarchy count.
    fn reasons(&self) -> bool {
        !matches!(self.entailment, Some(Entailment::None | Entailment::Rdf))
    }

    /// The hierarchy of classes, or of kinds, as far as the entailment follows it.
    pub fn hierarchy(&self, kinds: bool) -> Relation {
        let classes = &self.lookup.classes;
        match (kinds || self.entailment.is_none(), self.reasons()) {
            (true, _) => classes.hierarchy().clone(),
            (false, true) => classes.subsumption().clone(),
            (false, false) => Relation::default(),
        }
    }

    /// The predicates that state a type. An entailment finds the sub-properties by itself.
    pub fn typing(&self) -> Rc<[TermId]> {
        match self.entailment {
            None => Rc::clone(self.lookup.classes.typing().predicates()),
            Some(_) => [RDF_TYPE].into(),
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
        if name.is_anything() {
            return Ok(vec![RDFS_RESOURCE]);
        }
        self.look_up(name, Role::Class)
    }

    pub fn ranking(&mut self, order: &Order) -> Result<Ranking> {
        let by = match &order.sort {
            None => None,
            Some(Sort::Value(path)) => Some(SortBy::Value(Condition::exists(self.column(path)?))),
            Some(Sort::Count(counted)) => Some(SortBy::Count(self.condition(counted)?)),
        };
        Ok(Ranking { by, descending: order.descending, limit: order.limit, with_ties: order.with_ties })
    }

    /// The route of a `show` or a `sort`, which takes single links even of a transitive property.
    pub fn column(&mut self, links: &[Link]) -> Result<Route> {
        links.iter().map(|link| self.step(link, false)).collect()
    }

    fn step(&mut self, link: &Link, follows_chains: bool) -> Result<RouteStep> {
        let properties = self.look_up(&link.name, Role::Property)?;
        let classes = &self.lookup.classes;
        let property = classes.property(&properties);
        let property = if link.backwards { property.reversed() } else { property };
        if self.entailment.is_some() {
            let path = Path::Link(properties.into());
            let path = if link.backwards { Path::Reverse(Box::new(path)) } else { path };
            let path = if link.repeated { path.repeated(Repetition::AtLeastOnce) } else { path };
            return Ok(RouteStep { path, property, is_inherited: false, is_label: false });
        }
        Ok(match link {
            Link { repeated: true, .. } => RouteStep::new(property.repeated()),
            Link { backwards: false, name, .. } if !name.is_iri && properties.contains(&RDFS_LABEL) => {
                RouteStep::label(classes, &properties)
            }
            _ => RouteStep::new(if follows_chains { property } else { property.direct() }),
        })
    }

    pub fn conditions(&mut self, constraints: &[Constraint]) -> Result<Vec<Condition>> {
        constraints.iter().map(|constraint| self.condition(constraint)).try_collect_vec()
    }

    fn condition(&mut self, constraint: &Constraint) -> Result<Condition> {
        let route: Route = constraint.path.iter().map(|link| self.step(link, true)).try_collect_vec()?.into();
        let demand = match &constraint.test {
            Test::Exists => Demand::Nested(None, Vec::new()),
            Test::Nested(class, inner, order) => {
                let class = class.as_ref().filter(|class| !class.is_anything());
                let classes = class.map(|class| self.classes(class)).transpose()?;
                let below = classes.map(|classes| {
                    self.hierarchy(false).closure(self.lookup.model.view(), &classes, Direction::Down).into()
                });
                match order.sort {
                    None => Demand::Nested(below, self.conditions(inner)?),
                    Some(_) => Demand::First(below, self.conditions(inner)?, Box::new(self.ranking(order)?)),
                }
            }
            Test::Values(operator, values) => {
                let each = values.iter().map(|value| match route.last() {
                    Some(last) => self.alternative(last, *operator, value),
                    None => self.own_alternative(*operator, value),
                });
                Demand::Values(each.try_collect_vec()?, *operator == Operator::Differs)
            }
        };
        Ok(Condition { negated: constraint.negated, route, demand })
    }

    /// The resources that a value names.
    fn named(&mut self, value: &Name, step: Option<&RouteStep>) -> Result<Vec<TermId>> {
        let resources = self.look_up(value, Role::Value)?;
        if resources.is_empty() {
            self.nameless.push(Nameless { value: value.clone(), property: step.map(|step| step.property.clone()) });
        }
        Ok(resources)
    }

    /// The resources that pass `~ words`, `= name` or `: name` themselves.
    fn own_alternative(&mut self, operator: Operator, value: &Name) -> Result<Alternative> {
        if operator == Operator::HasWords {
            let ranked = Rc::new(RankedText::new(self.lookup.model, &value.text)?);
            return Ok(Alternative {
                resources: ranked.resources().collect_vec(),
                ranked: Some(ranked),
                ..Alternative::default()
            });
        }
        let named = Alternative { resources: self.named(value, None)?, ..Alternative::default() };
        Ok(if operator == Operator::Is { self.with_kinds(named) } else { named })
    }

    /// An alternative that passes texts, and resources by their names.
    fn textual(&self, step: &RouteStep, method: TextMethod, value: &Name) -> Result<Alternative> {
        let model = self.lookup.model;
        let text = (!value.is_iri).then(|| (method, value.text.clone()));
        if !step.is_label && !step.may_reach_resources(model.view()) {
            return Ok(Alternative { text, ..Alternative::default() });
        }
        let unlabelled = model.unlabelled(method, &value.text)?;
        let test = TextTest::new(method, &value.text).preferring_scan();
        let resources = [&model.labelled(&test)?[..], &model.nodes_with_text(&test)?, &unlabelled].concat();
        let unlabelled = if step.is_label { unlabelled } else { Vec::new() };
        Ok(Alternative { text, resources, unlabelled, ..Alternative::default() })
    }

    /// Lets what is below the resources of an alternative pass too: their kinds, and the members of those.
    fn with_kinds(&self, alternative: Alternative) -> Alternative {
        let (classes, view) = (&self.lookup.classes, self.lookup.model.view());
        let hierarchy = self.hierarchy(self.reasons());
        let mut resources = hierarchy.closure(view, &alternative.resources, Direction::Down);
        let has_members = |&class: &TermId| classes.typing().degree(view, class, Direction::Down) > 0;
        let with_members = resources.iter().copied().filter(has_members).collect_vec();
        if self.entailment.is_none() && resources.iter().copied().any(is_top) {
            resources.extend(classes.everything());
        }
        Alternative { resources, classes: with_members, named: alternative.resources, ..alternative }
    }

    fn alternative(&mut self, step: &RouteStep, operator: Operator, value: &Name) -> Result<Alternative> {
        let text = (!value.is_iri).then(|| (TextMethod::Exact, value.text.clone()));
        let equal = Bound::new(Comparison::Equal, &value.text);
        Ok(match operator {
            Operator::HasWords => self.textual(step, TextMethod::Word, value)?,
            Operator::Is if value.text.contains('*') && !value.is_iri => {
                self.with_kinds(self.textual(step, TextMethod::Like, value)?)
            }
            Operator::Is | Operator::Differs | Operator::Compare(Comparison::Equal) if equal.is_some() => {
                Alternative { bound: equal, resources: self.look_up(value, Role::Value)?, ..Alternative::default() }
            }
            Operator::Is | Operator::Differs | Operator::Compare(Comparison::Equal) => {
                let mut resources =
                    self.lookup.model.nodes_with_text(&TextTest::new(TextMethod::Exact, &value.text))?;
                resources.extend(if resources.is_empty() {
                    self.named(value, Some(step))?
                } else {
                    self.look_up(value, Role::Value)?
                });
                let named = Alternative { text, resources, ..Alternative::default() };
                if operator == Operator::Is { self.with_kinds(named) } else { named }
            }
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
