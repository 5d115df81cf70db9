//! Finding what a mistyped name may have meant.

use crate::compact::CollectVec;
/// The candidates that are at most a few typing slips from `typed`, nearest first, `most` at most.
/// Comparison is by character, so the caller folds case on both sides.
pub fn nearest<T: AsRef<str>>(typed: &str, candidates: impl IntoIterator<Item = T>, most: usize) -> Vec<T> {
    let mut distance = EditDistance::new(typed, 1 + typed.chars().count() / 5);
    let mut by_distance: [Vec<T>; MAX_ERRORS + 1] = Default::default();
    for candidate in candidates {
        if let Distance::Near(errors) = distance.to(candidate.as_ref()) {
            let found = &mut by_distance[errors];
            if found.len() < most && found.iter().all(|other| other.as_ref() != candidate.as_ref()) {
                found.push(candidate);
            }
        }
    }
    by_distance.into_iter().flatten().take(most).collect_vec()
}

/// The most errors that an [`EditDistance`] can allow.
const MAX_ERRORS: usize = 3;

/// The cells of a row of the usual table that are near its diagonal, with a spare one at either end.
type Band = [u8; 2 * MAX_ERRORS + 3];

/// The cell of a [`Band`] that is on the diagonal.
const DIAGONAL: usize = MAX_ERRORS + 1;

/// Stands for any distance that is too great.
const TOO_FAR: u8 = MAX_ERRORS as u8 + 1;

/// How far a word is from what was typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Distance<'a> {
    /// This many errors, which is allowed.
    Near(usize),
    Far,
    /// Too far, and so is every word with the same start.
    FarAfter(&'a str),
}

/// Counts the insertions, deletions, substitutions and swaps of neighbours between one typed text and many words.
/// It keeps the work done for the start that a word shares with the one before.
pub(crate) struct EditDistance {
    typed: Vec<char>,
    allowed: usize,
    /// A row for the empty start of the latest word, and one for each of its characters.
    rows: Vec<(char, Band)>,
}

impl EditDistance {
    pub fn new(typed: &str, allowed: usize) -> Self {
        let (typed, allowed): (Vec<char>, _) = (typed.chars().collect_vec(), allowed.min(MAX_ERRORS));
        let mut first: Band = [TOO_FAR; 2 * MAX_ERRORS + 3];
        (0..=allowed.min(typed.len())).for_each(|column| first[DIAGONAL + column] = column as u8);
        Self { typed, allowed, rows: vec![('\0', first)] }
    }

    pub fn to<'a>(&mut self, word: &'a str) -> Distance<'a> {
        let mut row = 0;
        for (at, character) in word.char_indices() {
            row += 1;
            if self.rows.get(row).is_none_or(|kept| kept.0 != character) {
                self.rows.truncate(row);
                let band = self.next_row(character);
                if band.iter().all(|&cell| usize::from(cell) > self.allowed) {
                    return Distance::FarAfter(&word[..at + character.len_utf8()]);
                }
                self.rows.push((character, band));
            }
        }
        self.rows.truncate(row + 1);
        self.errors_at(row).map_or(Distance::Far, Distance::Near)
    }

    /// Whether some start of the latest word is near.
    pub fn has_near_start(&self) -> bool {
        (0..self.rows.len()).any(|row| self.errors_at(row).is_some())
    }

    /// The errors in as many characters of the latest word as `row` says, if that is allowed.
    fn errors_at(&self, row: usize) -> Option<usize> {
        let cell = self.rows[row].1.get((DIAGONAL + self.typed.len()).checked_sub(row)?)?;
        Some(usize::from(*cell)).filter(|&errors| errors <= self.allowed)
    }

    fn next_row(&self, character: char) -> Band {
        let (row, typed) = (self.rows.len(), &self.typed);
        let (previous, above) = self.rows[row - 1];
        let mut band: Band = [TOO_FAR; 2 * MAX_ERRORS + 3];
        for column in row.saturating_sub(self.allowed)..=typed.len().min(row + self.allowed) {
            let cell = DIAGONAL + column - row;
            let mut best = above[cell + 1].min(band[cell - 1]) + 1;
            if column > 0 {
                best = best.min(above[cell] + u8::from(typed[column - 1] != character));
            }
            if row > 1 && column > 1 && typed[column - 2] == character && typed[column - 1] == previous {
                best = best.min(self.rows[row - 2].1[cell] + 1);
            }
            band[cell] = best.min(TOO_FAR);
        }
        band
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The definition, with no table.
    fn errors(left: &[u8], right: &[u8]) -> usize {
        let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) else { return left.len().max(right.len()) };
        let changed = errors(left_rest, right_rest) + usize::from(a != b);
        let best = changed.min(errors(left_rest, right) + 1).min(errors(left, right_rest) + 1);
        let is_swap = left_rest.first() == Some(b) && right_rest.first() == Some(a);
        if is_swap { best.min(errors(&left[2..], &right[2..]) + 1) } else { best }
    }

    #[test]
    fn the_nearest_spellings_come_first() {
        let names = ["physician", "physicists", "physicist", "river"];
        assert_eq!(nearest("phyiscist", names, 5), ["physicist", "physicists"]);
    }

    proptest! {
        #[test]
        fn the_distance_follows_its_definition(
            typed in "[abc]{0,5}",
            words in prop::collection::vec("[abc]{0,6}", 8),
            allowed in 0..=MAX_ERRORS,
        ) {
            let mut distance = EditDistance::new(&typed, allowed);
            for word in &words {
                let found = if let Distance::Near(errors) = distance.to(word) { Some(errors) } else { None };
                prop_assert_eq!(found, Some(errors(typed.as_bytes(), word.as_bytes())).filter(|&errors| errors <= allowed));
            }
        }
    }
}
