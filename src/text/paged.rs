//! The indexes that find terms by their text, on pages.
//!
//! In memory a lookup gives candidates, whose text is then tested. On pages each such test would cost a fetch, so the
//! keys of names and words are long enough to be taken at their word.

use std::ops::RangeInclusive;

use xxhash_rust::xxh3::xxh3_64;

use super::fold::for_each_word;
use crate::Result;
use crate::compact::paged::Coding::{Plain, Step};
use crate::compact::paged::{Keys, Layout};
use crate::compact::{SharedSort, memory};
use crate::term::TermId;
use crate::term::paged::PagedTerms;

/// `[start, hash, term, rest]` for each term that goes by a [`name_key`](super::name_key). `start` and `hash` are its
/// [`name_hash`], and `rest` is five times the sum of the term's [`Naming`]s plus its form.
pub const NAMES: Layout =
    Layout { name: "names", columns: &[Step, Step, Step, Plain], group: 1, page_bytes: 3000, max_pages: 2500 };

/// `[hash, hash, literal]` for each word of each literal.
pub const WORDS: Layout =
    Layout { name: "words", columns: &[Step, Step, Step], group: 1, page_bytes: 15_000, max_pages: 900 };

/// `[key, term, 0]` for each literal and IRI, by the first letters of its own text.
pub const STARTS: Layout =
    Layout { name: "starts", columns: &[Step, Step, Plain], group: 1, page_bytes: 15_000, max_pages: 290 };

/// 46 bits of a hash. Among ten million keys, one lookup in seven million meets another with the same.
fn key(text: &[u8]) -> [u32; 2] {
    let hash = xxh3_64(text);
    [(hash >> 32) as u32, hash as u32 & 0x3fff]
}

/// How a term comes by a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// It is a literal with that text, or an IRI with that local name.
    Own = 1,
    /// It is a resource with that label or local name.
    Label = 2,
    /// It is a resource with that synonym.
    Synonym = 4,
    /// It is a literal with that text, which is the value of other properties than labels and synonyms.
    Value = 8,
}

/// Whose names to look through. Those of properties are listed again at the start of the table, where they are few.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Among {
    Properties = 0,
    All = 1,
}

/// A name is looked up together with its singulars and plurals, and with a verb in front. So names are grouped by their
/// first letters after any verb, which puts all those on one page. 37 more bits tell apart the names of one group.
fn name_hash(name_key: &str, among: Among) -> [u32; 2] {
    let rest = ["has", "is", "was", "had"].iter().find_map(|verb| name_key.strip_prefix(verb)).unwrap_or(name_key);
    let (start, hash) = (&rest.as_bytes()[..rest.len().min(4)], xxh3_64(name_key.as_bytes()));
    let group = (among as u32) << 20 | xxh3_64(start) as u32 >> 12;
    [group << 5 | hash as u32 & 31, (hash >> 32) as u32]
}

fn collect(ids: impl Iterator<Item = TermId>) -> Result<Vec<TermId>> {
    let mut found = Vec::new();
    ids.into_iter().try_for_each(|id| memory::push(&mut found, id))?;
    Ok(found)
}

/// The terms that have a name key in one way, in ascending order.
pub fn named(pages: &PagedTerms, name_key: &str, among: Among, naming: Naming) -> Result<Vec<TermId>> {
    let rows = pages.cache.rows(pages.cache.table(&NAMES), Keys::starting(&name_hash(name_key, among)));
    collect(
        rows.filter(|row| (row[3] / 5) & naming as u32 != 0).filter_map(|row| pages.id_with_form(row[2], row[3] % 5)),
    )
}

/// The literals that have all the words of a folded text, in ascending order.
pub fn with_words(pages: &PagedTerms, folded: &str) -> Result<Vec<TermId>> {
    let (cache, table, mut lists) = (&pages.cache, pages.cache.table(&WORDS), Vec::new());
    for_each_word(folded, |word| lists.push(Keys::starting(&key(word))));
    // The list of a common word is long, and only the pages with a remaining literal are read of it.
    lists.shared_sort_by_key(|&keys| cache.directory(table).page_count(keys));
    let Some((&rarest, others)) = lists.split_first() else { return Ok(Vec::new()) };
    let mut found = collect(cache.rows(table, rarest).filter_map(|row| pages.id(row[2])))?;
    for &keys in others {
        cache.prefetch_if_few(table, keys);
        let [high, low, _] = keys.start;
        found.retain(|id| !cache.find(table, Keys::starting(&[high, low, id.get()])).is_empty());
    }
    Ok(found)
}

/// The terms whose first letters have one of some keys.
pub fn starting(pages: &PagedTerms, keys: &RangeInclusive<u32>) -> Result<Vec<TermId>> {
    let rows = pages.cache.rows(pages.cache.table(&STARTS), Keys::between(*keys.start(), *keys.end()));
    collect(rows.filter_map(|row| pages.id(row[1])))
}

#[cfg(feature = "full")]
pub use writing::{write_names, write_starts, write_words};

#[cfg(feature = "full")]
mod writing {
    use std::ops::Range;

    use super::{Among, NAMES, Naming, STARTS, WORDS, key, name_hash};
    use crate::Result;
    use crate::compact::paged::{PageWriter, Rounds};
    use crate::term::paged::Form;
    use crate::term::{Dictionary, TermId};
    use crate::text::fold::{fold_into, for_each_word, name_key};
    use crate::text::index::{has_text, start_key};

    /// Takes a literal or an IRI, and gives all that has its text as a name in another way than as [its own](Naming::Own).
    type Bearers<'a> = &'a dyn Fn(TermId, &mut dyn FnMut(TermId, Naming));

    pub fn write_names(
        terms: &Dictionary,
        writer: &mut PageWriter<'_>,
        is_property: &dyn Fn(TermId) -> bool,
        bearers: Bearers<'_>,
    ) -> Result<()> {
        let rows = |wanted: &Range<u64>, visit: &mut dyn FnMut([u32; 4])| {
            for name in terms.ids().filter(|&id| has_text(terms, id)) {
                let key = name_key(terms.entry(name).1);
                let hashes = [Among::Properties, Among::All].map(|among| name_hash(&key, among));
                let mut add = |term: TermId, naming: Naming| {
                    for [start, hash] in &hashes[usize::from(!is_property(term))..] {
                        visit([*start, *hash, term.get(), naming as u32]);
                    }
                };
                add(name, Naming::Own);
                if !key.is_empty() && hashes.iter().any(|hash| wanted.contains(&hash[0].into())) {
                    bearers(name, &mut add);
                }
            }
        };
        let rounds = Rounds::new(&rows);
        let (mut table, mut were_properties) = (writer.table(&NAMES, rounds.len()), false);
        rounds.for_each(&mut |same| {
            let [start, hash, term, _] = same[0];
            let are_properties = start >> 25 == Among::Properties as u32;
            if std::mem::replace(&mut were_properties, are_properties) && !are_properties {
                table.end_page();
            }
            let namings = same.iter().fold(0, |all, row| all | row[3]);
            let form = Form::of(terms.qualifier(terms.entry(TermId::from_stored(term)).0));
            table.push(&[start, hash, term, namings * 5 + form as u32])
        })?;
        table.finish()
    }

    pub fn write_starts(terms: &Dictionary, writer: &mut PageWriter<'_>) -> Result<()> {
        let rows = |_: &Range<u64>, visit: &mut dyn FnMut([u32; 3])| {
            let mut folded = String::new();
            for id in terms.ids().filter(|&id| has_text(terms, id)) {
                visit([start_key(terms.entry(id).1, &mut folded), id.get(), 0]);
            }
        };
        let rounds = Rounds::new(&rows);
        let mut table = writer.table(&STARTS, rounds.len());
        rounds.for_each(&mut |same| table.push(&same[0]))?;
        table.finish()
    }

    pub fn write_words(terms: &Dictionary, writer: &mut PageWriter<'_>) -> Result<()> {
        let rows = |_: &Range<u64>, visit: &mut dyn FnMut([u32; 3])| {
            let mut folded = String::new();
            for id in terms.ids().filter(|&id| terms.is_literal(id)) {
                fold_into(terms.entry(id).1, &mut folded);
                for_each_word(&folded, |word| {
                    let [high, low] = key(word);
                    visit([high, low, id.get()]);
                });
            }
        };
        let rounds = Rounds::new(&rows);
        let mut table = writer.table(&WORDS, rounds.len());
        rounds.for_each(&mut |same| table.push(&same[0]))?;
        table.finish()
    }
}
