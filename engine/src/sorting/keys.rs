//! The order of keys in a window or a list, as numbers that sort the same way.
//!
//! It is coarser than that of `ORDER BY`: it is the order that a server can compute with `<`.

use crate::run::Run;
use crate::terms::Id;
use crate::{Fault, Map, parallel};
use oxrdf::vocab::xsd;
use spargebra::algebra;
use std::borrow::Cow;
use std::cmp::Ordering;
use values::{Function, SortKey, Value};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Unbound,
    Blank,
    Iri(Cow<'a, str>),
    Number(SortKey<'a>),
    Instant(SortKey<'a>),
    Text(Cow<'a, str>),
}

impl<'a> Key<'a> {
    fn of(value: Option<Value<'a>>) -> Self {
        match value {
            None => Self::Unbound,
            Some(Value::Iri(iri)) => Self::Iri(iri),
            Some(value) if value.number().is_some() => Self::Number(SortKey::new(value)),
            Some(value) if value.datatype() == Some(xsd::DATE_TIME.as_str()) => {
                Self::Instant(SortKey::new(value))
            }
            Some(value) => value.into_text().map_or(Self::Blank, Self::Text),
        }
    }

    /// Numbers tie as `=` has it, so `0.1` does with `0.1e0`.
    fn ties_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => {
                let both = a.value().number().zip(b.value().number());
                both.and_then(|(a, b)| a.compare(&b))
                    .unwrap_or_else(|| a.cmp_by_value(b))
                    == Ordering::Equal
            }
            (Self::Instant(a), Self::Instant(b)) => a.cmp_by_value(b).is_eq(),
            _ => self == other,
        }
    }
}

/// A number for each cell. Cells that tie have the same.
pub fn ranks(run: &Run, cells: &[Id]) -> Vec<u64> {
    let of_numbers = cells.iter().map(|&cell| rank_of_number(cell)).collect();
    match of_numbers {
        Some(ranks) => ranks,
        None => ranks_by(cells, |cell| Key::of(run.value(cell)), Key::ties_with),
    }
}

/// A number for each cell, in the order of `ORDER BY`. No two terms have the same.
pub fn term_ranks(run: &Run, cells: &[Id]) -> Vec<u64> {
    match cells
        .iter()
        .all(|cell| !cell.is_bound() || cell.as_integer().is_some())
    {
        true => cells.iter().map(|cell| cell.0).collect(),
        false => ranks_by(cells, |cell| term_key(run, cell), |_, _| false),
    }
}

pub fn term_key<'a>(run: &Run<'a>, cell: Id) -> Option<SortKey<'a>> {
    run.value(cell).map(SortKey::new)
}

/// Inline numbers have so few digits that no two values share a double.
fn rank_of_number(cell: Id) -> Option<u64> {
    const SIGN: u64 = 1 << 63;
    if !cell.is_bound() {
        return Some(0);
    }
    // Adding zero takes the sign from -0.
    let bits = (cell.to_double()? + 0.0).to_bits();
    Some(match f64::from_bits(bits) {
        number if number.is_nan() => u64::MAX,
        number if number < 0.0 => !bits,
        _ => bits | SIGN,
    })
}

fn ranks_by<K: Ord + Send>(
    cells: &[Id],
    key: impl Fn(Id) -> K + Sync,
    ties: impl Fn(&K, &K) -> bool,
) -> Vec<u64> {
    const MORSEL: usize = 1 << 12;
    let mut ranks: Map<Id, u64> = cells.iter().map(|&cell| (cell, 0)).collect();
    let terms: Vec<Id> = ranks.keys().copied().collect();
    let with_keys = |terms: &[Id]| -> Vec<_> { terms.iter().map(|&id| (key(id), id)).collect() };
    let keyed = parallel::map(terms.chunks(MORSEL).collect(), with_keys);
    let mut keyed: Vec<_> = keyed.into_iter().flatten().collect();
    parallel::sort_by(&mut keyed, Ord::cmp);
    for (rank, tied) in keyed.chunk_by(|a, b| ties(&a.0, &b.0)).enumerate() {
        ranks.extend(tied.iter().map(|(_, id)| (*id, rank as u64)));
    }
    cells.iter().map(|cell| ranks[cell]).collect()
}

/// What breaks ties between rows. A plan for a server computes the same text, so both agree.
pub struct Digest {
    encode: Function,
    hash: Function,
}

impl Digest {
    pub fn new() -> Result<Self, Fault> {
        Ok(Self {
            encode: Function::named(&algebra::Function::EncodeForUri, 1, None)?,
            hash: Function::named(&algebra::Function::Md5, 1, None)?,
        })
    }

    pub fn of<'a>(&self, cells: impl Iterator<Item = Option<Value<'a>>>) -> Option<u128> {
        let call =
            |function: &Function, text| function.call(&[Value::String(text)]).ok()??.into_text();
        let mut row = String::new();
        for cell in cells {
            row.extend(
                cell.and_then(Value::into_text)
                    .and_then(|text| call(&self.encode, text)),
            );
            row.push(' ');
        }
        u128::from_str_radix(&call(&self.hash, row.into())?, 16).ok()
    }
}
