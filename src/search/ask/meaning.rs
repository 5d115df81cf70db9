//! What a run of words can mean.

use std::ops::Range;
use std::rc::Rc;

use super::cost::Cost;
use super::english::{Extreme, looks_plural};
use super::route::Route;
use crate::compact::CollectVec;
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
    /// Those without the wider classes that things also have. These tell best which links the things can have.
    pub narrow_types: Types,
    pub is_plural: bool,
}

impl Noun {
    pub fn new(denotes: Denotes, name: &str, terms: Vec<TermId>, types: Types) -> Self {
        Self {
            denotes,
            terms,
            name: name.to_owned(),
            narrow_types: Rc::clone(&types),
            types,
            is_plural: looks_plural(name),
        }
    }
}

/// The properties that some words may name, the likeliest first.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Link {
    pub choices: Rc<[Choice]>,
    /// The words are a name from the data, and not an English word for a measure.
    pub is_name: bool,
    pub wants: Wanted,
}

/// The values that a link has to lead to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Wanted {
    Anything,
    /// As for "when". Failing the link's own properties, any with dates will do.
    Time,
    /// As for "where".
    Place,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Choice {
    pub property: TermId,
    /// 0 for the likeliest.
    pub rank: u8,
    /// The words suggest that what follows them is the property's subject, as in "the author of".
    pub backwards: bool,
    /// The same for a noun that stands right before them, as in "Emma's author".
    pub backwards_after_noun: bool,
    /// Its values run against the measure that was asked for.
    pub is_inverted: bool,
}

impl Link {
    /// The link as it reads in "Emma's author".
    pub fn after_noun(&self) -> Self {
        self.directed(|choice| choice.backwards_after_noun)
    }

    pub fn directed(&self, backwards: fn(&Choice) -> bool) -> Self {
        let choices = self.choices.iter().map(|choice| Choice { backwards: backwards(choice), ..*choice });
        Self { choices: choices.collect_vec().into(), ..*self }
    }

    /// The link as it reads when its other end was named before it.
    pub fn turned(&self) -> Self {
        self.directed(|choice| !choice.backwards)
    }
}
