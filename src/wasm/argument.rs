//! Terms on their way in. Each is one string, as `engine/argument.ts` writes it.

use crate::term::{Prefixes, TermRef};
use crate::{Error, Result};

/// Decodes a term for the length of a call. The first character tells its form.
pub fn with_term<T>(prefixes: &Prefixes, encoded: &str, then: impl FnOnce(TermRef<'_>) -> T) -> Result<T> {
    let unreadable = || Error::usage("Expected an IRI, a blank node or a literal");
    let (form, rest) = encoded.split_at_checked(1).ok_or_else(unreadable)?;
    let qualified = || rest.split_once(' ').ok_or_else(unreadable);
    Ok(match form.as_bytes() {
        b"?" => then(TermRef::iri(&prefixes.expand(rest)?)),
        b"<" => then(TermRef::iri(rest)),
        b"_" => then(TermRef::Blank(rest)),
        b"^" => qualified().map(|(datatype, text)| then(TermRef::Typed { text, datatype }))?,
        b"@" => qualified().map(|(language, text)| then(TermRef::Tagged { text, language }))?,
        _ => return Err(unreadable()),
    })
}
