//! The triples of one graph and predicate, as a few sorted segments.
//!
//! Each write adds a segment, and segments of like size merge. So a round that changes little costs
//! little, however large the table is.

use super::index::{Index, distinct_estimate};
use super::sort::{Pairs, merged, sorted};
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

#[derive(Clone)]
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
        if self.removed > 0 {
            let mut removed = Pairs::default();
            for at in (0..keys.len()).filter(|&at| self.by_subject.is_removed(at as u32)) {
                removed.push(keys[at], values[at]);
            }
            index.remove([&removed.values, &removed.keys]);
        }
        index
    }

    fn remove(&mut self, Pairs { keys, values }: &Pairs) {
        let count = self.by_subject.remove([keys, values]);
        self.removed += count;
        if let (1.., Some(by_object)) = (count, self.by_object.get_mut()) {
            by_object.remove([values, keys]);
        }
    }

    /// With the removed triples.
    pub fn column(&self, end: End) -> &[Id] {
        match end {
            End::Subject => &self.by_subject.pairs.keys,
            End::Object => &self.by_subject.pairs.values,
        }
    }
}

#[derive(Clone, Default)]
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

    pub fn build_indexes(&self) {
        for end in [End::Subject, End::Object] {
            self.degree(end);
            self.count(end, Id::UNBOUND);
        }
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
        (self.segments.iter()).any(|segment| segment.by_subject.contains(subject, object))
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
        let mut pairs = pairs.into_set();
        for segment in &self.segments {
            let mut known = segment
                .by_subject
                .locate([&pairs.keys, &pairs.values])
                .peekable();
            if known.peek().is_some() {
                pairs.retain(|at, _, _| known.next_if(|&(row, _)| row as usize == at).is_none());
            }
        }
        while let Some(last) = (self.segments).pop_if(|last| last.len() <= RATIO * pairs.len()) {
            pairs = merged(last.by_subject.into_live_pairs(), pairs);
        }
        if pairs.len() > 0 {
            self.segments.push(Segment::new(pairs));
        }
    }

    pub fn remove(&mut self, pairs: &Pairs) {
        (self.segments.iter_mut()).for_each(|segment| segment.remove(pairs));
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
