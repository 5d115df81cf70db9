//! `ORDER BY`.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Node, Operator};
use crate::Result;
use crate::compact::memory;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::{BATCH_ROWS, Batch};
use crate::query::evaluate::BatchEvaluator;
use crate::query::expression::{Comparison, OrderKey};
use crate::query::row_set::RowSet;
use crate::query::term_order::{SortedTerms, sort_terms};
use crate::query::variable_set::VariableSet;
use crate::term::TermId;

pub struct SortColumn {
    pub evaluator: BatchEvaluator,
    /// Holds the key's value while the rows are sorted.
    pub variable: Variable,
    pub descending: bool,
}

/// Sorts solutions. Those with equal keys are ordered by the ids of their columns, so that each page of a
/// query's result follows on from the page before, whichever plan gives it.
pub struct Sort {
    inner: Node,
    keys: Vec<SortColumn>,
    columns: Vec<Variable>,
    /// Only the solutions at these places of the order need to be in their place.
    window: Range<u64>,
    /// If the solutions come in the order of the first key, a variable that rises with that key.
    /// They are then sorted and given in parts.
    rank: Option<Variable>,
    kept: VariableSet,
    progress: Progress,
}

#[derive(Default)]
struct Progress {
    /// The part that is being gathered or given, and the order in which its rows are still to be given.
    rows: Batch,
    order: std::vec::IntoIter<u32>,
    /// The number of solutions in the parts before it.
    passed: u64,
    /// The keys of the last row that can still be within the window, if enough rows have come to tell.
    cutoff: Vec<OrderKey>,
    /// The first rows of the next part.
    next_part: Option<Batch>,
    pull_size: usize,
    is_exhausted: bool,
}

impl Sort {
    pub fn new(
        inner: Node,
        keys: Vec<SortColumn>,
        columns: Vec<Variable>,
        window: Range<u64>,
        rank: Option<Variable>,
    ) -> Self {
        let mut kept = VariableSet::from(&columns[..]);
        keys.iter().map(|key| key.variable).chain(rank).for_each(|variable| kept.insert(variable));
        Self { inner, keys, columns, window, rank, kept, progress: Progress::default() }
    }

    /// Keeps the rows of a batch that may be within the window.
    fn add(&mut self, mut batch: Batch, context: &Context) -> Result<()> {
        let Progress { rows, cutoff, passed, .. } = &mut self.progress;
        if let (Some(id), Some(first)) = (cutoff.first().and_then(|key| key.id), self.keys.first()) {
            let beyond = if first.descending { Comparison::Less } else { Comparison::Greater };
            let is_beyond = first.evaluator.surely(beyond, context.term(id), &batch, context)?;
            batch = batch.filter(&is_beyond.iter().map(|is_beyond| !is_beyond).collect::<Vec<_>>());
        }
        if batch.is_empty() {
            return Ok(());
        }
        for key in &mut self.keys {
            let values = key.evaluator.ids(&batch, context)?;
            batch.set(key.variable, values);
        }
        batch.project(&self.kept);
        if !cutoff.is_empty() {
            let is_within = |row| compare_with_cutoff(&self.keys, cutoff, &batch, row, context).is_le();
            let is_within: Vec<bool> = (0..batch.len()).map(is_within).collect();
            batch = batch.filter(&is_within);
        }
        rows.append(&batch)?;
        let wanted = self.window.end.saturating_sub(*passed).max(1);
        if rows.len() as u64 > wanted.saturating_mul(2).saturating_add(256) {
            self.prune(wanted, context)
        } else {
            Ok(())
        }
    }

    /// Keeps only the rows of the first `wanted` solutions.
    fn prune(&mut self, wanted: u64, context: &Context) -> Result<()> {
        let (order, rows, mut solutions) = (self.order(context)?, &self.progress.rows, 0u64);
        let is_needed = |&&row: &&u32| {
            let before = solutions;
            solutions = solutions.saturating_add(rows.weight(row as usize));
            before < wanted
        };
        let best = rows.try_gather(&order[..order.iter().take_while(is_needed).count()])?;
        let last_key = |key: &SortColumn| OrderKey::new(best.get(key.variable, best.len() - 1), context);
        (self.progress.cutoff, self.progress.rows) = (self.keys.iter().map(last_key).collect(), best);
        Ok(())
    }

    /// The order of the rows gathered. Each key sorts only the rows that the keys before it have left tied.
    fn order(&self, context: &Context) -> Result<Vec<u32>> {
        let rows = &self.progress.rows;
        let mut order = memory::with_capacity(rows.len())?;
        order.extend(0..rows.len() as u32);
        let mut tied = vec![0..rows.len(); usize::from(rows.len() > 1)];
        let by_value =
            self.keys.iter().skip(usize::from(self.rank.is_some())).map(|key| (key.variable, Some(key.descending)));
        let by_id = |&variable: &Variable| (variable, None);
        for (variable, descending) in self.rank.iter().map(by_id).chain(by_value).chain(self.columns.iter().map(by_id))
        {
            let Some(column) = rows.column(variable).filter(|_| !tied.is_empty()) else { continue };
            let mut ids = memory::with_capacity(tied.iter().map(Range::len).sum())?;
            ids.extend(tied.iter().flat_map(|run| &order[run.clone()]).map(|&row| column[row as usize]));
            tied = sort_runs(&mut order, &tied, &ranks(&ids, descending, context)?, context)?;
        }
        Ok(order)
    }

    /// Gathers all the rows, or if they come sorted by the first key, all those of some values of it.
    fn gather_part(&mut self, wanted: usize, context: &Context) -> Result<()> {
        let progress = &mut self.progress;
        progress.passed = progress.passed.saturating_add(std::mem::take(&mut progress.rows).solutions());
        progress.cutoff.clear();
        if let Some(first_rows) = progress.next_part.take() {
            self.add(first_rows, context)?;
        }
        loop {
            let size = if self.rank.is_some() { wanted.max(self.progress.pull_size * 2) } else { usize::MAX };
            self.progress.pull_size = size.min(context.batch_rows());
            let Some(batch) = self.inner.next(self.progress.pull_size, context)? else {
                self.progress.is_exhausted = true;
                return Ok(());
            };
            context.spend_on_rows(batch.len())?;
            if let Some((rank, ranks)) = self.rank.and_then(|rank| Some((rank, batch.column(rank)?))) {
                // Rows with the batch's last value may yet follow, so those start the next part.
                let (last, gathered) = (ranks[ranks.len() - 1], &self.progress.rows);
                let split = ranks.partition_point(|&other| other < last);
                if split > 0 || !gathered.is_empty() && gathered.get(rank, 0) < last {
                    self.progress.next_part = Some(batch.slice(split..batch.len()));
                    return self.add(batch.slice(0..split), context);
                }
            }
            self.add(batch, context)?;
        }
    }
}

fn compare_with_cutoff(
    keys: &[SortColumn],
    cutoff: &[OrderKey],
    batch: &Batch,
    row: usize,
    context: &Context,
) -> Ordering {
    for (key, cutoff) in keys.iter().zip(cutoff) {
        let id = batch.get(key.variable, row);
        let order = if id == cutoff.id { Ordering::Equal } else { OrderKey::new(id, context).compare(cutoff, context) };
        if order.is_ne() {
            return if key.descending { order.reverse() } else { order };
        }
    }
    Ordering::Equal
}

/// Numbers that are in the order of some terms' values, or with no direction given, in the order of their ids.
fn ranks(ids: &[Option<TermId>], descending: Option<bool>, context: &Context) -> Result<Vec<u32>> {
    let mut numbers = memory::with_capacity(ids.len())?;
    let Some(descending) = descending else {
        numbers.extend(ids.iter().map(|&id| TermId::number_of(id)));
        return Ok(numbers);
    };
    let mut distinct = RowSet::new(1);
    for chunk in ids.chunks(BATCH_ROWS) {
        context.spend_on_rows(chunk.len())?;
        numbers.extend(distinct.insert_all(chunk, chunk.len())?);
    }
    let SortedTerms { positions, ties } = sort_terms(distinct.cells(), context)?;
    let (mut rank_of, mut ties, mut rank) = (memory::filled(0, positions.len())?, ties.into_iter().peekable(), 0u32);
    for (position, place) in positions.into_iter().zip(0..) {
        rank += u32::from(ties.next_if_eq(&place).is_none());
        rank_of[position as usize] = if descending { !rank } else { rank };
    }
    numbers.iter_mut().for_each(|number| *number = rank_of[*number as usize]);
    Ok(numbers)
}

/// Sorts some runs of `order`, given the ranks of their rows end to end. Returns the runs that are still tied.
fn sort_runs(order: &mut [u32], runs: &[Range<usize>], ranks: &[u32], context: &Context) -> Result<Vec<Range<usize>>> {
    let (mut ranks, mut entries, mut tied) = (ranks.iter(), Vec::new(), Vec::new());
    for run in runs {
        context.spend_on_rows(run.len())?;
        entries.clear();
        entries.try_reserve(run.len())?;
        // With the rank above the row, an entry sorts as one number.
        entries.extend(
            order[run.clone()].iter().zip(&mut ranks).map(|(&row, &rank)| u64::from(rank) << 32 | u64::from(row)),
        );
        entries.sort_unstable();
        order[run.clone()].iter_mut().zip(&entries).for_each(|(row, &entry)| *row = entry as u32);
        let mut start = run.start;
        for equal in entries.chunk_by(|left, right| left >> 32 == right >> 32) {
            if equal.len() > 1 {
                memory::push(&mut tied, start..start + equal.len())?;
            }
            start += equal.len();
        }
    }
    Ok(tied)
}

impl Operator for Sort {
    fn open(&mut self, input: Batch) {
        self.progress = Progress::default();
        self.inner.open(input);
    }

    fn next(&mut self, wanted: usize, context: &Context) -> Result<Option<Batch>> {
        while self.progress.order.len() == 0 {
            if self.progress.is_exhausted {
                return Ok(None);
            }
            self.gather_part(wanted, context)?;
            let Progress { rows, passed, .. } = &self.progress;
            let (len, solutions) = (rows.len(), rows.solutions());
            if len > 0 && passed.saturating_add(solutions) <= self.window.start {
                // The whole part will be skipped, so only its size matters.
                let mut skipped = Batch::new(1);
                skipped.scale(vec![solutions]);
                return Ok(Some(skipped));
            }
            self.progress.order = self.order(context)?.into_iter();
        }
        let rows: Vec<u32> = self.progress.order.by_ref().take(wanted).collect();
        context.spend_on_rows(rows.len())?;
        Ok(Some(self.progress.rows.gather(&rows)))
    }
}
