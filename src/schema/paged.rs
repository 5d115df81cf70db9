//! What a store derives by going through all its data, as lists on pages.

use super::Model;
use crate::compact::paged::Coding::{Plain, Step};
use crate::compact::paged::{Keys, Layout, TextKey};
use crate::term::TermId;
use crate::term::paged::PagedTerms;

/// `[list, key, number]`
pub const LISTS: Layout =
    Layout { name: "lists", columns: &[Step, Step, Step], group: 2, page_bytes: 100_000, max_pages: 130 };

/// The same for the lists of roots, which may be far longer than the others and would make their pages grow.
pub const ROOTS: Layout = Layout { name: "roots", max_pages: 150, ..LISTS };

/// `[from, property, to, links]` for each join of the summary. A type is 0 to 3 for untyped, number, date and text, or
/// a class plus 3. A property is twice its term, plus 1 if it is followed backwards.
pub const JOINS: Layout =
    Layout { name: "joins", columns: &[Step, Step, Step, Plain], group: 1, page_bytes: 60_000, max_pages: 70 };

/// The number of each list is part of the format. Unless it is said otherwise, a key is a place and a number is a term.
#[derive(Debug, Clone, Copy)]
pub enum List {
    /// By a property, the property whose repetition climbs its hierarchy.
    Climbing = 0,
    /// The names of the summary's properties, all with the key 0. The number is that of [the name](name_text).
    PropertyNames = 1,
    /// Each property, as both the key and the number, with its text.
    Properties = 2,
    /// The IRIs whose local name has a code or escapes, with their texts.
    SpelledIris = 3,
    /// The IRIs without a label whose local name has letters, with their texts.
    UnlabelledIris = 4,
    /// By a property, the types that it starts from. Both are numbered as in [`JOINS`].
    Ends = 5,
    /// By a class, the classes with members at or below it.
    Populated = 6,
    /// Like [`Self::PropertyNames`] for classes, by the low 32 bits of the hash of each word's stem.
    ClassNames = 7,
    /// The roots of the tree of classes.
    ClassRoots = 8,
    /// The roots of the tree of classes and SKOS concepts.
    KindRoots = 9,
}

/// A name of the summary. Its tag is three times the term that has it, plus 0 for a class, 1 for a property and 2 for
/// the inverse of one.
pub(super) fn name_text(number: u32) -> TextKey {
    TextKey { space: 3, number }
}

/// The rows of a list that go on with some numbers: none, a key, or a key and a number.
pub(super) fn rows_of<'a>(
    pages: &'a PagedTerms,
    list: List,
    rest: &[u32],
) -> impl Iterator<Item = &'a [u32]> + use<'a> {
    let layout = if matches!(list, List::ClassRoots | List::KindRoots) { &ROOTS } else { &LISTS };
    pages.cache.rows(pages.cache.table(layout), Keys::starting(&[&[list as u32], rest].concat()))
}

/// Whether a class that something has is another class, or lies below it.
pub(super) fn is_within(pages: &PagedTerms, class: TermId, wider: TermId) -> bool {
    rows_of(pages, List::Populated, &[wider.get(), class.get()]).next().is_some()
}

impl Model {
    /// A list of terms, if the store reads pages.
    pub(crate) fn stored_terms(&self, list: List) -> Option<impl Iterator<Item = TermId>> {
        let pages = self.view().dictionary().pages()?;
        Some(rows_of(pages, list, &[]).filter_map(|row| pages.id(row[2])))
    }

    /// Whether a term is a property, if the store reads pages.
    pub(super) fn is_stored_property(&self, term: TermId) -> Option<bool> {
        Some(rows_of(self.view().dictionary().pages()?, List::Properties, &[term.get()]).next().is_some())
    }
}

#[cfg(feature = "full")]
mod writing {
    use super::{LISTS, List, Model, ROOTS};
    use crate::Result;
    use crate::compact::paged::{PageWriter, TableWriter};
    use crate::term::{TermId, TermKind};
    use crate::text::paged::{Naming, write_names};

    impl Model {
        pub(crate) fn write_names(&self, writer: &mut PageWriter<'_>) -> Result<()> {
            let (terms, properties) = (self.view().dictionary(), self.class_model()?.properties_of_any_kind());
            write_names(terms, writer, &|term| properties.contains(term), &|name, add| {
                if terms.kind(name) == TermKind::Iri {
                    return add(name, Naming::Label);
                }
                if self.is_more_than_name(name) {
                    add(name, Naming::Value);
                }
                self.name_bearers(name, &mut |resource, is_synonym| {
                    add(resource, if is_synonym { Naming::Synonym } else { Naming::Label });
                });
            })
        }

        pub(crate) fn write_lists(&self, writer: &mut PageWriter<'_>) -> Result<()> {
            let (summary, classes) = (self.summary(&|| Ok(()))?, self.class_model()?);
            summary.write_joins(writer)?;
            let properties = classes.properties_of_any_kind();
            let iris = [(List::SpelledIris, self.spelled_iris()), (List::UnlabelledIris, self.unlabelled_iris())];
            let roots = [
                (List::ClassRoots, classes.roots(classes.subsumption())),
                (List::KindRoots, classes.roots(classes.hierarchy())),
            ];
            let len = |lists: &[(List, Vec<TermId>)]| lists.iter().map(|list| list.1.len()).sum::<usize>();
            let mut table = writer.table(&LISTS, summary.listed_rows() + properties.len() + len(&iris));
            summary.write_property_lists(&mut table)?;
            for id in properties.iter() {
                table.push(&[List::Properties as u32, id.get(), id.get()])?;
                self.view().dictionary().attach(id, &mut table);
            }
            self.write_terms(&iris, &mut table)?;
            // Nearly every visit fetches those lists, and only some need the rest.
            table.end_page();
            summary.write_class_lists(&mut table)?;
            table.finish()?;

            let mut table = writer.table(&ROOTS, len(&roots));
            self.write_terms(&roots, &mut table)?;
            table.finish()
        }

        fn write_terms(&self, lists: &[(List, Vec<TermId>)], table: &mut TableWriter<'_, '_>) -> Result<()> {
            for (list, ids) in lists {
                for (place, &id) in (0..).zip(ids) {
                    table.push(&[*list as u32, place, id.get()])?;
                    self.view().dictionary().attach(id, table);
                }
            }
            Ok(())
        }
    }
}
