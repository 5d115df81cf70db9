//! The characters that names may have. XML and Turtle agree on them.

/// A letter, in the wide sense of `PN_CHARS_BASE`.
pub fn is_letter(character: char) -> bool {
    matches!(character, 'A'..='Z' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}'
        | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// What an XML name without a colon may start with.
pub fn is_name_start(character: char) -> bool {
    character == '_' || is_letter(character)
}

/// What may follow the first character of a name. Turtle allows no dot at the end.
#[inline]
pub fn is_name_part(character: char) -> bool {
    matches!(character, '0'..='9' | 'a'..='z' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
        || is_name_start(character)
}

/// Whether it is an XML name without a colon.
pub fn is_name(name: &str) -> bool {
    name.starts_with(is_name_start) && name.chars().all(is_name_part)
}

/// Whether XML 1.0 can hold the character at all.
pub fn is_xml_character(character: char) -> bool {
    !matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// The start of some text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(60).is_some() {
        shown.push('…');
    }
    shown
}

/// The character that a backslash and this one stand for in a string, other than `\u` and `\U`.
pub fn escaped(letter: char) -> Option<char> {
    Some(match letter {
        't' => '\t',
        'b' => '\u{8}',
        'n' => '\n',
        'r' => '\r',
        'f' => '\u{c}',
        '"' | '\'' | '\\' => letter,
        _ => return None,
    })
}
