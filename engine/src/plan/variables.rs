//! Questions about the variables of a parsed pattern.

use oxrdf::Variable;
use spargebra::algebra::{
    AggregateExpression, Expression, Function, GraphPattern as Pattern, OrderExpression,
};
use spargebra::term::{NamedNodePattern, TermPattern};

/// Calls `visit` once for each place that may bind a variable that is in scope.
pub fn each_binder<'a>(pattern: &'a Pattern, visit: &mut dyn FnMut(&'a Variable)) {
    match pattern {
        Pattern::Minus { left, .. } => each_binder(left, visit),
        Pattern::Service { .. } => {}
        Pattern::Project { inner, variables } => each_binder(inner, &mut |variable| {
            if variables.contains(variable) {
                visit(variable);
            }
        }),
        Pattern::Group {
            variables,
            aggregates,
            ..
        } => (variables.iter())
            .chain(aggregates.iter().map(|(target, _)| target))
            .for_each(visit),
        _ => {
            each_own_binder(pattern, visit);
            operands(pattern).for_each(|operand| each_binder(operand, visit));
        }
    }
}

fn each_own_binder<'a>(pattern: &'a Pattern, visit: &mut dyn FnMut(&'a Variable)) {
    let of_term = |term: &'a TermPattern| match term {
        TermPattern::Variable(variable) => Some(variable),
        _ => None,
    };
    let of_name = |name: &'a NamedNodePattern| match name {
        NamedNodePattern::Variable(variable) => Some(variable),
        NamedNodePattern::NamedNode(_) => None,
    };
    match pattern {
        Pattern::Bgp { patterns } => (patterns.iter())
            .flat_map(|t| {
                [
                    of_term(&t.subject),
                    of_name(&t.predicate),
                    of_term(&t.object),
                ]
            })
            .flatten()
            .for_each(visit),
        Pattern::Path {
            subject, object, ..
        } => [subject, object]
            .into_iter()
            .filter_map(of_term)
            .for_each(visit),
        Pattern::Graph { name, .. } => of_name(name).into_iter().for_each(visit),
        Pattern::Extend { variable, .. } => visit(variable),
        Pattern::Values { variables, .. } => variables.iter().for_each(visit),
        _ => {}
    }
}

pub fn binders(pattern: &Pattern, variable: &Variable) -> usize {
    let mut count = 0;
    each_binder(pattern, &mut |other| {
        count += usize::from(other == variable)
    });
    count
}

pub fn in_scope(pattern: &Pattern) -> Vec<&Variable> {
    let mut found = Vec::new();
    each_binder(pattern, &mut |variable| note(&mut found, variable));
    found
}

/// Whether each row of the pattern binds the variable.
pub fn is_certain(pattern: &Pattern, variable: &Variable) -> bool {
    let in_operand = |operand| is_certain(operand, variable);
    match pattern {
        Pattern::Service { .. } => false,
        Pattern::LeftJoin { left, .. } | Pattern::Minus { left, .. } => in_operand(left),
        Pattern::Union { left, right } => in_operand(left) && in_operand(right),
        Pattern::Project { inner, variables }
        | Pattern::Group {
            inner, variables, ..
        } => variables.contains(variable) && in_operand(inner),
        Pattern::Values {
            variables,
            bindings,
        } => (variables.iter().position(|other| other == variable))
            .is_some_and(|column| bindings.iter().all(|row| row[column].is_some())),
        Pattern::Extend {
            inner,
            variable: target,
            expression,
        } if target == variable => match expression {
            Expression::Variable(source) => is_certain(inner, source),
            _ => matches!(
                expression,
                Expression::NamedNode(_) | Expression::Literal(_)
            ),
        },
        _ => {
            let mut is_own = false;
            each_own_binder(pattern, &mut |other| is_own |= other == variable);
            is_own || operands(pattern).any(in_operand)
        }
    }
}

/// The variables that an expression reads. For an EXISTS, those of the row that it may see.
pub fn read_by(expression: &Expression) -> Vec<&Variable> {
    let mut found = Vec::new();
    each_read(expression, &mut |variable| note(&mut found, variable));
    found
}

/// The variables of a pattern that no sub-select hides, in scope or not.
pub fn mentioned(pattern: &Pattern) -> Vec<&Variable> {
    let mut found = Vec::new();
    each_mention(pattern, &mut |variable| note(&mut found, variable));
    found
}

fn each_read<'a>(expression: &'a Expression, visit: &mut dyn FnMut(&'a Variable)) {
    match expression {
        Expression::Variable(variable) | Expression::Bound(variable) => visit(variable),
        Expression::Exists(pattern) => each_mention(pattern, visit),
        _ => (arguments(expression).into_iter()).for_each(|argument| each_read(argument, visit)),
    }
}

fn each_mention<'a>(pattern: &'a Pattern, visit: &mut dyn FnMut(&'a Variable)) {
    if let Pattern::Project { variables, .. } = pattern {
        return variables.iter().for_each(visit);
    }
    each_own_binder(pattern, visit);
    (expressions(pattern).into_iter()).for_each(|expression| each_read(expression, visit));
    operands(pattern).for_each(|operand| each_mention(operand, visit));
}

/// Whether the expression may give another value each time.
pub fn is_volatile(expression: &Expression) -> bool {
    use Function::{BNode, Rand, StrUuid, Uuid};
    matches!(
        expression,
        Expression::FunctionCall(BNode | Rand | StrUuid | Uuid, _)
    ) || arguments(expression).into_iter().any(is_volatile)
}

pub fn has_exists(expression: &Expression) -> bool {
    matches!(expression, Expression::Exists(_)) || arguments(expression).into_iter().any(has_exists)
}

fn note<'a>(found: &mut Vec<&'a Variable>, variable: &'a Variable) {
    if !found.contains(&variable) {
        found.push(variable);
    }
}

pub fn operands(pattern: &Pattern) -> impl Iterator<Item = &Pattern> {
    let operands = match pattern {
        Pattern::Bgp { .. } | Pattern::Path { .. } | Pattern::Values { .. } => [None, None],
        Pattern::Join { left, right }
        | Pattern::LeftJoin { left, right, .. }
        | Pattern::Lateral { left, right }
        | Pattern::Union { left, right }
        | Pattern::Minus { left, right } => [Some(left), Some(right)],
        Pattern::Filter { inner, .. }
        | Pattern::Graph { inner, .. }
        | Pattern::Extend { inner, .. }
        | Pattern::OrderBy { inner, .. }
        | Pattern::Project { inner, .. }
        | Pattern::Distinct { inner }
        | Pattern::Reduced { inner }
        | Pattern::Slice { inner, .. }
        | Pattern::Group { inner, .. }
        | Pattern::Service { inner, .. } => [Some(inner), None],
    };
    operands.into_iter().flatten().map(|operand| &**operand)
}

pub fn expressions(pattern: &Pattern) -> Vec<&Expression> {
    match pattern {
        Pattern::Filter { expr, .. } => vec![expr],
        Pattern::Extend { expression, .. } => vec![expression],
        Pattern::LeftJoin { expression, .. } => expression.iter().collect(),
        Pattern::OrderBy { expression, .. } => (expression.iter())
            .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key)
            .collect(),
        Pattern::Group { aggregates, .. } => (aggregates.iter())
            .filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn arguments(expression: &Expression) -> Vec<&Expression> {
    use Expression::*;
    match expression {
        NamedNode(_) | Literal(_) | Variable(_) | Bound(_) | Exists(_) => Vec::new(),
        UnaryPlus(a) | UnaryMinus(a) | Not(a) => vec![a],
        Or(a, b) | And(a, b) | Equal(a, b) | SameTerm(a, b) => vec![a, b],
        Greater(a, b) | GreaterOrEqual(a, b) | Less(a, b) | LessOrEqual(a, b) => vec![a, b],
        Add(a, b) | Subtract(a, b) | Multiply(a, b) | Divide(a, b) => vec![a, b],
        If(a, b, c) => vec![a, b, c],
        In(a, list) => std::iter::once(&**a).chain(list).collect(),
        Coalesce(list) | FunctionCall(_, list) => list.iter().collect(),
    }
}
