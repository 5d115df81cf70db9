//! Finding the stated triples from which a membership or a link follows.
//!
//! Nothing is recorded while reasoning. A proof is found afterwards, by a breadth-first search from the resource.
//! A derived edge on the way is proved from edges with lesser numbers only, so no proof goes round in a circle.

mod edges;

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use super::classify::Definition;
use super::edges::Edge;
use super::entailment::Tick;
use super::hop::{Directed, Entry, Hop, Sense, is_on};
use super::{ClassModel, Direction, Links, Property, Relation, is_top};
use crate::Result;
use crate::store::Triple;
use crate::term::TermId;
use crate::term::vocabulary as v;

/// One premise of a proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Premise {
    Stated(Triple),
    /// An edge from a class or from a member.
    Derived(Edge, Sense),
    /// A predicate plays a part of the profile.
    Predicate(TermId),
    /// A link was made by this property. [`Proof::find_link`] replaces it by the triples that make it count.
    Link(Directed),
}

/// The premises of a way, in order, and where it ends.
type Way<T> = Option<(T, Vec<Premise>)>;

/// The states that are one step from a state, each with the premises of that step.
type Moves<T> = Vec<(T, Vec<Premise>)>;

/// Collects the premises of some conclusions.
pub(crate) struct Proof<'a> {
    classes: &'a ClassModel,
    tick: Tick<'a>,
    premises: Vec<Premise>,
}

fn stated(subject: TermId, predicate: TermId, object: TermId) -> Premise {
    Premise::Stated(Triple { subject, predicate, object })
}

impl<'a> Proof<'a> {
    pub fn new(classes: &'a ClassModel, tick: Tick<'a>) -> Self {
        Self { classes, tick, premises: Vec::new() }
    }

    pub fn add_triple(&mut self, triple: Triple) {
        self.premises.push(Premise::Stated(triple));
    }

    /// Proves that a term is a member or a kind of one of some classes, and tells whether it is.
    pub fn add_below(&mut self, term: TermId, sense: Sense, classes: &[TermId]) -> Result<bool> {
        let way = self.climb((term, sense), self.classes.hierarchy(), u32::MAX, &|class| classes.contains(&class))?;
        Ok(way.map(|(_, premises)| self.premises.extend(premises)).is_some())
    }

    /// Proves a link from a resource to an end that is wanted, and returns that end.
    pub fn add_link(
        &mut self,
        from: TermId,
        property: &Property,
        is_wanted: &dyn Fn(Entry) -> bool,
    ) -> Result<Option<Entry>> {
        for hop in property.hops() {
            let way =
                self.find_link(&[Sense::Member, Sense::Kind], from, hop, &property.properties, u32::MAX, &|end| {
                    Ok(is_wanted(end))
                })?;
            if let Some((end, premises)) = way {
                self.premises.extend(premises);
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    /// The stated triples of all that was proved, each once, in the order in which they are needed.
    pub fn triples(mut self) -> Result<Vec<Triple>> {
        let (mut pending, mut seen, mut triples) = (std::mem::take(&mut self.premises), HashSet::default(), Vec::new());
        pending.reverse();
        while let Some(premise) = pending.pop() {
            let premises = match premise {
                _ if !seen.insert(premise) => continue,
                Premise::Stated(triple) => {
                    triples.push(triple);
                    continue;
                }
                Premise::Derived(edge, _) if edge.number == 0 => self.listing(edge),
                Premise::Derived(edge, sense) => self.definition(edge, sense)?,
                Premise::Predicate(predicate) => {
                    let roots = &self.classes.model().vocabulary().roots;
                    self.implication((predicate, Direction::Up), &|(property, direction)| {
                        direction == Direction::Up && roots.contains(&property)
                    })?
                }
                Premise::Link(_) => continue,
            };
            pending.extend(premises.into_iter().rev());
        }
        Ok(triples)
    }

    /// A shortest way from one of some states to a goal.
    fn shortest<T: Copy + Eq + Hash>(
        &self,
        starts: &[T],
        moves: &dyn Fn(T) -> Result<Moves<T>>,
        is_goal: &dyn Fn(T) -> Result<bool>,
    ) -> Result<Way<T>> {
        let mut came_from: HashMap<T, Way<T>> = starts.iter().map(|&start| (start, None)).collect();
        let mut queue: VecDeque<T> = starts.iter().copied().collect();
        while let Some(state) = queue.pop_front() {
            (self.tick)()?;
            if is_goal(state)? {
                let back = std::iter::successors(came_from[&state].as_ref(), |(before, _)| came_from[before].as_ref());
                let mut premises: Vec<Premise> =
                    back.flat_map(|(_, premises)| premises.iter().rev().copied()).collect();
                premises.reverse();
                return Ok(Some((state, premises)));
            }
            for (next, premises) in moves(state)? {
                came_from.try_reserve(1)?;
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some((state, premises))
                });
            }
        }
        Ok(None)
    }

    /// The triples of a relation that lead up from a term, each with the way in which it is read.
    fn triples_from(&self, relation: &Relation, from: TermId) -> Vec<(Triple, Direction)> {
        let mut found = Vec::new();
        for (predicates, direction) in
            [(relation.predicates(), Direction::Up), (relation.reversed_predicates(), Direction::Down)]
        {
            let triples = predicates
                .iter()
                .flat_map(|&predicate| self.classes.view().triples(direction.pattern(from, predicate)));
            found.extend(triples.map(|triple| (triple, direction)));
        }
        found
    }

    /// The classes directly above a term, by triples and by edges with a number below `before`.
    fn above(&self, (term, sense): Entry, hierarchy: &Relation, before: u32) -> Vec<(Entry, Vec<Premise>)> {
        let relation = if sense == Sense::Member { self.classes.typing() } else { hierarchy };
        let stated = self.triples_from(relation, term).into_iter().map(|(triple, direction)| {
            (direction.end(triple), vec![Premise::Stated(triple), Premise::Predicate(triple.predicate)])
        });
        let edges = relation.edges(term, Direction::Up).iter().filter(|edge| edge.number < before);
        let derived = edges.map(|&edge| (edge.to, vec![Premise::Derived(edge, sense)]));
        stated.chain(derived).map(|(class, premises)| ((class, Sense::Kind), premises)).collect()
    }

    fn climb(
        &self,
        start: Entry,
        hierarchy: &Relation,
        before: u32,
        is_goal: &dyn Fn(TermId) -> bool,
    ) -> Result<Way<Entry>> {
        let moves = |entry| Ok(self.above(entry, hierarchy, before));
        self.shortest(&[start], &moves, &|(class, sense)| Ok(sense == Sense::Kind && is_goal(class)))
    }

    /// Why a term is in a class by OWL's meaning, if it is.
    fn within(&self, entry: Entry, class: TermId, before: u32) -> Result<Option<Vec<Premise>>> {
        if is_top(class) {
            return Ok(Some(Vec::new()));
        }
        Ok(self.climb(entry, self.classes.subsumption(), before, &|above| above == class)?.map(|way| way.1))
    }

    /// A way along one link of a hop, or along a chain if it repeats. Each term on it is taken in the given senses.
    fn find_link(
        &self,
        senses: &[Sense],
        from: TermId,
        hop: &Hop,
        properties: &[Directed],
        before: u32,
        is_wanted: &dyn Fn(Entry) -> Result<bool>,
    ) -> Result<Way<Entry>> {
        // A state is a term, and whether a link has just led to it.
        let moves = |(entry, is_end): (Entry, bool)| -> Result<Moves<(Entry, bool)>> {
            if is_end {
                let onward = if senses.len() == 1 { &[entry.1] } else { senses };
                return Ok(onward
                    .iter()
                    .filter(|_| hop.repeats)
                    .map(|&sense| (((entry.0, sense), false), Vec::new()))
                    .collect());
            }
            let links = self.links(entry, hop, before)?.into_iter().map(|(end, premises)| ((end, true), premises));
            let above = self.above(entry, self.classes.subsumption(), before).into_iter();
            Ok(links.chain(above.map(|(class, premises)| ((class, false), premises))).collect())
        };
        let starts: Vec<_> = senses.iter().map(|&sense| ((from, sense), false)).collect();
        let way = self.shortest(&starts, &moves, &|(entry, is_end)| Ok(is_end && is_wanted(entry)?))?;
        let Some(((end, _), steps)) = way else { return Ok(None) };

        let is_chain = steps.iter().filter(|step| matches!(step, Premise::Link(_))).count() > 1;
        let transitive = hop.transitive.filter(|_| is_chain);
        let is_asked = |directed| properties.contains(&directed);
        let mut premises = Vec::new();
        for step in steps {
            match (step, transitive) {
                (Premise::Link(used), None) => premises.extend(self.implication(used, &is_asked)?),
                (Premise::Link(used), Some(transitive)) => {
                    premises.extend(self.implication(used, &|above| above == transitive)?)
                }
                _ => premises.push(step),
            }
        }
        if let Some(transitive) = transitive {
            premises.push(stated(transitive.0, v::RDF_TYPE, v::OWL_TRANSITIVE_PROPERTY));
            premises.extend(self.implication(transitive, &is_asked)?);
        }
        Ok(Some((end, premises)))
    }

    /// The single links that an individual has itself, or that a class has as a restriction.
    fn links(&self, (term, sense): Entry, hop: &Hop, before: u32) -> Result<Vec<(Entry, Vec<Premise>)>> {
        let (view, mut links) = (self.classes.view(), Vec::new());
        if sense == Sense::Kind {
            for definition in self.classes.model().restriction(term) {
                let Some((property, end)) = definition.clone().link().filter(|link| hop.restricted.contains(&link.0))
                else {
                    continue;
                };
                let sense = if matches!(definition, Definition::Some { .. }) { Sense::Kind } else { Sense::Member };
                links.push((
                    (end, sense),
                    [self.wording(term, &definition), vec![Premise::Link((property, Direction::Up))]].concat(),
                ));
            }
            return Ok(links);
        }
        for (triple, direction) in self.triples_from(&hop.stated, term) {
            let premises = vec![Premise::Stated(triple), Premise::Link((triple.predicate, direction))];
            links.push(((direction.end(triple), Sense::Member), premises));
        }
        for node in view.subjects(v::OWL_HAS_VALUE, term).filter(|&node| is_on(view, node, &hop.inverted)) {
            for property in view.objects(node, v::OWL_ON_PROPERTY).filter(|property| hop.inverted.contains(property)) {
                for member in self.classes.heirs(node) {
                    let Some(mut premises) = self.within((member, Sense::Member), node, before)? else { continue };
                    premises.extend(self.wording(node, &Definition::Value { property, value: term }));
                    premises.push(Premise::Link((property, Direction::Down)));
                    links.push(((member, Sense::Member), premises));
                }
            }
        }
        Ok(links)
    }

    /// The sub-property, equivalence and inverse triples that lead from one property to another.
    fn implication(&self, from: Directed, is_goal: &dyn Fn(Directed) -> bool) -> Result<Vec<Premise>> {
        let hierarchy = self.classes.model().property_hierarchy(Links::WithEquivalents);
        let inversion = Relation::new([v::OWL_INVERSE_OF].into()).with(&[v::OWL_INVERSE_OF], Direction::Down);
        let moves = |(property, direction): Directed| {
            let mut moves = Vec::new();
            for (relation, onward) in [(&hierarchy, direction), (&inversion, direction.reversed())] {
                moves.extend(self.triples_from(relation, property).into_iter().map(|(triple, read)| {
                    ((read.end(triple), onward), vec![Premise::Stated(triple), Premise::Predicate(triple.predicate)])
                }));
            }
            let symmetry = Triple { subject: property, predicate: v::RDF_TYPE, object: v::OWL_SYMMETRIC_PROPERTY };
            if self.classes.view().contains(symmetry) {
                moves.push(((property, direction.reversed()), vec![Premise::Stated(symmetry)]));
            }
            Ok(moves)
        };
        Ok(self.shortest(&[from], &moves, &|directed| Ok(is_goal(directed)))?.map(|way| way.1).unwrap_or_default())
    }
}
