//! Putting mentions together, from left to right, in a beam search.
//!
//! A noun becomes a node of the tree. Other words either wait for the noun that they belong to, as "largest" and
//! "not" do, or change what is already there, as the last word of "states that the river crosses" does.

use std::rc::Rc;

use super::cost::{self, Cost};
use super::english::{self, Extreme, Sense};
use super::meaning::{Link, Meaning, Mention};
use super::route::{Goal, Route};
use super::router::Router;
use super::sketch::{Edge, Node, Sketch};
use super::words::Word;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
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
    /// The position of the word after the last noun.
    pub noun_end: usize,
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

    /// The cost with what the waiting words will at least add, so that putting things off does not look cheap.
    fn outlook(&self) -> Cost {
        let waiting = &self.waiting;
        let links = [waiting.link.is_some(), self.asked.is_some(), waiting.amount.is_some()];
        self.sketch.cost
            + cost::STEP * (waiting.modifiers.len() + links.iter().filter(|&&is_owed| is_owed).count()) as Cost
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
    mentions: &'a [Mention],
    pub mention: &'a Mention,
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
        beam.shared_sort_by(|left, right| left.outlook().total_cmp(&right.outlook()));
        beam.truncate(BEAM);
        for mention in mentions.iter().filter(|mention| mention.words.start == at) {
            context.settings.guard.spend(100)?;
            let composer = Composer { router, words, mentions, mention, size, time };
            for draft in &beam {
                let mut draft = draft.clone().costing(mention.cost);
                draft.sketch.corrections.extend(mention.correction.clone());
                composer.read(draft, &mut drafts[mention.words.end]);
            }
        }
    }
    Ok(drafts.into_iter().flatten().filter_map(|draft| finish(router, draft)).collect_vec())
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
        let route = router.route_to_answer(&root.types, asked)?;
        draft.sketch.cost += route.cost + if root.is_of_holders() { cost::UNUSUAL } else { 0.0 };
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
    let is_assumed = link.is_none();
    (!routes.is_empty()).then_some(Edge { parent, routes, taken: 0, link, negated, is_assumed, compared: None })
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
            // What describes a noun stands right before it.
            Meaning::Nothing if !waiting.text.is_empty() && !draft.sketch.nodes.is_empty() => return,
            Meaning::Nothing if !waiting.modifiers.is_empty() && !self.may_be_fronted_or_listed(&draft) => return,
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

    /// Whether a preposition or "have" leads up to the mention.
    pub fn is_introduced(&self) -> bool {
        let is_within_phrase =
            |word: &&Word<'_>| word.is(Sense::Article) || !word.is_function_word() && !word.senses.is_empty();
        let before = self.words[..self.mention.words.start].iter().rfind(|word| !is_within_phrase(word));
        before.is_some_and(|word| english::is_glue(&word.folded) || word.is(Sense::And))
    }

    pub fn is_definite(&self) -> bool {
        self.words[..self.mention.words.start].last().is_some_and(|word| word.folded == "the")
    }

    /// Whether the noun before "of" also names a property, as "capital" or "author" may.
    pub fn follows_relation(&self) -> bool {
        let of = self.words[..self.mention.words.start].iter().rposition(|word| word.is(Sense::Of));
        let is_relation = |other: &Mention| matches!(other.meaning, Meaning::Link(_)) && other.cost == cost::NAME;
        self.follows(Sense::Of) && self.mentions.iter().any(|other| Some(other.words.end) == of && is_relation(other))
    }

    /// Whether no function word stands between the mention and the one before.
    pub fn is_adjacent(&self) -> bool {
        self.words[..self.mention.words.start].last().is_some_and(|word| !word.is_function_word())
    }

    /// Whether a function word or the end of the text comes next.
    pub fn ends_phrase(&self) -> bool {
        self.words.get(self.mention.words.end).is_none_or(Word::is_function_word)
    }

    /// Whether a noun that waits for its head may have function words after it: "Paris is in which country",
    /// "French or Spanish wines".
    pub fn may_be_fronted_or_listed(&self, draft: &Draft) -> bool {
        let is_ahead = |sense| self.words[self.mention.words.start..].iter().any(|word| word.is(sense));
        draft.sketch.nodes.is_empty() && is_ahead(Sense::Which) || is_ahead(Sense::Or) || is_ahead(Sense::And)
    }

    /// Whether the next word has a sense.
    pub fn is_before(&self, sense: Sense) -> bool {
        self.words.get(self.mention.words.end).is_some_and(|word| word.is(sense))
    }

    /// Whether a word with this sense is still to come.
    pub fn precedes(&self, sense: Sense) -> bool {
        self.words[self.mention.words.end..].iter().any(|word| word.is(sense))
    }
}
