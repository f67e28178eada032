"""The benchmark's procedures, plans, peers and tables are right, on a small graph."""

import dataclasses
import os
import re

import networkx
import numpy
import pytest

import answers
import gmark
import graphs
import measure
import queries
import reading
import report
import rounds
import tasks
from contest import PEERS, WAYS, Contest, Result
from support.programs import BIN, output, sparqalc
from support.rows import bag, rows_of
from triples import file_of

GRAPH = graphs.heavy_tailed("small", 60, 110)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    for module in ("kept", "measure", "contest", "rounds", "queries", "reading"):
        monkeypatch.setattr(f"{module}.WORK", tmp_path)
    monkeypatch.setattr("measure.MOST_RUNS", 1)
    monkeypatch.setattr("queries.MOST_TURNS", 1)


def cells(table):
    """Each row's cells, by its first."""
    rows = [line[2:-2].split(" | ") for line in table.splitlines() if line.startswith("|")]
    return {first: rest for first, *rest in rows}


def contest_of(task, results):
    contest = Contest(task, GRAPH, measure.Store("embedded", None), 60)
    for way, run in results.items():
        contest.results[way] = Result(measure.Measurement(*run), is_right=True)
    return contest


@pytest.mark.parametrize("kind", ["embedded", "fuseki", "virtuoso"])
def test_every_way_is_right(open_store, kind):
    real = open_store(kind)
    for task in [*tasks.NINE, *tasks.OTHERS]:
        data = file_of(GRAPH, task.needs_weights)
        real.load_files([data])
        contest = Contest(task, GRAPH, measure.Store(kind, data, getattr(real, "url", "")), 60)
        contest.run([way for way in WAYS if way not in ("-O0", "values", "path")])
        assert {way for way, result in contest.results.items() if not result.is_right} == set(), (
            task
        )
        assert (set(PEERS) <= contest.results.keys()) == (kind == "embedded" and task in tasks.MAIN)


@pytest.mark.parametrize("kind", reading.STORES)
def test_reading_is_set_against_curl(open_store, kind, monkeypatch):
    monkeypatch.setitem(reading.TURNS, kind, 1)
    real = open_store(kind)
    real.load_files([file_of(GRAPH)])
    assert float(reading.row(measure.Store(kind, file_of(GRAPH), real.url), GRAPH, 60)[-1]) > 0


def test_a_wrong_answer_is_noticed():
    def is_right(lines):
        return answers.is_right("\n".join(["?v", *lines]), answers.pagerank, GRAPH)

    lines = [f"{graphs.iri(v)}\t{rank}" for v, rank in enumerate(answers.pagerank(GRAPH))]
    assert is_right(lines[::-1])
    first = graphs.iri(0)
    for start in ([], [lines[0]] * 2, [lines[1]], [f"{first}\t0.5"], [first], [f"{first}\tnan"]):
        assert not is_right([*start, *lines[1:]])
    assert not is_right([])


def test_a_large_label_must_be_exact():
    def large(_):
        return numpy.array([3e6])

    assert answers.is_right(f"?v\n{graphs.iri(0)}\t3000000", large, GRAPH)
    assert not answers.is_right(f"?v\n{graphs.iri(0)}\t3000001", large, GRAPH)


def test_the_skewed_graph_is_as_described():
    graph = graphs.skewed()
    assert graph.digest.startswith("4425e09eb137")
    edges = networkx.DiGraph(zip(graph.starts.tolist(), graph.ends.tolist(), strict=True))
    assert (graph.size, len(edges.edges)) == (100_000, 440_000)
    assert 500 < max(degree for _, degree in edges.degree) < 1000
    assert abs(numpy.corrcoef(graph.starts, graph.ends)[0, 1]) < 0.01
    assert (answers.reach(graph) == 0).mean() > 0.8


def test_a_file_is_kept_only_while_it_is_whole_and_of_the_same_graph():
    path = file_of(GRAPH)
    text = path.read_text()
    os.utime(path, (0, 0))
    assert file_of(GRAPH).stat().st_mtime == 0
    path.write_text(text[:-1])
    assert file_of(GRAPH).read_text() == text
    reversed_graph = dataclasses.replace(GRAPH, starts=GRAPH.ends, ends=GRAPH.starts)
    assert file_of(reversed_graph).read_text() != text


def test_a_peer_is_set_against_each_wording():
    contests = [
        contest_of(task, {"-O2": (1, 10, "", ""), "DuckDB": (16, 50, "", "")})
        for task in tasks.MAIN
    ]
    contests += [contest_of(task, {"-O2": (8, 20, "", "")}) for task in tasks.WORDINGS]
    ratios = cells(report.ratios(contests))
    assert [ratios[row][-1] for row in ("wcc", "wcc-3", "**mean of the nine**")] == [
        "16",
        "2.0",
        "**4.0**",
    ]
    assert "**mean of the nine**" not in report.ratios(contests[:-1])
    assert cells(report.peers(contests))["reach"] == ["20", "16", "50"]


def test_rounds_alone_count_the_set_up_and_the_tests(monkeypatch):
    trace = (
        "line 3               update     100.0 ms\n"
        "line 5    round 1    update     200.0 ms\n"
        "line 6    round 1    test       100.0 ms\n"
        "line 7               result     600.0 ms       60 rows\n"
    )
    run = Result(measure.Measurement(9, 1, "", trace), is_right=True)
    monkeypatch.setattr("rounds.on_threads", lambda *_: run)
    monkeypatch.setattr("rounds.limit", lambda *_: 0.1)
    row = cells(rounds.report(GRAPH, tasks.MAIN, [], 60))["pagerank"]
    assert row == ["400 (1,000)", "400 (1,000)", "1.00 (1.00)", "0.25 (0.10)", "0.25 (0.10)"]


def test_rounds_alone_on_one_thread_and_on_two():
    table = rounds.report(graphs.heavy_tailed("medium", 1000, 4400), tasks.NINE, [], 60)
    assert all(re.match(r"\*\*[\d.]+\*\* ", mean) for mean in cells(table)["**mean**"][2:])


def test_the_small_runs_beside_a_baseline():
    cases = [
        *queries.overheads(20),
        *queries.paths(30),
        queries.triangles(9),
        *queries.keyed(5),
        queries.running_total(20),
    ]
    table = cells(queries.report(cases, BIN, 60))
    for case in cases:
        assert float(table[case.name][-1]) > 0
    with pytest.raises(SystemExit, match="wrong answer"):
        queries.report([dataclasses.replace(cases[-1], source=cases[-2].source)], None, 60)


@pytest.mark.parametrize(
    ("way", "failure", "has_fault"),
    [
        ("-O2", "refused", True),
        ("-O2", "capped", False),
        ("values", "refused", False),
        ("values", "", True),
    ],
)
def test_what_fails_the_benchmark(way, failure, has_fault):
    contest = Contest(tasks.MAIN[0], GRAPH, None, 60)
    contest.results["-O2"] = Result(measure.Measurement(1, 1, "", ""), is_right=True)
    contest.results[way] = Result(measure.Measurement(1, 1, "", "", failure), is_right=False)
    assert contest.has_fault == has_fault


@pytest.mark.parametrize("task", tasks.WORDINGS, ids=lambda task: task.name)
def test_each_wording_gets_the_loop_pass_of_its_task(task):
    wanted = {"pagerank": "rotate", "reach": "semi-naive", "wcc": "changes-only"}[task.name[:-2]]
    explained = sparqalc("--explain", *task.parameters(GRAPH), source=task.source).stderr
    assert f"\n  {wanted}\n" in explained and "in full" not in explained


def test_the_gmark_queries_as_recursion(fuseki, embedded, tmp_path):
    for store in (fuseki, embedded):
        store.load_files([gmark.write_graph(tmp_path / "gmark.nt", 300)])
    for hops in gmark.QUERIES:
        expected = bag(rows_of(fuseki.query(gmark.with_paths(hops))))
        assert expected
        assert bag(rows_of(output(embedded.run(source=gmark.with_recursion(hops))))) == expected
