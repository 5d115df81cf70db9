//! The kernels for conditions. In their results, `None` is a row that they leave to the row evaluator.

use super::kernels::Kernels;
use super::texts::Text;
use crate::Result;
use crate::query::expression::{Comparison, Expression, Function, Operator};
use crate::store::gallop;
use crate::term::{Decoded, TermId, ValueKind};

type Truths = Vec<Option<bool>>;

/// A longer list after `IN` is left to the planner, which makes a set of it, or to the row evaluator.
const LONGEST_LIST: usize = 64;

fn is_decided(truths: &[Option<bool>]) -> bool {
    truths.iter().fold(true, |all, truth| all & truth.is_some())
}

/// Decides the rows that are still open.
fn fill(truths: &mut Truths, more: Option<Truths>) {
    truths.iter_mut().zip(more.into_iter().flatten()).for_each(|(truth, more)| *truth = truth.or(more));
}

/// Joins in one more operand of `||`, for which true is decisive, or of `&&`, for which false is.
fn combine(truths: &mut Truths, more: Truths, decisive: bool) {
    for (truth, more) in truths.iter_mut().zip(more) {
        *truth = if *truth == Some(!decisive) || more == Some(decisive) { more } else { *truth };
    }
}

impl Kernels<'_> {
    pub fn truths(&self, expression: &Expression) -> Result<Truths> {
        let len = self.batch.len();
        let (operator, arguments) = match expression {
            Expression::Bound(variable) => {
                return Ok(self.batch.values(*variable).iter().map(|id| Some(id.is_some())).collect());
            }
            Expression::Among(variable, ids) => {
                let mut hint = 0;
                let is_among = |id: &Option<TermId>| id.map(|id| gallop(ids, id, &mut hint).is_some());
                return Ok(self.batch.values(*variable).iter().map(is_among).collect());
            }
            Expression::Call(operator, arguments) => (operator, &arguments[..]),
            _ => return Ok(vec![None; len]),
        };
        let truths = match (operator, arguments) {
            (Operator::Not, [argument]) => {
                Some(self.truths(argument)?.into_iter().map(|truth| truth.map(|truth| !truth)).collect())
            }
            (Operator::And | Operator::Or, _) if arguments.len() <= LONGEST_LIST => {
                let decisive = matches!(operator, Operator::Or);
                let mut truths = vec![Some(!decisive); len];
                for argument in arguments {
                    combine(&mut truths, self.truths(argument)?, decisive);
                }
                Some(truths)
            }
            (Operator::In, [sought, list @ ..]) if (1..=LONGEST_LIST).contains(&list.len()) => {
                let mut truths = vec![Some(false); len];
                for item in list {
                    combine(&mut truths, self.compare(Comparison::Equal, sought, item)?, true);
                }
                Some(truths)
            }
            (Operator::Compare(comparison), [left, right]) => Some(self.compare(*comparison, left, right)?),
            (Operator::SameTerm, [left, right]) => self.terms(left).zip(self.terms(right)).map(|(left, right)| {
                left.iter().zip(right).map(|(left, right)| left.zip(right).map(|(left, right)| left == right)).collect()
            }),
            (Operator::Function(function), [Expression::Variable(variable)]) => {
                self.test_kind(*function, &self.batch.values(*variable))?
            }
            (Operator::Function(function), [text, rest @ ..]) => self.test_text(*function, text, rest)?,
            _ => None,
        };
        Ok(truths.unwrap_or_else(|| vec![None; len]))
    }

    /// Tries the two sides as terms, as numbers and as text, until every row is decided.
    pub fn compare(&self, comparison: Comparison, left: &Expression, right: &Expression) -> Result<Truths> {
        let identity = if comparison == Comparison::Equal { self.compare_identity(left, right)? } else { None };
        let mut truths = identity.unwrap_or_else(|| vec![None; self.batch.len()]);
        // A constant is the quickest to find unsuitable.
        let is_constant = |side: &Expression| matches!(side, Expression::Constant(_));
        let (comparison, first, second) =
            if is_constant(right) { (comparison.mirrored(), right, left) } else { (comparison, left, right) };
        if !is_decided(&truths)
            && let Some(first) = self.numbers(first)?
            && let Some(second) = self.numbers(second)?
        {
            fill(&mut truths, first.compare(comparison, second));
        }
        if !is_decided(&truths)
            && let Some(first) = self.texts(first)?
            && let Some(second) = self.texts(second)?
        {
            let truth = |(first, second): (Option<Text<'_>>, Option<Text<'_>>)| {
                let (first, second) = first.zip(second)?;
                match comparison {
                    Comparison::Equal => Some(first.is_same(second)),
                    _ => (first.language == second.language).then(|| comparison.admits(first.text.cmp(second.text))),
                }
            };
            fill(&mut truths, Some(first.into_iter().zip(second).map(truth).collect()));
        }
        Ok(truths)
    }

    /// The ids of a variable or a constant. A constant that no row can hold gets an id that no term has.
    fn terms(&self, expression: &Expression) -> Option<Vec<Option<TermId>>> {
        match expression {
            Expression::Variable(variable) => Some(self.batch.values(*variable).into_owned()),
            Expression::Constant(term) => {
                Some(vec![self.context.find(term.as_ref()).or(Some(TermId::MAX)); self.batch.len()])
            }
            _ => None,
        }
    }

    /// `=` for the rows where it only asks whether two terms are the same.
    fn compare_identity(&self, left: &Expression, right: &Expression) -> Result<Option<Truths>> {
        use ValueKind::{Blank, Iri, String, Tagged};
        let (Expression::Variable(variable), other) = (left, right) else {
            return if matches!(right, Expression::Variable(_)) {
                self.compare_identity(right, left)
            } else {
                Ok(None)
            };
        };
        let Some(other_ids) = self.terms(other) else { return Ok(None) };
        let other_kinds = match other {
            Expression::Constant(term) => vec![Decoded::of(term.as_ref()); self.batch.len()],
            _ => self.context.decode(&other_ids)?,
        };
        let ids = self.batch.values(*variable);
        let is_only_itself = |term: &Decoded| matches!(term.kind, Iri | Blank | Tagged);
        // There is no need to look at the terms of one side if those of the other settle the matter.
        let kinds = if other_kinds.iter().all(is_only_itself) { Vec::new() } else { self.context.decode(&ids)? };
        let truth = |row: usize| {
            let (id, other_id, other) = (ids[row]?, other_ids[row]?, &other_kinds[row]);
            let is_settled = is_only_itself(other)
                || is_only_itself(&kinds[row])
                || kinds[row].kind == String && other.kind == String;
            is_settled.then_some(id == other_id)
        };
        Ok(Some((0..ids.len()).map(truth).collect()))
    }

    fn test_kind(&self, function: Function, ids: &[Option<TermId>]) -> Result<Option<Truths>> {
        const IRI: u8 = 1;
        const BLANK: u8 = 2;
        const NUMBER: u8 = 4;
        const OTHER_LITERAL: u8 = 8;
        let accepted = match function {
            Function::IsIri => IRI,
            Function::IsBlank => BLANK,
            Function::IsNumeric => NUMBER,
            Function::IsLiteral => NUMBER | OTHER_LITERAL,
            _ => return Ok(None),
        };
        // Matching to a bit, and not to the answer, makes a table lookup with no branch to mispredict.
        let bit = |kind| match kind {
            ValueKind::None | ValueKind::Triple => 0,
            ValueKind::Iri => IRI,
            ValueKind::Blank => BLANK,
            ValueKind::Integer
            | ValueKind::Decimal(_)
            | ValueKind::Float
            | ValueKind::Double
            | ValueKind::LongNumber => NUMBER,
            _ => OTHER_LITERAL,
        };
        let truth = |Decoded { kind, .. }| (kind != ValueKind::None).then_some(bit(kind) & accepted != 0);
        self.context.map_decoded(ids, truth).map(Some)
    }

    fn test_text(&self, function: Function, text: &Expression, rest: &[Expression]) -> Result<Option<Truths>> {
        use Function::{Contains, Regex, StrEnds, StrStarts};
        let texts = if matches!(function, Contains | Regex | StrEnds | StrStarts) { self.texts(text)? } else { None };
        let Some(texts) = texts else { return Ok(None) };
        Ok(match (function, rest) {
            (Contains, [sought]) => self
                .locate(&texts, sought)?
                .map(|places| places.into_iter().map(|place| place.map(|place| place.is_some())).collect()),
            (StrStarts | StrEnds, [sought]) => self.texts(sought)?.map(|needles| {
                let truth = |(text, needle): (Option<Text<'_>>, Option<Text<'_>>)| {
                    let (text, needle) = text.zip(needle).filter(|(text, needle)| text.accepts(*needle))?;
                    Some(if function == StrStarts {
                        text.text.starts_with(needle.text)
                    } else {
                        text.text.ends_with(needle.text)
                    })
                };
                texts.into_iter().zip(needles).map(truth).collect()
            }),
            (Regex, [pattern, flags @ ..]) => {
                let guard = &self.context.settings.guard;
                let constants = pattern.as_string().zip(flags.first().map_or(Some(""), Expression::as_string));
                let Some((pattern, flags)) = constants else { return Ok(None) };
                let Some(regex) = self.regexes.get(pattern, flags, guard)? else { return Ok(None) };
                let mut truths = vec![None; texts.len()];
                for (truth, text) in truths.iter_mut().zip(texts) {
                    *truth = text.map(|text| regex.is_match(text.text, guard)).transpose()?;
                }
                Some(truths)
            }
            _ => None,
        })
    }
}
