//! Sections of statements: six columns, in which each value is stored as its difference from an earlier one.

use super::damaged;
use crate::Result;
use crate::compact::bytes::{Input, Output, apply_delta, zigzag_delta};
use crate::compact::chunked::{self, CHUNK};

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

/// The earlier values that differences are taken from. It is reset for each section.
#[derive(Debug, Clone)]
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
        let [from_same_predicate, from_neighbour] =
            self.history.guesses(row.subject, row.predicate).map(|guess| zigzag_delta(guess, row.object));
        let values = [
            zigzag_delta(previous.subject, row.subject),
            u64::from(row.predicate),
            if from_same_predicate < from_neighbour { from_same_predicate << 1 } else { from_neighbour << 1 | 1 },
            zigzag_delta(previous.graph, row.graph),
            zigzag_delta(previous.source, row.source),
            zigzag_delta(previous.line, row.line),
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

/// Fills `numbers` from a column. One that was written empty holds only zeros.
#[inline(never)]
fn read_column(column: &mut Option<Input<'_>>, numbers: &mut [u64]) -> Result<()> {
    let Some(mut input) = *column else { return Ok(()) };
    for number in numbers {
        *number = input.number()?;
    }
    *column = Some(input);
    Ok(())
}

/// Decodes rows from the numbers of the six columns, and tells whether every value fits 32 bits.
#[inline(never)]
fn combine(numbers: &[[u64; CHUNK]; 6], history: &mut History, rows: &mut [Row]) -> bool {
    let [subjects, predicates, objects, graphs, sources, lines] = numbers;
    let (mut own, mut excess) = (history.clone(), 0);
    for (at, row) in rows.iter_mut().enumerate().take(CHUNK) {
        let mut narrow = |number: u64| {
            excess |= number;
            number as u32
        };
        let previous = own.previous;
        let (subject, predicate) = (narrow(apply_delta(previous.subject, subjects[at])), narrow(predicates[at]));
        *row = Row {
            subject,
            predicate,
            object: narrow(apply_delta(own.guesses(subject, predicate)[objects[at] as usize & 1], objects[at] >> 1)),
            graph: narrow(apply_delta(previous.graph, graphs[at])),
            source: narrow(apply_delta(previous.source, sources[at])),
            line: narrow(apply_delta(previous.line, lines[at])),
        };
        own.record(*row);
    }
    *history = own;
    excess >> 32 == 0
}

/// Calls `visit` with the rows of a section, a chunk at a time.
pub fn decode(mut input: Input<'_>, visit: &mut dyn FnMut(&[Row]) -> Result<()>) -> Result<()> {
    let len = input.size()?;
    if len > SECTION_ROWS {
        return Err(damaged("a section has too many statements"));
    }
    let mut column = || input.counted().map(|bytes| Some(bytes).filter(|bytes| !bytes.0.is_empty()));
    let mut columns = [column()?, column()?, column()?, column()?, column()?, column()?];
    let (mut history, mut numbers, mut rows) = (History::default(), [[0; CHUNK]; 6], [Row::default(); CHUNK]);
    chunked::try_for_each(0..len, &mut |part| {
        let rows = &mut rows[..part.len()];
        for (column, numbers) in columns.iter_mut().zip(&mut numbers) {
            read_column(column, &mut numbers[..rows.len()])?;
        }
        if combine(&numbers, &mut history, rows) { visit(rows) } else { Err(damaged("a number is out of range")) }
    })?;
    columns.into_iter().flatten().chain([input]).try_for_each(Input::end)
}
