//! The pages that are at hand, and reading tables through them.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::directory::PageEntry;
use super::faults::{Faults, PageNumber, Required};
use super::page::Page;
use super::{Directory, Keys, Layout, Missing, PageFile, Preference, TextKey, damaged};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::{Error, Result};

/// Keys that lie on at most this many pages get them all at their first fault.
const FEW_PAGES: usize = 8;

/// One of the tables of a [`PageCache`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Table(u8);

#[derive(Debug)]
struct TableEntry {
    layout: &'static Layout,
    directory: Directory,
    first_page: PageNumber,
}

#[derive(Debug, Clone, Default)]
struct Slot {
    page: OnceCell<Rc<Page>>,
    /// The latest pass that read it.
    used_in: Cell<u32>,
}

/// The tables of some pages, and the pages of them that have been fetched.
///
/// Pages are added in place, so what has been lent out stays valid. Evicting makes a new cache.
#[derive(Debug)]
pub struct PageCache {
    tables: Rc<[TableEntry]>,
    slots: Vec<Slot>,
    /// For each string of a page at hand, that page and the string's place in it.
    texts: RefCell<HashMap<TextKey, (PageNumber, u32)>>,
    bytes: Cell<usize>,
    pass: Cell<u32>,
    faults: RefCell<Faults>,
    contradiction: Cell<Option<&'static str>>,
}

impl PageCache {
    /// A cache with no page yet.
    pub fn new(tables: Vec<(&'static Layout, Directory)>) -> Self {
        let mut pages = 0;
        let tables = tables.into_iter().map(|(layout, directory)| {
            let first_page = pages as PageNumber;
            pages += directory.pages.len();
            TableEntry { layout, directory, first_page }
        });
        let tables = tables.collect_vec().into();
        Self::of(tables, pages, 0)
    }

    fn of(tables: Rc<[TableEntry]>, pages: usize, pass: u32) -> Self {
        Self {
            tables,
            slots: vec![Slot::default(); pages],
            texts: RefCell::default(),
            bytes: Cell::new(0),
            pass: Cell::new(pass),
            faults: RefCell::default(),
            contradiction: Cell::new(None),
        }
    }

    /// The table with a layout. Every layout of the format has one.
    pub fn table(&self, layout: &Layout) -> Table {
        Table(self.tables.iter().position(|table| table.layout.name == layout.name).unwrap_or_default() as u8)
    }

    pub fn directory(&self, table: Table) -> &Directory {
        &self.tables[usize::from(table.0)].directory
    }

    /// The memory that the pages hold.
    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    fn number(&self, table: Table, page: usize) -> PageNumber {
        self.tables[usize::from(table.0)].first_page + page as PageNumber
    }

    fn is_at_hand(&self, table: Table, page: usize) -> bool {
        self.slots[self.number(table, page) as usize].page.get().is_some()
    }

    /// A page if it is at hand, which counts as using it.
    #[inline]
    fn page(&self, number: PageNumber) -> Option<&Page> {
        let slot = self.slots.get(number as usize)?;
        let page = slot.page.get()?;
        if slot.used_in.replace(self.pass.get()) != self.pass.get() {
            let mut faults = self.faults.borrow_mut();
            if !faults.any() {
                faults.required.push(number);
            }
        }
        Some(page)
    }

    /// The pages that this pass has read before any fault.
    pub fn required(&self) -> Required {
        Required(self.faults.borrow().required.clone())
    }

    /// Counts some pages as read by this pass, so that it does not lead to their eviction.
    pub fn require(&self, pages: &Required) {
        for &number in &pages.0 {
            self.page(number);
        }
    }

    /// Records a fault for each of some pages that is not at hand.
    fn fault(&self, table: Table, pages: impl IntoIterator<Item = usize>) {
        for page in pages.into_iter().filter(|&page| !self.is_at_hand(table, page)) {
            self.faults.borrow_mut().add(self.number(table, page));
        }
    }

    /// The numbers of the rows with some keys, if the pages at both ends are at hand. It records no fault.
    pub fn find_at_hand(&self, table: Table, keys: Keys) -> Option<Range<u32>> {
        let directory = self.directory(table);
        let pages = directory.pages_with(keys);
        if pages.is_empty() {
            return Some(0..0);
        }
        let (first, last) = (pages.start, pages.end - 1);
        let start = self.page(self.number(table, first))?.partition_point(|key| key < keys.start);
        let end = self.page(self.number(table, last))?.partition_point(|key| key <= keys.end);
        Some(directory.pages[first].rows.start + start as u32..directory.pages[last].rows.start + end as u32)
    }

    /// The numbers of the rows with some keys. After a fault there are none.
    pub fn find(&self, table: Table, keys: Keys) -> Range<u32> {
        self.find_at_hand(table, keys).unwrap_or_else(|| {
            let pages = self.directory(table).pages_with(keys);
            self.fault(table, [pages.start, pages.end - 1]);
            self.prefetch_if_few(table, keys);
            0..0
        })
    }

    /// In a table with labels, the rows from the last page whose label `starts_before` some strings to the last whose
    /// label `starts_within` or before them. `None` after a fault.
    pub fn labelled(
        &self,
        table: Table,
        starts_before: &dyn Fn(&str) -> bool,
        starts_within: &dyn Fn(&str) -> bool,
    ) -> Option<Range<u32>> {
        let entries = &self.directory(table).pages;
        let first = entries.partition_point(|page| starts_before(&page.label)).saturating_sub(1);
        let pages = first..entries.partition_point(|page| starts_within(&page.label));
        if pages.is_empty() {
            return Some(0..0);
        }
        let are_at_hand = pages.clone().all(|page| self.page(self.number(table, page)).is_some());
        self.fault(table, pages.clone());
        are_at_hand.then(|| entries[first].rows.start..entries[pages.end - 1].rows.end)
    }

    /// After a fault, asks also for the pages of some keys, if they are few. This saves a round trip where the next
    /// step is likely to read them.
    pub fn prefetch_if_few(&self, table: Table, keys: Keys) {
        let pages = self.directory(table).pages_with(keys);
        if pages.len() <= FEW_PAGES && !self.is_complete() {
            self.fault(table, pages);
        }
    }

    /// Records a fault for rows that two tables both have. See [`Faults::add_either`].
    pub fn fault_either(&self, specific: (Table, Keys), dense: (Table, Keys), preference: Preference) {
        let only_page = |(table, keys): (Table, Keys)| {
            let pages = self.directory(table).pages_with(keys);
            (pages.len() == 1).then(|| self.number(table, pages.start))
        };
        match only_page(specific).zip(only_page(dense)) {
            Some((specific, dense)) => self.faults.borrow_mut().add_either(specific, dense, preference),
            None => _ = self.find(dense.0, dense.1),
        }
    }

    /// Takes the first of some rows. After a fault, there are no rows left.
    ///
    /// A fault also asks for the pages that follow, up to three times as many as are at hand just before the row. So a
    /// long scan takes few passes, and one that stops early fetches little.
    #[inline]
    pub fn next_row(&self, table: Table, rows: &mut Range<u32>) -> Option<&[u32]> {
        let row = rows.next()?;
        let directory = self.directory(table);
        let page = directory.page_of(row);
        let start = directory.pages.get(page)?.rows.start;
        let found = self.page(self.number(table, page)).and_then(|page| page.row((row - start) as usize));
        if found.is_none() {
            let read = (0..page).rev().take_while(|&before| self.is_at_hand(table, before)).count();
            let last = directory.page_of(rows.end - 1).min(directory.pages.len() - 1);
            self.fault(table, (page..=last).take(FEW_PAGES.max(3 * read)));
            *rows = 0..0;
        }
        found
    }

    /// The rows with some numbers, as far as they are at hand. All the rest are faults.
    pub fn read(&self, table: Table, mut rows: Range<u32>) -> impl Iterator<Item = &[u32]> {
        if !rows.is_empty() {
            let directory = self.directory(table);
            self.fault(
                table,
                directory.page_of(rows.start)..directory.pages.len().min(directory.page_of(rows.end - 1) + 1),
            );
        }
        std::iter::from_fn(move || self.next_row(table, &mut rows))
    }

    /// The rows with some keys, for a caller that will read them all.
    pub fn rows(&self, table: Table, keys: Keys) -> impl Iterator<Item = &[u32]> {
        self.fault(table, self.directory(table).pages_with(keys));
        self.read(table, self.find(table, keys))
    }

    /// The tag and the text of a string, if any page at hand has it.
    #[inline]
    pub fn text(&self, key: TextKey) -> Option<(u32, &str)> {
        let (page, place) = *self.texts.borrow().get(&key)?;
        let page = self.page(page)?;
        let entry = page.texts[place as usize];
        Some((entry.tag, page.text(entry)))
    }

    /// Whether this pass has had no fault so far, so that all that it has read is true.
    pub fn is_complete(&self) -> bool {
        !self.faults.borrow().any()
    }

    /// Reports that something is not where other pages say it is. That is damage, unless a fault explains it.
    pub fn contradict(&self, cause: &'static str) {
        if self.is_complete() {
            self.contradiction.set(Some(cause));
        }
    }

    /// Ends a pass and starts the next. Returns what the pass missed, if anything.
    pub fn end_pass(&self) -> Result<Option<Missing>> {
        self.pass.set(self.pass.get().wrapping_add(1));
        let faults = self.faults.take();
        self.contradiction.take().map_or_else(|| Ok(faults.into_missing()), |cause| Err(damaged(cause)))
    }

    fn entry(&self, page: PageNumber) -> Option<(&TableEntry, usize, &PageEntry)> {
        let table = self.tables.iter().rfind(|table| table.first_page <= page)?;
        let place = (page - table.first_page) as usize;
        Some((table, place, table.directory.pages.get(place)?))
    }

    /// The files of the pages that a pass has missed, the most needed first, and no more than could fit in `max_bytes`.
    pub fn files(&self, missing: &Missing, max_bytes: usize) -> impl Iterator<Item = PageFile> {
        // A page takes at least four times as much room in memory as in its file.
        let mut total = 0usize;
        let files = missing.pages.iter().filter_map(|&page| Some(self.entry(page)?.2.file));
        files.take_while(move |file| {
            let fits = total <= max_bytes;
            total = total.saturating_add((file.bytes as usize).saturating_mul(4));
            fits
        })
    }

    fn decode(&self, number: PageNumber, file: &[u8]) -> Result<Page> {
        let (table, place, _) = self.entry(number).ok_or_else(|| Error::usage("There is no such page"))?;
        table.directory.decode_page(place, table.layout, file)
    }

    fn insert(&self, number: PageNumber, page: Rc<Page>, used_in: u32) -> Result<()> {
        let mut texts = self.texts.borrow_mut();
        texts.try_reserve(page.texts.len())?;
        for (place, entry) in (0..).zip(&page.texts) {
            texts.entry(entry.key).or_insert((number, place));
        }
        self.bytes.set(self.bytes.get() + page.bytes());
        let slot = &self.slots[number as usize];
        slot.used_in.set(used_in);
        slot.page.get_or_init(|| page);
        Ok(())
    }

    /// Adds the files that a pass has missed, in the order of [`Self::files`]. There may be fewer, but one at least.
    ///
    /// The cache stays within `max_bytes`. If pages had to be evicted for that, a new cache is returned, which is to be
    /// used in place of this one. It is a `limit` error if the first file does not fit beside those that led to it.
    pub fn supply(&self, missing: &Missing, files: &[&[u8]], max_bytes: usize) -> Result<Option<Self>> {
        let at_hand = |number: PageNumber| self.slots.get(number as usize)?.page.get();
        let mut pinned: usize =
            missing.required.iter().filter_map(|&page| at_hand(page)).map(|page| page.bytes()).sum();
        let mut added = Vec::new();
        for (place, (&number, file)) in missing.pages.iter().zip(files).enumerate() {
            let page = at_hand(number).cloned().map_or_else(|| self.decode(number, file).map(Rc::new), Ok)?;
            pinned += page.bytes();
            if pinned > max_bytes && place == 0 {
                return Err(Error::limit(format!(
                    "This needs more of the pages at once than the {max_bytes} bytes of maxMemory"
                )));
            } else if pinned > max_bytes {
                break;
            }
            added.push((number, page));
        }
        let new = || added.iter().filter(|(number, _)| at_hand(*number).is_none());
        let last_pass = self.pass.get().wrapping_sub(1);
        if self.bytes() + new().map(|(_, page)| page.bytes()).sum::<usize>() <= max_bytes {
            return new()
                .try_for_each(|(number, page)| self.insert(*number, Rc::clone(page), last_pass))
                .map(|()| None);
        }

        let smaller = Self::of(Rc::clone(&self.tables), self.slots.len(), self.pass.get());
        let required = missing.required.iter().filter_map(|&number| Some((number, Rc::clone(at_hand(number)?))));
        let mut kept = HashSet::default();
        for (number, page) in required.chain(added.iter().cloned()).filter(|(number, _)| kept.insert(*number)) {
            smaller.insert(number, page, last_pass)?;
        }
        let mut others = (0..).zip(&self.slots).filter(|(number, _)| !kept.contains(number)).collect_vec();
        others.shared_sort_by_key(|(_, slot)| std::cmp::Reverse(slot.used_in.get()));
        for (number, slot) in others {
            // A quarter stays free, so that the next few pages come without another eviction.
            if let Some(page) = slot.page.get().filter(|page| smaller.bytes() + page.bytes() <= max_bytes / 4 * 3) {
                smaller.insert(number, Rc::clone(page), slot.used_in.get())?;
            }
        }
        Ok(Some(smaller))
    }

    /// What it would take to have some files at hand, for files that are fetched before any pass asks for them.
    pub fn wanting(&self, hashes: &[u64]) -> Missing {
        let all = self.tables.iter().flat_map(|table| table.directory.files()).map(|file| file.hash).collect_vec();
        let number = |hash: &u64| all.iter().position(|other| other == hash).map(|at| at as PageNumber);
        Missing { required: Vec::new(), pages: hashes.iter().filter_map(number).collect_vec() }
    }
}
