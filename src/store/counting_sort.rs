//! Dealing the rows of SPO out by predicate gives PSO, and dealing those out by object gives OPS,
//! each already in order.
//!
//! A chunk of rows is unpacked, placed and packed in loops of their own. Each is then small enough
//! for the processor's registers, and its cache misses overlap.

use std::ops::Range;

use super::base::{Permutation, Predicate};
use crate::Result;
use crate::compact::chunked::{self, CHUNK};
use crate::compact::{Packed, memory};

/// Marks the offset of a term that has a row already. No offset is that large.
pub(super) const MET: u32 = 1 << 31;

/// Turns counts into the offsets at which their groups start.
pub(super) fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
}

/// The first field of some rows. `next` is the least one whose rows start at or after them, and moves on.
fn first_fields<'a>(offsets: &Packed, rows: Range<usize>, next: &mut usize, buffer: &'a mut [u32]) -> &'a [u32] {
    let (fields, mut first) = (&mut buffer[..rows.len()], *next);
    fields.fill(first.saturating_sub(1) as u32);
    // Of all that start at a row, only the last has any rows. The last offset is the end of all.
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

/// Takes the subject and rank of the row before these, and returns those of the last.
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

/// Marks the objects as met, and returns how many of them were not.
#[inline(never)]
fn place_by_object(objects: &[u32], next: &mut [u32], places: &mut [u32]) -> u32 {
    let mut new = 0;
    for (&object, place) in objects.iter().zip(places) {
        let marked = next[object as usize];
        (*place, next[object as usize]) = (marked & !MET, (marked + 1) | MET);
        new += u32::from(marked & MET == 0);
    }
    new
}

#[inline(never)]
fn unmark(objects: &[u32], next: &mut [u32]) {
    objects.iter().for_each(|&object| next[object as usize] &= !MET);
}
