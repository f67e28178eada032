//! XPath's functions, `fn:` and `math:`.

use std::f64::consts::PI;

use super::Body::{Limited, Plain};
use super::dates::{component, duration_component};
use super::numbers::{on_double, round, whole};
use super::{MANY, Table, dates, format_number, numbers, strings};
use crate::number::Rounding;
use crate::regex;
use crate::time::Field::*;

#[rustfmt::skip]
pub const FUNCTIONS: Table = &[
    ("boolean",                     1..=1,    Plain(|a| Some(a[0].truth()?.into()))),
    ("not",                         1..=1,    Plain(|a| Some((!a[0].truth()?).into()))),
    ("error",                       0..=1,    Plain(|_| None)),

    ("abs",                         1..=1,    Plain(numbers::abs)),
    ("ceiling",                     1..=1,    Plain(|a| whole(a, Rounding::Ceiling))),
    ("floor",                       1..=1,    Plain(|a| whole(a, Rounding::Floor))),
    ("round",                       1..=2,    Plain(|a| round(a, Rounding::HalfToCeiling))),
    ("round-half-to-even",          1..=2,    Plain(|a| round(a, Rounding::HalfToEven))),
    ("numeric-mod",                 2..=2,    Plain(numbers::remainder)),
    ("numeric-integer-divide",      2..=2,    Plain(numbers::whole_quotient)),
    ("format-number",               2..=2,    Plain(format_number::format_number)),

    ("concat",                      0..=MANY, Plain(|a| strings::join("", a))),
    ("substring",                   2..=3,    Plain(strings::substring)),
    ("string-length",               1..=1,    Plain(strings::length)),
    ("upper-case",                  1..=1,    Plain(strings::upper_case)),
    ("lower-case",                  1..=1,    Plain(strings::lower_case)),
    ("normalize-space",             1..=1,    Plain(strings::normalize_space)),
    ("normalize-unicode",           1..=2,    Plain(strings::normalize_unicode)),
    ("encode-for-uri",              1..=1,    Plain(strings::encode_for_uri)),
    ("contains",                    2..=2,    Plain(strings::contains)),
    ("starts-with",                 2..=2,    Plain(strings::starts_with)),
    ("ends-with",                   2..=2,    Plain(strings::ends_with)),
    ("substring-before",            2..=2,    Plain(strings::before)),
    ("substring-after",             2..=2,    Plain(strings::after)),
    ("matches",                     2..=3,    Limited(regex::matches)),
    ("replace",                     3..=4,    Limited(regex::replace)),

    ("year-from-dateTime",          1..=1,    Plain(|a| component(a, Year))),
    ("month-from-dateTime",         1..=1,    Plain(|a| component(a, Month))),
    ("day-from-dateTime",           1..=1,    Plain(|a| component(a, Day))),
    ("hours-from-dateTime",         1..=1,    Plain(|a| component(a, Hour))),
    ("minutes-from-dateTime",       1..=1,    Plain(|a| component(a, Minute))),
    ("seconds-from-dateTime",       1..=1,    Plain(|a| component(a, Second))),
    ("timezone-from-dateTime",      1..=1,    Plain(dates::zone)),
    ("year-from-date",              1..=1,    Plain(|a| component(a, Year))),
    ("month-from-date",             1..=1,    Plain(|a| component(a, Month))),
    ("day-from-date",               1..=1,    Plain(|a| component(a, Day))),
    ("timezone-from-date",          1..=1,    Plain(dates::zone)),
    ("hours-from-time",             1..=1,    Plain(|a| component(a, Hour))),
    ("minutes-from-time",           1..=1,    Plain(|a| component(a, Minute))),
    ("seconds-from-time",           1..=1,    Plain(|a| component(a, Second))),
    ("timezone-from-time",          1..=1,    Plain(dates::zone)),
    ("years-from-duration",         1..=1,    Plain(|a| duration_component(a, Year))),
    ("months-from-duration",        1..=1,    Plain(|a| duration_component(a, Month))),
    ("days-from-duration",          1..=1,    Plain(|a| duration_component(a, Day))),
    ("hours-from-duration",         1..=1,    Plain(|a| duration_component(a, Hour))),
    ("minutes-from-duration",       1..=1,    Plain(|a| duration_component(a, Minute))),
    ("seconds-from-duration",       1..=1,    Plain(|a| duration_component(a, Second))),
    ("dateTime",                    2..=2,    Plain(dates::date_at_time)),
    ("adjust-dateTime-to-timezone", 1..=2,    Plain(dates::adjust)),
    ("adjust-date-to-timezone",     1..=2,    Plain(dates::adjust)),
    ("adjust-time-to-timezone",     1..=2,    Plain(dates::adjust)),
    ("implicit-timezone",           0..=0,    Plain(dates::implicit_zone)),
];

#[rustfmt::skip]
pub const MATH: Table = &[
    ("pi",    0..=0, Plain(|_| Some(PI.into()))),
    ("exp",   1..=1, Plain(|a| on_double(a, f64::exp))),
    ("exp10", 1..=1, Limited(|a| numbers::power(&10.into(), &a[0]))),
    ("log",   1..=1, Plain(|a| on_double(a, f64::ln))),
    ("log10", 1..=1, Plain(|a| on_double(a, f64::log10))),
    ("pow",   2..=2, Limited(|a| numbers::power(&a[0], &a[1]))),
    ("sqrt",  1..=1, Plain(|a| on_double(a, f64::sqrt))),
    ("sin",   1..=1, Plain(|a| on_double(a, f64::sin))),
    ("cos",   1..=1, Plain(|a| on_double(a, f64::cos))),
    ("tan",   1..=1, Plain(|a| on_double(a, f64::tan))),
    ("asin",  1..=1, Plain(|a| on_double(a, f64::asin))),
    ("acos",  1..=1, Plain(|a| on_double(a, f64::acos))),
    ("atan",  1..=1, Plain(|a| on_double(a, f64::atan))),
    ("atan2", 2..=2, Plain(numbers::angle)),
];
