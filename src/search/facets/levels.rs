//! Choosing the values of a facet. Where they form a hierarchy, that is the highest level that tells the hits apart.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::column::Column;
use crate::Result;
use crate::compact::memory;
use crate::term::TermId;

/// A value with at least this share of the hits gives way to those below it, if most of its hits are below it.
const DOMINANT: f64 = 0.9;

/// A value, with the hits that have it or one below it.
#[derive(Debug, Clone)]
pub struct Node {
    pub term: TermId,
    pub hits: usize,
    /// Whether some value below it has only a part of those hits.
    pub opens: bool,
    /// The hits that have a value below it.
    hits_below: usize,
    /// The places of the nodes directly above it.
    parents: Vec<usize>,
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
        let node = |term| Node { term, hits: 0, opens: false, hits_below: 0, parents: Vec::new() };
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
        let opening: Vec<usize> = larger_parents.copied().collect();
        opening.iter().for_each(|&place| self.nodes[place].opens = true);
        self.climb(opening.into_iter(), |_, node| node.opens = true);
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
    let (mut hierarchy, mut with_value) = (Hierarchy::new(&column.values, parents_of)?, 0);
    for row in column.rows() {
        hierarchy.count(row.iter().map(|cell| cell.value as usize));
        with_value += 1;
    }
    let gives_way = |node: &Node| {
        node.hits == total || node.hits as f64 >= DOMINANT * f64::from(with_value) && 2 * node.hits_below > node.hits
    };
    let is_candidate: Vec<bool> =
        hierarchy.nodes.iter().map(|node| !gives_way(node) && is_offered(node.term)).collect();
    let mut candidates: Vec<usize> = (0..is_candidate.len()).filter(|&place| is_candidate[place]).collect();
    candidates.sort_unstable_by_key(|&place| (Reverse(hierarchy.nodes[place].hits), place));
    hierarchy.mark_opening();

    let mut chosen = Vec::new();
    for place in candidates {
        if chosen.len() >= most {
            break;
        }
        // The nodes of a cycle are all above each other, and the first stands for them.
        let mut above = hierarchy.ancestors(place).into_iter().filter(|&above| is_candidate[above]);
        if above.all(|above| above >= place && hierarchy.ancestors(above).contains(&place)) {
            chosen.push(hierarchy.nodes[place].clone());
        }
    }
    Ok(chosen)
}
