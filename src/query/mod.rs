//! The algebra, its planner and its executor. SPARQL, SeRQL and searches are all translated into this algebra.

mod active_graph;
pub mod algebra;
mod batch;
#[cfg(feature = "full")]
pub(crate) mod bindings;
mod context;
mod evaluate;
mod execute;
mod explain;
pub mod expression;
mod guard;
#[cfg(feature = "full")]
mod modifiers;
mod plan;
#[cfg(feature = "full")]
pub mod results;
mod row_set;
mod run;
mod term_order;
#[cfg(test)]
#[cfg(feature = "full")]
mod tests;
mod variable_set;

pub use context::{Context, Dataset, Settings};
pub use explain::PlanNode;
pub use guard::Guard;
pub use run::{Form, Query, Solutions, Triples};

/// The deepest nesting in the text of a query.
pub const MAX_NESTING: usize = 200;

/// The most variables in the text of a query.
pub const MAX_VARIABLES: usize = 10_000;

/// The error for a query that is nested deeper than [`MAX_NESTING`].
pub fn too_deep() -> crate::Error {
    crate::Error::limit("The query is nested more than 200 levels deep")
}
