//! Printing floats and doubles, with the fewest digits that read back as the same number.

use std::fmt::{self, Write};

use num_traits::Float;

use super::Number;

/// As Java does: plainly, and then `suffix`, from 0.001 up to 10,000,000; else like `1.5E-7`.
pub fn write<F: Float + ryu::Float>(out: &mut impl Write, number: F, suffix: &str) -> fmt::Result {
    write_within(out, number, 1e-3..1e7, |out, shortest| {
        out.write_str(shortest)?;
        out.write_str(suffix)
    })
}

impl Number {
    /// As XPath casts it to a string: `5` in any type, and `5.0E7`.
    pub(crate) fn to_xpath_string(&self) -> String {
        fn floating<F: Float + ryu::Float + fmt::Display>(number: F) -> String {
            let mut text = String::new();
            write_within(&mut text, number, 1e-6..1e6, |out, _| {
                write!(out, "{number}")
            })
            .expect("a String takes any text");
            text
        }
        match self {
            Number::Integer(_) | Number::Big(_) => self.to_string(),
            Number::Decimal(decimal) => decimal.padded(0).to_string(),
            Number::Float(float) => floating(*float),
            Number::Double(double) => floating(*double),
        }
    }
}

fn write_within<F: Float + ryu::Float, W: Write>(
    out: &mut W,
    number: F,
    plain: std::ops::Range<f64>,
    write_plainly: impl FnOnce(&mut W, &str) -> fmt::Result,
) -> fmt::Result {
    if number.is_nan() {
        return out.write_str("NaN");
    }
    if number.is_infinite() {
        return out.write_str(if number.is_sign_negative() {
            "-INF"
        } else {
            "INF"
        });
    }
    let mut buffer = ryu::Buffer::new();
    let shortest = buffer.format_finite(number);
    if number.is_zero() || (F::from(plain.start)..F::from(plain.end)).contains(&Some(number.abs()))
    {
        write_plainly(out, shortest)
    } else {
        write_scientific(out, shortest)
    }
}

/// Rewrites any of Ryu's forms: `1e21`, `1.5e-7`, `0.00012` and `12000000.0`.
fn write_scientific(out: &mut impl Write, shortest: &str) -> fmt::Result {
    let (digits, exponent) = shortest.split_once('e').unwrap_or((shortest, "0"));
    if digits.starts_with('-') {
        out.write_char('-')?;
    }
    let digits = digits.trim_start_matches('-');
    let point = digits.find('.').unwrap_or(digits.len());
    let first = digits.find(|c| c != '0' && c != '.').ok_or(fmt::Error)?;
    let shift = point as i32 - first as i32 - i32::from(first < point);
    let exponent = exponent.parse::<i32>().map_err(|_| fmt::Error)? + shift;

    let rest = digits[first + 1..].trim_end_matches(['0', '.']);
    out.write_str(&digits[first..=first])?;
    out.write_str(if rest.is_empty() { ".0" } else { "." })?;
    rest.split('.').try_for_each(|part| out.write_str(part))?;
    out.write_char('E')?;
    out.write_str(itoa::Buffer::new().format(exponent))
}
