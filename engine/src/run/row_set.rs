//! Distinct rows of ids, numbered in the order of their arrival.

use crate::parallel::prefetch;
use crate::terms::{Id, mix};
use std::ops::Deref;

pub struct RowSet {
    width: usize,
    len: usize,
    /// Row after row.
    cells: Vec<Id>,
    /// An open hash table. A slot has the low half of a hash, and one more than a row's number.
    slots: Vec<u64>,
}

/// A hash of each row.
pub fn hashes(columns: &[impl Deref<Target = [Id]>], length: usize) -> Vec<u64> {
    let mut hashes = vec![0; length];
    for column in columns {
        (hashes.iter_mut().zip(column.iter())).for_each(|(hash, &id)| *hash = mix(*hash, id));
    }
    hashes
}

impl RowSet {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            len: 0,
            cells: Vec::new(),
            slots: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn row(&self, number: usize) -> &[Id] {
        &self.cells[number * self.width..][..self.width]
    }

    /// The number of each row. Those that are new are added.
    pub fn number(&mut self, columns: &[impl Deref<Target = [Id]>], length: usize) -> Vec<u32> {
        const AHEAD: usize = 16;
        self.reserve(length);
        let hashes = hashes(columns, length);
        let columns: Vec<&[Id]> = columns.iter().map(|column| &**column).collect();
        let mask = self.slots.len() - 1;
        let number = |row: usize| {
            if let Some(&later) = hashes.get(row + AHEAD) {
                prefetch(&self.slots[later as u32 as usize & mask]);
            }
            let hash = hashes[row] as u32;
            let mut at = hash as usize & mask;
            while self.slots[at] != 0 {
                let known = self.slots[at] as u32 - 1;
                let is_same = |(cell, column): (&Id, &&[Id])| *cell == column[row];
                if (self.slots[at] >> 32) as u32 == hash
                    && self.row(known as usize).iter().zip(&columns).all(is_same)
                {
                    return known;
                }
                at = (at + 1) & mask;
            }
            self.cells.extend(columns.iter().map(|column| column[row]));
            self.len += 1;
            self.slots[at] = u64::from(hash) << 32 | self.len as u64;
            self.len as u32 - 1
        };
        (0..length).map(number).collect()
    }

    /// Like `number`, but gives the rows that were new.
    pub fn add(&mut self, columns: &[impl Deref<Target = [Id]>], length: usize) -> Vec<u32> {
        let known = self.len;
        firsts(&self.number(columns, length), known)
    }

    /// Frees the hash table, once no more rows will come.
    pub fn close(&mut self) {
        self.slots = Vec::new();
    }

    fn reserve(&mut self, more: usize) {
        let size = ((self.len + more) * 3 / 2 + 1).next_power_of_two();
        if size <= self.slots.len() {
            return;
        }
        assert!(size <= u32::MAX as usize, "at most 2^31 groups");
        let old = std::mem::replace(&mut self.slots, vec![0; size]);
        for slot in old.into_iter().filter(|&slot| slot != 0) {
            let mut at = (slot >> 32) as usize & (size - 1);
            while self.slots[at] != 0 {
                at = (at + 1) & (size - 1);
            }
            self.slots[at] = slot;
        }
    }
}

/// The rows at which each number from `next` on first appears.
fn firsts(numbers: &[u32], mut next: usize) -> Vec<u32> {
    super::batch::rows_where(numbers.len(), |row| {
        let is_first = numbers[row] as usize == next;
        next += usize::from(is_first);
        is_first
    })
}

/// For each row the number of its kind, and for each kind its first row.
pub fn kinds(columns: &[impl Deref<Target = [Id]>], length: usize) -> (Vec<u32>, Vec<u32>) {
    let numbers = RowSet::new(columns.len()).number(columns, length);
    let firsts = firsts(&numbers, 0);
    (numbers, firsts)
}

/// The rows that are alike in these columns.
pub fn partition(columns: &[impl Deref<Target = [Id]>], length: usize) -> Vec<Vec<u32>> {
    let (numbers, firsts) = kinds(columns, length);
    let mut parts = vec![Vec::new(); firsts.len()];
    (0..)
        .zip(numbers)
        .for_each(|(row, kind)| parts[kind as usize].push(row));
    parts
}
