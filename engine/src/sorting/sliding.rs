//! Aggregates of a frame that slides. A value is never taken out of a total, since the total would
//! keep its rounding, its type or its error; partial totals are kept instead.

use crate::terms::Id;
use crate::{Fault, Map};

/// What is known of some rows. The default is that of none.
pub trait Total: Clone + Default {
    fn merge(&mut self, later: &Self) -> Result<(), Fault>;
}

/// Places enter in their order, and leave in their order.
pub trait Sliding {
    fn enter(&mut self, place: usize) -> Result<(), Fault>;
    fn leave(&mut self, place: usize) -> Result<(), Fault>;
    fn value(&mut self) -> Result<Id, Fault>;
}

/// How to aggregate a column.
pub trait Fold {
    type Total: Total;
    /// Of a bound cell.
    fn start(&self, row: usize, cell: Id) -> Self::Total;
    fn finish(&self, total: Self::Total) -> Result<Id, Fault>;
}

/// A queue as two stacks, which merges each cell a constant number of times.
pub struct Queue<'a, F: Fold> {
    fold: &'a F,
    cells: &'a [Id],
    /// The row at each place.
    rows: &'a [u32],
    /// For each of the older places, last first, the total from there to the end of them.
    older: Vec<F::Total>,
    newer: F::Total,
    end: usize,
}

impl<'a, F: Fold> Queue<'a, F> {
    pub fn new(fold: &'a F, cells: &'a [Id], rows: &'a [u32]) -> Self {
        Self {
            fold,
            cells,
            rows,
            older: Vec::new(),
            newer: F::Total::default(),
            end: 0,
        }
    }

    fn total_at(&self, place: usize) -> F::Total {
        let row = self.rows[place] as usize;
        match self.cells[row] {
            Id::UNBOUND => F::Total::default(),
            cell => self.fold.start(row, cell),
        }
    }
}

impl<F: Fold> Sliding for Queue<'_, F> {
    fn enter(&mut self, place: usize) -> Result<(), Fault> {
        self.end = place + 1;
        self.newer.merge(&self.total_at(place))
    }

    fn leave(&mut self, place: usize) -> Result<(), Fault> {
        if self.older.pop().is_some() {
            return Ok(());
        }
        self.newer = F::Total::default();
        for place in (place + 1..self.end).rev() {
            let mut total = self.total_at(place);
            if let Some(later) = self.older.last() {
                total.merge(later)?;
            }
            self.older.push(total);
        }
        Ok(())
    }

    fn value(&mut self) -> Result<Id, Fault> {
        let mut total = self.older.last().cloned().unwrap_or_default();
        total.merge(&self.newer)?;
        self.fold.finish(total)
    }
}

/// For DISTINCT: a tree of totals, with a leaf for each term of the partition.
pub struct Tree<'a, F: Fold> {
    fold: &'a F,
    cells: &'a [Id],
    /// The row at each place.
    rows: &'a [u32],
    /// Each term's leaf, and how often it is in the frame.
    terms: Map<Id, (usize, usize)>,
    /// The root is 1, and the children of `n` are `2n` and `2n + 1`.
    nodes: Vec<F::Total>,
}

impl<'a, F: Fold> Tree<'a, F> {
    pub fn new(fold: &'a F, cells: &'a [Id], rows: &'a [u32]) -> Self {
        let mut terms = Map::default();
        for cell in rows
            .iter()
            .map(|&row| cells[row as usize])
            .filter(|cell| cell.is_bound())
        {
            let leaf = terms.len();
            terms.entry(cell).or_insert((leaf, 0));
        }
        let nodes = vec![F::Total::default(); 2 * terms.len().max(1)];
        Self {
            fold,
            cells,
            rows,
            terms,
            nodes,
        }
    }

    fn set(&mut self, leaf: usize, total: F::Total) -> Result<(), Fault> {
        let mut node = self.terms.len() + leaf;
        self.nodes[node] = total;
        while node > 1 {
            node /= 2;
            let mut total = self.nodes[2 * node].clone();
            total.merge(&self.nodes[2 * node + 1])?;
            self.nodes[node] = total;
        }
        Ok(())
    }
}

impl<F: Fold> Sliding for Tree<'_, F> {
    fn enter(&mut self, place: usize) -> Result<(), Fault> {
        let row = self.rows[place] as usize;
        let cell = self.cells[row];
        let Some((leaf, count)) = self.terms.get_mut(&cell) else {
            return Ok(());
        };
        *count += 1;
        match (*leaf, *count) {
            (leaf, 1) => self.set(leaf, self.fold.start(row, cell)),
            _ => Ok(()),
        }
    }

    fn leave(&mut self, place: usize) -> Result<(), Fault> {
        let Some((leaf, count)) = self.terms.get_mut(&self.cells[self.rows[place] as usize]) else {
            return Ok(());
        };
        *count -= 1;
        match (*leaf, *count) {
            (leaf, 0) => self.set(leaf, F::Total::default()),
            _ => Ok(()),
        }
    }

    fn value(&mut self) -> Result<Id, Fault> {
        self.fold.finish(self.nodes[1].clone())
    }
}
