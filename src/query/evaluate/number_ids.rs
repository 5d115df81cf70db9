//! Giving ids to computed numbers.

use foldhash::HashMap;

use super::{Literals, NumberKind, Numbers};
use crate::Result;
use crate::query::Context;
use crate::query::batch::Column;
use crate::term::vocabulary::XSD;
use crate::term::{Qualifier, TermId, TermKind};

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
    pub fn of_all(&mut self, Numbers { kind, values, .. }: &Numbers, context: &Context) -> Result<Column> {
        if self.kind.replace(*kind) != Some(*kind) || self.ids.len() > MOST_REMEMBERED {
            self.ids.clear();
        }
        let (mut ids, mut new, mut literals) = (vec![None; values.len()], Vec::new(), Literals::default());
        for (row, &value) in values.iter().enumerate().filter(|&(_, &value)| kind.is_complete(value)) {
            ids[row] = self.ids.get(&value.to_bits()).copied();
            if ids[row].is_none() {
                literals.write(&kind.number(value).text())?;
                literals.finish(row);
                new.push(row);
            }
        }
        if let Some(&first) = new.first() {
            let datatype = [XSD, kind.number(values[first]).type_name()].concat();
            literals.put_ids(Qualifier { kind: TermKind::Typed, text: &datatype }, &mut ids, context)?;
            self.ids.extend(new.into_iter().filter_map(|row| Some((values[row].to_bits(), ids[row]?))));
        }
        Ok(ids)
    }
}
