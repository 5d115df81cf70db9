//! A depth-first walk of the library's NFA, which finds groups and back-references and keeps to the query's deadline.
//!
//! It remembers at which positions each branching state has failed, so its time is linear in the text. That is not
//! possible with back-references, where the outcome also depends on what the groups hold.

use std::ops::Range;

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

use super::parse::Groups;
use crate::Result;
use crate::compact::memory;
use crate::query::Guard;

/// Failures are remembered if that takes no more bits than this.
const MAX_MEMO_BITS: u64 = 1 << 30;

/// The value of a register that holds no position.
const UNSET: usize = usize::MAX;

pub struct Program {
    nfa: NFA,
    groups: Groups,
    /// For each state, how many branching states come before it.
    branch_numbers: Vec<usize>,
    branch_count: usize,
}

impl Program {
    pub fn new(nfa: NFA, groups: Groups) -> Self {
        let (mut branch_numbers, mut branch_count) = (Vec::new(), 0);
        for state in nfa.states() {
            branch_numbers.push(branch_count);
            branch_count += usize::from(matches!(state, State::Union { .. } | State::BinaryUnion { .. }));
        }
        Self { nfa, groups, branch_numbers, branch_count }
    }

    /// The number of groups, with the whole match.
    pub fn group_count(&self) -> usize {
        self.groups.captures.len()
    }
}

/// What is left to do when the current path fails.
enum Frame {
    Try(StateID, usize),
    Restore { register: usize, position: usize },
}

/// The state of matching against one text.
pub struct Backtracker<'a> {
    program: &'a Program,
    text: &'a str,
    guard: &'a Guard,
    /// For each branching state, where the current path last passed it. Then the start and end of each capture.
    registers: Vec<usize>,
    stack: Vec<Frame>,
    /// A bit for each position and branching state that has been tried. Empty if failures are not remembered.
    tried: Vec<u64>,
}

impl<'a> Backtracker<'a> {
    pub fn new(program: &'a Program, text: &'a str, guard: &'a Guard) -> Result<Self> {
        let bits = program.branch_count as u64 * (text.len() as u64 + 1);
        let remembers = bits <= MAX_MEMO_BITS && program.groups.back_references.is_empty();
        let tried = memory::filled(0, if remembers { bits.div_ceil(64) as usize } else { 0 })?;
        let registers = vec![UNSET; program.branch_count + program.nfa.group_info().slot_len()];
        Ok(Self { program, text, guard, registers, stack: Vec::new(), tried })
    }

    /// The first match from an offset on. After a match, the offset must be its end.
    pub fn find(&mut self, from: usize) -> Result<Option<Range<usize>>> {
        self.registers.fill(UNSET);
        self.stack.clear();
        // The states that the previous match passed at its end have not failed.
        if !self.tried.is_empty() {
            let width = self.program.branch_count;
            (from * width..(from + 1) * width).for_each(|bit| self.tried[bit / 64] &= !(1 << (bit % 64)));
        }
        let last_start = if self.program.nfa.is_always_start_anchored() { 0 } else { self.text.len() };
        for start in (from..=last_start).filter(|&start| self.text.is_char_boundary(start)) {
            self.stack.push(Frame::Try(self.program.nfa.start_anchored(), start));
            while let Some(frame) = self.stack.pop() {
                match frame {
                    Frame::Restore { register, position } => self.registers[register] = position,
                    Frame::Try(state, at) => {
                        if let Some(end) = self.follow(state, at)? {
                            return Ok(Some(start..end));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// What a group holds, which is nothing if it has not matched.
    pub fn group(&self, number: usize) -> &'a str {
        let slots = &self.registers[self.program.branch_count..];
        let capture = self.program.groups.captures.get(number);
        capture.and_then(|capture| self.text.get(*slots.get(2 * capture)?..slots[2 * capture + 1])).unwrap_or_default()
    }

    /// Takes the first choice at each branch, and returns where the match ends if that path has one.
    fn follow(&mut self, mut id: StateID, mut at: usize) -> Result<Option<usize>> {
        let (nfa, bytes) = (&self.program.nfa, self.text.as_bytes());
        loop {
            self.guard.tick()?;
            let step = match nfa.state(id) {
                State::ByteRange { trans } => trans.matches(bytes, at).then_some((trans.next, 1)),
                State::Sparse(transitions) => transitions.matches(bytes, at).map(|next| (next, 1)),
                State::Dense(transitions) => transitions.matches(bytes, at).map(|next| (next, 1)),
                State::Look { look, next } => nfa.look_matcher().matches(*look, bytes, at).then_some((*next, 0)),
                State::Union { alternates } => self.branch(id, alternates, at)?.map(|next| (next, 0)),
                State::BinaryUnion { alt1, alt2 } => self.branch(id, &[*alt1, *alt2], at)?.map(|next| (next, 0)),
                State::Capture { next, slot, .. } => self.capture(slot.as_usize(), at)?.map(|len| (*next, len)),
                State::Fail => None,
                State::Match { .. } => return Ok(Some(at)),
            };
            let Some((next, len)) = step else { return Ok(None) };
            (id, at) = (next, at + len);
        }
    }

    /// Saves the other choices and returns the first, unless this state has been tried here.
    fn branch(&mut self, id: StateID, choices: &[StateID], at: usize) -> Result<Option<StateID>> {
        let number = self.program.branch_numbers[id.as_usize()];
        if self.tried.is_empty() {
            // Without this, a repetition of something empty would never end.
            if self.registers[number] == at {
                return Ok(None);
            }
            self.set_register(number, at)?;
        } else {
            let bit = at * self.program.branch_count + number;
            let (word, mask) = (&mut self.tried[bit / 64], 1 << (bit % 64));
            if *word & mask != 0 {
                return Ok(None);
            }
            *word |= mask;
        }
        for &choice in choices.iter().skip(1).rev() {
            memory::push(&mut self.stack, Frame::Try(choice, at))?;
        }
        Ok(choices.first().copied())
    }

    /// Passes the start or end of a capture. Returns the bytes that this takes, or `None` if a back-reference fails.
    fn capture(&mut self, slot: usize, at: usize) -> Result<Option<usize>> {
        let mut references = self.program.groups.back_references.iter();
        match references.find(|(capture, _)| 2 * capture == slot) {
            Some(&(_, group)) => {
                let repeated = self.group(group);
                self.guard.spend((repeated.len() / 64) as u32)?;
                Ok(self.text.as_bytes()[at..].starts_with(repeated.as_bytes()).then_some(repeated.len()))
            }
            None => self.set_register(self.program.branch_count + slot, at).map(|()| Some(0)),
        }
    }

    fn set_register(&mut self, register: usize, at: usize) -> Result<()> {
        let position = std::mem::replace(&mut self.registers[register], at);
        memory::push(&mut self.stack, Frame::Restore { register, position })
    }
}
