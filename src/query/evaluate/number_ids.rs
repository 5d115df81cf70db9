//! Giving ids to computed numbers.

use foldhash::HashMap;

use super::{NumberKind, Numbers};
use crate::Result;
use crate::query::Context;
use crate::query::batch::Column;
use crate::term::TermId;
use crate::term::value::Numeric;

/// At most this many numbers are remembered.
const MOST_REMEMBERED: usize = 1 << 16;

/// Remembers the ids of recent numbers, because writing a number and looking its text up is slow.
#[derive(Debug, Default)]
pub struct NumberIds {
    /// The kind of the numbers in `ids`.
    kind: Option<NumberKind>,
    /// By the bits of the value.
    ids: HashMap<u64, TermId>,
}

impl NumberIds {
    /// The id of each number that is [complete](NumberKind::is_complete).
    pub fn of_all(&mut self, Numbers { kind, values }: &Numbers, context: &Context) -> Result<Column> {
        if self.kind.replace(*kind) != Some(*kind) || self.ids.len() > MOST_REMEMBERED {
            self.ids.clear();
        }
        let mut ids = vec![None; values.len()];
        for (id, &value) in ids.iter_mut().zip(values).filter(|&(_, &value)| kind.is_complete(value)) {
            *id = Some(match self.ids.get(&value.to_bits()) {
                Some(&known) => known,
                None => self.remember(value, &kind.number(value), context)?,
            });
        }
        Ok(ids)
    }

    #[cold]
    fn remember(&mut self, value: f64, number: &Numeric, context: &Context) -> Result<TermId> {
        let id = context.id(number.to_term().as_ref())?;
        self.ids.insert(value.to_bits(), id);
        Ok(id)
    }
}
