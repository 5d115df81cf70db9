//! The grammar of SPARQL Update. The shorthands become the few operations that [`Update`](super::Update) carries out.

use super::GraphNames;
use super::constants::Constants;
use super::lexer::Token;
use super::parser::{Grammar, Parser};
use super::templates::{QuadPattern, Template};
use super::triples::Section;
use super::variables::Labels;
use crate::query::algebra::{Algebra, Slot, Variables};
use crate::term::Term;
use crate::{Error, Result};

#[derive(Debug)]
pub(super) enum Operation {
    Modify(Box<Modify>),
    /// The copying that `ADD`, `COPY` and `MOVE` do.
    Transfer(Box<Modify>),
    Clear(Target),
    /// Fails if the graph holds a triple.
    RequireAbsent(String),
    /// Fails unless the graph holds a triple.
    RequirePresent(String),
}

#[derive(Debug)]
pub(super) enum Target {
    Default,
    Graph(String),
    AllNamed,
    All,
}

/// For each solution of a pattern, quads to delete and quads to insert. Its ids are those of its `constants`.
#[derive(Debug)]
pub(super) struct Modify {
    pub delete: Template,
    pub insert: Template,
    pub pattern: Algebra,
    /// From `USING` or `WITH`.
    pub dataset: Option<GraphNames>,
    pub variables: Variables,
    pub constants: Constants,
    pub base: Option<String>,
}

/// The operations so far.
#[derive(Default)]
struct Request {
    operations: Vec<Operation>,
    /// No two `INSERT DATA` of a request may share a label.
    data_labels: Labels,
}

impl Parser<'_> {
    pub(super) fn update(&mut self) -> Result<Vec<Operation>> {
        let mut request = Request::default();
        self.prologue()?;
        if self.grammar == Grammar::Lenient && self.eat(";")? && self.token != Token::End {
            return Err(self.expected("the end of the update"));
        }
        while self.token != Token::End {
            self.operation(&mut request)?;
            if self.token != Token::End {
                self.expect_or(";", "the end of the update")?;
                self.prologue()?;
            }
        }
        Ok(request.operations)
    }

    fn operation(&mut self, request: &mut Request) -> Result<()> {
        let (offset, operations) = (self.offset(), &mut request.operations);
        if self.eat_keyword("LOAD")? {
            self.load(offset)?;
        } else if self.eat_keyword("CLEAR")? || self.eat_keyword("DROP")? {
            self.eat_keyword("SILENT")?;
            operations.push(Operation::Clear(self.target()?));
        } else if self.eat_keyword("CREATE")? {
            let is_silent = self.eat_keyword("SILENT")?;
            self.expect_keyword("GRAPH")?;
            let graph = self.iri()?;
            operations.extend((!is_silent).then_some(Operation::RequireAbsent(graph)));
        } else if self.eat_keyword("ADD")? {
            self.transfer(Transfer::Add, operations)?;
        } else if self.eat_keyword("COPY")? {
            self.transfer(Transfer::Copy, operations)?;
        } else if self.eat_keyword("MOVE")? {
            self.transfer(Transfer::Move, operations)?;
        } else {
            let modify = self.modify(&mut request.data_labels)?;
            operations.push(Operation::Modify(Box::new(modify)));
        }
        Ok(())
    }

    /// An update never fetches, so `LOAD` always fails, which `SILENT` hides.
    fn load(&mut self, offset: usize) -> Result<()> {
        let is_silent = self.eat_keyword("SILENT")?;
        let source = self.iri()?;
        if self.eat_keyword("INTO")? {
            self.expect_keyword("GRAPH")?;
            self.iri()?;
        }
        if !is_silent {
            let message = format!(
                "LOAD is not supported, as an update never fetches. Call store.load(\"{source}\", {{ graph }})"
            );
            self.refuse_later(Error::usage(message), offset);
        }
        Ok(())
    }

    fn target(&mut self) -> Result<Target> {
        if self.eat_keyword("GRAPH")? {
            return self.iri().map(Target::Graph);
        }
        for (keyword, target) in [("DEFAULT", Target::Default), ("NAMED", Target::AllNamed), ("ALL", Target::All)] {
            if self.eat_keyword(keyword)? {
                return Ok(target);
            }
        }
        Err(self.expected("GRAPH, DEFAULT, NAMED or ALL"))
    }

    /// A graph's name, or `None` for `DEFAULT`.
    fn graph_or_default(&mut self) -> Result<Option<String>> {
        if self.eat_keyword("DEFAULT")? {
            Ok(None)
        } else if self.eat_keyword("GRAPH")? || self.at_iri() {
            self.iri().map(Some)
        } else {
            Err(self.expected("a graph's IRI or DEFAULT"))
        }
    }

    fn graph_slot(&mut self, name: Option<&str>) -> Result<Option<Slot>> {
        name.map(|name| self.constant(Term::iri(name))).transpose()
    }

    /// `ADD`, `COPY` and `MOVE`, as the operations that SPARQL 1.1 Update, 3.2 gives as their equivalents.
    fn transfer(&mut self, kind: Transfer, operations: &mut Vec<Operation>) -> Result<()> {
        let is_silent = self.eat_keyword("SILENT")?;
        let source = self.graph_or_default()?;
        self.expect_keyword("TO")?;
        let target = self.graph_or_default()?;
        if source == target {
            return Ok(());
        }
        let clear = |graph: &Option<String>| Operation::Clear(graph.clone().map_or(Target::Default, Target::Graph));
        if kind != Transfer::Add {
            // A mistyped source would otherwise empty the target.
            operations.extend(source.clone().filter(|_| !is_silent).map(Operation::RequirePresent));
            operations.push(clear(&target));
        }
        let triple = [(); 3].map(|()| self.names.hidden().into());
        let pattern = in_graph(self.graph_slot(source.as_deref())?, Algebra::Triple(triple));
        let quads = vec![QuadPattern { triple, graph: self.graph_slot(target.as_deref())? }];
        let modify = self.finish_modify(Template::default(), Template { quads, ..Template::default() }, pattern, None);
        operations.push(Operation::Transfer(Box::new(modify)));
        operations.extend((kind == Transfer::Move).then(|| clear(&source)));
        Ok(())
    }

    /// Any operation that starts with `INSERT`, `DELETE` or `WITH`.
    fn modify(&mut self, data_labels: &mut Labels) -> Result<Modify> {
        let with = if self.eat_keyword("WITH")? { Some(self.iri()?) } else { None };
        let (mut delete, mut insert) = (Template::default(), Template::default());
        let deletes = self.eat_keyword("DELETE")?;
        if deletes {
            if with.is_none() && self.eat_keyword("DATA")? {
                delete = self.quad_template(Section::DeleteData)?;
                return Ok(self.finish_modify(delete, insert, Algebra::UNIT, None));
            }
            let is_own_pattern = with.is_none() && self.eat_keyword("WHERE")?;
            delete = self.quad_template(Section::DeleteTemplate)?;
            if is_own_pattern {
                let pattern = self.as_pattern(&delete)?;
                return Ok(self.finish_modify(delete, insert, pattern, None));
            }
        }
        if self.eat_keyword("INSERT")? {
            if with.is_none() && !deletes && self.eat_keyword("DATA")? {
                self.names.labels = std::mem::take(data_labels);
                insert = self.quad_template(Section::InsertData)?;
                *data_labels = std::mem::take(&mut self.names.labels);
                return Ok(self.finish_modify(delete, insert, Algebra::UNIT, None));
            }
            insert = self.quad_template(Section::Template)?;
            self.names.labels.clear();
        } else if !deletes {
            let others = "INSERT, DELETE, WITH, CLEAR, DROP, CREATE, ADD, COPY, MOVE or LOAD";
            return Err(self.expected(if with.is_some() { "INSERT or DELETE" } else { others }));
        }
        let using = self.dataset_clauses("USING")?;
        if !self.eat_keyword("WHERE")? {
            return Err(self.expected("WHERE, which only INSERT DATA and DELETE DATA do without"));
        }
        let (pattern, _) = self.outer_group()?.finish();
        let default_graph = self.graph_slot(with.as_deref())?;
        for quad in delete.quads.iter_mut().chain(&mut insert.quads) {
            quad.graph = quad.graph.or(default_graph);
        }
        let dataset = using.or(with.map(|graph| GraphNames { default: vec![graph], named: None }));
        Ok(self.finish_modify(delete, insert, pattern, dataset))
    }

    /// The pattern of `DELETE WHERE`.
    fn as_pattern(&mut self, template: &Template) -> Result<Algebra> {
        self.names.triple_terms.extend(template.triple_terms.iter().copied());
        let mut operands = Vec::new();
        for quads in template.quads.chunk_by(|one, other| one.graph == other.graph) {
            let triples = quads.iter().map(|quad| self.match_triple_terms(Algebra::Triple(quad.triple)));
            operands.push(in_graph(quads[0].graph, Algebra::Join(triples.collect::<Result<_>>()?)));
        }
        Ok(Algebra::Join(operands))
    }

    /// Takes all that the parser has gathered, so that the next operation starts afresh.
    fn finish_modify(
        &mut self,
        delete: Template,
        insert: Template,
        pattern: Algebra,
        dataset: Option<GraphNames>,
    ) -> Modify {
        let (variables, constants) = (std::mem::take(&mut self.names).variables, std::mem::take(&mut self.constants));
        let base = self.base.as_ref().map(|base| base.as_str().to_owned());
        Modify { delete, insert, pattern, dataset, variables, constants, base }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Transfer {
    Add,
    Copy,
    Move,
}

fn in_graph(graph: Option<Slot>, pattern: Algebra) -> Algebra {
    match graph {
        Some(name) => Algebra::Graph(name, Box::new(pattern)),
        None => pattern,
    }
}
