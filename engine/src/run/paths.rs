//! Repeated paths, by a search from each distinct start.

use super::batch::gather;
use super::dataset::Part;
use super::estimates::Estimate;
use super::join::Line;
use super::lookup::{Field, Matches};
use super::route::{Route, Seen};
use super::row_set::kinds;
use super::triples::for_each_value;
use super::{BATCH, Batch, Column, Flow, Next, Outcome, Run};
use crate::parallel;
use crate::plan::{Place, Set, Walk};
use crate::store::End;
use crate::terms::Id;

/// An estimate tries this many starts, and follows each to this many nodes.
const TRIAL_STARTS: usize = 8;
const TRIAL_NODES: usize = 512;
const STARTS_PER_MORSEL: usize = 64;

impl Run<'_> {
    /// `are_bound` tells it of the subject and the object.
    pub(super) fn of_walk(
        &self,
        walk: &Walk,
        number: usize,
        are_bound: [bool; 2],
    ) -> Outcome<Estimate> {
        let bound_ends = (0..2).filter(|&end| are_bound[end]).collect();
        if are_bound == [true, true] {
            let from = |ends| Outcome::Ok(self.of_walk(walk, number, ends)?.work);
            let work = f64::min(from([true, false])?, from([false, true])?);
            return Ok(Estimate {
                work,
                ..Estimate::of_fan(0.5)
            });
        }
        self.remembered(number, bound_ends, |_| {
            let start = if are_bound[1] {
                walk.object
            } else {
                walk.subject
            };
            let route = Route::new(self, walk.graph.fixed(), &walk.path, are_bound[1]);
            let (mut starts, mut triples, mut nodes) = (Vec::new(), 0, 0.0);
            route.each_first_step(&mut |end, part| {
                let column = part.table.segments[0].column(end);
                starts.extend(column.iter().step_by(column.len().div_ceil(TRIAL_STARTS)));
                triples += part.table.len();
                nodes += part.table.len() as f64 / part.table.degree(end);
            });
            starts = start.fixed().map_or(starts, |start| vec![start]);
            starts.truncate(4 * TRIAL_STARTS);
            let reach = |start: &Id| {
                let mut found = Vec::new();
                route.follow(&[*start], &mut found, &|seen| seen.len() > TRIAL_NODES);
                if found.len() > TRIAL_NODES {
                    f64::max(nodes, found.len() as f64)
                } else {
                    found.len() as f64
                }
            };
            let mut fan = starts.iter().map(reach).sum::<f64>() / starts.len().max(1) as f64;
            fan = fan.max(f64::from(walk.path.may_stay()));
            if are_bound == [false, false] {
                fan *= nodes;
                if walk.path.may_stay() {
                    fan += self
                        .parts(walk.graph.fixed(), None)
                        .iter()
                        .map(|part| part.table.len() as f64)
                        .sum::<f64>();
                }
            }
            let degree = triples as f64 / nodes.max(1.0);
            Ok(Estimate {
                work: 8.0 + fan * (4.0 + 2.0 * degree),
                ..Estimate::of_fan(fan)
            })
        })
    }

    /// Each node from which the walk may lead somewhere.
    fn starts(&self, walk: &Walk, graph: Id) -> Vec<Id> {
        let mut nodes = Vec::new();
        let mut add = |end, part: &Part<'_>| part.table.each_end(end, |node| nodes.push(node));
        if walk.path.may_stay() {
            for part in self.parts(Some(graph), None) {
                [End::Subject, End::Object]
                    .into_iter()
                    .for_each(|end| add(end, &part));
            }
        } else {
            Route::new(self, Some(graph), &walk.path, false).each_first_step(&mut add);
        }
        parallel::sort_by(&mut nodes, Id::cmp);
        nodes.dedup();
        nodes
    }
}

fn has_node(parts: &[Part<'_>], node: Id) -> bool {
    let has = |end, part: &Part<'_>| {
        let mut is_found = false;
        part.table.each_neighbour(end, node, |_| is_found = true);
        is_found
    };
    [End::Subject, End::Object]
        .into_iter()
        .any(|end| parts.iter().any(|part| has(end, part)))
}

impl Line<'_, '_> {
    pub fn walk(
        &self,
        walk: &Walk,
        number: usize,
        batch: &Batch,
        wanted: &Set,
        next: Next<'_>,
    ) -> Flow {
        for_each_value(batch, &[walk.graph], |batch| {
            let graph = batch.known(walk.graph).expect("a walk waits for its graph")[0];
            let ends = [walk.subject, walk.object].map(|place| batch.known(place));
            let (Place::Slot(subject), [None, None]) = (walk.subject, &ends) else {
                return self.search(walk, number, graph, batch, wanted, next);
            };
            let starts = self.run.starts(walk, graph);
            let matches = Matches::each_of(subject, &starts, batch.len);
            let with_ends = wanted.with(
                &[walk.subject, walk.object]
                    .into_iter()
                    .filter_map(Place::slot)
                    .collect(),
            );
            self.pair_up(batch, matches, &with_ends, &|batch| {
                self.search(walk, number, graph, &batch, wanted, next)
            })
        })
    }

    /// From the end that is bound or, if both are, from the one that takes less work.
    fn search(
        &self,
        walk: &Walk,
        number: usize,
        graph: Id,
        batch: &Batch,
        wanted: &Set,
        next: Next<'_>,
    ) -> Flow {
        let run = self.run;
        let places = [walk.subject, walk.object];
        let ends = places.map(|place| batch.known(place));
        let work = |end: usize| match &ends[end] {
            Some(_) if ends[1 - end].is_none() => Outcome::Ok(0.0),
            Some(cells) => {
                let starts = kinds(std::slice::from_ref(cells), batch.len).1.len();
                Ok(starts as f64 * run.of_walk(walk, number, [end == 0, end == 1])?.work)
            }
            None => Ok(f64::INFINITY),
        };
        let from = usize::from(work(1)? < work(0)?);
        let starts: Column = ends[from].clone().expect("one end is bound");
        let (kinds, firsts) = kinds(std::slice::from_ref(&starts), batch.len);
        let mut rows = Vec::from_iter(0..batch.len as u32);
        rows.sort_by_key(|&row| kinds[row as usize]);
        let rows_by_start: Vec<&[u32]> = rows
            .chunk_by(|&a, &b| kinds[a as usize] == kinds[b as usize])
            .collect();

        let route = Route::new(run, Some(graph), &walk.path, from == 1);
        // Between two variables, a path of no steps only matches a node that some triple has.
        let tables =
            (walk.path.may_stay() && !walk.has_constant).then(|| run.parts(Some(graph), None));
        let targets = &ends[1 - from];
        let morsels: Vec<&[&[u32]]> = rows_by_start
            .chunks(STARTS_PER_MORSEL.min(firsts.len().div_ceil(16)))
            .collect();
        parallel::morsels(morsels.len(), |morsel| {
            let (mut found, mut rows, mut spans) = (Vec::new(), Vec::new(), Vec::new());
            for (at, &own_rows) in morsels[morsel].iter().enumerate() {
                let start = starts[own_rows[0] as usize];
                let sought = targets.as_ref().map(|targets| gather(targets, own_rows));
                let has_all = |seen: &Seen| {
                    sought
                        .as_ref()
                        .is_some_and(|all| all.iter().all(|node| seen.contains(node)))
                };
                let first = found.len();
                route.follow(&[start], &mut found, &|seen| {
                    has_all(seen) || run.stop.check().is_err()
                });
                run.stop.check()?;
                if found[first..] == [start]
                    && tables.as_ref().is_some_and(|parts| !has_node(parts, start))
                {
                    found.pop();
                }
                rows.extend(own_rows);
                match sought {
                    None => spans.resize(rows.len(), [first as u32, found.len() as u32]),
                    Some(sought) => {
                        found.sort_unstable();
                        spans.extend(
                            sought
                                .iter()
                                .map(|node| [0, u32::from(found.binary_search(node).is_ok())]),
                        );
                        found.clear();
                    }
                }
                if found.len() >= BATCH || at + 1 == morsels[morsel].len() {
                    let open_end = places[1 - from].slot().filter(|_| targets.is_none());
                    let matches = Matches {
                        spans: std::mem::take(&mut spans),
                        order: None,
                        fields: open_end
                            .map(|slot| (slot, Field::Stored(&found)))
                            .into_iter()
                            .collect(),
                        is_live: None,
                    };
                    let mut part = batch.gather(&rows);
                    part.siblings *= batch.len as f64 / rows.len() as f64;
                    self.pair_up(&part, matches, wanted, next)?;
                    rows.clear();
                    found.clear();
                }
            }
            Ok(())
        })
    }
}
