//! Which slot a variable has at each place in a pattern, and what a step there may read.

use super::variables::{binders, is_certain};
use super::{Action, Cases, Expression, Needs, Place, Set, Slot, Step};
use crate::store::DEFAULT_GRAPH;
use crate::terms::Terms;
use crate::{Fault, Map};
use oxrdf::{BlankNode, Variable};
use spargebra::algebra::GraphPattern as Pattern;

pub type Planned<T> = Result<T, Fault>;

#[derive(Clone, Copy)]
pub struct Name {
    pub slot: Slot,
    /// How many places in the pattern may bind the slot.
    pub binders: usize,
}

/// The variables of a sub-select, or of the pattern of an EXISTS or MINUS.
pub struct Scope<'a> {
    pub root: &'a Pattern,
    pub names: Map<&'a Variable, Name>,
    /// Those that an EXISTS has from the row that it tests. They act as constants.
    pub given: Vec<&'a Variable>,
}

/// Makes the plan of one pattern.
pub struct Planner<'a> {
    pub terms: &'a mut Terms,
    pub(super) base: Option<&'a str>,
    pub(super) cases_met: &'a Cases,
    pub(super) scope: Scope<'a>,
    pub(super) blank_nodes: Map<&'a BlankNode, Slot>,
    pub(super) graph: Place,
    /// Nothing is joined to the pattern at hand, so each of its rows is made once.
    pub(super) is_outermost: bool,
    /// Tells the rows of a run of BINDs apart, for `BNODE` with a label.
    pub(super) row_mark: Option<Slot>,
    pub(super) reads_of_given: usize,
    slots: usize,
    /// How many groups and steps there are.
    pub numbers: usize,
    pub makes_blank_nodes: bool,
}

/// The steps of the pattern that a FILTER, BIND, OPTIONAL or MINUS applies to.
pub struct Operand<'a> {
    pub pattern: &'a Pattern,
    pub steps: std::ops::Range<usize>,
}

/// What one step reads. All other variables are unbound to it.
#[derive(Clone, Default)]
pub struct View<'a> {
    pub variables: Map<&'a Variable, Slot>,
    /// Their slots, and that of the active graph.
    pub slots: Set,
    /// Those that are bound in every row.
    pub certain: Set,
    pub needs: Needs,
}

impl<'a> Planner<'a> {
    pub fn new(
        root: &'a Pattern,
        base: Option<&'a str>,
        cases_met: &'a Cases,
        terms: &'a mut Terms,
    ) -> Self {
        Self {
            terms,
            base,
            cases_met,
            scope: Scope {
                root,
                names: Map::default(),
                given: Vec::new(),
            },
            blank_nodes: Map::default(),
            graph: Place::Fixed(DEFAULT_GRAPH),
            is_outermost: true,
            row_mark: None,
            reads_of_given: 0,
            slots: 0,
            numbers: 0,
            makes_blank_nodes: false,
        }
    }

    pub fn fresh_slot(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    pub fn slot(&mut self, variable: &'a Variable) -> Slot {
        self.name(variable).slot
    }

    pub(super) fn name(&mut self, variable: &'a Variable) -> Name {
        if let Some(name) = self.scope.names.get(variable) {
            return *name;
        }
        let name = Name {
            slot: self.fresh_slot(),
            binders: binders(self.scope.root, variable),
        };
        self.scope.names.insert(variable, name);
        name
    }

    pub(super) fn is_given(&self, variable: &Variable) -> bool {
        self.scope.given.contains(&variable)
    }

    pub(super) fn within<T>(&mut self, scope: Scope<'a>, plan: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let planned = plan(self);
        self.scope = outer;
        planned
    }

    pub(super) fn placed<T>(&mut self, is_outermost: bool, plan: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_outermost, is_outermost);
        let planned = plan(self);
        self.is_outermost = before;
        planned
    }

    /// Plans `whole`, which is a step that reads `reads` from the rows of `pattern`.
    ///
    /// The step must not see what another part of the query binds. So a variable that the pattern
    /// may leave unbound gets a slot of its own, which is joined to the usual one afterwards.
    pub(super) fn reading(
        &mut self,
        [whole, pattern]: [&'a Pattern; 2],
        reads: &[&'a Variable],
        steps: &mut Vec<Step>,
        plan_step: impl FnOnce(&mut Self, &Operand<'a>, &mut Vec<Step>) -> Planned<()>,
    ) -> Planned<()> {
        let mut shielded = Vec::new();
        for &variable in reads {
            let (usual, inside) = (self.name(variable), binders(whole, variable));
            if usual.binders != inside
                && binders(pattern, variable) > 0
                && !is_certain(pattern, variable)
                && !self.is_given(variable)
            {
                let own = Name {
                    slot: self.fresh_slot(),
                    binders: inside,
                };
                self.scope.names.insert(variable, own);
                shielded.push((variable, usual, own.slot));
            }
        }
        let first = steps.len();
        self.pattern(pattern, steps)?;
        let operand = Operand {
            pattern,
            steps: first..steps.len(),
        };
        plan_step(self, &operand, steps)?;
        for (variable, usual, own) in shielded {
            self.scope.names.insert(variable, usual);
            let needs = Needs {
                steps: binding(own, steps, first..steps.len()),
                ..Needs::default()
            };
            let copy = Action::Bind(usual.slot, Expression::Slot(own));
            self.add(steps, copy, needs, [own].into(), [usual.slot].into());
        }
        Ok(())
    }

    pub(super) fn view(
        &mut self,
        operand: &Operand<'a>,
        reads: &[&'a Variable],
        steps: &[Step],
    ) -> View<'a> {
        let mut view = View::default();
        view.slots.extend(self.graph.slot());
        view.needs.slots.extend(self.graph.slot());
        for &variable in reads {
            if binders(operand.pattern, variable) == 0 && !self.is_given(variable) {
                continue;
            }
            let slot = self.slot(variable);
            view.variables.insert(variable, slot);
            view.slots.insert(slot);
            if is_certain(operand.pattern, variable) {
                view.certain.insert(slot);
                view.needs.slots.insert(slot);
                continue;
            }
            (view.needs.steps).add(&binding(slot, steps, operand.steps.clone()));
            if self.is_given(variable) {
                view.certain.insert(slot);
                self.reads_of_given += 1;
            }
        }
        view
    }

    /// What may be read from the finished rows of a pattern.
    pub(super) fn final_view(&mut self, pattern: &'a Pattern, reads: &[&'a Variable]) -> View<'a> {
        let steps = 0..0;
        self.view(&Operand { pattern, steps }, reads, &[])
    }
}

fn binding(slot: Slot, steps: &[Step], among: std::ops::Range<usize>) -> Set {
    among.filter(|&at| steps[at].binds.has(slot)).collect()
}
