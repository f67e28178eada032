//! Computes windows over whole columns. Threads share the sorting, and then the partitions.

use super::folds::{Count, Greatest, Sum};
use super::frames::Partition;
use super::keys::{self, Digest};
use super::lists::SlidingList;
use super::order::{Order, morsels, runs};
use super::sliding::{Fold, Queue, Sliding, Tree};
use super::{Argument, Function, Input, Key, Sorting, Window};
use crate::engine::Stop;
use crate::run::{Column, Run};
use crate::terms::Id;
use crate::{Fault, parallel};
use std::ops::Range;
use values::Value;

/// How many places a frame slides before it looks whether to stop.
const STRIDE: usize = 1 << 12;

pub struct Table<'a> {
    pub run: &'a Run<'a>,
    pub stop: &'a Stop,
    pub length: usize,
    pub inputs: &'a [Column],
}

/// The rows in the order of a window.
struct Sorted {
    order: Order,
    /// Whether a partition starts at each place.
    partitions: Vec<bool>,
    /// Whether a run of rows that tie starts there.
    peers: Vec<bool>,
}

impl<'a> Table<'a> {
    /// A column for each window. The rows keep their places.
    pub fn compute(&self, windows: &[Window]) -> Result<Vec<Vec<Id>>, Fault> {
        let mut columns = vec![Vec::new(); windows.len()];
        for (at, first) in windows.iter().enumerate() {
            let is_alike = |other: &Window| other.sorting == first.sorting;
            if windows[..at].iter().any(is_alike) {
                continue;
            }
            let sorted = self.sorted(&first.sorting)?;
            for (window, column) in windows.iter().zip(&mut columns) {
                if is_alike(window) {
                    *column = self.column(window, &sorted)?;
                }
            }
        }
        Ok(columns)
    }

    pub(super) fn value(&self, input: Input, row: usize) -> Option<Value<'a>> {
        self.run.value(self.inputs[input][row])
    }

    pub(super) fn sort(&self, order: &mut Order, by: &[Key]) -> Result<(), Fault> {
        for key in by {
            if order.has_ties() {
                let ranks = keys::ranks(self.run, &self.inputs[key.input]);
                let flip = if key.is_descending { u64::MAX } else { 0 };
                order.refine(self.stop, |row| ranks[row] ^ flip)?;
            }
        }
        Ok(())
    }

    /// Leaves only those rows tied that have the same terms.
    pub(super) fn sort_by_terms(&self, order: &mut Order, by: &[Input]) -> Result<(), Fault> {
        by.iter().try_for_each(|&input| {
            order.refine(self.stop, |row| {
                keys::term_key(self.run, self.inputs[input][row])
            })
        })
    }

    fn sorted(&self, sorting: &Sorting) -> Result<Sorted, Fault> {
        let mut order = Order::unsorted(self.length);
        for &input in &sorting.partition {
            order.refine(self.stop, |row| self.inputs[input][row])?;
        }
        let partitions = order.starts.clone();
        self.sort(&mut order, &sorting.order)?;
        let peers = order.starts.clone();
        if !sorting.ties.is_empty() {
            let digest = Digest::new()?;
            order.refine(self.stop, |row| {
                digest.of(sorting.ties.iter().map(|&input| self.value(input, row)))
            })?;
            self.sort_by_terms(&mut order, &sorting.ties)?;
        }
        Ok(Sorted {
            order,
            partitions,
            peers,
        })
    }

    fn column(&self, window: &Window, sorted: &Sorted) -> Result<Vec<Id>, Fault> {
        let sum = |is_average| Sum {
            run: self.run,
            is_average,
        };
        let extreme = |input: Input, flip: u64| {
            let mut ranks = keys::term_ranks(self.run, &self.inputs[input]);
            ranks.iter_mut().for_each(|rank| *rank ^= flip);
            self.fold(
                window,
                sorted,
                &Greatest(ranks),
                Argument {
                    input,
                    is_distinct: false,
                },
            )
        };
        match &window.function {
            Function::RowNumber => self.numbered(sorted, |_, place, _| place + 1),
            Function::Rank => self.numbered(
                sorted,
                |last, place, starts| if starts { place + 1 } else { last },
            ),
            Function::DenseRank => {
                self.numbered(sorted, |last, _, starts| last + usize::from(starts))
            }
            Function::Rows => self.by_partition(sorted, |places, values| {
                self.each_frame(window, sorted, places, |own, frame| {
                    values[own].fill(Id::of_row(frame.len()));
                    Ok(())
                })
            }),
            Function::Count(argument) => self.fold(window, sorted, &Count, *argument),
            Function::Sum(argument) => self.fold(window, sorted, &sum(false), *argument),
            Function::Average(argument) => self.fold(window, sorted, &sum(true), *argument),
            Function::Min(input) => extreme(*input, u64::MAX),
            Function::Max(input) => extreme(*input, 0),
            Function::List(list) => {
                let ranks = list.ranks(self, &sorted.order)?;
                self.slide(window, sorted, |rows| {
                    SlidingList::new(list, self, &ranks, rows)
                })
            }
        }
    }

    /// `next` has the last number, the place in the partition, and whether new peers start there.
    fn numbered(
        &self,
        sorted: &Sorted,
        next: impl Fn(usize, usize, bool) -> usize + Sync,
    ) -> Result<Vec<Id>, Fault> {
        self.by_partition(sorted, |places, values| {
            let mut number = 0;
            for (place, &starts) in sorted.peers[places].iter().enumerate() {
                number = next(number, place, starts);
                values[place] = Id::of_row(number);
            }
            Ok(())
        })
    }

    fn fold(
        &self,
        window: &Window,
        sorted: &Sorted,
        fold: &(impl Fold + Sync),
        argument: Argument,
    ) -> Result<Vec<Id>, Fault> {
        let cells = &self.inputs[argument.input];
        match argument.is_distinct {
            true => self.slide(window, sorted, |rows| Tree::new(fold, cells, rows)),
            false => self.slide(window, sorted, |rows| Queue::new(fold, cells, rows)),
        }
    }

    /// `start` makes the aggregate of a partition, from its rows.
    fn slide<'s, S: Sliding>(
        &self,
        window: &Window,
        sorted: &'s Sorted,
        start: impl Fn(&'s [u32]) -> S + Sync,
    ) -> Result<Vec<Id>, Fault> {
        self.by_partition(sorted, |places, values| {
            let mut aggregate = start(&sorted.order.rows[places.clone()]);
            let mut held = 0..0;
            self.each_frame(window, sorted, places, |own, frame| {
                for place in held.end..frame.end {
                    if place % STRIDE == 0 {
                        self.stop.check()?;
                    }
                    aggregate.enter(place)?;
                }
                (held.start..frame.start).try_for_each(|place| aggregate.leave(place))?;
                held = frame;
                values[own].fill(aggregate.value()?);
                Ok(())
            })
        })
    }

    fn each_frame(
        &self,
        window: &Window,
        sorted: &Sorted,
        places: Range<usize>,
        visit: impl FnMut(Range<usize>, Range<usize>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (key, rows) = (
            window.sorting.order.first(),
            &sorted.order.rows[places.clone()],
        );
        let partition = Partition {
            peers: &sorted.peers[places],
            number: &|place| {
                self.run
                    .number(self.inputs[key?.input][rows[place] as usize])
            },
            is_descending: key.is_some_and(|key| key.is_descending),
        };
        window.frame.each(&partition, visit)
    }

    /// Has `fill` give the values at each partition's places, and returns them by row.
    fn by_partition(
        &self,
        sorted: &Sorted,
        fill: impl Fn(Range<usize>, &mut [Id]) -> Result<(), Fault> + Sync,
    ) -> Result<Vec<Id>, Fault> {
        let mut by_place = vec![Id::UNBOUND; self.length];
        let morsels = morsels(&sorted.partitions);
        let parts = parallel::parts(&mut by_place, morsels.iter().map(Range::len));
        let outcomes = parallel::map(
            morsels.into_iter().zip(parts).collect(),
            |(morsel, values)| {
                self.stop.check()?;
                runs(&sorted.partitions, morsel.clone()).try_for_each(|places| {
                    let own = places.start - morsel.start..places.end - morsel.start;
                    fill(places, &mut values[own])
                })
            },
        );
        outcomes.into_iter().collect::<Result<(), Fault>>()?;

        let mut by_row = vec![Id::UNBOUND; self.length];
        for (&row, value) in sorted.order.rows.iter().zip(by_place) {
            by_row[row as usize] = value;
        }
        Ok(by_row)
    }
}
