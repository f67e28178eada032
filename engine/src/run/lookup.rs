//! The second half of every join: each row has found a span of an index, and is paired with it.

use super::batch::{BATCH, batch_size, gather, rows_where};
use super::join::Line;
use super::{Batch, Column, Flow, Next};
use crate::parallel;
use crate::plan::{Set, Slot};
use crate::store::Span;
use crate::terms::Id;

/// Where the cells of a slot come from, by position.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    Constant(Id),
    Stored(&'a [Id]),
    Column(&'a Column),
}

pub struct Matches<'a> {
    /// One for each row.
    pub spans: Vec<Span>,
    /// If set, a position is a place in this list of the true positions.
    pub order: Option<&'a [Id]>,
    pub fields: Vec<(Slot, Field<'a>)>,
    /// If set, positions that fail it do not count.
    pub is_live: Option<Box<dyn Fn(u32) -> bool + Sync + 'a>>,
}

/// Where a batch of the output starts: at a row, and so far into its span.
type Cut = (usize, u32);

impl<'a> Matches<'a> {
    /// So many rows, each with each of the cells.
    pub fn each_of(slot: Slot, cells: &'a [Id], rows: usize) -> Self {
        Self {
            spans: vec![[0, cells.len() as u32]; rows],
            order: None,
            fields: vec![(slot, Field::Stored(cells))],
            is_live: None,
        }
    }

    pub fn count(&self) -> usize {
        (self.spans.iter().map(|[start, end]| (end - start) as usize)).sum()
    }

    /// Into batches of `size`. `count` is that of the matches.
    fn cuts(&self, count: usize, size: usize) -> Vec<Cut> {
        let mut cuts = vec![(0, 0)];
        if count <= size {
            return cuts;
        }
        let mut room = size as u32;
        for (row, &[start, end]) in self.spans.iter().enumerate() {
            let mut taken = 0;
            while end - start - taken > room {
                taken += room;
                room = size as u32;
                cuts.push((row, taken));
            }
            room -= end - start - taken;
        }
        cuts
    }

    /// Like `pairs`, where no row has two.
    fn single_pairs(&self, count: usize) -> (Vec<u32>, Vec<u32>) {
        let spans = &self.spans[..];
        if count == spans.len() {
            return (
                (0..count as u32).collect(),
                spans.iter().map(|span| span[0]).collect(),
            );
        }
        let rows = rows_where(spans.len(), |row| spans[row][0] < spans[row][1]);
        let positions = rows.iter().map(|&row| spans[row as usize][0]).collect();
        (rows, positions)
    }

    /// The row and the position of each of `length` matches, from the cut on.
    fn pairs(&self, (first, mut skipped): Cut, length: usize) -> (Vec<u32>, Vec<u32>) {
        if let [[start, _]] = self.spans[..] {
            let start = start + skipped;
            return (vec![0; length], (start..start + length as u32).collect());
        }
        // Each span marks where it starts, and a running maximum fills in the rest. That takes no branch
        // on the lengths of spans, which no processor can foresee.
        let (mut rows, mut positions) = (vec![0; length + 1], vec![0; length + 1]);
        let mut at = 0;
        for (row, &[start, end]) in (first as u32..).zip(&self.spans[first..]) {
            let start = start + std::mem::take(&mut skipped);
            rows[at] = row;
            positions[at] = start.wrapping_sub(at as u32);
            at += (end - start) as usize;
            if at >= length {
                break;
            }
        }
        rows.truncate(length);
        positions.truncate(length);
        let mut current = 0;
        for (at, (row, position)) in (0..).zip(rows.iter_mut().zip(&mut positions)) {
            current = current.max(u64::from(*row) << 32 | u64::from(*position));
            (*row, *position) = ((current >> 32) as u32, (current as u32).wrapping_add(at));
        }
        (rows, positions)
    }
}

impl Line<'_, '_> {
    /// Passes on each row with each of its matches. Only the `wanted` slots go on.
    pub fn pair_up(
        &self,
        batch: &Batch,
        mut matches: Matches<'_>,
        wanted: &Set,
        next: Next<'_>,
    ) -> Flow {
        // A slot that two fields bind, or that a row has already, must agree.
        let mut compared = Set::default();
        let mut seen = batch.slots();
        for &(slot, _) in &matches.fields {
            compared.extend(seen.has(slot).then_some(slot));
            seen.insert(slot);
        }
        let kept = wanted.with(&compared);
        matches.fields.retain(|(slot, _)| kept.has(*slot));
        if self.goal.is_some() && matches.fields.is_empty() && matches.is_live.is_none() {
            (matches.spans.iter_mut()).for_each(|[start, end]| *end = (*end).min(*start + 1));
        }
        let count = matches.count();
        if count == 0 {
            return Ok(());
        }
        let input = batch.only(&kept);
        let size = match count {
            ..=BATCH => count,
            _ => batch_size(count as f64 * batch.siblings),
        };
        let has_one_at_most = count == size
            && !(matches.spans.iter()).fold(false, |any, [start, end]| any | (end - start > 1));
        let cuts = matches.cuts(count, size);
        parallel::morsels(cuts.len(), |morsel| {
            let cut = cuts[morsel];
            let last_row = cuts.get(morsel + 1).map_or(batch.len - 1, |cut| cut.0);
            if self
                .goal
                .is_some_and(|goal| goal.has_all(batch, cut.0..last_row + 1))
            {
                return Ok(());
            }
            let (mut rows, mut positions) = match has_one_at_most {
                true => matches.single_pairs(count),
                false => matches.pairs(cut, size.min(count - morsel * size)),
            };
            if let Some(is_live) = &matches.is_live {
                let live = rows_where(rows.len(), |at| is_live(positions[at]));
                (rows, positions) = (gather(&rows, &live), gather(&positions, &live));
            }
            if let Some(order) = matches.order {
                (positions.iter_mut()).for_each(|at| *at = order[*at as usize].index() as u32);
            }
            let mut output = match has_one_at_most {
                true => input.select(&rows),
                false => input.gather(&rows),
            };
            output.siblings *= count as f64 / size as f64;
            next(output.joined(matches.fields.iter().map(|&(slot, field)| {
                let column = match field {
                    Field::Constant(id) => Column::constant(id, rows.len()),
                    Field::Stored(cells) => Column::known(gather(cells, &positions), true),
                    Field::Column(column) => column.gather(&positions),
                };
                (slot, column)
            })))
        })
    }
}
