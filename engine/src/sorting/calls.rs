//! Reads the calls of the extension, which `docs/plan-format.md` defines.

use super::{Argument, Edge, Element, Frame, Function, Input, Key, List, Window};
use crate::Fault;
use spargebra::algebra::{self, Expression};
use values::{Arithmetic, Number};

const NAMESPACE: &str = "urn:sparqal:sort:";

/// The name and the arguments, if the expression is a call of the extension.
pub fn as_call(expression: &Expression) -> Option<(&str, &[Expression])> {
    let Expression::FunctionCall(algebra::Function::Custom(iri), arguments) = expression else {
        return None;
    };
    Some((iri.as_str().strip_prefix(NAMESPACE)?, arguments))
}

fn misplaced(expression: &Expression) -> Fault {
    Fault::refused(format!(
        "the sorting extension does not take `{expression}` there"
    ))
}

fn text(expression: &Expression) -> Result<String, Fault> {
    match expression {
        Expression::Literal(literal) => Ok(literal.value().to_owned()),
        _ => Err(misplaced(expression)),
    }
}

fn distance(expression: &Expression) -> Result<Number, Fault> {
    let Expression::Literal(literal) = expression else {
        return Err(misplaced(expression));
    };
    let number = crate::terms::keys::value_of(literal.as_ref()).number();
    (number.filter(|number| number.to_f64() >= 0.0)).ok_or_else(|| misplaced(expression))
}

fn edge(expression: &Expression) -> Result<Edge, Fault> {
    Ok(match as_call(expression) {
        Some(("unbounded", [])) => Edge::Unbounded,
        Some(("current-row", [])) => Edge::CurrentRow,
        Some(("preceding", [n])) => Edge::Away(Arithmetic::Subtract, distance(n)?),
        Some(("following", [n])) => Edge::Away(Arithmetic::Add, distance(n)?),
        _ => return Err(misplaced(expression)),
    })
}

/// Collects the ordinary expressions inside the calls, so that each is computed once.
#[derive(Default)]
pub struct Reader<'a> {
    pub inputs: Vec<&'a Expression>,
}

impl<'a> Reader<'a> {
    /// From a call of `sort:over`.
    pub fn window(&mut self, call: &'a Expression) -> Result<Window, Fault> {
        let Some(("over", [function, clauses @ ..])) = as_call(call) else {
            return Err(misplaced(call));
        };
        let mut window = Window::of(self.function(function)?);
        for clause in clauses {
            match as_call(clause) {
                Some(("partition-by", keys)) => window.sorting.partition = self.all(keys),
                Some(("order-by", keys)) => window.sorting.order = self.order(keys),
                Some(("ties-by", cells)) => window.sorting.ties = self.all(cells),
                Some((unit @ ("rows" | "range"), [first, last])) => {
                    window.frame = Frame {
                        counts_rows: unit == "rows",
                        first: edge(first)?,
                        last: edge(last)?,
                    }
                }
                _ => return Err(misplaced(clause)),
            }
        }
        if window.frame.measures_keys() && window.sorting.order.len() != 1 {
            return Err(Fault::refused(
                "a `sort:range` with a distance needs exactly one key",
            ));
        }
        Ok(window)
    }

    /// From the argument of a `SAMPLE`. Rows in a group have no order but that of the list.
    pub fn list(&mut self, call: &'a Expression) -> Result<List, Fault> {
        let Function::List(mut list) = self.function(call)? else {
            return Err(misplaced(call));
        };
        list.order.get_or_insert_default();
        Ok(list)
    }

    fn input(&mut self, expression: &'a Expression) -> Input {
        let known = self.inputs.iter().position(|input| *input == expression);
        known
            .filter(|_| !crate::plan::is_volatile(expression))
            .unwrap_or_else(|| {
                self.inputs.push(expression);
                self.inputs.len() - 1
            })
    }

    fn all(&mut self, expressions: &'a [Expression]) -> Vec<Input> {
        expressions.iter().map(|each| self.input(each)).collect()
    }

    fn order(&mut self, keys: &'a [Expression]) -> Vec<Key> {
        let key = |key| {
            let (value, is_descending) = unwrapped("desc", key);
            Key {
                input: self.input(value),
                is_descending,
            }
        };
        keys.iter().map(key).collect()
    }

    fn function(&mut self, call: &'a Expression) -> Result<Function, Fault> {
        let (name, arguments) = as_call(call).ok_or_else(|| misplaced(call))?;
        let Some((value, rest)) = arguments.split_first() else {
            return match name {
                "row-number" => Ok(Function::RowNumber),
                "rank" => Ok(Function::Rank),
                "dense-rank" => Ok(Function::DenseRank),
                "count" => Ok(Function::Rows),
                _ => Err(misplaced(call)),
            };
        };
        let (value, is_distinct) = unwrapped("distinct", value);
        let mut argument = || Argument {
            input: self.input(value),
            is_distinct,
        };
        let (separator, order) = match (name, rest) {
            ("count", []) => return Ok(Function::Count(argument())),
            ("sum", []) => return Ok(Function::Sum(argument())),
            ("avg", []) => return Ok(Function::Average(argument())),
            ("min", []) => return Ok(Function::Min(argument().input)),
            ("max", []) => return Ok(Function::Max(argument().input)),
            ("array", order) => (None, order),
            ("group-concat", [separator, order @ ..]) => (Some(text(separator)?), order),
            _ => return Err(misplaced(call)),
        };
        let order = match (order, order.first().and_then(as_call)) {
            ([], _) => None,
            ([_], Some(("order-by", keys))) => Some(self.order(keys)),
            _ => return Err(misplaced(call)),
        };
        let element = match as_call(value) {
            Some(("object", fields)) if separator.is_none() && fields.len() % 2 == 0 => {
                let field = |pair: &'a [Expression]| Ok((text(&pair[0])?, self.input(&pair[1])));
                Element::Object(fields.chunks(2).map(field).collect::<Result<_, Fault>>()?)
            }
            _ => Element::Term(self.input(value)),
        };
        Ok(Function::List(List {
            element,
            is_distinct,
            order,
            separator,
        }))
    }
}

/// What is inside the call `name`, and whether there is such a call.
fn unwrapped<'a>(name: &str, expression: &'a Expression) -> (&'a Expression, bool) {
    match as_call(expression) {
        Some((found, [inner])) if found == name => (inner, true),
        _ => (expression, false),
    }
}
