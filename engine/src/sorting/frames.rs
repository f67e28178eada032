//! Which rows are in each row's frame. Both of its ends only move forward.

use super::order::runs;
use super::{Edge, Frame};
use crate::Fault;
use std::cmp::Ordering::{self, Greater, Less};
use std::ops::Range;
use values::{Arithmetic, Number};

/// The sorted rows of one partition. Places count from its first.
pub struct Partition<'a> {
    /// Whether a run of rows that tie starts at each place.
    pub peers: &'a [bool],
    /// The sort key at a place, if it is a number.
    pub number: &'a dyn Fn(usize) -> Option<Number>,
    pub is_descending: bool,
}

impl Frame {
    /// Whether an edge lies at a distance from the value of the sort key.
    pub fn measures_keys(&self) -> bool {
        !self.counts_rows
            && [&self.first, &self.last]
                .iter()
                .any(|edge| matches!(edge, Edge::Away(..)))
    }

    /// Calls `visit` with stretches of places that have one frame, and with that frame.
    pub fn each(
        &self,
        partition: &Partition,
        mut visit: impl FnMut(Range<usize>, Range<usize>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let length = partition.peers.len();
        let mut frame = 0..0;
        let advance = |own: Range<usize>| {
            let start = match &self.first {
                Edge::Unbounded => 0,
                edge => self.locate(edge, Less, &own, frame.start, partition)?,
            };
            let end = match &self.last {
                Edge::Unbounded => length,
                edge => self.locate(edge, Greater, &own, frame.end, partition)?,
            };
            frame = start..end.max(start);
            visit(own, frame.clone())
        };
        match self.counts_rows {
            true => (0..length)
                .map(|place| place..place + 1)
                .try_for_each(advance),
            false => runs(partition.peers, 0..length).try_for_each(advance),
        }
    }

    /// The place of an edge, which is not before `from`. The rows outside it are on this `side`.
    fn locate(
        &self,
        edge: &Edge,
        side: Ordering,
        own: &Range<usize>,
        from: usize,
        partition: &Partition,
    ) -> Result<usize, Fault> {
        let at_peers = if side == Less { own.start } else { own.end };
        let place = match edge {
            Edge::Away(direction, distance) if self.counts_rows => {
                let rows = distance.to_f64() as usize;
                match direction {
                    Arithmetic::Add => at_peers.saturating_add(rows),
                    _ => at_peers.saturating_sub(rows),
                }
            }
            Edge::Away(direction, distance) => match partition.limit(own, *direction, distance)? {
                Some(limit) => (from..partition.peers.len())
                    .find(|&place| match partition.beside(place, own, &limit) {
                        Ordering::Equal => side == Less,
                        found => found == Greater,
                    })
                    .unwrap_or(usize::MAX),
                None => at_peers,
            },
            Edge::CurrentRow | Edge::Unbounded => at_peers,
        };
        Ok(place.clamp(from, partition.peers.len()))
    }
}

impl Partition<'_> {
    /// The key of a row that would be just at the edge.
    fn limit(
        &self,
        own: &Range<usize>,
        direction: Arithmetic,
        distance: &Number,
    ) -> Result<Option<Number>, Fault> {
        let Some(key) = (self.number)(own.start) else {
            return Ok(None);
        };
        let rises = (direction == Arithmetic::Add) != self.is_descending;
        let step = if rises {
            Arithmetic::Add
        } else {
            Arithmetic::Subtract
        };
        Ok(Number::calculate(step, &key, distance)?)
    }

    /// On which side of the limit a row sorts. One with no number is beyond any distance.
    fn beside(&self, place: usize, own: &Range<usize>, limit: &Number) -> Ordering {
        match (self.number)(place).and_then(|key| key.compare(limit)) {
            Some(order) if self.is_descending => order.reverse(),
            Some(order) => order,
            None => place.cmp(&own.start),
        }
    }
}
