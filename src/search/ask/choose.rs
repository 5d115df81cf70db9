//! Choosing among readings, by their cost and by whether they have hits.

use super::cost::{self, Cost};
use super::runner::{Runner, unless_wrong};
use super::sketch::Sketch;
use super::words::Word;
use super::write::Writer;
use super::{Interpretation, Reading};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::search::Search;
use crate::search::describe::describe;
use crate::search::ranked::{Correction, Keywords, matches};
use crate::text::{Within, WordIndex, fold};

/// Only this many of the cheapest readings are written as searches, and only so many different ones are run.
const MOST_WRITTEN: usize = 60;
const MOST_RUN: usize = 12;

/// The runs after this many are kept for readings without text or corrections, which have so many variants.
const MOST_GUESSES: usize = 8;

/// No other reading is offered that costs this much more than the best.
const MARGIN: Cost = 2.0;

/// A reading that was run.
pub struct Candidate {
    search: Search,
    has_hits: bool,
    cost: Cost,
    ignored: Vec<usize>,
    corrections: Vec<Correction>,
}

impl Candidate {
    /// A search that was typed as one.
    pub fn typed(search: Search) -> Self {
        Self { search, has_hits: true, cost: 0.0, ignored: Vec::new(), corrections: Vec::new() }
    }
}

pub struct Chooser<'a> {
    runner: &'a Runner<'a>,
    /// The cheapest first.
    candidates: Vec<Candidate>,
    /// The text of each search that was run.
    tried: Vec<String>,
    /// How many other readings are wanted.
    others: usize,
}

/// Whether some resource has all these words as they are spelt. A search for them would go on to try other spellings.
fn occur_together(words: &[String], index: &WordIndex) -> Result<bool> {
    let keywords = Keywords::read(&words.join(" "), index, Within::AllText);
    Ok(!matches(&keywords, index, Within::AllText)?.is_empty())
}

impl<'a> Chooser<'a> {
    pub fn new(runner: &'a Runner<'a>, others: usize) -> Self {
        Self { runner, candidates: Vec::new(), tried: Vec::new(), others }
    }

    /// A text that is a valid search keeps that meaning, if it has hits.
    pub fn offer_typed(&mut self, search: Search) -> Result<()> {
        let is_limited = search.syntax.order.limit.is_some();
        if search.has_hits()? && !(is_limited && search.hits(0, 1)?.page.is_empty()) {
            self.candidates.push(Candidate::typed(search));
        }
        Ok(())
    }

    /// The typed search, if it has hits and no other reading is wanted.
    pub fn settled(&mut self) -> Option<Candidate> {
        self.candidates.pop_if(|_| self.others == 0)
    }

    /// Runs readings, the cheapest first, until no other can come near the best.
    pub fn choose(
        &mut self,
        mut sketches: Vec<Sketch>,
        as_text: &Sketch,
        index: &WordIndex,
    ) -> Result<Option<Candidate>> {
        let by_cost = |left: &Sketch, right: &Sketch| left.cost.total_cmp(&right.cost);
        sketches.shared_sort_by(by_cost);
        sketches.truncate(MOST_WRITTEN);
        sketches.extend(sketches.iter().flat_map(Sketch::rerouted).collect_vec());
        sketches.push(as_text.clone());
        sketches.shared_sort_by(by_cost);
        let (cheapest, margin) = (sketches[0].cost, if self.others == 0 { 0.0 } else { MARGIN });
        for sketch in sketches.iter().take(MOST_WRITTEN) {
            let best = self.candidates.first().map_or(Cost::INFINITY, |best| best.cost.max(cheapest));
            let with_hits = self.candidates.iter().filter(|candidate| candidate.has_hits).count();
            if self.tried.len() == MOST_RUN
                || sketch.cost > best + margin
                || sketch.cost > best && with_hits > self.others
            {
                break;
            }
            let leaves_out_more = |best: &Candidate| {
                best.has_hits && sketch.cost >= best.cost && sketch.ignored.len() > best.ignored.len()
            };
            let texts: Vec<&[String]> =
                sketch.nodes.iter().map(|node| &node.text[..]).filter(|text| !text.is_empty()).collect_vec();
            let is_respelt_or_text = !texts.is_empty() || !sketch.corrections.is_empty();
            if is_respelt_or_text && self.tried.len() >= MOST_GUESSES
                || self.candidates.first().is_some_and(leaves_out_more)
            {
                continue;
            }
            let mut is_possible = true;
            for text in texts.into_iter().filter(|text| text.len() > 1 && *text != as_text.nodes[0].text) {
                is_possible &= occur_together(text, index)?;
            }
            if is_possible {
                self.run(sketch)?;
            }
        }
        // Finding all the words in one place is better than finding nothing, or than leaving some out.
        if self.candidates.first().is_none_or(|best| !best.has_hits || !best.ignored.is_empty()) {
            let text = self.write(as_text)?.unwrap_or_default();
            self.run(as_text)?;
            if let Some(at) = self.candidates.iter().position(|candidate| candidate.search.text == text) {
                return Ok(Some(self.candidates.remove(at)));
            }
        }
        Ok((!self.candidates.is_empty()).then(|| self.candidates.remove(0)))
    }

    /// When no reading will do, this looks for as many of the words as occur together, starting from the rarest.
    pub fn relax(&self, words: &[Word<'_>], index: &WordIndex, as_text: &Sketch) -> Result<Candidate> {
        let mut content: Vec<usize> = (0..words.len()).filter(|&at| !words[at].is_function_word()).collect_vec();
        let mut rarest = content.clone();
        rarest.retain(|&at| words[at].is_known(index));
        rarest.shared_sort_by_key(|&at| index.frequency(&words[at].folded, Within::AllText));
        let keywords = |kept: &[usize]| -> Vec<String> {
            (0..words.len()).filter(|at| kept.contains(at)).map(|at| words[at].as_keyword()).collect_vec()
        };
        let mut kept = Vec::new();
        for at in rarest.into_iter().take(MOST_RUN) {
            kept.push(at);
            if !occur_together(&keywords(&kept), index)? {
                kept.pop();
            }
        }
        content.retain(|at| !kept.contains(at));
        let relaxed = Sketch { ignored: content, ..Sketch::of_text(keywords(&kept), 0.0) };
        let sketch = if kept.is_empty() { as_text } else { &relaxed };
        let search = self.runner.prepare(&self.write(sketch)?.unwrap_or_default())?;
        Ok(Candidate { ignored: sketch.ignored.clone(), ..Candidate::typed(search) })
    }

    fn write(&self, sketch: &Sketch) -> Result<Option<String>> {
        Writer { runner: self.runner, sketch }.search()
    }

    fn run(&mut self, sketch: &Sketch) -> Result<()> {
        let Some(text) = self.write(sketch)?.filter(|text| !self.tried.contains(text)) else { return Ok(()) };
        // On pages, a name that has not been found yet is written as an IRI, which would be looked up in vain.
        self.runner.view().require_complete()?;
        let search = unless_wrong(self.runner.prepare(&text))?;
        self.tried.push(text);
        let Some(search) = search else { return Ok(()) };
        let has_hits = search.has_hits_with_values()?;
        if has_hits || !sketch.is_guess() {
            let cost = sketch.cost + if has_hits { 0.0 } else { cost::NO_HITS };
            let (ignored, corrections) = (sketch.ignored.clone(), sketch.corrections.clone());
            let place = self.candidates.partition_point(|other| other.cost <= cost);
            self.candidates.insert(place, Candidate { search, has_hits, cost, ignored, corrections });
        }
        Ok(())
    }

    /// Reports the chosen reading, and those others that have hits and leave out no more words.
    pub fn conclude(self, best: Candidate, words: &[Word<'_>]) -> Result<(Search, Interpretation)> {
        let description = describe(&best.search, &self.runner.labels);
        let mut readings: Vec<Reading> = Vec::new();
        let is_worthy =
            |other: &&Candidate| other.has_hits && (other.ignored.len() <= best.ignored.len() || !best.has_hits);
        for Candidate { search, .. } in self.candidates.iter().filter(is_worthy) {
            let reading = Reading { search: search.text.clone(), description: describe(search, &self.runner.labels) };
            let is_same = |other: &str| fold(other) == fold(&reading.description);
            let is_new = !is_same(&description) && !readings.iter().any(|other| is_same(&other.description));
            if is_new && readings.len() < self.others {
                readings.push(reading);
            }
        }
        let ignored = best.ignored.iter().map(|&at| words[at].typed.to_owned()).collect_vec();
        let (search, corrections) = (best.search.text.clone(), best.corrections);
        Ok((best.search, Interpretation { search, description, readings, corrections, ignored }))
    }
}
