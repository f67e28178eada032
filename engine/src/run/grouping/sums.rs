//! Sums with no rounding until the end, so that they do not depend on the order of their terms. A
//! loop on doubles thus reaches the same fixpoint on any number of threads.

use super::folds::each_ahead;
use crate::Map;
use crate::run::{Outcome, Run};
use crate::terms::Id;
use values::{Arithmetic, Number, Value};

/// Of a group with no term. No addition leaves the second part negative zero.
const EMPTY: [f64; 2] = [0.0, -0.0];

/// Each kind of number is summed apart. A list is empty until its first term comes.
#[derive(Default)]
pub struct Sums {
    groups: usize,
    doubles: Doubles,
    floats: Doubles,
    integers: Vec<i128>,
    /// The decimals, and the integers that are not inline.
    others: Vec<Option<Number>>,
    has_failed: Vec<bool>,
}

#[derive(Default)]
struct Doubles {
    /// The sum of each group, and what rounding took off it.
    pairs: Vec<[f64; 2]>,
    spills: Spills,
}

/// By group, what not even a pair could hold. It is rare.
type Spills = Map<usize, Vec<f64>>;

/// The rounded sum, and its error (Knuth's TwoSum).
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// Adds to a list of doubles that share no bits, the smallest first (Shewchuk's expansion).
pub fn grow(parts: &mut Vec<f64>, mut number: f64) {
    parts.retain_mut(|part| {
        (number, *part) = two_sum(number, *part);
        *part != 0.0
    });
    parts.push(number);
}

/// The double nearest to the sum of such a list.
pub fn rounded(mut parts: Vec<f64>) -> f64 {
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

/// The list, with a place for each group.
#[inline]
fn sized<T: Clone>(list: &mut Vec<T>, groups: usize, empty: T) -> &mut [T] {
    if list.len() < groups {
        list.resize(groups, empty);
    }
    list
}

impl Doubles {
    fn add(&mut self, groups: usize, group: usize, number: f64) {
        let pair = &mut sized(&mut self.pairs, groups, EMPTY)[group];
        add_to(pair, number, group, &mut self.spills);
    }

    /// All cells must be doubles.
    fn add_all(&mut self, groups: usize, numbers: &[u32], cells: &[Id]) {
        const LANES: usize = 4;
        let double = |id: Id| f64::from_bits(!id.0);
        let (pairs, spills) = (sized(&mut self.pairs, groups, EMPTY), &mut self.spills);
        if let ([only], true) = (&mut *pairs, cells.len() >= LANES) {
            // With one sum, each addition would wait for the one before.
            let mut lanes = [EMPTY; LANES];
            for cells in cells.chunks(LANES) {
                (lanes.iter_mut().zip(cells))
                    .for_each(|(lane, &id)| add_to(lane, double(id), 0, spills));
            }
            return lanes
                .into_iter()
                .for_each(|lane| merge(only, lane, 0, spills));
        }
        each_ahead(pairs, numbers, cells, |pair, group, id| {
            add_to(pair, double(id), group, spills)
        });
    }

    #[inline]
    fn pair(&self, group: usize) -> Option<[f64; 2]> {
        let pair = self.pairs.get(group).copied();
        pair.filter(|[_, low]| low.to_bits() != EMPTY[1].to_bits())
    }

    /// Doubles that add up to the sum.
    fn parts(&self, group: usize) -> impl Iterator<Item = f64> {
        let pair = self.pair(group).into_iter().flatten();
        pair.chain(self.spills.get(&group).into_iter().flatten().copied())
    }

    fn absorb(&mut self, groups: usize, other: &Self, moves: &[(u32, u32)]) {
        if other.pairs.is_empty() {
            return;
        }
        let moves = moves.iter().map(|&(from, to)| (from as usize, to as usize));
        let is_first = self.pairs.is_empty();
        let pairs = sized(&mut self.pairs, groups, EMPTY);
        for (from, to) in moves.clone() {
            let theirs = other.pairs.get(from).copied().unwrap_or(EMPTY);
            match is_first {
                true => pairs[to] = theirs,
                false => merge(&mut pairs[to], theirs, to, &mut self.spills),
            }
        }
        if !other.spills.is_empty() {
            for (from, to) in moves {
                for &spill in other.spills.get(&from).into_iter().flatten() {
                    keep_spill(&mut self.spills, to, spill);
                }
            }
        }
    }
}

#[inline]
fn add_to(pair: &mut [f64; 2], number: f64, group: usize, spills: &mut Spills) {
    let (high, error) = two_sum(pair[0], number);
    let (low, spill) = two_sum(pair[1], error);
    *pair = [high, low];
    if spill.abs() > 0.0 {
        keep_spill(spills, group, spill);
    }
}

#[inline]
fn merge(pair: &mut [f64; 2], other: [f64; 2], group: usize, spills: &mut Spills) {
    let (high, error) = two_sum(pair[0], other[0]);
    let (lows, first_spill) = two_sum(pair[1], other[1]);
    let (low, second_spill) = two_sum(lows, error);
    let are_empty = lows.to_bits() == EMPTY[1].to_bits();
    *pair = [high, if are_empty { lows } else { low }];
    if first_spill.abs() + second_spill.abs() > 0.0 {
        keep_spill(spills, group, first_spill);
        keep_spill(spills, group, second_spill);
    }
}

#[cold]
fn keep_spill(spills: &mut Spills, group: usize, spill: f64) {
    if spill.abs() > 0.0 {
        grow(spills.entry(group).or_default(), spill);
    }
}

impl Sums {
    pub fn resize(&mut self, groups: usize) {
        self.groups = groups;
    }

    fn add_other(&mut self, group: usize, number: &Number) -> Outcome<()> {
        let sum = &mut sized(&mut self.others, self.groups, None)[group];
        *sum = match sum {
            Some(sum) => Number::calculate(Arithmetic::Add, sum, number)?,
            None => Some(number.clone()),
        };
        Ok(())
    }

    pub fn add(&mut self, run: &Run<'_>, groups: &[u32], cells: &[Id]) -> Outcome<()> {
        let rows = (groups.iter().zip(cells)).map(|(&group, &id)| (group as usize, id));
        if cells
            .iter()
            .fold(true, |all, id| all & id.as_double().is_some())
        {
            self.doubles.add_all(self.groups, groups, cells);
            return Ok(());
        }
        // A join repeats one term in many rows on end, and reading it takes longer than adding it.
        let mut last = (Id::UNBOUND, None);
        for (group, id) in rows.map(|(group, id)| (group, run.terms.as_number(id))) {
            if let Some(number) = id.as_integer() {
                sized(&mut self.integers, self.groups, 0)[group] += i128::from(number);
                continue;
            }
            if last.0 != id {
                last = (id, run.value(id).and_then(|value| value.number()));
            }
            match &last.1 {
                None => sized(&mut self.has_failed, self.groups, false)[group] = true,
                Some(Number::Double(number)) => self.doubles.add(self.groups, group, *number),
                Some(Number::Float(number)) => {
                    self.floats.add(self.groups, group, f64::from(*number))
                }
                Some(number) => self.add_other(group, number)?,
            }
        }
        Ok(())
    }

    pub fn absorb(&mut self, other: &Self, moves: &[(u32, u32)]) -> Outcome<()> {
        self.doubles.absorb(self.groups, &other.doubles, moves);
        self.floats.absorb(self.groups, &other.floats, moves);
        if other.integers.len() + other.others.len() + other.has_failed.len() == 0 {
            return Ok(());
        }
        for (from, to) in moves.iter().map(|&(from, to)| (from as usize, to as usize)) {
            if let Some(sum) = other.integers.get(from) {
                sized(&mut self.integers, self.groups, 0)[to] += sum;
            }
            if let Some(Some(sum)) = other.others.get(from) {
                self.add_other(to, sum)?;
            }
            if other.has_failed.get(from) == Some(&true) {
                sized(&mut self.has_failed, self.groups, false)[to] = true;
            }
        }
        Ok(())
    }

    pub fn totals(&self, run: &Run<'_>) -> Outcome<Vec<Id>> {
        let is_plain = self.doubles.spills.is_empty()
            && self.floats.pairs.is_empty()
            && self.others.len() + self.has_failed.len() == 0;
        let mut totals = Vec::with_capacity(self.groups);
        for group in 0..self.groups {
            let inline = match (
                self.doubles.pair(group),
                self.integers.get(group).copied().unwrap_or(0),
            ) {
                (Some([high, low]), 0) => high.is_finite().then(|| Id::double(high + low)),
                (None, whole) => i64::try_from(whole).ok().and_then(Id::integer),
                _ => None,
            };
            totals.push(match inline {
                Some(id) if is_plain => id,
                _ => (self.total(group)?).map_or(Id::UNBOUND, |sum| run.intern(Value::Number(sum))),
            });
        }
        Ok(totals)
    }

    /// Nothing if a term was no number.
    pub fn total(&self, group: usize) -> Outcome<Option<Number>> {
        if self.has_failed.get(group) == Some(&true) {
            return Ok(None);
        }
        let whole = self.integers.get(group).copied().unwrap_or(0);
        let mut exact = i64::try_from(whole)
            .map(Number::Integer)
            .ok()
            .or_else(|| long_integer(whole));
        if let (Some(whole), Some(Some(other))) = (&exact, self.others.get(group)) {
            exact = Number::calculate(Arithmetic::Add, whole, other)?;
        }
        let [double, float] =
            [&self.doubles, &self.floats].map(|sums| sums.pair(group).map(|[high, _]| high));
        let Some(rest) = exact
            .as_ref()
            .filter(|_| double.or(float).is_some())
            .map(Number::to_f64)
        else {
            return Ok(exact);
        };
        let mut sum = double.unwrap_or(0.0) + float.unwrap_or(0.0) + rest;
        if sum.is_finite() {
            let mut parts = Vec::new();
            let terms = self.doubles.parts(group).chain(self.floats.parts(group));
            terms.chain([rest]).for_each(|part| grow(&mut parts, part));
            sum = rounded(parts);
        }
        Ok(Some(double.map_or(Number::Float(sum as f32), |_| {
            Number::Double(sum)
        })))
    }
}

fn long_integer(number: i128) -> Option<Number> {
    let literal = Value::Typed {
        text: number.to_string().into(),
        datatype: oxrdf::vocab::xsd::INTEGER.as_str().into(),
    };
    literal.number()
}
