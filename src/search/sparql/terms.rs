//! Terms, lists of terms and paths in SPARQL.

use super::{Writer, union};
use crate::compact::{Seen, SharedSort};
use crate::query::algebra::Path;
use crate::schema::Direction;
use crate::store::{Pattern, Triple};
use crate::term::{TermId, TermKind};
use crate::{Error, Result};

/// Some engines refuse a list of more than a few thousand terms.
const LONGEST_LIST: usize = 2000;

impl Writer<'_> {
    pub fn is_blank(&self, id: TermId) -> bool {
        self.search.context.view().dictionary().kind(id) == TermKind::Blank
    }

    /// Some terms without the blank nodes.
    pub fn named(&self, ids: &[TermId]) -> Vec<TermId> {
        ids.iter().copied().filter(|&id| !self.is_blank(id)).collect()
    }

    fn term(&self, id: TermId) -> Result<String> {
        let term = self.search.context.view().term(id);
        match term.kind() {
            TermKind::Iri if crate::syntax::iri::is_valid(&term.value()) => Ok(term.to_string()),
            _ if term.literal_text().is_some() => Ok(term.to_string()),
            _ => Err(self.unnameable(id)),
        }
    }

    fn unnameable(&self, id: TermId) -> Error {
        Error::format(format!(
            "SPARQL cannot name {}, which this search depends on",
            self.search.context.view().term(id)
        ))
    }

    pub fn iris(&self, ids: &[TermId], separator: &str) -> Result<String> {
        Ok(ids.iter().map(|&id| self.term(id)).collect::<Result<Vec<_>>>()?.join(separator))
    }

    /// A pattern that binds a variable to each of some terms, which are in ascending order.
    pub fn among(&self, variable: &str, ids: &[TermId]) -> Result<String> {
        let named = self.named(ids);
        let list = |ids| Ok(format!("VALUES {variable} {{ {} }}", self.iris(ids, " ")?));
        let lists = named.chunks(LONGEST_LIST).map(list).collect::<Result<Vec<_>>>()?;
        let blanks = self.blank_patterns(variable, ids)?;
        Ok(match (&lists[..], &blanks[..]) {
            ([], []) => "FILTER(1 = 0)".to_owned(),
            ([only], []) => only.clone(),
            _ => union(&[lists, blanks].concat()),
        })
    }

    /// The same as a branch of a union, where Virtuoso loses a bare `VALUES`.
    pub fn listing(&self, variable: &str, ids: &[TermId]) -> Result<String> {
        Ok(format!("SELECT {variable} WHERE {{ {} }}", self.among(variable, ids)?))
    }

    /// Conditions of which one holds if a variable is one of some terms, which are in ascending order.
    pub fn is_among(&self, variable: &str, ids: &[TermId]) -> Result<Vec<String>> {
        let named = self.named(ids);
        let lists = named.chunks(LONGEST_LIST).map(|list| Ok(format!("{variable} IN ({})", self.iris(list, ", ")?)));
        let blanks = self.blank_patterns(variable, ids)?.into_iter();
        lists.chain(blanks.map(|pattern| Ok(format!("(BOUND({variable}) && EXISTS {{ {pattern} }})")))).collect()
    }

    /// A pattern that binds two variables to each of some pairs.
    pub fn pairs(&self, [first, second]: [&str; 2], pairs: &[[TermId; 2]]) -> Result<String> {
        let rows = pairs.iter().map(|pair| Ok(format!("({})", self.iris(pair, " ")?))).collect::<Result<Vec<_>>>()?;
        let list = |rows: &[String]| format!("VALUES ({first} {second}) {{ {} }}", rows.join(" "));
        Ok(if rows.is_empty() {
            "FILTER(1 = 0)".to_owned()
        } else {
            union(&rows.chunks(LONGEST_LIST).map(list).collect::<Vec<_>>())
        })
    }

    /// Patterns that together match the blank nodes among some terms, and no other blank node. A query cannot name
    /// a blank node, so each is told by a triple that only wanted ones have, and by its name if that will do.
    fn blank_patterns(&self, variable: &str, ids: &[TermId]) -> Result<Vec<String>> {
        let (view, names) = (self.search.context.view(), &self.search.context.model.vocabulary().names);
        let (mut patterns, mut matched) = (Vec::new(), Seen::default());
        for &node in ids.iter().filter(|&&id| self.is_blank(id)) {
            if matched.contains(node) {
                continue;
            }
            let around = |direction: Direction| {
                view.triples(direction.pattern(node, None)).map(move |triple| (direction, triple))
            };
            let mut marks: Vec<(Direction, Triple)> = around(Direction::Up).chain(around(Direction::Down)).collect();
            marks.retain(|&(direction, triple)| self.term(direction.end(triple)).is_ok());
            marks.shared_sort_by_key(|(_, triple)| !names.contains(&triple.predicate));
            let bearers = |&(direction, triple): &(Direction, Triple)| {
                let same: Pattern = direction.reversed().pattern(direction.end(triple), triple.predicate);
                view.triples(same)
                    .map(move |other| direction.reversed().end(other))
                    .filter(|&other| self.is_blank(other))
            };
            let Some(mark) = marks.iter().find(|mark| bearers(mark).all(|other| ids.binary_search(&other).is_ok()))
            else {
                return Err(self.unnameable(node));
            };
            bearers(mark).for_each(|other| _ = matched.insert(other));
            let (predicate, end) = (self.term(mark.1.predicate)?, self.term(mark.0.end(mark.1))?);
            let (subject, object) = if mark.0 == Direction::Up { (variable, &*end) } else { (&*end, variable) };
            patterns.push(format!("{subject} {predicate} {object} FILTER(isBlank({variable}))"));
        }
        Ok(patterns)
    }

    /// The path from a resource to its stated classes.
    pub fn typing(&self) -> Result<String> {
        let typing = &self.search.typing;
        if typing.is_empty() { Ok("a".to_owned()) } else { self.path(&Path::Link(typing.clone())) }
    }

    pub fn path(&self, path: &Path) -> Result<String> {
        let joined = |paths: &[Path], separator: &str| -> Result<String> {
            Ok(format!("({})", paths.iter().map(|path| self.path(path)).collect::<Result<Vec<_>>>()?.join(separator)))
        };
        Ok(match path {
            Path::Link(predicates) if predicates.is_empty() => "<urn:trefoil:unused>".to_owned(),
            Path::Link(predicates) if predicates.len() == 1 => self.iris(predicates, "")?,
            Path::Link(predicates) => format!("({})", self.iris(predicates, "|")?),
            Path::Reverse(inner) => format!("^{}", self.path(inner)?),
            Path::Repeat(inner, _) => format!("({})+", self.path(inner)?),
            Path::Sequence(steps) => joined(steps, "/")?,
            Path::Alternative(paths) => joined(paths, "|")?,
            Path::Except(_) | Path::Nearest(_) => return Err(Error::usage("A search has no such path")),
        })
    }
}
