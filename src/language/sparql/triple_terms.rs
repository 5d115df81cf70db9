//! Triple terms, for which the algebra has functions but no pattern.
//!
//! A constant one is a term like any other. One with variables is matched by a subquery, so that
//! `?r rdf:reifies <<( ?s :p ?o )>>` becomes
//!
//! ```sparql
//! SELECT ?r ?s ?o {
//!   ?r rdf:reifies ?t
//!   BIND(SUBJECT(?t) AS ?s) FILTER(BOUND(?s))
//!   FILTER(sameTerm(PREDICATE(?t), :p))
//!   BIND(OBJECT(?t) AS ?o) FILTER(BOUND(?o))
//! }
//! ```
//!
//! A subquery runs once and is joined by hashing the variables that it always binds. Without one, each row that
//! binds `?s` would scan all the reifiers again.

use foldhash::HashMap;

use super::parser::Parser;
use crate::Result;
use crate::query::algebra::{Algebra, Select, Slot, Step, Variable};
use crate::query::expression::{Expression, Function, Operator};
use crate::term::{Term, TermId};

/// The subquery for one pattern, as far as it is built.
#[derive(Default)]
struct Subquery {
    /// The inner variable for each outer one that is bound so far.
    inner: HashMap<Variable, Variable>,
    columns: Vec<(Variable, Variable)>,
    /// Inner variables that hold triple terms still to be taken apart, with the parts that they must have.
    pending: Vec<(Variable, [Slot; 3])>,
}

impl Parser<'_> {
    /// The constant for a triple term, or else a hidden variable that stands for it.
    pub(super) fn triple_term(&mut self, parts: [Slot; 3]) -> Result<Slot> {
        if let [Slot::Term(subject), Slot::Term(predicate), Slot::Term(object)] = parts {
            let [subject, predicate, object] = [subject, predicate, object].map(|id| self.constants.get(id).as_ref());
            let triple = Term::triple(subject, predicate, object).map_err(|error| self.place(error, self.offset()))?;
            if let Some(triple) = triple {
                self.expand_by(size_of_term(&triple))?;
                return self.constant(triple);
            }
        }
        let variable = self.names.hidden();
        self.names.triple_terms.insert(variable, parts);
        Ok(variable.into())
    }

    fn parts_of(&self, slot: Slot) -> Option<[Slot; 3]> {
        self.names.triple_terms.get(&slot.variable()?).copied()
    }

    /// A triple or a path as it is, or as a subquery if an end of it is a triple term with variables.
    pub(super) fn match_triple_terms(&mut self, mut pattern: Algebra) -> Result<Algebra> {
        let (Algebra::Triple([start, _, end]) | Algebra::Path(start, _, end)) = pattern else { return Ok(pattern) };
        if self.parts_of(start).or(self.parts_of(end)).is_none() {
            return Ok(pattern);
        }
        let mut subquery = Subquery::default();
        let mut move_inside = |slot: &mut Slot| {
            if let Slot::Variable(variable) = slot {
                *variable = self.inner_variable(*variable, &mut subquery);
            }
        };
        match &mut pattern {
            Algebra::Triple(slots) => slots.iter_mut().for_each(move_inside),
            Algebra::Path(start, _, end) => [start, end].into_iter().for_each(&mut move_inside),
            _ => {}
        }
        while let Some((triple, parts)) = subquery.pending.pop() {
            self.expand_by(6 * size_of::<Step>())?;
            for (accessor, part) in [Function::Subject, Function::Predicate, Function::Object].into_iter().zip(parts) {
                let value = Expression::function(accessor, vec![Expression::Variable(triple)]);
                let required = match part {
                    Slot::Term(id) => self.constant_expression(id)?,
                    Slot::Variable(outer) if subquery.inner.contains_key(&outer) => {
                        Expression::Variable(subquery.inner[&outer])
                    }
                    Slot::Variable(outer) => {
                        let inner = self.inner_variable(outer, &mut subquery);
                        pattern = pattern.then(Step::Extend(inner, value)).then(Step::Filter(Expression::Bound(inner)));
                        continue;
                    }
                };
                pattern = pattern.then(Step::Filter(Expression::Call(Operator::SameTerm, vec![value, required])));
            }
        }
        Ok(Algebra::Select(Box::new(Select { columns: subquery.columns, ..Select::new(pattern, &[]) })))
    }

    fn inner_variable(&mut self, outer: Variable, subquery: &mut Subquery) -> Variable {
        *subquery.inner.entry(outer).or_insert_with(|| {
            let inner = self.names.hidden();
            match self.parts_of(outer.into()) {
                Some(parts) => subquery.pending.push((inner, parts)),
                None => subquery.columns.push((inner, outer)),
            }
            inner
        })
    }

    /// The step that makes a template's triple term from its parts.
    pub(super) fn build_triple_term(&mut self, variable: Variable, parts: [Slot; 3]) -> Result<Step> {
        let argument = |part| match part {
            Slot::Term(id) => self.constant_expression(id),
            Slot::Variable(variable) => Ok(Expression::Variable(variable)),
        };
        let arguments = parts.into_iter().map(argument).collect::<Result<_>>()?;
        Ok(Step::Extend(variable, Expression::function(Function::Triple, arguments)))
    }

    fn constant_expression(&mut self, id: TermId) -> Result<Expression> {
        self.expand_by(size_of_term(self.constants.get(id)))?;
        Ok(Expression::Constant(self.constants.get(id).clone()))
    }
}

fn size_of_term(term: &Term) -> usize {
    let (_, qualifier, text) = term.as_ref().parts();
    qualifier.len() + text.len()
}
