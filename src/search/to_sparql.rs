//! A search as standard SPARQL 1.1 that needs no reasoning. Classes, properties and named resources
//! are listed as this store resolves them, and text is matched by regular expressions.

use super::Search;
use super::resolve::{Alternative, Condition, Demand, Ranking, SortBy};
use super::scale::{self, Bound};
use crate::query::algebra::Path;
use crate::syntax::escape;
use crate::term::vocabulary::XSD;
use crate::term::{TermId, TermKind};
use crate::text::{TextMethod, fold};
use crate::{Error, Result};

/// Any character that cannot be part of a word, as far as a portable expression can tell.
const BOUNDARY: &str = "[\\s!-/:-@\\[-`{-~]";

/// Some engines refuse a list of more than a few thousand terms.
const LONGEST_LIST: usize = 2000;

/// An expression for a text in lower case, whatever its accents. Its choices are
/// alternatives and not sets, because some engines match bytes.
fn letters(text: &str, gap: &str) -> String {
    let variants: Vec<(String, String)> = ('a'..='\u{4ff}')
        .filter(|&letter| letter.is_alphabetic() && (!letter.is_uppercase() || letter == 'İ'))
        .map(|letter| (letter.to_lowercase().to_string(), fold(&letter.to_string())))
        .collect();
    let choice = |folded: &str| -> Vec<String> {
        variants.iter().filter(|variant| variant.1 == folded).map(|variant| variant.0.clone()).collect()
    };
    let single = |character: char| match choice(&character.to_string()) {
        choices if choices.is_empty() => {
            format!("{}{character}", if "\\.?*+{}()[]^$|-".contains(character) { "\\" } else { "" })
        }
        choices => format!("({})", choices.join("|")),
    };
    let mut folded = Vec::new();
    for character in text.chars() {
        let simplify = if character < '\u{500}' { fold } else { str::to_lowercase };
        folded.extend(simplify(&character.to_string()).chars());
    }
    let (mut pieces, mut rest) = (Vec::new(), &folded[..]);
    while let [first, after @ ..] = rest {
        let joint = after.first().map(|second| choice(&String::from_iter([first, second]))).unwrap_or_default();
        pieces.push(if joint.is_empty() {
            single(*first)
        } else {
            format!("({}{gap}{}|{})", single(*first), single(after[0]), joint.join("|"))
        });
        rest = &rest[if joint.is_empty() { 1 } else { 2 }..];
    }
    pieces.join(gap)
}

/// The expressions that a text must all match.
fn patterns(method: TextMethod, text: &str) -> Vec<String> {
    match method {
        TextMethod::Word => {
            let words = text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
            let bounded = |word: &str| {
                if word.starts_with(|first| first > '\u{e00}') {
                    letters(word, "")
                } else {
                    format!("(^|{BOUNDARY}){}($|{BOUNDARY})", letters(word, ""))
                }
            };
            words.map(bounded).collect()
        }
        TextMethod::Like => {
            vec![format!("^{}$", text.split('*').map(|piece| letters(piece, "")).collect::<Vec<_>>().join("(.|\\n)*"))]
        }
        _ => vec![format!("^{}$", letters(text, ""))],
    }
}

fn matching(subject: &str, patterns: &[String]) -> String {
    let test = |pattern: &String| {
        let mut test = format!("REGEX(LCASE({subject}), ");
        escape::quoted(pattern, &mut test);
        test + ")"
    };
    if patterns.is_empty() { "false".to_owned() } else { patterns.iter().map(test).collect::<Vec<_>>().join(" && ") }
}

/// A SPARQL condition that holds for every label or IRI in `variable` that a value may name, and for
/// few others. It lets a caller fetch from an endpoint what [`Search::new`] needs to resolve the value.
pub fn name_pattern(variable: &str, operator: super::Operator, text: &str) -> String {
    let subject = format!("STR({variable})");
    if operator == super::Operator::HasWords || text.contains('*') {
        return matching(
            &subject,
            &patterns(if text.contains('*') { TextMethod::Like } else { TextMethod::Word }, text),
        );
    }
    let forms = [text.to_owned()].into_iter().chain(super::names::singulars(text));
    let forms: Vec<String> = forms.map(|form| letters(&form.replace([' ', '_', '-'], ""), "[ _-]*")).collect();
    matching(&subject, &[format!("(^|[/#:])({})$", forms.join("|"))])
}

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
        let select = format!("SELECT DISTINCT ?hit WHERE {{\n  {}\n}}", lines.join("\n  "));
        if !columns || self.show.is_empty() && self.ranking.by.is_none() && self.ranking.limit.is_none() {
            return Ok(select);
        }
        let select = writer.ranked("?hit", "?key", &lines, &self.ranking)?;
        let order = if self.ranking.by.is_some() { order_by("?hit", "?key", &self.ranking) } else { String::new() };
        let (mut names, mut optionals) = (String::new(), String::new());
        for (number, path) in (1..).zip(&self.show) {
            names += &format!(" ?column{number}");
            optionals += &format!("\n  OPTIONAL {{ ?hit {} ?column{number} }}", writer.path(path)?);
        }
        Ok(format!(
            "SELECT DISTINCT ?hit{names} WHERE {{\n  {{\n    {}\n  }}{optionals}\n}}{order}",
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
        let (values, value) = self.passing(subject, condition)?;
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

    fn iris(&self, ids: &[TermId], separator: &str) -> Result<String> {
        let iri = |&id: &TermId| match self.search.context.view().term(id) {
            term if term.kind() == TermKind::Iri && crate::syntax::iri::is_valid(&term.value()) => Ok(term.to_string()),
            term => Err(Error::format(format!("SPARQL cannot name {term}, which this search depends on"))),
        };
        Ok(ids.iter().map(iri).collect::<Result<Vec<_>>>()?.join(separator))
    }

    fn among(&self, variable: &str, ids: &[TermId]) -> Result<String> {
        let list = |ids| Ok(format!("VALUES {variable} {{ {} }}", self.iris(ids, " ")?));
        Ok(match &ids.chunks(LONGEST_LIST).map(list).collect::<Result<Vec<_>>>()?[..] {
            [] => "FILTER(1 = 0)".to_owned(),
            [only] => only.clone(),
            lists => format!("{{ {} }}", lists.join(" } UNION { ")),
        })
    }

    fn candidates(&mut self, classes: &[TermId]) -> Result<Vec<String>> {
        if self.search.is_of_anything() {
            return Ok(vec![self.described("?hit")]);
        }
        let candidates = self.search.candidates(classes);
        if self.search.syntax.kinds {
            Ok(vec![self.among("?hit", &self.named(&candidates))?])
        } else {
            self.membership("?hit", &candidates)
        }
    }

    /// Leaves out anonymous classes, such as OWL restrictions, which no member is stated to have.
    fn named(&self, classes: &[TermId]) -> Vec<TermId> {
        let view = self.search.context.view();
        let is_needed = |&class: &TermId| {
            view.dictionary().kind(class) == TermKind::Iri
                || self.search.typing.iter().any(|&typing| view.subjects(typing, class).next().is_some())
        };
        classes.iter().copied().filter(is_needed).collect()
    }

    fn membership(&mut self, member: &str, classes: &[TermId]) -> Result<Vec<String>> {
        let class = self.fresh();
        Ok(vec![self.among(&class, &self.named(classes))?, format!("{member} {} {class} .", self.typing()?)])
    }

    fn typing(&self) -> Result<String> {
        let typing = &self.search.typing;
        if typing.is_empty() { Ok("a".to_owned()) } else { self.path(&Path::Link(typing.clone())) }
    }

    fn path(&self, path: &Path) -> Result<String> {
        Ok(match path {
            Path::Link(predicates) if predicates.is_empty() => "<urn:trefoil:unused>".to_owned(),
            Path::Link(predicates) if predicates.len() == 1 => self.iris(predicates, "")?,
            Path::Link(predicates) => format!("({})", self.iris(predicates, "|")?),
            Path::Reverse(inner) => format!("^{}", self.path(inner)?),
            Path::Repeat(inner, _) => format!("({})+", self.path(inner)?),
            Path::Sequence(steps) => steps.iter().map(|step| self.path(step)).collect::<Result<Vec<_>>>()?.join("/"),
            Path::Except(_) | Path::Nearest(_) | Path::Alternative(_) => {
                return Err(Error::usage("A search has no such path"));
            }
        })
    }

    fn conditions(&mut self, subject: &str, conditions: &[Condition], lines: &mut Vec<String>) -> Result<()> {
        let mut refusals = Vec::new();
        for condition in conditions {
            let (mut own, _) = self.passing(subject, condition)?;
            if condition.negated {
                refusals.push(format!("FILTER NOT EXISTS {{ {} }}", own.join(" ")))
            } else {
                lines.append(&mut own)
            }
        }
        lines.append(&mut refusals);
        Ok(())
    }

    /// The lines that bind each value that passes a condition, whether or not it is negated, and their variable.
    fn passing(&mut self, subject: &str, condition: &Condition) -> Result<(Vec<String>, String)> {
        let (mut own, mut value) = (Vec::new(), subject.to_owned());
        if !condition.is_on_hit() {
            value = self.fresh();
            own.push(format!("{subject} {} {value} .", self.path(&condition.path)?));
        }
        match &condition.demand {
            Demand::Nested(classes, inner) => {
                own.extend(
                    classes.as_ref().map(|classes| self.membership(&value, classes)).transpose()?.into_iter().flatten(),
                );
                self.conditions(&value, inner, &mut own)?;
            }
            Demand::First(classes, inner, ranking) => {
                let mut lines = match classes {
                    Some(classes) => self.membership(&value, classes)?,
                    None => vec![self.described(&value)],
                };
                self.conditions(&value, inner, &mut lines)?;
                let key = self.fresh();
                own.insert(0, format!("{{ {} }}", self.ranked(&value, &key, &lines, ranking)?));
            }
            Demand::Values(alternatives, differs) => {
                if alternatives.iter().any(|alternative| !alternative.classes.is_empty()) {
                    own.push(format!("OPTIONAL {{ {value} {} {value}class }}", self.typing()?));
                }
                let each = alternatives.iter().map(|alternative| {
                    Ok(format!("{}({})", if *differs { "!" } else { "" }, self.test(&value, alternative)?))
                });
                own.push(format!("FILTER({})", each.collect::<Result<Vec<_>>>()?.join(" || ")));
            }
        }
        Ok((own, value))
    }

    fn test(&self, value: &str, alternative: &Alternative) -> Result<String> {
        let text = format!("STR({value})");
        let by_text = alternative.text.as_ref().map(|(method, wanted)| matching(&text, &patterns(*method, wanted)));
        let literal = by_text.into_iter().chain(alternative.bound.as_ref().map(|bound| magnitude(&text, bound)));
        let mut tests: Vec<String> = literal.map(|test| format!("(isLiteral({value}) && {test})")).collect();
        for (suffix, terms) in [("", &alternative.resources), ("class", &alternative.classes)] {
            for list in super::resolve::ordered(terms.iter().copied()).chunks(LONGEST_LIST) {
                tests.push(format!("{value}{suffix} IN ({})", self.iris(list, ", ")?));
            }
        }
        Ok(if tests.is_empty() { "1 = 0".to_owned() } else { tests.join(" || ") })
    }
}

fn magnitude(text: &str, bound: &Bound) -> String {
    let symbol = bound.comparison.symbol();
    let as_date = scale::date(&bound.text).map_or("false".to_owned(), |date| {
        let len = date.len();
        format!("(REGEX({text}, \"^[0-9]{{4}}($|-[0-9][0-9])\") && SUBSTR({text}, 1, {len}) {symbol} SUBSTR(\"{date}\", 1, STRLEN({text})))")
    });
    let Some(number) = &bound.number else { return as_date };
    let is_number = format!("REGEX({text}, \"^ *[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)? *$\")");
    format!("IF({is_number}, <{XSD}double>({text}) {symbol} {}, {as_date})", number.text())
}

/// For each value of some constraints that may be a name, a SPARQL condition on `?name`.
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the package asks endpoints"))]
pub fn name_patterns(constraints: &[super::Constraint]) -> Vec<String> {
    use super::{Operator, Test};
    let pattern = |operator, value: &super::Name| match value.is_iri {
        true => format!("STR(?name) = {}", crate::term::TermRef::string(&value.text)),
        false => name_pattern("?name", operator, &value.text),
    };
    let patterns = constraints.iter().flat_map(|constraint| match &constraint.test {
        Test::Values(Operator::Compare(comparison), _) if comparison.symbol() != "=" => Vec::new(),
        Test::Values(operator, values) => values.iter().map(|value| pattern(*operator, value)).collect(),
        Test::Nested(_, inner, _) => name_patterns(inner),
        Test::Exists => Vec::new(),
    });
    patterns.collect()
}
