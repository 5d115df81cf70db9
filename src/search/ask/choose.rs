//! Choosing among readings, by their cost and by whether they have hits.

use super::cost::{self, Cost};
use super::runner::{Runner, unless_wrong};
use super::sketch::Sketch;
use super::words::Word;
use super::write::Writer;
use super::{Interpretation, Reading};
use crate::Result;
use crate::search::Search;
use crate::search::describe::describe;
use crate::search::ranked::Correction;

/// Only this many of the cheapest readings are written as searches, and only so many different ones are run.
const MOST_WRITTEN: usize = 40;
const MOST_RUN: usize = 12;

/// At most this many other readings are offered, and none that costs this much more than the best.
const MOST_OTHERS: usize = 3;
const MARGIN: Cost = 2.5;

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
}

impl<'a> Chooser<'a> {
    pub fn new(runner: &'a Runner<'a>) -> Self {
        Self { runner, candidates: Vec::new(), tried: Vec::new() }
    }

    /// A text that is a valid search keeps that meaning, if it has hits.
    pub fn offer_typed(&mut self, search: Search) -> Result<()> {
        if search.has_hits()? {
            self.candidates.push(Candidate::typed(search));
        }
        Ok(())
    }

    /// Runs readings, the cheapest first, until no other can come near the best.
    pub fn choose(&mut self, mut sketches: Vec<Sketch>, as_text: &Sketch) -> Result<Candidate> {
        let by_cost = |left: &Sketch, right: &Sketch| left.cost.total_cmp(&right.cost);
        sketches.sort_by(by_cost);
        sketches.truncate(MOST_WRITTEN);
        sketches.extend(sketches.iter().flat_map(Sketch::rerouted).collect::<Vec<_>>());
        sketches.push(as_text.clone());
        sketches.sort_by(by_cost);
        let cheapest = sketches[0].cost;
        for sketch in sketches.iter().take(MOST_WRITTEN) {
            let best = self.candidates.first().map_or(Cost::INFINITY, |best| best.cost.max(cheapest));
            let with_hits = self.candidates.iter().filter(|candidate| candidate.has_hits).count();
            if self.tried.len() == MOST_RUN
                || sketch.cost > best + MARGIN
                || sketch.cost > best && with_hits > MOST_OTHERS
            {
                break;
            }
            self.run(sketch)?;
        }
        // Finding all the words in one place is better than finding nothing, or than leaving some out.
        if self.candidates.first().is_none_or(|best| !best.has_hits || !best.ignored.is_empty()) {
            let text = self.write(as_text)?.unwrap_or_default();
            self.run(as_text)?;
            if let Some(at) = self.candidates.iter().position(|candidate| candidate.search.text == text) {
                return Ok(self.candidates.remove(at));
            }
            if self.candidates.is_empty() {
                return Ok(Candidate {
                    ignored: as_text.ignored.clone(),
                    ..Candidate::typed(self.runner.prepare(&text)?)
                });
            }
        }
        Ok(self.candidates.remove(0))
    }

    fn write(&self, sketch: &Sketch) -> Result<Option<String>> {
        Writer { runner: self.runner, sketch }.search()
    }

    fn run(&mut self, sketch: &Sketch) -> Result<()> {
        let Some(text) = self.write(sketch)?.filter(|text| !self.tried.contains(text)) else { return Ok(()) };
        let search = unless_wrong(self.runner.prepare(&text))?;
        self.tried.push(text);
        let Some(search) = search else { return Ok(()) };
        let has_hits = search.has_hits()?;
        // That nothing is found is an answer only if no word was guessed at.
        let is_guess = !sketch.corrections.is_empty()
            || sketch.is_name_alone()
            || sketch.nodes.iter().any(|node| !node.text.is_empty());
        if has_hits || !is_guess {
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
            let is_new = reading.description != description
                && readings.iter().all(|other| other.description != reading.description);
            if is_new && readings.len() < MOST_OTHERS {
                readings.push(reading);
            }
        }
        let ignored = best.ignored.iter().map(|&at| words[at].typed.to_owned()).collect();
        let (search, corrections) = (best.search.text.clone(), best.corrections);
        Ok((best.search, Interpretation { search, description, readings, corrections, ignored }))
    }
}
