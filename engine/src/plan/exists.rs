//! EXISTS. A variable that the tested row binds is a constant in the pattern, and one that it leaves
//! unbound is free. So where rows differ in what they bind, each case has a plan of its own.

use super::scopes::{Planned, Planner, View};
use super::variables::{mentioned, operands};
use super::{Expression, Slot};
use oxrdf::Variable;
use spargebra::algebra::GraphPattern as Pattern;
use std::collections::BTreeSet;

/// Each doubtful variable doubles the cases. With more than this, only those that occur are planned.
const FEW_VARIABLES: usize = 4;

/// Whether a row binds each of the variables in doubt.
pub type Case = Vec<(Variable, bool)>;
pub type Cases = BTreeSet<Case>;

impl<'a> Planner<'a> {
    pub(super) fn exists(&mut self, pattern: &'a Pattern, outer: &View<'a>) -> Planned<Expression> {
        let mut view = View::default();
        view.slots.extend(self.graph.slot());
        let mut doubtful = Vec::new();
        for variable in mentioned(pattern) {
            if let Some(&slot) = outer.variables.get(variable) {
                view.variables.insert(variable, slot);
                view.slots.insert(slot);
                if !outer.certain.has(slot) && !only_matches(pattern) {
                    doubtful.push((variable.clone(), slot));
                }
            }
        }
        self.by_case(pattern, view, &doubtful, Case::new())
    }

    /// `decided` covers the first of the `doubtful` variables.
    fn by_case(
        &mut self,
        pattern: &'a Pattern,
        mut view: View<'a>,
        doubtful: &[(Variable, Slot)],
        decided: Case,
    ) -> Planned<Expression> {
        let next_met = self.cases_met.range(decided.clone()..).next();
        let is_wanted = doubtful.len() <= FEW_VARIABLES
            || decided.iter().all(|&(_, is_bound)| is_bound)
            || next_met.is_some_and(|case| case.starts_with(&decided));
        if !is_wanted {
            return Ok(Expression::Unplanned(doubtful.to_vec()));
        }
        let Some((variable, slot)) = doubtful.get(decided.len()) else {
            let given = view.variables.keys().copied().collect();
            let group = self.inner_group(pattern, &view, given)?;
            return Ok(Expression::Exists(Box::new(self.inner(group, &view))));
        };
        let with = |is_bound| [&decided[..], &[(variable.clone(), is_bound)]].concat();
        let as_constant = self.by_case(pattern, view.clone(), doubtful, with(true))?;
        view.variables.remove(variable);
        view.slots = view.slots.without(&[*slot].into());
        let as_variable = self.by_case(pattern, view, doubtful, with(false))?;
        let cases = [Expression::Bound(*slot), as_constant, as_variable];
        Ok(Expression::If(Box::new(cases)))
    }
}

/// Whether the pattern is one in which a constant and a bound variable act alike.
fn only_matches(pattern: &Pattern) -> bool {
    use Pattern::{Bgp, Graph, Join, Union};
    matches!(
        pattern,
        Bgp { .. } | Join { .. } | Union { .. } | Graph { .. }
    ) && operands(pattern).all(only_matches)
}
