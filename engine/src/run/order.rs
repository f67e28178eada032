//! ORDER BY. Each key becomes a column of integers that sort as its terms do.

use super::batch::gather;
use super::relation::scan;
use super::row_set::kinds;
use super::select::Collector;
use super::{BATCH, Batch, Column, Outcome, Run, finished};
use crate::parallel;
use crate::plan::{Expression, Group, Set, SortKey};
use crate::terms::{Id, Tag};
use std::cmp::Ordering;
use values::Value;

/// An integer that sorts as the double does. NaN comes last.
fn double_rank(number: f64) -> u64 {
    let bits = number.to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

impl Run<'_> {
    /// At least the first `limit` rows of the group, in order.
    pub(super) fn first_in_order(
        &self,
        group: &Group,
        given: Batch,
        wanted: &Set,
        order: &[SortKey],
        limit: usize,
    ) -> Outcome<Batch> {
        let collector = Collector::new(usize::MAX);
        // No batch has more than `limit` of the first rows.
        let take = |batch: Batch| match limit < batch.len / 4
            && !order.iter().any(|key| key.is_volatile)
        {
            true => collector.take(batch.gather(&self.permutation(&batch, order)?[..limit])),
            false => collector.take(batch),
        };
        finished(self.join(group, given, wanted, &take))?;
        self.sorted(
            Batch::concatenated(collector.into_all().unwrap_or_default()),
            order,
        )
    }

    pub(super) fn sorted(&self, rows: Batch, order: &[SortKey]) -> Outcome<Batch> {
        match order.is_empty() {
            true => Ok(rows),
            false => Ok(rows.gather(&self.permutation(&rows, order)?)),
        }
    }

    /// Rows that tie stay in their order.
    fn permutation(&self, rows: &Batch, order: &[SortKey]) -> Outcome<Vec<u32>> {
        let mut keys = Vec::new();
        for key in order {
            let mut ranks = self.ranks(&self.evaluate_all(&key.value, rows)?)?;
            if key.is_descending {
                ranks.iter_mut().for_each(|rank| *rank = !*rank);
            }
            keys.push(ranks);
        }
        Ok(sorted_rows(&keys))
    }

    /// Like `evaluate`, for any number of rows.
    pub(super) fn evaluate_all(&self, value: &Expression, rows: &Batch) -> Outcome<Column> {
        if rows.len <= BATCH || matches!(value, Expression::Slot(_)) {
            return self.evaluate(value, rows);
        }
        let collector = Collector::new(usize::MAX);
        finished(scan(rows, &|batch| {
            let mut values = Batch::of_length(batch.len);
            values.set(0, self.evaluate(value, &batch)?);
            collector.take(values)
        }))?;
        Ok(Batch::concatenated(collector.into_all().unwrap_or_default()).cells(0))
    }

    /// Integers that sort as the terms do. An unbound cell gets 0.
    pub(super) fn ranks(&self, cells: &Column) -> Outcome<Vec<u64>> {
        let are_all = |tag| cells.iter().all(|id| id.tag() == tag || !id.is_bound());
        if are_all(Tag::Integer) {
            return Ok(cells.iter().map(|id| id.0).collect());
        }
        if are_all(Tag::Double) {
            return Ok(cells
                .iter()
                .map(|id| id.as_double().map_or(0, double_rank))
                .collect());
        }
        let (kinds, firsts) = kinds(std::slice::from_ref(cells), cells.len());
        let terms = gather(cells, &firsts);
        let order = self
            .order_by_text(&terms)
            .unwrap_or_else(|| self.order_by_value(&terms));
        self.stop.check()?;
        let mut ranks = vec![0; firsts.len()];
        (1..)
            .zip(order)
            .for_each(|(rank, kind)| ranks[kind as usize] = rank);
        Ok(gather(&ranks, &kinds))
    }

    /// The places of the bound ones of these distinct terms, in order.
    fn order_by_value(&self, terms: &[Id]) -> Vec<u32> {
        let key = |(place, &id)| Some((values::SortKey::new(self.value(id)?), place));
        let mut keys: Vec<_> = (0..).zip(terms).filter_map(key).collect();
        parallel::sort_by(&mut keys, |a, b| a.0.cmp(&b.0));
        keys.into_iter().map(|(_, place)| place).collect()
    }

    /// The same, if all are IRIs or all are strings. Most comparisons then need only the first
    /// eight bytes in which the texts differ.
    fn order_by_text(&self, terms: &[Id]) -> Option<Vec<u32>> {
        let are_iris = terms.iter().any(|&id| self.is_node(id));
        let mut keys = Vec::with_capacity(terms.len());
        for (place, &id) in (0..).zip(terms) {
            match (self.value(id), are_iris) {
                (Some(Value::Iri(text)), true) | (Some(Value::String(text)), false) => {
                    keys.push((0, text, place))
                }
                (None, _) => {}
                _ => return None,
            }
        }
        let mut shared = keys.first()?.1.as_bytes();
        for (_, text, _) in &keys {
            while !text.as_bytes().starts_with(shared) {
                shared = &shared[..shared.len().min(text.len() + 1) - 1];
            }
        }
        let shared = shared.len();
        for (start, text, _) in &mut keys {
            let bytes =
                (shared..shared + 8).map(|at| text.as_bytes().get(at).copied().unwrap_or(0));
            *start = bytes.fold(0, |start, byte| start << 8 | u64::from(byte));
        }
        parallel::sort_by(&mut keys, Ord::cmp);
        Some(keys.into_iter().map(|(.., place)| place).collect())
    }

    /// The order of ORDER BY, for two terms.
    #[inline]
    pub(super) fn order_of(&self, a: Id, b: Id) -> Ordering {
        if let (Some(a), Some(b)) = (a.as_integer(), b.as_integer()) {
            return a.cmp(&b);
        }
        if let (Some(a), Some(b)) = (a.as_double(), b.as_double()) {
            return a.total_cmp(&b);
        }
        let [x, y] = [a, b].map(|id| self.terms.as_number(id).to_double());
        match x.zip(y).and_then(|(x, y)| x.partial_cmp(&y)) {
            Some(order) if order.is_ne() => order,
            _ if a == b => Ordering::Equal,
            _ => self
                .value(a)
                .map(values::SortKey::new)
                .cmp(&self.value(b).map(values::SortKey::new)),
        }
    }
}

/// The numbers of the rows, by the first column of ranks, then by the second, and so on.
pub fn sorted_rows(keys: &[Vec<u64>]) -> Vec<u32> {
    let mut rows: Vec<(u64, u32)> = keys[0].iter().copied().zip(0..).collect();
    parallel::sort_by(&mut rows, |a, b| {
        let rest = |row: u32| keys[1..].iter().map(move |ranks| ranks[row as usize]);
        (a.0.cmp(&b.0))
            .then_with(|| rest(a.1).cmp(rest(b.1)))
            .then(a.1.cmp(&b.1))
    });
    rows.into_iter().map(|(_, row)| row).collect()
}
