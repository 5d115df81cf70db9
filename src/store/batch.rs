//! Triples on their way into a store.

use std::fmt::Write;

use super::base_builder::Statements;
use super::rows::Rows;
use super::sorted_rows::SortedRows;
use super::{Origin, SourceId, Statement, Triple};
use crate::Result;
use crate::compact::{Pool, memory};
use crate::term::blank::LabelScope;
use crate::term::{Dictionary, Term, TermId, TermRef};

/// The most statements that are collected as [`SortedRows`]. Those are faster but not packed, so they take more memory.
const MOST_SORTED: usize = 1 << 23;

/// The most prefixes kept of one batch. Generated XML can declare a new one on every element.
const MAX_PREFIXES: usize = 10_000;

/// What a reader makes of a document. It has a dictionary of its own and touches no store until it
/// is [merged](super::Store::merge), which is how a load is all or nothing.
#[derive(Debug)]
pub struct Batch {
    pub(super) terms: Dictionary,
    pub(super) rows: Rows,
    pub(super) sources: Vec<String>,
    pub(super) prefixes: Vec<(String, String)>,
    prefix_names: Pool,
    /// The labels that the document uses, and the node for each.
    labels: Pool,
    labelled: Vec<TermId>,
    serial: u32,
    pub(crate) scope: LabelScope,
    blanks: u32,
    label: String,
}

impl Batch {
    /// An empty batch. [`Store::batch`](super::Store::batch) gives one that suits a store.
    pub fn new() -> Result<Self> {
        Self::scoped(0, LabelScope::random())
    }

    /// An empty batch whose blank nodes get labels with this number and this scope.
    pub(crate) fn scoped(serial: u32, scope: LabelScope) -> Result<Self> {
        memory::ensure_headroom()?;
        Ok(Self {
            terms: Dictionary::new()?,
            rows: Rows::default(),
            sources: Vec::new(),
            prefixes: Vec::new(),
            prefix_names: Pool::default(),
            labels: Pool::default(),
            labelled: Vec::new(),
            serial,
            scope,
            blanks: 0,
            label: String::new(),
        })
    }

    /// An empty batch to use in place of this one.
    pub fn emptied(&self) -> Result<Self> {
        Self::scoped(self.serial, self.scope)
    }

    /// Moves what is in the default graph so far into a named graph.
    pub fn name_default_graph(&mut self, name: TermId) -> Result<()> {
        let mut outcome = Ok(());
        std::mem::take(&mut self.rows).visit(&mut |chunk| {
            for mut statement in chunk.drain(..) {
                statement.origin.graph.get_or_insert(name);
                outcome = std::mem::replace(&mut outcome, Ok(())).and_then(|()| self.rows.push(statement));
            }
        });
        outcome
    }

    /// The terms so far. The ids of [`vocabulary`](crate::term::vocabulary) hold here too.
    #[inline]
    pub fn dictionary(&self) -> &Dictionary {
        &self.terms
    }

    /// The terms, to add to.
    #[inline]
    pub fn dictionary_mut(&mut self) -> &mut Dictionary {
        &mut self.terms
    }

    /// The id of an IRI or a literal. A document's blank nodes go through [`Self::blank`].
    #[inline]
    pub fn intern(&mut self, term: TermRef<'_>) -> Result<TermId> {
        self.terms.intern(term)
    }

    /// The blank node that the document calls `label`.
    pub fn blank(&mut self, label: &str) -> Result<TermId> {
        let index = self.labels.intern(0, label)? as usize - 1;
        while self.labelled.len() <= index {
            let node = self.fresh_blank()?;
            memory::push(&mut self.labelled, node)?;
        }
        Ok(self.labelled[index])
    }

    /// A blank node without a label in the document.
    pub fn fresh_blank(&mut self) -> Result<TermId> {
        self.blanks += 1;
        self.label.clear();
        // Writing to a string cannot fail.
        let _ = write!(self.label, "tf{}n{}{}", self.serial, self.blanks, self.scope);
        self.terms.intern(TermRef::Blank(&self.label))
    }

    /// The id of a triple term. `levels` has the subject and predicate of each level of nesting, innermost first.
    pub(crate) fn triple_term(&mut self, levels: &[(TermId, TermId)], object: TermId) -> Result<TermId> {
        let mut term = self.terms.term(object).to_term();
        for &(subject, predicate) in levels {
            term = Term::checked_triple(self.terms.term(subject), self.terms.term(predicate), term.as_ref())?;
        }
        self.terms.intern(term.as_ref())
    }

    /// Adds a triple of this batch's ids. The subject and graph must be no literals, and the
    /// predicate an IRI. `line` counts from 1, and 0 means unknown.
    #[inline]
    pub fn push(&mut self, triple: Triple, graph: Option<TermId>, line: u32) -> Result<()> {
        self.push_statement(Statement { triple, origin: Origin { graph, source: SourceId(0), line } })
    }

    /// Adds a triple whose source was given by [`Self::add_source`].
    #[inline(always)]
    pub fn push_statement(&mut self, statement: Statement) -> Result<()> {
        self.rows.push(statement)
    }

    /// Announces how many statements will come, probably in sorted order. Call it after the terms have been added and
    /// before the first statement.
    pub fn expect_sorted(&mut self, statements: usize) -> Result<()> {
        // The number is untrusted, so room is reserved only if it is plausible for this many terms.
        if self.is_empty() && statements <= MOST_SORTED.min(self.terms.bound().saturating_mul(32)) {
            self.rows.sorted = Some(SortedRows::with_room(statements, self.terms.bound())?);
        }
        Ok(())
    }

    /// Names one more source, for input that holds several.
    pub fn add_source(&mut self, name: &str) -> Result<SourceId> {
        if self.sources.len() % 1024 == 1023 {
            memory::ensure_headroom()?;
        }
        memory::push(&mut self.sources, name.to_owned())?;
        Ok(SourceId(self.sources.len() as u32 - 1))
    }

    /// The names given to [`Self::add_source`].
    pub fn sources(&self) -> &[String] {
        &self.sources
    }

    /// Notes a prefix that the document declares. The first of a name counts.
    pub fn add_prefix(&mut self, name: &str, namespace: &str) {
        let is_new = |number| number as usize > self.prefixes.len();
        if self.prefixes.len() < MAX_PREFIXES && self.prefix_names.intern(0, name).is_ok_and(is_new) {
            self.prefixes.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// The number of triples pushed, repeats included.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether no triple was pushed.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Calls `visit` with each statement, in the order of pushing.
    pub fn for_each(&self, mut visit: impl FnMut(Statement)) {
        self.rows.visit(&mut |chunk| chunk.drain(..).for_each(&mut visit));
    }
}
