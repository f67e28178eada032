//! The values of `xsd:dateTime`, and of the types that hold a part of one.

use std::cmp::Ordering;

use super::{Duration, Field, calendar};
use crate::number::Rounding;
use crate::{Decimal, Value, xsd};

const SECONDS_IN_A_DAY: i128 = 86_400;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum MomentKind {
    DateTime,
    Date,
    Time,
    Year,
    YearMonth,
    Month,
    MonthDay,
    Day,
}

impl MomentKind {
    pub fn has(self, field: Field) -> bool {
        let fields = match self {
            MomentKind::DateTime => Field::Year..=Field::Second,
            MomentKind::Date => Field::Year..=Field::Day,
            MomentKind::Time => Field::Hour..=Field::Second,
            MomentKind::Year => Field::Year..=Field::Year,
            MomentKind::YearMonth => Field::Year..=Field::Month,
            MomentKind::Month => Field::Month..=Field::Month,
            MomentKind::MonthDay => Field::Month..=Field::Day,
            MomentKind::Day => Field::Day..=Field::Day,
        };
        fields.contains(&field)
    }

    /// Whether both count from the same start, so that a difference means something.
    pub fn starts_like(self, other: MomentKind) -> bool {
        self == other || (self.has(Field::Year) && other.has(Field::Year))
    }

    pub fn datatype(self) -> &'static str {
        match self {
            MomentKind::DateTime => xsd::iri!("dateTime"),
            MomentKind::Date => xsd::iri!("date"),
            MomentKind::Time => xsd::iri!("time"),
            MomentKind::Year => xsd::iri!("gYear"),
            MomentKind::YearMonth => xsd::iri!("gYearMonth"),
            MomentKind::Month => xsd::iri!("gMonth"),
            MomentKind::MonthDay => xsd::iri!("gMonthDay"),
            MomentKind::Day => xsd::iri!("gDay"),
        }
    }
}

/// The fields that its kind lacks are as `new` sets them.
#[derive(Clone, Debug)]
pub struct Moment {
    pub kind: MomentKind,
    pub year: i64,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: Decimal,
    /// How many digits of a second are spelt out, even if they are zeros.
    pub places: u32,
    /// Minutes east of Greenwich.
    pub zone: Option<i16>,
}

impl Moment {
    /// The furthest that a time zone is from Greenwich, in minutes.
    pub const WIDEST_ZONE: i16 = 14 * 60;

    /// The start of a leap year, so that every `xsd:gMonthDay` is in it.
    pub fn new(kind: MomentKind) -> Moment {
        let second = Decimal::ZERO;
        Moment {
            kind,
            year: 1972,
            month: 1,
            day: 1,
            hour: 0,
            minute: 0,
            second,
            places: 0,
            zone: None,
        }
    }

    /// Keeps the fields of another kind.
    pub fn narrowed(&self, kind: MomentKind) -> Moment {
        let blank = Moment::new(kind);
        let source = |field| if kind.has(field) { self } else { &blank };
        Moment {
            kind,
            year: source(Field::Year).year,
            month: source(Field::Month).month,
            day: source(Field::Day).day,
            zone: self.zone,
            ..source(Field::Hour).clone()
        }
    }

    /// Seconds on the time line. A moment without a zone is taken to be in UTC.
    pub fn instant(&self) -> Decimal {
        self.seconds_in(self.zone.unwrap_or(0))
    }

    fn seconds_in(&self, zone: i16) -> Decimal {
        let days = calendar::day_number(self.year, self.month, self.day);
        let minutes = i128::from(self.hour) * 60 + i128::from(self.minute) - i128::from(zone);
        &Decimal::from(days * SECONDS_IN_A_DAY + minutes * 60) + &self.second
    }

    /// `None` if just one has a zone, and the answer depends on the other's.
    pub fn compare(&self, other: &Moment) -> Option<Ordering> {
        let assuming = |zone| {
            let seconds = |moment: &Moment| moment.seconds_in(moment.zone.unwrap_or(zone));
            seconds(self).cmp(&seconds(other))
        };
        let order = assuming(Moment::WIDEST_ZONE);
        (self.zone.is_some() == other.zone.is_some() || order == assuming(-Moment::WIDEST_ZONE))
            .then_some(order)
    }

    /// For two kinds, whether Jena leaves `=` undecided: a year might be one of its own instants.
    pub fn may_overlap(&self, other: &Moment) -> bool {
        let stands_apart = |kind| matches!(kind, MomentKind::Date | MomentKind::Time);
        if stands_apart(self.kind) || stands_apart(other.kind) {
            return false;
        }
        let mut leading = [Field::Year, Field::Month]
            .into_iter()
            .take_while(|&field| self.kind.has(field) == other.kind.has(field));
        let in_utc = |moment: &Moment, field| Some(moment.in_zone(Some(0))?.spell(field));
        leading.all(|field| in_utc(self, field) == in_utc(other, field))
    }

    /// The months go first, and stop at a short month's last day. `None` if the year overflows.
    pub fn plus(&self, months: i128, seconds: &Decimal) -> Option<Moment> {
        let months = months.checked_add(i128::from(self.year) * 12 + i128::from(self.month - 1))?;
        let year = months.div_euclid(12).try_into().ok()?;
        let month = months.rem_euclid(12) as u8 + 1;
        let day = self.day.min(calendar::days_in_month(year, month));

        let local = &Moment {
            year,
            month,
            day,
            ..self.clone()
        }
        .seconds_in(0)
            + seconds;
        let whole = local.round(0, Rounding::Floor).to_i128()?;
        let (year, month, day) = calendar::date_of(whole.div_euclid(SECONDS_IN_A_DAY))?;
        let minutes = whole.rem_euclid(SECONDS_IN_A_DAY) / 60;
        let (hour, minute) = ((minutes / 60) as u8, (minutes % 60) as u8);
        let second = &local - &Decimal::from(whole - whole.rem_euclid(60));
        Some(
            Moment {
                year,
                month,
                day,
                hour,
                minute,
                second,
                ..*self
            }
            .narrowed(self.kind),
        )
    }

    pub fn after(&self, duration: &Duration) -> Option<Moment> {
        let later = self.plus(duration.months().to_i128()?, &duration.seconds())?;
        Some(Moment {
            places: self.places.max(duration.places),
            ..later
        })
    }

    /// The same instant in another zone. If either zone is missing, the clock stays as it is.
    pub fn in_zone(&self, zone: Option<i16>) -> Option<Moment> {
        let minutes = zone
            .zip(self.zone)
            .map_or(0, |(new, old)| i128::from(new - old));
        Some(Moment {
            zone,
            ..self.plus(0, &Decimal::from(minutes * 60))?
        })
    }
}

impl From<Moment> for Value<'_> {
    fn from(moment: Moment) -> Self {
        Value::typed(moment.to_string(), moment.kind.datatype())
    }
}
