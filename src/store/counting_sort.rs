//! The counting sorts that derive the other two permutations from SPO. A counting sort is stable, so sorting SPO by
//! predicate gives PSO, and sorting that by object gives OPS.
//!
//! A chunk of rows is unpacked, placed and packed in loops of their own. Each is then small enough
//! for the processor's registers, and its cache misses overlap.

use std::ops::Range;

use super::base::{Permutation, Predicate};
use crate::Result;
use crate::compact::chunked::{self, CHUNK};
use crate::compact::{Packed, memory};

/// A flag on a term's offset, set once a row of that term has been placed. No offset is large enough to use this bit.
pub(super) const SEEN: u32 = 1 << 31;

/// Turns counts into the offsets at which their groups start.
pub(super) fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
}

/// Works out the first field of each of some rows from a permutation's offsets. `next` is the least value whose rows
/// start no earlier than these rows do. It is advanced, ready for the rows that follow.
fn first_fields<'a>(offsets: &Packed, rows: Range<usize>, next: &mut usize, buffer: &'a mut [u32]) -> &'a [u32] {
    let (fields, mut first) = (&mut buffer[..rows.len()], *next);
    fields.fill(first.saturating_sub(1) as u32);
    // Write each value at the row where it starts. A value without rows starts where the next one does, and is
    // overwritten. The last offset lies past every row, which ends the loop.
    while let Some(field) = fields.get_mut(offsets.get(first) as usize - rows.start) {
        *field = first as u32;
        first += 1;
    }
    *next = first;
    let mut current = 0;
    for field in &mut *fields {
        current = current.max(*field);
        *field = current;
    }
    fields
}

/// Makes PSO, given the greatest subject and object. Also counts each predicate's subjects, and each object's triples.
pub(super) fn by_predicate(
    spo: &Permutation,
    [subject, object]: [u32; 2],
    predicates: &mut [Predicate],
    object_counts: &mut [u32],
) -> Result<Permutation> {
    let (len, mut next) = (spo.third.len(), memory::filled(0, predicates.len() + 1)?);
    let [subjects, ranks, objects, places] = &mut [[0; CHUNK]; 4];
    chunked::for_each(0..len, &mut |rows| tally(spo.second.read(rows, ranks), &mut next));
    accumulate(&mut next);
    let offsets = Packed::from_values(&next)?;
    let (mut second, mut third) = (Packed::zeroed(len, subject)?, Packed::zeroed(len, object)?);
    let (mut next_subject, mut previous) = (0, (0, 0));
    chunked::for_each(0..len, &mut |rows| {
        let subjects = first_fields(&spo.offsets, rows.clone(), &mut next_subject, subjects);
        let (ranks, objects) = (spo.second.read(rows.clone(), ranks), spo.third.read(rows, objects));
        previous = place_by_predicate([subjects, ranks], previous, &mut next, predicates, places);
        tally(objects, object_counts);
        second.scatter(places, subjects);
        third.scatter(places, objects);
    });
    Ok(Permutation { offsets, second, third })
}

#[inline(never)]
fn tally(values: &[u32], counts: &mut [u32]) {
    values.iter().for_each(|&value| counts[value as usize] += 1);
}

/// Puts each row's position in PSO into `places`, and counts each predicate's distinct subjects. `previous` is the
/// subject and rank of the row before this chunk. The result is that pair for the chunk's last row.
#[inline(never)]
fn place_by_predicate(
    [subjects, ranks]: [&[u32]; 2],
    mut previous: (u32, u32),
    next: &mut [u32],
    predicates: &mut [Predicate],
    places: &mut [u32],
) -> (u32, u32) {
    for ((&subject, &rank), place) in subjects.iter().zip(ranks).zip(places) {
        *place = next[rank as usize];
        next[rank as usize] += 1;
        predicates[rank as usize].subjects += u32::from((subject != previous.0) | (rank != previous.1));
        previous = (subject, rank);
    }
    previous
}

/// Makes OPS, given the greatest subject and each object's count. Also counts each predicate's objects.
pub(super) fn by_object(
    pso: &Permutation,
    subject: u32,
    predicates: &mut [Predicate],
    next: &mut [u32],
) -> Result<Permutation> {
    let (len, greatest_rank) = (pso.third.len(), predicates.len().saturating_sub(1) as u32);
    accumulate(next);
    let offsets = Packed::from_values(next)?;
    let (mut second, mut third) = (Packed::zeroed(len, greatest_rank)?, Packed::zeroed(len, subject)?);
    let [values, places] = &mut [[0; CHUNK]; 2];
    for (rank, predicate) in predicates.iter_mut().enumerate() {
        chunked::for_each(pso.rows(rank), &mut |rows| {
            predicate.objects += place_by_object(pso.third.read(rows.clone(), values), next, places);
            third.scatter(places, pso.second.read(rows.clone(), values));
            values[..rows.len()].fill(rank as u32);
            second.scatter(places, &values[..rows.len()]);
        });
        chunked::for_each(pso.rows(rank), &mut |rows| unmark(pso.third.read(rows, values), next));
    }
    Ok(Permutation { offsets, second, third })
}

/// Puts each row's position in OPS into `places`, and flags its object as seen. Returns how many objects were new.
#[inline(never)]
fn place_by_object(objects: &[u32], next: &mut [u32], places: &mut [u32]) -> u32 {
    let mut new = 0;
    for (&object, place) in objects.iter().zip(places) {
        let marked = next[object as usize];
        (*place, next[object as usize]) = (marked & !SEEN, (marked + 1) | SEEN);
        new += u32::from(marked & SEEN == 0);
    }
    new
}

#[inline(never)]
fn unmark(objects: &[u32], next: &mut [u32]) {
    objects.iter().for_each(|&object| next[object as usize] &= !SEEN);
}
