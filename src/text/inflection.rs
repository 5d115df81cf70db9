//! English inflection: plurals, `-ed` and `-ing`.
//!
//! The rules follow the first and the last step of Porter's stemmer. Its other steps are left out on purpose,
//! since they join words of different meaning, such as "universe" and "university".

use crate::compact::CollectVec;
/// Forms that no rule gives, each with its singular.
const IRREGULAR: [(&str, &str); 24] = [
    ("bacteria", "bacterium"),
    ("buses", "bus"),
    ("cacti", "cactus"),
    ("children", "child"),
    ("criteria", "criterion"),
    ("feet", "foot"),
    ("fungi", "fungus"),
    ("gases", "gas"),
    ("geese", "goose"),
    ("genera", "genus"),
    ("hooves", "hoof"),
    ("indices", "index"),
    ("knives", "knife"),
    ("leaves", "leaf"),
    ("loaves", "loaf"),
    ("matrices", "matrix"),
    ("men", "man"),
    ("mice", "mouse"),
    ("oxen", "ox"),
    ("people", "person"),
    ("phenomena", "phenomenon"),
    ("teeth", "tooth"),
    ("thieves", "thief"),
    ("wives", "wife"),
];

/// Words that only look like the forms of a shorter one.
const UNINFLECTED: [&str; 6] = ["news", "evening", "herring", "inning", "earring", "united"];

/// The endings of a singular or a foreign plural that make way for a shared one, in a word of at least so many letters.
const ENDINGS: [(&str, &str, usize); 7] = [
    ("ie", "y", 4),
    ("lve", "lf", 5),
    ("men", "man", 5),
    ("sis", "s", 6),
    ("us", "i", 7),
    ("ae", "a", 5),
    ("zz", "z", 4),
];

/// What all the forms of a folded word have in common. It is a key to compare, and need not be a word.
///
/// A word that is not of English letters is its own stem.
pub fn stem(word: &str) -> String {
    let word = IRREGULAR.iter().find(|pair| pair.0 == word).map_or(word, |pair| pair.1);
    if !word.bytes().all(|byte| byte.is_ascii_lowercase()) || UNINFLECTED.contains(&word) {
        return word.to_owned();
    }
    let singular = without_plural(word);
    if UNINFLECTED.contains(&singular) {
        return singular.to_owned();
    }
    let mut stem = without_participle(singular);
    replace_ending(&mut stem);
    if stem.strip_suffix('e').is_some_and(|rest| syllables(rest) > 0 && !is_short(rest)) {
        stem.pop();
        // Only now has "cactuses" come to "cactus", and "quizzes" to "quizz".
        replace_ending(&mut stem);
    }
    if stem.ends_with("ll") && syllables(&stem) > 1 {
        stem.pop();
    }
    stem
}

/// The word, and then all else that has its [`stem`]. Most of these are no real words.
pub fn inflections(word: &str) -> Vec<String> {
    const SUFFIXES: &str = "s e es ed ing ings ie ies ied ve ves ved ving en ens is us use uses used using";
    let own = stem(word);
    let Some(last) = own.chars().next_back().filter(|_| own.is_ascii()) else { return vec![word.to_owned()] };
    let doubled = format!("{own}{last}");
    let roots = [&own, &doubled, &own[..own.len() - 1], &own[..own.len().saturating_sub(2)]];
    let regular =
        roots.into_iter().flat_map(|root| SUFFIXES.split(' ').chain([""]).map(move |end| [root, end].concat()));
    let mut forms = vec![word.to_owned()];
    for form in regular.chain(IRREGULAR.iter().map(|pair| pair.0.to_owned())) {
        if stem(&form) == own && !forms.contains(&form) {
            forms.push(form);
        }
    }
    forms
}

fn without_plural(word: &str) -> &str {
    let is_singular = word.len() < 4 || ["ss", "us", "sis"].iter().any(|ending| word.ends_with(ending));
    word.strip_suffix('s').filter(|_| !is_singular).unwrap_or(word)
}

/// "Hopped" gives "hop", "hoping" gives "hope", and "carried" gives "carrie", as "carries" does.
fn without_participle(word: &str) -> String {
    if let Some(rest) = word.strip_suffix("eed") {
        return word[..word.len() - usize::from(syllables(rest) > 0)].to_owned();
    }
    let has_vowel = |rest: &&str| rest.len() > 1 && vowels(rest).any(|is_vowel| is_vowel);
    let Some(rest) = word.strip_suffix("ed").or_else(|| word.strip_suffix("ing")).filter(has_vowel) else {
        return word.to_owned();
    };
    match rest.as_bytes() {
        [_, _, .., before, last] if before == last && b"bdgmnprt".contains(last) => rest[..rest.len() - 1].to_owned(),
        [.., b'i'] if word.ends_with("ed") => format!("{rest}e"),
        [.., b'l', b'v'] => format!("{rest}e"),
        _ if is_short(rest) => format!("{rest}e"),
        _ => rest.to_owned(),
    }
}

fn replace_ending(word: &mut String) {
    if let Some((ending, shared, _)) = ENDINGS.iter().find(|rule| word.ends_with(rule.0) && word.len() >= rule.2) {
        word.truncate(word.len() - ending.len());
        word.push_str(shared);
    }
}

/// For each letter, whether it is a vowel. A `y` is one after a consonant.
fn vowels(word: &str) -> impl Iterator<Item = bool> {
    word.bytes().scan(true, |was_vowel, letter| {
        *was_vowel = b"aeiou".contains(&letter) || letter == b'y' && !*was_vowel;
        Some(*was_vowel)
    })
}

/// How often a consonant follows a vowel: Porter's "measure".
fn syllables(word: &str) -> usize {
    vowels(word).zip(vowels(word).skip(1)).filter(|&(first, second)| first && !second).count()
}

/// Whether a word is one syllable that ends in a single vowel and a single consonant, so that an `e` changes it.
fn is_short(word: &str) -> bool {
    let ending: Vec<bool> = vowels(word).skip(word.len().saturating_sub(3)).collect_vec();
    matches!(ending[..], [false, true, false] | [true, false])
        && syllables(word) == 1
        && !word.ends_with(['w', 'x', 'y'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_forms_of_a_word_share_a_stem_and_find_each_other() {
        let families = "dog dogs, city cities, box boxes, horse horses, class classes, hero heroes, movie movies, \
            wolf wolves, valve valves, solve solved solving, knife knives, woman women, specimen specimens, \
            child children, analysis analyses, bronchus bronchi, virus viruses, campus campuses, house houses housed, \
            vertebra vertebrae, border borders bordered bordering, hope hoped hoping, hop hops hopped hopping, \
            carry carries carried carrying, paint painted painting paintings, use uses used using, add added, \
            travel travelled traveled, agree agreed agrees, die dies died, quiz quizzes, evening evenings, \
            produce produced producing, gas gases, ski skis skiing, fall falls falling, person people";
        for family in families.split(',') {
            for word in family.split_whitespace() {
                let forms = inflections(word);
                for other in family.split_whitespace() {
                    assert!(forms.iter().any(|form| form == other), "{word} does not find {other}");
                }
            }
        }
    }

    #[test]
    fn different_words_keep_different_stems() {
        let words = "universe university wine win plane plan hope hop news new india indium omen oman red ring sing \
            basis base united unit seed see bed be 1990s 1990 дома дом";
        let mut stems: Vec<String> = words.split_whitespace().map(stem).collect();
        stems.sort();
        assert_eq!(stems.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
