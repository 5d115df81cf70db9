//! SeRQL's path expressions, which abbreviate triple patterns.

use super::conditions::same_term;
use super::lexer::Token;
use super::parser::{Parser, SERQL, SESAME};
use crate::query::algebra::{Algebra, Path, Slot, Step, Variable};
use crate::query::expression::Expression;
use crate::schema::entailment::Nearest;
use crate::term::{TermRef, vocabulary as v};
use crate::{Error, Result};

/// The most patterns, filters or optional parts in a group. Nodes such as `{A, B}` multiply the patterns.
const MAX_PATTERNS: usize = 2000;

/// Required patterns and optional groups. The optional ones are matched last, wherever they were written.
#[derive(Debug, Default)]
pub struct Group {
    /// Each with the direct relation that its predicate names, if it names one.
    triples: Vec<([Slot; 3], Option<Nearest>)>,
    /// That the members of each node, such as `{A, B}`, are different terms.
    filters: Vec<Expression>,
    optionals: Vec<(Group, Option<Expression>)>,
    /// The variables for `{}` and for reified statements, including those in the optional groups.
    pub anonymous: Vec<Variable>,
}

impl Group {
    pub fn algebra(&self) -> Algebra {
        let pattern = |&(slots, nearest): &([Slot; 3], Option<Nearest>)| {
            nearest.map_or(Algebra::Triple(slots), |nearest| Algebra::Path(slots[0], Path::Nearest(nearest), slots[2]))
        };
        let optionals =
            self.optionals.iter().map(|(group, condition)| Step::Optional(group.algebra(), condition.clone()));
        self.filters
            .iter()
            .cloned()
            .map(Step::Filter)
            .chain(optionals)
            .fold(Algebra::Join(self.triples.iter().map(pattern).collect()), Algebra::then)
    }

    /// All its triples. A direct predicate becomes the ordinary one.
    pub fn template(&self) -> Vec<[Slot; 3]> {
        self.triples
            .iter()
            .map(|triple| triple.0)
            .chain(self.optionals.iter().flat_map(|optional| optional.0.template()))
            .collect()
    }
}

impl Parser<'_> {
    pub fn paths(&mut self) -> Result<Group> {
        let mut group = Group::default();
        loop {
            if self.eat("[") {
                let inner = self.nested(Self::paths)?;
                self.close_optional(inner, &mut group)?;
            } else {
                let subjects = self.node(&mut group)?;
                self.steps(subjects, &mut group)?;
            }
            if !self.eat(",") {
                return Ok(group);
            }
        }
    }

    fn close_optional(&mut self, mut inner: Group, group: &mut Group) -> Result<()> {
        let condition = if self.eat("where") { Some(self.condition()?) } else { None };
        group.anonymous.append(&mut inner.anonymous);
        if group.optionals.len() == MAX_PATTERNS {
            return Err(self.place(Error::limit("The query has more than 2,000 optional parts in a row")));
        }
        group.optionals.push((inner, condition));
        self.expect("]")
    }

    /// Edges and their objects. Each edge starts from the previous object, or after ";" from the previous subject.
    fn steps(&mut self, mut subjects: Vec<Slot>, group: &mut Group) -> Result<()> {
        loop {
            if self.eat("[") {
                let mut inner = Group::default();
                self.nested(|parser| parser.steps(subjects.clone(), &mut inner))?;
                self.close_optional(inner, group)?;
                if !self.eat(";") {
                    return Ok(());
                }
                continue;
            }
            let ((predicate, nearest), objects) = (self.edge()?, self.node(group)?);
            if group.triples.len() + subjects.len().saturating_mul(objects.len()) > MAX_PATTERNS {
                return Err(self.place(Error::limit("The query joins more than 2,000 patterns")));
            }
            group.triples.extend(
                subjects
                    .iter()
                    .flat_map(|&subject| objects.iter().map(move |&object| ([subject, predicate, object], nearest))),
            );
            if !self.eat(";") {
                if !self.at("[") && !self.at_edge() {
                    return Ok(());
                }
                subjects = objects;
            }
        }
    }

    fn at_edge(&self) -> bool {
        match self.peek(0) {
            Token::Iri(..) | Token::Prefixed(..) => true,
            Token::Name(_) => *self.peek(1) == Token::Symbol("{") && !self.at("from"),
            _ => false,
        }
    }

    fn edge(&mut self) -> Result<(Slot, Option<Nearest>)> {
        if let Some(variable) = self.variable()? {
            return Ok((variable.into(), None));
        }
        let iri = self.iri()?.ok_or_else(|| self.expected("a property"))?;
        let nearest = match iri.strip_prefix(SERQL).or_else(|| iri.strip_prefix(SESAME)) {
            Some("directSubClassOf") => Nearest::Superclass,
            Some("directSubPropertyOf") => Nearest::Superproperty,
            Some("directType") => Nearest::Type,
            _ => return Ok((Slot::Term(self.context.id(TermRef::iri(&iri))?), None)),
        };
        Ok((Slot::Term(nearest.predicate()), Some(nearest)))
    }

    fn node(&mut self, group: &mut Group) -> Result<Vec<Slot>> {
        self.expect("{")?;
        if self.eat("}") {
            return Ok(vec![self.anonymous(group)]);
        }
        let mut members: Vec<Slot> = Vec::new();
        while members.is_empty() || self.eat(",") {
            let member = self.member(group)?;
            for &other in members.iter().filter(|other| other.term().is_none() || member.term().is_none()) {
                group.filters.push(same_term(self.expression_of(other), self.expression_of(member)).negated());
            }
            members.push(member);
            if group.filters.len() + members.len() > MAX_PATTERNS {
                return Err(self.place(Error::limit("A node has too many members")));
            }
        }
        self.expect("}").map(|()| members)
    }

    /// A variable, a term, or a reified statement such as `{A} p {B}`.
    fn member(&mut self, group: &mut Group) -> Result<Slot> {
        if self.at("{") {
            let (subjects, (predicate, _), objects) =
                self.nested(|parser| Ok((parser.node(group)?, parser.edge()?, parser.node(group)?)))?;
            let statement = self.anonymous(group);
            let parts = [
                (v::RDF_TYPE, vec![Slot::Term(v::RDF_STATEMENT)]),
                (v::RDF_SUBJECT, subjects),
                (v::RDF_PREDICATE, vec![predicate]),
                (v::RDF_OBJECT, objects),
            ];
            group.triples.extend(
                parts.iter().flat_map(|(part, values)| {
                    values.iter().map(|&value| ([statement, Slot::Term(*part), value], None))
                }),
            );
            return Ok(statement);
        }
        match self.variable()? {
            Some(variable) => Ok(variable.into()),
            None => {
                let term = self.constant()?.ok_or_else(|| self.expected("a variable, an IRI or a literal"))?;
                self.context.id(term.as_ref()).map(Slot::Term)
            }
        }
    }

    fn anonymous(&mut self, group: &mut Group) -> Slot {
        let variable = self.variables.add(&format!("_{}", self.variables.width()));
        group.anonymous.push(variable);
        variable.into()
    }
}
