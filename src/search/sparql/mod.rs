//! A search as standard SPARQL 1.1 that needs no reasoning.
//!
//! Classes, properties and named resources are listed as this store resolves them, and text is matched by regular
//! expressions. What only OWL's definitions or a chain of restrictions gives is listed too, since no pattern can say it.

mod conditions;
mod terms;
mod text;

pub use text::{name_pattern, words_pattern};

use super::Search;
use super::resolve::{Condition, Ranking, SortBy};
use crate::Result;
use crate::schema::EXPRESSION_VOCABULARY;
use crate::term::TermId;
use crate::term::vocabulary::{OWL_ON_PROPERTY, RDF_FIRST, RDF_REST};

/// Writes one query.
struct Writer<'a> {
    search: &'a Search,
    variables: usize,
}

impl Search {
    /// A `SELECT` of the hits, or of the related hits, as `?hit`. With `columns`, it also has the
    /// search's `show`, `sort` and `limit`, and then a row for each combination of values.
    pub fn to_sparql(&self, related: bool, columns: bool) -> Result<String> {
        let mut writer = Writer { search: self, variables: 0 };
        let classes = if related { self.siblings() } else { self.classes.clone() };
        if classes.is_empty() {
            return Ok("SELECT ?hit WHERE { ?hit ?p ?o FILTER(1 = 0) }".to_owned());
        }
        let mut lines = writer.candidates(&classes)?;
        if related {
            let own = writer.candidates(&self.classes)?;
            lines.push(format!("MINUS {{ {} }}", own.join(" ")));
        }
        writer.conditions("?hit", &self.conditions, &mut lines)?;
        if self.hides_expressions() && !self.syntax.kinds {
            lines.push(writer.no_expression("?hit")?);
        }
        let select = format!("SELECT DISTINCT ?hit WHERE {{\n  {}\n}}", lines.join("\n  "));
        if !columns || self.show.is_empty() && self.ranking.by.is_none() && self.ranking.limit.is_none() {
            return Ok(select);
        }
        let select = writer.ranked("?hit", "?key", &lines, &self.ranking)?;
        let order = if self.ranking.by.is_some() { order_by("?hit", "?key", &self.ranking) } else { String::new() };
        let (mut names, mut optionals) = (String::new(), String::new());
        for (number, route) in (1..).zip(&self.show) {
            let column = format!("?column{number}");
            let values = writer.values("?hit", &column, &Condition::exists(route.clone()))?;
            names += &format!(" {column}");
            optionals += &format!("\n  OPTIONAL {{ {} }}", values.join(" "));
        }
        let mut narrowing = Vec::new();
        writer.conditions("?hit", &self.narrowing, &mut narrowing)?;
        let narrowing: String = narrowing.iter().map(|line| format!("\n  {line}")).collect();
        Ok(format!(
            "SELECT DISTINCT ?hit{names} WHERE {{\n  {{\n    {}\n  }}{narrowing}{optionals}\n}}{order}",
            select.replace('\n', "\n    ")
        ))
    }
}

fn order_by(subject: &str, key: &str, ranking: &Ranking) -> String {
    format!("\nORDER BY (!BOUND({key})) {}({key}) {subject}", if ranking.descending { "DESC" } else { "ASC" })
}

impl Writer<'_> {
    /// A `SELECT` of each `subject` of some lines that is within the limit, with the `key` that it is sorted by.
    fn ranked(&mut self, subject: &str, key: &str, lines: &[String], ranking: &Ranking) -> Result<String> {
        let lines = lines.join("\n  ");
        let limit = ranking.limit.map(|limit| format!("\nLIMIT {limit}")).unwrap_or_default();
        let (best, worst, within) = if ranking.descending { ("MAX", "MIN", ">=") } else { ("MIN", "MAX", "<=") };
        let (aggregate, condition) = match &ranking.by {
            None => return Ok(format!("SELECT DISTINCT {subject} WHERE {{\n  {lines}\n}}{limit}")),
            Some(SortBy::Value(condition)) => (format!("{best}("), condition),
            Some(SortBy::Count(condition)) => ("COUNT(DISTINCT ".to_owned(), condition),
        };
        let value = if condition.is_on_hit() { subject.to_owned() } else { self.fresh() };
        let values = self.values(subject, &value, condition)?;
        let keyed = format!(
            "SELECT {subject} ({aggregate}{value}) AS {key}) WHERE {{\n  {lines}\n  OPTIONAL {{ {} }}\n}}\nGROUP BY {subject}",
            values.join(" ")
        );
        let first = format!("{keyed}{}{limit}", order_by(subject, key, ranking));
        if !ranking.with_ties {
            return Ok(first);
        }
        let last = self.fresh();
        Ok(format!(
            "SELECT {subject} {key} WHERE {{\n{{ SELECT ({worst}({key}) AS {last}) WHERE {{ {{ {first} }} FILTER(BOUND({key})) }} }}\n\
             {{ {keyed} }}\nFILTER({key} {within} {last})\n}}"
        ))
    }

    fn described(&mut self, subject: &str) -> String {
        format!("{subject} {} {} .", self.fresh(), self.fresh())
    }

    fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("?v{}", self.variables)
    }

    /// Keeps restrictions, anonymous classes and the cells of lists out.
    fn no_expression(&mut self, subject: &str) -> Result<String> {
        let (predicate, object) = (self.fresh(), self.fresh());
        let mut marks = EXPRESSION_VOCABULARY.to_vec();
        marks.retain(|&mark| self.search.is_of_anything() || !matches!(mark, RDF_FIRST | RDF_REST));
        let (all, restricts) = (self.iris(&marks, ", ")?, self.iris(&[OWL_ON_PROPERTY], "")?);
        Ok(format!(
            "FILTER NOT EXISTS {{ {subject} {predicate} {object} \
             FILTER({predicate} = {restricts} || isBlank({subject}) && {predicate} IN ({all})) }}"
        ))
    }

    fn candidates(&mut self, classes: &[TermId]) -> Result<Vec<String>> {
        if self.search.is_of_anything() {
            return Ok(vec![self.described("?hit")]);
        }
        let candidates = self.search.candidates(classes);
        if self.search.syntax.kinds {
            Ok(vec![self.among("?hit", &self.shown(&candidates))?])
        } else {
            self.membership("?hit", &candidates)
        }
    }
}

fn union(patterns: &[String]) -> String {
    format!("{{ {} }}", patterns.join(" } UNION { "))
}
