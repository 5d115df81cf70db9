//! `GROUP_CONCAT`.

use std::ops::Range;

use crate::Result;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::{Batch, Column};
use crate::query::evaluate::{TermText, TextReader};
use crate::query::row_set::{Groups, group_by_number};
use crate::term::{TermId, TermRef, append_text};

/// The values of all groups. They are joined only at the end, so that a group needs no string of its own.
#[derive(Default)]
pub struct Concatenation {
    pub group_count: usize,
    values: Batch,
    group_of_value: Vec<u32>,
    by_group: Option<Groups>,
}

/// What the values of one group come to.
enum Joined {
    /// The text that has been written.
    Text,
    /// Its only value, which is plain text already.
    Same(TermId),
    /// A value has no text.
    Error,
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
        let (mut reader, mut text, mut results) = (TextReader::default(), String::new(), Vec::new());
        for group in groups {
            let range = by_group.range(group as u32);
            let rows = &by_group.members[range.start as usize..range.end as usize];
            text.clear();
            results.push(match self.join(variable, rows, separator, &mut reader, &mut text, context)? {
                Joined::Text => Some(context.id(TermRef::string(&text))?),
                Joined::Same(id) => Some(id),
                Joined::Error => None,
            });
        }
        self.by_group = Some(by_group);
        Ok(results)
    }

    fn join(
        &self,
        variable: Variable,
        rows: &[u32],
        separator: &str,
        reader: &mut TextReader,
        text: &mut String,
        context: &Context,
    ) -> Result<Joined> {
        let (ids, local_terms, mut is_first) =
            (self.values.column(variable).unwrap_or_default(), context.local_terms(), true);
        for &row in rows {
            let (Some(id), weight) = (ids[row as usize], self.values.weight(row as usize)) else { continue };
            let (namespace, own) = match reader.read(id, context.view().dictionary(), &local_terms) {
                TermText::String(_) if rows.len() == 1 && weight == 1 => return Ok(Joined::Same(id)),
                TermText::String(own) | TermText::Tagged(own, _) | TermText::Typed(own) => ("", own),
                TermText::Iri(namespace, own) => (namespace, own),
                TermText::None => return Ok(Joined::Error),
            };
            for _ in 0..weight {
                context.tick()?;
                let before = if std::mem::take(&mut is_first) { "" } else { separator };
                for part in [before, namespace, own].into_iter().filter(|part| !part.is_empty()) {
                    append_text(text, part)?;
                }
            }
        }
        Ok(Joined::Text)
    }
}
