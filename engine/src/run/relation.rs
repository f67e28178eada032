//! Rows that have been computed whole, and are joined through an index that is built for the purpose.

use super::batch::batch_size;
use super::join::Line;
use super::lookup::{Field, Matches};
use super::row_set::hashes;
use super::{Batch, Column, Flow, Next};
use crate::parallel::{self, locked};
use crate::plan::{Set, Slot};
use crate::store::{Index, distinct_estimate, sorted};
use crate::terms::Id;
use std::sync::{Arc, Mutex};

pub struct Relation {
    pub rows: Batch,
    /// By the slots that the rows of the other side bind.
    indexes: Mutex<Vec<(Set, Arc<[Piece]>)>>,
    distinct: Mutex<Vec<(Slot, f64)>>,
}

/// The rows that bind the same ones of those slots.
pub struct Piece {
    rows: Batch,
    pub key: Set,
    /// From a key to the numbers of its rows.
    index: Option<Index>,
}

/// One id for each row: its only cell of the key, or else a hash.
fn keys(rows: &Batch, key: &Set) -> Column {
    let mut columns: Vec<Column> = key.iter().map(|slot| rows.cells(slot)).collect();
    match columns.len() {
        1 => columns.remove(0),
        _ => Column::known(
            hashes(&columns, rows.len).into_iter().map(Id).collect(),
            true,
        ),
    }
}

impl Piece {
    fn new(rows: Batch, shared: &Set) -> Self {
        let key = rows.slots().among(shared);
        let index = (!key.is_empty()).then(|| {
            let numbers: Vec<Id> = (0..rows.len).map(Id::of_row).collect();
            Index::new(sorted(&keys(&rows, &key), &numbers))
        });
        Self { rows, key, index }
    }

    /// The batch must bind the key.
    pub fn matches(&self, batch: &Batch) -> Matches<'_> {
        // Where the key is a hash, its cells are compared as well.
        let is_settled = |slot| self.key.len() == 1 && self.key.has(slot);
        let open = self.rows.columns().filter(|&(slot, _)| !is_settled(slot));
        Matches {
            spans: match &self.index {
                Some(index) => index.find_each(&keys(batch, &self.key)),
                None => vec![[0, self.rows.len as u32]; batch.len],
            },
            order: self.index.as_ref().map(|index| &index.pairs.values[..]),
            fields: (open.map(|(slot, column)| (slot, Field::Column(column)))).collect(),
            is_live: None,
        }
    }
}

impl Relation {
    pub fn new(rows: Batch) -> Self {
        assert!(rows.len < u32::MAX as usize, "at most 2^32 rows");
        Self {
            rows,
            indexes: Mutex::default(),
            distinct: Mutex::default(),
        }
    }

    /// For rows that bind these slots.
    pub fn pieces(&self, bound: &Set) -> Arc<[Piece]> {
        let shared = self.rows.slots().among(bound);
        let mut indexes = locked(&self.indexes);
        if let Some((_, pieces)) = indexes.iter().find(|(slots, _)| *slots == shared) {
            return Arc::clone(pieces);
        }
        let parts = self.rows.clone().by_boundness(&shared).into_iter();
        let pieces: Arc<[Piece]> = parts.map(|rows| Piece::new(rows, &shared)).collect();
        indexes.push((shared, Arc::clone(&pieces)));
        pieces
    }

    /// About how many rows agree with one that binds these slots.
    pub fn rows_for(&self, bound: &Set) -> f64 {
        let mut known = locked(&self.distinct);
        let mut distinct = |slot: Slot, column: &Column| {
            let at = known
                .iter()
                .position(|&(own, _)| own == slot)
                .unwrap_or_else(|| {
                    known.push((slot, distinct_estimate(&[column])));
                    known.len() - 1
                });
            known[at].1
        };
        let shared = self.rows.columns().filter(|&(slot, _)| bound.has(slot));
        self.rows.len as f64
            / shared
                .map(|(slot, column)| distinct(slot, column))
                .product::<f64>()
    }
}

/// Passes rows on, a batch at a time.
pub fn scan(rows: &Batch, next: Next<'_>) -> Flow {
    let size = batch_size(rows.expected_rows());
    parallel::morsels(rows.len.div_ceil(size), |morsel| {
        let mut batch = rows.slice(morsel * size..rows.len.min((morsel + 1) * size));
        batch.siblings = rows.expected_rows() / batch.len as f64;
        next(batch)
    })
}

impl Line<'_, '_> {
    pub fn relation(
        &self,
        relation: &Relation,
        batch: &Batch,
        wanted: &Set,
        next: Next<'_>,
    ) -> Flow {
        if batch.len == 1 && batch.slots().is_empty() {
            return scan(&relation.rows.only(wanted), next);
        }
        for batch in batch.clone().by_boundness(&relation.rows.slots()) {
            for piece in relation.pieces(&batch.slots()).iter() {
                self.pair_up(&batch, piece.matches(&batch), wanted, next)?;
            }
        }
        Ok(())
    }
}
