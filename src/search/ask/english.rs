//! All the English that `ask` knows. Every other word gets its meaning from the data.

use std::sync::LazyLock;

use crate::compact::CollectVec;
use crate::compact::SharedSort;
use crate::query::expression::Comparison;

/// What an adjective measures: words to look for in the names of properties, the likeliest first.
/// A minus marks a property that runs the other way, as an age does against a date.
pub type Measure = &'static [&'static str];

pub const SIZE: Measure = &["size", "area", "population", "length", "height", "elevation", "volume", "weight", "pages"];
pub const TIME: Measure = &["date", "year", "birth", "inception", "created", "published", "-age"];
pub const PLACE: Measure = &["located", "location", "place", "part", "address"];
const LENGTH: Measure = &["length", "duration", "runtime", "pages"];
const HEIGHT: Measure = &["height", "elevation", "altitude"];
const PEOPLE: Measure = &["population", "inhabitants"];
const PRICE: Measure = &["price", "cost"];
const WEIGHT: Measure = &["weight", "mass"];
const SPEED: Measure = &["speed"];
const DENSITY: Measure = &["density"];
const QUALITY: Measure = &["rating", "score"];

/// Which end of a scale a word points to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extreme {
    Least,
    Greatest,
}

/// What a word or a phrase does in a question.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    /// It stands before a noun and says nothing.
    Article,
    /// Any other word that says nothing which the links in the data do not say.
    Filler,
    Preposition,
    Of,
    By,
    Is,
    Which,
    Named,
    And,
    Or,
    Comma,
    Not,
    KindsOf,
    /// It asks for the value of a measure: "where", "size".
    Value(Measure),
    /// It does so after "how", "more" or "most": "big".
    Adjective(Measure),
    /// Without a measure, the words around it say what is compared: "over", "more".
    Comparative(Option<Measure>, Comparison),
    /// Likewise: "most".
    Superlative(Option<Measure>, Extreme),
}

use Comparison::{AtLeast, AtMost, Greater, Less};
use Extreme::{Greatest, Least};
use Sense::*;

/// The words of a phrase are joined by `_`.
const WORDS: &[(Sense, &str)] = &[
    (Article, "a an the all any some each every other its their his her this these those"),
    (Filler, "how many much number_of who whom whose that there it they them one ones i me my we you can could would"),
    (Filler, "please do does did has have had having be been being as also both either things anything"),
    (Filler, "at_least_one at_least_1 show list give tell find name names get want know search look looking"),
    (Filler, "live lives living lie lies located situated found exist exists contain contains go goes pass passes"),
    (Preposition, "in on at to from for with within inside into through across along over about"),
    (Of, "of than"),
    (By, "by"),
    (Is, "is are was were"),
    (Which, "which what whats"),
    (Named, "named called titled"),
    (And, "and but"),
    (Or, "or nor"),
    (Comma, ","),
    (Not, "not no non never neither without except excluding outside don_t doesn_t didn_t isn_t aren_t"),
    (KindsOf, "kinds_of kind_of types_of type_of sorts_of sort_of varieties_of subclasses_of"),
    (Value(SIZE), "size"),
    (Value(HEIGHT), "height altitude"),
    (Value(PEOPLE), "people citizens residents inhabitants"),
    (Value(PRICE), "cost costs"),
    (Value(PLACE), "where"),
    (Value(TIME), "when"),
    (Value(&["birth"]), "born"),
    (Value(&["death"]), "died"),
    (Value(&["author", "writer"]), "wrote written"),
    (Value(&["creator", "maker", "produced"]), "made created"),
    (Adjective(PEOPLE), "populous populated"),
    (Adjective(PRICE), "expensive"),
    (Adjective(TIME), "recent"),
    (Comparative(None, Greater), "more over above exceeding >"),
    (Comparative(None, Less), "less fewer under below <"),
    (Comparative(None, AtLeast), "at_least between >="),
    (Comparative(None, AtMost), "at_most up_to <="),
    (Comparative(Some(TIME), Greater), "after"),
    (Comparative(Some(TIME), Less), "before"),
    (Comparative(Some(TIME), AtLeast), "since"),
    (Comparative(Some(TIME), AtMost), "until"),
    (Superlative(None, Greatest), "most maximum top"),
    (Superlative(None, Least), "least fewest minimum"),
];

/// Each adjective is followed by its comparative and its superlative.
const ADJECTIVES: &[(Measure, Extreme, &str)] = &[
    (SIZE, Greatest, "big bigger biggest large larger largest great greater greatest"),
    (SIZE, Least, "small smaller smallest"),
    (LENGTH, Greatest, "long longer longest"),
    (LENGTH, Least, "short shorter shortest"),
    (HEIGHT, Greatest, "high higher highest tall taller tallest"),
    (HEIGHT, Least, "low lower lowest"),
    (&["depth"], Greatest, "deep deeper deepest"),
    (&["width"], Greatest, "wide wider widest"),
    (WEIGHT, Greatest, "heavy heavier heaviest"),
    (WEIGHT, Least, "light lighter lightest"),
    (SPEED, Greatest, "fast faster fastest"),
    (SPEED, Least, "slow slower slowest"),
    (DENSITY, Greatest, "dense denser densest"),
    (DENSITY, Least, "sparse sparser sparsest"),
    (PRICE, Least, "cheap cheaper cheapest"),
    (QUALITY, Greatest, "good better best"),
    (QUALITY, Least, "bad worse worst"),
    (TIME, Greatest, "new newer newest late later latest young younger youngest"),
    (TIME, Least, "old older oldest early earlier earliest"),
];

const NUMBERS: &str = "one two three four five six seven eight nine ten";
const MULTIPLIERS: [(&str, f64); 4] = [("hundred", 1e2), ("thousand", 1e3), ("million", 1e6), ("billion", 1e9)];

/// Every word and phrase of the table, with its sense.
pub fn entries() -> impl Iterator<Item = (&'static str, Sense)> {
    let words = WORDS.iter().flat_map(|&(sense, words)| words.split(' ').map(move |word| (word, sense)));
    let adjectives = ADJECTIVES.iter().flat_map(|&(measure, extreme, words)| {
        let comparison = if extreme == Greatest { Greater } else { Less };
        let degrees = [Adjective(measure), Comparative(Some(measure), comparison), Superlative(Some(measure), extreme)];
        words.split(' ').zip(degrees.into_iter().cycle())
    });
    words.chain(adjectives)
}

/// The senses of a folded word, or of a phrase whose words are joined by `_`.
pub fn senses(phrase: &str) -> Vec<Sense> {
    static SORTED: LazyLock<Vec<(&str, Sense)>> = LazyLock::new(|| {
        let mut entries = entries().collect_vec();
        entries.shared_sort_by_key(|entry| entry.0);
        entries
    });
    let from = &SORTED[SORTED.partition_point(|entry| entry.0 < phrase)..];
    from.iter().take_while(|entry| entry.0 == phrase).map(|entry| entry.1).collect_vec()
}

/// The number that a word such as "five" stands for.
pub fn number(word: &str) -> Option<f64> {
    NUMBERS.split(' ').zip(1..).find(|entry| entry.0 == word).map(|entry| f64::from(entry.1))
}

/// What a word such as "million" multiplies by.
pub fn multiplier(word: &str) -> Option<f64> {
    MULTIPLIERS.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
}

impl Sense {
    /// Whether it negates, joins, compares or ranks.
    pub fn is_operator(self) -> bool {
        matches!(self, Not | Or | Comparative(..) | Superlative(..))
    }

    /// Whether a search that does not reflect the word has lost nothing.
    pub fn is_function_word(self) -> bool {
        matches!(self, Article | Filler | Preposition | Of | By | Is | Which | Named | And | Comma)
    }
}

/// The sense of a word that is "of", "by" or another preposition.
pub fn preposition(word: &str) -> Option<Sense> {
    senses(word).into_iter().find(|sense| matches!(sense, Of | By | Preposition))
}

/// Whether a word only holds a name together, as the first and the last of "was produced by" do.
pub fn is_glue(word: &str) -> bool {
    matches!(word, "has" | "had" | "have")
        || senses(word).iter().any(|sense| matches!(sense, Article | Is | Of | By | Preposition))
}

/// Whether the head of a name ends as most plurals do.
pub fn looks_plural(name: &str) -> bool {
    let head = name.split(" of ").next().unwrap_or(name).to_ascii_lowercase();
    head.ends_with('s') && !["ss", "us", "is"].iter().any(|ending| head.ends_with(ending))
}
