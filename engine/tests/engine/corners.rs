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
