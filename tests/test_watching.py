"""Explaining a plan, and watching it run."""

import re
import subprocess

import pytest

from support.examples import EXAMPLE_NAMES
from support.procedures import CHAIN, REACH, REACHED
from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.rows import PROLOGUE, number, rows_of

METRO = (EXAMPLES / "metro.rq").read_text()


def test_explain_says_what_stopped_a_pass():
    assert "neighbours: not stored" in sparqalc("--explain", source=METRO).stderr
    told = sparqalc(
        "--explain", source=METRO.replace("RETURN(reached)", "RETURN(neighbours)")
    ).stderr
    assert "stopped: `neighbours` is stored: it is read in 2 places" in told
    assert re.search(
        r"neighbours: a row is stored as `\[\] .*\n +because it may have duplicate rows", told
    )


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_graphviz_reads_the_data_flow(name):
    run = sparqalc(EXAMPLES / f"{name}.rq", "--emit", "dot")
    assert run.stderr == "", "no example should have a slip"
    assert b"<svg" in subprocess.check_output(["dot", "-Tsvg"], input=output(run).encode())


def test_the_data_flow_of_the_metro():
    dot = output(sparqalc("--emit", "dot", source=METRO))
    lines = dict(re.findall(r"(n\d+) \[label=.*line (\d+)", dot))
    edges = {
        (int(lines[a]), int(lines[b]), bool(d))
        for a, b, d in re.findall(r"(n\d+) -> (n\d+)( \[style=dashed)?", dot)
    }
    assert {(11, 13, False), (13, 20, False), (20, 13, True), (20, 25, False)} <= edges


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("LET x = (SELECT * {}); ASK {}", "1:1: warning: `x` is never read"),
        ("LET x = (SELECT * {}); DO () UNTIL (FIXPOINT(x)); ASK {}", "does not assign `x`"),
        (
            "DO (LET x = (SELECT (BNODE() AS ?b) {});) UNTIL (FIXPOINT(x)); ASK {}",
            "new blank nodes",
        ),
        ("LET x = (SELECT ?nod { ?node ?p ?o }); RETURN x", "did you mean `node`?"),
        (
            "LET x = (SELECT ?a { ?a ?p ?o }); LET y = (SELECT ?b { ?b ?p ?o }); ASK { QVALUES(x) QVALUES(y) }",
            "no column in common",
        ),
        (
            "LET x = (SELECT ?a { ?a ?p ?o }); LET y = (SELECT (1 AS ?b) {}); ASK { QVALUES(x) QVALUES(y) }",
            None,
        ),
        (
            "LET x = (SELECT ?a { ?a ?p ?o }); LET y = (SELECT ?b { ?b ?p ?o }); ASK { QVALUES(x) ?a ?p ?b QVALUES(y) }",
            None,
        ),
    ],
)
def test_likely_slips(source, warning):
    run = sparqalc(source=source)
    assert run.returncode == 0
    assert warning in run.stderr if warning else run.stderr == ""


@pytest.mark.parametrize("strategy", ["updates", "values"])
def test_trace_and_stats_count_rows(store, strategy):
    store.load(CHAIN)
    run = sparqal(*store.flags, "-O0", "--strategy", strategy, "--trace", "--stats", source=REACH)
    assert output(run) == REACHED
    assert re.findall(r"line 4 +round (\d) .* ms +(\d) rows in seen\n", run.stderr) == [
        ("1", "2"),
        ("2", "3"),
        ("3", "4"),
        ("4", "4"),
    ]
    assert re.search(r"\n +2 +1 +[\d.]+ +\d+% +1\n", run.stderr)


def test_the_embedded_store_counts_the_triples_that_it_writes():
    source = "LET x = (SELECT * { VALUES (?a ?b) { (1 2) (3 4) (5 6) } }); RETURN x"
    assert sparqal("-O0", "--stats", source=source).stderr.endswith("\n6 triples written\n")


def test_show_prints_a_variable_that_would_not_be_stored(store):
    store.load_files([EXAMPLES / "metro.ttl"])
    run = store.run(EXAMPLES / "metro.rq", "--show", "neighbours")
    assert len(rows_of(output(run))) == 6
    assert re.findall(r"\((\d+) rows?\)", run.stderr) == ["1", "4", "9", "12"]
    assert store.run(EXAMPLES / "metro.rq", "--show", "neighbors").returncode == 2


def test_keep_names_the_graph_of_each_variable(server):
    server.load(CHAIN)
    source = "LET n = (SELECT (0 AS ?n) {}); DO ( LET n = (SELECT (?n + 1 AS ?n) { QVALUES(n) }); ) UNTIL (FIXPOINT(n)); RETURN n"
    run = server.run("--keep", source=source.replace("?n + 1", "IF(?n < 2, ?n + 1, 7)"))
    graphs = dict(re.findall(r"^  (\S+) +<(.*)>$", run.stderr, re.M))
    assert set(graphs.values()) < set(server.scratch_graphs())
    query = re.search(r"ask the store: (.*)", run.stderr)[1]
    assert graphs["n"] in query
    assert [
        row["o"]
        for row in rows_of(server.post(server.url, {"query": query}))
        if row["o"][0] == "number"
    ] == [number(7)]


@pytest.mark.parametrize("way", [["-O0"], ["-O2"], ["--strategy", "values"]])
@pytest.mark.parametrize("period", [2, 3, 11])
def test_a_loop_that_goes_in_circles(embedded, way, period):
    embedded.load(" ".join(f":n{i} :next :n{(i + 1) % period} ." for i in range(period)))
    source = """LET at = (SELECT (:n0 AS ?v) {});
        DO ( LET at = (SELECT (?w AS ?v) { QVALUES(at) ?v :next ?w }); ) UNTIL (FIXPOINT(at)); RETURN at"""
    run = embedded.run(*way, "--max-rounds", "300", source=PROLOGUE + source)
    assert run.returncode == 4 and "raising `--max-rounds` cannot help" in run.stderr


@pytest.mark.parametrize("test", ["QVALUES(count) FILTER(?n = 70)", "FILTER(RAND() < 0.01)"])
def test_a_loop_that_ends_is_not_taken_for_a_circle(embedded, level, test):
    source = f"""LET count = (SELECT (0 AS ?n) {{}});
        DO ( LET count = (SELECT (?n + 1 AS ?n) {{ QVALUES(count) }}); LET same = (SELECT (1 AS ?m) {{}}); )
        UNTIL (ASK {{ QVALUES(same) {test} }}); RETURN same"""
    embedded.load("")
    assert len(embedded.rows(source, level)) == 1


def test_circles_in_the_algebra_and_on_a_server(server):
    server.load(":a :next :b . :b :next :a .")
    source = """PREFIX tmp: <urn:sparqal:> tmp:g <- CONSTRUCT { :at :is :a } {};
        DO ( tmp:g <- CONSTRUCT { :at :is ?w } { GRAPH tmp:g { :at :is ?v } ?v :next ?w }; ) UNTIL (FIXPOINT tmp:g); ASK {}"""
    with server.unchanged():
        assert "cannot help" in server.run("-O0", source=PROLOGUE + source).stderr


def test_a_gain_that_cannot_be_compared_keeps_a_loop_going(embedded, level):
    embedded.load(':a :w "text" ; :p :b .')
    source = """LET best = (SELECT ?a ?n { ?a :w ?n });
        DO (
          LET new = (SELECT ?a (MAX(?n) AS ?n) {
            { SELECT (?a AS ?c) (?n AS ?d) { QVALUES(best) } } ?c :p ?a BIND(?d + 1 AS ?n)
            OPTIONAL { SELECT ?a (?n AS ?own) { QVALUES(best) } } FILTER(!BOUND(?own) || ?n > ?own)
          } GROUP BY ?a);
          LET best = (SELECT ?a (MAX(?n) AS ?n) { { QVALUES(best) } UNION { QVALUES(new) } } GROUP BY ?a);
        ) UNTIL (ASK { FILTER NOT EXISTS { QVALUES(new) } });
        RETURN(best);"""
    assert embedded.run(level, "--max-rounds", "9", source=PROLOGUE + source).returncode == 4
