//! Text without its case and accents, and the words in it.

use super::fold_table;

/// The text in lower case and without accents, so that composed and decomposed forms are alike.
///
/// ```
/// assert_eq!(trefoil::text::fold("Straße İÉ ΟΔΟΣ"), trefoil::text::fold("STRASSE ie\u{301} οδός"));
/// ```
pub fn fold(text: &str) -> String {
    let mut folded = String::new();
    fold_into(text, &mut folded);
    folded
}

/// Like [`fold`], into a string whose contents it replaces.
#[inline]
pub(super) fn fold_into(text: &str, folded: &mut String) {
    folded.clear();
    if text.is_ascii() {
        folded.push_str(text);
        return folded.make_ascii_lowercase();
    }
    text.chars().for_each(|character| push_folded(character, folded));
}

pub(super) fn push_folded(character: char, folded: &mut String) {
    let code = u32::from(character);
    if character.is_ascii() {
        folded.push(character.to_ascii_lowercase());
    } else if let Some(syllable) = code.checked_sub(0xac00).filter(|&syllable| syllable < 11172) {
        // A Hangul syllable is made of two or three letters, by arithmetic.
        let last = Some(syllable % 28).filter(|&last| last > 0).map(|last| 0x11a7 + last);
        folded.extend(
            [0x1100 + syllable / 588, 0x1161 + syllable % 588 / 28].into_iter().chain(last).filter_map(char::from_u32),
        );
    } else if let Some(mapped) = fold_table::folded(character) {
        folded.push_str(mapped);
    } else {
        folded.push(character);
    }
}

#[inline]
pub(super) const fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b'_' | b'-' | b'\t' | b'\n' | b'\r')
}

/// A name folded and without separators, so that `partOf`, `part_of` and `part of` are the same.
pub fn name_key(name: &str) -> String {
    let mut key = fold(name);
    key.retain(|character| !u8::try_from(character).is_ok_and(is_separator));
    key
}

#[inline]
pub(super) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || character >= '\u{c0}'
            && !matches!(character, '×' | '÷' | '\u{60c}' | '\u{61b}' | '\u{61f}' | '\u{964}' | '\u{965}' | '\u{2000}'..='\u{2bff}'
                | '\u{3000}'..='\u{3004}' | '\u{3008}'..='\u{3020}' | '\u{30fb}' | '\u{1f000}'..='\u{1faff}')
}

/// Whether the character is of a script that puts no spaces between words, so that a word can start anywhere.
#[inline]
pub(crate) fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}')
}

/// Calls `visit` with each word of folded text. Each character of a script without spaces counts as one.
#[inline]
pub(super) fn for_each_word(folded: &str, mut visit: impl FnMut(&[u8])) {
    if folded.is_ascii() {
        return folded
            .as_bytes()
            .split(|byte| !byte.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .for_each(visit);
    }
    let (bytes, mut start) = (folded.as_bytes(), 0);
    for (at, character) in folded.char_indices().chain([(folded.len(), ' ')]) {
        if is_word_character(character) && !is_unspaced(character) {
            continue;
        }
        if start < at {
            visit(&bytes[start..at]);
        }
        start = at + character.len_utf8();
        if is_word_character(character) {
            visit(&bytes[at..start]);
        }
    }
}
