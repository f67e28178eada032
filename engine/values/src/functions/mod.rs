//! Finding a function by its name, and calling it.

mod casts;
mod dates;
mod digits;
mod format_number;
mod jena;
mod numbers;
mod sparql;
mod sprintf;
mod strings;
mod terms;
mod xpath;

use std::ops::RangeInclusive;
use std::sync::Arc;

use oxiri::Iri;
use spargebra::algebra;

use crate::xsd::Type;
use crate::{Outcome, Refusal, Value};

/// A pure function of its arguments.
#[derive(Clone)]
pub struct Function(Body);

#[derive(Clone)]
enum Body {
    Plain(for<'a> fn(&[Value<'a>]) -> Option<Value<'a>>),
    /// It may pass a limit, and refuse.
    Limited(for<'a> fn(&[Value<'a>]) -> Outcome<'a>),
    Cast(Type, Arc<str>),
    Resolve(Option<Arc<Iri<String>>>),
}

/// A function's name, how many arguments it takes, and what it does.
type Table = &'static [(&'static str, RangeInclusive<usize>, Body)];

const MANY: usize = usize::MAX;

const NAMESPACES: [(&str, Table); 4] = [
    ("http://www.w3.org/2005/xpath-functions#", xpath::FUNCTIONS),
    ("http://www.w3.org/2005/xpath-functions/math#", xpath::MATH),
    ("http://jena.apache.org/ARQ/function#", jena::FUNCTIONS),
    ("http://jena.hpl.hp.com/ARQ/function#", jena::FUNCTIONS),
];

impl Function {
    pub fn named(
        f: &algebra::Function,
        arity: usize,
        base: Option<&str>,
    ) -> Result<Function, Refusal> {
        let found = match f {
            algebra::Function::Iri => {
                let base = base.and_then(|base| Iri::parse(base.to_owned()).ok());
                Some((1..=1, Body::Resolve(base.map(Arc::new))))
            }
            algebra::Function::Custom(iri) => by_iri(iri.as_str()),
            _ => look_up(sparql::FUNCTIONS, &f.to_string().to_ascii_uppercase()),
        };
        let (arities, body) =
            found.ok_or_else(|| Refusal(format!("the embedded store has no function `{f}`")))?;
        if arities.contains(&arity) {
            return Ok(Function(body));
        }
        let wanted = match arities.into_inner() {
            (1, 1) => "1 argument".to_owned(),
            (least, MANY) => format!("{least} or more arguments"),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} or {most} arguments"),
        };
        Err(Refusal(format!("`{f}` takes {wanted}, not {arity}")))
    }

    /// Unary `-`.
    pub fn negate() -> Function {
        Function(Body::Plain(|a| Some(a[0].number()?.negated().into())))
    }

    /// Unary `+`.
    pub fn plus() -> Function {
        Function(Body::Plain(|a| a[0].number().map(|_| a[0].clone())))
    }

    /// Takes as many arguments as `named` was told. The result is canonical.
    pub fn call<'a>(&self, arguments: &[Value<'a>]) -> Outcome<'a> {
        let result = match &self.0 {
            Body::Plain(body) => body(arguments),
            Body::Limited(body) => body(arguments)?,
            Body::Cast(target, datatype) => casts::cast(&arguments[0], *target, datatype),
            Body::Resolve(base) => terms::iri(&arguments[0], base.as_deref()),
        };
        Ok(result.map(Value::canonical))
    }
}

fn by_iri(iri: &str) -> Option<(RangeInclusive<usize>, Body)> {
    if let Some(target) = Type::of(iri) {
        return Some((1..=1, Body::Cast(target, iri.into())));
    }
    NAMESPACES
        .iter()
        .find_map(|(namespace, table)| look_up(table, iri.strip_prefix(namespace)?))
}

fn look_up(table: Table, name: &str) -> Option<(RangeInclusive<usize>, Body)> {
    let (_, arities, body) = table.iter().find(|entry| entry.0 == name)?;
    Some((arities.clone(), body.clone()))
}
