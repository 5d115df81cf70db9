//! A dictionary whose terms are on pages.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{Qualifier, TermId, TermKind, TermRef};
use crate::compact::bytes::apply_delta;
use crate::compact::paged::Coding::{Plain, Step, StepBySecond};
use crate::compact::paged::{Keys, Layout, PageCache, Table, TextKey};

/// All that is known of each term, side by side, so that showing a resource takes one page. A term has these rows:
///
/// - `[term, 0, 0, host, predicate]`. The term's text is on this page, unless `host` is above 0. Then the term is a
///   literal, and its text is with the triple that has that predicate and whose subject is `host - 1` as a step from it.
/// - `[term, 0, predicate, count, 0]` for each predicate of the triples that have it as their object.
/// - `[term, predicate, object, form, graph, source, line]` for each triple that has it as its subject, with its first
///   origin. `form` is the object's [`Form`], plus [`HAS_MORE_ORIGINS`] if the triple has those. The page has the text
///   of the subject, and of the object if that is a literal of moderate length.
///
/// The first two kinds of row end in the source and line of the row before, which take no room.
pub const NODES: Layout = Layout {
    name: "nodes",
    columns: &[Step, Plain, StepBySecond, Plain, Plain, Step, Step],
    group: 1,
    page_bytes: 11_000,
    max_pages: 7800,
};

pub const HAS_MORE_ORIGINS: u32 = 8;

/// `[key, term, 0]` for each term, where the key is the [start of its hash](hash_key).
pub const HASHES: Layout =
    Layout { name: "hashes", columns: &[Step, Plain, Plain], group: 1, page_bytes: 8000, max_pages: 400 };

/// A term's own text, whose tag is the number of its qualifier.
pub fn term_text(id: TermId) -> TextKey {
    TextKey { space: 0, number: id.get() }
}

/// A qualifier's text, whose tag is its kind. It is on every page that has a term with that qualifier.
pub fn qualifier_text(number: u32) -> TextKey {
    TextKey { space: 1, number }
}

pub fn hash(term: TermRef<'_>) -> u64 {
    let (kind, qualifier, text) = term.parts();
    xxh3_64_with_seed(text.as_bytes(), xxh3_64(qualifier.as_bytes()) ^ kind as u64)
}

/// As much of a hash as makes one key in 64 belong to some term.
pub fn hash_key(hash: u64, bound: usize) -> u32 {
    (hash >> (64 - (bound.max(1).ilog2() + 7).min(32))) as u32
}

/// What sort of term an id stands for. Rows tell it beside their ids, so that asking for it takes no page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Iri,
    Blank,
    Typed,
    Tagged,
    Triple,
}

impl Form {
    pub const ALL: [Self; 5] = [Self::Iri, Self::Blank, Self::Typed, Self::Tagged, Self::Triple];

    pub fn of(qualifier: Qualifier<'_>) -> Self {
        if qualifier.is_triple() { Self::Triple } else { Self::ALL[qualifier.kind as usize] }
    }

    pub fn kind(self) -> TermKind {
        TermKind::ALL.get(self as usize).copied().unwrap_or(TermKind::Typed)
    }
}

/// The forms of this many consecutive ids are kept together.
const FORM_BLOCK: usize = 4096;

/// The ids of terms by their hash, where `None` stands for a term that is not there.
pub type KnownTerms = HashMap<u64, Option<TermId>>;

#[derive(Debug)]
pub struct PagedTerms {
    pub cache: Rc<PageCache>,
    nodes: Table,
    hashes: Table,
    /// One more than the greatest id.
    pub bound: usize,
    /// The answers to lookups that need no page: those that the root has, and those made since.
    pub known: RefCell<KnownTerms>,
    forms: RefCell<Vec<Vec<Option<Form>>>>,
}

impl PagedTerms {
    /// At most this many answers are remembered.
    const MAX_KNOWN: usize = 4096;

    pub fn new(cache: Rc<PageCache>, bound: usize, known: KnownTerms) -> Self {
        let (nodes, hashes) = (cache.table(&NODES), cache.table(&HASHES));
        Self { cache, nodes, hashes, bound, known: RefCell::new(known), forms: RefCell::default() }
    }

    /// The id with a number that a row has. A number that no term has is damage.
    #[inline]
    pub fn id(&self, number: u32) -> Option<TermId> {
        let id = TermId::new(number).filter(|id| id.index() < self.bound);
        if id.is_none() {
            self.cache.contradict("a row has a term that is not there");
        }
        id
    }

    /// Like [`Self::id`], for a row that also has the term's form.
    #[inline]
    pub fn id_with_form(&self, number: u32, form: u32) -> Option<TermId> {
        let id = self.id(number)?;
        let (mut forms, block) = (self.forms.borrow_mut(), id.index() / FORM_BLOCK);
        if forms.len() <= block {
            forms.resize(block + 1, Vec::new());
        }
        forms[block].resize(FORM_BLOCK, None);
        forms[block][id.index() % FORM_BLOCK] = Form::ALL.get(form as usize).copied();
        Some(id)
    }

    /// The form of a term, if a row has told it.
    pub fn told_form(&self, id: TermId) -> Option<Form> {
        *self.forms.borrow().get(id.index() / FORM_BLOCK)?.get(id.index() % FORM_BLOCK)?
    }

    pub fn form(&self, id: TermId) -> Form {
        self.told_form(id).unwrap_or_else(|| Form::of(self.qualifier(self.entry(id).0)))
    }

    /// The number of a term's qualifier, and its own text. After a fault, those of an empty IRI.
    pub fn entry(&self, id: TermId) -> (u32, &str) {
        self.cache.text(term_text(id)).unwrap_or_else(|| {
            if id.index() < self.bound {
                self.fault_text(id);
            }
            (0, "")
        })
    }

    #[cold]
    fn fault_text(&self, id: TermId) {
        if let Some(&[_, _, _, host @ 1..=u32::MAX, predicate, ..]) =
            self.cache.rows(self.nodes, Keys::starting(&[id.get(), 0, 0])).next()
        {
            let subject = apply_delta(id.get(), u64::from(host - 1)) as u32;
            self.cache.find(self.nodes, Keys::starting(&[subject, predicate, id.get()]));
        }
        self.cache.contradict("the text of a term is missing");
    }

    pub fn qualifier(&self, number: u32) -> Qualifier<'_> {
        let found = self.cache.text(qualifier_text(number));
        if found.is_none() {
            self.cache.contradict("the namespace, datatype or language of a term is missing");
        }
        let (kind, text) = found.unwrap_or_default();
        Qualifier { kind: TermKind::ALL[kind as usize % TermKind::ALL.len()], text }
    }

    pub fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        let hash = hash(term);
        if let Some(&known) = self.known.borrow().get(&hash) {
            return known;
        }
        let candidates = self.cache.rows(self.hashes, Keys::starting(&[hash_key(hash, self.bound)]));
        let found = candidates.filter_map(|row| self.id(row[1])).find(|&id| {
            let (number, text) = self.entry(id);
            let qualifier = self.qualifier(number);
            TermRef::from_parts(qualifier.kind, qualifier.text, text) == term
        });
        if self.cache.is_complete() && self.known.borrow().len() < Self::MAX_KNOWN {
            self.known.borrow_mut().insert(hash, found);
        }
        found
    }
}

#[cfg(feature = "full")]
impl super::Dictionary {
    /// Puts the text of a term on the page of a table's latest row.
    pub(crate) fn attach(&self, id: TermId, table: &mut crate::compact::paged::TableWriter<'_, '_>) {
        let (number, text) = self.entry(id);
        let qualifier = self.qualifier(number);
        table.attach(term_text(id), number.index() as u32, text);
        table.attach(qualifier_text(number.index() as u32), qualifier.kind as u32, qualifier.text);
    }
}
