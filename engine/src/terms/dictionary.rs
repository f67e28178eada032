//! Strings, numbered densely from 1.

use crate::parallel::prefetch;
use foldhash::quality::FixedState;
use std::hash::{BuildHasher, Hasher};

/// An entry starts with its number and its length.
const HEADER: usize = 8;
const OFFSET_BITS: u32 = 40;
const OFFSET: u64 = (1 << OFFSET_BITS) - 1;

#[derive(Clone)]
pub struct Dictionary {
    entries: Vec<u8>,
    /// Where each number's entry starts, or 0 if it has none.
    offsets: Vec<u64>,
    /// An open hash table. A slot has the top bits of a hash, and an offset.
    slots: Vec<u64>,
    vacant: Vec<u32>,
}

impl Default for Dictionary {
    fn default() -> Self {
        Self {
            entries: vec![0; HEADER],
            offsets: vec![0],
            slots: vec![0; 16],
            vacant: Vec::new(),
        }
    }
}

#[inline]
pub fn hash(key: &str) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    hasher.write(key.as_bytes());
    hasher.finish()
}

impl Dictionary {
    /// All numbers are below this.
    pub fn range(&self) -> usize {
        self.offsets.len()
    }

    pub fn bytes(&self) -> usize {
        self.entries.len()
    }

    pub fn key(&self, number: usize) -> &str {
        self.entry(self.offsets[number]).1
    }

    #[inline]
    fn entry(&self, offset: u64) -> (u32, &str) {
        let (header, rest) = self.entries[offset as usize..]
            .split_first_chunk()
            .expect("an entry has a header");
        let header = u64::from_le_bytes(*header);
        let key = &rest[..(header >> 32) as usize];
        // SAFETY: `append` copied these very bytes from a `str`.
        (header as u32, unsafe { str::from_utf8_unchecked(key) })
    }

    /// The slots that a key with this hash may be in.
    #[inline]
    fn candidates(&self, hash: u64) -> impl Iterator<Item = u64> {
        let mask = self.slots.len() - 1;
        (hash as usize & mask..)
            .map(move |at| self.slots[at & mask])
            .take_while(|&slot| slot != 0)
            .filter(move |slot| (slot ^ hash) & !OFFSET == 0)
    }

    #[inline]
    pub fn find(&self, key: &str, hash: u64) -> Option<u32> {
        self.candidates(hash)
            .map(|slot| self.entry(slot & OFFSET))
            .find_map(|(number, known)| (known == key).then_some(number))
    }

    /// The first of two hints that a `find` will follow.
    #[inline]
    pub fn prefetch_slot(&self, hash: u64) {
        prefetch(&self.slots[hash as usize & (self.slots.len() - 1)]);
    }

    #[inline]
    pub fn prefetch_entry(&self, hash: u64) {
        if let Some(slot) = self.candidates(hash).next() {
            let start = (slot & OFFSET) as usize;
            prefetch(&self.entries[start]);
            prefetch(&self.entries[(start + 40).min(self.entries.len() - 1)]);
        }
    }

    /// Adds a key that is not there.
    pub fn add(&mut self, key: &str, hash: u64) -> u32 {
        if 3 * self.offsets.len() >= 2 * self.slots.len() {
            self.rehash(2 * self.slots.len());
        }
        let number = self.vacant.pop().unwrap_or_else(|| {
            self.offsets.push(0);
            u32::try_from(self.offsets.len() - 1).expect("at most 2^32 terms")
        });
        let offset = append(&mut self.entries, number, key);
        self.offsets[number as usize] = offset;
        self.place(hash, offset);
        number
    }

    fn place(&mut self, hash: u64, offset: u64) {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        while self.slots[at] != 0 {
            at = (at + 1) & mask;
        }
        self.slots[at] = hash & !OFFSET | offset;
    }

    fn rehash(&mut self, slots: usize) {
        const GROUP: usize = 64;
        self.slots = Vec::new();
        self.slots = vec![0; slots];
        let mut group = Vec::with_capacity(GROUP);
        for start in (0..self.offsets.len()).step_by(GROUP) {
            let offsets = self.offsets[start..].iter().take(GROUP);
            for &offset in offsets.filter(|&&offset| offset != 0) {
                let hash = hash(self.entry(offset).1);
                self.prefetch_slot(hash);
                group.push((hash, offset));
            }
            for (hash, offset) in group.drain(..) {
                self.place(hash, offset);
            }
        }
    }

    /// Forgets the other keys. Those that stay keep their numbers.
    pub fn keep_only(&mut self, is_used: &[bool]) {
        let mut entries = vec![0; HEADER];
        self.vacant.clear();
        for number in (1..self.offsets.len()).rev() {
            self.offsets[number] = if is_used[number] {
                append(&mut entries, number as u32, self.key(number))
            } else {
                self.vacant.push(number as u32);
                0
            };
        }
        self.entries = entries;
        self.rehash(self.slots.len());
    }
}

fn append(entries: &mut Vec<u8>, number: u32, key: &str) -> u64 {
    let offset = entries.len() as u64;
    let length = u32::try_from(key.len()).expect("a term is shorter than 4 GiB");
    entries.extend_from_slice(&(u64::from(length) << 32 | u64::from(number)).to_le_bytes());
    entries.extend_from_slice(key.as_bytes());
    offset
}
