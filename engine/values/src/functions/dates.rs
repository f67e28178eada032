//! Functions on dates, times and durations.

use crate::meaning::Meaning;
use crate::time::{Duration, Field, Moment, MomentKind, split_zone};
use crate::{Decimal, Number, Value, xsd};

/// `YEAR` and its like. As in Jena, a moment's field keeps its leading zeros, and a duration's is
/// as it was spelt, without the sign.
pub fn field<'a>(value: &Value, field: Field) -> Option<Value<'a>> {
    match value.meaning() {
        Meaning::Moment(moment) if moment.kind.has(field) => {
            let datatype = if field == Field::Second {
                xsd::DECIMAL
            } else {
                xsd::INTEGER
            };
            Some(Value::typed(moment.spell(field), datatype))
        }
        Meaning::Duration(duration) => Some(amount(duration.field(field).abs(), field)),
        _ => None,
    }
}

fn amount<'a>(amount: Decimal, field: Field) -> Value<'a> {
    Value::Number(if field == Field::Second {
        Number::Decimal(amount)
    } else {
        Number::integer(&amount)
    })
}

pub fn zone<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(Duration::of_minutes(a[0].moment()?.zone?).into())
}

pub fn zone_as_spelt<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    a[0].moment()?;
    Some(
        split_zone(a[0].text()?.trim_matches(xsd::is_space))
            .1
            .to_owned()
            .into(),
    )
}

/// Moves to the zone that a duration gives, to UTC if there is none, or out of any zone for `""`.
pub fn adjust<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let moment = a[0].moment().filter(|moment| {
        matches!(
            moment.kind,
            MomentKind::DateTime | MomentKind::Date | MomentKind::Time
        )
    })?;
    let zone = match a.get(1).map(Value::meaning) {
        None => Some(0),
        Some(Meaning::String("")) => None,
        Some(Meaning::Duration(offset)) => Some(as_zone(&offset)?),
        Some(_) => return None,
    };
    Some(moment.in_zone(zone)?.into())
}

fn as_zone(offset: &Duration) -> Option<i16> {
    let minutes = i16::try_from(offset.seconds().divide(&60.into())?.to_i128()?).ok()?;
    (offset.months().is_zero() && (-Moment::WIDEST_ZONE..=Moment::WIDEST_ZONE).contains(&minutes))
        .then_some(minutes)
}

/// UTC, so that no answer depends on where the query runs.
pub fn implicit_zone<'a>(_: &[Value<'a>]) -> Option<Value<'a>> {
    Some(Duration::of_minutes(0).into())
}

/// `field`, for moments only. As in Jena, `fn:year-from-date` takes anything that has a year.
pub fn component<'a>(a: &[Value<'a>], wanted: Field) -> Option<Value<'a>> {
    a[0].moment().and_then(|_| field(&a[0], wanted))
}

pub fn duration_component<'a>(a: &[Value<'a>], field: Field) -> Option<Value<'a>> {
    Some(amount(a[0].duration()?.normalised().field(field), field))
}

pub fn date_at_time<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let date = a[0]
        .moment()
        .filter(|moment| moment.kind == MomentKind::Date)?;
    let time = a[1]
        .moment()
        .filter(|moment| moment.kind == MomentKind::Time)?;
    if date
        .zone
        .zip(time.zone)
        .is_some_and(|(one, other)| one != other)
    {
        return None;
    }
    let Moment {
        year, month, day, ..
    } = date;
    let zone = date.zone.or(time.zone);
    Some(
        Moment {
            kind: MomentKind::DateTime,
            year,
            month,
            day,
            zone,
            ..time
        }
        .into(),
    )
}
