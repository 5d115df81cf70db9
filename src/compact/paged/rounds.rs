//! Sorting the rows of a table in little memory, by making them several times.

use std::ops::Range;

use crate::Result;
use crate::compact::memory;

/// Rows are sorted in as many rounds as it takes to hold no more than this at once.
const BYTES_AT_ONCE: usize = 1 << 28;

/// Gives every row whose first number is in a range. It may give others too.
type Rows<'a, const WIDTH: usize> = &'a dyn Fn(&Range<u64>, &mut dyn FnMut([u32; WIDTH]));

/// Rows that come in no order, and are too many to hold at once.
pub struct Rounds<'a, const WIDTH: usize> {
    rows: Rows<'a, WIDTH>,
    /// The range of first numbers in each round, and its number of rows.
    rounds: Vec<(Range<u64>, usize)>,
}

impl<'a, const WIDTH: usize> Rounds<'a, WIDTH> {
    pub fn new(rows: Rows<'a, WIDTH>) -> Self {
        Self::of_at_most(BYTES_AT_ONCE / (4 * WIDTH), rows)
    }

    fn of_at_most(most: usize, rows: Rows<'a, WIDTH>) -> Self {
        let mut counts = vec![0usize; 1 << 16];
        rows(&(0..1 << 32), &mut |row| counts[(row[0] >> 16) as usize] += 1);
        let mut rounds: Vec<(Range<u64>, usize)> = Vec::new();
        for (start, count) in (0u64..).step_by(1 << 16).zip(counts) {
            let end = start + (1 << 16);
            match rounds.last_mut() {
                Some((range, len)) if *len + count <= most => {
                    (range.end, *len) = (end, *len + count);
                }
                _ => rounds.push((start..end, count)),
            }
        }
        Self { rows, rounds }
    }

    pub fn len(&self) -> usize {
        self.rounds.iter().map(|round| round.1).sum()
    }

    /// Calls `visit` with the rows of each key, in the order of the keys.
    pub fn for_each(&self, visit: &mut dyn FnMut(&[[u32; WIDTH]]) -> Result<()>) -> Result<()> {
        for (range, len) in &self.rounds {
            let mut rows = memory::with_capacity(*len)?;
            (self.rows)(range, &mut |row| rows.extend(range.contains(&row[0].into()).then_some(row)));
            rows.sort_unstable();
            rows.chunk_by(|left, right| left[..3] == right[..3]).try_for_each(&mut *visit)?;
        }
        Ok(())
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::Rounds;

    proptest! {
        #[test]
        fn rounds_give_what_one_sort_does(
            rows in prop::collection::vec((prop_oneof![any::<u32>(), 0..3u32, Just(u32::MAX)], 0..2u32, 0..3u32), 0..40),
            most in 1..50usize,
        ) {
            let mut rows: Vec<[u32; 4]> = rows.into_iter().map(|(first, second, last)| [first, second, 0, last]).collect();
            let mut groups = Vec::new();
            Rounds::of_at_most(most, &|_, visit| rows.iter().copied().for_each(visit)).for_each(&mut |same| {
                groups.push(same.to_vec());
                Ok(())
            })?;
            rows.sort_unstable();
            prop_assert_eq!(groups, Vec::from_iter(rows.chunk_by(|left, right| left[..3] == right[..3])));
        }
    }
}
