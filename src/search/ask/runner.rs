//! Running the searches that readings are written as, all under one deadline.

use std::rc::Rc;

use crate::query::Context;
use crate::schema::entailment::Entailment;
use crate::schema::{ClassModel, Labels};
use crate::search::names::{Lookup, Role, Thesaurus};
use crate::search::parse::first_accepted;
use crate::search::{Name, Search};
use crate::store::View;
use crate::term::TermId;
use crate::{Error, ErrorKind, Result};

pub struct Runner<'a> {
    pub context: &'a Rc<Context>,
    pub entailment: Option<Entailment>,
    pub thesaurus: Option<Thesaurus<'a>>,
    pub classes: ClassModel,
    pub labels: Labels<'a>,
}

/// Turns the error of a text that is no search on this data into `None`.
pub fn unless_wrong<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName) => Ok(None),
        outcome => outcome.map(Some),
    }
}

impl Runner<'_> {
    pub fn view(&self) -> &View {
        self.context.view()
    }

    pub fn prepare(&self, search: &str) -> Result<Search> {
        Search::within(search, self.context, self.entailment, self.thesaurus)
    }

    fn find(&self, name: &Name, role: Role) -> Result<Vec<TermId>> {
        let lookup = Lookup {
            model: &self.context.model,
            classes: self.classes.clone(),
            thesaurus: self.thesaurus,
            concepts: true,
        };
        Ok(lookup.find(name, role)?.map(|found| found.0).unwrap_or_default())
    }

    /// What a search takes a name to mean.
    pub fn look_up(&self, name: &str, role: Role) -> Result<Vec<TermId>> {
        self.find(&Name { text: name.to_owned(), is_iri: false, span: 0..0 }, role)
    }

    /// Whether a text parses and starts with a class. That is quicker to learn than the suggestions of an error.
    pub fn may_be_search(&self, text: &str) -> bool {
        let accepted = first_accepted(text, self.view().prefixes(), |syntax| {
            let is_class = syntax.class.is_anything() || !self.find(&syntax.class, Role::Class)?.is_empty();
            if is_class { Ok(()) } else { Err(Error::new(ErrorKind::UnknownName, "No class")) }
        });
        accepted.is_ok()
    }

    /// The text of the first value that a search shows.
    pub fn first_value(&self, search: &str) -> Result<Option<String>> {
        let Some(search) = unless_wrong(self.prepare(search))? else { return Ok(None) };
        let hits = search.hits(0, 1)?;
        let value = hits.page.first().and_then(|hit| hit.values.first()?.first());
        Ok(value.and_then(|&value| self.view().term(value).literal_text()).map(str::to_owned))
    }
}
