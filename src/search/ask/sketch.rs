//! A reading of a text, as a tree of the things that it speaks of.

use std::rc::Rc;

use super::cost::Cost;
use super::meaning::{Denotes, Link, Noun, Types};
use super::route::{Goal, Route};
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::query::expression::Comparison;
use crate::search::ranked::Correction;

/// The first node stands for the hits, and every other constrains its parent.
#[derive(Debug, Clone, Default)]
pub struct Sketch {
    pub nodes: Vec<Node>,
    /// The way from a hit to the value that was asked for.
    pub shown: Option<Route>,
    pub cost: Cost,
    /// The positions of the words that were left out.
    pub ignored: Vec<usize>,
    pub corrections: Vec<Correction>,
}

/// Some resources or values. With nothing set, it is anything.
#[derive(Debug, Clone, Default)]
pub struct Node {
    pub class: Option<Rc<Noun>>,
    /// It is one of these.
    pub names: Vec<Rc<Noun>>,
    /// It is a number or a date in this relation to an amount.
    pub amount: Option<(Comparison, String)>,
    /// Words that it mentions.
    pub text: Vec<String>,
    pub types: Types,
    /// The link that named it, as in "the author", until a child says whose.
    pub role: Option<Link>,
    pub rank: Option<Rank>,
    pub edge: Option<Edge>,
}

/// How a node is tied to its parent.
#[derive(Debug, Clone)]
pub struct Edge {
    pub parent: usize,
    /// The routes from the parent, the cheapest first. There is at least one.
    pub routes: Rc<[Route]>,
    /// Which of them is taken.
    pub taken: usize,
    /// What the text called it, if anything.
    pub link: Option<Link>,
    pub negated: bool,
    /// No word joins the two nouns, not even a preposition, so only the data suggests that they are linked.
    pub is_assumed: bool,
    /// In "larger than X" the route leads to a measure of the parent, and this one to the same measure of X.
    pub compared: Option<(Comparison, Route)>,
}

/// A superlative.
#[derive(Debug, Clone)]
pub struct Rank {
    pub by: RankBy,
    pub descending: bool,
    /// How many were asked for.
    pub count: Option<usize>,
    /// Whether the words ask for a list, as "cities by population" does, and not for the first alone.
    pub is_list: bool,
}

#[derive(Debug, Clone)]
pub enum RankBy {
    Value(Route),
    /// The number of values of the child at this position.
    Count(usize),
}

impl Edge {
    pub fn route(&self) -> &Route {
        &self.routes[self.taken]
    }
}

impl Node {
    pub fn of(noun: &Rc<Noun>) -> Self {
        let (noun, types) = (Rc::clone(noun), Rc::clone(&noun.types));
        match noun.denotes {
            Denotes::Members | Denotes::Kinds | Denotes::Holders(_) => {
                Self { class: Some(noun), types, ..Self::default() }
            }
            Denotes::Things(_) | Denotes::Literals => Self { names: vec![noun], types, ..Self::default() },
        }
    }

    /// Whether it stands for many, which further words can narrow down.
    pub fn is_open(&self) -> bool {
        self.names.is_empty() && self.amount.is_none()
    }

    pub fn is_literal(&self) -> bool {
        self.types.iter().all(|node_type| node_type.is_literal())
    }

    pub fn is_of_members(&self) -> bool {
        self.class.as_ref().is_some_and(|class| matches!(class.denotes, Denotes::Members))
    }

    pub fn is_of_kinds(&self) -> bool {
        self.class.as_ref().is_some_and(|class| matches!(class.denotes, Denotes::Kinds))
    }

    pub fn is_of_holders(&self) -> bool {
        self.class.as_ref().is_some_and(|class| matches!(class.denotes, Denotes::Holders(_)))
    }

    pub fn is_plural(&self) -> bool {
        self.class.as_ref().is_some_and(|class| class.is_plural)
    }

    pub fn goal(&self) -> Goal {
        let mut narrow = self.names.iter().flat_map(|name| name.narrow_types.iter().copied()).collect_vec();
        narrow.shared_sort();
        let types = if narrow.is_empty() { Rc::clone(&self.types) } else { narrow.into() };
        let terms = self.names.iter().flat_map(|name| name.terms.iter().copied()).collect_vec();
        Goal { types, all_types: Rc::clone(&self.types), terms }
    }
}

impl Sketch {
    /// The reading in which all the words are text to look for.
    pub fn of_text(text: Vec<String>, cost: Cost) -> Self {
        Self { nodes: vec![Node { text, ..Node::default() }], cost, ..Self::default() }
    }

    /// Whether it is nothing but a name, which finds the things of that name and then those that mention it.
    pub fn is_name_alone(&self) -> bool {
        matches!(&self.nodes[..], [only] if only.class.is_none() && !only.names.is_empty()) && self.shown.is_none()
    }

    /// Whether only hits can show that it is what was meant. Otherwise, finding nothing is an answer too.
    pub fn is_guess(&self) -> bool {
        let is_assumed = |edge: &Edge| edge.is_assumed || !self.nodes[edge.parent].is_open();
        let is_doubtful = |node: &Node| !node.text.is_empty() || node.edge.as_ref().is_some_and(is_assumed);
        !self.corrections.is_empty() || self.is_name_alone() || self.nodes.iter().any(is_doubtful)
    }

    /// The position of each child of a node, with its edge.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = (usize, &Edge)> {
        let edges = self.nodes.iter().enumerate().filter_map(|(at, node)| Some((at, node.edge.as_ref()?)));
        edges.filter(move |(_, edge)| edge.parent == parent)
    }

    /// The same reading with one edge taking another of its routes, in every way.
    pub fn rerouted(&self) -> Vec<Self> {
        let mut others = Vec::new();
        for (at, edge) in self.nodes.iter().enumerate().filter_map(|(at, node)| Some((at, node.edge.as_ref()?))) {
            for (taken, route) in edge.routes.iter().enumerate().skip(1) {
                let mut other = Self { cost: self.cost + route.cost - edge.route().cost, ..self.clone() };
                other.nodes[at].edge = Some(Edge { taken, ..edge.clone() });
                others.push(other);
            }
        }
        others
    }
}
