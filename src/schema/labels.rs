//! Choosing the label to show for a resource.

use std::borrow::Cow;

use super::Model;
use super::local_names::reads_as_words;
use crate::compact::CollectVec;
use crate::store::Triple;
use crate::term::{TermId, TermRef};
use crate::text::name_key;

/// After the languages that were asked for: Wikidata's tag for all languages, no language, and English.
const DEFAULT_LANGUAGES: [&str; 3] = ["mul", "", "en"];

/// Chooses labels by a preference of languages.
#[derive(Debug, Clone)]
pub struct Labels<'a> {
    model: &'a Model,
    languages: Vec<String>,
}

/// How well the language of a text suits the reader, from the best down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Language {
    /// Its place in the reader's list, and whether the region differs.
    Asked(usize, bool),
    /// Its place among the defaults.
    Default(usize),
    Other,
}

/// The best text so far, with the triple that gives it.
#[derive(Debug, Clone, Copy)]
struct Candidate {
    language: Language,
    triple: Triple,
    text: TermId,
}

impl<'a> Labels<'a> {
    /// The best label, or else the local name. A literal is its own label.
    pub fn of(&self, term: TermId) -> Cow<'a, str> {
        let view = self.model.view();
        self.stated(term)
            .map_or_else(|| Self::fallback(view.term(term)), |label| view.dictionary().entry(label).1.into())
    }

    /// What a term without a label is called.
    pub fn fallback(term: TermRef<'_>) -> Cow<'_, str> {
        match term {
            TermRef::Iri { namespace, local: "" } => {
                let local = crate::term::split_iri(namespace.trim_end_matches(['/', '#'])).1;
                if local.is_empty() { namespace } else { local }.into()
            }
            TermRef::Blank(label) => format!("_:{label}").into(),
            _ => match term.as_triple() {
                Some(parts) => format!("« {} »", parts.map(Self::fallback).join(" ")).into(),
                None => term.parts().2.into(),
            },
        }
    }

    /// The literal to show, or `None` where the local name is better or all there is.
    ///
    /// A label that the reader can read comes first, then such a synonym, then a local name that
    /// reads as words, and then a label in any language. A helper node goes by its text.
    pub fn stated(&self, resource: TermId) -> Option<TermId> {
        let (view, vocabulary) = (self.model.view(), self.model.vocabulary());
        let is_readable = |candidate: &Candidate| candidate.language != Language::Other;
        let label = self.label(resource).or_else(|| self.best(resource, &vocabulary.guessed_labels));
        if let Some(label) = label.filter(is_readable) {
            return Some(label.text);
        }
        let synonym = self.best(resource, &vocabulary.alternative_labels);
        if let Some(synonym) = synonym.filter(is_readable) {
            return Some(synonym.text);
        }
        let foreign = label.or(synonym).map(|candidate| candidate.text);
        let own_text = || Some(self.best(resource, &vocabulary.node_texts)?.text);
        match (view.term(resource), foreign) {
            (TermRef::Iri { local, .. }, Some(text)) => {
                let is_the_same = name_key(view.dictionary().entry(text).1) == name_key(local);
                (is_the_same || !reads_as_words(local)).then_some(text)
            }
            (TermRef::Iri { .. }, None) => own_text().filter(|_| self.model.owner(resource).is_some()),
            _ => foreign.or_else(own_text),
        }
    }

    /// Language decides, and then the kind of label. Among the default languages, a label of
    /// the profile still beats a label of RDFS or SKOS, and that still beats a title.
    fn label(&self, resource: TermId) -> Option<Candidate> {
        const GROUPS: [u8; 4] = [0, 1, 1, 2];
        let kinds = self.model.vocabulary().ranked_labels.iter().zip(GROUPS);
        let best = kinds.filter_map(|(predicates, group)| Some((self.best(resource, predicates)?, group)));
        let rank = |&(Candidate { language, .. }, group): &(Candidate, u8)| match language {
            Language::Default(_) => (Language::Default(0), group, language),
            _ => (language, group, language),
        };
        best.min_by_key(rank).map(|(candidate, _)| candidate)
    }

    /// The text in the best language, and among equals the one that the document gave first.
    fn best(&self, resource: TermId, predicates: &[TermId]) -> Option<Candidate> {
        let (view, mut best) = (self.model.view(), None::<Candidate>);
        let place = |triple| view.origins(triple).next().map(|origin| (origin.source, origin.line));
        self.model.texts(resource, predicates, &mut |triple, text| {
            let language = self.language(view.term(text));
            let is_better = |best: Candidate| {
                language.cmp(&best.language).then_with(|| place(triple).cmp(&place(best.triple))).is_lt()
            };
            if best.is_none_or(is_better) {
                best = Some(Candidate { language, triple, text });
            }
        });
        best
    }

    fn language(&self, text: TermRef<'_>) -> Language {
        let in_any_region = |language: &String| text.has_language(language.split('-').next().unwrap_or_default());
        match self.languages.iter().position(in_any_region) {
            Some(place) => Language::Asked(place, !text.has_language(&self.languages[place])),
            None => DEFAULT_LANGUAGES
                .iter()
                .position(|tag| text.has_language(tag))
                .map_or(Language::Other, Language::Default),
        }
    }
}

impl Model {
    /// A chooser of labels. After the given languages come `mul`, text without a language, and English.
    pub fn labels(&self, languages: &[String]) -> Labels<'_> {
        Labels { model: self, languages: languages.iter().map(|language| language.to_ascii_lowercase()).collect_vec() }
    }
}
