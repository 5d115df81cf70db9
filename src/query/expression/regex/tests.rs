use proptest::prelude::*;
use regex_automata::nfa::thompson::Compiler;
use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::{Regex, parse};
use crate::ErrorKind;
use crate::query::Guard;

fn matches(pattern: &str, flags: &str, text: &str) -> bool {
    Regex::new(pattern, flags).unwrap().is_match(text, &Guard::default()).unwrap()
}

fn replace(text: &str, pattern: &str, replacement: &str) -> Option<String> {
    Regex::new(pattern, "").unwrap().replace(text, replacement, &Guard::default()).unwrap()
}

#[test]
fn patterns_have_the_meaning_that_xpath_gives_them() {
    for (pattern, flags, yes, no) in [
        (r"^\w+$", "", "हिन्दी+€", "a_b"),
        (r"^\d$", "", "٣", "½"),
        (r"\s", "", "\t", "\u{a0}"),
        (r"\p{Sc}", "", "5 €", "5 E"),
        (r"\P{L}", "", "a1", "aß中"),
        (r"\p{Cn}", "", "\u{378}", "\u{d7b0}\u{e000}"),
        (r"\p{Lu}", "i", "É", "é"),
        (r"\p{IsGreek}", "", "λ", "l"),
        (r"^\i\c*$", "", "é-1", "1é"),
        ("[a-z-[aeiou]]", "", "x", "e"),
        ("[^q]", "i", "x", "Q"),
        ("ΣΟΦΟΣ", "i", "σοφος", "sofos"),
        ("^.$", "", "é", "\r"),
        ("^.$", "s", "\n", "ab"),
        ("^b$", "m", "a\nb\nc", "ab"),
        ("a {1, 2} b[ ]", "x", "ab ", "a b "),
        ("(?i)a.", "q", "(?i)a.", "A."),
        (r"\bété\b", "", "l'été", "étés"),
        (r"^(.)(a|b)\2\1{2,}$", "", "ébbééé", "ébbé"),
        (r"^(a*)*\1b$", "", "aab", "aac"),
    ] {
        assert!(matches(pattern, flags, yes), "{pattern} should match {yes}");
        assert!(!matches(pattern, flags, no), "{pattern} should not match {no}");
    }
}

#[test]
fn what_is_invalid_or_too_large_is_refused() {
    for pattern in ["(", ")", "[a", "[z-a]", "*", "a{2,1}", "a{", "\\", r"\y", r"\p{Xx}", r"\pL", "(?=a)", r"(a)\2"] {
        assert_eq!(Regex::new(pattern, "").err().map(|error| error.kind()), Some(ErrorKind::Syntax), "{pattern}");
    }
    for pattern in ["(".repeat(10_000), "[a-".repeat(10_000), r"\w".repeat(10_000), "(a{9999}){9999}".to_owned()] {
        assert_eq!(Regex::new(&pattern, "").err().map(|error| error.kind()), Some(ErrorKind::Limit));
    }
}

#[test]
fn replacements_name_groups() {
    assert_eq!(replace("abab", "(a)(x)?", r"[$0$1$2$3$10\$]").as_deref(), Some("[aaa0$]b[aaa0$]b"));
    assert_eq!(replace("aa-bc", r"(.)\1(.)", "$2$1").as_deref(), Some("-abc"));
    assert_eq!(replace("a", "a", "$"), None);
    assert_eq!(replace("a", "a*", "b"), None);
}

proptest! {
    #[test]
    fn the_walk_finds_what_the_library_finds(
        pattern in r"(([abé.]|\((a|b|é|a\*|b\?|ab|\|){1,3}\))([*+?]\??|\{1,2\})?){1,4}",
        text in "[abé]{0,12}",
    ) {
        let nfa = Compiler::new().build_from_hir(&parse::parse(&pattern, "").unwrap().hir).unwrap();
        let library = PikeVM::new_from_nfa(nfa).unwrap();
        let mut cache = library.create_cache();
        prop_assert_eq!(matches(&pattern, "", &text), library.is_match(&mut cache, &text));
        if !library.is_match(&mut cache, "") {
            let (mut expected, mut from) = (String::new(), 0);
            for captures in library.captures_iter(&mut cache, &text) {
                let found = captures.get_match().unwrap();
                expected.push_str(&text[from..found.start()]);
                captures.interpolate_string_into(&text, "<$0|$1>", &mut expected);
                from = found.end();
            }
            prop_assert_eq!(replace(&text, &pattern, "<$0|$1>"), Some(expected + &text[from..]));
        }
    }
}
