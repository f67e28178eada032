//! The children of each node of the query tree.

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// The operands of a pattern. What a SERVICE holds is another store's business.
pub fn operands(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    use GraphPattern as P;
    match pattern {
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } | P::Service { .. } => vec![],
        P::Join { left, right }
        | P::LeftJoin { left, right, .. }
        | P::Lateral { left, right }
        | P::Union { left, right }
        | P::Minus { left, right } => vec![left, right],
        P::Filter { inner, .. }
        | P::Graph { inner, .. }
        | P::Extend { inner, .. }
        | P::OrderBy { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Group { inner, .. } => vec![inner],
    }
}

pub fn expressions(pattern: &mut GraphPattern) -> Vec<&mut Expression> {
    use GraphPattern as P;
    match pattern {
        P::Filter {
            expr: expression, ..
        }
        | P::Extend { expression, .. }
        | P::LeftJoin {
            expression: Some(expression),
            ..
        } => vec![expression],
        P::OrderBy {
            expression: keys, ..
        } => keys
            .iter_mut()
            .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key)
            .collect(),
        P::Group { aggregates, .. } => (aggregates.iter_mut())
            .filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            })
            .collect(),
        _ => vec![],
    }
}

pub fn arguments(expression: &mut Expression) -> Vec<&mut Expression> {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => vec![],
        E::Or(a, b)
        | E::And(a, b)
        | E::Equal(a, b)
        | E::SameTerm(a, b)
        | E::Greater(a, b)
        | E::GreaterOrEqual(a, b)
        | E::Less(a, b)
        | E::LessOrEqual(a, b)
        | E::Add(a, b)
        | E::Subtract(a, b)
        | E::Multiply(a, b)
        | E::Divide(a, b) => vec![a, b],
        E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => vec![a],
        E::If(a, b, c) => vec![a, b, c],
        E::In(a, list) => std::iter::once(&mut **a).chain(list).collect(),
        E::Coalesce(list) | E::FunctionCall(_, list) => list.iter_mut().collect(),
    }
}

/// Innermost first, without entering EXISTS.
pub fn each_expression(expression: &mut Expression, visit: &mut dyn FnMut(&mut Expression)) {
    for argument in arguments(expression) {
        each_expression(argument, visit);
    }
    visit(expression);
}

/// The patterns of the EXISTS in the pattern's own expressions.
pub fn each_exists(pattern: &mut GraphPattern, visit: &mut dyn FnMut(&mut GraphPattern)) {
    for expression in expressions(pattern) {
        each_expression(expression, &mut |part| {
            if let Expression::Exists(inner) = part {
                visit(inner);
            }
        });
    }
}

/// Innermost first, entering EXISTS too.
pub fn each_pattern(pattern: &mut GraphPattern, visit: &mut dyn FnMut(&mut GraphPattern)) {
    for operand in operands(pattern) {
        each_pattern(operand, visit);
    }
    each_exists(pattern, &mut |inner| each_pattern(inner, visit));
    visit(pattern);
}
