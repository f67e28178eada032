//! FILTER and BIND as steps.

use super::scopes::{Operand, Planned, Planner, View};
use super::variables::{is_certain, is_volatile, read_by};
use super::{Action, Draw, Expression, Group, Needs, Set, Step};
use oxrdf::Variable;
use spargebra::algebra::{Expression as Parsed, GraphPattern as Pattern};

/// The parts of `a && b && ...`. A row passes if it passes each.
fn conjuncts(condition: &Parsed) -> Vec<&Parsed> {
    match condition {
        Parsed::And(a, b) => [conjuncts(a), conjuncts(b)].concat(),
        _ => vec![condition],
    }
}

impl<'a> Planner<'a> {
    pub(super) fn filter(
        &mut self,
        patterns: [&'a Pattern; 2],
        condition: &'a Parsed,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        self.reading(
            patterns,
            &read_by(condition),
            steps,
            |planner, operand, steps| {
                planner.row_mark = None;
                let add = |part| planner.add_filter(operand, part, steps);
                conjuncts(condition).into_iter().try_for_each(add)
            },
        )
    }

    /// The right side of an OPTIONAL, with those parts of the condition that concern it alone, and
    /// the rest of the condition.
    pub(super) fn with_condition(
        &mut self,
        pattern: &'a Pattern,
        condition: Option<&'a Parsed>,
        view: &View<'a>,
    ) -> Planned<(Group, Option<Expression>)> {
        let is_own = |part: &&Parsed| {
            !is_volatile(part) && read_by(part).iter().all(|read| is_certain(pattern, read))
        };
        let (own, rest): (Vec<_>, _) = condition.into_iter().flat_map(conjuncts).partition(is_own);
        let group = self.group(|planner, steps| {
            planner.pattern(pattern, steps)?;
            let operand = Operand {
                pattern,
                steps: 0..steps.len(),
            };
            (own.into_iter()).try_for_each(|part| planner.add_filter(&operand, part, steps))
        })?;
        self.row_mark = None;
        let rest = self.expressions(rest, view)?;
        let condition = (!rest.is_empty()).then_some(Expression::Connective(false, rest));
        Ok((group, condition))
    }

    fn add_filter(
        &mut self,
        operand: &Operand<'a>,
        condition: &'a Parsed,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let view = self.view_for(operand, condition, steps);
        let filter = self.expression(condition, &view)?;
        // A test for one term is a join, and so may come before the triples that it narrows.
        let is_iri = |side: &Parsed| matches!(side, Parsed::NamedNode(_));
        let names_iri = matches!(condition, Parsed::Equal(a, b) if is_iri(a) || is_iri(b));
        let sides = match &filter {
            Expression::SameTerm(sides) => Some(&**sides),
            Expression::Compare(_, sides) if names_iri => Some(&**sides),
            _ => None,
        };
        match sides.filter(|_| view.slots.is_within(&view.needs.slots)) {
            Some(&[Expression::Slot(a), Expression::Slot(b)]) if a != b => {
                self.add_same(steps, a, b)
            }
            Some(
                &[Expression::Slot(slot), Expression::Constant(id)]
                | &[Expression::Constant(id), Expression::Slot(slot)],
            ) if id.is_bound() => {
                let bind = Action::Bind(slot, Expression::Constant(id));
                self.add(steps, bind, Needs::default(), Set::default(), [slot].into());
            }
            _ => self.add(
                steps,
                Action::Filter(filter),
                view.needs,
                view.slots,
                Set::default(),
            ),
        }
        Ok(())
    }

    pub(super) fn bind(
        &mut self,
        patterns: [&'a Pattern; 2],
        target: &'a Variable,
        value: &'a Parsed,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        self.reading(
            patterns,
            &read_by(value),
            steps,
            |planner, operand, steps| {
                let target = planner.slot(target);
                let mut view = planner.view_for(operand, value, steps);
                if is_volatile(value) {
                    let mark = planner.mark_rows(&view.needs, steps);
                    view.slots.insert(mark);
                    view.needs.steps.extend(operand.steps.start..steps.len());
                }
                match planner.expression(value, &view)? {
                    Expression::Slot(source) if view.needs.slots.has(source) => {
                        planner.add_same(steps, source, target)
                    }
                    value => {
                        let bind = Action::Bind(target, value);
                        planner.add(steps, bind, view.needs, view.slots, [target].into());
                    }
                }
                Ok(())
            },
        )
    }

    fn mark_rows(&mut self, needs: &Needs, steps: &mut Vec<Step>) -> usize {
        if let Some(mark) = self.row_mark {
            return mark;
        }
        let mark = self.fresh_slot();
        let draw = Action::Bind(mark, Expression::Draw(Draw::Mark));
        self.add(steps, draw, needs.clone(), Set::default(), [mark].into());
        *self.row_mark.insert(mark)
    }

    fn view_for(&mut self, operand: &Operand<'a>, value: &'a Parsed, steps: &[Step]) -> View<'a> {
        let mut view = self.view(operand, &read_by(value), steps);
        if is_volatile(value) {
            view.needs.steps.extend(operand.steps.clone());
        }
        view
    }
}
