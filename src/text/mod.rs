//! Text without regard to case and accents: tests on literals with the indexes that answer them, and the inverted
//! index of words that ranked search reads.

mod buckets;
mod fold;
mod fold_table;
mod index;
mod inflection;
mod matcher;
pub(crate) mod paged;
mod paged_vocabulary;
mod scan;
mod segment;
mod tokens;
mod typos;
mod vocabulary;
mod word_index;

pub(crate) use fold::is_unspaced;
pub use fold::{fold, name_key};
pub use index::TextIndex;
pub(crate) use inflection::{inflections, stem};
pub use matcher::{TextMethod, TextTest};
pub(crate) use paged_vocabulary::{REVERSED, ROTATED, VOCABULARY};
pub(crate) use segment::paged::{POSTINGS, PagedSegment, TOTALS};
pub(crate) use segment::{Field, Posting, Segment, SegmentBuilder, Standing, Text, Within};
pub(crate) use tokens::{Token, local_name_words, percent_decoded, tokens};
pub(crate) use typos::{is_likely_slip, typing_errors};
pub(crate) use vocabulary::Extent;
pub(crate) use word_index::{Suggestion, WordIndex};
