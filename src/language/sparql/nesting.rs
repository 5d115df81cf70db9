//! A look at a query's text before the parser's, which recurses, and which names no unknown prefix.

use crate::query::{MAX_NESTING, too_deep};
use crate::term::{Prefixes, spelling};
use crate::{Error, ErrorKind, Result};

/// A chain of operators, unions or optional parts becomes a tree as deep as it is long.
const MOST_LINKS: usize = 2000;

/// The parser also recurses on each operator of a sum or a product, and on each sign.
const MOST_OPERATORS: usize = 400;

/// The words and marks of a query, with their offsets. Strings, IRIs and comments are left out.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text.get(at..)?;
            let first = rest.chars().next()?;
            let is_word = |c: char| c.is_alphanumeric() || "_:?$%".contains(c);
            let (len, kept) = match first {
                '#' => (rest.find(['\n', '\r']).unwrap_or(rest.len()), false),
                '"' | '\'' => (string_len(rest), false),
                '<' => iri_len(rest).map_or((1, true), |len| (len, false)),
                _ if is_word(first) => (word_len(rest, is_word), true),
                _ => (first.len_utf8(), !first.is_whitespace()),
            };
            at += len;
            if kept {
                return Some((at - len, &rest[..len]));
            }
        }
    })
}

fn word_len(text: &str, is_word: impl Fn(char) -> bool) -> usize {
    let is_variable = text.starts_with(['?', '$']) || text.starts_with(|first: char| first.is_ascii_digit());
    let mut escaped = false;
    let end = text.find(|c: char| {
        !(std::mem::replace(&mut escaped, c == '\\')
            || c == '\\'
            || is_word(c)
            || !is_variable && matches!(c, '-' | '.'))
    });
    text[..end.unwrap_or(text.len())].trim_end_matches('.').len()
}

/// Brackets in what looks like an IRI count if they do not balance, since `<` may be an operator.
fn iri_len(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c))?;
    (text[end..].starts_with('>') && text[..end].matches(['(', '[']).count() < 16).then_some(end + 1)
}

fn string_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = &bytes[..if bytes.starts_with(&[bytes[0]; 3]) { 3 } else { 1 }];
    let mut at = quote.len();
    while at < bytes.len() && !bytes[at..].starts_with(quote) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + quote.len()).min(bytes.len())
}

/// Fails if the query would make a tree too deep for the stack.
pub fn check(text: &str) -> Result<()> {
    // For each open bracket, the links and the operators on the way to it.
    let (mut open, mut current, mut previous) = (Vec::new(), (0, 0), "");
    let mut in_values = false;
    for (offset, token) in tokens(text) {
        let is = |keyword: &str| token.eq_ignore_ascii_case(keyword);
        in_values = (in_values || is("values") || is("data")) && token != "}";
        match token {
            "(" | "[" | "{" => {
                current.0 += usize::from(token == "{");
                open.push(current);
            }
            ")" | "]" | "}" => current = open.pop().unwrap_or_default(),
            "," | "." | ";" => current.1 = open.last().map_or(0, |outer| outer.1),
            "|" | "&" if previous != token => current = (current.0 + 1, open.last().map_or(0, |outer| outer.1)),
            "+" | "-" | "*" | "/" | "!" if !in_values => current = (current.0 + 1, current.1 + 1),
            _ => current.0 += usize::from(is("filter") || is("bind") || is("as")),
        }
        previous = token;
        if open.len() > MAX_NESTING {
            return Err(too_deep().at_offset(text, offset));
        }
        if current.0 > MOST_LINKS || current.1 > MOST_OPERATORS {
            return Err(Error::limit(
                "The query chains too many operators or groups. VALUES and IN take lists of any length",
            )
            .at_offset(text, offset));
        }
    }
    Ok(())
}

/// The error for the first prefix that neither the query nor the store declares.
pub fn unknown_prefix(text: &str, prefixes: &Prefixes) -> Option<Error> {
    let (mut known, mut declaring): (Vec<&str>, _) = (prefixes.iter().map(|entry| entry.0).collect(), false);
    for (offset, token) in tokens(text) {
        let prefixed = token.split_once(':').filter(|parts| parts.0 != "_" && !parts.0.contains(['?', '$']));
        match prefixed {
            Some((prefix, _)) if declaring => known.push(prefix),
            Some((prefix, local)) if !known.contains(&prefix) => {
                let suggestions: Vec<String> =
                    spelling::nearest(prefix, known, 3).iter().map(|near| format!("{near}:{local}")).collect();
                let advice = suggestions
                    .first()
                    .map_or("Declare it with PREFIX".to_owned(), |best| format!("Did you mean \"{best}\"?"));
                let error =
                    Error::new(ErrorKind::UnknownName, format!("Unknown prefix \"{prefix}\" in \"{token}\". {advice}"));
                return Some(error.suggesting(suggestions).at_offset(text, offset));
            }
            _ => {}
        }
        declaring = token.eq_ignore_ascii_case("prefix");
    }
    None
}
