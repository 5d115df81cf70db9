//! From resolved conditions to the algebra.

use std::rc::Rc;

use super::names::LINKS;
use super::resolve::{Alternative, Condition, Demand, Ranking, ordered};
use crate::Result;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Path, Select, Slot, Step, Variable, Variables};
use crate::query::expression::{Expression, Operator};
use crate::query::{Context, Form, Query};
use crate::schema::Direction;
use crate::term::TermId;
use crate::text::TextTest;

/// The variable of the hit, which is the first of every query made here.
pub const HIT: Variable = Variable(0);

/// Builds one query.
pub struct Compiler<'a> {
    pub context: &'a Rc<Context>,
    /// The predicates that state a type.
    pub typing: &'a Rc<[TermId]>,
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
    pub fn new(context: &'a Rc<Context>, typing: &'a Rc<[TermId]>) -> Self {
        let mut variables = Variables::default();
        variables.add("hit");
        Self { context, typing, variables }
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

    /// Anything that is the subject of a triple.
    pub fn described(&mut self, subject: Variable) -> Algebra {
        Algebra::Triple([subject.into(), self.fresh("property").into(), self.fresh("value").into()])
    }

    fn fresh(&mut self, name: &str) -> Variable {
        self.variables.add(&format!("{name}{}", self.variables.width()))
    }

    pub fn membership(&mut self, member: Variable, classes: &Rc<[TermId]>) -> Algebra {
        if let (&[typing], &[class]) = (&**self.typing, &**classes) {
            return Algebra::Triple([member.into(), Slot::Term(typing), Slot::Term(class)]);
        }
        let class = self.fresh("class");
        Algebra::Join(vec![
            Algebra::Among(class, Rc::clone(classes)),
            step(member, &Path::Link(Rc::clone(self.typing)), class),
        ])
    }

    /// The patterns of a path, and the variable at its end.
    fn path(&mut self, mut from: Variable, path: &Path) -> (Vec<Algebra>, Variable) {
        let steps = if let Path::Sequence(steps) = path { steps } else { std::slice::from_ref(path) };
        let patterns = steps.iter().map(|path| {
            let to = self.fresh("value");
            step(std::mem::replace(&mut from, to), path, to)
        });
        (patterns.collect(), from)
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
            let (pattern, _) = self.passing(subject, condition)?;
            if condition.negated { refusals.push(Step::Minus(pattern)) } else { start.push(pattern) }
        }
        Ok(refusals.into_iter().fold(Algebra::Join(start), Algebra::then))
    }

    /// The pattern that binds each value that passes a condition, whether or not it is negated, and their variable.
    pub fn passing(&mut self, subject: Variable, condition: &Condition) -> Result<(Algebra, Variable)> {
        let (mut patterns, value) = self.path(subject, &condition.path);
        let pattern = match &condition.demand {
            Demand::Nested(classes, inner) => {
                patterns.extend(classes.as_ref().map(|classes| self.membership(value, classes)));
                self.constrained(patterns, value, inner)?
            }
            Demand::First(classes, inner, ranking) => {
                patterns.push(Algebra::Among(value, self.first(classes.as_ref(), inner, ranking)?));
                Algebra::Join(patterns)
            }
            Demand::Values(alternatives, false)
                if alternatives.iter().all(|alternative| alternative.bound.is_none()) =>
            {
                let each =
                    alternatives.iter().map(|alternative| self.terms(alternative)).collect::<Result<Vec<_>>>()?;
                patterns.push(Algebra::Among(value, ordered(each.concat())));
                Algebra::Join(patterns)
            }
            Demand::Values(alternatives, differs) => {
                let each = alternatives.iter().map(|alternative| {
                    self.test(alternative, value).map(|test| if *differs { test.negated() } else { test })
                });
                Algebra::Join(patterns).then(Step::Filter(any(each.collect::<Result<_>>()?)))
            }
        };
        Ok((pattern, value))
    }

    /// Runs a search within a constraint, for the resources that its limit keeps.
    fn first(
        &self,
        classes: Option<&Rc<[TermId]>>,
        conditions: &[Condition],
        ranking: &Ranking,
    ) -> Result<Rc<[TermId]>> {
        let mut compiler = Self::new(self.context, self.typing);
        let start = match classes {
            Some(classes) => compiler.membership(HIT, classes),
            None => compiler.described(HIT),
        };
        let pattern = compiler.constrained(vec![start], HIT, conditions)?;
        let resources = ordered(hits_of(&compiler.distinct(pattern, &[HIT]))?);
        Ok(ordered(self.sort_and_limit(&resources, ranking)?.into_iter().map(|position| resources[position])))
    }

    /// The literals and resources that pass by their text or by what they are.
    fn terms(&self, alternative: &Alternative) -> Result<Vec<TermId>> {
        let literals = alternative
            .text
            .as_ref()
            .map(|(method, text)| self.context.model.literals(&TextTest::new(*method, text).preferring_scan()));
        let mut terms = [&literals.transpose()?.unwrap_or_default()[..], &alternative.resources].concat();
        let typing = self.context.model.typing(LINKS);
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
        Ok(any(magnitude.into_iter().chain(terms).collect()))
    }
}

fn any(mut tests: Vec<Expression>) -> Expression {
    if tests.len() == 1 { tests.remove(0) } else { Expression::Call(Operator::Or, tests) }
}
