//! Sums, multiples and differences that give durations, spelt as Jena spells them.

use std::array;
use std::ops::Range;

use super::duration::{DAY_TIME, PER_LARGER, YEAR_MONTH};
use super::{Duration, DurationKind, Field, Moment};
use crate::number::Rounding;
use crate::{Decimal, Refusal};

type Amounts = [Decimal; 6];

impl Duration {
    /// Every field from the first that is not zero: `P3DT0H0M0.000S`.
    /// `None` if only one of the moments has a zone.
    pub fn between(start: &Moment, end: &Moment) -> Option<Duration> {
        let seconds = &end.instant() - &start.instant();
        let amounts = carried(Decimal::ZERO, seconds);
        let first = amounts
            .iter()
            .position(|amount| !amount.is_zero())
            .unwrap_or(Field::Second as usize);
        (start.zone.is_some() == end.zone.is_some())
            .then(|| Duration::of(DurationKind::Any, amounts, 3, |index| index >= first))
    }

    /// A time zone, as `-PT5H30M`.
    pub fn of_minutes(minutes: i16) -> Duration {
        let amounts = carried(Decimal::ZERO, Decimal::from(i128::from(minutes) * 60));
        Duration::of(DurationKind::DayTime, amounts, 0, |_| false)
    }

    /// With every overflow carried: `PT25H` has 1 day and 1 hour.
    pub fn normalised(&self) -> Duration {
        Duration::of(self.kind, carried(self.months(), self.seconds()), 0, |_| {
            false
        })
    }

    /// Field by field. `None` if the months and the days end up with opposite signs.
    pub fn plus(&self, other: &Duration) -> Option<Duration> {
        let mut amounts = array::from_fn(|index| &self.at(index) + &other.at(index));
        borrow(&mut amounts, YEAR_MONTH);
        borrow(&mut amounts, DAY_TIME);
        if amounts.iter().any(Decimal::is_negative) && amounts.iter().any(|a| *a > Decimal::ZERO) {
            return None;
        }
        let kind = if self.kind == other.kind {
            self.kind
        } else {
            DurationKind::Any
        };
        let was_spelt =
            |index: usize| self.fields[index].is_some() || other.fields[index].is_some();
        let has_seconds = !amounts[Field::Second as usize].is_zero();
        let places = if has_seconds {
            self.places.max(other.places)
        } else {
            0
        };
        Some(Duration::of(kind, amounts, places, was_spelt))
    }

    /// Field by field, each handing its fraction down. `None` if a fraction of a month is left.
    pub fn scaled(&self, factor: &Decimal, divisor: &Decimal) -> Option<Duration> {
        let mut amounts = Amounts::default();
        let mut left = Decimal::ZERO;
        for (index, amount) in amounts.iter_mut().enumerate() {
            if index == Field::Day as usize && !left.is_zero() {
                return None;
            }
            let whole = &(&self.at(index) * factor) + &(&left * &Decimal::from(PER_LARGER[index]));
            *amount = if index == Field::Second as usize {
                whole.divide(divisor)?
            } else {
                whole.whole_quotient(divisor)?
            };
            left = &whole - &(&*amount * divisor);
        }
        let was_spelt = |index: usize| self.fields[index].is_some();
        // Jena shows the places of the factor, and has no answer if they do not end.
        let exact = factor
            .divide(divisor)
            .filter(|quotient| quotient * divisor == *factor);
        let places = self.places + exact.map_or(0, |exact| exact.scale());
        Some(Duration::of(DurationKind::Any, amounts, places, was_spelt))
    }

    /// How often another duration of the same shape goes into it.
    pub fn ratio(&self, other: &Duration) -> Option<Decimal> {
        let (a, b) = match (self.shape(), other.shape()) {
            (DurationKind::YearMonth, DurationKind::YearMonth) => (self.months(), other.months()),
            (DurationKind::DayTime, DurationKind::DayTime) => (self.seconds(), other.seconds()),
            _ => return None,
        };
        // Jena gives a ratio the digits of a double.
        Decimal::from_f64(a.to_f64() / b.to_f64()).or_else(|| a.divide(&b))
    }

    pub fn within_limit(self) -> Result<Duration, Refusal> {
        for amount in self.fields.iter().flatten() {
            amount.clone().within_limit()?;
        }
        Ok(self)
    }

    fn of(
        kind: DurationKind,
        amounts: Amounts,
        places: u32,
        spells_zero: impl Fn(usize) -> bool,
    ) -> Self {
        let fields = array::from_fn(|index| {
            (spells_zero(index) || !amounts[index].is_zero()).then(|| amounts[index].clone())
        });
        let places = if fields[Field::Second as usize].is_some() {
            places
        } else {
            0
        };
        Duration {
            kind,
            fields,
            places,
        }
        .or_zero()
    }
}

fn carried(months: Decimal, seconds: Decimal) -> Amounts {
    let mut amounts = Amounts::default();
    amounts[Field::Month as usize] = months;
    amounts[Field::Second as usize] = seconds;
    for index in (1..6).rev() {
        if let Some(larger) = amounts[index].whole_quotient(&Decimal::from(PER_LARGER[index])) {
            carry(&mut amounts, index, &larger);
        }
    }
    amounts
}

/// Moves `count` of the field before `index` there, out of the field at `index`.
fn carry(amounts: &mut Amounts, index: usize, count: &Decimal) {
    amounts[index - 1] = &amounts[index - 1] + count;
    amounts[index] = &amounts[index] - &(count * &Decimal::from(PER_LARGER[index]));
}

/// Lets each field borrow from the one before until they agree in sign: 1 day, -1 hour is 23 hours.
fn borrow(amounts: &mut Amounts, fields: Range<usize>) {
    loop {
        let mut signed = fields.clone().filter(|&index| !amounts[index].is_zero());
        let Some(is_negative) = signed.next().map(|first| amounts[first].is_negative()) else {
            return;
        };
        let Some(index) = signed.find(|&index| amounts[index].is_negative() != is_negative) else {
            return;
        };
        let outwards = if is_negative {
            Rounding::Ceiling
        } else {
            Rounding::Floor
        };
        let share = amounts[index]
            .round(0, outwards)
            .divide(&Decimal::from(PER_LARGER[index]));
        carry(
            amounts,
            index,
            &share
                .expect("only a first field has no larger")
                .round(0, outwards),
        );
    }
}
