//! Durations. They keep their fields as they were spelt, since Jena's arithmetic does: `P1DT25H`.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use super::{Field, Moment, MomentKind};
use crate::{Decimal, Value, xsd};

const LETTERS: [char; 6] = ['Y', 'M', 'D', 'H', 'M', 'S'];
/// How many of each field make one of the field before. No number of days makes a month.
pub(super) const PER_LARGER: [i128; 6] = [0, 12, 0, 24, 60, 60];
pub(super) const YEAR_MONTH: Range<usize> = 0..2;
pub(super) const DAY_TIME: Range<usize> = 2..6;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum DurationKind {
    Any,
    YearMonth,
    DayTime,
}

#[derive(Clone, Debug)]
pub struct Duration {
    pub kind: DurationKind,
    /// From years to seconds. No two have opposite signs, and at least one is there.
    pub(super) fields: [Option<Decimal>; 6],
    /// How many digits of a second are spelt out, even if they are zeros.
    pub(super) places: u32,
}

impl Duration {
    pub fn parse(text: &str, kind: DurationKind) -> Option<Duration> {
        let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
        let (date, time) = body.split_once('T').unwrap_or((body, ""));
        let mut duration = Duration {
            kind,
            fields: Default::default(),
            places: 0,
        };
        for (mut rest, indices) in [(date, 0..3), (time, 3..6)] {
            for index in indices {
                let Some((digits, after)) = rest.split_once(LETTERS[index]) else {
                    continue;
                };
                let (whole, fraction) = match digits.split_once('.') {
                    Some(parts) if index == Field::Second as usize => parts,
                    _ => (digits, ""),
                };
                if !whole.bytes().all(|b| b.is_ascii_digit()) || digits.ends_with('.') {
                    return None;
                }
                duration.fields[index] = Some(Decimal::parse(digits)?);
                duration.places = fraction.len() as u32;
                rest = after;
            }
            if !rest.is_empty() {
                return None;
            }
        }
        let fits = kind == DurationKind::Any || kind == duration.shape();
        (fits && !body.is_empty() && !body.ends_with('T')).then(|| {
            if text.starts_with('-') {
                duration.negated()
            } else {
                duration
            }
        })
    }

    /// The narrowest kind that has its fields, whatever its datatype is.
    pub fn shape(&self) -> DurationKind {
        match (self.spells(YEAR_MONTH), self.spells(DAY_TIME)) {
            (true, false) => DurationKind::YearMonth,
            (false, true) => DurationKind::DayTime,
            _ => DurationKind::Any,
        }
    }

    fn spells(&self, fields: Range<usize>) -> bool {
        self.fields[fields].iter().any(Option::is_some)
    }

    /// A field as it was spelt, with the duration's sign.
    pub fn field(&self, field: Field) -> Decimal {
        self.at(field as usize)
    }

    pub(super) fn at(&self, index: usize) -> Decimal {
        self.fields[index].clone().unwrap_or(Decimal::ZERO)
    }

    pub fn months(&self) -> Decimal {
        self.total(YEAR_MONTH)
    }

    pub fn seconds(&self) -> Decimal {
        self.total(DAY_TIME)
    }

    fn total(&self, fields: Range<usize>) -> Decimal {
        fields.fold(Decimal::ZERO, |sum, index| {
            &(&sum * &Decimal::from(PER_LARGER[index])) + &self.at(index)
        })
    }

    pub fn negated(&self) -> Duration {
        let fields = self
            .fields
            .each_ref()
            .map(|field| field.as_ref().map(|amount| -amount));
        Duration { fields, ..*self }
    }

    pub fn equals(&self, other: &Duration) -> bool {
        self.months() == other.months() && self.seconds() == other.seconds()
    }

    /// `None` for different shapes, and where the answer depends on the lengths of the months.
    pub fn compare(&self, other: &Duration) -> Option<Ordering> {
        if self.shape() != other.shape() {
            return None;
        }
        let by_months = self.months().cmp(&other.months());
        let by_seconds = self.seconds().cmp(&other.seconds());
        if by_months.is_eq() || by_months != by_seconds.reverse() {
            return Some(by_months.then(by_seconds));
        }
        // XML Schema names these as the starts of the longest and shortest runs of months.
        let orders = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
            let start = Moment {
                year,
                month,
                ..Moment::new(MomentKind::DateTime)
            };
            start.after(self)?.compare(&start.after(other)?)
        });
        orders[0].filter(|_| orders.iter().all(|order| *order == orders[0]))
    }

    /// Keeps the fields of another kind.
    pub fn narrowed(&self, kind: DurationKind) -> Duration {
        let mut narrow = Duration {
            kind,
            ..self.clone()
        };
        match kind {
            DurationKind::Any => {}
            DurationKind::YearMonth => narrow.fields[DAY_TIME].fill(None),
            DurationKind::DayTime => narrow.fields[YEAR_MONTH].fill(None),
        }
        narrow.or_zero()
    }

    /// `P0M` or `PT0S` if it has no fields left.
    pub(super) fn or_zero(mut self) -> Duration {
        if !self.spells(0..6) {
            let last = if self.kind == DurationKind::YearMonth {
                Field::Month
            } else {
                Field::Second
            };
            self.fields[last as usize] = Some(Decimal::ZERO);
        }
        self
    }
}

impl Display for Duration {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let is_negative = self.fields.iter().flatten().any(Decimal::is_negative);
        f.write_str(if is_negative { "-P" } else { "P" })?;
        for (index, field) in self.fields.iter().enumerate() {
            if index == Field::Hour as usize && self.spells(index..6) {
                f.write_str("T")?;
            }
            if let Some(amount) = field {
                let places = if index == Field::Second as usize {
                    self.places
                } else {
                    0
                };
                write!(f, "{}{}", amount.abs().padded(places), LETTERS[index])?;
            }
        }
        Ok(())
    }
}

impl From<Duration> for Value<'_> {
    fn from(duration: Duration) -> Self {
        let datatype = match duration.kind {
            DurationKind::Any => xsd::iri!("duration"),
            DurationKind::YearMonth => xsd::iri!("yearMonthDuration"),
            DurationKind::DayTime => xsd::iri!("dayTimeDuration"),
        };
        Value::typed(duration.to_string(), datatype)
    }
}
