//! An engine whose answers are lines of text.

use sparqal_engine::{Answer, Engine};
use values::Value;

pub const PREFIXES: &str = "PREFIX : <x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

pub struct Store(pub Engine);

impl Store {
    pub fn new(threads: usize) -> Self {
        Self(Engine::start(threads, u64::MAX >> 2).unwrap())
    }

    pub fn with(triples: &str) -> Self {
        let store = Self::new(2);
        store.update(&format!("INSERT DATA {{ {triples} }}"));
        store
    }

    pub fn update(&self, text: &str) {
        let outcome = self.0.update(format!("{PREFIXES}{text}"), || true);
        outcome.unwrap_or_else(|fault| panic!("{fault:?} for {text:.2000}"));
    }

    pub fn answer(&self, text: &str) -> Answer {
        let outcome = self.0.query(format!("{PREFIXES}{text}"), || true);
        outcome.unwrap_or_else(|fault| panic!("{fault:?} for {text:.2000}"))
    }

    pub fn rows(&self, text: &str) -> Vec<String> {
        rows_of(&self.answer(text))
    }
}

/// Such as `:a 1 -`, where the third cell is unbound.
pub fn rows_of(answer: &Answer) -> Vec<String> {
    let line = |row| {
        let cells = (0..answer.columns().len()).map(|column| cell(answer.value(row, column)));
        cells.collect::<Vec<_>>().join(" ")
    };
    (0..answer.rows()).map(line).collect()
}

fn cell(value: Option<Value<'_>>) -> String {
    match value {
        None => "-".into(),
        Some(Value::Iri(iri)) => iri.trim_start_matches('x').into(),
        Some(Value::Blank(number)) => format!("_:{number}"),
        Some(literal) => literal.text().unwrap().into(),
    }
}

pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

/// The seeds of a test that has `usual` of them by default.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("SPARQAL_SEEDS").map_or(1, |text| text.parse().unwrap());
    0..usual * factor
}

/// Shows the first rows that differ, since all of them would be too many to read.
#[track_caller]
pub fn assert_same(found: &[String], expected: &[String], about: &str) {
    let same = found.iter().zip(expected).take_while(|(a, b)| a == b);
    let at = same.count();
    let next = |rows: &[String]| Vec::from_iter(rows.iter().skip(at).take(6).cloned());
    assert!(
        found == expected,
        "{about}\nfrom row {at}, found {:?} of {}, expected {:?} of {}",
        next(found),
        found.len(),
        next(expected),
        expected.len()
    );
}
