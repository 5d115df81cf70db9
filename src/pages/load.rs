//! Reading all of some pages into a batch, for a store that can be edited.

use std::ops::Range;

use foldhash::HashMap;

use super::Root;
use crate::Result;
use crate::compact::memory;
use crate::compact::paged::{Directory, Page, PageFile, damaged};
use crate::store::paged::ORIGINS;
use crate::store::{Batch, Origin, SourceId, Statement, Triple};
use crate::term::paged::{HAS_MORE_ORIGINS, NODES, qualifier_text, term_text};
use crate::term::{Term, TermId, TermKind, blank};

/// Takes the pages of nodes and then those of origins, one after another. The indexes are not needed.
#[derive(Debug)]
pub struct WholePages {
    batch: Batch,
    term_bound: usize,
    nodes: Directory,
    origins: Directory,
    /// The batch's source for each of the pages'.
    sources: HashMap<u32, SourceId>,
    /// How many files have been taken.
    taken: usize,
    texts: Texts,
    /// The batch's id for each of the pages'. It is filled once all the texts are there.
    ids: Vec<TermId>,
    /// The statements so far, in the pages' numbers.
    statements: Vec<[u32; 6]>,
    /// The triples that have more than one origin, by the number of their row.
    with_further_origins: HashMap<u32, [u32; 3]>,
    /// How many rows of nodes there have been.
    rows: u32,
}

/// The terms' texts, which come in no order.
#[derive(Debug, Default)]
struct Texts {
    all: String,
    /// By id: the qualifier's number, and where the text is. The number is 0 until the text has come.
    terms: Vec<(u32, Range<u32>)>,
    qualifiers: HashMap<u32, (u32, Box<str>)>,
}

impl Texts {
    fn take(&mut self, page: &Page, term_bound: usize) -> Result<()> {
        for &entry in &page.texts {
            let (number, text) = (entry.key.number, page.text(entry));
            if entry.key == qualifier_text(number) {
                self.qualifiers.try_reserve(1)?;
                self.qualifiers.entry(number).or_insert_with(|| (entry.tag, text.into()));
            } else if let Some(id) =
                TermId::new(number).filter(|&id| entry.key == term_text(id) && id.index() < term_bound)
            {
                self.terms.try_reserve((id.index() + 1).saturating_sub(self.terms.len()))?;
                self.terms.resize(self.terms.len().max(id.index() + 1), (0, 0..0));
                if self.terms[id.index()].0 == 0 {
                    let start = self.all.len() as u32;
                    self.all.try_reserve(text.len())?;
                    self.all.push_str(text);
                    self.terms[id.index()] = (entry.tag, start..self.all.len() as u32);
                }
            }
        }
        Ok(())
    }

    fn term(&self, number: usize) -> Option<Term> {
        let (qualifier, place) = self.terms.get(number)?;
        let (kind, qualifier) = self.qualifiers.get(qualifier)?;
        let text = self.all.get(place.start as usize..place.end as usize)?;
        Some(match TermKind::ALL.get(*kind as usize)? {
            TermKind::Iri => Term::iri(&[qualifier, text].concat()),
            TermKind::Blank => Term::blank(text),
            TermKind::Typed => Term::typed(text, qualifier),
            TermKind::Tagged => Term::tagged(text, qualifier),
        })
    }
}

impl WholePages {
    /// A reader that fills an empty batch.
    pub fn new(root: &Root, mut batch: Batch) -> Result<Self> {
        let mut sources = HashMap::default();
        for source in &root.sizes.sources {
            sources.insert(source.id.index() as u32, batch.add_source(&source.name)?);
        }
        root.prefixes.iter().for_each(|(name, namespace)| batch.add_prefix(name, namespace));
        Ok(Self {
            batch,
            term_bound: root.term_bound,
            nodes: root.directory(&NODES),
            origins: root.directory(&ORIGINS),
            sources,
            taken: 0,
            texts: Texts::default(),
            ids: Vec::new(),
            statements: Vec::new(),
            with_further_origins: HashMap::default(),
            rows: 0,
        })
    }

    /// The files to take, in order.
    pub fn files(&self) -> impl Iterator<Item = PageFile> {
        self.nodes.files().chain(self.origins.files())
    }

    /// The number of triples so far.
    #[cfg(target_arch = "wasm32")]
    pub fn triples(&self) -> usize {
        self.statements.len()
    }

    /// Takes the next file. If it is not the right one, it can be given again.
    pub fn push(&mut self, file: &[u8]) -> Result<()> {
        let node_pages = self.nodes.files().count();
        if self.taken < node_pages {
            let page = self.nodes.decode_page(self.taken, &NODES, file)?;
            self.texts.take(&page, self.term_bound)?;
            page.rows().try_for_each(|row| self.take_node(row))?;
        } else {
            let page = self.origins.decode_page(self.taken - node_pages, &ORIGINS, file)?;
            page.rows().try_for_each(|row| self.take_origin(row))?;
        }
        self.taken += 1;
        Ok(())
    }

    fn take_node(&mut self, row: &[u32]) -> Result<()> {
        if let &[subject, predicate @ 1..=u32::MAX, object, form, graph, source, line] = row {
            memory::push(&mut self.statements, [subject, predicate, object, graph, source, line])?;
            if form & HAS_MORE_ORIGINS != 0 {
                self.with_further_origins.try_reserve(1)?;
                self.with_further_origins.insert(self.rows, [subject, predicate, object]);
            }
        }
        self.rows += 1;
        Ok(())
    }

    fn take_origin(&mut self, row: &[u32]) -> Result<()> {
        let triple = self.with_further_origins.get(&row[0]).ok_or_else(|| damaged("an origin belongs to no triple"))?;
        memory::push(&mut self.statements, [triple[0], triple[1], triple[2], row[3], row[4], row[5]])
    }

    fn intern_terms(&mut self) -> Result<()> {
        let (texts, scope) = (std::mem::take(&mut self.texts), self.batch.scope);
        // The nodes of these pages are not those of another store that loads them.
        let mut rescope = |label: &str| Ok(blank::split(label).and_then(|(stem, _)| scope.apply(stem)));
        self.ids.push(TermId::MIN);
        for number in 1..self.term_bound {
            let term = texts.term(number).ok_or_else(|| damaged("the text of a term is missing"))?;
            let term = term.as_ref().map_blanks(&mut rescope)?;
            memory::push(&mut self.ids, self.batch.intern(term.as_ref())?)?;
        }
        Ok(())
    }

    /// A statement in the batch's numbers, if it has all its terms and RDF allows them where they stand.
    fn statement(&self, [subject, predicate, object, graph, source, line]: [u32; 6]) -> Option<Statement> {
        let id = |number: u32| self.ids.get(number as usize).copied().filter(|_| number > 0);
        let up_to = |number, kind| id(number).filter(|&id| self.batch.dictionary().kind(id) <= kind);
        let triple = Triple::new(up_to(subject, TermKind::Blank)?, up_to(predicate, TermKind::Iri)?, id(object)?);
        let graph = if graph == 0 { None } else { Some(up_to(graph, TermKind::Blank)?) };
        Some(Statement { triple, origin: Origin { graph, source: *self.sources.get(&source)?, line } })
    }

    /// Checks that all has come, and gives it.
    pub fn finish(mut self) -> Result<Batch> {
        if self.taken < self.files().count() {
            return Err(damaged("some files are missing"));
        }
        self.intern_terms()?;
        for numbers in std::mem::take(&mut self.statements) {
            let statement = self.statement(numbers).ok_or_else(|| damaged("a statement has a wrong term or source"))?;
            self.batch.push_statement(statement)?;
        }
        Ok(self.batch)
    }
}
