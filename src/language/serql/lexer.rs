//! The tokens of SeRQL.

use crate::syntax::names::escaped;
use crate::{Error, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token<'a> {
    /// A keyword or a variable.
    Name(&'a str),
    Prefixed(&'a str, &'a str),
    /// What stands in angle brackets, and whether a "!" marks it as a full IRI.
    Iri(&'a str, bool),
    String(String),
    Number(&'a str),
    Symbol(&'a str),
    End,
}

const SYMBOLS: [&str; 19] =
    ["^^", "!=", "<=", ">=", "<", ">", "=", "{", "}", "[", "]", "(", ")", ",", ";", "*", "@", "|", "&"];

/// Each token with its offset. The last is [`Token::End`].
pub fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        let (token, len) = token(rest).map_err(|cause| Error::syntax(cause).at_offset(text, at))?;
        tokens.push((token, at));
        rest = rest[len..].trim_start();
    }
    tokens.push((Token::End, text.trim_end().len()));
    Ok(tokens)
}

fn name_len(text: &str) -> usize {
    text.find(|character: char| !character.is_alphanumeric() && !"_.-".contains(character)).unwrap_or(text.len())
}

/// The token that a text starts with, and its length.
fn token(text: &str) -> Result<(Token<'_>, usize), String> {
    if text.starts_with('"') {
        return string(text);
    }
    name(text).or_else(|| number(text)).or_else(|| iri(text)).or_else(|| symbol(text)).ok_or_else(|| {
        let advice = if text.starts_with(['?', '$']) { ". A SeRQL variable has no sign before it" } else { "" };
        format!("Unexpected \"{}\"{advice}", text.chars().next().unwrap_or(' '))
    })
}

fn name(text: &str) -> Option<(Token<'_>, usize)> {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return None;
    }
    let (name, after) = text.split_at(name_len(text));
    Some(match after.strip_prefix(':').map(|after| &after[..name_len(after)]) {
        Some(local) => (Token::Prefixed(name, local), name.len() + 1 + local.len()),
        None => (Token::Name(name), name.len()),
    })
}

fn number(text: &str) -> Option<(Token<'_>, usize)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|character: char| character.is_ascii_digit() || character == '.');
    let number = &text[..text.len() - rest.len()];
    number.parse::<f64>().is_ok().then_some((Token::Number(number), number.len()))
}

/// `None` if an angle bracket is a comparison.
fn iri(text: &str) -> Option<(Token<'_>, usize)> {
    let after_bracket = text.strip_prefix('<')?;
    let (inside, rest) = after_bracket.split_at(after_bracket.find(['>', ' ', '\n', '\t', '<', '"'])?);
    let is_full = inside.starts_with('!');
    let is_iri = rest.starts_with('>') && (is_full || inside.starts_with(char::is_alphabetic) && inside.contains(':'));
    is_iri.then(|| (Token::Iri(inside.trim_start_matches('!'), is_full), inside.len() + 2))
}

fn symbol(text: &str) -> Option<(Token<'_>, usize)> {
    SYMBOLS.into_iter().find(|symbol| text.starts_with(symbol)).map(|symbol| (Token::Symbol(symbol), symbol.len()))
}

fn string(text: &str) -> Result<(Token<'_>, usize), String> {
    let (mut value, mut characters) = (String::new(), text.char_indices().skip(1));
    while let Some((at, character)) = characters.next() {
        if character == '"' {
            return Ok((Token::String(value), at + 1));
        }
        let escape = if character == '\\' { characters.next().map(|next| next.1) } else { None };
        let mut hex = |len| {
            char::from_u32(
                u32::from_str_radix(&characters.by_ref().take(len).map(|next| next.1).collect::<String>(), 16).ok()?,
            )
        };
        let decoded = match escape {
            None => Some(character),
            Some('u') => hex(4),
            Some('U') => hex(8),
            Some(letter) => escaped(letter),
        };
        value.push(decoded.ok_or("This string has an escape that is not valid")?);
    }
    Err("This string is not closed".into())
}
