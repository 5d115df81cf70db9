//! What the parser may expect next. A stack of these stands for all that is open in the current statement.

use crate::store::Triple;
use crate::term::TermId;

/// The two things that RDF 1.2 writes between double angle brackets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quote {
    /// `<<( s p o )>>`, which is a term itself.
    TripleTerm,
    /// `<< s p o >>`, which stands for a node that reifies the triple.
    Reified,
}

/// The states that wait for a term stay on the stack while that term is read, however many tokens it has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Expect {
    Statement,
    /// Waits for a list or a reified triple that starts a statement. Only a list must be followed by properties.
    Subject {
        needs_verb: bool,
    },
    /// After a term that may be a subject or a graph's name.
    VerbOrBlock(TermId),
    Verb(TermId),
    /// After a semicolon, or after a subject that may stand alone.
    OptionalVerb(TermId),
    /// Waits for the object of this subject and predicate.
    Object(TermId, TermId),
    AfterObject(Triple),
    /// After "[", which may be closed at once.
    Brackets {
        node: TermId,
        is_subject: bool,
    },
    /// After "(".
    ListStart,
    /// Waits for the member that goes into this list node.
    Member(TermId),
    /// After the member of this list node.
    AfterMember(TermId),
    /// Waits for the subject within a quote.
    QuotedSubject(Quote),
    QuotedVerb(Quote, TermId),
    /// Waits for the object within a quote.
    QuotedObject(Quote, TermId, TermId),
    /// After the object of a reified triple.
    AfterReified(Triple),
    /// After "~", which may be followed by the name of the triple's reifier.
    Reifier(Triple),
    /// After a reifier: the end of its quote, or else its annotation if it has one.
    AfterReifier(TermId),
    /// The closing bracket of a level of nesting.
    Closing(&'static str),
    StatementEnd,
    GraphName,
    Block,
    PrefixName,
    PrefixIri,
    BaseIri,
    Version,
    DirectiveEnd,
}

impl Expect {
    /// What an error says was expected.
    pub fn description(self) -> String {
        match self {
            Self::Statement | Self::Subject { .. } => "a subject or a directive",
            Self::VerbOrBlock(_) | Self::Verb(_) | Self::OptionalVerb(_) | Self::QuotedVerb(..) => "a predicate",
            Self::Object(..) | Self::QuotedObject(..) => "an object",
            Self::ListStart | Self::Member(_) | Self::AfterMember(_) => "a member or \")\"",
            Self::QuotedSubject(_) => "an IRI or a blank node as the subject",
            Self::AfterReified(_) | Self::Reifier(_) | Self::AfterReifier(_) => "\">>\"",
            Self::Brackets { .. } => "\"]\"",
            Self::Closing(bracket) => return format!("\"{bracket}\""),
            Self::AfterObject(_) | Self::StatementEnd => "\".\", \";\" or \",\"",
            Self::GraphName => "a graph's name",
            Self::Block => "\"{\"",
            Self::PrefixName => "a prefix and a colon",
            Self::PrefixIri | Self::BaseIri => "an IRI in angle brackets",
            Self::Version => "a version in quotes, such as \"1.2\"",
            Self::DirectiveEnd => "\".\"",
        }
        .to_owned()
    }
}
