//! Short cuts: steps that stand for several others, matched by themselves and then indexed. A run
//! takes one only where that is cheaper.

use super::scopes::Planner;
use super::{Action, Group, Needs, Rows, Set, Slot, Source, Step};
use std::collections::BTreeMap;

impl Planner<'_> {
    pub(super) fn add_shortcuts(&mut self, group: &mut Group) {
        let (stars, parts) = (self.stars(&group.steps), self.parts(&group.steps));
        for (action, covers) in stars.into_iter().chain(parts) {
            let binds = binds_of(&group.steps, &covers);
            group.steps.push(Step {
                action,
                needs: Needs::default(),
                uses: binds.clone(),
                binds,
                covers,
                number: self.next_number(),
            });
        }
    }

    /// A table with a node for each row has no index on two of its columns. A star gives it one.
    fn stars(&mut self, steps: &[Step]) -> Vec<(Action, Set)> {
        let mut stars = BTreeMap::<Slot, Vec<_>>::new();
        for (at, step) in steps.iter().enumerate() {
            if let Action::Triple(triple) = step.action {
                if let Some(subject) = triple.subject.slot() {
                    stars.entry(subject).or_default().push((at, triple));
                }
            }
        }
        stars.retain(|_, members| {
            let objects = members.iter().filter_map(|(_, own)| own.object.slot());
            objects.count() > 1
        });
        let star = |(subject, members): (Slot, Vec<_>)| {
            let mut steps = Vec::new();
            (members.iter()).for_each(|&(_, triple)| self.add_triple(&mut steps, triple));
            let group = self.group_of(steps);
            let covers = members.iter().map(|&(at, _)| at).collect();
            (Action::Star { group, subject }, covers)
        };
        stars.into_iter().map(star).collect()
    }

    fn parts(&self, steps: &[Step]) -> Vec<(Action, Set)> {
        let given = self.scope.given.iter();
        let given: Set = given.map(|name| self.scope.names[name].slot).collect();
        let stands_alone =
            |step: &Step| matches!(step.action, Action::Triple(_)) || !step.uses.meets(&given);
        let keyed = (0..steps.len()).filter_map(|last| keyed(steps, last));
        (keyed.chain(islands(steps)))
            .filter(|(_, covers)| covers.iter().all(|at| stands_alone(&steps[at])))
            .collect()
    }
}

/// A BIND or an OPTIONAL can test the slots that it adds, but not look them up. This part can: it has
/// the steps that it takes to compute them.
fn keyed(steps: &[Step], last: usize) -> Option<(Action, Set)> {
    if !matches!(
        steps[last].action,
        Action::Bind(..) | Action::Optional { .. }
    ) {
        return None;
    }
    let mut covers = Set::default();
    gather(steps, last, &mut covers)?;
    let inputs = binds_of(steps, &covers.without(&[last].into()));
    // A triple that adds no slot may link those that do.
    covers.extend((0..last).filter(|&at| {
        matches!(steps[at].action, Action::Triple(_)) && steps[at].binds.is_within(&inputs)
    }));
    let key = steps[last].binds.without(&inputs);
    (covers.len() > 1 && !key.is_empty()).then_some((Action::Part { key: Some(key) }, covers))
}

/// The sets of steps that only tests link to the others. Each gives the same rows for all of theirs.
fn islands(steps: &[Step]) -> Vec<(Action, Set)> {
    let (tests, joins): (Vec<_>, Vec<_>) =
        (0..steps.len()).partition(|&at| steps[at].binds.is_empty());
    let mut islands: Vec<(Set, Set)> = Vec::new();
    for at in joins {
        let (mut slots, mut covers) = (steps[at].uses.clone(), Set::from([at]));
        islands.retain(|(their_slots, theirs)| {
            let is_linked = their_slots.meets(&steps[at].uses);
            if is_linked {
                slots.add(their_slots);
                covers.add(theirs);
            }
            !is_linked
        });
        islands.push((slots, covers));
    }
    if islands.len() < 2 {
        return Vec::new();
    }
    let whole = |(slots, mut covers): (Set, Set)| {
        let is_served = |at: usize, covers: &Set| steps[at].needs.steps.is_within(covers);
        for &at in &tests {
            let reads = &steps[at].uses;
            if !reads.is_empty() && reads.is_within(&slots) && is_served(at, &covers) {
                covers.insert(at);
            }
        }
        let drops_rows =
            |at: usize| matches!(steps[at].action, Action::Triple(own) if own.is_loop());
        let is_worth_it = covers.len() > 1 || covers.iter().any(drops_rows);
        (is_worth_it && covers.iter().all(|at| is_served(at, &covers)))
            .then_some((Action::Part { key: None }, covers))
    };
    islands.into_iter().filter_map(whole).collect()
}

fn binds_of(steps: &[Step], chosen: &Set) -> Set {
    chosen
        .iter()
        .flat_map(|at| steps[at].binds.iter())
        .collect()
}

/// Adds a step, and earlier ones that give it all that it needs, if there are such.
fn gather(steps: &[Step], last: usize, part: &mut Set) -> Option<()> {
    if part.has(last) {
        return Some(());
    }
    let step = &steps[last];
    (step.needs.steps.iter()).try_for_each(|at| gather(steps, at, part))?;
    let source = match step.action {
        Action::Same(a, b) => vec![[a, b].into()],
        _ => step.needs.slots.iter().map(|slot| [slot].into()).collect(),
    };
    for any_of in source {
        let binders = (0..last).filter(|&at| always_bound(&steps[at]).meets(&any_of));
        gather(steps, binders.max_by_key(|&at| part.has(at))?, part)?;
    }
    part.insert(last);
    Some(())
}

/// Slots that no row lacks after the step.
fn always_bound(step: &Step) -> Set {
    let of_group = |group: &Group| -> Set {
        let steps = group.required.iter().map(|at| &group.steps[at]);
        steps.fold(Set::default(), |all, step| all.with(&always_bound(step)))
    };
    match &step.action {
        Action::Triple(_) | Action::Walk(_) | Action::Graph(_) | Action::Same(..) => {
            step.binds.clone()
        }
        Action::Union(branches) => {
            (branches.iter()).fold(step.binds.clone(), |all, group| all.among(&of_group(group)))
        }
        Action::Rows(Rows { source, .. }) => step.binds.among(&match source {
            Source::Values(rows) => rows.full_slots(),
            Source::Select(select) => of_group(&select.group),
            Source::Aggregation(aggregation) => of_group(&aggregation.group),
            Source::Windows { group, .. } => of_group(group),
        }),
        _ => Set::default(),
    }
}
