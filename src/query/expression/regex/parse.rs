//! From XPath's syntax to the library's syntax tree.
//!
//! The library's own parser reads another dialect: `\w`, `\s`, `.`, subtraction and the flags all differ.
//! Beyond XPath, this one takes `\b`, `\B`, a leading `(?i)`, and a backslash before any punctuation.

use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, Look, Repetition};

use super::classes;
use super::replacement::group_number;
use crate::query::MAX_NESTING;
use crate::{Error, Result};

/// The most ranges of characters in the classes of one pattern. `\w` has about 800.
const MAX_RANGES: usize = 1 << 20;
const MAX_PATTERN_BYTES: usize = 1 << 20;

pub struct Parsed {
    pub hir: Hir,
    pub groups: Groups,
}

/// What the library's captures stand for. It has no back-references, so each is given to it as an empty capture.
pub struct Groups {
    /// The capture of each of the pattern's groups, from the whole match on.
    pub captures: Vec<usize>,
    /// The capture that stands for each back-reference, and the number of the group that it repeats.
    pub back_references: Vec<(usize, usize)>,
}

pub fn too_large() -> Error {
    Error::limit("A regular expression is too large. Use fewer or smaller counted repetitions")
}

pub fn parse(pattern: &str, flags: &str) -> Result<Parsed> {
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(Error::syntax(format!(
            "A regular expression has no flag {flag:?}. The flags are s, m, i, x and q"
        )));
    }
    if pattern.len() > MAX_PATTERN_BYTES {
        return Err(too_large());
    }
    let after_inline_flag = pattern.strip_prefix("(?i)").filter(|_| !flags.contains('q'));
    let mut parser = Parser {
        pattern,
        rest: after_inline_flag.unwrap_or(pattern),
        flags,
        ignores_case: flags.contains('i') || after_inline_flag.is_some(),
        depth: 0,
        ranges: 0,
        groups: Groups { captures: vec![0], back_references: Vec::new() },
    };
    if flags.contains('q') {
        let hir = Hir::concat(pattern.chars().map(|character| parser.character(character)).collect());
        return Ok(Parsed { hir, groups: parser.groups });
    }
    let hir = parser.alternatives()?;
    if parser.take(")") {
        return Err(parser.invalid("a \")\" closes no group"));
    }
    Ok(Parsed { hir, groups: parser.groups })
}

struct Parser<'a> {
    pattern: &'a str,
    rest: &'a str,
    flags: &'a str,
    ignores_case: bool,
    depth: usize,
    ranges: usize,
    groups: Groups,
}

/// What an escape or a member of a bracket stands for.
enum Member {
    Character(char),
    Class(ClassUnicode),
}

impl Parser<'_> {
    fn invalid(&self, cause: &str) -> Error {
        let position = self.pattern[..self.pattern.len() - self.rest.len()].chars().count();
        let shown: String = self.pattern.chars().take(60).collect();
        let more = if shown.len() < self.pattern.len() { "…" } else { "" };
        Error::syntax(format!("The regular expression \"{shown}{more}\" is invalid at character {position}: {cause}"))
    }

    fn take(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// The next character. At the end of the pattern, `cause` says what is missing.
    fn next(&mut self, cause: &str) -> Result<char> {
        let character = self.rest.chars().next().ok_or_else(|| self.invalid(cause))?;
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    fn skip_space(&mut self) {
        if self.flags.contains('x') {
            self.rest = self.rest.trim_ascii_start();
        }
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Error::limit("A regular expression is nested more than 200 levels deep"));
        }
        Ok(())
    }

    fn alternatives(&mut self) -> Result<Hir> {
        let (mut alternatives, mut sequence) = (Vec::new(), Vec::new());
        loop {
            self.skip_space();
            if self.take("|") {
                alternatives.push(Hir::concat(std::mem::take(&mut sequence)));
            } else if self.rest.is_empty() || self.rest.starts_with(')') {
                alternatives.push(Hir::concat(sequence));
                return Ok(Hir::alternation(alternatives));
            } else {
                let atom = self.atom()?;
                sequence.push(self.quantified(atom)?);
            }
        }
    }

    fn atom(&mut self) -> Result<Hir> {
        let is_multiline = self.flags.contains('m');
        let class = match self.next("it ends too early")? {
            '(' => return self.group(),
            '^' => return Ok(Hir::look(if is_multiline { Look::StartLF } else { Look::Start })),
            '$' => return Ok(Hir::look(if is_multiline { Look::EndLF } else { Look::End })),
            '*' | '+' | '?' => return Err(self.invalid("there is nothing to repeat")),
            '\\' if self.take("b") => return Ok(Hir::look(Look::WordUnicode)),
            '\\' if self.take("B") => return Ok(Hir::look(Look::WordUnicodeNegate)),
            '\\' if self.rest.starts_with(|digit| matches!(digit, '1'..='9')) => return self.back_reference(),
            '\\' => match self.escape()? {
                Member::Character(character) => return Ok(self.character(character)),
                Member::Class(class) => class,
            },
            '[' => self.bracket()?,
            '.' => classes::dot(self.flags.contains('s')),
            character => return Ok(self.character(character)),
        };
        Ok(Hir::class(Class::Unicode(class)))
    }

    fn character(&self, character: char) -> Hir {
        Hir::class(Class::Unicode(self.range(character, character)))
    }

    /// The flag `i` widens characters and ranges, but not categories such as `\p{Lu}`.
    fn range(&self, first: char, last: char) -> ClassUnicode {
        let mut class = classes::of_ranges(&[(first, last)]);
        if self.ignores_case {
            class.case_fold_simple();
        }
        class
    }

    fn next_capture(&self) -> usize {
        self.groups.captures.len() + self.groups.back_references.len()
    }

    fn group(&mut self) -> Result<Hir> {
        let capture = (!self.take("?:")).then(|| self.next_capture());
        if capture.is_some() && self.take("?") {
            return Err(self.invalid("look-arounds, named groups and flags within a pattern are not supported"));
        }
        self.groups.captures.extend(capture);
        self.descend()?;
        let inner = self.alternatives()?;
        self.depth -= 1;
        if !self.take(")") {
            return Err(self.invalid("a \"(\" is not closed"));
        }
        Ok(match capture {
            Some(index) => captured(index, inner),
            None => inner,
        })
    }

    fn back_reference(&mut self) -> Result<Hir> {
        let (group, digits) = group_number(self.rest, self.groups.captures.len());
        self.rest = &self.rest[digits..];
        if group >= self.groups.captures.len() {
            return Err(self.invalid(&format!("there is no group {group} before it")));
        }
        let capture = self.next_capture();
        self.groups.back_references.push((capture, group));
        // The library would drop a repetition of what can only be empty. This branch never matches, and prevents that.
        let never = Hir::concat(vec![Hir::look(Look::End), Hir::literal(*b"-")]);
        Ok(Hir::alternation(vec![captured(capture, Hir::empty()), never]))
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<Member> {
        let letter = self.next("it ends with a backslash")?;
        let mut class = match letter {
            'n' => return Ok(Member::Character('\n')),
            'r' => return Ok(Member::Character('\r')),
            't' => return Ok(Member::Character('\t')),
            'p' | 'P' => self.property()?,
            _ if letter.is_ascii_alphanumeric() => classes::of_escape(letter.to_ascii_lowercase())
                .ok_or_else(|| self.invalid(&format!("\\{letter} is not an escape")))?,
            _ => return Ok(Member::Character(letter)),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        self.ranges += class.ranges().len();
        if self.ranges > MAX_RANGES { Err(too_large()) } else { Ok(Member::Class(class)) }
    }

    /// What follows `\p`.
    fn property(&mut self) -> Result<ClassUnicode> {
        let braced = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (name, rest) = braced.ok_or_else(|| self.invalid("\\p needs a name in braces, as in \\p{Lu}"))?;
        self.rest = rest;
        let class = name.strip_prefix("Is").map_or_else(|| classes::of_category(name), classes::of_block);
        class.ok_or_else(|| self.invalid("this is no Unicode category, such as Lu, or known block, such as IsGreek"))
    }

    /// What follows `[`.
    fn bracket(&mut self) -> Result<ClassUnicode> {
        let is_negated = self.take("^");
        let mut ranges = self.bracket_item()?.ranges().to_vec();
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            ranges.extend(self.bracket_item()?.ranges());
        }
        let mut class = ClassUnicode::new(ranges);
        if is_negated {
            class.negate();
        }
        if self.take("-[") {
            self.descend()?;
            class.difference(&self.bracket()?);
            self.depth -= 1;
        }
        if self.take("]") { Ok(class) } else { Err(self.invalid("a \"[\" is not closed")) }
    }

    fn bracket_item(&mut self) -> Result<ClassUnicode> {
        let first = match self.member()? {
            Member::Character(first) => first,
            Member::Class(class) => return Ok(class),
        };
        if self.rest.starts_with("-]") || self.rest.starts_with("-[") || !self.take("-") {
            return Ok(self.range(first, first));
        }
        match self.member()? {
            Member::Character(last) if first <= last => Ok(self.range(first, last)),
            _ => Err(self.invalid("a range must go from a character up to another")),
        }
    }

    fn member(&mut self) -> Result<Member> {
        match self.next("a \"[\" is not closed")? {
            '\\' => self.escape(),
            character => Ok(Member::Character(character)),
        }
    }

    fn quantified(&mut self, atom: Hir) -> Result<Hir> {
        self.skip_space();
        let (min, max) = if self.take("*") {
            (0, None)
        } else if self.take("+") {
            (1, None)
        } else if self.take("?") {
            (0, Some(1))
        } else if self.take("{") {
            self.counts().ok_or_else(|| self.invalid("a count must look like {2}, {2,} or {2,5}"))?
        } else {
            return Ok(atom);
        };
        Ok(Hir::repetition(Repetition { min, max, greedy: !self.take("?"), sub: Box::new(atom) }))
    }

    /// What follows `{`.
    fn counts(&mut self) -> Option<(u32, Option<u32>)> {
        let (counts, rest) = self.rest.split_once('}')?;
        self.rest = rest;
        let count = |text: &str| if self.flags.contains('x') { text.trim_ascii() } else { text }.parse::<u32>().ok();
        let (min, max) = counts.split_once(',').unwrap_or((counts, counts));
        let (min, max) = (count(min)?, if max.is_empty() { None } else { Some(count(max)?) });
        max.is_none_or(|max| min <= max).then_some((min, max))
    }
}

fn captured(index: usize, inner: Hir) -> Hir {
    Hir::capture(Capture { index: index as u32, name: None, sub: Box::new(inner) })
}
