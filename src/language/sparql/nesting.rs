//! Bounds on a query's depth and breadth, checked before the parser meets it.

use super::tokens::placed;
use crate::compact::Pool;
use crate::query::{MAX_NESTING, MAX_VARIABLES, too_deep};
use crate::{Error, Result};

/// A chain of operators, unions or optional parts becomes a tree as deep as it is long.
const MOST_LINKS: usize = 2000;

/// The parser also recurses on each operator of a sum or a product, and on each sign.
const MOST_OPERATORS: usize = 400;

/// The parser compares each of these with all the others, as it does with variables.
const AGGREGATES: [&str; 7] = ["count", "sum", "min", "max", "avg", "sample", "group_concat"];

/// Fails if the query would make a tree too deep for the stack, or is too broad to parse in good time.
pub fn check(text: &str) -> Result<()> {
    check_depth(text)?;
    check_breadth(text)
}

fn too_long(text: &str, offset: usize) -> Error {
    Error::limit("The query chains too many operators or groups. VALUES and IN take lists of any length")
        .at_offset(text, offset)
}

/// What lies on the way from the root of the tree to a token.
#[derive(Clone, Copy, Default)]
struct Depth {
    links: usize,
    operators: usize,
}

fn check_depth(text: &str) -> Result<()> {
    let (mut open, mut depth, mut previous) = (Vec::<Depth>::new(), Depth::default(), "");
    for (offset, token, place) in placed(text) {
        let outer_operators = open.last().map_or(0, |outer| outer.operators);
        match token {
            "(" | "[" | "{" => {
                // Each filter, binding and computed column has a round bracket directly in its group or clause.
                let is_link = token == "{" || token == "(" && matches!(place.within, "{" | "");
                depth.links += usize::from(is_link && !place.in_data);
                open.push(depth);
            }
            ")" | "]" | "}" => depth = open.pop().unwrap_or_default(),
            _ if place.in_data => {}
            ";" if open.is_empty() => depth = Depth::default(),
            "," | "." | ";" => depth.operators = outer_operators,
            "|" | "&" if previous != token => depth = Depth { links: depth.links + 1, operators: outer_operators },
            "+" | "-" | "*" | "/" | "!" => depth = Depth { links: depth.links + 1, operators: depth.operators + 1 },
            _ => depth.links += usize::from(token.eq_ignore_ascii_case("values")),
        }
        previous = token;
        if open.len() > MAX_NESTING {
            return Err(too_deep().at_offset(text, offset));
        }
        if depth.links > MOST_LINKS || depth.operators > MOST_OPERATORS {
            return Err(too_long(text, offset));
        }
    }
    Ok(())
}

/// Counts what is a flat list in the text, and yet a chain or a table to the parser.
fn check_breadth(text: &str) -> Result<()> {
    let (mut variables, mut aggregates) = (Pool::default(), 0);
    // Each object of a path, and each resource to describe, is a link.
    let (mut links, mut has_paths, mut describes) = (0, false, false);
    for (offset, token, place) in placed(text) {
        let in_patterns = place.within != "(";
        match token {
            _ if token.len() > 1 && token.starts_with(['?', '$']) => _ = variables.intern(0, &token[1..])?,
            _ if place.in_data => {}
            "{" => describes = false,
            ";" if place.within.is_empty() => (links, has_paths) = (0, false),
            "*" | "+" | "?" | "|" | "!" => (links, has_paths) = (links + usize::from(in_patterns), true),
            "," => links += usize::from(in_patterns && has_paths),
            "(" => links += usize::from(place.within == "[" && has_paths),
            _ => {
                let is_describe = token.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("describe"));
                describes |= is_describe && place.within.is_empty();
                links += usize::from(describes);
                aggregates += usize::from(AGGREGATES.iter().any(|name| token.eq_ignore_ascii_case(name)));
            }
        }
        if links > MOST_LINKS {
            return Err(too_long(text, offset));
        }
        if variables.bound() - 1 + aggregates > MAX_VARIABLES {
            return Err(Error::limit("The query has more than 10,000 variables and aggregates").at_offset(text, offset));
        }
    }
    Ok(())
}
