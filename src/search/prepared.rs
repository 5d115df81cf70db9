//! A search that is ready to run.

use std::rc::Rc;

use super::names::{Lookup, Resolution, Thesaurus};
use super::parse::first_accepted;
use super::resolve::{Condition, Ranking, Resolver};
use super::route::Route;
use super::suggest::Nameless;
use super::{Link, Syntax};
use crate::Result;
use crate::compact::CollectVec;
use crate::features::require_full;
use crate::query::{Context, Settings};
use crate::schema::entailment::Entailment;
use crate::schema::{ClassModel, Model, Relation};
use crate::term::TermId;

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
    /// The one that the caller named in place of the class model's reasoning.
    pub(super) entailment: Option<Entailment>,
    pub(super) class_model: ClassModel,
    pub(super) nameless: Vec<Nameless>,
    /// The links that lead down to the classes or concepts that are searched.
    pub(super) hierarchy: Relation,
    /// The predicates that state a type.
    pub(super) typing: Rc<[TermId]>,
    pub(super) conditions: Vec<Condition>,
    pub(super) show: Vec<Route>,
    pub(super) ranking: Ranking,
    /// The conditions after `limit`.
    pub(super) narrowing: Vec<Condition>,
}

impl Search {
    /// Parses a search and resolves its names. Without an entailment, it reasons by the class model.
    /// It reads the union of all graphs.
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
        let model = &context.model;
        let class_model = match entailment {
            None => model.class_model_within(&|| context.tick())?,
            Some(_) => require_full().map(|()| ClassModel::stated(model))?,
        };
        first_accepted(text, context.view().prefixes(), |syntax| {
            let lookup = Lookup { model, classes: class_model.clone(), thesaurus, concepts: syntax.kinds };
            let mut resolver =
                Resolver { lookup, search: text, entailment, resolved: Vec::new(), nameless: Vec::new() };
            let classes = resolver.classes(&syntax.class);
            if classes.is_err() && !context.view().is_complete() {
                // On pages, the class may yet be found. The other names are fetched in the same round trip.
                _ = resolver.conditions(&syntax.constraints);
            }
            Ok(Self {
                text: text.to_owned(),
                classes: classes?,
                conditions: resolver.conditions(&syntax.constraints)?,
                show: syntax.show.iter().map(|path| resolver.column(path)).try_collect_vec()?,
                ranking: resolver.ranking(&syntax.order)?,
                narrowing: resolver.conditions(&syntax.narrowing)?,
                hierarchy: resolver.hierarchy(syntax.kinds),
                typing: resolver.typing(),
                entailment,
                class_model: class_model.clone(),
                nameless: resolver.nameless,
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
