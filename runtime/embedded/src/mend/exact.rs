//! Arithmetic on integers and decimals that rounds to 18 places, and that fails the request where a
//! result is out of range. The evaluator would leave such a cell unbound without a word.

use num_bigint::{BigInt, Sign};
use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, Term};
use oxsdatatypes::Decimal;
use spareval::{ExpressionTerm, QueryEvaluator};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    pub fn name(self) -> NamedNode {
        NamedNode::new_unchecked(format!("urn:sparqal:exact:{}", self as u8))
    }
}

/// What went wrong inside an expression, where no error can be raised.
#[derive(Clone, Default)]
pub struct Faults {
    overflowed: Arc<AtomicBool>,
}

impl Faults {
    pub fn check(&self) -> Result<(), &'static str> {
        if self.overflowed.load(Ordering::Relaxed) {
            return Err(
                "a number is too large for the embedded store, whose integers have 64 bits and whose \
                        decimals have 20 digits before the point; compute with doubles, such as 1e0",
            );
        }
        Ok(())
    }

    fn overflow<T>(&self) -> Option<T> {
        self.overflowed.store(true, Ordering::Relaxed);
        None
    }
}

/// An evaluator that knows the functions named by `Operator`.
pub fn evaluator(faults: &Faults) -> QueryEvaluator {
    use Operator::{Add, Divide, Multiply, Subtract};
    [Add, Subtract, Multiply, Divide].into_iter().fold(
        QueryEvaluator::new(),
        |evaluator, operator| {
            let faults = faults.clone();
            evaluator.with_custom_function(operator.name(), move |operands| {
                let [left, right] = operands else { return None };
                apply(operator, left, right, &faults).map(Term::from)
            })
        },
    )
}

const PLACES: u32 = 18;

/// An integer or a decimal, in units of the last place.
struct Fixed {
    units: BigInt,
    is_integer: bool,
}

fn fixed(term: &Term) -> Option<Fixed> {
    let (value, is_integer) = match ExpressionTerm::from(term.clone()) {
        ExpressionTerm::IntegerLiteral(value) => (Decimal::from(value), true),
        ExpressionTerm::DecimalLiteral(value) => (value, false),
        ExpressionTerm::OtherTypedLiteral { value, datatype } => {
            return parse_long(&value, &datatype);
        }
        _ => return None,
    };
    Some(Fixed {
        units: i128::from_be_bytes(value.to_be_bytes()).into(),
        is_integer,
    })
}

/// A number with more digits than the evaluator reads.
fn parse_long(text: &str, datatype: &NamedNode) -> Option<Fixed> {
    let is_integer = *datatype == xsd::INTEGER;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if text.contains('_')
        || if is_integer {
            text.contains('.')
        } else {
            *datatype != xsd::DECIMAL
        }
    {
        return None;
    }
    let digits: BigInt = [whole, fraction].concat().parse().ok()?;
    let ten = BigInt::from(10);
    Some(Fixed {
        units: rounded(
            digits * ten.pow(PLACES),
            &ten.pow(fraction.len().try_into().ok()?),
        ),
        is_integer,
    })
}

/// The nearest whole number to a quotient, and at a tie the one further from zero.
fn rounded(numerator: BigInt, denominator: &BigInt) -> BigInt {
    let half = BigInt::from_biguint(numerator.sign(), denominator.magnitude() / 2_u8);
    (numerator + half) / denominator
}

fn apply(operator: Operator, left: &Term, right: &Term, faults: &Faults) -> Option<ExpressionTerm> {
    let (Some(a), Some(b)) = (fixed(left), fixed(right)) else {
        return natively(operator, left, right);
    };
    let one = BigInt::from(10_i64.pow(PLACES));
    let units = match operator {
        Operator::Add => a.units + b.units,
        Operator::Subtract => a.units - b.units,
        Operator::Multiply => rounded(a.units * b.units, &one),
        Operator::Divide if b.units.sign() == Sign::NoSign => return None,
        Operator::Divide => rounded(a.units * &one, &b.units),
    };
    if a.is_integer && b.is_integer && operator != Operator::Divide {
        i64::try_from(units / one)
            .ok()
            .map(|value| ExpressionTerm::IntegerLiteral(value.into()))
    } else {
        i128::try_from(units).ok().map(|units| {
            ExpressionTerm::DecimalLiteral(Decimal::from_be_bytes(units.to_be_bytes()))
        })
    }
    .or_else(|| faults.overflow())
}

/// Doubles, dates and durations are right as the evaluator has them.
fn natively(operator: Operator, left: &Term, right: &Term) -> Option<ExpressionTerm> {
    use sparopt::algebra::Expression;
    let (Term::Literal(left), Term::Literal(right)) = (left, right) else {
        return None;
    };
    let (a, b) = (
        Expression::from(left.clone()),
        Expression::from(right.clone()),
    );
    let expression = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
    };
    QueryEvaluator::new()
        .evaluate_expression(&expression, [])
        .map(ExpressionTerm::from)
}
