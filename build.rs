//! Makes the table for case and accent folding, which is far smaller than the full Unicode data.

use std::fmt::Write;
use std::{env, fs, path::Path};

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

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut steps, mut lengths, mut to, mut previous) = (Vec::new(), Vec::new(), String::new(), 0);
    let hangul = '\u{ac00}'..='\u{d7a3}';
    for character in ('\u{80}'..='\u{1ffff}').filter(|character| !hangul.contains(character)) {
        let folded = fold(character);
        if folded != character.to_string() {
            to.push_str(&folded);
            steps.push(u16::try_from(u32::from(character) - std::mem::replace(&mut previous, character.into()))?);
            lengths.push(u8::try_from(folded.len())?);
        }
    }
    let mut table = String::new();
    writeln!(table, "static STEPS: [u16; {}] = {steps:?};", steps.len())?;
    writeln!(table, "static LENGTHS: [u8; {}] = {lengths:?};", lengths.len())?;
    writeln!(table, "static TO: &str = \"{}\";", to.escape_unicode())?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("folding.rs"), table)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
