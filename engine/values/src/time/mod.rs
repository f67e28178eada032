//! Dates, times and durations.

mod calendar;
mod duration;
mod duration_arithmetic;
mod moment;
mod moment_spelling;

use std::time::SystemTime;

use crate::{Decimal, Value};
pub use duration::{Duration, DurationKind};
pub use moment::{Moment, MomentKind};
pub use moment_spelling::split_zone;

/// The parts of a moment or a duration.
#[derive(Clone, Copy, PartialEq, PartialOrd, Debug)]
pub enum Field {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

/// The present `xsd:dateTime`, to the millisecond and in UTC.
pub fn now() -> Value<'static> {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let seconds = Decimal::from_small((elapsed.as_millis() as i128, 3));
    let epoch = Moment {
        year: 1970,
        places: 3,
        zone: Some(0),
        ..Moment::new(MomentKind::DateTime)
    };
    epoch.plus(0, &seconds).unwrap_or(epoch).into()
}
