//! Variables and blank nodes, and how far their names reach.

use foldhash::{HashMap, HashSet};

use super::lexer::Token;
use super::parser::Parser;
use crate::query::MAX_VARIABLES;
use crate::query::algebra::{Slot, Variable, Variables};
use crate::query::expression::Aggregate;
use crate::{Error, Result};

/// The variables that are in scope after a pattern (SPARQL 1.1, 18.2.1).
pub(super) type InScope = HashSet<Variable>;

/// Each blank node label, with its variable and the offset of the basic graph pattern or template that it belongs to.
pub(super) type Labels = HashMap<String, (Variable, usize)>;

/// The names in one query or one operation of an update.
#[derive(Default)]
pub(super) struct Names<'a> {
    pub variables: Variables,
    pub scope: Scope<'a>,
    pub labels: Labels,
    /// A triple term that is not constant is a hidden variable, whose parts are kept here.
    pub triple_terms: HashMap<Variable, [Slot; 3]>,
    /// The order in which names first appear in the text, which is the order of the columns of `SELECT *`.
    ranks: HashMap<String, usize>,
    /// How much of [`MAX_VARIABLES`] is used.
    counted: usize,
}

/// What belongs to one query or subquery alone.
#[derive(Default)]
pub(super) struct Scope<'a> {
    by_name: HashMap<String, Variable>,
    pub aggregates: Vec<(Variable, Aggregate)>,
    /// An aggregate that is written twice is computed once.
    pub aggregates_by_text: HashMap<&'a str, Variable>,
    pub allows_aggregates: bool,
}

impl Names<'_> {
    /// The variable that has a name in the current scope.
    pub fn named(&mut self, name: &str) -> Variable {
        if let Some(&variable) = self.scope.by_name.get(name) {
            return variable;
        }
        let variable = self.variables.add(name);
        self.scope.by_name.insert(name.to_owned(), variable);
        variable
    }

    /// A variable that the text cannot name. The planner tells these by their `_:`.
    pub fn hidden(&mut self) -> Variable {
        self.variables.add(&format!("_:{}", self.variables.width()))
    }

    /// What `*` stands for: the variables that have names, in the order of the text.
    pub fn star(&self, in_scope: &InScope) -> Vec<Variable> {
        let with_rank = |&variable: &Variable| Some((*self.ranks.get(self.variables.name(variable))?, variable));
        let mut ranked: Vec<_> = in_scope.iter().filter_map(with_rank).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, variable)| variable).collect()
    }
}

impl Parser<'_> {
    pub(super) fn at_variable(&self) -> bool {
        matches!(self.token, Token::Variable(_))
    }

    pub(super) fn variable(&mut self) -> Result<Variable> {
        let Token::Variable(name) = &self.token else { return Err(self.expected("a variable")) };
        let variable = self.names.named(name);
        if !self.names.ranks.contains_key(name) {
            self.names.ranks.insert(name.clone(), self.names.ranks.len());
            self.count_variable()?;
        }
        self.advance()?;
        Ok(variable)
    }

    /// Counts a variable, an aggregate or a resource to describe against the limit.
    pub(super) fn count_variable(&mut self) -> Result<()> {
        self.names.counted += 1;
        if self.names.counted > MAX_VARIABLES {
            let message = "The query has more than 10,000 variables, aggregates and resources to describe";
            return Err(self.place(Error::limit(message), self.offset()));
        }
        Ok(())
    }

    /// The variable for a blank node label in the block of triples that starts at `block`.
    pub(super) fn labelled(&mut self, label: String, block: usize) -> Result<Variable> {
        match self.names.labels.get(&label) {
            Some(&(variable, home)) if home == block => Ok(variable),
            Some(_) => {
                let message = format!("The blank node _:{label} is already used in another group or operation");
                Err(self.error(self.offset(), message))
            }
            None => {
                let variable = self.names.variables.add(&format!("_:{label}"));
                self.names.labels.insert(label, (variable, block));
                Ok(variable)
            }
        }
    }

    /// An error that says something of a variable.
    pub(super) fn variable_error(&self, offset: usize, variable: Variable, fault: &str) -> Error {
        self.error(offset, format!("?{} {fault}", self.names.variables.name(variable)))
    }
}
