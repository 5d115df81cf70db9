//! Reading the text of many terms, most of which share their datatype, language or namespace with the term before.

use crate::query::context::local_number;
use crate::term::vocabulary::XSD_STRING;
use crate::term::{Dictionary, QualifierId, TermId, TermKind};

/// The text of a term.
#[derive(Debug, Clone, Copy)]
pub enum TermText<'a> {
    /// Plain text.
    String(&'a str),
    /// Text and its language.
    Tagged(&'a str, &'a str),
    /// The lexical form of any other literal.
    Typed(&'a str),
    /// A namespace and a local name.
    Iri(&'a str, &'a str),
    /// A blank node or a triple term.
    None,
}

#[derive(Debug, Clone, Copy)]
enum Form {
    String,
    Tagged,
    Typed,
    Iri,
    None,
}

/// Remembers the form of the latest stored term and of the latest computed one.
#[derive(Debug, Default)]
pub struct TextReader {
    latest: [Option<(QualifierId, Form)>; 2],
}

impl TextReader {
    #[inline(always)]
    pub fn read<'a>(&mut self, id: TermId, stored: &'a Dictionary, local: &'a Dictionary) -> TermText<'a> {
        let is_local = id.get() >= TermId::FIRST_LOCAL;
        let dictionary = if is_local { local } else { stored };
        let (qualifier, text) = dictionary.entry_inlined(local_number(id));
        let form = match &mut self.latest[usize::from(is_local)] {
            Some((latest, form)) if *latest == qualifier => *form,
            latest => latest.insert((qualifier, form_of(dictionary, qualifier))).1,
        };
        match form {
            Form::String => TermText::String(text),
            Form::Tagged => TermText::Tagged(text, dictionary.qualifier(qualifier).text),
            Form::Typed => TermText::Typed(text),
            Form::Iri => TermText::Iri(dictionary.qualifier(qualifier).text, text),
            Form::None => TermText::None,
        }
    }
}

fn form_of(dictionary: &Dictionary, qualifier: QualifierId) -> Form {
    let qualifier = dictionary.qualifier(qualifier);
    match qualifier.kind {
        TermKind::Iri => Form::Iri,
        TermKind::Tagged => Form::Tagged,
        TermKind::Typed if crate::compact::same_text(qualifier.text, XSD_STRING) => Form::String,
        TermKind::Typed if qualifier.is_literal() => Form::Typed,
        TermKind::Typed | TermKind::Blank => Form::None,
    }
}
