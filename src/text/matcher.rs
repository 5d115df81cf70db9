//! Matching one text against what was asked for.

use super::fold::{fold, fold_into, is_unspaced, is_word_character};
use crate::term::TermRef;
use crate::{Error, Result};

/// How text is compared. All of them ignore case and accents.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextMethod {
    /// The whole text.
    Exact,
    /// Its start.
    Prefix,
    /// All the given words, each whole, in any order.
    Word,
    /// Any part.
    Substring,
    /// The whole text, where `*` stands for any text.
    Like,
}

impl TextMethod {
    /// The method that the JavaScript API calls by this name.
    pub fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "exact" => Self::Exact,
            "prefix" => Self::Prefix,
            "word" => Self::Word,
            "substring" => Self::Substring,
            "like" => Self::Like,
            _ => {
                return Err(Error::usage(format!(
                    "Unknown text method \"{name}\". The methods are exact, prefix, word, substring and like"
                )));
            }
        })
    }
}

/// A test on the text of literals.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextTest {
    pub(super) method: TextMethod,
    /// Folded.
    pub(super) value: String,
    pub(super) language: Option<String>,
    pub(super) prefers_scan: bool,
}

impl TextTest {
    /// A test of literals in any language.
    pub fn new(method: TextMethod, value: &str) -> Self {
        let method = if method == TextMethod::Like && !value.contains('*') { TextMethod::Exact } else { method };
        Self { method, value: fold(value), language: None, prefers_scan: false }
    }

    /// Lets a store's first few tests for words scan all the text, which is many times quicker than building their
    /// index. It suits a search, whose first answer already waits for the index of names.
    #[must_use]
    pub(crate) fn preferring_scan(self) -> Self {
        Self { prefers_scan: true, ..self }
    }

    /// Accepts only text in a language or its variants. An empty tag means text without a language.
    #[must_use]
    pub fn in_language(self, language: Option<&str>) -> Self {
        Self { language: language.map(str::to_ascii_lowercase), ..self }
    }

    /// Whether a text passes.
    pub fn passes(&self, text: &str) -> bool {
        self.passes_folded(&fold(text))
    }

    /// Whether a term is a literal that passes. `scratch` spares an allocation for each term.
    pub fn admits(&self, term: TermRef<'_>, scratch: &mut String) -> bool {
        let Some(text) = term.literal_text() else { return false };
        if self.language.as_deref().is_some_and(|range| !term.has_language(range)) {
            return false;
        }
        fold_into(text, scratch);
        self.passes_folded(scratch)
    }

    fn passes_folded(&self, text: &str) -> bool {
        match self.method {
            TextMethod::Exact => text == self.value,
            TextMethod::Prefix => text.starts_with(&self.value),
            TextMethod::Substring => text.contains(&self.value),
            TextMethod::Like => is_like(text, &self.value),
            TextMethod::Word => {
                let mut words = self
                    .value
                    .split(|character| !is_word_character(character))
                    .filter(|word| !word.is_empty())
                    .peekable();
                words.peek().is_some() && words.all(|word| has_word(text, word))
            }
        }
    }
}

fn has_word(text: &str, word: &str) -> bool {
    let is_boundary = |outer: Option<char>, inner: Option<char>| {
        outer.is_none_or(|outer| !is_word_character(outer) || is_unspaced(outer)) || inner.is_some_and(is_unspaced)
    };
    let mut from = 0;
    while let Some(at) = text[from..].find(word).map(|at| from + at) {
        let (before, after) = (text[..at].chars().next_back(), text[at + word.len()..].chars().next());
        if is_boundary(before, word.chars().next()) && is_boundary(after, word.chars().next_back()) {
            return true;
        }
        from = at + word.chars().next().map_or(1, char::len_utf8);
    }
    false
}

fn is_like(text: &str, pattern: &str) -> bool {
    let mut pieces = pattern.split('*');
    let inner = pieces.next().and_then(|first| text.strip_prefix(first)?.strip_suffix(pieces.next_back()?));
    inner.and_then(|inner| pieces.try_fold(inner, |rest, piece| Some(rest.split_once(piece)?.1))).is_some()
}
