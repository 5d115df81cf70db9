//! The tokens of the Turtle family.

use std::borrow::Cow;

use crate::syntax::byte_set::ByteSet;
use crate::syntax::names::{excerpt, is_letter, is_name_part, is_name_start};
use crate::syntax::pending::line_ends;
use crate::syntax::sink::Sink;
use crate::{Error, Result};

const IRI_ENDS: ByteSet = ByteSet::of(b">\n\\");
const STRING_STOPS: ByteSet = ByteSet::of(b"\"'\n\\");
/// The bytes that nearly all names consist of, and those that nearly always follow a name.
const COMMON_NAME: ByteSet = ByteSet::alphanumeric_and(b"_-");
const AFTER_NAME: ByteSet = ByteSet::of(b" \t\n\r;,");

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token<'a> {
    Iri(Cow<'a, str>),
    Prefixed(&'a str, Cow<'a, str>),
    Blank(&'a str),
    /// The text, and whether it stood between single double quotes, as N-Triples demands.
    String(Cow<'a, str>, bool),
    /// What follows an at sign: a language tag or a directive.
    At(&'a str),
    /// The text, and the local name of its XSD datatype.
    Number(&'a str, &'static str),
    Word(&'a str),
    Carets,
    /// One character of punctuation.
    Mark(u8),
    /// One of the brackets of RDF 1.2, which have several characters.
    Bracket(&'static str),
    Comment,
}

/// The length of the white space that `bytes` start with, and the number of line ends in it.
#[inline(always)]
pub fn white_space(bytes: &[u8], ended: bool) -> (usize, u32) {
    let (mut rest, mut lines) = (bytes, 0);
    loop {
        rest = match rest {
            // A carriage return at the very end may be half of a line end.
            [b'\r'] if !ended => return (bytes.len() - 1, lines),
            [b' ' | b'\t', rest @ ..] => rest,
            [b'\r', b'\n', rest @ ..] | [b'\n' | b'\r', rest @ ..] => {
                lines += 1;
                rest
            }
            _ => return (bytes.len() - rest.len(), lines),
        };
    }
}

/// The token that `text` starts with and its length, or `None` if more text could change it.
#[inline(always)]
pub fn token<'a>(text: &'a str, ended: bool, sink: &mut Sink) -> Result<Option<(Token<'a>, usize)>> {
    let bytes = text.as_bytes();
    let Some(&first) = bytes.first() else { return Ok(None) };
    let (token, len) = match first {
        b'#' => (Token::Comment, memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())),
        b'<' => match IRI_ENDS.gap(bytes) {
            end if bytes.get(end) == Some(&b'>') && bytes[1] != b'<' => {
                return Ok(Some((Token::Iri(text[1..end].into()), end + 1)));
            }
            _ if text.starts_with("<<") => punctuation(text),
            _ => return escaped_iri(text, ended, sink),
        },
        b'"' | b'\'' => return string(text, ended, sink),
        b'@' => {
            let len =
                1 + run(&text[1..], |character| character.is_ascii_alphanumeric() || matches!(character, '-' | '_'));
            (Token::At(&text[1..len]), len)
        }
        b'^' if bytes.get(1) == Some(&b'^') => (Token::Carets, 2),
        b'.' if !bytes.get(1).is_some_and(u8::is_ascii_digit) => (Token::Mark(first), 1),
        b'0'..=b'9' | b'+' | b'-' | b'.' => number(text),
        b';' | b',' | b'[' | b']' | b'(' | b'}' | b'~' => (Token::Mark(first), 1),
        b')' | b'{' | b'>' | b'|' => punctuation(text),
        b'\r' => return Ok(None),
        _ => return common_name(text).map_or_else(|| name(text, ended), |found| Ok(Some(found))),
    };
    // Three characters of lookahead settle where a number or a bracket ends.
    Ok((ended || len + 3 < bytes.len()).then_some((token, len)))
}

/// The bracket of RDF 1.2 that `text` starts with, or else its first character.
fn punctuation(text: &str) -> (Token<'_>, usize) {
    let bracket = ["<<(", "<<", ")>>", ">>", "{|", "|}"].into_iter().find(|bracket| text.starts_with(bracket));
    bracket.map_or((Token::Mark(text.as_bytes()[0]), 1), |bracket| (Token::Bracket(bracket), bracket.len()))
}

fn run(text: &str, fits: impl Fn(char) -> bool) -> usize {
    text.find(|character| !fits(character)).unwrap_or(text.len())
}

/// The slow path for an IRI that has escapes, or whose end has not arrived.
fn escaped_iri<'a>(text: &'a str, ended: bool, sink: &mut Sink) -> Result<Option<(Token<'a>, usize)>> {
    match memchr::memchr2(b'>', b'\n', text.as_bytes()) {
        Some(end) if text.as_bytes()[end] == b'>' => {
            Ok(Some((Token::Iri(unescape(&text[1..end], "", sink)?), end + 1)))
        }
        None if !ended => Ok(None),
        _ => Err(Error::syntax("An IRI lacks its closing \">\"")),
    }
}

fn string<'a>(text: &'a str, ended: bool, sink: &mut Sink) -> Result<Option<(Token<'a>, usize)>> {
    let (bytes, quote) = (text.as_bytes(), text.as_bytes()[0]);
    if bytes.len() < 3 && !ended {
        return Ok(None);
    }
    let quotes = if bytes.starts_with(&[quote; 3]) { 3 } else { 1 };
    let (mut at, mut escaped) = (quotes, false);
    while let Some(found) = bytes.get(at..).map(|rest| STRING_STOPS.gap(rest)).filter(|&found| at + found < bytes.len())
    {
        at += found;
        match bytes[at] {
            b'\\' => (at, escaped) = (at + 2, true),
            b'\n' if quotes == 1 => {
                return Err(Error::syntax("A string is not closed on its line. For several lines, use three quotes"));
            }
            _ if bytes[at] == quote && (quotes == 1 || bytes[at..].starts_with(&[quote; 3])) => {
                let raw = &text[quotes..at];
                if quotes == 1 && sink.strict && raw.contains('\r') {
                    return Err(Error::syntax("A string is not closed on its line"));
                }
                let value = if escaped { unescape(raw, "tbnrf\"'\\", sink)? } else { raw.into() };
                return Ok(Some((Token::String(value, quotes == 1 && quote == b'"'), at + quotes)));
            }
            _ => at += 1,
        }
    }
    if ended { Err(Error::syntax("The document ends inside a string. Was it cut off?")) } else { Ok(None) }
}

/// Replaces `\u` and `\U` escapes, and those of the given letters.
fn unescape<'a>(mut raw: &str, letters: &str, sink: &mut Sink) -> Result<Cow<'a, str>> {
    let mut value = String::new();
    value.try_reserve(raw.len())?;
    while let Some((before, after)) = raw.split_once('\\') {
        value.push_str(before);
        let hex = |text: &str, len| {
            text.get(1..=len)
                .filter(|hex: &&str| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))
                .and_then(|hex| u32::from_str_radix(hex, 16).ok())
        };
        let (code, mut len) = match after.chars().next() {
            Some('u') => (hex(after, 4), 5),
            Some('U') => (hex(after, 8), 9),
            Some(letter) if letters.contains(letter) => {
                let control = "tbnrf".find(letter).map(|at| b"\t\x08\n\r\x0c"[at]);
                (Some(control.map_or(letter.into(), u32::from)), 1)
            }
            _ => (None, 0),
        };
        let low = after.get(5..).and_then(|rest| hex(rest.strip_prefix('\\').filter(|rest| rest.starts_with('u'))?, 4));
        let character = match (code, low) {
            (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) => {
                sink.repair("A character is escaped as a pair of surrogates", "the pair is joined")?;
                len += 6;
                char::from_u32(0x10000 + ((high - 0xd800) << 10) + low - 0xdc00)
            }
            _ => code.and_then(char::from_u32),
        };
        if character.is_none() {
            let shown: String = after.chars().take(len.max(1)).collect();
            sink.repair(&format!("\"\\{}\" is not a valid escape", excerpt(&shown)), "it is kept as text")?;
            len = 0;
        }
        value.push(character.unwrap_or('\\'));
        raw = &after[len..];
    }
    value.push_str(raw);
    Ok(value.into())
}

fn number(text: &str) -> (Token<'_>, usize) {
    let digits = |from: usize| from + run(&text[from..], |character| character.is_ascii_digit());
    let exponent = |from: usize| {
        let rest = text[from..].strip_prefix(['e', 'E'])?;
        let start = from + 1 + usize::from(rest.starts_with(['+', '-']));
        Some(digits(start)).filter(|&end| end > start)
    };
    let start = usize::from(text.starts_with(['+', '-']));
    let whole = digits(start);
    let fraction = if text[whole..].starts_with('.') { digits(whole + 1) } else { whole };
    let has_fraction = fraction > whole + 1;
    match exponent(fraction) {
        _ if whole == start && !has_fraction => (Token::Word(&text[..1]), 1),
        Some(end) => (Token::Number(&text[..end], "double"), end),
        None if has_fraction => (Token::Number(&text[..fraction], "decimal"), fraction),
        None => (Token::Number(&text[..whole], "integer"), whole),
    }
}

/// The fast path for a prefixed name or a bare word: only common characters, and then white space or a separator.
#[inline(always)]
fn common_name(text: &str) -> Option<(Token<'_>, usize)> {
    let (head, rest) = text.split_at_checked(COMMON_NAME.run(text.as_bytes()))?;
    let ends = |rest: &str| rest.as_bytes().first().is_some_and(|&byte| AFTER_NAME.contains(byte));
    if !head.as_bytes().first().is_none_or(u8::is_ascii_alphabetic) {
        return None;
    }
    let [b':', local @ ..] = rest.as_bytes() else {
        return (!head.is_empty() && ends(rest)).then_some((Token::Word(head), head.len()));
    };
    let (local, rest) = rest.get(1..)?.split_at_checked(COMMON_NAME.run(local))?;
    (ends(rest) && local.as_bytes().first() != Some(&b'-'))
        .then_some((Token::Prefixed(head, local.into()), text.len() - rest.len()))
}

/// A prefixed name, a blank node's label or a bare word.
#[inline(never)]
fn name(text: &str, ended: bool) -> Result<Option<(Token<'_>, usize)>> {
    let cut = |scanned: usize| !ended && scanned + 3 >= text.len();
    let head = run(text, is_name_part);
    let Some(rest) = text[head..].strip_prefix(':').filter(|_| !text[..head].ends_with('.')) else {
        let len = text[..head].find('.').unwrap_or(head).max(text.chars().next().map_or(0, char::len_utf8));
        return Ok((!cut(head)).then(|| (Token::Word(&text[..len]), len)));
    };
    let (prefix, bytes) = (&text[..head], rest.as_bytes());
    let (mut scanned, mut len, mut escaped) = (0, 0, false);
    while let Some(character) = rest[scanned..].chars().next() {
        let hex = |offset| bytes.get(scanned + offset).is_some_and(u8::is_ascii_hexdigit);
        scanned += match character {
            _ if is_name_part(character) && (scanned > 0 || is_name_start(character) || character.is_ascii_digit()) => {
                character.len_utf8()
            }
            _ if prefix == "_" => break,
            ':' => 1,
            '%' if hex(1) && hex(2) => 3,
            '\\' if bytes.get(scanned + 1).is_some_and(|byte| b"_~.-!$&'()*+,;=/?#@%".contains(byte)) => 2,
            _ => break,
        };
        escaped |= character == '\\';
        if character != '.' {
            len = scanned;
        }
    }
    let local = &rest[..len];
    let token = match prefix {
        _ if cut(head + 1 + scanned) => return Ok(None),
        "_" if len > 0 => Token::Blank(local),
        _ if prefix.chars().next().is_none_or(is_letter) => {
            Token::Prefixed(prefix, if escaped { local.replace('\\', "").into() } else { local.into() })
        }
        _ => return Err(Error::syntax(format!("\"{}\" is not a valid name", excerpt(&text[..head + 1 + len])))),
    };
    Ok(Some((token, head + 1 + len)))
}

/// The line ends inside a token. Only a long string has any.
#[inline(always)]
pub fn lines_within(token: &Token<'_>, raw: &str) -> u32 {
    match token {
        Token::String(_, false) => line_ends(raw.as_bytes(), false),
        _ => 0,
    }
}
