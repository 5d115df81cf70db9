//! Projection, grouping and the other solution modifiers, translated as SPARQL 1.1, 18.2.4 says.

use super::expressions::all_of;
use super::lexer::Token;
use super::parser::Parser;
use super::patterns::{Group, join};
use super::variables::InScope;
use crate::Result;
use crate::query::algebra::{Algebra, Grouping, Select, SortKey, Step, Variable, collect};
use crate::query::expression::{Expression, Operator};

/// What stands between `SELECT` and the pattern.
pub(super) struct Projection {
    pub distinct: bool,
    /// Empty for `*`.
    pub columns: Vec<Column>,
    pub offset: usize,
}

pub(super) struct Column {
    pub variable: Variable,
    pub expression: Option<Expression>,
    pub offset: usize,
}

/// A pattern with its modifiers, which has no columns yet.
pub(super) struct Unprojected {
    pub select: Select,
    pub in_scope: InScope,
}

impl Unprojected {
    /// Adds a step that sees the groups, if there are any.
    pub fn add_step(&mut self, step: Step) {
        match &mut self.select.grouping {
            Some(grouping) => grouping.steps.push(step),
            None => self.add_step_before_grouping(step),
        }
    }

    fn add_step_before_grouping(&mut self, step: Step) {
        self.select.pattern = std::mem::replace(&mut self.select.pattern, Algebra::UNIT).then(step);
    }

    pub fn with_columns(self, variables: impl IntoIterator<Item = Variable>) -> Select {
        Select { columns: variables.into_iter().map(|variable| (variable, variable)).collect(), ..self.select }
    }
}

impl Parser<'_> {
    /// What follows `SELECT` in a group. Its variables are its own, and only its columns get the outer ones' names.
    pub(super) fn subquery(&mut self) -> Result<Algebra> {
        let outer = std::mem::take(&mut self.names.scope);
        let projection = self.projection()?;
        let group = self.where_clause(Self::group)?;
        let solutions = self.solution_modifiers(group)?;
        let mut select = self.project(solutions, projection)?;
        self.names.scope = outer;
        for (inner, outer) in &mut select.columns {
            let name = self.names.variables.name(*inner).to_owned();
            *outer = self.names.named(&name);
        }
        Ok(Algebra::Select(Box::new(select)))
    }

    pub(super) fn where_clause(&mut self, group: fn(&mut Self) -> Result<Group>) -> Result<Group> {
        if self.eat_keyword("WHERE")? || self.at("{") { group(self) } else { Err(self.expected("WHERE or \"{\"")) }
    }

    pub(super) fn projection(&mut self) -> Result<Projection> {
        let distinct = self.eat_keyword("DISTINCT")?;
        if !distinct {
            // It allows dropping repeated rows, and so also keeping them.
            self.eat_keyword("REDUCED")?;
        }
        let mut projection = Projection { distinct, columns: Vec::new(), offset: self.offset() };
        if self.eat("*")? {
            return Ok(projection);
        }
        self.names.scope.allows_aggregates = true;
        while self.at_variable() || self.at("(") {
            let offset = self.offset();
            projection.columns.push(if self.at("(") {
                let (expression, variable, _) = self.assignment()?;
                Column { variable, expression: Some(expression), offset }
            } else {
                Column { variable: self.variable()?, expression: None, offset }
            });
        }
        self.names.scope.allows_aggregates = false;
        if self.at(",") {
            return Err(self.error(self.offset(), "There are no commas between the columns of SELECT"));
        }
        if projection.columns.is_empty() || self.at_built_in_call() {
            return Err(self.expected("a variable, \"*\", or an expression in the form (… AS ?name)"));
        }
        Ok(projection)
    }

    pub(super) fn project(&self, mut solutions: Unprojected, projection: Projection) -> Result<Select> {
        solutions.select.distinct = projection.distinct;
        let is_grouped = solutions.select.grouping.is_some();
        if projection.columns.is_empty() {
            if is_grouped {
                return Err(self.error(projection.offset, "A query with GROUP BY or an aggregate cannot select *"));
            }
            let variables = self.names.star(&solutions.in_scope);
            return Ok(solutions.with_columns(variables));
        }
        let (mut variables, mut selected) = (Vec::new(), InScope::default());
        for Column { variable, expression, offset } in projection.columns {
            let own_value = Expression::Variable(variable);
            if is_grouped
                && let Some(stray) = first_outside(expression.as_ref().unwrap_or(&own_value), &solutions.in_scope)
            {
                return Err(self.variable_error(offset, stray, "is neither in GROUP BY nor within an aggregate"));
            }
            let is_new = selected.insert(variable);
            if let Some(expression) = expression {
                if !solutions.in_scope.insert(variable) || !is_new {
                    return Err(self.variable_error(offset, variable, "is already in use, so AS needs another name"));
                }
                solutions.add_step(Step::Extend(variable, expression));
            }
            variables.extend(is_new.then_some(variable));
        }
        Ok(solutions.with_columns(variables))
    }

    /// All the clauses that may follow the pattern of a query.
    pub(super) fn solution_modifiers(&mut self, group: Group) -> Result<Unprojected> {
        let (pattern, in_scope) = group.finish();
        let mut solutions = Unprojected { select: Select::new(pattern, &[]), in_scope };
        if self.eat_keyword("GROUP")? {
            self.group_clause(&mut solutions)?;
        }
        self.names.scope.allows_aggregates = true;
        let having = self.having_clause()?;
        if self.eat_keyword("ORDER")? {
            solutions.select.order = self.order_clause()?;
        }
        self.names.scope.allows_aggregates = false;
        self.slice_clauses(&mut solutions.select)?;

        let aggregates = std::mem::take(&mut self.names.scope.aggregates);
        if !aggregates.is_empty() && solutions.select.grouping.is_none() {
            solutions.select.grouping = Some(no_keys());
            solutions.in_scope.clear();
        }
        if let Some(grouping) = &mut solutions.select.grouping {
            solutions.in_scope.extend(aggregates.iter().map(|&(variable, _)| variable));
            grouping.aggregates = aggregates;
        }
        if let Some(condition) = having {
            solutions.add_step(Step::Filter(condition));
        }
        if self.eat_keyword("VALUES")? {
            let values = self.data_block()?;
            solutions.in_scope.extend(collect(|found| values.mentioned(found)));
            match &mut solutions.select.grouping {
                Some(grouping) => grouping.values = Some(values),
                None => solutions.select.pattern = join(solutions.select.pattern, values),
            }
        }
        Ok(solutions)
    }

    fn group_clause(&mut self, solutions: &mut Unprojected) -> Result<()> {
        self.expect_keyword("BY")?;
        let (mut grouping, mut visible) = (no_keys(), InScope::default());
        let mut add_key = |grouping: &mut Grouping, key| grouping.keys.extend(visible.insert(key).then_some(key));
        let mut aliases = Vec::new();
        loop {
            let (expression, alias) = self.group_condition()?;
            let key = match (expression, alias) {
                (Expression::Variable(variable), _) => variable,
                (expression, _) => {
                    let key =
                        alias.filter(|&alias| solutions.in_scope.insert(alias)).unwrap_or_else(|| self.names.hidden());
                    solutions.add_step_before_grouping(Step::Extend(key, expression));
                    key
                }
            };
            add_key(&mut grouping, key);
            match alias {
                Some(alias) if alias == key => {}
                Some(alias) if solutions.in_scope.insert(alias) => {
                    solutions.add_step_before_grouping(Step::Extend(alias, Expression::Variable(key)));
                    add_key(&mut grouping, alias);
                }
                // The pattern binds this name too. Aggregates see that value, and the groups get the key's.
                Some(alias) => aliases.push((alias, key)),
                None => {}
            }
            if !self.at_variable() && !self.at_constraint() {
                break;
            }
        }
        for (alias, key) in aliases {
            if visible.insert(alias) {
                grouping.steps.push(Step::Extend(alias, Expression::Variable(key)));
            }
        }
        solutions.select.grouping = Some(grouping);
        solutions.in_scope = visible;
        Ok(())
    }

    /// What to group by, and the name that `AS` gives it.
    fn group_condition(&mut self) -> Result<(Expression, Option<Variable>)> {
        if !self.eat("(")? {
            return Ok((self.variable_or_constraint()?, None));
        }
        let expression = self.expression()?;
        let alias = if self.eat_keyword("AS")? { Some(self.variable()?) } else { None };
        self.expect(")")?;
        Ok((expression, alias))
    }

    fn variable_or_constraint(&mut self) -> Result<Expression> {
        if self.at_variable() {
            self.variable().map(Expression::Variable)
        } else if self.at_constraint() {
            self.constraint()
        } else {
            Err(self.expected_expression("a variable, a call, or an expression in round brackets"))
        }
    }

    fn having_clause(&mut self) -> Result<Option<Expression>> {
        let mut conditions = Vec::new();
        if self.eat_keyword("HAVING")? {
            while conditions.is_empty() || self.at_constraint() {
                conditions.push(self.constraint()?);
            }
        }
        Ok(all_of(conditions))
    }

    fn order_clause(&mut self) -> Result<Vec<SortKey>> {
        self.expect_keyword("BY")?;
        let mut keys = Vec::new();
        loop {
            let descending = self.eat_keyword("DESC")?;
            let expression = if descending || self.eat_keyword("ASC")? {
                if !self.at("(") {
                    return Err(self.expected("what to order by in round brackets, as in DESC(?x)"));
                }
                self.bracketed_expression()?
            } else if keys.is_empty() || self.at_variable() || self.at_constraint() {
                self.variable_or_constraint()?
            } else {
                return Ok(keys);
            };
            keys.push(SortKey { expression, descending });
        }
    }

    /// `LIMIT` and `OFFSET`, in either order.
    fn slice_clauses(&mut self, select: &mut Select) -> Result<()> {
        select.limit = self.count_after("LIMIT")?;
        select.offset = self.count_after("OFFSET")?.unwrap_or(0);
        if select.limit.is_none() {
            select.limit = self.count_after("LIMIT")?;
        }
        Ok(())
    }

    fn count_after(&mut self, keyword: &'static str) -> Result<Option<u64>> {
        if !self.eat_keyword(keyword)? {
            return Ok(None);
        }
        if self.token != Token::Number("integer") || self.at_signed_number() {
            return Err(self.expected("a whole number without a sign"));
        }
        // No result has more rows than this, so any larger count means the same.
        let count = self.lexer.spelling().parse().unwrap_or(u64::MAX);
        self.advance()?;
        Ok(Some(count))
    }
}

fn no_keys() -> Grouping {
    Grouping { keys: Vec::new(), aggregates: Vec::new(), steps: Vec::new(), values: None }
}

/// The first variable whose value an expression needs and that is not in scope.
/// `BOUND`, `COALESCE` and `EXISTS` have a meaning for an unbound variable, so they need none.
fn first_outside(expression: &Expression, in_scope: &InScope) -> Option<Variable> {
    match expression {
        Expression::Variable(variable) if !in_scope.contains(variable) => Some(*variable),
        Expression::Call(Operator::Coalesce, _) => None,
        Expression::Call(_, arguments) => arguments.iter().find_map(|argument| first_outside(argument, in_scope)),
        _ => None,
    }
}
