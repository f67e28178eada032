//! Expressions, with their variables as slots and their constants as ids.

use super::scopes::{Planned, Planner, View};
use super::{Draw, Expression};
use crate::terms::Id;
use spargebra::algebra::{Expression as Parsed, Function as Named};
use values::{Arithmetic, Comparison, Function};

impl<'a> Planner<'a> {
    pub(super) fn expression(
        &mut self,
        parsed: &'a Parsed,
        view: &View<'a>,
    ) -> Planned<Expression> {
        use Expression::{Calculate, Call, Compare};
        let mut both = |a, b| {
            Planned::Ok(Box::new([
                self.expression(a, view)?,
                self.expression(b, view)?,
            ]))
        };
        Ok(match parsed {
            Parsed::SameTerm(a, b) => Expression::SameTerm(both(a, b)?),
            Parsed::Equal(a, b) => Compare(Comparison::Equal, both(a, b)?),
            Parsed::Less(a, b) => Compare(Comparison::Less, both(a, b)?),
            Parsed::LessOrEqual(a, b) => Compare(Comparison::LessOrEqual, both(a, b)?),
            Parsed::Greater(a, b) => Compare(Comparison::Greater, both(a, b)?),
            Parsed::GreaterOrEqual(a, b) => Compare(Comparison::GreaterOrEqual, both(a, b)?),
            Parsed::Add(a, b) => Calculate(Arithmetic::Add, both(a, b)?),
            Parsed::Subtract(a, b) => Calculate(Arithmetic::Subtract, both(a, b)?),
            Parsed::Multiply(a, b) => Calculate(Arithmetic::Multiply, both(a, b)?),
            Parsed::Divide(a, b) => Calculate(Arithmetic::Divide, both(a, b)?),
            Parsed::Or(a, b) => Expression::Connective(true, (both(a, b)? as Box<[_]>).into()),
            Parsed::And(a, b) => Expression::Connective(false, (both(a, b)? as Box<[_]>).into()),
            Parsed::NamedNode(iri) => Expression::Constant(self.terms.intern_term(iri)),
            Parsed::Literal(literal) => Expression::Constant(self.terms.intern_term(literal)),
            Parsed::Variable(variable) => (view.variables.get(variable))
                .map_or(Expression::Constant(Id::UNBOUND), |&slot| {
                    Expression::Slot(slot)
                }),
            Parsed::Bound(variable) => (view.variables.get(variable))
                .map_or(Expression::Constant(Id::boolean(false)), |&slot| {
                    Expression::Bound(slot)
                }),
            Parsed::Not(a) => Expression::Not(Box::new(self.expression(a, view)?)),
            Parsed::UnaryPlus(a) => Call(Function::plus(), vec![self.expression(a, view)?]),
            Parsed::UnaryMinus(a) => Call(Function::negate(), vec![self.expression(a, view)?]),
            Parsed::In(a, list) => Expression::In(
                Box::new(self.expression(a, view)?),
                self.expressions(list, view)?,
            ),
            Parsed::If(test, then, otherwise) => Expression::If(Box::new([
                self.expression(test, view)?,
                self.expression(then, view)?,
                self.expression(otherwise, view)?,
            ])),
            Parsed::Coalesce(list) => Expression::Coalesce(self.expressions(list, view)?),
            Parsed::Exists(pattern) => self.exists(pattern, view)?,
            Parsed::FunctionCall(function, arguments) => {
                let arguments = self.expressions(arguments, view)?;
                self.call(function, arguments)?
            }
        })
    }

    pub(super) fn expressions(
        &mut self,
        list: impl IntoIterator<Item = &'a Parsed>,
        view: &View<'a>,
    ) -> Planned<Vec<Expression>> {
        (list.into_iter().map(|parsed| self.expression(parsed, view))).collect()
    }

    fn call(&mut self, function: &Named, mut arguments: Vec<Expression>) -> Planned<Expression> {
        self.makes_blank_nodes |= *function == Named::BNode;
        Ok(match function {
            Named::Now => Expression::Draw(Draw::Now),
            Named::Rand => Expression::Draw(Draw::Number),
            Named::Uuid => Expression::Draw(Draw::Iri),
            Named::StrUuid => Expression::Draw(Draw::Text),
            Named::BNode => match arguments.pop() {
                None => Expression::Draw(Draw::BlankNode),
                Some(label) => {
                    let mark =
                        (self.row_mark).map_or(Expression::Draw(Draw::Mark), Expression::Slot);
                    Expression::LabelledNode(Box::new([mark, label]))
                }
            },
            Named::IsLiteral => Expression::IsLiteral(Box::new(arguments.remove(0))),
            _ => Expression::Call(
                Function::named(function, arguments.len(), self.base)?,
                arguments,
            ),
        })
    }
}
