//! The namespace that each prefix has, as elements open and close.

use foldhash::HashMap;

#[derive(Debug, Default)]
pub struct Bindings {
    /// For each prefix, its namespaces from the outermost in.
    bound: HashMap<Box<str>, Vec<String>>,
    /// The prefixes in order of declaration.
    declared: Vec<Box<str>>,
}

impl Bindings {
    /// A point to [release](Self::release) back to.
    #[inline]
    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    pub fn bind(&mut self, prefix: &str, namespace: &str) {
        self.bound.entry(prefix.into()).or_default().push(namespace.to_owned());
        self.declared.push(prefix.into());
    }

    pub fn release(&mut self, mark: usize) {
        while self.declared.len() > mark {
            self.declared.pop().and_then(|prefix| self.bound.get_mut(&prefix)).and_then(Vec::pop);
        }
    }

    pub fn get(&self, prefix: &str) -> Option<&str> {
        self.bound.get(prefix)?.last().map(String::as_str)
    }

    pub fn prefixes(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(|prefix| &**prefix)
    }
}
