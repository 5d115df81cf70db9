//! The grammar of conceptual search.

use super::names::Role;
use super::syntax::{Constraint, Link, Name, Operator, Syntax, Test};
use crate::query::expression::Comparison;
use crate::query::{MAX_NESTING, too_deep};
use crate::term::Prefixes;
use crate::{Error, Result};

/// Each opening quote, and what closes it.
const QUOTES: [(char, &str); 8] =
    [('"', "\"”"), ('\'', "'’"), ('“', "”\"“"), ('”', "”"), ('‘', "’'"), ('„', "“”"), ('«', "»"), ('‚', "‘’")];

const OPERATORS: [Operator; 8] = [
    Operator::Differs,
    Operator::Compare(Comparison::AtMost),
    Operator::Compare(Comparison::AtLeast),
    Operator::Compare(Comparison::Less),
    Operator::Compare(Comparison::Greater),
    Operator::Compare(Comparison::Equal),
    Operator::Is,
    Operator::HasWords,
];

/// The name at which a half-typed search ends, and what is known around it.
#[derive(Debug, Clone)]
pub(super) struct Spot {
    pub role: Role,
    pub typed: Name,
    /// The class whose members the path starts from, if that is known.
    pub class: Option<Name>,
    /// The steps before it.
    pub path: Vec<Link>,
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    prefixes: &'a Prefixes,
    depth: usize,
    class: Option<Name>,
    path: Vec<Link>,
    spot: Option<Spot>,
}

/// Parses a search. The prefixes decide whether `a:b` is a name or a constraint.
pub fn parse(text: &str, prefixes: &Prefixes) -> Result<Syntax> {
    Parser::new(text, prefixes).search()
}

/// What is being typed at the end of a text.
pub(super) fn spot(text: &str, prefixes: &Prefixes) -> Option<Spot> {
    let mut parser = Parser::new(text, prefixes);
    // A half-typed search need not parse.
    let _ = parser.search();
    parser.spot
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, prefixes: &'a Prefixes) -> Self {
        Self { text, at: 0, prefixes, depth: 0, class: None, path: Vec::new(), spot: None }
    }

    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn take(&mut self, mark: &str) -> bool {
        let found = self.rest().starts_with(mark);
        self.at += if found { mark.len() } else { 0 };
        found
    }

    fn is_at(&mut self, keyword: &str) -> bool {
        let rest = self.rest();
        rest.split_at_checked(keyword.len()).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(keyword) && after.chars().next().is_none_or(char::is_whitespace)
        })
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        let found = self.is_at(keyword);
        self.at += if found { keyword.len() } else { 0 };
        found
    }

    fn expected(&mut self, what: &str) -> Error {
        let found: String = self.rest().chars().take_while(|character| !character.is_whitespace()).take(20).collect();
        let found = if found.is_empty() { "the search ends".to_owned() } else { format!("found \"{found}\"") };
        Error::syntax(format!("Expected {what}, but {found}")).at_offset(self.text, self.at)
    }

    fn search(&mut self) -> Result<Syntax> {
        let kinds = self.keyword("kinds") && self.keyword("of");
        self.at = if kinds { self.at } else { 0 };
        let class = self.name(Role::Class)?;
        self.class = Some(class.clone());
        let mut next = "\"[\", \"show\", \"sort\", \"limit\" or the end";
        let mut syntax = Syntax { kinds, class, constraints: Vec::new(), show: Vec::new(), sort: None, limit: None };
        if self.take("[") {
            (syntax.constraints, next) = (self.constraints()?, "\"show\", \"sort\", \"limit\" or the end");
        }
        while if syntax.show.is_empty() { self.keyword("show") } else { self.take(",") } {
            syntax.show.push(self.path()?);
            next = "\",\", \"sort\", \"limit\" or the end";
        }
        if self.keyword("sort") {
            syntax.sort = Some((self.path()?, self.keyword("desc")));
            next = "\"desc\", \"limit\" or the end";
        }
        if self.keyword("limit") {
            let digits = self.rest().split(|character: char| !character.is_ascii_digit()).next().unwrap_or_default();
            syntax.limit = Some(if digits.is_empty() {
                return Err(self.expected("a whole number"));
            } else {
                digits.parse().unwrap_or(usize::MAX)
            });
            (self.at, next) = (self.at + digits.len(), "the end");
        }
        if self.rest().is_empty() { Ok(syntax) } else { Err(self.expected(next)) }
    }

    /// What follows an opening bracket.
    fn constraints(&mut self) -> Result<Vec<Constraint>> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep().at_offset(self.text, self.at - 1));
        }
        let mut constraints = Vec::new();
        while !self.take("]") {
            if !constraints.is_empty() && !self.take(",") {
                return Err(self.expected("\",\" or \"]\""));
            }
            constraints.push(self.constraint()?);
        }
        self.depth -= 1;
        Ok(constraints)
    }

    fn constraint(&mut self) -> Result<Constraint> {
        let start = self.text.len() - self.rest().len();
        let negated = self.keyword("not");
        let path = self.path()?;
        let test = match OPERATORS.into_iter().find(|operator| self.take(operator.symbol())) {
            None => Test::Exists,
            Some(operator) => {
                let first = if operator == Operator::Is && self.rest().starts_with('[') {
                    None
                } else {
                    Some(self.name(Role::Value)?)
                };
                if operator == Operator::Is && self.take("[") {
                    let outer = std::mem::replace(&mut self.class, first.clone());
                    let inner = self.constraints()?;
                    self.class = outer;
                    Test::Nested(first, inner)
                } else {
                    let mut values: Vec<Name> = first.into_iter().collect();
                    while self.take("|") {
                        values.push(self.name(Role::Value)?);
                    }
                    Test::Values(operator, values)
                }
            }
        };
        Ok(Constraint { negated, path, test, span: start..self.text[..self.at].trim_end().len() })
    }

    fn path(&mut self) -> Result<Vec<Link>> {
        self.path.clear();
        while self.path.is_empty() || self.take("/") {
            let (start, backwards) = (self.text.len() - self.rest().len(), self.take("^"));
            let (name, repeated) = (self.name(Role::Property)?, self.take("+"));
            self.path.push(Link { name, backwards, repeated, span: start..self.text[..self.at].trim_end().len() });
        }
        Ok(self.path.clone())
    }

    fn name(&mut self, role: Role) -> Result<Name> {
        let (rest, start) = (self.rest(), self.at);
        let outcome = if let Some(&(open, closing)) = QUOTES.iter().find(|quote| rest.starts_with(quote.0)) {
            self.quoted(open, closing)
        } else if let Some((iri, _)) = rest.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            self.at += iri.len() + 2;
            Ok((iri.to_owned(), true))
        } else {
            self.bare(role)
        };
        let is_open =
            outcome.is_err() || !rest.starts_with(|first| first == '<' || QUOTES.iter().any(|quote| quote.0 == first));
        if is_open && self.spot.is_none() && self.text[self.at..].trim().is_empty() {
            let text = rest.trim_start_matches(|first| QUOTES.iter().any(|quote| quote.0 == first)).to_owned();
            self.spot = Some(Spot {
                role,
                typed: Name { text, is_iri: false, span: start..self.text.len() },
                class: self.class.clone(),
                path: self.path.clone(),
            });
        }
        outcome.map(|(text, is_iri)| Name { text, is_iri, span: start..self.text[..self.at].trim_end().len() })
    }

    fn quoted(&mut self, open: char, closing: &str) -> Result<(String, bool)> {
        let (start, mut text) = (self.at + open.len_utf8(), String::new());
        let mut characters = self.text[start..].char_indices().peekable();
        while let Some((at, character)) = characters.next() {
            // An apostrophe within a word closes nothing.
            let is_apostrophe =
                matches!(character, '\'' | '’') && characters.peek().is_some_and(|next| next.1.is_alphanumeric());
            if closing.contains(character) && !is_apostrophe {
                self.at = start + at + character.len_utf8();
                return Ok((text, false));
            }
            text.push(
                characters
                    .next_if(|next| character == '\\' && (next.1 == '\\' || closing.contains(next.1)))
                    .map_or(character, |next| next.1),
            );
        }
        let error = Error::syntax("Expected a closing quote for this one").at_offset(self.text, self.at);
        self.at = self.text.len();
        Err(error)
    }

    /// Words, a prefixed name, or an IRI without brackets.
    fn bare(&mut self, role: Role) -> Result<(String, bool)> {
        let marks = match role {
            Role::Value => "[],|\"“”",
            Role::Class => "[],|\"“”:=<>~",
            Role::Property => "[],|\"“”:=<>~!/^+",
        };
        let word = |rest: &'a str, marks: &str| {
            rest.split(|character: char| character.is_whitespace() || marks.contains(character))
                .next()
                .unwrap_or_default()
        };
        let rest = self.rest();
        if let Some((prefix, after)) = rest
            .split_once(':')
            .filter(|parts| !parts.0.contains(|character: char| character.is_whitespace() || marks.contains(character)))
        {
            let is_url = role != Role::Property && after.starts_with("//");
            let whole = &rest[..prefix.len() + 1 + word(after, if is_url { "[],|" } else { marks }).len()];
            if whole.len() > prefix.len() + 1
                && (is_url || role == Role::Class || self.prefixes.namespace(prefix).is_some())
            {
                let iri = self.prefixes.expand(whole).map_err(|error| error.at_offset(self.text, self.at))?;
                self.at += whole.len();
                return Ok((iri.into_owned(), true));
            }
        }
        let mut words = Vec::new();
        loop {
            let next = word(self.rest(), marks);
            let is_keyword = self.depth == 0
                && !words.is_empty()
                && ["show", "sort", "limit", "desc"].iter().any(|keyword| self.is_at(keyword));
            if next.is_empty() || is_keyword {
                break;
            }
            self.at += next.len();
            words.push(next);
        }
        if words.is_empty() {
            Err(self.expected(["a class", "a property", "a value"][role as usize]))
        } else {
            Ok((words.join(" "), false))
        }
    }
}
