//! A condition that says two things are equal is a join, and is planned as one.

use super::scopes::{Operand, Planned, Planner, View};
use super::variables::{binders, has_exists, is_certain, is_volatile, read_by};
use super::{Action, Expression, Needs, Place, Set, Slot, Source, Step};
use crate::run::{Batch, Column};
use crate::terms::Id;
use oxrdf::Variable;
use spargebra::algebra::{Expression as Parsed, GraphPattern as Pattern};

/// Both sides of an `=` or `sameTerm`, if each gives the same value whenever it is computed.
pub fn sides(condition: &Parsed) -> Option<[&Parsed; 2]> {
    match condition {
        _ if is_volatile(condition) || has_exists(condition) => None,
        Parsed::Equal(a, b) | Parsed::SameTerm(a, b) => Some([a, b]),
        _ => None,
    }
}

/// The variable that a condition tests, if only the listed constants pass.
fn choices(condition: &Parsed) -> Option<(&Variable, Vec<&Parsed>)> {
    let is_iri = |side: &Parsed| matches!(side, Parsed::NamedNode(_));
    match condition {
        Parsed::Or(a, b) => {
            let ((variable, some), (same, more)) = (choices(a)?, choices(b)?);
            (variable == same).then(|| (variable, [some, more].concat()))
        }
        Parsed::In(needle, list) => match &**needle {
            Parsed::Variable(variable) if list.iter().all(is_iri) => {
                Some((variable, list.iter().collect()))
            }
            _ => None,
        },
        _ => {
            let ([Parsed::Variable(variable), term] | [term, Parsed::Variable(variable)]) =
                sides(condition)?
            else {
                return None;
            };
            let is_term = matches!(
                (condition, term),
                (Parsed::SameTerm(..), Parsed::Literal(_))
            );
            (is_iri(term) || is_term).then(|| (variable, vec![term]))
        }
    }
}

impl<'a> Planner<'a> {
    /// Adds a step that does all that the condition does, and may run before what it narrows. Tells
    /// whether there is one.
    pub(super) fn add_as_join(
        &mut self,
        operand: &Operand<'a>,
        condition: &'a Parsed,
        view: &View<'a>,
        steps: &mut Vec<Step>,
    ) -> Planned<bool> {
        let certain = |variable: &Variable| {
            (view.variables.get(variable).copied()).filter(|&slot| view.needs.slots.has(slot))
        };
        if let Some((variable, terms)) = choices(condition) {
            let Some(slot) = certain(variable) else {
                return Ok(false);
            };
            let ids = self.expressions(terms, view)?.into_iter();
            let ids = ids.filter_map(|term| match term {
                Expression::Constant(id) => Some(id),
                _ => None,
            });
            self.add_choices(slot, ids.collect(), steps);
            return Ok(true);
        }
        let Some([Parsed::Variable(a), Parsed::Variable(b)]) = sides(condition) else {
            return Ok(false);
        };
        let (Some(a), Some(b)) = (certain(a), certain(b)) else {
            return Ok(false);
        };
        // A subject is no literal, so it equals only itself.
        let has_subject = |step: &Step| match step.action {
            Action::Triple(triple) => [a, b].map(Place::Slot).contains(&triple.subject),
            _ => false,
        };
        let is_same = matches!(condition, Parsed::SameTerm(..))
            || steps[operand.steps.clone()].iter().any(has_subject);
        if !is_same || a == b {
            return Ok(false);
        }
        self.add_same(steps, a, b);
        Ok(true)
    }

    fn add_choices(&mut self, slot: Slot, mut ids: Vec<Id>, steps: &mut Vec<Step>) {
        ids.sort_unstable();
        ids.dedup();
        if let [id] = ids[..] {
            let bind = Action::Bind(slot, Expression::Constant(id));
            return self.add(steps, bind, Needs::default(), Set::default(), [slot].into());
        }
        let mut rows = Batch::of_length(ids.len());
        rows.set(slot, Column::new(ids));
        self.add_rows(steps, Source::Values(rows), Set::default(), [slot].into());
    }

    /// Binds one slot to the key of each side, if the sides come from different steps. The condition
    /// must still be tested.
    pub(super) fn add_keys(
        &mut self,
        operand: &Operand<'a>,
        condition: &'a Parsed,
        view: &View<'a>,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let Some(sides) = sides(condition) else {
            return Ok(());
        };
        let reads: Set = view.variables.values().copied().collect();
        let has_both = |step: &Step| {
            matches!(step.action, Action::Triple(_) | Action::Rows(_))
                && reads.is_within(&step.binds)
        };
        let [left, right] = sides.map(read_by);
        let are_apart =
            !left.is_empty() && !right.is_empty() && !left.iter().any(|v| right.contains(v));
        if are_apart && !steps[operand.steps.clone()].iter().any(has_both) {
            let key = self.fresh_slot();
            self.add_key(operand, sides[0], key, false, steps)?;
            self.add_key(operand, sides[1], key, true, steps)?;
        }
        Ok(())
    }

    pub(super) fn add_key(
        &mut self,
        operand: &Operand<'a>,
        side: &'a Parsed,
        key: Slot,
        is_second: bool,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let view = self.view(operand, &read_by(side), steps);
        let value = Expression::Key {
            of: Box::new(self.expression(side, &view)?),
            on_error: Id::of_row(is_second.into()),
        };
        self.add(
            steps,
            Action::Bind(key, value),
            view.needs,
            view.slots,
            [key].into(),
        );
        Ok(())
    }

    /// The sides of an equality in the condition of an OPTIONAL, if the first has its value from the
    /// left pattern alone, and the second from the right.
    pub(super) fn across(
        &self,
        [left, right]: [&Pattern; 2],
        condition: &'a Parsed,
    ) -> Option<[&'a Parsed; 2]> {
        let is_from = |own, other, side: &Parsed| {
            let reads = read_by(side);
            let is_own = |variable: &&Variable| {
                is_certain(own, variable)
                    || (binders(other, variable) == 0 && !self.is_given(variable))
            };
            !reads.is_empty() && reads.iter().all(is_own)
        };
        let [a, b] = sides(condition)?;
        [[a, b], [b, a]]
            .into_iter()
            .find(|&[a, b]| is_from(left, right, a) && is_from(right, left, b))
    }
}
