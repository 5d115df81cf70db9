//! Completing a half-typed search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::names::{LINKS, Lookup, Role};
use super::parse::{Spot, spot};
use super::syntax::quote_name;
use crate::Result;
use crate::compact::Seen;
use crate::schema::{Direction, Model, Relation};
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

/// The most used first, and among equals the shortest.
fn ranked(counts: HashMap<TermId, u32>, model: &Model) -> impl Iterator<Item = (TermId, u32)> {
    let dictionary = model.view().dictionary();
    // A heap, since only the first few of many are read.
    let entry = |(term, count): (TermId, u32)| (count, Reverse(dictionary.entry(term).1.len()), Reverse(term));
    let mut heap: BinaryHeap<_> = counts.into_iter().map(entry).collect();
    std::iter::from_fn(move || heap.pop().map(|(count, _, Reverse(term))| (term, count)))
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

    /// Calls `visit` with an IRI itself, or with each resource that has a literal as its label.
    fn bearers(&self, labelling: &Relation, name: TermId, visit: &mut dyn FnMut(TermId)) {
        let view = self.lookup.model.view();
        if view.dictionary().kind(name).is_literal() {
            labelling.step(view, name, Direction::Down, visit)
        } else {
            visit(name)
        }
    }

    fn names_a_class(&self, name: TermId) -> bool {
        let mut found = false;
        self.bearers(&self.lookup.model.labelling(LINKS), name, &mut |resource| {
            found = found || self.lookup.fits(resource, Role::Class)
        });
        found
    }

    fn classes(&self) -> Result<HashMap<TermId, u32>> {
        let (model, view, mut counts) = (self.lookup.model, self.lookup.model.view(), HashMap::default());
        let (typing, labelling) = (model.typing(LINKS), model.labelling(LINKS));
        let uses = if self.lookup.concepts { model.kind_hierarchy(LINKS) } else { typing };
        if self.spot.typed.text.is_empty() {
            uses.pairs(view).for_each(|pair| *counts.entry(pair.1).or_default() += 1);
            return Ok(counts);
        }
        for name in self.starting()? {
            self.bearers(&labelling, name, &mut |class| {
                *counts.entry(name).or_default() += uses.degree(view, class, Direction::Down) as u32
            });
        }
        Ok(counts)
    }

    /// Some of the resources that the typed steps lead to, or `None` if no class is known.
    fn subjects(&self, steps: usize) -> Result<Option<Vec<TermId>>> {
        let (model, Some(class)) = (self.lookup.model, &self.spot.class) else { return Ok(None) };
        let classes = self.lookup.find(class, Role::Class)?.map(|found| found.0).unwrap_or_default();
        let mut subjects: Vec<TermId> = if self.lookup.concepts {
            model.kind_hierarchy(LINKS).walk(model.view(), &classes, Direction::Down).take(SAMPLE).collect()
        } else {
            model.instances(&classes, LINKS).take(SAMPLE).collect()
        };
        for step in 0..steps {
            let ((relation, direction), mut seen) = (self.step(step)?, Seen::default());
            subjects = subjects
                .iter()
                .flat_map(|&from| relation.neighbours(model.view(), from, direction))
                .filter(|&to| seen.insert(to))
                .take(SAMPLE)
                .collect();
        }
        Ok(Some(subjects))
    }

    fn step(&self, step: usize) -> Result<(Relation, Direction)> {
        let link = &self.spot.path[step];
        let properties = self.lookup.find(&link.name, Role::Property)?.map(|found| found.0).unwrap_or_default();
        let relation = properties.iter().fold(Relation::default(), |all, &property| {
            all.with(&self.lookup.model.family(property, LINKS), Direction::Up)
        });
        Ok((relation, if link.backwards { Direction::Down } else { Direction::Up }))
    }

    /// A super-property is offered too, with the uses of those below it.
    fn properties(&self) -> Result<HashMap<TermId, u32>> {
        let (model, view, mut used) = (self.lookup.model, self.lookup.model.view(), HashMap::<TermId, u32>::default());
        match self.subjects(self.spot.path.len())? {
            Some(subjects) => subjects
                .iter()
                .flat_map(|&subject| view.triples(Direction::Up.pattern(subject, None)))
                .for_each(|triple| *used.entry(triple.predicate).or_default() += 1),
            None => used.extend(
                view.predicates()
                    .into_iter()
                    .map(|predicate| (predicate, view.predicate_statistics(predicate).triples as u32)),
            ),
        }
        let mut counts = HashMap::default();
        if let (Some(class), []) = (&self.spot.class, &self.spot.path[..]) {
            let classes = self.lookup.find(class, Role::Class)?.map(|found| found.0).unwrap_or_default();
            counts.extend(model.properties_of(&classes, 0).iter().map(|declared| (declared.property, 0)));
        }
        for (property, count) in used {
            model
                .property_hierarchy(LINKS)
                .walk(view, &[property], Direction::Up)
                .for_each(|above| *counts.entry(above).or_default() += count);
        }
        Ok(counts)
    }

    fn values(&self) -> Result<HashMap<TermId, u32>> {
        let (model, view, mut counts) = (self.lookup.model, self.lookup.model.view(), HashMap::default());
        let Some(last) = self.spot.path.len().checked_sub(1) else { return Ok(counts) };
        let ((relation, direction), subjects) = (self.step(last)?, self.subjects(last)?);
        let is_all = subjects.as_ref().is_some_and(|subjects| subjects.len() < SAMPLE);
        if is_all || self.spot.typed.text.is_empty() {
            let ends = |(subject, object)| if direction == Direction::Up { subject } else { object };
            let subjects = subjects.unwrap_or_else(|| relation.pairs(view).take(SAMPLE).map(ends).collect());
            subjects.iter().for_each(|&subject| {
                relation.step(view, subject, direction, &mut |value| *counts.entry(value).or_default() += 1)
            });
            return Ok(counts);
        }
        // Of a large class a sample would miss most values, so the search starts from the typed text.
        let classes = self
            .spot
            .class
            .as_ref()
            .filter(|_| last == 0 && !self.lookup.concepts)
            .map(|class| self.lookup.find(class, Role::Class))
            .transpose()?;
        let classes: Option<Seen> =
            classes.flatten().map(|found| model.class_hierarchy(LINKS).walk(view, &found.0, Direction::Down).collect());
        let (typing, labelling) = (model.typing(LINKS), model.labelling(LINKS));
        for name in self.starting()? {
            let mut count = |value| {
                relation.step(view, value, direction.reversed(), &mut |subject| {
                    let mut is_member = classes.is_none();
                    typing.step(view, subject, Direction::Up, &mut |class| {
                        is_member |= classes.as_ref().is_some_and(|classes| classes.contains(class))
                    });
                    if is_member {
                        *counts.entry(name).or_default() += 1;
                    }
                });
            };
            if view.dictionary().kind(name).is_literal() {
                count(name);
            }
            self.bearers(&labelling, name, &mut count);
        }
        Ok(counts)
    }
}
