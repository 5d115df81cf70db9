//! SPARQL's functions on terms, numbers and dates. Those on text are in `strings`.

use std::fmt::Write;
use std::hash::BuildHasher;

use oxsdatatypes::{DateTime, Decimal};
use sha2::Digest;

use super::{Function, RegexCache, Value, cast};
use crate::Result;
use crate::query::Context;
use crate::query::execute::Row;
use crate::syntax::iri::{self, Base};
use crate::term::value::{Meaning, Number};
use crate::term::vocabulary::{RDF_LANG_STRING, XSD};
use crate::term::{Term, TermKind, TermRef};

/// What a function may need beside its arguments.
pub struct Call<'a> {
    pub context: &'a Context,
    pub row: &'a Row,
    pub regexes: &'a RegexCache,
}

/// Random bits from the platform, by way of the library that makes them for blank nodes.
pub fn random_bits() -> u64 {
    foldhash::quality::FixedState::default().hash_one(oxrdf::BlankNode::default().as_str())
}

impl Call<'_> {
    pub fn apply<'v>(&self, function: &Function, arguments: &mut [Value<'v>]) -> Result<Option<Value<'v>>> {
        Ok(match (function, &mut *arguments) {
            (Function::BNode, []) => Some(Value::Owned(self.context.fresh_blank())),
            (Function::Rand, []) => {
                Some(Value::Number(Number::Double((random_bits() >> 11) as f64 / (1u64 << 53) as f64)))
            }
            (Function::Now, []) => Some(Value::typed(&self.context.now().to_string(), "dateTime")),
            (Function::Uuid, []) => Some(Value::Owned(Term::iri(&format!("urn:uuid:{}", uuid())))),
            (Function::StrUuid, []) => Some(Value::string(&uuid())),
            (Function::StrLang, [text, language]) => {
                let language = language.plain().filter(|tag| oxilangtag::LanguageTag::parse(*tag).is_ok());
                text.plain().zip(language).map(|(text, language)| Value::text(text, language))
            }
            (Function::StrDt, [text, datatype]) => {
                let datatype = Some(datatype.term()).filter(|term| term.kind() == TermKind::Iri);
                text.plain().zip(datatype).map(|(text, datatype)| Value::Owned(Term::typed(text, &datatype.value())))
            }
            (Function::Concat | Function::UCase | Function::LCase | Function::StrLen | Function::EncodeForUri, _)
            | (_, [] | [_, _, ..]) => {
                return self.on_strings(function, arguments);
            }
            (_, [argument]) => self.unary(function, argument),
        })
    }

    fn unary<'v>(&self, function: &Function, argument: &mut Value<'v>) -> Option<Value<'v>> {
        let rounded = |exact, inexact| argument.number()?.map(exact, inexact).map(Value::Number);
        Some(match function {
            Function::Abs => rounded(Decimal::checked_abs, f64::abs)?,
            Function::Ceil => rounded(Decimal::checked_ceil, f64::ceil)?,
            Function::Floor => rounded(Decimal::checked_floor, f64::floor)?,
            Function::Round => {
                rounded(
                    Decimal::checked_round,
                    |value| if value.fract() == -0.5 { value.ceil() } else { value.round() },
                )?
            }
            Function::IsIri => Value::Boolean(argument.term().kind() == TermKind::Iri),
            Function::IsBlank => Value::Boolean(argument.term().kind() == TermKind::Blank),
            Function::IsLiteral => Value::Boolean(argument.term().kind().is_literal()),
            Function::IsNumeric => Value::Boolean(argument.number().is_some()),
            Function::Str => match argument {
                Value::Borrowed(TermRef::Typed { text, .. } | TermRef::Tagged { text, .. }) => {
                    Value::Borrowed(TermRef::string(text))
                }
                _ => Value::string(&Some(argument.term()).filter(|term| term.kind() != TermKind::Blank)?.value()),
            },
            Function::Lang => match argument.term() {
                TermRef::Tagged { language, .. } => Value::string(language),
                term => Value::Borrowed(term.literal_text().map(|_| TermRef::string(""))?),
            },
            Function::Datatype => match argument.term() {
                TermRef::Typed { datatype, .. } => Value::Owned(Term::iri(datatype)),
                term => Value::Borrowed(term.literal_text().map(|_| TermRef::iri(RDF_LANG_STRING))?),
            },
            Function::Iri if argument.term().kind() == TermKind::Iri => argument.clone(),
            Function::Iri => Value::Owned(self.resolve(argument.plain()?)?),
            Function::BNode => Value::Owned(self.labelled_blank(argument.plain()?)),
            Function::Md5 => digest::<md5::Md5>(argument.plain()?),
            Function::Sha1 => digest::<sha1::Sha1>(argument.plain()?),
            Function::Sha256 => digest::<sha2::Sha256>(argument.plain()?),
            Function::Sha384 => digest::<sha2::Sha384>(argument.plain()?),
            Function::Sha512 => digest::<sha2::Sha512>(argument.plain()?),
            Function::Custom(datatype) => cast::cast(argument, datatype.as_str().strip_prefix(XSD)?)?,
            _ => match argument.meaning() {
                Meaning::DateTime(moment) => date_part(function, moment)?,
                Meaning::Date(date) => date_part(function, date.try_into().ok()?)?,
                _ => return None,
            },
        })
    }

    fn resolve(&self, reference: &str) -> Option<Term> {
        if iri::is_valid(reference) {
            return Some(Term::iri(reference));
        }
        Some(Term::iri(Base::parse(self.context.settings.base.clone()?).ok()?.resolve(reference).ok()?.as_str()))
    }

    /// The same node for the same text within one solution, which is told by its terms from the store.
    fn labelled_blank(&self, text: &str) -> Term {
        let stored = self.row.iter().map(|cell| {
            cell.filter(|&id| {
                self.context.with_term(id, |term| !matches!(term, TermRef::Blank(label) if label.starts_with("tl")))
            })
        });
        let key = (stored.collect::<Vec<_>>(), text, self.context.now().to_be_bytes());
        Term::blank(&format!("tl{:x}", foldhash::quality::FixedState::default().hash_one(key)))
    }
}

fn date_part(function: &Function, moment: DateTime) -> Option<Value<'static>> {
    Some(match function {
        Function::Year => Value::integer(moment.year()),
        Function::Month => Value::integer(moment.month().into()),
        Function::Day => Value::integer(moment.day().into()),
        Function::Hours => Value::integer(moment.hour().into()),
        Function::Minutes => Value::integer(moment.minute().into()),
        Function::Seconds => Value::Number(Number::Decimal(moment.second())),
        Function::Timezone => Value::typed(&moment.timezone()?.to_string(), "dayTimeDuration"),
        Function::Tz => Value::string(&moment.timezone_offset().map(|offset| offset.to_string()).unwrap_or_default()),
        _ => return None,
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
    let (high, low) = (random_bits() & !0xf000 | 0x4000, random_bits() >> 2 | 1 << 63);
    format!(
        "{:08x}-{:04x}-{:04x}-{:04x}-{:012x}",
        high >> 32,
        high >> 16 & 0xffff,
        high & 0xffff,
        low >> 48,
        low & 0xffff_ffff_ffff
    )
}
