//! Saying in English what a search means.

use super::{Constraint, Link, Name, Operator, Order, Resolution, Role, Search, Sort, Step, Test};
use crate::compact::CollectVec;
use crate::platform::{lowercase, uppercase};
use crate::query::expression::Comparison;
use crate::schema::{Closeness, Labels, local_words, name_parts, singulars};
use crate::term::TermRef;

/// A name that ends in one of these reads as a phrase between two things: "part of".
const PREPOSITIONS: [&str; 12] = ["of", "in", "by", "to", "on", "at", "from", "for", "with", "through", "into", "as"];

struct Describer<'a> {
    search: &'a Search,
    labels: &'a Labels<'a>,
}

/// One sentence without a full stop, such as "Any river that is part of Europe".
pub(super) fn describe(search: &Search, labels: &Labels<'_>) -> String {
    let (describer, syntax) = (Describer { search, labels }, &search.syntax);
    let class = Some(&syntax.class)
        .filter(|class| !class.is_anything())
        .map(|class| format!("{}{}", if syntax.kinds { "kind of " } else { "" }, describer.name(class, Role::Class)));
    let mut sentence = describer.things(class, &syntax.constraints, &syntax.order, "any");
    if !syntax.narrowing.is_empty() {
        let clauses: Vec<String> = syntax.narrowing.iter().map(|constraint| describer.clause(constraint)).collect_vec();
        sentence += &format!(", and of those any {}", clauses.join(" and "));
    }
    if !syntax.show.is_empty() {
        let columns: Vec<String> = syntax.show.iter().map(|path| describer.path(path)).collect_vec();
        sentence += &format!(", showing {}", columns.join(" and "));
    }
    let (first, rest) = sentence.split_at(sentence.chars().next().map_or(0, char::len_utf8));
    uppercase(first) + rest
}

impl Describer<'_> {
    /// An IRI is called by its label. The name of a class or a property is made into words.
    fn name(&self, name: &Name, role: Role) -> String {
        let term = if name.is_iri { self.search.context.view().find(TermRef::iri(&name.text)) } else { None };
        let text = term.map_or_else(|| name.text.clone(), |term| self.labels.of(term).into_owned());
        let text = if role == Role::Class { self.singular(text) } else { text };
        if role == Role::Value || text.contains(' ') {
            return text;
        }
        let words = name_parts(&text).into_iter().next().unwrap_or_else(|| local_words(&text));
        if role == Role::Property { lowercase(&words) } else { words }
    }

    /// The singular of a name, if that is what the data calls the class.
    fn singular(&self, name: String) -> String {
        let is_inflected = |found: &&Resolution| found.name == name && found.by == Step::Plural;
        let Some(found) = self.search.resolved.iter().find(is_inflected) else { return name };
        let names_it = |form: &String| {
            let meanings = self.search.context.model.meanings_by(form, Closeness::Whole).unwrap_or_default();
            meanings.iter().any(|meaning| found.terms.contains(&meaning.term))
        };
        singulars(&name).into_iter().find(names_it).unwrap_or(name)
    }

    fn path(&self, path: &[Link]) -> String {
        let step = |link: &Link| {
            format!("{}{}", self.name(&link.name, Role::Property), if link.backwards { " (inverse)" } else { "" })
        };
        path.iter().map(step).collect_vec().join(" → ")
    }

    /// A noun phrase. `article` is used when no limit picks particular things.
    fn things(&self, class: Option<String>, constraints: &[Constraint], order: &Order, article: &str) -> String {
        let is_picked = order.sort.is_some() && order.limit == Some(1);
        let mut phrase = match class {
            Some(class) => format!("{} {class}", if is_picked { "the" } else { article }),
            None if is_picked => "the one".to_owned(),
            None => format!("{article}thing"),
        };
        let clauses: Vec<String> = constraints.iter().map(|constraint| self.clause(constraint)).collect_vec();
        if !clauses.is_empty() {
            phrase += &format!(" {}", clauses.join(" and "));
        }
        let extreme = if order.descending { "highest" } else { "lowest" };
        match (order.sort.as_ref().map(|sort| self.sort_key(sort)), order.limit) {
            (Some(key), Some(1)) => format!("{phrase} with the {extreme} {key}"),
            (Some(key), Some(limit)) => format!("{phrase}, the {limit} with the {extreme} {key}"),
            (Some(key), None) => format!("{phrase}, {extreme} {key} first"),
            (None, Some(limit)) => format!("{phrase}, the first {limit}"),
            (None, None) => phrase,
        }
    }

    fn sort_key(&self, sort: &Sort) -> String {
        match sort {
            Sort::Value(path) => self.path(path),
            Sort::Count(counted) if counted.test == Test::Exists => format!("count of {}", self.path(&counted.path)),
            Sort::Count(counted) => format!("count of {} ({})", self.object(&counted.test), self.path(&counted.path)),
        }
    }

    /// What stands at the end of a path.
    fn object(&self, test: &Test) -> String {
        match test {
            Test::Exists => "something".to_owned(),
            Test::Nested(class, inner, order) => {
                let class =
                    class.as_ref().filter(|class| !class.is_anything()).map(|class| self.name(class, Role::Class));
                self.things(class, inner, order, "some")
            }
            Test::Values(operator, values) => {
                let values: Vec<String> = values.iter().map(|value| self.name(value, Role::Value)).collect_vec();
                let relation = match operator {
                    Operator::Is | Operator::Compare(Comparison::Equal) => "",
                    Operator::Differs => "other than ",
                    Operator::HasWords => "text with ",
                    Operator::Compare(Comparison::Less) => "below ",
                    Operator::Compare(Comparison::AtMost) => "at most ",
                    Operator::Compare(Comparison::AtLeast) => "at least ",
                    Operator::Compare(Comparison::Greater) => "above ",
                };
                format!("{relation}{}", values.join(" or "))
            }
        }
    }

    /// A relative clause.
    fn clause(&self, constraint: &Constraint) -> String {
        let (negated, test) = (constraint.negated, &constraint.test);
        let Some((last, before)) = constraint.path.split_last() else {
            return match test {
                Test::Values(Operator::HasWords, texts) => {
                    let texts: Vec<String> =
                        texts.iter().map(|text| format!("“{}”", text.text.trim_matches('"'))).collect_vec();
                    format!("that {} {}", if negated { "does not mention" } else { "mentions" }, texts.join(" or "))
                }
                Test::Values(Operator::Is, _) | Test::Nested(..) => {
                    format!("that {} under {}", if negated { "does not come" } else { "comes" }, self.object(test))
                }
                _ => format!("{}named {}", if negated { "not " } else { "" }, self.object(test)),
            };
        };
        let (mut object, mut link) = (self.object(test), last);
        for earlier in before.iter().rev() {
            (object, link) = (format!("something {}", self.link(link, &object, false)), earlier);
        }
        self.link(link, &object, negated)
    }

    /// The wording depends on whether the name reads as a verb ("borders"), a phrase ("part of") or a noun ("author").
    fn link(&self, link: &Link, object: &str, negated: bool) -> String {
        let name = self.name(&link.name, Role::Property);
        let (first, last) = (name.split(' ').next().unwrap_or_default(), name.rsplit(' ').next().unwrap_or_default());
        let is_phrase = PREPOSITIONS.contains(&last);
        let is_verb =
            first == "had" || first.ends_with('s') && !["ss", "us"].iter().any(|ending| first.ends_with(ending));
        let is_amount = object.starts_with(|first: char| first.is_ascii_digit())
            || ["below ", "above ", "at most ", "at least "].iter().any(|start| object.starts_with(start));
        let is = if negated { "is not" } else { "is" };
        let verb = match first {
            _ if !negated => name.clone(),
            "has" | "had" => name.replacen(first, "does not have", 1),
            "is" | "was" => name.replacen(first, &format!("{first} not"), 1),
            _ => name.replacen(first, &format!("does not {}", first.trim_end_matches('s')), 1),
        };
        match link.backwards {
            false if is_verb && !is_amount => format!("that {verb} {object}"),
            true if is_verb => format!("that {object} {verb}"),
            false if is_phrase => format!("that {is} {name} {object}"),
            true if is_phrase => format!("that {object} {is} {name}"),
            false if object == "something" => format!("with {} {name}", if negated { "no" } else { "some" }),
            false => format!("whose {name} {is} {object}"),
            true => format!("that {is} the {name} of {object}"),
        }
    }
}
