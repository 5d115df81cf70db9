//! The two-way map between terms and their ids.

use std::rc::Rc;

use super::paged::{Form, PagedTerms};
use super::{TermId, TermKind, TermRef, vocabulary};
use crate::compact::CollectVec;
use crate::compact::{IdSet, Pool, TextBlock, memory};
use crate::features::IS_FULL;
use crate::{Error, Result};

/// The most bytes that one term may have.
pub const MAX_TERM_BYTES: usize = 64 << 20;

/// The number of a [`Qualifier`] in one dictionary.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QualifierId(u32);

impl QualifierId {
    /// The number, for use as an index. It is below [`Dictionary::qualifier_bound`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What many terms share: a kind with a namespace, a datatype or a language.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Qualifier<'a> {
    /// The kind of the terms.
    pub kind: TermKind,
    /// Their namespace, datatype or language. Blank nodes have none.
    pub text: &'a str,
}

impl Qualifier<'_> {
    /// Whether its terms are triple terms.
    #[inline]
    pub(crate) fn is_triple(self) -> bool {
        self.kind == TermKind::Typed && self.text == super::TRIPLE_TERM
    }

    /// Whether its terms are literals, which triple terms are not.
    #[inline]
    pub(crate) fn is_literal(self) -> bool {
        self.kind.is_literal() && !self.is_triple()
    }

    /// Whether only RDF 1.2 has its terms.
    #[inline]
    pub(crate) fn needs_rdf_12(self) -> bool {
        self.is_triple() || self.kind == TermKind::Tagged && super::split_direction(self.text).1.is_some()
    }

    /// Whether it has the one spelling that lookups rely on. Stored bytes are checked for this.
    pub(crate) fn is_well_formed(self) -> bool {
        match self.kind {
            TermKind::Iri => super::split_iri(self.text).1.is_empty(),
            TermKind::Blank => self.text.is_empty(),
            TermKind::Typed => true,
            TermKind::Tagged => !self.text.is_empty() && !self.text.bytes().any(|byte| byte.is_ascii_uppercase()),
        }
    }
}

/// Numbers terms in order of arrival, and stores each one's text once.
///
/// It only grows. A clone is cheap and does not see later additions.
///
/// Each blank node within a triple term has an id of its own, which is less than the triple term's. So a label that
/// the dictionary lacks is free, and a pass over the ids meets a blank node before any triple term that holds it.
///
/// ```
/// use trefoil::term::{Dictionary, TermRef};
///
/// let mut terms = Dictionary::new()?;
/// let id = terms.intern(TermRef::iri("http://example.org/a"))?;
/// assert_eq!(terms.term(id).to_string(), "<http://example.org/a>");
/// # Ok::<(), trefoil::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Dictionary {
    /// The qualifiers, each with its kind as the tag.
    qualifiers: Pool,
    /// The own text of each term, with its qualifier's number as the tag.
    terms: Pool,
    /// The latest qualifier of each kind, which the next term most often shares.
    recent: [u32; 4],
    /// Where the terms beyond the pools are, if the dictionary is that of some pages.
    pages: Option<Rc<PagedTerms>>,
}

impl Dictionary {
    /// A dictionary with the ids of [`vocabulary`]. The default one is wholly empty.
    pub fn new() -> Result<Self> {
        let mut dictionary = Self::default();
        for parts in vocabulary::TERMS {
            dictionary.intern(TermRef::Iri { namespace: parts.0, local: parts.1 })?;
        }
        Ok(dictionary)
    }

    /// The dictionary of some pages. It can only be read.
    pub(crate) fn on_pages(pages: Rc<PagedTerms>) -> Result<Self> {
        Ok(Self { pages: Some(pages), ..Self::new()? })
    }

    /// The pages that it reads, if it is the dictionary of some.
    #[inline]
    pub(crate) fn pages(&self) -> Option<&Rc<PagedTerms>> {
        self.pages.as_ref()
    }

    /// Whether it is the dictionary of some pages, as a store's always is in the small module.
    #[inline(always)]
    pub(crate) fn is_paged(&self) -> bool {
        !IS_FULL || self.pages.is_some()
    }

    /// The pages, if they and not the pools have a term.
    #[inline]
    fn pages_with(&self, id: TermId) -> Option<&PagedTerms> {
        self.pages.as_deref().filter(|_| id.index() >= self.terms.bound())
    }

    /// One more than the greatest id.
    #[inline]
    pub fn bound(&self) -> usize {
        self.pages.as_ref().map_or(self.terms.bound(), |pages| pages.bound)
    }

    /// Every id, in ascending order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (1..self.bound() as u32).map(TermId::from_stored)
    }

    /// The term of an id.
    #[inline]
    pub fn term(&self, id: TermId) -> TermRef<'_> {
        let (qualifier, text) = self.entry(id);
        let qualifier = self.qualifier(qualifier);
        TermRef::from_parts(qualifier.kind, qualifier.text, text)
    }

    /// The kind of an id.
    #[inline]
    pub fn kind(&self, id: TermId) -> TermKind {
        match self.pages_with(id) {
            Some(pages) => pages.form(id).kind(),
            None => self.qualifier_kind(QualifierId(self.terms.tag(id.get()))),
        }
    }

    /// Whether an id is that of a triple term.
    #[inline]
    pub(crate) fn is_triple(&self, id: TermId) -> bool {
        match self.pages_with(id) {
            Some(pages) => pages.form(id) == Form::Triple,
            None => self.qualifier(QualifierId(self.terms.tag(id.get()))).is_triple(),
        }
    }

    /// Whether an id is that of a literal, which a triple term is not.
    #[inline]
    pub(crate) fn is_literal(&self, id: TermId) -> bool {
        match self.pages_with(id) {
            Some(pages) => matches!(pages.form(id), Form::Typed | Form::Tagged),
            None => self.qualifier(QualifierId(self.terms.tag(id.get()))).is_literal(),
        }
    }

    /// The qualifier of an id.
    #[inline]
    pub(crate) fn qualifier_of(&self, id: TermId) -> QualifierId {
        if self.pages.is_some() { self.entry(id).0 } else { QualifierId(self.terms.tag(id.get())) }
    }

    /// The qualifier and the own text of an id: the local name, label or lexical form.
    #[inline]
    pub fn entry(&self, id: TermId) -> (QualifierId, &str) {
        let (tag, text) = self.pages_with(id).map_or_else(|| self.terms.get(id.get()), |pages| pages.entry(id));
        (QualifierId(tag), text)
    }

    /// Like [`Self::entry`], for an inner loop.
    #[inline(always)]
    pub(crate) fn entry_inlined(&self, id: TermId) -> (QualifierId, &str) {
        if self.pages.is_some() {
            return self.entry(id);
        }
        let (tag, text) = self.terms.get(id.get());
        (QualifierId(tag), text)
    }

    /// Makes it quicker to read the text of some terms next. Ids that it does not have are ignored.
    pub(crate) fn prefetch(&self, ids: &[Option<TermId>]) {
        self.terms.prefetch(ids);
    }

    /// What a qualifier's number stands for.
    #[inline]
    pub fn qualifier(&self, id: QualifierId) -> Qualifier<'_> {
        if let Some(pages) = self.pages.as_ref().filter(|_| id.index() >= self.qualifiers.bound()) {
            return pages.qualifier(id.0);
        }
        let (kind, text) = self.qualifiers.get(id.0);
        Qualifier { kind: TermKind::ALL[kind as usize % 4], text }
    }

    /// The kind of the terms with a qualifier.
    #[inline]
    pub fn qualifier_kind(&self, id: QualifierId) -> TermKind {
        if self.pages.is_some() {
            self.qualifier(id).kind
        } else {
            TermKind::ALL[self.qualifiers.tag(id.0) as usize % 4]
        }
    }

    /// One more than the greatest qualifier's number.
    pub fn qualifier_bound(&self) -> usize {
        self.qualifiers.bound()
    }

    /// The id of a term that is there.
    pub fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        let (kind, qualifier, text) = term.parts();
        let qualifier = self.recent(kind, qualifier).or_else(|| self.qualifiers.find(kind as u32, qualifier));
        match qualifier.and_then(|qualifier| self.terms.find(qualifier, text)) {
            Some(number) => TermId::new(number),
            None => self.pages.as_ref()?.find(term),
        }
    }

    /// Like [`Self::find`] for some texts with one qualifier, and faster.
    pub(crate) fn find_all(&self, qualifier: Qualifier<'_>, texts: &[&str]) -> Vec<Option<TermId>> {
        match self.qualifiers.find(qualifier.kind as u32, qualifier.text).filter(|_| self.pages.is_none()) {
            Some(number) => self.terms.find_all(&texts.iter().map(|&text| (number, text)).collect_vec()),
            None => texts
                .iter()
                .map(|text| self.find(TermRef::from_parts(qualifier.kind, qualifier.text, text)))
                .collect_vec(),
        }
    }

    /// The id of a term, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, term: TermRef<'_>) -> Result<TermId> {
        let (kind, qualifier, text) = term.parts();
        check_size(qualifier.len() + text.len())?;
        if term.is_triple() {
            self.intern_inner_blanks(term)?;
        }
        let qualifier = self.intern_qualifier(Qualifier { kind, text: qualifier })?;
        self.intern_entry(qualifier, text)
    }

    #[cold]
    fn intern_inner_blanks(&mut self, triple: TermRef<'_>) -> Result<()> {
        triple.inner_blanks().try_for_each(|blank| self.intern(blank).map(drop))
    }

    /// Whether it has ever been given a triple term.
    pub(crate) fn has_triple_terms(&self) -> bool {
        self.qualifiers.find(TermKind::Typed as u32, super::TRIPLE_TERM).is_some()
    }

    /// Adds to a set of ids the blank nodes within its triple terms.
    pub(crate) fn include_inner_blanks(&self, ids: &mut IdSet) {
        if self.has_triple_terms() {
            let mut next = ids.next_from(1);
            while let Some(id) = next {
                ids.extend(self.term(id).inner_blanks().filter_map(|blank| self.find(blank)));
                next = ids.next_from(id.get() + 1);
            }
        }
    }

    /// The number of a qualifier, which is added if it is new.
    pub fn intern_qualifier(&mut self, Qualifier { kind, text }: Qualifier<'_>) -> Result<QualifierId> {
        let number = match self.recent(kind, text) {
            Some(number) => number,
            None => self.qualifiers.intern(kind as u32, text)?,
        };
        self.recent[kind as usize] = number;
        Ok(QualifierId(number))
    }

    /// Like [`Self::intern`], for a caller that has kept the qualifier. An IRI's parts must be
    /// those of [`split_iri`](super::split_iri).
    #[inline]
    pub fn intern_entry(&mut self, qualifier: QualifierId, text: &str) -> Result<TermId> {
        check_size(text.len())?;
        self.terms.intern(qualifier.0, text).map(TermId::from_stored)
    }

    /// Like [`Self::intern_entry`] for each, and faster. Their ids are appended to `ids`.
    pub fn intern_entries(&mut self, entries: &[(QualifierId, &str)], ids: &mut Vec<TermId>) -> Result<()> {
        entries.iter().try_for_each(|entry| check_size(entry.1.len()))?;
        self.terms.intern_all(&entries.iter().map(|&(qualifier, text)| (qualifier.0, text)).collect_vec(), ids)
    }

    /// Makes room in the hash table for `more` terms.
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        self.terms.reserve(more)
    }

    /// Moves the terms to another dictionary, freeing this one as it goes. `place` gives each term its new id, and
    /// the result has the new id for each old one.
    pub fn transfer(self, mut place: impl FnMut(TermRef<'_>) -> Result<TermId>) -> Result<Vec<TermId>> {
        let mut ids = memory::filled(TermId::MIN, self.bound())?;
        let Self { qualifiers, terms, .. } = self;
        terms.drain(|number, qualifier, text| {
            let (kind, qualifier) = qualifiers.get(qualifier);
            ids[number as usize] = place(TermRef::from_parts(TermKind::ALL[kind as usize % 4], qualifier, text))?;
            Ok(())
        })?;
        Ok(ids)
    }

    /// The own text of all terms, in blocks for scanning.
    pub fn blocks(&self) -> impl Iterator<Item = TextBlock<'_>> {
        self.terms.blocks()
    }

    /// The memory held by the text.
    pub fn text_bytes(&self) -> usize {
        self.terms.text_bytes() + self.qualifiers.text_bytes()
    }

    /// The memory held by the tables that find an id.
    pub fn table_bytes(&self) -> usize {
        self.terms.table_bytes() + self.qualifiers.table_bytes()
    }

    #[inline]
    fn recent(&self, kind: TermKind, qualifier: &str) -> Option<u32> {
        Some(self.recent[kind as usize]).filter(|&number| self.qualifiers.holds(number, kind as u32, qualifier))
    }
}

/// Fails if one term would have more than [`MAX_TERM_BYTES`].
#[inline]
pub(crate) fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_TERM_BYTES {
        return Err(Error::limit("A term is longer than 64 MiB"));
    }
    Ok(())
}

/// Appends to the text of one term, which must stay within [`MAX_TERM_BYTES`].
#[inline]
pub fn append_text(term: &mut String, text: &str) -> Result<()> {
    check_size(term.len() + text.len())?;
    term.try_reserve(text.len() + 16)?;
    crate::compact::push_text(term, text);
    Ok(())
}
