//! Sorting with little code. The standard library's sort adds kilobytes to the download for each type of item.

use std::cmp::Ordering;

use crate::{Result, memory};

/// Sorts in place, by insertion for a few items and otherwise by Shell's method, which takes no memory.
#[inline(never)]
pub fn sort<T: Ord + Copy>(items: &mut [T]) {
    if items.is_sorted() {
        return;
    }
    let mut gap = items.len();
    while gap > 1 {
        gap = if gap < 12 { 1 } else { (gap / 9 * 4) | 1 };
        for start in gap..items.len() {
            let (item, mut place) = (items[start], start);
            while place >= gap && items[place - gap] > item {
                items[place] = items[place - gap];
                place -= gap;
            }
            items[place] = item;
        }
    }
}

/// Sorts ids or plain numbers, of which there are long lists, by one byte after another.
#[inline(never)]
pub fn sort_numbers<T: Ord + Copy + Into<u64>>(items: &mut [T]) {
    let room = if items.len() < 100 || items.is_sorted() { None } else { memory::filled(items[0], items.len()).ok() };
    let Some(mut room) = room else { return sort(items) };
    let differing = items.iter().fold(0, |bits, &item| bits | (item.into() ^ items[0].into()));
    for shift in (0..64).step_by(8).filter(|shift| differing >> shift & 0xff != 0) {
        deal(items, &mut room, shift);
        items.copy_from_slice(&room);
    }
}

/// A stable counting sort by the byte at `shift`.
#[inline(never)]
fn deal<T: Copy + Into<u64>>(items: &[T], dealt: &mut [T], shift: u32) {
    let byte = |item: T| usize::from((item.into() >> shift) as u8);
    let (mut next, mut total) = ([0; 256], 0);
    items.iter().for_each(|&item| next[byte(item)] += 1);
    next.iter_mut().for_each(|count| total += std::mem::replace(count, total));
    for &item in items {
        dealt[next[byte(item)]] = item;
        next[byte(item)] += 1;
    }
}

/// The ids in ascending order, each once.
#[inline(never)]
pub fn distinct<T: Ord + Copy + Into<u64>>(mut ids: Vec<T>) -> Vec<T> {
    sort_numbers(&mut ids);
    ids.dedup();
    ids
}

/// The numbers below `len` in the order that `compare` gives. It is stable, no comparison can
/// make it panic, and an error from one ends it.
pub fn sorted(len: usize, compare: &mut dyn FnMut(usize, usize) -> Result<Ordering>) -> Result<Vec<u32>> {
    let (mut order, mut merged) = (memory::with_capacity(len)?, memory::with_capacity(len)?);
    order.extend(0..len as u32);
    let mut width = 1;
    while width < len {
        for pair in order.chunks(width.saturating_mul(2)) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([first, after_first @ ..], [second, after_second @ ..]) = (left, right) {
                if compare(*first as usize, *second as usize)?.is_le() {
                    merged.push(*first);
                    left = after_first;
                } else {
                    merged.push(*second);
                    right = after_second;
                }
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut order, &mut merged);
        merged.clear();
        width = width.saturating_mul(2);
    }
    Ok(order)
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_sorted_whichever_of_their_bytes_differ() {
        for (len, mask) in [(0, !0), (99, !0), (100, !0), (5000, !0), (5000, 0xff00_0000_0f00), (5000, 1)] {
            let mut numbers: Vec<u64> = (0..len).map(|at: u64| at.wrapping_mul(0x9e37_79b9_7f4a_7c15) & mask).collect();
            let mut expected = numbers.clone();
            expected.sort_unstable();
            super::sort_numbers(&mut numbers);
            assert_eq!(numbers, expected);
        }
    }
}
