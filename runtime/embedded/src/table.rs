//! The triples of one graph and predicate. Each index is built on its first use, and then kept up
//! to date, so that adding a few rows costs the same however many there are.

use crate::terms::Id;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::OnceCell;
use std::hash::BuildHasher;

/// Subject and object.
pub type Pair = [Id; 2];

const DELETED: Pair = [Id::NONE; 2];
const END: u32 = u32::MAX;

/// For each term in one position, its rows as a linked list.
struct Chains {
    /// The first row by a term's place in the dictionary. An array stays in the processor's cache.
    by_entry: Vec<u32>,
    /// The first row of each other term.
    by_term: FxHashMap<Id, u32>,
    next: Vec<u32>,
}

impl Chains {
    fn of(terms: impl ExactSizeIterator<Item = Id> + Clone) -> Self {
        const MOST_ENTRIES_A_ROW: usize = 8;
        let entries = terms
            .clone()
            .filter_map(Id::entry)
            .max()
            .map_or(0, |last| last + 1);
        let is_dense = entries <= MOST_ENTRIES_A_ROW * terms.len();
        let mut chains = Self {
            by_entry: vec![END; if is_dense { entries } else { 0 }],
            by_term: FxHashMap::default(),
            next: Vec::with_capacity(terms.len()),
        };
        terms.for_each(|term| chains.push(term));
        chains
    }

    fn first(&self, term: Id) -> u32 {
        let in_array = term.entry().and_then(|place| self.by_entry.get(place));
        *in_array.or_else(|| self.by_term.get(&term)).unwrap_or(&END)
    }

    fn push(&mut self, term: Id) {
        let row = u32::try_from(self.next.len()).expect("at most 2^32 rows");
        let first = match term.entry().and_then(|place| self.by_entry.get_mut(place)) {
            Some(first) => first,
            None => self.by_term.entry(term).or_insert(END),
        };
        self.next.push(std::mem::replace(first, row));
    }
}

#[derive(Default)]
pub struct Table {
    rows: Vec<Pair>,
    deleted: usize,
    by_position: [OnceCell<Chains>; 2],
    by_pair: OnceCell<HashTable<u32>>,
}

impl Table {
    pub fn len(&self) -> usize {
        self.rows.len() - self.deleted
    }

    pub fn insert_all(&mut self, mut pairs: Vec<Pair>) {
        if self.rows.is_empty() {
            pairs.sort_unstable();
            pairs.dedup();
            *self = Self {
                rows: pairs,
                ..Self::default()
            };
            return;
        }
        for pair in pairs {
            if self.find(pair).is_some() {
                continue;
            }
            let row = self.rows.len() as u32;
            self.rows.push(pair);
            for (chains, term) in self.by_position.iter_mut().zip(pair) {
                if let Some(chains) = chains.get_mut() {
                    chains.push(term);
                }
            }
            if let Some(index) = self.by_pair.get_mut() {
                index.insert_unique(hash(pair), row, |&row| hash(self.rows[row as usize]));
            }
        }
    }

    pub fn remove_all(&mut self, pairs: &[Pair]) {
        for &pair in pairs {
            let Some(row) = self.find(pair) else { continue };
            if let Some(Ok(entry)) = self
                .by_pair
                .get_mut()
                .map(|index| index.find_entry(hash(pair), |&r| r == row))
            {
                entry.remove();
            }
            self.rows[row as usize] = DELETED;
            self.deleted += 1;
        }
        if self.deleted > self.len() {
            let rows = self.matching(None, None).collect();
            *self = Self {
                rows,
                ..Self::default()
            };
        }
    }

    pub fn matching(&self, subject: Option<Id>, object: Option<Id>) -> Matches<'_> {
        let (position, term) = match (subject, object) {
            (None, None) => return Matches::Slice(self.rows.iter()),
            (Some(subject), Some(object)) => {
                let found = self
                    .find([subject, object])
                    .map_or(0..0, |row| row as usize..row as usize + 1);
                return Matches::Slice(self.rows[found].iter());
            }
            (Some(subject), None) => (0, subject),
            (None, Some(object)) => (1, object),
        };
        let chains = self.by_position[position]
            .get_or_init(|| Chains::of(self.rows.iter().map(|pair| pair[position])));
        Matches::Chain {
            rows: &self.rows,
            next: &chains.next,
            at: chains.first(term),
        }
    }

    fn find(&self, pair: Pair) -> Option<u32> {
        let index = self.by_pair.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.len());
            for (row, &pair) in self
                .rows
                .iter()
                .enumerate()
                .filter(|(_, pair)| **pair != DELETED)
            {
                index.insert_unique(hash(pair), row as u32, |&row| hash(self.rows[row as usize]));
            }
            index
        });
        index
            .find(hash(pair), |&row| self.rows[row as usize] == pair)
            .copied()
    }
}

fn hash(pair: Pair) -> u64 {
    FxBuildHasher.hash_one((pair[0], pair[1]))
}

pub enum Matches<'a> {
    Slice(std::slice::Iter<'a, Pair>),
    Chain {
        rows: &'a [Pair],
        next: &'a [u32],
        at: u32,
    },
}

impl Default for Matches<'_> {
    fn default() -> Self {
        Self::Slice([].iter())
    }
}

impl Iterator for Matches<'_> {
    type Item = Pair;

    fn next(&mut self) -> Option<Pair> {
        loop {
            let pair = match self {
                Self::Slice(rows) => *rows.next()?,
                Self::Chain { at: END, .. } => return None,
                Self::Chain { rows, next, at } => {
                    rows[std::mem::replace(at, next[*at as usize]) as usize]
                }
            };
            if pair != DELETED {
                return Some(pair);
            }
        }
    }
}
