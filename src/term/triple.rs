//! Triple terms, the triples that RDF 1.2 allows as objects.
//!
//! A triple term holds its three parts as text and refers to no other term by id. So it is compared, stored and sent
//! like any other term, and data without triple terms pays nothing for them. It has the form of a
//! [`TermRef::Typed`] with the datatype [`TRIPLE_TERM`].
//!
//! Its text has the kind (a digit), the qualifier and the own text of the subject, the predicate and the object, with
//! a NUL after each qualifier and between the parts. Only the object's own text may hold further NULs, and that comes
//! last. Snapshots and journals store this text, so it cannot change.

use super::{Qualifier, Term, TermKind, TermRef, append_text};
use crate::{Error, Result};

/// The datatype that marks a triple term. It is no IRI, so no literal has it.
pub(crate) const TRIPLE_TERM: &str = "triple term";

/// The deepest nesting of triple terms, which is that of a document.
const MAX_DEPTH: usize = 1000;

const SEPARATOR: char = '\0';

/// Fails if a triple term with this many levels, its own included, is nested too deeply.
fn check_triple_depth(levels: usize) -> Result<()> {
    if levels > MAX_DEPTH { Err(Error::limit("A triple term is nested more than 1,000 levels deep")) } else { Ok(()) }
}

impl Term {
    /// A triple term, or `None` if RDF does not allow a part in its position.
    ///
    /// ```
    /// use trefoil::term::{Term, TermRef};
    ///
    /// let parts = [TermRef::Blank("a"), TermRef::iri("http://example.org/name"), TermRef::string("Ada")];
    /// let triple = Term::triple(parts[0], parts[1], parts[2])?.unwrap();
    /// assert_eq!(triple.to_string(), r#"<<( _:a <http://example.org/name> "Ada" )>>"#);
    /// assert_eq!(triple.as_ref().as_triple(), Some(parts));
    /// # Ok::<(), trefoil::Error>(())
    /// ```
    pub fn triple(subject: TermRef<'_>, predicate: TermRef<'_>, object: TermRef<'_>) -> Result<Option<Self>> {
        let [subject_parts, predicate_parts, object_parts] = [subject, predicate, object].map(TermRef::parts);
        let delimited = [subject_parts.1, subject_parts.2, predicate_parts.1, predicate_parts.2, object_parts.1];
        if !are_allowed(subject, predicate) || delimited.iter().any(|text| text.contains(SEPARATOR)) {
            return Ok(None);
        }
        check_triple_depth(1 + object.nested_triples().count())?;
        let mut text = String::new();
        for (kind, qualifier, own) in [subject_parts, predicate_parts, object_parts] {
            if !text.is_empty() {
                text.push(SEPARATOR);
            }
            text.push(char::from(b'0' + kind as u8));
            append_text(&mut text, qualifier)?;
            text.push(SEPARATOR);
            append_text(&mut text, own)?;
        }
        Ok(Some(Self::typed(&text, TRIPLE_TERM)))
    }

    /// Like [`Self::triple`], with a `usage` error for a part that is not allowed.
    pub(crate) fn checked_triple(subject: TermRef<'_>, predicate: TermRef<'_>, object: TermRef<'_>) -> Result<Self> {
        Self::triple(subject, predicate, object)?
            .ok_or_else(|| Error::usage(format!("A triple term cannot start with {subject} {predicate}")))
    }
}

fn are_allowed(subject: TermRef<'_>, predicate: TermRef<'_>) -> bool {
    matches!(subject.kind(), TermKind::Iri | TermKind::Blank) && predicate.kind() == TermKind::Iri
}

impl<'a> TermRef<'a> {
    /// Whether it is a triple term.
    #[inline]
    pub fn is_triple(self) -> bool {
        matches!(self, Self::Typed { datatype: TRIPLE_TERM, .. })
    }

    /// The subject, predicate and object, if it is a triple term.
    #[inline]
    pub fn as_triple(self) -> Option<[Self; 3]> {
        if self.is_triple() { decode(self.parts().2) } else { None }
    }

    /// Whether only RDF 1.2 has such terms: triple terms, and text with a base direction.
    #[inline]
    pub(crate) fn needs_rdf_12(self) -> bool {
        let (kind, text, _) = self.parts();
        Qualifier { kind, text }.needs_rdf_12()
    }

    /// The parts of a triple term, then those of its object if that is a triple term, and so on.
    pub(crate) fn nested_triples(self) -> impl Iterator<Item = [Self; 3]> {
        std::iter::successors(self.as_triple(), |[_, _, object]| object.as_triple())
    }

    /// The IRIs, blank nodes and literals within a triple term, at any depth, in the order in which they are written.
    pub(crate) fn inner_terms(self) -> impl Iterator<Item = Self> {
        self.nested_triples().flatten().filter(|part| part.as_triple().is_none())
    }

    /// The term itself, or the [inner terms](Self::inner_terms) of a triple term.
    #[inline]
    pub(crate) fn atoms(self) -> impl Iterator<Item = Self> {
        self.as_triple().is_none().then_some(self).into_iter().chain(self.inner_terms())
    }

    /// Whether a triple term that was read from stored bytes is one that [`Term::triple`] could have made.
    pub(crate) fn is_well_formed_triple(self) -> bool {
        let is_well_formed = |part: Self| {
            let (kind, qualifier, text) = part.parts();
            let is_split_well = kind != TermKind::Iri || super::split_iri(text).0.is_empty();
            Qualifier { kind, text: qualifier }.is_well_formed() && is_split_well && !part.is_triple()
        };
        check_triple_depth(self.nested_triples().take(MAX_DEPTH + 1).count()).is_ok()
            && self.atoms().all(is_well_formed)
    }

    /// The blank nodes within a triple term, at any depth.
    pub(crate) fn inner_blanks(self) -> impl Iterator<Item = Self> {
        self.inner_terms().filter(|part| part.kind() == TermKind::Blank)
    }

    /// The same term, in which each blank node has the label that `relabel` gives for its own, if it gives one.
    pub(crate) fn map_blanks(self, relabel: &mut dyn FnMut(&str) -> Result<Option<String>>) -> Result<Term> {
        match (self, self.as_triple()) {
            (Self::Blank(label), _) => Ok(Term::blank(relabel(label)?.as_deref().unwrap_or(label))),
            (_, Some([subject, predicate, object])) => {
                let (subject, object) = (subject.map_blanks(relabel)?, object.map_blanks(relabel)?);
                Term::checked_triple(subject.as_ref(), predicate, object.as_ref())
            }
            _ => Ok(self.to_term()),
        }
    }
}

fn decode(text: &str) -> Option<[TermRef<'_>; 3]> {
    let mut fields = text.splitn(6, SEPARATOR);
    let mut part = || {
        let (kind, qualifier) = fields.next()?.split_at_checked(1)?;
        let kind = *TermKind::ALL.get(kind.parse::<usize>().ok()?)?;
        (kind != TermKind::Blank || qualifier.is_empty()).then_some(TermRef::from_parts(
            kind,
            qualifier,
            fields.next()?,
        ))
    };
    let (subject, predicate, object) = (part()?, part()?, part()?);
    are_allowed(subject, predicate).then_some([subject, predicate, object])
}
