//! SPARQL 1.1 Update. Each operation becomes the quads to delete and the quads to insert.

use std::rc::Rc;

use spargebra::GraphUpdateOperation as Operation;
use spargebra::algebra::{GraphPattern, GraphTarget};
use spargebra::term::{GraphName, GraphNamePattern, NamedNodePattern, QuadPattern, TermPattern};

use super::pattern::Translator;
use super::{GraphNames, parse};
use crate::compact::memory;
use crate::edit::{Editor, TermQuad};
use crate::query::algebra::Slot;
use crate::query::{Context, Form, Query, Settings};
use crate::schema::Catalog;
use crate::store::{GraphScope, Pattern, Quad, View};
use crate::term::{Prefixes, Term, TermKind, TermRef};
use crate::{Error, Result};

/// A parsed request.
#[derive(Debug)]
pub struct Update(spargebra::Update);

impl Update {
    /// Parses a request. The store's prefixes need no declaration.
    pub fn parse(text: &str, prefixes: &Prefixes, base: Option<&str>) -> Result<Self> {
        parse::parse(text, prefixes, base, spargebra::SparqlParser::parse_update).map(Self)
    }

    /// Carries out the operations in turn. The caller makes them one transaction.
    pub fn apply(&self, editor: &mut Editor, catalog: &Catalog, settings: &dyn Fn() -> Settings) -> Result<()> {
        for operation in &self.0.operations {
            let base = self.0.base_iri.as_ref().map(|base| base.as_str().to_owned());
            let mut context = Context::new(catalog.model(editor.view()), Settings { base, ..settings() });
            let everywhere = GraphPattern::default();
            match operation {
                Operation::InsertData { data } => {
                    let quad = |quad: &spargebra::term::Quad| {
                        pattern(
                            quad.subject.clone().into(),
                            quad.predicate.clone().into(),
                            quad.object.clone(),
                            &quad.graph_name,
                        )
                    };
                    modify(editor, context, &[], &data.iter().map(quad).collect::<Vec<_>>(), &everywhere)?;
                }
                Operation::DeleteData { data } => {
                    let quad = |quad: &spargebra::term::GroundQuad| {
                        pattern(
                            quad.subject.clone().into(),
                            quad.predicate.clone().into(),
                            quad.object.clone().into(),
                            &quad.graph_name,
                        )
                    };
                    modify(editor, context, &data.iter().map(quad).collect::<Vec<_>>(), &[], &everywhere)?;
                }
                Operation::DeleteInsert { delete, insert, using, pattern } => {
                    using.iter().try_for_each(|using| GraphNames::of(using).apply(&mut context))?;
                    let quad = |quad: &spargebra::term::GroundQuadPattern| QuadPattern {
                        subject: quad.subject.clone().into(),
                        predicate: quad.predicate.clone(),
                        object: quad.object.clone().into(),
                        graph_name: quad.graph_name.clone(),
                    };
                    modify(editor, context, &delete.iter().map(quad).collect::<Vec<_>>(), insert, pattern)?;
                }
                Operation::Clear { graph, .. } | Operation::Drop { graph, .. } => {
                    for quad in quads_in(context.view(), graph) {
                        context.tick()?;
                        editor.remove(quad, None)?;
                    }
                }
                Operation::Create { silent: false, graph }
                    if quads_in(context.view(), &GraphTarget::NamedNode(graph.clone())).next().is_some() =>
                {
                    return Err(Error::usage(format!("The graph {graph} exists already")));
                }
                Operation::Load { silent: false, source, .. } => {
                    return Err(Error::usage(format!(
                        "LOAD is not supported, as an update never fetches. Call store.load(\"{}\", {{ graph }})",
                        source.as_str()
                    )));
                }
                // A graph exists just as long as it holds a triple.
                Operation::Create { .. } | Operation::Load { .. } => {}
            }
        }
        Ok(())
    }
}

fn pattern(subject: TermPattern, predicate: NamedNodePattern, object: oxrdf::Term, graph: &GraphName) -> QuadPattern {
    QuadPattern { subject, predicate, object: object.into(), graph_name: graph.clone().into() }
}

fn quads_in<'a>(view: &'a View, target: &GraphTarget) -> impl Iterator<Item = Quad> + 'a {
    let scope = match target {
        GraphTarget::NamedNode(name) => view.find(TermRef::iri(name.as_str())).map(GraphScope::Named),
        GraphTarget::DefaultGraph => Some(GraphScope::Default),
        GraphTarget::NamedGraphs => Some(GraphScope::AnyNamed),
        GraphTarget::AllGraphs => Some(GraphScope::Any),
    };
    let statements = scope.into_iter().flat_map(|scope| view.statements(Pattern::ANY, scope.into()));
    statements.map(|statement| Quad { triple: statement.triple, graph: statement.origin.graph })
}

/// The pattern sees the store as it was before, and all deletions go before all insertions.
fn modify(
    editor: &mut Editor,
    context: Context,
    delete: &[QuadPattern],
    insert: &[QuadPattern],
    pattern: &GraphPattern,
) -> Result<()> {
    let mut translator = Translator::new(&context);
    let body = translator.pattern(pattern)?;
    let (template, blanks) =
        translator.template(delete.iter().chain(insert).map(|quad| (&quad.subject, &quad.predicate, &quad.object)))?;
    let graph = |quad: &QuadPattern| match &quad.graph_name {
        GraphNamePattern::DefaultGraph => Ok(None),
        GraphNamePattern::NamedNode(name) => translator.name(&name.clone().into()).map(Some),
        GraphNamePattern::Variable(name) => translator.name(&name.clone().into()).map(Some),
    };
    let graphs = delete.iter().chain(insert).map(graph).collect::<Result<Vec<_>>>()?;
    let (mut variables, mut select) = (translator.variables, crate::query::algebra::Select::new(body, &[]));
    crate::query::expression::identify_solutions(&mut select, &mut variables);
    let query = Query { context: Rc::new(context), variables, select, form: Form::Select };

    let (mut solutions, context, mut insertions) = (query.solutions()?, &query.context, Vec::new());
    while solutions.advance()? {
        for (place, (triple, graph)) in solutions.instantiate(&template, &blanks)?.zip(&graphs).enumerate() {
            context.tick()?;
            let name = graph.map(|slot| match slot {
                Slot::Term(name) => Some(name),
                Slot::Variable(variable) => solutions
                    .get(variable)
                    .filter(|&name| context.with_term(name, |term| term.kind() <= TermKind::Blank)),
            });
            let (Some(triple), false) = (triple, name == Some(None)) else { continue };
            let quad = Quad { triple, graph: name.flatten() };
            if place < delete.len() { _ = editor.remove(quad, None)? } else { memory::push(&mut insertions, quad)? }
        }
    }
    for Quad { triple, graph } in insertions {
        context.tick()?;
        let (terms, graph) = (
            [triple.subject, triple.predicate, triple.object].map(|id| context.term(id)),
            graph.map(|id| context.term(id)),
        );
        editor.add(TermQuad { triple: terms.each_ref().map(Term::as_ref), graph: graph.as_ref().map(Term::as_ref) })?;
    }
    Ok(())
}
