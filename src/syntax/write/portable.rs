//! Terms as a document has them: with [portable](crate::term::blank) labels for blank nodes.

use std::ops::Deref;

use crate::store::View;
use crate::term::{Term, TermId, TermRef, blank};

/// A term to write.
pub enum Portable<'a> {
    Stored(TermRef<'a>),
    Relabelled(Term),
}

impl Portable<'_> {
    pub fn as_ref(&self) -> TermRef<'_> {
        match self {
            Self::Stored(term) => *term,
            Self::Relabelled(term) => term.as_ref(),
        }
    }
}

/// A view, with the choice of the labels that its blank nodes are written with.
pub struct LabelledView {
    pub view: View,
    /// Writes the store's own labels in place of portable ones.
    pub keeps_labels: bool,
}

impl Deref for LabelledView {
    type Target = View;

    fn deref(&self) -> &View {
        &self.view
    }
}

impl LabelledView {
    /// The term of an id. A blank node is numbered by its id, so it has one label in all documents of one view.
    #[inline]
    pub fn labelled(&self, id: TermId) -> Portable<'_> {
        let term = self.term(id);
        if self.keeps_labels || !matches!(term, TermRef::Blank(_)) && !term.is_triple() {
            return Portable::Stored(term);
        }
        let mut relabel = |label: &str| {
            let id = self.find(TermRef::Blank(label)).filter(|_| blank::is_generated(label));
            Ok(id.map(|id| blank::portable(id.get())))
        };
        term.map_blanks(&mut relabel).map_or(Portable::Stored(term), Portable::Relabelled)
    }
}
