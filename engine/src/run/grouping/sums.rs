//! Sums with no rounding until the end, so that they do not depend on the order of their terms. A
//! loop on doubles thus reaches the same fixpoint on any number of threads.

use crate::Map;
use crate::parallel::prefetch;
use crate::run::{Outcome, Run};
use crate::terms::Id;
use values::{Arithmetic, Number};

const DOUBLE: u8 = 1;
const FLOAT: u8 = 2;
const FAILED: u8 = 4;
/// The group has some part in `exact` or `spills`.
const WIDE: u8 = 8;

#[derive(Default)]
pub struct Sums {
    /// The doubles, floats and inline integers of each group: their sum, and what rounding took off it.
    pairs: Vec<[f64; 2]>,
    kinds: Vec<u8>,
    /// What not even the pair could hold. It is rare.
    spills: Map<usize, Vec<f64>>,
    /// The decimals and long integers. Empty until there is one.
    exact: Vec<Option<Number>>,
}

/// The rounded sum, and its error (Knuth's TwoSum).
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// Adds to a list of doubles that share no bits, the smallest first (Shewchuk's expansion).
fn grow(parts: &mut Vec<f64>, mut number: f64) {
    parts.retain_mut(|part| {
        (number, *part) = two_sum(number, *part);
        *part != 0.0
    });
    parts.push(number);
}

/// The double nearest to the sum of such a list.
fn rounded(mut parts: Vec<f64>) -> f64 {
    let (mut sum, mut error) = (0.0, 0.0);
    while let (true, Some(part)) = (error == 0.0, parts.last()) {
        (sum, error) = two_sum(sum, *part);
        parts.pop();
    }
    // At a tie, the parts that are left decide.
    let pushes_on = parts
        .last()
        .is_some_and(|part| part.signum() == f64::signum(error));
    let across = sum + 2.0 * error;
    if pushes_on && across - sum == 2.0 * error {
        across
    } else {
        sum
    }
}

impl Sums {
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    pub fn resize(&mut self, groups: usize) {
        self.pairs.resize(groups, [0.0; 2]);
        self.kinds.resize(groups, 0);
    }

    #[inline]
    fn add_double(&mut self, group: usize, number: f64) {
        let [high, low] = &mut self.pairs[group];
        let (error, spill);
        (*high, error) = two_sum(*high, number);
        (*low, spill) = two_sum(*low, error);
        if spill.abs() > 0.0 {
            self.spill(group, spill);
        }
    }

    #[cold]
    fn spill(&mut self, group: usize, number: f64) {
        self.kinds[group] |= WIDE;
        grow(self.spills.entry(group).or_default(), number);
    }

    fn add_exact(&mut self, group: usize, number: &Number) -> Outcome<()> {
        self.kinds[group] |= WIDE;
        self.exact.resize(self.pairs.len(), None);
        self.exact[group] = match &self.exact[group] {
            Some(sum) => Number::calculate(Arithmetic::Add, sum, number)?,
            None => Some(number.clone()),
        };
        Ok(())
    }

    pub fn add(&mut self, run: &Run<'_>, groups: &[u32], cells: &[Id]) -> Outcome<()> {
        const AHEAD: usize = 24;
        // A join repeats one term in many rows on end, and reading it takes longer than adding it.
        let mut last = (Id::UNBOUND, None);
        for (row, (&group, &id)) in groups.iter().zip(cells).enumerate() {
            if let Some(&later) = groups.get(row + AHEAD) {
                prefetch(&self.pairs[later as usize]);
            }
            let (group, id) = (group as usize, run.terms.as_number(id));
            if let Some(number) = id.as_double() {
                self.kinds[group] |= DOUBLE;
                self.add_double(group, number);
            } else if let Some(number) = id.as_integer() {
                self.add_double(group, number as f64);
            } else {
                if last.0 != id {
                    last = (id, run.value(id).and_then(|value| value.number()));
                }
                match &last.1 {
                    None => self.kinds[group] |= FAILED,
                    Some(Number::Float(number)) => {
                        self.kinds[group] |= FLOAT;
                        self.add_double(group, f64::from(*number));
                    }
                    Some(number) => self.add_exact(group, number)?,
                }
            }
        }
        Ok(())
    }

    pub fn absorb(&mut self, other: &Self, moves: &[(u32, u32)]) -> Outcome<()> {
        for (from, to) in moves.iter().map(|&(from, to)| (from as usize, to as usize)) {
            let [high, low] = other.pairs[from];
            self.kinds[to] |= other.kinds[from];
            if self.pairs[to] == [0.0; 2] {
                self.pairs[to] = [high, low];
            } else {
                self.add_double(to, high);
                self.add_double(to, if high.is_finite() { low } else { 0.0 });
            }
            if other.kinds[from] & WIDE != 0 {
                (other.spills.get(&from).into_iter().flatten())
                    .for_each(|&part| self.spill(to, part));
                if let Some(Some(number)) = other.exact.get(from) {
                    self.add_exact(to, number)?;
                }
            }
        }
        Ok(())
    }

    /// The usual cases of `total`.
    #[inline]
    pub fn inline_total(&self, group: usize) -> Option<Id> {
        let [high, low] = self.pairs[group];
        match self.kinds[group] {
            DOUBLE if high.is_finite() => Some(Id::double(high + low)),
            0 => Id::integer((high + low) as i64),
            _ => None,
        }
    }

    /// Nothing if a term was no number.
    pub fn total(&self, group: usize) -> Outcome<Option<Number>> {
        let (kinds, [high, low]) = (self.kinds[group], self.pairs[group]);
        let exact = self.exact.get(group).cloned().flatten();
        if kinds & FAILED != 0 {
            return Ok(None);
        }
        if kinds & (DOUBLE | FLOAT) == 0 {
            // The pair holds whole numbers of up to 106 bits.
            let whole = high as i128 + low as i128;
            let whole = i64::try_from(whole)
                .map(Number::Integer)
                .ok()
                .or_else(|| long_integer(whole));
            return Ok(match (whole, exact) {
                (Some(whole), Some(exact)) => Number::calculate(Arithmetic::Add, &whole, &exact)?,
                (whole, _) => whole,
            });
        }
        let rest = exact.map_or(0.0, |number| number.to_f64());
        let mut sum = high + rest;
        if sum.is_finite() {
            let mut parts = self.spills.get(&group).cloned().unwrap_or_default();
            [low, high, rest]
                .into_iter()
                .for_each(|part| grow(&mut parts, part));
            sum = rounded(parts);
        }
        Ok(Some(if kinds & DOUBLE != 0 {
            Number::Double(sum)
        } else {
            Number::Float(sum as f32)
        }))
    }
}

fn long_integer(number: i128) -> Option<Number> {
    let literal = values::Value::Typed {
        text: number.to_string().into(),
        datatype: oxrdf::vocab::xsd::INTEGER.as_str().into(),
    };
    literal.number()
}
