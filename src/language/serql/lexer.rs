//! The tokens of SeRQL.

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
    Mark(&'a str),
    End,
}

const MARKS: [&str; 19] =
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

fn token(text: &str) -> Result<(Token<'_>, usize), String> {
    if text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        let (name, after) = text.split_at(name_len(text));
        return Ok(match after.strip_prefix(':').map(|after| &after[..name_len(after)]) {
            Some(local) => (Token::Prefixed(name, local), name.len() + 1 + local.len()),
            None => (Token::Name(name), name.len()),
        });
    }
    let sign = usize::from(text.starts_with(['+', '-']));
    let digits = text[sign..]
        .find(|character: char| !character.is_ascii_digit() && character != '.')
        .unwrap_or(text.len() - sign);
    if text[..sign + digits].parse::<f64>().is_ok() {
        return Ok((Token::Number(&text[..sign + digits]), sign + digits));
    }
    if let Some((inside, _)) = text
        .strip_prefix('<')
        .and_then(|rest| rest.split_once(['>', ' ', '\n', '\t', '<', '"']))
        .filter(|parts| text[1 + parts.0.len()..].starts_with('>'))
        && (inside.starts_with('!') || inside.starts_with(char::is_alphabetic) && inside.contains(':'))
    {
        return Ok((Token::Iri(inside.trim_start_matches('!'), inside.starts_with('!')), inside.len() + 2));
    }
    if text.starts_with('"') {
        return string(text);
    }
    let mark = MARKS.iter().find(|mark| text.starts_with(**mark));
    let advice = if text.starts_with(['?', '$']) { ". A SeRQL variable has no sign before it" } else { "" };
    mark.map(|mark| (Token::Mark(mark), mark.len()))
        .ok_or_else(|| format!("Unexpected \"{}\"{advice}", text.chars().next().unwrap_or(' ')))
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
        let meant = match escape {
            None => Some(character),
            Some('u') => hex(4),
            Some('U') => hex(8),
            Some(letter) => "tbnrf\"'\\".find(letter).map(|place| char::from(b"\t\x08\n\r\x0c\"'\\"[place])),
        };
        value.push(meant.ok_or("This string has an escape that is not valid")?);
    }
    Err("This string is not closed".into())
}
