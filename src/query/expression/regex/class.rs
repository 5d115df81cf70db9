//! Sets of characters.

/// The lower and the upper case of one character, each as one character.
fn cases(character: char) -> [char; 2] {
    let upper = character.to_uppercase().next().filter(|_| character != 'ß').unwrap_or(character);
    [upper.to_lowercase().next().unwrap_or(upper), upper]
}

#[derive(Debug)]
pub enum Class {
    Range(char, char),
    Named(fn(char) -> bool),
    AnyOf(Vec<Class>),
    Not(Box<Class>),
    /// The first without the second.
    Without(Box<[Class; 2]>),
}

impl Class {
    pub fn admits(&self, character: char, ignore_case: bool) -> bool {
        match self {
            Self::Range(first, last) => {
                let range = *first..=*last;
                range.contains(&character) || ignore_case && cases(character).iter().any(|case| range.contains(case))
            }
            Self::Named(test) => test(character),
            Self::AnyOf(classes) => classes.iter().any(|class| class.admits(character, ignore_case)),
            Self::Not(class) => !class.admits(character, ignore_case),
            Self::Without(pair) => pair[0].admits(character, ignore_case) && !pair[1].admits(character, ignore_case),
        }
    }

    /// The class of an escape such as `\d`, by its letter in lower case.
    pub fn of_escape(letter: char) -> Option<Self> {
        Some(Self::Named(match letter {
            'd' => |character| character.is_ascii_digit() || character > '\u{65f}' && character.is_numeric(),
            's' => |character| matches!(character, ' ' | '\t' | '\n' | '\r'),
            'w' => is_word,
            'i' => |character| character.is_alphabetic() || matches!(character, '_' | ':'),
            'c' => |character| character.is_alphanumeric() || matches!(character, '_' | ':' | '.' | '-'),
            _ => return None,
        }))
    }

    /// The Unicode categories that the standard library can tell, and punctuation and marks by their blocks.
    pub fn of_category(name: &str) -> Option<Self> {
        Some(Self::Named(match name {
            "L" => char::is_alphabetic,
            "Lu" => char::is_uppercase,
            "Ll" => char::is_lowercase,
            "Lo" => |character| character.is_alphabetic() && !character.is_uppercase() && !character.is_lowercase(),
            "N" => char::is_numeric,
            "Nd" => return Self::of_escape('d'),
            "Z" | "Zs" => |character| character.is_whitespace() && !character.is_control(),
            "C" | "Cc" => char::is_control,
            "M" | "Mn" => {
                |character| matches!(character, '\u{300}'..='\u{36f}' | '\u{1ab0}'..='\u{1aff}' | '\u{1dc0}'..='\u{1dff}')
            }
            "P" => |character| {
                "!\"#%&'()*,-./:;?@[\\]_{}¡§«¶·»¿".contains(character)
                    || matches!(character, '\u{2010}'..='\u{2027}' | '\u{3001}'..='\u{3003}' | '\u{3008}'..='\u{3011}')
            },
            "IsBasicLatin" => |character| character.is_ascii(),
            _ => return None,
        }))
    }
}

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

#[inline]
pub fn same_letter(left: char, right: char, ignore_case: bool) -> bool {
    left == right
        || ignore_case
            && if left.is_ascii() { left.eq_ignore_ascii_case(&right) } else { cases(left)[0] == cases(right)[0] }
}
