//! Writing a reading as a search.

use super::meaning::{Denotes, Noun};
use super::route::Route;
use super::runner::Runner;
use super::sketch::{Edge, Node, Rank, RankBy, Sketch};
use super::words::plain;
use crate::Result;
use crate::compact::CollectVec;
use crate::search::names::Role;
use crate::search::syntax::quote_name;
use crate::term::{TermId, TermKind};

pub struct Writer<'a> {
    pub runner: &'a Runner<'a>,
    pub sketch: &'a Sketch,
}

fn spaced(parts: &[&str]) -> String {
    parts.iter().copied().filter(|part| !part.is_empty()).collect_vec().join(" ")
}

impl Writer<'_> {
    /// `None` if the reading compares with a value that the data does not have.
    pub fn search(&self) -> Result<Option<String>> {
        if self.sketch.is_name_alone() {
            let names: Vec<String> = self.sketch.nodes[0].names.iter().map(|noun| plain(&noun.name)).collect_vec();
            return Ok(Some(format!("[~ {}]", names.join(" | "))));
        }
        self.whole(0, self.sketch.shown.as_ref())
    }

    /// A node as a search of its own.
    fn whole(&self, at: usize, shown: Option<&Route>) -> Result<Option<String>> {
        let node = &self.sketch.nodes[at];
        let Some(constraints) = self.constraints(at)? else { return Ok(None) };
        let Some(order) = self.order(at)? else { return Ok(None) };
        // What the hits are sorted by is worth seeing.
        let sorted_by =
            node.rank.as_ref().and_then(|rank| if let RankBy::Value(route) = &rank.by { Some(route) } else { None });
        let mut columns = shown.into_iter().chain(sorted_by).map(|route| self.path(route)).try_collect_vec()?;
        columns.dedup();
        let class = self.class(node)?;
        let kinds = if node.is_of_kinds() { "kinds of" } else { "" };
        let brackets = if constraints.is_empty() && !class.is_empty() {
            String::new()
        } else {
            format!("[{}]", constraints.join(", "))
        };
        let show = if columns.is_empty() { String::new() } else { format!("show {}", columns.join(", ")) };
        Ok(Some(spaced(&[kinds, &class, &brackets, &show, &order])))
    }

    /// The class that was named, or else the one class of the things that were. It is empty for anything.
    fn class(&self, node: &Node) -> Result<String> {
        if let Some(class) = node.class.as_ref().filter(|class| !matches!(class.denotes, Denotes::Holders(_))) {
            return self.name(&class.terms, &class.name, Role::Class);
        }
        let mut classes =
            node.names.iter().map(|noun| if let Denotes::Things(class) = noun.denotes { class } else { None });
        match classes.next().flatten().filter(|&first| classes.all(|other| other == Some(first))) {
            Some(class) => self.name(&[class], "", Role::Class),
            None => Ok(String::new()),
        }
    }

    fn constraints(&self, at: usize) -> Result<Option<Vec<String>>> {
        let (node, mut constraints) = (&self.sketch.nodes[at], Vec::new());
        if !node.names.is_empty() {
            constraints.push(format!("= {}", self.values(node)?));
        }
        if let Some(Noun { denotes: Denotes::Holders(route), terms, name, .. }) = node.class.as_deref() {
            constraints.push(format!("{}: {}", self.path(route)?, self.name(terms, name, Role::Value)?));
        }
        let is_counted = |child| matches!(node.rank, Some(Rank { by: RankBy::Count(counted), .. }) if counted == child);
        for (child, edge) in self.sketch.children(at).filter(|&(child, _)| !is_counted(child)) {
            let Some(constraint) = self.constraint(child, edge)? else { return Ok(None) };
            constraints.push(constraint);
        }
        if !node.text.is_empty() {
            constraints.push(format!("~ {}", node.text.join(" ")));
        }
        Ok(Some(constraints))
    }

    fn constraint(&self, at: usize, edge: &Edge) -> Result<Option<String>> {
        let test = match &edge.compared {
            None => self.test(at)?,
            Some((comparison, measure)) => match self.whole(at, Some(measure))? {
                Some(search) => self
                    .runner
                    .first_value(&search)?
                    .map(|value| format!(" {} {}", comparison.symbol(), quote_name(&value))),
                None => None,
            },
        };
        let path = self.path(edge.route())?;
        Ok(test.map(|test| format!("{}{path}{test}", if edge.negated { "not " } else { "" })))
    }

    /// What follows the path that leads to a node.
    fn test(&self, at: usize) -> Result<Option<String>> {
        let node = &self.sketch.nodes[at];
        if let Some((comparison, amount)) = &node.amount {
            return Ok(Some(format!(" {} {amount}", comparison.symbol())));
        }
        let (Some(constraints), Some(order)) = (self.constraints(at)?, self.order(at)?) else { return Ok(None) };
        if constraints.len() == 1 && order.is_empty() && !node.names.is_empty() && node.class.is_none() {
            return Ok(Some(format!(": {}", self.values(node)?)));
        }
        let class = self.class(node)?;
        Ok(Some(match (&constraints[..], order.is_empty()) {
            ([], true) if class.is_empty() => String::new(),
            ([], true) => format!(": {class}"),
            _ => format!(": {}", spaced(&[&class, &format!("[{}]", constraints.join(", ")), &order])),
        }))
    }

    fn order(&self, at: usize) -> Result<Option<String>> {
        let Some(rank) = &self.sketch.nodes[at].rank else { return Ok(Some(String::new())) };
        let key = match &rank.by {
            RankBy::Value(route) => Some(self.path(route)?),
            RankBy::Count(child) => {
                let counted = self.sketch.nodes[*child].edge.as_ref().map(|edge| self.constraint(*child, edge));
                counted.transpose()?.flatten().map(|counted| format!("count({counted})"))
            }
        };
        let limit = match rank.count {
            Some(count) => format!("limit {count}"),
            None if rank.is_list && at == 0 => String::new(),
            None => "limit 1 with ties".to_owned(),
        };
        Ok(key.map(|key| spaced(&["sort", &key, if rank.descending { "desc" } else { "" }, &limit])))
    }

    fn values(&self, node: &Node) -> Result<String> {
        let value = |noun: &Noun| match noun.denotes {
            Denotes::Literals => {
                Ok(quote_name(self.runner.view().term(noun.terms[0]).literal_text().unwrap_or(&noun.name)))
            }
            _ => self.name(&noun.terms, &noun.name, Role::Value),
        };
        Ok(node.names.iter().map(|noun| value(noun)).try_collect_vec()?.join(" | "))
    }

    fn path(&self, route: &Route) -> Result<String> {
        let mut steps = Vec::new();
        for step in &route.steps {
            let name = self.name(&[step.property], "", Role::Property)?;
            steps.push([if step.backwards { "^" } else { "" }, &name, if step.repeated { "+" } else { "" }].concat());
        }
        Ok(steps.join("/"))
    }

    /// A name by which a search finds all the terms. The label will do unless it finds more than the typed words do.
    fn name(&self, terms: &[TermId], typed: &str, role: Role) -> Result<String> {
        let view = self.runner.view();
        let (label, local) = (self.runner.labels.of(terms[0]), view.dictionary().entry(terms[0]).1);
        let finds = |name: &str| -> Result<Option<usize>> {
            let found = if name.is_empty() { Vec::new() } else { self.runner.look_up(name, role)? };
            Ok(terms.iter().all(|term| found.contains(term)).then_some(found.len()))
        };
        Ok(match (finds(&label)?, finds(typed)?) {
            (Some(by_label), Some(by_typed)) if by_typed < by_label => quote_name(typed),
            (Some(_), _) => quote_name(&label),
            (None, Some(_)) => quote_name(typed),
            _ if terms.len() > 1 && role == Role::Value => {
                terms.iter().map(|&term| self.name(&[term], "", role)).try_collect_vec()?.join(" | ")
            }
            _ if finds(local)?.is_some() || view.dictionary().kind(terms[0]) != TermKind::Iri => quote_name(local),
            _ => format!("<{}>", view.term(terms[0]).value()),
        })
    }
}
