//! From the parser's tree of operators to steps.

use super::scopes::{Name, Planned, Planner, Scope, View};
use super::variables::{expressions, in_scope, is_certain, is_volatile, mentioned, read_by};
use super::windows::is_window;
use super::{Action, Group, Inner, Needs, Place, Set, Slot, Step, Triple};
use crate::Fault;
use oxrdf::Variable;
use spargebra::algebra::{Expression as Parsed, GraphPattern as Pattern};
use spargebra::term::{NamedNodePattern, TermPattern};

impl<'a> Planner<'a> {
    pub(super) fn pattern(&mut self, pattern: &'a Pattern, steps: &mut Vec<Step>) -> Planned<()> {
        // A value that is drawn must be drawn once for each row, before a join multiplies it.
        let draws = expressions(pattern).into_iter().any(is_volatile);
        if draws && !self.is_outermost && self.scope.given.is_empty() {
            return self.add_select(pattern, steps);
        }
        let passes_rows_on = matches!(
            pattern,
            Pattern::Filter { .. } | Pattern::Extend { .. } | Pattern::Project { .. }
        );
        let is_outermost = self.is_outermost && passes_rows_on;
        self.row_mark = None;
        self.placed(is_outermost, |planner| planner.operator(pattern, steps))?;
        self.row_mark = (self.row_mark).filter(|_| matches!(pattern, Pattern::Extend { .. }));
        Ok(())
    }

    fn operator(&mut self, pattern: &'a Pattern, steps: &mut Vec<Step>) -> Planned<()> {
        match pattern {
            Pattern::Bgp { patterns } => patterns.iter().try_for_each(|triple| {
                let ends = [self.place(&triple.subject)?, self.place(&triple.object)?];
                let predicate = self.named_place(&triple.predicate);
                self.triple(ends, predicate, steps)
            }),
            Pattern::Path {
                subject,
                path,
                object,
            } => self.path(subject, path, object, steps),
            Pattern::Join { left, right } => {
                self.pattern(left, steps)?;
                self.pattern(right, steps)
            }
            Pattern::Union { .. } => {
                let mut branches = Vec::new();
                self.branches(pattern, &mut branches)?;
                self.add_union(steps, branches);
                Ok(())
            }
            Pattern::Graph { name, inner } => self.graph(name, inner, steps),
            Pattern::Filter { expr, inner } => self.filter([pattern, inner], expr, steps),
            Pattern::Extend { .. } if is_window(pattern) => self.add_windows(pattern, steps),
            Pattern::Extend {
                inner,
                variable,
                expression,
            } => self.bind([pattern, inner], variable, expression, steps),
            Pattern::LeftJoin {
                left,
                right,
                expression,
            } => self.optional([pattern, left], right, expression.as_ref(), steps),
            Pattern::Minus { left, right } => self.minus([pattern, left], right, steps),
            Pattern::Values {
                variables,
                bindings,
            } => self.add_values(variables, bindings, steps),
            Pattern::Group { .. } => self.add_aggregation(pattern, steps),
            Pattern::Project { inner, variables }
                if !matches!(**inner, Pattern::OrderBy { .. }) =>
            {
                let scope = Scope {
                    root: inner,
                    names: (variables.iter().map(|v| (v, self.name(v)))).collect(),
                    given: (variables.iter().filter(|v| self.is_given(v))).collect(),
                };
                self.within(scope, |planner| planner.pattern(inner, steps))
            }
            Pattern::Project { .. }
            | Pattern::OrderBy { .. }
            | Pattern::Distinct { .. }
            | Pattern::Reduced { .. }
            | Pattern::Slice { .. } => self.add_select(pattern, steps),
            // A call that fails in silence gives one row that binds nothing.
            Pattern::Service { silent: true, .. } => Ok(()),
            Pattern::Service { name, .. } => Err(Fault::refused(format!(
                "the embedded store does not call other stores, such as {name}; use --endpoint"
            ))),
            Pattern::Lateral { .. } => Err(Fault::refused("LATERAL is not SPARQL 1.1")),
        }
    }

    pub(super) fn group_for(&mut self, pattern: &'a Pattern) -> Planned<Group> {
        self.group(|planner, steps| planner.pattern(pattern, steps))
    }

    pub(super) fn place(&mut self, term: &'a TermPattern) -> Planned<Place> {
        Ok(match term {
            TermPattern::NamedNode(iri) => Place::Fixed(self.terms.intern_term(iri)),
            TermPattern::Literal(literal) => Place::Fixed(self.terms.intern_term(literal)),
            TermPattern::Variable(variable) => Place::Slot(self.slot(variable)),
            TermPattern::BlankNode(label) => {
                let fresh = self.fresh_slot();
                Place::Slot(*self.blank_nodes.entry(label).or_insert(fresh))
            }
            TermPattern::Triple(_) => return Err(Fault::written_triple_term()),
        })
    }

    fn named_place(&mut self, name: &'a NamedNodePattern) -> Place {
        match name {
            NamedNodePattern::NamedNode(iri) => Place::Fixed(self.terms.intern_term(iri)),
            NamedNodePattern::Variable(variable) => Place::Slot(self.slot(variable)),
        }
    }

    pub(super) fn triple(
        &mut self,
        [subject, object]: [Place; 2],
        predicate: Place,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let triple = Triple {
            graph: self.graph,
            subject,
            predicate,
            object,
        };
        let add = |planner: &mut Self, steps: &mut Vec<Step>| {
            planner.add_triple(steps, triple);
            Ok(())
        };
        match (triple.graph, predicate) {
            (Place::Fixed(_), Place::Fixed(_)) => add(self, steps),
            _ => self.add_apart(steps, add),
        }
    }

    fn branches(&mut self, pattern: &'a Pattern, branches: &mut Vec<Group>) -> Planned<()> {
        if let Pattern::Union { left, right } = pattern {
            self.branches(left, branches)?;
            return self.branches(right, branches);
        }
        branches.push(self.group_for(pattern)?);
        Ok(())
    }

    fn graph(
        &mut self,
        name: &'a NamedNodePattern,
        inner: &'a Pattern,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let mut graph = self.named_place(name);
        // Inside, the variable is not bound by being the graph's name.
        if let (NamedNodePattern::Variable(variable), Place::Slot(usual)) = (name, graph) {
            if mentioned(inner).contains(&variable) {
                let own = self.fresh_slot();
                graph = Place::Slot(own);
                self.add_same(steps, own, usual);
            }
        }
        if !matches!(inner, Pattern::Bgp { patterns } if !patterns.is_empty()) {
            self.add_match(steps, Action::Graph(graph), &[graph]);
        }
        let outer = std::mem::replace(&mut self.graph, graph);
        self.pattern(inner, steps)?;
        self.graph = outer;
        Ok(())
    }

    fn optional(
        &mut self,
        patterns: [&'a Pattern; 2],
        right: &'a Pattern,
        condition: Option<&'a Parsed>,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let mut reads = in_scope(right);
        reads.extend(condition.into_iter().flat_map(read_by));
        reads.extend(mentioned(right).into_iter().filter(|v| self.is_given(v)));
        self.reading(patterns, &reads, steps, |planner, left, steps| {
            let mut view = planner.view(left, &reads, steps);
            let mut both = view.clone();
            for variable in in_scope(right) {
                let slot = planner.slot(variable);
                both.variables.insert(variable, slot);
                both.slots.insert(slot);
                both.certain
                    .extend(is_certain(right, variable).then_some(slot));
            }
            let (group, condition) =
                planner.with_condition((left, &mut view, steps), right, condition, &both)?;
            if expressions(patterns[0]).into_iter().any(is_volatile) {
                view.needs.steps.extend(left.steps.clone());
            }
            let binds = group.binds.among(&both.slots);
            let inner = planner.inner(group, &view);
            let optional = Action::Optional { inner, condition };
            planner.add(steps, optional, view.needs, view.slots, binds);
            Ok(())
        })
    }

    fn minus(
        &mut self,
        patterns: [&'a Pattern; 2],
        right: &'a Pattern,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let reads = in_scope(right);
        self.reading(patterns, &reads, steps, |planner, left, steps| {
            let view = planner.view(left, &reads, steps);
            let shared: Set = view.variables.values().copied().collect();
            if shared.is_empty() {
                return Ok(());
            }
            let always_overlaps = (view.variables.iter())
                .any(|(variable, &slot)| view.certain.has(slot) && is_certain(right, variable));
            let group = planner.inner_group(right, &view, Vec::new())?;
            let minus = Action::Minus {
                inner: planner.inner(group, &view),
                overlap: (!always_overlaps).then_some(shared),
            };
            planner.add(steps, minus, view.needs, view.slots, Set::default());
            Ok(())
        })
    }

    /// The pattern of a MINUS or an EXISTS. Only the variables of the view are those outside.
    pub(super) fn inner_group(
        &mut self,
        pattern: &'a Pattern,
        view: &View<'a>,
        given: Vec<&'a Variable>,
    ) -> Planned<Group> {
        let binders = usize::MAX;
        let names = (view.variables.iter()).map(|(&name, &slot)| (name, Name { slot, binders }));
        let scope = Scope {
            root: pattern,
            names: names.collect(),
            given,
        };
        let outside = (self.reads_of_given, self.row_mark);
        let plan = |planner: &mut Self| planner.placed(false, |planner| planner.group_for(pattern));
        let group = self.within(scope, plan);
        (self.reads_of_given, self.row_mark) = outside;
        group
    }

    pub(super) fn inner(&mut self, group: Group, view: &View<'a>) -> Inner {
        Inner {
            group,
            sees: view.slots.clone(),
            row: self.fresh_slot(),
        }
    }

    pub(super) fn add_same(&mut self, steps: &mut Vec<Step>, a: Slot, b: Slot) {
        let same = Action::Same(a, b);
        self.add(steps, same, Needs::default(), Set::default(), [a, b].into());
    }
}
