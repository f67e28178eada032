//! The aggregates of a frame that are not lists. Of no values, only a count has one.

use super::sliding::{Fold, Total};
use crate::Fault;
use crate::exact_sum::ExactSum;
use crate::run::Run;
use crate::terms::Id;
use values::{Arithmetic, Number};

pub struct Count;

impl Total for usize {
    fn merge(&mut self, later: &Self) -> Result<(), Fault> {
        *self += later;
        Ok(())
    }
}

impl Fold for Count {
    type Total = usize;

    fn start(&self, _: usize, _: Id) -> usize {
        1
    }

    fn finish(&self, count: usize) -> Result<Id, Fault> {
        Ok(Id::of_row(count))
    }
}

/// The term with the greatest of these numbers, of which each row has one.
pub struct Greatest(pub Vec<u64>);

impl Total for Option<(u64, Id)> {
    fn merge(&mut self, later: &Self) -> Result<(), Fault> {
        *self = (*self).max(*later);
        Ok(())
    }
}

impl Fold for Greatest {
    type Total = Option<(u64, Id)>;

    fn start(&self, row: usize, cell: Id) -> Self::Total {
        Some((self.0[row], cell))
    }

    fn finish(&self, greatest: Self::Total) -> Result<Id, Fault> {
        Ok(greatest.map_or(Id::UNBOUND, |(_, cell)| cell))
    }
}

pub struct Sum<'a> {
    pub run: &'a Run<'a>,
    pub is_average: bool,
}

/// A later one decides the type of a sum.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    #[default]
    Exact,
    Float,
    Double,
    NoNumber,
}

/// As in a group, nothing is rounded until the end, so the order of the terms does not matter.
#[derive(Clone, Default)]
pub struct Addends {
    count: usize,
    kind: Kind,
    /// The sum of the integers and decimals.
    exact: Option<Number>,
    /// The sum of the floats and doubles.
    inexact: ExactSum,
}

impl Total for Addends {
    fn merge(&mut self, later: &Self) -> Result<(), Fault> {
        self.count += later.count;
        self.kind = self.kind.max(later.kind);
        self.exact = match (self.exact.take(), &later.exact) {
            (Some(own), Some(theirs)) => Number::calculate(Arithmetic::Add, &own, theirs)?,
            (own, theirs) => own.or_else(|| theirs.clone()),
        };
        self.inexact.merge(&later.inexact);
        Ok(())
    }
}

impl Addends {
    fn inexact_sum(mut self) -> f64 {
        self.inexact
            .add(self.exact.map_or(0.0, |number| number.to_f64()));
        self.inexact.rounded()
    }
}

impl Fold for Sum<'_> {
    type Total = Addends;

    fn start(&self, _: usize, cell: Id) -> Addends {
        let one = Addends {
            count: 1,
            ..Addends::default()
        };
        let (kind, number) = match self.run.number(cell) {
            None => {
                return Addends {
                    kind: Kind::NoNumber,
                    ..one
                };
            }
            Some(Number::Float(number)) => (Kind::Float, f64::from(number)),
            Some(Number::Double(number)) => (Kind::Double, number),
            exact => return Addends { exact, ..one },
        };
        let mut addends = Addends { kind, ..one };
        addends.inexact.add(number);
        addends
    }

    fn finish(&self, addends: Addends) -> Result<Id, Fault> {
        let count = Number::Integer(addends.count as i64);
        let sum = match addends.kind {
            Kind::Exact => addends.exact,
            Kind::Float => Some(Number::Float(addends.inexact_sum() as f32)),
            Kind::Double => Some(Number::Double(addends.inexact_sum())),
            Kind::NoNumber => None,
        };
        let value = match sum {
            Some(sum) if self.is_average => Number::calculate(Arithmetic::Divide, &sum, &count)?,
            sum => sum,
        };
        Ok(value.map_or(Id::UNBOUND, |number| self.run.intern(number.into())))
    }
}
