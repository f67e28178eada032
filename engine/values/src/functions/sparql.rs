//! The functions that SPARQL has keywords for.

use super::Body::{Limited, Plain};
use super::{MANY, Table, dates, numbers, strings, terms};
use crate::number::Rounding;
use crate::time::Field;
use crate::{Value, regex};

#[rustfmt::skip]
pub const FUNCTIONS: Table = &[
    ("STR",            1..=1,    Plain(|a| a[0].clone().into_text().map(Value::String))),
    ("LANG",           1..=1,    Plain(terms::language)),
    ("LANGMATCHES",    2..=2,    Plain(terms::language_matches)),
    ("DATATYPE",       1..=1,    Plain(terms::datatype)),
    ("STRLANG",        2..=2,    Plain(terms::with_language)),
    ("STRDT",          2..=2,    Plain(terms::with_datatype)),
    ("ISIRI",          1..=1,    Plain(|a| Some(matches!(a[0], Value::Iri(_)).into()))),
    ("ISBLANK",        1..=1,    Plain(|a| Some(matches!(a[0], Value::Blank(_)).into()))),
    ("ISLITERAL",      1..=1,    Plain(|a| Some(a[0].is_literal().into()))),
    ("ISNUMERIC",      1..=1,    Plain(|a| Some(a[0].number().is_some().into()))),

    ("ABS",            1..=1,    Plain(numbers::abs)),
    ("CEIL",           1..=1,    Plain(|a| numbers::whole(a, Rounding::Ceiling))),
    ("FLOOR",          1..=1,    Plain(|a| numbers::whole(a, Rounding::Floor))),
    ("ROUND",          1..=1,    Plain(|a| numbers::whole(a, Rounding::HalfToCeiling))),

    ("CONCAT",         0..=MANY, Plain(strings::concat)),
    ("SUBSTR",         2..=3,    Plain(strings::substring)),
    ("STRLEN",         1..=1,    Plain(strings::length)),
    ("UCASE",          1..=1,    Plain(strings::upper_case)),
    ("LCASE",          1..=1,    Plain(strings::lower_case)),
    ("ENCODE_FOR_URI", 1..=1,    Plain(strings::encode_for_uri)),
    ("CONTAINS",       2..=2,    Plain(strings::contains)),
    ("STRSTARTS",      2..=2,    Plain(strings::starts_with)),
    ("STRENDS",        2..=2,    Plain(strings::ends_with)),
    ("STRBEFORE",      2..=2,    Plain(strings::before)),
    ("STRAFTER",       2..=2,    Plain(strings::after)),
    ("REGEX",          2..=3,    Limited(regex::matches)),
    ("REPLACE",        3..=4,    Limited(regex::replace)),

    ("YEAR",           1..=1,    Plain(|a| dates::field(&a[0], Field::Year))),
    ("MONTH",          1..=1,    Plain(|a| dates::field(&a[0], Field::Month))),
    ("DAY",            1..=1,    Plain(|a| dates::field(&a[0], Field::Day))),
    ("HOURS",          1..=1,    Plain(|a| dates::field(&a[0], Field::Hour))),
    ("MINUTES",        1..=1,    Plain(|a| dates::field(&a[0], Field::Minute))),
    ("SECONDS",        1..=1,    Plain(|a| dates::field(&a[0], Field::Second))),
    ("TIMEZONE",       1..=1,    Plain(dates::zone)),
    ("TZ",             1..=1,    Plain(dates::zone_as_spelt)),
    ("ADJUST",         2..=2,    Plain(dates::adjust)),

    ("MD5",            1..=1,    Plain(|a| strings::digest::<md5::Md5>(a[0].xsd_string()?))),
    ("SHA1",           1..=1,    Plain(|a| strings::digest::<sha1::Sha1>(a[0].xsd_string()?))),
    ("SHA256",         1..=1,    Plain(|a| strings::digest::<sha2::Sha256>(a[0].xsd_string()?))),
    ("SHA384",         1..=1,    Plain(|a| strings::digest::<sha2::Sha384>(a[0].xsd_string()?))),
    ("SHA512",         1..=1,    Plain(|a| strings::digest::<sha2::Sha512>(a[0].xsd_string()?))),
];
