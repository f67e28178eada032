//! Putting steps together.

use super::scopes::{Planned, Planner};
use super::{Action, Group, Needs, Place, Set, Step, Triple};

impl Planner<'_> {
    pub(super) fn next_number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers - 1
    }

    pub(super) fn add(
        &mut self,
        steps: &mut Vec<Step>,
        action: Action,
        needs: Needs,
        reads: Set,
        binds: Set,
    ) {
        steps.push(Step {
            action,
            needs,
            uses: reads.with(&binds),
            binds,
            covers: [steps.len()].into(),
            number: self.next_number(),
        });
    }

    /// A step that can run at any time.
    pub(super) fn add_match(&mut self, steps: &mut Vec<Step>, action: Action, places: &[Place]) {
        let binds = places.iter().filter_map(|place| place.slot()).collect();
        self.add(steps, action, Needs::default(), Set::default(), binds);
    }

    pub(super) fn add_triple(&mut self, steps: &mut Vec<Step>, triple: Triple) {
        let places = [
            triple.graph,
            triple.subject,
            triple.predicate,
            triple.object,
        ];
        self.add_match(steps, Action::Triple(triple), &places);
    }

    pub(super) fn add_union(&mut self, steps: &mut Vec<Step>, branches: Vec<Group>) {
        let (mut uses, mut binds) = (Set::default(), Set::default());
        for branch in &branches {
            uses.add(&branch.uses);
            binds.add(&branch.binds);
        }
        self.add(
            steps,
            Action::Union(branches),
            Needs::default(),
            uses,
            binds,
        );
    }

    /// For steps that may be cheaper to compute once than for each row.
    pub(super) fn add_apart(
        &mut self,
        steps: &mut Vec<Step>,
        plan: impl FnOnce(&mut Self, &mut Vec<Step>) -> Planned<()>,
    ) -> Planned<()> {
        let group = self.group(plan)?;
        self.add_union(steps, vec![group]);
        Ok(())
    }

    pub(super) fn group(
        &mut self,
        plan: impl FnOnce(&mut Self, &mut Vec<Step>) -> Planned<()>,
    ) -> Planned<Group> {
        let reads_before = self.reads_of_given;
        let mut steps = Vec::new();
        plan(self, &mut steps)?;
        if let Place::Slot(name) = self.graph {
            let binds_name = |step: &Step| match &step.action {
                Action::Triple(_) | Action::Union(_) => step.binds.has(name),
                _ => false,
            };
            if !steps.iter().any(binds_name) {
                self.add_match(&mut steps, Action::Graph(self.graph), &[self.graph]);
            }
        }
        let mut group = self.group_of(steps);
        group.stands_alone = self.reads_of_given == reads_before;
        self.add_shortcuts(&mut group);
        Ok(group)
    }

    pub(super) fn group_of(&mut self, steps: Vec<Step>) -> Group {
        let union = |of: fn(&Step) -> &Set| steps.iter().flat_map(|step| of(step).iter()).collect();
        Group {
            required: (0..steps.len()).collect(),
            uses: union(|step| &step.uses),
            binds: union(|step| &step.binds),
            steps,
            stands_alone: true,
            number: self.next_number(),
        }
    }
}
