//! Writing the tables of terms and of triples.

use crate::Result;
use crate::compact::bytes::zigzag_delta;
use crate::compact::memory;
use crate::compact::paged::{PageWriter, TableWriter};
use crate::store::paged::{BY_OBJECT, BY_SUBJECT, ORIGINS, PredicateSize, places};
use crate::store::{Origin, Pattern, Triple, View};
use crate::term::paged::{Form, HAS_MORE_ORIGINS, HASHES, NODES, hash, hash_key};
use crate::term::{Dictionary, TermId};

/// A literal up to this long is on the page of each subject that has it.
const LONGEST_COPIED: usize = 1000;

/// A literal up to this long is on its own page too, as that takes no more room than saying where else it is.
const LONGEST_AT_HOME: usize = 8;

/// A number or a date up to this long is on the pages of its predicate, which is where sorting and facets look.
const LONGEST_MEASURE: usize = 36;

/// A predicate with this many triples is taken to be no part of the schema.
const LARGE_PREDICATE: u32 = 5000;

/// Writes the terms and triples of a view that has no pending edit.
pub fn write_triples(view: &View, writer: &mut PageWriter<'_>) -> Result<()> {
    let further_origins = write_nodes(view, writer)?;
    write_hashes(view.dictionary(), writer)?;
    writer.write_table(&ORIGINS, &further_origins)?;
    write_predicates(view, &view.sizes().predicates, writer)
}

fn form(terms: &Dictionary, id: TermId) -> u32 {
    Form::of(terms.qualifier(terms.entry(id).0)) as u32
}

/// Returns the rows of the origins for which the nodes have no room.
fn write_nodes(view: &View, writer: &mut PageWriter<'_>) -> Result<Vec<[u32; 6]>> {
    let terms = view.dictionary();
    let incoming_rows: usize = view.predicates().iter().map(|&id| view.predicate_statistics(id).objects as usize).sum();
    let mut table = writer.table(&NODES, terms.bound() + incoming_rows + view.len());
    let is_copied = |id| terms.is_literal(id) && terms.entry(id).1.len() <= LONGEST_COPIED;
    let numbers = |origin: Origin| [TermId::number_of(origin.graph), origin.source.index() as u32, origin.line];
    let (mut further_origins, mut source, mut line) = (Vec::new(), 0, 0);
    for id in terms.ids() {
        let incoming = || view.triples(Pattern::new(None, None, id));
        if let Some(host) = incoming().next().filter(|_| is_copied(id) && terms.entry(id).1.len() > LONGEST_AT_HOME) {
            let host_step = zigzag_delta(id.get(), host.subject.get()) as u32;
            table.push(&[id.get(), 0, 0, host_step + 1, host.predicate.get(), source, line])?;
        } else {
            table.push(&[id.get(), 0, 0, 0, 0, source, line])?;
            terms.attach(id, &mut table);
        }
        let mut latest = None;
        for predicate in incoming().map(|triple| triple.predicate).filter(|&one| latest.replace(one) != Some(one)) {
            let count = view.count(Pattern::new(None, predicate, id)) as u32;
            table.push(&[id.get(), 0, predicate.get(), count, 0, source, line])?;
        }
        for triple in view.triples(Pattern::new(id, None, None)) {
            let (mut origins, mut form) = (view.origins(triple).map(numbers), form(terms, triple.object));
            let graph;
            [graph, source, line] = origins.next().unwrap_or_default();
            for (place, [graph, source, line]) in (1..).zip(origins) {
                memory::push(&mut further_origins, [table.len(), place, 0, graph, source, line])?;
                form |= HAS_MORE_ORIGINS;
            }
            table.push(&[id.get(), triple.predicate.get(), triple.object.get(), form, graph, source, line])?;
            terms.attach(id, &mut table);
            if is_copied(triple.object) {
                terms.attach(triple.object, &mut table);
            }
        }
    }
    table.finish().map(|()| further_origins)
}

fn write_hashes(terms: &Dictionary, writer: &mut PageWriter<'_>) -> Result<()> {
    let mut keyed = memory::with_capacity(terms.bound())?;
    keyed.extend(terms.ids().map(|id| (hash_key(hash(terms.term(id)), terms.bound()), id)));
    keyed.sort_unstable();
    let mut table = writer.table(&HASHES, keyed.len());
    keyed.into_iter().try_for_each(|(key, id)| table.push(&[key, id.get(), 0]))?;
    table.finish()
}

fn write_predicates(view: &View, predicates: &[PredicateSize], writer: &mut PageWriter<'_>) -> Result<()> {
    let terms = view.dictionary();
    let placed: Vec<(u32, PredicateSize)> =
        (0..).zip(places(predicates).into_iter().map(|index| predicates[index])).collect();
    let push = |table: &mut TableWriter<'_, '_>, [place, first, second]: [u32; 3], subject, object| {
        table.push(&[place, first, second, form(terms, subject) * Form::ALL.len() as u32 + form(terms, object)])?;
        if is_measure(terms, object) {
            terms.attach(object, table);
        }
        Ok::<_, crate::Error>(())
    };

    // Every visit reads the schema, so its pages are not filled up with the triples of a large predicate.
    let first_large = placed.iter().find(|(_, predicate)| predicate.triples >= LARGE_PREDICATE).map(|large| large.0);

    let mut table = writer.table(&BY_SUBJECT, view.len());
    for &(place, predicate) in &placed {
        if first_large == Some(place) {
            table.end_page();
        }
        for Triple { subject, object, .. } in view.triples(Pattern::new(None, predicate.id, None)) {
            push(&mut table, [place, subject.get(), object.get()], subject, object)?;
        }
    }
    table.finish()?;

    let mut table = writer.table(&BY_OBJECT, view.len());
    for &(place, predicate) in &placed {
        if first_large == Some(place) {
            table.end_page();
        }
        let mut pairs = memory::with_capacity(predicate.triples as usize)?;
        pairs
            .extend(view.triples(Pattern::new(None, predicate.id, None)).map(|triple| (triple.object, triple.subject)));
        pairs.sort_unstable();
        for (object, subject) in pairs {
            push(&mut table, [place, object.get(), subject.get()], subject, object)?;
        }
    }
    table.finish()
}

/// Whether a term is a short literal that looks like a number, a date or a truth value.
fn is_measure(terms: &Dictionary, id: TermId) -> bool {
    let text = terms.entry(id).1;
    let is_numeral = |byte: u8| byte.is_ascii_digit() || b"+-.:eETZ".contains(&byte);
    terms.is_literal(id)
        && text.len() <= LONGEST_MEASURE
        && (text.bytes().all(is_numeral) || matches!(text, "true" | "false"))
}
