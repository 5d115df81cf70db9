//! A place in a SeRQL query's tokens, and what is read alike everywhere: keywords, variables, prefixes and terms.

use super::clauses::Operand;
use super::lexer::{Token, tokens};
use crate::query::algebra::{Select, Variable, Variables};
use crate::query::{Context, Form, MAX_NESTING, MAX_VARIABLES, too_deep};
use crate::term::Term;
use crate::term::unknown_prefix;
use crate::term::vocabulary::XSD;
use crate::{Error, Result};

pub const SERQL: &str = "http://www.openrdf.org/schema/serql#";
pub const SESAME: &str = "http://www.openrdf.org/schema/sesame#";

const KEYWORDS: &str = "select construct distinct from where limit offset using namespace true false not and or like null \
    order by asc desc as ignore case union intersect minus all";
/// What Sesame has and Trefoil does not.
const UNSUPPORTED: &str = "context in any exists forall reduced sort";

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token<'a>, usize)>,
    pub at: usize,
    depth: usize,
    pub context: &'a Context,
    prefixes: Vec<(&'a str, &'a str)>,
    pub variables: Variables,
    /// The named variables of the query being read, by first appearance.
    pub names: Vec<(&'a str, Variable)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, context: &'a Context) -> Result<Self> {
        let (prefixes, variables, names) = Default::default();
        Ok(Self { text, tokens: tokens(text)?, at: 0, depth: 0, context, prefixes, variables, names })
    }

    pub fn peek(&self, ahead: usize) -> &Token<'a> {
        self.tokens.get(self.at + ahead).map_or(&Token::End, |token| &token.0)
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    pub fn is_at(&self, word: &str) -> bool {
        matches!(self.peek(0), Token::Name(text) | Token::Mark(text) if text.eq_ignore_ascii_case(word))
    }

    /// Takes a keyword or a mark.
    pub fn take(&mut self, word: &str) -> bool {
        let found = self.is_at(word);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.take(word) { Ok(()) } else { Err(self.expected(&format!("\"{word}\""))) }
    }

    pub fn place(&self, error: Error) -> Error {
        error.at_offset(self.text, self.tokens.get(self.at).map_or(self.text.len(), |token| token.1))
    }

    pub fn unsupported(&self, what: &str) -> Error {
        self.place(Error::syntax(format!("{what} belongs to Sesame's SeRQL and is not supported. SPARQL has it")))
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.peek(0) {
            Token::Name(word)
                if UNSUPPORTED.split(' ').any(|other| self.is_at(other))
                    || ["all", "union", "select"].iter().any(|other| self.is_at(other)) && self.depth > 1 =>
            {
                self.unsupported(&if self.is_at("select") {
                    "A subquery".to_owned()
                } else {
                    word.to_ascii_uppercase() + " in this place"
                })
            }
            Token::End => self.place(Error::syntax(format!("Expected {what}, but the query ends"))),
            _ => {
                let found = self.text[self.tokens[self.at].1..].split_whitespace().next().unwrap_or_default();
                self.place(Error::syntax(format!(
                    "Expected {what}, but found \"{}\"",
                    found.chars().take(30).collect::<String>()
                )))
            }
        }
    }

    /// Reads something that may contain itself.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > MAX_NESTING {
            return Err(self.place(too_deep()));
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }

    pub fn variable(&mut self) -> Result<Option<Variable>> {
        let &Token::Name(name) = self.peek(0) else { return Ok(None) };
        if KEYWORDS.split_whitespace().chain(UNSUPPORTED.split(' ')).any(|keyword| self.is_at(keyword)) {
            return Ok(None);
        }
        let known = self.names.iter().find(|known| known.0 == name).map(|known| known.1);
        if known.is_none() && self.names.len() == MAX_VARIABLES {
            return Err(self.place(Error::limit("The query has more than 10,000 variables")));
        }
        self.advance();
        Ok(Some(known.unwrap_or_else(|| {
            let variable = self.variables.add(name);
            self.names.push((name, variable));
            variable
        })))
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        let declared = self.prefixes.iter().find(|known| known.0 == prefix).map(|known| known.1);
        let own =
            [("serql", SERQL), ("sesame", SESAME)].into_iter().find(|known| known.0 == prefix).map(|known| known.1);
        declared.or_else(|| self.context.view().prefixes().namespace(prefix)).or(own)
    }

    pub fn iri(&mut self) -> Result<Option<String>> {
        let iri = match *self.peek(0) {
            Token::Prefixed("_", _) => return Err(self.unsupported("A blank node's label")),
            Token::Prefixed(prefix, local) => {
                [self.namespace(prefix).ok_or_else(|| self.unknown_prefix(prefix, local))?, local].concat()
            }
            Token::Iri(iri, is_full) => {
                let expanded = iri
                    .split_once(':')
                    .filter(|parts| !is_full && !parts.1.starts_with("//"))
                    .and_then(|(prefix, local)| Some([self.namespace(prefix)?, local].concat()));
                expanded.unwrap_or_else(|| iri.to_owned())
            }
            _ => return Ok(None),
        };
        self.advance();
        Ok(Some(iri))
    }

    fn unknown_prefix(&self, prefix: &str, local: &str) -> Error {
        let known =
            self.prefixes.iter().map(|known| known.0).chain(self.context.view().prefixes().iter().map(|known| known.0));
        self.place(unknown_prefix(prefix, local, known, "Declare it with USING NAMESPACE"))
    }

    /// An IRI or a literal.
    pub fn constant(&mut self) -> Result<Option<Term>> {
        let text = match self.peek(0).clone() {
            Token::Number(text) => {
                self.advance();
                return Ok(Some(Term::typed(
                    text,
                    &[XSD, if text.contains('.') { "decimal" } else { "integer" }].concat(),
                )));
            }
            Token::String(text) => text,
            _ => return Ok(self.iri()?.map(|iri| Term::iri(&iri))),
        };
        self.advance();
        Ok(Some(if self.take("^^") {
            Term::typed(&text, &self.iri()?.ok_or_else(|| self.expected("a datatype"))?)
        } else if self.take("@") {
            let &Token::Name(language) = self.peek(0) else { return Err(self.expected("a language tag")) };
            self.advance();
            Term::tagged(&text, language)
        } else {
            Term::string(&text)
        }))
    }

    pub fn query(mut self) -> Result<(Variables, Select, Form)> {
        // The prefixes stand last and hold for all that goes before.
        let is_using =
            |token: &(Token<'_>, usize)| matches!(token.0, Token::Name(word) if word.eq_ignore_ascii_case("using"));
        if let Some(using) = self.tokens.iter().position(is_using) {
            self.at = using + 1;
            self.declarations()?;
            self.tokens.truncate(using + 1);
            (self.tokens[using].0, self.at) = (Token::End, 0);
        }
        let Operand { select, form } = self.compound()?;
        if *self.peek(0) == Token::End {
            Ok((self.variables, select, form))
        } else {
            Err(self.expected("the end of the query"))
        }
    }

    fn declarations(&mut self) -> Result<()> {
        self.expect("NAMESPACE")?;
        while self.prefixes.is_empty() || self.take(",") {
            let (&Token::Name(prefix), Token::Mark("="), &Token::Iri(namespace, _)) =
                (self.peek(0), self.peek(1), self.peek(2))
            else {
                return Err(self.expected("a prefix, \"=\" and an IRI in angle brackets"));
            };
            self.prefixes.push((prefix, namespace));
            self.at += 3;
        }
        if *self.peek(0) == Token::End { Ok(()) } else { Err(self.expected("\",\" or the end of the query")) }
    }
}
