//! A quad as text, and the checks on its terms that ensure that it can be written to a document.

use crate::syntax::iri;
use crate::term::{TermRef, is_valid_language};
use crate::{Error, Result};

/// A quad that needs no dictionary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TermQuad<'a> {
    /// The subject, the predicate and the object.
    pub triple: [TermRef<'a>; 3],
    /// The graph's name, or `None` for the default graph.
    pub graph: Option<TermRef<'a>>,
}

/// Fails on a malformed IRI or language tag, also within a triple term.
pub(super) fn check_term(term: TermRef<'_>) -> Result<()> {
    if term.is_triple() && !term.is_well_formed_triple() {
        return Err(Error::usage("A triple term is malformed"));
    }
    term.atoms().try_for_each(check_atom)
}

fn check_atom(term: TermRef<'_>) -> Result<()> {
    let is_valid = match term {
        TermRef::Iri { .. } => iri::is_valid(&term.value()),
        TermRef::Typed { datatype, .. } => iri::is_valid(datatype),
        TermRef::Tagged { language, .. } => is_valid_language(language),
        TermRef::Blank(label) => !label.is_empty() && !label.contains('\0'),
    };
    let cause = match term {
        _ if is_valid => return Ok(()),
        TermRef::Iri { .. } => "is not a valid absolute IRI",
        TermRef::Typed { .. } => "has a datatype that is not a valid absolute IRI",
        TermRef::Tagged { .. } => "has a malformed language tag",
        TermRef::Blank(_) => "is not a valid blank node",
    };
    Err(Error::usage(format!("{term} {cause}")))
}
