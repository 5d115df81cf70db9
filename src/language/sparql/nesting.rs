//! A bound on a query's depth, checked before the parser recurses into it.

use super::tokens::tokens;
use crate::query::{MAX_NESTING, too_deep};
use crate::{Error, Result};

/// A chain of operators, unions or optional parts becomes a tree as deep as it is long.
const MOST_LINKS: usize = 2000;

/// The parser also recurses on each operator of a sum or a product, and on each sign.
const MOST_OPERATORS: usize = 400;

/// What lies on the way from the root of the tree to a token.
#[derive(Clone, Copy, Default)]
struct Depth {
    links: usize,
    operators: usize,
    /// Whether it is within `(` or `[`, and not directly in a group or a clause.
    bracketed: bool,
    /// Whether it is in a block of `VALUES` or `DATA`, which is flat however long.
    in_data: bool,
}

/// Fails if the query would make a tree too deep for the stack.
pub fn check(text: &str) -> Result<()> {
    // For each open bracket, the depth just outside it.
    let (mut open, mut current, mut previous) = (Vec::<Depth>::new(), Depth::default(), "");
    let mut data_follows = false;
    for (offset, token) in tokens(text) {
        let outer_operators = open.last().map_or(0, |outer| outer.operators);
        let counted = usize::from(!current.in_data && !data_follows);
        match token {
            "{" => {
                current.links += usize::from(!current.in_data);
                open.push(current);
                (current.bracketed, current.in_data, data_follows) = (false, counted == 0, false);
            }
            "(" | "[" => {
                // Each filter, binding and computed column has such a bracket.
                current.links += if token == "(" && !current.bracketed { counted } else { 0 };
                open.push(current);
                current.bracketed = true;
            }
            ")" | "]" | "}" => current = open.pop().unwrap_or_default(),
            ";" if open.is_empty() => current = Depth::default(),
            "," | "." | ";" => current.operators = outer_operators,
            "|" | "&" if previous != token => (current.links, current.operators) = (current.links + 1, outer_operators),
            "+" | "-" | "*" | "/" | "!" => {
                (current.links, current.operators) = (current.links + counted, current.operators + counted);
            }
            _ if previous == "@" => {}
            _ => data_follows |= token.eq_ignore_ascii_case("values") || token.eq_ignore_ascii_case("data"),
        }
        previous = token;
        if open.len() > MAX_NESTING {
            return Err(too_deep().at_offset(text, offset));
        }
        if current.links > MOST_LINKS || current.operators > MOST_OPERATORS {
            return Err(Error::limit(
                "The query chains too many operators or groups. VALUES and IN take lists of any length",
            )
            .at_offset(text, offset));
        }
    }
    Ok(())
}
