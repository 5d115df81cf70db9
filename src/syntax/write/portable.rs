//! Terms as a document has them: with [portable](crate::term::blank) labels for blank nodes.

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

/// The term of an id. A blank node is numbered by its id, so it has one label in all documents of one view.
#[inline]
pub fn portable(view: &View, id: TermId) -> Portable<'_> {
    let term = view.term(id);
    if !matches!(term, TermRef::Blank(_)) && !term.is_triple() {
        return Portable::Stored(term);
    }
    let mut relabel = |label: &str| {
        let id = view.find(TermRef::Blank(label)).filter(|_| blank::is_generated(label));
        Ok(id.map(|id| blank::portable(id.get())))
    };
    term.map_blanks(&mut relabel).map_or(Portable::Stored(term), Portable::Relabelled)
}
