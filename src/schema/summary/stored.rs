//! The summary as [lists on pages](List).

use super::{Counts, Named, NodeType, Summary};
use crate::Result;
use crate::compact::SharedSort;
use crate::schema::Model;
use crate::schema::paged::{List, name_text};
use crate::term::TermId;
use crate::term::paged::PagedTerms;

const PLAIN_TYPES: [NodeType; 4] = [NodeType::Untyped, NodeType::Number, NodeType::Date, NodeType::Text];

/// The rows of a list that holds one column after another.
fn rows<const WIDTH: usize>(model: &Model, list: List) -> impl Iterator<Item = [u32; WIDTH]> {
    let numbers: Vec<u32> = model.stored_numbers(list).into_iter().flatten().collect();
    // After a fault the list is cut off, and its columns do not line up.
    let len = if model.view().is_complete() { numbers.len() / WIDTH } else { 0 };
    (0..len).map(move |row| std::array::from_fn(|column| numbers[column * len + row]))
}

impl Summary {
    pub(super) fn read(model: &Model, pages: &PagedTerms) -> Result<Self> {
        let node_type = |number: u32| match PLAIN_TYPES.get(number as usize) {
            Some(&plain) => Some(plain),
            None => pages.id(number - 3).map(NodeType::Class),
        };
        let pairs =
            |list| rows(model, list).filter_map(|[first, second]| pages.id(first).zip(pages.id(second))).collect();
        let mut summary =
            Self { populated: pairs(List::Populated), climbing: pairs(List::Climbing), ..Self::default() };
        let joins = rows(model, List::Joins).filter_map(|[from, property, to, links]| {
            Some(((node_type(from)?, pages.id(property)?, node_type(to)?), links))
        });
        summary.set_joins(Counts(joins.collect()))?;
        for (place, [named]) in (0..).zip(rows(model, List::Names)) {
            let of = [Named::Class, Named::Property, Named::InverseOf][named as usize % 3];
            match pages.id(named / 3).zip(pages.cache.text(name_text(place))) {
                Some((id, (_, name))) => summary.add_name(name.into(), of(id))?,
                None => pages.cache.contradict("a name of the summary is missing"),
            }
        }
        summary.name_words.shared_sort();
        summary.name_words.dedup();
        summary.populated.shared_sort();
        summary.climbing.shared_sort();
        Ok(summary)
    }

    #[cfg(feature = "full")]
    pub(in crate::schema) fn stored_lists(&self) -> [(List, Vec<u32>); 3] {
        fn columns<const WIDTH: usize>(rows: &[[u32; WIDTH]]) -> Vec<u32> {
            (0..WIDTH).flat_map(|column| rows.iter().map(move |row| row[column])).collect()
        }
        let number = |node_type| match node_type {
            NodeType::Class(class) => class.get() + 3,
            plain => PLAIN_TYPES.iter().position(|&other| other == plain).unwrap_or_default() as u32,
        };
        let forwards = self.joins.iter().filter(|join| !join.backwards);
        let joins: Vec<_> =
            forwards.map(|join| [number(join.from), join.property.get(), number(join.to), join.links]).collect();
        let pairs = |pairs: &[(TermId, TermId)]| {
            columns(&pairs.iter().map(|pair| [pair.0.get(), pair.1.get()]).collect::<Vec<_>>())
        };
        [
            (List::Joins, columns(&joins)),
            (List::Populated, pairs(&self.populated)),
            (List::Climbing, pairs(&self.climbing)),
        ]
    }

    #[cfg(feature = "full")]
    pub(in crate::schema) fn stored_names(&self) -> Vec<(u32, &str)> {
        let number = |named| match named {
            Named::Class(id) => id.get() * 3,
            Named::Property(id) => id.get() * 3 + 1,
            Named::InverseOf(id) => id.get() * 3 + 2,
        };
        crate::compact::sorted_distinct(self.name_words.iter().map(|word| (number(word.of), &*word.name)).collect())
    }
}
