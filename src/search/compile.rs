//! From resolved conditions to the algebra.

use std::rc::Rc;

use super::Search;
use super::resolve::{Alternative, Condition, Demand, Ranking, ordered};
use super::route::RouteStep;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Path, Select, Slot, Step, Variable, Variables};
use crate::query::expression::{Expression, Operator};
use crate::query::{Context, Form, Query};
use crate::schema::{Direction, Property};
use crate::term::TermId;
use crate::text::{TextMethod, TextTest};

/// The variable of the hit, which is the first of every query made here.
pub const HIT: Variable = Variable(0);

/// Builds one query.
pub struct Compiler<'a> {
    pub context: &'a Rc<Context>,
    pub search: &'a Search,
    variables: Variables,
}

/// One step as a triple pattern where it is one, since those are the best estimated.
fn step(from: Variable, path: &Path, to: Variable) -> Algebra {
    match path {
        Path::Link(predicates) if predicates.len() == 1 => {
            Algebra::Triple([from.into(), Slot::Term(predicates[0]), to.into()])
        }
        Path::Reverse(inner) => step(to, inner, from),
        _ => Algebra::Path(from.into(), path.clone(), to.into()),
    }
}

/// Runs a query for the values of [`HIT`].
pub fn hits_of(query: &Query) -> Result<Vec<TermId>> {
    let (mut solutions, mut hits) = (query.solutions()?, Vec::new());
    while solutions.advance()? {
        if let Some(hit) = solutions.get(HIT) {
            memory::push(&mut hits, hit)?;
        }
    }
    Ok(hits)
}

impl<'a> Compiler<'a> {
    pub fn new(search: &'a Search) -> Self {
        let mut variables = Variables::default();
        variables.add("hit");
        Self { context: &search.context, search, variables }
    }

    /// The query for the distinct solutions of a pattern.
    pub fn distinct(self, pattern: Algebra, columns: &[Variable]) -> Query {
        Query {
            context: Rc::clone(self.context),
            variables: self.variables,
            select: Select { distinct: true, ..Select::new(pattern, columns) },
            form: Form::Select,
        }
    }

    /// Runs a query of its own, for the values of [`HIT`] in a pattern, in ascending order.
    pub fn run(&self, pattern: impl FnOnce(&mut Self) -> Result<Algebra>) -> Result<Rc<[TermId]>> {
        let mut compiler = Self::new(self.search);
        let pattern = pattern(&mut compiler)?;
        Ok(ordered(hits_of(&compiler.distinct(pattern, &[HIT]))?))
    }

    /// Anything that is the subject of a triple.
    pub fn described(&mut self, subject: Variable) -> Algebra {
        Algebra::Triple([subject.into(), self.fresh("property").into(), self.fresh("value").into()])
    }

    fn fresh(&mut self, name: &str) -> Variable {
        self.variables.add(&format!("{name}{}", self.variables.width()))
    }

    /// The members of some classes, by a triple or by a definition.
    pub fn membership(&mut self, member: Variable, classes: &Rc<[TermId]>) -> Algebra {
        if self.search.covers_everything(classes) {
            return self.described(member);
        }
        let typing = &self.search.typing;
        let stated = if let (&[typing], &[class]) = (&**typing, &**classes) {
            Algebra::Triple([member.into(), Slot::Term(typing), Slot::Term(class)])
        } else {
            let class = self.fresh("class");
            let typed = step(member, &Path::Link(Rc::clone(typing)), class);
            Algebra::Join(vec![Algebra::Among(class, Rc::clone(classes)), typed])
        };
        let derived = ordered(self.search.class_model.derived_members(classes));
        if derived.is_empty() { stated } else { Algebra::Union(vec![stated, Algebra::Among(member, derived)]) }
    }

    /// The patterns of the stated links of some steps, and the variable at their end.
    pub fn path(&mut self, mut from: Variable, steps: &[RouteStep]) -> (Vec<Algebra>, Variable) {
        let patterns = steps.iter().map(|RouteStep { path, .. }| {
            let to = self.fresh("value");
            step(std::mem::replace(&mut from, to), path, to)
        });
        (patterns.collect_vec(), from)
    }

    /// The solutions of `start` whose `subject` meets all the conditions.
    pub fn constrained(
        &mut self,
        mut start: Vec<Algebra>,
        subject: Variable,
        conditions: &[Condition],
    ) -> Result<Algebra> {
        let mut refusals = Vec::new();
        for condition in conditions {
            let pattern = self.holding(subject, condition)?;
            if condition.negated { refusals.push(Step::Minus(pattern)) } else { start.push(pattern) }
        }
        Ok(refusals.into_iter().fold(Algebra::Join(start), Algebra::then))
    }

    /// The pattern that binds each subject of which a condition holds, whether or not it is negated.
    pub fn holding(&mut self, subject: Variable, Condition { route, demand, .. }: &Condition) -> Result<Algebra> {
        if let Some(first) = route.iter().position(|step| step.is_inherited) {
            let (mut patterns, holder) = self.path(subject, &route[..first]);
            patterns.push(Algebra::Among(holder, self.holders(&route[first..], demand)?));
            return Ok(Algebra::Join(patterns));
        }
        let (patterns, value) = self.path(subject, route);
        let stated = self.demanding(patterns, value, demand)?;
        let unlabelled = demand.unlabelled();
        let Some((_, before)) = route.split_last().filter(|_| !unlabelled.is_empty()) else { return Ok(stated) };
        let (mut patterns, bearer) = self.path(subject, before);
        patterns.push(Algebra::Among(bearer, unlabelled));
        Ok(Algebra::Union(vec![stated, Algebra::Join(patterns)]))
    }

    /// The solutions of some patterns whose `value` meets a demand.
    pub fn demanding(&mut self, mut patterns: Vec<Algebra>, value: Variable, demand: &Demand) -> Result<Algebra> {
        Ok(match demand {
            Demand::Nested(classes, inner) => {
                patterns.extend(classes.as_ref().map(|classes| self.membership(value, classes)));
                self.constrained(patterns, value, inner)?
            }
            Demand::First(classes, inner, ranking) => {
                patterns.push(Algebra::Among(value, self.first(classes.as_ref(), inner, ranking)?));
                Algebra::Join(patterns)
            }
            Demand::Values(alternatives, _) if demand.is_listed() => {
                patterns.push(Algebra::Among(value, self.listed(alternatives)?));
                Algebra::Join(patterns)
            }
            Demand::Values(alternatives, differs) => {
                let each = alternatives.iter().map(|alternative| {
                    self.test(alternative, value).map(|test| if *differs { test.negated() } else { test })
                });
                Algebra::Join(patterns).then(Step::Filter(any(each.try_collect_vec()?)))
            }
        })
    }

    /// All the terms that pass some alternatives without bounds.
    pub fn listed(&self, alternatives: &[Alternative]) -> Result<Rc<[TermId]>> {
        Ok(ordered(alternatives.iter().map(|alternative| self.terms(alternative)).try_collect_vec()?.concat()))
    }

    /// Whether a property has a text as a value.
    pub fn has_text(&self, property: &Property, text: &str) -> Result<bool> {
        let literals = self.context.model.literals(&TextTest::new(TextMethod::Exact, text))?;
        Ok(!property.clone().direct().holders(&literals)?.is_empty())
    }

    /// Runs a search within a constraint, for the resources that its limit keeps.
    fn first(
        &self,
        classes: Option<&Rc<[TermId]>>,
        conditions: &[Condition],
        ranking: &Ranking,
    ) -> Result<Rc<[TermId]>> {
        let resources = self.run(|compiler| {
            let start = match classes {
                Some(classes) => compiler.membership(HIT, classes),
                None => compiler.described(HIT),
            };
            compiler.constrained(vec![start], HIT, conditions)
        })?;
        Ok(ordered(self.sort_and_limit(&resources, ranking)?.into_iter().map(|position| resources[position])))
    }

    /// The literals and resources that pass by their text or by what they are.
    fn terms(&self, alternative: &Alternative) -> Result<Vec<TermId>> {
        let literals = alternative
            .text
            .as_ref()
            .map(|(method, text)| self.context.model.literals(&TextTest::new(*method, text).preferring_scan()));
        let mut terms = [&literals.transpose()?.unwrap_or_default()[..], &alternative.resources].concat();
        let typing = self.search.class_model.typing();
        for &class in &alternative.classes {
            typing.step(self.context.view(), class, Direction::Down, &mut |member| terms.push(member));
        }
        Ok(terms)
    }

    fn test(&self, alternative: &Alternative, value: Variable) -> Result<Expression> {
        let magnitude = alternative
            .bound
            .clone()
            .map(|bound| Expression::Call(Operator::Test(Rc::new(bound)), vec![Expression::Variable(value)]));
        let terms = Some(self.terms(alternative)?)
            .filter(|terms| !terms.is_empty())
            .map(|terms| Expression::Among(value, ordered(terms)));
        Ok(any(magnitude.into_iter().chain(terms).collect_vec()))
    }
}

fn any(mut tests: Vec<Expression>) -> Expression {
    if tests.len() == 1 { tests.remove(0) } else { Expression::Call(Operator::Or, tests) }
}
