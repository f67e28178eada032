//! `fn:format-number`, with pictures such as `#,##0.00`, `0.0%`, `0.00E0` and `0;(0)`.

use super::digits::{grouped, scientific};
use crate::number::Rounding;
use crate::{Decimal, Value};

struct Picture<'a> {
    prefix: &'a str,
    whole: &'a str,
    fraction: &'a str,
    /// The least number of digits in the exponent, if there is to be one.
    exponent: Option<usize>,
    suffix: &'a str,
}

pub fn format_number<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let (number, pictures) = (a[0].number()?, a[1].simple_string()?);
    let (positive, negative) = pictures.split_once(';').unwrap_or((pictures, ""));
    let picture = Picture::parse(positive)?;
    let double = number.to_f64();
    let digits = match number.exact().or_else(|| Decimal::exactly(double)) {
        Some(amount) => picture.digits(&amount.abs()),
        None if double.is_nan() => return Some("NaN".to_owned().into()),
        None => "∞".to_owned(),
    };
    let (sign, frame) = match (double.is_sign_negative(), negative) {
        (false, _) => ("", picture),
        (true, "") => ("-", picture),
        (true, _) => ("", Picture::parse(negative)?),
    };
    Some([sign, frame.prefix, &digits, frame.suffix].concat().into())
}

impl<'a> Picture<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let is_active = |c| "#0,.".contains(c);
        let (prefix, rest) = text.split_at(text.find(is_active)?);
        let (digits, mut suffix) =
            rest.split_at(rest.find(|c| !is_active(c)).unwrap_or(rest.len()));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let mut exponent = None;
        if suffix.starts_with("E0") {
            let after = suffix[1..].trim_start_matches('0');
            exponent = Some(suffix.len() - after.len() - 1);
            suffix = after;
        }
        let is_valid = !fraction.contains(['.', ','])
            && !fraction.contains("#0")
            && !whole.replace(',', "").contains("0#")
            && !whole.ends_with(',');
        is_valid.then_some(Picture {
            prefix,
            whole,
            fraction,
            exponent,
            suffix,
        })
    }

    fn digits(&self, amount: &Decimal) -> String {
        let zeros = |part: &str| part.matches('0').count();
        let has = |sign| self.prefix.contains(sign) || self.suffix.contains(sign);
        let amount = amount.shifted(if has('%') {
            2
        } else {
            3 * i32::from(has('‰'))
        });
        let (width, places) = (zeros(self.whole), self.fraction.len() as i32);
        let (amount, power) = match self.exponent {
            Some(_) => scientific(&amount, width.max(1) as i32, places, Rounding::HalfToEven),
            None => (amount.round(places, Rounding::HalfToEven), 0),
        };

        let plain = amount.padded(zeros(self.fraction) as u32).to_string();
        let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
        // `#.00` gives `.50`, but `#.##` gives `0.5`.
        let whole = if whole == "0" && zeros(self.fraction) > 0 {
            ""
        } else {
            whole
        };
        let whole = "0".repeat(width.saturating_sub(whole.len())) + whole;
        let group = self
            .whole
            .rsplit_once(',')
            .map_or(0, |(_, last)| last.len());
        let exponent = self.exponent.map_or(String::new(), |width| {
            let digits = power.unsigned_abs().to_string();
            let padding = "0".repeat(width.saturating_sub(digits.len()));
            [if power < 0 { "E-" } else { "E" }, &padding, &digits].concat()
        });
        grouped(&whole, group) + fraction + &exponent
    }
}
