//! Large writes, which threads sort, merge and index in stretches, beside a plain set of pairs.

use crate::store::{Store, assert_same, seeds, sorted};
use rand::prelude::*;
use std::collections::BTreeSet;

const NODES: usize = 40_000;
const COLOURS: usize = 3;

/// A subject and an object for the node `?n` with the number `?i`, and the row that they print as.
struct Shape(&'static str, &'static str, fn(usize) -> String);

const SHAPES: [Shape; 4] = [
    Shape(":all", "?n", |i| format!(":all :n{i}")),
    Shape(":all", "?i * ?i", |i| format!(":all {}", i * i)),
    Shape("?n", "?i", |i| format!(":n{i} {i}")),
    Shape("?n", ":all", |i| format!(":n{i} :all")),
];

fn pattern(Shape(subject, object, _): &Shape) -> String {
    format!("?n :number ?i ; :colour ?c BIND({subject} AS ?s) BIND({object} AS ?o)")
}

fn with_nodes(threads: usize) -> Store {
    let node = |i| format!(":n{i} :number {i} ; :colour {} .", i % COLOURS);
    let (store, nodes) = (Store::new(threads), (0..NODES).map(node));
    store.update(&format!("INSERT DATA {{ {} }}", String::from_iter(nodes)));
    store
}

/// Each row is written twice over. Most writes overlap what is there.
fn write(store: &Store, shape: &Shape, model: &mut BTreeSet<String>, random: &mut StdRng) {
    let length = NODES >> [0, 0, 1, 2, 5, 10].choose(random).unwrap();
    let first = random.random_range(0..=NODES - length);
    let (end, skipped) = (first + length, random.random_range(0..=COLOURS));
    let inserts = model.is_empty() || random.random_bool(0.6);
    store.update(&format!(
        "{} {{ GRAPH :g {{ ?s :p ?o }} }} WHERE {{ {} VALUES ?twice {{ 1 2 }}
           FILTER(?i >= {first} && ?i < {end} && ?c != {skipped}) }}",
        if inserts { "INSERT" } else { "DELETE" },
        pattern(shape),
    ));
    for row in (first..end).filter(|i| i % COLOURS != skipped).map(shape.2) {
        match inserts {
            true => model.insert(row),
            false => model.remove(&row),
        };
    }
}

#[test]
fn a_table_holds_what_was_written_however_it_is_read() {
    for seed in seeds(2) {
        let (store, mut random) = (with_nodes(3), StdRng::seed_from_u64(seed));
        for shapes in SHAPES.chunks(1).chain([&SHAPES[..]]) {
            store.update("DROP SILENT GRAPH :g");
            let mut model = BTreeSet::new();
            let branches = shapes
                .iter()
                .map(|shape| format!("{{ {} }}", pattern(shape)));
            let all = Vec::from_iter(branches).join(" UNION ");
            let readings = [
                "GRAPH :g { ?s :p ?o }".to_string(),
                format!("{all} FILTER EXISTS {{ GRAPH :g {{ ?s :p ?o }} }}"),
                format!(
                    "{{ SELECT DISTINCT ?o {{ {all} }} }} OPTIONAL {{ GRAPH :g {{ ?s :p ?o }} }} FILTER(BOUND(?s))"
                ),
            ];
            for step in 0..10 {
                let shape = shapes.choose(&mut random).unwrap();
                write(&store, shape, &mut model, &mut random);
                let reading = readings.choose(&mut random).unwrap();
                let found = sorted(store.rows(&format!("SELECT ?s ?o {{ {reading} }}")));
                let about = format!("seed {seed}, step {step}: {reading}");
                assert_same(&found, &Vec::from_iter(model.iter().cloned()), &about);
            }
        }
    }
}

#[test]
fn a_table_with_one_subject_has_nothing_for_another() {
    let store = with_nodes(2);
    store.update("INSERT { :all :has ?n } WHERE { ?n :colour 0 }");
    let found = store.rows(
        "SELECT ?s (SUM(IF(EXISTS { ?s :has ?n }, 1, 0)) AS ?count)
         { VALUES ?s { :all :n1 } ?n :number [] } GROUP BY ?s",
    );
    let with_colour = NODES.div_ceil(COLOURS);
    assert_eq!(
        sorted(found),
        [format!(":all {with_colour}"), ":n1 0".into()]
    );
}
