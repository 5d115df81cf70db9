//! Applying `sort` and `limit`.

use std::cmp::Ordering;

use super::compile::Compiler;
use super::resolve::{Ranking, SortBy};
use super::scale;
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::memory;
use crate::schema::Labels;
use crate::term::TermId;
use crate::text::fold;

/// What a resource is sorted by. Numbers go before text.
#[derive(Debug, Clone, PartialEq)]
enum SortKey {
    Number(f64),
    Text(String),
}

impl SortKey {
    /// A literal goes by its text, and a resource by its label.
    fn of(value: TermId, labels: &Labels<'_>, compiler: &Compiler<'_>) -> Self {
        let text = compiler.context.view().term(value).literal_text().map_or_else(|| labels.of(value), Into::into);
        scale::number(&text).map_or_else(|| Self::Text(fold(&text)), |number| Self::Number(number.to_f64()))
    }

    fn compare(&self, other: &Self, descending: bool) -> Ordering {
        let ascending = match (self, other) {
            (Self::Number(own), Self::Number(other)) => own.total_cmp(other),
            (Self::Text(own), Self::Text(other)) => own.cmp(other),
            (Self::Number(_), Self::Text(_)) => Ordering::Less,
            (Self::Text(_), Self::Number(_)) => Ordering::Greater,
        };
        if descending { ascending.reverse() } else { ascending }
    }
}

impl Compiler<'_> {
    /// The positions of the resources that the limit keeps, in sorted order. Resources with equal keys keep
    /// the order in which they were given, and those without a key go last.
    pub(super) fn sort_and_limit(&self, resources: &[TermId], ranking: &Ranking) -> Result<Vec<usize>> {
        let limit = ranking.limit.unwrap_or(usize::MAX).min(resources.len());
        let Some(by) = &ranking.by else { return Ok((0..limit).collect_vec()) };
        if limit == 0 {
            return Ok(Vec::new());
        }
        match self.search.shortlist_by_rank(resources, ranking, limit)? {
            None => self.sorted(resources, by, ranking, limit),
            Some(positions) => {
                let shortlist: Vec<TermId> = positions.iter().map(|&position| resources[position]).collect_vec();
                Ok(self.sorted(&shortlist, by, ranking, limit)?.into_iter().map(|at| positions[at]).collect_vec())
            }
        }
    }

    /// `limit` is at least one, and at most the number of resources.
    fn sorted(&self, resources: &[TermId], by: &SortBy, ranking: &Ranking, limit: usize) -> Result<Vec<usize>> {
        let keys = self.sort_keys(resources, by, ranking.descending)?;
        let by_key = |left: usize, right: usize| match (&keys[left], &keys[right]) {
            (Some(left), Some(right)) => left.compare(right, ranking.descending),
            (left, right) => left.is_none().cmp(&right.is_none()),
        };
        let in_order = |left: &usize, right: &usize| by_key(*left, *right).then(left.cmp(right));
        let mut positions = memory::with_capacity(resources.len())?;
        positions.extend(0..resources.len());
        positions.large_select_by(limit - 1, in_order);
        let last = positions[limit - 1];
        if ranking.with_ties {
            positions.retain(|&position| keys[position].is_some() && by_key(position, last).is_le());
        } else {
            positions.truncate(limit);
        }
        positions.large_sort_by(in_order);
        Ok(positions)
    }

    /// A resource with several values goes by the one that sorts first.
    fn sort_keys(&self, resources: &[TermId], by: &SortBy, descending: bool) -> Result<Vec<Option<SortKey>>> {
        let mut keys: Vec<Option<SortKey>> = memory::with_capacity(resources.len())?;
        match by {
            SortBy::Value(values) => {
                let labels = self.context.model.labels(&[]);
                keys.resize(resources.len(), None);
                self.for_each_value(resources, values, &mut |position, value| {
                    let key = SortKey::of(value, &labels, self);
                    if keys[position].as_ref().is_none_or(|best| key.compare(best, descending).is_lt()) {
                        keys[position] = Some(key);
                    }
                    Ok(())
                })?;
            }
            SortBy::Count(values) => {
                keys.resize(resources.len(), Some(SortKey::Number(0.0)));
                self.for_each_value(resources, values, &mut |position, _| {
                    if let Some(SortKey::Number(count)) = &mut keys[position] {
                        *count += 1.0;
                    }
                    Ok(())
                })?;
            }
        }
        Ok(keys)
    }
}
