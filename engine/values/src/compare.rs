//! `=`, `<`, `<=`, `>` and `>=`.

use std::cmp::Ordering;

use crate::meaning::Meaning;
use crate::{Number, Value};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Comparison {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn holds_for(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}

pub fn compare(op: Comparison, a: &Value, b: &Value) -> Option<bool> {
    let is_equality = op == Comparison::Equal;
    let order = match (a.meaning(), b.meaning()) {
        (Meaning::Number(a), Meaning::Number(b)) => {
            return Some(a.compare(&b).is_some_and(|order| op.holds_for(order)));
        }
        (Meaning::String(a), Meaning::String(b)) => a.cmp(b),
        (Meaning::Boolean(a), Meaning::Boolean(b)) => a.cmp(&b),
        (
            Meaning::Tagged { text: a, language },
            Meaning::Tagged {
                text: b,
                language: other,
            },
        ) if language.eq_ignore_ascii_case(other) => a.cmp(b),
        (Meaning::Moment(a), Meaning::Moment(b)) if a.kind == b.kind => a.compare(&b)?,
        (Meaning::Moment(a), Meaning::Moment(b)) if a.may_overlap(&b) => return None,
        (Meaning::Duration(a), Meaning::Duration(b)) if is_equality => return Some(a.equals(&b)),
        (Meaning::Duration(a), Meaning::Duration(b)) => a.compare(&b)?,
        (Meaning::Iri(a), Meaning::Iri(b)) if a == b => Ordering::Equal,
        (Meaning::Blank(a), Meaning::Blank(b)) if a == b => Ordering::Equal,
        (Meaning::Unknown, Meaning::Unknown)
            if a.datatype() == b.datatype() && a.text() == b.text() =>
        {
            Ordering::Equal
        }
        _ if a.is_triple() || b.is_triple() => return is_equality.then_some(false),
        // An unknown literal might stand for any value, but for no node and no tagged string.
        (Meaning::Unknown, other) | (other, Meaning::Unknown)
            if !matches!(
                other,
                Meaning::Iri(_) | Meaning::Blank(_) | Meaning::Tagged { .. }
            ) =>
        {
            return None;
        }
        _ => return is_equality.then_some(false),
    };
    Some(op.holds_for(order))
}

/// One term for all values that are equal to this one, and for few others. A float has none: it
/// equals many integers that differ from each other.
pub fn stand_in<'a>(value: &'a Value) -> Option<Value<'a>> {
    // Adding zero takes the sign from -0.
    let double = |number: f64| Value::from(number + 0.0);
    Some(match value.meaning() {
        Meaning::Number(Number::Float(_)) => return None,
        Meaning::Number(number) => double(number.to_f64()),
        Meaning::Moment(moment) => double(moment.instant().to_f64()),
        Meaning::Duration(span) => double(span.seconds().to_f64() + span.months().to_f64()),
        Meaning::String(text) => Value::String(text.into()),
        Meaning::Boolean(truth) => truth.into(),
        _ => value.borrowed(),
    })
}
