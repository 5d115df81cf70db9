//! The parser's state, and what all its productions share: looking at tokens, reporting errors and keeping limits.

use foldhash::HashMap;

use super::constants::Constants;
use super::lexer::{Lexer, Token};
use super::variables::Names;
use crate::compact::spelling;
use crate::query::{MAX_NESTING, too_deep};
use crate::syntax::iri::Base;
use crate::syntax::names::excerpt;
use crate::term::Prefixes;
use crate::{Error, ErrorKind, Result};

/// The most levels that chains such as `1 + 2 + 3` may add to the algebra, which is walked by recursion.
const MAX_CHAIN_DEPTH: usize = 600;

/// Prefixes and lists of objects let a short text stand for much. It may stand for this many bytes per byte,
/// and for [`SPARE_EXPANSION`] more.
const EXPANSION_PER_BYTE: usize = 32;
const SPARE_EXPANSION: usize = 64 << 20;

/// Which texts are accepted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Grammar {
    /// The grammar of the specification, with a keyword ending where its word ends.
    Strict,
    /// Also keywords that run into what follows, as in `LIMIT10`, and a few slips that have only one meaning.
    Lenient,
}

pub(super) struct Parser<'a> {
    pub grammar: Grammar,
    pub lexer: Lexer<'a>,
    /// The next token, which no production has taken yet.
    pub token: Token,
    /// The keywords that the next token has turned out not to be. An error suggests the nearest.
    missed_keywords: Vec<&'static str>,

    pub base: Option<Base>,
    pub declared_prefixes: HashMap<String, String>,
    pub store_prefixes: &'a Prefixes,
    pub constants: Constants,
    pub names: Names<'a>,

    nesting: usize,
    /// The most levels that chains have added to any part of the current chain.
    chain_depth: usize,
    expansion_left: usize,
    /// The first thing that is valid SPARQL and yet cannot run. It is reported only if the whole text parses.
    unsupported: Option<Error>,
}

/// Parses a whole text with a production.
///
/// A text that the strict grammar refuses gets a second try with the lenient one. The error is always the strict
/// grammar's, since the lenient one would take `author` for `a uthor`.
pub(super) fn parse<'a, T>(
    text: &'a str,
    prefixes: &'a Prefixes,
    base: Option<&str>,
    production: fn(&mut Parser<'a>) -> Result<T>,
) -> Result<T> {
    let parse_base = |base: &str| {
        Base::parse(base.to_owned())
            .map_err(|cause| Error::usage(format!("The base \"{base}\" is not an absolute IRI ({cause})")))
    };
    let base = base.map(parse_base).transpose()?;
    let attempt = |grammar| {
        let mut parser = Parser::new(text, prefixes, base.clone(), grammar);
        parser.advance()?;
        let parsed = production(&mut parser)?;
        Ok(parser.unsupported.map_or(Ok(parsed), Err))
    };
    attempt(Grammar::Strict).or_else(|error: Error| match error.kind() {
        ErrorKind::Syntax | ErrorKind::UnknownName => attempt(Grammar::Lenient).or(Err(error)),
        _ => Err(error),
    })?
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, store_prefixes: &'a Prefixes, base: Option<Base>, grammar: Grammar) -> Self {
        Self {
            grammar,
            lexer: Lexer::new(text),
            token: Token::End,
            missed_keywords: Vec::new(),
            base,
            declared_prefixes: HashMap::default(),
            store_prefixes,
            constants: Constants::default(),
            names: Names::default(),
            nesting: 0,
            chain_depth: 0,
            expansion_left: text.len().saturating_mul(EXPANSION_PER_BYTE).saturating_add(SPARE_EXPANSION),
            unsupported: None,
        }
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.lexer.start
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Result<Token> {
        self.missed_keywords.clear();
        Ok(std::mem::replace(&mut self.token, self.lexer.next_token()?))
    }

    /// Goes on from another place in the text.
    pub fn resume_at(&mut self, offset: usize) -> Result<()> {
        self.lexer.end = offset;
        self.advance().map(drop)
    }

    pub fn at(&self, symbol: &str) -> bool {
        matches!(self.token, Token::Symbol(own) if own == symbol)
    }

    pub fn eat(&mut self, symbol: &str) -> Result<bool> {
        let found = self.at(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(&format!("\"{symbol}\""))) }
    }

    /// Like [`Self::expect`], where other things could have come too.
    pub fn expect_or(&mut self, symbol: &str, alternatives: &str) -> Result<()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(&format!("{alternatives} or \"{symbol}\""))) }
    }

    /// Where a keyword ends, if it comes next. Only `a` minds its case.
    fn keyword_end(&self, keyword: &str) -> Option<usize> {
        let is_keyword = |word: &str| if keyword == "a" { word == "a" } else { word.eq_ignore_ascii_case(keyword) };
        match &self.token {
            Token::Word(word) if is_keyword(word) => Some(self.lexer.end),
            Token::Word(_) | Token::PrefixedName { .. } if self.grammar == Grammar::Lenient && !self.at_iri() => self
                .lexer
                .spelling()
                .get(..keyword.len())
                .is_some_and(is_keyword)
                .then(|| self.offset() + keyword.len()),
            _ => None,
        }
    }

    pub fn at_keyword(&self, keyword: &str) -> bool {
        self.keyword_end(keyword).is_some()
    }

    pub fn eat_keyword(&mut self, keyword: &'static str) -> Result<bool> {
        let Some(end) = self.keyword_end(keyword) else {
            self.missed_keywords.push(keyword);
            return Ok(false);
        };
        // What is left of the word gets read a second time.
        self.expand_by(self.lexer.end - end)?;
        self.resume_at(end)?;
        Ok(true)
    }

    pub fn expect_keyword(&mut self, keyword: &'static str) -> Result<()> {
        if self.eat_keyword(keyword)? { Ok(()) } else { Err(self.expected(keyword)) }
    }

    /// One or more items with a symbol between them.
    pub fn separated<T>(&mut self, separator: &str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn place(&self, error: Error, offset: usize) -> Error {
        error.at_offset(self.lexer.text, offset)
    }

    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        self.place(Error::syntax(message), offset)
    }

    /// The error for a next token that is not what should come.
    pub fn expected(&self, what: &str) -> Error {
        let found = match self.token {
            Token::End => "the text ends".to_owned(),
            Token::String(_) => format!("found the string {}", excerpt(self.lexer.spelling())),
            _ => format!("found \"{}\"", excerpt(self.lexer.spelling())),
        };
        let keywords = match &self.token {
            Token::Word(word) if word.len() > 2 => {
                spelling::nearest(&word.to_ascii_uppercase(), &self.missed_keywords, 1)
            }
            _ => Vec::new(),
        };
        let advice = match keywords.first() {
            Some(keyword) => format!(". Did you mean {keyword}?"),
            None if self.at("<") => ". An IRI ends with > and holds no space or any of <\"{}|^`".to_owned(),
            None => String::new(),
        };
        self.error(self.offset(), format!("Expected {what}, but {found}{advice}"))
            .suggesting(keywords.iter().map(ToString::to_string).collect())
    }

    /// Notes something that is valid but cannot run, and lets parsing go on.
    pub fn refuse_later(&mut self, error: Error, offset: usize) {
        if self.unsupported.is_none() {
            self.unsupported = Some(self.place(error, offset));
        }
    }

    /// Parses something one level deeper. Every cycle among the productions passes through here.
    pub fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.place(too_deep(), self.offset()));
        }
        self.nesting += 1;
        let parsed = production(self);
        self.nesting -= 1;
        parsed
    }

    /// Parses a chain, which is flat in the text but wraps all that came before in a new node at each link.
    pub fn chain<T>(&mut self, production: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let beside = std::mem::take(&mut self.chain_depth);
        let parsed = production(self);
        self.chain_depth = self.chain_depth.max(beside);
        parsed
    }

    /// Counts the levels that one link adds to the current [chain](Self::chain).
    pub fn deepen_chain(&mut self, levels: usize) -> Result<()> {
        self.chain_depth += levels;
        if self.chain_depth > MAX_CHAIN_DEPTH {
            let message =
                "The query chains too many operators or groups. Give a part a name with BIND, or use a subquery";
            return Err(self.place(Error::limit(message), self.offset()));
        }
        Ok(())
    }

    /// Counts bytes that the text stands for without holding them, which keeps time and memory linear in its length.
    pub fn expand_by(&mut self, bytes: usize) -> Result<()> {
        let Some(left) = self.expansion_left.checked_sub(bytes) else {
            let message = "The query is too large once its prefixes and lists of objects are written out";
            return Err(self.place(Error::limit(message), self.offset()));
        };
        self.expansion_left = left;
        Ok(())
    }
}
