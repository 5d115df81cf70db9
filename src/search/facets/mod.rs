//! Facets: the most useful ways to narrow a search, each with the number of hits that it leaves.
//!
//! A sample of the hits shows which facets are worth having. Those are then tallied on all the hits, to choose their
//! values. Where the tally cannot differ from what a value's search finds, it is the count. Elsewhere that search is run
//! on the hits.

mod axis;
mod column;
mod levels;
mod narrowing;
mod ranges;

use std::cmp::Reverse;
use std::rc::Rc;

use self::axis::Axis;
use self::column::Column;
use self::levels::Node;
use self::narrowing::Narrowing;
use self::ranges::{Range, Scale};
use super::resolve::ordered;
use super::{Search, Thesaurus};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::schema::{Labels, is_top};
use crate::term::TermId;
use crate::text::fold;

/// So many hits are enough to tell which facets are useful.
const SAMPLE: usize = 300;

/// At most so many facets are chosen, and none that is less useful than this.
const MAX_FACETS: usize = 8;
const MIN_USEFULNESS: f64 = 0.03;

/// A longer text is prose, and no value to choose.
const MAX_VALUE_BYTES: usize = 200;

/// What a facet counts by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FacetKind {
    /// The hits' classes, or after `kinds of` the classes above them.
    Class,
    /// The values of a property.
    Value,
    /// Ranges of a property's numbers or dates.
    Range,
}

/// One way to split the hits.
#[derive(Debug, Clone)]
pub struct Facet {
    pub kind: FacetKind,
    /// The property, or the last of a path of them.
    pub property: Option<TermId>,
    /// The property or the path, as a search writes it.
    pub path: Option<String>,
    pub label: String,
    /// Ranges are in ascending order, and other values have the most hits first.
    pub values: Vec<FacetValue>,
}

/// A part of the hits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FacetValue {
    /// What to show.
    pub label: String,
    /// The number of hits that `search` has.
    pub count: usize,
    /// The search, narrowed to this value.
    pub search: String,
    /// Whether values below this one split its hits further.
    pub opens: bool,
    /// The lower end of a range, as a search writes it.
    pub from: Option<String>,
    /// The upper end of a range, which is not part of it.
    pub to: Option<String>,
}

/// What facets to give.
pub struct FacetRequest<'a> {
    /// Properties or paths, as a search writes them. With `None`, the most useful are chosen.
    pub properties: Option<&'a [String]>,
    /// The most values of each.
    pub limit: usize,
    pub languages: &'a [String],
    pub thesaurus: Option<Thesaurus<'a>>,
}

/// How an axis splits some hits, before any search is written.
enum Split {
    Values(Vec<Node>),
    Ranges(Scale, Vec<Range>),
}

impl Split {
    fn has_same_values(&self, other: &Self) -> bool {
        let (Self::Values(own), Self::Values(other)) = (self, other) else { return false };
        own.len() > 2
            && own.iter().map(|node| (node.term, node.hits)).eq(other.iter().map(|node| (node.term, node.hits)))
    }
}

/// Makes the facets of one search.
struct Faceter<'a> {
    search: &'a Search,
    request: &'a FacetRequest<'a>,
    labels: Labels<'a>,
    /// In ascending order.
    hits: Rc<[TermId]>,
}

impl Search {
    /// The facets, the most useful first, or those asked for in their order.
    pub fn facets(&self, request: &FacetRequest<'_>) -> Result<Vec<Facet>> {
        let labels = self.context.model.labels(request.languages);
        let faceter = Faceter { search: self, request, labels, hits: ordered(self.all_hits()?) };
        let axes = match request.properties {
            Some(properties) => faceter.named_axes(properties)?,
            None => faceter.useful_axes()?,
        };
        let mut facets = axes.iter().map(|axis| faceter.facet(axis)).try_collect_vec()?;
        facets.retain(|facet| !facet.values.is_empty());
        Ok(facets)
    }
}

impl Faceter<'_> {
    fn useful_axes(&self) -> Result<Vec<Axis>> {
        let sample = sample(&self.hits, SAMPLE);
        let mut rated = Vec::new();
        for (axis, column) in self.candidate_axes(&sample)? {
            let split = self.split(&axis, &column, sample.len(), 10)?;
            let usefulness = usefulness(&axis, &split, sample.len());
            // Two properties may lead to the same values for the same hits.
            if usefulness >= MIN_USEFULNESS && rated.iter().all(|(_, _, other)| !split.has_same_values(other)) {
                rated.push((usefulness, axis, split));
            }
        }
        rated.shared_sort_by(|left, right| right.0.total_cmp(&left.0));
        Ok(rated.into_iter().take(MAX_FACETS).map(|(_, axis, _)| axis).collect_vec())
    }

    fn split(&self, axis: &Axis, column: &Column, total: usize, most: usize) -> Result<Split> {
        self.search.context.tick()?;
        let terms = self.search.context.view().dictionary();
        if let Some((scale, ranges)) = ranges::ranges(column, terms, most)? {
            return Ok(Split::Ranges(scale, ranges));
        }
        let is_offered = |value: TermId| {
            let is_prose = terms.is_literal(value) && terms.entry(value).1.len() > MAX_VALUE_BYTES;
            !is_prose && !is_top(value) && !self.search.class_model.is_expression(value)
        };
        levels::useful_level(column, &self.parents(axis), &is_offered, total, most).map(Split::Values)
    }

    fn facet(&self, axis: &Axis) -> Result<Facet> {
        let path = self.path_text(axis)?;
        let column = self.column(axis, &self.hits)?;
        let split = self.split(axis, &column, self.hits.len(), self.request.limit)?;
        let (kind, mut values) = match (split, &path) {
            (Split::Ranges(_, ranges), Some(path)) => {
                let values = ranges.into_iter().map(|range| self.range_value(axis, path, range));
                (FacetKind::Range, values.try_collect_vec()?)
            }
            (Split::Ranges(..), None) => (FacetKind::Class, Vec::new()),
            (Split::Values(nodes), _) => {
                let kind = if path.is_some() { FacetKind::Value } else { FacetKind::Class };
                (kind, self.values(axis, path.as_deref(), &column, &nodes)?)
            }
        };
        values.retain(|value| value.count > 0);
        Ok(Facet { kind, property: axis.properties().last().copied(), path, label: self.title(axis), values })
    }

    fn values(&self, axis: &Axis, path: Option<&str>, column: &Column, nodes: &[Node]) -> Result<Vec<FacetValue>> {
        let (mut values, mut texts) = (Vec::new(), foldhash::HashSet::default());
        let is_tallied = self.is_tallied_exactly(axis, column);
        for node in nodes {
            // A search cannot tell apart texts that differ only in case, accents or language.
            let text = self.search.context.view().term(node.term).literal_text();
            if text.is_none_or(|text| texts.insert(fold(text)))
                && let Some(Narrowing { search, test }) = self.narrowed_to(axis, path, node.term)?
            {
                let is_exact = is_tallied && self.has_nothing_below(node.term);
                let count = if is_exact { node.hits } else { test.count_among(&self.hits)? };
                let label = self.labels.of(node.term).into_owned();
                values.push(FacetValue { label, count, search, opens: node.opens, from: None, to: None });
            }
        }
        // A search can find more than the tally did, and a value that all hits have narrows nothing.
        values.retain(|value| value.count < self.hits.len());
        values.shared_sort_by_key(|value| Reverse(value.count));
        Ok(values)
    }

    fn range_value(&self, axis: &Axis, path: &str, Range { from, to, label, hits }: Range) -> Result<FacetValue> {
        let lower = from.iter().map(|from| format!("{path} >= {from}, "));
        let constraints: String = lower.chain([format!("{path} < {to}")]).collect();
        // A search for each range would read all the values again, and the tally compares as a search does.
        let count = if self.is_stated(axis) {
            hits
        } else {
            self.prepare(&format!("[{constraints}]"))?.count_among(&self.hits)?
        };
        Ok(FacetValue { label, count, search: self.with_constraints(&constraints), opens: false, from, to: Some(to) })
    }
}

/// At most `most` of some terms, spread over all of them, in ascending order.
fn sample(terms: &[TermId], most: usize) -> Rc<[TermId]> {
    // A step of the golden ratio falls in with no period that the data may have.
    let spread = |at: usize| ((at as f64 * 0.618_033_988_75).fract() * terms.len() as f64) as usize;
    ordered((0..most.min(terms.len())).map(|at| terms[if terms.len() > most { spread(at) } else { at }]))
}

/// How much a choice among some values tells about a hit: their entropy, times the share of the hits that have one.
fn usefulness(axis: &Axis, split: &Split, total: usize) -> f64 {
    let (counts, appeal): (Vec<usize>, f64) = match split {
        Split::Values(nodes) if axis.properties().is_empty() => (nodes.iter().map(|node| node.hits).collect_vec(), 2.0),
        // A value with one hit is a name for it, and no way to narrow.
        Split::Values(nodes) => (nodes.iter().map(|node| node.hits).filter(|&hits| hits > 1).collect_vec(), 1.0),
        Split::Ranges(_, ranges)
            if ranges.len() < 2 || 4 * ranges.iter().map(|range| range.hits).sum::<usize>() < total =>
        {
            return 0.0;
        }
        // Any numbers can be cut into even ranges, so that says less. People seldom narrow by a measurement.
        Split::Ranges(scale, ranges) => {
            (ranges.iter().map(|range| range.hits).collect_vec(), if *scale == Scale::Fractions { 0.3 } else { 0.7 })
        }
    };
    // A value that nearly all hits have narrows nothing.
    let shares = || counts.iter().map(|&count| count as f64 / total as f64).filter(|&share| share < 0.9);
    let entropy: f64 = shares().map(|share| -share * share.ln()).sum();
    let coverage = if axis.properties().is_empty() { 1.0 } else { shares().sum::<f64>().min(1.0) };
    let detour = 0.7f64.powi(axis.properties().len().saturating_sub(1) as i32);
    entropy.min(1.5) * coverage * appeal * detour
}
