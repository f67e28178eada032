"""Each work-around is needed on its real store, and each refusal has its reason."""

import functools
import random
import urllib.error

import pytest

from support.cases import read_cases
from support.programs import EXAMPLES, output, sparqalc
from support.rows import PREFIXES, PROLOGUE, bag, number, parse_cell, parse_table, rows_of


@pytest.mark.parametrize("case", read_cases("work-arounds"), ids=lambda case: case.title)
def test_a_work_around_is_needed(open_store, case):
    kind, name = case.title.split()
    store = open_store(kind)
    store.load(case.data)
    assert case.holds_for(store.rows(case.source, *case.flags))
    run_bare = functools.partial(
        store.run, *case.flags, "--no-pass", name, source=PROLOGUE + case.source
    )
    bare = run_bare()
    # Virtuoso plans by statistics that earlier data has left. A new server has none.
    if store.target == "virtuoso" and not case.shows_fault(bare):
        store.restart()
        store.load(case.data)
        bare = run_bare()
    assert case.shows_fault(bare), bare


def test_an_update_too_large_for_one_transaction_on_virtuoso(virtuoso):
    virtuoso.clear()
    virtuoso.upload(
        "\n".join(f'<urn:s> <urn:p> "{i} {"padding " * 100}" .' for i in range(260)), None
    )
    pairs = "<urn:s> <urn:p> ?a, ?b BIND(CONCAT(?a, ?b) AS ?c)"
    with pytest.raises(urllib.error.HTTPError) as refusal:
        virtuoso.update(
            f"""DEFINE sql:log-enable 1 INSERT {{ GRAPH <urn:g> {{ [] <urn:q> ?a, ?b, ?c }} }}
                WHERE {{ GRAPH <{virtuoso.default_graph}> {{ {pairs} }} }}"""
        )
    assert b"SR325" in refusal.value.read()
    source = f"LET x = (SELECT * {{ {pairs} }}); SELECT (COUNT(*) AS ?n) {{ QVALUES(x) }}"
    with virtuoso.unchanged():
        assert virtuoso.rows(source, "-O0") == [{"n": number(260 * 260)}]


def test_pagerank_of_an_empty_graph_on_virtuoso(virtuoso):
    virtuoso.clear()
    assert rows_of(output(virtuoso.run(EXAMPLES / "graphalytics/pr.rq"))) == []


def test_a_distinct_average_on_virtuoso_is_right_each_time(virtuoso):
    # Without `steps`, about one run of eight fails.
    virtuoso.load(":a :p 1, 2 . :b :p 1.0, 2.2 . :c :p 1e2, 2e3 . :d :p 1 ; :q 2.2 .")
    query = "SELECT ?s (AVG(DISTINCT ?o) AS ?mean) { ?s ?p ?o } GROUP BY ?s"
    _, means = parse_table("?s ?mean \n :a 1.5 \n :b 1.6 \n :c 1050e0 \n :d 1.6")
    for _ in range(60):
        assert bag(virtuoso.rows(query)) == bag(means)


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("SELECT ?s { ?s :p ?text . :b :p ?other FILTER(?text < ?other) }", "string-order"),
        ("SELECT ?s { ?s :p ?text } ORDER BY ?text", "string-order"),
        (
            "SELECT ?s { ?s :p ?least { SELECT (MIN(?text) AS ?least) { [] :p ?text } } }",
            "extremes-by-text",
        ),
    ],
)
def test_long_strings_on_virtuoso(virtuoso, query, name):
    virtuoso.clear()
    for node in "bca":
        virtuoso.upload(
            f'<{PREFIXES[""]}{node}> <{PREFIXES[""]}p> "more than twenty bytes: {node}" .', None
        )
    expected = [{"s": parse_cell(f":{node}")} for node in ("abc" if "ORDER" in query else "a")]
    assert virtuoso.rows(query) == expected != virtuoso.rows(query, "--no-pass", name)


def test_many_sort_keys_of_any_kind_on_virtuoso(virtuoso):
    objects = [":o", '"B"', '"a"', '"é"', '"x"@de', '"a"@en', "2", "10"]
    virtuoso.load(" ".join(f":s{i} :p :same ; :q {term} ." for i, term in enumerate(objects[::-1])))
    source = "SELECT ?z { ?s :p ?a, ?b, ?c, ?d, ?e ; :q ?z } ORDER BY ?a ?b ?c ?d ?e ?z"
    assert virtuoso.rows(source) == [{"z": parse_cell(term)} for term in objects]


@pytest.mark.parametrize("kind", ["virtuoso", "virtuoso-7.2.16"])
def test_gaps_stay_in_their_rows_on_virtuoso(open_store, kind):
    """It takes several of its batches to show, so there are thousands of rows."""
    store, draw = open_store(kind), random.Random(1)
    has_value = [draw.random() < 0.6 for _ in range(25_000)]
    store.clear()
    lines = (f"<urn:r{i}> <urn:id> {i} {'; <urn:n> 3' * has} ." for i, has in enumerate(has_value))
    store.upload("\n".join(lines), None)
    tops = "SELECT ?r (MAX(?n) AS ?top) { ?r <urn:id> [] OPTIONAL { ?r <urn:n> ?n } } GROUP BY ?r"
    for value in ["xsd:double(?top)", "?top * 2e0 + 1", "STRLEN(STR(?top)) + 1"]:
        counted = f"SELECT (COUNT(?x) AS ?count) {{ {{ {tops} }} BIND({value} AS ?x) }}"
        assert store.rows(counted) == [{"count": number(sum(has_value))}], value


def test_a_window_with_many_sort_keys_on_virtuoso(virtuoso):
    virtuoso.load(":a :p 2 ; :q :x . :b :p 1 ; :q :x . :c :p 1 ; :q :y .")
    source = """SELECT ?s (ROW_NUMBER() OVER (ORDER BY ?n DESC(?o) STR(?n) STR(?o) STR(?s) ?s) AS ?place)
      { ?s :p ?n ; :q ?o }"""
    _, places = parse_table("?s ?place \n :c 1 \n :b 2 \n :a 3")
    assert bag(virtuoso.rows(source, "--timeout", 120)) == bag(places)


def test_nested_sums_of_quotients_on_virtuoso(virtuoso):
    virtuoso.load(":a :p :b, :c ; :w 2 . :b :p :a, :c ; :w 4 . :c :p :a ; :w 1 .")
    source = """LET x = (SELECT ?v ?n { ?v :w ?n });
      DO (LET x = (SELECT (?to AS ?v) (SUM(?n / ?w) AS ?n) { QVALUES(x) ?v :w ?w ; :p ?to } GROUP BY ?to);)
      UNTIL (TIMES 3); RETURN(x);"""
    _, expected = parse_table("?v ?n \n :a 1.5 \n :b 1.125 \n :c 1.375")
    assert bag(virtuoso.rows(source)) == bag(expected)


@pytest.mark.parametrize("case", read_cases("unproven"), ids=lambda case: case.title)
def test_a_fault_with_no_work_around_is_refused(open_store, embedded, case):
    kind, words = case.title.split(maxsplit=1)
    store = open_store(kind)
    embedded.load(case.data)
    assert case.holds_for(embedded.rows(case.source))
    assert "warning" not in sparqalc(source=PROLOGUE + case.source).stderr
    store.load(case.data)
    refused = store.run(*case.flags, source=PROLOGUE + case.source)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert refused.stderr.startswith("<stdin>:1:") and words in refused.stderr
    allowed = store.run(*case.flags, "--allow-unproven", source=PROLOGUE + case.source)
    assert "warning" in allowed.stderr and words in allowed.stderr
    assert case.shows_fault(allowed), allowed


def test_a_nan_gets_a_warning_on_virtuoso():
    source = PROLOGUE + 'LET x = (SELECT ("NaN"^^xsd:double AS ?n) {}); RETURN(x);'
    assert "cannot drop a NaN" in sparqalc("--target", "virtuoso", source=source).stderr


@pytest.mark.parametrize(
    "name",
    ["distinct-sums", "exact-division", "spelt-out-minus", "strict-arithmetic", "unbound-joins"],
)
def test_the_name_of_a_retired_work_around_is_still_taken(name):
    assert "ASK" in output(sparqalc("--target", "virtuoso", "--no-pass", name, source="ASK {}"))


@pytest.mark.on_every_store
def test_an_infinite_double_is_spelt_as_xsd_says(server):
    server.load(":a :p 0 . :b :p 0 .")
    run = server.run(source=PROLOGUE + "SELECT (SUM(1e0 / ?n) AS ?x) { ?s :p ?n }")
    assert '"INF"' in output(run)


def test_a_column_does_not_see_its_own_name(store):
    store.load(":a :p :b .")
    source = "LET t = (SELECT DISTINCT ?a (COALESCE(?f, ?d, 2) AS ?d) { ?a :p ?b }); RETURN(t);"
    assert store.rows(source, "-O0") == [{"a": parse_cell(":a"), "d": number(2)}]


def test_a_join_on_an_unbound_column_does_not_crash_virtuoso(virtuoso):
    virtuoso.load(":a :q 1 ; :p :b . :b :q 3 .")
    source = """LET best = (SELECT ?a (MAX(?b + 0) AS ?b) { ?a :q ?b } GROUP BY ?a);
      DO (
        LET old = (SELECT ?a ?b { QVALUES(best) });
        LET best = (SELECT ?a (MAX(?b) AS ?b) {
          { QVALUES(old) } UNION {
            { SELECT (?a AS ?c) (?b AS ?d) { QVALUES(old) } } ?a :p ?c
            BIND(4 - ?d AS ?b) FILTER(ABS(?b) < 6) { SELECT ?a (?b AS ?c) { QVALUES(best) } }
          }
        } GROUP BY ?a);
      ) UNTIL (ASK { FILTER NOT EXISTS { QVALUES(best) MINUS { QVALUES(old) } } });
      RETURN(old);"""
    assert bag(virtuoso.rows(source)) == bag(parse_table("?a ?b \n :a 1 \n :b 3")[1])


def test_a_closure_with_strings_as_nodes_ends_on_virtuoso(virtuoso):
    virtuoso.load(':a :p :a, "x" ; :q :b . :b :p :a, "x" ; :q :a .')
    source = """LET pairs = (SELECT DISTINCT ?a ?b { ?a :p ?b });
      DO (LET pairs = (SELECT DISTINCT ?a ?b {
        { QVALUES(pairs) } UNION { { SELECT (?a AS ?c) ?b { QVALUES(pairs) } } ?c :p/:q ?a }
        UNION { { SELECT (?a AS ?c) ?b { QVALUES(pairs) } } ?c :q ?a } });)
      UNTIL (FIXPOINT(pairs)); RETURN(pairs);"""
    _, expected = parse_table('?a ?b \n :a :a \n :a "x" \n :b :a \n :b "x"')
    assert bag(virtuoso.rows(source, "--max-rounds", "9")) == bag(expected)
