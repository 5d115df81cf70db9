//! Publishing a database as pages, and reading those from a folder.

use std::collections::BTreeSet;

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use super::pages::{LAYOUTS, MissingFiles};
use super::{Database, LoadOptions, LoadReport};
use crate::compact::paged::{PageFile, PageWriter, damaged};
use crate::pages::{self, Folder, Manifest, Root, WholePages};
use crate::search::{standings, write_numbers};
use crate::store::Batch;
use crate::syntax::{Document, Format, Warnings};
use crate::term::blank::LabelScope;
use crate::{Error, ErrorKind, Result, snapshot, text};

/// The manifest names at most this many pages to fetch with the root.
const MAX_PRELOADED: usize = 48;

/// Free hosts take 20,000 files, and a site needs a few beside its pages.
const MAX_FILES: usize = 19_950;

/// How to publish.
#[derive(Default)]
pub struct PublishOptions<'a> {
    /// About how large a page is before compression. When left out, each table has the size that suits it.
    pub page_bytes: Option<usize>,
    /// Is told of each file that has been written.
    pub progress: Option<&'a mut dyn FnMut(&Progress)>,
}

/// How far publishing has come.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// The name of the table that is being written.
    pub table: &'static str,
    /// How many tables are done.
    pub done: usize,
    /// How many there are.
    pub tables: usize,
    /// The files so far.
    pub files: usize,
    /// Their size.
    pub bytes: u64,
}

/// What has been published.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Published {
    /// The number of quads.
    pub triples: usize,
    /// The number of files of this version.
    pub files: usize,
    /// Their size.
    pub bytes: u64,
    /// The number of files that only the version before has. They stay, for visitors in the middle of a search.
    pub kept_files: usize,
}

impl Database {
    /// Writes the database as pages: small static files, of which a search fetches only those that it touches.
    ///
    /// The same data gives the same files. The manifest is written last, and then the pages of all versions but this one
    /// and the one before are removed. That goes too if the two together have more files than free hosts take.
    /// The database is used up, as its memory is needed for the work.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    /// use trefoil::{Database, LoadOptions, Pages, PublishOptions, SearchOptions};
    ///
    /// let mut database = Database::new()?;
    /// database.load(std::fs::File::open("docs/examples/bibliography.rdf")?, LoadOptions::default())?;
    /// // A `PathBuf` is a folder too.
    /// let mut folder = BTreeMap::new();
    /// database.publish(&mut folder, PublishOptions::default())?;
    ///
    /// let mut pages = Pages::open(&folder, usize::MAX)?;
    /// let books = pages.read(|database| Ok(database.search("Book", &SearchOptions::default())?.hits()?.len()))?;
    /// assert_eq!(books, 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn publish(self, folder: &mut dyn Folder, options: PublishOptions<'_>) -> Result<Published> {
        self.publish_within(MAX_FILES, folder, options)
    }

    fn publish_within(
        self,
        max_files: usize,
        folder: &mut dyn Folder,
        options: PublishOptions<'_>,
    ) -> Result<Published> {
        let mut root = self.normalized()?.write_tables(folder, options)?;

        // What opening the pages looks up goes into the root, and what it then still reads is fetched with the root.
        root.known_terms = Pages::opened(&*folder, root.clone())?.known_terms();
        let preload = Pages::opened(&*folder, root.clone())?.fetched.into_iter().take(MAX_PRELOADED).collect();
        let root_file =
            PageWriter::new(&mut |_, name, file| folder.write(name, file), None).file("root", &[&root.encode()?])?;

        // An old manifest that cannot be read keeps nothing alive.
        let old = folder.read(Manifest::NAME)?.and_then(|json| Manifest::decode(&json).ok());
        let mut previous = old.and_then(|old| if old.root == root_file.name() { old.previous } else { Some(old.root) });
        let own: BTreeSet<String> = root.files().chain([root_file]).map(PageFile::name).collect();
        let mut kept = &files_of_version(folder, previous.as_deref()) - &own;
        if own.len() + kept.len() > max_files {
            (previous, kept) = Default::default();
        }
        let manifest = Manifest {
            root: root_file.name(),
            preload,
            previous,
            triples: root.sizes.quads,
            files: own.len(),
            bytes: root.files().chain([root_file]).map(|file| u64::from(file.bytes)).sum(),
        };
        folder.write(Manifest::NAME, manifest.encode().as_bytes())?;
        for name in folder.list()? {
            if PageFile::hash_of(&name).is_some() && !own.contains(&name) && !kept.contains(&name) {
                folder.remove(&name)?;
            }
        }
        Ok(Published {
            triples: manifest.triples,
            files: manifest.files + 1,
            bytes: manifest.bytes,
            kept_files: kept.len(),
        })
    }

    /// The same data without pending edits or unused terms, and with labels for blank nodes that follow from the data.
    fn normalized(self) -> Result<Self> {
        let (profile, mut writer) = (self.catalog.profile().clone(), snapshot::Writer::new(self.view().clone(), None));
        drop(self);
        let chunks = std::iter::from_fn(|| writer.next_chunk().transpose()).collect::<Result<Vec<_>>>()?;
        drop(writer);
        // The first chunk has the checksums of all the others.
        let scope = LabelScope(chunks.first().map_or(0, |table| xxh3_64(table)));
        let mut reader = snapshot::Reader::new(Batch::scoped(0, scope)?);
        chunks.into_iter().try_for_each(|chunk| reader.push(&chunk))?;
        let mut database = Self::new()?;
        database.owner.adopt(reader.finish()?)?;
        database.catalog.set_profile(profile, database.owner.view())?;
        Ok(database)
    }

    fn write_tables(self, folder: &mut dyn Folder, mut options: PublishOptions<'_>) -> Result<Root> {
        let mut progress = Progress { tables: LAYOUTS.len(), ..Progress::default() };
        let mut sink = |table: &'static str, name: &str, file: &[u8]| {
            folder.write(name, file)?;
            progress.done = LAYOUTS.iter().position(|layout| layout.name == table).unwrap_or(progress.done);
            (progress.table, progress.files, progress.bytes) =
                (table, progress.files + 1, progress.bytes + file.len() as u64);
            options.progress.iter_mut().for_each(|report| report(&progress));
            Ok(())
        };
        let (view, mut writer) = (self.view(), PageWriter::new(&mut sink, options.page_bytes));
        pages::write_triples(view, &mut writer)?;
        self.model().write_names(&mut writer)?;
        text::paged::write_starts(view.dictionary(), &mut writer)?;
        text::paged::write_words(view.dictionary(), &mut writer)?;
        let standings = standings(&self.model())?;
        self.model().write_word_index(&standings, &mut writer)?;
        drop(standings);
        self.model().write_lists(&mut writer)?;
        self.model().write_ontology(&mut writer)?;
        write_numbers(view, &mut writer)?;
        Ok(Root {
            term_bound: view.dictionary().bound(),
            sizes: view.sizes(),
            prefixes: view.prefixes().declared().map(|(name, namespace)| (name.into(), namespace.into())).collect(),
            profile: self.catalog.profile().to_lists(),
            known_terms: Default::default(),
            tables: LAYOUTS.iter().map(|layout| (layout.name.to_owned(), writer.directory(layout))).collect(),
        })
    }

    /// Loads all that some pages hold, as [`Self::load`] loads a snapshot.
    pub fn load_pages(&mut self, folder: &dyn Folder, options: &LoadOptions) -> Result<LoadReport> {
        let mut pages = self.start_loading_pages(&read_root(folder)?.1)?;
        for file in pages.files().collect::<Vec<_>>() {
            pages.push(&read(folder, &file.name())?)?;
        }
        self.finish_loading_pages(pages, options)
    }

    pub(crate) fn start_loading_pages(&mut self, root: &Root) -> Result<WholePages> {
        WholePages::new(root, self.owner.batch()?)
    }

    pub(crate) fn finish_loading_pages(&mut self, pages: WholePages, options: &LoadOptions) -> Result<LoadReport> {
        self.add_document(
            Document { batch: pages.finish()?, format: Format::Snapshot, warnings: Warnings::default() },
            options,
        )
    }
}

/// The names of a version's root and of its pages, as far as that root can be read.
fn files_of_version(folder: &dyn Folder, root_name: Option<&str>) -> BTreeSet<String> {
    let root = root_name.and_then(|name| Root::read(name, &folder.read(name).ok()??).ok());
    root.iter().flat_map(Root::files).map(PageFile::name).chain(root_name.map(str::to_owned)).collect()
}

fn read(folder: &dyn Folder, name: &str) -> Result<Vec<u8>> {
    folder.read(name)?.ok_or_else(|| damaged(&format!("the file {name} is missing")))
}

fn read_root(folder: &dyn Folder) -> Result<(Manifest, Root)> {
    let absent = || Error::new(ErrorKind::Format, format!("These are no pages: there is no {}", Manifest::NAME));
    let manifest = Manifest::decode(&folder.read(Manifest::NAME)?.ok_or_else(absent)?)?;
    let root = Root::read(&manifest.root, &read(folder, &manifest.root)?)?;
    Ok((manifest, root))
}

/// Published pages, open for reading. Only the files that some work touches are read.
pub struct Pages<'a> {
    database: Database,
    folder: &'a dyn Folder,
    /// The names of the files that have been read, in order.
    fetched: Vec<String>,
}

impl<'a> Pages<'a> {
    /// Opens the pages in a folder. Beyond `max_memory` bytes, those that were used longest ago are dropped.
    pub fn open(folder: &'a dyn Folder, max_memory: usize) -> Result<Self> {
        let (manifest, root) = read_root(folder)?;
        let mut pages = Self::new(folder, root, max_memory)?;
        let preloaded = pages.database.wanting(&manifest.preload)?;
        pages.fetch(preloaded).map(|()| pages)
    }

    fn new(folder: &'a dyn Folder, root: Root, max_memory: usize) -> Result<Self> {
        Ok(Self { database: Database::on_pages(root, max_memory)?, folder, fetched: Vec::new() })
    }

    /// Pages that have read what every search needs.
    fn opened(folder: &'a dyn Folder, root: Root) -> Result<Self> {
        let mut pages = Self::new(folder, root, usize::MAX)?;
        pages.read(|_| Ok(())).map(|()| pages)
    }

    fn known_terms(&self) -> crate::term::paged::KnownTerms {
        self.database.paging.as_ref().map(|paging| paging.pages.terms.known.take()).unwrap_or_default()
    }

    /// Does some work on the database that was published.
    ///
    /// The work is done again and again until it has had all the files that it touches. So it must have no effect but
    /// its result, and must read lazy results before it returns.
    pub fn read<T>(&mut self, mut work: impl FnMut(&Database) -> Result<T>) -> Result<T> {
        loop {
            let outcome = match self.database.begin_pass() {
                Ok(true) => Some(work(&self.database)),
                Ok(false) => None,
                Err(error) => Some(Err(error)),
            };
            match (self.database.end_pass()?, outcome) {
                (None, Some(outcome)) => return outcome,
                (None, None) => {}
                (Some(missing), _) => self.fetch(missing)?,
            }
        }
    }

    fn fetch(&mut self, missing: MissingFiles) -> Result<()> {
        let files = missing.names.iter().map(|name| read(self.folder, name)).collect::<Result<Vec<_>>>()?;
        self.database.supply(&missing, &files.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        self.fetched.extend(missing.names);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::{Database, LAYOUTS, MAX_FILES, Manifest, PublishOptions};

    #[test]
    fn the_tables_fit_a_free_host() {
        assert!(LAYOUTS.iter().map(|layout| layout.max_pages).sum::<usize>() < MAX_FILES);
    }

    #[test]
    fn the_version_before_goes_when_both_do_not_fit() {
        let mut folder = BTreeMap::new();
        let mut publish = |turtle, max_files| {
            Database::of_turtle(turtle).publish_within(max_files, &mut folder, PublishOptions::default()).unwrap()
        };
        let first = publish(":rhine a :River .", MAX_FILES);
        assert!(publish(":nile a :River .", 2 * first.files).kept_files > 0);
        let last = publish(":po a :River .", first.files);
        assert_eq!((last.kept_files, folder.len()), (0, last.files));
        assert_eq!(Manifest::decode(&folder[Manifest::NAME]).unwrap().previous, None);
    }
}
