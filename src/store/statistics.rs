//! Figures about a store, for the planner and for people.

use std::cell::Cell;

use super::{Pattern, View};
use crate::term::TermId;

/// How many triples are looked at to estimate a predicate that the base does not describe.
const SAMPLE: usize = 32;

/// The size and spread of one predicate.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PredicateStatistics {
    /// Its triples, exactly.
    pub triples: usize,
    /// Its distinct subjects: exact after a load, and estimated after edits.
    pub subjects: f64,
    /// Its distinct objects, likewise.
    pub objects: f64,
}

/// The bytes that a store holds, by part.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MemoryUse {
    /// The text of the terms.
    pub text: usize,
    /// The tables that find a term's id.
    pub dictionary: usize,
    /// The permutations.
    pub indexes: usize,
    /// Graphs, sources and lines.
    pub origins: usize,
    /// Edits that are not yet merged.
    pub edits: usize,
}

impl MemoryUse {
    /// All the parts together.
    pub fn total(self) -> usize {
        self.text + self.dictionary + self.indexes + self.origins + self.edits
    }
}

/// How often a store has been asked for each shape of pattern.
#[derive(Debug, Default)]
pub(super) struct Lookups([Cell<u64>; 8]);

impl Lookups {
    #[cfg_attr(feature = "full", inline(always))]
    pub fn record(&self, pattern: Pattern) {
        let bit = |field: Option<TermId>| usize::from(field.is_some());
        let count = &self.0[bit(pattern.subject) | bit(pattern.predicate) << 1 | bit(pattern.object) << 2];
        count.set(count.get() + 1);
    }
}

impl View {
    /// The lookups in this view's store so far, by the fields that were bound, such as `sp?`.
    pub fn lookups(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        ["???", "s??", "?p?", "sp?", "??o", "s?o", "?po", "spo"].into_iter().zip(self.lookups.0.iter().map(Cell::get))
    }

    /// The figures from which a predicate's fan-out follows. They are counted when the indexes are
    /// built, scaled after a few edits, and sampled anew when the predicate's size has changed much.
    pub fn predicate_statistics(&self, predicate: TermId) -> PredicateStatistics {
        let pattern = Pattern::new(None, predicate, None);
        let (base, triples) = (&self.state.base, self.count(pattern));
        let edits = self.state.overlay.added.count(pattern) + self.state.overlay.removed.count(pattern);
        if let Some(rank) = base.rank(predicate).filter(|_| edits * 2 <= triples) {
            let counted = base.predicates[rank as usize];
            let scale = triples as f64 / base.count(pattern) as f64;
            let (subjects, objects) = (f64::from(counted.subjects) * scale, f64::from(counted.objects) * scale);
            return PredicateStatistics { triples, subjects, objects };
        }
        // A term with n triples is n times as likely to be sampled, so each sample counts as 1/n of a term.
        let (mut met, mut subjects, mut objects) = (0.0, 0.0, 0.0);
        for triple in self.triples(pattern).step_by(triples.div_ceil(SAMPLE).max(1)) {
            met += 1.0;
            subjects += 1.0 / self.count(Pattern::new(triple.subject, predicate, None)) as f64;
            objects += 1.0 / self.count(Pattern::new(None, predicate, triple.object)) as f64;
        }
        let scale = triples as f64 / f64::max(met, 1.0);
        PredicateStatistics { triples, subjects: subjects * scale, objects: objects * scale }
    }

    /// The number of distinct subjects. It takes time in proportion to the edits not yet merged.
    pub fn subject_count(&self) -> usize {
        let (base, overlay) = (&self.state.base, &self.state.overlay);
        let mut count = base.subjects;
        let mut after = None;
        while let Some(subject) =
            [&overlay.added, &overlay.removed].iter().filter_map(|set| set.subject_after(after)).min()
        {
            let pattern = Pattern::new(subject, None, None);
            count = count + usize::from(self.count(pattern) > 0) - usize::from(base.count(pattern) > 0);
            after = Some(subject);
        }
        count
    }

    /// The memory held.
    pub fn memory(&self) -> MemoryUse {
        MemoryUse {
            text: self.terms.text_bytes(),
            dictionary: self.terms.table_bytes(),
            indexes: self.state.base.index_bytes(),
            origins: self.state.base.origins.bytes() + self.state.graph_sizes.bytes(),
            edits: self.state.overlay.bytes(),
        }
    }
}
