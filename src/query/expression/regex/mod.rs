//! XPath's regular expressions.
//!
//! They are matched here because a library's match cannot be stopped halfway, and the small
//! libraries know no case beyond ASCII. The matcher backtracks, and remembers the states that have
//! failed, so that without back-references its time is linear in the text.

mod class;
mod compile;

use class::{Class, same_letter};

use crate::Result;
use crate::compact::memory;
use crate::query::Guard;
use crate::term::append_text;

/// Failed states are remembered while that takes no more bits than this.
const MOST_STATES: u64 = 1 << 30;

/// Jumps are relative, so that a piece of a program can be copied.
#[derive(Debug, Clone)]
enum Instruction {
    Character(char),
    Class(std::rc::Rc<Class>),
    Start,
    End,
    /// A word boundary, or with `false` the lack of one.
    Boundary(bool),
    /// Goes on at the first, and at the second if that fails.
    Split(isize, isize),
    Jump(isize),
    Save(usize),
    /// Fails unless the text has advanced since this register was saved.
    Advanced(usize),
    Again(usize),
}

#[derive(Debug, Clone, Copy, Default)]
struct Flags {
    dot_all: bool,
    multiline: bool,
    ignore_case: bool,
    literal: bool,
}

#[derive(Debug)]
pub struct Regex {
    program: Vec<Instruction>,
    flags: Flags,
    /// For each group, from the whole match on, the register of its start. That of its end follows.
    groups: Vec<usize>,
    registers: usize,
}

enum Retry {
    At(usize, usize),
    Restore(usize, usize),
}

/// The state of matching against one text.
struct Matcher<'a> {
    regex: &'a Regex,
    text: &'a str,
    guard: &'a Guard,
    registers: Vec<usize>,
    retries: Vec<Retry>,
    tried: Vec<u64>,
    /// The words of `tried` that have bits set.
    dirty: Vec<usize>,
}

impl Regex {
    pub fn is_match(&self, text: &str, guard: &Guard) -> Result<bool> {
        Matcher::new(self, text, guard)?.find(0)
    }

    /// `None` if the expression matches the empty text, or the replacement is malformed.
    pub fn replace(&self, text: &str, replacement: &str, guard: &Guard) -> Result<Option<String>> {
        if self.is_match("", guard)? {
            return Ok(None);
        }
        let (mut matcher, mut replaced, mut from) = (Matcher::new(self, text, guard)?, String::new(), 0);
        while matcher.find(from)? && matcher.registers[1] > from {
            append_text(&mut replaced, &text[from..matcher.registers[0]])?;
            from = matcher.registers[1];
            let mut rest = replacement;
            while let Some(at) = rest.find(['$', '\\']).filter(|_| !self.flags.literal) {
                append_text(&mut replaced, &rest[..at])?;
                let (piece, len) = match rest.as_bytes()[at..] {
                    [b'\\', b'\\' | b'$', ..] => (&rest[at + 1..at + 2], 2),
                    [b'$', first @ b'0'..=b'9', ref after @ ..] => {
                        let one = usize::from(first - b'0');
                        let two = after
                            .first()
                            .filter(|digit| digit.is_ascii_digit())
                            .map(|digit| one * 10 + usize::from(digit - b'0'));
                        two.filter(|&two| two < self.groups.len())
                            .map_or((matcher.group(one), 2), |two| (matcher.group(two), 3))
                    }
                    _ => return Ok(None),
                };
                append_text(&mut replaced, piece)?;
                rest = &rest[at + len..];
            }
            append_text(&mut replaced, rest)?;
        }
        append_text(&mut replaced, &text[from..]).map(|()| Some(replaced))
    }
}

impl<'a> Matcher<'a> {
    fn new(regex: &'a Regex, text: &'a str, guard: &'a Guard) -> Result<Self> {
        let states = regex.program.len() as u64 * (text.len() as u64 + 1);
        let branches = regex.program.iter().any(|step| matches!(step, Instruction::Split(..)));
        let remember = branches
            && states <= MOST_STATES
            && !regex.program.iter().any(|step| matches!(step, Instruction::Again(_)));
        let tried = memory::filled(0, if remember { states.div_ceil(64) as usize } else { 0 })?;
        Ok(Self {
            regex,
            text,
            guard,
            registers: vec![usize::MAX; regex.registers],
            retries: Vec::new(),
            tried,
            dirty: Vec::new(),
        })
    }

    fn group(&self, number: usize) -> &'a str {
        let register = self.regex.groups.get(number);
        register
            .and_then(|&register| self.text.get(self.registers[register]..self.registers[register + 1]))
            .unwrap_or_default()
    }

    /// Finds the first match from an offset on, and leaves its groups in the registers.
    fn find(&mut self, from: usize) -> Result<bool> {
        self.dirty.drain(..).for_each(|word| self.tried[word] = 0);
        self.registers.fill(usize::MAX);
        self.retries.clear();
        let (first, flags) = (self.regex.program.first(), self.regex.flags);
        for (start, character) in self.text[from..].char_indices().chain([(self.text.len() - from, '\0')]) {
            match first {
                Some(Instruction::Character(wanted)) if !same_letter(*wanted, character, flags.ignore_case) => continue,
                Some(Instruction::Start) if !flags.multiline && from + start > 0 => break,
                _ => self.retries.push(Retry::At(0, from + start)),
            }
            while let Some(retry) = self.retries.pop() {
                match retry {
                    Retry::Restore(register, value) => self.registers[register] = value,
                    Retry::At(step, at) => {
                        if let Some(end) = self.run(step, at)? {
                            (self.registers[0], self.registers[1]) = (from + start, end);
                            return Ok(true);
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    /// Follows the program without going back, and returns where the match ends.
    fn run(&mut self, mut step: usize, mut at: usize) -> Result<Option<usize>> {
        let (text, flags) = (self.text, self.regex.flags);
        while let Some(instruction) = self.regex.program.get(step) {
            self.guard.tick()?;
            let (next, previous) = (text[at..].chars().next(), || text[..at].chars().next_back());
            let mut jump = 1;
            let len = match instruction {
                Instruction::Character(wanted) => {
                    next.filter(|&next| same_letter(*wanted, next, flags.ignore_case)).map(char::len_utf8)
                }
                Instruction::Class(class) => {
                    next.filter(|&next| class.admits(next, flags.ignore_case)).map(char::len_utf8)
                }
                Instruction::Start => {
                    previous().is_none_or(|previous| flags.multiline && previous == '\n').then_some(0)
                }
                Instruction::End => next.is_none_or(|next| flags.multiline && next == '\n').then_some(0),
                Instruction::Boundary(wanted) => {
                    ((previous().is_some_and(class::is_word) != next.is_some_and(class::is_word)) == *wanted)
                        .then_some(0)
                }
                Instruction::Advanced(register) => (self.registers[*register] != at).then_some(0),
                Instruction::Again(group) => {
                    text[at..].starts_with(self.group(*group)).then(|| self.group(*group).len())
                }
                Instruction::Save(register) => {
                    memory::push(
                        &mut self.retries,
                        Retry::Restore(*register, std::mem::replace(&mut self.registers[*register], at)),
                    )?;
                    Some(0)
                }
                Instruction::Jump(offset) => {
                    jump = *offset;
                    Some(0)
                }
                Instruction::Split(..) if self.was_tried(step, at)? => None,
                Instruction::Split(first, second) => {
                    memory::push(&mut self.retries, Retry::At(step.wrapping_add_signed(*second), at))?;
                    jump = *first;
                    Some(0)
                }
            };
            let Some(len) = len else { return Ok(None) };
            (step, at) = (step.wrapping_add_signed(jump), at + len);
        }
        Ok(Some(at))
    }

    fn was_tried(&mut self, step: usize, at: usize) -> Result<bool> {
        let state = at.wrapping_mul(self.regex.program.len()).wrapping_add(step);
        let Some(word) = self.tried.get_mut(state / 64) else { return Ok(false) };
        if *word == 0 {
            memory::push(&mut self.dirty, state / 64)?;
        }
        let bit = 1 << (state % 64);
        Ok(std::mem::replace(word, *word | bit) & bit != 0)
    }
}
