//! The labels that Trefoil gives to blank nodes.
//!
//! A label is a stem and a scope, as in `tf1n5x03f2a9c4d1e87b60`. The stem counts the nodes of a document. The
//! scope is drawn at random, so that quads can be copied from one store to another without merging two nodes.
//!
//! A saved document must not depend on chance, so it holds *portable* labels, which are stems alone. They get a new
//! scope when they are read again. Stores that were persisted before there were scopes hold such labels too.
//! A label that a caller chose is none of these, and is never changed.

use std::fmt;

use crate::compact::Pool;
use crate::{Result, platform};

/// The part of a label that keeps the nodes of one document apart from all others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LabelScope(pub u64);

impl fmt::Display for LabelScope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{:016x}", self.0)
    }
}

impl LabelScope {
    /// A scope that no other document has.
    pub fn random() -> Self {
        Self(platform::random())
    }

    /// The scope that displays as this text.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('x').filter(|digits| digits.len() == 16 && !digits.starts_with('+'))?;
        u64::from_str_radix(digits, 16).ok().map(Self)
    }

    /// The label that a portable label has in this scope. Any other label gives `None`.
    pub fn apply(self, label: &str) -> Option<String> {
        is_stem(label).then(|| format!("{label}{self}"))
    }
}

/// Whether a text is `tf` and one number, or two numbers with `n` between them.
fn is_stem(text: &str) -> bool {
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.strip_prefix("tf").is_some_and(|numbers| numbers.splitn(2, 'n').all(is_number))
}

/// The stem and the scope of a label that has both.
pub fn split(label: &str) -> Option<(&str, LabelScope)> {
    let (stem, scope) = label.split_at(label.find('x')?);
    LabelScope::parse(scope).filter(|_| is_stem(stem)).map(|scope| (stem, scope))
}

/// Gives the portable labels of one saved document, by numbering the nodes in the order in which it is asked.
#[derive(Debug, Default)]
pub struct Renumbering(Pool);

impl Renumbering {
    /// The portable label of a node, or `None` if its label is to stay.
    pub fn portable(&mut self, label: &str) -> Result<Option<String>> {
        if !is_generated(label) {
            return Ok(None);
        }
        Ok(Some(portable(self.0.intern(0, label)?)))
    }
}

/// Whether a label has the form of those that Trefoil makes, with a scope or without.
pub fn is_generated(label: &str) -> bool {
    is_stem(label) || split(label).is_some()
}

/// The portable label with a number.
pub fn portable(number: u32) -> String {
    format!("tf1n{number}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_portable_labels_get_a_scope() {
        let scope = LabelScope(0xabc);
        let scoped = scope.apply("tf2n7").unwrap();
        assert_eq!(split(&scoped), Some(("tf2n7", scope)));
        assert!(scope.apply("tf12").is_some());
        for label in [&scoped, "b1", "tf", "tfn1", "tf1n", "tf1n2n3", "tf1x", "tfx0000000000000abc", "té"] {
            assert_eq!(scope.apply(label), None, "{label}");
        }
    }

    #[test]
    fn equal_stems_of_two_scopes_get_two_portable_labels() {
        let mut renumbering = Renumbering::default();
        let [first, second] = [1, 2].map(|scope| LabelScope(scope).apply("tf1n1").unwrap());
        let labels = [&first, &second, "tf1n1", &first, "mine"].map(|label| renumbering.portable(label).unwrap());
        assert_eq!(labels.map(Option::unwrap_or_default), ["tf1n1", "tf1n2", "tf1n3", "tf1n1", ""]);
    }
}
