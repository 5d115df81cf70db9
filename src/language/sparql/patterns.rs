//! Group graph patterns, translated as SPARQL 1.1, 18.2.2 says.

use super::expressions::all_of;
use super::parser::Parser;
use super::triples::{Block, Section};
use super::variables::InScope;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Step, collect};
use crate::query::expression::Expression;
use crate::{Error, Result};

/// What stands between curly brackets.
pub(super) struct Group {
    pub pattern: Algebra,
    /// They hold for the whole group. In an `OPTIONAL` they also see the variables outside it.
    filters: Vec<Expression>,
    pub in_scope: InScope,
}

impl Group {
    pub fn empty() -> Self {
        Self { pattern: Algebra::UNIT, filters: Vec::new(), in_scope: InScope::default() }
    }

    /// The pattern with its filters, and the variables that are in scope.
    pub fn finish(self) -> (Algebra, InScope) {
        let filter = all_of(self.filters).map(Step::Filter);
        (filter.into_iter().fold(self.pattern, Algebra::then), self.in_scope)
    }

    fn add_step(&mut self, step: Step) {
        self.pattern = std::mem::replace(&mut self.pattern, Algebra::UNIT).then(step);
    }
}

/// The join of two patterns, as one flat list of operands.
pub(super) fn join(left: Algebra, right: Algebra) -> Algebra {
    let operands_of = |pattern| match pattern {
        Algebra::Join(operands) => operands,
        _ => vec![pattern],
    };
    let mut operands = operands_of(left);
    operands.extend(operands_of(right));
    if operands.len() == 1 { operands.remove(0) } else { Algebra::Join(operands) }
}

impl Parser<'_> {
    /// The outermost group of a query or an operation, which is no level of nesting.
    pub(super) fn outer_group(&mut self) -> Result<Group> {
        self.expect("{")?;
        let mut group = Group::empty();
        if self.eat_keyword("SELECT")? {
            let subquery = self.subquery()?;
            self.join_leaf(&mut group, subquery)?;
            self.expect_or("}", "a clause such as ORDER BY or LIMIT,")?;
        } else {
            self.chain(|parser| parser.group_elements(&mut group))?;
        }
        Ok(group)
    }

    pub(super) fn group(&mut self) -> Result<Group> {
        self.nested(Self::outer_group)
    }

    /// All up to and including the closing bracket.
    fn group_elements(&mut self, group: &mut Group) -> Result<()> {
        let mut block = Block::new(Section::Pattern, self.offset());
        loop {
            let needs_dot = self.triples_block(&mut block)?;
            for pattern in block.patterns.drain(..) {
                let pattern = self.match_triple_terms(pattern)?;
                self.join_leaf(group, pattern)?;
            }
            if self.eat("}")? {
                return Ok(());
            }
            if self.nested_pattern(group, &block)? {
                block = Block::new(Section::Pattern, self.offset());
            } else if !self.filter_or_assignment(group)? {
                let expected = if needs_dot {
                    "\".\", \";\", \",\" or \"}\""
                } else {
                    "a triple, a keyword such as FILTER or OPTIONAL, or \"}\""
                };
                return Err(self.expected(expected));
            }
            self.eat(".")?;
        }
    }

    /// Any number of triples with dots between them. Returns whether another would need a dot before it.
    pub(super) fn triples_block(&mut self, block: &mut Block) -> Result<bool> {
        while self.at_triples() {
            self.triples_same_subject(block)?;
            if !self.eat(".")? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds an element that has groups of its own, and returns whether one came next.
    fn nested_pattern(&mut self, group: &mut Group, block: &Block) -> Result<bool> {
        let offset = self.offset();
        if self.at("{") {
            let mut operands = vec![self.operand(group)?];
            while self.eat_keyword("UNION")? {
                operands.push(self.operand(group)?);
            }
            self.join(group, if operands.len() == 1 { operands.remove(0) } else { Algebra::Union(operands) })?;
        } else if self.eat_keyword("OPTIONAL")? {
            let Group { pattern, filters, in_scope } = self.group()?;
            group.in_scope.extend(in_scope);
            group.add_step(Step::Optional(pattern, all_of(filters)));
        } else if self.eat_keyword("MINUS")? {
            group.add_step(Step::Minus(self.group()?.finish().0));
        } else if self.eat_keyword("GRAPH")? {
            let name = self.variable_or_iri(block)?;
            let inner = self.operand(group)?;
            group.in_scope.extend(name.variable());
            self.join(group, Algebra::Graph(name, Box::new(inner)))?;
        } else if self.eat_keyword("SERVICE")? {
            self.eat_keyword("SILENT")?;
            self.variable_or_iri(block)?;
            let message = "SERVICE is not supported: a query reads only this store. To join with an endpoint, use Comunica with trefoil/rdfjs";
            self.refuse_later(Error::usage(message), offset);
            self.operand(group)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// A group whose variables come into the scope of the group around it.
    fn operand(&mut self, outer: &mut Group) -> Result<Algebra> {
        let (pattern, in_scope) = self.group()?.finish();
        outer.in_scope.extend(in_scope);
        Ok(pattern)
    }

    /// Adds a `FILTER`, `BIND` or `VALUES`, and returns whether one came next.
    fn filter_or_assignment(&mut self, group: &mut Group) -> Result<bool> {
        if self.eat_keyword("FILTER")? {
            group.filters.push(self.constraint()?);
        } else if self.eat_keyword("BIND")? {
            let (expression, variable, offset) = self.assignment()?;
            if !group.in_scope.insert(variable) {
                return Err(self.variable_error(
                    offset,
                    variable,
                    "is already bound in this group, so BIND needs another name",
                ));
            }
            group.add_step(Step::Extend(variable, expression));
        } else if self.eat_keyword("VALUES")? {
            let values = self.data_block()?;
            self.join_leaf(group, values)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn join(&mut self, group: &mut Group, operand: Algebra) -> Result<()> {
        if matches!(group.pattern, Algebra::Steps(..)) {
            // A join around the steps, and then perhaps steps around that join.
            self.deepen_chain(2)?;
        }
        group.pattern = join(std::mem::replace(&mut group.pattern, Algebra::UNIT), operand);
        Ok(())
    }

    /// Joins a triple, a path, a table or a subquery, all of whose variables come into scope.
    fn join_leaf(&mut self, group: &mut Group, leaf: Algebra) -> Result<()> {
        group.in_scope.extend(collect(|found| leaf.mentioned(found)));
        self.join(group, leaf)
    }

    /// What follows `VALUES`.
    pub(super) fn data_block(&mut self) -> Result<Algebra> {
        let has_brackets = !self.at_variable();
        let (mut variables, mut seen) = (Vec::new(), InScope::default());
        if has_brackets {
            self.expect_or("(", "a variable")?;
            while self.at_variable() {
                let (offset, variable) = (self.offset(), self.variable()?);
                if !seen.insert(variable) {
                    return Err(self.variable_error(offset, variable, "comes twice in VALUES"));
                }
                variables.push(variable);
            }
            self.expect_or(")", "a variable")?;
        } else {
            variables.push(self.variable()?);
        }
        self.expect("{")?;
        let mut block = Block::new(Section::Values, self.offset());
        let mut cell = |parser: &mut Self, expected| {
            if parser.eat_keyword("UNDEF")? {
                Ok(None)
            } else {
                parser.term(&mut block, expected).map(|slot| slot.term())
            }
        };
        let (mut cells, mut rows) = (Vec::new(), 0);
        while !self.eat("}")? {
            let offset = self.offset();
            rows += 1;
            if !has_brackets {
                memory::push(&mut cells, cell(self, "a value, UNDEF or \"}\"")?)?;
                continue;
            }
            if !self.eat("(")? {
                return Err(self.expected("a row in round brackets or \"}\""));
            }
            while !self.eat(")")? {
                memory::push(&mut cells, cell(self, "a value, UNDEF or \")\"")?)?;
            }
            if cells.len() != rows * variables.len() {
                let message = format!("Each row of this VALUES needs {} values. UNDEF leaves one out", variables.len());
                return Err(self.error(offset, message));
            }
        }
        Ok(Algebra::Values(variables, cells.into(), rows))
    }
}
