//! A rough cut of a query's text into tokens, for the checks around the parser.

/// The words, IRIs and marks of a query, with their offsets. Strings and comments are left out.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text.get(at..)?;
            let first = rest.chars().next()?;
            let is_word = |c: char| c.is_alphanumeric() || "_:%".contains(c);
            let (len, kept) = match first {
                '#' => (rest.find(['\n', '\r']).unwrap_or(rest.len()), false),
                '"' | '\'' => (string_len(rest), false),
                '<' => (iri_len(rest).unwrap_or(1), true),
                '?' | '$' => (1 + rest[1..].find(|c| !is_word(c) || c == ':').unwrap_or(rest.len() - 1), true),
                '@' => (
                    1 + rest[1..].find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(rest.len() - 1),
                    true,
                ),
                _ if is_word(first) => (word_len(rest, is_word), true),
                _ => (first.len_utf8(), !first.is_whitespace()),
            };
            at += len;
            if kept {
                return Some((at - len, &rest[..len]));
            }
        }
    })
}

/// Where a token stands. A bracket stands where the token before it does.
#[derive(Clone, Copy, Default)]
pub struct Place<'a> {
    /// The innermost open bracket, or nothing.
    pub within: &'a str,
    /// Whether it is in `VALUES` or a block of `DATA`, which is flat however long.
    pub in_data: bool,
}

/// The [`tokens`], each with its place.
pub fn placed(text: &str) -> impl Iterator<Item = (usize, &str, Place<'_>)> {
    let (mut open, mut place) = (Vec::new(), Place::default());
    tokens(text).map(move |(offset, token)| {
        let here = place;
        match token {
            "(" | "[" | "{" => {
                // The data ends with the braces that follow its keyword.
                let in_data =
                    if token == "{" { open.last().is_some_and(|outer: &(_, bool)| outer.1) } else { here.in_data };
                open.push((Place { in_data, ..here }, here.in_data));
                place.within = token;
            }
            ")" | "]" | "}" => place = open.pop().unwrap_or_default().0,
            _ => place.in_data |= token.eq_ignore_ascii_case("values") || token.eq_ignore_ascii_case("data"),
        }
        (offset, token, here)
    })
}

fn word_len(text: &str, is_word: impl Fn(char) -> bool) -> usize {
    // After these keywords a hyphen is a minus, and after any other letters it is part of a prefix.
    let head = &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())];
    let is_operand = text[head.len()..].starts_with(['-', '.'])
        && ["true", "false", "distinct", "distincttrue", "distinctfalse"]
            .iter()
            .any(|word| head.eq_ignore_ascii_case(word));
    let is_plain = is_operand || text.starts_with(|first: char| first.is_ascii_digit());
    let mut escaped = false;
    let end = text.find(|c: char| {
        !(std::mem::replace(&mut escaped, c == '\\') || c == '\\' || is_word(c) || !is_plain && matches!(c, '-' | '.'))
    });
    text[..end.unwrap_or(text.len())].trim_end_matches('.').len()
}

fn iri_len(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c))?;
    text[end..].starts_with('>').then_some(end + 1)
}

fn string_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = &bytes[..if bytes.starts_with(&[bytes[0]; 3]) { 3 } else { 1 }];
    let mut at = quote.len();
    while at < bytes.len() && !bytes[at..].starts_with(quote) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + quote.len()).min(bytes.len())
}
