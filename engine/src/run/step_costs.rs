//! The estimate for each kind of step.

use super::estimates::{Estimate, INDEXING, tests_in};
use super::{Outcome, Run};
use crate::plan::{Action, Group, Place, Set, Source, Step, Triple};
use crate::store::{End, distinct_estimate};
use std::cell::LazyCell;

impl Run<'_> {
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
