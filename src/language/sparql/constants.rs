//! The terms that a text's patterns name.
//!
//! The parser does not know the store, and each operation of an update meets a different one. So the ids in a freshly
//! parsed algebra are places in a list of [`Constants`], and are exchanged for a query's own ids just before it runs.

use std::rc::Rc;

use crate::Result;
use crate::compact::memory;
use crate::query::Context;
use crate::query::algebra::{Algebra, Path, Select, Slot, Step};
use crate::query::expression::Expression;
use crate::term::{Term, TermId};

#[derive(Debug, Default)]
pub(super) struct Constants(Vec<Term>);

impl Constants {
    /// A provisional id for a term.
    pub fn add(&mut self, term: Term) -> Result<TermId> {
        memory::push(&mut self.0, term)?;
        Ok(TermId::from_stored(self.0.len() as u32))
    }

    pub fn get(&self, provisional: TermId) -> &Term {
        &self.0[provisional.index() - 1]
    }

    pub fn resolver(&self, context: &Context) -> Result<Resolver> {
        self.0.iter().map(|term| context.id(term.as_ref())).collect::<Result<_>>().map(Resolver)
    }
}

/// Exchanges provisional ids for those of one [`Context`].
pub(super) struct Resolver(Vec<TermId>);

impl Resolver {
    fn id(&self, provisional: TermId) -> TermId {
        self.0[provisional.index() - 1]
    }

    pub fn slot(&self, slot: Slot) -> Slot {
        slot.term().map_or(slot, |provisional| Slot::Term(self.id(provisional)))
    }

    pub fn select(&self, select: &mut Select) {
        self.pattern(&mut select.pattern);
        select.order.iter_mut().for_each(|key| self.expression(&mut key.expression));
        let Some(grouping) = &mut select.grouping else { return };
        for (_, aggregate) in &mut grouping.aggregates {
            aggregate.argument.iter_mut().for_each(|argument| self.expression(argument));
        }
        grouping.steps.iter_mut().for_each(|step| self.step(step));
        grouping.values.iter_mut().for_each(|values| self.pattern(values));
    }

    fn pattern(&self, pattern: &mut Algebra) {
        match pattern {
            Algebra::Triple(slots) => *slots = slots.map(|slot| self.slot(slot)),
            Algebra::Path(start, path, end) => {
                (*start, *end) = (self.slot(*start), self.slot(*end));
                self.path(path);
            }
            Algebra::Values(_, cells, _) => Rc::make_mut(cells).iter_mut().flatten().for_each(|id| *id = self.id(*id)),
            Algebra::Join(operands) | Algebra::Union(operands) => {
                operands.iter_mut().for_each(|operand| self.pattern(operand))
            }
            Algebra::Steps(first, steps) => {
                self.pattern(first);
                steps.iter_mut().for_each(|step| self.step(step));
            }
            Algebra::Graph(name, inner) => {
                *name = self.slot(*name);
                self.pattern(inner);
            }
            Algebra::Select(select) => self.select(select),
            // SPARQL has no syntax for it.
            Algebra::Among(..) => {}
        }
    }

    fn path(&self, path: &mut Path) {
        match path {
            Path::Link(predicates) => Rc::make_mut(predicates).iter_mut().for_each(|id| *id = self.id(*id)),
            Path::Except(predicates) => predicates.iter_mut().for_each(|id| *id = self.id(*id)),
            Path::Reverse(inner) | Path::Repeat(inner, _) => self.path(inner),
            Path::Sequence(paths) | Path::Alternative(paths) => paths.iter_mut().for_each(|path| self.path(path)),
            Path::Nearest(_) => {}
        }
    }

    fn step(&self, step: &mut Step) {
        match step {
            Step::Filter(expression) | Step::Extend(_, expression) => self.expression(expression),
            Step::Optional(pattern, condition) => {
                self.pattern(pattern);
                condition.iter_mut().for_each(|condition| self.expression(condition));
            }
            Step::Minus(pattern) => self.pattern(pattern),
        }
    }

    fn expression(&self, expression: &mut Expression) {
        match expression {
            Expression::Exists(pattern) => self.pattern(Rc::make_mut(pattern)),
            Expression::Call(_, arguments) => arguments.iter_mut().for_each(|argument| self.expression(argument)),
            _ => {}
        }
    }
}
