//! Reading and printing `2024-02-29T13:05:00.5+01:00`, and its parts such as `--02-29`.

use std::fmt::{self, Display, Formatter};

use super::{Field, Moment, MomentKind, calendar};
use crate::Decimal;

/// What comes before the time zone, and the zone, which may be empty.
pub fn split_zone(text: &str) -> (&str, &str) {
    let length = match text.as_bytes() {
        [.., b'Z'] => 1,
        [.., b'+' | b'-', _, _, b':', _, _] => 6,
        _ => 0,
    };
    text.split_at(text.len() - length)
}

/// What comes before the month, the day and the hour. It depends on whether a field does.
fn separator(kind: MomentKind, field: Field) -> &'static str {
    match field {
        Field::Month if !kind.has(Field::Year) => "--",
        Field::Day if !kind.has(Field::Month) => "---",
        Field::Hour if !kind.has(Field::Day) => "",
        Field::Year => "",
        Field::Month | Field::Day => "-",
        Field::Hour => "T",
        Field::Minute | Field::Second => ":",
    }
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn digits(&mut self) -> &'a str {
        let digits;
        (digits, self.0) = self
            .0
            .split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        digits
    }

    fn skip(&mut self, text: &str) -> Option<()> {
        self.0 = self.0.strip_prefix(text)?;
        Some(())
    }

    fn two_digits(&mut self, separator: &str, greatest: u8) -> Option<u8> {
        self.skip(separator)?;
        match self.digits().as_bytes() {
            [tens, ones] => Some((tens - b'0') * 10 + (ones - b'0')).filter(|&n| n <= greatest),
            _ => None,
        }
    }

    fn year(&mut self) -> Option<i64> {
        let sign = self.skip("-").map_or(1, |()| -1);
        let digits = self.digits();
        let is_padded_well = digits.len() == 4 || (digits.len() > 4 && !digits.starts_with('0'));
        Some(sign * digits.parse::<i64>().ok().filter(|_| is_padded_well)?)
    }

    /// The seconds, and how many places they are spelt with.
    fn seconds(&mut self) -> Option<(Decimal, u32)> {
        let start = self.0;
        let whole = self.two_digits(":", 59)?;
        if self.skip(".").is_none() {
            return Some((Decimal::new(whole.into(), 0), 0));
        }
        let places = self.digits().len();
        (places > 0).then_some((Decimal::parse(&start[1..4 + places])?, places as u32))
    }

    fn zone(&mut self) -> Option<i16> {
        if self.skip("Z").is_some() {
            return Some(0);
        }
        let sign = self
            .skip("+")
            .map(|()| 1)
            .or_else(|| self.skip("-").map(|()| -1))?;
        let minutes =
            i16::from(self.two_digits("", 14)?) * 60 + i16::from(self.two_digits(":", 59)?);
        (minutes <= Moment::WIDEST_ZONE).then_some(sign * minutes)
    }
}

impl Moment {
    pub fn parse(text: &str, kind: MomentKind) -> Option<Moment> {
        let mut reader = Reader(text);
        let mut moment = Moment::new(kind);
        if kind.has(Field::Year) {
            moment.year = reader.year()?;
        }
        if kind.has(Field::Month) {
            moment.month = reader.two_digits(separator(kind, Field::Month), 12)?;
        }
        if kind.has(Field::Day) {
            let last = calendar::days_in_month(moment.year, moment.month);
            moment.day = reader.two_digits(separator(kind, Field::Day), last)?;
        }
        if kind.has(Field::Hour) {
            moment.hour = reader.two_digits(separator(kind, Field::Hour), 24)?;
            moment.minute = reader.two_digits(":", 59)?;
            (moment.second, moment.places) = reader.seconds()?;
        }
        if !reader.0.is_empty() {
            moment.zone = Some(reader.zone()?);
        }
        if !reader.0.is_empty() || moment.month == 0 || moment.day == 0 {
            return None;
        }
        match moment.hour {
            // 24:00:00 is the next day's start, and adding nothing carries it there.
            24 if moment.minute == 0 && moment.second.is_zero() => moment.plus(0, &Decimal::ZERO),
            24 => None,
            _ => Some(moment),
        }
    }

    /// One field, with its leading zeros.
    pub fn spell(&self, field: Field) -> String {
        match field {
            Field::Year if self.year < 0 => format!("{:05}", self.year),
            Field::Year => format!("{:04}", self.year),
            Field::Month => format!("{:02}", self.month),
            Field::Day => format!("{:02}", self.day),
            Field::Hour => format!("{:02}", self.hour),
            Field::Minute => format!("{:02}", self.minute),
            Field::Second => {
                let zero = if self.second < Decimal::from(10) {
                    "0"
                } else {
                    ""
                };
                format!("{zero}{}", self.second.padded(self.places))
            }
        }
    }
}

impl Display for Moment {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        use Field::*;
        for field in [Year, Month, Day, Hour, Minute, Second] {
            if self.kind.has(field) {
                write!(f, "{}{}", separator(self.kind, field), self.spell(field))?;
            }
        }
        match self.zone {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(zone) => {
                let sign = if zone < 0 { '-' } else { '+' };
                write!(f, "{sign}{:02}:{:02}", zone.abs() / 60, zone.abs() % 60)
            }
        }
    }
}
