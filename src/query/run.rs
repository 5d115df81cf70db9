//! A query that is ready to run, and its lazy results.

use std::borrow::Cow;
use std::rc::Rc;

use super::algebra::{Select, Slot, Variable, Variables, collect};
use super::batch::Batch;
use super::execute::{Demand, Node, too_many};
use super::plan::{Detail, Planned, Planner, independent_parts};
use super::row_set::RowSet;
use super::{Context, PlanNode};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::Seen;
use crate::store::{Cursor, Pattern, Triple};
use crate::term::{TermId, TermKind};

/// The size of a query's first batch. Each later one is four times as large, up to a bound.
const FIRST_BATCH_ROWS: usize = 16;

/// Where only their number is wanted, more solutions than this are counted in bulk.
const MOST_ENUMERATED: u64 = 1 << 22;

/// What a query makes of its solutions.
#[derive(Debug, Clone)]
pub enum Form {
    /// Rows.
    Select,
    /// Whether there is a solution.
    Ask,
    /// Triples from a template.
    Construct {
        /// The triples to fill in.
        template: Vec<[Slot; 3]>,
        /// The variables that stand for fresh blank nodes.
        blanks: Vec<Variable>,
        /// Whether each triple comes once.
        distinct: bool,
        /// How many triples to pass over, and the most to give.
        slice: (u64, Option<u64>),
    },
    /// The triples about each resource in them, and about the blank nodes that those lead to.
    Describe,
}

/// A query on a store as it was at one moment. It can be run any number of times.
#[derive(Clone)]
pub struct Query {
    /// The store, the settings and the terms that the query computes.
    pub context: Rc<Context>,
    /// Its variables.
    pub variables: Variables,
    /// Its solutions.
    pub select: Select,
    /// The form of its result.
    pub form: Form,
}

impl Query {
    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.select.columns.iter().map(|column| self.variables.name(column.1))
    }

    fn start(
        &self,
        select: &Select,
        live: &[Variable],
        demand: Demand,
        detail: Detail,
    ) -> Result<(Solutions, Option<PlanNode>)> {
        let Planned { mut node, description, .. } =
            Planner::new(&self.context, self.variables.clone(), detail).query(select, live, demand)?;
        node.open(Batch::new(1));
        let solutions = Solutions {
            context: Rc::clone(&self.context),
            node: Some(node),
            batch: Batch::default(),
            next_row: 0,
            repeats: 0,
            batch_rows: FIRST_BATCH_ROWS,
            row: vec![None; self.variables.width()],
            columns: select.columns.iter().map(|column| column.0).collect_vec(),
        };
        Ok((solutions, description))
    }

    /// The variables that a caller can read: the columns and those of a template. An update has neither, and reads any.
    fn readable(&self) -> Vec<Variable> {
        collect(|found| {
            found.extend(self.select.columns.iter().map(|column| column.0));
            match &self.form {
                Form::Construct { template, .. } => {
                    found.extend(template.iter().flatten().filter_map(|slot| slot.variable()))
                }
                Form::Select if self.select.columns.is_empty() && !self.select.distinct => {
                    self.select.pattern.mentioned(found)
                }
                _ => {}
            }
        })
    }

    /// Plans the query. Work is done as rows are asked for.
    pub fn solutions(&self) -> Result<Solutions> {
        Ok(self.start(&self.select, &self.readable(), Demand::Open, Detail::None)?.0)
    }

    /// The number of solutions. A product is multiplied out, not gone through.
    pub fn count(&self) -> Result<u64> {
        let Select { offset, limit, .. } = self.select;
        // Up to a low limit, the solutions are found one by one. Up to a high one, counting all is quicker.
        let low_limit = limit.map(|limit| limit.saturating_add(offset)).filter(|&end| end < MOST_ENUMERATED);
        let select = Select { order: Vec::new(), offset: 0, limit: low_limit, ..self.select.clone() };
        let count = self.start(&select, &[], Demand::All, Detail::None)?.0.count()?;
        Ok(count.saturating_sub(offset).min(limit.unwrap_or(u64::MAX)))
    }

    /// Whether there is a solution.
    pub fn ask(&self) -> Result<bool> {
        self.solutions()?.advance()
    }

    /// The triples of a query that gives triples.
    pub fn triples(&self) -> Result<Triples> {
        let (seen, described, cursor) = (RowSet::new(3), Seen::default(), Cursor::empty());
        Ok(Triples {
            solutions: self.solutions()?,
            form: self.form.clone(),
            ready: Vec::new(),
            seen,
            given: 0,
            described,
            waiting: Vec::new(),
            cursor,
        })
    }

    /// Queries with separate columns, of which this one's solutions are all the combinations.
    pub fn factors(&self) -> Result<Vec<Self>> {
        let mut only_value = |variable: Variable| {
            let values =
                Select { distinct: true, limit: Some(2), ..Select::new(self.select.pattern.clone(), &[variable]) };
            let mut values = self.start(&values, &[variable], Demand::Open, Detail::None)?.0;
            let first = values.advance()?.then(|| values.get(variable)).flatten();
            Ok(if first.is_some() && values.advance()? { None } else { first })
        };
        Ok(independent_parts(&self.select, &mut only_value)?
            .into_iter()
            .map(|select| Self { select, ..self.clone() })
            .collect_vec())
    }

    /// The plan. With a clock in milliseconds, the query is run and the plan tells what each part did.
    pub fn explain(&self, clock: Option<fn() -> f64>) -> Result<PlanNode> {
        let readable = self.readable();
        let mut description = self.start(&self.select, &readable, Demand::Open, Detail::Estimates)?.1;
        if let Some(clock) = clock {
            // So many solutions would take too long to go through, so the plan that counts them is measured.
            let is_huge = description.as_ref().is_some_and(|plan| plan.estimated_rows > MOST_ENUMERATED as f64);
            let (live, demand) = if is_huge { (&[][..], Demand::All) } else { (&readable[..], Demand::Open) };
            let (mut solutions, measured) = self.start(&self.select, live, demand, Detail::Measurements(clock))?;
            solutions.count()?;
            description = measured;
        }
        let mut plan = description.unwrap_or_else(|| PlanNode::new("join", String::new(), 1.0, Vec::new()));
        plan.scale(1.0);
        Ok(plan)
    }
}

/// A cursor over the solutions of a query.
pub struct Solutions {
    /// Gives the terms of the ids.
    pub context: Rc<Context>,
    /// `None` after the last batch, and after an error.
    node: Option<Node>,
    /// The current batch, the next of its rows, and how often the current solution is still to be repeated.
    batch: Batch,
    next_row: usize,
    repeats: u64,
    /// The size of the next batch.
    batch_rows: usize,
    /// The current solution, by variable.
    row: Vec<Option<TermId>>,
    columns: Vec<Variable>,
}

impl Solutions {
    /// Moves to the next solution. After an error there are no more.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.repeats > 0 {
            self.repeats -= 1;
            return self.context.tick().map(|()| true).inspect_err(|_| self.stop());
        }
        if self.next_row == self.batch.len() && !self.next_batch()? {
            return Ok(false);
        }
        for (variable, column) in self.batch.columns() {
            self.row[variable.index()] = column[self.next_row];
        }
        self.repeats = self.batch.weight(self.next_row) - 1;
        self.next_row += 1;
        Ok(true)
    }

    fn stop(&mut self) {
        (self.node, self.batch, self.next_row, self.repeats) = (None, Batch::default(), 0, 0);
    }

    fn next_batch(&mut self) -> Result<bool> {
        let Some(mut node) = self.node.take() else { return Ok(false) };
        self.batch.columns().iter().for_each(|(variable, _)| self.row[variable.index()] = None);
        self.stop();
        let wanted = self.batch_rows.min(self.context.batch_rows());
        let Some(mut batch) = node.next(wanted, &self.context)? else { return Ok(false) };
        self.context.settings.guard.spend(batch.len() as u32)?;
        // The planner's own variables are not part of a solution.
        batch.retain_columns(|variable| variable.index() < self.row.len());
        (self.node, self.batch, self.batch_rows) = (Some(node), batch, wanted * 4);
        Ok(true)
    }

    fn count(&mut self) -> Result<u64> {
        let mut count = 0u64;
        while self.next_batch()? {
            count = Some(count.saturating_add(self.batch.solutions()))
                .filter(|&count| count < u64::MAX)
                .ok_or_else(too_many)?;
        }
        Ok(count)
    }

    /// The current solution's value for a column's variable.
    #[inline]
    pub fn get(&self, variable: Variable) -> Option<TermId> {
        self.row[variable.index()]
    }

    /// The current solution's columns.
    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = Option<TermId>> + '_ {
        self.columns.iter().map(|&variable| self.get(variable))
    }

    /// Fills in a template from the current solution, with fresh nodes for `blanks`. A triple with an
    /// unbound part, or one that RDF does not allow, is `None`.
    pub fn instantiate<'a>(
        &'a self,
        template: &'a [[Slot; 3]],
        blanks: &[Variable],
    ) -> Result<impl Iterator<Item = Option<Triple>> + 'a> {
        let mut row = Cow::Borrowed(&self.row[..]);
        for blank in blanks {
            row.to_mut()[blank.index()] = Some(self.context.id(self.context.fresh_blank().as_ref())?);
        }
        let kind = |id| self.context.with_term(id, |term| term.kind());
        Ok(template.iter().map(move |slots| {
            let value = |slot: Slot| slot.get(&row);
            let triple = Triple::new(value(slots[0])?, value(slots[1])?, value(slots[2])?);
            (!kind(triple.subject).is_literal() && kind(triple.predicate) == TermKind::Iri).then_some(triple)
        }))
    }
}

/// A cursor over the triples of a `CONSTRUCT` or a `DESCRIBE`.
pub struct Triples {
    /// The solutions that they are made from.
    pub solutions: Solutions,
    form: Form,
    /// The triples of the current solution that are still to be given, in reverse order.
    ready: Vec<Triple>,
    seen: RowSet,
    given: u64,
    described: Seen,
    waiting: Vec<TermId>,
    cursor: Cursor,
}

impl Triples {
    /// The next triple.
    pub fn next_triple(&mut self) -> Result<Option<Triple>> {
        let Form::Construct { template, blanks, distinct, slice: (offset, limit) } = &self.form else {
            return self.describe();
        };
        while limit.is_none_or(|limit| limit > self.given.saturating_sub(*offset)) {
            if let Some(triple) = self.ready.pop() {
                let is_new =
                    !distinct || self.seen.insert(&[triple.subject, triple.predicate, triple.object].map(Some))?;
                self.given += u64::from(is_new);
                if is_new && self.given > *offset {
                    return Ok(Some(triple));
                }
            } else if self.solutions.advance()? {
                self.ready.extend(self.solutions.instantiate(template, blanks)?.flatten());
                self.ready.reverse();
            } else {
                break;
            }
        }
        Ok(None)
    }

    fn describe(&mut self) -> Result<Option<Triple>> {
        let context = Rc::clone(&self.solutions.context);
        let (view, graphs) = (context.view(), &context.dataset.default);
        loop {
            context.tick()?;
            if let Some(triple) = graphs.next(view, &mut self.cursor) {
                self.waiting
                    .extend(Some(triple.object).filter(|&object| view.dictionary().kind(object) == TermKind::Blank));
                return Ok(Some(triple));
            }
            match self.waiting.pop() {
                Some(resource) if self.described.insert(resource) => {
                    self.cursor = graphs.cursor(view, Pattern::new(resource, None, None))
                }
                Some(_) => {}
                None if self.solutions.advance()? => self.waiting.extend(self.solutions.cells().flatten()),
                None => return Ok(None),
            }
        }
    }
}
