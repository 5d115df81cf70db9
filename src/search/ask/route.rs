//! A way from one type of thing to another.

use super::cost::Cost;
use super::meaning::Types;
use crate::schema::NodeType;
use crate::term::TermId;

/// One step of a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Step {
    pub property: TermId,
    pub backwards: bool,
    pub repeated: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Route {
    pub steps: Vec<Step>,
    pub cost: Cost,
    /// Its values run against the measure that was asked for.
    pub is_inverted: bool,
    /// It takes the link that was named the other way than the words suggest.
    pub is_turned: bool,
}

/// Where a route is to end.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Goal {
    /// Without any, every type will do.
    pub types: Types,
    /// These and the wider types that the goal has too. A route does not pass through any of them.
    pub all_types: Types,
    /// The very things or values, when they were named.
    pub terms: Vec<TermId>,
}

impl Goal {
    pub fn of(types: &[NodeType]) -> Self {
        Self { types: types.into(), all_types: types.into(), terms: Vec::new() }
    }

    /// Whether it is a value and no particular resource.
    pub fn is_literal(&self) -> bool {
        self.types.iter().all(|node_type| node_type.is_literal())
    }

    pub fn admits(&self, node_type: NodeType) -> bool {
        self.types.is_empty() || self.types.binary_search(&node_type).is_ok()
    }
}
