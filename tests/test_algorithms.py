"""The examples' answers, against LDBC's reference values and NetworkX."""

import json
import random

import networkx
import pytest
import rdflib

from support.programs import EXAMPLES, SHARED, needs_shared, output
from support.rows import by_vertex, rows_of

SUITE = SHARED / "suites/graphalytics"
RUNS = json.loads((SUITE / "index.json").read_text()) if SUITE.is_dir() else []
EX = rdflib.Namespace("http://example.org/")


def values(store, algorithm, level, **parameters):
    flags = [flag for name, value in parameters.items() for flag in ("--param", f"{name}={value}")]
    with store.unchanged():
        return by_vertex(
            output(store.run(EXAMPLES / f"graphalytics/{algorithm}.rq", level, *flags))
        )


def named(numbers):
    return {str(vertex): value for vertex, value in numbers.items()}


def check_run(store, run, level):
    store.load_files([SUITE / run["data"]])
    parameters = dict(run["parameters"])
    if "source" in parameters:
        parameters["source"] = f"<http://example.org/v/{parameters['source']}>"
    expected = {vertex: value for vertex, value in run["expected"].items() if value is not None}
    found = values(store, run["algorithm"], level, **parameters)
    assert found == pytest.approx(expected, rel=1e-4)


@needs_shared
@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run['algorithm']} {run['data']}")
def test_graphalytics_validation(store, run):
    for level in ("-O0", "-O2"):
        check_run(store, run, level)


@pytest.mark.on_every_store
def test_a_seeded_graph(store, level):
    graph = networkx.gnm_random_graph(40, 55, seed=4, directed=True)
    draw = random.Random(4)
    lines = [f"<{EX}v/{v}> a :Vertex ; :id {v} ." for v in graph]
    for a, b, edge in graph.edges(data=True):
        edge["cost"] = draw.randrange(1, 40) / 4
        lines.append(f"<{EX}v/{a}> :edge <{EX}v/{b}> .")
        lines.append(f":e{a}-{b} :from <{EX}v/{a}> ; :to <{EX}v/{b}> ; :weight {edge['cost']} .")
    store.load("\n".join(lines))
    start = max(graph, key=lambda v: len(networkx.descendants(graph, v)))
    depths = networkx.shortest_path_length(graph, start)
    assert values(store, "bfs", level, source=f"v:{start}") == named(depths)
    costs = networkx.shortest_path_length(graph, start, weight="cost")
    assert values(store, "sssp", level, source=f"v:{start}") == named(costs)
    least = {v: min(part) for part in networkx.weakly_connected_components(graph) for v in part}
    assert values(store, "wcc", level) == named(least)
    ranks = networkx.pagerank(graph, alpha=0.5, tol=1e-12)
    found = values(store, "pr", level, rounds=20, damping=0.5)
    assert found == pytest.approx(named(ranks), rel=1e-5)


@needs_shared
def test_the_london_underground_with_a_line_closed(store, level):
    data = SHARED / "data/london-tube.ttl"
    tube = rdflib.Graph().parse(data)
    start, line = EX["station/1"], EX["line/9"]
    closed = set(tube.subjects(EX.line, line))
    graph = networkx.DiGraph((a, b) for a, b in tube.subject_objects(EX.next) if b not in closed)
    expected = {str(station) for station in networkx.descendants(graph, start) | {start}}
    assert 1 < len(expected) < 302 - len(closed)

    store.load_files([data])
    source = (EXAMPLES / "metro.rq").read_text().replace("example.org/metro/", "example.org/")
    flags = ["--param", f"from=<{start}>", "--param", f"closed=<{line}>"]
    with store.unchanged():
        rows = rows_of(output(store.run(level, *flags, source=source)))
    assert sorted(row["station"][1] for row in rows) == sorted(expected)


@needs_shared
def test_pagerank_on_cora(store, level):
    data = SHARED / "data/cora.ttl"
    edges = rdflib.Graph().parse(data).subject_objects(EX.edge)
    graph = networkx.DiGraph((a.rsplit("/")[-1], b.rsplit("/")[-1]) for a, b in edges)
    # NetworkX's own function runs to convergence. Its matrix gives any one round.
    matrix = networkx.google_matrix(graph, alpha=0.85)
    ranks = [1 / len(graph)] * len(graph)
    for _ in range(10):
        ranks = ranks @ matrix
    store.load_files([data])
    expected = dict(zip(graph, ranks, strict=True))
    assert values(store, "pr", level, rounds=10) == pytest.approx(expected, rel=1e-6)
