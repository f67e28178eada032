//! Sorted pairs that can be looked up by key. Stored tables and the built side of a join use it.

use super::directory::{Directory, Span, narrow_each};
use super::sort::Pairs;
use crate::parallel::{self, STRETCH};
use crate::terms::{Id, mix};
use std::sync::OnceLock;

/// Up to this length, a binary search costs no more than a directory.
const SHORT: usize = 64;

#[derive(Clone)]
pub struct Index {
    pub pairs: Pairs,
    keys: OnceLock<Directory>,
    values: OnceLock<Directory>,
    /// A bit for each removed pair. Empty while there is none.
    removed: Vec<u64>,
}

impl Index {
    /// The pairs must be sorted, and distinct.
    pub fn new(pairs: Pairs) -> Self {
        assert!(pairs.len() < u32::MAX as usize, "at most 2^32 rows");
        Self {
            pairs,
            keys: OnceLock::new(),
            values: OnceLock::new(),
            removed: Vec::new(),
        }
    }

    fn by_key(&self) -> &Directory {
        (self.keys).get_or_init(|| Directory::new(&self.pairs.keys))
    }

    /// If all pairs have one key, as those of a table with one column do, the values are sorted too.
    fn by_value(&self) -> Option<&Directory> {
        let Pairs { keys, values } = &self.pairs;
        (keys.len() > SHORT && keys.first() == keys.last())
            .then(|| self.values.get_or_init(|| Directory::new(values)))
    }

    pub fn all(&self) -> Span {
        [0, self.pairs.len() as u32]
    }

    #[inline]
    pub fn find(&self, key: Id) -> Span {
        self.by_key().find(&self.pairs.keys, key)
    }

    pub fn find_each(&self, keys: &[Id]) -> Vec<Span> {
        self.by_key().find_each(&self.pairs.keys, keys)
    }

    /// For each pair its own span, which is empty if the pair is not here. It may have been removed.
    pub fn find_pairs(&self, keys: &[Id], values: &[Id]) -> Vec<Span> {
        if let Some(directory) = self.by_value() {
            let mut spans = directory.find_each(&self.pairs.values, values);
            let strangers =
                (spans.iter_mut().zip(keys)).filter(|(_, key)| **key != self.pairs.keys[0]);
            strangers.for_each(|(span, _)| *span = [0, 0]);
            return spans;
        }
        let mut spans = self.find_each(keys);
        narrow_each(&self.pairs.values, &mut spans, |row, span| {
            self.with_value(span, values[row])
        });
        spans
    }

    #[inline]
    fn with_value(&self, [start, end]: Span, value: Id) -> Span {
        let part = &self.pairs.values[start as usize..end as usize];
        match part.binary_search(&value) {
            Ok(at) => [start + at as u32, start + at as u32 + 1],
            Err(_) => [0, 0],
        }
    }

    fn live_position(&self, [start, end]: Span) -> Option<u32> {
        (start < end && !self.is_removed(start)).then_some(start)
    }

    pub fn contains(&self, key: Id, value: Id) -> bool {
        (self.live_position(self.with_value(self.find(key), value))).is_some()
    }

    /// Each pair that is here: its place in the list, and its position in this index.
    pub fn locate(&self, pairs: [&[Id]; 2]) -> impl Iterator<Item = (u32, u32)> + use<> {
        // Built now, the directory gets all threads.
        self.by_value().unwrap_or_else(|| self.by_key());
        let found = parallel::map(parallel::stretches(pairs[0].len(), STRETCH / 4), |rows| {
            let spans = self.find_pairs(&pairs[0][rows.clone()], &pairs[1][rows.clone()]);
            let live = |(row, span)| Some((row as u32, self.live_position(span)?));
            rows.zip(spans).filter_map(live).collect::<Vec<_>>()
        });
        found.into_iter().flatten()
    }

    pub fn has_removals(&self) -> bool {
        !self.removed.is_empty()
    }

    #[inline]
    pub fn is_removed(&self, position: u32) -> bool {
        let word = self.removed.get(position as usize / 64);
        word.is_some_and(|word| word >> (position % 64) & 1 != 0)
    }

    /// Tells how many of the pairs were there.
    pub fn remove(&mut self, pairs: [&[Id]; 2]) -> usize {
        let mut count = 0;
        self.locate(pairs).for_each(|(_, position)| {
            count += usize::from(!self.is_removed(position));
            self.removed.resize(self.pairs.len().div_ceil(64), 0);
            self.removed[position as usize / 64] |= 1 << (position % 64);
        });
        count
    }

    pub fn into_live_pairs(mut self) -> Pairs {
        let mut pairs = std::mem::take(&mut self.pairs);
        if self.has_removals() {
            pairs.retain(|position, _, _| !self.is_removed(position as u32));
        }
        pairs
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
