//! Rows, as a column of ids for each slot.

use crate::parallel;
use crate::plan::{Place, Set, Slot};
use crate::terms::Id;
use std::ops::Range;
use std::sync::Arc;

/// The rows that go through the operators together. Their columns stay in the cache.
pub const BATCH: usize = 4096;

/// How many of `expected` rows in all go into one batch. A step with few rows cuts them finer, or
/// one thread would wait for another's last batch.
pub fn batch_size(expected: f64) -> usize {
    const ENOUGH_BATCHES: usize = 24;
    match expected as usize {
        ..=BATCH => BATCH,
        rows => (rows / ENOUGH_BATCHES).clamp(BATCH / 4, BATCH),
    }
}

/// Copies and slices share the cells.
#[derive(Clone)]
pub struct Column {
    cells: Arc<Vec<Id>>,
    range: Range<usize>,
    /// If set, no cell is unbound.
    pub is_full: bool,
}

impl Column {
    pub fn new(cells: Vec<Id>) -> Self {
        let is_full = cells.iter().fold(true, |all, id| all & id.is_bound());
        Self::known(cells, is_full)
    }

    pub fn known(cells: Vec<Id>, is_full: bool) -> Self {
        Self {
            range: 0..cells.len(),
            cells: Arc::new(cells),
            is_full,
        }
    }

    pub fn constant(id: Id, length: usize) -> Self {
        Self::known(vec![id; length], id.is_bound())
    }

    /// The cells of the columns, end to end.
    pub fn concatenated(columns: &[Self]) -> Vec<Id> {
        parallel::concatenated(&columns.iter().map(|cells| &**cells).collect::<Vec<_>>())
    }

    pub fn gather(&self, rows: &[u32]) -> Self {
        Self::known(gather(self, rows), self.is_full)
    }

    pub fn slice(&self, rows: Range<usize>) -> Self {
        Self {
            range: self.range.start + rows.start..self.range.start + rows.end,
            ..self.clone()
        }
    }
}

impl std::ops::Deref for Column {
    type Target = [Id];

    #[inline]
    fn deref(&self) -> &[Id] {
        &self.cells[self.range.clone()]
    }
}

pub fn gather<T: Copy>(cells: &[T], rows: &[u32]) -> Vec<T> {
    let (Some(&first), Some(&last)) = (rows.first(), rows.last()) else {
        return Vec::new();
    };
    let are_adjacent =
        || (rows.iter().zip(first..)).fold(true, |all, (&row, next)| all & (row == next));
    match (last.wrapping_sub(first)) as usize {
        0 if rows.iter().fold(true, |all, &row| all & (row == first)) => {
            vec![cells[first as usize]; rows.len()]
        }
        span if span == rows.len() - 1 && are_adjacent() => {
            cells[first as usize..][..rows.len()].to_vec()
        }
        _ => rows.iter().map(|&row| cells[row as usize]).collect(),
    }
}

/// The numbers below `length` that pass the test. No branch depends on it.
pub fn rows_where(length: usize, mut passes: impl FnMut(usize) -> bool) -> Vec<u32> {
    let mut rows = vec![0; length];
    let mut count = 0;
    for row in 0..length {
        rows[count] = row as u32;
        count += usize::from(passes(row));
    }
    rows.truncate(count);
    rows
}

/// A slot with no column is unbound in each row.
#[derive(Clone)]
pub struct Batch {
    pub len: usize,
    columns: Vec<(Slot, Column)>,
    /// About how many such batches come this way in all.
    pub siblings: f64,
}

impl Batch {
    pub fn of_length(len: usize) -> Self {
        Self {
            len,
            columns: Vec::new(),
            siblings: 1.0,
        }
    }

    /// About how many rows come this way in all.
    pub fn expected_rows(&self) -> f64 {
        self.len as f64 * self.siblings
    }

    pub fn column(&self, slot: Slot) -> Option<&Column> {
        (self.columns.iter()).find_map(|(own, column)| (*own == slot).then_some(column))
    }

    pub fn cells(&self, slot: Slot) -> Column {
        (self.column(slot).cloned()).unwrap_or_else(|| Column::constant(Id::UNBOUND, self.len))
    }

    /// The cells of a place that is a constant, or is bound in each row.
    pub fn known(&self, place: Place) -> Option<Column> {
        match place {
            Place::Fixed(id) => Some(Column::constant(id, self.len)),
            Place::Slot(slot) => self.column(slot).filter(|column| column.is_full).cloned(),
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = (Slot, &Column)> {
        self.columns.iter().map(|(slot, column)| (*slot, column))
    }

    pub fn slots(&self) -> Set {
        self.columns().map(|(slot, _)| slot).collect()
    }

    pub fn full_slots(&self) -> Set {
        let full = self.columns().filter(|(_, column)| column.is_full);
        full.map(|(slot, _)| slot).collect()
    }

    pub fn set(&mut self, slot: Slot, column: Column) {
        self.columns.retain(|(own, _)| *own != slot);
        self.columns.push((slot, column));
    }

    pub fn keep(&mut self, slots: &Set) {
        self.columns.retain(|(slot, _)| slots.has(*slot));
    }

    pub fn only(&self, slots: &Set) -> Self {
        let kept = self.columns.iter().filter(|(slot, _)| slots.has(*slot));
        Self {
            columns: kept.cloned().collect(),
            ..*self
        }
    }

    fn map(&self, len: usize, change: impl Fn(&Column) -> Column) -> Self {
        Self {
            len,
            columns: (self.columns().map(|(slot, column)| (slot, change(column)))).collect(),
            siblings: self.siblings,
        }
    }

    pub fn gather(&self, rows: &[u32]) -> Self {
        self.map(rows.len(), |column| column.gather(rows))
    }

    /// Like `gather`, for rows that ascend.
    pub fn select(&self, rows: &[u32]) -> Self {
        match rows.len() == self.len {
            true => self.clone(),
            false => self.gather(rows),
        }
    }

    pub fn slice(&self, rows: Range<usize>) -> Self {
        self.map(rows.len(), |column| column.slice(rows.clone()))
    }

    /// Joins each row with its own cells of further columns. Where a row already has another term
    /// in such a slot, it is dropped.
    pub fn joined(mut self, columns: impl IntoIterator<Item = (Slot, Column)>) -> Self {
        let mut agrees: Option<Vec<bool>> = None;
        for (slot, new) in columns {
            let Some(old) = self.column(slot) else {
                self.columns.push((slot, new));
                continue;
            };
            let agrees = agrees.get_or_insert_with(|| vec![true; self.len]);
            for ((agrees, a), b) in agrees.iter_mut().zip(old.iter()).zip(new.iter()) {
                *agrees &= (a == b) | !a.is_bound() | !b.is_bound();
            }
            if !old.is_full {
                let either = old.iter().zip(new.iter()).map(|(&a, &b)| a.max(b));
                self.set(slot, Column::new(either.collect()));
            }
        }
        match agrees {
            Some(agrees) => self.select(&rows_where(self.len, |row| agrees[row])),
            None => self,
        }
    }

    /// Splits the rows so that, in each part, each of the slots is bound in all rows or has no column.
    pub fn by_boundness(self, slots: &Set) -> Vec<Self> {
        let is_mixed = |(slot, column): &(Slot, Column)| !column.is_full && slots.has(*slot);
        let Some(at) = self.columns.iter().position(is_mixed) else {
            return vec![self];
        };
        let cells: &[Id] = &self.columns[at].1;
        let [mut bound, mut unbound] = [true, false].map(|wanted| {
            self.select(&rows_where(self.len, |row| cells[row].is_bound() == wanted))
        });
        bound.columns[at].1.is_full = true;
        unbound.columns.remove(at);
        let parts = [bound, unbound].into_iter().filter(|part| part.len > 0);
        parts.flat_map(|part| part.by_boundness(slots)).collect()
    }

    pub fn concatenated(mut batches: Vec<Self>) -> Self {
        if batches.len() == 1 {
            return Self {
                siblings: 1.0,
                ..batches.remove(0)
            };
        }
        let mut whole = Self::of_length(batches.iter().map(|batch| batch.len).sum());
        let mut slots = Set::default();
        batches.iter().for_each(|batch| slots.add(&batch.slots()));
        for slot in slots.iter() {
            let parts: Vec<Column> = batches.iter().map(|batch| batch.cells(slot)).collect();
            let is_full = (parts.iter()).all(|part| part.is_full || !part.contains(&Id::UNBOUND));
            whole.set(slot, Column::known(Column::concatenated(&parts), is_full));
        }
        whole
    }
}
