"""What steps need of the runner: a store that takes no update, a service that may fail, and
updates that are too large for one request."""

import functools
import json

import pytest

from support.programs import output, sparqal
from support.rows import PREFIXES, PROLOGUE, bag, number, parse_table, rows_of
from support.silent import silent_service
from support.stores import Server

NEEDS_A_STEP = """SELECT ?s ?top {
  ?s :p ?n OPTIONAL { { SELECT (MAX(?m) AS ?top) { [] :p ?m } } FILTER(?n < ?top) } }"""


def test_a_plain_query_needs_no_update_on_a_read_only_store(tmp_path):
    data = tmp_path / "data.ttl"
    data.write_text(PROLOGUE.replace("> ", ">\n") + ":a :p 1 . :b :p 9 .")
    store = Server("virtuoso", tmp_path / "store", "--read-only", data)
    try:
        run = store.run(source=PROLOGUE + NEEDS_A_STEP)
    finally:
        store.stop()
    assert "asking it in one query" in run.stderr
    assert bag(rows_of(output(run))) == bag(parse_table("?s ?top \n :a 9 \n :b -")[1])


def test_a_silent_service_gives_its_rows_or_says_that_it_failed(open_store, fuseki):
    store = open_store("blazegraph")
    store.load(":a :p 1 . :b :p 1 .")
    fuseki.load(":a :q 5 .")
    source = PROLOGUE + "SELECT ?s ?o { ?s :p 1 SERVICE SILENT <%s> { ?s :q ?o } }"
    run = store.run(source=source % fuseki.url)
    assert (rows_of(output(run)), run.stderr) == (parse_table("?s ?o \n :a 5")[1], "")
    stored = f"LET x = (SELECT ?o {{ SERVICE <{fuseki.url}> {{ ?s :q ?o }} }}); RETURN(x);"
    assert store.rows(stored, "-O0") == [{"o": number(5)}]
    with silent_service() as url:
        run = store.run(source=source % url)
    assert bag(rows_of(output(run))) == bag(parse_table("?s \n :a \n :b")[1])


@pytest.mark.on_every_store
def test_a_silent_service_that_fails_leaves_the_rows_around_it(store):
    store.load(":a :p 1 ; :self :a ; :w 2 . :b :p 1 ; :self :b ; :w 3 .")
    with silent_service() as url:
        rows = store.rows(
            f"""LET y = (SELECT ?s {{ ?n :p 1 OPTIONAL {{ ?n :self ?s }} }});
        LET x = (SELECT ?s ?w {{
          {{ {{ QVALUES(y) SERVICE SILENT <{url}> {{ ?s :q ?o }} }} ?s :w ?w }} UNION {{ ?s :w 3 }} }});
        RETURN(x);""",
            "-O0",
        )
    assert bag(rows) == bag(parse_table("?s ?w \n :a 2 \n :b 3 \n :b -")[1])


@pytest.mark.parametrize("way", [["--strategy", "values"], ["--no-pass", "stored-steps"], []])
def test_with_no_loop_a_walk_to_literals_is_refused_on_rdf4j(open_store, way):
    store = open_store("rdf4j")
    flags = [*way, *store.flags] if way else ["--read-from", store.url]
    run = functools.partial(
        sparqal, *flags, "--format", "json", source=PROLOGUE + "SELECT ?a { ?a :p+ ?a }"
    )
    store.load(":a :p :b . :b :p :c . :c :p :d . :d :p :a .")
    right = bag(parse_table("?a \n :a \n :b \n :c \n :d")[1])
    assert bag(rows_of(output(run()))) == right
    store.load(':a :p :b, "x" . :b :p :c, "x" . :c :p :d, "x" . :d :p :a, "x" .')
    refused = run()
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "a repeated path that leads to literals" in refused.stderr
    assert bag(rows_of(output(run("--allow-unproven")))) != right


@pytest.mark.on_every_store
def test_a_single_row_with_a_gap_is_read(store):
    store.load(":a :size 1 .")
    source = """LET least = (SELECT (MIN(?n) AS ?d) { ?a :size ?n });
      SELECT ?d (MAX(?d) OVER (PARTITION BY ?c WHERE OTHER(?d) <= ?d) AS ?e) {
        QVALUES(least) BIND(IF(?d != 2, ?none, :b) AS ?c) }"""
    assert store.rows(source) == [{"d": number(1), "e": number(1)}]


@pytest.mark.parametrize("kind", ["virtuoso", "rdf4j", "blazegraph"])
def test_a_walk_from_known_starts_stores_no_other_data(open_store, kind):
    store = open_store(kind)
    others = " ".join(f":s{i} :n :o{i} ." for i in range(100))
    store.load(f":trip :stops :a . :a :rest :b . {others}")
    run = store.run("--keep", source=PROLOGUE + "SELECT ?to { :trip :stops ?a . ?a :rest* ?to }")
    assert bag(rows_of(output(run))) == bag(parse_table("?to \n :a \n :b")[1])
    kept = "ASK { GRAPH ?g { ?s ?p <%ss1> } FILTER(STRSTARTS(STR(?g), 'urn:sparqal:')) }"
    assert store.scratch_graphs()
    assert not json.loads(store.post(store.url, {"query": kept % PREFIXES[""]}))["boolean"]


@pytest.mark.on_every_store
def test_a_filter_stays_outside_an_optional_table_with_gaps(store):
    store.load(":a :p :b, :c . :b :p :a ; :w 1 . :c :p :a .")
    source = """LET best = (SELECT ?to (MIN(?w) AS ?own) { ?to :p [] OPTIONAL { ?to :w ?w } } GROUP BY ?to);
      SELECT ?to { :a :p ?to OPTIONAL { QVALUES(best) } FILTER(?to != :b) FILTER(!BOUND(?own) || ?own > 5) }"""
    assert store.rows(source, "--no-pass", "inline") == parse_table("?to \n :c")[1]


def load_numbers(store, count):
    store.clear()
    node = PREFIXES[""]
    store.upload("\n".join(f"<{node}s{i}> <{node}n> {i} ." for i in range(count)), None)


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_an_update_beyond_virtuosos_cap_is_sent_in_parts(open_store, level):
    store = open_store("virtuoso-7.2.16")
    load_numbers(store, 120)
    source = """LET pairs = (SELECT DISTINCT ?s ?t (?a + ?b AS ?n) { ?s :n ?a . ?t :n ?b });
      DO (LET pairs = (SELECT ?s ?t (MAX(?n) + 1 AS ?n) { QVALUES(pairs) } GROUP BY ?s ?t);) UNTIL (TIMES 2);
      SELECT (COUNT(*) AS ?rows) (SUM(?n) AS ?total) { QVALUES(pairs) }"""
    total = sum(a + b + 2 for a in range(120) for b in range(120))
    with store.unchanged():
        assert store.rows(source, level) == [{"rows": number(120 * 120), "total": number(total)}]


def test_rows_that_vary_are_not_sent_in_parts(open_store):
    store = open_store("virtuoso-7.2.16")
    load_numbers(store, 120)
    source = "LET x = (SELECT ?s ?t { ?s :n ?a . ?t :n ?b FILTER(RAND() < 2) BIND(1 AS ?c) } LIMIT 14000); RETURN(x);"
    run = sparqal("-O0", *store.flags, source=PROLOGUE + source)
    assert (run.returncode, run.stdout) == (3, "")
    assert "MaxConstructTriples" in run.stderr
