//! A property path is spelt out as joins and unions, down to its repetitions.

use super::scopes::{Planned, Planner};
use super::{Action, Expression, Needs, Path, Place, Set, Step, Walk};
use crate::store::End;
use spargebra::algebra::PropertyPathExpression as Parsed;
use spargebra::term::TermPattern;

/// One end of a path, and whether it is a constant, or a variable that is given.
type Stop = (Place, bool);

impl<'a> Planner<'a> {
    pub(super) fn path(
        &mut self,
        subject: &'a TermPattern,
        path: &Parsed,
        object: &'a TermPattern,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let [start, end] = [subject, object].map(|term| {
            let place = self.place(term)?;
            let is_given = matches!(term, TermPattern::Variable(name) if self.is_given(name));
            Planned::Ok((place, is_given || place.slot().is_none()))
        });
        self.spell_out([start?, end?], path, steps)
    }

    fn spell_out(&mut self, ends: [Stop; 2], path: &Parsed, steps: &mut Vec<Step>) -> Planned<()> {
        let [from, to] = ends;
        match path {
            Parsed::NamedNode(predicate) => {
                let predicate = Place::Fixed(self.terms.intern_term(predicate));
                self.triple([from.0, to.0], predicate, steps)
            }
            Parsed::Reverse(inner) => self.spell_out([to, from], inner, steps),
            Parsed::Sequence(a, b) => {
                let middle = (Place::Slot(self.fresh_slot()), false);
                self.spell_out([from, middle], a, steps)?;
                self.spell_out([middle, to], b, steps)
            }
            Parsed::Alternative(a, b) => {
                let mut branch =
                    |path| self.group(|planner, steps| planner.spell_out(ends, path, steps));
                let branches = vec![branch(a)?, branch(b)?];
                self.add_union(steps, branches);
                Ok(())
            }
            Parsed::NegatedPropertySet(excluded) => {
                let predicate = self.fresh_slot();
                self.triple([from.0, to.0], Place::Slot(predicate), steps)?;
                let excluded = (excluded.iter().map(|iri| self.terms.intern_term(iri)))
                    .map(Expression::Constant);
                let is_excluded =
                    Expression::In(Expression::Slot(predicate).into(), excluded.collect());
                let needs = Needs {
                    slots: [predicate].into(),
                    ..Needs::default()
                };
                let filter = Action::Filter(Expression::Not(is_excluded.into()));
                self.add(steps, filter, needs, [predicate].into(), Set::default());
                Ok(())
            }
            Parsed::ZeroOrMore(_) | Parsed::OneOrMore(_) | Parsed::ZeroOrOne(_) => {
                self.add_apart(steps, |planner, steps| {
                    planner.add_walk(ends, path, steps);
                    Ok(())
                })
            }
        }
    }

    fn add_walk(&mut self, [from, to]: [Stop; 2], path: &Parsed, steps: &mut Vec<Step>) {
        let walk = Walk {
            graph: self.graph,
            subject: from.0,
            path: self.path_from(path, End::Subject),
            object: to.0,
            has_constant: from.1 || to.1,
        };
        let is_given = |(place, is_constant): Stop| is_constant && place.slot().is_some();
        self.reads_of_given +=
            usize::from(walk.path.may_stay() && (is_given(from) || is_given(to)));
        let graph: Set = self.graph.slot().into_iter().collect();
        let needs = Needs {
            slots: graph.clone(),
            ..Needs::default()
        };
        let binds = from.0.slot().into_iter().chain(to.0.slot()).collect();
        self.add(steps, Action::Walk(walk), needs, graph, binds);
    }

    /// With each `^` moved down to the steps.
    fn path_from(&mut self, path: &Parsed, start: End) -> Path {
        let mut repeat = |path, may_stay, goes_on| Path::Repeat {
            path: Box::new(self.path_from(path, start)),
            may_stay,
            goes_on,
        };
        match path {
            Parsed::ZeroOrMore(inner) => repeat(inner, true, true),
            Parsed::OneOrMore(inner) => repeat(inner, false, true),
            Parsed::ZeroOrOne(inner) => repeat(inner, true, false),
            Parsed::NamedNode(iri) => Path::Step(start, self.terms.intern_term(iri)),
            Parsed::NegatedPropertySet(excluded) => {
                let excluded = excluded.iter().map(|iri| self.terms.intern_term(iri));
                Path::StepExcept(start, excluded.collect())
            }
            Parsed::Reverse(inner) => self.path_from(inner, start.other()),
            Parsed::Alternative(a, b) => {
                Path::Alternative(Box::new([a, b].map(|part| self.path_from(part, start))))
            }
            Parsed::Sequence(a, b) => {
                let parts = if start == End::Subject {
                    [a, b]
                } else {
                    [b, a]
                };
                Path::Sequence(Box::new(parts.map(|part| self.path_from(part, start))))
            }
        }
    }
}

impl Path {
    /// Whether it leads from each node to itself, in no steps.
    pub fn may_stay(&self) -> bool {
        match self {
            Self::Step(..) | Self::StepExcept(..) => false,
            Self::Sequence(parts) => parts.iter().all(Self::may_stay),
            Self::Alternative(parts) => parts.iter().any(Self::may_stay),
            Self::Repeat { path, may_stay, .. } => *may_stay || path.may_stay(),
        }
    }
}
