//! The XSD constructor functions.

use super::Value;
use crate::term::Term;
use crate::term::value::{Numeric, TypedValue};
use crate::term::vocabulary::XSD;

/// The cast to the XSD datatype with this local name.
pub fn cast<'a>(value: &mut Value<'a>, name: &str) -> Option<Value<'a>> {
    let source = match (value.typed(), name) {
        (TypedValue::Number(number), "string") => return Some(Value::string(&number.cast_to_string())),
        (TypedValue::Boolean(truth), "string") => return Some(Value::string(&truth.to_string())),
        (_, "string") => return value.str(),
        (TypedValue::String(text), _) => TypedValue::parse(text.trim(), name)?,
        (source, _) => source,
    };
    let number = match source {
        TypedValue::Boolean(truth) => Numeric::Integer(truth.into()),
        TypedValue::Number(number) => number,
        TypedValue::Temporal(temporal) => return temporal.cast(name).map(Value::Temporal),
        _ => return None,
    };
    if name == "boolean" {
        return Some(Value::Boolean(number.truth()));
    }
    let number = number.cast(name)?;
    // A computed number does not remember a type that is derived from `xsd:integer`, so that needs a term.
    Some(if number.type_name() == name {
        Value::Number(number)
    } else {
        Value::Owned(Term::typed(&number.text(), &[XSD, name].concat()))
    })
}
