//! Finding the resources that have all the keywords, with the BM25 weight of each occurrence.

use super::keywords::{Keyword, Keywords};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::{Seen, SharedSort, memory};
use crate::text::{Field, Posting, Standing, Text, Within, WordIndex};

/// BM25's usual parameters: how soon repeating a word stops counting, and how much a text's length does.
const K1: f32 = 1.2;
const B: f32 = 0.75;

/// About as many variants as a word has inflections.
const FEW_VARIANTS: usize = 4;

/// One keyword in one text.
#[derive(Debug, Clone, Copy)]
pub struct Match {
    pub text: Text,
    /// The number of words in the text.
    pub length: u32,
    /// The keyword's place among all of them.
    pub keyword: u32,
    /// How near the word is to what was typed, up to 1.
    pub weight: f32,
    pub score: f32,
    /// As in the [`Posting`].
    pub standing: Option<Standing>,
}

fn field_weight(field: Field) -> f32 {
    match field {
        Field::Label => 3.0,
        Field::Synonym => 2.5,
        Field::Description => 1.0,
        Field::Other => 0.7,
    }
}

/// The matches of the resources that have every keyword, ordered by resource, then by text, then by keyword.
pub fn matches(keywords: &Keywords, index: &WordIndex, within: Within) -> Result<Vec<Match>> {
    let occurrences = |keyword: &Keyword| -> usize {
        keyword.variants.iter().map(|variant| index.occurrences(variant.key(), within)).sum()
    };
    let mut rarest_first: Vec<(usize, usize)> = keywords.words.iter().map(occurrences).zip(0..).collect_vec();
    rarest_first.shared_sort();
    let mean_lengths = Field::ALL.map(|field| index.mean_length(field));

    // Each keyword is looked for only among the resources that have the rarer ones.
    let (mut found, mut candidates) = (Vec::<Match>::new(), None::<Seen>);
    for (occurrences, place) in rarest_first {
        // On pages, a keyword with few variants is looked up after a fault too, which saves a round trip.
        let may_yet_match = !index.is_complete() && keywords.words[place].variants.len() <= FEW_VARIANTS;
        if candidates.is_some() && found.is_empty() && !may_yet_match {
            break;
        }
        let texts = index.text_count().max(occurrences);
        let idf = (1.0 + ((texts - occurrences) as f32 + 0.5) / (occurrences as f32 + 0.5)).ln();
        let (before, mut outcome) = (found.len(), Ok(()));
        for variant in &keywords.words[place].variants {
            index.for_each_posting(
                variant.key(),
                within,
                candidates.as_ref(),
                &mut |Posting { text, length, count, standing }| {
                    let norm = 1.0 - B + B * length as f32 / mean_lengths[text.field as usize];
                    let saturated = count as f32 * (K1 + 1.0) / (count as f32 + K1 * norm);
                    let score = idf * saturated * field_weight(text.field) * variant.weight;
                    if let Err(error) = memory::push(
                        &mut found,
                        Match { text, length, keyword: place as u32, weight: variant.weight, score, standing },
                    ) {
                        outcome = Err(error);
                    }
                },
            );
        }
        outcome?;
        let remaining: Seen = found[before..].iter().map(|one| one.text.resource).collect();
        found.retain(|one| remaining.contains(one.text.resource));
        candidates = Some(remaining);
    }
    // The matches are runs that are in order already, which a stable sort only has to merge.
    let key = |one: &Match| (one.text.resource, one.text.term, one.keyword);
    found.large_stable_sort_by(|left, right| key(left).cmp(&key(right)));
    Ok(found)
}

/// The score of one resource from its matches. Each keyword counts with its best text, so that namesakes score
/// alike whatever else is said of them, and counts twice in the text that does best for all the keywords.
pub fn score(matches: &[Match], best_of_keyword: &mut [f32]) -> f32 {
    best_of_keyword.fill(0.0);
    let mut best_text = 0f32;
    for text in matches.chunk_by(|left, right| left.text.term == right.text.term) {
        let mut sum = 0.0;
        for same in text.chunk_by(|left, right| left.keyword == right.keyword) {
            let score = same.iter().map(|one| one.score).fold(0.0, f32::max);
            let best = &mut best_of_keyword[same[0].keyword as usize];
            (*best, sum) = (best.max(score), sum + score);
        }
        best_text = best_text.max(sum);
    }
    best_text + best_of_keyword.iter().sum::<f32>()
}
