//! OPTIONAL, MINUS and EXISTS. Their group is matched with the rows of a batch, or once by itself,
//! whichever is cheaper.

use super::batch::{BATCH, gather, rows_where};
use super::join::Line;
use super::relation::scan;
use super::row_set::kinds;
use super::select::Collector;
use super::{Batch, Column, Flow, Halt, Next, Outcome, Run, finished};
use crate::plan::{Expression, Inner, Set, Slot, Step};
use crate::terms::Id;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// Past this much work for a row, it pays to test equal rows only once.
const COSTLY: f64 = 8.0;

/// Which rows of a batch have found a match.
pub struct Goal {
    row: Slot,
    is_reached: Vec<AtomicBool>,
    any: AtomicBool,
    /// All rows before this one are reached.
    first_open: AtomicUsize,
}

impl Goal {
    fn new(row: Slot, length: usize) -> Self {
        Self {
            row,
            is_reached: (0..length).map(|_| false.into()).collect(),
            any: false.into(),
            first_open: 0.into(),
        }
    }

    fn has(&self, row: Id) -> bool {
        self.is_reached[row.index()].load(Relaxed)
    }

    fn reach(&self, batch: &Batch) {
        for row in batch.cells(self.row).iter() {
            self.is_reached[row.index()].store(true, Relaxed);
        }
        self.any.store(true, Relaxed);
    }

    pub fn has_all(&self, batch: &Batch, rows: Range<usize>) -> bool {
        self.any.load(Relaxed) && batch.cells(self.row)[rows].iter().all(|&row| self.has(row))
    }

    /// The rows that still need a match.
    pub fn open_rows(&self, batch: Batch) -> Result<Batch, Halt> {
        if !self.any.load(Relaxed) {
            return Ok(batch);
        }
        let first = self.first_open.load(Relaxed);
        let open = self.is_reached[first..]
            .iter()
            .position(|row| !row.load(Relaxed));
        self.first_open
            .store(first + open.ok_or(Halt::Enough)?, Relaxed);
        let rows = batch.cells(self.row);
        Ok(batch.select(&rows_where(batch.len, |at| !self.has(rows[at]))))
    }

    fn into_flags(self) -> Vec<bool> {
        self.is_reached
            .into_iter()
            .map(AtomicBool::into_inner)
            .collect()
    }
}

/// What the group sees of the rows, and their numbers.
fn numbered(inner: &Inner, batch: &Batch) -> Batch {
    let mut rows = batch.only(&inner.sees);
    rows.set(
        inner.row,
        Column::known((0..batch.len).map(Id::of_row).collect(), true),
    );
    rows
}

impl Run<'_> {
    /// Whether each row has a match. With an `overlap`, a match must share one of its slots.
    pub(super) fn matched(
        &self,
        inner: &Inner,
        overlap: Option<&Set>,
        batch: &Batch,
    ) -> Outcome<Vec<bool>> {
        let batch = batch.only(&inner.sees);
        let is_alone = overlap.is_some() || self.is_better_alone(&inner.group, &batch)?;
        if is_alone
            || batch.len == 1
            || self.estimate(&inner.group, &batch.full_slots())?.work < COSTLY
        {
            return self.test(inner, overlap, &batch, is_alone);
        }
        let columns: Vec<Column> = batch.columns().map(|(_, cells)| cells.clone()).collect();
        let (kinds, firsts) = kinds(&columns, batch.len);
        let is_matched = self.test(inner, overlap, &batch.select(&firsts), false)?;
        Ok(gather(&is_matched, &kinds))
    }

    fn test(
        &self,
        inner: &Inner,
        overlap: Option<&Set>,
        batch: &Batch,
        is_alone: bool,
    ) -> Outcome<Vec<bool>> {
        let goal = Goal::new(inner.row, batch.len);
        let line = Line {
            run: self,
            group: &inner.group,
            wanted: &[inner.row].into(),
            goal: Some(&goal),
            next: &|batch| {
                goal.reach(&batch);
                Ok(())
            },
        };
        let rows = numbered(inner, batch);
        if !is_alone {
            finished(line.start(rows))?;
            return Ok(goal.into_flags());
        }
        let relation = self.distinct_rows_alone(&inner.group, &inner.sees)?;
        for rows in rows.by_boundness(&inner.sees) {
            for piece in relation.pieces(&rows.slots()).iter() {
                if overlap.is_none_or(|shared| shared.meets(&piece.key)) {
                    finished(line.pair_up(&rows, piece.matches(&rows), line.wanted, line.next))?;
                }
            }
        }
        Ok(goal.into_flags())
    }

    pub(super) fn optional(
        &self,
        step: &Step,
        inner: &Inner,
        condition: Option<&Expression>,
        batch: &Batch,
        wanted: &Set,
        next: Next<'_>,
    ) -> Flow {
        let rows = numbered(inner, batch);
        let added = (step.binds.among(&wanted.with(&batch.slots()))).without(&rows.full_slots());
        let outer = batch.only(&wanted.with(&added));
        let mut found = added.clone();
        found.insert(inner.row);
        let matches = |next: Next<'_>| self.matches(step, inner, condition, &rows, &found, next);
        let with_outer = |found: Batch| {
            let rows: Vec<u32> = found
                .cells(inner.row)
                .iter()
                .map(|row| row.index() as u32)
                .collect();
            let added = added
                .iter()
                .filter_map(|slot| Some((slot, found.column(slot)?.clone())));
            outer.gather(&rows).joined(added)
        };

        // Where the matches are few, the rows stay together, and in their order.
        if self.estimate(&inner.group, &rows.full_slots())?.fan * (rows.len as f64)
            <= 2.0 * BATCH as f64
        {
            let few = Collector::new(4 * BATCH);
            finished(matches(&|found| few.take(found)))?;
            if let Some(found) = few.into_all() {
                let found = Batch::concatenated(found);
                return match fill_in(&found, inner.row, batch.len) {
                    Filled::Each(cells) => {
                        next(outer.joined(cells.into_iter().filter(|(slot, _)| added.has(*slot))))
                    }
                    Filled::Several(found) => scan(&with_outer(found), next),
                };
            }
        }
        let goal = Goal::new(inner.row, batch.len);
        matches(&|found| {
            goal.reach(&found);
            let siblings = found.siblings;
            let mut joined = with_outer(found);
            joined.siblings = siblings;
            next(joined)
        })?;
        let is_matched = goal.into_flags();
        next(outer.select(&rows_where(batch.len, |row| !is_matched[row])))
    }

    /// The matches of an OPTIONAL that pass its condition.
    fn matches(
        &self,
        step: &Step,
        inner: &Inner,
        condition: Option<&Expression>,
        rows: &Batch,
        wanted: &Set,
        next: Next<'_>,
    ) -> Flow {
        let tested = |batch: Batch| {
            let Some(condition) = condition else {
                return next(batch);
            };
            let truths = self.truths(condition, &batch)?;
            next(
                batch
                    .only(wanted)
                    .select(&rows_where(batch.len, |row| truths[row] == Some(true))),
            )
        };
        let line = Line {
            run: self,
            group: &inner.group,
            wanted: &condition.map_or_else(|| wanted.clone(), |_| wanted.with(&step.uses)),
            goal: None,
            next: &tested,
        };
        match self.is_better_alone(&inner.group, rows)? {
            true => line.relation(
                self.rows_alone(&inner.group, &step.uses)?,
                rows,
                line.wanted,
                &tested,
            ),
            false => line.start(rows.clone()),
        }
    }
}

enum Filled {
    /// No row has two matches: the cells of each row.
    Each(Vec<(Slot, Column)>),
    /// The matches in the order of their rows, and an empty one for each row that has none.
    Several(Batch),
}

fn fill_in(found: &Batch, row: Slot, length: usize) -> Filled {
    let rows = found.cells(row);
    let mut counts = vec![0_u32; length];
    rows.iter().for_each(|row| counts[row.index()] += 1);
    if counts.iter().all(|&count| count < 2) {
        let spread = |column: &Column| {
            let mut cells = vec![Id::UNBOUND; length];
            (rows.iter().zip(column.iter())).for_each(|(row, &id)| cells[row.index()] = id);
            Column::known(cells, column.is_full && found.len == length)
        };
        let others = found.columns().filter(|&(slot, _)| slot != row);
        return Filled::Each(
            others
                .map(|(slot, column)| (slot, spread(column)))
                .collect(),
        );
    }
    let lonely = rows_where(length, |row| counts[row] == 0);
    let mut empty = Batch::of_length(lonely.len());
    empty.set(
        row,
        Column::known(
            lonely.iter().map(|&row| Id::of_row(row as usize)).collect(),
            true,
        ),
    );
    let all = Batch::concatenated(vec![found.clone(), empty]);
    let (rows, mut order) = (all.cells(row), Vec::from_iter(0..all.len as u32));
    order.sort_by_key(|&at| rows[at as usize]);
    Filled::Several(all.gather(&order))
}
