//! Terms as text, borrowed and owned.

use std::fmt::{self, Write};

use super::vocabulary::XSD_STRING;

/// The four forms that a term can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TermKind {
    /// An IRI.
    Iri,
    /// A blank node.
    Blank,
    /// A literal with a datatype, or a [triple term](TermRef::as_triple). Plain text has `xsd:string`.
    Typed,
    /// A literal with a language tag.
    Tagged,
}

impl TermKind {
    /// Every kind, in the order of `kind as usize`.
    pub const ALL: [Self; 4] = [Self::Iri, Self::Blank, Self::Typed, Self::Tagged];

    /// Whether it is one of the two kinds of literal. Triple terms have such a kind too, so to leave
    /// them out, ask [`TermRef::is_literal`].
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Typed | Self::Tagged)
    }
}

/// A borrowed term. It displays as N-Triples.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TermRef<'a> {
    /// An IRI. Make one with [`TermRef::iri`], so that equal IRIs are split alike.
    Iri {
        /// Up to and including the last `#`, `/` or `:`.
        namespace: &'a str,
        /// The rest.
        local: &'a str,
    },
    /// A blank node, by its label.
    Blank(&'a str),
    /// A literal with a datatype. A triple term has this form too: read it with [`TermRef::as_triple`].
    Typed {
        /// The lexical form, as written.
        text: &'a str,
        /// The datatype's IRI.
        datatype: &'a str,
    },
    /// A literal with a language.
    Tagged {
        /// The text.
        text: &'a str,
        /// The tag in lower case, followed by `--ltr` or `--rtl` if the text has a base direction.
        language: &'a str,
    },
}

/// Splits an IRI after its last `#`, `/` or `:`.
#[inline]
pub fn split_iri(iri: &str) -> (&str, &str) {
    let last = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':'));
    iri.split_at(last.map_or(0, |at| at + 1))
}

impl<'a> TermRef<'a> {
    /// An IRI.
    #[inline]
    pub fn iri(iri: &'a str) -> Self {
        let (namespace, local) = split_iri(iri);
        Self::Iri { namespace, local }
    }

    /// A plain literal.
    #[inline]
    pub fn string(text: &'a str) -> Self {
        Self::Typed { text, datatype: XSD_STRING }
    }

    /// The term with these [parts](Self::parts).
    #[inline]
    pub fn from_parts(kind: TermKind, qualifier: &'a str, text: &'a str) -> Self {
        match kind {
            TermKind::Iri => Self::Iri { namespace: qualifier, local: text },
            TermKind::Blank => Self::Blank(text),
            TermKind::Typed => Self::Typed { text, datatype: qualifier },
            TermKind::Tagged => Self::Tagged { text, language: qualifier },
        }
    }

    /// The kind, the part that many terms share (namespace, datatype or language), and the own text.
    #[inline]
    pub fn parts(self) -> (TermKind, &'a str, &'a str) {
        match self {
            Self::Iri { namespace, local } => (TermKind::Iri, namespace, local),
            Self::Blank(label) => (TermKind::Blank, "", label),
            Self::Typed { text, datatype } => (TermKind::Typed, datatype, text),
            Self::Tagged { text, language } => (TermKind::Tagged, language, text),
        }
    }

    /// The kind.
    #[inline]
    pub fn kind(self) -> TermKind {
        self.parts().0
    }

    /// Whether it is a literal, which a triple term is not.
    #[inline]
    pub fn is_literal(self) -> bool {
        self.kind().is_literal() && !self.is_triple()
    }

    /// The lexical form, if this is a literal.
    #[inline]
    pub fn literal_text(self) -> Option<&'a str> {
        self.is_literal().then(|| self.parts().2)
    }

    /// Whether the term has a language or a variant of it. The empty range means no language.
    pub fn has_language(self, range: &str) -> bool {
        let language = if let Self::Tagged { language, .. } = self { language } else { "" };
        language.strip_prefix(range).is_some_and(|rest| rest.is_empty() || !range.is_empty() && rest.starts_with('-'))
    }

    /// The whole IRI, the label, the lexical form, or a triple term as it is displayed.
    pub fn value(self) -> std::borrow::Cow<'a, str> {
        match self {
            Self::Iri { namespace, local } => [namespace, local].concat().into(),
            _ if self.is_triple() => self.to_string().into(),
            _ => self.parts().2.into(),
        }
    }

    /// An owned copy.
    pub fn to_term(self) -> Term {
        let (kind, qualifier, text) = self.parts();
        Term { kind, split: qualifier.len(), text: [qualifier, text].concat().into() }
    }
}

impl fmt::Display for TermRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some([subject, predicate, object]) = self.as_triple() {
            return write!(f, "<<( {subject} {predicate} {object} )>>");
        }
        match *self {
            Self::Iri { namespace, local } => write!(f, "<{namespace}{local}>"),
            Self::Blank(label) => write!(f, "_:{label}"),
            Self::Typed { text, datatype: XSD_STRING } => quote(text, f),
            Self::Typed { text, datatype } => quote(text, f).and_then(|()| write!(f, "^^<{datatype}>")),
            Self::Tagged { text, language } => quote(text, f).and_then(|()| write!(f, "@{language}")),
        }
    }
}

fn quote(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' => f.write_str("\\\"")?,
            '\\' => f.write_str("\\\\")?,
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            '\0'..='\x1f' | '\x7f' => write!(f, "\\u{:04X}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

/// An owned term. Look into it with [`Term::as_ref`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    kind: TermKind,
    /// The qualifier and then the own text.
    text: Box<str>,
    split: usize,
}

impl Term {
    /// An IRI.
    pub fn iri(iri: &str) -> Self {
        TermRef::iri(iri).to_term()
    }

    /// A blank node.
    pub fn blank(label: &str) -> Self {
        TermRef::Blank(label).to_term()
    }

    /// A plain literal.
    pub fn string(text: &str) -> Self {
        TermRef::string(text).to_term()
    }

    /// A literal with a datatype.
    pub fn typed(text: &str, datatype: &str) -> Self {
        TermRef::Typed { text, datatype }.to_term()
    }

    /// A literal with a language, whose tag is put in lower case.
    pub fn tagged(text: &str, language: &str) -> Self {
        TermRef::Tagged { text, language: &language.to_ascii_lowercase() }.to_term()
    }

    /// The borrowed form.
    #[inline]
    pub fn as_ref(&self) -> TermRef<'_> {
        let (qualifier, text) = self.text.split_at(self.split);
        TermRef::from_parts(self.kind, qualifier, text)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_ref().fmt(f)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
