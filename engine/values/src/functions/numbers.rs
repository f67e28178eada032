//! Functions on numbers.

use num_traits::Pow;

use crate::number::{MOST_DIGITS, Rounding, too_long};
use crate::{Decimal, Number, Outcome, Value, or_error};

pub fn abs<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(a[0].number()?.abs().into())
}

/// To a whole number, or to as many places as a second argument says.
pub fn round<'a>(a: &[Value<'a>], way: Rounding) -> Option<Value<'a>> {
    let most = f64::from(MOST_DIGITS + 1);
    let places = match a.get(1) {
        Some(places) => places
            .number()
            .filter(Number::is_integer)?
            .to_f64()
            .clamp(-most, most),
        None => 0.0,
    };
    Some(a[0].number()?.round(places as i32, way).into())
}

/// To a whole number. An integer stays the term that it is, as in Jena.
pub fn whole<'a>(a: &[Value<'a>], way: Rounding) -> Option<Value<'a>> {
    let number = a[0].number()?;
    Some(if number.is_integer() {
        a[0].clone()
    } else {
        number.round(0, way).into()
    })
}

pub fn remainder<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(a[0].number()?.remainder(&a[1].number()?)?.into())
}

pub fn whole_quotient<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(a[0].number()?.whole_quotient(&a[1].number()?)?.into())
}

pub fn on_double<'a>(a: &[Value<'a>], function: fn(f64) -> f64) -> Option<Value<'a>> {
    Some(function(a[0].number()?.to_f64()).into())
}

pub fn angle<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(
        a[0].number()?
            .to_f64()
            .atan2(a[1].number()?.to_f64())
            .into(),
    )
}

/// An exact integer if both are integers and the exponent is not negative, as in Jena.
pub fn power(base: &Value, exponent: &Value) -> Outcome<'static> {
    let (base, exponent) = or_error!(base.number().zip(exponent.number()));
    let (Some(whole), Some(times)) = (
        base.to_big(),
        exponent.to_big().and_then(|e| e.to_biguint()),
    ) else {
        return Ok(Some(base.to_f64().powf(exponent.to_f64()).into()));
    };
    // This keeps the work small. The exact limit is checked on the result.
    let least_bits = whole.bits().saturating_sub(1) * &times;
    if least_bits > (4 * MOST_DIGITS).into() {
        return Err(too_long());
    }
    let power = Decimal::from_big((Pow::pow(whole, times), 0)).within_limit()?;
    Ok(Some(Number::integer(&power).into()))
}
