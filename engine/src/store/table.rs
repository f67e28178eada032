//! The triples of one graph and predicate, as a few sorted segments.
//!
//! Each write adds a segment, and segments of like size merge. So a round that changes little costs
//! little, however large the table is.

use super::index::{Index, distinct_estimate};
use super::sort::{Pairs, sorted};
use crate::parallel;
use crate::terms::Id;
use std::sync::OnceLock;

/// Each segment is more than this many times as large as the next.
const RATIO: usize = 3;

/// The end of a triple that it is looked up by.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Subject,
    Object,
}

impl End {
    pub fn other(self) -> Self {
        match self {
            Self::Subject => Self::Object,
            Self::Object => Self::Subject,
        }
    }
}

pub struct Segment {
    by_subject: Index,
    by_object: OnceLock<Index>,
    removed: usize,
    distinct: [OnceLock<f64>; 2],
}

impl Segment {
    fn new(pairs: Pairs) -> Self {
        Self {
            by_subject: Index::new(pairs),
            by_object: OnceLock::new(),
            removed: 0,
            distinct: Default::default(),
        }
    }

    fn len(&self) -> usize {
        self.by_subject.pairs.len() - self.removed
    }

    /// The index by object is built on its first use.
    #[inline]
    pub fn by(&self, end: End) -> &Index {
        match end {
            End::Subject => &self.by_subject,
            End::Object => self.by_object.get_or_init(|| self.reversed()),
        }
    }

    fn reversed(&self) -> Index {
        let Pairs { keys, values } = &self.by_subject.pairs;
        let mut index = Index::new(sorted(values, keys));
        // Removed pairs stay in both indexes, so that counts do not depend on when this is built.
        for at in (0..keys.len()).filter(|&at| self.by_subject.is_removed(at as u32)) {
            index.remove(values[at], keys[at]);
        }
        index
    }

    fn remove(&mut self, subject: Id, object: Id) -> bool {
        let was_there = self.by_subject.remove(subject, object);
        if let (true, Some(by_object)) = (was_there, self.by_object.get_mut()) {
            by_object.remove(object, subject);
        }
        self.removed += usize::from(was_there);
        was_there
    }

    /// With the removed triples.
    pub fn column(&self, end: End) -> &[Id] {
        match end {
            End::Subject => &self.by_subject.pairs.keys,
            End::Object => &self.by_subject.pairs.values,
        }
    }
}

#[derive(Default)]
pub struct Table {
    /// The largest first. None is empty, and no triple is in two.
    pub segments: Vec<Segment>,
}

impl Table {
    pub fn len(&self) -> usize {
        self.segments.iter().map(Segment::len).sum()
    }

    /// About how many triples share a subject, or an object.
    pub fn degree(&self, end: End) -> f64 {
        let segment = &self.segments[0];
        let column = segment.column(end);
        let distinct = segment.distinct[end as usize].get_or_init(|| distinct_estimate(&[column]));
        column.len() as f64 / distinct
    }

    /// How many triples have the node at this end, with some that have been removed.
    pub fn count(&self, end: End, node: Id) -> usize {
        let spans = self
            .segments
            .iter()
            .map(|segment| segment.by(end).find(node));
        spans.map(|[start, stop]| (stop - start) as usize).sum()
    }

    pub fn contains(&self, subject: Id, object: Id) -> bool {
        (self.segments.iter()).any(|segment| segment.by_subject.position(subject, object).is_some())
    }

    /// Calls `visit` with the other end of each triple that has `node` at this end.
    #[inline]
    pub fn each_neighbour(&self, end: End, node: Id, mut visit: impl FnMut(Id)) {
        for index in self.segments.iter().map(|segment| segment.by(end)) {
            let [start, stop] = index.find(node);
            for position in (start..stop).filter(|&position| !index.is_removed(position)) {
                visit(index.pairs.values[position as usize]);
            }
        }
    }

    /// Calls `visit` with this end of each triple.
    pub fn each_end(&self, end: End, mut visit: impl FnMut(Id)) {
        for segment in &self.segments {
            for (position, &node) in (0..).zip(segment.column(end)) {
                if !segment.by_subject.is_removed(position) {
                    visit(node);
                }
            }
        }
    }

    pub fn insert(&mut self, pairs: Pairs) {
        const STRETCH: usize = 1 << 14;
        let mut pairs = pairs.into_set();
        if !self.segments.is_empty() {
            let is_new = |at: usize| !self.contains(pairs.keys[at], pairs.values[at]);
            let stretches = parallel::stretches(pairs.len(), STRETCH);
            let are_new = parallel::map(stretches, |part| part.map(is_new).collect::<Vec<_>>());
            pairs.retain(|at, _, _| are_new[at / STRETCH][at % STRETCH]);
        }
        while let Some(last) = (self.segments).pop_if(|last| last.len() <= RATIO * pairs.len()) {
            pairs = merged(last.by_subject.into_live_pairs(), pairs);
        }
        if pairs.len() > 0 {
            self.segments.push(Segment::new(pairs));
        }
    }

    pub fn remove(&mut self, pairs: &Pairs) {
        for (&subject, &object) in pairs.keys.iter().zip(&pairs.values) {
            (self.segments.iter_mut()).any(|segment| segment.remove(subject, object));
        }
        let is_worn = |segment: &Segment| segment.removed >= segment.len();
        if let Some(first) = self.segments.iter().position(is_worn) {
            self.merge_from(first);
        }
    }

    /// Leaves one segment, whatever writes led here.
    pub fn compact(&mut self) {
        if self.segments.len() > 1 {
            self.merge_from(0);
        }
    }

    fn merge_from(&mut self, first: usize) {
        let segments = self.segments.drain(first..).rev();
        let live = segments.map(|segment| segment.by_subject.into_live_pairs());
        if let Some(pairs) = live.reduce(merged).filter(|pairs| pairs.len() > 0) {
            self.segments.push(Segment::new(pairs));
        }
    }
}

/// Of two sorted lists that share no pair.
fn merged(a: Pairs, b: Pairs) -> Pairs {
    let length = a.len() + b.len();
    let mut all = Pairs {
        keys: Vec::with_capacity(length),
        values: Vec::with_capacity(length),
    };
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let (first, second) = ((a.keys[i], a.values[i]), (b.keys[j], b.values[j]));
        let takes_first = first < second;
        let (key, value) = std::cmp::min(first, second);
        all.push(key, value);
        i += usize::from(takes_first);
        j += usize::from(!takes_first);
    }
    for (rest, at) in [(a, i), (b, j)] {
        all.keys.extend_from_slice(&rest.keys[at..]);
        all.values.extend_from_slice(&rest.values[at..]);
    }
    all
}
