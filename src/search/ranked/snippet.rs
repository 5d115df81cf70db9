//! The piece of a resource's text that shows why it was found.

use std::cmp::Reverse;
use std::ops::Range;
use std::rc::Rc;

use super::RankedText;
use super::keywords::Keyword;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::schema::Model;
use crate::term::TermId;
use crate::text::{Field, Text, is_unspaced, tokens};

/// A snippet has at most this many characters, of which so many may come before its first match.
const LENGTH: usize = 160;
const LEAD: usize = 40;

/// A piece of text with some words marked.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    /// An ellipsis stands at each end that was cut.
    pub text: String,
    /// The bytes of the marked words, in ascending order.
    pub matches: Vec<Range<usize>>,
}

/// One occurrence of a keyword in a text.
struct Mark {
    keyword: usize,
    span: Range<usize>,
}

/// From the text that has the most keywords. Of equals it takes one in a wanted language, and prose before a name.
pub fn snippet(searches: &[&Rc<RankedText>], model: &Model, resource: TermId, languages: &[String]) -> Option<Snippet> {
    let finders = || searches.iter().filter(|search| search.relevance(resource).is_some());
    let keywords: Vec<&Keyword> = finders().flat_map(|search| &search.keywords.words).collect_vec();
    let marked = |text: Text| {
        let marks = marks(&text.content(model.view().dictionary()), &keywords);
        (!marks.is_empty()).then_some((text, marks))
    };
    let preference = |(text, marks): &(Text, Vec<Mark>)| {
        let term = model.view().term(text.term);
        let language = languages.iter().position(|tag| term.has_language(tag.split('-').next().unwrap_or_default()));
        let fields = [Field::Description, Field::Label, Field::Synonym, Field::Other];
        (Reverse(distinct(marks)), language.unwrap_or(usize::MAX), fields.iter().position(|&field| field == text.field))
    };
    finders().next()?;
    let (text, marks) = model.texts_of(resource).into_iter().filter_map(marked).min_by_key(preference)?;
    Some(excerpt(&text.content(model.view().dictionary()), &marks))
}

fn marks(content: &str, keywords: &[&Keyword]) -> Vec<Mark> {
    let keyword_of = |word: &str| keywords.iter().position(|keyword| keyword.variant_for(word).is_some());
    tokens(content)
        .into_iter()
        .filter_map(|token| Some(Mark { keyword: keyword_of(&token.word)?, span: token.span }))
        .collect_vec()
}

/// The number of different keywords among some marks.
fn distinct(marks: &[Mark]) -> usize {
    let mut keywords: Vec<usize> = marks.iter().map(|mark| mark.keyword).collect_vec();
    keywords.shared_sort();
    keywords.dedup();
    keywords.len()
}

/// The part of a text that has the most keywords. There is at least one mark.
fn excerpt(content: &str, marks: &[Mark]) -> Snippet {
    let within = |window: &Range<usize>| {
        let first = marks.partition_point(|mark| mark.span.start < window.start);
        &marks[first..marks.partition_point(|mark| mark.span.end <= window.end).max(first)]
    };
    let windows = marks.iter().take(100).map(|mark| window_around(content, &mark.span));
    let window = windows.min_by_key(|window| Reverse(distinct(within(window)))).unwrap_or_default();

    let (before, after) = (if window.start > 0 { "…" } else { "" }, if window.end < content.len() { "…" } else { "" });
    let mut matches: Vec<Range<usize>> = Vec::new();
    for mark in within(&window) {
        let [start, end] = [mark.span.start, mark.span.end].map(|byte| byte - window.start + before.len());
        match matches.last_mut() {
            Some(last) if last.end == start => last.end = end,
            _ => matches.push(start..end),
        }
    }
    Snippet { text: [before, &content[window], after].concat(), matches }
}

/// The bytes of a snippet that has a word near its start. It is cut between words.
fn window_around(content: &str, word: &Range<usize>) -> Range<usize> {
    let back =
        |from: usize, characters| content[..from].char_indices().nth_back(characters - 1).map_or(0, |found| found.0);
    let start = back(word.start, LEAD).min(back(content.len(), LENGTH));
    let end = content[start..].char_indices().nth(LENGTH).map_or(content.len(), |found| start + found.0).max(word.end);
    let is_break = |character: char| character.is_whitespace() || is_unspaced(character);
    let start = match content[start..word.start].find(is_break) {
        Some(at) if start > 0 => word.start - content[start + at..word.start].trim_start().len(),
        _ => start,
    };
    let end = match content[word.end..end].rfind(is_break) {
        Some(at) if end < content.len() => word.end + at,
        _ => end,
    };
    start..end
}
