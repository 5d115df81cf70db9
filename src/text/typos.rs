//! How many typing errors a word may have, and which are the likelier ones.

use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::spelling::{Distance, EditDistance};

/// No error in a short word or in one with a digit, one in most words, and two in a long one.
pub fn allowed_errors(typed: &str) -> usize {
    match typed.chars().count() {
        _ if typed.contains(|character: char| character.is_ascii_digit()) => 0,
        0..=2 => 0,
        3..=7 => 1,
        _ => 2,
    }
}

/// The number of typing errors that turn a word into what was typed, if that is allowed. Both are folded.
pub fn typing_errors(typed: &str, word: &str) -> Option<u8> {
    match EditDistance::new(typed, allowed_errors(typed)).to(word) {
        Distance::Near(errors) => Some(errors as u8),
        Distance::Far | Distance::FarAfter(_) => None,
    }
}

/// Whether a misspelling has no letter that the word lacks, so that letters were only dropped, doubled or swapped.
/// Those slips are likelier than hitting one particular wrong key.
pub fn is_likely_slip(typed: &str, word: &str) -> bool {
    let letters = |text: &str| {
        let mut letters: Vec<char> = text.chars().collect_vec();
        letters.dedup();
        letters.shared_sort();
        letters
    };
    let mut available = letters(word).into_iter();
    letters(typed).into_iter().all(|letter| available.any(|other| other == letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn longer_words_may_have_more_errors() {
        let pairs = [("of", "on"), ("dgo", "dog"), ("rivre", "rider"), ("fysicist", "physicist"), ("1998", "1999")];
        assert_eq!(pairs.map(|(typed, word)| typing_errors(typed, word)), [None, Some(1), None, Some(2), None]);
    }

    #[test]
    fn a_wrong_key_is_the_less_likely_slip() {
        assert_eq!(
            ["rver", "rivre", "rivver", "rover"].map(|typed| is_likely_slip(typed, "river")),
            [true, true, true, false]
        );
    }
}
