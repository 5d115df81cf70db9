//! English singulars and plurals of names. The rules give too many forms, and the data says which exist.

use crate::compact::CollectVec;
use crate::text::fold;

/// The ending of a plural, and that of its singular.
#[rustfmt::skip]
const ENDINGS: [(&str, &str); 24] = [
    ("s", ""), ("es", ""), ("ies", "y"), ("ves", "f"), ("ves", "fe"), ("zzes", "z"),
    ("men", "man"), ("people", "person"), ("children", "child"), ("mice", "mouse"), ("geese", "goose"),
    ("feet", "foot"), ("teeth", "tooth"), ("oxen", "ox"),
    ("ses", "sis"), ("ices", "ex"), ("ices", "ix"), ("ae", "a"), ("i", "us"), ("a", "um"), ("a", "on"),
    ("ora", "us"), ("era", "us"), ("eaux", "eau"),
];

/// A folded name, split after the word that takes the ending. In "works of art" that is the first.
fn head_and_tail(folded: &str) -> (&str, &str) {
    folded.split_at(folded.find(" of ").unwrap_or(folded.len()))
}

/// What a name may be the plural of.
pub(crate) fn singulars(name: &str) -> Vec<String> {
    let folded = fold(name);
    let (head, tail) = head_and_tail(&folded);
    let forms = ENDINGS.iter().filter_map(|(plural, singular)| Some([head.strip_suffix(plural)?, singular].concat()));
    forms.filter(|form| form.len() > 1).map(|form| form + tail).collect_vec()
}

/// What the plural of a name may be.
pub(crate) fn plurals(name: &str) -> Vec<String> {
    let folded = fold(name);
    let (head, tail) = head_and_tail(&folded);
    if head.len() < 2 || !head.ends_with(|last: char| last.is_ascii_alphabetic()) {
        return Vec::new();
    }
    // Without this, "plan" would find "planes".
    let takes_es = ["s", "x", "z", "ch", "sh", "o"].iter().any(|ending| head.ends_with(ending));
    let endings = ENDINGS.iter().filter(|(plural, _)| *plural != "es" || takes_es);
    endings.filter_map(|(plural, singular)| Some([head.strip_suffix(singular)?, plural, tail].concat())).collect_vec()
}
