//! From the text of a regular expression to its program.

use std::rc::Rc;

use super::{Class, Flags, Instruction, Regex};
use crate::query::MAX_NESTING;

const MOST_INSTRUCTIONS: usize = 100_000;

type Program = Vec<Instruction>;

struct Compiler<'a> {
    rest: &'a str,
    regex: Regex,
    ignore_space: bool,
    depth: usize,
}

impl Regex {
    /// `None` if the pattern or the flags are malformed.
    pub fn new(pattern: &str, flags: &str) -> Option<Self> {
        flags.chars().all(|flag| "smixq".contains(flag)).then_some(())?;
        let (pattern, inline) = pattern.strip_prefix("(?i)").map_or((pattern, false), |rest| (rest, true));
        let has = |flag| flags.contains(flag);
        let own = Flags { dot_all: has('s'), multiline: has('m'), ignore_case: has('i') || inline, literal: has('q') };
        let regex = Self { program: Vec::new(), flags: own, groups: vec![0], registers: 2 };
        if own.literal {
            return Some(Self { program: pattern.chars().map(Instruction::Character).collect(), ..regex });
        }
        let mut compiler = Compiler { rest: pattern, regex, ignore_space: has('x'), depth: 0 };
        let program = compiler.alternatives()?;
        compiler.rest.is_empty().then_some(Self { program, ..compiler.regex })
    }
}

impl Compiler<'_> {
    fn take(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn skip_space(&mut self) {
        if self.ignore_space {
            self.rest = self.rest.trim_start();
        }
    }

    fn alternatives(&mut self) -> Option<Program> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_NESTING)?;
        let (mut program, mut start, mut exits) = (Program::new(), 0, Vec::new());
        loop {
            self.skip_space();
            if self.take("|") {
                program.insert(start, Instruction::Split(1, (program.len() - start) as isize + 2));
                exits.push(program.len());
                program.push(Instruction::Jump(0));
                start = program.len();
            } else if self.rest.is_empty() || self.rest.starts_with(')') {
                break;
            } else {
                let atom = self.atom()?;
                program.extend(self.quantified(atom)?);
            }
            (program.len() <= MOST_INSTRUCTIONS).then_some(())?;
        }
        for exit in exits {
            program[exit] = Instruction::Jump((program.len() - exit) as isize);
        }
        self.depth -= 1;
        Some(program)
    }

    fn atom(&mut self) -> Option<Program> {
        let class = |class| Instruction::Class(Rc::new(class));
        Some(vec![match self.next()? {
            '(' if self.take("?:") => return self.alternatives().filter(|_| self.take(")")),
            '(' => {
                let register = self.regex.registers;
                self.regex.registers += 2;
                self.regex.groups.push(register);
                let inner = self.alternatives().filter(|_| self.take(")"))?;
                return Some(
                    [vec![Instruction::Save(register)], inner, vec![Instruction::Save(register + 1)]].concat(),
                );
            }
            '[' => class(self.bracket()?),
            '.' => class(Class::Named(if self.regex.flags.dot_all {
                |_| true
            } else {
                |character| !matches!(character, '\n' | '\r')
            })),
            '^' => Instruction::Start,
            '$' => Instruction::End,
            '*' | '+' | '?' => return None,
            '\\' if self.take("b") => Instruction::Boundary(true),
            '\\' if self.take("B") => Instruction::Boundary(false),
            '\\' if self.rest.starts_with(|digit| matches!(digit, '1'..='9')) => {
                Instruction::Again(self.next()?.to_digit(10)? as usize)
            }
            '\\' => match self.escape()? {
                Class::Range(character, _) => Instruction::Character(character),
                other => class(other),
            },
            character => Instruction::Character(character),
        }])
    }

    fn escape(&mut self) -> Option<Class> {
        let letter = self.next()?;
        let class = match letter {
            'n' | 'r' | 't' => {
                return ['\n', '\r', '\t'].get("nrt".find(letter)?).map(|&control| Class::Range(control, control));
            }
            'p' | 'P' => {
                let (name, rest) = self.rest.strip_prefix('{')?.split_once('}')?;
                self.rest = rest;
                Class::of_category(name)?
            }
            _ if letter.is_ascii_alphanumeric() => Class::of_escape(letter.to_ascii_lowercase())?,
            _ => return Some(Class::Range(letter, letter)),
        };
        Some(if letter.is_ascii_uppercase() { Class::Not(Box::new(class)) } else { class })
    }

    fn bracket(&mut self) -> Option<Class> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_NESTING)?;
        let (negated, mut parts) = (self.take("^"), Vec::new());
        while parts.is_empty() || !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            let part = self.member()?;
            let is_range = !self.rest.starts_with("-]")
                && !self.rest.starts_with("-[")
                && matches!(part, Class::Range(..))
                && self.take("-");
            parts.push(match (&part, if is_range { Some(self.member()?) } else { None }) {
                (&Class::Range(first, _), Some(Class::Range(last, _))) if first <= last => Class::Range(first, last),
                (_, None) => part,
                _ => return None,
            });
        }
        let class = if negated { Class::Not(Box::new(Class::AnyOf(parts))) } else { Class::AnyOf(parts) };
        let class = if self.take("-[") { Class::Without(Box::new([class, self.bracket()?])) } else { class };
        self.depth -= 1;
        self.take("]").then_some(class)
    }

    fn member(&mut self) -> Option<Class> {
        match self.next()? {
            '\\' => self.escape(),
            character => Some(Class::Range(character, character)),
        }
    }

    fn quantified(&mut self, atom: Program) -> Option<Program> {
        self.skip_space();
        let (least, most): (usize, Option<usize>) = match self.rest.chars().next() {
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some('?') => (0, Some(1)),
            Some('{') => {
                let (bounds, _) = self.rest[1..].split_once('}')?;
                let (least, most) = bounds.split_once(',').unwrap_or((bounds, bounds));
                self.rest = &self.rest[bounds.len() + 1..];
                (least.parse().ok()?, if most.is_empty() { None } else { Some(most.parse().ok()?) })
            }
            _ => return Some(atom),
        };
        self.next();
        let (lazy, len) = (self.take("?"), atom.len() as isize);
        let split = |skip| if lazy { Instruction::Split(skip, 1) } else { Instruction::Split(1, skip) };
        (most.unwrap_or(least).checked_mul(atom.len() + 1)? <= MOST_INSTRUCTIONS).then_some(())?;
        let mut program: Program = (0..least).flat_map(|_| atom.iter().cloned()).collect();
        if let Some(most) = most {
            for left in (1..=most.checked_sub(least)?).rev() {
                program.push(split(left as isize * (len + 1)));
                program.extend_from_slice(&atom);
            }
        } else {
            let register = self.regex.registers;
            self.regex.registers += 1;
            program.extend([split(len + 4), Instruction::Save(register)]);
            program.extend(atom);
            program.extend([Instruction::Advanced(register), Instruction::Jump(-len - 3)]);
        }
        Some(program)
    }
}
