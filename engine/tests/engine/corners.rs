//! Where stores are known to depart from the standard. The rows are worked out from its text.

use crate::store::{Store, sorted};

#[track_caller]
fn check(query: &str, expected: &[&str]) {
    let store = Store::with(
        ":a :p :b ; :q :b ; :n 01, 2 . GRAPH :g { :a :p :b, :c } GRAPH :h { :a :p :b }",
    );
    assert_eq!(sorted(store.rows(query)), expected, "{query}");
}

#[test]
fn alternatives_count_each_way_unless_repeated() {
    check("SELECT ?o { :a :p|:q ?o }", &[":b", ":b"]);
    check("SELECT ?o { :a (:p|:q)+ ?o }", &[":b"]);
}

#[test]
fn a_path_of_no_steps_matches_any_constant_but_only_nodes_for_variables() {
    check("SELECT ?o { :absent :p* ?o }", &[":absent"]);
    check("SELECT ?o { VALUES ?s { :absent :b } ?s :p* ?o }", &[":b"]);
}

#[test]
fn a_graph_pattern_is_matched_in_each_graph_by_itself() {
    check("SELECT ?g { GRAPH ?g {} }", &[":g", ":h"]);
    check(
        "SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }",
        &[":g 2", ":h 1"],
    );
    check("SELECT ?g { GRAPH ?g { FILTER BOUND(?g) } }", &[]);
}

#[test]
fn a_filter_does_not_see_a_sibling() {
    check("SELECT ?o { :a :p ?o { FILTER BOUND(?o) } }", &[]);
    check(
        "SELECT ?o { :a :p ?o { FILTER EXISTS { ?o :q :b } } }",
        &[":b"],
    );
    check(
        "SELECT ?n { :a :p ?o OPTIONAL { { :a :n ?n FILTER BOUND(?o) } } }",
        &["-"],
    );
}

#[test]
fn merged_graphs_hold_a_triple_once() {
    check("SELECT ?o FROM :g FROM :h { :a :p ?o }", &[":b", ":c"]);
}

#[test]
fn a_minimum_keeps_its_spelling() {
    check(
        "SELECT ?s ?m { { SELECT (MIN(?n) AS ?m) { :a :n ?n } } ?s :n ?m }",
        &[":a 01"],
    );
}

/// Each of 2^9 rows binds another choice of nine variables. Where it leaves the tested one free, the
/// OPTIONAL gives that a value that the join then rejects.
#[test]
fn an_exists_sees_what_each_row_binds_however_many_variables_are_in_doubt() {
    let each = |text: &str| String::from_iter((0..9).map(|at| text.replace('#', &at.to_string())));
    let rows = each("VALUES ?v# { 1 UNDEF } ");
    let store = Store::new(2);
    for at in 0..9 {
        let pattern = format!(
            "{rows} FILTER EXISTS {{ FILTER({} 1)
               OPTIONAL {{ VALUES ?v{at} {{ 2 3 4 }} }} VALUES ?v{at} {{ 1 }} }}",
            each("COALESCE(?v#, 1) + ")
        );
        let count = format!("SELECT ?v{at} (COUNT(*) AS ?n) {{ {pattern} }} GROUP BY ?v{at}");
        assert_eq!(store.rows(&count), ["1 256"]);
        store.update(&format!("INSERT {{ [] :p{at} 1 }} WHERE {{ {pattern} }}"));
        assert_eq!(
            store.rows(&format!("SELECT ?s {{ ?s :p{at} 1 }}")).len(),
            256
        );
        let never = format!("ASK {{ {pattern} FILTER(!BOUND(?v{at})) }}");
        assert_eq!(store.answer(&never).rows(), 0);
    }
}
