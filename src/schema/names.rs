//! From names to the resources that bear them, and from a resource to all its names.

use super::local_names::{VERBS, local_words, without_verb};
use super::plurals::{plurals, singulars};
use super::profile::{WD, WDT};
use super::{Direction, Model};
use crate::Result;
use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::compact::{Seen, memory};
use crate::store::{Choice, Filter, Pattern, Scope, Triple};
use crate::term::value::parse_double;
use crate::term::vocabulary as v;
use crate::term::{TermId, TermKind, TermRef};
use crate::text::paged::{self, Among, Naming};
use crate::text::{TextMethod, TextTest, name_key};

/// How well some words match a name, from the best down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closeness {
    /// They are a label, a synonym or a local name.
    Whole,
    /// Their singular or their plural is.
    Inflected,
    /// They, or their singular or plural, are a name without its code or its verb.
    Part,
}

/// A resource that some words name. The better of two meanings is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Meaning {
    pub closeness: Closeness,
    /// Whether only a synonym matched.
    pub is_synonym: bool,
    pub term: TermId,
}

/// Takes a resource, and whether the name at hand is a synonym of it.
type Bearer<'a> = &'a mut dyn FnMut(TermId, bool);

impl Model {
    /// Every resource that some words name, each once, the best match first.
    pub(crate) fn meanings(&self, words: &str) -> Result<Vec<Meaning>> {
        let (mut all, mut seen) = (Vec::new(), Seen::default());
        for closeness in [Closeness::Whole, Closeness::Inflected, Closeness::Part] {
            all.extend(self.meanings_by(words, closeness)?.into_iter().filter(|meaning| seen.insert(meaning.term)));
        }
        Ok(all)
    }

    /// The resources that some words name in one way, each once, those by a label first.
    pub(crate) fn meanings_by(&self, words: &str, closeness: Closeness) -> Result<Vec<Meaning>> {
        self.meanings_among(words, closeness, Among::All)
    }

    /// The same, for a caller that may want only the properties. It may get others too.
    pub(crate) fn meanings_among(&self, words: &str, closeness: Closeness, among: Among) -> Result<Vec<Meaning>> {
        let mut forms = Vec::new();
        if closeness != Closeness::Inflected {
            forms.push(words.to_owned());
        }
        if closeness != Closeness::Whole {
            forms.extend(singulars(words).into_iter().chain(plurals(words)));
        }
        let (terms, mut found) = (self.view().dictionary(), Vec::new());
        let mut add = |term, is_synonym| found.push(Meaning { closeness, is_synonym, term });
        for form in &forms {
            if let Some(pages) = terms.pages().filter(|_| closeness != Closeness::Part) {
                for naming in [Naming::Label, Naming::Synonym] {
                    let bearers = paged::named(pages, &name_key(form), among, naming)?;
                    bearers.into_iter().for_each(|term| add(term, naming == Naming::Synonym));
                }
                continue;
            }
            let names =
                if closeness == Closeness::Part { self.names_around(form)? } else { self.text().named(terms, form)? };
            for name in names {
                if terms.kind(name) == TermKind::Iri { add(name, false) } else { self.name_bearers(name, &mut add) }
            }
        }
        found.large_sort();
        let mut seen = Seen::default();
        found.retain(|meaning| self.is_in_use(meaning.term) && seen.insert(meaning.term));
        Ok(found)
    }

    /// The literals that are this very text, and are [more than a name](Self::is_more_than_name).
    pub(crate) fn values_named(&self, text: &str) -> Result<Vec<TermId>> {
        let terms = self.view().dictionary();
        if let Some(pages) = terms.pages() {
            return paged::named(pages, &name_key(text), Among::All, Naming::Value);
        }
        let mut named = self.text().named(terms, text)?;
        named.retain(|&term| terms.is_literal(term) && self.is_more_than_name(term));
        Ok(named)
    }

    /// Whether a literal is the value of any other property than a label or a synonym.
    pub(super) fn is_more_than_name(&self, literal: TermId) -> bool {
        let count = |predicate: Option<TermId>| self.view().count(Pattern::new(None, predicate, literal));
        count(None) > self.vocabulary().names.iter().map(|&name| count(Some(name))).sum()
    }

    /// The literals and the IRIs whose text or local name is some words after a code or a verb.
    fn names_around(&self, words: &str) -> Result<Vec<TermId>> {
        let terms = self.view().dictionary();
        let mut names = self.local_names.spelled(self, words)?;
        for verb in VERBS {
            // The index ignores the gaps between words, and "island" is no name for "land".
            let starts_with_verb = |&name: &TermId| without_verb(&local_words(terms.entry(name).1)).is_some();
            names.extend(self.text().named(terms, &format!("{verb} {words}"))?.into_iter().filter(starts_with_verb));
        }
        Ok(names)
    }

    /// Whether some triple has a term. The dictionary also holds terms that none has.
    pub(crate) fn is_in_use(&self, term: TermId) -> bool {
        // Pages have no other unused terms than the vocabulary and the names of graphs.
        if self.view().is_paged() && term.index() > v::TERMS.len() && self.view().graph_size(Some(term)) == 0 {
            return true;
        }
        let patterns = [Pattern::new(term, None, None), Pattern::new(None, None, term), Pattern::new(None, term, None)];
        patterns.into_iter().any(|pattern| self.view().count(pattern) > 0)
    }

    /// Calls `visit` with each resource that has a literal as a label or a synonym.
    pub(crate) fn bearers(&self, literal: TermId, visit: &mut dyn FnMut(TermId)) {
        self.name_bearers(literal, &mut |resource, _| visit(resource));
    }

    pub(super) fn name_bearers(&self, literal: TermId, visit: Bearer<'_>) {
        let vocabulary = self.vocabulary();
        for &predicate in vocabulary.names.iter().chain(&*vocabulary.node_texts) {
            self.view().triples(Pattern::new(None, predicate, literal)).for_each(|triple| self.named_by(triple, visit));
        }
    }

    /// Visits what a triple gives a name to: its subject, or what that stands for.
    fn named_by(&self, triple: Triple, visit: Bearer<'_>) {
        let (view, vocabulary) = (self.view(), self.vocabulary());
        let mut visit_subject = |Triple { subject, predicate, .. }| {
            if !vocabulary.guessed_labels.contains(&predicate) || !self.has_known_label(subject) {
                let is_synonym = vocabulary.synonyms.contains(&predicate);
                [subject].into_iter().chain(self.claim_of(subject)).for_each(|resource| visit(resource, is_synonym));
            }
        };
        if vocabulary.names.contains(&triple.predicate) {
            return visit_subject(triple);
        }
        for &predicate in vocabulary.names.iter() {
            view.triples(Pattern::new(None, predicate, triple.subject)).for_each(&mut visit_subject);
        }
    }

    /// The resources with a label or a synonym that passes a test, each once, those with the shortest first.
    pub(crate) fn labelled(&self, test: &TextTest) -> Result<Vec<TermId>> {
        let vocabulary = self.vocabulary();
        let (mut resources, mut seen) = (Vec::new(), Seen::default());
        for triple in self.passing(test, &[&vocabulary.names[..], &vocabulary.node_texts].concat())? {
            resources.try_reserve(1)?;
            self.named_by(triple, &mut |resource, _| resources.extend(seen.insert(resource).then_some(resource)));
        }
        Ok(resources)
    }

    /// The helper nodes, such as titles and SKOS-XL labels, whose text passes a test.
    pub(crate) fn nodes_with_text(&self, test: &TextTest) -> Result<Vec<TermId>> {
        self.find(test, &self.vocabulary().node_texts)
    }

    /// The triples that give the text of a helper node. Any other term has none.
    pub(crate) fn node_texts(&self, node: TermId) -> impl Iterator<Item = Triple> + '_ {
        let predicates = self.vocabulary().node_texts.iter();
        let triples = predicates.flat_map(move |&predicate| self.view().triples(Pattern::new(node, predicate, None)));
        triples.filter(|triple| self.view().dictionary().is_literal(triple.object))
    }

    /// The IRIs without a label whose local name passes a test.
    pub(crate) fn unlabelled(&self, method: TextMethod, text: &str) -> Result<Vec<TermId>> {
        let mut found = self.local_names.passing(self, &TextTest::new(method, text), text)?;
        found.retain(|&iri| self.is_in_use(iri) && !self.has_label(iri));
        Ok(found)
    }

    /// The resources with a text that passes a test under one of the predicates, each once.
    /// Shorter texts come first, as they are nearer to what was asked for.
    pub fn find(&self, test: &TextTest, predicates: &[TermId]) -> Result<Vec<TermId>> {
        let (triples, mut seen) = (self.passing(test, predicates)?, Seen::default());
        Ok(triples.into_iter().map(|triple| triple.subject).filter(|&resource| seen.insert(resource)).collect_vec())
    }

    /// The triples of some predicates whose text passes a test, the shortest first.
    fn passing(&self, test: &TextTest, predicates: &[TermId]) -> Result<Vec<Triple>> {
        if predicates.is_empty() {
            return Ok(Vec::new());
        }
        let view = self.view();
        let fields = [Choice::Any, Choice::among(predicates.to_vec()), Choice::Any];
        let mut filter = Filter { fields, scope: Scope::ALL };
        self.narrow_by_text(&mut filter, test)?;
        let (mut matches, mut found) = (filter.matches(view), Vec::new());
        while let Some(triple) = matches.next_triple(view) {
            memory::push(&mut found, (view.dictionary().entry(triple.object).1.len(), triple))?;
        }
        found.large_sort();
        Ok(found.into_iter().map(|(_, triple)| triple).collect_vec())
    }

    /// Calls `visit` with each triple of some predicates about a resource, and the text that it gives.
    /// The text may be that of a helper node. A predicate of Wikibase has the texts of its property.
    pub(super) fn texts(&self, resource: TermId, predicates: &[TermId], visit: &mut dyn FnMut(Triple, TermId)) {
        if predicates.is_empty() {
            return;
        }
        let view = self.view();
        for subject in [resource].into_iter().chain(self.property_of(resource)) {
            for triple in predicates.iter().flat_map(|&predicate| view.triples(Pattern::new(subject, predicate, None)))
            {
                if view.dictionary().is_literal(triple.object) {
                    visit(triple, triple.object);
                } else {
                    self.node_texts(triple.object).for_each(|text| visit(triple, text.object));
                }
            }
        }
    }

    fn has_text(&self, resource: TermId, predicates: &[TermId]) -> bool {
        let mut found = false;
        self.texts(resource, predicates, &mut |_, _| found = true);
        found
    }

    /// Whether a resource has a label. A synonym is none.
    pub(crate) fn has_label(&self, resource: TermId) -> bool {
        self.has_text(resource, &self.vocabulary().labels)
    }

    fn has_known_label(&self, resource: TermId) -> bool {
        self.vocabulary().ranked_labels.iter().any(|predicates| self.has_text(resource, predicates))
    }

    /// The literals that are labels or synonyms of a resource, each once.
    pub(crate) fn names_of(&self, resource: TermId) -> Vec<TermId> {
        let (vocabulary, mut names, mut seen) = (self.vocabulary(), Vec::new(), Seen::default());
        self.texts(resource, &vocabulary.names, &mut |triple, name| {
            let counts = !vocabulary.guessed_labels.contains(&triple.predicate) || !self.has_known_label(resource);
            names.extend((counts && seen.insert(name)).then_some(name));
        });
        names
    }

    /// The predicate that states a Wikibase property. Wikidata's truthy dumps leave `directClaim` out.
    fn claim_of(&self, property: TermId) -> Option<TermId> {
        self.counterpart(property, Direction::Up, WD, WDT)
    }

    /// The Wikibase property that a predicate states.
    pub(crate) fn property_of(&self, predicate: TermId) -> Option<TermId> {
        self.counterpart(predicate, Direction::Down, WDT, WD)
    }

    fn counterpart(&self, term: TermId, direction: Direction, from: &str, to: &str) -> Option<TermId> {
        let view = self.view();
        let mut claims = self.vocabulary().direct_claims.iter();
        let stated = claims.find_map(|&claim| view.triples(direction.pattern(term, claim)).next());
        if stated.is_some() || !self.vocabulary().has_wikidata {
            return stated.map(|triple| direction.end(triple));
        }
        match view.term(term) {
            TermRef::Iri { namespace, local } if namespace == from => view.find(TermRef::Iri { namespace: to, local }),
            _ => None,
        }
    }

    /// What a helper node stands for: the resource whose name or description it holds, the subject of an
    /// `owl:Axiom`, or the only resource that refers to a node that has a text and no label.
    pub(crate) fn owner(&self, node: TermId) -> Option<TermId> {
        let (view, vocabulary) = (self.view(), self.vocabulary());
        if let Some(source) = view.objects(node, v::OWL_ANNOTATED_SOURCE).next() {
            return Some(source);
        }
        self.node_texts(node).next()?;
        let mut naming = vocabulary.names.iter().chain(&*vocabulary.descriptions);
        naming.find_map(|&predicate| view.subjects(predicate, node).next()).or_else(|| {
            let mut referrers = view.triples(Pattern::new(None, None, node)).map(|triple| triple.subject);
            referrers.next().filter(|&first| referrers.all(|other| other == first) && !self.has_label(node))
        })
    }

    /// How well known a resource is, by the profile's weights.
    pub(crate) fn prominence(&self, resource: TermId) -> Option<f64> {
        let view = self.view();
        let weights = self.vocabulary().weights.iter().flat_map(|&predicate| view.objects(resource, predicate));
        let numbers = weights.filter_map(|weight| parse_double(view.term(weight).literal_text()?.trim()));
        numbers.filter(|number| number.is_finite()).reduce(f64::max)
    }
}
