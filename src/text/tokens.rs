//! Splitting text into the words that are indexed and looked for.

use std::borrow::Cow;
use std::ops::Range;

use super::fold::{fold_into, is_unspaced, is_word_character};

/// A word of a text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Token {
    /// Folded.
    pub word: String,
    /// Its bytes in the text.
    pub span: Range<usize>,
}

/// The words of a text. Each character of a script without spaces is one, and a possessive `'s` is none.
pub fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    for_each_token(text, &mut String::new(), &mut |word, span| tokens.push(Token { word: word.to_owned(), span }));
    tokens
}

/// Calls `visit` with each of the [`tokens`]. `scratch` spares an allocation for each.
pub fn for_each_token(text: &str, scratch: &mut String, visit: &mut dyn FnMut(&str, Range<usize>)) {
    if text.is_ascii() {
        // Folding ASCII keeps every byte in its place, so the whole text is folded at once.
        fold_into(text, scratch);
        let mut start = 0;
        for word in scratch.as_bytes().split(|byte| !byte.is_ascii_alphanumeric()) {
            let span = start..start + word.len();
            start = span.end + 1;
            if !word.is_empty() && !is_possessive(text, &span) {
                visit(&scratch[span.clone()], span);
            }
        }
        return;
    }
    let mut characters = text.char_indices().peekable();
    while let Some((start, first)) = characters.next() {
        if !is_word_character(first) {
            continue;
        }
        let continues = |next: char| match stands_alone(first) {
            true => is_voicing_mark(next),
            false => is_word_character(next) && !stands_alone(next),
        };
        while characters.next_if(|next| continues(next.1)).is_some() {}
        let span = start..characters.peek().map_or(text.len(), |next| next.0);
        fold_into(&text[span.clone()], scratch);
        // A lone accent folds to nothing, and full-width punctuation to ASCII.
        if scratch.starts_with(is_word_character) && !is_possessive(text, &span) {
            visit(scratch, span);
        }
    }
}

/// Whether a character is a token by itself, if it is part of one at all.
fn stands_alone(character: char) -> bool {
    let is_half_width_kana = matches!(character, '\u{ff66}'..='\u{ff9f}');
    let is_wide_punctuation = matches!(character, '\u{ff00}'..='\u{ff65}') && !character.is_alphanumeric();
    is_unspaced(character) || is_half_width_kana || is_wide_punctuation
}

/// Whether a character is one of the marks that are part of the kana before them.
fn is_voicing_mark(character: char) -> bool {
    matches!(character, '\u{3099}' | '\u{309a}' | '\u{ff9e}' | '\u{ff9f}')
}

#[inline]
fn is_possessive(text: &str, span: &Range<usize>) -> bool {
    span.len() == 1
        && text[span.clone()].eq_ignore_ascii_case("s")
        && text[..span.start].strip_suffix(['\'', '’']).is_some_and(|owner| owner.ends_with(is_word_character))
}

/// A local name with spaces between its words: `hasSugar` gives "has Sugar", and `XMLFile_size` "XML File size".
pub fn local_name_words(local: &str) -> String {
    let mut words = String::with_capacity(local.len() + 4);
    let (mut characters, mut previous) = (local.chars().peekable(), ' ');
    while let Some(character) = characters.next() {
        let follows_acronym = previous.is_uppercase() && characters.peek().is_some_and(|next| next.is_lowercase());
        if character.is_uppercase() && (previous.is_lowercase() || follows_acronym) {
            words.push(' ');
        }
        words.push(if matches!(character, '_' | '-') { ' ' } else { character });
        previous = character;
    }
    words
}

/// A local name without its escapes, or as it is if they are not valid.
pub fn percent_decoded(local: &str) -> Cow<'_, str> {
    let Some((start, escapes)) = local.split_once('%') else { return local.into() };
    let mut bytes = start.as_bytes().to_vec();
    for piece in escapes.split('%') {
        let Some(byte) = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) else {
            return local.into();
        };
        bytes.push(byte);
        bytes.extend(&piece.as_bytes()[2..]);
    }
    String::from_utf8(bytes).map_or(local.into(), Cow::Owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<String> {
        tokens(text).into_iter().map(|token| token.word).collect()
    }

    #[test]
    fn words_are_folded_and_keep_their_place() {
        let text = "São Paulo’s E\u{301}cole, 1.5";
        let typed: Vec<&str> = tokens(text).into_iter().map(|token| &text[token.span]).collect();
        assert_eq!(typed, ["São", "Paulo", "E\u{301}cole", "1", "5"]);
        assert_eq!(words(text), ["sao", "paulo", "ecole", "1", "5"]);
    }

    #[test]
    fn ascii_is_split_as_other_text_is() {
        for text in ["Einstein's well-known 's' (E=mc2)", "", " a ", "IT'S"] {
            assert_eq!(words(text), words(&format!("{text} — 🙂")));
        }
    }

    #[test]
    fn each_character_of_a_script_without_spaces_is_a_word() {
        assert_eq!(words("東京tower，ＡＢ"), ["東", "京", "tower", "ab"]);
        assert_eq!(words("ｶﾞｽ"), words("ガス"));
        assert_eq!(words("カ\u{3099}ス"), words("ガス"));
    }

    #[test]
    fn a_local_name_is_split_at_capitals_and_separators() {
        let split = ["hasSugar", "E22_Man-Made_Object", "XMLFile", "Q42"].map(local_name_words);
        assert_eq!(split, ["has Sugar", "E22 Man Made Object", "XML File", "Q42"]);
    }
}
