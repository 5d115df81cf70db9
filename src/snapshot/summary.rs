//! The first section: how many terms and statements follow, the sources and the prefixes.

use crate::Result;
use crate::compact::bytes::{Input, Output};
use crate::store::{Batch, Source};
use crate::term::Prefixes;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Totals {
    pub terms: usize,
    pub statements: usize,
}

pub fn encode(totals: Totals, sources: &[Source], prefixes: &Prefixes) -> Result<Vec<u8>> {
    let mut output = Output::default();
    for number in [totals.terms, totals.statements, sources.len(), prefixes.declared().count()] {
        output.number(number as u64);
    }
    let names = sources.iter().map(|source| &*source.name);
    for text in names.chain(prefixes.declared().flat_map(|(name, namespace)| [name, namespace])) {
        output.counted(text.as_bytes())?;
    }
    Ok(output.0)
}

pub fn decode(mut input: Input<'_>, batch: &mut Batch) -> Result<Totals> {
    let totals = Totals { terms: input.size()?, statements: input.size()? };
    let (sources, prefixes) = (input.size()?, input.size()?);
    for _ in 0..sources {
        batch.add_source(input.text()?)?;
    }
    for _ in 0..prefixes {
        batch.add_prefix(input.text()?, input.text()?);
    }
    input.end().map(|()| totals)
}
