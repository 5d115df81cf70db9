//! Makes the table that takes case and accents off text, from Unicode's data.

use std::{env, fs, path::Path};

use regex_syntax::hir::{Class, HirKind};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Marks that are accents or optional vowel points. Those of other scripts change the letter, and stay.
fn is_accent(character: char) -> bool {
    is_combining_mark(character)
        && matches!(character, '\u{300}'..='\u{36f}' | '\u{483}'..='\u{6ff}' | '\u{1ab0}'..='\u{1aff}'
            | '\u{1dc0}'..='\u{1dff}' | '\u{20d0}'..='\u{20ff}' | '\u{fe00}'..='\u{fe2f}')
}

fn fold(character: char) -> String {
    // Ligatures and the full-width and half-width forms are only other shapes of their letters.
    let is_variant =
        matches!(character, 'Ĳ' | 'ĳ' | '\u{1c4}'..='\u{1cc}' | '\u{fb00}'..='\u{fb06}' | '\u{ff00}'..='\u{ffef}');
    let parts: String = if is_variant { character.nfkd().collect() } else { character.nfd().collect() };
    let letters = parts.chars().filter(|&part| !is_accent(part));
    let lower = letters.flat_map(char::to_lowercase).flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    let mut folded = String::new();
    for letter in lower.filter(|&letter| !is_accent(letter)) {
        // Unicode does not decompose these, but people type them without their stroke or ligature.
        let plain = [('ø', "o"), ('đ', "d"), ('ł', "l"), ('ħ', "h"), ('ŧ', "t"), ('æ', "ae"), ('œ', "oe"), ('’', "'")];
        match plain.iter().find(|pair| pair.0 == letter) {
            Some(pair) => folded.push_str(pair.1),
            None => folded.push(letter),
        }
    }
    folded
}

/// The characters beyond ASCII that folding changes, as `src/text/fold_table.rs` reads them.
fn table() -> Vec<u8> {
    let (mut bytes, mut from, mut to) = (Vec::new(), 0, 0);
    let mut number = |mut value: u32| {
        while value > 127 {
            bytes.push(value as u8 | 128);
            value >>= 7;
        }
        bytes.push(value as u8);
    };
    // Hangul syllables are folded by arithmetic, and the higher planes have no case or accents.
    for character in ('\u{80}'..'\u{ac00}').chain('\u{d7a4}'..='\u{1ffff}') {
        let mapped = fold(character);
        if mapped.chars().eq([character]) {
            continue;
        }
        number(character as u32 - std::mem::replace(&mut from, character as u32));
        number(mapped.chars().count() as u32);
        for part in mapped.chars() {
            let step = part as i32 - std::mem::replace(&mut to, part as i32);
            number((step << 1 ^ step >> 31) as u32);
        }
    }
    bytes
}

/// The general category of every code point, as the source text that `src/query/expression/regex/classes.rs` includes.
fn categories() -> Result<String, Box<dyn std::error::Error>> {
    let names: Vec<&str> = "Cs Cc Cf Cn Co Ll Lm Lo Lt Lu Mc Me Mn Nd Nl No Pc Pd Pe Pf Pi Po Ps Sc Sk Sm So Zl Zp Zs"
        .split(' ')
        .collect();
    // The surrogates (Cs) are not characters, so the library has no table of them, and they keep the first category.
    let mut by_code_point = vec![0u8; char::MAX as usize + 1];
    for (index, name) in (0..).zip(&names).skip(1) {
        let hir = regex_syntax::parse(&format!(r"\p{{{name}}}")).map_err(|error| error.to_string())?;
        let characters: Vec<char> = match hir.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                class.iter().flat_map(|range| range.start()..=range.end()).collect()
            }
            HirKind::Literal(only) => str::from_utf8(&only.0)?.chars().collect(),
            _ => return Err(format!("the category {name} has no characters").into()),
        };
        characters.into_iter().for_each(|character| by_code_point[character as usize] = index);
    }
    let runs: Vec<_> = by_code_point.chunk_by(u8::eq).map(|run| (run.len(), run[0])).collect();
    Ok(format!(
        "const CATEGORIES: [&str; {}] = {names:?};\nstatic CATEGORY_RUNS: [(u32, u8); {}] = {runs:?};",
        names.len(),
        runs.len()
    ))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    fs::write(Path::new(&env::var("OUT_DIR")?).join("folded"), table())?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("categories.rs"), categories()?)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
