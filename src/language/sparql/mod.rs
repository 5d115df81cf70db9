//! SPARQL 1.2, parsed by recursive descent straight into the algebra.
//!
//! `lexer` makes tokens, and `parser` holds the state. The other modules add the productions of the grammar to it, from
//! `terms` up to `query` and `operations`. Time and memory are linear in the length of the text.

mod calls;
mod constants;
mod expressions;
mod lexer;
mod operations;
mod overrides;
mod parser;
mod paths;
mod patterns;
mod query;
mod select;
mod templates;
mod terms;
mod triple_terms;
mod triples;
mod update;
mod variables;

use std::rc::Rc;

pub(crate) use overrides::Overrides;
pub use update::Update;

use self::parser::{Parser, parse};
use self::query::ParsedQuery;
use crate::Result;
use crate::compact::sorted_distinct;
use crate::query::expression::identify_solutions;
use crate::query::{Context, Form, Query, Settings};
use crate::schema::Model;
use crate::schema::entailment::Graphs;
use crate::term::TermRef;

/// Graphs by name, which take the place of a query's own `FROM` and `FROM NAMED`.
#[derive(Debug, Clone, Default)]
pub struct GraphNames {
    /// Their merge is the default graph.
    pub default: Vec<String>,
    /// What `GRAPH` may name, or `None` for every named graph.
    pub named: Option<Vec<String>>,
}

impl GraphNames {
    /// Makes them the dataset of a query.
    pub fn apply(&self, context: &mut Context) -> Result<()> {
        let ids = |names: &[String]| {
            names.iter().map(|name| context.id(TermRef::iri(name))).collect::<Result<Vec<_>>>().map(sorted_distinct)
        };
        let (default, named) = (ids(&self.default)?, self.named.as_deref().map(ids).transpose()?);
        context.dataset.named = named;
        context.dataset.default = match default[..] {
            [only] => Graphs::Scope(crate::store::GraphScope::Named(only)),
            _ => Graphs::Listed(default.into()),
        };
        Ok(())
    }
}

/// Prepares a query. The store's prefixes need no declaration.
///
/// ```
/// use trefoil::{language::sparql, query::Settings, schema::Catalog, store::Store};
///
/// let model = Catalog::default().model(Store::new()?.view());
/// let query = sparql::prepare("SELECT * { VALUES ?n { 1 2 3 } FILTER(?n > 1) }", model, Settings::default(), None)?;
/// assert_eq!(query.count()?, 2);
/// # Ok::<(), trefoil::Error>(())
/// ```
pub fn prepare(text: &str, model: Model, mut settings: Settings, graphs: Option<GraphNames>) -> Result<Query> {
    let ParsedQuery { mut form, mut select, dataset, mut variables, constants, base } =
        parse(text, model.view().prefixes(), settings.base.as_deref(), Parser::query)?;
    settings.base = base;
    let mut context = Context::new(model, settings);
    if let Some(graphs) = graphs.or(dataset) {
        graphs.apply(&mut context)?;
    }
    let resolver = constants.resolver(&context)?;
    resolver.select(&mut select);
    if let Form::Construct { template, .. } = &mut form {
        template.iter_mut().flatten().for_each(|slot| *slot = resolver.slot(*slot));
    }
    identify_solutions(&mut select, &mut variables);
    Ok(Query { context: Rc::new(context), variables, select, form })
}
