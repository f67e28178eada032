//! Terms that a request makes: how often they are drawn, and how long they last.

use crate::store::{Store, rows_of, sorted};

#[test]
fn a_value_is_drawn_once_for_each_row_of_its_own_pattern() {
    let store = Store::with(":a :p 1, 2, 3 ; :q 1, 2 . :b :p 1 ; :q 1, 2");
    for draw in ["BNODE()", "BNODE('x')", "RAND()", "UUID()", "STRUUID()"] {
        for (pattern, expected) in [
            ("?s :p ?x . ?s :q ?y BIND(# AS ?v)", "8 8"),
            ("?s :p ?x BIND(# AS ?v) ?s :q ?y", "8 4"),
            ("?s :q ?y { ?s :p ?x BIND(# AS ?v) }", "8 4"),
            ("?s :q ?y OPTIONAL { ?s :p ?x BIND(# AS ?v) }", "8 4"),
            ("?s :q ?y { SELECT ?s (# AS ?v) { ?s :p ?x } }", "8 4"),
            ("BIND(# AS ?v) ?s :p ?x", "4 1"),
            (
                "?s :p ?x BIND(# AS ?v) BIND(?v AS ?w) FILTER(sameTerm(?v, ?w))",
                "4 4",
            ),
        ] {
            let pattern = pattern.replace('#', draw);
            let query =
                format!("SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?v) AS ?m) {{ {pattern} }}");
            assert_eq!(store.rows(&query), [expected], "{pattern}");
        }
    }
}

#[test]
fn terms_and_answers_outlast_the_sweeps_of_many_rounds() {
    let store = Store::with("GRAPH :kept { :a :name 'kept' }");
    let padding = "x".repeat(1000);
    let mut answers = Vec::new();
    for round in 0..40 {
        store.update(&format!(
            "DELETE {{ ?s :text ?o }} WHERE {{ ?s :text ?o }} ;
             INSERT {{ ?s :text ?o }} WHERE {{
               VALUES ?a {{ 0 1 2 3 4 5 6 7 8 9 }} VALUES ?b {{ 0 1 2 3 4 5 6 7 8 9 }}
               BIND(CONCAT('{round}.', STR(?a), STR(?b), '{padding}') AS ?o)
               BIND(IRI(CONCAT('x:', ?o)) AS ?s) }}"
        ));
        answers.push(store.answer("SELECT ?s ?o { ?s :text ?o FILTER(?o != 'only in a plan') }"));
        assert_eq!(
            store.rows("SELECT ?x { BIND('a constant of a plan' AS ?x) }"),
            ["a constant of a plan"]
        );
    }
    assert_eq!(
        store.rows("SELECT ?g ?s ?p ?o { GRAPH ?g { ?s ?p ?o } }"),
        [":kept :a :name kept"]
    );
    for (round, answer) in answers.iter().enumerate() {
        let row = |at| format!(":{round}.{at:02}{padding} {round}.{at:02}{padding}");
        assert!(
            sorted(rows_of(answer)) == Vec::from_iter((0..100).map(row)),
            "round {round}"
        );
    }
}

#[test]
fn long_texts_on_the_way_to_a_value_are_computed_a_few_rows_at_a_time() {
    let numbers: Vec<String> = (0..3000).map(|number| number.to_string()).collect();
    let (text, rows) = (format!(",{},", numbers.join(",")), numbers.join(" "));
    let next = format!("STRBEFORE(STRAFTER('{text}', CONCAT(',', STR(?n), ',')), ',')");
    let query = format!(
        "SELECT ?next {{ VALUES ?n {{ {rows} }} FILTER({next} != '') BIND({next} AS ?next) }}"
    );
    assert_eq!(Store::new(2).rows(&query), numbers[1..]);
}
