//! The ends of a line of steps: collecting rows, and the modifiers of a SELECT.

use super::{Batch, Column, Flow, Halt, Outcome, RowSet, Run, finished};
use crate::parallel::{self, locked};
use crate::plan::{Group, Select, Set, Slot, Source};
use std::sync::Mutex;

/// Keeps batches in the order in which one thread would make them, until it has `limit` rows.
pub struct Collector {
    limit: usize,
    taken: Mutex<Taken>,
}

#[derive(Default)]
struct Taken {
    /// Each with its turn.
    batches: Vec<(u64, Batch)>,
    /// How many rows each worker has given.
    counts: Vec<usize>,
}

impl Collector {
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            taken: Mutex::default(),
        }
    }

    pub fn take(&self, batch: Batch) -> Flow {
        let Taken { batches, counts } = &mut *locked(&self.taken);
        let worker = parallel::worker();
        counts.resize(counts.len().max(worker + 1), 0);
        counts[worker] += batch.len;
        batches.extend((batch.len > 0).then(|| (parallel::turn(), batch)));
        // Only its own rows are sure to come before those that this worker would make next.
        match counts[worker] < self.limit {
            true => Ok(()),
            false => Err(Halt::Enough),
        }
    }

    /// At least the first `limit` rows.
    pub fn into_batches(self) -> Vec<Batch> {
        let mut batches = std::mem::take(&mut locked(&self.taken).batches);
        batches.sort_by_key(|(turn, _)| *turn);
        batches.into_iter().map(|(_, batch)| batch).collect()
    }

    /// Nothing if the limit was reached.
    pub fn into_all(self) -> Option<Vec<Batch>> {
        let count: usize = locked(&self.taken).counts.iter().sum();
        (count < self.limit).then(|| self.into_batches())
    }
}

impl Run<'_> {
    pub(super) fn source(&self, source: &Source, given: Batch) -> Outcome<Batch> {
        match source {
            Source::Values(rows) => Ok(rows.clone()),
            Source::Select(select) => Ok(Batch::concatenated(self.select(select, given)?)),
            Source::Aggregation(aggregation) => self.aggregate(aggregation, given),
            Source::Windows {
                group,
                columns,
                windows,
            } => self.with_windows(group, given, columns, std::slice::from_ref(windows)),
        }
    }

    pub(super) fn collect(
        &self,
        group: &Group,
        given: Batch,
        wanted: &Set,
        limit: usize,
    ) -> Outcome<Vec<Batch>> {
        let collector = Collector::new(limit);
        finished(self.join(group, given, wanted, &|batch| collector.take(batch)))?;
        Ok(collector.into_batches())
    }

    /// `given` is one row, which binds the parameters.
    pub fn select(&self, select: &Select, given: Batch) -> Outcome<Vec<Batch>> {
        let Select {
            group,
            columns,
            order,
            ..
        } = select;
        let shown: Set = columns.iter().copied().collect();
        let end = (select.limit).map_or(usize::MAX, |limit| limit.saturating_add(select.offset));
        let mut read = shown.clone();
        order.iter().for_each(|key| read.add(&key.reads));
        let keeps_arrival =
            group.ordered_step().is_some() || (select.limit.is_some() && order.is_empty());

        let mut rows = if !select.is_distinct {
            match order.is_empty() {
                true => self.collect(group, given, &shown, end)?,
                false => vec![self.first_in_order(group, given, &read, order, end)?],
            }
        } else if !keeps_arrival && read == shown {
            vec![self.sorted(self.distinct(group, given, columns)?, order)?]
        } else if order.is_empty() {
            self.first_distinct(group, given, columns, end)?
        } else {
            let rows = self.first_in_order(group, given, &read, order, usize::MAX)?;
            vec![new_rows(&rows, columns, &mut RowSet::new(columns.len()))]
        };
        if select.offset > 0 || select.limit.is_some() {
            let all = Batch::concatenated(rows);
            rows = vec![all.slice(select.offset.min(all.len)..end.min(all.len))];
        }
        rows.iter_mut().for_each(|batch| batch.keep(&shown));
        Ok(rows)
    }

    /// In the order of their arrival.
    fn first_distinct(
        &self,
        group: &Group,
        given: Batch,
        columns: &[Slot],
        limit: usize,
    ) -> Outcome<Vec<Batch>> {
        let seen = Mutex::new(RowSet::new(columns.len()));
        let collector = Collector::new(limit);
        let take = |batch: Batch| collector.take(new_rows(&batch, columns, &mut locked(&seen)));
        finished(parallel::alone(|| {
            self.join(group, given, &columns.iter().copied().collect(), &take)
        }))?;
        Ok(collector.into_batches())
    }
}

fn new_rows(batch: &Batch, columns: &[Slot], seen: &mut RowSet) -> Batch {
    let cells: Vec<Column> = columns.iter().map(|&slot| batch.cells(slot)).collect();
    batch.select(&seen.add(&cells, batch.len))
}
