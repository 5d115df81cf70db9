//! The prefixes that a document being written uses.

use foldhash::HashMap;

use crate::term::Prefixes;

#[derive(Debug)]
pub struct UsedPrefixes {
    /// The store's prefix for each namespace.
    names: HashMap<Box<str>, String>,
    /// The namespace of each prefix that has been asked for.
    used: HashMap<Box<str>, String>,
    invented: usize,
}

impl UsedPrefixes {
    pub fn new(prefixes: &Prefixes) -> Self {
        let best = |(_, namespace)| Some((Box::from(namespace), prefixes.compact(namespace)?.0.to_owned()));
        Self { names: prefixes.iter().filter_map(best).collect(), used: HashMap::default(), invented: 0 }
    }

    /// Drops the prefixes that a format cannot have.
    pub fn retain(&mut self, fits: impl Fn(&str) -> bool) {
        self.names.retain(|_, name| fits(name));
    }

    pub fn name(&self, namespace: &str) -> Option<&str> {
        self.names.get(namespace).map(String::as_str)
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.contains_key(name)
    }

    /// The used prefixes with their namespaces, by name.
    pub fn used(&self) -> Vec<(&str, &str)> {
        let mut used: Vec<_> = self.used.iter().map(|(name, namespace)| (&**name, namespace.as_str())).collect();
        used.sort_unstable();
        used
    }

    /// Notes that a namespace is used, if it has a prefix.
    pub fn mark(&mut self, namespace: &str) {
        if let Some(name) = self.names.get(namespace).filter(|name| !self.used.contains_key(name.as_str())) {
            self.used.insert(name.as_str().into(), namespace.into());
        }
    }

    /// Gives a namespace this prefix, which no other then has.
    pub fn fix(&mut self, name: &str, namespace: &str) {
        self.retain(|other| other != name);
        self.names.insert(namespace.into(), name.to_owned());
        self.mark(namespace);
    }

    /// Gives a namespace this prefix, unless it has one or the prefix is taken.
    pub fn suggest(&mut self, name: &str, namespace: &str) {
        if self.names.values().all(|other| other != name) {
            self.names.entry(namespace.into()).or_insert_with(|| name.to_owned());
        }
    }

    /// Notes that a namespace is used, and makes up a prefix if it has none.
    pub fn require(&mut self, namespace: &str) {
        if !self.names.contains_key(namespace) {
            self.invented += 1;
            self.names.insert(namespace.into(), format!("ns{}", self.invented));
        }
        self.mark(namespace);
    }

    /// Whether [`Self::require`] could make up this prefix.
    pub fn looks_invented(name: &str) -> bool {
        name.strip_prefix("ns").is_some_and(|number| number.parse::<usize>().is_ok())
    }
}
