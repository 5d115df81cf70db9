//! The names of SPARQL's functions, and the arguments that they take.

use std::fmt;
use std::ops::RangeInclusive;

use crate::term::value::xsd_name;
use crate::term::vocabulary::XSD;

/// Declares [`Function`] together with the keyword and the number of arguments of each variant.
macro_rules! functions {
    ($($variant:ident $keyword:literal $arity:expr,)*) => {
        /// A function of SPARQL 1.2, or a cast.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = concat!("`", $keyword, "`")] $variant,)*
            /// The cast to the XSD datatype with this local name.
            Cast(&'static str),
        }

        const SIGNATURES: &[(Function, &str, RangeInclusive<usize>)] = &[$((Function::$variant, $keyword, $arity),)*];
    };
}

functions! {
    Str "STR" 1..=1,
    Lang "LANG" 1..=1,
    LangDir "LANGDIR" 1..=1,
    LangMatches "LANGMATCHES" 2..=2,
    HasLang "hasLANG" 1..=1,
    HasLangDir "hasLANGDIR" 1..=1,
    Datatype "DATATYPE" 1..=1,
    Iri "IRI" 1..=1,
    BNode "BNODE" 0..=1,
    StrLang "STRLANG" 2..=2,
    StrLangDir "STRLANGDIR" 3..=3,
    StrDt "STRDT" 2..=2,
    IsIri "isIRI" 1..=1,
    IsBlank "isBLANK" 1..=1,
    IsLiteral "isLITERAL" 1..=1,
    IsNumeric "isNUMERIC" 1..=1,
    IsTriple "isTRIPLE" 1..=1,
    Triple "TRIPLE" 3..=3,
    Subject "SUBJECT" 1..=1,
    Predicate "PREDICATE" 1..=1,
    Object "OBJECT" 1..=1,
    UnaryPlus "+" 1..=1,
    UnaryMinus "-" 1..=1,
    Rand "RAND" 0..=0,
    Abs "ABS" 1..=1,
    Ceil "CEIL" 1..=1,
    Floor "FLOOR" 1..=1,
    Round "ROUND" 1..=1,
    Concat "CONCAT" 0..=usize::MAX,
    SubStr "SUBSTR" 2..=3,
    StrLen "STRLEN" 1..=1,
    UCase "UCASE" 1..=1,
    LCase "LCASE" 1..=1,
    EncodeForUri "ENCODE_FOR_URI" 1..=1,
    Contains "CONTAINS" 2..=2,
    StrStarts "STRSTARTS" 2..=2,
    StrEnds "STRENDS" 2..=2,
    StrBefore "STRBEFORE" 2..=2,
    StrAfter "STRAFTER" 2..=2,
    Regex "REGEX" 2..=3,
    Replace "REPLACE" 3..=4,
    Year "YEAR" 1..=1,
    Month "MONTH" 1..=1,
    Day "DAY" 1..=1,
    Hours "HOURS" 1..=1,
    Minutes "MINUTES" 1..=1,
    Seconds "SECONDS" 1..=1,
    Timezone "TIMEZONE" 1..=1,
    Tz "TZ" 1..=1,
    Adjust "ADJUST" 2..=2,
    Now "NOW" 0..=0,
    Uuid "UUID" 0..=0,
    StrUuid "STRUUID" 0..=0,
    Md5 "MD5" 1..=1,
    Sha1 "SHA1" 1..=1,
    Sha256 "SHA256" 1..=1,
    Sha384 "SHA384" 1..=1,
    Sha512 "SHA512" 1..=1,
}

/// The local names of the XSD datatypes that can be cast to.
const CAST_TARGETS: &str = "string boolean decimal float double integer long int short byte nonNegativeInteger \
    positiveInteger nonPositiveInteger negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte dateTime \
    date time gYearMonth gYear gMonthDay gMonth gDay duration yearMonthDuration dayTimeDuration";

fn cast_target(name: &str) -> Option<&'static str> {
    CAST_TARGETS.split(' ').find(|target| *target == name)
}

/// Whether the XSD datatype with this local name can be cast to.
pub fn is_cast(name: &str) -> bool {
    cast_target(name).is_some()
}

impl Function {
    /// The function with this keyword, in any case.
    pub fn named(keyword: &str) -> Option<Self> {
        let synonyms = [(Self::Iri, "URI"), (Self::IsIri, "isURI")];
        let mut keywords = SIGNATURES.iter().map(|signature| (signature.0, signature.1)).chain(synonyms);
        keywords.find(|(_, own)| own.eq_ignore_ascii_case(keyword)).map(|(function, _)| function)
    }

    /// The cast to the datatype with this IRI.
    pub fn cast(iri: &str) -> Option<Self> {
        cast_target(xsd_name(iri)?).map(Self::Cast)
    }

    /// How many arguments it takes.
    pub fn arity(self) -> RangeInclusive<usize> {
        self.signature().map_or(1..=1, |signature| signature.2.clone())
    }

    fn signature(self) -> Option<&'static (Self, &'static str, RangeInclusive<usize>)> {
        SIGNATURES.iter().find(|signature| signature.0 == self)
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cast(name) => write!(f, "<{XSD}{name}>"),
            _ => f.write_str(self.signature().map_or("", |signature| signature.1)),
        }
    }
}
