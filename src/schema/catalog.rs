//! What is derived from a store and kept between questions.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::entailment::Tick;
use super::local_names::LocalNames;
use super::ontology::Ontology;
use super::word_index::{Bulk, WordCache};
use super::{ClassModel, Links, Profile, QueryIndexes, Summary, Vocabulary};
use crate::Result;
use crate::compact::CollectVec;
use crate::store::{Choice, Filter, Stamp, View};
use crate::term::TermId;
use crate::text::{TextIndex, TextTest, WordIndex};

/// With no more candidates than this, testing each is quicker than building an index.
const FEW: usize = 1000;

/// For a property, the sub-properties that triples use.
type Families = RefCell<HashMap<(TermId, Links), Rc<[TermId]>>>;

/// The numbers that a predicate has as values, in ascending order, each with its subject.
pub(crate) type NumberOrder = Rc<Vec<(f64, TermId)>>;

/// By predicate. One that has other values too has no order.
type NumberOrders = RefCell<HashMap<TermId, Option<NumberOrder>>>;

/// The profile of one store, and its caches. A cache is dropped when the store's stamp or epoch changes.
#[derive(Debug, Default)]
pub struct Catalog {
    text: Stamped<TextIndex>,
    query_indexes: Stamped<QueryIndexes>,
    families: Stamped<Families>,
    word_index: Stamped<OnceCell<Rc<WordIndex>>>,
    word_bulk: Stamped<RefCell<Option<Bulk>>>,
    profile: Rc<Profile>,
    vocabulary: Stamped<OnceCell<Vocabulary>>,
    local_names: Stamped<LocalNames>,
    summary: Stamped<OnceCell<Rc<Summary>>>,
    number_orders: Stamped<NumberOrders>,
    /// It outlives the edits that do not touch what it was derived from.
    ontology: Stamped<RefCell<Option<Rc<Ontology>>>>,
}

#[derive(Debug, Default)]
struct Stamped<T>(RefCell<(Option<Stamp>, Rc<T>)>);

impl<T: Default> Stamped<T> {
    fn get(&self, stamp: Stamp) -> Rc<T> {
        let mut kept = self.0.borrow_mut();
        if kept.0 != Some(stamp) {
            *kept = (Some(stamp), Rc::default());
        }
        Rc::clone(&kept.1)
    }
}

impl Catalog {
    /// A view joined with these caches.
    pub fn model(&self, view: &View) -> Model {
        let words = WordCache { index: self.word_index.get(view.stamp()), bulk: self.word_bulk.get(view.epoch()) };
        Model {
            words,
            view: view.clone(),
            text: self.text.get(view.epoch()),
            query_indexes: self.query_indexes.get(view.epoch()),
            families: self.families.get(view.stamp()),
            profile: Rc::clone(&self.profile),
            vocabulary: self.vocabulary.get(view.stamp()),
            local_names: self.local_names.get(view.epoch()),
            summary: self.summary.get(view.stamp()),
            number_orders: self.number_orders.get(view.stamp()),
            ontology: self.ontology.get(view.epoch()),
        }
    }

    /// Drops what has been derived, after a pass that missed some pages. With `keep_schema`, what was worked out before
    /// that pass stays: the profile's predicates, the ontology and the summary.
    pub(crate) fn forget(&mut self, keep_schema: bool) {
        let old = std::mem::take(self);
        self.profile = old.profile;
        if keep_schema {
            (self.vocabulary, self.ontology, self.summary) = (old.vocabulary, old.ontology, old.summary);
        }
    }

    /// The profile, with IRIs for its prefixed names.
    pub(crate) fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Replaces the profile. Its prefixed names are read by the prefixes of a view.
    pub(crate) fn set_profile(&mut self, profile: Profile, view: &View) -> Result<()> {
        self.profile = Rc::new(profile.expanded(view.prefixes())?);
        (self.vocabulary, self.word_index, self.word_bulk, self.summary) = Default::default();
        Ok(())
    }
}

/// A store at one moment, with its hierarchies and its text index. A clone is cheap.
#[derive(Debug, Clone)]
pub struct Model {
    view: View,
    text: Rc<TextIndex>,
    query_indexes: Rc<QueryIndexes>,
    pub(super) families: Rc<Families>,
    pub(super) words: WordCache,
    profile: Rc<Profile>,
    vocabulary: Rc<OnceCell<Vocabulary>>,
    pub(super) local_names: Rc<LocalNames>,
    summary: Rc<OnceCell<Rc<Summary>>>,
    number_orders: Rc<NumberOrders>,
    ontology: Rc<RefCell<Option<Rc<Ontology>>>>,
}

impl Model {
    /// The triples.
    #[inline]
    pub fn view(&self) -> &View {
        &self.view
    }

    /// The text indexes.
    pub fn text(&self) -> &TextIndex {
        &self.text
    }

    /// The indexes that queries build.
    pub(crate) fn query_indexes(&self) -> &QueryIndexes {
        &self.query_indexes
    }

    /// The predicates that play each part of the profile.
    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::new(self, &self.profile))
    }

    /// The classes. The first call after an edit may have to work out who meets OWL's definitions.
    pub(crate) fn class_model(&self) -> Result<ClassModel> {
        self.class_model_within(&|| Ok(()))
    }

    /// The same, for a caller that may have to stop the work.
    pub(crate) fn class_model_within(&self, tick: Tick<'_>) -> Result<ClassModel> {
        let kept = self.ontology.borrow().clone().filter(|ontology| ontology.is_current(self));
        let ontology = kept.map_or_else(|| Ontology::new(self, tick).map(Rc::new), Ok)?;
        self.ontology.replace(Some(Rc::clone(&ontology)));
        Ok(ClassModel::new(self, ontology))
    }

    /// Which classes are joined by which properties. The first call after an edit reads the whole store.
    pub(crate) fn summary(&self, tick: Tick<'_>) -> Result<Rc<Summary>> {
        if let Some(summary) = self.summary.get() {
            return Ok(Rc::clone(summary));
        }
        let summary = Rc::new(Summary::build(self, tick)?);
        Ok(Rc::clone(self.summary.get_or_init(|| summary)))
    }

    /// The order of a predicate's numbers. The first call after an edit builds it.
    pub(crate) fn number_order(
        &self,
        predicate: TermId,
        build: &dyn Fn() -> Result<Option<NumberOrder>>,
    ) -> Result<Option<NumberOrder>> {
        let kept = self.number_orders.borrow().get(&predicate).cloned();
        let order = kept.map_or_else(build, Ok)?;
        self.number_orders.borrow_mut().insert(predicate, order.clone());
        Ok(order)
    }

    /// The literals that pass a test, in ascending order.
    pub fn literals(&self, test: &TextTest) -> Result<Vec<TermId>> {
        self.text.literals(self.view.dictionary(), test)
    }

    /// Narrows a filter to the triples whose object passes a test.
    pub fn narrow_by_text(&self, filter: &mut Filter, test: &TextTest) -> Result<()> {
        let mut matches = filter.matches(&self.view);
        let triples = std::iter::from_fn(|| matches.next_triple(&self.view));
        // On pages, each text that is tested may cost a fetch, unless it is with its subject.
        let is_dear = self.view.is_paged() && matches!(filter.fields[0], Choice::Any);
        let mut objects: Vec<TermId> =
            triples.take(if is_dear { 0 } else { FEW + 1 }).map(|triple| triple.object).collect_vec();
        if is_dear || objects.len() > FEW {
            objects = self.literals(test)?;
        } else {
            let mut scratch = String::new();
            objects.retain(|&id| test.admits(self.view.term(id), &mut scratch));
        }
        filter.fields[2] = filter.fields[2].and(&Choice::among(objects));
        Ok(())
    }
}
