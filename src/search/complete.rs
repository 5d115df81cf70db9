//! Completing a half-typed search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::Name;
use super::names::{Lookup, Role};
use super::parse::{Spot, spot};
use super::syntax::quote_name;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{Seen, sorted_distinct};
use crate::schema::{Direction, EXPRESSION_VOCABULARY, Links, Model, Property};
use crate::term::vocabulary::OWL_RESTRICTION;
use crate::term::{TermId, TermKind};
use crate::text::name_key;

/// Use is counted on this many members of a class.
const SAMPLE: usize = 4000;

/// One way to go on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    /// What to put into the search, in quotes if it needs them.
    pub text: String,
    /// What to show.
    pub label: String,
    /// How much it is used.
    pub count: u32,
}

/// The ways to go on, the most used first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completions {
    /// The byte from which the typed text is to be replaced.
    pub start: usize,
    /// What they are.
    pub role: Role,
    /// The ways.
    pub items: Vec<Completion>,
}

/// Class names, then the properties that apply, then the values that occur, for the end of a text.
pub fn complete(text: &str, model: &Model, languages: &[String], most: usize) -> Result<Completions> {
    let Some(spot) = spot(text, model.view().prefixes()) else {
        return Ok(Completions { start: text.len(), role: Role::Class, items: Vec::new() });
    };
    let completer = Completer {
        lookup: Lookup::new(model, text.trim_start().to_ascii_lowercase().starts_with("kinds of"))?,
        spot: &spot,
    };
    let names = match spot.role {
        Role::Class => completer.classes()?,
        Role::Property => completer.properties()?,
        Role::Value => completer.values()?,
    };
    let (labels, key, mut items) = (model.labels(languages), name_key(&spot.typed.text), Vec::<Completion>::new());
    let dictionary = model.view().dictionary();
    for (term, count) in ranked(names, model) {
        let own = dictionary.entry(term).1;
        let label = [labels.of(term), own.into()].into_iter().find(|label| name_key(label).starts_with(&key));
        let fits = || spot.role != Role::Class || completer.names_a_class(term);
        if let Some(label) = label.filter(|label| {
            !label.is_empty()
                && dictionary.kind(term) != TermKind::Blank
                && items.iter().all(|item| item.label != *label)
                && fits()
        }) {
            items.push(Completion { text: quote_name(&label), label: label.into_owned(), count });
        }
        if items.len() >= most {
            break;
        }
    }
    items.truncate(most);
    Ok(Completions { start: spot.typed.span.start, role: spot.role, items })
}

/// Terms, each with how much it is used.
type Counts = Vec<(TermId, u32)>;

/// The most used first, and among equals the shortest.
fn ranked(counts: Counts, model: &Model) -> impl Iterator<Item = (TermId, u32)> {
    let dictionary = model.view().dictionary();
    // A heap, since only the first few of many are read.
    let entry = |(term, count): (TermId, u32)| (count, Reverse(dictionary.entry(term).1.len()), Reverse(term));
    let mut heap: BinaryHeap<_> = counts.into_iter().map(entry).collect();
    std::iter::from_fn(move || heap.pop().map(|(count, _, Reverse(term))| (term, count)))
}

fn tally(terms: impl IntoIterator<Item = TermId>) -> HashMap<TermId, u32> {
    let mut counts = HashMap::default();
    terms.into_iter().for_each(|term| *counts.entry(term).or_default() += 1);
    counts
}

struct Completer<'a> {
    lookup: Lookup<'a>,
    spot: &'a Spot,
}

impl Completer<'_> {
    /// The literals and the IRIs whose own text starts as typed.
    fn starting(&self) -> Result<Vec<TermId>> {
        self.lookup.model.text().starting(self.lookup.model.view().dictionary(), &self.spot.typed.text)
    }

    /// Calls `visit` with an IRI itself, or with each resource that has a literal as a name.
    fn bearers(&self, name: TermId, visit: &mut dyn FnMut(TermId)) {
        let model = self.lookup.model;
        if model.view().dictionary().is_literal(name) { model.bearers(name, visit) } else { visit(name) }
    }

    fn names_a_class(&self, name: TermId) -> bool {
        let mut found = false;
        self.bearers(name, &mut |resource| found = found || self.lookup.fits(resource, Role::Class));
        found
    }

    fn meanings(&self, name: &Name, role: Role) -> Result<Vec<TermId>> {
        Ok(self.lookup.find(name, role)?.map(|found| found.0).unwrap_or_default())
    }

    fn classes(&self) -> Result<Counts> {
        let (classes, view) = (&self.lookup.classes, self.lookup.model.view());
        let uses = if self.lookup.concepts { classes.hierarchy() } else { classes.typing() };
        if self.spot.typed.text.is_empty() {
            let used = tally(uses.pairs(view).map(|(_, class)| class));
            return Ok(used.into_iter().filter(|&(class, _)| class != OWL_RESTRICTION).collect_vec());
        }
        let with_count = |name| {
            let mut count = None;
            self.bearers(name, &mut |class| {
                *count.get_or_insert(0) += uses.degree(view, class, Direction::Down) as u32
            });
            Some((name, count?))
        };
        Ok(self.starting()?.into_iter().filter_map(with_count).collect_vec())
    }

    /// Some of the resources that the typed steps lead to, or `None` if no class is known.
    fn subjects(&self, steps: usize) -> Result<Option<Vec<TermId>>> {
        let (classes, Some(class)) = (&self.lookup.classes, &self.spot.class) else { return Ok(None) };
        let named = self.meanings(class, Role::Class)?;
        let mut subjects: Vec<TermId> = match self.lookup.concepts {
            true => classes.kinds(&named).take(SAMPLE).collect_vec(),
            false => classes.members(&named).take(SAMPLE).collect_vec(),
        };
        for step in 0..steps {
            let mut seen = Seen::default();
            let values = self.values_of(&self.step(step, false)?, &subjects)?;
            subjects = values.into_iter().filter(|&value| seen.insert(value)).take(SAMPLE).collect_vec();
        }
        Ok(Some(subjects))
    }

    /// The single links of a typed step, as it was typed or the other way.
    fn step(&self, step: usize, is_reversed: bool) -> Result<Property> {
        let link = &self.spot.path[step];
        let property = self.lookup.classes.property(&self.meanings(&link.name, Role::Property)?);
        Ok(if link.backwards == is_reversed { property } else { property.reversed() }.direct())
    }

    /// The values of each subject in turn.
    fn values_of(&self, property: &Property, subjects: &[TermId]) -> Result<Vec<TermId>> {
        Ok(subjects.iter().map(|&subject| property.values(subject)).try_collect_vec()?.concat())
    }

    /// A super-property is offered too, with the uses of those below it.
    fn properties(&self) -> Result<Counts> {
        let (model, classes, view) = (self.lookup.model, &self.lookup.classes, self.lookup.model.view());
        let mut used = match self.subjects(self.spot.path.len())? {
            Some(subjects) => tally(subjects.iter().flat_map(|&subject| classes.links_of(subject)).map(|link| link.0)),
            None => {
                let with_count = |predicate| (predicate, view.predicate_statistics(predicate).triples as u32);
                view.predicates().into_iter().map(with_count).collect()
            }
        };
        used.retain(|property, _| !EXPRESSION_VOCABULARY.contains(property));
        let mut counts = HashMap::default();
        if let (Some(class), []) = (&self.spot.class, &self.spot.path[..]) {
            let declared = classes.properties_of(&self.meanings(class, Role::Class)?, 0);
            counts.extend(declared.iter().map(|declared| (declared.property, 0)));
        }
        let hierarchy = model.property_hierarchy(Links::WithEquivalents);
        for (property, count) in used {
            hierarchy
                .walk(view, &[property], Direction::Up)
                .for_each(|above| *counts.entry(above).or_default() += count);
        }
        Ok(counts.into_iter().collect_vec())
    }

    fn values(&self) -> Result<Counts> {
        let Some(last) = self.spot.path.len().checked_sub(1) else { return Ok(Vec::new()) };
        let (property, view) = (self.step(last, false)?, self.lookup.model.view());
        let subjects = match self.subjects(last)? {
            Some(subjects) if subjects.len() < SAMPLE || self.spot.typed.text.is_empty() => subjects,
            None if self.spot.typed.text.is_empty() => {
                let links = property.hops().iter().flat_map(|hop| hop.stated.pairs(view));
                sorted_distinct(links.take(SAMPLE).map(|(subject, _)| subject).collect_vec())
            }
            _ => return self.values_starting(last),
        };
        Ok(tally(self.values_of(&property, &subjects)?).into_iter().collect_vec())
    }

    /// A sample of a large class would miss most values, so this starts from the typed text.
    fn values_starting(&self, step: usize) -> Result<Counts> {
        let (classes, view) = (&self.lookup.classes, self.lookup.model.view());
        let wanted: Option<Seen> = match self.spot.class.as_ref().filter(|_| step == 0 && !self.lookup.concepts) {
            Some(class) => {
                Some(classes.hierarchy().walk(view, &self.meanings(class, Role::Class)?, Direction::Down).collect())
            }
            None => None,
        };
        let is_member = |&subject: &TermId| {
            let Some(wanted) = &wanted else { return true };
            let mut found = false;
            classes.typing().step(view, subject, Direction::Up, &mut |class| found |= wanted.contains(class));
            found
        };
        let (property, reversed, mut counts) = (self.step(step, false)?, self.step(step, true)?, Vec::new());
        for name in self.starting()? {
            let mut values = Vec::from_iter(view.dictionary().is_literal(name).then_some(name));
            self.bearers(name, &mut |value| values.push(value));
            // A restriction gives no link backwards, so its holders take the slower way.
            let holders =
                if property.is_inherited() { property.holders(&values)? } else { self.values_of(&reversed, &values)? };
            let count = holders.into_iter().filter(is_member).count() as u32;
            counts.extend((count > 0).then_some((name, count)));
        }
        Ok(counts)
    }
}
