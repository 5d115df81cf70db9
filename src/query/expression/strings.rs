//! SPARQL's functions on text.

use std::fmt::Write;

use super::call::Call;
use super::{Function, Value};
use crate::Result;
use crate::term::append_text;

impl Call<'_> {
    pub(super) fn on_strings(&self, function: Function, arguments: &[Value<'_>]) -> Result<Option<Value<'static>>> {
        if function == Function::Concat {
            return concat(arguments);
        }
        let Some(((text, language), rest)) =
            arguments.split_first().and_then(|(first, rest)| Some((first.text_and_language()?, rest)))
        else {
            return Ok(None);
        };
        let guard = &self.context.settings.guard;
        let regex = |flags_at: usize| {
            let (pattern, flags) =
                (rest.first().and_then(Value::plain), rest.get(flags_at).map_or(Some(""), Value::plain));
            pattern.zip(flags).map_or(Ok(None), |(pattern, flags)| self.regexes.get(pattern, flags, guard))
        };
        Ok(match function {
            Function::Regex => regex(1)?.map(|regex| regex.is_match(text, guard)).transpose()?.map(Value::Boolean),
            Function::Replace => match regex(2)?.zip(rest.get(1).and_then(Value::plain)) {
                Some((regex, replacement)) => {
                    regex.replace(text, replacement, guard)?.map(|text| Value::text(&text, language))
                }
                None => None,
            },
            _ => simple(function, text, language, rest),
        })
    }
}

fn concat(arguments: &[Value<'_>]) -> Result<Option<Value<'static>>> {
    let (mut joined, mut common) = (String::new(), None);
    for argument in arguments {
        let Some((text, language)) = argument.text_and_language() else { return Ok(None) };
        append_text(&mut joined, text)?;
        common = Some(if common.is_none_or(|common| common == language) { language } else { "" });
    }
    Ok(Some(Value::text(&joined, common.unwrap_or_default())))
}

fn simple(function: Function, text: &str, language: &str, rest: &[Value<'_>]) -> Option<Value<'static>> {
    // The second text must be plain, or in the language of the first.
    let other = || {
        rest.first()?.text_and_language().filter(|other| other.1.is_empty() || other.1 == language).map(|other| other.0)
    };
    let part = |part: Option<&str>| part.map_or_else(|| Value::string(""), |part| Value::text(part, language));
    Some(match function {
        Function::StrLen => Value::integer(text.chars().count() as i64),
        Function::UCase => Value::text(&text.to_uppercase(), language),
        Function::LCase => Value::text(&text.to_lowercase(), language),
        Function::Contains => Value::Boolean(text.contains(other()?)),
        Function::StrStarts => Value::Boolean(text.starts_with(other()?)),
        Function::StrEnds => Value::Boolean(text.ends_with(other()?)),
        Function::StrBefore => part(text.split_once(other()?).map(|parts| parts.0)),
        Function::StrAfter => part(text.split_once(other()?).map(|parts| parts.1)),
        Function::SubStr => {
            let position = |value: &Value<'_>| Some((value.number()?.to_f64() + 0.5).floor());
            let start = position(rest.first()?)?;
            let end = rest.get(1).map_or(Some(f64::INFINITY), |len| Some(start + position(len)?))?;
            let kept = text.chars().zip(1u32..).filter(|&(_, at)| (start..end).contains(&f64::from(at)));
            Value::text(&kept.map(|pair| pair.0).collect::<String>(), language)
        }
        Function::LangMatches => {
            let (tag, range) = (text.to_ascii_lowercase(), rest.first()?.plain()?.to_ascii_lowercase());
            let tagged = crate::term::TermRef::Tagged { text, language: &tag };
            Value::Boolean(if range == "*" { !tag.is_empty() } else { tagged.has_language(&range) })
        }
        Function::EncodeForUri => {
            let mut encoded = String::new();
            for byte in text.bytes() {
                // Writing to a string cannot fail.
                if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
                    encoded.push(byte.into())
                } else {
                    _ = write!(encoded, "%{byte:02X}")
                }
            }
            Value::string(&encoded)
        }
        _ => return None,
    })
}
