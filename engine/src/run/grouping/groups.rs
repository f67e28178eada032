//! The groups of one thread.

use super::folds::States;
use crate::parallel;
use crate::plan::Fold;
use crate::run::batch::rows_where;
use crate::run::{Batch, Column, Outcome, RowSet, Run};
use crate::terms::Id;

/// Arrays over all nodes pay once a thread sees a row for every so many of them.
const SPARSEST: usize = 16;

pub struct Groups<'p> {
    pub width: usize,
    pub folds: Vec<&'p Fold>,
    pub states: Vec<States>,
    /// If it is not empty, a key that is a stored node is the number of its own group, and this
    /// tells which of them there are.
    pub has_node: Vec<bool>,
    /// The other groups. Their numbers follow those of the nodes.
    pub others: RowSet,
    rows_seen: usize,
}

impl<'p> Groups<'p> {
    pub fn new(width: usize, folds: &[&'p Fold]) -> Self {
        let mut groups = Self {
            width,
            folds: folds.to_vec(),
            states: folds.iter().map(|fold| States::new(fold)).collect(),
            has_node: Vec::new(),
            others: RowSet::new(width),
            rows_seen: 0,
        };
        // With no keys there is one group, even of no rows.
        if width == 0 {
            groups.others.number(&[] as &[Column], 1);
            groups.make_room();
        }
        groups
    }

    pub fn add(
        &mut self,
        run: &Run<'_>,
        batch: &Batch,
        keys: &[Column],
        arguments: &[Column],
    ) -> Outcome<()> {
        self.rows_seen += batch.len;
        let nodes = run.terms.node_range();
        let expected = self
            .rows_seen
            .max(batch.expected_rows() as usize / parallel::workers());
        if let ([key], true) = (keys, self.has_node.is_empty()) {
            if expected >= nodes / SPARSEST && key.iter().any(|id| id.0 < nodes as u64) {
                let sparse = std::mem::replace(self, Self::new(1, &self.folds));
                self.has_node = vec![false; nodes];
                self.absorb(run, sparse)?;
            }
        }
        let numbers = self.number(keys, batch.len);
        (self.states.iter_mut().zip(arguments))
            .try_for_each(|(states, cells)| states.add(run, &numbers, cells))
    }

    /// Takes in groups of one key that has no arrays over the nodes.
    pub fn absorb(&mut self, run: &Run<'_>, sparse: Self) -> Outcome<()> {
        let count = sparse.others.len();
        let keys: Vec<Id> = (0..count)
            .map(|group| sparse.others.row(group)[0])
            .collect();
        let moves: Vec<(u32, u32)> = (0..)
            .zip(self.number(&[Column::known(keys, false)], count))
            .collect();
        (self.states.iter_mut().zip(&sparse.states))
            .try_for_each(|(own, theirs)| own.absorb(run, theirs, &moves))
    }

    fn number(&mut self, keys: &[Column], length: usize) -> Vec<u32> {
        let nodes = self.has_node.len();
        let numbers = match keys {
            [] => vec![0; length],
            [key] if nodes > 0 => {
                let mut numbers: Vec<u32> = key.iter().map(|id| id.0 as u32).collect();
                let has_node = &mut self.has_node[..];
                let mut are_all_nodes = true;
                for id in key.iter() {
                    match has_node.get_mut(id.0 as usize) {
                        Some(is_there) => *is_there = true,
                        None => are_all_nodes = false,
                    }
                }
                let other_rows = match are_all_nodes {
                    true => Vec::new(),
                    false => rows_where(length, |row| key[row].0 >= nodes as u64),
                };
                let others = self
                    .others
                    .number(&[key.gather(&other_rows)], other_rows.len());
                for (row, number) in other_rows.into_iter().zip(others) {
                    numbers[row as usize] = nodes as u32 + number;
                }
                numbers
            }
            _ => self.others.number(keys, length),
        };
        self.make_room();
        numbers
    }

    fn make_room(&mut self) {
        let count = self.has_node.len() + self.others.len();
        self.states
            .iter_mut()
            .for_each(|states| states.resize(count));
    }
}
