//! Rows are sorted one key at a time, and a key is only computed for rows that still tie.

use crate::engine::Stop;
use crate::{Fault, parallel};
use std::ops::Range;

/// A thread takes whole runs, until it has this many rows.
const MORSEL: usize = 1 << 14;

/// A run is a stretch of places whose rows tie.
#[derive(Clone)]
pub struct Order {
    /// The row at each place. Within a run they ascend.
    pub rows: Vec<u32>,
    /// Whether a run starts at each place.
    pub starts: Vec<bool>,
}

impl Order {
    /// All rows in one run.
    pub fn unsorted(length: usize) -> Self {
        Self {
            rows: (0..length as u32).collect(),
            starts: (0..length).map(|place| place == 0).collect(),
        }
    }

    pub fn has_ties(&self) -> bool {
        self.starts.contains(&false)
    }

    /// Sorts each run by one more key.
    pub fn refine<K: Ord + Send>(
        &mut self,
        stop: &Stop,
        key: impl Fn(usize) -> K + Sync,
    ) -> Result<(), Fault> {
        let morsels = morsels(&self.starts);
        let rows = parallel::parts(&mut self.rows, morsels.iter().map(Range::len));
        let starts = parallel::parts(&mut self.starts, morsels.iter().map(Range::len));
        let outcomes = parallel::map(rows.into_iter().zip(starts).collect(), |(rows, starts)| {
            stop.check()?;
            let tied: Vec<Range<usize>> = runs(starts, 0..rows.len())
                .filter(|run| run.len() > 1)
                .collect();
            for run in tied {
                sort_run(&mut rows[run.clone()], &mut starts[run], &key);
            }
            Ok(())
        });
        outcomes.into_iter().collect()
    }
}

fn sort_run<K: Ord + Send>(
    rows: &mut [u32],
    starts: &mut [bool],
    key: &(impl Fn(usize) -> K + Sync),
) {
    let with_keys = |rows: &[u32]| -> Vec<(K, u32)> {
        rows.iter().map(|&row| (key(row as usize), row)).collect()
    };
    let mut keyed = match rows.len() {
        ..MORSEL => with_keys(rows),
        _ => (parallel::map(rows.chunks(MORSEL).collect(), with_keys).into_iter())
            .flatten()
            .collect(),
    };
    parallel::sort_by(&mut keyed, Ord::cmp);
    for (place, (key, row)) in keyed.iter().enumerate() {
        rows[place] = *row;
        starts[place] = place == 0 || *key != keyed[place - 1].0;
    }
}

/// The runs of a stretch that starts and ends with a whole run.
pub fn runs(starts: &[bool], within: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut next = within.start;
    starts[within]
        .chunk_by(|_, &starts| !starts)
        .map(move |run| {
            next += run.len();
            next - run.len()..next
        })
}

/// Stretches of whole runs, for threads to take.
pub fn morsels(starts: &[bool]) -> Vec<Range<usize>> {
    let mut morsels = Vec::new();
    let mut start = 0;
    while start < starts.len() {
        let end = (start + MORSEL..starts.len()).find(|&place| starts[place]);
        morsels.push(start..end.unwrap_or(starts.len()));
        start = end.unwrap_or(starts.len());
    }
    morsels
}
