//! The operators that test or extend each solution by itself.

use super::Transform;
use crate::Result;
use crate::compact::CollectVec;
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::{Batch, selected};
use crate::query::evaluate::BatchEvaluator;
use crate::query::variable_set::VariableSet;
use crate::term::value::{Temporal, TypedValue};
use crate::term::{TermId, TermRef, ValueKind};

/// Keeps the rows for which a condition holds, with the columns of some variables.
pub struct Filter(pub BatchEvaluator, pub VariableSet);

impl Transform for Filter {
    fn apply(&mut self, mut input: Batch, context: &Context) -> Result<Batch> {
        let holds = self.0.holds(&input, context)?;
        input.project(&self.1);
        Ok(input.filter(&holds))
    }
}

/// Binds a variable. If that has a value already, the two must agree.
pub struct Extend(pub Variable, pub BatchEvaluator);

impl Transform for Extend {
    fn apply(&mut self, input: Batch, context: &Context) -> Result<Batch> {
        let values = self.1.ids(&input, context)?;
        Ok(input.merge(Batch::of_column(self.0, values)))
    }
}

/// Moves the values of each first variable to the second, which leaves the first unbound.
pub struct Rename(pub Vec<(Variable, Variable)>);

impl Transform for Rename {
    fn apply(&mut self, mut input: Batch, _: &Context) -> Result<Batch> {
        for &(from, to) in &self.0 {
            if let Some(column) = input.remove(from) {
                input.set(to, column);
            }
        }
        Ok(input)
    }
}

/// Binds a variable to a key for a hash join on an expression, and drops the rows where that has no value.
///
/// Equal values have the same key, even when they are different terms, such as 1 and 1.0. Unequal values
/// may share a key too, so the equality must still be tested after the join.
pub struct JoinKey {
    pub variable: Variable,
    pub evaluator: BatchEvaluator,
    /// Whether the key of a text is its hash, so that computed text needs no id. Otherwise it is its id.
    /// Both sides of a join must agree on this.
    pub hashes_text: bool,
}

impl Transform for JoinKey {
    fn apply(&mut self, mut input: Batch, context: &Context) -> Result<Batch> {
        let mut keys = match self.hashes_text {
            true => self.evaluator.of_texts(hash_of, &input, context)?,
            false => vec![None; input.len()],
        };
        let rows = selected(&keys.iter().map(Option::is_none).collect_vec());
        let ids = if rows.is_empty() { Vec::new() } else { self.evaluator.ids(&input.gather(&rows), context)? };
        for ((&row, &id), decoded) in rows.iter().zip(&ids).zip(context.decode(&ids)?) {
            keys[row as usize] = id.map(|id| match decoded.kind {
                ValueKind::String | ValueKind::Tagged if self.hashes_text => {
                    context.with_term(id, |term| hash_of(term.parts().2))
                }
                ValueKind::Iri | ValueKind::Blank | ValueKind::String | ValueKind::Tagged => id,
                _ => context.with_term(id, key_of_value).map_or(id, TermId::from_stored),
            });
        }
        let has_key: Vec<bool> = keys.iter().map(Option::is_some).collect_vec();
        input.set(self.variable, keys);
        Ok(input.filter(&has_key))
    }
}

fn hash_of(text: &str) -> TermId {
    TermId::from_stored(xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32)
}

/// A number that equal values share, or `None` for a term that equals only itself.
fn key_of_value(term: TermRef<'_>) -> Option<u32> {
    Some(match TypedValue::of(term) {
        // Any number may be compared as a float. Adding zero turns −0 into 0.
        TypedValue::Number(number) => (number.to_f64() as f32 + 0.0).to_bits(),
        TypedValue::Temporal(Temporal::Moment(moment)) => (moment.attoseconds() % 4_294_967_291) as u32,
        TypedValue::Boolean(truth) => 1 + u32::from(truth),
        TypedValue::Temporal(Temporal::Duration(_)) | TypedValue::Triple => 1,
        TypedValue::Resource | TypedValue::String(_) | TypedValue::Tagged(..) | TypedValue::Unknown => return None,
    })
}
