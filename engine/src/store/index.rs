//! Sorted pairs that can be looked up by key. Stored tables and the built side of a join use it.

use super::sort::{Pairs, shift_for};
use crate::terms::{Id, mix};
use std::sync::OnceLock;

/// Keys may be this sparse, and still get a place each in the directory.
const SPARSEST: usize = 16;

/// Positions from and to.
pub type Span = [u32; 2];

pub struct Index {
    pub pairs: Pairs,
    directory: OnceLock<Directory>,
    /// A bit for each removed pair. Empty while there is none.
    removed: Vec<u64>,
}

/// The pairs whose key is `least + (n << shift)` or a little more begin at `starts[n]`.
/// Dictionary numbers are dense, so `shift` is mostly 0, and a look-up reads one place.
struct Directory {
    least: u64,
    shift: u32,
    starts: Vec<u32>,
}

impl Directory {
    fn new(keys: &[Id]) -> Self {
        let least = keys.first().map_or(0, |key| key.0);
        let span = keys.last().map_or(0, |key| key.0) - least;
        let is_dense = span <= (SPARSEST * keys.len()) as u64;
        let shift = if is_dense {
            0
        } else {
            shift_for(span, keys.len() + 1)
        };
        let mut starts = vec![0; (span >> shift) as usize + 2];
        for (position, key) in (1..).zip(keys) {
            starts[((key.0 - least) >> shift) as usize + 1] = position;
        }
        let mut start = 0;
        for end in &mut starts {
            start = start.max(*end);
            *end = start;
        }
        Self {
            least,
            shift,
            starts,
        }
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

impl Index {
    /// The pairs must be sorted, and distinct.
    pub fn new(pairs: Pairs) -> Self {
        assert!(pairs.len() < u32::MAX as usize, "at most 2^32 rows");
        Self {
            pairs,
            directory: OnceLock::new(),
            removed: Vec::new(),
        }
    }

    fn directory(&self) -> &Directory {
        (self.directory).get_or_init(|| Directory::new(&self.pairs.keys))
    }

    pub fn all(&self) -> Span {
        [0, self.pairs.len() as u32]
    }

    #[inline]
    pub fn find(&self, key: Id) -> Span {
        let directory = self.directory();
        match directory.shift {
            0 => directory.bucket(key),
            _ => narrowed(&self.pairs.keys, directory.bucket(key), key),
        }
    }

    /// Works in stages, so that the waits for memory of each stage overlap.
    pub fn find_each(&self, keys: &[Id]) -> Vec<Span> {
        let directory = self.directory();
        let mut spans: Vec<Span> = keys.iter().map(|&key| directory.bucket(key)).collect();
        if directory.shift > 0 {
            each_ahead(&self.pairs.keys, &mut spans, |row, span| {
                narrowed(&self.pairs.keys, span, keys[row])
            });
        }
        spans
    }

    /// Narrows the spans of keys to the pairs with these values.
    pub fn narrow_each(&self, spans: &mut [Span], values: &[Id]) {
        each_ahead(&self.pairs.values, spans, |row, span| {
            self.with_value(span, values[row])
        });
    }

    #[inline]
    fn with_value(&self, [start, end]: Span, value: Id) -> Span {
        let part = &self.pairs.values[start as usize..end as usize];
        match part.binary_search(&value) {
            Ok(at) => [start + at as u32, start + at as u32 + 1],
            Err(_) => [0, 0],
        }
    }

    pub fn position(&self, key: Id, value: Id) -> Option<u32> {
        let [start, end] = self.with_value(self.find(key), value);
        (start < end && !self.is_removed(start)).then_some(start)
    }

    pub fn has_removals(&self) -> bool {
        !self.removed.is_empty()
    }

    #[inline]
    pub fn is_removed(&self, position: u32) -> bool {
        let word = self.removed.get(position as usize / 64);
        word.is_some_and(|word| word >> (position % 64) & 1 != 0)
    }

    /// Tells whether the pair was there.
    pub fn remove(&mut self, key: Id, value: Id) -> bool {
        let Some(position) = self.position(key, value) else {
            return false;
        };
        self.removed.resize(self.pairs.len().div_ceil(64), 0);
        self.removed[position as usize / 64] |= 1 << (position % 64);
        true
    }

    pub fn into_live_pairs(mut self) -> Pairs {
        let mut pairs = std::mem::take(&mut self.pairs);
        if self.has_removals() {
            pairs.retain(|position, _, _| !self.is_removed(position as u32));
        }
        pairs
    }
}

/// Changes each span, while the part of the column that a later one covers is fetched.
#[inline]
fn each_ahead(column: &[Id], spans: &mut [Span], change: impl Fn(usize, Span) -> Span) {
    const AHEAD: usize = 16;
    for row in 0..spans.len() {
        let later = spans.get(row + AHEAD);
        if let Some(id) = later.and_then(|span| column.get(span[0] as usize)) {
            crate::parallel::prefetch(id);
        }
        spans[row] = change(row, spans[row]);
    }
}

/// Estimates how many distinct ids some columns have, from the repeats in a sample (Chao's estimator).
pub fn distinct_estimate(columns: &[&[Id]]) -> f64 {
    let length: usize = columns.iter().map(|column| column.len()).sum();
    let size = (4 * length.isqrt()).max(64);
    let is_sampled = size < length;
    let mut sample = if is_sampled {
        let places = (0..size as u64).map(|draw| mix(mix(0, Id(draw)), Id(draw)) as usize % length);
        let mut places: Vec<usize> = places.collect();
        places.sort_unstable();
        places.dedup();
        let (mut column, mut start) = (0, 0);
        let cell = |place: usize| {
            while place >= start + columns[column].len() {
                start += columns[column].len();
                column += 1;
            }
            columns[column][place - start]
        };
        places.into_iter().map(cell).collect()
    } else {
        columns.concat()
    };
    sample.sort_unstable();
    let (mut seen, mut once, mut twice) = (0.0, 0.0, 0.0);
    for same in sample.chunk_by(Id::eq) {
        seen += 1.0;
        once += f64::from(same.len() == 1);
        twice += f64::from(same.len() == 2);
    }
    let unseen = if is_sampled {
        once * once / (2.0 * twice + 0.1)
    } else {
        0.0
    };
    f64::min(seen + unseen, length as f64).max(1.0)
}
