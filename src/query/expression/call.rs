//! Calling a function on values. Those on text are in `strings`, and those on dates in `dates`.

use std::fmt::Write;

use sha2::Digest;

use super::blank_nodes::labelled_blank;
use super::regex::RegexCache;
use super::{Function, Value, cast, dates};
use crate::Result;
use crate::query::Context;
use crate::syntax::iri::{self, Base};
use crate::term::value::{Numeric, Temporal, TypedValue};
use crate::term::vocabulary::{RDF_DIR_LANG_STRING, RDF_LANG_STRING};
use crate::term::{Term, TermKind, TermRef, is_valid_language, split_direction};

/// What a function may need beside its arguments.
pub struct Call<'a> {
    pub context: &'a Context,
    pub regexes: &'a RegexCache,
}

impl Call<'_> {
    /// `Ok(None)` is SPARQL's error, which concerns one row. `Err` ends the query.
    pub fn apply<'v>(&self, function: Function, arguments: &mut [Value<'v>]) -> Result<Option<Value<'v>>> {
        use Function as F;
        Ok(match (function, &mut *arguments) {
            (F::BNode, []) => Some(Value::Owned(self.context.fresh_blank())),
            (F::BNode, [label]) => label.plain().map(|_| Value::Owned(self.context.fresh_blank())),
            (F::BNode, [label, solution]) => label.plain().map(|label| labelled_blank(label, &solution.term().value())),
            (F::Rand, []) => {
                Some(Value::Number(Numeric::Double((self.context.random_bits() >> 11) as f64 / (1u64 << 53) as f64)))
            }
            (F::Now, []) => Some(dates::date_time(self.context.now())),
            (F::Uuid, []) => Some(Value::Owned(Term::iri(&format!("urn:uuid:{}", uuid())))),
            (F::StrUuid, []) => Some(Value::string(&uuid())),
            (F::StrLang, [text, language]) => tagged(text, language, None),
            (F::StrLangDir, [text, language, direction]) => {
                let direction = direction.plain().filter(|direction| matches!(*direction, "ltr" | "rtl"));
                direction.and_then(|direction| tagged(text, language, Some(direction)))
            }
            (F::StrDt, [text, datatype]) => {
                let datatype = Some(datatype.term()).filter(|term| term.kind() == TermKind::Iri);
                text.plain().zip(datatype).map(|(text, datatype)| Value::Owned(Term::typed(text, &datatype.value())))
            }
            (F::Triple, [subject, predicate, object]) => {
                Term::triple(subject.term(), predicate.term(), object.term())?.map(Value::Owned)
            }
            (F::Adjust, [moment, zone]) => dates::adjust(moment, zone),
            (F::UnaryPlus | F::UnaryMinus | F::Abs | F::Ceil | F::Floor | F::Round, [argument]) => {
                on_number(function, argument)?
            }
            (F::Concat | F::UCase | F::LCase | F::StrLen | F::EncodeForUri, _) | (_, [] | [_, _, ..]) => {
                self.on_strings(function, arguments)?
            }
            (_, [argument]) => self.on_term(function, argument),
        })
    }

    fn on_term<'v>(&self, function: Function, argument: &mut Value<'v>) -> Option<Value<'v>> {
        use Function as F;
        Some(match function {
            F::IsIri => Value::Boolean(argument.term().kind() == TermKind::Iri),
            F::IsBlank => Value::Boolean(argument.term().kind() == TermKind::Blank),
            F::IsLiteral => Value::Boolean(argument.term().is_literal()),
            F::IsTriple => Value::Boolean(argument.term().is_triple()),
            F::IsNumeric => Value::Boolean(argument.number().is_some()),
            F::Subject => argument.triple_part(0)?,
            F::Predicate => argument.triple_part(1)?,
            F::Object => argument.triple_part(2)?,
            F::Str => argument.str()?,
            F::Lang => Value::string(language_of(argument.term())?.0),
            F::LangDir => Value::Borrowed(TermRef::string(language_of(argument.term())?.1.unwrap_or_default())),
            F::HasLang => Value::Boolean(argument.term().kind() == TermKind::Tagged),
            F::HasLangDir => Value::Boolean(language_of(argument.term()).is_some_and(|tag| tag.1.is_some())),
            F::Datatype => Value::Owned(Term::iri(datatype_of(argument.term())?)),
            F::Iri if argument.term().kind() == TermKind::Iri => argument.clone(),
            F::Iri => Value::Owned(self.resolve(argument.plain()?)?),
            F::Md5 => digest::<md5::Md5>(argument.plain()?),
            F::Sha1 => digest::<sha1::Sha1>(argument.plain()?),
            F::Sha256 => digest::<sha2::Sha256>(argument.plain()?),
            F::Sha384 => digest::<sha2::Sha384>(argument.plain()?),
            F::Sha512 => digest::<sha2::Sha512>(argument.plain()?),
            F::Cast(name) => cast::cast(argument, name)?,
            _ => dates::field(function, argument)?,
        })
    }

    fn resolve(&self, reference: &str) -> Option<Term> {
        if iri::is_valid(reference) {
            return Some(Term::iri(reference));
        }
        Some(Term::iri(Base::parse(self.context.settings.base.clone()?).ok()?.resolve(reference).ok()?.as_str()))
    }
}

fn on_number(function: Function, argument: &Value<'_>) -> Result<Option<Value<'static>>> {
    let number = match (function, argument.typed()) {
        (Function::UnaryPlus, TypedValue::Number(number)) => Some(number),
        (Function::UnaryMinus, TypedValue::Number(number)) => number.negated()?,
        (Function::Abs, TypedValue::Number(number)) => number.abs()?,
        (Function::Ceil, TypedValue::Number(number)) => number.ceil()?,
        (Function::Floor, TypedValue::Number(number)) => number.floor()?,
        (Function::Round, TypedValue::Number(number)) => number.round()?,
        (Function::UnaryPlus | Function::UnaryMinus, TypedValue::Temporal(Temporal::Duration(duration))) => {
            let signed = if function == Function::UnaryMinus { duration.negated() } else { Some(duration) };
            return Ok(signed.map(|duration| Value::Temporal(Temporal::Duration(duration))));
        }
        _ => None,
    };
    Ok(number.map(Value::Number))
}

fn tagged(text: &Value<'_>, language: &Value<'_>, direction: Option<&str>) -> Option<Value<'static>> {
    let language = language.plain().filter(|tag| is_valid_language(tag) && split_direction(tag).1.is_none())?;
    let tag = direction.map_or_else(|| language.to_owned(), |direction| format!("{language}--{direction}"));
    Some(Value::text(text.plain()?, &tag))
}

/// The language of a literal, which may be empty, and its direction.
fn language_of(term: TermRef<'_>) -> Option<(&str, Option<&'static str>)> {
    match term {
        TermRef::Tagged { language, .. } => Some(split_direction(language)),
        _ => term.is_literal().then_some(("", None)),
    }
}

fn datatype_of(term: TermRef<'_>) -> Option<&str> {
    Some(match (term, language_of(term)?) {
        (TermRef::Typed { datatype, .. }, _) => datatype,
        (_, (_, None)) => RDF_LANG_STRING,
        (_, (_, Some(_))) => RDF_DIR_LANG_STRING,
    })
}

fn digest<D: Digest>(text: &str) -> Value<'static> {
    let mut hex = String::new();
    // Writing to a string cannot fail.
    D::digest(text).iter().for_each(|byte| _ = write!(hex, "{byte:02x}"));
    Value::string(&hex)
}

/// A random UUID, of version 4.
fn uuid() -> String {
    let (high, low) = (crate::platform::random() & !0xf000 | 0x4000, crate::platform::random() >> 2 | 1 << 63);
    format!(
        "{:08x}-{:04x}-{:04x}-{:04x}-{:012x}",
        high >> 32,
        high >> 16 & 0xffff,
        high & 0xffff,
        low >> 48,
        low & 0xffff_ffff_ffff
    )
}
