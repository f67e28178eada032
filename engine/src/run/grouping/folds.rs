//! What an aggregate holds for each group. An unbound argument is an error, which only COUNT and
//! SAMPLE pass over.

use super::sums::Sums;
use crate::parallel;
use crate::plan::Fold;
use crate::run::{Outcome, RowSet, Run};
use crate::terms::{Id, Tag};
use std::cmp::Ordering;
use values::{Arithmetic, Number, Value};

/// Of a group that has seen no row.
const NOTHING: Id = Id::new(Tag::Local, 0);

/// A term, and the turn in which it came.
type Arrival = (u64, Id);

pub enum States {
    Counts {
        counts: Vec<u64>,
        skips_unbound: bool,
    },
    Sums(Sums),
    Averages(Sums, Vec<u64>),
    /// The term that is in this order to all others.
    Extremes(Vec<Id>, Ordering),
    /// With the value for a group that has none.
    Firsts(Vec<Arrival>, Id),
    Lists(Vec<Vec<Arrival>>),
}

impl States {
    pub fn new(fold: &Fold) -> Self {
        match fold {
            Fold::Rows | Fold::Count => Self::Counts {
                counts: Vec::new(),
                skips_unbound: matches!(fold, Fold::Count),
            },
            Fold::Sum => Self::Sums(Sums::default()),
            Fold::Average => Self::Averages(Sums::default(), Vec::new()),
            Fold::Min => Self::Extremes(Vec::new(), Ordering::Less),
            Fold::Max => Self::Extremes(Vec::new(), Ordering::Greater),
            Fold::Sample(none) => Self::Firsts(Vec::new(), *none),
            Fold::Concat { .. } => Self::Lists(Vec::new()),
        }
    }

    pub fn resize(&mut self, groups: usize) {
        match self {
            Self::Counts { counts, .. } => counts.resize(groups, 0),
            Self::Sums(sums) => sums.resize(groups),
            Self::Averages(sums, counts) => {
                sums.resize(groups);
                counts.resize(groups, 0);
            }
            Self::Extremes(terms, _) => terms.resize(groups, NOTHING),
            Self::Firsts(firsts, none) => firsts.resize(groups, (u64::MAX, *none)),
            Self::Lists(lists) => lists.resize(groups, Vec::new()),
        }
    }

    pub fn add(&mut self, run: &Run<'_>, groups: &[u32], cells: &[Id]) -> Outcome<()> {
        let rows = (groups.iter().zip(cells)).map(|(&group, &id)| (group as usize, id));
        let turn = parallel::turn();
        match self {
            Self::Counts {
                counts,
                skips_unbound,
            } => rows.for_each(|(group, id)| {
                counts[group] += u64::from(id.is_bound() || !*skips_unbound)
            }),
            Self::Sums(sums) => sums.add(run, groups, cells)?,
            Self::Averages(sums, counts) => {
                sums.add(run, groups, cells)?;
                rows.for_each(|(group, _)| counts[group] += 1);
            }
            Self::Extremes(terms, wanted) => each_ahead(terms, groups, cells, |best, _, id| {
                offer(run, best, id, *wanted)
            }),
            Self::Firsts(firsts, _) => {
                for (group, id) in rows.filter(|(_, id)| id.is_bound()) {
                    firsts[group] = earlier(firsts[group], (turn, id));
                }
            }
            Self::Lists(lists) => rows.for_each(|(group, id)| lists[group].push((turn, id))),
        }
        Ok(())
    }

    /// Adds groups of the other to groups of this one.
    pub fn absorb(&mut self, run: &Run<'_>, other: &Self, moves: &[(u32, u32)]) -> Outcome<()> {
        let pairs = moves.iter().map(|&(from, to)| (from as usize, to as usize));
        match (self, other) {
            (Self::Counts { counts, .. }, Self::Counts { counts: theirs, .. }) => {
                pairs.for_each(|(from, to)| counts[to] += theirs[from])
            }
            (Self::Sums(sums), Self::Sums(theirs)) => sums.absorb(theirs, moves)?,
            (Self::Averages(sums, counts), Self::Averages(their_sums, their_counts)) => {
                sums.absorb(their_sums, moves)?;
                pairs.for_each(|(from, to)| counts[to] += their_counts[from]);
            }
            (Self::Extremes(terms, wanted), Self::Extremes(theirs, _)) => {
                pairs.for_each(|(from, to)| offer(run, &mut terms[to], theirs[from], *wanted))
            }
            (Self::Firsts(firsts, _), Self::Firsts(theirs, _)) => {
                pairs.for_each(|(from, to)| firsts[to] = earlier(firsts[to], theirs[from]))
            }
            (Self::Lists(lists), Self::Lists(theirs)) => {
                pairs.for_each(|(from, to)| lists[to].extend(&theirs[from]))
            }
            _ => unreachable!("both are of one aggregate"),
        }
        Ok(())
    }

    pub fn finish(self, run: &Run<'_>, fold: &Fold) -> Outcome<Vec<Id>> {
        let id_of = |number: Option<Number>| {
            number.map_or(Id::UNBOUND, |number| run.intern(Value::Number(number)))
        };
        Ok(match self {
            Self::Counts { counts, .. } => {
                let id = |count| Id::integer(count as i64).expect("nobody waits for 2^47 rows");
                counts.into_iter().map(id).collect()
            }
            Self::Sums(sums) => sums.totals(run)?,
            Self::Averages(sums, counts) => {
                let average = |(group, count): (usize, u64)| match sums.total(group)? {
                    Some(sum) if count > 0 => Ok(id_of(Number::calculate(
                        Arithmetic::Divide,
                        &sum,
                        &Number::Integer(count as i64),
                    )?)),
                    none_or_zero => Ok(id_of(none_or_zero)),
                };
                counts
                    .into_iter()
                    .enumerate()
                    .map(average)
                    .collect::<Outcome<_>>()?
            }
            Self::Extremes(terms, _) => (terms
                .into_iter()
                .map(|id| if id == NOTHING { Id::UNBOUND } else { id }))
            .collect(),
            Self::Firsts(firsts, _) => firsts.into_iter().map(|(_, id)| id).collect(),
            Self::Lists(lists) => {
                let text = |list| concatenated(run, list, fold);
                (lists.into_iter().map(text))
                    .map(|text| {
                        text.map_or(Id::UNBOUND, |text| run.intern(Value::String(text.into())))
                    })
                    .collect()
            }
        })
    }
}

/// Folds each cell into the state of its group, while the state for a later cell is fetched.
#[inline(always)]
pub fn each_ahead<T>(
    states: &mut [T],
    groups: &[u32],
    cells: &[Id],
    mut fold: impl FnMut(&mut T, usize, Id),
) {
    const AHEAD: usize = 24;
    for (row, (&group, &id)) in groups.iter().zip(cells).enumerate() {
        if let Some(&later) = groups.get(row + AHEAD) {
            parallel::prefetch(&states[later as usize]);
        }
        fold(&mut states[group as usize], group as usize, id);
    }
}

#[inline(always)]
fn offer(run: &Run<'_>, best: &mut Id, id: Id, wanted: Ordering) {
    // The ids of integers are in their order. No branch depends on the group, which may be far away.
    let is_first = *best == NOTHING;
    if id.as_integer().is_some() & (best.as_integer().is_some() | is_first) {
        let is_better = (id < *best) == (wanted == Ordering::Less);
        *best = if is_first | is_better { id } else { *best };
    } else if id != NOTHING
        && best.is_bound()
        && (is_first || !id.is_bound() || run.order_of(id, *best) == wanted)
    {
        *best = id;
    }
}

fn earlier(known: Arrival, new: Arrival) -> Arrival {
    if new.0 < known.0 { new } else { known }
}

fn concatenated(run: &Run<'_>, mut list: Vec<Arrival>, fold: &Fold) -> Option<String> {
    let Fold::Concat {
        separator,
        is_distinct,
    } = fold
    else {
        unreachable!("no other aggregate keeps lists")
    };
    list.sort_by_key(|(turn, _)| *turn);
    let mut ids: Vec<Id> = list.into_iter().map(|(_, id)| id).collect();
    if *is_distinct {
        ids = crate::run::batch::gather(&ids, &RowSet::new(1).add(&[&ids[..]], ids.len()));
    }
    let mut text = String::new();
    for (at, id) in ids.into_iter().enumerate() {
        text += if at > 0 { separator } else { "" };
        text += &run.value(id)?.text()?;
    }
    Some(text)
}
