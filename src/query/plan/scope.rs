//! What surrounds the part of a query that is being planned.

use crate::query::algebra::{Algebra, Variable, collect};
use crate::query::execute::Needs;
use crate::query::variable_set::VariableSet;

#[derive(Debug, Clone)]
pub struct Scope {
    /// The variables that are bound in every solution that comes in.
    certain: VariableSet,
    /// The variables that may be bound in some. These include the certain ones.
    possible: VariableSet,
    /// The variables whose outer values count as constants, as they do within `EXISTS`.
    pub substituted: Vec<Variable>,
    /// Holds the name of the graph being read. It is always live.
    pub graph: Option<Variable>,
    pub needs: Needs,
    /// The estimated number of rows that come in, over the whole query.
    pub rows: f64,
}

impl Scope {
    /// The scope of a whole query or subquery, which sees nothing from outside but its graph.
    pub fn new(graph: Option<Variable>, mut needs: Needs) -> Self {
        let bound = VariableSet::from(graph.as_slice());
        needs.live.unite(&bound);
        Self { certain: bound.clone(), possible: bound, substituted: Vec::new(), graph, needs, rows: 1.0 }
    }

    pub fn is_certain(&self, variable: Variable) -> bool {
        self.certain.contains(variable)
    }

    pub fn is_possible(&self, variable: Variable) -> bool {
        self.possible.contains(variable)
    }

    pub fn is_live(&self, variable: Variable) -> bool {
        self.needs.live.contains(variable)
    }

    pub fn add_certain(&mut self, variables: &[Variable]) {
        self.certain.insert_all(variables);
        self.possible.insert_all(variables);
    }

    pub fn add_possible(&mut self, variables: &[Variable]) {
        self.possible.insert_all(variables);
    }

    pub fn unbind(&mut self, variable: Variable) {
        self.certain.remove(variable);
        self.possible.remove(variable);
    }

    /// Adds what a pattern binds.
    pub fn bind(&mut self, algebra: &Algebra) {
        self.add_possible(&collect(|found| algebra.mentioned(found)));
        self.add_certain(&collect(|found| algebra.certain(found)));
    }

    /// This scope with more variables that are read later.
    pub fn keeping(&self, variables: &[Variable]) -> Self {
        let mut scope = self.clone();
        scope.needs.live.insert_all(variables);
        scope
    }

    /// The scope of a nested plan. That has to give back only the number of its row and what it binds anew.
    pub fn nested(&self, row_number: Variable) -> Self {
        let mut scope = self.clone();
        scope.needs.live.subtract(&self.certain);
        scope.needs.live.insert(row_number);
        scope.needs.live.insert_all(self.graph.as_slice());
        scope
    }
}

/// The variables that the parts of a query which are still to be planned mention.
pub struct Uses {
    /// By variable, the number of those parts.
    counts: Vec<u32>,
    variables: VariableSet,
}

impl Uses {
    pub fn new<'a>(parts: impl Iterator<Item = &'a [Variable]>) -> Self {
        let mut uses = Self { counts: Vec::new(), variables: VariableSet::default() };
        for &variable in parts.flatten() {
            uses.counts.resize(uses.counts.len().max(variable.index() + 1), 0);
            uses.counts[variable.index()] += 1;
            uses.variables.insert(variable);
        }
        uses
    }

    pub fn count(&self, variable: Variable) -> u32 {
        self.counts.get(variable.index()).copied().unwrap_or(0)
    }

    pub fn variables(&self) -> &VariableSet {
        &self.variables
    }

    /// Takes out a part, given its variables.
    pub fn remove(&mut self, part: &[Variable]) {
        for &variable in part {
            self.counts[variable.index()] -= 1;
            if self.counts[variable.index()] == 0 {
                self.variables.remove(variable);
            }
        }
    }
}
