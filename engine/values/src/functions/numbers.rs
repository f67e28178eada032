//! Functions on numbers.

use crate::number::{MOST_DIGITS, Rounding};
use crate::{Number, Value};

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
