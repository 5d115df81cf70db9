//! The paths that earlier releases made public, for items that have since moved or been renamed.
//!
//! Each module here is named after the one that re-exports it. Nothing else in the crate uses these aliases.

#![allow(deprecated, missing_docs)]

pub mod root {
    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    pub mod memory {
        pub use crate::compact::memory::{ensure_headroom, filled, push, with_capacity};
    }
}

pub mod term {
    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    pub use crate::compact::{IdRanks, IdSet, Packed, Pool, Seen, TextBlock, push_text, same_text, seed_hashes};

    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    pub mod spelling {
        pub use crate::compact::spelling::nearest;

        pub fn unknown_prefix<'a>(
            prefix: &str,
            local: &str,
            known: impl IntoIterator<Item = &'a str>,
            remedy: &str,
        ) -> crate::Error {
            crate::term::unknown_prefix(prefix, local, known, remedy)
        }
    }
}

pub mod language {
    #[doc(hidden)]
    #[deprecated(note = "use `Database::search`")]
    pub mod concept {
        pub use crate::search::{
            Completion, Completions, Diagnosis, Hit, Hits, Leg, Link, Name, Operator, Resolution, Role, Step,
            Thesaurus, complete, name_pattern, synonyms_in,
        };
        use std::rc::Rc;

        use crate::query::{Context, PlanNode, Settings};
        use crate::schema::Model;
        use crate::schema::entailment::Entailment;
        use crate::term::{Prefixes, TermId};
        use crate::{Error, Result, search};

        #[derive(Debug, Clone, PartialEq, Eq)]
        pub enum Test {
            Exists,
            Values(Operator, Vec<Name>),
            Nested(Option<Name>, Vec<Constraint>),
        }

        #[derive(Debug, Clone, PartialEq, Eq)]
        pub struct Constraint {
            pub negated: bool,
            pub path: Vec<Link>,
            pub test: Test,
            pub span: std::ops::Range<usize>,
        }

        #[derive(Debug, Clone, PartialEq, Eq)]
        pub struct Syntax {
            pub kinds: bool,
            pub class: Name,
            pub constraints: Vec<Constraint>,
            pub show: Vec<Vec<Link>>,
            pub sort: Option<(Vec<Link>, bool)>,
            pub limit: Option<usize>,
        }

        #[derive(Debug, Clone)]
        pub struct Routes {
            pub constraints: Vec<Leg>,
            pub show: Vec<Vec<Leg>>,
            pub sort: Vec<Leg>,
        }

        fn too_new() -> Error {
            Error::syntax("Only `Database::search` takes `count(…)`, `with ties`, or a `sort` within a constraint")
        }

        fn released_constraints(constraints: Vec<search::Constraint>) -> Result<Vec<Constraint>> {
            let convert = |search::Constraint { negated, path, test, span }| {
                let test = match test {
                    search::Test::Exists => Test::Exists,
                    search::Test::Values(operator, values) => Test::Values(operator, values),
                    search::Test::Nested(_, _, order) if order.sort.is_some() => return Err(too_new()),
                    search::Test::Nested(class, inner, _) => Test::Nested(class, released_constraints(inner)?),
                };
                Ok(Constraint { negated, path, test, span })
            };
            constraints.into_iter().map(convert).collect()
        }

        fn released_syntax(syntax: search::Syntax) -> Result<Syntax> {
            let search::Syntax { kinds, class, constraints, show, order, narrowing } = syntax;
            if !narrowing.is_empty() {
                return Err(too_new());
            }
            let sort = match order.sort {
                None => None,
                Some(search::Sort::Value(path)) if !order.with_ties => Some((path, order.descending)),
                Some(_) => return Err(too_new()),
            };
            Ok(Syntax { kinds, class, constraints: released_constraints(constraints)?, show, sort, limit: order.limit })
        }

        pub fn parse(text: &str, prefixes: &Prefixes) -> Result<Syntax> {
            released_syntax(search::parse(text, prefixes)?)
        }

        pub struct Search {
            pub text: String,
            pub syntax: Syntax,
            pub resolved: Vec<Resolution>,
            pub classes: Vec<TermId>,
            pub context: Rc<Context>,
            search: search::Search,
        }

        impl Search {
            pub fn new(
                text: &str,
                model: Model,
                settings: Settings,
                entailment: Option<Entailment>,
                thesaurus: Option<Thesaurus<'_>>,
            ) -> Result<Self> {
                let search = search::Search::new(text, model, settings, entailment, thesaurus)?;
                Ok(Self {
                    text: search.text.clone(),
                    syntax: released_syntax(search.syntax.clone())?,
                    resolved: search.resolved.clone(),
                    classes: search.classes.clone(),
                    context: Rc::clone(&search.context),
                    search,
                })
            }

            pub fn columns(&self) -> impl Iterator<Item = &str> {
                self.search.columns()
            }

            pub fn explain(&self, clock: Option<fn() -> f64>) -> Result<PlanNode> {
                self.search.explain(clock)
            }

            pub fn hits(&self, offset: usize, limit: usize) -> Result<Hits> {
                self.search.hits(offset, limit)
            }

            pub fn related(&self, offset: usize, limit: usize) -> Result<Hits> {
                self.search.related(offset, limit)
            }

            pub fn present(&self, resources: Vec<TermId>, related: bool, offset: usize, limit: usize) -> Result<Hits> {
                self.search.present(resources, related, offset, limit)
            }

            pub fn diagnose(&self) -> Result<Diagnosis> {
                self.search.diagnose()
            }

            pub fn routes(&self) -> Routes {
                let search::Reads { constraints, show, sort, .. } = self.search.reads();
                let first_legs =
                    |path: Vec<Vec<Leg>>| path.into_iter().filter_map(|step| step.into_iter().next()).collect();
                Routes { constraints, show: show.into_iter().map(first_legs).collect(), sort: first_legs(sort) }
            }

            pub fn to_sparql(&self, related: bool, columns: bool) -> Result<String> {
                self.search.to_sparql(related, columns)
            }
        }
    }
}

impl crate::text::TextTest {
    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    #[must_use]
    pub fn impatient(self) -> Self {
        self.preferring_scan()
    }
}

/// These enums cannot gain variants for long numbers and more types of date, so `Numeric` and `TypedValue` replace them.
pub mod value {
    use std::cmp::Ordering;

    use oxsdatatypes::{Date, DateTime, Decimal};

    use crate::term::value::{Arithmetic, Numeric, TypedValue, xsd_name};
    use crate::term::{Term, TermRef};

    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    #[derive(Debug, Clone, Copy)]
    pub enum Number {
        Integer(i64),
        Decimal(Decimal),
        Float(f32),
        Double(f64),
    }

    impl Number {
        fn narrowed(number: Numeric) -> Option<Self> {
            Some(match number {
                Numeric::Integer(value) => Self::Integer(value),
                Numeric::Float(value) => Self::Float(value),
                Numeric::Double(value) => Self::Double(value),
                _ => {
                    let text = number.text();
                    // This decimal has 18 places.
                    let end = text.find('.').map_or(text.len(), |point| text.len().min(point + 19));
                    Self::Decimal(text[..end].parse().ok()?)
                }
            })
        }

        fn widened(self) -> Numeric {
            match self {
                Self::Integer(value) => Numeric::Integer(value),
                Self::Decimal(value) => Numeric::Decimal(value.into()),
                Self::Float(value) => Numeric::Float(value),
                Self::Double(value) => Numeric::Double(value),
            }
        }

        pub fn parse(text: &str, name: &str) -> Option<Self> {
            Self::narrowed(Numeric::parse(text, name)?)
        }

        pub fn to_f64(self) -> f64 {
            self.widened().to_f64()
        }

        pub fn to_decimal(self) -> Option<Decimal> {
            if let Self::Decimal(value) = Self::narrowed(self.widened().cast("decimal")?)? { Some(value) } else { None }
        }

        pub fn to_integer(self) -> Option<i64> {
            if let Numeric::Integer(value) = self.widened().cast("integer")? { Some(value) } else { None }
        }

        pub fn compare(self, other: Self) -> Option<Ordering> {
            self.widened().compare(&other.widened())
        }

        pub fn apply(self, operator: Arithmetic, other: Self) -> Option<Self> {
            let result = self.widened().apply(operator, &other.widened()).ok()?;
            Self::narrowed(result.filter(|result| !matches!(result, Numeric::BigInteger(_)))?)
        }

        pub fn map(self, exact: fn(Decimal) -> Option<Decimal>, inexact: fn(f64) -> f64) -> Option<Self> {
            Some(match self {
                Self::Integer(value) => Self::Integer(Self::Decimal(exact(value.into())?).to_integer()?),
                Self::Decimal(value) => Self::Decimal(exact(value)?),
                Self::Float(value) => Self::Float(inexact(value.into()) as f32),
                Self::Double(value) => Self::Double(inexact(value)),
            })
        }

        pub fn text(self) -> String {
            self.widened().text().into_owned()
        }

        pub fn to_term(self) -> Term {
            self.widened().to_term()
        }
    }

    #[doc(hidden)]
    #[deprecated(note = "this is internal to the crate")]
    #[derive(Debug, Clone, Copy)]
    pub enum Meaning<'a> {
        Resource,
        String(&'a str),
        Tagged(&'a str, &'a str),
        Boolean(bool),
        Number(Number),
        DateTime(DateTime),
        Date(Date),
        Unknown,
    }

    impl<'a> Meaning<'a> {
        pub fn of(term: TermRef<'a>) -> Self {
            match term {
                TermRef::Iri { .. } | TermRef::Blank(_) => Self::Resource,
                TermRef::Tagged { text, language } => Self::Tagged(text, language),
                TermRef::Typed { text, datatype } => {
                    xsd_name(datatype).and_then(|name| Self::typed(text, name)).unwrap_or(Self::Unknown)
                }
            }
        }

        pub fn typed(text: &'a str, name: &str) -> Option<Self> {
            match (TypedValue::parse(text, name)?, name) {
                (TypedValue::String(text), _) => Some(Self::String(text)),
                (TypedValue::Boolean(truth), _) => Some(Self::Boolean(truth)),
                (TypedValue::Number(number), _) => Number::narrowed(number).map(Self::Number),
                (_, "dateTime" | "dateTimeStamp") => text.parse().ok().map(Self::DateTime),
                (_, "date") => text.parse().ok().map(Self::Date),
                _ => None,
            }
        }

        pub fn compare(self, other: Self) -> Option<Ordering> {
            match (self, other) {
                (Self::Number(left), Self::Number(right)) => left.compare(right),
                (Self::String(left), Self::String(right)) => Some(left.cmp(right)),
                (Self::Boolean(left), Self::Boolean(right)) => Some(left.cmp(&right)),
                (Self::DateTime(left), Self::DateTime(right)) => left.partial_cmp(&right),
                (Self::Date(left), Self::Date(right)) => left.partial_cmp(&right),
                _ => None,
            }
        }
    }
}
