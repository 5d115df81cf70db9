//! The links of a property as a search sees them: stated, inverse, inherited from restrictions, or a chain of those.

use std::rc::Rc;

use super::classify::Definition;
use super::edges::Lists;
use super::entailment::Tick;
use super::hop::{Directed, Hop, Sense, is_on};
use super::ontology::Ontology;
use super::{ClassModel, Direction};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::{IdSet, Seen, memory, sorted_ids};
use crate::store::Pattern;
use crate::term::TermId;
use crate::term::vocabulary as v;

/// The links of some properties in one direction. A link is any one of its hops.
#[derive(Debug, Clone)]
pub(crate) struct Property {
    pub(super) classes: ClassModel,
    pub(super) properties: Rc<[Directed]>,
    hops: Vec<Hop>,
}

impl Property {
    /// The same properties from object to subject. Call it before [`Self::repeated`] and [`Self::direct`].
    #[must_use]
    pub fn reversed(self) -> Self {
        let properties: Rc<[Directed]> =
            self.properties.iter().map(|&(property, direction)| (property, direction.reversed())).collect_vec().into();
        Self { hops: self.classes.model().hops(&properties), properties, ..self }
    }

    /// Chains of one link or more.
    #[must_use]
    pub fn repeated(self) -> Self {
        self.with_one_hop(true)
    }

    /// Single links, even of a transitive property.
    #[must_use]
    pub fn direct(self) -> Self {
        self.with_one_hop(false)
    }

    fn with_one_hop(self, repeats: bool) -> Self {
        let model = self.classes.model();
        Self { hops: vec![Hop::new(model.view(), &model.directed_family(&self.properties), repeats)], ..self }
    }

    pub fn hops(&self) -> &[Hop] {
        &self.hops
    }

    /// Whether restrictions give some of its links. Otherwise a property path finds them all.
    pub fn is_inherited(&self) -> bool {
        self.hops.iter().any(|hop| !hop.restricted.is_empty() || !hop.inverted.is_empty())
    }

    /// Whether its links are just the triples of [`Self::predicates`].
    pub fn is_plain(&self) -> bool {
        !self.is_inherited() && self.hops.iter().all(|hop| !hop.repeats && hop.stated.reversed_predicates().is_empty())
    }

    /// The predicates that state it from subject to object.
    pub fn predicates(&self) -> Vec<TermId> {
        self.hops.iter().flat_map(|hop| hop.stated.predicates().iter().copied()).collect_vec()
    }

    /// What the links from a resource lead to, each once: values, and the classes of which it has some member.
    pub fn values(&self, resource: TermId) -> Result<Vec<TermId>> {
        let (view, mut values, mut is_value) = (self.classes.view(), Vec::new(), Seen::default());
        for hop in &self.hops {
            let (mut pending, mut seen, mut climbed) = (vec![resource], Seen::default(), Seen::default());
            while let Some(from) = pending.pop() {
                let mut ends = hop.stated.neighbours(view, from, Direction::Up);
                if !hop.restricted.is_empty() {
                    let restrictions = self.classes.inherited(from, &mut climbed).into_iter();
                    let own = restrictions.filter(|(property, _)| hop.is_restricted(*property));
                    ends.extend(own.map(|(_, end)| end));
                }
                for node in view.subjects(v::OWL_HAS_VALUE, from).filter(|&node| is_on(view, node, &hop.inverted)) {
                    ends.extend(self.classes.heirs(node));
                }
                ends.retain(|&end| seen.insert(end));
                ends.iter().filter(|&&end| is_value.insert(end)).try_for_each(|&end| memory::push(&mut values, end))?;
                pending.extend(ends.into_iter().filter(|_| hop.repeats));
            }
        }
        Ok(values)
    }

    /// All that some link leads to, in ascending order.
    pub fn ends(&self) -> Result<Vec<TermId>> {
        let (view, mut ends) = (self.classes.view(), IdSet::default());
        for hop in &self.hops {
            ends.extend(hop.ends(view)?.into_iter().map(|(end, _)| end));
            ends.extend(hop.inverse_values(view).into_iter().flat_map(|(node, _)| self.classes.heirs(node)));
        }
        Ok(ends.iter().collect_vec())
    }

    /// The resources and classes with a link to one of some terms, in ascending order.
    pub fn holders(&self, values: &[TermId]) -> Result<Vec<TermId>> {
        self.holders_of(values, values, &|| Ok(()))
    }

    /// The resources and classes, in ascending order, with a link to one of some values or to some member of one
    /// of some classes. The work is linear in what is found, also for a chain.
    pub fn holders_of(&self, values: &[TermId], fillers: &[TermId], tick: Tick<'_>) -> Result<Vec<TermId>> {
        let each = self.hops.iter().map(|hop| self.classes.holders_by(hop, values, fillers, tick));
        Ok(sorted_ids(each.try_collect_vec()?.concat()))
    }
}

impl ClassModel {
    /// The links of any of some properties.
    pub fn property(&self, properties: &[TermId]) -> Property {
        let properties: Rc<[Directed]> =
            properties.iter().map(|&property| (property, Direction::Up)).collect_vec().into();
        Property { classes: self.clone(), hops: self.model().hops(&properties), properties }
    }

    /// All that a hop leads from to some values or fillers. A class expression is among them only if it is a filler too.
    fn holders_by(&self, hop: &Hop, values: &[TermId], fillers: &[TermId], tick: Tick<'_>) -> Result<Vec<TermId>> {
        let (view, Ontology { restrictions, index, .. }) = (self.view(), &*self.ontology);
        let heirs = |(node, value)| self.heirs(node).map(move |member| (member, value));
        let inverse_links: Vec<(TermId, TermId)> = hop.inverse_values(view).into_iter().flat_map(heirs).collect_vec();
        let inverse_links = Lists::new(inverse_links.iter().copied())?;

        let predicates = [hop.stated.predicates(), hop.stated.reversed_predicates()];
        let has_values = predicates.iter().any(|predicates| !predicates.is_empty())
            || view.count(Pattern::new(None, v::OWL_HAS_VALUE, None)) > 0;

        let (mut found, mut descended) = (IdSet::default(), IdSet::default());
        let mut step_back = |values: &[TermId], fillers: &[TermId]| -> Result<Vec<TermId>> {
            tick()?;
            let (mut classes, mut holders) = (Vec::new(), Vec::new());
            let mut visit =
                |(holder, sense)| if sense == Sense::Kind { classes.push(holder) } else { holders.push(holder) };
            for &value in if has_values { values } else { &[] } {
                hop.holders(view, restrictions, (value, Sense::Member), &mut visit);
                inverse_links.get(value).iter().for_each(|&holder| visit((holder, Sense::Member)));
            }
            if let Some(index) = index {
                for &filler in fillers {
                    for &(property, class) in index.some.get(filler) {
                        if hop.is_restricted(property) {
                            classes.push(class);
                        }
                    }
                }
            } else {
                fillers.iter().for_each(|&filler| hop.holders(view, restrictions, (filler, Sense::Kind), &mut visit));
            }
            holders.retain(|&holder| found.insert(holder));
            let lower = self.subsumption().spread(view, classes, Direction::Down, &mut descended);
            holders.try_reserve(lower.len())?;
            for class in lower {
                if index.as_ref().is_none_or(|index| index.with_members.contains(class)) {
                    let mut add = |member| holders.extend(found.insert(member).then_some(member));
                    self.typing().step(view, class, Direction::Down, &mut add);
                }
                if (!self.is_expression(class) || restrictions.keys().contains(class)) && found.insert(class) {
                    holders.push(class);
                }
            }
            Ok(sorted_ids(holders))
        };
        let mut holders = step_back(values, fillers)?;
        let mut done = 0;
        while hop.repeats && done < holders.len() {
            let newest = &holders[std::mem::replace(&mut done, holders.len())..];
            let more = step_back(newest, newest)?;
            holders.try_reserve(more.len())?;
            holders.extend(more);
        }
        Ok(holders)
    }

    /// The members of a restriction.
    pub(super) fn heirs(&self, restriction: TermId) -> impl Iterator<Item = TermId> + '_ {
        let classes = self.subsumption().walk(self.view(), &[restriction], Direction::Down);
        classes.flat_map(|class| self.typing().neighbours(self.view(), class, Direction::Down))
    }

    /// The property and the filler or value of each restriction above a resource, as a class and as a member.
    /// Classes in `climbed` are passed over, and the others are added to it.
    pub(super) fn inherited(&self, resource: TermId, climbed: &mut Seen) -> Vec<(TermId, TermId)> {
        let (view, mut links) = (self.view(), Vec::new());
        if view.count(Pattern::new(None, v::OWL_ON_PROPERTY, None)) == 0 {
            return links;
        }
        let mut pending = vec![resource];
        self.typing().step(view, resource, Direction::Up, &mut |class| pending.push(class));
        while let Some(class) = pending.pop() {
            if climbed.insert(class) {
                self.subsumption().step(view, class, Direction::Up, &mut |above| pending.push(above));
                if self.is_expression(class) {
                    links.extend(self.model().restriction(class).filter_map(Definition::link));
                }
            }
        }
        links
    }

    /// The single links from a resource, each once, as a named property and a value or a named class.
    /// They are stated, stated backwards by an inverse, or inherited from restrictions.
    pub fn links_of(&self, resource: TermId) -> Vec<(TermId, TermId)> {
        let view = self.view();
        let stated = view.triples(Pattern::new(resource, None, None));
        let mut links: Vec<(TermId, TermId)> = stated.map(|triple| (triple.predicate, triple.object)).collect_vec();
        let stated = links.len();
        for &(predicate, inverse) in &self.model().vocabulary().inverses {
            links.extend(view.subjects(predicate, resource).map(|subject| (inverse, subject)));
        }
        for (property, end) in self.inherited(resource, &mut Seen::default()) {
            if self.is_named(property) {
                links.extend(self.shown(end).into_iter().map(|end| (property, end)));
            }
        }
        if links.len() > stated {
            links.large_sort();
            links.dedup();
        }
        links
    }

    /// Each `some` and `value` restriction, as a class directly below it, its property, and its filler or value.
    pub fn restrictions(&self) -> impl Iterator<Item = (TermId, TermId, TermId)> + '_ {
        let nodes = self.view().triples(Pattern::new(None, v::OWL_ON_PROPERTY, None)).map(|triple| triple.subject);
        nodes.flat_map(move |node| {
            let mut found = Vec::new();
            for (property, end) in self.model().restriction(node).filter_map(Definition::link) {
                for class in self.children(node) {
                    found.extend(self.shown(end).into_iter().map(|end| (class, property, end)));
                }
            }
            found
        })
    }
}
