//! Laws that hold for all values, and limits. `tests/test_values.py` compares answers with Jena's.

mod numbers;
mod regex;
mod terms;
mod times;

use spargebra::algebra;
use spargebra::term::NamedNode;
use values::{Function, Outcome, Value};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

fn typed(text: &str, name: &str) -> Value<'static> {
    Value::typed(text.to_owned(), format!("{XSD}{name}"))
}

fn string(text: &str) -> Value<'static> {
    text.to_owned().into()
}

fn custom(iri: &str) -> algebra::Function {
    algebra::Function::Custom(NamedNode::new_unchecked(iri))
}

fn call<'a>(function: algebra::Function, arguments: &[Value<'a>]) -> Outcome<'a> {
    Function::named(&function, arguments.len(), None)?.call(arguments)
}

/// The spelling of a result, or `error`.
fn shown(outcome: Outcome) -> String {
    outcome
        .unwrap()
        .map_or("error".into(), |value| value.text().unwrap().into())
}

/// Seeded, so that a failure comes back.
struct Random(u64);

impl Random {
    fn bits(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn below(&mut self, limit: usize) -> usize {
        (self.bits() >> 16) as usize % limit
    }

    /// Up to `most` of the pieces, in a row.
    fn text(&mut self, pieces: &[&str], most: usize) -> String {
        (0..=self.below(most))
            .map(|_| pieces[self.below(pieces.len())])
            .collect()
    }
}
