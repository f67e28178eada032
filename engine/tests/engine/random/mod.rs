//! Seeded random queries. `spareval` is an independent judge, but departs from the standard in places
//! and is slow without its optimiser, so a plain reading of the standard judges the rest.

mod data;
mod generator;
mod standard;
mod standard_values;
mod syntax;

use crate::store::{PREFIXES, Store, assert_same, seeds, sorted};
use data::{LARGE, MEDIUM, Quad, Size, TINY, text_of};
use generator::{Dialect, Generator};
use oxrdf::Term::{Literal, NamedNode};
use spareval::{QueryEvaluator, QueryResults};
use standard::Standard;
use std::collections::BTreeSet;
use syntax::{Select, joined, line};

const QUERIES_PER_GRAPH: usize = 100;

/// How many rows each answer had.
#[derive(Default)]
struct Tally(Vec<usize>);

impl Tally {
    #[track_caller]
    fn assert_share(&self, share: f64, least_rows: usize) {
        let count = self.0.iter().filter(|&&rows| rows >= least_rows).count();
        println!(
            "{count} of {} answers have {least_rows} rows or more",
            self.0.len()
        );
        assert!(count as f64 > share * self.0.len() as f64);
    }
}

/// `judge` makes, for each graph, what gives the expected rows of a query, if it can.
fn compare<J: Fn(&Select) -> Option<Vec<String>>>(
    graphs: u64,
    size: Size,
    dialect: Dialect,
    judge: impl Fn(&BTreeSet<Quad>) -> J,
) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(graphs) {
        let mut generator = Generator::new(seed, size, dialect);
        let stores = [Store::new(2)];
        let quads = size.fill(&stores, &mut generator.random);
        assert_holds(&stores[0], &quads);
        let judge = judge(&quads);
        for _ in 0..QUERIES_PER_GRAPH {
            let query = generator.query();
            let Some(mut expected) = judge(&query) else {
                continue;
            };
            let mut found = stores[0].rows(&query.to_string());
            if query.order.is_empty() {
                (found, expected) = (sorted(found), sorted(expected));
            }
            assert_same(&found, &expected, &format!("seed {seed}: {query}"));
            tally.0.push(found.len());
        }
    }
    tally
}

fn assert_holds(store: &Store, quads: &BTreeSet<Quad>) {
    let found = store.rows("SELECT ?g ?s ?p ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }");
    let expected =
        (quads.iter()).map(|&(graph, [s, p, o])| line([graph, Some(s), Some(p), Some(o)], "-"));
    assert_same(&sorted(found), &sorted(expected.collect()), "the quads");
}

fn by_the_standard(quads: &BTreeSet<Quad>) -> impl Fn(&Select) -> Option<Vec<String>> + use<> {
    let (standard, budget) = (Standard::new(quads), 20_000 + 10 * quads.len());
    move |query| {
        let (rows, columns) = (standard.rows(query, budget)?, query.columns());
        let text = |row: &standard::Row| line(columns.iter().map(|column| row[column.0]), "-");
        Some(rows.iter().map(text).collect())
    }
}

fn by_spareval(quads: &BTreeSet<Quad>) -> impl Fn(&Select) -> Option<Vec<String>> + use<> {
    let text = format!("{PREFIXES}{}", joined(quads.iter().map(text_of), " "));
    let parsed = oxttl::TriGParser::new().for_slice(&text);
    let dataset: oxrdf::Dataset = parsed.map(Result::unwrap).collect();
    let standard = Standard::new(quads);
    move |query| {
        standard.rows(query, 2000)?;
        let parsed = spargebra::SparqlParser::new().parse_query(&format!("{PREFIXES}{query}"));
        let evaluator = QueryEvaluator::new().without_optimizations();
        let Ok(QueryResults::Solutions(rows)) =
            evaluator.prepare(&parsed.unwrap()).execute(&dataset)
        else {
            panic!("no rows for {query}");
        };
        let names = rows.variables().to_vec();
        let text = |row: spareval::QuerySolution| {
            let cells = names.iter().map(|name| match row.get(name) {
                Some(NamedNode(iri)) => &iri.as_str()[1..],
                Some(Literal(literal)) => literal.value(),
                _ => "-",
            });
            joined(cells, " ")
        };
        Some(rows.map(Result::unwrap).map(text).collect())
    }
}

#[test]
fn tiny_graphs_answer_as_in_spareval() {
    compare(30, TINY, Dialect::Common, by_spareval).assert_share(0.4, 1);
}

#[test]
fn tiny_graphs_answer_by_the_standard() {
    compare(100, TINY, Dialect::Definite, by_the_standard).assert_share(0.4, 1);
}

#[test]
fn medium_graphs_answer_by_the_standard() {
    compare(20, MEDIUM, Dialect::Definite, by_the_standard).assert_share(0.4, 1);
}

#[test]
fn large_graphs_answer_by_the_standard() {
    let tally = compare(2, LARGE, Dialect::Definite, by_the_standard);
    tally.assert_share(0.4, 1);
    tally.assert_share(0.05, 4097);
}

#[test]
fn any_number_of_threads_gives_the_same_rows_in_the_same_order() {
    let mut tally = Tally::default();
    for seed in seeds(2) {
        let mut generator = Generator::new(!seed, LARGE, Dialect::Open);
        let stores = [1, 2, 5].map(Store::new);
        let standard = Standard::new(&LARGE.fill(&stores, &mut generator.random));
        for _ in 0..QUERIES_PER_GRAPH {
            let query = generator.query();
            if standard.rows(&query, 400_000).is_none() {
                continue;
            }
            let [one, two, five] = stores
                .each_ref()
                .map(|store| store.rows(&query.to_string()));
            assert_same(&two, &one, &format!("seed {seed}, 2 threads: {query}"));
            assert_same(&five, &one, &format!("seed {seed}, 5 threads: {query}"));
            tally.0.push(one.len());
        }
    }
    tally.assert_share(0.4, 1);
    tally.assert_share(0.03, 4097);
}
