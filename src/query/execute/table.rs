//! Rows that are given or computed once, and then looked up by hash.

use std::rc::Rc;

use super::{Node, Operator, Row, RowSet, Unbound};
use crate::Result;
use crate::compact::memory;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::term::TermId;

pub enum TableSource {
    /// Rows end to end, and their number.
    Values(Rc<[Option<TermId>]>, usize),
    /// A subquery with its own variables for the columns, and the variable that holds its graph.
    Query(Node, Vec<Variable>, Option<Variable>),
}

pub struct Table {
    source: TableSource,
    variables: Vec<Variable>,
    /// The columns that are bound both in every row and whenever the table is opened.
    key_columns: Vec<usize>,
    /// The graph that the rows are for, once there are rows.
    filled_for: Option<Option<TermId>>,
    cells: Vec<Option<TermId>>,
    keys: RowSet,
    /// The first row with each key, and for each row the next with the same. `END` ends them.
    first: Vec<u32>,
    following: Vec<u32>,
    next: u32,
    unbound: Unbound,
}

const END: u32 = u32::MAX;

impl Table {
    pub fn new(source: TableSource, variables: Vec<Variable>, key_columns: Vec<usize>) -> Self {
        let (filled_for, cells, keys, first, following, unbound) = Default::default();
        Self { source, variables, key_columns, filled_for, cells, keys, first, following, next: END, unbound }
    }

    fn fill(&mut self, width: usize, graph: Option<TermId>, context: &Context) -> Result<()> {
        self.cells.clear();
        let len = match &mut self.source {
            TableSource::Values(cells, len) => {
                self.cells.extend_from_slice(cells);
                *len
            }
            TableSource::Query(node, columns, active) => {
                let (mut row, mut len) = (vec![None; width], 0usize);
                active.iter().for_each(|active| row[active.index()] = graph);
                node.open(&mut row, context)?;
                while node.next(&mut row, context)? {
                    self.cells.try_reserve(columns.len())?;
                    self.cells.extend(columns.iter().map(|column| row[column.index()]));
                    len = len.saturating_add(1);
                }
                len
            }
        };
        (self.keys, self.first, self.following) =
            (RowSet::new(self.key_columns.len()), Vec::new(), memory::filled(END, len)?);
        let mut key = Vec::new();
        for number in (0..len).rev() {
            key.clear();
            key.extend(self.key_columns.iter().map(|column| self.cells[number * self.variables.len() + column]));
            let (place, is_new) = self.keys.insert(&key)?;
            if is_new {
                memory::push(&mut self.first, END)?;
            }
            self.following[number] = std::mem::replace(&mut self.first[place], number as u32);
        }
        self.filled_for = Some(graph);
        Ok(())
    }
}

impl Operator for Table {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        let graph = if let TableSource::Query(_, _, Some(active)) = self.source { row[active.index()] } else { None };
        if self.filled_for != Some(graph) {
            self.fill(row.len(), graph, context)?;
        }
        let key: Vec<_> = self.key_columns.iter().map(|&column| row[self.variables[column].index()]).collect();
        self.next = self.keys.find(&key).map_or(END, |place| self.first[place]);
        self.unbound.note(&self.variables, row);
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        loop {
            context.tick()?;
            self.unbound.reset(row);
            if self.next == END {
                return Ok(false);
            }
            let cells = &self.cells[self.next as usize * self.variables.len()..];
            self.next = self.following[self.next as usize];
            let mut given = self.variables.iter().zip(cells).filter_map(|(variable, cell)| Some((variable, (*cell)?)));
            if given.all(|(variable, value)| *row[variable.index()].get_or_insert(value) == value) {
                return Ok(true);
            }
        }
    }
}
