//! Classes and constraints as graph patterns.

use foldhash::HashSet;

use super::text::{magnitude, matching, patterns};
use super::{Writer, union};
use crate::Result;
use crate::compact::Seen;
use crate::search::compile::HIT;
use crate::search::resolve::{Alternative, Condition, Demand, ordered};
use crate::search::route::is_inherited;
use crate::term::TermId;

impl Writer<'_> {
    /// Some terms without the class expressions, unless the search asks for those.
    pub fn shown(&self, terms: &[TermId]) -> Vec<TermId> {
        let mut shown = terms.to_vec();
        self.search.hide_expressions(&mut shown);
        shown
    }

    pub fn membership(&mut self, member: &str, classes: &[TermId]) -> Result<Vec<String>> {
        if self.search.covers_everything(classes) {
            return Ok(vec![self.described(member)]);
        }
        let (typed, covered) = self.typed(member, classes)?;
        let listed = ordered(self.unreachable_members(classes).filter(|&one| !covered.contains(one)));
        if listed.is_empty() { Ok(typed) } else { Ok(vec![union(&[typed.join(" "), self.listing(member, &listed)?])]) }
    }

    /// The lines that bind what is stated to be in a named class among some, and the resources that they bind.
    fn typed(&mut self, member: &str, classes: &[TermId]) -> Result<(Vec<String>, Seen)> {
        let named = self.named(classes);
        let covered = named.iter().flat_map(|&class| self.stated_members(class)).collect();
        let class = self.fresh();
        Ok((vec![self.among(&class, &named)?, format!("{member} {} {class} .", self.typing()?)], covered))
    }

    fn stated_members(&self, class: TermId) -> impl Iterator<Item = TermId> + '_ {
        self.search.typing.iter().flat_map(move |&typing| self.search.context.view().subjects(typing, class))
    }

    /// The members that no pattern reaches: those by a definition, and those of anonymous classes.
    fn unreachable_members<'a>(&'a self, classes: &'a [TermId]) -> impl Iterator<Item = TermId> + 'a {
        let anonymous = classes.iter().filter(|&&class| self.is_blank(class));
        anonymous.flat_map(|&class| self.stated_members(class)).chain(self.search.class_model.derived_members(classes))
    }

    pub fn conditions(&mut self, subject: &str, conditions: &[Condition], lines: &mut Vec<String>) -> Result<()> {
        let mut refusals = Vec::new();
        for condition in conditions {
            let mut own = self.holding(subject, condition)?;
            if condition.negated {
                refusals.push(format!("FILTER NOT EXISTS {{ {} }}", own.join(" ")))
            } else {
                lines.append(&mut own)
            }
        }
        lines.append(&mut refusals);
        Ok(())
    }

    /// The lines that bind each subject of which a condition holds, whether or not it is negated.
    fn holding(&mut self, subject: &str, condition: &Condition) -> Result<Vec<String>> {
        let value = if condition.is_on_hit() { subject.to_owned() } else { self.fresh() };
        let stated = self.stated_values(subject, &value, condition)?;
        if !is_inherited(&condition.route) && condition.demand.unlabelled().is_empty() {
            return Ok(stated);
        }
        let holders = self.holders(condition)?;
        let by_triples = self.search.compiler().run(|compiler| {
            let (steps, value) = compiler.path(HIT, &condition.route);
            compiler.demanding(steps, value, &condition.demand)
        })?;
        // A class may hold by a triple about itself, which says nothing of its members.
        let passes_to_members = |&class: &TermId| {
            let mut members = self.stated_members(class).peekable();
            members.peek().is_some() && members.all(|member| holders.binary_search(&member).is_ok())
        };
        let mut rest: Vec<TermId> =
            holders.iter().copied().filter(|holder| by_triples.binary_search(holder).is_err()).collect();
        let classes: Vec<TermId> = rest.iter().copied().filter(passes_to_members).collect();
        let mut ways =
            Vec::from_iter((!by_triples.is_empty() || !is_inherited(&condition.route)).then(|| stated.join(" ")));
        if !classes.is_empty() {
            let (typed, covered) = self.typed(subject, &classes)?;
            ways.push(typed.join(" "));
            rest.retain(|&holder| !covered.contains(holder));
        }
        let rest = self.shown(&rest);
        if !rest.is_empty() {
            ways.push(self.listing(subject, &rest)?);
        }
        Ok(vec![if ways.is_empty() { self.among(subject, &[])? } else { union(&ways) }])
    }

    /// All of which a condition holds in this store, in ascending order.
    fn holders(&self, condition: &Condition) -> Result<Vec<TermId>> {
        Ok(self.search.compiler().run(|compiler| compiler.holding(HIT, condition))?.to_vec())
    }

    /// The lines that bind each value that passes a condition, whether or not it is negated.
    pub fn values(&mut self, subject: &str, value: &str, condition: &Condition) -> Result<Vec<String>> {
        if !is_inherited(&condition.route) {
            return self.stated_values(subject, value, condition);
        }
        let holders = self.shown(&self.holders(condition)?);
        let (compiler, mut links) = (self.search.compiler(), HashSet::default());
        compiler.for_each_value(&holders, condition, &mut |at, value| {
            links.insert([holders[at], value]);
            Ok(())
        })?;
        compiler.for_each_value(&holders, &condition.stated(), &mut |at, value| {
            links.remove(&[holders[at], value]);
            Ok(())
        })?;
        let mut links: Vec<[TermId; 2]> = links.into_iter().collect();
        links.sort_unstable();
        Ok(vec![union(&[
            self.stated_values(subject, value, condition)?.join(" "),
            self.pairs([subject, value], &links)?,
        ])])
    }

    /// The same, for the links that triples state.
    fn stated_values(&mut self, subject: &str, value: &str, condition: &Condition) -> Result<Vec<String>> {
        let mut own = Vec::new();
        if !condition.is_on_hit() {
            let steps = condition.route.iter().map(|step| self.path(&step.path)).collect::<Result<Vec<_>>>()?;
            own.push(format!("{subject} {} {value} .", steps.join("/")));
        }
        match &condition.demand {
            Demand::Nested(classes, inner) => {
                own.extend(
                    classes.as_ref().map(|classes| self.membership(value, classes)).transpose()?.into_iter().flatten(),
                );
                self.conditions(value, inner, &mut own)?;
            }
            Demand::First(classes, inner, ranking) => {
                let mut lines = match classes {
                    Some(classes) => self.membership(value, classes)?,
                    None => vec![self.described(value)],
                };
                self.conditions(value, inner, &mut lines)?;
                let key = self.fresh();
                own.insert(0, format!("{{ {} }}", self.ranked(value, &key, &lines, ranking)?));
            }
            Demand::Values(alternatives, differs) => {
                if alternatives.iter().any(|alternative| !alternative.classes.is_empty()) {
                    own.push(format!("OPTIONAL {{ {value} {} {value}class }}", self.typing()?));
                }
                let each = alternatives.iter().map(|alternative| {
                    Ok(format!("{}({})", if *differs { "!" } else { "" }, self.test(value, alternative)?))
                });
                own.push(format!("FILTER({})", each.collect::<Result<Vec<_>>>()?.join(" || ")));
            }
        }
        Ok(own)
    }

    fn test(&self, value: &str, alternative: &Alternative) -> Result<String> {
        let text = format!("STR({value})");
        let by_text = alternative.text.as_ref().map(|(method, wanted)| matching(&text, &patterns(*method, wanted)));
        let literal = by_text.into_iter().chain(alternative.bound.as_ref().map(|bound| magnitude(&text, bound)));
        let mut tests: Vec<String> = literal.map(|test| format!("(isLiteral({value}) && {test})")).collect();
        let resources = alternative.resources.iter().copied().chain(self.unreachable_members(&alternative.classes));
        tests.extend(self.is_among(value, &self.shown(&ordered(resources)))?);
        tests.extend(self.is_among(&format!("{value}class"), &ordered(self.named(&alternative.classes)))?);
        Ok(if tests.is_empty() { "1 = 0".to_owned() } else { tests.join(" || ") })
    }
}
