//! Finding the classes and the individuals that meet each definition of an ontology.
//!
//! This is the consequence-based reasoning of OWL 2 EL, run downwards from the classes that definitions mention.
//! Each such class has an extent: the kinds and the members that are known to be in it. A term that enters an
//! extent is taken from a queue once. It brings what is below it along, and fires the rules that watch that extent.
//! A rule may conclude that a term meets a definition, which is a new edge of the hierarchy. So cycles end, and
//! only what follows is derived.

use std::collections::VecDeque;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::edges::{Edge, Lists};
use super::entailment::Tick;
use super::hop::{Entry, Hop, Sense};
use super::ontology::Restriction;
use super::{Direction, Model, Relation, is_top};
use crate::compact::memory;
use crate::term::TermId;
use crate::{Error, Result};

/// The most entries of all extents together. A chain of definitions needs the square of its length.
const MOST_ENTRIES: usize = 25_000_000;

/// What it takes to be in a class.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Definition {
    /// `owl:intersectionOf`
    All(Vec<TermId>),
    /// `owl:someValuesFrom`
    Some { property: TermId, filler: TermId },
    /// `owl:hasValue`
    Value { property: TermId, value: TermId },
}

impl Definition {
    /// The property of a restriction, and its filler or value.
    pub fn link(self) -> Option<(TermId, TermId)> {
        match self {
            Self::All(_) => None,
            Self::Some { property, filler: end } | Self::Value { property, value: end } => Some((property, end)),
        }
    }
}

/// The number of an extent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Extent(u32);

/// A restriction that is met by a link.
#[derive(Debug, Clone, Copy)]
struct Target {
    restriction: TermId,
    /// For a transitive property, the extent of what has reached the filler, from which links lead on.
    chain: Option<Extent>,
}

/// What to do with a term that enters an extent.
#[derive(Debug)]
enum Rule {
    /// If it is in all the parts, it is in the intersection.
    Intersection { class: TermId, parts: Vec<Extent> },
    /// What has a link to it meets the restriction.
    Link { hop: Rc<Hop>, target: Target },
    /// If it is a member of both, then a `value` restriction on an inverse property links `holder` to it.
    InverseValue { both: [Extent; 2], holder: TermId, target: Target },
}

struct Classifier<'a> {
    model: &'a Model,
    restrictions: &'a Lists<Restriction>,
    classes: Relation,
    typing: Relation,
    /// The extent of each class that has one. Classes with the same definition share theirs.
    extent_of: HashMap<TermId, Extent>,
    /// For each extent, the rules that watch it.
    rules: Vec<Vec<Rc<Rule>>>,
    entries: HashSet<(Extent, Entry)>,
    /// For each defined class, the extents that it is in.
    around: HashMap<TermId, Vec<Extent>>,
    /// For each class, what its edges put directly below it.
    below: HashMap<TermId, Vec<Entry>>,
    queue: VecDeque<(Extent, Entry)>,
    /// The terms that meet a definition, with its class: kinds, and then members. They wait until the queue
    /// is empty, so that a term gets no edge of its own where one from a class above it will do.
    conclusions: [VecDeque<(Entry, TermId)>; 2],
    /// The predicates whose triples the rules read.
    sources: Vec<TermId>,
}

/// Adds to the edges of lists those that the definitions give, and returns the predicates that were followed.
pub(super) fn classify(
    model: &Model,
    definitions: &[(TermId, Definition)],
    restrictions: &Lists<Restriction>,
    subclasses: &mut Vec<Edge>,
    memberships: &mut Vec<Edge>,
    tick: Tick<'_>,
) -> Result<Vec<TermId>> {
    let mut classifier = Classifier::new(model, definitions, restrictions);
    let mut number = 1;
    let mut first_with = HashMap::<&Definition, TermId>::default();
    let mut distinct = Vec::new();
    for (class, definition) in definitions {
        let first = *first_with.entry(definition).or_insert(*class);
        if first == *class || classifier.extent_of.contains_key(class) {
            classifier.extent(*class)?;
            distinct.push((*class, definition));
        } else {
            // An ontology repeats a restriction wherever it is used, and one copy can do the work for all.
            let shared = classifier.extent(first)?;
            classifier.extent_of.insert(*class, shared);
            memory::push(subclasses, Edge { from: first, to: *class, number })?;
        }
    }
    for (edges, sense) in [(&*subclasses, Sense::Kind), (&*memberships, Sense::Member)] {
        edges.iter().for_each(|edge| classifier.below.entry(edge.to).or_default().push((edge.from, sense)));
    }
    let mut hops = HashMap::default();
    for (class, definition) in distinct {
        tick()?;
        classifier.watch(class, definition, &mut hops)?;
    }
    while let Some(((term, sense), class)) = classifier.next_conclusion(tick)? {
        number += 1;
        let edges = if sense == Sense::Kind { &mut *subclasses } else { &mut *memberships };
        memory::push(edges, Edge { from: term, to: class, number })?;
    }
    Ok(classifier.sources)
}

impl<'a> Classifier<'a> {
    fn new(model: &'a Model, definitions: &[(TermId, Definition)], restrictions: &'a Lists<Restriction>) -> Self {
        Self {
            model,
            restrictions,
            classes: model.vocabulary().stated_classes(),
            typing: model.vocabulary().stated_types(),
            extent_of: HashMap::default(),
            rules: Vec::new(),
            entries: HashSet::default(),
            around: definitions.iter().map(|(class, _)| (*class, Vec::new())).collect(),
            below: HashMap::default(),
            queue: VecDeque::new(),
            conclusions: Default::default(),
            sources: Vec::new(),
        }
    }

    /// A new extent that starts with some entries.
    fn extent_with(&mut self, entries: &[Entry]) -> Result<Extent> {
        let extent = Extent(self.rules.len() as u32);
        memory::push(&mut self.rules, Vec::new())?;
        entries.iter().try_for_each(|&entry| self.enter(extent, entry))?;
        Ok(extent)
    }

    fn extent(&mut self, class: TermId) -> Result<Extent> {
        if let Some(&extent) = self.extent_of.get(&class) {
            return Ok(extent);
        }
        let extent = self.extent_with(&[(class, Sense::Kind)])?;
        self.extent_of.insert(class, extent);
        Ok(extent)
    }

    fn add_rule(&mut self, watched: &[Extent], rule: Rule) {
        let rule = Rc::new(rule);
        watched.iter().for_each(|extent| self.rules[extent.0 as usize].push(Rc::clone(&rule)));
    }

    /// Sets up the rules of one definition. `known` keeps the hops of the properties met so far.
    fn watch(
        &mut self,
        class: TermId,
        definition: &Definition,
        known: &mut HashMap<TermId, Vec<Rc<Hop>>>,
    ) -> Result<()> {
        let property = match *definition {
            Definition::Some { property, .. } | Definition::Value { property, .. } => property,
            Definition::All(ref parts) => {
                let parts = parts.iter().filter(|&&part| !is_top(part));
                let parts = parts.map(|&part| self.extent(part)).collect::<Result<Vec<_>>>()?;
                self.add_rule(&parts.clone(), Rule::Intersection { class, parts });
                return Ok(());
            }
        };
        let hops = known.entry(property).or_insert_with(|| {
            let start = [(property, Direction::Up)];
            self.sources.extend(self.model.directed_family(&start).into_iter().map(|(property, _)| property));
            self.model.hops(&start).into_iter().map(Rc::new).collect()
        });
        for hop in hops.iter() {
            let inverse_values = hop.inverse_values(self.model.view());
            let filler = match *definition {
                Definition::Some { filler, .. } if !is_top(filler) => self.extent(filler)?,
                Definition::Value { value, .. } => self.extent_with(&[(value, Sense::Member)])?,
                _ => self.extent_with(&hop.ends(self.model.view())?)?,
            };
            let chain = hop.repeats.then(|| self.extent_with(&[])).transpose()?;
            let target = Target { restriction: class, chain };
            for watched in [filler].into_iter().chain(chain) {
                self.add_rule(&[watched], Rule::Link { hop: Rc::clone(hop), target });
                for &(restriction, holder) in &inverse_values {
                    let both = [watched, self.extent(restriction)?];
                    self.add_rule(&both, Rule::InverseValue { both, holder, target });
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, extent: Extent, entry: Entry) -> Result<()> {
        if self.entries.len() >= MOST_ENTRIES {
            return Err(Error::limit(
                "The OWL definitions in this data have more than 25,000,000 consequences. \
                 A search that names an entailment does without them",
            ));
        }
        self.entries.try_reserve(1)?;
        if self.entries.insert((extent, entry)) {
            self.queue.try_reserve(1)?;
            self.queue.push_back((extent, entry));
        }
        Ok(())
    }

    /// Works until a term is found to meet a definition that it was not known to meet.
    fn next_conclusion(&mut self, tick: Tick<'_>) -> Result<Option<(Entry, TermId)>> {
        loop {
            while let Some((extent, entry)) = self.queue.pop_front() {
                tick()?;
                self.descend(extent, entry)?;
                self.fire(extent, entry, tick)?;
            }
            let Some((entry, class)) = self.conclusions.iter_mut().find_map(VecDeque::pop_front) else {
                return Ok(None);
            };
            if !self.is_known(entry, class) {
                memory::push(self.below.entry(class).or_default(), entry)?;
                let extents = self.around.get(&class).cloned().unwrap_or_default();
                extents.into_iter().try_for_each(|extent| self.enter(extent, entry))?;
                return Ok(Some((entry, class)));
            }
        }
    }

    fn is_known(&self, entry: Entry, class: TermId) -> bool {
        self.extent_of.get(&class).is_some_and(|&extent| self.entries.contains(&(extent, entry)))
    }

    /// Brings what is directly below a class into the same extent.
    fn descend(&mut self, extent: Extent, (class, sense): Entry) -> Result<()> {
        if sense == Sense::Member {
            return Ok(());
        }
        if let Some(extents) = self.around.get_mut(&class) {
            memory::push(extents, extent)?;
        }
        let (view, mut lower) = (self.model.view(), self.below.get(&class).cloned().unwrap_or_default());
        self.classes.step(view, class, Direction::Down, &mut |kind| lower.push((kind, Sense::Kind)));
        self.typing.step(view, class, Direction::Down, &mut |member| lower.push((member, Sense::Member)));
        lower.into_iter().try_for_each(|entry| self.enter(extent, entry))
    }

    fn fire(&mut self, extent: Extent, entry: Entry, tick: Tick<'_>) -> Result<()> {
        for at in 0..self.rules[extent.0 as usize].len() {
            tick()?;
            let rule = Rc::clone(&self.rules[extent.0 as usize][at]);
            let is_in_all = |extents: &[Extent]| extents.iter().all(|&other| self.entries.contains(&(other, entry)));
            match &*rule {
                Rule::Intersection { class, parts } if is_in_all(parts) => self.conclude(entry, *class)?,
                Rule::InverseValue { both, holder, target } if entry.1 == Sense::Member && is_in_all(both) => {
                    self.reach((*holder, Sense::Member), *target)?;
                }
                Rule::Link { hop, target } => {
                    let mut holders = Vec::new();
                    hop.holders(self.model.view(), self.restrictions, entry, |holder| holders.push(holder));
                    holders.into_iter().try_for_each(|holder| self.reach(holder, *target))?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn reach(&mut self, entry: Entry, Target { restriction, chain }: Target) -> Result<()> {
        chain.map_or(Ok(()), |chain| self.enter(chain, entry))?;
        self.conclude(entry, restriction)
    }

    fn conclude(&mut self, entry: Entry, class: TermId) -> Result<()> {
        if !self.is_known(entry, class) {
            let waiting = &mut self.conclusions[entry.1 as usize];
            waiting.try_reserve(1)?;
            waiting.push_back((entry, class));
        }
        Ok(())
    }
}
