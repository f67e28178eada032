//! What the rest of a group is likely to cost. The unit is the handling of one row.

use super::{Batch, Outcome, Run};
use crate::parallel::locked;
use crate::plan::{Action, Expression, Group, Set, Step};
use smallvec::SmallVec;

/// The cost of building an index, for each of its rows.
pub(super) const INDEXING: f64 = 4.0;
/// How many steps are tried as the first of an order.
const MOST_TRIALS: usize = 6;

/// For each row that goes in.
#[derive(Clone, Copy, Default)]
pub struct Estimate {
    /// The rows that come out.
    pub fan: f64,
    /// Includes the making of those rows.
    pub work: f64,
    /// Work that is done once, however many rows go in.
    pub setup: f64,
}

impl Estimate {
    pub fn of_fan(fan: f64) -> Self {
        Self {
            fan,
            work: 1.0 + fan,
            setup: 0.0,
        }
    }

    pub fn cost(self, rows: f64) -> f64 {
        self.setup + rows * self.work
    }

    /// Of computing these rows once, and then finding `fan` of them for each row.
    pub(super) fn indexed(self, fan: f64) -> Self {
        Self {
            setup: self.cost(1.0) + INDEXING * self.fan,
            ..Self::of_fan(fan)
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            fan: self.fan * next.fan,
            work: self.work + self.fan * next.work,
            setup: self.setup + next.setup,
        }
    }
}

/// How far a group has come.
#[derive(Clone)]
pub struct State {
    pub left: Set,
    pub bound: Set,
    pub rows: f64,
}

pub type Options<'g> = SmallVec<[(&'g Step, Estimate); 8]>;

impl State {
    /// `touched` are the slots that at least some rows bind.
    pub fn ready<'g>(&self, group: &'g Group, touched: &Set) -> impl Iterator<Item = &'g Step> {
        group.steps.iter().filter(|step| {
            step.covers.is_within(&self.left)
                && step.needs.slots.is_within(&self.bound)
                && !step.needs.steps.meets(&self.left)
                && match &step.action {
                    &Action::Same(a, b) => self.bound.has(a) || self.bound.has(b),
                    Action::Star { subject, .. } => {
                        !self.bound.has(*subject) && step.binds.among(&self.bound).len() > 1
                    }
                    Action::Part { key: Some(key) } => key.meets(touched),
                    Action::Part { key: None } => self.rows > 1.0 && !step.binds.meets(touched),
                    _ => true,
                }
        })
    }

    fn after(&self, step: &Step, estimate: Estimate) -> Self {
        Self {
            left: self.left.without(&step.covers),
            bound: self.bound.with(&step.binds),
            rows: self.rows * estimate.fan,
        }
    }
}

/// Whether a step is best taken as soon as it can be: it is cheap, and adds no rows.
pub fn is_urgent(step: &Step) -> bool {
    match &step.action {
        Action::Same(..) => true,
        Action::Filter(value) | Action::Bind(_, value) => tests_in(value).is_empty(),
        _ => false,
    }
}

/// The EXISTS that an expression is, or is the negation of, and those under its connectives.
pub(super) fn tests_in(expression: &Expression) -> SmallVec<[&Group; 2]> {
    match expression {
        Expression::Exists(inner) => [&inner.group].into_iter().collect(),
        Expression::Not(inner) => tests_in(inner),
        Expression::Connective(_, parts) => parts.iter().flat_map(tests_in).collect(),
        Expression::If(parts) => parts.iter().flat_map(tests_in).collect(),
        _ => SmallVec::new(),
    }
}

impl Run<'_> {
    /// The steps that may run now, those that give the fewest rows first.
    pub(super) fn options<'g>(&self, group: &'g Group, state: &State) -> Outcome<Options<'g>> {
        let mut options = Options::new();
        for step in state.ready(group, &state.bound) {
            options.push((step, self.of_step(group, step, &state.bound, state.rows)?));
        }
        rank(&mut options, state.rows);
        Ok(options)
    }

    /// The option after which all the rest is cheapest, and what the whole costs.
    pub(super) fn best<'g>(
        &self,
        group: &'g Group,
        state: &State,
        options: &Options<'g>,
    ) -> Outcome<(&'g Step, Estimate)> {
        let whole = |&(step, first): &(&'g Step, Estimate)| {
            Outcome::Ok((
                step,
                first.then(self.greedily(group, state.after(step, first))?),
            ))
        };
        let mut best = whole(&options[0])?;
        for option in options.iter().take(MOST_TRIALS).skip(1) {
            let least = best.1.cost(state.rows);
            // Thinking on would cost more than it can save.
            if least < 16.0 * state.left.len().pow(2) as f64 {
                break;
            }
            if option.1.cost(state.rows) < least {
                let other = whole(option)?;
                best = if other.1.cost(state.rows) < 0.9 * least {
                    other
                } else {
                    best
                };
            }
        }
        Ok(best)
    }

    fn greedily(&self, group: &Group, mut state: State) -> Outcome<Estimate> {
        let mut whole = Estimate {
            fan: 1.0,
            ..Estimate::default()
        };
        loop {
            let urgent = state
                .ready(group, &state.bound)
                .find(|step| is_urgent(step));
            let (step, estimate) = match urgent {
                Some(step) => (step, self.of_step(group, step, &state.bound, state.rows)?),
                None => match self.options(group, &state)?.first() {
                    Some(&option) => option,
                    None => return Ok(whole),
                },
            };
            whole = whole.then(estimate);
            state = state.after(step, estimate);
        }
    }

    /// Of a whole group, for rows that bind these slots.
    pub(super) fn estimate(&self, group: &Group, bound: &Set) -> Outcome<Estimate> {
        self.of_steps(
            group,
            &group.required,
            group.number,
            bound.among(&group.uses),
        )
    }

    pub(super) fn of_steps(
        &self,
        group: &Group,
        steps: &Set,
        number: usize,
        bound: Set,
    ) -> Outcome<Estimate> {
        self.remembered(number, bound, |bound| {
            let state = State {
                left: steps.clone(),
                rows: if bound.is_empty() {
                    1.0
                } else {
                    super::BATCH as f64
                },
                bound: bound.clone(),
            };
            let options = self.options(group, &state)?;
            match options.is_empty() {
                true => Ok(Estimate::of_fan(1.0)),
                false => Ok(self.best(group, &state, &options)?.1),
            }
        })
    }

    pub(super) fn remembered(
        &self,
        number: usize,
        bound: Set,
        compute: impl FnOnce(&Set) -> Outcome<Estimate>,
    ) -> Outcome<Estimate> {
        let estimates = &self.notes[number].estimates;
        if let Some((_, known)) = locked(estimates).iter().find(|(slots, _)| *slots == bound) {
            return Ok(*known);
        }
        let estimate = compute(&bound)?;
        locked(estimates).push((bound, estimate));
        Ok(estimate)
    }

    /// Of joining so many rows with a group in the cheaper way, and whether that is to compute the
    /// group by itself and index it.
    pub(super) fn of_group(
        &self,
        group: &Group,
        bound: &Set,
        rows: f64,
    ) -> Outcome<(Estimate, bool)> {
        let with_rows = self.estimate(group, bound)?;
        let indexed = Estimate::of_fan(with_rows.fan);
        if !group.stands_alone || with_rows.work < 2.0 * indexed.work || rows < 2.0 {
            return Ok((with_rows, false));
        }
        let alone = self.by_itself(group, with_rows.fan)?;
        Ok(match 2.0 * alone.cost(rows) < with_rows.cost(rows) {
            true => (alone, true),
            false => (with_rows, false),
        })
    }

    pub(super) fn by_itself(&self, group: &Group, fan: f64) -> Outcome<Estimate> {
        Ok(self.estimate(group, &Set::default())?.indexed(fan))
    }

    pub(super) fn is_better_alone(&self, group: &Group, batch: &Batch) -> Outcome<bool> {
        let rows = batch.expected_rows();
        Ok(rows > 64.0 && self.of_group(group, &batch.full_slots(), rows)?.1)
    }
}

/// By the rows that a step gives, and a little by what it costs.
pub fn rank(options: &mut Options<'_>, rows: f64) {
    let score = |estimate: &Estimate| {
        let overhead = estimate.setup / rows.max(1.0) + estimate.work - estimate.fan;
        estimate.fan + overhead / 8.0
    };
    options.sort_by(|a, b| score(&a.1).total_cmp(&score(&b.1)));
}
