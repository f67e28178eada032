//! What a step, or the rest of a group, is likely to cost. The unit is the handling of one row.

use super::{Batch, Outcome, Run};
use crate::parallel::locked;
use crate::plan::{Action, Expression, Group, Place, Set, Source, Step, Triple};
use crate::store::{End, distinct_estimate};
use smallvec::SmallVec;
use std::cell::LazyCell;

/// The cost of building an index, for each of its rows.
const INDEXING: f64 = 4.0;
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
    fn indexed(self, fan: f64) -> Self {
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
fn tests_in(expression: &Expression) -> SmallVec<[&Group; 2]> {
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

    fn of_steps(&self, group: &Group, steps: &Set, number: usize, bound: Set) -> Outcome<Estimate> {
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
    fn of_group(&self, group: &Group, bound: &Set, rows: f64) -> Outcome<(Estimate, bool)> {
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

    fn by_itself(&self, group: &Group, fan: f64) -> Outcome<Estimate> {
        Ok(self.estimate(group, &Set::default())?.indexed(fan))
    }

    pub(super) fn is_better_alone(&self, group: &Group, batch: &Batch) -> Outcome<bool> {
        let rows = batch.expected_rows();
        Ok(rows > 64.0 && self.of_group(group, &batch.full_slots(), rows)?.1)
    }

    pub(super) fn of_step(
        &self,
        group: &Group,
        step: &Step,
        bound: &Set,
        rows: f64,
    ) -> Outcome<Estimate> {
        let of_group = |group| Outcome::Ok(self.of_group(group, bound, rows)?.0);
        let sum = |a: Estimate, b: Estimate| Estimate {
            fan: a.fan + b.fan,
            work: a.work + b.work,
            setup: a.setup + b.setup,
        };
        let with_tests = |fan, tests: &[_]| {
            let all = (tests.iter()).try_fold(Estimate::of_fan(0.0), |all, &test| {
                Outcome::Ok(sum(all, of_group(test)?))
            })?;
            // A test ends at its first match.
            let work = all.work / all.fan.max(1.0) + 1.0;
            Ok(Estimate { fan, work, ..all })
        };
        let is_bound = |place: Place| place.slot().is_none_or(|slot| bound.has(slot));
        match &step.action {
            Action::Triple(triple) => {
                self.remembered(step.number, bound.among(&step.uses), |bound| {
                    Ok(self.of_triple(triple, bound))
                })
            }
            Action::Walk(walk) => {
                self.of_walk(walk, step.number, [walk.subject, walk.object].map(is_bound))
            }
            Action::Graph(name) if is_bound(*name) => Ok(Estimate::of_fan(1.0)),
            Action::Graph(_) => Ok(Estimate::of_fan(self.graph_count() as f64)),
            Action::Rows(own) if own.parameters.is_empty() => {
                let relation = self.rows_of(step, own)?;
                let is_probed = step.binds.meets(bound);
                Ok(Estimate {
                    setup: if is_probed {
                        INDEXING * relation.rows.len as f64
                    } else {
                        0.0
                    },
                    ..Estimate::of_fan(relation.rows_for(bound))
                })
            }
            Action::Rows(own) => {
                let work = match &own.source {
                    Source::Values(_) => 0.0,
                    Source::Select(select) => self.estimate(&select.group, &own.parameters)?.work,
                    Source::Windows { group, .. } => self.estimate(group, &own.parameters)?.work,
                    Source::Aggregation(groups) => {
                        self.estimate(&groups.group, &own.parameters)?.work
                    }
                };
                let work = work + 100.0;
                Ok(Estimate {
                    work,
                    ..Estimate::of_fan(1.0)
                })
            }
            Action::Union(branches) => (branches.iter())
                .try_fold(Estimate::default(), |all, branch| {
                    Ok(sum(all, of_group(branch)?))
                }),
            Action::Star { group, .. } => self.by_itself(group, self.estimate(group, bound)?.fan),
            // Until its rows are known, the key is taken to tell them apart.
            Action::Part { key } => {
                let alone = self.of_steps(group, &step.covers, step.number, Set::default())?;
                Ok(alone.indexed(key.as_ref().map_or(alone.fan, |_| alone.fan.min(1.0))))
            }
            Action::Same(..) => Ok(Estimate::of_fan(1.0)),
            Action::Filter(condition) => with_tests(0.5, &tests_in(condition)),
            Action::Bind(_, value) => with_tests(1.0, &tests_in(value)),
            Action::Minus { inner, .. } => with_tests(0.5, &[&inner.group]),
            Action::Optional { inner, .. } => {
                let matches = self
                    .of_group(&inner.group, &bound.among(&inner.sees), rows)?
                    .0;
                Ok(Estimate {
                    fan: matches.fan.max(1.0),
                    ..matches
                })
            }
        }
    }

    fn of_triple(&self, triple: &Triple, bound: &Set) -> Estimate {
        let is_bound = |place: Place| place.slot().is_some_and(|slot| bound.has(slot));
        let parts = self.parts(triple.graph.fixed(), triple.predicate.fixed());
        // A node that is looked up in many tables is in few of them.
        let are_pooled = parts.len() > 1 && !is_bound(triple.graph) && !is_bound(triple.predicate);
        let pooled = [End::Subject, End::Object].map(|end| {
            let segments = parts.iter().flat_map(|part| &part.table.segments);
            let columns = segments.map(move |segment| segment.column(end));
            LazyCell::new(move || distinct_estimate(&columns.collect::<Vec<_>>()))
        });
        let mut fan = 0.0;
        for table in parts.iter().map(|part| part.table) {
            let size = table.len() as f64;
            let share = |place: Place, end| match place.fixed() {
                Some(id) => table.count(end, id) as f64 / size,
                None if is_bound(place) && are_pooled => 1.0 / *pooled[end as usize],
                None if is_bound(place) => (table.degree(end) / size).min(1.0),
                None => 1.0,
            };
            fan += size * share(triple.subject, End::Subject) * share(triple.object, End::Object);
        }
        let mut tables = parts.len() as f64;
        for (place, name) in [(triple.graph, 0), (triple.predicate, 1)] {
            if is_bound(place) {
                let names: Vec<_> = parts
                    .iter()
                    .map(|part| [part.graph, part.predicate][name])
                    .collect();
                let choices = distinct_estimate(&[&names]);
                (fan, tables) = (fan / choices, tables / choices);
            }
        }
        // Of the triples that are read for a loop, few are one.
        let is_sifted = triple.is_loop() && !is_bound(triple.subject);
        Estimate {
            work: tables.max(1.0) + fan,
            ..Estimate::of_fan(if is_sifted { fan.sqrt() } else { fan })
        }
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
