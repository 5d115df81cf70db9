//! A bound on a query's depth, checked before the parser recurses into it.

use super::tokens::tokens;
use crate::query::{MAX_NESTING, too_deep};
use crate::{Error, Result};

/// A chain of operators, unions or optional parts becomes a tree as deep as it is long.
const MOST_LINKS: usize = 2000;

/// The parser also recurses on each operator of a sum or a product, and on each sign.
const MOST_OPERATORS: usize = 400;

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
