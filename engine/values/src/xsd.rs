//! The datatypes of XML Schema that have a meaning here.

use crate::time::{DurationKind, MomentKind};

macro_rules! iri {
    ($name:literal) => {
        concat!("http://www.w3.org/2001/XMLSchema#", $name)
    };
}
pub(crate) use iri;

pub const NAMESPACE: &str = iri!("");
pub const BOOLEAN: &str = iri!("boolean");
pub const DECIMAL: &str = iri!("decimal");
pub const DOUBLE: &str = iri!("double");
pub const FLOAT: &str = iri!("float");
pub const INTEGER: &str = iri!("integer");
pub const STRING: &str = iri!("string");
pub const LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
pub const DIR_LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString";

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Type {
    String,
    Boolean,
    Integer(Bounds),
    Decimal,
    Float,
    Double,
    Moment(MomentKind),
    DateTimeStamp,
    Duration(DurationKind),
    NormalizedString,
    Token,
    Language,
    Name,
    NcName,
    NameToken,
    AnyUri,
    HexBinary,
    Base64Binary,
}

/// The least and greatest values of an integer type. The ends of `i128` stand for no bound.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Bounds(pub i128, pub i128);

impl Type {
    pub fn of(datatype: &str) -> Option<Type> {
        let between = |least, greatest| Type::Integer(Bounds(least, greatest));
        let signed = |bits: u32| between(-1 << (bits - 1), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| between(0, (1 << bits) - 1);
        Some(match datatype.strip_prefix(NAMESPACE)? {
            "string" => Type::String,
            "boolean" => Type::Boolean,
            "decimal" => Type::Decimal,
            "float" => Type::Float,
            "double" => Type::Double,
            "integer" => between(i128::MIN, i128::MAX),
            "negativeInteger" => between(i128::MIN, -1),
            "nonPositiveInteger" => between(i128::MIN, 0),
            "nonNegativeInteger" => between(0, i128::MAX),
            "positiveInteger" => between(1, i128::MAX),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "dateTime" => Type::Moment(MomentKind::DateTime),
            "dateTimeStamp" => Type::DateTimeStamp,
            "date" => Type::Moment(MomentKind::Date),
            "time" => Type::Moment(MomentKind::Time),
            "gYear" => Type::Moment(MomentKind::Year),
            "gYearMonth" => Type::Moment(MomentKind::YearMonth),
            "gMonth" => Type::Moment(MomentKind::Month),
            "gMonthDay" => Type::Moment(MomentKind::MonthDay),
            "gDay" => Type::Moment(MomentKind::Day),
            "duration" => Type::Duration(DurationKind::Any),
            "yearMonthDuration" => Type::Duration(DurationKind::YearMonth),
            "dayTimeDuration" => Type::Duration(DurationKind::DayTime),
            "normalizedString" => Type::NormalizedString,
            "token" => Type::Token,
            "language" => Type::Language,
            "Name" => Type::Name,
            "NCName" => Type::NcName,
            "NMTOKEN" => Type::NameToken,
            "anyURI" => Type::AnyUri,
            "hexBinary" => Type::HexBinary,
            "base64Binary" => Type::Base64Binary,
            _ => return None,
        })
    }

    pub fn is_numeric(self) -> bool {
        matches!(
            self,
            Type::Integer(_) | Type::Decimal | Type::Float | Type::Double
        )
    }
}

pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// Without space at either end, and with one space for each run of it.
pub fn collapse(text: &str) -> String {
    let words: Vec<_> = text
        .split(is_space)
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

/// The characters that may start an XML name, but for the colon.
pub const NAME_START: [(char, char); 15] = [
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// The characters that may only continue one.
pub const NAME_REST: [(char, char); 5] = [
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

pub fn starts_name(c: char) -> bool {
    NAME_START
        .iter()
        .any(|&(first, last)| (first..=last).contains(&c))
}

pub fn continues_name(c: char) -> bool {
    starts_name(c)
        || NAME_REST
            .iter()
            .any(|&(first, last)| (first..=last).contains(&c))
}
