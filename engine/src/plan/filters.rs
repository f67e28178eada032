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
    /// the rest of the condition. Keys that the left side must bind are added to `steps` and `view`.
    pub(super) fn with_condition(
        &mut self,
        (left, view, steps): (&Operand<'a>, &mut View<'a>, &mut Vec<Step>),
        pattern: &'a Pattern,
        condition: Option<&'a Parsed>,
        both: &View<'a>,
    ) -> Planned<(Group, Option<Expression>)> {
        let is_own = |part: &&Parsed| {
            !is_volatile(part) && read_by(part).iter().all(|read| is_certain(pattern, read))
        };
        let (own, rest): (Vec<_>, _) = condition.into_iter().flat_map(conjuncts).partition(is_own);
        let mut keys = Vec::new();
        for part in &rest {
            if let Some([outer, inner]) = self.across([left.pattern, pattern], part) {
                let key = self.fresh_slot();
                view.slots.insert(key);
                view.needs.steps.insert(steps.len());
                self.add_key(left, outer, key, false, steps)?;
                keys.push((inner, key));
            }
        }
        let group = self.group(|planner, steps| {
            planner.pattern(pattern, steps)?;
            let operand = Operand {
                pattern,
                steps: 0..steps.len(),
            };
            (own.into_iter()).try_for_each(|part| planner.add_filter(&operand, part, steps))?;
            (keys.into_iter())
                .try_for_each(|(side, key)| planner.add_key(&operand, side, key, true, steps))
        })?;
        self.row_mark = None;
        let rest = self.expressions(rest, both)?;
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
        if !self.add_as_join(operand, condition, &view, steps)? {
            self.add_keys(operand, condition, &view, steps)?;
            let filter = Action::Filter(self.expression(condition, &view)?);
            self.add(steps, filter, view.needs, view.slots, Set::default());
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
