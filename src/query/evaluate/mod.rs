//! Evaluating an expression for a batch of solutions.
//!
//! What an expression means is defined once, by the [row evaluator](Evaluator). Two things make a batch faster:
//!
//! - [`Kernels`] compute the common operators on whole columns of numbers and text. A kernel never decides that a
//!   row is an error. It leaves any row that it is unsure of to the row evaluator.
//! - An expression of one variable is evaluated once for each distinct term.

mod approximate;
mod kernels;
mod literals;
mod number_ids;
mod number_kernels;
mod numbers;
mod text_reader;
mod texts;
mod truths;

use kernels::Kernels;
pub use kernels::has_kernel;
pub use literals::{Literals, text_qualifier};
pub use number_ids::NumberIds;
pub use numbers::{Exact, NumberKind, Numbers};
pub use text_reader::{TermText, TextReader};

use super::Context;
use super::algebra::{Variable, collect};
use super::batch::{Batch, Column, gather, selected};
use super::expression::{Comparison, Evaluator, Expression, Function, Operator};
use super::row_set::RowSet;
use crate::Result;
use crate::term::{Term, TermId};

/// A kernel may compute a part of an expression twice, so larger or deeper expressions are evaluated by row.
const MOST_CALLS: usize = 48;
const MOST_DEPTH: usize = 10;

/// What is wanted of each row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// The id of the value.
    Term,
    /// Any id if the value is true, and otherwise none.
    Truth,
}

/// An expression without `EXISTS`, and what it has computed so far. One evaluator serves only one [`Goal`].
pub struct BatchEvaluator {
    by_row: Evaluator,
    /// The variables that it reads, in ascending order.
    reads: Vec<Variable>,
    suits_kernels: bool,
    /// Whether its kernels take less time than finding out whether a term has come before.
    is_cheap: bool,
    memo: Option<Memo>,
    number_ids: NumberIds,
}

/// The results so far of an expression of one variable.
struct Memo {
    variable: Variable,
    /// Whether terms with the same datatype, language or namespace have the same result.
    by_qualifier: bool,
    keys: RowSet,
    results: Column,
}

impl BatchEvaluator {
    pub fn new(expression: Expression, context: &Context) -> Self {
        let reads = collect(|found| expression.mentioned(found));
        let (mut calls, mut is_cheap) = (0, true);
        expression.for_each(&mut |part| {
            if let Expression::Call(operator, _) = part {
                (calls, is_cheap) = (calls + 1, is_cheap && kernels::is_cheap(operator));
            }
        });
        let optimize = context.settings.optimize;
        let memo = match reads[..] {
            [variable] if optimize && !expression.is_volatile() => {
                let by_qualifier = context.uses_indexes() && reads_only_qualifier(&expression);
                Some(Memo { variable, by_qualifier, keys: RowSet::new(1), results: Vec::new() })
            }
            _ => None,
        };
        let suits_kernels = context.uses_indexes() && calls <= MOST_CALLS && depth(&expression) <= MOST_DEPTH;
        Self {
            by_row: Evaluator::new(expression),
            reads,
            suits_kernels,
            is_cheap,
            memo,
            number_ids: NumberIds::default(),
        }
    }

    #[inline(always)]
    fn has_kernels(&self) -> bool {
        crate::features::IS_FULL && self.suits_kernels
    }

    pub fn expression(&self) -> &Expression {
        &self.by_row.expression
    }

    /// Whether it is true, for each row.
    pub fn holds(&mut self, batch: &Batch, context: &Context) -> Result<Vec<bool>> {
        if !(self.has_kernels() && self.is_cheap) {
            return Ok(self.evaluate(batch, Goal::Truth, context)?.iter().map(Option::is_some).collect());
        }
        let truths = self.with_kernels(batch, context, &|kernels| kernels.truths(self.expression()))?;
        let mut holds: Vec<bool> = truths.iter().map(|&truth| truth == Some(true)).collect();
        if !truths.iter().fold(true, |all, truth| all & truth.is_some()) {
            let rows = selected(&truths.iter().map(Option::is_none).collect::<Vec<_>>());
            let results = self.evaluate(&batch.gather(&rows), Goal::Truth, context)?;
            rows.iter().zip(results).for_each(|(&row, result)| holds[row as usize] = result.is_some());
        }
        Ok(holds)
    }

    /// The id of its value for each row, or `None` where it has none.
    pub fn ids(&mut self, batch: &Batch, context: &Context) -> Result<Column> {
        match self.expression() {
            Expression::Variable(variable) => Ok(batch.values(*variable).into_owned()),
            _ => self.evaluate(batch, Goal::Term, context),
        }
    }

    /// Its value for those rows where a kernel can tell that it is a number.
    pub fn numbers(&self, batch: &Batch, context: &Context) -> Result<Option<Numbers>> {
        if !self.has_kernels() {
            return Ok(None);
        }
        self.with_kernels(batch, context, &|kernels| kernels.numbers(self.expression()))
    }

    /// A number made from its value, for those rows where a kernel can tell that it is text.
    pub fn of_texts(&self, number: fn(&str) -> TermId, batch: &Batch, context: &Context) -> Result<Column> {
        let numbers = |kernels: &Kernels<'_>| {
            let texts = if self.has_kernels() { kernels.texts(self.expression())? } else { None };
            Ok(texts.map(|texts| texts.into_iter().map(|text| Some(number(text?.text))).collect()))
        };
        Ok(self.with_kernels(batch, context, &numbers)?.unwrap_or_else(|| vec![None; batch.len()]))
    }

    /// For each row, whether a kernel can tell that its value stands in this relation to a term.
    pub fn surely(&self, comparison: Comparison, term: Term, batch: &Batch, context: &Context) -> Result<Vec<bool>> {
        if !self.has_kernels() {
            return Ok(vec![false; batch.len()]);
        }
        let constant = Expression::Constant(term);
        let truths =
            self.with_kernels(batch, context, &|kernels| kernels.compare(comparison, self.expression(), &constant))?;
        Ok(truths.into_iter().map(|truth| truth == Some(true)).collect())
    }

    fn with_kernels<T>(&self, batch: &Batch, context: &Context, work: &dyn Fn(&Kernels<'_>) -> Result<T>) -> Result<T> {
        work(&Kernels::new(batch, context, &context.local_terms(), &self.by_row.regexes, &Default::default()))
    }

    /// Computes only the rows whose term has not come before.
    fn evaluate(&mut self, batch: &Batch, goal: Goal, context: &Context) -> Result<Column> {
        let Some(memo) = &mut self.memo else { return self.compute(batch, goal, context) };
        let (terms, known) = (batch.values(memo.variable), memo.keys.len());
        let numbers = match memo.by_qualifier {
            true => memo.keys.insert_all(&context.qualifier_numbers(&terms), batch.len())?,
            false => memo.keys.insert_all(&terms, batch.len())?,
        };
        let mut new_terms = vec![None; memo.keys.len() - known];
        for (&number, &term) in numbers.iter().zip(&*terms) {
            if let Some(new_term) = new_terms.get_mut((number as usize).wrapping_sub(known)) {
                *new_term = term;
            }
        }
        let new_rows = Batch::of_column(memo.variable, new_terms);
        let results = if new_rows.is_empty() { Vec::new() } else { self.compute(&new_rows, goal, context)? };
        let Some(memo) = &mut self.memo else { return Ok(results) };
        memo.results.try_reserve(results.len())?;
        memo.results.extend(results);
        Ok(gather(&memo.results, &numbers))
    }

    /// Runs the kernels, and then the row evaluator on the rows that they have left.
    fn compute(&mut self, batch: &Batch, goal: Goal, context: &Context) -> Result<Column> {
        let (mut results, mut is_done) = (vec![None; batch.len()], vec![false; batch.len()]);
        if self.has_kernels() && goal == Goal::Truth {
            let truths = self.with_kernels(batch, context, &|kernels| kernels.truths(self.expression()))?;
            results = truths.iter().map(|&truth| (truth == Some(true)).then_some(TermId::MIN)).collect();
            is_done = truths.iter().map(Option::is_some).collect();
        } else if let Some(ids) = self.ids_by_kernels(batch, context)? {
            is_done = ids.iter().map(Option::is_some).collect();
            results = ids;
        }
        let mut row = Vec::new();
        for number in (0..batch.len()).filter(|&number| !is_done[number]) {
            context.tick()?;
            row.resize(self.reads.last().map_or(0, |last| last.index() + 1), None);
            self.reads.iter().for_each(|&variable| row[variable.index()] = batch.get(variable, number));
            results[number] = match goal {
                Goal::Term => self.by_row.id(&row, context)?,
                Goal::Truth => self.by_row.holds(&row, context)?.then_some(TermId::MIN),
            };
        }
        Ok(results)
    }

    /// The ids of the values that a kernel can compute, if one applies at all.
    fn ids_by_kernels(&mut self, batch: &Batch, context: &Context) -> Result<Option<Column>> {
        // Kernels forget how a number was written, so they must not stand in for what gives a term as it is.
        if !self.has_kernels() || !kernels::computes_value(self.expression()) {
            return Ok(None);
        }
        if let Some(numbers) = self.numbers(batch, context)? {
            return self.number_ids.of_all(&numbers, context).map(Some);
        }
        let source = self.reads.first().copied();
        let texts = self.with_kernels(batch, context, &|kernels| kernels.owned_texts(self.expression(), source))?;
        texts.map(|texts| texts.ids(context)).transpose()
    }
}

fn depth(expression: &Expression) -> usize {
    let Expression::Call(_, arguments) = expression else { return 0 };
    1 + arguments.iter().map(depth).max().unwrap_or(0)
}

/// Whether an expression reads its variables only through functions that see no more than a term's qualifier.
pub fn reads_only_qualifier(expression: &Expression) -> bool {
    use Function::{Datatype, HasLang, HasLangDir, IsBlank, IsIri, IsLiteral, IsTriple, Lang, LangDir};
    match expression {
        Expression::Constant(_) => true,
        Expression::Call(
            Operator::Function(
                Datatype | HasLang | HasLangDir | IsBlank | IsIri | IsLiteral | IsTriple | Lang | LangDir,
            ),
            arguments,
        ) if matches!(arguments[..], [Expression::Variable(_)]) => true,
        Expression::Call(_, arguments) => arguments.iter().all(reads_only_qualifier),
        Expression::Variable(_) | Expression::Bound(_) | Expression::Among(..) | Expression::Exists(_) => false,
    }
}
