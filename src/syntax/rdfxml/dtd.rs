//! The internal subset of a DOCTYPE: entities, and the defaults of attributes. Nothing is fetched.

use foldhash::HashMap;

use super::entities::{self, Entities, Expansion};
use crate::syntax::names::excerpt;
use crate::syntax::sink::Sink;
use crate::{Error, Result};

/// For each element's name, the names and raw values of its default attributes.
pub type Defaults = HashMap<Box<str>, Vec<(String, String)>>;

/// The length of the DOCTYPE that `text` starts with, or `None` if it has not ended.
pub fn doctype_len(text: &str) -> Option<usize> {
    let (mut rest, mut in_subset) = (text.get(2..)?, false);
    loop {
        rest = &rest[rest.find(['"', '\'', '<', '>', '[', ']'])?..];
        if let Some(after) = skip_comment(rest) {
            rest = after?;
            continue;
        }
        let (mark, after) = rest.split_at(1);
        rest = after;
        match mark {
            "\"" | "'" => rest = rest.split_once(mark)?.1,
            "[" | "]" => in_subset = mark == "[",
            ">" if !in_subset => return Some(text.len() - rest.len()),
            _ => {}
        }
    }
}

/// Skips a comment or a processing instruction. `None` if the text starts with neither, and `Some(None)` if it
/// does not end.
fn skip_comment(text: &str) -> Option<Option<&str>> {
    let (inside, end) =
        [("<!--", "-->"), ("<?", "?>")].iter().find_map(|(start, end)| Some((text.strip_prefix(start)?, *end)))?;
    Some(inside.split_once(end).map(|parts| parts.1))
}

pub struct Declarations<'a> {
    pub entities: &'a mut Entities,
    pub defaults: &'a mut Defaults,
    pub sink: &'a mut Sink,
}

impl Declarations<'_> {
    /// Reads a whole DOCTYPE.
    pub fn doctype(&mut self, mut text: &str) -> Result<()> {
        while let Some(word) = word(&mut text) {
            if word == "[" {
                return self.subset(text);
            }
        }
        Ok(())
    }

    fn subset(&mut self, mut text: &str) -> Result<()> {
        loop {
            text = text.trim_start();
            let malformed = || Error::syntax(format!("The DOCTYPE is malformed at \"{}\"", excerpt(text)));
            if text.is_empty() || text.starts_with(']') {
                return Ok(());
            } else if let Some(rest) = skip_comment(text) {
                text = rest.ok_or_else(malformed)?;
            } else if let Some((name, rest)) = text.strip_prefix('%').and_then(entities::reference) {
                text = rest;
                let name = format!("%{name}");
                if self.entities.is_internal(&name)
                    && let Expansion::Markup(inner) = self.entities.expand(&name, self.sink)?
                {
                    self.subset(&inner)?;
                    self.entities.leave();
                }
            } else {
                let mut rest = text.strip_prefix("<!").ok_or_else(malformed)?;
                let words: Vec<&str> = std::iter::from_fn(|| word(&mut rest)).take_while(|&word| word != ">").collect();
                match words[..] {
                    ["ENTITY", "%", name, value, ..] => self.entity(&format!("%{name}"), value)?,
                    ["ENTITY", name, value, ..] => self.entity(name, value)?,
                    ["ATTLIST", element, ref definitions @ ..] => self.attribute_list(element, definitions),
                    ["ELEMENT" | "NOTATION", ..] => {}
                    _ => return Err(malformed()),
                }
                text = rest;
            }
        }
    }

    /// Character references are replaced now, and other entities when this one is used.
    fn entity(&mut self, name: &str, value: &str) -> Result<()> {
        let Some(raw) = unquote(value) else { return self.entities.declare(name, None) };
        let raw = raw.replace("\r\n", "\n").replace('\r', "\n");
        let mut pieces = raw.split('&');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match entities::reference(piece).filter(|_| piece.starts_with('#')) {
                Some((number, rest)) => {
                    text.extend(entities::built_in(number, self.sink)?);
                    text.push_str(rest);
                }
                None => text.extend(["&", piece]),
            }
        }
        self.entities.declare(name, Some(&text))
    }

    fn attribute_list(&mut self, element: &str, definitions: &[&str]) {
        let ends = |word: &&str| matches!(*word, "#REQUIRED" | "#IMPLIED") || unquote(word).is_some();
        for definition in definitions.split_inclusive(ends) {
            if let [name, .., default] = definition
                && let Some(value) = unquote(default)
            {
                self.defaults.entry(element.into()).or_default().push(((*name).to_owned(), value.to_owned()));
            }
        }
    }
}

/// Takes a quoted string with its quotes, a bracket, or a run of other characters.
fn word<'a>(text: &mut &'a str) -> Option<&'a str> {
    let rest = text.trim_start();
    let len = match rest.chars().next()? {
        quote @ ('"' | '\'') => rest[1..].find(quote)? + 2,
        '>' | '[' => 1,
        _ => rest.find(|c: char| c.is_whitespace() || matches!(c, '>' | '[' | '"' | '\'')).unwrap_or(rest.len()),
    };
    *text = &rest[len..];
    Some(&rest[..len])
}

fn unquote(word: &str) -> Option<&str> {
    word.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}
