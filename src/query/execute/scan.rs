//! The operators that read the store's indexes, and sets of terms.

use std::rc::Rc;

use super::{Operator, Row};
use crate::Result;
use crate::query::Context;
use crate::query::algebra::{Slot, Variable};
use crate::query::context::Reading;
use crate::schema::entailment::Entailed;
use crate::store::{Cursor, Pattern, Run, Triple};
use crate::term::TermId;

pub struct TripleScan {
    slots: [Slot; 3],
    /// Holds the name of the graph to read. Without it, that is the default graph.
    graph: Option<Variable>,
    reading: Rc<Reading>,
    /// For each field that was unbound, its place in the row.
    outputs: [Option<usize>; 3],
    /// Whether one variable stands in two of those fields.
    repeats: bool,
    pattern: Pattern,
    cursor: Cursor,
    /// The matches, when entailment has to derive them.
    derived: Option<std::vec::IntoIter<Triple>>,
    /// Whether it reads just the stated triples of all graphs, so that a run can stand in for the cursor.
    is_plain: bool,
    /// That run, and the place in the row that it fills.
    run: Option<(Run, Option<usize>)>,
}

impl TripleScan {
    pub fn new(slots: [Slot; 3], graph: Option<Variable>, context: &Context) -> Self {
        let (reading, cursor) = (context.reading(None), Cursor::empty());
        let is_stated = |view: &dyn Entailed| slots[1].term().is_some_and(|predicate| view.is_as_stated(predicate));
        let is_plain = graph.is_none() && reading.is_everything && reading.entailed.as_deref().is_none_or(is_stated);
        let (outputs, repeats, derived, run) = Default::default();
        Self { slots, graph, reading, outputs, repeats, pattern: Pattern::ANY, cursor, derived, is_plain, run }
    }

    #[inline(never)]
    fn open_cursor(&mut self, row: &Row, context: &Context) -> Result<()> {
        if let Some(graph) = self.graph {
            self.reading = context.reading(row[graph.index()]);
        }
        let Pattern { subject, predicate, object } = self.pattern;
        let output =
            |slot: Slot, value: Option<TermId>| slot.variable().filter(|_| value.is_none()).map(Variable::index);
        let [s, p, o] =
            [output(self.slots[0], subject), output(self.slots[1], predicate), output(self.slots[2], object)];
        self.outputs = [s, p, o];
        self.repeats = s.is_some() && (s == p || s == o) || p.is_some() && p == o;
        match &self.reading.entailed {
            Some(entailed) if !predicate.is_some_and(|predicate| entailed.is_as_stated(predicate)) => {
                self.derived = Some(entailed.matches(self.pattern, &|| context.tick())?.into_iter());
            }
            _ => (self.cursor, self.derived) = (self.reading.graphs.cursor(context.view(), self.pattern), None),
        }
        Ok(())
    }

    #[inline(never)]
    fn next_of_cursor(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        loop {
            context.tick()?;
            let triple = match &mut self.derived {
                None => self.reading.graphs.next(context.view(), &mut self.cursor),
                Some(derived) => derived.next(),
            };
            let values =
                triple.map_or([None; 3], |triple| [Some(triple.subject), Some(triple.predicate), Some(triple.object)]);
            for (output, value) in self.outputs.into_iter().zip(values) {
                if let Some(place) = output {
                    row[place] = value;
                }
            }
            if !self.repeats || (0..3).all(|field| self.outputs[field].is_none_or(|place| row[place] == values[field]))
            {
                return Ok(triple.is_some());
            }
        }
    }
}

impl Operator for TripleScan {
    fn open(&mut self, row: &mut Row, context: &Context) -> Result<()> {
        context.tick()?;
        let [subject, predicate, object] = [self.slots[0].get(row), self.slots[1].get(row), self.slots[2].get(row)];
        self.pattern = Pattern { subject, predicate, object };
        let free = if subject.is_none() {
            self.slots[0].variable()
        } else {
            self.slots[2].variable().filter(|_| object.is_none())
        };
        self.run = if self.is_plain {
            context.view().run(self.pattern).map(|run| (run, free.map(Variable::index)))
        } else {
            None
        };
        if self.run.is_some() { Ok(()) } else { self.open_cursor(row, context) }
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        let Some((run, output)) = &mut self.run else { return self.next_of_cursor(row, context) };
        let value = context.view().next_in(run);
        if let Some(place) = *output {
            row[place] = value;
            context.tick()?;
        }
        Ok(value.is_some())
    }

    fn count(&mut self, row: &mut Row, context: &Context) -> Result<u64> {
        if self.run.is_some() || !self.repeats && self.derived.is_none() && self.reading.is_everything {
            return Ok(context.view().count(self.pattern) as u64);
        }
        std::iter::from_fn(|| self.next(row, context).map(|found| found.then_some(1)).transpose()).sum()
    }
}

/// Gives each term of a set, or tests whether the variable is one.
pub struct Among {
    variable: Variable,
    ids: Rc<[TermId]>,
    /// The places still to give, and whether the variable was unbound.
    left: std::ops::Range<usize>,
    binds: bool,
}

impl Among {
    pub fn new(variable: Variable, ids: Rc<[TermId]>) -> Self {
        Self { variable, ids, left: 0..0, binds: false }
    }
}

impl Operator for Among {
    fn open(&mut self, row: &mut Row, _: &Context) -> Result<()> {
        let value = row[self.variable.index()];
        self.binds = value.is_none();
        self.left = 0..value.map_or(self.ids.len(), |id| usize::from(self.ids.binary_search(&id).is_ok()));
        Ok(())
    }

    fn next(&mut self, row: &mut Row, context: &Context) -> Result<bool> {
        let place = self.left.next();
        if self.binds {
            context.tick()?;
            row[self.variable.index()] = place.map(|place| self.ids[place]);
        }
        Ok(place.is_some())
    }
}
