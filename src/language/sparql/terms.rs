//! The prologue, IRIs and literals.

use super::lexer::Token;
use super::parser::{Grammar, Parser};
use crate::query::algebra::Slot;
use crate::syntax::iri::{Base, has_scheme};
use crate::syntax::names::excerpt;
use crate::term::vocabulary::{RDF, XSD};
use crate::term::{Term, unknown_prefix};
use crate::{Error, Result};

/// A term of the RDF vocabulary.
pub(super) fn rdf(local: &str) -> Term {
    Term::iri(&[RDF, local].concat())
}

fn xsd_literal(text: &str, datatype: &str) -> Term {
    Term::typed(text, &[XSD, datatype].concat())
}

impl Parser<'_> {
    pub(super) fn prologue(&mut self) -> Result<()> {
        loop {
            if self.eat_keyword("BASE")? {
                self.base = Some(self.iri_reference()?);
            } else if self.eat_keyword("PREFIX")? {
                let prefix = match &self.token {
                    Token::PrefixedName { prefix, local } if local.is_empty() => prefix.clone(),
                    _ => return Err(self.expected("a prefix with its colon, such as ex:")),
                };
                self.advance()?;
                let namespace = self.iri_reference()?;
                self.declared_prefixes.insert(prefix, namespace.into_inner());
            } else if self.eat_keyword("VERSION")? {
                if ["\"\"\"", "'''"].iter().any(|quotes| self.lexer.spelling().starts_with(quotes)) {
                    return Err(self.expected("a version in single or double quotes"));
                }
                self.string()?;
            } else {
                return Ok(());
            }
        }
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.declared_prefixes.get(prefix).map(String::as_str).or_else(|| self.store_prefixes.namespace(prefix))
    }

    /// To the lenient grammar, a name with an unknown prefix is a keyword that runs into a name, as in `GRAPH:g`.
    pub(super) fn at_iri(&self) -> bool {
        match &self.token {
            Token::Iri(_) => true,
            Token::PrefixedName { prefix, .. } => self.grammar == Grammar::Strict || self.namespace(prefix).is_some(),
            _ => false,
        }
    }

    /// An IRI in angle brackets, resolved against the base.
    fn iri_reference(&mut self) -> Result<Base> {
        let Token::Iri(reference) = &self.token else { return Err(self.expected("an IRI in angle brackets")) };
        let resolved = match &self.base {
            Some(base) => base.resolve(reference),
            None if has_scheme(reference) => Base::parse(reference.clone()),
            None => {
                let message =
                    format!("<{}> is a relative IRI, and there is no base. Declare one with BASE", excerpt(reference));
                return Err(self.error(self.offset(), message));
            }
        };
        self.take_iri(resolved)
    }

    /// An IRI in angle brackets, or a prefixed name.
    pub(super) fn iri(&mut self) -> Result<String> {
        let iri = match &self.token {
            Token::Iri(_) => self.iri_reference(),
            Token::PrefixedName { prefix, local } => {
                let namespace = self.namespace(prefix).ok_or_else(|| self.unknown_prefix(prefix, local))?;
                self.take_iri(Base::parse([namespace, local].concat()))
            }
            _ => Err(self.expected("an IRI")),
        };
        iri.map(Base::into_inner)
    }

    /// Takes the next token, which stands for this IRI.
    fn take_iri(&mut self, iri: Result<Base, oxiri::IriParseError>) -> Result<Base> {
        let invalid = |cause| format!("{} is not a valid IRI ({cause})", excerpt(self.lexer.spelling()));
        let iri = iri.map_err(|cause| self.error(self.offset(), invalid(cause)))?;
        self.expand_by(iri.len())?;
        self.advance()?;
        Ok(iri)
    }

    fn unknown_prefix(&self, prefix: &str, local: &str) -> Error {
        let mut declared: Vec<&str> = self.declared_prefixes.keys().map(String::as_str).collect();
        declared.sort_unstable();
        let known = self.store_prefixes.iter().map(|(name, _)| name).chain(declared);
        self.place(unknown_prefix(prefix, local, known, "Declare it with PREFIX"), self.offset())
    }

    /// An IRI or the keyword `a`, if one comes next.
    pub(super) fn predicate_iri(&mut self) -> Result<Option<Term>> {
        if self.at_iri() {
            return Ok(Some(Term::iri(&self.iri()?)));
        }
        Ok(self.eat_keyword("a")?.then(|| rdf("type")))
    }

    pub(super) fn string(&mut self) -> Result<String> {
        let Token::String(value) = &mut self.token else { return Err(self.expected("a string")) };
        let value = std::mem::take(value);
        self.advance()?;
        Ok(value)
    }

    /// A literal, if one comes next. A number keeps its spelling.
    pub(super) fn literal(&mut self) -> Result<Option<Term>> {
        Ok(Some(match self.token {
            Token::String(_) => self.quoted_literal()?,
            Token::Number(_) => self.number("")?,
            Token::Symbol(sign @ ("+" | "-")) if self.grammar == Grammar::Lenient => {
                self.advance()?;
                self.number(sign)?
            }
            _ => return self.boolean(),
        }))
    }

    fn boolean(&mut self) -> Result<Option<Term>> {
        for keyword in ["TRUE", "FALSE"] {
            if self.eat_keyword(keyword)? {
                return Ok(Some(xsd_literal(&keyword.to_ascii_lowercase(), "boolean")));
            }
        }
        Ok(None)
    }

    pub(super) fn at_signed_number(&self) -> bool {
        matches!(self.token, Token::Number(_)) && self.lexer.spelling().starts_with(['+', '-'])
    }

    /// `sign` is one that stood apart from the number.
    fn number(&mut self, sign: &str) -> Result<Term> {
        let number = match self.token {
            Token::Number(datatype) if sign.is_empty() || !self.at_signed_number() => {
                xsd_literal(&[sign, self.lexer.spelling()].concat(), datatype)
            }
            _ => return Err(self.expected("a number")),
        };
        self.advance()?;
        Ok(number)
    }

    fn quoted_literal(&mut self) -> Result<Term> {
        let text = self.string()?;
        if let Token::Language(tag) = &self.token {
            let literal = Term::tagged(&text, tag);
            self.advance()?;
            return Ok(literal);
        }
        Ok(if self.eat("^^")? { Term::typed(&text, &self.iri()?) } else { Term::string(&text) })
    }

    /// An IRI or a literal, if one comes next.
    pub(super) fn iri_or_literal(&mut self) -> Result<Option<Term>> {
        if self.at_iri() { Ok(Some(Term::iri(&self.iri()?))) } else { self.literal() }
    }

    pub(super) fn constant(&mut self, term: Term) -> Result<Slot> {
        self.constants.add(term).map(Slot::Term)
    }
}
