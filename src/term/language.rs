//! Language tags. RDF 1.2's base direction is kept as part of the tag, as Turtle writes it: `ar--rtl`.

use oxilangtag::LanguageTag;

/// The language of a tag, and its direction if it has one.
#[inline]
pub(crate) fn split_direction(tag: &str) -> (&str, Option<&'static str>) {
    match (tag.strip_suffix("--ltr"), tag.strip_suffix("--rtl")) {
        (Some(language), _) => (language, Some("ltr")),
        (_, Some(language)) => (language, Some("rtl")),
        _ => (tag, None),
    }
}

/// Whether a tag is well formed by BCP 47, with or without a direction.
pub(crate) fn is_valid_language(tag: &str) -> bool {
    LanguageTag::parse(split_direction(tag).0).is_ok()
}
