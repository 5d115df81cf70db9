//! What the kernels for numbers, text and truth values share.

use std::cell::{Cell, OnceCell};

use crate::query::Context;
use crate::query::batch::Batch;
use crate::query::expression::{Expression, Function, Operator, RegexCache};
use crate::term::Dictionary;

/// Computes expressions for the rows of one batch.
pub struct Kernels<'a> {
    pub batch: &'a Batch,
    pub context: &'a Context,
    /// The terms that the query has computed. None can be added while the kernels run.
    pub local_terms: &'a Dictionary,
    pub regexes: &'a RegexCache,
    pub buffers: &'a Buffers,
}

/// Owns the text that kernels compute, so that it can be borrowed just as the store's is.
#[derive(Default)]
pub struct Buffers {
    texts: [OnceCell<String>; 12],
    used: Cell<usize>,
}

impl Buffers {
    /// `None` if there is no room for another.
    pub fn keep(&self, text: String) -> Option<&str> {
        Some(self.texts.get(self.used.replace(self.used.get() + 1))?.get_or_init(|| text))
    }
}

impl<'a> Kernels<'a> {
    pub fn new(
        batch: &'a Batch,
        context: &'a Context,
        local_terms: &'a Dictionary,
        regexes: &'a RegexCache,
        buffers: &'a Buffers,
    ) -> Self {
        Self { batch, context, local_terms, regexes, buffers }
    }
}

/// Whether an operator has a kernel that does not read text.
pub fn is_cheap(operator: &Operator) -> bool {
    use Function::{Abs, Ceil, Floor, IsBlank, IsIri, IsLiteral, IsNumeric, Round, UnaryMinus, UnaryPlus};
    match operator {
        Operator::Function(function) => {
            matches!(
                function,
                Abs | Ceil | Floor | Round | UnaryMinus | UnaryPlus | IsBlank | IsIri | IsLiteral | IsNumeric
            )
        }
        Operator::Test(_) | Operator::Coalesce | Operator::Namespace | Operator::LocalName => false,
        _ => true,
    }
}

/// Whether an expression makes a new term, and never passes on one of its arguments.
pub fn computes_value(expression: &Expression) -> bool {
    matches!(expression, Expression::Call(Operator::Arithmetic(_) | Operator::Function(_), _))
}

/// Whether an operator has a kernel.
pub fn has_kernel(operator: &Operator) -> bool {
    use Function::{
        Concat, Contains, LCase, Regex, Str, StrAfter, StrBefore, StrEnds, StrLen, StrStarts, SubStr, UCase,
    };
    is_cheap(operator)
        || matches!(
            operator,
            Operator::Function(
                Concat
                    | Contains
                    | LCase
                    | Regex
                    | Str
                    | StrAfter
                    | StrBefore
                    | StrEnds
                    | StrLen
                    | StrStarts
                    | SubStr
                    | UCase
            )
        )
}
