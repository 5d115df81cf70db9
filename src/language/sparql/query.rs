//! The four forms of a query.

use super::GraphNames;
use super::constants::Constants;
use super::lexer::Token;
use super::parser::Parser;
use super::patterns::Group;
use super::select::{Column, Projection, Unprojected};
use crate::Result;
use crate::query::Form;
use crate::query::algebra::{Select, Step, Variable, Variables, collect};
use crate::query::expression::{Expression, Function};
use crate::term::Term;

/// A query whose ids are still those of its `constants`.
pub(super) struct ParsedQuery {
    pub form: Form,
    pub select: Select,
    pub dataset: Option<GraphNames>,
    pub variables: Variables,
    pub constants: Constants,
    pub base: Option<String>,
}

type Body = (Form, Select, Option<GraphNames>);

impl Parser<'_> {
    pub(super) fn query(&mut self) -> Result<ParsedQuery> {
        self.prologue()?;
        let (form, select, dataset) = if self.eat_keyword("SELECT")? {
            self.select_query()?
        } else if self.eat_keyword("ASK")? {
            self.ask_query()?
        } else if self.eat_keyword("CONSTRUCT")? {
            self.construct_query()?
        } else if self.eat_keyword("DESCRIBE")? {
            self.describe_query()?
        } else {
            return Err(self.expected("SELECT, ASK, CONSTRUCT or DESCRIBE"));
        };
        if self.token != Token::End {
            return Err(self.expected(
                "the end of the query, or in this order GROUP BY, HAVING, ORDER BY, LIMIT, OFFSET or VALUES",
            ));
        }
        Ok(ParsedQuery {
            form,
            select,
            dataset,
            variables: std::mem::take(&mut self.names.variables),
            constants: std::mem::take(&mut self.constants),
            base: self.base.as_ref().map(|base| base.as_str().to_owned()),
        })
    }

    /// Any number of `FROM` or `USING` clauses.
    pub(super) fn dataset_clauses(&mut self, keyword: &'static str) -> Result<Option<GraphNames>> {
        let (mut default, mut named) = (Vec::new(), Vec::new());
        while self.eat_keyword(keyword)? {
            let graphs = if self.eat_keyword("NAMED")? { &mut named } else { &mut default };
            graphs.push(self.iri()?);
        }
        Ok((!default.is_empty() || !named.is_empty()).then_some(GraphNames { default, named: Some(named) }))
    }

    fn solutions(&mut self) -> Result<Unprojected> {
        let group = self.where_clause(Self::outer_group)?;
        self.solution_modifiers(group)
    }

    fn select_query(&mut self) -> Result<Body> {
        let projection = self.projection()?;
        let dataset = self.dataset_clauses("FROM")?;
        let solutions = self.solutions()?;
        Ok((Form::Select, self.project(solutions, projection)?, dataset))
    }

    fn ask_query(&mut self) -> Result<Body> {
        let dataset = self.dataset_clauses("FROM")?;
        let mut select = self.solutions()?.select;
        select.order.clear();
        // Repeated solutions matter only if some are to be passed over.
        select.distinct = select.offset == 0;
        select.limit = Some(select.limit.map_or(1, |limit| limit.min(1)));
        Ok((Form::Ask, select, dataset))
    }

    fn construct_query(&mut self) -> Result<Body> {
        let (template, dataset);
        if self.at("{") {
            template = self.triple_template()?;
            dataset = self.dataset_clauses("FROM")?;
        } else {
            dataset = self.dataset_clauses("FROM")?;
            if !self.eat_keyword("WHERE")? {
                return Err(self.expected("a template in curly brackets, or WHERE"));
            }
            // In the short form, the same text is first the template and then the pattern.
            let start = self.offset();
            template = self.triple_template()?;
            self.resume_at(start)?;
        }
        let mut solutions = self.solutions()?;

        // Triple terms are made within the solution, and so their blank nodes must be too.
        let quoted = collect(|found| {
            found.extend(template.triple_terms.iter().flat_map(|(_, parts)| parts).filter_map(|part| part.variable()))
        });
        let (early, blanks): (Vec<Variable>, _) =
            template.blank_nodes.iter().partition(|blank| quoted.binary_search(blank).is_ok());
        for blank in early {
            solutions.add_step(Step::Extend(blank, Expression::function(Function::BNode, Vec::new())));
        }
        for &(variable, parts) in &template.triple_terms {
            solutions.add_step(self.build_triple_term(variable, parts)?);
        }
        let mut columns = collect(|found| template.mentioned(found));
        columns.retain(|variable| blanks.binary_search(variable).is_err());
        let template = template.quads.iter().map(|quad| quad.triple).collect();
        Ok((
            Form::Construct { template, blanks, distinct: true, slice: (0, None) },
            solutions.with_columns(columns),
            dataset,
        ))
    }

    fn describe_query(&mut self) -> Result<Body> {
        let mut projection = Projection { distinct: false, columns: Vec::new(), offset: self.offset() };
        if !self.eat("*")? {
            while projection.columns.is_empty() || self.at_variable() || self.at_iri() {
                projection.columns.push(self.described()?);
            }
        }
        let dataset = self.dataset_clauses("FROM")?;
        let has_pattern = self.eat_keyword("WHERE")? || self.at("{");
        let group = if has_pattern { self.outer_group()? } else { Group::empty() };
        let solutions = self.solution_modifiers(group)?;
        let select = if projection.columns.is_empty() {
            let variables = self.names.star(&solutions.in_scope);
            solutions.with_columns(variables)
        } else {
            self.project(solutions, projection)?
        };
        Ok((Form::Describe, select, dataset))
    }

    /// A variable or an IRI to describe, as a column.
    fn described(&mut self) -> Result<Column> {
        let offset = self.offset();
        if self.at_variable() {
            return Ok(Column { variable: self.variable()?, expression: None, offset });
        }
        if !self.at_iri() {
            return Err(self.expected("an IRI, a variable or \"*\""));
        }
        self.count_variable()?;
        let iri = Expression::Constant(Term::iri(&self.iri()?));
        Ok(Column { variable: self.names.hidden(), expression: Some(iri), offset })
    }
}
