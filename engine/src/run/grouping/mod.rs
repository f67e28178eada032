//! GROUP BY and DISTINCT. Each thread folds its rows into groups of its own, which are merged at the
//! end. They come out in the order of their keys' ids, whichever thread saw them first.

mod folds;
mod groups;
mod merge;
mod sums;

use super::relation::scan;
use super::{Batch, Column, Outcome, Run, finished};
use crate::parallel::{self, locked};
use crate::plan::{Aggregate, Aggregation, Fold, Group, Slot};
use crate::terms::Id;
use groups::Groups;
use std::sync::Mutex;

/// One grouping of a stream of rows.
struct Grouping<'p> {
    width: usize,
    folds: Vec<&'p Fold>,
    workers: Vec<Mutex<Option<Groups<'p>>>>,
}

impl<'p> Grouping<'p> {
    fn new(width: usize, folds: Vec<&'p Fold>) -> Self {
        let workers = (0..parallel::workers()).map(|_| Mutex::default()).collect();
        Self {
            width,
            folds,
            workers,
        }
    }

    /// There is an argument for each fold.
    fn add(
        &self,
        run: &Run<'_>,
        batch: &Batch,
        keys: &[Column],
        arguments: &[Column],
    ) -> Outcome<()> {
        let mut groups = locked(&self.workers[parallel::worker()]);
        let groups = groups.get_or_insert_with(|| Groups::new(self.width, &self.folds));
        groups.add(run, batch, keys, arguments)
    }

    /// The number of groups, and the columns of the keys and then of the folds.
    fn finish(self, run: &Run<'_>) -> Outcome<(usize, Vec<Column>)> {
        let mut parts: Vec<Groups<'_>> = self
            .workers
            .iter()
            .filter_map(|own| locked(own).take())
            .collect();
        if parts.is_empty() {
            parts.push(Groups::new(self.width, &self.folds));
        }
        merge::merged(run, parts)
    }
}

fn cells_of(batch: &Batch, slots: &[Slot]) -> Vec<Column> {
    slots.iter().map(|&slot| batch.cells(slot)).collect()
}

fn named(length: usize, slots: impl Iterator<Item = Slot>, columns: Vec<Column>) -> Batch {
    Batch::of_length(length).joined(slots.zip(columns))
}

/// Whether the aggregate needs a grouping of its own, by its argument too, before it can fold.
fn counts_each_once(aggregate: &Aggregate) -> bool {
    aggregate.is_distinct
        && matches!(
            aggregate.fold,
            Fold::Rows | Fold::Count | Fold::Sum | Fold::Average
        )
}

impl Run<'_> {
    pub(super) fn distinct(&self, group: &Group, given: Batch, columns: &[Slot]) -> Outcome<Batch> {
        if columns.is_empty() {
            let rows = self.collect(group, given, &[].into(), 1)?;
            return Ok(Batch::of_length(usize::from(!rows.is_empty())));
        }
        let grouping = Grouping::new(columns.len(), Vec::new());
        finished(
            self.join(group, given, &columns.iter().copied().collect(), &|batch| {
                Ok(grouping.add(self, &batch, &cells_of(&batch, columns), &[])?)
            }),
        )?;
        let (length, cells) = grouping.finish(self)?;
        Ok(named(length, columns.iter().copied(), cells))
    }

    pub(super) fn aggregate(&self, aggregation: &Aggregation, given: Batch) -> Outcome<Batch> {
        let Aggregation {
            group,
            keys,
            aggregates,
            lists,
            reads,
        } = aggregation;
        let (distinct, plain): (Vec<_>, Vec<_>) =
            aggregates.iter().partition(|own| counts_each_once(own));
        let main = Grouping::new(keys.len(), plain.iter().map(|own| &own.fold).collect());
        let finer =
            |own: &&Aggregate| Grouping::new((keys.len() + own.arguments.len()).max(1), Vec::new());
        let finer: Vec<Grouping<'_>> = distinct.iter().map(finer).collect();

        finished(self.join_with_lists(group, given, reads, lists, &|batch| {
            let keys = cells_of(&batch, keys);
            let arguments = |own: &Aggregate| match own.arguments.is_empty() {
                true => Ok(vec![Column::constant(Id::boolean(true), batch.len)]),
                false => own
                    .arguments
                    .iter()
                    .map(|value| self.evaluate(value, &batch))
                    .collect::<Outcome<Vec<_>>>(),
            };
            let folded = plain.iter().map(|own| Ok(arguments(own)?.remove(0)));
            main.add(self, &batch, &keys, &folded.collect::<Outcome<Vec<_>>>()?)?;
            for (own, grouping) in distinct.iter().zip(&finer) {
                let mut columns = [keys.clone(), arguments(own)?].concat();
                columns.truncate(grouping.width);
                grouping.add(self, &batch, &columns, &[])?;
            }
            Ok(())
        }))?;

        let (length, columns) = main.finish(self)?;
        let mut rows = named(
            length,
            keys.iter()
                .copied()
                .chain(plain.iter().map(|own| own.target)),
            columns,
        );
        // Each of these has the same groups, and so in the same order.
        for (own, grouping) in distinct.iter().zip(finer) {
            let (length, columns) = grouping.finish(self)?;
            let (key_slots, last) = (Vec::from_iter(0..keys.len()), columns.len() - 1);
            let folded = Grouping::new(keys.len(), vec![&own.fold]);
            finished(scan(&named(length, 0.., columns), &|batch| {
                Ok(folded.add(
                    self,
                    &batch,
                    &cells_of(&batch, &key_slots),
                    &[batch.cells(last)],
                )?)
            }))?;
            rows.set(own.target, folded.finish(self)?.1.remove(keys.len()));
        }
        Ok(rows)
    }
}
