//! The subjects of a predicate in the order of its numbers, in memory or on pages.

use std::ops::Range;
use std::rc::Rc;

use super::resolve::ordered;
use super::scale;
use crate::Result;
use crate::compact::paged::Coding::Step;
use crate::compact::paged::{Keys, Layout, PageCache};
use crate::compact::{SharedSort, memory};
use crate::features::require_full;
use crate::schema::entailment::Tick;
use crate::schema::{Model, NumberOrder};
use crate::store::{Pattern, View};
use crate::term::TermId;
use crate::term::paged::PagedTerms;

/// `[predicate, key, subject]` for each predicate that has many values, all of them numbers. See [`key`].
pub const NUMBERS: Layout =
    Layout { name: "numbers", columns: &[Step, Step, Step], group: 1, page_bytes: 9000, max_pages: 200 };

/// A number rounded to 32 bits, as an integer that is never less for a greater number.
fn key(number: f64) -> u32 {
    // Adding zero turns a negative zero into a positive one.
    let bits = (number as f32 + 0.0).to_bits();
    if bits >> 31 == 0 { bits | 1 << 31 } else { !bits }
}

/// Each number of a predicate with its subject, in ascending order. `None` if it has other values too.
fn sorted_numbers(view: &View, predicate: TermId, tick: Tick<'_>) -> Result<Option<Vec<(f64, TermId)>>> {
    let (pattern, mut entries) = (Pattern::new(None, predicate, None), Vec::new());
    for triple in view.triples(pattern) {
        tick()?;
        let Some(number) = view.term(triple.object).literal_text().and_then(scale::number) else { return Ok(None) };
        memory::push(&mut entries, (number.to_f64(), triple.subject))?;
    }
    entries.large_sort_by(|left, right| left.0.total_cmp(&right.0));
    Ok(Some(entries))
}

/// A predicate's numbers by their places. On pages, numbers that differ only in their last digits count as equal.
pub enum Numbers<'a> {
    InMemory(NumberOrder),
    OnPages(&'a PagedTerms, TermId),
}

impl<'a> Numbers<'a> {
    /// `None` if the predicate has other values too, or on pages if it has few.
    pub fn of(model: &'a Model, predicate: TermId, tick: Tick<'_>) -> Result<Option<Self>> {
        if let Some(pages) = model.view().dictionary().pages() {
            let is_stored = !Self::rows(&pages.cache, predicate, 0, u32::MAX).is_empty();
            model.view().require_complete()?;
            return Ok(is_stored.then_some(Self::OnPages(pages, predicate)));
        }
        require_full()?;
        let build = || Ok(sorted_numbers(model.view(), predicate, tick)?.map(Rc::new));
        Ok(model.number_order(predicate, &build)?.map(Self::InMemory))
    }

    /// The places of the numbers from `least` up to and including `most`.
    pub fn between(&self, least: f64, most: f64) -> Range<usize> {
        match self {
            Self::InMemory(order) => {
                order.partition_point(|entry| entry.0 < least)..order.partition_point(|entry| entry.0 <= most)
            }
            Self::OnPages(pages, predicate) => Self::rows(&pages.cache, *predicate, key(least), key(most)),
        }
    }

    fn rows(cache: &PageCache, predicate: TermId, least: u32, most: u32) -> Range<usize> {
        let keys = Keys { start: [predicate.get(), least, 0], end: [predicate.get(), most, u32::MAX] };
        let rows = cache.find(cache.table(&NUMBERS), keys);
        rows.start as usize..rows.end as usize
    }

    /// The places of the numbers that equal the one at a place.
    pub fn ties(&self, place: usize) -> Range<usize> {
        match self {
            Self::InMemory(order) => self.between(order[place].0, order[place].0),
            Self::OnPages(PagedTerms { cache, .. }, predicate) => {
                let row = cache.read(cache.table(&NUMBERS), place as u32..place as u32 + 1).next();
                row.map_or(place..place, |row| Self::rows(cache, *predicate, row[1], row[1]))
            }
        }
    }

    /// The subjects at some places, each once, in ascending order.
    pub fn subjects(&self, places: Range<usize>) -> Rc<[TermId]> {
        match self {
            Self::InMemory(order) => ordered(order[places].iter().map(|entry| entry.1)),
            Self::OnPages(pages, _) => {
                let rows = pages.cache.read(pages.cache.table(&NUMBERS), places.start as u32..places.end as u32);
                ordered(rows.filter_map(|row| pages.id(row[2])))
            }
        }
    }
}

#[cfg(feature = "full")]
pub fn write_numbers(view: &View, writer: &mut crate::compact::paged::PageWriter<'_>) -> Result<()> {
    let count = |predicate| view.count(Pattern::new(None, predicate, None));
    let is_number = |object| view.term(object).literal_text().and_then(scale::number).is_some();
    let mut predicates = crate::compact::sorted_distinct(view.predicates());
    predicates.retain(|&predicate| {
        let mut triples = view.triples(Pattern::new(None, predicate, None));
        count(predicate) >= super::shortlist::FEW && triples.all(|triple| is_number(triple.object))
    });
    let mut table = writer.table(&NUMBERS, predicates.iter().copied().map(count).sum());
    for predicate in predicates {
        let entries = sorted_numbers(view, predicate, &|| Ok(()))?.unwrap_or_default();
        for equal in entries.chunk_by(|left, right| key(left.0) == key(right.0)) {
            for subject in ordered(equal.iter().map(|entry| entry.1)).iter() {
                table.push(&[predicate.get(), key(equal[0].0), subject.get()])?;
            }
        }
    }
    table.finish()
}
