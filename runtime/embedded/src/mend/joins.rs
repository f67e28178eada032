//! The evaluator's planner has no statistics, so it cannot tell a frontier from the data, and it
//! does not plan the inside of EXISTS at all. Joins therefore become LATERAL, which it leaves alone:
//! each row of the left side is looked up in the right.

use super::tree::{each_exists, each_expression, each_pattern, operands};
use rustc_hash::FxHashSet;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{TermPattern, TriplePattern};

/// The variables, and the blank nodes of patterns, that may have a value already.
pub type Bound = FxHashSet<TermPattern>;

pub fn keep_order(pattern: &mut GraphPattern, bound: &Bound) {
    let mut given = bound.clone();
    match pattern {
        GraphPattern::Bgp { patterns } => *pattern = chain(std::mem::take(patterns), given),
        GraphPattern::Join { .. } => {
            let mut parts = Vec::new();
            flatten(std::mem::take(pattern), &mut parts);
            *pattern = join(parts, given);
        }
        GraphPattern::Project { inner, .. } => keep_order(inner, &Bound::default()),
        GraphPattern::LeftJoin { left, right, .. } => {
            keep_order(left, bound);
            given.extend(in_scope(left));
            let is_looked_up = can_look_up(right, &given);
            keep_order(right, if is_looked_up { &given } else { bound });
            seal(right, bound);
            given.extend(in_scope(right));
            each_exists(pattern, &mut |inner| keep_order(inner, &given));
        }
        _ => {
            for operand in operands(pattern) {
                given.extend(in_scope(operand));
                keep_order(operand, bound);
            }
            each_exists(pattern, &mut |inner| keep_order(inner, &given));
        }
    }
}

/// The planner may itself look an operand up for each row of the other, and so show that row's
/// values to an EXISTS that must not see them. It does not look into a projection.
fn seal(operand: &mut GraphPattern, outer: &Bound) {
    if !outer.is_empty() || !has_exists(operand) {
        return;
    }
    let mut variables = Vec::new();
    operand.on_in_scope_variable(|name| {
        if !variables.contains(name) {
            variables.push(name.clone());
        }
    });
    *operand = GraphPattern::Project {
        inner: Box::new(std::mem::take(operand)),
        variables,
    };
}

fn has_exists(pattern: &mut GraphPattern) -> bool {
    let mut found = false;
    each_pattern(pattern, &mut |part| {
        each_exists(part, &mut |_| found = true)
    });
    found
}

fn flatten(pattern: GraphPattern, parts: &mut Vec<GraphPattern>) {
    if let GraphPattern::Join { left, right } = pattern {
        flatten(*left, parts);
        flatten(*right, parts);
    } else {
        parts.push(pattern);
    }
}

/// As written, except that a part waits while it shares no variable and another one does.
fn join(mut parts: Vec<GraphPattern>, mut bound: Bound) -> GraphPattern {
    let outer = bound.clone();
    let mut joined = None;
    while !parts.is_empty() {
        let next = parts
            .iter()
            .position(|part| !in_scope(part).is_disjoint(&bound));
        let mut part = parts.remove(next.unwrap_or(0));
        let is_looked_up = can_look_up(&mut part, &bound);
        keep_order(&mut part, if is_looked_up { &bound } else { &outer });
        seal(&mut part, &outer);
        bound.extend(in_scope(&part));
        let right = Box::new(part);
        joined = Some(match joined {
            None => right,
            Some(left) if is_looked_up => Box::new(GraphPattern::Lateral { left, right }),
            Some(left) => Box::new(GraphPattern::Join { left, right }),
        });
    }
    *joined.unwrap_or_default()
}

/// Triples, the most selective first: one that shares a variable, then one with more known places.
fn chain(mut triples: Vec<TriplePattern>, mut bound: Bound) -> GraphPattern {
    let mut joined = None;
    while let Some(best) = (0..triples.len()).rev().max_by_key(|&index| {
        let places = places(&triples[index]);
        let is_known = |term| {
            bound.contains(term)
                || matches!(term, &TermPattern::NamedNode(_) | &TermPattern::Literal(_))
        };
        (
            places.iter().any(|term| bound.contains(term)),
            places.iter().filter(|term| is_known(*term)).count(),
        )
    }) {
        let triple = triples.remove(best);
        bound.extend(
            places(&triple).into_iter().filter(|term| {
                matches!(term, TermPattern::Variable(_) | TermPattern::BlankNode(_))
            }),
        );
        let right = Box::new(GraphPattern::Bgp {
            patterns: vec![triple],
        });
        joined = Some(match joined {
            None => right,
            Some(left) => Box::new(GraphPattern::Lateral { left, right }),
        });
    }
    *joined.unwrap_or_default()
}

fn places(triple: &TriplePattern) -> [TermPattern; 3] {
    [
        triple.subject.clone(),
        triple.predicate.clone().into(),
        triple.object.clone(),
    ]
}

fn in_scope(pattern: &GraphPattern) -> Bound {
    let mut names = Bound::default();
    pattern.on_in_scope_variable(|name| {
        names.insert(name.clone().into());
    });
    names
}

/// The variables that a plain join binds in every row. Of any other pattern, fewer.
fn certain(pattern: &GraphPattern) -> Bound {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => in_scope(pattern),
        GraphPattern::Join { left, right } => &certain(left) | &certain(right),
        GraphPattern::Union { left, right } => &certain(left) & &certain(right),
        GraphPattern::LeftJoin { left: inner, .. }
        | GraphPattern::Filter { inner, .. }
        | GraphPattern::Graph { inner, .. } => certain(inner),
        _ => Bound::default(),
    }
}

/// Whether putting a row's values into the pattern gives the same as joining the row with it.
fn can_look_up(pattern: &mut GraphPattern, bound: &Bound) -> bool {
    let sees_only = |name: &TermPattern, own: &Bound| own.contains(name) || !bound.contains(name);
    let is_safe = match pattern {
        GraphPattern::Bgp { .. }
        | GraphPattern::Path { .. }
        | GraphPattern::Join { .. }
        | GraphPattern::Union { .. }
        | GraphPattern::Graph { .. } => true,

        GraphPattern::LeftJoin {
            left,
            right,
            expression: None,
        } => {
            let own = certain(left);
            matches!(**right, GraphPattern::Bgp { .. })
                && in_scope(right).iter().all(|name| sees_only(name, &own))
        }
        GraphPattern::Filter { expr, inner } => {
            let own = certain(inner);
            let mut is_safe = true;
            each_expression(expr, &mut |part| match part {
                Expression::Variable(name) | Expression::Bound(name) => {
                    is_safe &= sees_only(&name.clone().into(), &own)
                }
                Expression::Exists(_) => is_safe = false,
                _ => {}
            });
            is_safe
        }
        _ => false,
    };
    is_safe
        && operands(pattern)
            .into_iter()
            .all(|operand| can_look_up(operand, bound))
}
