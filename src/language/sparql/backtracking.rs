//! Keeping the parser's time in proportion to the query, since no timeout reaches into it.
//!
//! It reads what follows `!` twice, and the arguments of some calls, so each such level doubles its time.
//! People do nest `REPLACE` dozens deep. The inner calls are therefore respelled as IRIs, whose arguments it reads
//! once, and what doubling remains is bounded.

use super::tokens::tokens;
use crate::query::expression::Function;
use crate::{Error, Result};

/// The parser may read each token this many times, and then [`SPARE_READS`] more tokens in all.
const READS_PER_TOKEN: usize = 16;
const SPARE_READS: usize = 20_000;

/// The functions with an optional last argument: the keyword, an IRI of its length, and the fewest arguments.
static OPTIONAL: [(&str, &str, usize, Function); 3] = [
    ("regex", "<r-:>", 2, Function::Regex),
    ("substr", "<s-:s>", 2, Function::SubStr),
    ("replace", "<r-:re>", 3, Function::Replace),
];

/// The function for which an IRI stands in a respelled query.
pub fn stood_for(iri: &str, arguments: usize) -> Option<Function> {
    let (.., fewest, function) = OPTIONAL.iter().find(|entry| entry.1.get(1..entry.1.len() - 1) == Some(iri))?;
    (*fewest..=fewest + 1).contains(&arguments).then_some(*function)
}

/// An open bracket, or the whole text.
#[derive(Default)]
struct Level {
    /// The tokens within it, each as often as it is read.
    reads: usize,
    doublings: u32,
    commas: usize,
    /// Whether it is `(` or `[`.
    bracketed: bool,
    /// Whether it holds the arguments of one of [`OPTIONAL`], or a part of them.
    in_call: bool,
    /// For a call that may be respelled, the offset of its keyword, its IRI and its fewest arguments.
    stand_in: Option<(usize, &'static str, usize)>,
}

impl Level {
    /// The level that a bracket opens within this one, after the token `name`.
    fn inner(&self, bracket: &str, (offset, name): (usize, &str), negated: bool) -> Self {
        let mut inner = Self { doublings: negated.into(), bracketed: bracket != "{", ..Self::default() };
        if bracket == "(" {
            // The parser needs no space after a keyword, so this one may have another before it.
            let ends_with = |keyword: &str| {
                name.get(name.len().saturating_sub(keyword.len())..)
                    .is_some_and(|end| end.eq_ignore_ascii_case(keyword))
            };
            let optional = OPTIONAL.iter().find(|entry| ends_with(entry.0) && !name.contains([':', '?', '$']));
            // In a clause, a call by IRI is also tried as an aggregate.
            let is_by_iri = !self.bracketed && name.contains([':', '>']);
            inner.doublings += u32::from(optional.is_some() || is_by_iri || ends_with("group_concat"));
            inner.in_call = self.in_call || optional.is_some();
            inner.stand_in = optional
                .filter(|entry| self.in_call && entry.0.len() == name.len())
                .map(|entry| (offset, entry.1, entry.2));
        }
        inner
    }
}

/// The text with its inner calls respelled, or a `limit` error if it would still take too long to parse.
pub fn tame(text: &str) -> Result<String> {
    let most = SPARE_READS.saturating_add(tokens(text).count().saturating_mul(READS_PER_TOKEN));
    let (mut spelled, mut open, mut level) = (text.to_owned(), Vec::new(), Level::default());
    let (mut previous, mut negated, mut rest) = ((0, ""), false, tokens(text));
    // The empty token closes a bracket that the text leaves open.
    while let Some((offset, token)) = rest.next().or((!open.is_empty()).then_some((text.len(), ""))) {
        level.reads += 1;
        match token {
            "(" | "[" | "{" => {
                let inner = level.inner(token, previous, negated);
                open.push(std::mem::replace(&mut level, inner));
            }
            ")" | "]" | "}" | "" => {
                let Some(outer) = open.pop() else { continue };
                let mut inner = std::mem::replace(&mut level, outer);
                if let Some((start, iri, fewest)) = inner.stand_in
                    && (fewest..=fewest + 1).contains(&(inner.commas + 1))
                {
                    spelled.replace_range(start..start + iri.len(), iri);
                    inner.doublings -= 1;
                }
                level.reads = level.reads.saturating_add(inner.reads.saturating_mul(1 << inner.doublings));
                if level.reads > most {
                    let cause =
                        "The query nests too many negations or calls within one another. Give some a name with BIND";
                    return Err(Error::limit(cause).at_offset(text, offset));
                }
            }
            "," => level.commas += 1,
            _ => {}
        }
        // A negation reaches over the name of a function, or over NOT EXISTS.
        negated = token == "!" || negated && (token.len() > 1 || token == ":");
        previous = (offset, token);
    }
    Ok(spelled)
}
