//! The places that a noun can take in a reading.

use crate::compact::CollectVec;
use std::rc::Rc;

use super::compose::{Composer, Draft, Modifier, edge};
use super::cost::{self, Cost};
use super::english::Sense;
use super::meaning::{Denotes, Noun, overlap};
use super::sketch::{Edge, Node};

/// The most nouns that may stand before the one that they describe.
const MOST_MODIFIERS: usize = 3;

impl Composer<'_> {
    pub fn read_noun(&self, mut draft: Draft, noun: &Rc<Noun>, next: &mut Vec<Draft>) {
        let is_after_noun = std::mem::replace(&mut draft.noun_end, self.mention.words.end) == self.mention.words.start;
        next.extend(self.as_alternative(&draft, noun));
        if draft.waiting.or {
            return;
        }
        next.extend(self.as_apposition(&draft, noun, is_after_noun));
        next.extend(self.as_modifier(&draft, noun));
        self.place(draft, Node::of(noun), next);
    }

    /// "Germany or Austria". A comma can mean the same, and so can "and" where nothing has both.
    fn as_alternative(&self, draft: &Draft, noun: &Rc<Noun>) -> Option<Draft> {
        let is_in_list = self.follows(Sense::Comma) && (self.precedes(Sense::Or) || self.precedes(Sense::And));
        let cost = if draft.waiting.or || is_in_list {
            0.0
        } else {
            self.follows(Sense::And).then_some(cost::STEP + cost::FAR_FETCHED)?
        };
        let mut draft = draft.clone().costing(cost);
        let other = match draft.waiting.modifiers.last_mut() {
            Some(modifier) => &mut modifier.node,
            None => draft.sketch.nodes.get_mut(draft.current)?,
        };
        if other.names.is_empty() || Node::of(noun).is_open() || !overlap(&other.types, &noun.types) {
            return None;
        }
        other.names.push(Rc::clone(noun));
        draft.waiting.or = false;
        Some(draft)
    }

    /// Two nouns for one thing: "the river Rhine", "the Rhine river", "a city named Paris", "capital cities".
    fn as_apposition(&self, draft: &Draft, noun: &Rc<Noun>, is_after_noun: bool) -> Option<Draft> {
        let (earlier, waiting) = (draft.sketch.nodes.get(draft.current)?, &draft.waiting);
        if waiting.link.is_some()
            || waiting.negated
            || !waiting.modifiers.is_empty()
            || !overlap(&earlier.types, &noun.types)
        {
            return None;
        }
        let mut merged = earlier.clone();
        match noun.denotes {
            Denotes::Things(_) if earlier.is_open() && earlier.is_of_members() && earlier.rank.is_none() => {
                let is_named =
                    self.follows(Sense::Named) || !earlier.is_plural() && (is_after_noun || self.follows(Sense::Of));
                merged.names = is_named.then(|| vec![Rc::clone(noun)])?;
            }
            Denotes::Members if is_after_noun || earlier.is_open() && self.follows(Sense::Is) => match &earlier.class {
                None if earlier.is_open() || !noun.is_plural => merged.class = Some(Rc::clone(noun)),
                Some(class) if class.types.iter().all(|own| noun.types.contains(own)) => {}
                Some(class) if noun.types.iter().all(|own| class.types.contains(own)) => {
                    merged.class = Some(Rc::clone(noun))
                }
                _ => return None,
            },
            _ => return None,
        }
        merged.types = earlier.types.iter().copied().filter(|own| noun.types.contains(own)).collect_vec().into();
        // A class that confirms what a thing is makes it likelier than its name alone would. But "the city of X" is X,
        // and "the capital of X" is not.
        let cost = match (merged.is_open(), self.follows_relation()) {
            (true, _) => 0.0,
            (false, true) => cost::FAR_FETCHED + cost::UNUSUAL,
            (false, false) => -cost::NAME - cost::UNUSUAL,
        };
        let mut draft = draft.clone().costing(cost);
        // The route is found anew, since it now has to arrive at something more particular.
        if let Some(old) = merged.edge.take_if(|edge| edge.compared.is_none()) {
            let routes = self.router.routes(&draft.sketch.nodes[old.parent].types, merged.goal(), old.link.as_ref());
            draft.sketch.cost += routes.first()?.cost - old.route().cost;
            merged.edge = Some(Edge { routes, ..old });
        }
        draft.sketch.nodes[draft.current] = merged;
        if draft.waiting.superlative.is_some() {
            let at = draft.current;
            return self.rank_by_measure(draft, at);
        }
        Some(draft)
    }

    /// "Texas cities", or the start of "Paris is in which country".
    fn as_modifier(&self, draft: &Draft, noun: &Rc<Noun>) -> Option<Draft> {
        if self.ends_phrase() && !self.may_be_fronted_or_listed(draft)
            || draft.waiting.modifiers.len() == MOST_MODIFIERS
        {
            return None;
        }
        let node = Node::of(noun);

        let mut draft = draft.clone().costing(if node.is_open() { cost::UNUSUAL } else { cost::LESS_LIKELY });
        let negated = self.follows(Sense::Not) && std::mem::take(&mut draft.waiting.negated);
        draft.waiting.modifiers.push(Modifier { node, link: None, negated });
        Some(draft)
    }

    /// Makes a node the root, or ties it to an earlier one, and gives it the words that waited for it.
    pub fn place(&self, mut draft: Draft, mut node: Node, next: &mut Vec<Draft>) {
        node.text = std::mem::take(&mut draft.waiting.text);
        let is_described = !node.text.is_empty() || !draft.waiting.modifiers.is_empty();
        let is_head = self.is_adjacent() || self.follows(Sense::Which) && draft.sketch.nodes.is_empty();
        if is_described && !(node.is_open() && is_head) {
            return;
        }
        let mut placed = Vec::new();
        if draft.sketch.nodes.is_empty() {
            if node.is_literal() || draft.waiting.negated || draft.waiting.comparative.is_some() {
                return;
            }
            draft.push(node);
            placed.push(draft);
        } else {
            placed.extend(
                draft
                    .ancestors()
                    .filter_map(|(parent, cost)| self.attach(draft.clone().costing(cost), parent, node.clone())),
            );
        }
        for draft in placed.into_iter().filter_map(|draft| self.attach_modifiers(draft)) {
            next.extend(if draft.waiting.superlative.is_some() { self.rank_noun(draft) } else { Some(draft) });
        }
    }

    /// Ties a node to a parent, by the link that waits for it or else by any.
    pub fn attach(&self, mut draft: Draft, parent: usize, mut node: Node) -> Option<Draft> {
        let doubt = self.doubt_as_parent(&draft.sketch.nodes, parent, &node)?;
        if node.amount.is_none() && draft.waiting.comparative.is_some() {
            return self.compare(draft, parent, node);
        }
        let mut link = draft.waiting.link.take();
        let mut negated = std::mem::take(&mut draft.waiting.negated);
        // After "and", the link that led to the last noun goes without saying.
        if let Some(last) = draft.sketch.nodes[draft.current].edge.as_ref().filter(|last| last.parent == parent)
            && link.is_none()
            && (self.follows(Sense::And) || self.follows(Sense::Comma) || negated)
            && overlap(&draft.sketch.nodes[draft.current].types, &node.types)
        {
            (link, negated) = (last.link.clone(), negated || last.negated);
        }
        let link = link.or_else(|| draft.sketch.nodes[parent].role.take());
        let routes = self.router.routes(&draft.sketch.nodes[parent].types, node.goal(), link.as_ref());
        let edge = edge(parent, routes, link, negated)?;
        node.edge = Some(Edge { is_assumed: edge.is_assumed && !self.is_introduced(), ..edge });
        draft.push(node);
        Some(draft.costing(doubt))
    }

    /// A named thing needs no constraints, other than a second name that tells it from its namesakes: "Paris, France".
    fn doubt_as_parent(&self, nodes: &[Node], parent: usize, child: &Node) -> Option<Cost> {
        let parent = &nodes[parent];
        if parent.is_open() {
            let doubt = if child.is_of_holders() { cost::FAR_FETCHED } else { 0.0 };
            // Within a constraint, a search cannot speak of kinds.
            return (!parent.is_of_kinds() || parent.edge.is_none()).then_some(doubt);
        }
        let is_qualifier = parent.edge.as_ref().is_some_and(|edge| !nodes[edge.parent].is_open());
        let is_qualified =
            !parent.is_literal() && !is_qualifier && !child.names.is_empty() && !self.follows(Sense::And);
        is_qualified.then_some(if self.is_adjacent() || self.follows(Sense::Comma) { 0.0 } else { cost::UNUSUAL })
    }

    fn attach_modifiers(&self, mut draft: Draft) -> Option<Draft> {
        let head = draft.current;
        for Modifier { mut node, link, negated } in std::mem::take(&mut draft.waiting.modifiers) {
            let role = draft.sketch.nodes[head].role.take_if(|_| link.is_none());
            let link = link.or_else(|| role.map(|role| role.after_noun()));
            let routes = self.router.routes(&draft.sketch.nodes[head].types, node.goal(), link.as_ref());
            node.edge = Some(edge(head, routes, link, negated)?);
            draft.push(node);
        }
        draft.current = head;
        Some(draft)
    }
}
