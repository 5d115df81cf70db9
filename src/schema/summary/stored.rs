//! The summary on pages. What it says of properties is read at once. What it says of classes grows with the data, so
//! that is looked up by the class.

use std::rc::Rc;

use xxhash_rust::xxh3::xxh3_64;

use super::{Join, NameWord, Named, NodeType, Summary};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::paged::Keys;
use crate::schema::paged::{JOINS, List, name_text, rows_of};
use crate::term::TermId;
use crate::term::paged::PagedTerms;
use crate::text::stem;

const PLAIN_TYPES: [NodeType; 4] = [NodeType::Untyped, NodeType::Number, NodeType::Date, NodeType::Text];

impl NodeType {
    fn number(self) -> u32 {
        match self {
            Self::Class(class) => class.get() + 3,
            plain => PLAIN_TYPES.iter().position(|&other| other == plain).unwrap_or_default() as u32,
        }
    }

    fn numbered(number: u32, pages: &PagedTerms) -> Option<Self> {
        PLAIN_TYPES.get(number as usize).copied().or_else(|| pages.id(number - 3).map(Self::Class))
    }
}

fn directed(property: TermId, backwards: bool) -> u32 {
    2 * property.get() + u32::from(backwards)
}

fn stem_key(stem: &str) -> u32 {
    xxh3_64(stem.as_bytes()) as u32
}

/// The name that a row of a list of names stands for.
fn name(pages: &PagedTerms, row: &[u32]) -> Option<(Rc<str>, Named)> {
    let Some((named, name)) = pages.cache.text(name_text(row[2])) else {
        pages.cache.contradict("a name of the summary is missing");
        return None;
    };
    let of = [Named::Class, Named::Property, Named::InverseOf][named as usize % 3];
    Some((name.into(), of(pages.id(named / 3)?)))
}

pub fn joins_from(pages: &PagedTerms, from: NodeType) -> Vec<Join> {
    let join = |row: &[u32]| {
        let (property, to) = (pages.id(row[1] / 2)?, NodeType::numbered(row[2], pages)?);
        Some(Join { from, property, backwards: row[1] % 2 == 1, to, links: row[3] })
    };
    pages.cache.rows(pages.cache.table(&JOINS), Keys::starting(&[from.number()])).filter_map(join).collect_vec()
}

pub fn ends(pages: &PagedTerms, property: TermId, backwards: bool) -> Vec<NodeType> {
    let rows = rows_of(pages, List::Ends, &[directed(property, backwards)]);
    rows.filter_map(|row| NodeType::numbered(row[2], pages)).collect_vec()
}

pub fn member_types(pages: &PagedTerms, class: TermId) -> Vec<NodeType> {
    rows_of(pages, List::Populated, &[class.get()])
        .filter_map(|row| pages.id(row[2]).map(NodeType::Class))
        .collect_vec()
}

pub fn class_names_with(pages: &PagedTerms, wanted: &str) -> Vec<NameWord> {
    let names = rows_of(pages, List::ClassNames, &[stem_key(wanted)]).filter_map(|row| name(pages, row));
    let with_stem = names.filter(|(name, _)| name.split(' ').any(|word| stem(word) == wanted));
    with_stem.map(|(name, of)| NameWord { stem: wanted.to_owned(), name, of }).collect_vec()
}

impl Summary {
    pub(super) fn read(pages: &Rc<PagedTerms>) -> Result<Self> {
        let pair = |row: &[u32]| pages.id(row[1]).zip(pages.id(row[2]));
        let climbing = rows_of(pages, List::Climbing, &[]).filter_map(pair).collect_vec();
        let mut summary = Self { pages: Some(Rc::clone(pages)), climbing, ..Self::default() };
        for (name, of) in rows_of(pages, List::PropertyNames, &[]).filter_map(|row| name(pages, row)) {
            summary.add_name(name, of)?;
        }
        summary.property_words.shared_sort();
        summary.property_words.dedup();
        Ok(summary)
    }
}

#[cfg(feature = "full")]
mod writing {
    use super::{JOINS, List, Named, Summary, directed, name_text, stem_key};
    use crate::Result;
    use crate::compact::paged::{PageWriter, TableWriter};
    use crate::compact::sorted_distinct;

    type Table<'t, 'w, 'a> = &'t mut TableWriter<'w, 'a>;

    fn write_pairs(table: Table<'_, '_, '_>, list: List, pairs: impl Iterator<Item = [u32; 2]>) -> Result<()> {
        let pairs = sorted_distinct(pairs.collect());
        pairs.into_iter().try_for_each(|[key, number]| table.push(&[list as u32, key, number]))
    }

    /// Each name has a key, and is numbered from `first` on.
    fn write_names(table: Table<'_, '_, '_>, list: List, first: u32, names: Vec<(u32, &str, Named)>) -> Result<()> {
        for (number, (key, name, of)) in (first..).zip(sorted_distinct(names)) {
            let named = match of {
                Named::Class(id) => id.get() * 3,
                Named::Property(id) => id.get() * 3 + 1,
                Named::InverseOf(id) => id.get() * 3 + 2,
            };
            table.push(&[list as u32, key, number])?;
            table.attach(name_text(number), named, name);
        }
        Ok(())
    }

    impl Summary {
        /// At most how many rows its lists have.
        pub(in crate::schema) fn listed_rows(&self) -> usize {
            let of_properties = self.climbing.len() + self.property_words.len();
            of_properties + self.populated.len() + self.ends.len() + self.class_words.len()
        }

        pub(in crate::schema) fn write_property_lists(&self, table: Table<'_, '_, '_>) -> Result<()> {
            write_pairs(table, List::Climbing, self.climbing.iter().map(|pair| [pair.0.get(), pair.1.get()]))?;
            let names = self.property_words.iter().map(|word| (0, &*word.name, word.of));
            write_names(table, List::PropertyNames, 0, names.collect())
        }

        pub(in crate::schema) fn write_class_lists(&self, table: Table<'_, '_, '_>) -> Result<()> {
            write_pairs(table, List::Ends, self.ends.iter().map(|end| [directed(end.0, end.1), end.2.number()]))?;
            write_pairs(table, List::Populated, self.populated.iter().map(|pair| [pair.0.get(), pair.1.get()]))?;
            let names = self.class_words.iter().map(|word| (stem_key(&word.stem), &*word.name, word.of));
            write_names(table, List::ClassNames, self.property_words.len() as u32, names.collect())
        }

        pub(in crate::schema) fn write_joins(&self, writer: &mut PageWriter<'_>) -> Result<()> {
            let rows = self.joins.iter().map(|join| {
                [join.from.number(), directed(join.property, join.backwards), join.to.number(), join.links]
            });
            writer.write_table(&JOINS, &sorted_distinct(rows.collect()))
        }
    }
}
