//! Local names read as words: `E22_Man-Made_Object` answers to "man-made object", and `hasSugar` to "sugar".

use std::borrow::Cow;
use std::cell::RefCell;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use memchr::memmem;

use super::Model;
use super::paged::List;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::memory;
use crate::features::IS_FULL;
use crate::term::{Dictionary, TermId, TermKind};
use crate::text::{TextTest, fold, local_name_words, name_key, percent_decoded};

/// The verbs that start a property's name and that people leave out.
pub(super) const VERBS: [&str; 4] = ["has", "is", "was", "had"];

/// A local name with its escapes decoded and a space between its words.
pub(crate) fn local_words(local: &str) -> String {
    local_name_words(&percent_decoded(local))
}

/// Whether a person would take a local name for words, and not for a code such as `Q42` or `concept10`.
pub(crate) fn reads_as_words(local: &str) -> bool {
    let decoded = percent_decoded(without_code(local).unwrap_or(local));
    !decoded.contains(|character: char| character.is_ascii_digit())
        && decoded.chars().filter(|character| character.is_alphabetic()).count() >= 3
}

/// The shorter names within a name, longest first: without its leading code, and then without its verb.
pub(crate) fn name_parts(name: &str) -> Vec<String> {
    let uncoded = without_code(name);
    let words = local_words(uncoded.unwrap_or(name));
    let verbless = without_verb(&words).map(str::to_owned);
    uncoded.map(|_| words).into_iter().chain(verbless).collect_vec()
}

/// What follows the first word, if that is one of the [`VERBS`].
pub(super) fn without_verb(words: &str) -> Option<&str> {
    let (first, rest) = words.split_once(' ')?;
    VERBS.iter().any(|verb| verb.eq_ignore_ascii_case(first)).then_some(rest)
}

/// What follows a code such as `E22_` or `P108i_`.
fn without_code(local: &str) -> Option<&str> {
    let (code, rest) = local.split_once('_')?;
    let number = code.trim_matches(|character: char| character.is_ascii_alphabetic());
    let is_code = number.starts_with(|first: char| first.is_ascii_digit())
        && number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && code.len() <= number.len() + 4;
    (is_code && rest.starts_with(char::is_alphabetic)).then_some(rest)
}

/// The indexes of one dictionary's local names. Each is built on first use, and grows with the dictionary.
#[derive(Debug, Default)]
pub(super) struct LocalNames {
    spellings: RefCell<Spellings>,
    words: RefCell<Words>,
}

/// The IRIs with a code or with escapes, which the index of whole names does not find by their words.
#[derive(Debug, Default)]
struct Spellings {
    scanned: usize,
    /// The hash of each further spelling with its IRI, in ascending order.
    entries: Vec<(u32, TermId)>,
}

/// Each local name that has letters, folded and without separators, end to end.
#[derive(Debug, Default)]
struct Words {
    scanned: usize,
    text: String,
    /// Where each name ends in the text, with its IRI.
    ends: Vec<(usize, TermId)>,
}

/// The IRIs from a number on, with their local names.
fn all_iris_from(terms: &Dictionary, first: usize) -> impl Iterator<Item = (TermId, &str)> {
    let ids = (first.max(1)..terms.bound()).map(|number| TermId::from_stored(number as u32));
    ids.filter(|&id| terms.kind(id) == TermKind::Iri).map(|id| (id, terms.entry(id).1))
}

impl Model {
    /// The IRIs from a number on that an index may need. Pages have a list of those, and in memory it is all of them.
    fn iris_from(&self, first: usize, list: List) -> Box<dyn Iterator<Item = (TermId, &str)> + '_> {
        let terms = self.view().dictionary();
        match self.stored_terms(list) {
            Some(_) if first >= terms.bound() => Box::new(std::iter::empty()),
            Some(ids) => Box::new(ids.map(|id| (id, terms.entry(id).1))),
            None => Box::new(all_iris_from(terms, first)),
        }
    }

    #[cfg(feature = "full")]
    pub(super) fn spelled_iris(&self) -> Vec<TermId> {
        let iris = all_iris_from(self.view().dictionary(), 1);
        iris.filter(|(_, local)| !further_keys(local).is_empty()).map(|(id, _)| id).collect()
    }

    #[cfg(feature = "full")]
    pub(super) fn unlabelled_iris(&self) -> Vec<TermId> {
        let iris = all_iris_from(self.view().dictionary(), 1);
        iris.filter(|&(id, local)| local.contains(char::is_alphabetic) && !self.has_label(id))
            .map(|(id, _)| id)
            .collect()
    }
}

/// The keys that a local name with a code or with escapes answers to, beside its own.
fn further_keys(local: &str) -> Vec<String> {
    let mut names = if without_code(local).is_some() { name_parts(local) } else { Vec::new() };
    if let Cow::Owned(decoded) = percent_decoded(local) {
        names.push(decoded);
    }
    names.iter().map(|name| name_key(name)).collect_vec()
}

fn hash(key: &str) -> u32 {
    FixedState::default().hash_one(key) as u32
}

impl LocalNames {
    /// The IRIs whose local name is `name` once it is decoded, or without its code.
    pub fn spelled(&self, model: &Model, name: &str) -> Result<Vec<TermId>> {
        let terms = model.view().dictionary();
        let mut index = self.spellings.borrow_mut();
        if index.scanned < terms.bound() {
            let mut added = Vec::new();
            for (id, local) in model.iris_from(index.scanned, List::SpelledIris) {
                further_keys(local).iter().try_for_each(|key| memory::push(&mut added, (hash(key), id)))?;
            }
            index.entries.try_reserve(added.len())?;
            index.entries.append(&mut added);
            index.entries.large_sort();
            index.scanned = terms.bound();
        }
        let key = name_key(name);
        let wanted = hash(&key);
        let first = index.entries.partition_point(|entry| entry.0 < wanted);
        let candidates = index.entries[first..].iter().take_while(|entry| entry.0 == wanted).map(|entry| entry.1);
        Ok(candidates
            .filter(|&id| id.index() < terms.bound() && further_keys(terms.entry(id).1).contains(&key))
            .collect_vec())
    }

    /// The IRIs whose local name passes a test for `wanted`, as it is written or as words.
    pub fn passing(&self, model: &Model, test: &TextTest, wanted: &str) -> Result<Vec<TermId>> {
        let terms = model.view().dictionary();
        let mut index = self.words.borrow_mut();
        for (id, local) in model.iris_from(index.scanned, List::UnlabelledIris) {
            if local.contains(char::is_alphabetic) {
                let key = name_key(&percent_decoded(local));
                index.text.try_reserve(key.len())?;
                index.ends.try_reserve(1)?;
                index.text.push_str(&key);
                let end = index.text.len();
                index.ends.push((end, id));
            }
            index.scanned = id.index() + 1;
        }
        index.scanned = index.scanned.max(terms.bound());

        let folded = fold(wanted);
        let longest = folded.split(|character: char| !character.is_alphanumeric()).max_by_key(|word| word.len());
        let longest = longest.unwrap_or_default();
        let finder = IS_FULL.then(|| memmem::Finder::new(longest));
        let find =
            |text: &str| finder.as_ref().map_or_else(|| text.find(longest), |finder| finder.find(text.as_bytes()));
        let (mut found, mut from) = (Vec::new(), 0);
        while let Some(at) = find(&index.text[from..]).map(|at| from + at)
            && let Some(&(end, id)) = index.ends.get(index.ends.partition_point(|entry| entry.0 <= at))
        {
            if id.index() < terms.bound() && passes(terms.entry(id).1, test) {
                memory::push(&mut found, id)?;
            }
            from = end;
        }
        Ok(found)
    }
}

fn passes(local: &str, test: &TextTest) -> bool {
    test.passes(local) || test.passes(&local_words(local)) || name_parts(local).iter().any(|part| test.passes(part))
}
