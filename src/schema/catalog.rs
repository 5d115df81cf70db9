//! What is derived from a store and kept between questions.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::Links;
use super::word_index::{Bulk, WordCache};
use crate::Result;
use crate::store::{Choice, Filter, Stamp, View};
use crate::term::TermId;
use crate::text::{TextIndex, TextTest, WordIndex};

/// With no more candidates than this, testing each is quicker than building an index.
const FEW: usize = 1000;

/// For a property, the sub-properties that triples use.
type Families = RefCell<HashMap<(TermId, Links), Rc<[TermId]>>>;

/// The caches of one store. Each is dropped when the stamp that it was made under has passed.
#[derive(Debug, Default)]
pub struct Catalog {
    text: Stamped<TextIndex>,
    families: Stamped<Families>,
    word_index: Stamped<OnceCell<Rc<WordIndex>>>,
    word_bulk: Stamped<RefCell<Option<Bulk>>>,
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
            families: self.families.get(view.stamp()),
        }
    }
}

/// A store at one moment, with its hierarchies and its text index. A clone is cheap.
#[derive(Debug, Clone)]
pub struct Model {
    view: View,
    text: Rc<TextIndex>,
    pub(super) families: Rc<Families>,
    pub(super) words: WordCache,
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

    /// The literals that pass a test, in ascending order.
    pub fn literals(&self, test: &TextTest) -> Result<Vec<TermId>> {
        self.text.literals(self.view.dictionary(), test)
    }

    /// Narrows a filter to the triples whose object passes a test.
    pub fn narrow_by_text(&self, filter: &mut Filter, test: &TextTest) -> Result<()> {
        let mut matches = filter.matches(&self.view);
        let triples = std::iter::from_fn(|| matches.next_triple(&self.view));
        let mut objects: Vec<TermId> = triples.take(FEW + 1).map(|triple| triple.object).collect();
        if objects.len() > FEW {
            objects = self.literals(test)?;
        } else {
            let mut scratch = String::new();
            objects.retain(|&id| test.admits(self.view.term(id), &mut scratch));
        }
        filter.fields[2] = filter.fields[2].and(&Choice::among(objects));
        Ok(())
    }
}
