//! Carrying out an update.

use std::rc::Rc;

use super::constants::Resolver;
use super::operations::{Modify, Operation, Target};
use super::overrides::Overrides;
use super::parser::{Parser, parse};
use super::templates::{QuadPattern, Template};
use crate::compact::memory;
use crate::edit::{Editor, TermQuad};
use crate::query::algebra::{Select, Slot, collect};
use crate::query::bindings::Bindings;
use crate::query::expression::identify_solutions;
use crate::query::{Context, Form, Query, Settings};
use crate::schema::Catalog;
use crate::store::{GraphScope, Pattern, Quad, Triple, View};
use crate::term::{Prefixes, Term, TermId, TermKind, TermRef};
use crate::{Error, Result};

/// A parsed request.
#[derive(Debug)]
pub struct Update(Vec<Operation>);

impl Update {
    /// Parses a request. The store's prefixes need no declaration.
    pub fn parse(text: &str, prefixes: &Prefixes, base: Option<&str>) -> Result<Self> {
        parse(text, prefixes, base, Parser::update).map(Self)
    }

    /// Carries out the operations in turn. The caller makes them one transaction.
    pub fn apply(&self, editor: &mut Editor, catalog: &Catalog, settings: &dyn Fn() -> Settings) -> Result<()> {
        self.apply_with(editor, catalog, settings, Overrides::default())
    }

    pub(crate) fn apply_with(
        &self,
        editor: &mut Editor,
        catalog: &Catalog,
        settings: &dyn Fn() -> Settings,
        overrides: Overrides<'_>,
    ) -> Result<()> {
        overrides.check(&self.0)?;
        for operation in &self.0 {
            let context = Context::new(catalog.model(editor.view()), settings());
            // A graph exists just as long as it holds a triple.
            let exists = |name: &str| quads_in(context.view(), &Target::Graph(name.to_owned())).next().is_some();
            match operation {
                Operation::Modify(modify) => modify.apply(editor, context, overrides)?,
                Operation::Transfer(copy) => copy.apply(editor, context, Overrides::default())?,
                Operation::Clear(target) => {
                    for quad in quads_in(context.view(), target) {
                        context.tick()?;
                        editor.remove(quad, None)?;
                    }
                }
                Operation::RequireAbsent(name) if exists(name) => {
                    return Err(Error::usage(format!("The graph <{name}> exists already")));
                }
                Operation::RequirePresent(name) if !exists(name) => {
                    let message =
                        format!("The graph <{name}> does not exist. With SILENT, the target is emptied all the same");
                    return Err(Error::usage(message));
                }
                Operation::RequireAbsent(_) | Operation::RequirePresent(_) => {}
            }
        }
        Ok(())
    }
}

fn quads_in<'a>(view: &'a View, target: &Target) -> impl Iterator<Item = Quad> + use<'a> {
    let scope = match target {
        Target::Graph(name) => view.find(TermRef::iri(name)).map(GraphScope::Named),
        Target::Default => Some(GraphScope::Default),
        Target::AllNamed => Some(GraphScope::AnyNamed),
        Target::All => Some(GraphScope::Any),
    };
    let statements = scope.into_iter().flat_map(|scope| view.statements(Pattern::ANY, scope.into()));
    statements.map(|statement| Quad { triple: statement.triple, graph: statement.origin.graph })
}

impl Modify {
    /// The pattern sees the store as it was before, and all deletions go before all insertions.
    fn apply(&self, editor: &mut Editor, mut context: Context, overrides: Overrides<'_>) -> Result<()> {
        context.settings.base.clone_from(&self.base);
        if let Some(dataset) = self.dataset.as_ref().or(overrides.dataset) {
            dataset.apply(&mut context)?;
        }
        let resolver = self.constants.resolver(&context)?;
        let mut columns =
            collect(|found| [&self.delete, &self.insert].iter().for_each(|template| template.mentioned(found)));
        let bound = collect(|found| self.pattern.mentioned(found));
        columns.retain(|variable| bound.binary_search(variable).is_ok());
        let mut select = Select::new(self.pattern.clone(), &columns);
        resolver.select(&mut select);
        let bindings = Bindings::new(overrides.bindings, &self.variables, &context)?;
        bindings.bind_select(&mut select);
        let targets = overrides.targets(&context)?;
        let mut variables = self.variables.clone();
        identify_solutions(&mut select, &mut variables);
        let query = Query { context: Rc::new(context), variables, select, form: Form::Select };

        let context = &*query.context;
        let mut filler = Filler { context, resolver, row: bindings.row() };
        let (mut solutions, mut insertions) = (query.solutions()?, Vec::new());
        while solutions.advance()? {
            for &variable in &columns {
                filler.row[variable.index()] = solutions.get(variable);
            }
            filler.fill(&self.delete, &mut |quad| {
                targets.for_each_deletion(quad, |quad| editor.remove(quad, None).map(drop))
            })?;
            filler.fill(&self.insert, &mut |quad| memory::push(&mut insertions, targets.insertion(quad)))?;
        }
        for Quad { triple, graph } in insertions {
            context.tick()?;
            let terms = [triple.subject, triple.predicate, triple.object].map(|id| context.term(id));
            let graph = graph.map(|id| context.term(id));
            editor.add(TermQuad {
                triple: terms.each_ref().map(Term::as_ref),
                graph: graph.as_ref().map(Term::as_ref),
            })?;
        }
        Ok(())
    }
}

/// Fills in templates from the solution in `row`.
struct Filler<'a> {
    context: &'a Context,
    resolver: Resolver,
    row: Vec<Option<TermId>>,
}

impl Filler<'_> {
    /// Visits the quads of a template. One with an unbound part, or one that RDF does not allow, is left out.
    fn fill(&mut self, template: &Template, visit: &mut dyn FnMut(Quad) -> Result<()>) -> Result<()> {
        let context = self.context;
        for blank in &template.blank_nodes {
            self.row[blank.index()] = Some(context.id(context.fresh_blank().as_ref())?);
        }
        for &(variable, parts) in &template.triple_terms {
            let triple = match parts.map(|part| self.value(part).map(|id| context.term(id))) {
                [Some(subject), Some(predicate), Some(object)] => {
                    Term::triple(subject.as_ref(), predicate.as_ref(), object.as_ref())?
                }
                _ => None,
            };
            self.row[variable.index()] = triple.map(|triple| context.id(triple.as_ref())).transpose()?;
        }
        for quad in &template.quads {
            context.tick()?;
            self.quad(quad).map_or(Ok(()), &mut *visit)?;
        }
        Ok(())
    }

    fn value(&self, slot: Slot) -> Option<TermId> {
        self.resolver.slot(slot).get(&self.row)
    }

    fn quad(&self, QuadPattern { triple: [subject, predicate, object], graph }: &QuadPattern) -> Option<Quad> {
        let of_kind = |slot: &Slot, kinds: &[TermKind]| {
            self.value(*slot).filter(|&id| kinds.contains(&self.context.with_term(id, |term| term.kind())))
        };
        let resource = |slot| of_kind(slot, &[TermKind::Iri, TermKind::Blank]);
        let triple = Triple::new(resource(subject)?, of_kind(predicate, &[TermKind::Iri])?, self.value(*object)?);
        let graph = match graph {
            Some(name) => Some(resource(name)?),
            None => None,
        };
        Some(Quad { triple, graph })
    }
}
