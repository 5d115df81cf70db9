//! SeRQL, in the dialects of Sesame and of ClioPatria.

mod clauses;
mod conditions;
mod lexer;
mod parser;
mod paths;
mod set_operations;

use std::rc::Rc;

use crate::Result;
use crate::query::{Context, Query};

/// Prepares a query. The store's prefixes need no declaration.
pub fn prepare(text: &str, context: Context) -> Result<Query> {
    let (variables, select, form) = parser::Parser::new(text, &context)?.query()?;
    Ok(Query { context: Rc::new(context), variables, select, form })
}
