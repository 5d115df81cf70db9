//! Computed literals, which are gathered so that they can be given their ids together.

use std::ops::Range;

use crate::Result;
use crate::query::Context;
use crate::query::batch::Column;
use crate::term::vocabulary::XSD_STRING;
use crate::term::{Qualifier, TermId, TermKind, check_size};

/// The qualifier of text in a language, or of plain text if that is empty.
pub fn text_qualifier(language: &str) -> Qualifier<'_> {
    match language {
        "" => Qualifier { kind: TermKind::Typed, text: XSD_STRING },
        _ => Qualifier { kind: TermKind::Tagged, text: language },
    }
}

/// Literals with one datatype or language, each for a row of a column.
#[derive(Debug, Default)]
pub struct Literals {
    /// Their texts, end to end, and then the text of the literal that is being written.
    buffer: String,
    /// The row of each, and where its text lies.
    entries: Vec<(usize, Range<usize>)>,
}

impl Literals {
    fn written(&self) -> usize {
        self.entries.last().map_or(0, |entry| entry.1.end)
    }

    /// Appends to the text of the next literal.
    #[inline]
    pub fn write(&mut self, text: &str) -> Result<()> {
        check_size(self.buffer.len() - self.written() + text.len())?;
        self.buffer.try_reserve(text.len())?;
        crate::compact::push_text(&mut self.buffer, text);
        Ok(())
    }

    /// Makes what has been written since the last literal the literal of a row.
    #[inline]
    pub fn finish(&mut self, row: usize) {
        self.entries.push((row, self.written()..self.buffer.len()));
    }

    /// Puts the id of each literal in its row.
    pub fn put_ids(&self, qualifier: Qualifier<'_>, column: &mut [Option<TermId>], context: &Context) -> Result<()> {
        let texts: Vec<&str> = self.entries.iter().map(|entry| &self.buffer[entry.1.clone()]).collect();
        let ids: Column = context.literal_ids(qualifier, &texts)?;
        self.entries.iter().zip(ids).for_each(|(entry, id)| column[entry.0] = id);
        Ok(())
    }
}
