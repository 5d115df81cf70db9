//! What all readers share: turning IRIs and tags into ids, with repairs and their warnings.

use oxiri::{Iri, IriRef};

use super::iri::{self, Base};
use super::names::excerpt;
use super::namespace_cache::NamespaceCache;
use crate::compact::same_text;
use crate::store::{Batch, Triple};
use crate::term::vocabulary::{RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING};
use crate::term::{Qualifier, QualifierId, TermId, TermKind, is_valid_language, split_iri};
use crate::{Error, Result};

const WARNINGS_KEPT: usize = 100;

/// The deepest nesting in a document.
pub const MAX_DEPTH: usize = 1000;

/// The base of a document that has none. The top-level domain is reserved, so it names nothing real.
pub const FALLBACK_BASE: &str = "http://base.invalid/";

const MAX_BASE_BYTES: usize = 16 << 10;

/// A repair that was made.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Warning {
    /// What was wrong, and what was done about it.
    pub message: String,
    /// Where, if that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
}

/// The first hundred warnings, and the number of all.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Warnings {
    /// In the order in which they arose.
    pub kept: Vec<Warning>,
    /// How many there were.
    pub total: usize,
}

/// Where a reader puts its triples and warnings.
#[derive(Debug)]
pub struct Sink {
    pub batch: Batch,
    pub strict: bool,
    pub warnings: Warnings,
    /// The line being read, or 0 if the reader cannot tell.
    pub line: u32,
    /// For each triple term that is open, the triples given to [`Self::emit`] within it. They are not asserted.
    pub quoted: Vec<Vec<Triple>>,
    pub namespaces: NamespaceCache,
    /// The latest datatype, and the latest valid language tag, with their qualifiers.
    datatype: Option<(TermId, QualifierId)>,
    language: Option<(String, QualifierId)>,
    fallback_base: Option<Base>,
    /// A buffer that is reused for each resolved IRI.
    resolved: String,
}

impl Sink {
    pub fn new(batch: Batch, strict: bool) -> Self {
        let (warnings, quoted, namespaces, datatype, language, resolved) = Default::default();
        Self { batch, strict, warnings, line: 0, quoted, namespaces, datatype, language, fallback_base: None, resolved }
    }

    /// Forgets all that has been read.
    pub fn start_over(&mut self) -> Result<()> {
        *self = Self { line: self.line, ..Self::new(self.batch.emptied()?, self.strict) };
        Ok(())
    }

    /// Reports a fault that can be repaired: an error in strict mode, and otherwise a warning with the remedy.
    #[cold]
    pub fn repair(&mut self, cause: &str, remedy: &str) -> Result<()> {
        if self.strict {
            return Err(Error::syntax(cause));
        }
        self.warnings.total += 1;
        if self.warnings.kept.len() < WARNINGS_KEPT {
            let line = Some(self.line).filter(|&line| line > 0);
            self.warnings.kept.push(Warning { message: format!("{cause}; {remedy}"), line });
        }
        Ok(())
    }

    #[inline]
    pub fn emit(&mut self, subject: TermId, predicate: TermId, object: TermId, line: u32) -> Result<()> {
        let triple = Triple::new(subject, predicate, object);
        match self.quoted.last_mut() {
            Some(quoted) => crate::compact::memory::push(quoted, triple),
            None => self.batch.push(triple, None, line),
        }
    }

    /// The id of an IRI reference.
    #[inline(never)]
    pub fn iri(&mut self, reference: &str, base: Option<&Base>) -> Result<TermId> {
        match self.namespaces.split(reference) {
            Some((namespace, local)) => self.entry(namespace, local),
            None => self.iri_in_new_namespace(reference, base),
        }
    }

    #[inline(never)]
    fn iri_in_new_namespace(&mut self, reference: &str, base: Option<&Base>) -> Result<TermId> {
        if iri::is_common(reference) {
            return self.valid_iri(reference);
        }
        let resolved = self.resolve(reference, base)?;
        let id = self.valid_iri(&resolved);
        self.resolved = resolved;
        id
    }

    fn valid_iri(&mut self, iri: &str) -> Result<TermId> {
        let (namespace, local) = split_iri(iri);
        crate::term::check_size(iri.len())?;
        let qualifier = self.qualifier(TermKind::Iri, namespace)?;
        self.namespaces.offer(namespace, qualifier);
        self.entry(qualifier, local)
    }

    /// The absolute, valid IRI for a reference.
    pub fn resolve(&mut self, reference: &str, base: Option<&Base>) -> Result<String> {
        let mut resolved = std::mem::take(&mut self.resolved);
        resolved.clear();
        resolved.try_reserve(reference.len())?;
        let repaired = match IriRef::parse(reference) {
            Ok(_) => None,
            // This is N3's "<= { … }". It is not repaired, so that the Turtle reader can report it as N3.
            Err(_) if reference.strip_prefix('=').is_some_and(|rest| rest.trim_start().starts_with('{')) => {
                return Err(Error::syntax(format!("<{}> is not a valid IRI", excerpt(reference))));
            }
            Err(cause) => {
                let repaired = iri::repair(reference);
                let (before, after) = iri::excerpts_of_change(reference, &repaired);
                self.repair(&format!("<{before}> is not a valid IRI ({cause})"), &format!("read as <{after}>"))?;
                Some(repaired)
            }
        };
        let reference = repaired.as_deref().unwrap_or(reference);
        let invalid = |cause| Error::syntax(format!("<{}> is not a valid IRI ({cause})", iri::shorten(reference)));
        if iri::has_scheme(reference) {
            repaired.as_deref().map(Iri::parse).transpose().map_err(invalid)?;
            resolved.push_str(reference);
            return Ok(resolved);
        }
        if base.is_none() {
            self.use_fallback_base(reference)?;
        }
        if let Some(base) = base.or(self.fallback_base.as_ref()) {
            base.resolve_into(reference, &mut resolved).map_err(invalid)?;
        }
        Ok(resolved)
    }

    /// Reports the first relative reference of a document that has no base.
    pub fn use_fallback_base(&mut self, reference: &str) -> Result<()> {
        if self.fallback_base.is_none() {
            let cause = format!("<{}> is relative, and the document has no base", excerpt(reference));
            let remedy = format!("such IRIs are resolved against <{FALLBACK_BASE}>. Give `base` to choose another");
            self.repair(&cause, &remedy)?;
            self.fallback_base = Iri::parse(FALLBACK_BASE.to_owned()).ok();
        }
        Ok(())
    }

    /// A new base, which may be relative to the old one.
    pub fn rebase(&mut self, reference: &str, base: Option<&Base>) -> Result<Base> {
        let resolved = self.resolve(reference, base)?;
        // Each relative IRI costs the length of its base, and a relative base makes the next one longer.
        if resolved.len() > MAX_BASE_BYTES {
            return Err(Error::limit(format!("The base <{}> is longer than 16 KiB", excerpt(&resolved))));
        }
        Iri::parse(resolved).map_err(|cause| Error::syntax(format!("The base is not a valid IRI ({cause})")))
    }

    /// The qualifier of literals with a datatype.
    pub fn datatype(&mut self, iri: TermId) -> Result<QualifierId> {
        if let Some((_, qualifier)) = self.datatype.filter(|latest| latest.0 == iri) {
            return Ok(qualifier);
        }
        let text = self.batch.dictionary().term(iri).value().into_owned();
        if text == RDF_LANG_STRING || text == RDF_DIR_LANG_STRING {
            self.repair(&format!("A literal has the datatype <{text}>, but no language"), "it is kept as it is")?;
        }
        let qualifier = self.qualifier(TermKind::Typed, &text)?;
        self.datatype = Some((iri, qualifier));
        Ok(qualifier)
    }

    /// The qualifier of literals with a language tag, or of plain ones if the tag is empty or beyond repair.
    pub fn language(&mut self, tag: &str) -> Result<QualifierId> {
        match &self.language {
            Some((latest, qualifier)) if same_text(latest, tag) => Ok(*qualifier),
            _ => self.uncached_language(tag),
        }
    }

    fn uncached_language(&mut self, tag: &str) -> Result<QualifierId> {
        if tag.is_empty() || is_valid_language(tag) {
            let qualifier = match tag {
                "" => self.qualifier(TermKind::Typed, XSD_STRING)?,
                _ => self.qualifier(TermKind::Tagged, &tag.to_ascii_lowercase())?,
            };
            let latest = self.language.get_or_insert((String::new(), qualifier));
            tag.clone_into(&mut latest.0);
            latest.1 = qualifier;
            return Ok(qualifier);
        }
        let repaired = tag.trim().replace('_', "-").to_ascii_lowercase();
        let cause = format!("\"{}\" is not a valid language tag", excerpt(tag));
        if is_valid_language(&repaired) {
            self.repair(&cause, &format!("read as \"{repaired}\""))?;
            return self.qualifier(TermKind::Tagged, &repaired);
        }
        self.repair(&cause, "the text is kept without a language")?;
        self.language("")
    }

    pub fn qualifier(&mut self, kind: TermKind, text: &str) -> Result<QualifierId> {
        self.batch.dictionary_mut().intern_qualifier(Qualifier { kind, text })
    }

    /// The id of a literal, or of an IRI with a [cached namespace](NamespaceCache) and a plain local name.
    #[inline(always)]
    pub fn entry(&mut self, qualifier: QualifierId, text: &str) -> Result<TermId> {
        self.batch.dictionary_mut().intern_entry(qualifier, text)
    }
}

/// Fails once nesting has reached the limit.
pub fn check_depth(depth: usize) -> Result<()> {
    if depth >= MAX_DEPTH { Err(Error::limit("The document is nested more than 1,000 levels deep")) } else { Ok(()) }
}
