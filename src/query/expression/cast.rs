//! The XSD constructor functions.

use oxsdatatypes::{Date, DateTime};

use super::Value;
use crate::term::TermKind;
use crate::term::value::{Meaning, Number};

/// Whether a datatype, by its local name, can be cast to.
pub fn is_target(name: &str) -> bool {
    matches!(name, "dateTime" | "date") || ["1", "-1"].iter().any(|text| Meaning::typed(text, name).is_some())
}

pub fn cast(value: &mut Value<'_>, name: &str) -> Option<Value<'static>> {
    if name == "string" {
        return Some(match value.meaning() {
            Meaning::Number(number) => Value::string(&number.text()),
            Meaning::Boolean(truth) => Value::string(&truth.to_string()),
            _ => Value::string(&Some(value.term()).filter(|term| term.kind() != TermKind::Blank)?.value()),
        });
    }
    let meaning = match value.meaning() {
        Meaning::String(text) => Meaning::typed(text.trim(), name)?,
        Meaning::Boolean(truth) => Meaning::Number(Number::Integer(truth.into())),
        meaning => meaning,
    };
    Some(match (meaning, name) {
        (Meaning::Boolean(truth), _) => Value::Boolean(truth),
        (Meaning::Number(number), "boolean") => Value::Boolean(number.to_f64().abs() > 0.0),
        (Meaning::Number(number), "double") => Value::Number(Number::Double(number.to_f64())),
        (Meaning::Number(number), "float") => Value::Number(Number::Float(number.to_f64() as f32)),
        (Meaning::Number(number), "decimal") => Value::Number(Number::Decimal(number.to_decimal()?)),
        (Meaning::Number(number), _) => {
            let text = number.to_integer()?.to_string();
            Number::parse(&text, name).map(|_| Value::typed(&text, name))?
        }
        (Meaning::DateTime(moment), "dateTime") => Value::typed(&moment.to_string(), name),
        (Meaning::DateTime(moment), "date") => Value::typed(&Date::try_from(moment).ok()?.to_string(), name),
        (Meaning::Date(date), "dateTime") => Value::typed(&DateTime::try_from(date).ok()?.to_string(), name),
        (Meaning::Date(date), "date") => Value::typed(&date.to_string(), name),
        _ => return None,
    })
}
