"""The library `graph`, against NetworkX and LDBC Graphalytics."""

import json
import re

import networkx
import pytest

from support import library_checks as checks
from support.library import (
    ROWS,
    TRIPLES,
    awkward_edges,
    blank,
    by_node,
    call,
    digraph,
    load_rows,
    load_triples,
    mixed_term,
    resource,
    run,
    with_weights,
)
from support.programs import ROOT, SHARED, needs_shared, sparqalc
from support.rows import PROLOGUE

PUBLIC = [
    name
    for path in sorted((ROOT / "library/graph").glob("*.rq"))
    for name in re.findall(r"^PROCEDURE ([a-z]\w*)", path.read_text(encoding="utf-8"), re.M)
]
FROM_A_SOURCE = ["personalised_pagerank", "distances", "shortest_paths"]
WEIGHTED = ["shortest_paths", "spanning_forest"]
WITH_GAPS = [(":lone", None), (None, '"lone"'), (":n0", None), (None, None)]

on_three_stores = pytest.mark.parametrize("kind", ["embedded", "fuseki", "virtuoso"])


def check(store, name, rows, *flags, edges=ROWS, source=":n0"):
    """Calls a procedure on loaded rows, with no more arguments than it needs."""
    options = {"source": source} if name in FROM_A_SOURCE else {}
    answer = call(store, f"{name}({', '.join([edges, *map(str, options.values())])})", *flags)
    getattr(checks, name)(answer, digraph(rows), **options)


def fit_for(name, edges):
    if name == "layers":
        return [(a, b) for a, b in edges if None in (a, b) or str(a) < str(b)]
    return with_weights(edges, [0, 0, 1, 1, 2, 2.5]) if name in WEIGHTED else edges


def refusal(store, invocation):
    process = run(store, invocation)
    assert (process.returncode, process.stdout) == (1, ""), process.stderr
    return process.stderr


@on_three_stores
@pytest.mark.parametrize("name", PUBLIC)
def test_loops_duplicates_gaps_and_nodes_of_every_kind(open_store, kind, name):
    store, rows = open_store(kind), fit_for(name, awkward_edges(mixed_term) + WITH_GAPS)
    load_rows(store, rows)
    check(store, name, rows)


@on_three_stores
@pytest.mark.parametrize("name", PUBLIC)
def test_an_empty_graph(open_store, kind, name):
    store = open_store(kind)
    load_rows(store, [])
    check(store, name, [])


@pytest.mark.parametrize("name", PUBLIC)
def test_a_call_gives_no_warning(name):
    source = (
        f"IMPORT graph; LET x = CALL {name}({ROWS}{', :n0' * (name in FROM_A_SOURCE)}); RETURN(x);"
    )
    process = sparqalc("--check", source=PROLOGUE + source)
    assert (process.returncode, process.stderr) == (0, "")


@pytest.mark.parametrize("term", [resource, blank])
@pytest.mark.parametrize("name", [name for name in PUBLIC if name not in WEIGHTED])
def test_edges_that_are_triples(embedded, name, term, level):
    """The optimiser knows more of these, and so makes another plan."""
    edges = fit_for(name, awkward_edges(lambda number: term(number) if number else ":n0", seed=2))
    load_triples(embedded, edges)
    check(embedded, name, edges, level, edges=TRIPLES)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_long_chain_in_no_order(embedded, name):
    order = [f":n{37 * i % 101}" for i in range(101)]
    rows = [(a, b, 1) for a, b in networkx.utils.pairwise(order)]
    rows += [(":n0", order[2], 3), (":n0", order[3], 2)]  # So that `hits` has one answer.
    load_rows(embedded, rows)
    check(embedded, name, rows)


@pytest.mark.parametrize("name", ["components", "spanning_forest"])
def test_a_ring_takes_far_fewer_rounds_than_it_is_long(embedded, name):
    rows = [(i, (i + 1) % 1000, 1) for i in range(1000)]
    load_rows(embedded, rows)
    check(embedded, name, rows, "--max-rounds", "20")


def test_a_chain_of_cycles(embedded):
    edges = [(f":n{i}", f":n{i + 1}") for i in range(120)]
    edges += [(f":n{i + 2}", f":n{i}") for i in range(0, 117, 3)]
    load_triples(embedded, edges)
    check(embedded, "strong_components", edges, edges=TRIPLES)


@on_three_stores
def test_labels_of_every_kind_are_ordered_alike(open_store, kind):
    store = open_store(kind)
    rows = awkward_edges(lambda number: mixed_term(number) if number % 3 != 1 else f":n{number}")
    load_rows(store, rows)
    check(store, "communities", rows)


@needs_shared
def test_communities_are_those_of_graphalytics(embedded):
    suite = SHARED / "suites/graphalytics"
    cases = [c for c in json.loads((suite / "index.json").read_text()) if c["algorithm"] == "cdlp"]
    assert len(cases) == 4
    for case in cases:
        embedded.load_files([suite / case["data"]])
        edges = "(SELECT ?from ?to { ?v :id ?from OPTIONAL { ?v :edge/:id ?to } })"
        found = by_node(call(embedded, f"communities({edges}, {case['parameters']['rounds']})"))
        assert {str(node): label for node, label in found.items()} == case["expected"]


def test_parameters(embedded):
    edges = awkward_edges(resource)
    graph = digraph(edges)
    load_triples(embedded, edges)
    rows = call(embedded, f"pagerank({TRIPLES}, $damping = 0.95, $tolerance = 1e-9, $rounds = 500)")
    checks.pagerank(rows, graph, alpha=0.95, tol=1e-9, max_iter=500)
    rows = call(embedded, f"personalised_pagerank({TRIPLES}, $source = :n2, $damping = 0.5)")
    checks.personalised_pagerank(rows, graph, ":n2", alpha=0.5)
    checks.betweenness(call(embedded, f"betweenness({TRIPLES}, $batch = 7)"), graph)


@pytest.mark.parametrize("name", FROM_A_SOURCE)
def test_a_literal_as_the_source(embedded, name):
    rows = fit_for(name, awkward_edges(mixed_term))
    load_rows(embedded, rows)
    check(embedded, name, rows, source=3)


@pytest.mark.parametrize("name", ["distances", "shortest_paths"])
def test_a_source_in_no_edge_reaches_itself(embedded, name):
    load_rows(embedded, [(":a", ":b", 1)])
    assert call(embedded, f"{name}({ROWS}, :elsewhere)") == [{"node": ":elsewhere", "value": 0}]


@on_three_stores
def test_negative_weights_and_cycles_of_no_weight(open_store, kind):
    store = open_store(kind)
    rows = [(":n0", ":z", 1), (":z", ":a", 0), (":a", ":z", 0), (":a", ":n0", -1), (":a", ":a", 0)]
    rows += [(":n0", ":b", 2), (":n0", ":c", 5), (":c", ":b", -4), (":b", ":d", 1), (":b", ":d", 3)]
    rows += [(":apart", ":apart", -1)]
    load_rows(store, rows)
    check(store, "shortest_paths", rows)
    check(store, "spanning_forest", rows)


@on_three_stores
def test_sums_of_doubles_are_found_again(open_store, kind):
    """`?previous` comes from comparing a stored sum with a computed one."""
    store = open_store(kind)
    rows = with_weights(awkward_edges(resource), [0.1, 0.2, 0.3, 0.7, 1e-20, 1234.567])
    load_rows(store, rows)
    check(store, "shortest_paths", rows)


def test_a_long_way_with_negative_weights_is_no_cycle(embedded):
    rows = [(f":n{i}", f":n{i + 1}", -1) for i in range(100)]
    load_rows(embedded, rows)
    check(embedded, "shortest_paths", rows)


@pytest.mark.parametrize(
    "cycle",
    [
        [(":n0", ":n0", -1)],
        [(":n5", ":n0", -6)],
        [(":n50", ":n50", -1)],
        [(":n52", ":n50", -3)],
        [(":n99", ":n36", -64)],
    ],
)
def test_a_negative_cycle_is_refused(embedded, cycle):
    load_rows(embedded, [(f":n{i}", f":n{i + 1}", 1) for i in range(100)] + cycle)
    assert "cycle of negative weight" in refusal(embedded, f"shortest_paths({ROWS}, :n0)")


@pytest.mark.parametrize(
    "weight", [None, '"2"', ":heavy", '"NaN"^^xsd:double', '"INF"^^xsd:double']
)
@pytest.mark.parametrize("invocation", ["shortest_paths({}, :a)", "spanning_forest({})"])
def test_a_weight_that_is_no_number_is_refused(embedded, invocation, weight):
    load_rows(embedded, [(":a", ":b", 1), (":b", ":c", weight)])
    assert "not a finite number" in refusal(embedded, invocation.format(ROWS))


@pytest.mark.parametrize("kind", ["fuseki", "virtuoso"])
def test_servers_refuse_alike(open_store, kind):
    store = open_store(kind)
    load_rows(store, [(":a", ":b", 1), (":b", ":c", -1), (":c", ":b", 0)])
    assert "has a cycle" in refusal(store, f"layers({ROWS})")
    assert "cycle of negative weight" in refusal(store, f"shortest_paths({ROWS}, :a)")
    for weight in [None, '"2"']:
        load_rows(store, [(":a", ":b", 1), (":b", ":c", weight)])
        assert "not a finite number" in refusal(store, f"spanning_forest({ROWS})")


@pytest.mark.parametrize(
    ("invocation", "message"),
    [
        ("pagerank({}, $rounds = 3)", "has not converged"),
        ("pagerank({}, $damping = 85)", "from 0 to 1"),
        ('pagerank({}, $damping = "high")', "from 0 to 1"),
        ('pagerank({}, $tolerance = "fine")', "above 0"),
        ("personalised_pagerank({}, :elsewhere)", "not a node of the graph"),
        ("hits({}, $rounds = 3)", "has not converged"),
        ("hits({}, $tolerance = 0)", "above 0"),
        ("betweenness({}, $batch = 0)", "1 or more"),
        ("layers({})", "has a cycle"),
        ("layers((SELECT (:a AS ?from) (:a AS ?to) {{}}))", "has a cycle"),
    ],
)
def test_refusals(embedded, invocation, message):
    load_triples(embedded, awkward_edges(resource))
    assert message in refusal(embedded, invocation.format(TRIPLES))
