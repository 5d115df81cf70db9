//! What a run of words can mean.

use std::ops::Range;
use std::rc::Rc;

use super::cost::Cost;
use super::english::Extreme;
use super::routes::Route;
use crate::query::expression::Comparison;
use crate::schema::NodeType;
use crate::search::ranked::Correction;
use crate::term::TermId;

/// The types that something may have, in ascending order.
pub type Types = Rc<[NodeType]>;

pub fn overlap(left: &[NodeType], right: &[NodeType]) -> bool {
    left.iter().any(|node_type| right.binary_search(node_type).is_ok())
}

/// One meaning of one run of words.
#[derive(Debug, Clone)]
pub struct Mention {
    pub words: Range<usize>,
    pub meaning: Meaning,
    pub cost: Cost,
    /// The word that had to be read as another.
    pub correction: Option<Correction>,
}

#[derive(Debug, Clone)]
pub enum Meaning {
    Noun(Rc<Noun>),
    Link(Link),
    /// A number or a date.
    Amount(String),
    /// Without a measure for "most" and "least".
    Superlative(Option<Link>, Extreme),
    /// Without a measure for "over" and "less".
    Comparative(Option<Link>, Comparison),
    Not,
    Or,
    /// A word to look for, as a search writes it.
    Text(String),
    /// A function word.
    Nothing,
    Ignored,
}

/// What a name stands for.
#[derive(Debug, Clone)]
pub enum Denotes {
    /// The members of some classes.
    Members,
    /// The classes below some classes.
    Kinds,
    /// Some resources of one class, if they have any.
    Things(Option<TermId>),
    /// Whatever is filed under a term of a vocabulary, by this route.
    Holders(Route),
    /// Some literals.
    Literals,
}

#[derive(Debug)]
pub struct Noun {
    pub denotes: Denotes,
    /// All that have the name.
    pub terms: Vec<TermId>,
    /// The name as it was typed, or corrected.
    pub name: String,
    /// The types of what it stands for.
    pub types: Types,
    pub is_plural: bool,
}

/// The properties that some words may name, the likeliest first.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Link {
    pub choices: Rc<[Choice]>,
    /// The words are a name from the data, and not an English word for a measure.
    pub is_name: bool,
    /// Failing those, any property with dates will do.
    pub takes_any_date: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Choice {
    pub property: TermId,
    /// 0 for the likeliest.
    pub rank: u8,
    /// The words suggest that what follows them is the property's subject, as in "the author of".
    pub backwards: bool,
    /// Its values run against the measure that was asked for.
    pub is_inverted: bool,
}

impl Link {
    /// The link as it reads when its other end was named before it.
    pub fn turned(&self) -> Self {
        let choices = self.choices.iter().map(|&choice| Choice { backwards: !choice.backwards, ..choice });
        Self { choices: choices.collect(), ..*self }
    }
}
