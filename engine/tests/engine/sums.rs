//! A sum of doubles is the exact sum, rounded once.

use crate::store::{Store, seeds};
use rand::prelude::*;

fn sum(store: &Store, terms: &[impl AsRef<str>]) -> String {
    let terms = Vec::from_iter(terms.iter().map(AsRef::as_ref)).join(" ");
    (store.rows(&format!(
        "SELECT (SUM(?x) AS ?sum) {{ VALUES ?x {{ {terms} }} }}"
    )))
    .remove(0)
}

#[test]
fn awkward_sums_are_the_same_in_any_order() {
    let (up, down) = ("'INF'^^xsd:double", "'-INF'^^xsd:double");
    let cases: [(&[&str], f64); 8] = [
        (&["1e100", "1e0", "-1e100"], 1.0),
        (&["1e300", "5e-324", "-1e300"], 5e-324),
        (&["9007199254740992e0", "1e0"], 9007199254740992.0),
        (&["9007199254740992e0", "1e0", "1e-200"], 9007199254740994.0),
        (
            &["9007199254740994e0", "1e0", "-1e-200"],
            9007199254740994.0,
        ),
        (&["1e100", "1", "0.5", "'0.25'^^xsd:float", "-1e100"], 1.75),
        (&[up, "1e0", up], f64::INFINITY),
        (&[up, "1e0", down], f64::NAN),
    ];
    let (store, mut random) = (Store::new(2), StdRng::seed_from_u64(0));
    for (terms, expected) in cases {
        let mut terms = terms.to_vec();
        for _ in 0..20 {
            terms.shuffle(&mut random);
            let found: f64 = sum(&store, &terms).parse().unwrap();
            assert_eq!(found.to_string(), expected.to_string(), "{terms:?}");
        }
    }
}

#[test]
fn long_sums_are_rounded_once() {
    let store = Store::new(3);
    for seed in seeds(12) {
        let mut random = StdRng::seed_from_u64(seed);
        // Doubles that are whole numbers, so that an i128 holds their exact sum.
        let draw = |_| i128::from(random.random::<i64>() >> 11) << random.random_range(0..55);
        let mut numbers: Vec<i128> = (0..[5, 300, 20_000][seed as usize % 3]).map(draw).collect();
        let large = numbers
            .iter()
            .filter(|number| number.abs() > 1 << 70 && seed % 2 == 0);
        numbers.extend(Vec::from_iter(large.map(|number| -number)));
        numbers.shuffle(&mut random);
        let terms = Vec::from_iter(numbers.iter().map(|number| format!("{number}e0")));
        let exact: i128 = numbers.iter().sum();
        assert_eq!(sum(&store, &terms).parse(), Ok(exact as f64), "seed {seed}");
    }
}
