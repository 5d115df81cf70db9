//! The operators that bind a variable to terms from a list.

use std::rc::Rc;

use super::ranges::Ranges;
use super::{Found, Operator};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::algebra::{Slot, Variable};
use crate::query::batch::Batch;
use crate::schema::ValueOrder;
use crate::store::gallop;
use crate::term::TermId;

/// Binds a variable to each of some ascending ids. Where it is bound already, it must be one of them.
pub struct Among {
    variable: Variable,
    ids: Rc<[TermId]>,
    most_rows: usize,
    input: Batch,
    ranges: Ranges,
}

impl Among {
    pub fn new(variable: Variable, ids: Rc<[TermId]>) -> Self {
        Self { variable, ids, most_rows: usize::MAX, input: Batch::default(), ranges: Ranges::default() }
    }

    /// Gives each row in a batch of its own, so that a scan can take the variable for a constant.
    pub fn one_at_a_time(self) -> Self {
        Self { most_rows: 1, ..self }
    }
}

impl Operator for Among {
    fn open(&mut self, mut input: Batch) {
        let (values, mut hint) = (input.remove(self.variable).unwrap_or_else(|| vec![None; input.len()]), 0);
        let range = |value: Option<TermId>| match value {
            Some(id) => gallop(&self.ids, id, &mut hint).map_or(0..0, |position| position as u32..position as u32 + 1),
            None => 0..self.ids.len() as u32,
        };
        self.ranges = Ranges::new(0, values.into_iter().map(range).collect_vec());
        self.input = input;
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let Some(taken) = self.ranges.take(wanted.min(self.most_rows)) else { return Ok(None) };
        context.spend_on_rows(taken.parents.len())?;
        let rows = Batch::of_column(self.variable, taken.column(&self.ids));
        Ok(Some(Found { parents: taken.parents, rows }.joined_with(&self.input)))
    }
}

/// Gives the name of each graph that `GRAPH` is to read, in a variable that the patterns inside consult.
pub struct GraphNames {
    name: Slot,
    active: Variable,
    /// The graphs that may be named, in ascending order, once a row has left the name open.
    all: Option<Vec<TermId>>,
    input: Batch,
    row: usize,
    /// How many graphs have been given for that row.
    given: usize,
}

impl GraphNames {
    pub fn new(name: Slot, active: Variable) -> Self {
        Self { name, active, all: None, input: Batch::default(), row: 0, given: 0 }
    }
}

impl Operator for GraphNames {
    fn open(&mut self, input: Batch) {
        (self.input, self.row, self.given) = (input, 0, 0);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        // A scan can use a column index only if all its rows are for one graph.
        let wanted = if self.input.len() == 1 { 1 } else { wanted };
        let (mut parents, mut names) = (Vec::new(), Vec::new());
        while self.row < self.input.len() && parents.len() < wanted {
            context.tick()?;
            let name = match self.name.term().or_else(|| self.input.get(self.name.variable()?, self.row)) {
                Some(name) => Some(name).filter(|&name| self.given == 0 && context.has_graph(name)),
                None => self.all.get_or_insert_with(|| context.named_graphs()).get(self.given).copied(),
            };
            if name.is_some() {
                parents.push(self.row as u32);
                names.push(name);
                self.given += 1;
            } else {
                (self.row, self.given) = (self.row + 1, 0);
            }
        }
        Ok(Found { parents, rows: Batch::of_column(self.active, names) }.joined_with(&self.input).non_empty())
    }
}

/// Binds a variable to a predicate's objects in the order of their values. It is opened with one row.
pub struct OrderedTerms {
    variable: Variable,
    /// Gets a number that rises with each new value, in the place of an id.
    rank: Variable,
    order: Rc<ValueOrder>,
    descending: bool,
    input: Batch,
    given: usize,
    latest_rank: u32,
}

impl OrderedTerms {
    pub fn new(variable: Variable, rank: Variable, order: Rc<ValueOrder>, descending: bool) -> Self {
        Self { variable, rank, order, descending, input: Batch::default(), given: 0, latest_rank: 0 }
    }
}

impl Operator for OrderedTerms {
    fn open(&mut self, input: Batch) {
        (self.input, self.given, self.latest_rank) = (input, 0, 0);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        let ValueOrder { ids, ties } = &*self.order;
        let steps = self.given..ids.len().min(self.given + wanted);
        self.given = steps.end;
        context.spend_on_rows(steps.len())?;
        let position = |step: usize| if self.descending { ids.len() - 1 - step } else { step };
        let rank = |step: usize| {
            // A tie is listed under the later of its two positions.
            let later = position(step) + usize::from(self.descending);
            self.latest_rank += u32::from(ties.binary_search(&(later as u32)).is_err());
            TermId::new(self.latest_rank)
        };
        let mut rows = self.input.gather(&vec![0; steps.len()]);
        rows.set(self.rank, steps.clone().map(rank).collect_vec());
        rows.set(self.variable, steps.map(|step| Some(ids[position(step)])).collect_vec());
        Ok(rows.non_empty())
    }
}
