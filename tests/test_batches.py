"""Rows that go to a store as VALUES: in batches, and with the data elsewhere."""

import re
import threading

import networkx
import pytest

from support.cases import read_cases
from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE, bag, number, rows_of

SIZES = " ".join(f":n{i} :size {i} ; :in :g{i % 10} ." for i in range(200))
TOTALS = f"""{PROLOGUE} LET sizes = (SELECT * {{ ?n :size ?size ; :in ?group }});
LET totals = (SELECT ?group (SUM(?size) AS ?total) {{ QVALUES(sizes) }} GROUP BY ?group) %s;
RETURN(totals);"""
VALUES = ["--strategy", "values", "--format", "json"]


def totals_of(run):
    return sorted(row["total"][1] for row in rows_of(output(run)))


def with_values(proxy):
    return [request.body for request in proxy.requests if b"VALUES" in request.body]


@pytest.mark.parametrize("mapping", ["", "MAP(?group, []) REDUCE UNION"])
def test_many_keys_go_in_one_request(fuseki, mapping):
    fuseki.load(SIZES)
    with Proxy(fuseki) as proxy:
        run = sparqal(*proxy.flags, *VALUES, "--batch-size", "4", source=TOTALS % mapping)
    assert totals_of(run) == [sum(range(group, 200, 10)) for group in range(10)]
    assert [body.count(b"org/n") for body in with_values(proxy) if b"SUM" in body] == [80, 80, 40]


def test_jobs_are_sent_at_once(fuseki):
    fuseki.load(SIZES)
    together = threading.Barrier(5, timeout=20)
    with Proxy(fuseki, lambda r: b"SUM" in r.body and together.wait() < 0) as proxy:
        run = sparqal(*proxy.flags, *VALUES, "--batch-size", "1", "--jobs", "5", source=TOTALS % "")
    assert len(totals_of(run)) == 10


def test_a_batch_that_is_refused_is_halved(fuseki):
    fuseki.load(SIZES)
    with Proxy(fuseki, lambda r: r.body.count(b"org/n") > 70 and r.reply(413)) as proxy:
        assert sum(totals_of(sparqal(*proxy.flags, *VALUES, source=TOTALS % ""))) == sum(range(200))
        whole = sparqal(
            *proxy.flags,
            *VALUES,
            source=TOTALS.replace("GROUP BY ?group", "GROUP BY ?group LIMIT 3") % "",
        )
    assert whole.returncode == 3
    assert "200 rows of `VALUES`" in whole.stderr and "cannot be split" in whole.stderr


@pytest.mark.parametrize(
    ("status", "body"),
    [
        (504, b"<html><body>upstream gone</body></html>"),
        (429, b'{"exception": "Operation timed out."}'),
        (200, b'{"head": \njava.util.concurrent.TimeoutException\n\tat a.B.c(B.java:1)\n'),
        (200, b'{"head": \n !!!!>># An error has occurred. The message was:\nOperation timed out.'),
    ],
)
def test_a_batch_that_takes_too_long_is_halved(fuseki, status, body):
    fuseki.load(SIZES)

    def run_with_limit(rows):
        with Proxy(
            fuseki, lambda r: r.body.count(b"org/n") > rows and r.reply(status, {}, body)
        ) as proxy:
            return sparqal(*proxy.flags, *VALUES, source=TOTALS % "")

    assert sum(totals_of(run_with_limit(20))) == sum(range(200))
    hopeless = run_with_limit(19)
    assert (hopeless.returncode, hopeless.stdout) == (3, "")


def test_blank_nodes_of_two_batches_are_not_mixed_up(fuseki):
    fuseki.load(":a :p _:x . :b :p _:x, _:y .")
    source = (
        PROLOGUE + "LET x = (SELECT DISTINCT ?s { ?s :p [] }); SELECT ?o { QVALUES(x) ?s :p ?o }"
    )
    labels = output(
        sparqal(*fuseki.flags, "--strategy", "values", "--batch-size", "1", source=source)
    ).split()[1:]
    assert (len(labels), len(set(labels))) == (3, 2)


def remote(store, proxy=None):
    return ["--read-from", (proxy or store).url, *store.flags[2:], "--format", "json"]


@pytest.mark.parametrize("kind", ["fuseki", "virtuoso"])
def test_the_cases_with_the_data_elsewhere(open_store, kind, level):
    store = open_store(kind)
    for case in [*read_cases("meaning"), *read_cases("recursion")]:
        store.load(case.data)
        run = sparqal(*remote(store), level, *case.flags, source=PROLOGUE + case.source)
        if "data keep their identity" in case.title:
            assert run.returncode == 1 and "blank node" in run.stderr
        else:
            assert case.holds_for(rows_of(output(run))), case.title


def test_only_the_keys_that_join_are_fetched(fuseki, level):
    fuseki.load(SIZES)
    source = (
        PROLOGUE
        + """LET few = (SELECT ?n { VALUES ?n { :n1 :n2 } });
        SELECT ?size ?group { ?n :size ?size OPTIONAL { ?n :in ?group } QVALUES(few) }"""
    )
    answers = []
    with Proxy(fuseki, lambda r: answers.append(r.forward()[2])) as proxy:
        assert len(rows_of(output(sparqal(*remote(fuseki, proxy), level, source=source)))) == 2
    assert set(re.findall(rb"org/n\d+", b"".join(answers))) <= {b"org/n1", b"org/n2"}
    assert proxy.updates() == []


def test_rows_that_are_picked_by_luck_give_keys_too(fuseki):
    fuseki.load(SIZES)
    source = """LET many = (SELECT ?n { VALUES ?n { :n1 :n2 :n3 } });
        SELECT ?size { { SELECT ?n { QVALUES(many) } LIMIT 2 } ?n :size ?size }"""
    with Proxy(fuseki) as proxy:
        run = sparqal(*remote(fuseki, proxy), "-O0", source=PROLOGUE + source)
    assert len(rows_of(output(run))) == 2
    assert len(re.findall(rb"org/n\d", proxy.requests[-1].body)) == 2


@pytest.mark.parametrize("inside", ["{ %s }", "{ %s } UNION { ?n :none [] }", "SELECT ?n { %s }"])
def test_all_of_an_exists_sees_the_row_that_it_tests(fuseki, inside, level):
    fuseki.load(":a :size 1 . :b :size 2 .")
    pattern = inside % "?other :size 1 FILTER(?other != ?n)"
    source = f"""{PROLOGUE} LET x = (SELECT ?n {{ ?n :size [] }} LIMIT 9);
        SELECT ?n {{ QVALUES(x) }} GROUP BY ?n HAVING(EXISTS {{ {pattern} }})"""
    run = sparqal(*remote(fuseki), level, source=source + " ORDER BY (EXISTS { QVALUES(x) })")
    assert rows_of(output(run)) == [{"n": ("iri", "http://example.org/b")}]


@pytest.mark.parametrize("example", ["authors.rq", "graphalytics/pr.rq"])
def test_the_rounds_of_pagerank_send_nothing(fuseki, embedded, example):
    graph = networkx.gnm_random_graph(30, 90, seed=2, directed=True)
    data = " ".join(f":p{v} a :Paper, :Vertex ; :author :a{v % 4} ." for v in graph)
    data += " ".join(f":p{a} :cites :p{b} ; :edge :p{b} ." for a, b in graph.edges)
    requests = []
    for store in (fuseki, embedded):
        store.load(data)
    for rounds in (1, 10):
        flags = [EXAMPLES / example, "--param", f"rounds={rounds}"]
        with Proxy(fuseki) as proxy:
            found = rows_of(output(sparqal(*flags, *remote(fuseki, proxy))))
        assert bag(found) == bag(rows_of(output(embedded.run(*flags))))
        requests.append(len(proxy.requests))
    assert requests[0] == requests[1]


def test_blank_nodes_in_one_answer_are_fine(fuseki):
    fuseki.load(":a :p _:x . :b :p _:x . _:x :q 1 .")
    start = PROLOGUE + "LET x = (SELECT ?s ?o { ?s :p ?o } LIMIT 9);"
    run = sparqal(
        *remote(fuseki),
        source=start + "SELECT (COUNT(DISTINCT ?o) AS ?n) { QVALUES(x) FILTER(isBlank(?o)) }",
    )
    assert rows_of(output(run)) == [{"n": number(1)}]
    run = sparqal(*remote(fuseki), source=start + "SELECT ?n { QVALUES(x) ?o :q ?n }")
    assert (run.returncode, run.stdout) == (1, "") and "blank node" in run.stderr


def test_a_saved_plan_for_remote_data(fuseki):
    fuseki.load(SIZES)
    plan = output(sparqalc("--strategy", "remote", source=TOTALS % ""))
    assert len(totals_of(sparqal(*remote(fuseki), source=plan))) == 10
    assert sparqal(*fuseki.flags, source=plan).returncode == 2
