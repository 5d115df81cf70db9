//! The parts that the name of a property can play in a reading.

use super::compose::{Composer, Draft, edge};
use super::cost;
use super::english::Sense;
use super::meaning::{Link, Wanted};
use super::route::Goal;
use super::sketch::Node;

impl Composer<'_> {
    pub fn read_link(&self, draft: Draft, link: &Link, next: &mut Vec<Draft>) {
        if draft.waiting.or {
            return;
        }
        self.as_measure(&draft, link, next);
        if draft.waiting.amount.is_some() && draft.waiting.superlative.is_none() {
            return;
        }
        self.as_role(&draft, link, next);
        next.extend(self.as_question(&draft, link));
        if self.ends_phrase() && !self.is_before(Sense::Article) && draft.waiting.link.is_none() {
            next.extend(
                draft.ancestors().filter_map(|(at, cost)| self.as_late_verb(draft.clone().costing(cost), at, link)),
            );
            next.extend(
                draft.ancestors().filter_map(|(at, cost)| self.as_requirement(draft.clone().costing(cost), at, link)),
            );
        }
        next.extend(self.as_verb(draft, link));
    }

    /// It leads to the next noun: "countries that border France". After a modifier it leads to that.
    fn as_verb(&self, mut draft: Draft, link: &Link) -> Option<Draft> {
        let is_first = draft.sketch.nodes.is_empty();
        let (slot, link) = match draft.waiting.modifiers.last_mut() {
            Some(modifier) => (&mut modifier.link, link.turned()),
            None => (&mut draft.waiting.link, link.clone()),
        };
        let is_free = slot.replace(link).is_none();
        is_free.then(|| draft.costing(if is_first { cost::LESS_LIKELY } else { 0.0 }))
    }

    /// It names a link that was already made: "countries that France borders".
    fn as_late_verb(&self, mut draft: Draft, at: usize, link: &Link) -> Option<Draft> {
        let old = draft.sketch.nodes[at].edge.take().filter(|old| old.link.is_none() && old.compared.is_none())?;
        let (nodes, link) = (&draft.sketch.nodes, link.turned());
        let routes = self.router.routes(&nodes[old.parent].types, nodes[at].goal(), Some(&link));
        let new = edge(old.parent, routes, Some(link), old.negated != std::mem::take(&mut draft.waiting.negated))?;
        draft.sketch.cost += new.route().cost - old.route().cost + cost::LESS_LIKELY;
        draft.sketch.nodes[at].edge = Some(new);
        Some(draft)
    }

    /// It only has to have a value, or none: "books without a publisher".
    fn as_requirement(&self, mut draft: Draft, at: usize, link: &Link) -> Option<Draft> {
        // "With the highest point" speaks of one thing, and does not ask for any.
        let node = Some(&draft.sketch.nodes[at]).filter(|node| node.is_open() && !self.is_definite())?;
        let routes = self.router.routes(&node.types, Goal::of(&[]), Some(link));
        let negated = std::mem::take(&mut draft.waiting.negated);
        draft.push(Node { edge: Some(edge(at, routes, Some(link.clone()), negated)?), ..Node::default() });
        draft.current = at;
        Some(draft.costing(if negated { 0.0 } else { cost::FAR_FETCHED + cost::UNUSUAL }))
    }

    /// It stands for what is at one of its ends: "the author of Emma", "parts of the lung".
    fn as_role(&self, draft: &Draft, link: &Link, next: &mut Vec<Draft>) {
        if !link.is_name || draft.waiting.modifiers.iter().any(|modifier| modifier.node.is_open()) {
            return;
        }
        for backwards in [true, false] {
            let types = self.router.ends(link, backwards);
            if !types.is_empty() {
                let doubt =
                    if link.choices.iter().any(|choice| choice.backwards == backwards) { 0.0 } else { cost::UNUSUAL };
                let draft =
                    Draft { noun_end: self.mention.words.end, ..draft.clone() }.costing(cost::LESS_LIKELY + doubt);
                self.place(draft, Node { types, role: Some(link.clone()), ..Node::default() }, next);
            }
        }
    }

    /// Its value is what is asked for: "the population of Lyon", "Lyon population".
    fn as_question(&self, draft: &Draft, link: &Link) -> Option<Draft> {
        let waiting = &draft.waiting;
        if waiting.superlative.is_some() || waiting.comparative.is_some() || !waiting.modifiers.is_empty() {
            return None;
        }
        let link = link.directed(|_| false);
        let (link, doubt) = match &draft.asked {
            // In "when was she born", the first word only says what sort of value the last one leads to.
            Some(asked) if !asked.is_name && asked.wants != Wanted::Anything => {
                (Link { wants: asked.wants, ..link }, 0.0)
            }
            Some(_) => return None,
            None => {
                // Where the values are things, a role finds them as hits, which is better.
                let has_role = link.is_name && !self.router.ends(&link, true).is_empty();
                let is_late = !draft.sketch.nodes.is_empty();
                (link, if has_role || is_late { cost::FAR_FETCHED } else { 0.0 })
            }
        };
        Some(Draft { asked: Some(link), ..draft.clone() }.costing(doubt))
    }
}
