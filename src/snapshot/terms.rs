//! Sections of terms. Each field has a column of its own, because gzip packs similar bytes best together.

use super::damaged;
use super::table::Kind;
use crate::Result;
use crate::compact::bytes::{Input, Output};
use crate::compact::{chunked, memory};
use crate::term::blank::{LabelScope, Renumbering};
use crate::term::{Dictionary, Qualifier, QualifierId, TRIPLE_TERM, TermId, TermKind, TermRef, split_iri};

/// A section ends with the term that takes its text past this.
const SECTION_TEXT: usize = 1 << 20;
const SECTION_TERMS: usize = 1 << 16;

/// How the labels of blank nodes are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    /// So that the same data gives the same bytes.
    Portable,
    /// As they are, for a snapshot that goes back into the same store.
    Verbatim,
}

/// Numbers the qualifiers in order of first use, across sections.
#[derive(Debug)]
pub struct Encoder {
    /// For each of the dictionary's qualifiers, its number in the snapshot from 1, or 0 if it is not yet written.
    numbers: Vec<u32>,
    written: u32,
    /// Gives blank nodes their portable labels, unless labels are written as they are.
    renumbering: Option<Renumbering>,
}

impl Encoder {
    pub fn new(terms: &Dictionary, labels: Labels) -> Result<Self> {
        let renumbering = (labels == Labels::Portable).then(Renumbering::default);
        Ok(Self { numbers: memory::filled(0, terms.qualifier_bound())?, written: 0, renumbering })
    }

    /// One section, with as many of the ids as fit.
    pub fn section(&mut self, terms: &Dictionary, ids: impl Iterator<Item = TermId>) -> Result<(Kind, Vec<u8>)> {
        let mut kind = Kind::TERMS;
        let mut columns: [Output; 5] = Default::default();
        let [definitions, qualifiers, lengths, names, literals] = &mut columns;
        for id in ids.take(SECTION_TERMS) {
            let (qualifier_id, text) = terms.entry(id);
            if qualifier_id.index() >= self.numbers.len() {
                // A dictionary on pages does not know how many qualifiers it has.
                self.numbers.try_reserve(qualifier_id.index() + 1 - self.numbers.len())?;
                self.numbers.resize(qualifier_id.index() + 1, 0);
            }
            let (qualifier, number) = (terms.qualifier(qualifier_id), &mut self.numbers[qualifier_id.index()]);
            qualifiers.number(u64::from(*number));
            if *number == 0 {
                if qualifier.needs_rdf_12() {
                    kind = Kind::RDF_12_TERMS;
                }
                self.written += 1;
                *number = self.written;
                definitions.number(qualifier.kind as u64);
                definitions.counted(qualifier.text.as_bytes())?;
            }
            let portable = match &mut self.renumbering {
                Some(renumbering) if qualifier.kind == TermKind::Blank => renumbering.portable(text)?,
                Some(renumbering) if qualifier.is_triple() => {
                    Some(relabelled_text(terms.term(id), &mut |label| renumbering.portable(label))?)
                }
                _ => None,
            };
            let text = portable.as_deref().unwrap_or(text);
            lengths.number(text.len() as u64);
            if qualifier.kind.is_literal() { &mut *literals } else { &mut *names }.raw(text.as_bytes())?;
            if definitions.0.len() + names.0.len() + literals.0.len() > SECTION_TEXT {
                break;
            }
        }
        let mut section = Output::default();
        columns.iter().try_for_each(|column| section.counted(&column.0))?;
        Ok((kind, section.0))
    }
}

/// Maps the snapshot's numbers to those of the dictionary being filled.
#[derive(Debug, Default)]
pub struct Decoder {
    qualifiers: Vec<(QualifierId, TermKind)>,
    kinds: Vec<TermKind>,
    /// The ids of the first terms. The remaining terms have consecutive ids from `run_start` on, which are not stored.
    ids: Vec<TermId>,
    run_start: u32,
    /// The qualifier of triple terms, once the snapshot has defined it.
    triple_qualifier: Option<QualifierId>,
    /// The scope that is added to the portable labels of blank nodes.
    scope: Option<LabelScope>,
}

impl Decoder {
    pub fn new(scope: Option<LabelScope>) -> Self {
        Self { scope, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// The id of the term with a number, counted from 1. It is an error if the term's kind comes after `last_kind`.
    #[inline(always)]
    pub fn id(&self, number: u32, last_kind: TermKind) -> Result<TermId> {
        let index = (number as usize).wrapping_sub(1);
        if index >= self.kinds.len() {
            return Err(damaged("a statement uses a term that is not there"));
        }
        if last_kind != TermKind::Tagged && self.kinds[index] > last_kind {
            return Err(damaged("a term stands where RDF does not allow its kind"));
        }
        Ok(self.ids.get(index).copied().unwrap_or_else(|| self.in_run(index)))
    }

    #[inline(always)]
    fn in_run(&self, index: usize) -> TermId {
        TermId::from_stored(self.run_start + (index - self.ids.len()) as u32)
    }

    /// Notes the ids of the latest terms.
    fn record(&mut self, latest: &[TermId]) -> Result<()> {
        for (&id, index) in latest.iter().zip(self.len() - latest.len()..) {
            if index == 0 || id != self.in_run(index) {
                let ended = self.run_start..self.run_start + (index - self.ids.len()) as u32;
                self.ids.try_reserve(ended.len())?;
                self.ids.extend(ended.map(TermId::from_stored));
                self.run_start = id.get();
            }
        }
        Ok(())
    }

    /// `total` is the number of terms that the snapshot claims to hold.
    pub fn section(&mut self, mut input: Input<'_>, total: usize, terms: &mut Dictionary) -> Result<()> {
        let (mut definitions, mut qualifiers, mut lengths) = (input.counted()?, input.counted()?, input.counted()?);
        let mut texts = [input.text()?, input.text()?];
        let has_splits = memchr::memchr3(b'#', b'/', b':', texts[0].as_bytes()).is_some();
        // The declared total is untrusted, so room is reserved only in proportion to the terms seen so far.
        let expected = total.saturating_sub(self.len()).min((self.len() + lengths.0.len()).saturating_mul(32));
        terms.reserve(expected)?;
        self.kinds.try_reserve(expected)?;
        let mut ids = Vec::new();
        // A length takes a byte at least, so there are no more terms than that.
        chunked::try_for_each(0..lengths.0.len(), &mut |part| {
            let mut entries = Vec::with_capacity(part.len());
            // The new texts of blank nodes and triple terms, each with its place among the entries.
            let mut scoped = Vec::new();
            while entries.len() < part.len() && !lengths.0.is_empty() {
                let (qualifier, kind) = match qualifiers.size()? {
                    0 => self.define(&mut definitions, terms)?,
                    number => *self.qualifiers.get(number - 1).ok_or_else(|| damaged("a term lacks its qualifier"))?,
                };
                let column = &mut texts[usize::from(kind.is_literal())];
                let (text, rest) =
                    column.split_at_checked(lengths.size()?).ok_or_else(|| damaged("a term is cut off"))?;
                *column = rest;
                if kind == TermKind::Iri && has_splits && !split_iri(text).0.is_empty() {
                    return Err(damaged("an IRI is split in the wrong place"));
                }
                if kind == TermKind::Blank || Some(qualifier) == self.triple_qualifier {
                    scoped.extend(self.scoped_text(kind, text)?.map(|text| (entries.len(), text)));
                }
                entries.push((qualifier, text));
                memory::push(&mut self.kinds, kind)?;
            }
            for (place, label) in &scoped {
                entries[*place].1 = label;
            }
            ids.clear();
            terms.intern_entries(&entries, &mut ids)?;
            if self.triple_qualifier.is_some() {
                ids.iter().try_for_each(|&id| check_inner_blanks(terms, id))?;
            }
            self.record(&ids)
        })?;
        let [names, literals] = texts.map(|text| Input(text.as_bytes()));
        [input, definitions, qualifiers, names, literals].into_iter().try_for_each(Input::end)
    }

    /// The text of a blank node or a triple term, with the scope added to its portable labels. `None` if nothing
    /// changes.
    fn scoped_text(&self, kind: TermKind, text: &str) -> Result<Option<String>> {
        let relabel = |label: &str| self.scope.and_then(|scope| scope.apply(label));
        if kind == TermKind::Blank {
            return Ok(relabel(text));
        }
        let triple = TermRef::Typed { text, datatype: TRIPLE_TERM };
        if !triple.is_well_formed_triple() {
            return Err(damaged("a triple term is malformed"));
        }
        let has_blanks = triple.inner_blanks().next().is_some();
        has_blanks.then(|| relabelled_text(triple, &mut |label| Ok(relabel(label)))).transpose()
    }

    fn define(&mut self, definitions: &mut Input<'_>, terms: &mut Dictionary) -> Result<(QualifierId, TermKind)> {
        let kind = *TermKind::ALL.get(definitions.size()?).ok_or_else(|| damaged("a term is of no known kind"))?;
        let text = definitions.text()?;
        let qualifier = Qualifier { kind, text };
        if !qualifier.is_well_formed() {
            return Err(damaged("a namespace or a language tag is malformed"));
        }
        let id = terms.intern_qualifier(qualifier)?;
        if qualifier.is_triple() {
            self.triple_qualifier = Some(id);
        }
        memory::push(&mut self.qualifiers, (id, kind)).map(|()| (id, kind))
    }
}

fn relabelled_text(triple: TermRef<'_>, relabel: &mut dyn FnMut(&str) -> Result<Option<String>>) -> Result<String> {
    Ok(triple.map_blanks(relabel)?.as_ref().parts().2.to_owned())
}

/// A [`Dictionary`] needs the blank nodes within a triple term to come before it.
fn check_inner_blanks(terms: &Dictionary, id: TermId) -> Result<()> {
    let came_before = |blank| terms.find(blank).is_some_and(|blank| blank < id);
    if terms.term(id).inner_blanks().all(came_before) {
        Ok(())
    } else {
        Err(damaged("a triple term lacks its blank node"))
    }
}
