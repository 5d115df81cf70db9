//! The root: the one file that every reader needs, with the directories of all the tables.

use crate::compact::bytes::Input;
use crate::compact::memory;
use crate::compact::paged::{Directory, Layout, PageFile, damaged, unpack};
#[cfg(feature = "full")]
use crate::compact::{bytes::Output, sorted_distinct};
use crate::store::paged::{BY_OBJECT, BY_SUBJECT, PredicateSize};
use crate::store::{Sizes, Source, SourceId};
use crate::term::paged::{KnownTerms, NODES};
use crate::term::{TermId, vocabulary};
use crate::{Error, ErrorKind, Result};

const MAGIC: &[u8; 8] = b"\x89TREFPGS";

/// The version of the format. It also fixes the ids of [`vocabulary`], which pages use as they are.
pub const VERSION: u64 = 1;

#[derive(Debug, Clone, Default)]
pub struct Root {
    /// One more than the greatest id.
    pub term_bound: usize,
    pub sizes: Sizes,
    pub prefixes: Vec<(String, String)>,
    /// The lists of the profile, in its own order.
    pub profile: Vec<Vec<String>>,
    /// The lookups of terms that opening the pages makes.
    pub known_terms: KnownTerms,
    /// A reader passes over a table that it does not know.
    pub tables: Vec<(String, Directory)>,
}

fn list<'a, T>(input: &mut Input<'a>, mut item: impl FnMut(&mut Input<'a>) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    for _ in 0..input.size()? {
        memory::push(&mut items, item(input)?)?;
    }
    Ok(items)
}

fn number(input: &mut Input<'_>) -> Result<u32> {
    input.size().map(|number| number as u32)
}

impl Root {
    /// Reads the file with a name.
    pub fn read(name: &str, file: &[u8]) -> Result<Self> {
        let hash = PageFile::hash_of(name).ok_or_else(|| damaged("the manifest names no root"))?;
        let content = unpack(file, hash)?;
        let input =
            &mut Input(content.strip_prefix(MAGIC).ok_or_else(|| damaged("the root does not start as one does"))?);
        if input.number()? != VERSION || input.size()? != vocabulary::TERMS.len() {
            return Err(Error::new(ErrorKind::Snapshot, "The pages were published by a newer Trefoil"));
        }
        let term_bound = input.size()?;
        let id = |input: &mut Input<'_>| {
            let id = TermId::new(number(input)?).filter(|id| id.index() < term_bound);
            id.ok_or_else(|| damaged("the root has a term that is not there"))
        };
        let text = |input: &mut Input<'_>| input.text().map(str::to_owned);
        let sizes = Sizes {
            quads: input.size()?,
            subjects: input.size()?,
            default_graph: input.size()?,
            named_graphs: list(input, |input| Ok((id(input)?, number(input)?)))?,
            sources: list(input, |input| {
                Ok(Source { id: SourceId(number(input)?), name: input.text()?.into(), size: input.size()? })
            })?,
            predicates: list(input, |input| {
                Ok(PredicateSize {
                    id: id(input)?,
                    triples: number(input)?,
                    subjects: number(input)?,
                    objects: number(input)?,
                    has_resources: number(input)? == 1,
                })
            })?,
        };
        let prefixes = list(input, |input| Ok((text(input)?, text(input)?)))?;
        let profile = list(input, |input| list(input, text))?;
        let known = list(input, |input| {
            let hash = input.counted()?.0.try_into().map_err(|_| damaged("a hash is cut off"))?;
            Ok((u64::from_le_bytes(hash), TermId::new(number(input)?).filter(|id| id.index() < term_bound)))
        })?;
        let tables = list(input, |input| Ok((text(input)?, Directory::decode(input)?)))?;
        input.end()?;
        let root = Self { term_bound, sizes, prefixes, profile, known_terms: known.into_iter().collect(), tables };
        root.check().map(|()| root)
    }

    /// Checks what readers rely on without looking.
    fn check(&self) -> Result<()> {
        let Sizes { predicates, named_graphs, sources, .. } = &self.sizes;
        let triples: u64 = predicates.iter().map(|predicate| u64::from(predicate.triples)).sum();
        let terms =
            vocabulary::TERMS.len() + 1..=(self.directory(&NODES).len() as usize + 1).min(TermId::FIRST_LOCAL as usize);
        let is_consistent = terms.contains(&self.term_bound)
            && [&BY_SUBJECT, &BY_OBJECT].into_iter().all(|layout| u64::from(self.directory(layout).len()) == triples)
            && predicates.is_sorted_by(|left, right| left.id < right.id)
            && named_graphs.is_sorted_by(|left, right| left.0 < right.0)
            && sources.iter().all(|source| source.id.index() <= sources.len());
        if is_consistent { Ok(()) } else { Err(damaged("the sizes in the root do not fit together")) }
    }

    /// The directory of a table. One that is not there has no rows.
    pub fn directory(&self, layout: &Layout) -> Directory {
        self.tables.iter().find(|table| table.0 == layout.name).map(|table| table.1.clone()).unwrap_or_default()
    }

    /// Every file but the root itself and the manifest.
    pub fn files(&self) -> impl Iterator<Item = PageFile> {
        self.tables.iter().flat_map(|table| table.1.files())
    }

    /// The content of its file.
    #[cfg(feature = "full")]
    pub fn encode(&self) -> Result<Vec<u8>> {
        fn list<T>(output: &mut Output, items: &[T], item: impl Fn(&mut Output, &T) -> Result<()>) -> Result<()> {
            output.number(items.len() as u64);
            items.iter().try_for_each(|one| item(output, one))
        }
        fn numbers(output: &mut Output, numbers: &[usize]) -> Result<()> {
            numbers.iter().for_each(|&number| output.number(number as u64));
            Ok(())
        }
        let text = |output: &mut Output, text: &String| output.counted(text.as_bytes());

        let (output, sizes) = (&mut Output(MAGIC.to_vec()), &self.sizes);
        output.number(VERSION);
        numbers(output, &[vocabulary::TERMS.len(), self.term_bound, sizes.quads, sizes.subjects, sizes.default_graph])?;
        list(output, &sizes.named_graphs, |output, (graph, size)| numbers(output, &[graph.index(), *size as usize]))?;
        list(output, &sizes.sources, |output, source| {
            numbers(output, &[source.id.index()])?;
            output.counted(source.name.as_bytes())?;
            numbers(output, &[source.size])
        })?;
        list(output, &sizes.predicates, |output, size| {
            numbers(
                output,
                &[size.id.get(), size.triples, size.subjects, size.objects, size.has_resources.into()]
                    .map(|number| number as usize),
            )
        })?;
        list(output, &self.prefixes, |output, (name, namespace)| {
            text(output, name).and_then(|()| text(output, namespace))
        })?;
        list(output, &self.profile, |output, properties| list(output, properties, text))?;
        list(output, &sorted_distinct(self.known_terms.iter().collect()), |output, (hash, id)| {
            output.counted(&hash.to_le_bytes())?;
            numbers(output, &[TermId::number_of(**id) as usize])
        })?;
        list(output, &self.tables, |output, (name, directory)| {
            text(output, name).and_then(|()| directory.encode(output))
        })?;
        Ok(std::mem::take(&mut output.0))
    }
}
