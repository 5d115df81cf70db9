//! Joining solutions with a triple pattern.

use std::rc::Rc;

use super::cursor_join::CursorJoin;
use super::index_join::IndexJoin;
use super::lazy_index::LazyIndex;
use super::{Demand, Needs, Operator};
use crate::Result;
use crate::query::Context;
use crate::query::active_graph::ActiveGraph;
use crate::query::algebra::{Slot, Variable};
use crate::query::batch::{Batch, Column};
use crate::store::{ColumnIndex, Field};
use crate::term::TermId;

/// Chooses for each batch between looking its rows up in the store and joining it with a column index.
pub struct Scan {
    slots: [Slot; 3],
    /// Holds the name of the graph to read. Without it, that is the default graph.
    graph: Option<Variable>,
    needs: Needs,
    /// The input rows that are sure to come, if the estimates are right.
    expected_rows: usize,
    index: Option<LazyIndex>,
    input: Batch,
    /// How the input is being joined, once that is chosen.
    join: Option<Join>,
}

enum Join {
    Cursor(CursorJoin),
    Index(IndexJoin),
}

/// What a field of the pattern is, in all rows of a batch.
enum Role {
    /// A constant, or a variable that is bound.
    Given,
    /// A variable to bind.
    Wanted(Variable),
    /// A variable that nothing reads.
    Ignored,
    /// A variable that is bound in some of the rows.
    Mixed,
}

impl Scan {
    /// `estimated_input` is the number of rows that it is expected to be opened with, in all.
    pub fn new(slots: [Slot; 3], graph: Option<Variable>, needs: Needs, estimated_input: f64) -> Self {
        let expected_rows = if needs.demand == Demand::All { estimated_input as usize } else { 0 };
        Self { slots, graph, needs, expected_rows, index: None, input: Batch::default(), join: None }
    }

    fn role(&self, slot: Slot) -> Role {
        let Slot::Variable(variable) = slot else { return Role::Given };
        match self.input.column(variable) {
            Some(column) if column.iter().fold(true, |all, value| all & value.is_some()) => Role::Given,
            Some(_) => Role::Mixed,
            None if self.needs.live.contains(variable) => Role::Wanted(variable),
            None => Role::Ignored,
        }
    }

    fn values(&self, slot: Slot) -> Column {
        match slot {
            Slot::Term(id) => vec![Some(id); self.input.len()],
            Slot::Variable(variable) => self.input.values(variable).into_owned(),
        }
    }

    /// The value of a slot, if it has the same in every row.
    fn only_value(&self, slot: Slot) -> Option<TermId> {
        let Slot::Variable(variable) = slot else { return slot.term() };
        let column = self.input.column(variable)?;
        column[0].filter(|_| column.iter().all(|value| *value == column[0]))
    }

    fn index(
        &mut self,
        graph: &ActiveGraph,
        (predicate, field): (Option<TermId>, Field),
        lookups: usize,
        context: &Context,
    ) -> Result<Option<Rc<ColumnIndex>>> {
        self.index.take_if(|index| !index.is_for(graph, predicate, field));
        let index = self.index.get_or_insert_with(|| LazyIndex::new(graph, predicate, field, context));
        Ok(index.for_lookups(lookups, context)?.cloned())
    }

    /// A join with a column index, if all rows read the same triples in the same way and the index is worth having.
    fn index_join(&mut self, context: &Context) -> Result<Option<IndexJoin>> {
        use Role::{Given, Ignored, Wanted};
        let [subject, predicate, object] = self.slots;
        let (graph_name, only_predicate) =
            (self.graph.and_then(|graph| self.only_value(graph.into())), self.only_value(predicate));
        if !context.uses_indexes()
            || subject == object
            || subject == predicate
            || predicate == object
            || graph_name.is_some() != self.graph.is_some()
        {
            return Ok(None);
        }
        let (graph, rows) = (context.active_graph(graph_name), self.input.len());
        let reads_all = self.needs.demand == Demand::All;
        let roles = self.slots.map(|slot| self.role(slot));
        if matches!(roles[1], Given) && only_predicate.is_none() {
            return Ok(None);
        }
        Ok(match roles {
            [Given, Given, Given] => {
                let (key, field, other) = if subject.variable().is_some() {
                    (subject, Field::Subject, object)
                } else {
                    (object, Field::Object, subject)
                };
                let index = self.index(&graph, (only_predicate, field), rows.max(self.expected_rows), context)?;
                index.map(|index| IndexJoin::contains(&index, &self.values(key), &self.values(other)))
            }
            [Given, Given, ref other @ (Wanted(_) | Ignored)] | [ref other @ (Wanted(_) | Ignored), Given, Given] => {
                let (key, field) =
                    if matches!(roles[0], Given) { (subject, Field::Subject) } else { (object, Field::Object) };
                // Within a graph, the store has to check the graph of each match, which costs as much as a lookup.
                let matches_to_check = if reads_all && rows == 1 && !graph.is_everything() {
                    let [subject, predicate, object] = self.slots.map(|slot| self.only_value(slot));
                    context.view().count(crate::store::Pattern { subject, predicate, object })
                } else {
                    0
                };
                let lookups = rows.max(self.expected_rows).max(matches_to_check);
                self.index(&graph, (only_predicate, field), lookups, context)?.map(|index| match *other {
                    Wanted(variable) => IndexJoin::values(index, &self.values(key), variable),
                    _ => IndexJoin::counts(&index, &self.values(key)),
                })
            }
            [Wanted(subject), Given, Wanted(object)] if reads_all => {
                let index = self.index(&graph, (only_predicate, Field::Subject), usize::MAX, context)?;
                index.map(|index| IndexJoin::pairs(index, rows, subject, object))
            }
            [Wanted(variable), Given | Ignored, Ignored]
            | [Ignored, Wanted(variable), Ignored]
            | [Ignored, Given | Ignored, Wanted(variable)]
                if reads_all || self.needs.ignores_repeats && self.needs.demand == Demand::Open =>
            {
                let field = match roles {
                    [Wanted(_), ..] => Field::Subject,
                    [.., Wanted(_)] if self.needs.only_qualifier_of == Some(variable) => Field::ObjectQualifier,
                    [.., Wanted(_)] => Field::Object,
                    _ => Field::Predicate,
                };
                let index = self.index(&graph, (only_predicate, field), usize::MAX, context)?;
                index.map(|index| IndexJoin::keys(index, rows, variable))
            }
            // For all graphs together, the store has the count at hand.
            [Ignored, Given | Ignored, Ignored] if reads_all && !graph.is_everything() => {
                let field = if only_predicate.is_some() { Field::Subject } else { Field::Predicate };
                self.index(&graph, (only_predicate, field), usize::MAX, context)?
                    .map(|index| IndexJoin::total(&index, rows))
            }
            _ => None,
        })
    }

    fn start(&mut self, context: &Context) -> Result<Join> {
        let join = match self.index_join(context)? {
            Some(join) => Join::Index(join),
            None => Join::Cursor(CursorJoin::new(self.slots, self.graph, &self.input, &self.needs, context)),
        };
        self.input.project(&self.needs.live);
        Ok(join)
    }
}

impl Operator for Scan {
    fn open(&mut self, input: Batch) {
        (self.input, self.join) = (input, None);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        if self.join.is_none() {
            self.join = Some(self.start(context)?);
        }
        let found = match &mut self.join {
            Some(Join::Cursor(join)) => join.next(wanted, context)?,
            Some(Join::Index(join)) if context.uses_indexes() => join.next(wanted),
            _ => None,
        };
        let Some(mut found) = found else { return Ok(None) };
        context.spend_on_rows(found.parents.len())?;
        if self.needs.ignores_repeats {
            found.rows.set_weights(None);
        }
        Ok(Some(found.joined_with(&self.input)))
    }
}
