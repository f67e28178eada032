//! The evaluator gives no value for a decimal product of more than 18 places, or for a number
//! past its range, and it cuts quotients short. Arithmetic therefore falls back on `exact`:
//!
//!     a * b     becomes     COALESCE(a * b, exact:multiply(a, b))
//!
//! Those functions get their operands as text, so doubles must stay on the evaluator's own path.

use super::exact::Operator;
use super::tree::{arguments, each_expression};
use oxrdf::Literal;
use oxrdf::vocab::xsd;
use spargebra::algebra::{Expression, Function};

fn operator_of(expression: &Expression) -> Option<Operator> {
    match expression {
        Expression::Add(..) => Some(Operator::Add),
        Expression::Subtract(..) => Some(Operator::Subtract),
        Expression::Multiply(..) => Some(Operator::Multiply),
        Expression::Divide(..) => Some(Operator::Divide),
        _ => None,
    }
}

pub fn mend(expression: &mut Expression) {
    if operator_of(expression).is_none() || is_in_doubles(expression) {
        return arguments(expression).into_iter().for_each(mend);
    }
    let native = expression.clone();
    let (mut divides, mut has_exists) = (false, false);
    each_expression(expression, &mut |part| {
        has_exists |= matches!(part, Expression::Exists(_));
        let Some(operator) = operator_of(part) else {
            return;
        };
        divides |= operator == Operator::Divide;
        let operands = arguments(part)
            .into_iter()
            .map(|operand| std::mem::replace(operand, zero()))
            .collect();
        *part = Expression::FunctionCall(Function::Custom(operator.name()), operands);
    });
    let exact = Box::new(std::mem::replace(expression, zero()));

    // Under a function such as IF or COALESCE, a failure of the native form would go unseen.
    *expression = if has_exists || hides_arithmetic(&mut native.clone()) {
        *exact
    } else if divides {
        Expression::If(
            Box::new(is_floating(native.clone())),
            Box::new(native),
            exact,
        )
    } else {
        Expression::Coalesce(vec![native, *exact])
    };
}

/// Whether a constant makes this a double, which needs no fallback. An operand still may.
fn is_in_doubles(expression: &mut Expression) -> bool {
    match expression {
        Expression::Literal(constant) => constant.datatype() == xsd::DOUBLE,
        _ => {
            operator_of(expression).is_some()
                && arguments(expression).into_iter().any(is_in_doubles)
        }
    }
}

fn hides_arithmetic(expression: &mut Expression) -> bool {
    if operator_of(expression).is_some() || matches!(expression, Expression::UnaryMinus(_)) {
        return arguments(expression).into_iter().any(hides_arithmetic);
    }
    let mut found = false;
    each_expression(expression, &mut |part| found |= operator_of(part).is_some());
    found
}

/// Only a double or a float can be divided by zero.
fn is_floating(value: Expression) -> Expression {
    let quotient = Expression::Divide(Box::new(value), Box::new(zero()));
    Expression::Coalesce(vec![
        Expression::FunctionCall(Function::IsNumeric, vec![quotient]),
        Literal::from(false).into(),
    ])
}

fn zero() -> Expression {
    Literal::from(0).into()
}
