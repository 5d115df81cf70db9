//! The sets of characters that XPath names.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

// `CATEGORIES` has the names of Unicode's general categories. `CATEGORY_RUNS` has, from U+0000 on, each run of code
// points with one category: its length, and the category's index. `build.rs` writes both from the library's tables,
// which its own parser would bring in several times over.
include!(concat!(env!("OUT_DIR"), "/categories.rs"));

/// XML's `NameStartChar`, and what `NameChar` adds to it.
const NAME_START: [(char, char); 16] = [
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{c0}', '\u{d6}'),
    ('\u{d8}', '\u{f6}'),
    ('\u{f8}', '\u{2ff}'),
    ('\u{370}', '\u{37d}'),
    ('\u{37f}', '\u{1fff}'),
    ('\u{200c}', '\u{200d}'),
    ('\u{2070}', '\u{218f}'),
    ('\u{2c00}', '\u{2fef}'),
    ('\u{3001}', '\u{d7ff}'),
    ('\u{f900}', '\u{fdcf}'),
    ('\u{fdf0}', '\u{fffd}'),
    ('\u{10000}', '\u{effff}'),
];
const NAME_REST: [(char, char); 5] =
    [('-', '.'), ('0', '9'), ('\u{b7}', '\u{b7}'), ('\u{300}', '\u{36f}'), ('\u{203f}', '\u{2040}')];

/// The Unicode blocks of the most widely used scripts and symbols, by their names in XSD.
const BLOCKS: [(&str, char, char); 38] = [
    ("BasicLatin", '\0', '\u{7f}'),
    ("Latin-1Supplement", '\u{80}', '\u{ff}'),
    ("LatinExtended-A", '\u{100}', '\u{17f}'),
    ("LatinExtended-B", '\u{180}', '\u{24f}'),
    ("IPAExtensions", '\u{250}', '\u{2af}'),
    ("CombiningDiacriticalMarks", '\u{300}', '\u{36f}'),
    ("Greek", '\u{370}', '\u{3ff}'),
    ("GreekandCoptic", '\u{370}', '\u{3ff}'),
    ("Cyrillic", '\u{400}', '\u{4ff}'),
    ("Armenian", '\u{530}', '\u{58f}'),
    ("Hebrew", '\u{590}', '\u{5ff}'),
    ("Arabic", '\u{600}', '\u{6ff}'),
    ("Devanagari", '\u{900}', '\u{97f}'),
    ("Bengali", '\u{980}', '\u{9ff}'),
    ("Gurmukhi", '\u{a00}', '\u{a7f}'),
    ("Gujarati", '\u{a80}', '\u{aff}'),
    ("Tamil", '\u{b80}', '\u{bff}'),
    ("Telugu", '\u{c00}', '\u{c7f}'),
    ("Kannada", '\u{c80}', '\u{cff}'),
    ("Malayalam", '\u{d00}', '\u{d7f}'),
    ("Thai", '\u{e00}', '\u{e7f}'),
    ("Lao", '\u{e80}', '\u{eff}'),
    ("Tibetan", '\u{f00}', '\u{fff}'),
    ("Myanmar", '\u{1000}', '\u{109f}'),
    ("Georgian", '\u{10a0}', '\u{10ff}'),
    ("Ethiopic", '\u{1200}', '\u{137f}'),
    ("Khmer", '\u{1780}', '\u{17ff}'),
    ("LatinExtendedAdditional", '\u{1e00}', '\u{1eff}'),
    ("GreekExtended", '\u{1f00}', '\u{1fff}'),
    ("GeneralPunctuation", '\u{2000}', '\u{206f}'),
    ("CurrencySymbols", '\u{20a0}', '\u{20cf}'),
    ("Arrows", '\u{2190}', '\u{21ff}'),
    ("MathematicalOperators", '\u{2200}', '\u{22ff}'),
    ("CJKSymbolsandPunctuation", '\u{3000}', '\u{303f}'),
    ("Hiragana", '\u{3040}', '\u{309f}'),
    ("Katakana", '\u{30a0}', '\u{30ff}'),
    ("CJKUnifiedIdeographs", '\u{4e00}', '\u{9fff}'),
    ("HangulSyllables", '\u{ac00}', '\u{d7af}'),
];

pub fn of_ranges(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

/// The class of `.`, which has the ends of lines only under the flag `s`.
pub fn dot(matches_all: bool) -> ClassUnicode {
    let mut class = of_ranges(if matches_all { &[] } else { &[('\n', '\n'), ('\r', '\r')] });
    class.negate();
    class
}

/// The class of an escape such as `\d`, by its letter in lower case.
pub fn of_escape(letter: char) -> Option<ClassUnicode> {
    Some(match letter {
        'd' => of_category("Nd")?,
        'w' => of_categories(&|category| !category.starts_with(['P', 'Z', 'C'])),
        's' => of_ranges(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
        'i' => of_ranges(&NAME_START),
        'c' => of_ranges(&[&NAME_START[..], &NAME_REST].concat()),
        _ => return None,
    })
}

/// A general category, such as `Sc`, or all those with one first letter.
pub fn of_category(name: &str) -> Option<ClassUnicode> {
    let is_meant = |category: &str| !name.is_empty() && category.starts_with(name);
    CATEGORIES.into_iter().any(is_meant).then(|| of_categories(&is_meant))
}

pub fn of_block(name: &str) -> Option<ClassUnicode> {
    BLOCKS.iter().find(|block| block.0 == name).map(|&(_, first, last)| of_ranges(&[(first, last)]))
}

fn of_categories(is_meant: &dyn Fn(&str) -> bool) -> ClassUnicode {
    let (mut ranges, mut start) = (Vec::new(), 0);
    for &(len, category) in &CATEGORY_RUNS {
        // The run of surrogates has no characters.
        if let Some(range) = char::from_u32(start).zip(char::from_u32(start + len - 1))
            && is_meant(CATEGORIES[usize::from(category)])
        {
            ranges.push(range);
        }
        start += len;
    }
    of_ranges(&ranges)
}
