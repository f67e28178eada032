//! Running the steps of a group.

use super::batch::rows_where;
use super::inner::Goal;
use super::relation::Relation;
use super::select::Collector;
use super::triples::for_each_value;
use super::{Batch, Flow, Next, Outcome, Run, finished};
use crate::plan::{Action, Group, Place, Rows, Set, Step};

/// A group on its way to one consumer.
#[derive(Clone, Copy)]
pub struct Line<'r, 'a> {
    pub run: &'r Run<'a>,
    pub group: &'r Group,
    /// The slots that the consumer reads.
    pub wanted: &'r Set,
    /// Set if the consumer only asks which rows have a match.
    pub goal: Option<&'r Goal>,
    pub next: Next<'r>,
}

impl Run<'_> {
    /// Joins the rows with the group.
    pub(super) fn join(&self, group: &Group, rows: Batch, wanted: &Set, next: Next<'_>) -> Flow {
        let line = Line {
            run: self,
            group,
            wanted,
            goal: None,
            next,
        };
        line.start(rows)
    }

    fn noted(&self, number: usize, compute: impl FnOnce() -> Outcome<Batch>) -> Outcome<&Relation> {
        let rows =
            (self.notes[number].rows).get_or_init(|| Ok(Box::new(Relation::new(compute()?))));
        rows.as_deref().map_err(Clone::clone)
    }

    /// The rows of a step that has no parameters.
    pub(super) fn rows_of(&self, step: &Step, rows: &Rows) -> Outcome<&Relation> {
        self.noted(step.number, || {
            self.source(&rows.source, Batch::of_length(1))
        })
    }

    /// The rows of a group by itself. Each caller for one group must want the same slots.
    pub(super) fn rows_alone(&self, group: &Group, wanted: &Set) -> Outcome<&Relation> {
        self.noted(group.number, || {
            let batches = self.collect(group, Batch::of_length(1), wanted, usize::MAX)?;
            Ok(Batch::concatenated(batches))
        })
    }

    /// The rows of the steps that a short cut covers, by themselves.
    pub(super) fn rows_of_part(&self, group: &Group, part: &Step) -> Outcome<&Relation> {
        self.noted(part.number, || {
            let collector = Collector::new(usize::MAX);
            let line = Line {
                run: self,
                group,
                wanted: &part.binds,
                goal: None,
                next: &|batch| collector.take(batch),
            };
            finished(line.advance(Batch::of_length(1), &part.covers))?;
            Ok(Batch::concatenated(collector.into_batches()))
        })
    }

    /// The rows of a group by itself that differ, where it only matters which there are.
    pub(super) fn distinct_rows_alone(&self, group: &Group, wanted: &Set) -> Outcome<&Relation> {
        let columns: Vec<_> = wanted.iter().collect();
        self.noted(group.number, || {
            self.distinct(group, Batch::of_length(1), &columns)
        })
    }
}

impl Line<'_, '_> {
    pub fn start(&self, rows: Batch) -> Flow {
        self.advance(rows, &self.group.required)
    }

    /// `left` are the steps that have yet to run.
    fn advance(&self, mut batch: Batch, left: &Set) -> Flow {
        self.run.stop.check()?;
        if let Some(goal) = self.goal {
            batch = goal.open_rows(batch)?;
        }
        if batch.len == 0 {
            return Ok(());
        }
        if left.is_empty() {
            batch.keep(self.wanted);
            return (self.next)(batch);
        }
        for (step, batch) in self.run.choose(self.group, left, batch)? {
            self.take(step, batch, left)?;
        }
        Ok(())
    }

    fn take(&self, step: &Step, batch: Batch, left: &Set) -> Flow {
        let looks_up = matches!(
            step.action,
            Action::Triple(_) | Action::Walk(_) | Action::Graph(_)
        );
        if looks_up && (batch.columns()).any(|(slot, cells)| !cells.is_full && step.binds.has(slot))
        {
            let parts = batch.by_boundness(&step.binds);
            return parts
                .into_iter()
                .try_for_each(|part| self.advance(part, left));
        }
        let left = left.without(&step.covers);
        let mut wanted = self.wanted.clone();
        left.iter()
            .for_each(|at| wanted.add(&self.group.steps[at].uses));
        self.apply(step, batch, &wanted, &|batch| self.advance(batch, &left))
    }

    fn apply(&self, step: &Step, batch: Batch, wanted: &Set, next: Next<'_>) -> Flow {
        let run = self.run;
        match &step.action {
            Action::Triple(triple) => self.triple(triple, &batch, wanted, next),
            Action::Graph(name) => self.graph(*name, &batch, wanted, next),
            Action::Walk(walk) => self.walk(walk, step.number, &batch, wanted, next),
            Action::Rows(rows) if rows.parameters.is_empty() => {
                self.relation(run.rows_of(step, rows)?, &batch, wanted, next)
            }
            Action::Rows(Rows { source, parameters }) => {
                let places: Vec<Place> = parameters.iter().map(Place::Slot).collect();
                for_each_value(&batch, &places, |batch| {
                    let given = batch.only(parameters).slice(0..1);
                    let rows = run.source(source, Batch::concatenated(vec![given]))?;
                    self.relation(&Relation::new(rows), batch, wanted, next)
                })
            }
            Action::Star { group, .. } => {
                self.relation(run.rows_alone(group, &group.binds)?, &batch, wanted, next)
            }
            Action::Part { .. } => {
                self.relation(run.rows_of_part(self.group, step)?, &batch, wanted, next)
            }
            Action::Union(branches) => branches.iter().try_for_each(|group| {
                if run.is_better_alone(group, &batch)? {
                    return self.relation(
                        run.rows_alone(group, &group.binds)?,
                        &batch,
                        wanted,
                        next,
                    );
                }
                let branch = Line {
                    group,
                    wanted,
                    next,
                    ..*self
                };
                branch.start(batch.only(&wanted.with(&group.uses)))
            }),
            &Action::Same(a, b) => {
                let (cells, other) = match batch.known(Place::Slot(a)) {
                    Some(cells) => (cells, b),
                    None => (batch.cells(b), a),
                };
                next(batch.joined([(other, cells)]))
            }
            Action::Filter(condition) => {
                let truths = run.truths(condition, &batch)?;
                let rows = rows_where(batch.len, |row| truths[row] == Some(true));
                next(batch.only(wanted).select(&rows))
            }
            Action::Bind(slot, _) if !wanted.has(*slot) && batch.column(*slot).is_none() => {
                next(batch)
            }
            Action::Bind(slot, value) => {
                let cells = run.evaluate(value, &batch)?;
                next(batch.joined([(*slot, cells)]))
            }
            Action::Optional { inner, condition } => {
                run.optional(step, inner, condition.as_ref(), &batch, wanted, next)
            }
            Action::Minus { inner, overlap } => {
                let is_matched = run.matched(inner, overlap.as_ref(), &batch)?;
                let rows = rows_where(batch.len, |row| !is_matched[row]);
                next(batch.only(wanted).select(&rows))
            }
        }
    }
}
