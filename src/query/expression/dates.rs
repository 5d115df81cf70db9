//! SPARQL's functions on dates and times.

use oxsdatatypes::{DateTime, DayTimeDuration, TimezoneOffset};

use super::{Function, Value};
use crate::term::value::{Moment, MomentKind, Numeric, Temporal, TypedValue};

pub fn date_time(start: DateTime) -> Value<'static> {
    Value::Temporal(Temporal::Moment(Moment { kind: MomentKind::DateTime, start }))
}

/// `YEAR` and its relatives, for each type that has the field.
pub fn field(function: Function, argument: &Value<'_>) -> Option<Value<'static>> {
    let TypedValue::Temporal(Temporal::Moment(Moment { kind, start })) = argument.typed() else { return None };
    Some(match function {
        Function::Year if kind.has_year() => Value::integer(start.year()),
        Function::Month if kind.has_month() => Value::integer(start.month().into()),
        Function::Day if kind.has_day() => Value::integer(start.day().into()),
        Function::Hours if kind.has_time() => Value::integer(start.hour().into()),
        Function::Minutes if kind.has_time() => Value::integer(start.minute().into()),
        Function::Seconds if kind.has_time() => Value::Number(Numeric::Decimal(start.second().into())),
        Function::Timezone => Value::Temporal(Temporal::Duration(start.timezone()?.into())),
        Function::Tz => Value::string(&start.timezone_offset().map(|offset| offset.to_string()).unwrap_or_default()),
        _ => return None,
    })
}

/// `ADJUST`: the same instant in another time zone. A moment without a time zone keeps its fields.
pub fn adjust(moment: &Value<'_>, zone: &Value<'_>) -> Option<Value<'static>> {
    match (moment.typed(), zone.typed()) {
        (TypedValue::Temporal(Temporal::Moment(moment)), TypedValue::Temporal(Temporal::Duration(zone)))
            if zone.months == 0 =>
        {
            let offset = TimezoneOffset::try_from(DayTimeDuration::new(zone.seconds)).ok()?;
            let adjusted = Moment::truncated(moment.start.adjust(Some(offset))?, moment.kind)?;
            Some(Value::Temporal(Temporal::Moment(adjusted)))
        }
        _ => None,
    }
}
