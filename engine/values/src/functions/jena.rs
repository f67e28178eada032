//! Jena's own functions, `afn:`.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};

use super::Body::{Limited, Plain};
use super::{MANY, Table, dates, numbers, sprintf, strings};
use crate::{Number, Value, language, xsd};

#[rustfmt::skip]
pub const FUNCTIONS: Table = &[
    ("localname",          1..=1,    Plain(|a| Some(split_iri(&a[0])?.1.to_owned().into()))),
    ("namespace",          1..=1,    Plain(|a| Some(split_iri(&a[0])?.0.to_owned().into()))),
    ("pi",                 0..=0,    Plain(|_| Some(PI.into()))),
    ("e",                  0..=0,    Plain(|_| Some(E.into()))),
    ("sqrt",               1..=1,    Plain(|a| numbers::on_double(a, f64::sqrt))),
    ("min",                2..=2,    Plain(|a| first_unless(a, Ordering::Greater))),
    ("max",                2..=2,    Plain(|a| first_unless(a, Ordering::Less))),
    ("evenInteger",        1..=1,    Plain(is_even)),
    ("strjoin",            1..=MANY, Plain(|a| strings::join(&a[0].text()?, &a[1..]))),
    ("strlen",             1..=1,    Plain(strings::length)),
    ("substr",             2..=3,    Plain(between_offsets)),
    ("substring",          2..=3,    Plain(between_offsets)),
    ("sha1sum",            1..=1,    Plain(|a| strings::digest::<sha1::Sha1>(&a[0].text()?))),
    ("sprintf",            1..=MANY, Limited(sprintf::sprintf)),
    ("langeq",             2..=2,    Plain(is_in_language)),
    ("adjust-to-timezone", 1..=2,    Plain(dates::adjust)),
];

/// The local name is the longest XML name at the end, so that of `<http://a.b/12c>` is `c`.
fn split_iri<'v>(value: &'v Value) -> Option<(&'v str, &'v str)> {
    let Value::Iri(iri) = value else { return None };
    let first = iri.chars().next().map_or(0, char::len_utf8);
    let mut start = iri.trim_end_matches(xsd::continues_name).len().max(first);
    // Neither half of `%C3` can start the name, and `mailto:` is no namespace.
    if iri[..start].ends_with('%') {
        start += iri[start..]
            .bytes()
            .take(2)
            .take_while(u8::is_ascii_hexdigit)
            .count();
    } else if &iri[..start] == "mailto:" {
        start += iri[start..].chars().next().map_or(0, char::len_utf8);
    }
    Some(
        iri.split_at(
            iri[start..]
                .find(xsd::starts_name)
                .map_or(iri.len(), |found| start + found),
        ),
    )
}

/// NaN counts as the greatest number, as it does in `ORDER BY`.
fn first_unless<'a>(a: &[Value<'a>], unwanted: Ordering) -> Option<Value<'a>> {
    let (first, second) = (a[0].number()?, a[1].number()?);
    let by_nan = || first.to_f64().is_nan().cmp(&second.to_f64().is_nan());
    Some(a[usize::from(first.compare(&second).unwrap_or_else(by_nan) == unwanted)].clone())
}

fn is_even<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let odd = a[0]
        .number()
        .filter(Number::is_integer)?
        .remainder(&Number::Integer(2))?;
    Some((!odd.truth()).into())
}

/// From one offset up to another, counted from 0. Both must be within the string.
fn between_offsets<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let text = a[0].string()?;
    let offset = |value: &Value| {
        let count = value.number()?.to_big()?;
        let mut offsets = text
            .char_indices()
            .map(|(offset, _)| offset)
            .chain([text.len()]);
        offsets.nth(count.try_into().ok()?)
    };
    let end = a.get(2).map_or(Some(text.len()), offset)?;
    Some(text.get(offset(&a[1])?..end)?.to_owned().into())
}

fn is_in_language<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let tag = a[0].is_literal().then(|| a[0].language().unwrap_or(""))?;
    Some(language::matches(tag, a[1].string()?).into())
}
