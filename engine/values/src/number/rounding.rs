//! The ways to round a number.

use super::{Decimal, Number};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Rounding {
    TowardsZero,
    Floor,
    Ceiling,
    HalfToCeiling,
    HalfAwayFromZero,
    HalfToEven,
}

impl Number {
    /// To `places` after the point, or before it if negative. The type stays.
    pub(crate) fn round(&self, places: i32, way: Rounding) -> Number {
        self.map(
            |exact| exact.round(places, way),
            |rough| round_double(rough, places, way),
        )
    }
}

fn round_double(double: f64, places: i32, way: Rounding) -> f64 {
    let rounded = match way {
        _ if places != 0 => {
            Decimal::exactly(double).map_or(double, |exact| exact.round(places, way).to_f64())
        }
        Rounding::TowardsZero => double.trunc(),
        Rounding::Floor => double.floor(),
        Rounding::Ceiling => double.ceil(),
        Rounding::HalfToCeiling if double.fract() == -0.5 => double.ceil(),
        Rounding::HalfToCeiling | Rounding::HalfAwayFromZero => double.round(),
        Rounding::HalfToEven => double.round_ties_even(),
    };
    rounded.copysign(double)
}
