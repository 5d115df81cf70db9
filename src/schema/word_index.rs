//! Which texts belong to each resource, and keeping their [`WordIndex`] up to date.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::{Model, Vocabulary, reads_as_words};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::{IdSet, chunked, sorted_distinct};
use crate::features::require_full;
use crate::store::{Moment, Pattern, Triple};
use crate::term::vocabulary as v;
use crate::term::{TermId, TermRef};
use crate::text::{Field, PagedSegment, Segment, SegmentBuilder, Text, WordIndex};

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

/// The predicates that state each kind of text, and types, in ascending order.
#[derive(Debug, PartialEq)]
struct Fields {
    labels: Rc<[TermId]>,
    synonyms: Rc<[TermId]>,
    descriptions: Rc<[TermId]>,
    node_texts: Rc<[TermId]>,
    types: Rc<[TermId]>,
}

impl Fields {
    fn new(vocabulary: &Vocabulary) -> Self {
        Self {
            labels: Rc::clone(&vocabulary.labels),
            synonyms: Rc::clone(&vocabulary.synonyms),
            descriptions: Rc::clone(&vocabulary.descriptions),
            node_texts: Rc::clone(&vocabulary.node_texts),
            types: Rc::clone(&vocabulary.types),
        }
    }

    fn of(&self, predicate: TermId) -> Field {
        let lists =
            [(&self.labels, Field::Label), (&self.synonyms, Field::Synonym), (&self.descriptions, Field::Description)];
        lists.into_iter().find(|list| list.0.contains(&predicate)).map_or(Field::Other, |list| list.1)
    }
}

impl Model {
    /// The words of labels, synonyms, descriptions and other strings. It is built on first use.
    pub(crate) fn word_index(&self) -> Result<Rc<WordIndex>> {
        if let Some(index) = self.words.index.get() {
            return Ok(Rc::clone(index));
        }
        if let Some(pages) = self.view().dictionary().pages() {
            let index = WordIndex::on_pages(PagedSegment::new(Rc::clone(pages)));
            return Ok(Rc::clone(self.words.index.get_or_init(|| Rc::new(index))));
        }
        require_full()?;
        let fields = Fields::new(self.vocabulary());
        let index = match self.reusable_bulk(&fields) {
            Some((bulk, changes)) => {
                let edited = self.affected_by(&changes, &fields);
                WordIndex::new(bulk, &edited, self.index_texts(&edited, &fields)?)
            }
            None => {
                // The old bulk is freed before the new one is built.
                self.words.bulk.take();
                let segment = Rc::new(self.index_texts(&self.indexed_resources(&fields), &fields)?);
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

    /// The texts of a resource, as the index has them.
    pub(crate) fn texts_of(&self, resource: TermId) -> Vec<Text> {
        let mut texts = Vec::new();
        self.read_texts(resource, &Fields::new(self.vocabulary()), &mut texts);
        texts
    }

    #[cfg(feature = "full")]
    pub(crate) fn write_word_index(
        &self,
        standing: &dyn Fn(TermId) -> crate::text::Standing,
        writer: &mut crate::compact::paged::PageWriter<'_>,
    ) -> Result<()> {
        let fields = Fields::new(self.vocabulary());
        self.index_texts(&self.indexed_resources(&fields), &fields)?.write_tables(standing, writer)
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

    /// All that is described, and all that has members, in ascending order. A class may have a name and no triple.
    fn indexed_resources(&self, fields: &Fields) -> Vec<TermId> {
        let mut resources: IdSet = self.view().all_subjects().collect();
        for &typing in fields.types.iter() {
            resources.extend(self.view().triples(Pattern::new(None, typing, None)).map(|triple| triple.object));
        }
        resources.iter().collect_vec()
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

    /// The resources whose texts may have changed with some triples, in ascending order.
    fn affected_by(&self, changes: &[Triple], fields: &Fields) -> Vec<TermId> {
        let (mut resources, mut helpers) = (Vec::new(), Vec::new());
        for &Triple { subject, predicate, object } in changes {
            resources.push(subject);
            resources.extend(fields.types.contains(&predicate).then_some(object));
            helpers.extend(fields.node_texts.contains(&predicate).then_some(subject));
            helpers.extend([subject, object].into_iter().filter(|&node| self.has_node_text(node, fields)));
        }
        for helper in sorted_distinct(helpers) {
            resources.push(helper);
            resources.extend(self.view().triples(Pattern::new(None, None, helper)).map(|triple| triple.subject));
        }
        sorted_distinct(resources)
    }

    /// Fills `texts`, which is empty, with each text of a resource once, in its most important field.
    /// A helper node has none, since its texts are those of the resource that it stands for.
    fn read_texts(&self, resource: TermId, fields: &Fields, texts: &mut Vec<Text>) {
        let (view, mut is_described) = (self.view(), false);
        let mut add = |term: TermId, field: Field| {
            if view.dictionary().is_literal(term) && (field != Field::Other || is_string(view.term(term))) {
                texts.push(Text { resource, term, field });
            }
        };
        for Triple { predicate, object, .. } in view.triples(Pattern::new(resource, None, None)) {
            let may_be_helper = predicate == v::OWL_ANNOTATED_SOURCE || fields.node_texts.contains(&predicate);
            if may_be_helper && self.owner(resource).is_some() {
                return texts.clear();
            }
            is_described = true;
            let field = fields.of(predicate);
            add(object, field);
            if self.has_node_text(object, fields) && (field != Field::Other || self.owner(object) == Some(resource)) {
                for own in view.triples(Pattern::new(object, None, None)) {
                    add(own.object, if fields.node_texts.contains(&own.predicate) { field } else { Field::Other });
                }
            }
        }
        let has_members = || fields.types.iter().any(|&typing| view.count(Pattern::new(None, typing, resource)) > 0);
        if texts.iter().all(|text| text.field != Field::Label)
            && matches!(view.term(resource), TermRef::Iri { local, .. } if reads_as_words(local))
            && (is_described || has_members())
        {
            texts.push(Text { resource, term: resource, field: Field::Label });
        }
        texts.shared_sort_by_key(|text| (text.term, text.field as u8));
        texts.dedup_by_key(|text| text.term);
    }

    fn has_node_text(&self, node: TermId, fields: &Fields) -> bool {
        fields.node_texts.iter().any(|&predicate| self.view().count(Pattern::new(node, predicate, None)) > 0)
    }
}

fn is_string(term: TermRef<'_>) -> bool {
    matches!(term, TermRef::Tagged { .. } | TermRef::Typed { datatype: v::XSD_STRING, .. })
}
