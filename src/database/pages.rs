//! Reading a database from pages, without having them all.

use super::{Database, Owner};
use crate::compact::CollectVec;
use crate::compact::paged::{Layout, Missing, PageFile, Required, ThrashGuard};
use crate::pages::{OpenPages, Root};
use crate::schema::{self, Catalog, Closeness, Profile};
use crate::text::paged::Among;
use crate::{Error, Result, search, store, term, text};

/// The tables of the format, in the order in which they are written.
pub(super) const LAYOUTS: [&Layout; 18] = [
    &term::paged::NODES,
    &term::paged::HASHES,
    &store::paged::ORIGINS,
    &store::paged::BY_SUBJECT,
    &store::paged::BY_OBJECT,
    &text::paged::NAMES,
    &text::paged::STARTS,
    &text::paged::WORDS,
    &text::TOTALS,
    &text::VOCABULARY,
    &text::ROTATED,
    &text::REVERSED,
    &text::POSTINGS,
    &schema::paged::JOINS,
    &schema::paged::LISTS,
    &schema::paged::ROOTS,
    &schema::ONTOLOGY,
    &search::NUMBERS,
];

/// What a database that reads pages has beside its store.
#[derive(Debug)]
pub(super) struct Paging {
    pub pages: OpenPages,
    /// The pages that [`Database::warm_up`] has read, while the catalog has what it derived from them.
    warm: Option<Required>,
    /// For the passes since the latest one that was complete or failed.
    thrash_guard: ThrashGuard,
}

/// The files that one pass of some work has missed.
#[derive(Debug, Clone)]
pub struct MissingFiles {
    missing: Missing,
    /// The one that is needed most comes first.
    pub names: Vec<String>,
}

impl Database {
    /// A database that reads the pages of a root. Every call on it is to be made between [`Self::begin_pass`] and
    /// [`Self::end_pass`].
    pub(crate) fn on_pages(root: Root, max_memory: usize) -> Result<Self> {
        let pages = OpenPages::new(root, &LAYOUTS, max_memory);
        let mut database = Self { owner: Owner::from(pages.store()?), catalog: Catalog::default(), paging: None };
        database.catalog.set_profile(Profile::from_lists(&pages.root.profile), database.owner.view())?;
        database.paging = Some(Paging { pages, warm: None, thrash_guard: ThrashGuard::default() });
        Ok(database)
    }

    fn paging(&mut self) -> Result<&mut Paging> {
        self.paging.as_mut().ok_or_else(|| Error::usage("This store does not read pages"))
    }

    /// Derives what every search needs, so that it is done once and not in each pass.
    fn warm_up(&self) -> Result<()> {
        let model = self.model();
        model.summary(&|| Ok(()))?;
        if !model.view().is_complete() {
            // The summary's page has the texts of the predicates, which would be fetched one by one without it.
            return Ok(());
        }
        model.vocabulary();
        model.meanings_among("label", Closeness::Whole, Among::Properties)?;
        if model.view().is_complete() {
            model.class_model()?;
        }
        model.word_index().map(drop)
    }

    /// False means that pages are missing already, and the pass is to be ended at once.
    pub(crate) fn begin_pass(&mut self) -> Result<bool> {
        if let Paging { pages, warm: Some(required), .. } = self.paging()? {
            // An eviction empties the catalog, so the pass after it needs these pages beside its own.
            pages.cache().require(required);
            return Ok(true);
        }
        let outcome = self.warm_up();
        if !self.view().is_complete() {
            return Ok(false);
        }
        outcome?;
        let paging = self.paging()?;
        paging.warm = Some(paging.pages.cache().required());
        Ok(true)
    }

    /// What the pass has missed. If that is anything, its results and its errors mean nothing.
    pub(crate) fn end_pass(&mut self) -> Result<Option<MissingFiles>> {
        let paging = self.paging()?;
        let (mut outcome, is_warm) = (paging.pages.cache().end_pass(), paging.warm.is_some());
        match &mut outcome {
            Ok(Some(missing)) => paging.thrash_guard.pin(missing),
            _ => paging.thrash_guard = ThrashGuard::default(),
        }
        let named = outcome.map(|missing| missing.map(|missing| paging.name(missing)));
        if !matches!(named, Ok(None)) {
            self.catalog.forget(is_warm && named.is_ok());
            self.paging()?.warm.take_if(|_| named.is_err());
        }
        named
    }

    /// Files that no pass has asked for yet, as if one had. Names of no page are left out.
    pub(crate) fn wanting(&mut self, names: &[String]) -> Result<MissingFiles> {
        let hashes: Vec<u64> = names.iter().filter_map(|name| PageFile::hash_of(name)).collect_vec();
        let paging = self.paging()?;
        Ok(paging.name(paging.pages.cache().wanting(&hashes)))
    }

    /// Takes the missing files, in the order of their names. It may be only the first few.
    pub(crate) fn supply(&mut self, missing: &MissingFiles, files: &[&[u8]]) -> Result<()> {
        let paging = self.paging()?;
        let supplied = paging.pages.supply(&missing.missing, files);
        if supplied.inspect_err(|_| paging.thrash_guard = ThrashGuard::default())? {
            paging.warm = None;
            self.owner = Owner::from(paging.pages.store()?);
            self.catalog.forget(false);
        }
        Ok(())
    }
}

impl Paging {
    fn name(&self, missing: Missing) -> MissingFiles {
        let names = self.pages.cache().files(&missing, self.pages.max_memory).map(PageFile::name).collect_vec();
        MissingFiles { missing, names }
    }
}
