//! The hash join: rows that are given or computed once, and then looked up by key.

use super::ranges::Ranges;
use super::{Found, Node, Operator};
use crate::Result;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::{Batch, gather};
use crate::query::row_set::{Groups, RowSet, group_by_number};
use crate::term::TermId;

pub enum TableSource {
    Values(Batch),
    Plan {
        node: Node,
        /// Each variable of the plan that is kept, and the variable that it is in the table.
        columns: Vec<(Variable, Variable)>,
        /// Holds the name of the graph that the plan reads.
        graph: Option<Variable>,
    },
}

pub struct Table {
    source: TableSource,
    /// The variables that are bound both in all of the table's rows and in all of the input's.
    keys: Vec<Variable>,
    built: Option<HashTable>,
    input: Batch,
    /// The input's rows before this one have been looked up, and `ranges` has what is left of their matches.
    next_row: usize,
    ranges: Ranges,
}

struct HashTable {
    graph: Option<TermId>,
    /// Without the key columns.
    rows: Batch,
    keys: RowSet,
    /// The rows of each key.
    groups: Groups,
}

impl Table {
    pub fn new(source: TableSource, keys: Vec<Variable>) -> Self {
        Self { source, keys, built: None, input: Batch::default(), next_row: 0, ranges: Ranges::default() }
    }

    fn build(&mut self, graph_name: Option<TermId>, context: &Context) -> Result<HashTable> {
        let mut rows = Batch::default();
        let (mut keys, mut numbers) = (RowSet::new(self.keys.len()), Vec::new());
        let mut add = |mut batch: Batch| {
            numbers.try_reserve(batch.len())?;
            numbers.extend(keys.insert_batch(&batch, &self.keys)?);
            self.keys.iter().for_each(|&key| _ = batch.remove(key));
            rows.append(&batch)
        };
        match &mut self.source {
            TableSource::Values(batch) => add(std::mem::take(batch))?,
            TableSource::Plan { node, columns, graph } => {
                node.open(graph.map_or(Batch::new(1), |graph| Batch::of_column(graph, vec![graph_name])));
                while let Some(batch) = node.next(context.batch_rows(), context)? {
                    let mut renamed = Batch::new(batch.len());
                    columns.iter().for_each(|&(inner, outer)| renamed.set(outer, batch.values(inner).into_owned()));
                    renamed.set_weights(batch.weights().map(<[u64]>::to_vec));
                    add(renamed)?;
                }
            }
        }
        Ok(HashTable { graph: graph_name, rows, groups: group_by_number(&numbers, keys.len())?, keys })
    }

    /// Looks up the next rows of the input that are all for one graph.
    fn look_up(&mut self, context: &Context) -> Result<()> {
        let graphs = match self.source {
            TableSource::Plan { graph: Some(graph), .. } => self.input.column(graph).map(|all| &all[self.next_row..]),
            _ => None,
        };
        let graph = graphs.and_then(|graphs| graphs[0]);
        let same_graph = graphs.and_then(|graphs| graphs.iter().position(|&other| other != graph));
        let rows = self.next_row..same_graph.map_or(self.input.len(), |len| self.next_row + len);
        let built = match self.built.take().filter(|built| built.graph == graph) {
            Some(built) => built,
            None => self.build(graph, context)?,
        };
        let built = self.built.insert(built);
        let numbers = built.keys.find_batch(&self.input, &self.keys, rows.clone())?;
        let ranges = numbers.into_iter().map(|number| number.map_or(0..0, |number| built.groups.range(number)));
        (self.next_row, self.ranges) = (rows.end, Ranges::new(rows.start, ranges.collect()));
        Ok(())
    }
}

impl Operator for Table {
    fn open(&mut self, input: Batch) {
        (self.input, self.next_row, self.ranges) = (input, 0, Ranges::default());
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        loop {
            if let Some((taken, built)) = self.ranges.take(wanted).zip(self.built.as_ref()) {
                context.spend_on_rows(taken.parents.len())?;
                let rows = built.rows.gather(&gather(&built.groups.members, &taken.positions));
                let joined = Found { parents: taken.parents, rows }.joined_with(&self.input);
                if !joined.is_empty() {
                    return Ok(Some(joined));
                }
            } else if self.next_row < self.input.len() {
                self.look_up(context)?;
            } else {
                return Ok(None);
            }
        }
    }
}
