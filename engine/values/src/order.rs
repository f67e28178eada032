//! The order of `ORDER BY`, `MIN` and `MAX`.
//!
//! It is Jena's wherever that is an order. Jena falls back on spelling for each pair that `<`
//! cannot decide, which can go round in a circle. Here every value has one place on a line.

use std::cmp::Ordering;

use crate::meaning::Meaning;
use crate::time::{Field, MomentKind};
use crate::{Decimal, Number, Value, xsd};

const SECONDS_IN_A_MEAN_MONTH: i128 = 2_629_746;

/// A term, read once so that it can be compared often.
#[derive(Clone, Debug)]
pub struct SortKey<'a> {
    class: Class,
    place: Place,
    value: Value<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Class {
    Blank,
    Iri,
    String,
    Tagged,
    Number,
    Boolean,
    Day,
    MonthOrMonthDay,
    DateTimeOrYear,
    Date,
    Time,
    Duration,
    Unknown,
}

/// Where a term is within its class.
#[derive(Clone, Debug)]
enum Place {
    BySpelling,
    Exact(Decimal),
    /// The nearest double settles nearly every comparison.
    Number(f64),
}

impl<'a> SortKey<'a> {
    pub fn new(value: Value<'a>) -> Self {
        let (class, place) = match value.meaning() {
            Meaning::Blank(id) => (Class::Blank, Place::Exact(i128::from(id).into())),
            Meaning::Iri(_) => (Class::Iri, Place::BySpelling),
            Meaning::String(_) => (Class::String, Place::BySpelling),
            Meaning::Tagged { .. } => (Class::Tagged, Place::BySpelling),
            Meaning::Number(number) => (Class::Number, Place::Number(number.to_f64())),
            Meaning::Boolean(truth) => (Class::Boolean, Place::Exact(i128::from(truth).into())),
            Meaning::Moment(moment) => {
                let class = match moment.kind {
                    MomentKind::Date => Class::Date,
                    MomentKind::Time => Class::Time,
                    MomentKind::Day => Class::Day,
                    kind if kind.has(Field::Year) => Class::DateTimeOrYear,
                    _ => Class::MonthOrMonthDay,
                };
                (class, Place::Exact(moment.instant()))
            }
            Meaning::Duration(duration) => {
                let months = &duration.months() * &SECONDS_IN_A_MEAN_MONTH.into();
                (Class::Duration, Place::Exact(&months + &duration.seconds()))
            }
            Meaning::Unknown => (Class::Unknown, Place::BySpelling),
        };
        SortKey {
            class,
            place,
            value,
        }
    }

    pub fn value(&self) -> &Value<'a> {
        &self.value
    }

    /// The order without its last resort, the spelling: `1` ties with `1.0`.
    pub fn cmp_by_value(&self, other: &Self) -> Ordering {
        self.class
            .cmp(&other.class)
            .then_with(|| match (&self.place, &other.place) {
                (Place::Exact(a), Place::Exact(b)) => a.cmp(b),
                (Place::Number(a), Place::Number(b)) => match a.partial_cmp(b) {
                    None => a.is_nan().cmp(&b.is_nan()),
                    Some(order) => order.then_with(|| self.cmp_close_numbers(other)),
                },
                _ if self.class == Class::Unknown => self.cmp_by_spelling(other),
                _ => self.cmp_by_text(other),
            })
    }

    /// For two numbers that have the same nearest double.
    fn cmp_close_numbers(&self, other: &Self) -> Ordering {
        let (Some(a), Some(b)) = (self.value.number(), other.value.number()) else {
            unreachable!("both are of the class of numbers")
        };
        if let (Number::Double(_), Number::Double(_)) = (&a, &b) {
            return Ordering::Equal;
        }
        match (a.to_decimal(), b.to_decimal()) {
            (Some(a), Some(b)) => a.cmp(&b),
            // An infinity lies beyond the integers that are too long for a double.
            (x, y) if a.to_f64() > 0.0 => x.is_none().cmp(&y.is_none()),
            (x, y) => x.is_some().cmp(&y.is_some()),
        }
    }

    fn cmp_by_text(&self, other: &Self) -> Ordering {
        fn lower(language: &str) -> impl Iterator<Item = u8> {
            language.bytes().map(|b| b.to_ascii_lowercase())
        }
        match (&self.value, &other.value) {
            (Value::Iri(a), Value::Iri(b)) | (Value::String(a), Value::String(b)) => a.cmp(b),
            (
                Value::Tagged { text: a, language },
                Value::Tagged {
                    text: b,
                    language: other,
                },
            ) => lower(language).cmp(lower(other)).then_with(|| a.cmp(b)),
            (a, b) => a.text().cmp(&b.text()),
        }
    }

    fn cmp_by_spelling(&self, other: &Self) -> Ordering {
        let [a, b] =
            [self, other].map(|key| key.value.datatype().filter(|&iri| iri != xsd::STRING));
        self.cmp_by_text(other).then_with(|| a.cmp(&b))
    }

    /// For terms of equal value. The first cases spare the printing of two numbers.
    fn break_tie(&self, other: &Self) -> Ordering {
        use Number::*;
        match (&self.value, &other.value) {
            (Value::Number(Integer(_)), Value::Number(Integer(_)))
            | (Value::Number(Decimal(_)), Value::Number(Decimal(_))) => Ordering::Equal,
            (Value::Number(Double(a)), Value::Number(Double(b))) if a.to_bits() == b.to_bits() => {
                Ordering::Equal
            }
            _ => self.cmp_by_spelling(other),
        }
    }
}

impl Ord for SortKey<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.cmp_by_value(other).then_with(|| self.break_tie(other))
    }
}

impl PartialOrd for SortKey<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for SortKey<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for SortKey<'_> {}
