//! Engines that share their triples.

use crate::store::{PREFIXES, Store, sorted};
use sparqal_engine::Fault;

const ALL: &str = "SELECT ?s ?o { ?s :p ?o }";

fn branch_of(store: &Store) -> Store {
    Store(store.0.branch(u64::MAX).unwrap())
}

#[test]
fn neither_sees_what_the_other_writes() {
    let trunk = Store::with(":a :p 'old', 1.50 . :b :p :a");
    let [left, right] = [branch_of(&trunk), branch_of(&trunk)];
    left.update("DELETE { :a :p 'old' } WHERE {} ; INSERT DATA { :c :p 'left', 2.50 }");
    right.update("INSERT DATA { :d :p 'right', 'old' }");
    trunk.update("DELETE { :b :p :a } WHERE {} ; INSERT DATA { :e :p 'trunk' }");
    assert_eq!(
        sorted(left.rows(ALL)),
        [":a 1.50", ":b :a", ":c 2.50", ":c left"]
    );
    assert_eq!(
        sorted(right.rows(ALL)),
        [":a 1.50", ":a old", ":b :a", ":d old", ":d right"]
    );
    assert_eq!(sorted(trunk.rows(ALL)), [":a 1.50", ":a old", ":e trunk"]);
    assert_eq!(
        right.rows("SELECT ?s { :a :p ?o . ?s :p ?o FILTER(?s != :a) }"),
        [":d"]
    );
    let twig = branch_of(&left);
    twig.update("INSERT DATA { :f :p 3.50 }");
    assert_eq!(
        twig.rows("SELECT (SUM(?o) = 7.5 AS ?is) { ?s :p ?o FILTER(isNumeric(?o)) }"),
        ["true"]
    );
}

#[test]
fn a_sweep_in_a_branch_spares_all_terms_in_use() {
    let trunk = Store::with(":a :p 'old'");
    let branch = branch_of(&trunk);
    branch.update("INSERT DATA { :b :p 'new' }");
    let long = "x".repeat(100_000);
    for round in 0..40 {
        branch.update(&format!(
            "DROP SILENT GRAPH :g ; INSERT DATA {{ GRAPH :g {{ :n{round} :q '{round}{long}' }} }}"
        ));
    }
    assert_eq!(sorted(branch.rows(ALL)), [":a old", ":b new"]);
    assert_eq!(branch.rows("SELECT ?s { GRAPH :g { ?s ?p ?o } }"), [":n39"]);
}

#[test]
fn a_branch_that_is_stopped_leaves_the_others_at_work() {
    let numbers: String = (0..300).map(|n| format!(":a :p {n} . ")).collect();
    let trunk = Store::with(&numbers);
    let huge = "SELECT (SUM(?a * ?b * ?c * ?d) AS ?n) { :a :p ?a, ?b, ?c, ?d }";
    let outcome = (branch_of(&trunk).0).query(format!("{PREFIXES}{huge}"), || false);
    assert_eq!(outcome.err(), Some(Fault::Stopped));
    assert_eq!(branch_of(&trunk).rows(ALL).len(), 300);
}
