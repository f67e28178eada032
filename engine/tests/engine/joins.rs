//! Joins that are not written as a shared variable of two triples, on data that is large enough for
//! them to go through an index. `bench/run --parts queries` times them.

use crate::store::{Store, sorted};

const SIZE: usize = 20_000;

#[track_caller]
fn check_count(store: &Store, pattern: &str, expected: usize) {
    let rows = store.rows(&format!("SELECT (COUNT(*) AS ?count) {{ {pattern} }}"));
    assert_eq!(rows, [expected.to_string()], "{pattern}");
}

fn store_of(count: usize, triples: impl Fn(usize) -> String) -> Store {
    Store::with(&(0..count).map(triples).collect::<String>())
}

#[test]
fn equalities_join_by_key() {
    let store = store_of(SIZE, |n| {
        let half = n / 2;
        format!(":n{n} :id {n} ; :lower 'n{n}' ; :upper 'N{half}' ; :boss :n{half} . ")
    });
    let check = |pattern, expected| check_count(&store, pattern, expected);
    check(
        "{ ?a :lower ?x BIND(UCASE(?x) AS ?k) } { ?b :upper ?y BIND(STR(?y) AS ?k) }",
        SIZE,
    );
    check(
        "?a :lower ?x BIND(UCASE(?x) AS ?k) ?b :upper ?y BIND(STR(?y) AS ?l) FILTER(?k = ?l)",
        SIZE,
    );
    check("?a :lower ?x . ?b :upper ?y FILTER(?x = LCASE(?y))", SIZE);
    check(
        "?a :upper ?x . ?b :upper ?y FILTER(?x = ?y && ?a != ?b)",
        SIZE,
    );
    check("?a :id ?x . ?b :id ?y FILTER(?y = ?x + 1e0)", SIZE - 1);
    check("?a :id ?x . ?b :boss ?c FILTER(?c = ?a)", SIZE);
    check(
        "?a :id ?x FILTER NOT EXISTS { ?b :boss ?c FILTER(?c = ?a) }",
        SIZE / 2,
    );
    check(
        "?a :id ?x FILTER EXISTS { ?b :id ?y FILTER(?y = 4 * ?x) }",
        SIZE / 4,
    );
    check(
        "?a :id ?x OPTIONAL { ?b :boss ?c FILTER(?c = ?a) }",
        SIZE + SIZE / 2,
    );
    check(
        "?a :id ?x OPTIONAL { ?b :id ?y FILTER sameTerm(?y, 4 * ?x) } FILTER BOUND(?b)",
        SIZE / 4,
    );
    check(
        "{ ?a :id ?x OPTIONAL { ?a :boss ?k } } { ?b :id ?y OPTIONAL { ?b :boss ?k } }",
        2 * SIZE,
    );
    check(
        "?a :id ?x ; :upper ?u . ?b :id ?y ; :upper ?v FILTER(CONCAT(?u, STR(?x)) = CONCAT(?v, STR(?y)))",
        SIZE,
    );
}

#[test]
fn a_list_of_iris_narrows_a_path() {
    let store = store_of(SIZE, |n| format!(":n{n} :next :n{} . ", (n + 1) % SIZE));
    check_count(
        &store,
        "?a :next+ ?b FILTER(?a IN (:n1, :n2, :n1))",
        2 * SIZE,
    );
    check_count(
        &store,
        "?a :next+ ?b FILTER(?b = :n1 || :n2 = ?b || sameTerm(?b, 1))",
        2 * SIZE,
    );
}

#[test]
fn a_pattern_that_shares_no_variable_is_matched_once() {
    let store = store_of(SIZE, |n| format!(":n{n} :id {n} ; :boss :n{} . ", n / 2));
    let all = "{ SELECT ?x { ?a :id ?x } ORDER BY ?x }";
    check_count(&store, &format!("{all} ?b :boss ?b"), SIZE);
    let few = "?b :boss/:id ?y FILTER(?y < 2)";
    check_count(
        &store,
        &format!("{all} {few} FILTER(?y < ?x)"),
        4 * SIZE - 6,
    );
}

#[test]
fn many_small_graphs_join_as_one() {
    let store = store_of(SIZE, |n| {
        format!("GRAPH :g{n} {{ :n{n} :next :n{} }} ", n + 1)
    });
    check_count(
        &store,
        "GRAPH ?g { ?a :next ?b } GRAPH ?h { ?b :next ?c }",
        SIZE - 1,
    );
    check_count(
        &store,
        "GRAPH ?g { ?a :next ?b } FILTER NOT EXISTS { GRAPH ?h { ?b :next ?c } }",
        1,
    );
}

/// Under `!!` a condition is computed for each pair, as `tests/test_values.py` checks it.
#[test]
fn a_key_loses_no_pair_of_equal_values() {
    let terms = "0, -0e0, 1, 01, 1.0, 1e0, '1'^^xsd:byte, '1'^^xsd:float, 0.1, 0.1e0, '0.1'^^xsd:float, \
        16777216, 16777217, '16777216'^^xsd:float, 9007199254740993, 9007199254740992e0, \
        1000000000000000000000000000000, 1e30, 0.33333333333333333333, 0.3333333333333333e0, \
        'NaN'^^xsd:double, 'INF'^^xsd:double, 'INF'^^xsd:float, true, '1'^^xsd:boolean, false, \
        'a', 'a'^^xsd:token, 'a'@en, 'a'@EN, 'a'^^:own, 'a'^^xsd:integer, :a, [], \
        '2020-01-01T00:00:00Z'^^xsd:dateTime, '2020-01-01T01:00:00.0+01:00'^^xsd:dateTime, \
        '2019-12-31T24:00:00'^^xsd:dateTime, '2020-01-01T00:00:00'^^xsd:dateTime, \
        '2020-01-01T00:00:00Z'^^xsd:dateTimeStamp, '2020-01-01'^^xsd:date, '2020'^^xsd:gYear, \
        'P1Y'^^xsd:duration, 'P12M'^^xsd:yearMonthDuration, 'P1D'^^xsd:duration, \
        'PT24H'^^xsd:dayTimeDuration";
    let store = store_of(4, |n| format!(":n{n} :value {terms} . "));
    for equality in [
        "?x = ?y",
        "sameTerm(?x, +?y)",
        "?x * 1 = ?y",
        "STR(?x) = ?y",
    ] {
        for pattern in [
            "?a :value ?x . ?b :value ?y FILTER(@)",
            "?a :value ?x OPTIONAL { ?b :value ?y FILTER(@) }",
            "?a :value ?x FILTER NOT EXISTS { ?b :value ?y FILTER(@) }",
        ] {
            let [keyed, paired] = [equality.into(), format!("!(!({equality}))")]
                .map(|condition| pattern.replace('@', &condition))
                .map(|pattern| sorted(store.rows(&format!("SELECT * {{ {pattern} }}"))));
            assert!(
                !paired.is_empty() && keyed == paired,
                "{pattern}, {equality}"
            );
        }
    }
}
