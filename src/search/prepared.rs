//! A search that is ready to run.

use std::rc::Rc;

use super::names::{Lookup, Resolution, Thesaurus};
use super::parse::first_accepted;
use super::resolve::{Condition, Ranking, Resolver};
use super::{Link, Syntax};
use crate::Result;
use crate::query::algebra::Path;
use crate::query::{Context, Settings};
use crate::schema::entailment::Entailment;
use crate::schema::{Model, Relation};
use crate::term::TermId;
use crate::term::vocabulary::RDF_TYPE;

/// A search with its names resolved, on a store as it was at that moment.
pub struct Search {
    /// As it was typed.
    pub text: String,
    /// As it was parsed.
    pub syntax: Syntax,
    /// What each name was taken to mean.
    pub resolved: Vec<Resolution>,
    /// The classes that the name means.
    pub classes: Vec<TermId>,
    /// The store and the settings that it runs with.
    pub context: Rc<Context>,
    pub(super) hierarchy: Relation,
    /// The predicates that state a type.
    pub(super) typing: Rc<[TermId]>,
    pub(super) conditions: Vec<Condition>,
    pub(super) show: Vec<Path>,
    pub(super) ranking: Ranking,
}

impl Search {
    /// Parses a search and resolves its names. Without an entailment, it follows subclasses,
    /// sub-properties and equivalences. It reads the union of all graphs.
    pub fn new(
        text: &str,
        model: Model,
        settings: Settings,
        entailment: Option<Entailment>,
        thesaurus: Option<Thesaurus<'_>>,
    ) -> Result<Self> {
        Self::within(text, &Self::context(model, settings, entailment), entailment, thesaurus)
    }

    /// A context that several searches can share, and with it one deadline.
    pub(super) fn context(model: Model, settings: Settings, entailment: Option<Entailment>) -> Rc<Context> {
        let settings = Settings { entailment: entailment.unwrap_or_default(), union_default_graph: true, ..settings };
        Rc::new(Context::new(model, settings))
    }

    /// As [`Self::new`], in a context that [`Self::context`] made for the same entailment.
    pub(super) fn within(
        text: &str,
        context: &Rc<Context>,
        entailment: Option<Entailment>,
        thesaurus: Option<Thesaurus<'_>>,
    ) -> Result<Self> {
        first_accepted(text, context.view().prefixes(), |syntax| {
            let lookup = Lookup { model: &context.model, thesaurus, concepts: syntax.kinds };
            let mut resolver = Resolver { lookup, search: text, entailment, resolved: Vec::new() };
            Ok(Self {
                text: text.to_owned(),
                classes: resolver.classes(&syntax.class)?,
                conditions: resolver.conditions(&syntax.constraints)?,
                show: syntax.show.iter().map(|path| resolver.path(path)).collect::<Result<_>>()?,
                ranking: resolver.ranking(&syntax.order)?,
                hierarchy: resolver.hierarchy(syntax.kinds),
                typing: resolver.predicates(&[RDF_TYPE]),
                resolved: resolver.resolved,
                context: Rc::clone(context),
                syntax,
            })
        })
    }

    /// The paths after `show`, as they were typed.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.syntax.show.iter().map(|path| Link::typed(path, &self.text))
    }
}
