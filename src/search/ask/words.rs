//! Cutting a text into words.

use std::ops::Range;

use super::english::{self, Sense};
use crate::compact::CollectVec;
use crate::search::scale;
use crate::text::{Within, WordIndex, fold, tokens};

/// Only this many bytes of a text are read.
const MOST_BYTES: usize = 2000;

/// A word, a number, a quoted phrase, or a sign that the table of English has.
#[derive(Debug)]
pub struct Word<'a> {
    pub typed: &'a str,
    pub folded: String,
    /// Its bytes in the text.
    pub span: Range<usize>,
    pub is_quoted: bool,
    pub senses: Vec<Sense>,
}

impl Word<'_> {
    pub fn is(&self, sense: Sense) -> bool {
        self.senses.contains(&sense)
    }

    pub fn is_function_word(&self) -> bool {
        self.senses.iter().any(|sense| sense.is_function_word())
    }

    /// Whether the data has it in some form.
    pub fn is_known(&self, index: &WordIndex) -> bool {
        tokens(self.typed).iter().all(|token| index.knows(&token.word))
    }

    /// Whether the data has it in this very form.
    pub fn is_spelt_as_in(&self, index: &WordIndex) -> bool {
        tokens(self.typed).iter().all(|token| index.frequency(&token.word, Within::AllText) > 0)
    }

    /// The word as it is written after `~`.
    pub fn as_keyword(&self) -> String {
        if self.is_quoted { format!("\"{}\"", plain(self.typed)) } else { plain(self.typed) }
    }
}

/// A text without the signs that mean something after `~`.
pub fn plain(text: &str) -> String {
    let is_sign = |character: char| character.is_whitespace() || "[],|*\\\"“”„«»".contains(character);
    text.split(is_sign).filter(|piece| !piece.is_empty()).collect_vec().join(" ")
}

/// The words at the start of a text, with no more than [`MOST_BYTES`] in all.
pub fn words(text: &str) -> Vec<Word<'_>> {
    let end = (0..=MOST_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let mut words = Vec::new();
    let mut add = |span: Range<usize>, is_quoted: bool| {
        let folded = fold(&text[span.clone()]);
        let senses = if is_quoted { Vec::new() } else { english::senses(&folded) };
        words.push(Word { typed: &text[span.clone()], folded, span, is_quoted, senses });
    };
    let (mut spans, mut read) = (tokens(&text[..end]).into_iter().map(|token| token.span).peekable(), 0);
    while let Some(mut span) = spans.next() {
        let before = &text[read.min(span.start)..span.start];
        if let Some((at, sign)) = [">=", "<=", ">", "<", ","].iter().find_map(|sign| Some((before.find(sign)?, sign))) {
            add(read + at..read + at + sign.len(), false);
        }
        let closing = text[span.end..end].find(['"', '”', '»']).map(|at| span.end + at);
        let closing = closing.filter(|_| before.ends_with(['"', '“', '«']));
        while let Some(next) =
            spans.next_if(|next| closing.map_or_else(|| is_one_word(text, &span, next), |at| next.start < at))
        {
            span.end = next.end;
        }
        let is_negative =
            before.ends_with(" -") && text[span.clone()].starts_with(|first: char| first.is_ascii_digit());
        span.start -= usize::from(is_negative);
        read = span.end;
        add(span, closing.is_some());
    }
    words
}

/// Whether two tokens belong together, as in `1,000.5`, `1999-12-31`, `ISO:639`, or a script without spaces.
fn is_one_word(text: &str, first: &Range<usize>, second: &Range<usize>) -> bool {
    let between = text.get(first.end..second.start).unwrap_or_default();
    let is_digit = |character: char| character.is_ascii_digit();
    let is_joined = matches!(between, "." | "-" | ":") || between == "," && text[first.clone()].ends_with(is_digit);
    between.is_empty() || is_joined && text[second.clone()].starts_with(is_digit)
}

/// The number or date that some words say, as a search writes it.
pub fn amount(words: &[Word<'_>]) -> Option<String> {
    let number = |word: &Word<'_>| {
        english::number(&word.folded).or_else(|| Some(scale::number(&word.typed.replace(',', ""))?.to_f64()))
    };
    match words {
        [word] if word.is_quoted => None,
        [word] => match english::number(&word.folded) {
            Some(number) => Some((number as u64).to_string()),
            None => {
                Some(word.typed.replace(',', "")).filter(|text| number(word).is_some() || scale::date(text).is_some())
            }
        },
        [first, second] => {
            let first = if first.folded == "a" { 1.0 } else { number(first)? };
            Some(((first * english::multiplier(&second.folded)?).round() as i64).to_string())
        }
        _ => None,
    }
}
