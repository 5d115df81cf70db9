//! The algebra, its planner and its executor.

pub mod expression;
pub mod results;
