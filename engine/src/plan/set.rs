//! A set of small numbers: of slots, or of the steps of a group.

use smallvec::SmallVec;

/// The last word is never 0, so equal sets have equal words.
#[derive(Default, PartialEq, Eq, Hash, Debug)]
pub struct Set(SmallVec<[u64; 2]>);

impl Clone for Set {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Set {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub fn has(&self, number: usize) -> bool {
        (self.0.get(number / 64)).is_some_and(|word| word >> (number % 64) & 1 != 0)
    }

    pub fn insert(&mut self, number: usize) {
        if self.0.len() <= number / 64 {
            self.0.resize(number / 64 + 1, 0);
        }
        self.0[number / 64] |= 1 << (number % 64);
    }

    pub fn add(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        (self.0.iter_mut().zip(&other.0)).for_each(|(own, theirs)| *own |= theirs);
    }

    pub fn meets(&self, other: &Self) -> bool {
        (self.0.iter().zip(&other.0)).any(|(own, theirs)| own & theirs != 0)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len()
            && (self.0.iter().zip(&other.0)).all(|(own, theirs)| own & !theirs == 0)
    }

    pub fn with(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combined(other, |own, theirs| own & !theirs)
    }

    pub fn among(&self, other: &Self) -> Self {
        self.combined(other, |own, theirs| own & theirs)
    }

    fn combined(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        for (at, word) in result.0.iter_mut().enumerate() {
            *word = combine(*word, other.0.get(at).copied().unwrap_or(0));
        }
        while result.0.last() == Some(&0) {
            result.0.pop();
        }
        result
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut start, mut word) = (0, self.0.first().copied().unwrap_or(0));
        std::iter::from_fn(move || {
            while word == 0 {
                start += 64;
                word = *self.0.get(start / 64)?;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(start + bit)
        })
    }
}

impl Extend<usize> for Set {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, numbers: I) {
        numbers.into_iter().for_each(|number| self.insert(number));
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let mut set = Self::default();
        set.extend(numbers);
        set
    }
}

impl<const N: usize> From<[usize; N]> for Set {
    fn from(numbers: [usize; N]) -> Self {
        numbers.into_iter().collect()
    }
}
