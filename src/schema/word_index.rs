//! Which texts belong to each resource, and keeping their [`WordIndex`] up to date.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::{Links, Model};
use crate::Result;
use crate::compact::{chunked, sorted_distinct};
use crate::store::{Moment, Pattern, Triple};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind, TermRef};
use crate::text::{Field, Segment, SegmentBuilder, Text, WordIndex};

/// The whole index is built anew when it has fewer than this many texts for each triple that has changed.
const TEXTS_PER_CHANGE: usize = 64;

/// The word index of one moment, and the bulk that it shares with other moments.
#[derive(Debug, Clone, Default)]
pub(super) struct WordCache {
    pub index: Rc<OnceCell<Rc<WordIndex>>>,
    pub bulk: Rc<RefCell<Option<Bulk>>>,
}

/// A segment of all the texts, and what it was built from.
#[derive(Debug)]
pub(super) struct Bulk {
    segment: Rc<Segment>,
    moment: Moment,
    fields: Fields,
}

/// The predicates that state each kind of text, in ascending order.
#[derive(Debug, PartialEq)]
struct Fields {
    labels: Rc<[TermId]>,
    descriptions: Rc<[TermId]>,
}

impl Fields {
    fn of(&self, predicate: TermId) -> Field {
        let lists = [(&self.labels, Field::Label), (&self.descriptions, Field::Description)];
        lists.into_iter().find(|list| list.0.binary_search(&predicate).is_ok()).map_or(Field::Other, |list| list.1)
    }
}

impl Model {
    /// The words of labels, synonyms, descriptions and other strings. It is built on first use.
    pub(crate) fn word_index(&self) -> Result<Rc<WordIndex>> {
        if let Some(index) = self.words.index.get() {
            return Ok(Rc::clone(index));
        }
        let fields = Fields {
            labels: Rc::clone(self.labelling(Links::WithEquivalents).predicates()),
            descriptions: self.family(v::RDFS_COMMENT, Links::WithEquivalents),
        };
        let index = match self.reusable_bulk(&fields) {
            Some((bulk, changes)) => {
                let edited = sorted_distinct(changes.iter().map(|triple| triple.subject).collect());
                WordIndex::new(bulk, &edited, self.index_texts(&edited, &fields)?)
            }
            None => {
                // The old bulk is freed before the new one is built.
                self.words.bulk.take();
                let segment = Rc::new(self.index_texts(&self.view().all_subjects().collect::<Vec<_>>(), &fields)?);
                self.words.bulk.replace(Some(Bulk {
                    segment: Rc::clone(&segment),
                    moment: self.view().moment(),
                    fields,
                }));
                WordIndex::new(segment, &[], Segment::default())
            }
        };
        Ok(Rc::clone(self.words.index.get_or_init(|| Rc::new(index))))
    }

    /// The memory that the word index holds, if it has been built.
    pub(crate) fn word_index_bytes(&self) -> usize {
        self.words.bulk.borrow().as_ref().map_or(0, |bulk| bulk.segment.bytes())
    }

    /// The bulk that was built before and the triples that have changed since, if those are few.
    fn reusable_bulk(&self, fields: &Fields) -> Option<(Rc<Segment>, Vec<Triple>)> {
        let kept = self.words.bulk.borrow();
        let bulk = kept.as_ref().filter(|bulk| bulk.fields == *fields)?;
        let changes = self.view().changes_since(&bulk.moment)?;
        (changes.len() <= bulk.segment.len() / TEXTS_PER_CHANGE).then(|| (Rc::clone(&bulk.segment), changes))
    }

    /// The resources are in ascending order.
    fn index_texts(&self, resources: &[TermId], fields: &Fields) -> Result<Segment> {
        let (mut builder, mut texts) = (SegmentBuilder::default(), Vec::new());
        chunked::try_for_each(0..resources.len(), &mut |chunk| {
            for &resource in &resources[chunk] {
                self.read_texts(resource, fields, &mut texts);
                texts.drain(..).try_for_each(|text| builder.add(text, self.view().dictionary()))?;
            }
            Ok(())
        })?;
        builder.finish()
    }

    /// Fills `texts`, which is empty, with each text of a resource once, in its most important field.
    fn read_texts(&self, resource: TermId, fields: &Fields, texts: &mut Vec<Text>) {
        let (view, mut is_described) = (self.view(), false);
        for Triple { predicate, object, .. } in view.triples(Pattern::new(resource, None, None)) {
            is_described = true;
            if view.dictionary().is_literal(object) {
                let field = fields.of(predicate);
                if field != Field::Other || is_string(view.term(object)) {
                    texts.push(Text { resource, term: object, field });
                }
            }
        }
        let has_label = texts.iter().any(|text| text.field == Field::Label);
        if is_described && !has_label && view.dictionary().kind(resource) == TermKind::Iri {
            texts.push(Text { resource, term: resource, field: Field::Label });
        }
        texts.sort_unstable_by_key(|text| (text.term, text.field as u8));
        texts.dedup_by_key(|text| text.term);
    }
}

fn is_string(term: TermRef<'_>) -> bool {
    matches!(term, TermRef::Tagged { .. } | TermRef::Typed { datatype: v::XSD_STRING, .. })
}
