//! Upper and lower case. The results are the standard library's, whose tables would add 13 KB to the download.

use std::sync::LazyLock;

use super::mapping::{Mapping, packed};

static LOWER: LazyLock<Mapping> = packed!("lower");
static UPPER: LazyLock<Mapping> = packed!("upper");
static IGNORABLE: LazyLock<Mapping> = packed!("ignorable");

/// The text in upper case.
pub fn upper_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_uppercase();
    }
    let mut upper = String::with_capacity(text.len());
    text.chars().for_each(|character| UPPER.push(character.to_ascii_uppercase(), &mut upper));
    upper
}

/// The text in lower case. A sigma that ends a word takes its final form.
pub fn lower_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut lower = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let is_final = character == 'Σ'
            && comes_to_letter(&mut text[..at].chars().rev())
            && !comes_to_letter(&mut text[at..].chars().skip(1));
        LOWER.push(if is_final { 'ς' } else { character.to_ascii_lowercase() }, &mut lower);
    }
    lower
}

/// Whether the first character that is no accent, apostrophe or the like has case.
fn comes_to_letter(mut characters: &mut dyn Iterator<Item = char>) -> bool {
    (&mut characters)
        .find(|&character| !"'.:^`".contains(character) && IGNORABLE.get(character).is_none())
        .is_some_and(|next| next.is_lowercase() || next.is_uppercase() || LOWER.get(next).is_some())
}

/// The lower and the upper case of one character, each as one character.
pub fn cases(character: char) -> [char; 2] {
    let first = |mapping: &Mapping, of: char| mapping.get(of).and_then(|mapped| mapped.chars().next()).unwrap_or(of);
    let upper = if character == 'ß' { character } else { first(&UPPER, character.to_ascii_uppercase()) };
    [first(&LOWER, upper.to_ascii_lowercase()), upper]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_has_the_standard_cases_and_the_standard_effect_on_a_sigma() {
        for character in ('\0'..='\u{20010}').chain('\u{dfff0}'..='\u{e0210}').chain([char::MAX]) {
            let text = format!("{character}Σ a{character}Σ aΣ{character} aΣ{character}a");
            assert_eq!(lower_case(&text), text.to_lowercase(), "{character:?}");
            assert_eq!(upper_case(&text), text.to_uppercase(), "{character:?}");
        }
    }

    #[test]
    fn the_forms_of_a_letter_share_their_cases() {
        assert_eq!(['Σ', 'σ', 'ς'].map(cases), [['σ', 'Σ']; 3]);
        assert_eq!(['k', 'ß', '7'].map(cases), [['k', 'K'], ['ß', 'ß'], ['7', '7']]);
    }
}
