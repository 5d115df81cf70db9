//! The parser's state, and the productions that all clauses share: keywords, variables, prefixes and terms.

use super::clauses::Operand;
use super::lexer::{Token, tokens};
use crate::query::algebra::{Select, Slot, Variable, Variables};
use crate::query::expression::Expression;
use crate::query::{Context, Form, MAX_NESTING, MAX_VARIABLES, too_deep};
use crate::term::Term;
use crate::term::unknown_prefix;
use crate::term::vocabulary::XSD;
use crate::{Error, Result};

pub const SERQL: &str = "http://www.openrdf.org/schema/serql#";
pub const SESAME: &str = "http://www.openrdf.org/schema/sesame#";

const KEYWORDS: &str = "select construct distinct from where limit offset using namespace true false not and or like null \
    order by asc desc as ignore case union intersect minus all";
/// The keywords of Sesame's SeRQL that are not supported.
const UNSUPPORTED: &str = "context in any exists forall reduced sort";

pub struct Parser<'a> {
    text: &'a str,
    /// Each with its offset in the text.
    tokens: Vec<(Token<'a>, usize)>,
    /// The index of the next token.
    pub position: usize,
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
        Ok(Self { text, tokens: tokens(text)?, position: 0, depth: 0, context, prefixes, variables, names })
    }

    pub fn peek(&self, ahead: usize) -> &Token<'a> {
        self.tokens.get(self.position + ahead).map_or(&Token::End, |token| &token.0)
    }

    pub fn advance(&mut self) {
        self.position += 1;
    }

    pub fn at(&self, word: &str) -> bool {
        matches!(self.peek(0), Token::Name(text) | Token::Symbol(text) if text.eq_ignore_ascii_case(word))
    }

    /// Takes a keyword or a symbol, if it comes next.
    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.at(word);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("\"{word}\""))) }
    }

    pub fn place(&self, error: Error) -> Error {
        error.at_offset(self.text, self.tokens.get(self.position).map_or(self.text.len(), |token| token.1))
    }

    pub fn unsupported(&self, what: &str) -> Error {
        self.place(Error::syntax(format!("{what} belongs to Sesame's SeRQL and is not supported. SPARQL has it")))
    }

    /// The error for a next token that is not what should come.
    pub fn expected(&self, what: &str) -> Error {
        let is_within_clause = self.depth > 1;
        if is_within_clause && self.at("select") {
            return self.unsupported("A subquery");
        }
        let is_unsupported = UNSUPPORTED.split(' ').any(|keyword| self.at(keyword))
            || is_within_clause && (self.at("all") || self.at("union"));
        let message = match self.peek(0) {
            Token::Name(word) if is_unsupported => {
                return self.unsupported(&format!("{} in this place", word.to_ascii_uppercase()));
            }
            Token::End => format!("Expected {what}, but the query ends"),
            _ => {
                let found = self.text[self.tokens[self.position].1..].split_whitespace().next().unwrap_or_default();
                format!("Expected {what}, but found \"{}\"", found.chars().take(30).collect::<String>())
            }
        };
        self.place(Error::syntax(message))
    }

    /// Parses something one level deeper.
    pub fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > MAX_NESTING {
            return Err(self.place(too_deep()));
        }
        self.depth += 1;
        let parsed = production(self)?;
        self.depth -= 1;
        Ok(parsed)
    }

    pub fn variable(&mut self) -> Result<Option<Variable>> {
        let &Token::Name(name) = self.peek(0) else { return Ok(None) };
        if KEYWORDS.split_whitespace().chain(UNSUPPORTED.split(' ')).any(|keyword| self.at(keyword)) {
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

    /// The value of a slot, as an expression.
    pub fn expression_of(&self, slot: Slot) -> Expression {
        match slot {
            Slot::Variable(variable) => Expression::Variable(variable),
            Slot::Term(id) => Expression::Constant(self.context.term(id)),
        }
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        let look_up =
            |prefixes: &[(&str, &'a str)]| prefixes.iter().find(|(name, _)| *name == prefix).map(|&(_, iri)| iri);
        look_up(&self.prefixes)
            .or_else(|| self.context.view().prefixes().namespace(prefix))
            .or_else(|| look_up(&[("serql", SERQL), ("sesame", SESAME)]))
    }

    pub fn iri(&mut self) -> Result<Option<String>> {
        let iri = match *self.peek(0) {
            Token::Prefixed("_", _) => return Err(self.unsupported("A blank node's label")),
            Token::Prefixed(prefix, local) => {
                [self.namespace(prefix).ok_or_else(|| self.unknown_prefix(prefix, local))?, local].concat()
            }
            // ClioPatria writes a prefixed name in angle brackets too.
            Token::Iri(iri, is_full) => match iri.split_once(':') {
                Some((prefix, local)) if !is_full && !local.starts_with("//") => {
                    self.namespace(prefix).map_or_else(|| iri.to_owned(), |namespace| [namespace, local].concat())
                }
                _ => iri.to_owned(),
            },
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
        Ok(Some(if self.eat("^^") {
            Term::typed(&text, &self.iri()?.ok_or_else(|| self.expected("a datatype"))?)
        } else if self.eat("@") {
            let &Token::Name(language) = self.peek(0) else { return Err(self.expected("a language tag")) };
            self.advance();
            Term::tagged(&text, language)
        } else {
            Term::string(&text)
        }))
    }

    pub fn query(mut self) -> Result<(Variables, Select, Form)> {
        // `USING NAMESPACE` comes last, but its prefixes are needed first.
        let is_using =
            |token: &(Token<'_>, usize)| matches!(token.0, Token::Name(word) if word.eq_ignore_ascii_case("using"));
        if let Some(using) = self.tokens.iter().position(is_using) {
            self.position = using + 1;
            self.declarations()?;
            self.tokens.truncate(using + 1);
            (self.tokens[using].0, self.position) = (Token::End, 0);
        }
        let Operand { select, form } = self.compound_query()?;
        if *self.peek(0) == Token::End {
            Ok((self.variables, select, form))
        } else {
            Err(self.expected("the end of the query"))
        }
    }

    fn declarations(&mut self) -> Result<()> {
        self.expect("NAMESPACE")?;
        while self.prefixes.is_empty() || self.eat(",") {
            let (&Token::Name(prefix), Token::Symbol("="), &Token::Iri(namespace, _)) =
                (self.peek(0), self.peek(1), self.peek(2))
            else {
                return Err(self.expected("a prefix, \"=\" and an IRI in angle brackets"));
            };
            self.prefixes.push((prefix, namespace));
            self.position += 3;
        }
        if *self.peek(0) == Token::End { Ok(()) } else { Err(self.expected("\",\" or the end of the query")) }
    }
}
