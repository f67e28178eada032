//! Which step a batch takes next.
//!
//! The choice depends on the batch and the store alone, never on what other threads have done, so
//! rows come in the same order each time.

use super::batch::rows_where;
use super::estimates::{Estimate, Options, State, is_urgent, rank};
use super::lookup::Matches;
use super::{Batch, Outcome, Run};
use crate::plan::{Action, Group, Place, Set, Step};
use smallvec::{SmallVec, smallvec};

/// How many rows are tried on each triple pattern, to see how many matches they have.
const SAMPLE: usize = 24;
/// A row changes to another step if that saves it this many matches, and at least half.
const WORTH_CHANGING: usize = 8;

type Choice<'g> = SmallVec<[(&'g Step, Batch); 1]>;

impl Run<'_> {
    pub(super) fn choose<'g>(
        &self,
        group: &'g Group,
        left: &Set,
        batch: Batch,
    ) -> Outcome<Choice<'g>> {
        let state = State {
            left: left.clone(),
            bound: batch.full_slots(),
            rows: batch.expected_rows(),
        };
        let touched = batch.slots();
        let ready: SmallVec<[&Step; 8]> = state.ready(group, &touched).collect();
        let ordered = || {
            group
                .ordered_step()
                .filter(|&at| left.has(at))
                .map(|at| &group.steps[at])
        };
        let obvious = (ready.iter().copied())
            .find(|step| ready.len() == 1 || is_urgent(step))
            .or_else(|| ordered().filter(|_| state.rows == 1.0));
        if let Some(step) = obvious {
            return Ok(smallvec![(step, batch)]);
        }

        // A slot that only some rows bind narrows a join as well.
        let state = State {
            bound: touched,
            ..state
        };
        let mut options = Options::new();
        let sample = sample_of(&batch);
        for step in ready {
            options.push((step, self.measured(group, step, &state, &sample)?));
        }
        let step = self.cheapest(group, &state, &mut options)?;
        let mut rivals = options.iter().map(|option| option.0);
        match rivals.find(|rival| close_a_cycle([step, rival], group, &state)) {
            Some(rival) => self.row_by_row(group, [step, rival], batch),
            None => Ok(smallvec![(step, batch)]),
        }
    }

    /// A part that looks best is computed, and must then still be best with the matches that it has.
    fn cheapest<'g>(
        &self,
        group: &'g Group,
        state: &State,
        options: &mut Options<'g>,
    ) -> Outcome<&'g Step> {
        let mut computed = Set::default();
        loop {
            rank(options, state.rows);
            let step = match options[0] {
                (step, Estimate { fan, work, setup })
                    if fan <= 1.0 && work + setup / state.rows <= 4.0 =>
                {
                    step
                }
                _ => self.best(group, state, options)?.0,
            };
            if !matches!(step.action, Action::Part { .. }) || computed.has(step.number) {
                return Ok(step);
            }
            computed.insert(step.number);
            let fan = self.rows_of_part(group, step)?.rows_for(&state.bound);
            options.retain(|option| option.0.number != step.number);
            options.push((step, Estimate::of_fan(fan)));
        }
    }

    fn measured(
        &self,
        group: &Group,
        step: &Step,
        state: &State,
        sample: &Batch,
    ) -> Outcome<Estimate> {
        if matches!(step.action, Action::Triple(_)) && step.binds.meets(&state.bound) {
            if let Some(counts) = self.counts(step, sample)? {
                let matches = counts.iter().sum::<usize>() as f64;
                return Ok(Estimate::of_fan(matches.max(0.25) / sample.len as f64));
            }
        }
        self.of_step(group, step, &state.bound, state.rows)
    }

    /// Sends each row to the step at which it has fewer matches. Around a cycle this is the generic
    /// join (Ngo, Ré and Rudra), which never lists all pairs of a hub's neighbours.
    fn row_by_row<'g>(
        &self,
        group: &Group,
        [step, rival]: [&'g Step; 2],
        batch: Batch,
    ) -> Outcome<Choice<'g>> {
        let own = self.counts(step, &batch)?.unwrap_or_default();
        let total: usize = own.iter().sum();
        let setup = self
            .of_step(group, rival, &batch.full_slots(), batch.expected_rows())?
            .setup;
        let could_pay = total > 4 * batch.len && total as f64 * batch.siblings > setup;
        let theirs = if could_pay {
            self.counts(rival, &batch)?
        } else {
            None
        };
        let Some(theirs) = theirs else {
            return Ok(smallvec![(step, batch)]);
        };
        let changes = |row: usize| own[row] >= 2 * theirs[row] + WORTH_CHANGING;
        let part =
            |is_changed| batch.select(&rows_where(batch.len, |row| changes(row) == is_changed));
        let parts = [(step, part(false)), (rival, part(true))];
        Ok(parts.into_iter().filter(|(_, rows)| rows.len > 0).collect())
    }

    /// About how many matches each row has, if indexes tell.
    fn counts(&self, step: &Step, batch: &Batch) -> Outcome<Option<Vec<usize>>> {
        let mut counts = vec![0; batch.len];
        let is_told = self.count(step, batch, &mut |matches| {
            for (count, [start, end]) in counts.iter_mut().zip(matches.spans) {
                *count += (end - start) as usize;
            }
        })?;
        Ok(is_told.then_some(counts))
    }

    fn count(&self, step: &Step, batch: &Batch, add: &mut dyn FnMut(Matches<'_>)) -> Outcome<bool> {
        let bound = batch.full_slots();
        match &step.action {
            _ if !batch.slots().among(&step.binds).is_within(&bound) => return Ok(false),
            Action::Triple(triple) => {
                if let (Place::Slot(_), _) | (_, Place::Slot(_)) = (triple.graph, triple.predicate)
                {
                    return Ok(false);
                }
                self.match_triple(triple, batch, |matches, _| {
                    add(matches);
                    Outcome::Ok(())
                })?;
            }
            Action::Rows(rows) if rows.parameters.is_empty() => {
                let pieces = self.rows_of(step, rows)?.pieces(&bound);
                pieces.iter().for_each(|piece| add(piece.matches(batch)));
            }
            Action::Union(branches) => {
                for branch in branches {
                    let mut joined = branch.steps.iter().filter(|step| step.binds.meets(&bound));
                    match joined.next() {
                        Some(first) if self.count(first, batch, add)? => {}
                        _ => return Ok(false),
                    }
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

fn sample_of(batch: &Batch) -> Batch {
    if batch.len <= SAMPLE {
        return batch.clone();
    }
    let rows = (0..SAMPLE).map(|at| ((2 * at + 1) * batch.len / (2 * SAMPLE)) as u32);
    batch.gather(&rows.collect::<Vec<_>>())
}

/// Whether both steps start from bound slots, and the steps that are left lead from one to the other.
fn close_a_cycle([step, rival]: [&Step; 2], group: &Group, state: &State) -> bool {
    let joins = |step: &Step| {
        matches!(
            step.action,
            Action::Triple(_) | Action::Rows(_) | Action::Union(_)
        ) && step.binds.meets(&state.bound)
    };
    if step.number == rival.number || !joins(step) || !joins(rival) {
        return false;
    }
    let mut reached = step.binds.without(&state.bound);
    loop {
        if rival.binds.meets(&reached) {
            return true;
        }
        let before = reached.len();
        for other in state.left.iter().map(|at| &group.steps[at]) {
            if other.binds.meets(&reached) {
                reached.add(&other.binds.without(&state.bound));
            }
        }
        if reached.len() == before {
            return false;
        }
    }
}
