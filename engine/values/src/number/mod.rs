//! Numbers of XPath's four types, with integers and decimals of any length.

mod decimal;
mod floating;
mod mantissa;
mod rounding;
mod spelling;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::{Arithmetic, Refusal, or_error, xsd};
pub use decimal::Decimal;
pub use rounding::Rounding;

/// A loop that squares a number would otherwise hang long before it ran out of memory.
pub const MOST_DIGITS: u32 = 100_000;

pub fn too_long() -> Refusal {
    Refusal(format!(
        "a number has grown past {MOST_DIGITS} digits; round it, or compute with `xsd:double`"
    ))
}

#[derive(Clone, Debug)]
pub enum Number {
    Integer(i64),
    /// An integer that no `i64` holds.
    Big(Arc<BigInt>),
    Decimal(Decimal),
    Float(f32),
    Double(f64),
}

/// Two numbers, promoted to the wider of their types.
enum Pair {
    Integers(Decimal, Decimal),
    Decimals(Decimal, Decimal),
    Floats(f32, f32),
    Doubles(f64, f64),
}

impl Pair {
    fn of(a: &Number, b: &Number) -> Pair {
        match (a.exact(), b.exact()) {
            (Some(x), Some(y)) if a.is_integer() && b.is_integer() => Pair::Integers(x, y),
            (Some(x), Some(y)) => Pair::Decimals(x, y),
            _ if matches!(a, Number::Double(_)) || matches!(b, Number::Double(_)) => {
                Pair::Doubles(a.to_f64(), b.to_f64())
            }
            _ => Pair::Floats(a.to_f32(), b.to_f32()),
        }
    }
}

impl Number {
    pub fn calculate(op: Arithmetic, a: &Number, b: &Number) -> Result<Option<Number>, Refusal> {
        if let (Number::Integer(a), Number::Integer(b)) = (a, b) {
            let small = match op {
                Arithmetic::Add => a.checked_add(*b),
                Arithmetic::Subtract => a.checked_sub(*b),
                Arithmetic::Multiply => a.checked_mul(*b),
                Arithmetic::Divide => None,
            };
            if let Some(small) = small {
                return Ok(Some(Number::Integer(small)));
            }
        }
        if let (Number::Decimal(a), Number::Decimal(b)) = (a, b) {
            return Ok(Some(Number::Decimal(
                or_error!(exactly(op, a, b)).within_limit()?,
            )));
        }
        Ok(Some(match Pair::of(a, b) {
            Pair::Integers(a, b) if op != Arithmetic::Divide => {
                Number::integer(&or_error!(exactly(op, &a, &b)).within_limit()?)
            }
            Pair::Integers(a, b) | Pair::Decimals(a, b) => {
                Number::Decimal(or_error!(exactly(op, &a, &b)).within_limit()?)
            }
            Pair::Floats(a, b) => Number::Float(roughly(op, a, b)),
            Pair::Doubles(a, b) => Number::Double(roughly(op, a, b)),
        }))
    }

    /// As `<` and `=` see it. `None` if either is NaN.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match Pair::of(self, other) {
            Pair::Integers(a, b) | Pair::Decimals(a, b) => Some(a.cmp(&b)),
            Pair::Floats(a, b) => a.partial_cmp(&b),
            Pair::Doubles(a, b) => a.partial_cmp(&b),
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Number::Integer(integer) => *integer as f64,
            Number::Big(big) => big.to_f64().unwrap_or(f64::NAN),
            Number::Decimal(decimal) => decimal.to_f64(),
            Number::Float(float) => f64::from(*float),
            Number::Double(double) => *double,
        }
    }

    pub(crate) fn to_f32(&self) -> f32 {
        match self {
            Number::Integer(integer) => *integer as f32,
            Number::Big(big) => big.to_f32().unwrap_or(f32::NAN),
            Number::Decimal(decimal) => decimal.nearest(),
            Number::Float(float) => *float,
            Number::Double(double) => *double as f32,
        }
    }

    pub fn datatype(&self) -> &'static str {
        match self {
            Number::Integer(_) | Number::Big(_) => xsd::INTEGER,
            Number::Decimal(_) => xsd::DECIMAL,
            Number::Float(_) => xsd::FLOAT,
            Number::Double(_) => xsd::DOUBLE,
        }
    }

    pub fn truth(&self) -> bool {
        self.compare(&Number::Integer(0))
            .is_some_and(Ordering::is_ne)
    }

    pub(crate) fn is_integer(&self) -> bool {
        matches!(self, Number::Integer(_) | Number::Big(_))
    }

    /// The whole part of a decimal.
    pub(crate) fn integer(decimal: &Decimal) -> Number {
        let whole = decimal.round(0, Rounding::TowardsZero);
        match whole.parts() {
            Some((small, _)) => Number::Integer(small),
            None => Number::Big(Arc::new(whole.big().0)),
        }
    }

    pub(crate) fn to_big(&self) -> Option<BigInt> {
        self.exact()
            .filter(|_| self.is_integer())
            .map(|whole| whole.big().0)
    }

    /// The value of an integer or a decimal.
    pub(crate) fn exact(&self) -> Option<Decimal> {
        match self {
            Number::Integer(integer) => Some(Decimal::new(*integer, 0)),
            Number::Big(big) => Some(Decimal::from_big((BigInt::clone(big), 0))),
            Number::Decimal(decimal) => Some(decimal.clone()),
            Number::Float(_) | Number::Double(_) => None,
        }
    }

    /// The value of any finite number. A double stands for the digits that it is printed with.
    pub(crate) fn to_decimal(&self) -> Option<Decimal> {
        self.exact().or_else(|| Decimal::from_f64(self.to_f64()))
    }

    pub(crate) fn negated(&self) -> Number {
        self.map(|exact| -exact, |rough| -rough)
    }

    pub(crate) fn abs(&self) -> Number {
        self.map(Decimal::abs, f64::abs)
    }

    /// Changes the value and keeps the type.
    fn map(
        &self,
        exact: impl FnOnce(&Decimal) -> Decimal,
        rough: impl FnOnce(f64) -> f64,
    ) -> Number {
        match (self, self.exact()) {
            (Number::Decimal(decimal), _) => Number::Decimal(exact(decimal)),
            (_, Some(whole)) => Number::integer(&exact(&whole)),
            (Number::Float(_), _) => Number::Float(rough(self.to_f64()) as f32),
            _ => Number::Double(rough(self.to_f64())),
        }
    }

    /// What is left after a division towards zero.
    pub(crate) fn remainder(&self, divisor: &Number) -> Option<Number> {
        let left = |a: Decimal, b: Decimal| Some(&a - &(&a.whole_quotient(&b)? * &b));
        Some(match Pair::of(self, divisor) {
            Pair::Integers(a, b) => Number::integer(&left(a, b)?),
            Pair::Decimals(a, b) => Number::Decimal(left(a, b)?),
            Pair::Floats(a, b) => Number::Float(a % b),
            Pair::Doubles(a, b) => Number::Double(a % b),
        })
    }

    pub(crate) fn whole_quotient(&self, divisor: &Number) -> Option<Number> {
        Some(Number::integer(&match Pair::of(self, divisor) {
            Pair::Integers(a, b) | Pair::Decimals(a, b) => a.whole_quotient(&b)?,
            Pair::Floats(a, b) => Decimal::from_f64(f64::from(a / b))?,
            Pair::Doubles(a, b) => Decimal::from_f64(a / b)?,
        }))
    }
}

#[inline]
fn exactly(op: Arithmetic, a: &Decimal, b: &Decimal) -> Option<Decimal> {
    match op {
        Arithmetic::Add => Some(a + b),
        Arithmetic::Subtract => Some(a - b),
        Arithmetic::Multiply => Some(a * b),
        Arithmetic::Divide => a.divide(b),
    }
}

fn roughly<T>(op: Arithmetic, a: T, b: T) -> T
where
    T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    match op {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide => a / b,
    }
}
