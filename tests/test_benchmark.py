"""The benchmark's procedures, tuned plans and peers give NetworkX's answers, on a small graph."""

import networkx
import pytest

import gmark
import graphs
import measure
import tasks
from contest import WAYS, Contest, Result
from support.programs import output, sparqalc
from support.rows import bag, rows_of

GRAPH = graphs.Graph("small", networkx.gnm_random_graph(60, 110, seed=3, directed=True), 0)


@pytest.mark.parametrize("kind", ["embedded", "fuseki", "virtuoso"])
def test_every_way_is_right(open_store, kind, tmp_path, monkeypatch):
    for module in ("graphs", "measure", "contest"):
        monkeypatch.setattr(f"{module}.WORK", tmp_path)
    monkeypatch.setattr("measure.MOST_RUNS", 1)
    graph = graphs.Graph(kind, GRAPH.edges, GRAPH.source)
    real = open_store(kind)
    for task in [*tasks.MAIN, *tasks.WORDINGS, *tasks.OTHERS]:
        data = graph.file(task.solve is tasks.sssp)
        real.load_files([data])
        contest = Contest(task, graph, measure.Store(kind, data, getattr(real, "url", "")), 60)
        contest.run([way for way in WAYS if way not in ("-O0", "values", "path")])
        assert {way for way, result in contest.results.items() if not result.is_right} == set(), (
            task
        )


def test_a_wrong_answer_is_noticed():
    lines = [f"{graphs.iri(v)}\t{value}" for v, value in tasks.wcc(GRAPH).items()]
    task = tasks.MAIN[2]
    assert tasks.is_right("\n".join(["?v", *lines]), task, GRAPH)
    for spoilt in (lines[1:], [*lines, lines[0]], [*lines[:-1], lines[-1] + "1"]):
        assert not tasks.is_right("\n".join(["?v", *spoilt]), task, GRAPH)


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
