//! The search language as `language::concept` had it, with the syntax tree of that time.

pub use crate::search::{
    Completion, Completions, Diagnosis, Hit, Hits, Leg, Link, Name, Operator, Resolution, Role, Step, Thesaurus,
    complete, name_pattern, synonyms_in,
};
use std::rc::Rc;

use crate::query::{Context, PlanNode, Settings};
use crate::schema::Model;
use crate::schema::entailment::Entailment;
use crate::term::{Prefixes, TermId};
use crate::{Error, Result, search};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Test {
    Exists,
    Values(Operator, Vec<Name>),
    Nested(Option<Name>, Vec<Constraint>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    pub negated: bool,
    pub path: Vec<Link>,
    pub test: Test,
    pub span: std::ops::Range<usize>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Syntax {
    pub kinds: bool,
    pub class: Name,
    pub constraints: Vec<Constraint>,
    pub show: Vec<Vec<Link>>,
    pub sort: Option<(Vec<Link>, bool)>,
    pub limit: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Routes {
    pub constraints: Vec<Leg>,
    pub show: Vec<Vec<Leg>>,
    pub sort: Vec<Leg>,
}

fn too_new() -> Error {
    Error::syntax("Only `Database::search` takes `count(…)`, `with ties`, or a `sort` within a constraint")
}

fn released_constraints(constraints: Vec<search::Constraint>) -> Result<Vec<Constraint>> {
    let convert = |search::Constraint { negated, path, test, span }| {
        let test = match test {
            search::Test::Exists => Test::Exists,
            search::Test::Values(operator, values) => Test::Values(operator, values),
            search::Test::Nested(_, _, order) if order.sort.is_some() => return Err(too_new()),
            search::Test::Nested(class, inner, _) => Test::Nested(class, released_constraints(inner)?),
        };
        Ok(Constraint { negated, path, test, span })
    };
    constraints.into_iter().map(convert).collect()
}

fn released_syntax(syntax: search::Syntax) -> Result<Syntax> {
    let search::Syntax { kinds, class, constraints, show, order, narrowing } = syntax;
    if !narrowing.is_empty() {
        return Err(too_new());
    }
    let sort = match order.sort {
        None => None,
        Some(search::Sort::Value(path)) if !order.with_ties => Some((path, order.descending)),
        Some(_) => return Err(too_new()),
    };
    Ok(Syntax { kinds, class, constraints: released_constraints(constraints)?, show, sort, limit: order.limit })
}

pub fn parse(text: &str, prefixes: &Prefixes) -> Result<Syntax> {
    released_syntax(search::parse(text, prefixes)?)
}

pub struct Search {
    pub text: String,
    pub syntax: Syntax,
    pub resolved: Vec<Resolution>,
    pub classes: Vec<TermId>,
    pub context: Rc<Context>,
    search: search::Search,
}

impl Search {
    pub fn new(
        text: &str,
        model: Model,
        settings: Settings,
        entailment: Option<Entailment>,
        thesaurus: Option<Thesaurus<'_>>,
    ) -> Result<Self> {
        let search = search::Search::new(text, model, settings, entailment, thesaurus)?;
        Ok(Self {
            text: search.text.clone(),
            syntax: released_syntax(search.syntax.clone())?,
            resolved: search.resolved.clone(),
            classes: search.classes.clone(),
            context: Rc::clone(&search.context),
            search,
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.search.columns()
    }

    pub fn explain(&self, clock: Option<fn() -> f64>) -> Result<PlanNode> {
        self.search.explain(clock)
    }

    pub fn hits(&self, offset: usize, limit: usize) -> Result<Hits> {
        self.search.hits(offset, limit)
    }

    pub fn related(&self, offset: usize, limit: usize) -> Result<Hits> {
        self.search.related(offset, limit)
    }

    pub fn present(&self, resources: Vec<TermId>, related: bool, offset: usize, limit: usize) -> Result<Hits> {
        self.search.present(resources, related, offset, limit)
    }

    pub fn diagnose(&self) -> Result<Diagnosis> {
        self.search.diagnose()
    }

    pub fn routes(&self) -> Routes {
        let search::Reads { constraints, show, sort, .. } = self.search.reads();
        let first_legs = |path: Vec<Vec<Leg>>| path.into_iter().filter_map(|step| step.into_iter().next()).collect();
        Routes { constraints, show: show.into_iter().map(first_legs).collect(), sort: first_legs(sort) }
    }

    pub fn to_sparql(&self, related: bool, columns: bool) -> Result<String> {
        self.search.to_sparql(related, columns)
    }
}
