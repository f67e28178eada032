"""Windows and ordered aggregates by sorting, against their joins and against DuckDB."""

import json
import random
import urllib.error

import duckdb
import pytest

from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.rows import PROLOGUE, bag, number, rows_of

BY_JOINS = ["--no-pass", "sorting", "--no-pass", "pivots"]
BY_PIVOTS = ["--no-pass", "sorting", "--no-pass", "small-partitions"]
NUMBERS = ["1", "2", "2.5", "4", "-3", "7e0", None]
# No two tie in a window's order, since joins put such elements of a list in any order.
ELEMENTS = [":a", '"b,=%"', '"c"@en', "3", "0.5", "true", '"2020-01-02"^^xsd:date', None]
KEYS = [
    *ELEMENTS,
    *["[]", ":b", "3.0", '"03"^^xsd:int', "3e0", '"3"', '"c"', '"c"@fr', '"NaN"^^xsd:double'],
    *['"-INF"^^xsd:double', '"x"^^xsd:integer', '"P1D"^^xsd:duration', '"1"^^xsd:boolean'],
    *[f'"2020-01-01T{time}"^^xsd:dateTime' for time in ("12:00:00", "13:00:00+01:00", "09:00:00Z")],
]
COLUMNS = {"p": [":a", "1", "1.0", None], "k": KEYS, "n": NUMBERS, "x": NUMBERS, "e": ELEMENTS}
TABLE = "{ ?r a :Row " + " ".join(f"OPTIONAL {{ ?r :{c} ?{c} }}" for c in COLUMNS) + " }"
LISTS = [
    "ARRAY(?e)",
    "ARRAY(DISTINCT ?e)",
    "ARRAY(?e ORDER BY DESC(?k))",
    "ARRAY(DISTINCT ?x ORDER BY DESC(ABS(?x)))",
    "ARRAY(?x, ?e)",
    "ARRAY(DISTINCT ?x, ?e ORDER BY ?e)",
    "ARRAY(?x + 1 ORDER BY ?n)",
    "GROUP_CONCAT(?e ORDER BY ?k DESC(?n); SEPARATOR = '|')",
    "GROUP_CONCAT(DISTINCT ?e ORDER BY DESC(?e))",
]
FUNCTIONS = [
    *["ROW_NUMBER()", "RANK()", "DENSE_RANK()", "COUNT(*)", "COUNT(?e)", "COUNT(DISTINCT ?e)"],
    *[f"{name}({x})" for name in ("SUM", "AVG") for x in ("?x", "DISTINCT ?x", "?e", "?x * ?n")],
    *["MIN(?x)", "MAX(?x)", "MIN(?e)", "MAX(DISTINCT ?e)", "GROUP_CONCAT(?e)", *LISTS],
]


def load_table(store, draw):
    rows = [{name: draw.choice(cells) for name, cells in COLUMNS.items()} for _ in range(18)]
    # Joins put rows with the same text in any order: a blank key has that of none, and 3 that of
    # "3". So no two rows differ in their key alone, and those with a blank one are not repeated.
    rows = list({tuple({**row, "k": None}.values()): row for row in rows}.values())
    rows += [row for row in rows[:4] if row["k"] != "[]"]
    store.load(
        "\n".join(
            f":r{i} a :Row {''.join(f'; :{name} {cell} ' for name, cell in row.items() if cell)}."
            for i, row in enumerate(rows)
        )
    )


def random_frame(draw, distances):
    edges = [f"{d} PRECEDING" for d in distances] + ["CURRENT ROW"]
    edges += [f"{d} FOLLOWING" for d in distances]
    side = {"PRECEDING": -1, "ROW": 0, "FOLLOWING": 1}
    first, last = sorted(draw.choices(edges, k=2), key=lambda edge: side[edge.split()[1]])
    first = draw.choice([first, first, "UNBOUNDED PRECEDING"])
    last = draw.choice([last, last, "UNBOUNDED FOLLOWING"])
    return f"BETWEEN {first} AND {last}"


def random_window(draw, function):
    partition = draw.choice(["", "PARTITION BY ?p", "PARTITION BY ?p (?n > 1)"])
    # With no order of its own or of the window, a GROUP_CONCAT may take any.
    orders = ["ORDER BY ?k", "ORDER BY DESC(?k) ?n", "ORDER BY (?n * ?n)"]
    order = draw.choice(orders + ([] if function == "GROUP_CONCAT(?e)" else [""]))
    by_number = draw.choice(["ORDER BY ?n", "ORDER BY DESC(?n)"])
    rest = draw.choice(
        [
            order,
            f"{order} ROWS {random_frame(draw, [0, 1, 3])}",
            f"{order} RANGE {random_frame(draw, [])}",
            f"{by_number} RANGE {random_frame(draw, [0, 1, 1.5, 4])}",
        ]
    )
    return f"{function} OVER ({partition} {rest})"


def assert_agrees_with_joins(store, source, *ways):
    expected = store.rows(source, *BY_JOINS)
    assert expected
    for way in ways or [["-O0"], ["-O2"]]:
        assert bag(store.rows(source, *way)) == bag(expected), (way, source)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_window_agrees_with_its_joins(embedded, function):
    for seed in range(6):
        draw = random.Random(f"{function} {seed}")
        load_table(embedded, draw)
        windows = [random_window(draw, f) for f in (function, function, "ROW_NUMBER()")]
        columns = " ".join(f"({window} AS ?w{i})" for i, window in enumerate(windows))
        ways = [["-O0"], ["-O2"]] + [BY_PIVOTS] * (seed == 0 and function not in LISTS)
        assert_agrees_with_joins(embedded, f"SELECT ?p ?k ?n ?x ?e {columns} {TABLE}", *ways)


@pytest.mark.parametrize("function", LISTS)
def test_an_ordered_aggregate_agrees_with_its_joins(embedded, function):
    load_table(embedded, random.Random(function))
    for source in [
        f"SELECT ({function} AS ?a) {TABLE}",
        f"SELECT ({function} AS ?a) {{ {TABLE} FILTER(false) }}",
        f"SELECT ?p ?odd ({function} AS ?a) (COUNT(DISTINCT *) AS ?c) {TABLE} "
        "GROUP BY ?p (?n = 1 AS ?odd) HAVING(COUNT(*) > 1)",
        f"SELECT ?p ?k ?n ?x ?e ({function} OVER (WHERE OTHER(?n) < ?n) AS ?a) "
        f"(RANK() OVER (ORDER BY ?k) AS ?b) {TABLE}",
    ]:
        assert_agrees_with_joins(embedded, source)


GRAPH = " ".join(f":v{i} :to :v{i * 3 % 17}, :v{(i + 5) % 17} ; :w {i % 4} ." for i in range(17))
NEXT = "{ QVALUES(x) ?a :to ?b . ?b :w ?w }"
PROCEDURES = {
    "a set grows by the best rows of a round": f"""
        LET x = (SELECT DISTINCT ?a {{ VALUES ?a {{ :v1 :v2 }} }});
        DO (LET x = (SELECT DISTINCT ?a {{ {{ QVALUES(x) }} UNION {{ SELECT (?b AS ?a) {{
          {{ SELECT ?b (ROW_NUMBER() OVER (ORDER BY DESC(?w)) AS ?n) {NEXT} }} FILTER(?n <= 3)
        }} }} }});) UNTIL (FIXPOINT(x)); RETURN x""",
    "a window feeds the next round": f"""
        LET x = (SELECT ?a (1 AS ?t) {{ ?a :w 1 }});
        DO (LET y = (SELECT ?b (SUM(?t + ?w) OVER (ORDER BY ?w ROWS 2 PRECEDING) AS ?s) {NEXT});
            LET x = (SELECT (?b AS ?a) (MIN(?s) AS ?t) {{ QVALUES(y) }} GROUP BY ?b);
        ) UNTIL (TIMES 4); RETURN x""",
    "ties fall the same way in each round": """
        LET x = (SELECT ?a (0 AS ?n) { ?a :w ?w });
        DO (LET x = (SELECT ?a (ROW_NUMBER() OVER () AS ?n) { QVALUES(x) });) UNTIL (FIXPOINT(x));
        RETURN x""",
    "a window that no round changes": """
        LET x = (SELECT ?a { ?a :w 0 });
        DO (LET x = (SELECT DISTINCT (?b AS ?a) { QVALUES(x) ?a :to ?b
          { SELECT ?b (RANK() OVER (ORDER BY ?b) AS ?n) { ?b :w ?w } } FILTER(?n > 4) });
        ) UNTIL (TIMES 3); RETURN x""",
    "a join does not narrow the rows of a window": """
        LET x = (SELECT ?a { ?a :w 2 });
        SELECT ?a ?n { QVALUES(x) { SELECT ?a (COUNT(*) OVER (ORDER BY ?a) AS ?n) { ?a :to ?b } } }""",
    "nor does a filter or an OPTIONAL": """
        SELECT * { ?a :w 2 OPTIONAL {
          { SELECT ?a ?b (RANK() OVER (ORDER BY ?b) AS ?n) { ?a :to ?b } } FILTER(?b != :v1) } }""",
    "DISTINCT above a window leaves its duplicates": """
        LET x = (SELECT DISTINCT ?a { { ?a :to ?b } UNION { ?b :to ?a } });
        LET y = (SELECT ?w { ?a :w ?w });
        SELECT DISTINCT (COUNT(*) OVER () AS ?n) { { QVALUES(x) } UNION { QVALUES(y) } }""",
    "a column that nothing reads still breaks ties": """
        LET x = (SELECT ?a ?b ?w (ROW_NUMBER() OVER (ORDER BY ?w) AS ?n) { ?a :to ?b ; :w ?w });
        SELECT ?a ?n { QVALUES(x) }""",
    "arithmetic in a list is done before a join": f"""
        LET x = (SELECT ?a (COUNT(*) AS ?c) {{ ?a :to ?z }} GROUP BY ?a);
        DO (LET x = (SELECT (?b AS ?a) (STRLEN(GROUP_CONCAT(?c * 7 ORDER BY DESC(?c + 1))) AS ?c)
          {NEXT} GROUP BY ?b);) UNTIL (TIMES 3); RETURN x""",
}


@pytest.mark.parametrize("name", PROCEDURES)
def test_no_pass_or_strategy_changes_the_rows_of_a_window(embedded, fuseki, name):
    source = PROCEDURES[name]
    embedded.load(GRAPH)
    batches = ["--strategy", "values", "--batch-size", "2"]
    unrolled = ["--unroll", "9"]
    assert_agrees_with_joins(embedded, source, ["-O0"], ["-O2"], batches, unrolled, BY_PIVOTS)

    fuseki.load(GRAPH)
    run = sparqal("--read-from", fuseki.url, "--format", "json", source=PROLOGUE + source)
    assert bag(rows_of(output(run))) == bag(embedded.rows(source))


def test_a_window_under_graph_reads_that_graph_from_afar(fuseki):
    fuseki.load(":a :p 9 . :g { [] :p 1 ; :q 1 . [] :p 2 }")
    source = """SELECT ?q ?t { GRAPH :g {
      SELECT ?q (SUM(?n) OVER (ORDER BY ?n) AS ?t) { ?s :p ?n OPTIONAL { ?s :q ?q } } } }"""
    run = sparqal("--read-from", fuseki.url, "--format", "json", source=PROLOGUE + source)
    assert bag(rows_of(output(run))) == bag([{"q": number(1), "t": number(1)}, {"t": number(3)}])


LONG_WINDOWS = [
    "SUM(?x) OVER (ORDER BY ?i)",
    "AVG(?x) OVER (PARTITION BY ?p ORDER BY ?i ROWS BETWEEN 700 PRECEDING AND 20 FOLLOWING)",
    "MIN(?x) OVER (ORDER BY ?q RANGE BETWEEN 3 FOLLOWING AND 4 FOLLOWING)",
    "MAX(?x) OVER (PARTITION BY ?q ORDER BY DESC(?i) ROWS 5 PRECEDING)",
    "COUNT(DISTINCT ?x) OVER (ORDER BY ?i ROWS 300 PRECEDING)",
    "SUM(DISTINCT ?x) OVER (PARTITION BY ?p ORDER BY ?q RANGE 10 PRECEDING)",
    "DENSE_RANK() OVER (PARTITION BY ?p ORDER BY ?q)",
    "RANK() OVER (ORDER BY ?q, ?p)",
]


def test_long_windows_agree_with_duckdb_on_any_number_of_threads(embedded, tmp_path):
    draw = random.Random(1)
    rows = [
        (i, draw.randrange(3), draw.randrange(5000), draw.randrange(1000)) for i in range(40_000)
    ]
    embedded.load("\n".join("[] :i {} ; :p {} ; :q {} ; :x {} .".format(*row) for row in rows))
    table = tmp_path / "rows.csv"
    table.write_text("i,p,q,x\n" + "\n".join(",".join(map(str, row)) for row in rows))
    sql = ", ".join(LONG_WINDOWS).replace("DESC(?i)", "i DESC").replace("?", "")
    expected = duckdb.sql(f"SELECT {sql} FROM '{table}' ORDER BY i").fetchall()

    columns = " ".join(f"({window} AS ?w{i})" for i, window in enumerate(LONG_WINDOWS))
    source = f"SELECT {columns} {{ [] :i ?i ; :p ?p ; :q ?q ; :x ?x }} ORDER BY ?i"
    kinds = ["decimal" if window.startswith("AVG") else "integer" for window in LONG_WINDOWS]
    for threads in (1, 4):
        assert embedded.rows(source, "--threads", threads) == [
            {f"w{i}": number(cell, kinds[i]) for i, cell in enumerate(row) if cell is not None}
            for row in expected
        ]


def test_a_large_double_leaves_no_trace_once_it_has_left_the_frame(embedded):
    source = """SELECT (SUM({0} ?x) OVER (ORDER BY ?i ROWS 1 PRECEDING) AS ?sum) {{
      VALUES (?i ?x) {{ (1 1e300) (2 1e0) (3 2e0) (4 "INF"^^xsd:double) (5 4e0) (6 5e0) }}
    }} ORDER BY ?i"""
    for distinct in ("", "DISTINCT"):
        sums = [row["sum"][1] for row in embedded.rows(source.format(distinct))]
        assert sums == [1e300, 1e300, 3, float("inf"), float("inf"), 9]


def test_a_sample_is_of_the_frame(embedded):
    source = """SELECT ?i (SAMPLE(?i) OVER (ORDER BY ?i ROWS BETWEEN 1 FOLLOWING AND 1 FOLLOWING)
      AS ?next) { VALUES ?i { 1 2 } }"""
    assert bag(embedded.rows(source)) == bag(
        [{"i": number(1), "next": number(2)}, {"i": number(2)}]
    )


@pytest.mark.parametrize(
    ("window", "message"),
    [
        ("ARRAY(?o) OVER (ORDER BY ?i ROWS 1 PRECEDING)", "cannot be an element of `ARRAY`"),
        ("GROUP_CONCAT(?o) OVER (ORDER BY ?i)", "cannot be an element of `GROUP_CONCAT`"),
        ("ARRAY(?o) OVER (ORDER BY ?i ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING)", None),
        ("COUNT(*) OVER (ORDER BY (?i / 0e0 * 0) RANGE 1 PRECEDING)", "needs numbers"),
        ("COUNT(*) OVER (ORDER BY (?o + 1) RANGE 1 PRECEDING)", None),
        ("RANK() OVER (ORDER BY ?o RANGE 1 PRECEDING)", None),
    ],
)
def test_sorting_refuses_what_joins_refuse(embedded, window, message):
    embedded.load(":a :i 1 ; :o [] . :b :i 2 ; :o 5 .")
    source = PROLOGUE + f"SELECT ({window} AS ?w) {{ ?s :i ?i ; :o ?o }} ORDER BY ?i"
    found, expected = (embedded.run(*way, source=source) for way in ([], BY_JOINS))
    assert (found.stdout, found.stderr) == (expected.stdout, expected.stderr)
    assert found.returncode == (1 if message else 0) and (message or "") in found.stderr


WINDOWS = EXAMPLES / "analytics/windows.rq"


def features(*arguments, **options):
    lines = output(sparqalc(*arguments, **options)).splitlines()
    return next((line.split()[2:] for line in lines if line.startswith("#@ features")), [])


def test_only_a_plan_that_sorts_has_the_feature():
    assert "sorting" in features(WINDOWS, "--target", "embedded")
    assert "sorting" in features(WINDOWS, "--target", "fuseki", "--strategy", "remote")
    assert "sorting" not in features(WINDOWS, "--target", "embedded", *BY_JOINS)
    for target in ("standard", "fuseki", "oxigraph", "virtuoso"):
        assert "sorting" not in features(WINDOWS, "--target", target)
    for source in (
        "SELECT (COUNT(*) OVER (WHERE OTHER(?o) < ?o) AS ?n) { ?s ?p ?o }",
        "LET unused = (SELECT (COUNT(*) OVER () AS ?n) { ?s ?p ?o }); ASK {}",
    ):
        assert "sorting" not in features("--target", "embedded", source=source)


def test_a_source_that_is_run_on_files_sorts(tmp_path):
    page = tmp_path / "report.html"
    output(sparqal(WINDOWS, "--report", page, "--data", EXAMPLES / "analytics/graph.ttl"))
    assert "#@ features sorting" in page.read_text()


def test_a_server_never_runs_a_plan_that_sorts(fuseki):
    fuseki.load_files([EXAMPLES / "analytics/graph.ttl"])
    plan = output(sparqalc(WINDOWS, "--target", "embedded", "-O0"))
    with fuseki.unchanged():
        for run in (fuseki.run(source=plan), fuseki.run(WINDOWS, "--target", "embedded")):
            assert (run.returncode, run.stdout) == (2, "")
            assert "`sorting`" in run.stderr
        with pytest.raises(urllib.error.HTTPError):
            fuseki.update(plan)


@pytest.mark.parametrize("name", ["windows", "arrays"])
def test_what_is_printed_for_the_embedded_store_runs(embedded, name, level):
    source = EXAMPLES / f"analytics/{name}.rq"
    embedded.load_files([EXAMPLES / "analytics/graph.ttl"])
    expected = json.loads(output(embedded.run(source, *BY_JOINS)))
    printed = {
        view: output(sparqalc(source, "--target", "embedded", level, "--emit", view))
        for view in ("algebra", "procedure")
    }
    assert "sorting" in features(source=printed["algebra"])
    assert "sorting" not in features("--target", "embedded", source=printed["procedure"])
    for text in printed.values():
        assert json.loads(output(embedded.run(source=text))) == expected
