//! A map from text in one sorted vector, for the few entries that do not justify a B-tree's code in the download.

/// Values by name, in the order of the names.
#[derive(Debug, Clone)]
pub struct SortedMap<V> {
    entries: Vec<(Box<str>, V)>,
}

impl<V> Default for SortedMap<V> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<V> SortedMap<V> {
    #[inline(never)]
    fn place(&self, name: &str) -> Result<usize, usize> {
        self.entries.binary_search_by(|entry| (*entry.0).cmp(name))
    }

    pub fn get(&self, name: &str) -> Option<&V> {
        self.entries.get(self.place(name).ok()?).map(|entry| &entry.1)
    }

    pub fn insert(&mut self, name: &str, value: V) {
        match self.place(name) {
            Ok(at) => self.entries[at].1 = value,
            Err(at) => self.entries.insert(at, (name.into(), value)),
        }
    }

    pub fn remove(&mut self, name: &str) {
        if let Ok(at) = self.place(name) {
            self.entries.remove(at);
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &V)> {
        self.entries.iter().map(|(name, value)| (&**name, value))
    }
}
