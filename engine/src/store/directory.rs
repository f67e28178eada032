//! Where each id stands in a sorted column.

use super::sort::shift_for;
use crate::parallel::{self, STRETCH};
use crate::terms::Id;

/// Ids may be this sparse, and still get a place each.
const SPARSEST: usize = 16;

/// Positions from and to.
pub type Span = [u32; 2];

/// The cells whose id is `least + (n << shift)` or a little more begin at `starts[n]`.
/// Dictionary numbers are dense, so `shift` is mostly 0, and a look-up reads one place.
#[derive(Clone)]
pub struct Directory {
    least: u64,
    shift: u32,
    starts: Vec<u32>,
}

impl Directory {
    pub fn new(keys: &[Id]) -> Self {
        let least = keys.first().map_or(0, |key| key.0);
        let span = keys.last().map_or(0, |key| key.0) - least;
        let is_dense = span <= (SPARSEST * keys.len()) as u64;
        let shift = if is_dense {
            0
        } else {
            shift_for(span, keys.len() + 1)
        };
        let mut starts = vec![0; (span >> shift) as usize + 2];
        let place = |key: &Id| ((key.0 - least) >> shift) as usize;
        let stretches = (0..).step_by(STRETCH).zip(starts[1..].chunks_mut(STRETCH));
        parallel::map(stretches.collect(), |(first, ends)| {
            let [from, to] =
                [first, first + ends.len()].map(|at| keys.partition_point(|key| place(key) < at));
            for (position, key) in (from as u32 + 1..).zip(&keys[from..to]) {
                ends[place(key) - first] = position;
            }
            let mut start = from as u32;
            for end in ends {
                start = start.max(*end);
                *end = start;
            }
        });
        Self {
            least,
            shift,
            starts,
        }
    }

    /// `keys` is the column that this was made from.
    #[inline]
    pub fn find(&self, keys: &[Id], key: Id) -> Span {
        match self.shift {
            0 => self.bucket(key),
            _ => narrowed(keys, self.bucket(key), key),
        }
    }

    /// Works in stages, so that the waits for memory of each stage overlap.
    pub fn find_each(&self, keys: &[Id], wanted: &[Id]) -> Vec<Span> {
        let mut spans: Vec<Span> = wanted.iter().map(|&key| self.bucket(key)).collect();
        if self.shift > 0 {
            narrow_each(keys, &mut spans, |row, span| {
                narrowed(keys, span, wanted[row])
            });
        }
        spans
    }

    #[inline]
    fn bucket(&self, key: Id) -> Span {
        let place = (key.0.wrapping_sub(self.least) >> self.shift) as usize;
        match self.starts.get(place..) {
            Some(&[start, end, ..]) => [start, end],
            _ => [0, 0],
        }
    }
}

/// The part of a span in which a sorted column has `id`.
#[inline]
fn narrowed(column: &[Id], [start, end]: Span, id: Id) -> Span {
    let part = &column[start as usize..end as usize];
    let first = part.partition_point(|&other| other < id);
    let length = part[first..].partition_point(|&other| other == id);
    [start + first as u32, start + (first + length) as u32]
}

/// Changes each span, while the part of the column that a later one covers is fetched.
#[inline]
pub fn narrow_each(column: &[Id], spans: &mut [Span], change: impl Fn(usize, Span) -> Span) {
    const AHEAD: usize = 16;
    for row in 0..spans.len() {
        let later = spans.get(row + AHEAD);
        if let Some(id) = later.and_then(|span| column.get(span[0] as usize)) {
            parallel::prefetch(id);
        }
        spans[row] = change(row, spans[row]);
    }
}
