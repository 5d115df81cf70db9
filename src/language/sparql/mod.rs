//! SPARQL 1.1, parsed by spargebra and translated to the algebra.

mod backtracking;
mod expression;
mod nesting;
mod parse;
mod pattern;
mod tokens;
mod update;

use std::rc::Rc;

use spargebra::SparqlParser;
use spargebra::algebra::QueryDataset;
pub use update::Update;

use self::pattern::Translator;
use crate::Result;
use crate::compact::sorted_distinct;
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
    fn of(dataset: &QueryDataset) -> Self {
        let names = |names: &Vec<oxrdf::NamedNode>| names.iter().map(|name| name.as_str().to_owned()).collect();
        Self { default: names(&dataset.default), named: dataset.named.as_ref().map(names) }
    }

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
    use spargebra::Query as Parsed;
    let parsed = parse::parse(text, model.view().prefixes(), settings.base.as_deref(), SparqlParser::parse_query)?;
    let (Parsed::Select { dataset, pattern, base_iri }
    | Parsed::Construct { dataset, pattern, base_iri, .. }
    | Parsed::Describe { dataset, pattern, base_iri }
    | Parsed::Ask { dataset, pattern, base_iri }) = &parsed;
    settings.base = base_iri.as_ref().map(|base| base.as_str().to_owned());
    let mut context = Context::new(model, settings);
    graphs.or_else(|| dataset.as_ref().map(GraphNames::of)).iter().try_for_each(|graphs| graphs.apply(&mut context))?;

    let mut translator = Translator::new(&context);
    let mut select = translator.outermost(pattern)?;
    let form = match &parsed {
        Parsed::Select { .. } => {
            if let Some(order) = parse::star_order(text) {
                let place = |variable| order.iter().position(|&name| name == translator.variables.name(variable));
                let mut placed: Vec<_> = select.columns.iter().map(|&column| (place(column.1), column)).collect();
                placed.sort_unstable();
                select.columns = placed.into_iter().map(|entry| entry.1).collect();
            }
            Form::Select
        }
        Parsed::Describe { .. } => Form::Describe,
        Parsed::Ask { .. } => {
            if select.offset == 0 {
                (select.columns, select.order, select.distinct) = (Vec::new(), Vec::new(), true);
            }
            select.limit = Some(select.limit.map_or(1, |limit| limit.min(1)));
            Form::Ask
        }
        Parsed::Construct { template, .. } => {
            let (template, blanks) = translator
                .template(template.iter().map(|triple| (&triple.subject, &triple.predicate, &triple.object)))?;
            Form::Construct { template, blanks, distinct: true, slice: (0, None) }
        }
    };
    let mut variables = translator.variables;
    crate::query::expression::identify_solutions(&mut select, &mut variables);
    Ok(Query { context: Rc::new(context), variables, select, form })
}
