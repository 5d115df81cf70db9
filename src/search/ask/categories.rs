//! Things that serve as classes. A catalogue often says what something is by a property, such as a genre, so
//! "paintings" means what is filed under the term Paintings.

use super::english::looks_plural;
use super::lexicon::Lexicon;
use super::meaning::Types;
use super::route::{Route, Step};
use super::router::is_hierarchy;
use crate::compact::CollectVec;
use crate::store::{Pattern, Triple};
use crate::term::TermId;

/// This many links to a term show how things are usually tied to it.
const SAMPLE: usize = 32;

impl Lexicon<'_> {
    /// Whether a term is only something to be filed under: it has no facts of its own, several things point to it,
    /// and its label is no proper name that merely ends as a plural does.
    pub fn is_category(&self, term: TermId) -> bool {
        let (view, vocabulary) = (self.model.view(), self.model.vocabulary());
        let may_be_described = |object| view.count(Pattern::new(object, None, None)) > 0 || !view.is_complete();
        let is_fact = |Triple { predicate, object, .. }| {
            let says_what_it_is = [&vocabulary.types, &vocabulary.names, &vocabulary.descriptions];
            !says_what_it_is.iter().any(|part| part.contains(&predicate))
                && !is_hierarchy(self.classes, predicate)
                && (view.dictionary().is_literal(object) || may_be_described(object))
        };
        let is_proper_name = || {
            let label = self.model.labels(&[]).of(term);
            label.rsplit_once(' ').is_some_and(|(_, last)| last.starts_with(char::is_uppercase) && looks_plural(last))
        };
        view.count(Pattern::new(None, None, term)) > 0
            && !view.triples(Pattern::new(term, None, None)).any(is_fact)
            && !is_proper_name()
    }

    /// The usual route from things to a term, through a node without a name if need be, and the types of those things.
    pub fn holders(&self, term: TermId) -> Option<(Route, Types)> {
        let step = |triple: Triple| Step { property: triple.predicate, backwards: false, repeated: false };
        let last = self.usual_link_to(term)?;
        let first = if self.model.has_label(last.subject) { None } else { self.usual_link_to(last.subject) };
        let steps = first.into_iter().chain([last]).map(step).collect_vec();
        let types = self.types_of(&[first.unwrap_or(last).subject]);
        (!types.is_empty()).then_some((Route { steps, ..Route::default() }, types))
    }

    fn usual_link_to(&self, term: TermId) -> Option<Triple> {
        let view = self.model.view();
        let is_link = |triple: &Triple| {
            !self.model.vocabulary().types.contains(&triple.predicate)
                && !is_hierarchy(self.classes, triple.predicate)
                && !self.classes.is_expression(triple.subject)
        };
        let mut links: Vec<Triple> =
            view.triples(Pattern::new(None, None, term)).take(SAMPLE).filter(is_link).collect_vec();
        let uses = |link: &Triple| view.count(Pattern::new(None, link.predicate, term));
        let most = links.iter().map(uses).max()?;
        links.retain(|link| uses(link) == most);
        // A link from something with a name wins a tie, as a plain statement does over a qualified copy of it. On pages,
        // the first subject that is missing most likely has a name, so the others are not fetched.
        let is_named = |link: &&Triple| self.model.has_label(link.subject) || !view.is_complete();
        links.iter().rfind(is_named).or(links.last()).copied()
    }
}
