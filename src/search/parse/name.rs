//! Reading one name: words, a quoted text, a prefixed name or an IRI.

use super::{NameEnd, Parser, Spot};
use crate::search::names::Role;
use crate::search::syntax::{CLAUSE_KEYWORDS, Name};
use crate::{Error, Result};

/// Each opening quote, and what closes it.
const QUOTES: [(char, &str); 8] =
    [('"', "\"”"), ('\'', "'’"), ('“', "”\"“"), ('”', "”"), ('‘', "’'"), ('„', "“”"), ('«', "»"), ('‚', "‘’")];

impl<'a> Parser<'a> {
    pub(super) fn name(&mut self, role: Role) -> Result<Name> {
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
        outcome.map(|(text, is_iri)| Name { text, is_iri, span: self.span_from(start) })
    }

    /// The words after a `~` without a path, as they were typed. Quotes stay, since they mark phrases.
    pub(super) fn words(&mut self) -> Result<Name> {
        let (rest, start) = (self.rest(), self.at);
        while let Some(next) = self.text[self.at..].chars().next().filter(|next| !"[],|".contains(*next)) {
            match QUOTES.iter().find(|quote| quote.0 == next && "\"“„«".contains(next)) {
                Some(&(open, closing)) => _ = self.quoted(open, closing)?,
                None => self.at += next.len_utf8(),
            }
        }
        match rest[..self.at - start].trim_end() {
            "" => Err(self.expected("words to look for")),
            words => Ok(Name { text: words.to_owned(), is_iri: false, span: self.span_from(start) }),
        }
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

    /// Whether a keyword follows that is not to be read as a word.
    fn is_at_end_of_name(&mut self) -> bool {
        if self.name_end != NameEnd::Keyword || !CLAUSE_KEYWORDS.iter().any(|keyword| self.is_at(keyword)) {
            return false;
        }
        let is_word = self.keywords_as_words & 1 == 1;
        self.keywords_as_words >>= 1;
        !is_word
    }

    /// Words, a prefixed name, or an IRI without brackets.
    fn bare(&mut self, role: Role) -> Result<(String, bool)> {
        let marks = match role {
            Role::Value => "[],|\"“”",
            Role::Class => "[],|\"“”:=<>~",
            Role::Property => "[],|\"“”:=<>~!/^+",
        };
        let ends_at_parenthesis = self.name_end == NameEnd::Parenthesis;
        let word = |rest: &'a str, marks: &str| {
            rest.split(|next: char| next.is_whitespace() || marks.contains(next) || ends_at_parenthesis && next == ')')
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
            if next.is_empty() || !words.is_empty() && self.is_at_end_of_name() {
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
