//! What a store derives by going through all its data, as lists on pages.

use super::Model;
use crate::compact::paged::Coding::Step;
use crate::compact::paged::{Keys, Layout, TextKey};
use crate::term::TermId;

/// `[list, place, number]`
pub const LISTS: Layout =
    Layout { name: "lists", columns: &[Step, Step, Step], group: 1, page_bytes: 60_000, max_pages: 500 };

/// The number of each list is part of the format.
#[derive(Debug, Clone, Copy)]
pub enum List {
    /// The joins of the summary, from subject to object: all their types of subject, then all their properties, their
    /// types of object and their numbers of links. A type is 0 to 3 for untyped, number, date and text, or a class plus 3.
    Joins = 0,
    /// The summary's pairs of a class and a class with members at or below it: all the first, and then all the second.
    Populated = 1,
    /// Likewise, its pairs of a property and the property whose repetition climbs its hierarchy.
    Climbing = 2,
    /// What has each of the summary's names: a term times three, plus 0 for a class, 1 for a property and 2 for the
    /// inverse of one. The names themselves are in space 3, by their place.
    Names = 3,
    /// The IRIs whose local name has a code or escapes, with their texts.
    SpelledIris = 4,
    /// The IRIs without a label whose local name has letters, with their texts.
    UnlabelledIris = 5,
    /// The roots of the tree of classes.
    ClassRoots = 6,
    /// The roots of the tree of classes and SKOS concepts.
    KindRoots = 7,
}

/// The string that goes with a place of [`List::Names`].
pub(super) fn name_text(place: u32) -> TextKey {
    TextKey { space: 3, number: place }
}

impl Model {
    /// A list of numbers, if the store reads pages.
    pub(crate) fn stored_numbers(&self, list: List) -> Option<impl Iterator<Item = u32>> {
        let cache = &self.view().dictionary().pages()?.cache;
        Some(cache.rows(cache.table(&LISTS), Keys::starting(&[list as u32])).map(|row| row[2]))
    }

    /// A list of terms, if the store reads pages.
    pub(crate) fn stored_terms(&self, list: List) -> Option<impl Iterator<Item = TermId>> {
        let pages = self.view().dictionary().pages()?;
        Some(self.stored_numbers(list)?.filter_map(|number| pages.id(number)))
    }
}

#[cfg(feature = "full")]
mod writing {
    use super::{LISTS, List, Model, name_text};
    use crate::Result;
    use crate::compact::paged::PageWriter;

    impl Model {
        pub(crate) fn write_lists(&self, writer: &mut PageWriter<'_>) -> Result<()> {
            let summary = self.summary(&|| Ok(()))?;
            let (numbers, names) = (summary.stored_lists(), summary.stored_names());
            let classes = self.class_model()?;
            let iris = [
                (List::SpelledIris, self.spelled_iris()),
                (List::UnlabelledIris, self.unlabelled_iris()),
                (List::ClassRoots, classes.roots(classes.subsumption())),
                (List::KindRoots, classes.roots(classes.hierarchy())),
            ];
            let lens = numbers.iter().map(|list| list.1.len()).chain(iris.iter().map(|list| list.1.len()));
            let mut table = writer.table(&LISTS, lens.sum::<usize>() + names.len());
            for (list, numbers) in numbers {
                (0..).zip(numbers).try_for_each(|(place, number)| table.push(&[list as u32, place, number]))?;
            }
            for (place, (named, name)) in (0..).zip(names) {
                table.push(&[List::Names as u32, place, named])?;
                table.attach(name_text(place), 0, name);
            }
            // Every visit fetches the summary, and only some need the rest.
            table.end_page();
            for (list, ids) in iris {
                for (place, id) in (0..).zip(ids) {
                    table.push(&[list as u32, place, id.get()])?;
                    self.view().dictionary().attach(id, &mut table);
                }
            }
            table.finish()
        }
    }
}
