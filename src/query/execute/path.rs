//! Joining solutions with a property path, which is walked from whichever end is bound.

use super::path_walk::Walker;
use super::{Found, Needs, Operator};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{Seen, memory};
use crate::query::Context;
use crate::query::algebra::{Path, Repetition, Slot, Variable};
use crate::query::batch::Batch;
use crate::schema::Direction;
use crate::term::TermId;

pub struct PathScan {
    /// The subject and the object.
    ends: [Slot; 2],
    path: Path,
    /// Holds the name of the graph to read. Without it, that is the default graph.
    graph: Option<Variable>,
    /// The way to walk when both ends are bound.
    preferred: Direction,
    needs: Needs,
    /// For the graph of the latest row, with its name.
    walker: Option<(Option<TermId>, Walker)>,
    input: Batch,
    next_row: usize,
    walk: Walk,
}

/// The progress on one row.
struct Walk {
    direction: Direction,
    /// What the far end must be, if it is bound.
    target: Option<TermId>,
    /// The terms that are still to be walked from.
    starts: std::vec::IntoIter<TermId>,
    /// The term of the latest walk, and the far ends of that walk, of which the first `given` have been given.
    start: TermId,
    reached: Vec<TermId>,
    given: usize,
}

impl Walk {
    fn new(direction: Direction, target: Option<TermId>, starts: Vec<TermId>) -> Self {
        Self { direction, target, starts: starts.into_iter(), start: TermId::MIN, reached: Vec::new(), given: 0 }
    }

    /// Turns the subject and the object into the near and the far end, or those back.
    fn oriented<T>(direction: Direction, [first, second]: [T; 2]) -> [T; 2] {
        if direction == Direction::Up { [first, second] } else { [second, first] }
    }
}

/// Whether a path can lead from a term to itself without a triple.
fn may_be_empty(path: &Path) -> bool {
    match path {
        Path::Link(_) | Path::Except(_) | Path::Nearest(_) => false,
        Path::Reverse(inner) | Path::Repeat(inner, Repetition::AtLeastOnce) => may_be_empty(inner),
        Path::Repeat(..) => true,
        Path::Sequence(paths) => paths.iter().all(may_be_empty),
        Path::Alternative(paths) => paths.iter().any(may_be_empty),
    }
}

impl PathScan {
    pub fn new(ends: [Slot; 2], path: Path, graph: Option<Variable>, preferred: Direction, needs: Needs) -> Self {
        let (input, walk) = (Batch::default(), Walk::new(preferred, None, Vec::new()));
        Self { ends, path, graph, preferred, needs, walker: None, input, next_row: 0, walk }
    }

    fn start_row(&mut self, row: usize, context: &Context) -> Result<Walk> {
        let name = self.graph.and_then(|graph| self.input.get(graph, row));
        self.walker.take_if(|walker| walker.0 != name);
        let (_, walker) = self.walker.get_or_insert_with(|| (name, Walker::new(context.active_graph(name))));
        let values = self.ends.map(|end| end.term().or_else(|| self.input.get(end.variable()?, row)));
        let direction = match values {
            [Some(_), Some(_)] => self.preferred,
            [None, Some(_)] => Direction::Down,
            _ => Direction::Up,
        };
        let ([near, far], mut starts) = (Walk::oriented(direction, values), Vec::new());
        if let Some(start) = near {
            // A path of no length joins two variables only at a term of the graph.
            let must_be_node = self.ends.iter().all(|end| end.term().is_none()) && may_be_empty(&self.path);
            if !must_be_node || walker.is_node(start, context)? {
                starts.push(start);
            }
        } else {
            let mut seen = Seen::default();
            walker.starts(&self.path, direction, context, &mut |start| {
                if seen.insert(start) { memory::push(&mut starts, start) } else { Ok(()) }
            })?;
        }
        Ok(Walk::new(direction, far, starts))
    }
}

impl Operator for PathScan {
    fn open(&mut self, input: Batch) {
        (self.input, self.next_row, self.walk) = (input, 0, Walk::new(self.preferred, None, Vec::new()));
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let outputs = self.ends.map(|end| end.variable().filter(|&variable| self.needs.live.contains(variable)));
        let (mut parents, mut pairs, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        while parents.len() < wanted {
            let walk = &mut self.walk;
            let mut give = |start: TermId, end: TermId, weight: usize| {
                parents.push(self.next_row as u32 - 1);
                pairs.push(Walk::oriented(walk.direction, [start, end]));
                weights.push(weight as u64);
            };
            if let Some(&end) = walk.reached.get(walk.given) {
                give(walk.start, end, 1);
                walk.given += 1;
            } else if let Some((start, (_, walker))) = walk.starts.next().zip(self.walker.as_mut()) {
                walk.reached.clear();
                (walk.start, walk.given) = (start, 0);
                walker.ends(&self.path, start, walk.direction, &mut walk.reached, context)?;
                let target = if self.ends[0] == self.ends[1] { Some(start) } else { walk.target };
                if let Some(target) = target {
                    walk.reached.retain(|&end| end == target);
                }
                let is_end_read = Walk::oriented(walk.direction, outputs)[1].is_some();
                if let Some(&end) = walk.reached.first().filter(|_| target.is_some() || !is_end_read) {
                    give(start, end, walk.reached.len());
                    walk.reached.clear();
                }
            } else if self.next_row < self.input.len() {
                self.walk = self.start_row(self.next_row, context)?;
                self.next_row += 1;
            } else {
                break;
            }
        }
        context.spend_on_rows(parents.len())?;
        let mut rows = Batch::new(parents.len());
        for (end, variable) in outputs.into_iter().enumerate().filter_map(|(end, output)| Some((end, output?))) {
            rows.set(variable, pairs.iter().map(|pair| Some(pair[end])).collect_vec());
        }
        if !self.needs.ignores_repeats {
            rows.scale(weights);
        }
        let mut joined = Found { parents, rows }.joined_with(&self.input);
        joined.project(&self.needs.live);
        Ok(joined.non_empty())
    }
}
