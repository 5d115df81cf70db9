//! Sections of statements: six columns, in which each value is a step from an earlier one.

use super::bytes::{Input, Output, damaged, follow, step};
use crate::{Result, stretches};

/// The statements in a full section.
const SECTION_ROWS: usize = 1 << 17;

/// A statement in the snapshot's own numbers.
#[derive(Debug, Clone, Copy, Default)]
pub struct Row {
    pub subject: u32,
    pub predicate: u32,
    pub object: u32,
    pub graph: u32,
    pub source: u32,
    pub line: u32,
}

/// What the steps start from. It begins anew with each section.
#[derive(Debug)]
struct History {
    previous: Row,
    /// The latest object of each predicate, by the predicate's number modulo the length.
    objects: [u32; 64],
}

impl Default for History {
    fn default() -> Self {
        Self { previous: Row::default(), objects: [0; 64] }
    }
}

impl History {
    /// The two numbers that an object is likely to be near. A class or a parent repeats from
    /// subject to subject, while a new literal was numbered just after what precedes it.
    #[inline(always)]
    fn guesses(&self, subject: u32, predicate: u32) -> [u32; 2] {
        let neighbour = if subject == self.previous.subject { self.previous.object } else { subject };
        [self.objects[predicate as usize % 64], neighbour]
    }

    #[inline(always)]
    fn record(&mut self, row: Row) {
        self.objects[row.predicate as usize % 64] = row.object;
        self.previous = row;
    }
}

#[derive(Debug, Default)]
pub struct Encoder {
    columns: [Output; 6],
    rows: usize,
    history: History,
}

impl Encoder {
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    pub fn is_full(&self) -> bool {
        self.rows == SECTION_ROWS
    }

    pub fn push(&mut self, row: Row) {
        let previous = self.history.previous;
        let [like, near] = self.history.guesses(row.subject, row.predicate).map(|guess| step(guess, row.object));
        let values = [
            step(previous.subject, row.subject),
            u64::from(row.predicate),
            if like < near { like << 1 } else { near << 1 | 1 },
            step(previous.graph, row.graph),
            step(previous.source, row.source),
            step(previous.line, row.line),
        ];
        self.columns.iter_mut().zip(values).for_each(|(column, value)| column.number(value));
        self.history.record(row);
        self.rows += 1;
    }

    /// Ends the section and starts the next.
    pub fn take(&mut self) -> Result<Vec<u8>> {
        let Self { columns, rows, .. } = std::mem::take(self);
        let mut section = Output::default();
        section.number(rows as u64);
        for Output(column) in &columns {
            section.counted(if column.iter().all(|&byte| byte == 0) { &[] } else { column })?;
        }
        Ok(section.0)
    }
}

/// A column being read. One that was written empty holds only zeros.
struct Column<'a>(Option<Input<'a>>);

impl Column<'_> {
    #[inline(always)]
    fn next(&mut self) -> Result<u64> {
        self.0.as_mut().map_or(Ok(0), Input::number)
    }
}

/// Calls `visit` with each row of a section.
#[inline]
pub fn decode(mut input: Input<'_>, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    let rows = input.size()?;
    let mut column = || input.counted().map(|bytes| Column(Some(bytes).filter(|bytes| !bytes.0.is_empty())));
    let mut columns = [column()?, column()?, column()?, column()?, column()?, column()?];
    let [subjects, predicates, objects, graphs, sources, lines] = &mut columns;
    let mut history = History::default();
    if rows > SECTION_ROWS {
        return Err(damaged("a section has too many statements"));
    }
    stretches::try_for_each(0..rows, &mut |part| {
        for _ in part {
            let previous = history.previous;
            let subject = follow(previous.subject, subjects.next()?)?;
            let predicate = u32::try_from(predicates.next()?).map_err(|_| damaged("a predicate is out of range"))?;
            let object = objects.next()?;
            let row = Row {
                subject,
                predicate,
                object: follow(history.guesses(subject, predicate)[object as usize & 1], object >> 1)?,
                graph: follow(previous.graph, graphs.next()?)?,
                source: follow(previous.source, sources.next()?)?,
                line: follow(previous.line, lines.next()?)?,
            };
            history.record(row);
            visit(row)?;
        }
        Ok(())
    })?;
    columns.into_iter().filter_map(|column| column.0).chain([input]).try_for_each(Input::end)
}
