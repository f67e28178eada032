//! Sorting and merging pairs of ids. Stretches of the input are split by the top bits of their keys, and then
//! each bucket is sorted in the cache.

use crate::parallel;
use crate::terms::Id;
use std::ops::Range;

const STRETCH: usize = 1 << 15;
const PAIRS_PER_BUCKET: usize = 1 << 10;
const MOST_BUCKETS: usize = 1 << 11;

/// Pairs as two columns of one length.
#[derive(Clone, Default)]
pub struct Pairs {
    pub keys: Vec<Id>,
    pub values: Vec<Id>,
}

impl Pairs {
    /// Its pages are not touched until they are written.
    fn zeroed(length: usize) -> Self {
        let column = || vec![0; length].into_iter().map(Id).collect();
        Self {
            keys: column(),
            values: column(),
        }
    }

    /// Consecutive parts, for threads to fill side by side.
    fn parts(
        &mut self,
        lengths: &[usize],
    ) -> impl Iterator<Item = (&mut [Id], &mut [Id])> + use<'_> {
        let [keys, values] = [&mut self.keys, &mut self.values]
            .map(|column| parallel::parts(column, lengths.iter().copied()));
        keys.into_iter().zip(values)
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub fn push(&mut self, key: Id, value: Id) {
        self.keys.push(key);
        self.values.push(value);
    }

    pub fn append(&mut self, other: Self) {
        if self.keys.is_empty() {
            *self = other;
        } else {
            self.keys.extend(other.keys);
            self.values.extend(other.values);
        }
    }

    pub fn retain(&mut self, mut is_kept: impl FnMut(usize, Id, Id) -> bool) {
        let mut length = 0;
        for at in 0..self.len() {
            let (key, value) = (self.keys[at], self.values[at]);
            (self.keys[length], self.values[length]) = (key, value);
            length += usize::from(is_kept(at, key, value));
        }
        for column in [&mut self.keys, &mut self.values] {
            column.truncate(length);
            if column.capacity() / 2 > length {
                column.shrink_to_fit();
            }
        }
    }

    /// In order, and each pair once.
    pub fn into_set(self) -> Self {
        if ascends(&self.keys, &self.values) {
            return self;
        }
        let buckets = Buckets::split(&self.keys, &self.values);
        drop(self);
        let mut pairs = buckets.sort();
        if !ascends(&pairs.keys, &pairs.values) {
            let mut last = None;
            pairs.retain(|_, key, value| last.replace((key, value)) != Some((key, value)));
        }
        pairs
    }
}

/// The pairs in order.
pub fn sorted(keys: &[Id], values: &[Id]) -> Pairs {
    if !ascends(keys, values) {
        return Buckets::split(keys, values).sort();
    }
    Pairs {
        keys: parallel::concatenated(&[keys]),
        values: parallel::concatenated(&[values]),
    }
}

/// Of two sorted lists that share no pair.
pub fn merged(a: Pairs, b: Pairs) -> Pairs {
    let pair = |list: &Pairs, at: usize| packed(list.keys[at], list.values[at]);
    // How many of the first `count` pairs come from `a`.
    let share_of_a = |count: usize| {
        let (mut least, mut most) = (count.saturating_sub(b.len()), count.min(a.len()));
        while least < most {
            let middle = least.midpoint(most);
            match pair(&a, middle) < pair(&b, count - middle - 1) {
                true => least = middle + 1,
                false => most = middle,
            }
        }
        least
    };
    let fill = |(stretch, (keys, values)): (Range<usize>, (&mut [Id], &mut [Id]))| {
        let mut i = share_of_a(stretch.start);
        let (mut j, mut at) = (stretch.start - i, 0);
        while at < keys.len() && i < a.len() && j < b.len() {
            let (first, second) = (pair(&a, i), pair(&b, j));
            (keys[at], values[at]) = unpacked(first.min(second));
            i += usize::from(first < second);
            j += usize::from(first >= second);
            at += 1;
        }
        let (rest, from) = if i < a.len() { (&a, i) } else { (&b, j) };
        let left = from..from + keys.len() - at;
        keys[at..].copy_from_slice(&rest.keys[left.clone()]);
        values[at..].copy_from_slice(&rest.values[left]);
    };
    let mut all = Pairs::zeroed(a.len() + b.len());
    let stretches = parallel::stretches(all.len(), parallel::STRETCH);
    let lengths: Vec<usize> = stretches.iter().map(Range::len).collect();
    parallel::map(
        stretches.into_iter().zip(all.parts(&lengths)).collect(),
        fill,
    );
    all
}

fn packed(key: Id, value: Id) -> u128 {
    u128::from(key.0) << 64 | u128::from(value.0)
}

fn unpacked(pair: u128) -> (Id, Id) {
    (Id((pair >> 64) as u64), Id(pair as u64))
}

fn ascends(keys: &[Id], values: &[Id]) -> bool {
    let ascends_in = |stretch: Range<usize>| {
        let stretch = stretch.start.saturating_sub(1)..stretch.end;
        let pairs = keys[stretch.clone()].iter().zip(&values[stretch]);
        (pairs.map(|(&key, &value)| packed(key, value))).is_sorted_by(|a, b| a < b)
    };
    !parallel::map(
        parallel::stretches(keys.len(), parallel::STRETCH),
        ascends_in,
    )
    .contains(&false)
}

struct Buckets {
    count: usize,
    /// For each stretch, its pairs by bucket, and where each bucket starts.
    stretches: Vec<(Vec<u128>, Vec<usize>)>,
}

impl Buckets {
    fn split(keys: &[Id], values: &[Id]) -> Self {
        let extend = |(least, most): (u64, u64), key: &Id| (least.min(key.0), most.max(key.0));
        let (least, most) = keys.iter().fold((u64::MAX, 0), extend);
        let wanted = (keys.len() / PAIRS_PER_BUCKET).clamp(2, MOST_BUCKETS);
        let shift = shift_for(most - least, wanted);
        let bucket = |key: Id| ((key.0 - least) >> shift) as usize;
        let count = bucket(Id(most)) + 1;
        let split = |stretch: Range<usize>| {
            let (keys, values) = (&keys[stretch.clone()], &values[stretch]);
            let mut starts = vec![0; count + 2];
            keys.iter().for_each(|&key| starts[bucket(key) + 2] += 1);
            (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
            let mut pairs = vec![0; keys.len()];
            for (&key, &value) in keys.iter().zip(values) {
                let next = &mut starts[bucket(key) + 1];
                pairs[*next] = packed(key, value);
                *next += 1;
            }
            (pairs, starts)
        };
        let stretches = parallel::map(parallel::stretches(keys.len(), STRETCH), split);
        Self { count, stretches }
    }

    fn pieces(&self, bucket: usize) -> impl Iterator<Item = &[u128]> {
        (self.stretches.iter())
            .map(move |(pairs, starts)| &pairs[starts[bucket]..starts[bucket + 1]])
    }

    fn sort(self) -> Pairs {
        let length = |bucket| self.pieces(bucket).map(<[_]>::len).sum();
        let lengths: Vec<usize> = (0..self.count).map(length).collect();
        let total = lengths.iter().sum();
        let fill = |(bucket, (keys, values)): (usize, (&mut [Id], &mut [Id]))| {
            let mut pairs = Vec::with_capacity(keys.len());
            (self.pieces(bucket)).for_each(|piece| pairs.extend_from_slice(piece));
            parallel::sort_by(&mut pairs, u128::cmp);
            for ((key, value), pair) in keys.iter_mut().zip(values).zip(pairs) {
                (*key, *value) = unpacked(pair);
            }
        };
        // A bucket with a large share, as where keys are of several kinds, gets all threads.
        let mut all = Pairs::zeroed(total);
        let buckets = all.parts(&lengths).enumerate();
        let (large, small): (Vec<_>, _) =
            buckets.partition(|(bucket, _)| total < STRETCH || lengths[*bucket] > total / 4);
        large.into_iter().for_each(fill);
        parallel::map(small, fill);
        all
    }
}

/// The least shift that brings all numbers up to `span` below `buckets`, which is at least 2.
pub fn shift_for(span: u64, buckets: usize) -> u32 {
    u64::BITS - (span / buckets as u64).leading_zeros()
}
