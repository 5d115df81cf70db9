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
    /// It is a member of the class, if one is given, and meets the constraints.
    Nested(Option<Name>, Vec<Constraint>),
}

/// One condition on a hit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    /// `not`
    pub negated: bool,
    /// The way to the values.
    pub path: Vec<Link>,
    /// What one of them must pass.
    pub test: Test,
    /// Its bytes in the search.
    pub span: Range<usize>,
}

/// A whole search.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Syntax {
    /// `kinds of`
    pub kinds: bool,
    /// The class.
    pub class: Name,
    /// All must hold.
    pub constraints: Vec<Constraint>,
    /// The paths after `show`.
    pub show: Vec<Vec<Link>>,
    /// The path after `sort`, and whether `desc` follows it.
    pub sort: Option<(Vec<Link>, bool)>,
    /// The number after `limit`.
    pub limit: Option<usize>,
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
