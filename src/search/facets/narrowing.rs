//! Writing the search that a facet's value narrows to.

use super::Faceter;
use super::axis::Axis;
use crate::schema::Direction;
use crate::search::syntax::{quote_name, quoted};
use crate::search::{Constraint, Search};
use crate::term::{TermId, TermRef};
use crate::{ErrorKind, Result};

/// A search narrowed to one value.
pub struct Narrowing {
    pub search: String,
    /// The search for that value alone. Those of its hits that are hits already are the narrowed search's.
    pub test: Search,
}

impl Faceter<'_> {
    /// `None` if no search can name the value.
    pub(super) fn narrowed_to(&self, axis: &Axis, path: Option<&str>, value: TermId) -> Result<Option<Narrowing>> {
        let path = path.unwrap_or_default();
        if let Some(text) = self.search.context.view().term(value).literal_text() {
            let constraint = format!("{path} = {}", quoted(text));
            let test = self.prepare(&format!("[{constraint}]"))?;
            return Ok(Some(Narrowing { search: self.with_constraints(&constraint), test }));
        }
        let kinds = if *axis == Axis::Kind { "kinds of " } else { "" };
        let takes_over = self.can_take_over(axis, value);
        let test = |name: &str| if takes_over { format!("{kinds}{name}") } else { format!("[{path}: {name}]") };
        let Some((name, test)) = self.name(value, &test)? else { return Ok(None) };
        let search = match takes_over {
            true => format!("{kinds}{name} {}", self.search.text[self.search.syntax.class.span.end..].trim()),
            false => self.with_constraints(&format!("{path}: {name}")),
        };
        Ok(Some(Narrowing { search: search.trim_end().to_owned(), test }))
    }

    /// Whether a class can stand in the place of the search's own, and find nothing that this does not.
    fn can_take_over(&self, axis: &Axis, class: TermId) -> bool {
        let search = self.search;
        let own_axis = if search.syntax.kinds { Axis::Kind } else { Axis::Class };
        let mut above = search.hierarchy.walk(search.context.view(), &[class], Direction::Up);
        // OWL can give a class a member that is described nowhere, which `*` does not find and words do not either.
        let is_within_anything = || !search.class_model.has_expressions() || search.ranked_texts().next().is_some();
        *axis == own_axis
            && search.ranking.limit.is_none()
            && if search.is_of_anything() {
                is_within_anything()
            } else {
                above.any(|top| search.classes.contains(&top))
            }
    }

    /// The properties of an axis as a search writes them.
    pub(super) fn path_text(&self, axis: &Axis) -> Result<Option<String>> {
        let mut names = Vec::new();
        for &property in axis.properties() {
            let named = self.name(property, &|name| format!("[{name}]"))?;
            // After the name `label` a search reads every kind of name, and after an IRI only that property.
            let named = named.filter(|(_, test)| test.conditions.iter().all(|one| !one.route[0].is_label));
            names.push(
                named.map_or_else(
                    || format!("<{}>", self.search.context.view().term(property).value()),
                    |(name, _)| name,
                ),
            );
        }
        Ok((!names.is_empty()).then(|| names.join("/")))
    }

    /// A term's label if that means the term alone in the search that `test` writes, or else its IRI, with that search.
    fn name(&self, term: TermId, test: &dyn Fn(&str) -> String) -> Result<Option<(String, Search)>> {
        let own = self.search.context.view().term(term);
        let iri = matches!(own, TermRef::Iri { .. }).then(|| format!("<{}>", own.value()));
        for name in [quote_name(&self.labels.of(term))].into_iter().chain(iri) {
            match self.prepare(&test(&name)) {
                Ok(search) if search.resolved.last().is_some_and(|last| last.terms == [term]) => {
                    return Ok(Some((name, search)));
                }
                Err(error) if !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName) => return Err(error),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The search with further constraints. After a limit they go last, so that they choose among the same hits.
    pub(super) fn with_constraints(&self, added: &str) -> String {
        let Search { text, syntax, .. } = self.search;
        let insert_after = |last: &Constraint| format!("{}, {added}{}", &text[..last.span.end], &text[last.span.end..]);
        let without_empty_brackets = |rest: &str| {
            let after = rest.trim_start().strip_prefix('[').and_then(|rest| rest.trim_start().strip_prefix(']'));
            after.unwrap_or(rest).to_owned()
        };
        let narrowed = if syntax.order.limit.is_some() {
            syntax.narrowing.last().map_or_else(|| format!("{} [{added}]", text.trim_end()), insert_after)
        } else if let Some(last) = syntax.constraints.last() {
            insert_after(last)
        } else {
            let (class, rest) = text.split_at(syntax.class.span.end);
            format!("{class} [{added}]{}", without_empty_brackets(rest))
        };
        narrowed.trim().to_owned()
    }

    pub(super) fn prepare(&self, text: &str) -> Result<Search> {
        Search::within(text, &self.search.context, self.search.entailment, self.request.thesaurus)
    }
}
