//! Merging the groups of all threads, a stretch of keys at a time.

use super::folds::States;
use super::groups::Groups;
use crate::parallel;
use crate::run::batch::rows_where;
use crate::run::{Batch, Column, Outcome, Run};
use crate::store::{Pairs, sorted};
use crate::terms::Id;
use std::ops::Range;

const STRETCH: usize = 1 << 13;

/// For each thread, which of its groups goes to which merged group.
type Moves = Vec<Vec<(u32, u32)>>;

/// The number of groups, and the columns of the keys and then of the folds.
pub fn merged(run: &Run<'_>, mut parts: Vec<Groups<'_>>) -> Outcome<(usize, Vec<Column>)> {
    parts.sort_by_key(|part| part.has_node.is_empty());
    let (nodes, width) = (
        parts[0].has_node.len(),
        parts[0].width + parts[0].folds.len(),
    );
    while let Some(sparse) = parts.pop_if(|part| part.has_node.len() < nodes) {
        parts[0].absorb(run, sparse)?;
    }
    parts.iter_mut().for_each(|part| part.others.close());

    let mut batches = parallel::map(parallel::stretches(nodes, STRETCH), |stretch| {
        of_nodes(run, &parts, stretch)
    });
    let Pairs { keys, values } = by_first_key(&parts);
    batches.extend(parallel::map(whole_keys(&keys), |stretch| {
        of_others(run, &parts, &keys[stretch.clone()], &values[stretch])
    }));
    drop((parts, keys, values));
    let rows = Batch::concatenated(batches.into_iter().collect::<Outcome<_>>()?);
    Ok((rows.len, (0..width).map(|at| rows.cells(at)).collect()))
}

fn of_nodes(run: &Run<'_>, parts: &[Groups<'_>], stretch: Range<usize>) -> Outcome<Batch> {
    let mut is_there = vec![false; stretch.len()];
    for part in parts {
        (is_there.iter_mut().zip(&part.has_node[stretch.clone()]))
            .for_each(|(any, own)| *any |= own);
    }
    let mut nodes = rows_where(stretch.len(), |at| is_there[at]);
    nodes
        .iter_mut()
        .for_each(|node| *node += stretch.start as u32);
    let moves = vec![nodes.iter().copied().zip(0..).collect(); parts.len()];
    let keys = nodes.iter().map(|&node| Id(node.into())).collect();
    folded(run, parts, nodes.len(), vec![keys], &moves)
}

/// A group's first key, beside its thread and its number.
fn by_first_key(parts: &[Groups<'_>]) -> Pairs {
    let count = parts.iter().map(|part| part.others.len()).sum();
    let (mut keys, mut members) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for (thread, part) in (0..).zip(parts) {
        let groups = 0..part.others.len();
        keys.extend(
            groups
                .clone()
                .map(|group| part.others.row(group).first().copied().unwrap_or_default()),
        );
        members.extend(groups.map(|group| Id(thread << 32 | group as u64)));
    }
    sorted(&keys, &members)
}

/// Stretches that part no equal keys.
fn whole_keys(keys: &[Id]) -> Vec<Range<usize>> {
    let mut stretches = Vec::new();
    let mut start = 0;
    while start < keys.len() {
        let last = keys[keys.len().min(start + STRETCH) - 1];
        let end = keys.partition_point(|&key| key <= last);
        stretches.push(std::mem::replace(&mut start, end)..end);
    }
    stretches
}

fn of_others(
    run: &Run<'_>,
    parts: &[Groups<'_>],
    first_keys: &[Id],
    members: &[Id],
) -> Outcome<Batch> {
    let width = parts[0].width;
    let thread = |member: Id| (member.0 >> 32) as usize;
    let mut cells = Vec::with_capacity(members.len() * width);
    for &member in members.iter() {
        cells.extend(parts[thread(member)].others.row(member.index()));
    }
    let key = |at: usize| &cells[at * width..][..width];
    let mut order = Vec::from_iter(0..members.len());
    if width > 1 {
        for same in order.chunk_by_mut(|&a, &b| first_keys[a] == first_keys[b]) {
            same.sort_unstable_by_key(|&at| &key(at)[1..]);
        }
    }
    let mut keys = vec![Vec::with_capacity(members.len()); width];
    let mut moves: Moves = vec![Vec::new(); parts.len()];
    let mut count = 0;
    for same in order.chunk_by(|&a, &b| key(a) == key(b)) {
        (keys.iter_mut().zip(key(same[0]))).for_each(|(column, &id)| column.push(id));
        for member in same.iter().map(|&at| members[at]) {
            let own = parts[0].has_node.len() + member.index();
            moves[thread(member)].push((own as u32, count));
        }
        count += 1;
    }
    folded(run, parts, count as usize, keys, &moves)
}

fn folded(
    run: &Run<'_>,
    parts: &[Groups<'_>],
    count: usize,
    mut columns: Vec<Vec<Id>>,
    moves: &Moves,
) -> Outcome<Batch> {
    run.stop.check()?;
    for (at, fold) in parts[0].folds.iter().enumerate() {
        let mut states = States::new(fold);
        states.resize(count);
        for (part, moves) in parts.iter().zip(moves) {
            states.absorb(run, &part.states[at], moves)?;
        }
        columns.push(states.finish(run, fold)?);
    }
    Ok(super::named(
        count,
        0..,
        columns.into_iter().map(Column::new).collect(),
    ))
}
