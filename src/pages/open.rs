//! Pages that are open for reading.

use std::rc::Rc;

use super::Root;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::paged::{Layout, Missing, PageCache};
use crate::store::Store;
use crate::term::paged::PagedTerms;

/// The root of some pages, and the cache of those that have been fetched.
#[derive(Debug)]
pub struct OpenPages {
    pub root: Root,
    pub terms: Rc<PagedTerms>,
    pub max_memory: usize,
}

impl OpenPages {
    /// `layouts` are those of all the tables that will be read.
    pub fn new(root: Root, layouts: &[&'static Layout], max_memory: usize) -> Self {
        let cache = PageCache::new(layouts.iter().map(|&layout| (layout, root.directory(layout))).collect_vec());
        let terms = Rc::new(PagedTerms::new(Rc::new(cache), root.term_bound, root.known_terms.clone()));
        Self { root, terms, max_memory }
    }

    pub fn cache(&self) -> &PageCache {
        &self.terms.cache
    }

    /// A store that reads these pages.
    pub fn store(&self) -> Result<Store> {
        let mut store = Store::on_pages(Rc::clone(&self.terms), &self.root.sizes)?;
        for (name, namespace) in &self.root.prefixes {
            store.prefixes_mut().remember(name, namespace);
        }
        Ok(store)
    }

    /// Takes the files that a pass has missed. Returns true if pages were evicted, so that the store must be made anew.
    pub fn supply(&mut self, missing: &Missing, files: &[&[u8]]) -> Result<bool> {
        let Some(smaller) = self.cache().supply(missing, files, self.max_memory)? else { return Ok(false) };
        self.terms = Rc::new(PagedTerms::new(Rc::new(smaller), self.root.term_bound, self.terms.known.take()));
        Ok(true)
    }
}
