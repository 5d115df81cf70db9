//! What each choice adds to the cost of a reading. The cheapest reading wins.
//!
//! Each name and each step along a link costs about one, so that few long names and short routes are preferred.
//! Looking for a word as text costs more than giving it a meaning, and leaving it out costs the most.

pub type Cost = f32;

/// A run of words is the name of a class or of a property.
pub const NAME: Cost = 1.0;
/// It is the name of a thing, or a literal value.
pub const THING: Cost = 1.3;
/// One step of a route.
pub const STEP: Cost = 1.0;
/// A word is text to look for.
pub const TEXT: Cost = 3.0;
/// A word is read as another word.
pub const CORRECTION: Cost = 2.5;
/// The search has no hits.
pub const NO_HITS: Cost = 2.5;
/// A word that carries meaning is left out.
pub const IGNORED: Cost = 5.0;

/// Breaks a tie: the second of two namesakes, or the second word of a measure.
pub const LESS_LIKELY: Cost = 0.1;
/// English allows it, but would more often put it another way.
pub const UNUSUAL: Cost = 0.6;
/// It is a last resort.
pub const FAR_FETCHED: Cost = 1.6;
