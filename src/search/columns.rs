//! Reading the values that a path leads to, for `show` and for `sort`.

use foldhash::HashMap;

use super::compile::{Compiler, HIT};
use super::resolve::{Condition, ordered};
use crate::Result;
use crate::compact::memory;
use crate::query::algebra::{Algebra, Path};
use crate::term::TermId;

impl Compiler<'_> {
    /// The values of a path for each resource, in ascending order.
    pub(super) fn column(&self, resources: &[TermId], path: &Path) -> Result<Vec<Vec<TermId>>> {
        let mut column = vec![Vec::new(); resources.len()];
        let any_value = Condition::exists(path.clone());
        self.for_each_value(resources, &any_value, &mut |position, value| memory::push(&mut column[position], value))?;
        column.iter_mut().for_each(|values| values.sort_unstable());
        Ok(column)
    }

    /// Calls `visit` with the position of a resource and each distinct value of it that passes the condition.
    pub(super) fn for_each_value(
        &self,
        resources: &[TermId],
        condition: &Condition,
        visit: &mut dyn FnMut(usize, TermId) -> Result<()>,
    ) -> Result<()> {
        let positions: HashMap<TermId, usize> = resources.iter().copied().zip(0..).collect();
        let mut compiler = Compiler::new(self.context, self.typing);
        let (values, value) = compiler.passing(HIT, condition)?;
        let pattern = Algebra::Join(vec![values, Algebra::Among(HIT, ordered(resources.iter().copied()))]);
        let mut solutions = compiler.distinct(pattern, &[HIT, value]).solutions()?;
        while solutions.advance()? {
            let position = solutions.get(HIT).and_then(|hit| positions.get(&hit));
            if let (Some(&position), Some(value)) = (position, solutions.get(value)) {
                visit(position, value)?;
            }
        }
        Ok(())
    }
}
