//! Decimals of any length. Up to 38 digits, they need no allocation.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::mantissa::{self, POWERS_OF_TEN, Scaled};
use super::{MOST_DIGITS, Rounding, too_long};
use crate::Refusal;

/// Each value has one form: its fraction does not end in a zero, and it is `Small` if it can be.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Decimal(Form);

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
enum Form {
    /// Never `i128::MIN`, so that it can be negated.
    Small(i128, u32),
    Big(Arc<BigInt>, u32),
}

/// Tries an operation of `mantissa` on `i128`, and then on `BigInt`.
macro_rules! at_any_length {
    ($operation:path, $a:expr, $b:expr) => {
        match $a
            .small()
            .zip($b.small())
            .and_then(|(a, b)| $operation(a, b))
        {
            Some(small) => Decimal::from_small(small),
            None => Decimal::from_big($operation($a.big(), $b.big()).expect(NO_OVERFLOW)),
        }
    };
}

const NO_OVERFLOW: &str = "a BigInt does not overflow";

impl Decimal {
    pub const ZERO: Decimal = Decimal(Form::Small(0, 0));

    /// `mantissa` divided by ten to the power of `scale`.
    pub fn new(mantissa: i64, scale: u32) -> Self {
        Decimal::from_small((mantissa.into(), scale))
    }

    /// The mantissa and the least scale, if the mantissa is short enough.
    pub fn parts(&self) -> Option<(i64, u32)> {
        let (mantissa, scale) = self.small()?;
        Some((mantissa.try_into().ok()?, scale))
    }

    #[inline]
    pub fn from_small((mut mantissa, mut scale): Scaled<i128>) -> Self {
        if mantissa == i128::MIN {
            return Decimal(Form::Big(Arc::new(mantissa.into()), scale));
        }
        while scale > 0 && mantissa & 1 == 0 && mantissa.unsigned_abs() % 5 == 0 {
            mantissa /= 10;
            scale -= 1;
        }
        Decimal(Form::Small(mantissa, scale))
    }

    pub(crate) fn from_big((mut mantissa, mut scale): Scaled<BigInt>) -> Self {
        if mantissa.is_zero() {
            return Decimal::ZERO;
        }
        if !mantissa.bit(0) {
            scale -= 9 * mantissa::strip(&mut mantissa, 1_000_000_000, scale / 9);
            scale -= mantissa::strip(&mut mantissa, 10, scale);
        }
        match mantissa.to_i128() {
            Some(small) => Decimal::from_small((small, scale)),
            None => Decimal(Form::Big(Arc::new(mantissa), scale)),
        }
    }

    /// Like `parts`, for up to 38 digits.
    pub fn small(&self) -> Option<Scaled<i128>> {
        match self.0 {
            Form::Small(mantissa, scale) => Some((mantissa, scale)),
            Form::Big(..) => None,
        }
    }

    pub(crate) fn big(&self) -> Scaled<BigInt> {
        match &self.0 {
            Form::Small(mantissa, scale) => (BigInt::from(*mantissa), *scale),
            Form::Big(mantissa, scale) => (BigInt::clone(mantissa), *scale),
        }
    }

    pub(crate) fn scale(&self) -> u32 {
        let (Form::Small(_, scale) | Form::Big(_, scale)) = self.0;
        scale
    }

    pub(crate) fn to_i128(&self) -> Option<i128> {
        self.small()
            .and_then(|(mantissa, scale)| (scale == 0).then_some(mantissa))
    }

    pub fn to_f64(&self) -> f64 {
        match self.parts() {
            // Both are exact as doubles, so the division rounds only once.
            Some((mantissa, scale @ ..=22)) if mantissa.unsigned_abs() < 1 << 53 => {
                mantissa as f64 / POWERS_OF_TEN[scale as usize] as f64
            }
            _ => self.nearest(),
        }
    }

    #[inline]
    pub(crate) fn within_limit(self) -> Result<Self, Refusal> {
        let is_long = match &self.0 {
            Form::Small(..) => false,
            Form::Big(mantissa, _) => {
                mantissa.bits() as f64 > f64::from(MOST_DIGITS) * std::f64::consts::LOG2_10 + 1.0
            }
        };
        if is_long || self.scale() > MOST_DIGITS {
            Err(too_long())
        } else {
            Ok(self)
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        *self == Decimal::ZERO
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(mantissa, _) => *mantissa < 0,
            Form::Big(mantissa, _) => mantissa.is_negative(),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// Times ten to the power of `places`.
    pub(crate) fn shifted(&self, places: i32) -> Self {
        let whole = BigInt::from(10).pow(places.max(0).unsigned_abs());
        self * &Decimal::from_big((whole, places.min(0).unsigned_abs()))
    }

    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| at_any_length!(mantissa::divide, self, divisor))
    }

    /// The quotient, rounded towards zero.
    pub(crate) fn whole_quotient(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| at_any_length!(mantissa::whole_quotient, self, divisor))
    }

    /// To `places` after the point, or before it if negative.
    pub(crate) fn round(&self, places: i32, way: Rounding) -> Self {
        if i64::from(places) >= i64::from(self.scale()) {
            return self.clone();
        }
        match self
            .small()
            .and_then(|small| mantissa::round(small, places, way))
        {
            Some(small) => Decimal::from_small(small),
            None => Decimal::from_big(mantissa::round(self.big(), places, way).expect(NO_OVERFLOW)),
        }
    }
}

impl From<i128> for Decimal {
    fn from(integer: i128) -> Self {
        Decimal::from_small((integer, 0))
    }
}

impl Add for &Decimal {
    type Output = Decimal;
    fn add(self, other: Self) -> Decimal {
        at_any_length!(mantissa::add, self, other)
    }
}

impl Sub for &Decimal {
    type Output = Decimal;
    fn sub(self, other: Self) -> Decimal {
        self + &-other
    }
}

impl Mul for &Decimal {
    type Output = Decimal;
    fn mul(self, other: Self) -> Decimal {
        at_any_length!(mantissa::multiply, self, other)
    }
}

impl Neg for &Decimal {
    type Output = Decimal;
    fn neg(self) -> Decimal {
        Decimal(match &self.0 {
            Form::Small(mantissa, scale) => Form::Small(-mantissa, *scale),
            Form::Big(mantissa, scale) => Form::Big(Arc::new(-&**mantissa), *scale),
        })
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let small = self
            .small()
            .zip(other.small())
            .and_then(|(a, b)| mantissa::compare(a, b));
        small
            .or_else(|| mantissa::compare(self.big(), other.big()))
            .expect(NO_OVERFLOW)
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Decimal {
    fn default() -> Self {
        Decimal::ZERO
    }
}
