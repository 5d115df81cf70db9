//! Choosing the values of a facet. Where they form a hierarchy, that is the highest level that tells the hits apart.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::column::Column;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{SharedSort, memory};
use crate::term::TermId;

/// A value with so many times the hits of all the others, or of the next, gives way to those below it.
const DOMINANCE: usize = 8;

/// At most so many values give way, since each time may mean a look at all the others.
const MAX_DESCENT: usize = 24;

/// A value, with the hits that have it or one below it.
#[derive(Debug, Clone)]
pub struct Node {
    pub term: TermId,
    pub hits: usize,
    /// Whether some value below it has only a part of those hits.
    pub opens: bool,
    /// The hits that have a value below it.
    hits_below: usize,
    /// Whether it may be shown.
    is_candidate: bool,
    /// The places of the nodes directly above it.
    parents: Vec<usize>,
}

impl Node {
    /// Whether it so outnumbers some other hits that the values below it say more.
    fn gives_way(&self, other_hits: usize) -> bool {
        self.hits > DOMINANCE * other_hits && 2 * self.hits_below > self.hits
    }
}

/// The values of a column and all that is above them. The values come first, in the column's order.
struct Hierarchy {
    nodes: Vec<Node>,
    /// For each node, the latest climb that came by it.
    visits: Vec<usize>,
    climbs: usize,
    pending: Vec<usize>,
}

impl Hierarchy {
    fn new(values: &[TermId], parents_of: &dyn Fn(TermId) -> Result<Vec<TermId>>) -> Result<Self> {
        let node = |term| Node { term, hits: 0, opens: false, hits_below: 0, is_candidate: false, parents: Vec::new() };
        let mut nodes = memory::with_capacity(values.len())?;
        nodes.extend(values.iter().copied().map(node));
        let mut places: HashMap<TermId, usize> = values.iter().copied().zip(0..).collect();
        let mut next = 0;
        while let Some(term) = nodes.get(next).map(|node| node.term) {
            for parent in parents_of(term)? {
                let place = *places.entry(parent).or_insert(nodes.len());
                if place == nodes.len() {
                    memory::push(&mut nodes, node(parent))?;
                }
                nodes[next].parents.push(place);
            }
            next += 1;
        }
        Ok(Self { visits: memory::filled(0, nodes.len())?, nodes, climbs: 0, pending: Vec::new() })
    }

    /// Calls `visit` once with each node that is above one of `starts`.
    fn climb(&mut self, starts: impl Iterator<Item = usize>, mut visit: impl FnMut(usize, &mut Node)) {
        self.climbs += 1;
        starts.for_each(|start| self.pending.extend(&self.nodes[start].parents));
        while let Some(place) = self.pending.pop() {
            if std::mem::replace(&mut self.visits[place], self.climbs) != self.climbs {
                self.pending.extend(&self.nodes[place].parents);
                visit(place, &mut self.nodes[place]);
            }
        }
    }

    /// Counts one hit with some values.
    fn count(&mut self, values: impl Iterator<Item = usize> + Clone) {
        self.climb(values.clone(), |_, node| (node.hits, node.hits_below) = (node.hits + 1, node.hits_below + 1));
        for value in values {
            if std::mem::replace(&mut self.visits[value], self.climbs) != self.climbs {
                self.nodes[value].hits += 1;
            }
        }
    }

    fn mark_opening(&mut self) {
        let nodes = &self.nodes;
        let larger_parents =
            nodes.iter().flat_map(|node| node.parents.iter().filter(|&&parent| nodes[parent].hits > node.hits));
        let opening: Vec<usize> = larger_parents.copied().collect_vec();
        opening.iter().for_each(|&place| self.nodes[place].opens = true);
        self.climb(opening.into_iter(), |_, node| node.opens = true);
    }

    /// The first `most` of some nodes that are candidates with no candidate above them.
    fn highest(&mut self, places: &[usize], most: usize) -> Vec<usize> {
        let mut is_highest = |place: usize| {
            let is_outranked_by =
                |&above: &usize| self.nodes[above].is_candidate && self.nodes[above].hits > self.nodes[place].hits;
            if !self.nodes[place].is_candidate || self.nodes[place].parents.iter().any(is_outranked_by) {
                return false;
            }
            // The nodes of a cycle are all above each other, and the first stands for them.
            let mut ancestors = self.ancestors(place);
            ancestors.retain(|&above| self.nodes[above].is_candidate);
            ancestors.into_iter().all(|above| above >= place && self.ancestors(above).contains(&place))
        };
        places.iter().copied().filter(|&place| is_highest(place)).take(most).collect_vec()
    }

    fn ancestors(&mut self, place: usize) -> Vec<usize> {
        let mut ancestors = Vec::new();
        self.climb([place].into_iter(), |above, _| ancestors.push(above));
        ancestors
    }
}

/// At most `most` values with the most hits, of which none is above another and none has all `total` hits.
pub fn useful_level(
    column: &Column,
    parents_of: &dyn Fn(TermId) -> Result<Vec<TermId>>,
    is_offered: &dyn Fn(TermId) -> bool,
    total: usize,
    most: usize,
) -> Result<Vec<Node>> {
    let mut hierarchy = Hierarchy::new(&column.values, parents_of)?;
    column.rows().for_each(|row| hierarchy.count(row.iter().map(|cell| cell.value as usize)));
    hierarchy.mark_opening();
    let nodes = &mut hierarchy.nodes;
    let with_value = column.rows().count();
    for node in nodes.iter_mut() {
        node.is_candidate = node.hits < total && is_offered(node.term) && !node.gives_way(with_value - node.hits);
    }
    let mut largest_first: Vec<usize> = (0..nodes.len()).collect_vec();
    largest_first.shared_sort_by_key(|&place| (Reverse(nodes[place].hits), place));

    for _ in 0..MAX_DESCENT {
        let highest = hierarchy.highest(&largest_first, 2);
        let next_hits = highest.get(1).map_or(0, |&second| hierarchy.nodes[second].hits);
        match highest.first().map(|&first| &mut hierarchy.nodes[first]) {
            Some(first) if first.gives_way(next_hits) => first.is_candidate = false,
            _ => break,
        }
    }
    Ok(hierarchy.highest(&largest_first, most).into_iter().map(|place| hierarchy.nodes[place].clone()).collect_vec())
}
