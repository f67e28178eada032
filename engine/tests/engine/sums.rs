//! A sum of doubles is the exact sum, rounded once.

use crate::store::{Store, seeds};
use rand::prelude::*;

/// The sum alone, as one of two groups, and as a window must be the same.
fn sum(store: &Store, terms: &[impl AsRef<str>]) -> String {
    let terms = Vec::from_iter(terms.iter().map(AsRef::as_ref)).join(" ");
    let values = format!("VALUES ?x {{ {terms} }}");
    let [alone, others @ ..] = [
        format!("SELECT (SUM(?x) AS ?sum) {{ {values} }}"),
        format!("SELECT (SUM(?x) AS ?sum) {{ VALUES ?g {{ 1 2 }} {values} }} GROUP BY ?g"),
        format!("PREFIX sort: <urn:sparqal:sort:> SELECT (sort:over(sort:sum(?x)) AS ?sum) {{ {values} }} LIMIT 1"),
    ]
    .map(|query| store.rows(&query).remove(0));
    assert_eq!(others, [&*alone; 2], "{terms:.200}");
    alone
}

#[test]
fn awkward_sums_are_the_same_in_any_order() {
    let (up, down) = ("'INF'^^xsd:double", "'-INF'^^xsd:double");
    // The greatest double, and 2^970, which is half the way to the next.
    let (most, half_step) = ("1.7976931348623157e308", "9.9792015476736e291");
    let cases: [(&[&str], f64); 16] = [
        (&["1e100", "1e0", "-1e100"], 1.0),
        (&["1e300", "5e-324", "-1e300"], 5e-324),
        (&["9007199254740992e0", "1e0"], 9007199254740992.0),
        (&["9007199254740992e0", "1e0", "1e-200"], 9007199254740994.0),
        (
            &["9007199254740994e0", "1e0", "-1e-200"],
            9007199254740994.0,
        ),
        (&["1e100", "1", "0.5", "'0.25'^^xsd:float", "-1e100"], 1.75),
        (&["1e308", "1e308", "-1e308"], 1e308),
        (&["1e308", "1e308", "-1e308", "-1e308", "5e-324"], 5e-324),
        (&["1e308", "1e308", "-1e308", "-1e308", "-1e308"], -1e308),
        (&["1e308", "1e308", "1e0"], f64::INFINITY),
        (&["1e308", "1e308", down], f64::NEG_INFINITY),
        (&[most, half_step], f64::INFINITY),
        (&[most, half_step, "-5e-324"], f64::MAX),
        (&[most, half_step, "1e-250", "-5e-324"], f64::INFINITY),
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
    for seed in seeds(18) {
        let mut random = StdRng::seed_from_u64(seed);
        // Doubles that are whole numbers, so that an i128 holds their exact sum.
        let draw = |_| i128::from(random.random::<i64>() >> 11) << random.random_range(0..55);
        let mut numbers: Vec<i128> = (0..[5, 300, 20_000][seed as usize % 3]).map(draw).collect();
        let large = numbers
            .iter()
            .filter(|number| number.abs() > 1 << 70 && seed % 2 == 0);
        numbers.extend(Vec::from_iter(large.map(|number| -number)));
        numbers.shuffle(&mut random);
        // The greater scales bring the terms near to overflow, and their partial sums past it.
        let scale = 2_f64.powi([0, 880, 917][seed as usize / 6 % 3]);
        let scaled = |number: i128| number as f64 * scale;
        let terms = Vec::from_iter(
            numbers
                .iter()
                .map(|&number| format!("{:e}", scaled(number))),
        );
        let exact: i128 = numbers.iter().sum();
        assert_eq!(
            sum(&store, &terms).parse(),
            Ok(scaled(exact)),
            "seed {seed}"
        );
    }
}
