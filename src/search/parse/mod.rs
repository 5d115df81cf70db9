//! The grammar of conceptual search.

mod name;

use super::names::Role;
use super::syntax::{CLAUSE_KEYWORDS, Constraint, Link, Name, Operator, Order, Sort, Syntax, Test};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::query::expression::Comparison;
use crate::query::{MAX_NESTING, too_deep};
use crate::term::Prefixes;
use crate::{Error, ErrorKind, Result};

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

/// Only this many keywords of a search may turn out to be words of a name.
const MOST_AMBIGUOUS: usize = 5;

/// In SPARQL, each `with ties` doubles the text of what it limits.
const MOST_SORTS: usize = 8;

/// What, besides punctuation, ends a name without quotes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum NameEnd {
    Keyword,
    Parenthesis,
    NothingElse,
}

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
    sorts: usize,
    name_end: NameEnd,
    /// A bit for each keyword that will be met within a name, lowest first. If it is set, the name goes on.
    keywords_as_words: u32,
    class: Option<Name>,
    path: Vec<Link>,
    spot: Option<Spot>,
}

/// Parses a search. The prefixes decide whether `a:b` is a name or a constraint.
pub fn parse(text: &str, prefixes: &Prefixes) -> Result<Syntax> {
    first_accepted(text, prefixes, Ok)
}

/// A keyword may be a word of a name, as in `kinds of speed limit`. This offers `accept` each way to parse the
/// text, those that take the most keywords as keywords first. If all fail, the error furthest into the text wins.
pub(super) fn first_accepted<T>(
    text: &str,
    prefixes: &Prefixes,
    mut accept: impl FnMut(Syntax) -> Result<T>,
) -> Result<T> {
    let is_keyword = |word: &&str| CLAUSE_KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word));
    let keywords = text.split_whitespace().filter(is_keyword).take(MOST_AMBIGUOUS).count();
    let mut choices: Vec<u32> = (1..1 << keywords).collect_vec();
    choices.shared_sort_by_key(|choice| choice.count_ones());

    let parse = |keywords_as_words| Parser { keywords_as_words, ..Parser::new(text, prefixes) }.search();
    let place = |error: &Error| (error.line(), error.column());
    let mut offered = Vec::from_iter(parse(0));
    let mut outcome = parse(0).and_then(&mut accept);
    for choice in choices {
        let Err(error) = &outcome else { break };
        if !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName) {
            break;
        }
        let Some(syntax) = parse(choice).ok().filter(|syntax| !offered.contains(syntax)) else { continue };
        offered.push(syntax.clone());
        match accept(syntax) {
            Err(other) if other.line().is_some() && place(&other) <= place(error) => {}
            other => outcome = other,
        }
    }
    outcome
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
        Self {
            text,
            at: 0,
            prefixes,
            depth: 0,
            sorts: 0,
            name_end: NameEnd::Keyword,
            keywords_as_words: 0,
            class: None,
            path: Vec::new(),
            spot: None,
        }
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
        let is_sorting_inside = self.depth > 0 && self.name_end == NameEnd::Keyword;
        let ends_keyword = |next: char| next.is_whitespace() || is_sorting_inside && ",])".contains(next);
        self.rest().split_at_checked(keyword.len()).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(keyword) && after.chars().next().is_none_or(ends_keyword)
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
        let class = if !kinds && self.rest().starts_with('[') {
            Name { text: "*".to_owned(), is_iri: false, span: self.at..self.at }
        } else {
            self.name(Role::Class)?
        };
        self.class = Some(class.clone()).filter(|class| !class.is_anything());
        let mut next = "\"[\", \"show\", \"sort\", \"limit\" or the end";
        let (mut constraints, mut show) = (Vec::new(), Vec::new());
        if self.take("[") {
            (constraints, next) = (self.constraints()?, "\"show\", \"sort\", \"limit\" or the end");
        }
        while if show.is_empty() { self.keyword("show") } else { self.take(",") } {
            show.push(self.path()?);
            next = "\",\", \"sort\", \"limit\" or the end";
        }
        let order = self.order()?;
        let mut narrowing = Vec::new();
        if order.limit.is_some() {
            if self.take("[") {
                narrowing = self.constraints()?;
            }
            next = "the end";
        } else if order.sort.is_some() {
            next = "\"desc\", \"limit\" or the end";
        }
        if self.rest().is_empty() {
            Ok(Syntax { kinds, class, constraints, show, order, narrowing })
        } else {
            Err(self.expected(next))
        }
    }

    /// Parses a part of the search in which names end in another way.
    fn ending_names_at<T>(&mut self, name_end: NameEnd, part: fn(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.name_end, name_end);
        let parsed = part(self);
        self.name_end = outer;
        parsed
    }

    /// An optional `sort`, and an optional `limit`.
    fn order(&mut self) -> Result<Order> {
        let mut order = Order::default();
        if self.keyword("sort") {
            (order.sort, order.descending) = (Some(self.sort()?), self.keyword("desc"));
        }
        if self.keyword("limit") {
            let digits = self.rest().split(|character: char| !character.is_ascii_digit()).next().unwrap_or_default();
            if digits.is_empty() {
                return Err(self.expected("a whole number"));
            }
            self.at += digits.len();
            order.limit = Some(digits.parse().unwrap_or(usize::MAX));
            order.with_ties = order.sort.is_some() && self.keyword("with");
            if order.with_ties && !self.keyword("ties") {
                return Err(self.expected("\"ties\""));
            }
        }
        Ok(order)
    }

    fn sort(&mut self) -> Result<Sort> {
        self.sorts += 1;
        if self.sorts > MOST_SORTS {
            return Err(
                Error::limit(format!("A search may sort at most {MOST_SORTS} times")).at_offset(self.text, self.at)
            );
        }
        let opening = "count(";
        if !self.rest().get(..opening.len()).is_some_and(|start| start.eq_ignore_ascii_case(opening)) {
            return self.path().map(Sort::Value);
        }
        self.at += opening.len();
        let counted = self.ending_names_at(NameEnd::Parenthesis, |parser| {
            let start = parser.text.len() - parser.rest().len();
            let (path, test) = (parser.path()?, parser.test()?);
            Ok(Constraint { negated: false, path, test, span: parser.span_from(start) })
        })?;
        if self.take(")") { Ok(Sort::Count(Box::new(counted))) } else { Err(self.expected("\")\"")) }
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
            constraints.push(self.ending_names_at(NameEnd::NothingElse, Self::constraint)?);
        }
        self.depth -= 1;
        Ok(constraints)
    }

    fn constraint(&mut self) -> Result<Constraint> {
        let start = self.text.len() - self.rest().len();
        let negated = self.keyword("not");
        self.path.clear();
        // Without a space after it, a colon starts a prefixed name.
        let tests_hit = self.rest().starts_with(['~', '=']) || self.rest().starts_with(": ");
        let path = if tests_hit { Vec::new() } else { self.path()? };
        let test = if path.is_empty() && self.take("~") {
            let mut alternatives = vec![self.words()?];
            while self.take("|") {
                alternatives.push(self.words()?);
            }
            Test::Values(Operator::HasWords, alternatives)
        } else {
            self.test()?
        };
        Ok(Constraint { negated, path, test, span: self.span_from(start) })
    }

    /// What follows the path of a constraint.
    fn test(&mut self) -> Result<Test> {
        let Some(operator) = OPERATORS.into_iter().find(|operator| self.take(operator.symbol())) else {
            return Ok(Test::Exists);
        };
        let may_nest = operator == Operator::Is;
        let first = if may_nest && self.rest().starts_with('[') { None } else { Some(self.name(Role::Value)?) };
        if may_nest && self.take("[") {
            return self.nested(first);
        }
        let mut values = Vec::from_iter(first);
        while self.take("|") {
            values.push(self.name(Role::Value)?);
        }
        Ok(Test::Values(operator, values))
    }

    /// What follows the opening bracket within a constraint. A `sort` there is of use only with a `limit`.
    fn nested(&mut self, class: Option<Name>) -> Result<Test> {
        let outer = std::mem::replace(&mut self.class, class.clone().filter(|class| !class.is_anything()));
        let (constraints, mut order) = (self.constraints()?, Order::default());
        if self.is_at("sort") {
            self.depth += 1;
            order = self.ending_names_at(NameEnd::Keyword, Self::order)?;
            self.depth -= 1;
            if order.limit.is_none() {
                return Err(self.expected("\"limit\" after a \"sort\" within a constraint"));
            }
        }
        self.class = outer;
        Ok(Test::Nested(class, constraints, order))
    }

    /// The bytes from `start` to the end of what was last read.
    fn span_from(&self, start: usize) -> std::ops::Range<usize> {
        start..self.text[..self.at].trim_end().len()
    }

    fn path(&mut self) -> Result<Vec<Link>> {
        self.path.clear();
        while self.path.is_empty() || self.take("/") {
            let (start, backwards) = (self.text.len() - self.rest().len(), self.take("^"));
            let (name, repeated) = (self.name(Role::Property)?, self.take("+"));
            self.path.push(Link { name, backwards, repeated, span: self.span_from(start) });
        }
        Ok(self.path.clone())
    }
}
