//! What the two ways of formatting a number have in common.

use crate::Decimal;
use crate::number::Rounding;

/// `1234567` in groups of three is `1,234,567`.
pub fn grouped(digits: &str, size: usize) -> String {
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).checked_rem(size) == Some(0) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A rounded mantissa with `whole_digits` before its point, and the power of ten that goes with it.
pub fn scientific(
    amount: &Decimal,
    whole_digits: i32,
    places: i32,
    way: Rounding,
) -> (Decimal, i32) {
    let split = |amount: &Decimal| {
        let digits = amount.big().0.magnitude().to_string().len() as i32 - amount.scale() as i32;
        let exponent = if amount.is_zero() {
            0
        } else {
            digits - whole_digits
        };
        (amount.shifted(-exponent), exponent)
    };
    // Rounding 9.99 gives it another digit.
    let (mantissa, exponent) = split(amount);
    let (mantissa, carried) = split(&mantissa.round(places, way));
    (mantissa, exponent + carried)
}
