//! Calling spargebra, and making up for where it differs from the specification or explains too little.

use spargebra::{SparqlParser, SparqlSyntaxError};

use super::tokens::{placed, tokens};
use super::{backtracking, nesting};
use crate::term::Prefixes;
use crate::{Error, Result};

/// Parses a query or an update, as `grammar` does.
pub fn parse<T>(
    text: &str,
    prefixes: &Prefixes,
    base: Option<&str>,
    grammar: fn(SparqlParser, &str) -> Result<T, SparqlSyntaxError>,
) -> Result<T> {
    nesting::check(text)?;
    let run = |spelled: &str, base| {
        grammar(parser(text, prefixes, base)?, spelled).map_err(|error| explain(&error, text, prefixes))
    };
    let spelled = lower_booleans(backtracking::tame(text)?, text);
    if let Some(blanked) = without_doubtful_iris(&spelled, text) {
        run(&blanked, base.or(Some("a:/")))?;
    }
    run(&spelled, base)
}

/// Like every keyword, `true` and `false` ignore case. `spelled` has its tokens where `text` has them.
fn lower_booleans(mut spelled: String, text: &str) -> String {
    for (offset, token) in tokens(text) {
        if ["true", "false"].iter().any(|word| token.eq_ignore_ascii_case(word)) {
            spelled[offset..offset + token.len()].make_ascii_lowercase();
        }
    }
    spelled
}

/// The longest token wins, so `?x<?a&&?b>?y` holds an IRI. The parser would read two comparisons, and with them
/// any brackets that the bound on nesting took for a part of the IRI. So if an IRI in round brackets could be read
/// that way, this gives the text with an IRI in its place that cannot, and that text must parse too.
fn without_doubtful_iris(spelled: &str, text: &str) -> Option<String> {
    let mut blanked = None;
    for (offset, token, place) in placed(text) {
        let Some(iri) = token.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) else { continue };
        let has_host = iri.trim_start_matches(|letter: char| letter.is_ascii_alphabetic()).starts_with("://");
        if place.within == "(" && !has_host {
            let blank: String = iri.chars().map(|own| if own.is_ascii() { '~' } else { own }).collect();
            blanked.get_or_insert_with(|| spelled.to_owned()).replace_range(offset + 1..offset + 1 + iri.len(), &blank);
        }
    }
    blanked
}

/// For `SELECT *`, the names of the variables in the order of the text, where the parser gives them by the alphabet.
pub fn star_order(text: &str) -> Option<Vec<&str>> {
    let is_any = |token: &str, words: &[&str]| words.iter().any(|word| token.eq_ignore_ascii_case(word));
    let mut rest = tokens(text)
        .map(|(_, token)| token)
        .skip_while(|token| !is_any(token, &["select"]))
        .skip_while(|token| is_any(token, &["select", "distinct", "reduced"]));
    (rest.next()? == "*").then(|| rest.filter_map(|token| token.strip_prefix(['?', '$'])).collect())
}

fn parser(text: &str, prefixes: &Prefixes, base: Option<&str>) -> Result<SparqlParser> {
    let mut parser = SparqlParser::new();
    if let Some(base) = base {
        parser = parser
            .with_base_iri(base)
            .map_err(|cause| Error::usage(format!("The base \"{base}\" is not an absolute IRI ({cause})")))?;
    }
    for (name, namespace) in
        prefixes.iter().filter(|(name, namespace)| text.contains(name) && crate::syntax::iri::is_valid(namespace))
    {
        parser = parser.with_prefix(name, namespace).map_err(|cause| Error::usage(cause.to_string()))?;
    }
    Ok(parser)
}

/// The parser's message has the form "error at 1:8: expected one of …".
fn explain(error: &SparqlSyntaxError, text: &str, prefixes: &Prefixes) -> Error {
    let message = error.to_string();
    let place = message.strip_prefix("error at ").and_then(|rest| {
        let (line, rest) = rest.split_once(':')?;
        let (column, expected) = rest.split_once(": ")?;
        Some((line.parse::<u32>().ok()?, column.parse::<u32>().ok()?, expected))
    });
    let Some((line, column, expected)) = place else { return Error::syntax(message) };
    if let Some(error) = unknown_prefix(text, prefixes) {
        return error;
    }
    let short = expected.split(", ").filter(|option| !option.starts_with('[')).take(12).collect::<Vec<_>>().join(", ");
    let found: String = text
        .lines()
        .nth(line as usize - 1)
        .unwrap_or_default()
        .chars()
        .skip((column as usize).saturating_sub(12))
        .take(30)
        .collect();
    Error::syntax(format!("The query does not parse near \"{}\": {short}", found.trim())).at(line, column)
}

/// The error for the first prefix that neither the query nor the store declares.
fn unknown_prefix(text: &str, prefixes: &Prefixes) -> Option<Error> {
    let (mut known, mut declaring): (Vec<&str>, _) = (prefixes.iter().map(|entry| entry.0).collect(), false);
    for (offset, token) in tokens(text) {
        let prefixed = token.split_once(':').filter(|parts| parts.0 != "_" && !parts.0.starts_with('<'));
        match prefixed {
            Some((prefix, _)) if declaring => known.push(prefix),
            Some((prefix, local)) if !known.contains(&prefix) => {
                return Some(
                    crate::term::unknown_prefix(prefix, local, known, "Declare it with PREFIX").at_offset(text, offset),
                );
            }
            _ => {}
        }
        declaring = token.eq_ignore_ascii_case("prefix");
    }
    None
}
