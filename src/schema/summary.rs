//! A summary of the data's shape: which classes are joined by which properties, and what those are called.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use super::entailment::Tick;
use super::{ClassModel, Direction, Links, Model, local_words};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{IdSet, SharedSort, memory, sorted_distinct};
use crate::features::require_full;
use crate::store::{Pattern, Triple};
use crate::term::paged::PagedTerms;
use crate::term::{TermId, TermKind};
use crate::text::{stem, tokens};

mod stored;

/// A link is counted under at most this many classes of each of its ends.
const MOST_TYPES: usize = 16;

/// This many triples of a property show whether it forms a hierarchy.
const SAMPLE: usize = 64;

/// What stands at one end of a link.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum NodeType {
    /// A resource that is stated to be of this very class.
    Class(TermId),
    Untyped,
    Number,
    Date,
    Text,
}

impl NodeType {
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Number | Self::Date | Self::Text)
    }

    /// Literals go by how they read, as they do in a search.
    fn of_literal(text: &str) -> Self {
        match text.as_bytes() {
            [b'0'..=b'9', _, _, b'0'..=b'9', b'-', b'0'..=b'9', b'0'..=b'9', ..] => Self::Date,
            [.., b'0'..=b'9'] if text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte)) => {
                Self::Number
            }
            _ => Self::Text,
        }
    }
}

/// The links of one property from one type to another. Each is listed from both of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Join {
    pub from: NodeType,
    pub property: TermId,
    /// From object to subject.
    pub backwards: bool,
    pub to: NodeType,
    pub links: u32,
}

/// One word of one name of a property, or of a class that has members.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NameWord {
    stem: String,
    /// The folded words of the whole name, with a space between them.
    pub name: Rc<str>,
    pub of: Named,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Named {
    Class(TermId),
    Property(TermId),
    InverseOf(TermId),
}

/// Each list is sorted.
#[derive(Debug, Default)]
pub(crate) struct Summary {
    joins: Vec<Join>,
    /// The property, the direction and the starting type of the joins.
    ends: Vec<(TermId, bool, NodeType)>,
    /// Each class, with each class at or below it that something is stated to have.
    populated: Vec<(TermId, TermId)>,
    /// Each property that leads up a hierarchy, with the property whose repetition climbs all of it.
    climbing: Vec<(TermId, TermId)>,
    property_words: Vec<NameWord>,
    /// Of the names that have several words.
    class_words: Vec<NameWord>,
    /// On pages, only `climbing` and `property_words` are filled.
    pages: Option<Rc<PagedTerms>>,
}

/// The run of a sorted list in which `key` gives `wanted`.
fn equal_range<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    &sorted[sorted.partition_point(|item| key(item) < wanted)..sorted.partition_point(|item| key(item) <= wanted)]
}

/// The names that have a word with this stem.
fn with_stem<'a>(words: &'a [NameWord], stem: &str) -> &'a [NameWord] {
    let words = &words[words.partition_point(|word| word.stem.as_str() < stem)..];
    &words[..words.partition_point(|word| word.stem == stem)]
}

impl Summary {
    pub fn joins_from(&self, from: NodeType) -> Cow<'_, [Join]> {
        match &self.pages {
            Some(pages) => stored::joins_from(pages, from).into(),
            None => equal_range(&self.joins, from, |join| join.from).into(),
        }
    }

    /// The types of a property's subjects, or with `backwards` of its objects.
    pub fn ends(&self, property: TermId, backwards: bool) -> impl Iterator<Item = NodeType> + '_ {
        let stored = self.pages.as_ref().map(|pages| stored::ends(pages, property, backwards));
        let own = equal_range(&self.ends, (property, backwards), |end| (end.0, end.1));
        own.iter().map(|end| end.2).chain(stored.unwrap_or_default())
    }

    /// The types that the stated members of a class have.
    pub fn member_types(&self, class: TermId) -> impl Iterator<Item = NodeType> + '_ {
        let stored = self.pages.as_ref().map(|pages| stored::member_types(pages, class));
        let own = equal_range(&self.populated, class, |pair| pair.0);
        own.iter().map(|pair| NodeType::Class(pair.1)).chain(stored.unwrap_or_default())
    }

    /// Whether a class that something is stated to have is another class, or lies below it.
    pub fn is_within(&self, class: TermId, wider: TermId) -> bool {
        match &self.pages {
            Some(pages) => super::paged::is_within(pages, class, wider),
            None => self.populated.binary_search(&(wider, class)).is_ok(),
        }
    }

    /// The property to repeat in order to climb the hierarchy that this one is a step of, if there is one.
    pub fn climbing(&self, property: TermId) -> Option<TermId> {
        equal_range(&self.climbing, property, |pair| pair.0).first().map(|pair| pair.1)
    }

    /// The names of properties that have a word with this stem.
    pub fn property_names_with(&self, stem: &str) -> &[NameWord] {
        with_stem(&self.property_words, stem)
    }

    /// The names of classes that have a word with this stem beside other words.
    pub fn class_names_with(&self, stem: &str) -> Cow<'_, [NameWord]> {
        match &self.pages {
            Some(pages) => stored::class_names_with(pages, stem).into(),
            None => with_stem(&self.class_words, stem).into(),
        }
    }

    /// Reads every triple but those that state a type or a name, unless pages have the summary ready.
    pub(super) fn build(model: &Model, tick: Tick<'_>) -> Result<Self> {
        if let Some(pages) = model.view().dictionary().pages() {
            return Self::read(pages);
        }
        require_full()?;
        let (view, classes, vocabulary) = (model.view(), model.class_model_within(tick)?, model.vocabulary());
        let mut summary = Self::default();
        let stated: IdSet = classes.typing().pairs(view).map(|(_, class)| class).collect();
        for class in stated.iter() {
            summary.add_names(model, class, Named::Class(class))?;
            for upper in classes.hierarchy().walk(view, &[class], Direction::Up) {
                memory::push(&mut summary.populated, (upper, class))?;
            }
        }
        summary.populated.shared_sort();

        let mut counts = Counts::default();
        let (mut subject_types, mut object_types) = (Vec::new(), Vec::new());
        let is_link = |property: &TermId| !vocabulary.types.contains(property) && !vocabulary.names.contains(property);
        for property in view.predicates().into_iter().filter(is_link) {
            for triple in view.triples(Pattern::new(None, property, None)) {
                tick()?;
                types_into(model, &classes, triple.subject, &mut subject_types);
                types_into(model, &classes, triple.object, &mut object_types);
                counts.add(&subject_types, property, &object_types)?;
            }
        }
        // A restriction holds of its class and of the members of that class.
        for (class, property, filler) in classes.restrictions() {
            for (term, types) in [(class, &mut subject_types), (filler, &mut object_types)] {
                types_into(model, &classes, term, types);
                types.extend(summary.member_types(term).take(MOST_TYPES));
            }
            counts.add(&subject_types, property, &object_types)?;
        }
        summary.set_joins(counts)?;

        let properties = sorted_distinct(summary.joins.iter().map(|join| join.property).collect_vec());
        let hierarchy = model.property_hierarchy(Links::WithEquivalents);
        for &property in &properties {
            let transitive = hierarchy.walk(view, &[property], Direction::Up).find(|&upper| model.is_transitive(upper));
            let climbing = transitive.or_else(|| forms_hierarchy(model, property).then_some(property));
            summary.climbing.extend(climbing.map(|climbing| (property, climbing)));
        }
        for property in hierarchy.walk(view, &properties, Direction::Up) {
            summary.add_names(model, property, Named::Property(property))?;
            for inverse in model.inverses_of(property) {
                summary.add_names(model, inverse, Named::InverseOf(property))?;
            }
        }
        for words in [&mut summary.property_words, &mut summary.class_words] {
            words.shared_sort();
            words.dedup();
        }
        Ok(summary)
    }

    fn set_joins(&mut self, counts: Counts) -> Result<()> {
        self.joins = counts.into_joins()?;
        self.ends = memory::with_capacity(self.joins.len())?;
        self.ends.extend(self.joins.iter().map(|join| (join.property, join.backwards, join.from)));
        self.ends.large_sort();
        self.ends.dedup();
        Ok(())
    }

    fn add_names(&mut self, model: &Model, named: TermId, of: Named) -> Result<()> {
        let text = |term| model.view().dictionary().entry(term).1;
        let stated = model.names_of(named).into_iter().map(|name| local_words(text(name)));
        let is_iri = model.view().dictionary().kind(named) == TermKind::Iri;
        for name in stated.chain(is_iri.then(|| local_words(text(named)))) {
            let words: Vec<String> = tokens(&name).into_iter().map(|token| token.word).collect_vec();
            self.add_name(words.join(" ").into(), of)?;
        }
        Ok(())
    }

    fn add_name(&mut self, name: Rc<str>, of: Named) -> Result<()> {
        let words = match of {
            Named::Class(_) if !name.contains(' ') => return Ok(()),
            Named::Class(_) => &mut self.class_words,
            _ => &mut self.property_words,
        };
        for word in name.split(' ').filter(|word| !word.is_empty()) {
            memory::push(words, NameWord { stem: stem(word), name: Rc::clone(&name), of })?;
        }
        Ok(())
    }
}

/// How many links there are of each subject type, property and object type.
#[derive(Default)]
struct Counts(HashMap<(NodeType, TermId, NodeType), u32>);

impl Counts {
    fn add(&mut self, subject_types: &[NodeType], property: TermId, object_types: &[NodeType]) -> Result<()> {
        self.0.try_reserve(subject_types.len() * object_types.len())?;
        for &from in subject_types {
            for &to in object_types {
                *self.0.entry((from, property, to)).or_default() += 1;
            }
        }
        Ok(())
    }

    fn into_joins(self) -> Result<Vec<Join>> {
        let mut joins = memory::with_capacity(2 * self.0.len())?;
        for ((from, property, to), links) in self.0 {
            joins.push(Join { from, property, backwards: false, to, links });
            joins.push(Join { from: to, property, backwards: true, to: from, links });
        }
        joins.large_sort();
        Ok(joins)
    }
}

/// Replaces the contents of `types` with those of a term. A class expression has none.
pub(crate) fn types_into(model: &Model, classes: &ClassModel, term: TermId, types: &mut Vec<NodeType>) {
    types.clear();
    if let Some(text) = model.view().term(term).literal_text() {
        return types.push(NodeType::of_literal(text));
    }
    if classes.is_expression(term) {
        return;
    }
    classes.typing().step(model.view(), term, Direction::Up, &mut |class| types.push(NodeType::Class(class)));
    types.truncate(MOST_TYPES);
    if types.is_empty() {
        types.push(NodeType::Untyped);
    }
}

/// Whether a property behaves like "part of": few values for each subject, which have values in turn, and no way back.
fn forms_hierarchy(model: &Model, property: TermId) -> bool {
    let (view, statistics) = (model.view(), model.view().predicate_statistics(property));
    let sample: Vec<Triple> = view.triples(Pattern::new(None, property, None)).take(SAMPLE).collect_vec();
    let goes_on = |triple: &Triple| view.objects(triple.object, property).next().is_some();
    let goes_back = |triple: &Triple| view.count(Pattern::new(triple.object, property, triple.subject)) > 0;
    statistics.triples as f64 <= 2.0 * statistics.subjects
        && sample.iter().any(goes_on)
        && !sample.iter().any(goes_back)
}
