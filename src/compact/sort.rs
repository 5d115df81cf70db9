//! Sorting where speed matters less than size.
//!
//! The compiler makes a copy of the standard sort for each comparison that it is given, and those copies came to a
//! tenth of the small module. There, these methods all share one copy, which sorts positions.

use std::cmp::Ordering;

use crate::compact::CollectVec;
use crate::features::IS_FULL;

/// The `shared` sorts are stable, and are for lists that are short or seldom sorted. The `large` ones are for lists that
/// may be long, so the full module gives each of them a faster copy of its own.
pub trait SharedSort<T> {
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// The key of each item is computed once.
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn shared_sort(&mut self)
    where
        T: Ord,
    {
        self.shared_sort_by(T::cmp);
    }

    /// Equal items may come in any order.
    fn large_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Equal items keep their order.
    fn large_stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Puts at `place` the item that a sort would, with the lesser ones before it. A place beyond the end is ignored.
    fn large_select_by(&mut self, place: usize, compare: impl Fn(&T, &T) -> Ordering);

    fn large_sort(&mut self)
    where
        T: Ord;
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let positions = sorted_positions(self.len(), &|left: usize, right: usize| compare(&self[left], &self[right]));
        permute(self, positions);
    }

    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect_vec();
        let positions = sorted_positions(keys.len(), &|left: usize, right: usize| keys[left].cmp(&keys[right]));
        permute(self, positions);
    }

    fn large_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if IS_FULL { self.sort_unstable_by(compare) } else { self.shared_sort_by(compare) }
    }

    fn large_stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if IS_FULL { self.sort_by(compare) } else { self.shared_sort_by(compare) }
    }

    fn large_select_by(&mut self, place: usize, compare: impl Fn(&T, &T) -> Ordering) {
        if !IS_FULL {
            self.shared_sort_by(compare);
        } else if place < self.len() {
            self.select_nth_unstable_by(place, compare);
        }
    }

    fn large_sort(&mut self)
    where
        T: Ord,
    {
        if IS_FULL { self.sort_unstable() } else { self.shared_sort() }
    }
}

/// Unlike `dyn Fn`, which has three methods, this has only one to compile.
trait ComparePositions {
    fn compare(&self, left: usize, right: usize) -> Ordering;
}

impl<F: Fn(usize, usize) -> Ordering> ComparePositions for F {
    fn compare(&self, left: usize, right: usize) -> Ordering {
        self(left, right)
    }
}

fn sorted_positions(len: usize, order: &dyn ComparePositions) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..len).collect_vec();
    positions.sort_by(|&left, &right| order.compare(left, right));
    positions
}

/// Moves to each place the item that `sources` names for it, one cycle at a time.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use proptest::prelude::*;

    use super::SharedSort;

    proptest! {
        #[test]
        fn sorts_as_the_standard_stable_sort_does(items in prop::collection::vec((0..8u8, any::<u8>()), 0..60)) {
            let (mut expected, mut by, mut by_key) = (items.clone(), items.clone(), items);
            expected.sort_by_key(|item| item.0);
            by.shared_sort_by(|left, right| left.0.cmp(&right.0));
            by_key.shared_sort_by_key(|item| item.0);
            prop_assert_eq!(&by, &expected);
            prop_assert_eq!(&by_key, &expected);
        }
    }
}
