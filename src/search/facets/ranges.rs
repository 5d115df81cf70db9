//! Cutting numbers and dates into ranges with round ends, and counting the hits in each.

use std::cmp::Ordering;

use super::column::Column;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::{chunked, memory};
use crate::search::scale::Magnitude;
use crate::term::Dictionary;
use crate::term::value::parse_double;

/// A facet has at most this many ranges, so that their ends fit the bits of a `u64`.
const MAX_RANGES: usize = 62;

/// What a column's values are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Integers,
    Fractions,
    Dates,
}

/// The values from one end up to, and without, another.
#[derive(Debug, Clone)]
pub struct Range {
    /// `None` if it has no lower end.
    pub from: Option<String>,
    pub to: String,
    pub label: String,
    /// The hits with a value of at least `from`, and a value below `to`.
    pub hits: usize,
}

/// At most `most` ranges that have hits, in ascending order. `None` unless two thirds of the values are numbers or dates.
pub fn ranges(column: &Column, terms: &Dictionary, most: usize) -> Result<Option<(Scale, Vec<Range>)>> {
    let mut magnitudes = memory::with_capacity(column.values.len())?;
    chunked::for_each(0..column.values.len(), &mut |chunk| {
        let texts =
            column.values[chunk].iter().map(|&value| if terms.is_literal(value) { terms.entry(value).1 } else { "" });
        magnitudes.extend(texts.map(Magnitude::of));
    });
    let Some(scale) = scale_of(&magnitudes) else { return Ok(None) };
    let most = most.min(MAX_RANGES);
    let mut ranges = match scale {
        Scale::Dates => date_ranges(&magnitudes, most),
        Scale::Integers | Scale::Fractions => number_ranges(&magnitudes, median(column, &magnitudes), scale, most),
    };
    ranges.truncate(most);
    count(&mut ranges, column, &magnitudes);
    ranges.retain(|range| range.hits > 0);
    Ok(Some((scale, ranges)))
}

fn scale_of(magnitudes: &[Magnitude<'_>]) -> Option<Scale> {
    let are_most = |test: fn(&Magnitude<'_>) -> bool| {
        3 * magnitudes.iter().filter(|magnitude| test(magnitude)).count() >= 2 * magnitudes.len().max(1)
    };
    // A year alone is a number too, so one whole date among years makes them all dates.
    let has_whole_date = magnitudes.iter().any(|magnitude| magnitude.date.is_some() && magnitude.number.is_none());
    if has_whole_date && are_most(|magnitude| magnitude.date.is_some()) {
        return Some(Scale::Dates);
    }
    are_most(|magnitude| magnitude.number.is_some()).then(|| {
        let is_whole = magnitudes.iter().filter_map(finite).all(|number| number.fract() == 0.0);
        if is_whole { Scale::Integers } else { Scale::Fractions }
    })
}

fn finite(magnitude: &Magnitude<'_>) -> Option<f64> {
    magnitude.number.as_ref().map(|number| number.to_f64()).filter(|number| number.is_finite())
}

/// The median of a sample of the hits' numbers.
fn median(column: &Column, magnitudes: &[Magnitude<'_>]) -> f64 {
    let sample = column.cells.iter().step_by(column.cells.len() / 200 + 1);
    let mut numbers: Vec<f64> = sample.filter_map(|cell| finite(&magnitudes[cell.value as usize])).collect_vec();
    numbers.shared_sort_by(f64::total_cmp);
    numbers.get(numbers.len() / 2).copied().unwrap_or_default()
}

/// Counts as a search does. It tests each end on its own, so a hit's values need not be the same for the two.
fn count(ranges: &mut [Range], column: &Column, magnitudes: &[Magnitude<'_>]) {
    // Range `i` lies between ends `i` and `i + 1`.
    let texts =
        ranges.iter().take(1).map(|first| first.from.clone()).chain(ranges.iter().map(|range| Some(range.to.clone())));
    let texts: Vec<Option<String>> = texts.collect_vec();
    let ends: Vec<Option<Magnitude<'_>>> = texts.iter().map(|text| text.as_deref().map(Magnitude::of)).collect_vec();
    let are_numbers = ends.iter().flatten().all(|end| end.number.is_some());
    let mut sides = vec![Sides::default(); magnitudes.len()];
    chunked::for_each(0..magnitudes.len(), &mut |chunk| {
        chunk.for_each(|at| sides[at] = Sides::of(&magnitudes[at], &ends, are_numbers))
    });
    for row in column.rows() {
        let own = row.iter().map(|cell| sides[cell.value as usize]);
        let (at_least, below) = own.fold((0, 0), |all, sides| (all.0 | sides.at_least, all.1 | sides.below));
        let mut within = at_least & below >> 1;
        while within != 0 {
            ranges[within.trailing_zeros() as usize].hits += 1;
            within &= within - 1;
        }
    }
}

/// How a value lies to the ends of the ranges, with a bit for each end.
#[derive(Debug, Clone, Copy, Default)]
struct Sides {
    at_least: u64,
    below: u64,
}

impl Sides {
    /// If the ends `are_numbers`, they ascend, and a number's place among them says it all.
    fn of(value: &Magnitude<'_>, ends: &[Option<Magnitude<'_>>], are_numbers: bool) -> Self {
        let mut sides = Self::default();
        if are_numbers && finite(value).is_some() {
            let is_reached =
                |end: &Option<Magnitude<'_>>| end.as_ref().is_none_or(|end| value.compare(end) != Some(Ordering::Less));
            let at_least = (1 << ends.partition_point(is_reached)) - 1;
            return Self { at_least, below: !at_least & ((1 << ends.len()) - 1) };
        }
        for (place, end) in ends.iter().enumerate() {
            match end.as_ref().map_or(Some(Ordering::Greater), |end| value.compare(end)) {
                Some(Ordering::Less) => sides.below |= 1 << place,
                Some(_) => sides.at_least |= 1 << place,
                None => {}
            }
        }
        sides
    }
}

/// A round number: `digits` times ten to the `exponent`.
#[derive(Debug, Clone, Copy)]
struct Round {
    digits: i64,
    exponent: i32,
}

impl Round {
    fn value(self) -> f64 {
        parse_double(&self.text()).unwrap_or_default()
    }

    fn text(self) -> String {
        let (sign, digits) = (if self.digits < 0 { "-" } else { "" }, self.digits.unsigned_abs());
        match self.exponent {
            _ if digits == 0 => "0".to_owned(),
            zeros @ 0..=12 => format!("{sign}{digits}{}", "0".repeat(zeros as usize)),
            -12..0 => {
                let places = self.exponent.unsigned_abs() as usize;
                let padded = format!("{digits:0>width$}", width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                format!("{sign}{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.').to_owned()
            }
            exponent => format!("{sign}{digits}e{exponent}"),
        }
    }

    /// 1, 2, 5, 10, 20 and so on, from a power of ten.
    fn series(exponent: i32) -> impl Iterator<Item = Self> + Clone {
        (exponent..=308).flat_map(|exponent| [1, 2, 5].map(|digits| Self { digits, exponent }))
    }
}

/// The exponent of the power of ten at or below a positive number.
fn exponent_of(number: f64) -> i32 {
    (number.log10().floor() as i32).max(-300)
}

/// The ends of at most `most` ranges of one round width, which hold `least` and `greatest`.
fn even_ends(least: f64, greatest: f64, scale: Scale, most: usize) -> Vec<Round> {
    let finest = exponent_of(least.abs().max(greatest.abs())) - 12;
    let multiples =
        |width: Round| ((least / width.value()).floor() as i64, (greatest / width.value()).floor() as i64 + 1);
    let mut widths = Round::series(if scale == Scale::Fractions { finest } else { finest.max(0) });
    let Some(width) = widths.find(|&width| (multiples(width).1 - multiples(width).0) as usize <= most.max(2)) else {
        return Vec::new();
    };
    (multiples(width).0..=multiples(width).1).map(|times| Round { digits: times * width.digits, ..width }).collect_vec()
}

/// Ends that grow by a factor, from about the median to past `greatest`.
fn growing_ends(median: f64, greatest: f64, most: usize) -> Vec<Round> {
    let all = Round::series(exponent_of(median));
    let every = |step: usize| {
        let ends = all.clone().step_by(step);
        ends.clone().take(ends.take_while(|end| end.value() <= greatest).count() + 1).collect_vec()
    };
    [1, 3, 6, 9, 30, 300].into_iter().map(every).find(|ends| ends.len() <= most).unwrap_or_default()
}

fn number_ranges(magnitudes: &[Magnitude<'_>], median: f64, scale: Scale, most: usize) -> Vec<Range> {
    let numbers = || magnitudes.iter().filter_map(finite);
    let (Some(least), Some(greatest)) = (numbers().reduce(f64::min), numbers().reduce(f64::max)) else {
        return Vec::new();
    };
    // Sizes and prices crowd at their low end, where ranges of one width would put most hits in the first.
    let is_skewed = median > 0.0 && least >= 0.0 && greatest > 20.0 * median;
    let ends = if is_skewed { growing_ends(median, greatest, most) } else { even_ends(least, greatest, scale, most) };
    let lowest = ends.first().filter(|_| is_skewed).map(|end| range(None, end.text(), format!("under {}", end.text())));
    let between = ends.windows(2).map(|pair| {
        let (from, to) = (pair[0].text(), pair[1].text());
        let label = match to.parse::<i64>() {
            Ok(to) if scale == Scale::Integers => span_label(&from, &(to - 1).to_string()),
            _ => format!("{from} to under {to}"),
        };
        range(Some(from), to, label)
    });
    lowest.into_iter().chain(between).collect_vec()
}

/// Ranges of years, or of months or days if all dates are in one year or month.
fn date_ranges(magnitudes: &[Magnitude<'_>], most: usize) -> Vec<Range> {
    let dates = || magnitudes.iter().filter_map(|magnitude| magnitude.date);
    for digits in [0..4, 5..7, 8..10] {
        let parts = || dates().filter_map(|date| date.get(digits.clone())?.parse::<u16>().ok());
        let (Some(least), Some(greatest)) = (parts().min(), parts().max()) else { break };
        let Some(shared) = dates().find_map(|date| date.get(..digits.start)).filter(|_| least < greatest) else {
            continue;
        };
        // Years go by decades and centuries, but months and days count from 1.
        let first = if digits.start == 0 { 0.0 } else { 1.0 };
        let ends = even_ends(f64::from(least) - first, f64::from(greatest) - first, Scale::Dates, most);
        let ends: Vec<u16> = ends.into_iter().map(|end| (end.value() + first).min(9999.0) as u16).collect_vec();
        let date = |part: u16| format!("{shared}{part:0width$}", width = digits.len());
        let between = |pair: &[u16]| {
            let is_last_part = !shared.is_empty() && pair[1] > greatest;
            let (last, to) =
                if is_last_part { (greatest, following(shared)) } else { (pair[1].saturating_sub(1), date(pair[1])) };
            range(Some(date(pair[0])), to, span_label(&date(pair[0]), &date(last)))
        };
        return ends.windows(2).map(between).collect_vec();
    }
    Vec::new()
}

/// The year after `1999-`, or the month after `1999-12-`.
fn following(start: &str) -> String {
    let mut parts = start.split('-').map(|part| part.parse::<u16>().ok());
    match (parts.next().flatten().unwrap_or_default(), parts.next().flatten()) {
        (year, Some(month @ ..12)) => format!("{year:04}-{:02}", month + 1),
        (year, _) => format!("{:04}", year + 1),
    }
}

fn range(from: Option<String>, to: String, label: String) -> Range {
    Range { from, to, label, hits: 0 }
}

fn span_label(first: &str, last: &str) -> String {
    if first == last { first.to_owned() } else { format!("{first} to {last}") }
}
