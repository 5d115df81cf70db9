//! Joining a batch with a triple pattern by looking each row up in the store.
//!
//! This touches only what matches, and works for any pattern, graph and entailment.

use std::rc::Rc;

use super::{Demand, Found, Needs};
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::active_graph::{ActiveGraph, Matches};
use crate::query::algebra::{Slot, Variable};
use crate::query::batch::Batch;
use crate::store::{Field, Pattern, Triple};
use crate::term::TermId;

const FIELDS: [Field; 3] = [Field::Subject, Field::Predicate, Field::Object];

pub struct CursorJoin {
    slots: [Slot; 3],
    /// The rows still to be looked up: the number of each, its pattern and its graph.
    lookups: std::vec::IntoIter<(u32, Pattern, Option<TermId>)>,
    /// By field, the variable to bind.
    outputs: [Option<Variable>; 3],
    /// Whether one variable stands in two fields.
    repeats_variable: bool,
    ignores_repeats: bool,
    reads_all: bool,
    /// The graph of the latest row, and its name.
    graph: (Option<TermId>, Rc<ActiveGraph>),
    /// The row whose matches are being read.
    current: Option<(u32, Matches)>,
}

impl CursorJoin {
    pub fn new(slots: [Slot; 3], graph: Option<Variable>, input: &Batch, needs: &Needs, context: &Context) -> Self {
        let columns = slots.map(|slot| input.column(slot.variable()?));
        let graphs = graph.and_then(|graph| input.column(graph));
        let lookup = |row: usize| {
            let value = |field: usize| columns[field].map_or(slots[field].term(), |column| column[row]);
            (row as u32, Pattern::new(value(0), value(1), value(2)), graphs.and_then(|graphs| graphs[row]))
        };
        let lookups = (0..input.len()).map(lookup).collect_vec();
        let outputs = [0, 1, 2].map(|field| {
            let is_unbound_somewhere = columns[field].is_none_or(|column| column.contains(&None));
            slots[field].variable().filter(|&variable| is_unbound_somewhere && needs.live.contains(variable))
        });
        let first_graph = graphs.and_then(|graphs| graphs[0]);
        Self {
            slots,
            lookups: lookups.into_iter(),
            outputs,
            repeats_variable: slots[0] == slots[1] || slots[0] == slots[2] || slots[1] == slots[2],
            ignores_repeats: needs.ignores_repeats,
            reads_all: needs.demand == Demand::All,
            graph: (first_graph, context.active_graph(first_graph)),
            current: None,
        }
    }

    /// Whether the fields that share a variable have the same term.
    fn is_consistent(&self, Triple { subject, predicate, object }: Triple) -> bool {
        let [first, second, third] = self.slots;
        (first != second || subject == predicate)
            && (first != third || subject == object)
            && (second != third || predicate == object)
    }

    /// The number of matches, if the store has it at hand or if all of them would be read anyway.
    fn count(&self, pattern: Pattern, context: &Context) -> Result<Option<usize>> {
        let (graph, view) = (&self.graph.1, context.view());
        if !self.repeats_variable && graph.is_everything() && graph.is_as_stated(pattern.predicate) {
            return Ok(Some(view.count_matches(pattern)));
        }
        if self.ignores_repeats || !self.reads_all {
            return Ok(None);
        }
        let (mut matches, mut count) = (graph.matches(pattern, context)?, 0);
        while let Some(triple) = graph.next(&mut matches, view) {
            context.tick()?;
            count += usize::from(self.is_consistent(triple));
        }
        Ok(Some(count))
    }

    pub(super) fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Found>> {
        let (view, binds) = (context.view(), self.outputs.iter().any(Option::is_some));
        let (mut parents, mut triples, mut counts) = (Vec::new(), Vec::new(), Vec::new());
        while parents.len() < wanted {
            let (row, mut matches) = match self.current.take() {
                Some(current) => current,
                None => {
                    let Some((row, pattern, name)) = self.lookups.next() else { break };
                    context.tick()?;
                    if name != self.graph.0 {
                        self.graph = (name, context.active_graph(name));
                    }
                    if !binds && let Some(count) = self.count(pattern, context)? {
                        if count > 0 {
                            counts.resize(parents.len(), 1);
                            counts.push(count as u64);
                            parents.push(row);
                        }
                        continue;
                    }
                    (row, self.graph.1.matches(pattern, context)?)
                }
            };
            while let Some(triple) = self.graph.1.next(&mut matches, view) {
                if self.repeats_variable && !self.is_consistent(triple) {
                    context.tick()?;
                    continue;
                }
                parents.push(row);
                if binds {
                    triples.push(triple);
                } else if self.ignores_repeats {
                    break;
                }
                if parents.len() == wanted {
                    self.current = Some((row, matches));
                    break;
                }
            }
        }
        let mut rows = Batch::new(parents.len());
        for (field, output) in FIELDS.into_iter().zip(self.outputs) {
            if let Some(variable) = output {
                rows.set(variable, triples.iter().map(|&triple| Some(field.of(triple))).collect_vec());
            }
        }
        if !counts.is_empty() {
            counts.resize(parents.len(), 1);
            rows.scale(counts);
        }
        Ok((!parents.is_empty()).then_some(Found { parents, rows }))
    }
}
