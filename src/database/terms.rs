//! A lazy list of terms.

use crate::store::View;
use crate::term::{Term, TermId};

/// Terms, each found when it is asked for.
pub struct Terms {
    pub(crate) view: View,
    /// A term that the store does not hold, such as the start of a walk. It comes before the rest.
    pub(crate) unstored: Option<Term>,
    pub(crate) ids: Box<dyn Iterator<Item = TermId>>,
}

impl Terms {
    pub(super) fn new(view: &View, ids: impl IntoIterator<Item = TermId> + 'static) -> Self {
        Self { view: view.clone(), unstored: None, ids: Box::new(ids.into_iter()) }
    }

    pub(super) fn unstored(view: &View, term: Term) -> Self {
        Self { unstored: Some(term), ..Self::new(view, None) }
    }

    /// Just one term if the list has it, and else nothing. It reads no further than to that term.
    #[must_use]
    pub fn only(mut self, term: Term) -> Self {
        if self.unstored.as_ref() == Some(&term) {
            return Self::unstored(&self.view, term);
        }
        let found = self.view.find(term.as_ref()).filter(|&id| self.ids.any(|other| other == id));
        Self::new(&self.view, found)
    }
}

impl Iterator for Terms {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        self.unstored.take().or_else(|| self.ids.next().map(|id| self.view.term(id).to_term()))
    }
}
