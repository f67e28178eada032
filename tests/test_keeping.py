"""Graphs that a run leaves in the store."""

import re

import pytest

from support.procedures import CHAIN, ENDLESS
from support.programs import output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE, rows_of

BACKWARDS = PROLOGUE + ":out ← CONSTRUCT { ?b :before ?a } WHERE { ?a :next ?b };"
INTO = ["--into", "http://example.org/out"]


def objects_in(store, graph="http://example.org/out"):
    answer = store.post(store.url, {"query": f"SELECT ?o {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}"})
    return sorted(row["o"][1].rsplit("/")[-1] for row in rows_of(answer))


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        (BACKWARDS, []),
        (PROLOGUE + "CONSTRUCT { ?b :before ?a } WHERE { ?a :next ?b }", INTO),
        (
            PROLOGUE
            + "LET x = (SELECT * { ?a :next ?b }); RETURN (CONSTRUCT { ?b :before ?a } { QVALUES(x) });",
            INTO,
        ),
    ],
    ids=["algebra", "query", "procedure"],
)
def test_a_graph_is_replaced_only_with_leave(server, source, flags):
    server.load(CHAIN + " GRAPH :out { :x :y :old }")
    with server.unchanged():
        refused = server.run(*flags, source=source)
    assert refused.returncode == 2 and "--overwrite" in refused.stderr
    assert output(server.run(*flags, "--overwrite", source=source)) == ""
    assert objects_in(server) == ["a", "b", "c"]
    assert server.scratch_graphs() == []


def test_a_graph_reads_as_stored_until_it_is_assigned(server, level):
    server.load(CHAIN + " GRAPH :out { :s :at :a }")
    source = """DO ( :out <- CONSTRUCT { :s :at ?b } WHERE { GRAPH :out { :s :at ?a } ?a :next ?b }; ) UNTIL (TIMES 2);
                SELECT ?g ?at { GRAPH ?g { :s :at ?at } }"""
    (row,) = server.rows(source, level, "--overwrite")
    assert (row["g"][1][-3:], row["at"][1][-1], objects_in(server)) == ("out", "c", ["c"])


def test_a_run_that_fails_leaves_the_graph_alone(fuseki):
    fuseki.load(CHAIN + " GRAPH :out { :x :y :old }")
    with fuseki.unchanged():
        assert (
            fuseki.run("--overwrite", "--max-rounds", "3", source=BACKWARDS + ENDLESS).returncode
            == 4
        )


def test_if_the_last_step_fails_the_new_copy_is_named(fuseki):
    fuseki.load(CHAIN)
    with Proxy(fuseki, lambda r: b"DROP SILENT GRAPH :out" in r.body and r.reply(500)) as proxy:
        run = sparqal(*proxy.flags, source=BACKWARDS)
    assert run.returncode == 3
    assert fuseki.scratch_graphs() == re.findall(r"are kept in <(.*?)>", run.stderr)
    assert objects_in(fuseki, fuseki.scratch_graphs()[0]) == ["a", "b", "c"]


def test_scratch_triples_stay_out_of_a_union_default_graph(virtuoso):
    virtuoso.load(CHAIN)
    source = (
        PROLOGUE
        + "<urn:sparqal:g> <- CONSTRUCT { :z :next :z } {}; SELECT ?a { ?a :next ?b GRAPH <urn:sparqal:g> { ?s ?p ?o } }"
    )
    assert len(output(sparqal("--endpoint", virtuoso.url, source=source)).split()) == 1 + 3
    assert (
        sparqal("--endpoint", virtuoso.url, source=output(sparqalc(source=source))).returncode == 1
    )


def test_what_cannot_be_kept():
    assert sparqalc(*INTO, source="ASK {}").returncode == 2
    assert sparqalc("--strategy", "values", source=BACKWARDS).returncode == 2
    assert "ends with the run" in sparqal("--data", source=BACKWARDS).stderr
