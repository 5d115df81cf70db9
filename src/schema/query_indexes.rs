//! The indexes that queries build on first use, and keep until an edit outdates them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::entailment::{Graphs, Tick};
use crate::Result;
use crate::compact::chunked::CHUNK;
use crate::compact::memory;
use crate::store::{ColumnIndex, Field, GraphScope, Pair, Pattern, Stamp, Triple, View};
use crate::term::{DecodedTerms, TermId};

/// When the column indexes together outgrow this many bytes for each triple, they are all dropped.
const BYTES_PER_TRIPLE: usize = 18;
/// The bounds of that budget.
const LEAST_BUDGET: usize = 8 << 20;
const GREATEST_BUDGET: usize = 512 << 20;
/// What an index takes beside its arrays.
const ENTRY_BYTES: usize = 160;

/// Which triples an index holds, and the field that it groups them by.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct IndexKey {
    pub graphs: Graphs,
    /// With no predicate, the index only counts the triples of each key.
    pub predicate: Option<TermId>,
    pub field: Field,
}

/// The distinct objects of a predicate, in the order of `ORDER BY`.
#[derive(Debug, Default)]
pub struct ValueOrder {
    pub ids: Vec<TermId>,
    /// The ascending positions of the terms whose value equals that of the term before, as 1.0 equals 1.
    pub ties: Vec<u32>,
}

/// The indexes of one numbering of terms. Each is kept with the stamp of the triples that it was built from.
#[derive(Debug, Default)]
pub struct QueryIndexes {
    columns: RefCell<HashMap<IndexKey, (Stamp, Rc<ColumnIndex>)>>,
    column_bytes: Cell<usize>,
    /// By predicate.
    orders: RefCell<HashMap<TermId, (Stamp, Rc<ValueOrder>)>>,
    pub decoded: RefCell<DecodedTerms>,
}

impl QueryIndexes {
    /// A column index, which is built if there is none or its triples have changed.
    pub fn column(&self, view: &View, key: &IndexKey, tick: Tick<'_>) -> Result<Rc<ColumnIndex>> {
        let stamp = key.predicate.map_or(view.stamp(), |predicate| view.predicate_stamp(predicate));
        let mut columns = self.columns.borrow_mut();
        if let Some((_, index)) = columns.get(key).filter(|entry| entry.0 == stamp) {
            return Ok(Rc::clone(index));
        }
        let size = |index: &ColumnIndex| index.bytes() + ENTRY_BYTES;
        if let Some((_, outdated)) = columns.remove(key) {
            self.column_bytes.set(self.column_bytes.get() - size(&outdated));
        }
        let index = Rc::new(build(view, key, tick)?);
        let budget = view.len().saturating_mul(BYTES_PER_TRIPLE).clamp(LEAST_BUDGET, GREATEST_BUDGET);
        if self.column_bytes.get() + size(&index) > budget {
            columns.clear();
            self.column_bytes.set(0);
        }
        columns.try_reserve(1)?;
        memory::ensure_headroom()?;
        self.column_bytes.set(self.column_bytes.get() + size(&index));
        columns.insert(key.clone(), (stamp, Rc::clone(&index)));
        Ok(index)
    }

    /// The order of a predicate's objects in all graphs. If it is missing or outdated, `sort` makes it from
    /// the index of the objects and from the earlier order, so that only new objects need comparing.
    pub fn order(
        &self,
        view: &View,
        predicate: TermId,
        tick: Tick<'_>,
        sort: &dyn Fn(&ColumnIndex, &ValueOrder) -> Result<ValueOrder>,
    ) -> Result<Rc<ValueOrder>> {
        let stamp = view.predicate_stamp(predicate);
        let earlier = match self.orders.borrow().get(&predicate) {
            Some((built, order)) if *built == stamp => return Ok(Rc::clone(order)),
            Some((_, order)) => Rc::clone(order),
            None => Rc::default(),
        };
        let key = IndexKey { graphs: Graphs::Scope(GraphScope::Any), predicate: Some(predicate), field: Field::Object };
        let order = Rc::new(sort(&*self.column(view, &key, tick)?, &earlier)?);
        self.orders.borrow_mut().insert(predicate, (stamp, Rc::clone(&order)));
        Ok(order)
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        let order_bytes = |order: &ValueOrder| (order.ids.capacity() + order.ties.capacity()) * 4;
        let orders: usize = self.orders.borrow().values().map(|entry| order_bytes(&entry.1)).sum();
        self.column_bytes.get() + orders + self.decoded.borrow().bytes()
    }
}

fn build(view: &View, key: &IndexKey, tick: Tick<'_>) -> Result<ColumnIndex> {
    if key.field == Field::ObjectQualifier {
        return by_qualifier(view, key, tick);
    }
    if key.predicate.is_some() {
        let other = if key.field == Field::Subject { Field::Object } else { Field::Subject };
        let mut pairs = Vec::new();
        for_each_chunk(view, key, tick, &mut |triples| {
            pairs.try_reserve(triples.len())?;
            pairs.extend(triples.iter().map(|&triple| Pair::new(key.field.of(triple), other.of(triple))));
            Ok(())
        })?;
        return ColumnIndex::of_pairs(pairs);
    }
    if key.field == Field::Predicate && key.graphs.is_everything(view) {
        let count = |predicate| (predicate, view.count(Pattern::new(None, predicate, None)) as u32);
        return ColumnIndex::of_counts(&mut view.predicates().into_iter().map(count));
    }
    let mut counts = memory::filled(0, view.dictionary().bound())?;
    for_each_chunk(view, key, tick, &mut |triples| {
        triples.iter().for_each(|&triple| counts[key.field.of(triple).index()] += 1);
        Ok(())
    })?;
    ColumnIndex::of_counts(&mut view.dictionary().ids().map(|id| (id, counts[id.index()])))
}

/// Counts the triples by the qualifier of their object. The key of a count is the first such object.
fn by_qualifier(view: &View, key: &IndexKey, tick: Tick<'_>) -> Result<ColumnIndex> {
    let dictionary = view.dictionary();
    let mut counts = memory::filled((TermId::MAX, 0), dictionary.qualifier_bound())?;
    for_each_chunk(view, key, tick, &mut |triples| {
        for Triple { object, .. } in triples {
            let (first, count) = &mut counts[dictionary.qualifier_of(*object).index()];
            (*first, *count) = (*object.min(first), *count + 1);
        }
        Ok(())
    })?;
    ColumnIndex::of_counts(&mut counts.into_iter())
}

/// Calls `visit` with the triples of an index, and `tick` once for each chunk of them.
fn for_each_chunk(
    view: &View,
    key: &IndexKey,
    tick: Tick<'_>,
    visit: &mut dyn FnMut(&[Triple]) -> Result<()>,
) -> Result<()> {
    let (mut triples, mut chunk) = (key.graphs.triples(view, Pattern::new(None, key.predicate, None)), Vec::new());
    loop {
        chunk.clear();
        chunk.extend(triples.by_ref().take(CHUNK));
        visit(&chunk)?;
        if chunk.len() < CHUNK {
            return Ok(());
        }
        tick()?;
    }
}
