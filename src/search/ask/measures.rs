//! Superlatives, comparisons and amounts.

use super::compose::{Composer, Draft, edge};
use super::cost;
use super::english::{Extreme, Sense};
use super::meaning::{Link, Types};
use super::route::{Goal, Route};
use super::sketch::{Edge, Node, Rank, RankBy};
use crate::compact::CollectVec;
use crate::query::expression::Comparison;
use crate::schema::NodeType;
use crate::search::scale;

const ORDERED: [NodeType; 2] = [NodeType::Number, NodeType::Date];

impl Composer<'_> {
    fn route_to_measure(&self, from: &Types, measure: &Link) -> Option<Route> {
        self.router.routes(from, Goal::of(&ORDERED), Some(measure)).first().cloned()
    }

    /// A superlative waits for its noun, or follows it: "which river is the longest".
    pub fn read_superlative(&self, mut draft: Draft, measure: Option<&Link>, extreme: Extreme, next: &mut Vec<Draft>) {
        // Only "top" or "most" may come before another: "the top five largest".
        if draft.waiting.superlative.replace((measure.cloned(), extreme)).is_some_and(|earlier| earlier.0.is_some()) {
            return;
        }
        if self.ends_phrase() {
            next.extend(
                draft.ancestors().filter_map(|(at, cost)| self.rank_by_measure(draft.clone().costing(cost), at)),
            );
        }
        next.push(draft);
    }

    /// Applies the waiting superlative to the noun that was just placed. In "the most rivers" it counts that noun.
    pub fn rank_noun(&self, mut draft: Draft) -> Option<Draft> {
        let at = draft.current;
        let (measure, extreme) = draft.waiting.superlative.clone()?;
        let node = draft.sketch.nodes[at].clone();
        let counts = node.is_open() && (measure.is_none() || self.follows(Sense::Of));
        let Some(parent) = node.edge.as_ref().filter(|edge| counts && !edge.negated).map(|edge| edge.parent) else {
            return self.rank_by_measure(draft, at);
        };
        draft.waiting.superlative = None;
        // "The author with the fewest books" is still an author, though the count has taken that link.
        if draft.sketch.nodes[parent].class.is_none() {
            draft.sketch.nodes[parent].role = node.edge.as_ref().and_then(|edge| edge.link.clone());
        }
        self.rank(draft, parent, RankBy::Count(at), extreme == Extreme::Greatest)
    }

    /// Applies the waiting superlative to a node.
    pub fn rank_by_measure(&self, mut draft: Draft, at: usize) -> Option<Draft> {
        let (measure, extreme) = draft.waiting.superlative.take()?;
        let measure = measure.or_else(|| draft.waiting.amount.as_ref().map(|_| self.size.clone()))?;
        let route = self.route_to_measure(&draft.sketch.nodes[at].types, &measure)?;
        let descending = (extreme == Extreme::Greatest) != route.is_inverted;
        // The superlative has paid for one step already.
        self.rank(draft.costing(route.cost - cost::STEP), at, RankBy::Value(route), descending)
    }

    fn rank(&self, mut draft: Draft, at: usize, by: RankBy, descending: bool) -> Option<Draft> {
        let count = match draft.waiting.amount.take() {
            Some(amount) => Some(amount.parse().ok().filter(|&count| count > 0)?),
            None => None,
        };
        let node = &mut draft.sketch.nodes[at];
        if node.rank.is_some() || !node.is_open() || node.is_of_kinds() && at > 0 {
            return None;
        }
        node.rank = Some(Rank { by, descending, count, is_list: at == 0 && node.is_plural() && at == draft.current });
        Some(draft)
    }

    /// Reads the name of a property as what a superlative or an amount measures.
    pub fn as_measure(&self, draft: &Draft, link: &Link, next: &mut Vec<Draft>) {
        if let Some((_, extreme)) = draft.waiting.superlative {
            let mut draft = draft.clone();
            draft.waiting.superlative = Some((Some(link.clone()), extreme));
            next.extend(draft.ancestors().filter_map(|(at, cost)| {
                let mut ranked = self.rank_by_measure(draft.clone().costing(cost), at)?;
                ranked.sketch.nodes[at].rank.as_mut()?.is_list = false;
                Some(ranked)
            }));
            if !self.ends_phrase() {
                next.push(draft);
            } else if draft.sketch.nodes.is_empty() && draft.asked.is_none() {
                // "The highest elevation" is that of whatever has one.
                draft.asked = Some(link.clone());
                draft.push(Node { types: self.router.ends(link, false), ..Node::default() });
                next.extend(self.rank_by_measure(draft, 0));
            }
        } else if let Some(amount) = &draft.waiting.amount {
            let mut draft = draft.clone();
            (draft.waiting.amount, draft.waiting.link) = (None, Some(link.clone()));
            self.attach_amount(draft, amount, next);
        } else if self.follows(Sense::By) || self.follows(Sense::Preposition) {
            next.extend(draft.ancestors().filter_map(|(at, cost)| self.sort_by(draft.clone().costing(cost), at, link)));
        }
    }

    /// "The largest city by area" corrects a superlative's measure, and "cities by area" is a sorted list.
    fn sort_by(&self, mut draft: Draft, at: usize, link: &Link) -> Option<Draft> {
        let node = &mut draft.sketch.nodes[at];
        let route = self.route_to_measure(&node.types, link)?;
        let may_be_list = at == 0 && node.is_open() && self.follows(Sense::By);
        match &mut node.rank {
            Some(Rank { by: RankBy::Value(old), .. }) => {
                draft.sketch.cost += route.cost - std::mem::replace(old, route.clone()).cost
            }
            None if may_be_list => {
                draft.sketch.cost += route.cost;
                node.rank = Some(Rank { by: RankBy::Value(route), descending: true, count: None, is_list: true });
            }
            _ => return None,
        }
        Some(draft)
    }

    /// An amount is a value, or waits to be the count of a superlative or the value of the next word.
    pub fn read_amount(&self, mut draft: Draft, amount: &str, next: &mut Vec<Draft>) {
        if draft.waiting.amount.is_none() {
            self.attach_amount(draft.clone(), amount, next);
            draft.waiting.amount = Some(amount.to_owned());
            next.push(draft);
        }
    }

    fn attach_amount(&self, mut draft: Draft, amount: &str, next: &mut Vec<Draft>) {
        let types: Types = match (scale::number(amount), scale::date(amount)) {
            (Some(_), Some(_)) => ORDERED.into(),
            (Some(_), None) => [NodeType::Number].into(),
            (None, _) => [NodeType::Date].into(),
        };
        // In "between 5 and 9" and "over 5 and under 9" the second amount measures what the first does.
        let last = draft.sketch.nodes.get(draft.current).and_then(|last| last.amount.as_ref().zip(last.edge.as_ref()));
        let last = last.map(|(amount, edge)| (amount.0, edge.link.clone()));
        let (measure, comparison) = draft.waiting.comparative.take().unwrap_or(match last {
            Some((Comparison::AtLeast, _)) => (None, Comparison::AtMost),
            _ => (None, Comparison::Equal),
        });
        let said = draft.waiting.link.take().or(measure).or(last.and_then(|last| last.1));
        let guesses = match &said {
            Some(link) => vec![(link, 0.0)],
            None => {
                let time = types.contains(&NodeType::Date).then_some((self.time, cost::UNUSUAL));
                time.into_iter()
                    .chain((comparison != Comparison::Equal).then_some((self.size, cost::FAR_FETCHED)))
                    .collect_vec()
            }
        };
        let node = Node { amount: Some((comparison, amount.to_owned())), types, ..Node::default() };
        for (link, doubt) in guesses {
            draft.waiting.link = Some(link.clone());
            let attached = draft
                .ancestors()
                .filter_map(|(at, cost)| self.attach(draft.clone().costing(cost + doubt), at, node.clone()));
            // "Older than 40" is an age above 40, and "older than 1980" a date below it.
            next.extend(attached.map(|mut draft| {
                let node = &mut draft.sketch.nodes[draft.current];
                if node.edge.as_ref().is_some_and(|edge| edge.route().is_inverted) {
                    node.amount = Some((mirrored(comparison), amount.to_owned()));
                }
                draft
            }));
        }
    }

    /// "Larger than France": both the parent and the node need the measure.
    pub fn compare(&self, mut draft: Draft, parent: usize, mut node: Node) -> Option<Draft> {
        let (measure, comparison) = draft.waiting.comparative.take()?;
        let measure = draft.waiting.link.take().or(measure)?;
        let own = self.route_to_measure(&draft.sketch.nodes[parent].types, &measure)?;
        let routes = self.router.routes(&node.types, Goal::of(&ORDERED), Some(&measure));
        let theirs = routes.iter().find(|route| route.steps.last() == own.steps.last())?.clone();
        let compared = Some((if own.is_inverted { mirrored(comparison) } else { comparison }, theirs));
        let negated = std::mem::take(&mut draft.waiting.negated);
        node.edge = Some(Edge { compared, ..edge(parent, [own].into(), Some(measure), negated)? });
        draft.push(node);
        Some(draft)
    }
}

fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::Greater => Comparison::Less,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::AtLeast => Comparison::AtMost,
        Comparison::Equal => Comparison::Equal,
    }
}
