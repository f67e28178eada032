//! Sums with no rounding until the end, so that they do not depend on the order of their terms. A
//! loop on doubles thus reaches the same fixpoint on any number of threads.

use super::folds::each_ahead;
use crate::Map;
use crate::exact_sum::{ExactSum, is_huge, two_sum};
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

/// By group, the huge terms and what not even a pair could hold. They are rare.
type Spills = Map<usize, ExactSum>;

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
        let [ordinary, huge] = if is_huge(number) {
            [0.0, number]
        } else {
            [number, 0.0]
        };
        add_to(pair, ordinary, group, &mut self.spills);
        keep_spill(&mut self.spills, group, huge);
    }

    /// All cells must be doubles, and none huge.
    fn add_all(&mut self, groups: usize, numbers: &[u32], cells: &[Id]) {
        const LANES: usize = 4;
        let (pairs, spills) = (sized(&mut self.pairs, groups, EMPTY), &mut self.spills);
        if let ([only], true) = (&mut *pairs, cells.len() >= LANES) {
            // With one sum, each addition would wait for the one before.
            let mut lanes = [EMPTY; LANES];
            for cells in cells.chunks(LANES) {
                (lanes.iter_mut().zip(cells))
                    .for_each(|(lane, &id)| add_to(lane, id.known_double(), 0, spills));
            }
            return lanes
                .into_iter()
                .for_each(|lane| merge(only, lane, 0, spills));
        }
        each_ahead(pairs, numbers, cells, |pair, group, id| {
            add_to(pair, id.known_double(), group, spills)
        });
    }

    #[inline]
    fn pair(&self, group: usize) -> Option<[f64; 2]> {
        let pair = self.pairs.get(group).copied();
        pair.filter(|[_, low]| low.to_bits() != EMPTY[1].to_bits())
    }

    fn add_into(&self, sum: &mut ExactSum, group: usize) {
        let [high, low] = self.pair(group).unwrap_or(EMPTY);
        sum.add(high);
        if high.is_finite() {
            sum.add(low);
        }
        self.spills.get(&group).inspect(|spill| sum.merge(spill));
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
                if let Some(spill) = other.spills.get(&from) {
                    self.spills.entry(to).or_default().merge(spill);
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
    keep_spill(spills, group, spill);
}

#[inline]
fn merge(pair: &mut [f64; 2], other: [f64; 2], group: usize, spills: &mut Spills) {
    let (high, error) = two_sum(pair[0], other[0]);
    let (lows, first_spill) = two_sum(pair[1], other[1]);
    let (low, second_spill) = two_sum(lows, error);
    let are_empty = lows.to_bits() == EMPTY[1].to_bits();
    *pair = [high, if are_empty { lows } else { low }];
    keep_spill(spills, group, first_spill);
    keep_spill(spills, group, second_spill);
}

#[inline]
fn keep_spill(spills: &mut Spills, group: usize, spill: f64) {
    #[cold]
    fn keep(spills: &mut Spills, group: usize, spill: f64) {
        spills.entry(group).or_default().add(spill);
    }
    if spill.abs() > 0.0 {
        keep(spills, group, spill);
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
        let is_ordinary = |id: &Id| id.as_double().is_some() & !is_huge(id.known_double());
        if cells.iter().fold(true, |all, id| all & is_ordinary(id)) {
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
        let [has_double, has_float] =
            [&self.doubles, &self.floats].map(|sums| sums.pair(group).is_some());
        let Some(rest) = exact.as_ref().filter(|_| has_double || has_float) else {
            return Ok(exact);
        };
        let mut sum = ExactSum::default();
        self.doubles.add_into(&mut sum, group);
        self.floats.add_into(&mut sum, group);
        sum.add(rest.to_f64());
        Ok(Some(match has_double {
            true => Number::Double(sum.rounded()),
            false => Number::Float(sum.rounded() as f32),
        }))
    }
}

fn long_integer(number: i128) -> Option<Number> {
    let literal = Value::Typed {
        text: number.to_string().into(),
        datatype: oxrdf::vocab::xsd::INTEGER.as_str().into(),
    };
    literal.number()
}
