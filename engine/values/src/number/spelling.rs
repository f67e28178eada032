//! Reading numbers, and printing them as Jena does: `5`, `5.0`, `5.0e0`, `5.0E7`.

use std::fmt::{self, Display, Formatter, Write};
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Float, Signed};

use super::{Decimal, Number, floating};
use crate::xsd::{Bounds, Type};

impl Number {
    pub(crate) fn parse(text: &str, datatype: Type) -> Option<Number> {
        match datatype {
            Type::Integer(bounds) => parse_integer(text).filter(|integer| integer.is_in(bounds)),
            Type::Decimal => Decimal::parse(text).map(Number::Decimal),
            Type::Float => parse_floating(text).map(Number::Float),
            Type::Double => parse_floating(text).map(Number::Double),
            _ => None,
        }
    }

    fn is_in(&self, Bounds(least, greatest): Bounds) -> bool {
        let clamped = match self {
            Number::Integer(small) => i128::from(*small),
            Number::Big(big) => (&**big).try_into().unwrap_or(if big.is_negative() {
                i128::MIN
            } else {
                i128::MAX
            }),
            _ => return false,
        };
        (least..=greatest).contains(&clamped)
    }

    /// The integer that displays as `text`, if there is one.
    pub(crate) fn spelt_as_integer(text: &str) -> Option<Number> {
        match text.as_bytes() {
            [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => parse_integer(text),
            _ => None,
        }
    }

    pub(crate) fn spelt_as_decimal(text: &str) -> Option<Number> {
        let (whole, fraction) = text.strip_prefix('-').unwrap_or(text).split_once('.')?;
        let is_usual = matches!(whole.as_bytes(), [b'0'] | [b'1'..=b'9', ..])
            && matches!(fraction.as_bytes(), [b'0'] | [.., b'1'..=b'9'])
            && text != "-0.0";
        is_usual.then(|| Number::parse(text, Type::Decimal))?
    }

    pub(crate) fn spelt_as_floating(text: &str, datatype: Type) -> Option<Number> {
        let number = Number::parse(text, datatype)?;
        let mut rest = Unmatched(text);
        (write!(rest, "{number}").is_ok() && rest.0.is_empty()).then_some(number)
    }
}

/// Checks what is written against a text, without storing it.
struct Unmatched<'a>(&'a str);

impl Write for Unmatched<'_> {
    fn write_str(&mut self, written: &str) -> fmt::Result {
        self.0 = self.0.strip_prefix(written).ok_or(fmt::Error)?;
        Ok(())
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

fn parse_integer(text: &str) -> Option<Number> {
    match text.parse() {
        Ok(small) => Some(Number::Integer(small)),
        Err(_) if is_digits(unsigned(text)) => Some(Number::Big(Arc::new(text.parse().ok()?))),
        Err(_) => None,
    }
}

fn parse_floating<F: FromStr>(text: &str) -> Option<F> {
    // Rust also reads `inf`, `infinity` and `nan`, in any case.
    let is_number = unsigned(text).starts_with(|c: char| c.is_ascii_digit() || c == '.');
    (is_number || unsigned(text) == "INF" || text == "NaN").then(|| text.parse().ok())?
}

impl Decimal {
    pub(crate) fn parse(text: &str) -> Option<Decimal> {
        let digits = unsigned(text);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let scale = u32::try_from(fraction.len()).ok()?;
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let digits = whole.bytes().chain(fraction.bytes());
        Some(if whole.len() + fraction.len() <= 38 {
            let mantissa = digits.fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0'));
            Decimal::from_small((mantissa * sign, scale))
        } else {
            Decimal::from_big((
                BigInt::parse_bytes(&digits.collect::<Vec<_>>(), 10)? * sign,
                scale,
            ))
        })
    }

    /// The shortest decimal that reads back as the double, but whole numbers of 64 bits exactly.
    pub(crate) fn from_f64(double: f64) -> Option<Decimal> {
        if double.fract() == 0.0 && double.abs() < i64::MAX as f64 {
            return Some(Decimal::new(double as i64, 0));
        }
        Decimal::parse(&double.to_string())
    }

    /// Every digit of a double: `0.1e0` has 55.
    pub(crate) fn exactly(double: f64) -> Option<Decimal> {
        let (mantissa, exponent, sign) = double.is_finite().then(|| double.integer_decode())?;
        let mantissa = BigInt::from(mantissa) * sign;
        let steps = u32::from(exponent.unsigned_abs());
        Some(Decimal::from_big(if exponent >= 0 {
            (mantissa << steps, 0)
        } else {
            (mantissa * BigInt::from(5).pow(steps), steps)
        }))
    }

    /// The standard library rounds correctly, but only from text.
    pub(super) fn nearest<F: FromStr + Float>(&self) -> F {
        let Some((mantissa, scale)) = self.small() else {
            return self.to_string().parse().unwrap_or(F::nan());
        };
        let (mut text, mut length) = ([0; 64], 0);
        let (mut digits, mut exponent) = (itoa::Buffer::new(), itoa::Buffer::new());
        for part in [digits.format(mantissa), "e-", exponent.format(scale)] {
            text[length..length + part.len()].copy_from_slice(part.as_bytes());
            length += part.len();
        }
        let read = str::from_utf8(&text[..length])
            .ok()
            .and_then(|text| text.parse().ok());
        read.unwrap_or(F::nan())
    }

    /// With at least `places` digits after the point, and with no point if there are none.
    pub(crate) fn padded(&self, places: u32) -> impl Display {
        Padded(self, places as usize)
    }
}

struct Padded<'a>(&'a Decimal, usize);

impl Display for Padded<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Padded(decimal, places) = *self;
        let (mut buffer, long) = (itoa::Buffer::new(), &mut String::new());
        let digits = match decimal.small() {
            Some((mantissa, _)) => buffer.format(mantissa.unsigned_abs()),
            None => {
                *long = decimal.big().0.magnitude().to_string();
                long
            }
        };
        let scale = decimal.scale() as usize;
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(scale));
        if decimal.is_negative() {
            f.write_char('-')?;
        }
        f.write_str(if whole.is_empty() { "0" } else { whole })?;
        if scale.max(places) > 0 {
            f.write_char('.')?;
        }
        (fraction.len()..scale).try_for_each(|_| f.write_char('0'))?;
        f.write_str(fraction)?;
        (scale..places).try_for_each(|_| f.write_char('0'))
    }
}

impl Display for Decimal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.padded(1).fmt(f)
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Number::Integer(integer) => f.write_str(itoa::Buffer::new().format(*integer)),
            Number::Big(big) => write!(f, "{big}"),
            Number::Decimal(decimal) => decimal.fmt(f),
            Number::Float(float) => floating::write(f, *float, ""),
            Number::Double(double) => floating::write(f, *double, "e0"),
        }
    }
}
