//! A term as eight bytes. Two cells hold the same term exactly if they hold the same id.

use values::{Decimal, Number, Value};

/// The inverted bits of a double. All other kinds use patterns that only negative NaNs would have:
/// a `Tag` and 48 bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Id(pub u64);

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Tag {
    /// An IRI or a labelled blank node in the dictionary. These ids are dense, from 1.
    Node,
    /// A blank node that a request has made.
    Fresh,
    /// A literal in the dictionary.
    Literal,
    Integer,
    Decimal,
    Boolean,
    /// A term that only the running request knows.
    Computed,
    /// A place in some list, while one expression is computed or one part of a file is read.
    Local,
    Double,
}

const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;
/// Added to integers, so that their ids are in their order.
const BIAS: i64 = 1 << (PAYLOAD_BITS - 1);
const SCALE_BITS: u32 = 4;
const POWERS_OF_TEN: [f64; 1 << SCALE_BITS] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

impl Id {
    /// An empty cell, the value of an error, and the name of the default graph.
    pub const UNBOUND: Self = Self(0);

    pub const fn new(tag: Tag, payload: u64) -> Self {
        Self((tag as u64) << PAYLOAD_BITS | payload & PAYLOAD)
    }

    #[inline]
    pub fn tag(self) -> Tag {
        match self.0 >> PAYLOAD_BITS {
            0 => Tag::Node,
            1 => Tag::Fresh,
            2 => Tag::Literal,
            3 => Tag::Integer,
            4 => Tag::Decimal,
            5 => Tag::Boolean,
            6 => Tag::Computed,
            7 => Tag::Local,
            _ => Tag::Double,
        }
    }

    pub fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    /// The place in a dictionary or a list.
    pub fn index(self) -> usize {
        self.0 as u32 as usize
    }

    pub fn is_bound(self) -> bool {
        self != Self::UNBOUND
    }

    /// Whether it is `Tag::Computed` or `Tag::Local`.
    #[inline]
    pub fn is_passing(self) -> bool {
        self.0 >> (PAYLOAD_BITS + 1) == Tag::Computed as u64 >> 1
    }

    /// The inverse of `index`, for a column that numbers rows.
    pub fn of_row(row: usize) -> Self {
        Self::new(Tag::Integer, BIAS as u64 + row as u64)
    }

    pub const fn boolean(truth: bool) -> Self {
        Self::new(Tag::Boolean, truth as u64)
    }

    #[inline]
    pub fn double(number: f64) -> Self {
        const NAN: u64 = 0x7FF8 << PAYLOAD_BITS;
        Self(!if number.is_nan() {
            NAN
        } else {
            number.to_bits()
        })
    }

    #[inline]
    pub fn integer(number: i64) -> Option<Self> {
        ((-BIAS..BIAS).contains(&number)).then(|| Self::new(Tag::Integer, (number + BIAS) as u64))
    }

    fn decimal(number: &Decimal) -> Option<Self> {
        let (mantissa, scale) = number.parts()?;
        let shifted = mantissa.checked_mul(1 << SCALE_BITS)?;
        let id = Self::integer(shifted | i64::from(scale)).filter(|_| scale < 1 << SCALE_BITS)?;
        Some(Self::new(Tag::Decimal, id.payload()))
    }

    /// The id of a canonical value, if it needs no dictionary.
    pub fn inline(value: &Value<'_>) -> Option<Self> {
        match value {
            Value::Blank(id) => Some(Self(*id)),
            Value::Boolean(truth) => Some(Self::boolean(*truth)),
            Value::Number(Number::Integer(number)) => Self::integer(*number),
            Value::Number(Number::Decimal(number)) => Self::decimal(number),
            Value::Number(Number::Double(number)) => Some(Self::double(*number)),
            _ => None,
        }
    }

    /// The inverse of `inline`.
    pub fn inline_value(self) -> Option<Value<'static>> {
        Some(match self.tag() {
            Tag::Fresh => Value::Blank(self.0),
            Tag::Boolean => Value::Boolean(self.payload() != 0),
            Tag::Integer => Value::Number(Number::Integer(self.signed())),
            Tag::Double => Value::Number(Number::Double(self.known_double())),
            Tag::Decimal => {
                let (mantissa, scale) = self.decimal_parts();
                Value::Number(Number::Decimal(Decimal::new(mantissa, scale as u32)))
            }
            Tag::Node | Tag::Literal | Tag::Computed | Tag::Local => return None,
        })
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.0 >> PAYLOAD_BITS == Tag::Integer as u64).then(|| self.signed())
    }

    #[inline]
    pub fn as_double(self) -> Option<f64> {
        (self.0 >> PAYLOAD_BITS >= Tag::Double as u64).then(|| self.known_double())
    }

    /// For loops with no branch. The result means nothing unless this is a double.
    #[inline]
    pub fn known_double(self) -> f64 {
        f64::from_bits(!self.0)
    }

    /// Any inline number, as the nearest double.
    #[inline]
    pub fn to_double(self) -> Option<f64> {
        (self.as_double())
            .or_else(|| self.as_integer().map(|number| number as f64))
            .or_else(|| {
                let (mantissa, scale) = self.decimal_parts();
                (self.tag() == Tag::Decimal).then(|| mantissa as f64 / POWERS_OF_TEN[scale])
            })
    }

    fn signed(self) -> i64 {
        self.payload() as i64 - BIAS
    }

    fn decimal_parts(self) -> (i64, usize) {
        let scale = self.0 as usize % (1 << SCALE_BITS);
        (self.signed() >> SCALE_BITS, scale)
    }
}

/// Folds one more id into the hash of a row.
#[inline]
pub fn mix(hash: u64, id: Id) -> u64 {
    let product = u128::from(hash ^ id.0 ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}
