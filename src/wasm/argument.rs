//! Terms on their way in. Each is one string, as `engine/argument.ts` writes it.

use crate::term::{Prefixes, Term, TermRef};
use crate::{Error, Result};

/// Decodes a term. The first character tells its form.
pub fn term(prefixes: &Prefixes, encoded: &str) -> Result<Term> {
    let unreadable = || Error::usage("Expected an IRI, a blank node or a literal");
    let (form, rest) = encoded.split_at_checked(1).ok_or_else(unreadable)?;
    let qualified = || rest.split_once(' ').ok_or_else(unreadable);
    Ok(match form {
        "?" => Term::iri(&prefixes.expand(rest)?),
        "<" => Term::iri(rest),
        "_" => Term::blank(rest),
        "^" => qualified().map(|(datatype, text)| Term::typed(text, datatype))?,
        "@" => qualified().map(|(language, text)| TermRef::Tagged { text, language }.to_term())?,
        "(" => triple_term(prefixes, rest)?,
        _ => return Err(unreadable()),
    })
}

/// The three parts have a NUL between them. The caller has bounded their nesting.
fn triple_term(prefixes: &Prefixes, encoded: &str) -> Result<Term> {
    let mut parts = encoded.splitn(3, '\0');
    let mut part = || term(prefixes, parts.next().unwrap_or_default());
    Term::checked_triple(part()?.as_ref(), part()?.as_ref(), part()?.as_ref())
}
