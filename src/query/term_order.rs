//! Sorting many terms into the order of `ORDER BY`, and searching them once they are in it.

use std::ops::Range;

use super::Context;
use super::expression::{Comparison, OrderKey, Rank};
use crate::Result;
use crate::compact::{IdSet, chunked, memory};
use crate::schema::ValueOrder;
use crate::store::ColumnIndex;
use crate::term::value::TypedValue;
use crate::term::{TermId, TermKind, TermRef};

/// Texts are sorted eight bytes at a time up to this depth, and beyond it by comparing them whole.
const DEEPEST_BYTE: usize = 256;

/// The letters that a character beyond ASCII can start with in another case, as ß becomes SS.
const REACHED_FROM_BEYOND_ASCII: &[u8] = b"afhijkstwy";

/// The bytes by which a term is sorted among the IRIs, the blank nodes or the texts, in two parts.
fn sort_text(term: TermRef<'_>) -> [&[u8]; 2] {
    let (kind, qualifier, text) = term.parts();
    [if kind == TermKind::Iri { qualifier.as_bytes() } else { &[] }, text.as_bytes()]
}

fn byte_at(term: TermRef<'_>, depth: usize) -> Option<u8> {
    let [first, second] = sort_text(term);
    first.get(depth).or_else(|| second.get(depth - first.len())).copied()
}

/// Eight bytes of the sort text from some depth on, padded with zeros.
fn bytes_at(term: TermRef<'_>, depth: usize) -> u64 {
    let [first, second] = sort_text(term);
    let part =
        if depth < first.len() { &first[depth..] } else { second.get(depth - first.len()..).unwrap_or_default() };
    match part.first_chunk() {
        Some(bytes) => u64::from_be_bytes(*bytes),
        None => (depth..depth + 8).fold(0, |bytes, depth| bytes << 8 | u64::from(byte_at(term, depth).unwrap_or(0))),
    }
}

/// A term being sorted: its rank, then bits that order it among its current neighbours, and its position.
#[derive(Debug, Clone, Copy)]
struct Entry {
    rank: Rank,
    bits: u64,
    position: u32,
}

/// Sorts a range of entries, and adds to `tied` each run of them that is still undecided.
fn sort_range(
    entries: &mut [Entry],
    range: Range<usize>,
    depth: usize,
    tied: &mut Vec<(Range<usize>, usize)>,
) -> Result<()> {
    let mut start = range.start;
    entries[range.clone()].sort_unstable_by_key(|entry| (entry.rank, entry.bits));
    for run in entries[range].chunk_by(|left, right| (left.rank, left.bits) == (right.rank, right.bits)) {
        if run.len() > 1 {
            memory::push(tied, (start..start + run.len(), depth))?;
        }
        start += run.len();
    }
    Ok(())
}

/// Terms in their order.
pub struct SortedTerms {
    /// Their positions in the list that they came in.
    pub positions: Vec<u32>,
    /// The ascending places of those whose value equals that of the term before.
    pub ties: Vec<u32>,
}

/// Sorts distinct terms. It compares only numbers until few terms are left undecided, and so seldom reads a term.
pub fn sort_terms(ids: &[Option<TermId>], context: &Context) -> Result<SortedTerms> {
    let (mut entries, mut tied, mut ties) = (memory::with_capacity(ids.len())?, Vec::new(), Vec::new());
    chunked::try_for_each(0..ids.len(), &mut |positions| {
        entries.extend(positions.clone().map(|position| {
            let key = OrderKey::new(ids[position], context);
            Entry { rank: key.rank, bits: key.lead, position: position as u32 }
        }));
        context.spend_on_rows(positions.len())
    })?;
    sort_range(&mut entries, 0..ids.len(), 0, &mut tied)?;
    while let Some((range, depth)) = tied.pop() {
        context.spend_on_rows(range.len())?;
        let run = &mut entries[range.clone()];
        let id = |entry: &Entry| ids[entry.position as usize];
        if matches!(run[0].rank, Rank::Blank | Rank::Iri | Rank::Text) && depth < DEEPEST_BYTE && run.len() > 2 {
            // The lead of a text is its first eight bytes already.
            let depth = if run[0].rank == Rank::Text { depth.max(8) } else { depth };
            for entry in &mut *run {
                entry.bits = id(entry).map_or(0, |id| context.with_term(id, |term| bytes_at(term, depth)));
            }
            let has_ended = run.iter().all(|entry| entry.bits == 0);
            sort_range(&mut entries, range, if has_ended { DEEPEST_BYTE } else { depth + 8 }, &mut tied)?;
            continue;
        }
        let compare = |left: &Entry, right: &Entry| OrderKey::break_tie(left.rank, id(left), id(right), context);
        run.sort_unstable_by(compare);
        for (pair, place) in run.windows(2).zip(range.start as u32 + 1..) {
            if compare(&pair[0], &pair[1]).is_eq() {
                memory::push(&mut ties, place)?;
            }
        }
    }
    ties.sort_unstable();
    let mut positions = memory::with_capacity(ids.len())?;
    positions.extend(entries.iter().map(|entry| entry.position));
    Ok(SortedTerms { positions, ties })
}

/// The order of an index's keys. If an earlier order has nearly all of them, only the new ones are compared.
pub fn order_of_keys(index: &ColumnIndex, earlier: &ValueOrder, context: &Context) -> Result<ValueOrder> {
    let mut known = IdSet::with_bound(if earlier.ids.is_empty() { 0 } else { context.view().dictionary().bound() })?;
    known.extend(earlier.ids.iter().copied());
    let is_update = index.keys().iter().filter(|&&id| !known.contains(id)).count() < index.keys().len() / 16;
    let mut unsorted = memory::with_capacity(index.keys().len())?;
    unsorted.extend(index.keys().iter().filter(|&&id| !is_update || !known.contains(id)).map(|&id| Some(id)));
    let SortedTerms { positions, ties } = sort_terms(&unsorted, context)?;
    let sorted = positions.iter().filter_map(|&position| unsorted[position as usize]);
    let mut order = ValueOrder { ids: memory::with_capacity(index.keys().len())?, ties };
    if !is_update {
        order.ids.extend(sorted);
        return Ok(order);
    }
    let compare =
        |left, right| OrderKey::new(Some(left), context).compare(&OrderKey::new(Some(right), context), context);
    let (mut rest, is_present) = (&earlier.ids[..], |id: &&TermId| !index.run(**id, &mut 0).is_empty());
    for id in sorted {
        context.tick()?;
        let before;
        (before, rest) = rest.split_at(rest.partition_point(|&other| compare(other, id).is_lt()));
        order.ids.extend(before.iter().filter(is_present).chain([&id]));
    }
    order.ids.extend(rest.iter().filter(is_present));
    order.ties.clear();
    // Two resources or two texts never have the same value.
    let search = OrderSearch { ids: &order.ids, context };
    for place in search.of_ranks(Rank::Number, Rank::Boolean).chain(search.of_ranks(Rank::Triple, Rank::Triple)) {
        context.tick()?;
        if place > 0 && compare(order.ids[place - 1], order.ids[place]).is_eq() {
            memory::push(&mut order.ties, place as u32)?;
        }
    }
    Ok(order)
}

/// Finds ranges of terms that are in order. A range may hold more terms than were asked for, and never fewer.
pub struct OrderSearch<'a> {
    pub ids: &'a [TermId],
    pub context: &'a Context,
}

impl OrderSearch<'_> {
    /// The part of a range that is neither `before` nor `after`.
    fn between(
        &self,
        range: Range<usize>,
        before: &dyn Fn(TermId) -> bool,
        after: &dyn Fn(TermId) -> bool,
    ) -> Range<usize> {
        let start = range.start + self.ids[range.clone()].partition_point(|&id| before(id));
        start..start + self.ids[start..range.end].partition_point(|&id| !after(id))
    }

    fn key(&self, id: TermId) -> OrderKey {
        OrderKey::new(Some(id), self.context)
    }

    /// The terms from one rank up to and including another.
    pub fn of_ranks(&self, first: Rank, last: Rank) -> Range<usize> {
        self.between(0..self.ids.len(), &|id| self.key(id).rank < first, &|id| self.key(id).rank > last)
    }

    /// The terms that may stand in a relation to a constant.
    pub fn comparing(&self, comparison: Comparison, constant: TermRef<'_>) -> Range<usize> {
        let (rank, lead) = OrderKey::lead_of(constant);
        let same_rank = self.of_ranks(rank, rank);
        let (least, greatest) = match (TypedValue::of(constant), rank) {
            // A comparison with a float rounds to that precision, so the bounds are a little wider.
            (TypedValue::Number(number), _) if number.to_f64().abs() < 1e38 => {
                let (value, margin) = (number.to_f64(), number.to_f64().abs() * 1e-6 + 1e-37);
                (OrderKey::lead_of_number(value - margin), OrderKey::lead_of_number(value + margin))
            }
            (_, Rank::Date | Rank::Boolean | Rank::Text) => (lead, lead),
            _ => return same_rank,
        };
        let (has_least, has_greatest) =
            (!comparison.admits(std::cmp::Ordering::Less), !comparison.admits(std::cmp::Ordering::Greater));
        self.between(same_rank, &|id| has_least && self.key(id).lead < least, &|id| {
            has_greatest && self.key(id).lead > greatest
        })
    }

    /// Of terms whose sort texts agree before some depth, those whose byte there lies within bounds. `None` is the end.
    fn with_byte(&self, range: Range<usize>, depth: usize, least: Option<u8>, greatest: Option<u8>) -> Range<usize> {
        let byte = |id| byte_at(self.context.view().term(id), depth);
        self.between(range, &|id| byte(id) < least, &|id| byte(id) > greatest)
    }

    /// Adds to `found` the terms of a rank whose text may start with a prefix.
    pub fn starting(&self, rank: Rank, prefix: &Prefix, found: &mut Vec<Range<usize>>) -> Result<()> {
        let mut waiting = vec![(self.of_ranks(rank, rank), 0)];
        while let Some((range, depth)) = waiting.pop() {
            self.context.tick()?;
            let only = |byte: u8| self.with_byte(range.clone(), depth, Some(byte), Some(byte));
            match prefix.text.as_bytes().get(depth) {
                _ if range.len() <= 4 || depth == DEEPEST_BYTE => found.push(range),
                None if prefix.is_whole => found.push(self.with_byte(range, depth, None, None)),
                Some(&byte) if !prefix.ignores_case => waiting.push((only(byte), depth + 1)),
                Some(&byte) if byte.is_ascii() => {
                    waiting.push((only(byte.to_ascii_lowercase()), depth + 1));
                    if byte.is_ascii_alphabetic() {
                        waiting.push((only(byte.to_ascii_uppercase()), depth + 1));
                    }
                    if REACHED_FROM_BEYOND_ASCII.contains(&byte.to_ascii_lowercase()) {
                        found.push(self.with_byte(range, depth, Some(0x80), Some(0xff)));
                    }
                }
                _ => found.push(range),
            }
        }
        Ok(())
    }
}

/// The start of a text.
#[derive(Debug, Clone)]
pub struct Prefix {
    pub text: String,
    /// Whether nothing may follow it.
    pub is_whole: bool,
    pub ignores_case: bool,
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_other_letter_is_reached_from_beyond_ascii() {
        for character in '\u{80}'..='\u{1ffff}' {
            let firsts = character.to_lowercase().take(1).chain(character.to_uppercase().take(1));
            for first in firsts.filter(char::is_ascii) {
                assert!(super::REACHED_FROM_BEYOND_ASCII.contains(&(first as u8).to_ascii_lowercase()), "{character}");
            }
        }
    }
}
