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

/// `[start, hash, term, rest]` for each literal and IRI, by the [`name_key`](super::name_key) of its own text. `start` and
/// `hash` are its [`NameHash`], and `rest` is five times that hash's check plus the term's form.
pub const NAMES: Layout =
    Layout { name: "names", columns: &[Step, Step, Step, Plain], group: 1, page_bytes: 1800, max_pages: 1300 };

/// `[hash, hash, literal]` for each word of each literal.
pub const WORDS: Layout =
    Layout { name: "words", columns: &[Step, Step, Step], group: 1, page_bytes: 9000, max_pages: 1300 };

/// `[key, term, 0]` for each literal and IRI, by the first letters of its own text.
pub const STARTS: Layout =
    Layout { name: "starts", columns: &[Step, Step, Plain], group: 1, page_bytes: 9000, max_pages: 500 };

/// 46 bits of a hash. Among ten million keys, one lookup in seven million meets another with the same.
fn key(text: &[u8]) -> [u32; 2] {
    let hash = xxh3_64(text);
    [(hash >> 32) as u32, hash as u32 & 0x3fff]
}

/// A name is looked up together with its singulars and plurals, and with a verb in front. So names are grouped by their
/// first letters after any verb, which puts all those on one page.
struct NameHash {
    start: u32,
    hash: u32,
    /// With this, the hash tells apart 10¹¹ names of one start.
    check: u32,
}

impl NameHash {
    fn of(name_key: &str) -> Self {
        let rest = ["has", "is", "was", "had"].iter().find_map(|verb| name_key.strip_prefix(verb)).unwrap_or(name_key);
        let (start, hash) = (&rest.as_bytes()[..rest.len().min(4)], xxh3_64(name_key.as_bytes()));
        Self { start: xxh3_64(start) as u32 >> 12, hash: (hash >> 32) as u32, check: hash as u32 % 25 }
    }
}

fn collect(ids: impl Iterator<Item = TermId>) -> Result<Vec<TermId>> {
    let mut found = Vec::new();
    ids.into_iter().try_for_each(|id| memory::push(&mut found, id))?;
    Ok(found)
}

/// The terms with a name key, in ascending order.
pub fn named(pages: &PagedTerms, name_key: &str) -> Result<Vec<TermId>> {
    let NameHash { start, hash, check } = NameHash::of(name_key);
    let rows = pages.cache.rows(pages.cache.table(&NAMES), Keys::starting(&[start, hash]));
    collect(rows.filter(|row| row[3] / 5 == check).filter_map(|row| pages.id_with_form(row[2], row[3] % 5)))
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
pub use writing::write_tables;

#[cfg(feature = "full")]
mod writing {
    use super::{NAMES, NameHash, STARTS, WORDS, key};
    use crate::Result;
    use crate::compact::memory;
    use crate::compact::paged::PageWriter;
    use crate::term::paged::Form;
    use crate::term::{Dictionary, TermKind};
    use crate::text::fold::{fold_into, for_each_word, name_key};
    use crate::text::index::start_key;

    /// The words are sorted in as many rounds as it takes to hold no more than this many at once.
    const ROWS_AT_ONCE: usize = 1 << 25;

    pub fn write_tables(terms: &Dictionary, writer: &mut PageWriter<'_>) -> Result<()> {
        let named = || terms.ids().filter(|&id| terms.kind(id) == TermKind::Iri || terms.is_literal(id));
        let mut rows = memory::with_capacity(terms.bound())?;
        for id in named() {
            let ((qualifier, text), number) = (terms.entry(id), id.get());
            let NameHash { start, hash, check } = NameHash::of(&name_key(text));
            rows.push([start, hash, number, check * 5 + Form::of(terms.qualifier(qualifier)) as u32]);
        }
        rows.sort_unstable();
        writer.write_table(&NAMES, &rows)?;
        drop(rows);

        let (mut rows, mut folded) = (memory::with_capacity(terms.bound())?, String::new());
        rows.extend(named().map(|id| [start_key(terms.entry(id).1, &mut folded), id.get(), 0]));
        rows.sort_unstable();
        writer.write_table(&STARTS, &rows)?;
        drop(rows);

        write_words(terms, writer)
    }

    fn write_words(terms: &Dictionary, writer: &mut PageWriter<'_>) -> Result<()> {
        let for_each_row = |visit: &mut dyn FnMut([u32; 3])| {
            let mut folded = String::new();
            for id in terms.ids().filter(|&id| terms.is_literal(id)) {
                fold_into(terms.entry(id).1, &mut folded);
                for_each_word(&folded, |word| {
                    let [high, low] = key(word);
                    visit([high, low, id.get()]);
                });
            }
        };
        // How many rows each value of the hash's top byte has.
        let mut counts = [0usize; 256];
        for_each_row(&mut |row| counts[(row[0] >> 24) as usize] += 1);
        let mut table = writer.table(&WORDS, counts.iter().sum());
        let mut next = 0;
        while next < counts.len() {
            let (first, mut len) = (next, 0);
            while next < counts.len() && (next == first || len + counts[next] <= ROWS_AT_ONCE) {
                (len, next) = (len + counts[next], next + 1);
            }
            let mut rows = memory::with_capacity(len)?;
            for_each_row(&mut |row| {
                rows.extend(Some(row).filter(|_| (first..next).contains(&((row[0] >> 24) as usize))))
            });
            rows.sort_unstable();
            rows.dedup();
            rows.iter().try_for_each(|row| table.push(row))?;
        }
        table.finish()
    }
}
