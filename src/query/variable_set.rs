//! Sets of a query's variables.

use super::algebra::Variable;

/// One bit for each variable.
#[derive(Debug, Clone, Default)]
pub struct VariableSet {
    words: Vec<u64>,
}

impl VariableSet {
    pub fn contains(&self, variable: Variable) -> bool {
        self.words.get(variable.index() / 64).is_some_and(|word| word >> (variable.0 % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn insert(&mut self, variable: Variable) {
        let word = variable.index() / 64;
        self.words.resize(self.words.len().max(word + 1), 0);
        self.words[word] |= 1 << (variable.0 % 64);
    }

    pub fn remove(&mut self, variable: Variable) {
        if let Some(word) = self.words.get_mut(variable.index() / 64) {
            *word &= !(1 << (variable.0 % 64));
        }
    }

    pub fn insert_all(&mut self, variables: &[Variable]) {
        variables.iter().for_each(|&variable| self.insert(variable));
    }

    /// Adds the members of another set.
    pub fn unite(&mut self, other: &Self) {
        self.words.resize(self.words.len().max(other.words.len()), 0);
        self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own |= other);
    }

    /// Removes the members of another set.
    pub fn subtract(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own &= !other);
    }
}

impl From<&[Variable]> for VariableSet {
    fn from(variables: &[Variable]) -> Self {
        let mut set = Self::default();
        set.insert_all(variables);
        set
    }
}
