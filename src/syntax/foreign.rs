//! Recognising syntaxes that are mistaken for RDF and are not supported, so that the error can name them.

use crate::{Error, ErrorKind};

const OWL_ADVICE: &str = "Convert it with `robot convert --input FILE --output FILE.ttl`, or in Protégé with File, Save as, and then Turtle Syntax";
const N3_ADVICE: &str = "Convert it with `rdfpipe -i n3 -o turtle FILE`, or if it has rules or formulas, run a reasoner such as EYE and load its output";

const FUNCTIONAL_KEYWORDS: [&str; 2] = ["Prefix", "Ontology"];
const MANCHESTER_KEYWORDS: &str =
    "Prefix Namespace Ontology Import Class ObjectProperty DataProperty AnnotationProperty Individual Datatype";
const OBO_HEADER_TAGS: &str =
    "format-version data-version ontology date saved-by auto-generated-by default-namespace subsetdef import remark";
const OBO_STANZAS: [&str; 3] = ["[Term", "[Typedef", "[Instance"];

/// The start of a document after its leading comments, gathered from chunks that are cut anywhere.
#[derive(Debug, Default)]
pub struct Opening {
    text: String,
    in_comment: bool,
}

impl Opening {
    const LENGTH: usize = 40;

    pub fn extend(&mut self, text: &str) {
        for character in text.chars() {
            if self.text.len() >= Self::LENGTH {
                return;
            }
            if self.in_comment {
                self.in_comment = !matches!(character, '\n' | '\r');
            } else if self.text.is_empty() && character == '#' {
                self.in_comment = true;
            } else if !self.text.is_empty() || !character.is_whitespace() {
                self.text.push(character);
            }
        }
    }

    /// The title of the ontology syntax that starts in this way.
    fn syntax(&self) -> Option<&'static str> {
        let text = self.text.as_str();
        let before = |mark: char| text.split_once(mark).map_or("", |(keyword, _)| keyword.trim_end());
        // Unlike a prefixed name of Turtle, a keyword has no name straight after its colon.
        let has_keyword = |keywords: &str| {
            keywords.split(' ').any(|keyword| keyword == before(':'))
                && !text.split_once(':').is_some_and(|(_, rest)| rest.starts_with(char::is_alphabetic))
        };
        if FUNCTIONAL_KEYWORDS.contains(&before('(')) {
            Some("OWL functional syntax")
        } else if has_keyword(MANCHESTER_KEYWORDS) {
            Some("OWL Manchester syntax")
        } else if has_keyword(OBO_HEADER_TAGS) || text.starts_with('!') || OBO_STANZAS.contains(&before(']')) {
            Some("the OBO format")
        } else {
            None
        }
    }

    /// Replaces a syntax error if the document is an ontology in a syntax that is not RDF.
    pub fn explain(&self, error: Error) -> Error {
        match self.syntax().filter(|_| error.kind() == ErrorKind::Syntax) {
            Some(syntax) => Error::format(format!("This is {syntax}, which is not RDF. {OWL_ADVICE}")),
            None => error,
        }
    }
}

/// Replaces an error of the Turtle reader if what stands at `offset` is something that N3 adds to Turtle.
/// It stays a syntax error if the caller has said that the document is Turtle.
pub fn explain_n3(error: Error, text: &str, offset: usize, is_declared: bool) -> Error {
    let Some((before, rest)) = text.split_at_checked(offset).filter(|_| error.kind() == ErrorKind::Syntax) else {
        return error;
    };
    let word = rest.split(|character: char| !character.is_alphanumeric() && !"@:_-".contains(character)).next();
    let follows_name = before.ends_with(|last: char| last.is_alphanumeric() || last == '>');
    let construct = match rest.as_bytes() {
        [b'=', b'>', ..] | [b'<', b'=', b' ' | b'\t' | b'\n' | b'\r' | b'{', ..] => "a rule",
        [b'=', ..] => "\"=\" for owl:sameAs",
        [b'?', next, ..] if next.is_ascii_alphabetic() => "a variable",
        [b'!' | b'^', next, ..] if follows_name && *next != b'^' => "a path",
        [b'{', next, ..] if *next != b'|' && error.message().starts_with("Expected an object") => "a formula",
        _ => match word {
            Some("is" | "@is") => "\"is … of\"",
            Some("has" | "@has") => "\"has\"",
            Some("@forAll" | "@forSome") => "a quantifier",
            Some("@keywords") => "@keywords",
            _ => return error,
        },
    };
    let kind = if is_declared { ErrorKind::Syntax } else { ErrorKind::Format };
    Error::new(kind, format!("This is Notation3 (N3), not Turtle: it has {construct}. {N3_ADVICE}"))
}
