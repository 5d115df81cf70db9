//! Putting mentions together, from left to right, in a beam search.
//!
//! A noun becomes a node of the tree. Other words either wait for the noun that they belong to, as "largest" and
//! "not" do, or change what is already there, as the last word of "states that the river crosses" does.

use std::rc::Rc;

use super::cost::{self, Cost};
use super::english::{Extreme, Sense};
use super::meaning::{Link, Meaning, Mention};
use super::routes::{Goal, Route, Router};
use super::sketch::{Edge, Node, Sketch};
use super::words::Word;
use crate::Result;
use crate::query::Context;
use crate::query::expression::Comparison;

/// Only this many of the cheapest drafts go on from each word.
const BEAM: usize = 40;

/// A reading of the words so far.
#[derive(Debug, Clone, Default)]
pub struct Draft {
    pub sketch: Sketch,
    /// The node that was last spoken of.
    pub current: usize,
    /// The value that is asked for.
    pub asked: Option<Link>,
    pub waiting: Waiting,
}

/// The words that wait for a later one.
#[derive(Debug, Clone, Default)]
pub struct Waiting {
    pub link: Option<Link>,
    pub negated: bool,
    pub or: bool,
    pub superlative: Option<(Option<Link>, Extreme)>,
    pub comparative: Option<(Option<Link>, Comparison)>,
    pub amount: Option<String>,
    pub text: Vec<String>,
    /// The nouns that stand before the one that they describe, as in "dry red wines".
    pub modifiers: Vec<Modifier>,
}

#[derive(Debug, Clone)]
pub struct Modifier {
    pub node: Node,
    pub link: Option<Link>,
    pub negated: bool,
}

impl Waiting {
    fn is_empty(&self) -> bool {
        let has_operator = self.negated || self.or || self.superlative.is_some() || self.comparative.is_some();
        !has_operator
            && self.link.is_none()
            && self.amount.is_none()
            && self.text.is_empty()
            && self.modifiers.is_empty()
    }
}

impl Draft {
    #[must_use]
    pub fn costing(mut self, cost: Cost) -> Self {
        self.sketch.cost += cost;
        self
    }

    /// The nodes that a later word may refer to, each with the cost of reaching back to it.
    pub fn ancestors(&self) -> impl Iterator<Item = (usize, Cost)> + '_ {
        let nodes = &self.sketch.nodes;
        let chain = std::iter::successors((!nodes.is_empty()).then_some(self.current), |&at| {
            Some(nodes[at].edge.as_ref()?.parent)
        });
        chain.scan(0.0, |cost, at| {
            let own = *cost;
            *cost += if nodes[at].is_open() { cost::UNUSUAL } else { 0.0 };
            Some((at, own))
        })
    }

    /// Adds a node, which becomes the current one.
    pub fn push(&mut self, node: Node) {
        self.current = self.sketch.nodes.len();
        self.sketch.cost += node.edge.as_ref().map_or(0.0, |edge| edge.route().cost);
        self.sketch.nodes.push(node);
    }
}

/// Reads one mention.
pub struct Composer<'a> {
    pub router: &'a Router<'a>,
    words: &'a [Word<'a>],
    mention: &'a Mention,
    /// What "top 5" and "over a million" measure when no word says.
    pub size: &'a Link,
    /// What "in 1950" measures.
    pub time: &'a Link,
}

/// The complete readings of some words, in no order.
pub fn compose(
    context: &Context,
    router: &Router<'_>,
    words: &[Word<'_>],
    mentions: &[Mention],
    [size, time]: &[Link; 2],
) -> Result<Vec<Sketch>> {
    let mut drafts = vec![Vec::new(); words.len() + 1];
    drafts[0].push(Draft::default());
    for at in 0..words.len() {
        let mut beam = std::mem::take(&mut drafts[at]);
        beam.sort_by(|left, right| left.sketch.cost.total_cmp(&right.sketch.cost));
        beam.truncate(BEAM);
        for mention in mentions.iter().filter(|mention| mention.words.start == at) {
            context.settings.guard.spend(100)?;
            let composer = Composer { router, words, mention, size, time };
            for draft in &beam {
                let mut draft = draft.clone().costing(mention.cost);
                draft.sketch.corrections.extend(mention.correction.clone());
                composer.read(draft, &mut drafts[mention.words.end]);
            }
        }
    }
    Ok(drafts.into_iter().flatten().filter_map(|draft| finish(router, draft)).collect())
}

/// A draft is a reading if no word is left waiting, and the hits have the value that was asked for.
fn finish(router: &Router<'_>, mut draft: Draft) -> Option<Sketch> {
    if draft.sketch.nodes.is_empty() && !draft.waiting.text.is_empty() {
        let text = std::mem::take(&mut draft.waiting.text);
        draft.push(Node { text, ..Node::default() });
    }
    let root = draft.sketch.nodes.first().filter(|_| draft.waiting.is_empty())?.clone();
    // Some words and a singular class are more often a description than a request for members.
    if root.class.is_some() && !root.is_plural() && !root.text.is_empty() && draft.sketch.nodes.len() == 1 {
        draft.sketch.cost += cost::TEXT;
    }
    if let Some(asked) = &draft.asked {
        let route = router.routes(&root.types, Goal::of(&[]), Some(asked)).first()?.clone();
        draft.sketch.cost += route.cost;
        draft.sketch.shown = Some(route);
    }
    // "The authors" are the authors of anything.
    for at in 0..draft.sketch.nodes.len() {
        if let Some(role) = draft.sketch.nodes[at].role.take() {
            let routes = router.routes(&draft.sketch.nodes[at].types, Goal::of(&[]), Some(&role));
            draft.push(Node { edge: Some(edge(at, routes, Some(role), false)?), ..Node::default() });
            draft.sketch.cost += cost::FAR_FETCHED;
        }
    }
    Some(draft.sketch)
}

/// `None` if there is no route.
pub fn edge(parent: usize, routes: Rc<[Route]>, link: Option<Link>, negated: bool) -> Option<Edge> {
    (!routes.is_empty()).then_some(Edge { parent, routes, taken: 0, link, negated, compared: None })
}

impl Composer<'_> {
    /// Adds to `next` each way in which the mention can go on from a draft.
    fn read(&self, mut draft: Draft, next: &mut Vec<Draft>) {
        let waiting = &mut draft.waiting;
        match &self.mention.meaning {
            Meaning::Noun(noun) => return self.read_noun(draft, noun, next),
            Meaning::Link(link) => return self.read_link(draft, link, next),
            Meaning::Amount(amount) => return self.read_amount(draft, amount, next),
            Meaning::Text(word) => return self.read_text(draft, word, next),
            Meaning::Superlative(measure, extreme) => {
                return self.read_superlative(draft, measure.as_ref(), *extreme, next);
            }
            Meaning::Comparative(measure, comparison) if waiting.comparative.is_none() => {
                waiting.comparative = Some((measure.clone(), *comparison));
            }
            Meaning::Not if !waiting.negated => waiting.negated = true,
            Meaning::Or if !waiting.or => waiting.or = true,
            Meaning::Nothing => {}
            Meaning::Ignored => draft.sketch.ignored.push(self.mention.words.start),
            Meaning::Comparative(..) | Meaning::Not | Meaning::Or => return,
        }
        next.push(draft);
    }

    /// A word of text describes the next noun, or one that came before.
    fn read_text(&self, mut draft: Draft, word: &str, next: &mut Vec<Draft>) {
        if draft.waiting.is_empty()
            && let Some((at, cost)) = draft.ancestors().find(|&(at, _)| draft.sketch.nodes[at].is_open())
        {
            let mut described = draft.clone().costing(cost);
            described.sketch.nodes[at].text.push(word.to_owned());
            next.push(described);
        }
        draft.waiting.text.push(word.to_owned());
        next.push(draft);
    }

    /// Whether the word before the mention has a sense. Articles do not count.
    pub fn follows(&self, sense: Sense) -> bool {
        self.words[..self.mention.words.start]
            .iter()
            .rfind(|word| !word.is(Sense::Article))
            .is_some_and(|word| word.is(sense))
    }

    /// Whether no function word stands between the mention and the one before.
    pub fn is_adjacent(&self) -> bool {
        self.words[..self.mention.words.start].last().is_some_and(|word| !word.is_function_word())
    }

    /// Whether a function word or the end of the text comes next.
    pub fn ends_phrase(&self) -> bool {
        self.words.get(self.mention.words.end).is_none_or(Word::is_function_word)
    }

    /// Whether a word with this sense is still to come.
    pub fn precedes(&self, sense: Sense) -> bool {
        self.words[self.mention.words.end..].iter().any(|word| word.is(sense))
    }
}
