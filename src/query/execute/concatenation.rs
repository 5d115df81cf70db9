//! `GROUP_CONCAT`.

use std::ops::Range;

use crate::Result;
use crate::compact::memory;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::{BATCH_ROWS, Batch, Column, gather};
use crate::query::evaluate::{Literals, TermText, TextReader, text_qualifier};
use crate::query::row_set::{Groups, group_by_number};

/// The values of all groups. They are joined only at the end, so that a group needs no string of its own.
#[derive(Default)]
pub struct Concatenation {
    pub group_count: usize,
    values: Batch,
    group_of_value: Vec<u32>,
    by_group: Option<Groups>,
}

impl Concatenation {
    /// Takes in rows with one bound column, given the group of each.
    pub fn add(&mut self, values: &Batch, groups: &[u32]) -> Result<()> {
        self.group_of_value.try_reserve(groups.len())?;
        self.group_of_value.extend_from_slice(groups);
        self.values.append(values)
    }

    /// The results of a range of groups. `variable` is that of the values' column.
    pub fn joined(
        &mut self,
        variable: Variable,
        separator: &str,
        groups: Range<usize>,
        context: &Context,
    ) -> Result<Column> {
        let by_group = match self.by_group.take() {
            Some(by_group) => by_group,
            None => group_by_number(&self.group_of_value, self.group_count)?,
        };
        let by_group = &*self.by_group.insert(by_group);
        let first = by_group.range(groups.start as u32).start as usize;
        let rows = &by_group.members[first..by_group.range(groups.end as u32 - 1).end as usize];
        let ids = self.values.column(variable).unwrap_or_default();
        let (mut results, mut literals) = (vec![None; groups.len()], Literals::default());
        let (mut reader, local_terms) = (TextReader::default(), context.local_terms());
        let (dictionary, mut texts) = (context.view().dictionary(), memory::with_capacity(rows.len())?);
        for chunk in rows.chunks(BATCH_ROWS) {
            let ids = gather(ids, chunk);
            dictionary.prefetch(&ids);
            for id in ids {
                texts.push(id.map_or(TermText::None, |id| reader.read(id, dictionary, &local_terms)));
            }
        }
        for (place, group) in groups.enumerate() {
            let range = by_group.range(group as u32);
            let range = range.start as usize - first..range.end as usize - first;
            let (texts, rows) = (&texts[range.clone()], &rows[range]);
            if let ([TermText::String(_)], &[row]) = (texts, rows)
                && self.values.weight(row as usize) == 1
            {
                results[place] = ids[row as usize];
            } else if !texts.iter().any(|text| matches!(text, TermText::None)) {
                let weights = rows.iter().map(|&row| self.values.weight(row as usize));
                join(&mut texts.iter().copied().zip(weights), separator, &mut literals, context)?;
                literals.finish(place);
            }
        }
        drop(local_terms);
        literals.put_ids(text_qualifier(""), &mut results, context)?;
        Ok(results)
    }
}

/// Writes texts, each as often as its weight says, with a separator between them.
fn join<'a>(
    texts: &mut impl Iterator<Item = (TermText<'a>, u64)>,
    separator: &str,
    out: &mut Literals,
    context: &Context,
) -> Result<()> {
    let mut before = "";
    for (text, weight) in texts {
        for _ in 0..weight {
            context.tick()?;
            out.write(std::mem::replace(&mut before, separator))?;
            match text {
                TermText::String(own) | TermText::Tagged(own, _) | TermText::Typed(own) => out.write(own)?,
                TermText::Iri(namespace, local) => out.write(namespace).and_then(|()| out.write(local))?,
                TermText::None => {}
            }
        }
    }
    Ok(())
}
