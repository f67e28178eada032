//! Collects the rows that windows see, and adds their columns.

use super::relation::scan;
use super::{Batch, Column, Flow, Next, Outcome, Run};
use crate::plan::{Group, Set, Windows};
use crate::sorting::Table;
use crate::terms::Id;
use values::Number;

impl Run<'_> {
    /// All rows of the group, with the `wanted` columns and those of the windows.
    pub(super) fn with_windows(
        &self,
        group: &Group,
        given: Batch,
        wanted: &Set,
        all: &[Windows],
    ) -> Outcome<Batch> {
        let mut read = wanted.clone();
        all.iter().for_each(|windows| read.add(&windows.reads));
        let mut rows = Batch::concatenated(self.collect(group, given, &read, usize::MAX)?);
        for windows in all {
            let inputs = windows
                .inputs
                .iter()
                .map(|input| self.evaluate_all(input, &rows));
            let table = Table {
                run: self,
                stop: self.stop,
                length: rows.len,
                inputs: &inputs.collect::<Outcome<Vec<_>>>()?,
            };
            for (&target, cells) in windows.targets.iter().zip(table.compute(&windows.windows)?) {
                rows.set(target, Column::new(cells));
            }
        }
        Ok(rows)
    }

    /// Like `join`, with a column for each ordered aggregate.
    pub(super) fn join_with_lists(
        &self,
        group: &Group,
        given: Batch,
        wanted: &Set,
        lists: &[Windows],
        next: Next<'_>,
    ) -> Flow {
        match lists {
            [] => self.join(group, given, wanted, next),
            _ => scan(&self.with_windows(group, given, wanted, lists)?, next),
        }
    }

    /// The value of a numeric term, however it is spelt.
    pub fn number(&self, id: Id) -> Option<Number> {
        self.value(self.terms.as_number(id))?.number()
    }
}
