//! Tests on text, numbers and dates as SPARQL conditions that every engine understands.

use crate::schema::{plurals, singulars};
use crate::search::Operator;
use crate::search::scale::{self, Bound, Number};
use crate::syntax::escape;
use crate::term::value::Numeric;
use crate::term::vocabulary::XSD;
use crate::text::{TextMethod, fold, stem, tokens};

/// Any character that cannot be part of a word, as far as a portable expression can tell.
const BOUNDARY: &str = "[\\s!-/:-@\\[-`{-~]";

/// An expression for a text in lower case, whatever its accents. Its choices are
/// alternatives and not sets, because some engines match bytes.
fn letters(text: &str, gap: &str) -> String {
    let variants: Vec<(String, String)> = ('a'..='\u{4ff}')
        .filter(|&letter| letter.is_alphabetic() && (!letter.is_uppercase() || letter == 'İ'))
        .map(|letter| (letter.to_lowercase().to_string(), fold(&letter.to_string())))
        .collect();
    let choice = |folded: &str| -> Vec<String> {
        variants.iter().filter(|variant| variant.1 == folded).map(|variant| variant.0.clone()).collect()
    };
    let single = |character: char| match choice(&character.to_string()) {
        choices if choices.is_empty() => {
            format!("{}{character}", if "\\.?*+{}()[]^$|-".contains(character) { "\\" } else { "" })
        }
        choices => format!("({})", choices.join("|")),
    };
    let mut folded = Vec::new();
    for character in text.chars() {
        let simplify = if character < '\u{500}' { fold } else { str::to_lowercase };
        folded.extend(simplify(&character.to_string()).chars());
    }
    let (mut pieces, mut rest) = (Vec::new(), &folded[..]);
    while let [first, after @ ..] = rest {
        let joint = after.first().map(|second| choice(&String::from_iter([first, second]))).unwrap_or_default();
        pieces.push(if joint.is_empty() {
            single(*first)
        } else {
            format!("({}{gap}{}|{})", single(*first), single(after[0]), joint.join("|"))
        });
        rest = &rest[if joint.is_empty() { 1 } else { 2 }..];
    }
    pieces.join(gap)
}

/// The expressions that a text must all match.
pub fn patterns(method: TextMethod, text: &str) -> Vec<String> {
    match method {
        TextMethod::Word => {
            let words = text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
            let bounded = |word: &str| {
                if word.starts_with(|first| first > '\u{e00}') {
                    letters(word, "")
                } else {
                    format!("(^|{BOUNDARY}){}($|{BOUNDARY})", letters(word, ""))
                }
            };
            words.map(bounded).collect()
        }
        TextMethod::Like => {
            vec![format!("^{}$", text.split('*').map(|piece| letters(piece, "")).collect::<Vec<_>>().join("(.|\\n)*"))]
        }
        _ => vec![format!("^{}$", letters(text, ""))],
    }
}

/// The condition that a text matches all of some expressions.
pub fn matching(subject: &str, patterns: &[String]) -> String {
    let test = |pattern: &String| {
        let mut test = format!("REGEX(LCASE({subject}), ");
        escape::quoted(pattern, &mut test);
        test + ")"
    };
    if patterns.is_empty() { "false".to_owned() } else { patterns.iter().map(test).collect::<Vec<_>>().join(" && ") }
}

/// A SPARQL condition that holds for every label or IRI in `variable` that a value may name, and for
/// few others. It lets a caller fetch from an endpoint what a search needs to resolve the value.
pub fn name_pattern(variable: &str, operator: Operator, text: &str) -> String {
    let subject = format!("STR({variable})");
    let (is_wildcard, gap) = (text.contains('*'), "[ _-]*");
    let compact = |text: &str| letters(&text.replace([' ', '_', '-'], ""), gap);
    if operator == Operator::HasWords || is_wildcard {
        let in_label = patterns(if is_wildcard { TextMethod::Like } else { TextMethod::Word }, text);
        let pieces = text.split(|character: char| !character.is_alphanumeric()).filter(|piece| !piece.is_empty());
        let in_local_name: Vec<String> = pieces.map(|piece| format!("{}[^/#]*$", compact(piece))).collect();
        return format!(
            "IF(isIRI({variable}), {}, {})",
            matching(&subject, &in_local_name),
            matching(&subject, &in_label)
        );
    }
    let forms: Vec<String> =
        [text.to_owned()].into_iter().chain(singulars(text)).chain(plurals(text)).map(|form| compact(&form)).collect();
    matching(&subject, &[format!("(^|[/#:]|[0-9][a-z]?_)({})$", forms.join("|"))])
}

/// The condition that a text is within a bound, as a number or as a date.
pub fn magnitude(text: &str, bound: &Bound) -> String {
    let symbol = bound.comparison.symbol();
    let as_date = scale::date(&bound.text).map_or("false".to_owned(), |date| {
        let len = date.len();
        format!("(REGEX({text}, \"^[0-9]{{4}}($|-[0-9][0-9])\") && SUBSTR({text}, 1, {len}) {symbol} SUBSTR(\"{date}\", 1, STRLEN({text})))")
    });
    let number = match bound.number {
        Some(Number::Integer(value)) => Numeric::Integer(value),
        Some(Number::Double(value)) => Numeric::Double(value),
        None => return as_date,
    };
    let is_number = format!("REGEX({text}, \"^ *[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)? *$\")");
    format!("IF({is_number}, <{XSD}double>({text}) {symbol} {}, {as_date})", number.text())
}

/// A SPARQL condition that holds for every text in `variable` with some form of one of the words.
pub fn words_pattern(variable: &str, words: &str) -> String {
    let start = |word: &str| {
        let shared: String =
            word.chars().zip(stem(word).chars()).take_while(|(own, stem)| own == stem).map(|pair| pair.0).collect();
        // "City" and "cities" differ in the last letter of their stem.
        letters(if shared.len() > 3 { shared.trim_end_matches(['y', 'f']) } else { &shared }, "")
    };
    let starts: Vec<String> = tokens(words).iter().map(|token| start(&token.word)).collect();
    matching(&format!("STR({variable})"), Vec::from_iter((!starts.is_empty()).then(|| starts.join("|"))).as_slice())
}
