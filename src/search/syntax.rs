//! A search as it was typed.

use std::ops::Range;

/// A class, a property or a value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Name {
    /// Without quotes or brackets, with single spaces between words, and with a prefix expanded.
    pub text: String,
    /// Whether it is an IRI.
    pub is_iri: bool,
    /// Its bytes in the search.
    pub span: Range<usize>,
}

impl Name {
    /// Whether it is `*`, which as a class means anything that is described.
    pub(crate) fn is_anything(&self) -> bool {
        self.text == "*" && !self.is_iri
    }
}

/// One step of a path.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Link {
    /// The property.
    pub name: Name,
    /// `^`
    pub backwards: bool,
    /// `+`
    pub repeated: bool,
    /// Its bytes in the search, with those signs.
    pub span: Range<usize>,
}

/// How a value is tested.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// `:`
    Is,
    /// `!=`
    Differs,
    /// `~`
    HasWords,
    /// `=`, `<` and the like.
    Compare(crate::query::expression::Comparison),
}

impl Operator {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Is => ":",
            Self::Differs => "!=",
            Self::HasWords => "~",
            Self::Compare(comparison) => comparison.symbol(),
        }
    }
}

/// What some value of a path must pass.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Test {
    /// It is there at all.
    Exists,
    /// The operator holds for one of these.
    Values(Operator, Vec<Name>),
    /// It is a member of the class, if one is given, meets the constraints, and is within the order's limit.
    Nested(Option<Name>, Vec<Constraint>, Order),
}

/// One condition on a hit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    /// `not`
    pub negated: bool,
    /// The way to the values. Without steps, the hit itself is tested.
    pub path: Vec<Link>,
    /// What one of them must pass.
    pub test: Test,
    /// Its bytes in the search.
    pub span: Range<usize>,
}

/// What follows `sort`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Sort {
    /// The values of a path.
    Value(Vec<Link>),
    /// `count(…)`: the number of values that pass a constraint.
    Count(Box<Constraint>),
}

/// The `sort` and `limit` of a search or of a constraint.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Order {
    /// What follows `sort`.
    pub sort: Option<Sort>,
    /// `desc`
    pub descending: bool,
    /// The number after `limit`.
    pub limit: Option<usize>,
    /// `with ties`
    pub with_ties: bool,
}

/// A whole search.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Syntax {
    /// `kinds of`
    pub kinds: bool,
    /// The class. One that was left out is `*`, with an empty span.
    pub class: Name,
    /// All must hold.
    pub constraints: Vec<Constraint>,
    /// The paths after `show`.
    pub show: Vec<Vec<Link>>,
    /// Its `sort` and `limit`.
    pub order: Order,
    /// The constraints after `limit`, which choose among the hits within it.
    pub narrowing: Vec<Constraint>,
}

impl Link {
    /// The text of a path as it was typed.
    pub fn typed<'a>(path: &[Self], search: &'a str) -> &'a str {
        path.first()
            .zip(path.last())
            .and_then(|(first, last)| search.get(first.span.start..last.span.end))
            .unwrap_or_default()
    }
}

impl Sort {
    /// Its text as it was typed.
    #[cfg(target_arch = "wasm32")]
    pub fn typed(&self, search: &str) -> String {
        match self {
            Self::Value(path) => Link::typed(path, search).to_owned(),
            Self::Count(counted) => format!("count({})", &search[counted.span.clone()]),
        }
    }
}

/// The words that end a name outside brackets.
pub(super) const CLAUSE_KEYWORDS: [&str; 4] = ["show", "sort", "limit", "desc"];

/// A name as it must be typed: in quotes unless it is plain words.
pub(super) fn quote_name(name: &str) -> String {
    let is_keyword =
        |word: &str| CLAUSE_KEYWORDS.iter().chain(&["not", "kinds"]).any(|keyword| keyword.eq_ignore_ascii_case(word));
    let is_plain = name.starts_with(char::is_alphanumeric)
        && name.chars().all(|character| character.is_alphanumeric() || " _-.'".contains(character));
    if is_plain && !name.split(' ').any(is_keyword) { name.to_owned() } else { quoted(name) }
}

/// A text in quotes.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('”', "\\”"))
}
