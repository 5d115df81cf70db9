//! A query that is ready to run, and its lazy results.

use std::borrow::Cow;
use std::rc::Rc;

use super::algebra::{Select, Slot, Variable, Variables};
use super::execute::{Node, RowSet};
use super::plan::{Detail, Planner, independent_parts};
use super::{Context, PlanNode};
use crate::Result;
use crate::compact::Seen;
use crate::store::{Cursor, Pattern, Triple};
use crate::term::{TermId, TermKind};

/// What a query makes of its solutions.
#[derive(Debug, Clone)]
pub enum Form {
    /// Rows.
    Select,
    /// Whether there is one.
    Ask,
    /// Triples from a template. Its variables that are no columns stand for fresh blank nodes.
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
    /// Its surroundings.
    pub context: Rc<Context>,
    /// Its variables.
    pub variables: Variables,
    /// Its solutions.
    pub select: Select,
    /// What it makes of them.
    pub form: Form,
}

impl Query {
    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.select.columns.iter().map(|column| self.variables.name(column.1))
    }

    fn start(&self, select: &Select, detail: Detail) -> Result<(Solutions, Option<PlanNode>)> {
        let mut planner = Planner::new(&self.context, self.variables.clone(), detail);
        let planned = planner.select(select)?;
        let (context, row) = (Rc::clone(&self.context), vec![None; planner.variables.width()]);
        let columns = select.columns.iter().map(|column| column.0).collect();
        Ok((Solutions { context, node: planned.node, row, columns, state: State::Planned }, planned.description))
    }

    /// Plans the query. Work is done as rows are asked for.
    pub fn solutions(&self) -> Result<Solutions> {
        Ok(self.start(&self.select, Detail::None)?.0)
    }

    /// The number of solutions. A product is multiplied out, not gone through.
    pub fn count(&self) -> Result<u64> {
        self.solutions()?.count()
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
            let mut values = self.start(&values, Detail::None)?.0;
            let first = values.advance()?.then(|| values.get(variable)).flatten();
            Ok(if first.is_some() && values.advance()? { None } else { first })
        };
        Ok(independent_parts(&self.select, &mut only_value)?
            .into_iter()
            .map(|select| Self { select, ..self.clone() })
            .collect())
    }

    /// The plan. With a clock in milliseconds, the query is run and the plan tells what each part did.
    pub fn explain(&self, clock: Option<fn() -> f64>) -> Result<PlanNode> {
        let (mut solutions, description) =
            self.start(&self.select, clock.map_or(Detail::Estimates, Detail::Measurements))?;
        if clock.is_some() {
            if self.select.order.is_empty() { _ = solutions.count()? } else { while solutions.advance()? {} }
        }
        let mut plan = description.unwrap_or_else(|| PlanNode::new("join", String::new(), 1.0, Vec::new()));
        plan.scale(1.0);
        Ok(plan)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    Planned,
    Open,
    Spent,
}

/// One way through the solutions of a query.
pub struct Solutions {
    /// What gives the terms of the ids.
    pub context: Rc<Context>,
    node: Node,
    row: Vec<Option<TermId>>,
    columns: Vec<Variable>,
    state: State,
}

impl Solutions {
    /// Moves to the next solution. After an error there are no more.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        match std::mem::replace(&mut self.state, State::Spent) {
            State::Planned => self.node.open(&mut self.row, &self.context)?,
            State::Open => {}
            State::Spent => return Ok(false),
        }
        let found = self.node.next(&mut self.row, &self.context)?;
        self.state = if found { State::Open } else { State::Spent };
        Ok(found)
    }

    fn count(&mut self) -> Result<u64> {
        self.node.open(&mut self.row, &self.context)?;
        self.node.count(&mut self.row, &self.context)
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

/// One way through the triples of a query.
pub struct Triples {
    /// The solutions that they are made from.
    pub solutions: Solutions,
    form: Form,
    /// Last first.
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
                    !distinct || self.seen.insert(&[triple.subject, triple.predicate, triple.object].map(Some))?.1;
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
