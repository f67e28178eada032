//! `+`, `-`, `*` and `/`.

use crate::meaning::Meaning;
use crate::time::{Duration, DurationKind, Moment};
use crate::{Decimal, Number, Outcome, Refusal, Value, or_error};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

pub fn calculate(op: Arithmetic, a: &Value, b: &Value) -> Outcome<'static> {
    use Arithmetic::*;
    let one = Decimal::from(1);
    let duration = match (a.meaning(), op, b.meaning()) {
        (Meaning::Number(a), _, Meaning::Number(b)) => {
            return Ok(Number::calculate(op, &a, &b)?.map(Value::Number));
        }
        (Meaning::Moment(a), Add, Meaning::Duration(b)) => return shift(&a, &b),
        (Meaning::Moment(a), Subtract, Meaning::Duration(b)) => return shift(&a, &b.negated()),
        (Meaning::Duration(a), Divide, Meaning::Duration(b)) => {
            return Ok(a.ratio(&b).map(|ratio| Number::Decimal(ratio).into()));
        }
        (Meaning::Moment(a), Subtract, Meaning::Moment(b)) if a.kind.starts_like(b.kind) => {
            Duration::between(&b, &a)
        }
        (Meaning::Duration(a), Add, Meaning::Duration(b)) => a.plus(&b),
        (Meaning::Duration(a), Subtract, Meaning::Duration(b)) => a.plus(&b.negated()),
        (Meaning::Duration(a), Multiply, Meaning::Number(b))
            if a.shape() == DurationKind::DayTime =>
        {
            a.scaled(&or_error!(b.to_decimal()), &one)
        }
        (Meaning::Duration(a), Divide, Meaning::Number(b)) => {
            a.scaled(&one, &or_error!(b.to_decimal()))
        }
        _ => None,
    };
    Ok(Some(or_error!(duration).within_limit()?.into()))
}

fn shift(moment: &Moment, duration: &Duration) -> Outcome<'static> {
    match moment.after(duration) {
        Some(later) => Ok(Some(later.into())),
        None => Err(Refusal("a date's year has grown past 18 digits".into())),
    }
}
