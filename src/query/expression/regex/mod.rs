//! XPath's regular expressions, on the automata of the `regex-automata` crate.
//!
//! A pattern is [parsed](parse) into the library's syntax tree, which the library compiles. Its lazy DFA then tells
//! whether a text matches, in time linear in the text. The DFA knows no groups and no back-references, and the
//! library's other engines cannot be stopped at a deadline. So for the rest we [walk](backtrack) the library's NFA.

mod backtrack;
mod classes;
mod parse;
mod replacement;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;

use std::cell::RefCell;
use std::rc::Rc;

use backtrack::{Backtracker, Program};
use memchr::memmem::Finder;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, NFA};
use regex_automata::util::prefilter::Prefilter;
use regex_automata::{Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use super::{Expression, Function};
use crate::query::Guard;
use crate::term::append_text;
use crate::term::value::TypedValue;
use crate::{Error, Result};

/// The most memory for a compiled pattern. `\w` takes about 20 KB, and a counted repetition copies it.
const MAX_NFA_BYTES: usize = 32 << 20;

/// How many compiled patterns an expression keeps.
const CACHED_PATTERNS: usize = 16;

impl Function {
    /// Refuses a call whose constant arguments can never work: a regular expression or flags that are invalid.
    pub(crate) fn check_constants(self, arguments: &[Expression]) -> Result<()> {
        let flags_at = match self {
            Self::Regex => 2,
            Self::Replace => 3,
            _ => return Ok(()),
        };
        let constant = |at: usize| match arguments.get(at) {
            Some(Expression::Constant(term)) => match TypedValue::of(term.as_ref()) {
                TypedValue::String(text) => Some(text),
                _ => None,
            },
            Some(_) => None,
            None => Some(""),
        };
        // With flags that are not constant, a pattern may turn out to be literal text.
        constant(flags_at).map_or(Ok(()), |flags| parse::parse(constant(1).unwrap_or_default(), flags).map(drop))
    }
}

/// A compiled pattern.
pub(crate) struct Regex {
    program: Program,
    /// None for a pattern with back-references, or one too large for the DFA's cache.
    dfa: Option<(DFA, RefCell<Cache>)>,
    /// Finds text that every match contains, which is far quicker than running the DFA.
    required: Option<Finder<'static>>,
    /// The flag `q`, under which a replacement is literal text too.
    is_literal: bool,
}

impl Regex {
    /// A `syntax` error names what is invalid or unsupported, and a `limit` error says that it is too large.
    pub fn new(pattern: &str, flags: &str) -> Result<Self> {
        let parsed = parse::parse(pattern, flags)?;
        let nfa = thompson::Compiler::new()
            .configure(thompson::Config::new().nfa_size_limit(Some(MAX_NFA_BYTES)))
            .build_from_hir(&parsed.hir)
            .map_err(|_| parse::too_large())?;
        let dfa = if parsed.groups.back_references.is_empty() { lazy_dfa(&nfa, &parsed.hir) } else { None };
        let required = dfa.as_ref().and(required_text(&parsed.hir)).map(|text| Finder::new(text).into_owned());
        Ok(Self { program: Program::new(nfa, parsed.groups), dfa, required, is_literal: flags.contains('q') })
    }

    #[inline]
    pub fn is_match(&self, text: &str, guard: &Guard) -> Result<bool> {
        match self.dfa_matches(text, guard)? {
            Some(is_match) => Ok(is_match),
            None => Ok(Backtracker::new(&self.program, text, guard)?.find(0)?.is_some()),
        }
    }

    /// `None` if there is no DFA or it has given up.
    #[inline]
    fn dfa_matches(&self, text: &str, guard: &Guard) -> Result<Option<bool>> {
        let Some((dfa, cache)) = &self.dfa else { return Ok(None) };
        if self.required.as_ref().is_some_and(|required| required.find(text.as_bytes()).is_none()) {
            return Ok(Some(false));
        }
        let mut cache = cache.borrow_mut();
        let (memory, clearings) = (cache.memory_usage(), cache.clear_count());
        let found = dfa.try_search_fwd(&mut cache, &Input::new(text).earliest(true));
        // Making states takes far longer than following them, so the deadline is checked after it.
        if (memory, clearings) != (cache.memory_usage(), cache.clear_count()) {
            guard.spend(u32::MAX)?;
        }
        Ok(found.ok().map(|found| found.is_some()))
    }

    /// `None` if the pattern matches the empty text, or the replacement is malformed.
    pub fn replace(&self, text: &str, replacement: &str, guard: &Guard) -> Result<Option<String>> {
        let pieces = replacement::parse(replacement, self.program.group_count(), self.is_literal);
        if self.is_match("", guard)? {
            return Ok(None);
        }
        let (mut replaced, mut from) = (String::new(), 0);
        if self.dfa_matches(text, guard)? != Some(false) {
            let mut matcher = Backtracker::new(&self.program, text, guard)?;
            while let Some(found) = matcher.find(from)?.filter(|found| found.end > from) {
                let Some(pieces) = &pieces else { return Ok(None) };
                append_text(&mut replaced, &text[from..found.start])?;
                for piece in pieces {
                    match *piece {
                        replacement::Piece::Text(text) => append_text(&mut replaced, text)?,
                        replacement::Piece::Group(number) => append_text(&mut replaced, matcher.group(number))?,
                    }
                }
                from = found.end;
            }
        }
        append_text(&mut replaced, &text[from..])?;
        Ok(Some(replaced))
    }
}

/// The longest literal that is part of every match.
fn required_text(hir: &Hir) -> Option<&[u8]> {
    match hir.kind() {
        HirKind::Literal(literal) => Some(&literal.0),
        HirKind::Capture(group) => required_text(&group.sub),
        HirKind::Repetition(repetition) if repetition.min > 0 => required_text(&repetition.sub),
        HirKind::Concat(parts) => parts.iter().filter_map(required_text).max_by_key(|text| text.len()),
        _ => None,
    }
}

fn lazy_dfa(nfa: &NFA, hir: &Hir) -> Option<(DFA, RefCell<Cache>)> {
    let prefilter = Prefilter::from_hir_prefix(MatchKind::LeftmostFirst, hir);
    // The DFA gives up at a word boundary beyond ASCII, and once it keeps filling its cache with states that it
    // hardly uses. The second rule bounds the time of one search.
    let config = DFA::config()
        .prefilter(prefilter.filter(|prefilter| prefilter.is_fast() && !nfa.is_always_start_anchored()))
        .unicode_word_boundary(true)
        .minimum_cache_clear_count(Some(3))
        .minimum_bytes_per_state(Some(100));
    let dfa = DFA::builder().configure(config).build_from_nfa(nfa.clone()).ok()?;
    let cache = RefCell::new(dfa.create_cache());
    Some((dfa, cache))
}

/// The patterns that an expression has compiled most recently.
#[derive(Default)]
pub(crate) struct RegexCache(RefCell<Vec<CachedRegex>>);

struct CachedRegex {
    pattern: String,
    flags: String,
    regex: Option<Rc<Regex>>,
}

impl RegexCache {
    /// `None` if the pattern or the flags are invalid, which is SPARQL's error for one row.
    pub fn get(&self, pattern: &str, flags: &str, guard: &Guard) -> Result<Option<Rc<Regex>>> {
        let mut cached = self.0.borrow_mut();
        if let Some(entry) = cached.iter().find(|entry| entry.pattern == pattern && entry.flags == flags) {
            return Ok(entry.regex.clone());
        }
        guard.spend(u32::MAX)?;
        let is_invalid = |error: &Error| error.kind() == crate::ErrorKind::Syntax;
        let regex = match Regex::new(pattern, flags) {
            Err(error) if is_invalid(&error) => None,
            compiled => Some(Rc::new(compiled?)),
        };
        cached.truncate(CACHED_PATTERNS - 1);
        cached.insert(0, CachedRegex { pattern: pattern.to_owned(), flags: flags.to_owned(), regex: regex.clone() });
        Ok(regex)
    }
}
