//! The terminals of the SPARQL grammar. Where several could start at one place, the longest wins.

use crate::syntax::names::{escaped, excerpt, is_letter, is_name_part, is_name_start};
use crate::{Error, Result};

/// Each comes before those that it starts with.
const SYMBOLS: [&str; 33] = [
    "<<(", ")>>", "<<", ">>", "<=", ">=", "!=", "&&", "||", "^^", "{|", "|}", "{", "}", "(", ")", "[", "]", ".", ",",
    ";", "=", "<", ">", "!", "+", "-", "*", "/", "|", "^", "?", "~",
];

/// The characters that a backslash may escape in a local name.
const LOCAL_ESCAPES: &str = "_~.-!$&'()*+,;=/?#@%";

/// A terminal, with its escapes decoded.
#[derive(Debug, Default, PartialEq)]
pub(super) enum Token {
    /// What stands between angle brackets, which may be relative.
    Iri(String),
    PrefixedName {
        prefix: String,
        local: String,
    },
    Variable(String),
    BlankNode(String),
    String(String),
    /// A language tag with its direction, if it has one.
    Language(String),
    /// A number with its sign, by the local name of its datatype. Its lexical form is the token's text.
    Number(&'static str),
    /// A keyword, or something that was meant to be one.
    Word(String),
    Symbol(&'static str),
    #[default]
    End,
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    /// Where the latest token starts.
    pub start: usize,
    /// Where it ends, and so where the next is looked for.
    pub end: usize,
    /// A stretch of name characters that no colon follows. Remembering it keeps `true-1true-1…` linear.
    without_prefix: std::ops::Range<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let start = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        Self { text, start, end: start, without_prefix: 0..0 }
    }

    /// The latest token as it was written.
    pub fn spelling(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub fn next_token(&mut self) -> Result<Token> {
        self.skip_space();
        self.start = self.end;
        let Some(first) = self.rest().chars().next() else { return Ok(Token::End) };
        let token = match first {
            '"' | '\'' => Some(self.string(first)?),
            '<' => self.iri()?,
            '?' | '$' => self.variable(),
            '_' => self.blank_node(),
            '@' => Some(self.language()?),
            '0'..='9' | '.' | '+' | '-' => self.number(),
            _ => self.prefixed_name().or_else(|| self.word()),
        };
        if let Some(token) = token {
            return Ok(token);
        }
        self.end = self.start;
        match SYMBOLS.into_iter().find(|symbol| self.eat(symbol)) {
            Some(symbol) => Ok(Token::Symbol(symbol)),
            None => Err(self.error(self.start, format!("Unexpected character {first:?} (U+{:04X})", u32::from(first)))),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::syntax(message).at_offset(self.text, offset)
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.end += if found { expected.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, accepts: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !accepts(character)).unwrap_or(rest.len());
        self.end += length;
        &rest[..length]
    }

    fn skip_space(&mut self) {
        loop {
            self.eat_while(|character| matches!(character, ' ' | '\t' | '\n' | '\r'));
            if !self.eat("#") {
                return;
            }
            self.eat_while(|character| !matches!(character, '\n' | '\r'));
        }
    }

    /// The next character and the bytes that it takes. `\uXXXX` and `\UXXXXXXXX` count as one character.
    fn peek(&self) -> Option<(char, usize)> {
        let rest = self.rest();
        let length = match rest.as_bytes() {
            [b'\\', b'u', ..] => 6,
            [b'\\', b'U', ..] => 10,
            _ => return rest.chars().next().map(|character| (character, character.len_utf8())),
        };
        let digits = rest.get(2..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
    }

    fn codepoint_escape(&mut self) -> Result<char> {
        let Some((character, length)) = self.peek().filter(|&(_, length)| length > 1) else {
            let message = if self.rest().starts_with("\\u") || self.rest().starts_with("\\U") {
                "\\u needs four hexadecimal digits and \\U eight, for a character that is no surrogate"
            } else {
                "Unknown escape. A backslash itself is written \\\\ in a string, also in a regular expression"
            };
            return Err(self.error(self.end, message));
        };
        self.end += length;
        Ok(character)
    }

    fn string(&mut self, quote: char) -> Result<Token> {
        let triple_quote = if quote == '"' { "\"\"\"" } else { "'''" };
        let is_long = self.rest().starts_with(triple_quote);
        let delimiter = if is_long { triple_quote } else { &triple_quote[..1] };
        self.eat(delimiter);
        let mut value = String::new();
        loop {
            value.push_str(self.eat_while(|character| !matches!(character, '"' | '\'' | '\\' | '\n' | '\r')));
            if self.eat(delimiter) {
                return Ok(Token::String(value));
            }
            match self.rest().chars().next() {
                Some('\\') => value.push(self.string_escape()?),
                Some(character) if is_long || !matches!(character, '\n' | '\r') => {
                    value.push(character);
                    self.end += 1;
                }
                _ => {
                    let place = if is_long { "" } else { " on its line" };
                    return Err(self.error(self.start, format!("This string has no closing {delimiter}{place}")));
                }
            }
        }
    }

    fn string_escape(&mut self) -> Result<char> {
        let Some(character) = self.rest().chars().nth(1).and_then(escaped) else { return self.codepoint_escape() };
        self.end += 2;
        Ok(character)
    }

    /// `None` if the angle bracket opens no IRI, and so is an operator.
    fn iri(&mut self) -> Result<Option<Token>> {
        self.eat("<");
        self.eat_while(|character| {
            character > ' ' && !matches!(character, '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`')
        });
        if !self.rest().starts_with('>') {
            return Ok(None);
        }
        self.end = self.start + 1;
        let mut iri = String::new();
        loop {
            iri.push_str(self.eat_while(|character| !matches!(character, '>' | '\\')));
            if self.eat(">") {
                return Ok(Some(Token::Iri(iri)));
            }
            iri.push(self.codepoint_escape()?);
        }
    }

    /// A name, which may be empty and does not end in a dot. SPARQL 1.1 allows codepoint escapes in it.
    fn name(&mut self, is_start: fn(char) -> bool, is_part: fn(char) -> bool) -> String {
        let (mut name, mut end) = (String::new(), self.end);
        while let Some((character, length)) = self.peek()
            && if name.is_empty() { is_start(character) } else { is_part(character) }
        {
            name.push(character);
            self.end += length;
            if character != '.' {
                end = self.end;
            }
        }
        self.end = end;
        name.truncate(name.trim_end_matches('.').len());
        name
    }

    fn variable(&mut self) -> Option<Token> {
        self.end += 1;
        let name = self.name(is_label_start, |character| is_name_part(character) && !matches!(character, '-' | '.'));
        (!name.is_empty()).then_some(Token::Variable(name))
    }

    fn blank_node(&mut self) -> Option<Token> {
        let label = self.eat("_:").then(|| self.name(is_label_start, is_name_part))?;
        (!label.is_empty()).then_some(Token::BlankNode(label))
    }

    fn word(&mut self) -> Option<Token> {
        self.end = self.start;
        let word = self.name(is_letter, is_label_start);
        (!word.is_empty()).then_some(Token::Word(word))
    }

    fn prefixed_name(&mut self) -> Option<Token> {
        if self.without_prefix.contains(&self.start) {
            return None;
        }
        let prefix = self.name(is_letter, is_name_part);
        let Some((':', length)) = self.peek() else {
            self.without_prefix = self.start..self.end;
            return None;
        };
        self.end += length;
        Some(Token::PrefixedName { prefix, local: self.local_name() })
    }

    fn local_name(&mut self) -> String {
        let mut local = String::new();
        // The name's length and its end in the text, without the dots that may turn out to follow it.
        let (mut kept, mut end) = (0, self.end);
        while let Some((character, length)) = self.peek() {
            let after = &self.text[self.end + length..];
            let is_plain = match character {
                ':' => true,
                '%' => after.get(..2).is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit())),
                _ if local.is_empty() => is_label_start(character),
                _ => is_name_part(character),
            };
            match after.chars().next() {
                Some(escaped) if character == '\\' && LOCAL_ESCAPES.contains(escaped) => {
                    local.push(escaped);
                    self.end += 1;
                }
                _ if is_plain => local.push(character),
                _ => break,
            }
            self.end += length;
            if character != '.' {
                (kept, end) = (local.len(), self.end);
            }
        }
        self.end = end;
        local.truncate(kept);
        local
    }

    /// Passes over `lead` and a run of characters after it, or over nothing if there is no such run.
    fn eat_run_after(&mut self, lead: &str, accepts: fn(char) -> bool) -> bool {
        let found = self.rest().strip_prefix(lead).is_some_and(|rest| rest.starts_with(accepts));
        if found {
            self.eat(lead);
            self.eat_while(accepts);
        }
        found
    }

    fn language(&mut self) -> Result<Token> {
        if !self.eat_run_after("@", |character| character.is_ascii_alphabetic()) {
            return Err(self.error(self.start, "Expected a language tag after @, as in \"text\"@en"));
        }
        while self.eat_run_after("-", |character| character.is_ascii_alphanumeric()) {}
        let language_end = self.end;
        self.eat_run_after("--", |character| character.is_ascii_alphabetic());
        match &self.text[language_end..self.end] {
            "" | "--ltr" | "--rtl" => Ok(Token::Language(self.spelling()[1..].to_owned())),
            other => Err(self.error(language_end, format!("A direction is --ltr or --rtl, not {}", excerpt(other)))),
        }
    }

    fn number(&mut self) -> Option<Token> {
        let is_digit = |character: char| character.is_ascii_digit();
        _ = self.eat("+") || self.eat("-");
        let has_whole_part = self.eat_run_after("", is_digit);
        let has_fraction = self.eat_run_after(".", is_digit);
        if !has_whole_part && !has_fraction {
            return None;
        }
        let before_exponent = self.end;
        _ = !has_fraction && self.eat(".");
        if (self.eat("e") || self.eat("E")) && ["", "+", "-"].iter().any(|sign| self.eat_run_after(sign, is_digit)) {
            return Some(Token::Number("double"));
        }
        self.end = before_exponent;
        Some(Token::Number(if has_fraction { "decimal" } else { "integer" }))
    }
}

/// What the name of a variable, a blank node's label and a local name may start with.
fn is_label_start(character: char) -> bool {
    is_name_start(character) || character.is_ascii_digit()
}
