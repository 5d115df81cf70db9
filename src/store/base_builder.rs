//! Builds a base from statements in any order, by three counting sorts.
//!
//! Grouping by subject and sorting each small group gives SPO, and [`counting_sort`] gives the other two.

use super::base::{Base, Permutation, Predicate};
use super::counting_sort::{self, SEEN, accumulate};
use super::origins::Origins;
use super::sorted_rows::SortedRows;
use super::{Origin, SourceId, Statement};
use crate::compact::{IdRanks, IdSet, Packed, chunked, memory};
use crate::term::TermId;
use crate::{Error, Result};

/// Statements that can be gone through more than once, with the same result.
pub(super) trait Statements {
    /// Calls `visit` with one [chunk](crate::compact::chunked) of statements at a time. It may change the chunk.
    fn visit(&self, visit: &mut dyn FnMut(&mut Vec<Statement>));

    /// Takes all the statements, if they are known to be in the order of SPO already.
    fn take_sorted(&mut self) -> Option<SortedRows> {
        None
    }
}

/// Builds a base of statements whose ids are all below `bound`. They are dropped as soon as they have been copied. A
/// statement that is given twice keeps the lower of its line numbers.
pub(super) fn build(mut statements: Box<dyn Statements + '_>, bound: usize) -> Result<Base> {
    let mut counts = memory::filled(0, bound + 1)?;
    let (survey, spo, origins, subjects) = match statements.take_sorted() {
        Some(sorted) => pack(sorted, bound)?,
        None => {
            let survey = survey(&*statements, &mut counts)?;
            let mut rows = group_by_subject(&*statements, &survey, &mut counts)?;
            drop(statements);
            let offsets = &mut counts[..=survey.subject as usize + 1];
            let subjects = sort_groups(&mut rows, offsets)?;
            let spo =
                Permutation { offsets: Packed::from_values(offsets)?, second: rows.predicates, third: rows.objects };
            (survey, spo, rows.origins, subjects)
        }
    };

    let mut predicates = memory::with_capacity(survey.predicates.set().len())?;
    predicates.extend(survey.predicates.set().iter().map(|id| Predicate { id, subjects: 0, objects: 0 }));
    counts.fill(0);
    let counts = &mut counts[..=survey.object as usize + 1];
    let pso = counting_sort::by_predicate(&spo, [survey.subject, survey.object], &mut predicates, counts)?;
    let ops = counting_sort::by_object(&pso, survey.subject, &mut predicates, counts)?;
    memory::ensure_headroom()?;
    Ok(Base::new(predicates, [spo, pso, ops], origins, subjects))
}

/// The number of statements, their predicates, and the greatest value of each other field.
struct Survey {
    len: usize,
    predicates: IdRanks,
    subject: u32,
    object: u32,
    graph: u32,
    least_source: u32,
    source: u32,
    line: u32,
}

impl Survey {
    fn greatest_rank(&self) -> u32 {
        self.predicates.set().len().saturating_sub(1) as u32
    }
}

/// Packs rows that are sorted already into SPO. The last part of the result is the number of subjects.
fn pack(sorted: SortedRows, bound: usize) -> Result<(Survey, Permutation, Origins, usize)> {
    let SortedRows { mut offsets, predicates: mut ranks, objects, lines, source: SourceId(source), .. } = sorted;
    let (len, subject) = (objects.len(), offsets.len() as u32 - 1);
    memory::push(&mut offsets, len as u32)?;
    let (mut predicates, mut object, mut subjects) = (IdSet::with_bound(bound)?, 0, 0);
    chunked::for_each(0..len, &mut |rows| {
        for run in ranks[rows.clone()].chunk_by(PartialEq::eq) {
            predicates.insert(TermId::from_stored(run[0]));
        }
        object = objects[rows].iter().fold(object, |greatest, &own| greatest.max(own));
    });
    let predicates = predicates.into_ranks()?;
    chunked::for_each(0..len, &mut |rows| {
        ranks[rows].iter_mut().for_each(|entry| *entry = predicates.rank(TermId::from_stored(*entry)));
    });
    chunked::for_each(0..offsets.len() - 1, &mut |part| {
        subjects += part.filter(|&at| offsets[at] < offsets[at + 1]).count()
    });
    let [offsets, second, third, lines] = [offsets, ranks, objects, lines].map(|column| Packed::from_values(&column));
    let origins = Origins { least_source: source, lines: lines?, ..Origins::default() };
    let survey = Survey { len, predicates, subject, object, graph: 0, least_source: source, source, line: 0 };
    Ok((survey, Permutation { offsets: offsets?, second: second?, third: third? }, origins, subjects))
}

/// Goes through the statements once to size the columns, and puts the number of each subject's statements in `counts`.
fn survey(statements: &dyn Statements, counts: &mut [u32]) -> Result<Survey> {
    let mut predicates = IdSet::with_bound(counts.len())?;
    let (mut len, mut greatest, mut least_source) = (0u64, [0; 5], u32::MAX);
    statements.visit(&mut |chunk| {
        let [mut subject, mut object, mut graph, mut source, mut line] = greatest;
        for &Statement { triple, origin } in &*chunk {
            counts[triple.subject.index()] += 1;
            predicates.insert(triple.predicate);
            subject = triple.subject.get().max(subject);
            object = triple.object.get().max(object);
            graph |= TermId::number_of(origin.graph);
            least_source = origin.source.0.min(least_source);
            source = origin.source.0.max(source);
            line |= origin.line;
        }
        (len, greatest) = (len + chunk.len() as u64, [subject, object, graph, source, line]);
    });
    let [subject, object, graph, source, line] = greatest;
    if len > i32::MAX as u64 {
        return Err(Error::limit("Too many triples for one store"));
    }
    let (predicates, least_source) = (predicates.into_ranks()?, least_source.min(source));
    Ok(Survey { len: len as usize, predicates, subject, object, graph, least_source, source, line })
}

/// The columns of SPO while they are being sorted.
struct Rows {
    predicates: Packed,
    objects: Packed,
    origins: Origins,
    /// The subjects whose rows may be out of order, or repeat a triple.
    unsorted: IdSet,
}

/// A sort key and an origin. The key has the predicate's rank in its high half and the object in its low half.
type Row = (u64, Origin);

impl Rows {
    #[inline(always)]
    fn key(&self, row: usize) -> u64 {
        u64::from(self.predicates.get(row)) << 32 | u64::from(self.objects.get(row))
    }

    #[inline(always)]
    fn set(&mut self, row: usize, (key, origin): Row) {
        self.predicates.set(row, (key >> 32) as u32);
        self.objects.set(row, key as u32);
        if !self.origins.is_uniform() {
            self.origins.graphs.set(row, TermId::number_of(origin.graph));
            self.origins.sources.set(row, origin.source.0 - self.origins.least_source);
        }
        self.origins.lines.set(row, origin.line);
    }
}

/// A counting sort by subject. Each subject's count in `counts` becomes the offset at which its rows end.
fn group_by_subject(statements: &dyn Statements, survey: &Survey, counts: &mut [u32]) -> Result<Rows> {
    let column = |greatest| Packed::zeroed(survey.len, greatest);
    let origins = Origins {
        graphs: column(survey.graph)?,
        sources: column(survey.source - survey.least_source)?,
        least_source: survey.least_source,
        lines: column(survey.line)?,
        further: Vec::new(),
    };
    let mut rows = Rows {
        predicates: column(survey.greatest_rank())?,
        objects: column(survey.object)?,
        origins,
        unsorted: IdSet::with_bound(counts.len())?,
    };
    accumulate(counts);
    let mut run: Vec<Row> = Vec::new();
    statements.visit(&mut |chunk| {
        // A subject's statements mostly come together. Sorting them before they are packed saves unpacking them later.
        for together in chunk.chunk_by(|left, right| left.triple.subject == right.triple.subject) {
            run.clear();
            run.extend(together.iter().map(|Statement { triple, origin }| {
                (u64::from(survey.predicates.rank(triple.predicate)) << 32 | u64::from(triple.object.get()), *origin)
            }));
            let is_ascending = |run: &[Row]| run.is_sorted_by(|left, right| left.0 < right.0);
            let was_ascending = is_ascending(&run);
            if !was_ascending {
                run.sort_unstable();
            }
            let subject = together[0].triple.subject;
            let next = counts[subject.index()];
            if next & SEEN != 0 || !was_ascending && !is_ascending(&run) {
                rows.unsorted.insert(subject);
            }
            run.iter().zip((next & !SEEN) as usize..).for_each(|(&row, place)| rows.set(place, row));
            counts[subject.index()] = (next + run.len() as u32) | SEEN;
        }
    });
    Ok(rows)
}

/// Sorts each subject's rows and leaves one for each triple. Turns the `offsets` from ends into
/// starts, and returns the number of subjects.
fn sort_groups(rows: &mut Rows, offsets: &mut [u32]) -> Result<usize> {
    let mut group: Vec<Row> = Vec::new();
    let (mut start, mut kept, mut subjects) = (0, 0, 0);
    chunked::try_for_each(0..offsets.len(), &mut |part| {
        for subject in part {
            let end = (std::mem::replace(&mut offsets[subject], kept as u32) & !SEEN) as usize;
            let range = std::mem::replace(&mut start, end)..end;
            if range.is_empty() {
                continue;
            }
            subjects += 1;
            if kept == range.start && !rows.unsorted.contains(TermId::from_stored(subject as u32)) {
                kept = end;
                continue;
            }
            group.clear();
            group.try_reserve(range.len())?;
            group.extend(range.map(|row| (rows.key(row), rows.origins.first(row))));
            group.sort_unstable();
            let mut previous: Option<Row> = None;
            for &row in &group {
                match previous.replace(row) {
                    Some((key, origin)) if key == row.0 && origin.same_place(row.1) => {}
                    Some((key, _)) if key == row.0 => {
                        memory::push(&mut rows.origins.further, (kept as u32 - 1, row.1))?
                    }
                    _ => {
                        rows.set(kept, row);
                        kept += 1;
                    }
                }
            }
        }
        Ok(())
    })?;
    let Rows { predicates, objects, origins, .. } = rows;
    for column in [predicates, objects, &mut origins.graphs, &mut origins.sources, &mut origins.lines] {
        column.truncate(kept);
    }
    origins.further.shrink_to_fit();
    Ok(subjects)
}
