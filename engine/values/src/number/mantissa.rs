//! Decimal arithmetic, written once for `i128` and for `BigInt`. `None` means an overflow.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{CheckedAdd, CheckedMul, Signed, checked_pow};

use super::Rounding;

/// The places of a quotient that does not end, as in Jena.
const QUOTIENT_PLACES: u32 = 24;

/// `(125, 2)` is 1.25.
pub type Scaled<M> = (M, u32);

pub trait Mantissa: Integer + Signed + CheckedAdd + CheckedMul + Clone + From<u32> {
    /// Times ten to the power of `places`.
    fn shifted(self, places: u32) -> Option<Self>;
}

pub const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

impl Mantissa for i128 {
    #[inline]
    fn shifted(self, places: u32) -> Option<Self> {
        if places == 0 {
            return Some(self);
        }
        self.checked_mul(*POWERS_OF_TEN.get(places as usize)?)
    }
}

impl Mantissa for BigInt {
    fn shifted(self, places: u32) -> Option<Self> {
        Some(self * BigInt::from(10).pow(places))
    }
}

/// Divides by `factor` as often as it goes, up to `most` times, and tells how often that was.
pub fn strip<M: Mantissa>(mantissa: &mut M, factor: u32, most: u32) -> u32 {
    let factor = M::from(factor);
    let mut count = 0;
    while count < most {
        let (quotient, remainder) = mantissa.div_rem(&factor);
        if !remainder.is_zero() {
            break;
        }
        *mantissa = quotient;
        count += 1;
    }
    count
}

fn aligned<M: Mantissa>(a: Scaled<M>, b: Scaled<M>) -> Option<(M, M, u32)> {
    let scale = a.1.max(b.1);
    Some((a.0.shifted(scale - a.1)?, b.0.shifted(scale - b.1)?, scale))
}

pub fn compare<M: Mantissa>(a: Scaled<M>, b: Scaled<M>) -> Option<Ordering> {
    aligned(a, b).map(|(a, b, _)| a.cmp(&b))
}

pub fn add<M: Mantissa>(a: Scaled<M>, b: Scaled<M>) -> Option<Scaled<M>> {
    let (a, b, scale) = aligned(a, b)?;
    Some((a.checked_add(&b)?, scale))
}

pub fn multiply<M: Mantissa>(a: Scaled<M>, b: Scaled<M>) -> Option<Scaled<M>> {
    Some((a.0.checked_mul(&b.0)?, a.1 + b.1))
}

pub fn whole_quotient<M: Mantissa>(a: Scaled<M>, b: Scaled<M>) -> Option<Scaled<M>> {
    aligned(a, b).map(|(a, b, _)| (a / b, 0))
}

/// Exact if the quotient ends, which it does if only twos and fives are left to divide by.
pub fn divide<M: Mantissa>(a: Scaled<M>, b: Scaled<M>) -> Option<Scaled<M>> {
    let mut rest = b.0.clone();
    let twos = strip(&mut rest, 2, u32::MAX);
    let fives = strip(&mut rest, 5, u32::MAX);
    let (quotient, remainder) = a.0.div_rem(&rest);
    if remainder.is_zero() {
        let to_tens = M::from(if twos > fives { 5 } else { 2 });
        let mantissa =
            quotient.checked_mul(&checked_pow(to_tens, twos.abs_diff(fives) as usize)?)?;
        let scale = a.1 + twos.max(fives);
        return Some((
            mantissa.shifted(b.1.saturating_sub(scale))?,
            scale.saturating_sub(b.1),
        ));
    }
    let (a, b, _) = aligned(a, (b.0, b.1 + QUOTIENT_PLACES))?;
    Some((
        rounded_quotient(a, b, Rounding::HalfToEven),
        QUOTIENT_PLACES,
    ))
}

/// `places` must be below the scale, and may be negative.
pub fn round<M: Mantissa>(a: Scaled<M>, places: i32, way: Rounding) -> Option<Scaled<M>> {
    let unit = M::one().shifted(a.1.saturating_add_signed(-places))?;
    let kept = rounded_quotient(a.0, unit, way);
    Some((
        kept.shifted(places.min(0).unsigned_abs())?,
        places.max(0).unsigned_abs(),
    ))
}

fn rounded_quotient<M: Mantissa>(a: M, b: M, way: Rounding) -> M {
    let (quotient, remainder) = a.div_rem(&b);
    if remainder.is_zero() {
        return quotient;
    }
    let is_negative = a.is_negative() != b.is_negative();
    let to_half = remainder.abs().cmp(&(b.abs() - remainder.abs()));
    let goes_away_from_zero = match way {
        Rounding::TowardsZero => false,
        Rounding::Floor => is_negative,
        Rounding::Ceiling => !is_negative,
        _ if to_half.is_ne() => to_half.is_gt(),
        Rounding::HalfToCeiling => !is_negative,
        Rounding::HalfAwayFromZero => true,
        Rounding::HalfToEven => quotient.is_odd(),
    };
    match (goes_away_from_zero, is_negative) {
        (false, _) => quotient,
        (true, false) => quotient + M::one(),
        (true, true) => quotient - M::one(),
    }
}
