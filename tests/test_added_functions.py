"""The functions, aggregates and windows that we add to SPARQL's, and clauses that read each other."""

import math
import random

import pytest

from support.cases import read_cases
from support.programs import output, sparqal, sparqalc
from support.rows import PROLOGUE, bag, number, rows_of

FUNCTIONS = read_cases("functions")
CYCLES = read_cases("mutual-recursion")
ROOTS = "SELECT (SQRT(?x) AS ?root) { ?s :x ?x }"


def cycle(second):
    return f"""WITH RECURSIVE :a AS {{ CONSTRUCT {{ ?s :p ?o }} WHERE {{
          {{ ?s :p ?o }} UNION {{ GRAPH :b {{ ?s :p ?o }} }} }} }}
        WITH RECURSIVE :b AS {{ CONSTRUCT {{ ?s :p ?o }} WHERE {{ {second} }} }} ASK {{}}"""


@pytest.mark.parametrize("kind", ["embedded", "fuseki", "virtuoso"])
@pytest.mark.parametrize("case", FUNCTIONS + CYCLES, ids=lambda case: case.title)
def test_case(open_store, kind, case):
    store = open_store(kind)
    store.load(case.data)
    ways = [["-O2"], ["-O0"]][: 2 if kind == "embedded" or case in CYCLES else 1]
    for way in ways + [["--strategy", "values"]] * (not case.has_blank_nodes):
        assert case.holds_for(store.rows(case.source, *way)), way


@pytest.mark.parametrize("case", FUNCTIONS + CYCLES, ids=lambda case: case.title)
def test_the_printed_procedure_has_the_same_answer(embedded, case):
    embedded.load(case.data)
    printed = output(sparqalc("--emit", "procedure", source=PROLOGUE + case.source))
    assert case.holds_for(embedded.rows(printed))


@pytest.mark.parametrize("kind", ["embedded", "fuseki", "virtuoso"])
def test_thousands_of_rows_with_gaps(open_store, kind):
    """Virtuoso computes rows in batches, and a gap in one may spoil the next."""
    draw = random.Random(1)
    pairs = [(draw.randint(-50, 50), draw.randint(-5, 20)) for _ in range(3000)]
    store = open_store(kind)
    store.load("".join(f":n{i} :i {i} ; :x {x} ; :y {y} ." for i, (x, y) in enumerate(pairs)))
    rows = store.rows(
        """SELECT ?i (SQRT(?x) AS ?root) (MOD(?x, ?y) AS ?rest) (LEAST(?x + 1, ?y, 9) AS ?least)
        { ?s :i ?i ; :x ?x ; :y ?y FILTER(GREATEST(?x, ?y) > 0) }"""
    )
    assert bag(rows) == bag(
        {"i": number(i), "least": number(min(x + 1, y, 9))}
        | ({"root": number(math.sqrt(x), "double")} if x >= 0 else {})
        | ({"rest": number(int(math.fmod(x, y)))} if y else {})
        for i, (x, y) in enumerate(pairs)
        if max(x, y) > 0
    )


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            "SELECT * { SERVICE <urn:s> { BIND(LN(2) AS ?x) } }",
            "`LN` cannot stand inside `SERVICE`",
        ),
        ("ASK { OPTIONAL { ?s :p ?o FILTER(LEAST(RAND(), ?o)) } }", "`LEAST` cannot take a random"),
        (f"ASK {{ OPTIONAL {{ FILTER({'LEAST(?a, ' * 30}?b{')' * 30}) }} }}", "nest too deep"),
        ("SELECT (ARG_MIN(?a, ?b) OVER () AS ?c) {}", "`ARG_MIN` takes no `OVER`"),
        ("SELECT (LAG(?a) AS ?c) {}", "`LAG` needs a window"),
        ("SELECT (LAG(?a, ?n) OVER (ORDER BY ?a) AS ?c) {}", "the offset of `LAG`"),
        ("SELECT (LEAD(?a, -1) OVER (ORDER BY ?a) AS ?c) {}", "the offset of `LEAD`"),
        ("SELECT (LAG(?a) OVER (ORDER BY ?a ROWS 1 PRECEDING) AS ?c) {}", "`LAG` takes no frame"),
        (cycle("?s :q ?o MINUS { GRAPH :a { ?s :p ?o } }"), "under `MINUS`"),
        (cycle("SELECT ?s (MAX(?x) AS ?o) { GRAPH :a { ?s :p ?x } } GROUP BY ?s"), "an aggregate"),
        (cycle("GRAPH :a { ?s :p ?x } BIND(?x + 1 AS ?o)"), "new values"),
        (CYCLES[-1].source.replace("MAXRECURSION 9", "MAXRECURSION 2", 1), "read each other"),
    ],
    ids=lambda text: text[:40],
)
def test_a_refusal_names_its_cause(source, message):
    run = sparqalc(source=PROLOGUE + source)
    assert run.returncode == 1
    assert message in run.stderr


def test_nested_calls_do_not_multiply():
    def size(depth):
        nest = "LEAST(?y, SQRT(" * depth + "?x" + "))" * depth
        return len(output(sparqalc(source=f"SELECT ({nest} AS ?z) {{ ?x ?p ?y }}")))

    assert size(16) < 2.5 * size(8)


def test_a_service_gets_standard_sparql(fuseki):
    fuseki.load(":a :x -7 .")
    source = f"""SELECT ?z {{ SERVICE <{fuseki.url}> {{
        ?s :x ?x BIND(LEAST(MOD(?x, 4), 0) AS ?z) }} }}"""
    assert fuseki.rows(source) == [{"z": number(-3)}]


def test_a_store_with_no_roots_is_refused_and_can_still_be_read(open_store):
    oxigraph = open_store("oxigraph")
    oxigraph.load(":a :x 9 .")
    run = oxigraph.run(source=PROLOGUE + ROOTS)
    assert run.returncode == 1
    assert "Oxigraph has no function for `SQRT`" in run.stderr
    run = sparqal("--format", "json", "--read-from", oxigraph.url, source=PROLOGUE + ROOTS)
    assert rows_of(output(run)) == [{"root": number(3, "double")}]


@pytest.mark.parametrize(
    "prefix", ["", "PREFIX m: <http://www.w3.org/2005/xpath-functions/math#> "]
)
def test_a_standard_plan_asks_for_its_functions(fuseki, virtuoso, prefix):
    plan = output(sparqalc(source=prefix + PROLOGUE + ROOTS))
    fuseki.load(":a :x 9 .")
    run = sparqal("--format", "json", "--endpoint", fuseki.url, source=plan)
    assert rows_of(output(run)) == [{"root": number(3, "double")}]
    run = sparqal("--endpoint", virtuoso.url, source=plan)
    assert (run.returncode, run.stdout) == (1, "")
    assert "which the plan calls for `SQRT`" in run.stderr


@pytest.mark.parametrize(
    ("case", "tables"),
    [(CYCLES[0], 3), (next(case for case in FUNCTIONS if "modulo" in case.title), 1)],
    ids=["clauses", "MOD"],
)
def test_evaluation_is_semi_naive(case, tables):
    notes = sparqalc("--explain", source=PROLOGUE + case.source).stderr
    assert notes.count("each round starts from") == tables, notes
