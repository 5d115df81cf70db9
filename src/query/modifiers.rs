//! `DISTINCT`, `OFFSET` and `LIMIT` from outside a query, applied to the result that the query gives by itself.

use super::algebra::{Algebra, Select};
use super::{Form, Query};

impl Query {
    /// Drops repeated rows or triples.
    pub(crate) fn make_distinct(&mut self) {
        let is_sliced = self.select.offset > 0 || self.select.limit.is_some();
        match &mut self.form {
            Form::Select if !is_sliced => self.select.distinct = true,
            Form::Select if !self.select.distinct => {
                // The query's own slice counts the repeats, so it has to come first.
                let mut inner = std::mem::replace(&mut self.select, Select::new(Algebra::UNIT, &[]));
                for (_, outer) in &mut inner.columns {
                    let name = self.variables.name(*outer).to_owned();
                    *outer = self.variables.add(&name);
                }
                let columns: Vec<_> = inner.columns.iter().map(|&(_, outer)| outer).collect();
                self.select = Select { distinct: true, ..Select::new(Algebra::Select(Box::new(inner)), &columns) };
            }
            Form::Construct { distinct, .. } => *distinct = true,
            _ => {}
        }
    }

    /// Skips `offset` of a `SELECT`'s rows, and keeps at most `limit` of the rest.
    pub(crate) fn slice_rows(&mut self, offset: u64, limit: Option<u64>) {
        if let Form::Select = self.form {
            let remaining = self.select.limit.map(|own| own.saturating_sub(offset));
            self.select.limit = remaining.into_iter().chain(limit).min();
            self.select.offset = self.select.offset.saturating_add(offset);
        }
    }
}
