"""Windows and ROLLUP against SQLite, and paths against NetworkX, on seeded inputs."""

import json
import random
import sqlite3
from collections import Counter

import networkx
import pytest
import rdflib

from support.programs import SHARED, needs_shared, output, sparqal
from support.rows import PROLOGUE, number

EX = "http://example.org/"
# Rows that tie on all of p, q and x are duplicates, so any order among them gives the same bag.
WINDOWS = [
    "ROW_NUMBER() OVER (PARTITION BY ?p ORDER BY ?q, ?x)",
    "RANK() OVER (ORDER BY DESC(?q))",
    "DENSE_RANK() OVER (PARTITION BY ?p ORDER BY ?q, DESC(?x))",
    "SUM(?x) OVER (PARTITION BY ?p ORDER BY ?q)",
    "AVG(?x) OVER (PARTITION BY ?p, ?q)",
    "COUNT(*) OVER ()",
    "COUNT(?x) OVER (ORDER BY ?p, ?q, ?x ROWS BETWEEN 2 FOLLOWING AND 4 FOLLOWING)",
    "AVG(?x) OVER (PARTITION BY ?p ORDER BY ?q, ?x ROWS 3 PRECEDING)",
    "MIN(?x) OVER (ORDER BY ?q RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING)",
    "MAX(?x) OVER (PARTITION BY ?p ORDER BY DESC(?q) RANGE BETWEEN 2 PRECEDING AND 1 PRECEDING)",
    "SUM(?x * 2) OVER (ORDER BY ?q RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)",
    "GROUP_CONCAT(?x) OVER (PARTITION BY ?p ORDER BY ?q, ?x ROWS 1 PRECEDING)",
]


def random_table(store, seed):
    """Loads the same rows into the store and into SQLite, and gives the latter."""
    draw = random.Random(seed)
    cells = (["a", "b", None], [1, 2, 3, 5, None], [0, 1, 4, None])
    rows = [tuple(draw.choice(column) for column in cells) for _ in range(20)]
    rows += rows[:4]
    triples = [
        f":r{i} a :Row ."
        + "".join(
            f" :r{i} :{name} {json.dumps(cell)} ."
            for name, cell in zip("pqx", row, strict=True)
            if cell is not None
        )
        for i, row in enumerate(rows)
    ]
    store.load("\n".join(triples))
    database = sqlite3.connect(":memory:")
    database.execute("CREATE TABLE t (p, q, x)")
    database.executemany("INSERT INTO t VALUES (?, ?, ?)", rows)
    return database


TABLE = "{ ?r a :Row OPTIONAL { ?r :p ?p } OPTIONAL { ?r :q ?q } OPTIONAL { ?r :x ?x } }"


def plain(rows, columns):
    return Counter(tuple(row[name][1] if name in row else None for name in columns) for row in rows)


def rounded(rows):
    return Counter(
        tuple(number(c, "double")[1] if isinstance(c, float) else c for c in row) for row in rows
    )


@pytest.mark.parametrize("window", WINDOWS)
def test_a_window_agrees_with_sqlite(store, window):
    sql = (
        window.replace("DESC(?q)", "q DESC")
        .replace("DESC(?x)", "x DESC")
        .replace("?", "")
        .replace("CONCAT(x)", "CONCAT(x, ' ')")
    )
    for seed, level in enumerate(["-O0", "-O2"]):
        expected = random_table(store, seed).execute(f"SELECT p, q, x, {sql} FROM t")
        found = store.rows(f"SELECT ?p ?q ?x ({window} AS ?w) {TABLE}", level)
        assert plain(found, "pqxw") == rounded(expected)


def test_rollup_agrees_with_sqlite(store, level):
    total = "'urn:sparqal:all'"
    levels = [("p, q", "GROUP BY p, q"), (f"p, {total}", "GROUP BY p"), (f"{total}, {total}", "")]
    sql = " UNION ALL ".join(
        f"SELECT {keys}, COUNT(x), SUM(COALESCE(x, 0)) FROM t {by}" for keys, by in levels
    )
    expected = random_table(store, 7).execute(sql)
    source = f"SELECT ?p ?q (COUNT(?x) AS ?n) (SUM(COALESCE(?x, 0)) AS ?s) {TABLE} GROUP BY ROLLUP(?p ?q)"
    assert plain(store.rows(source, level), "pqns") == rounded(expected)


def paths_of(store, source, *flags):
    """Each path as the names of its nodes."""
    found = []
    for row in json.loads(output(store.run(*flags, source=PROLOGUE + source)))["results"][
        "bindings"
    ]:
        edges = [
            {name: cell["value"] for name, cell in edge["value"].items()}
            for edge in row["path"]["value"]
        ]
        nodes = [row["x"]["value"], *(edge["y"] for edge in edges)]
        assert [edge["x"] for edge in edges] == nodes[:-1] and nodes[-1] == row["y"]["value"]
        found.append([node.removeprefix(EX) for node in nodes])
    return sorted(found)


def shortest(graph, starts, ends):
    pairs = [(a, b) for a in starts for b in ends if a != b and networkx.has_path(graph, a, b)]
    return sorted(path for a, b in pairs for path in networkx.all_shortest_paths(graph, a, b))


def cycles(graph, start):
    through = [cycle for cycle in networkx.simple_cycles(graph) if start in cycle]
    return sorted(c[c.index(start) :] + c[: c.index(start) + 1] for c in through)


PATH_QUERIES = {
    "START ?x = :0 END ?y": lambda g: shortest(g, ["0"], g),
    "START ?x END ?y = :5": lambda g: shortest(g, g, ["5"]),
    "SHORTEST START ?x END ?y": lambda g: shortest(g, g, g),
    "ALL START ?x = :0 END ?y = :5": lambda g: sorted(networkx.all_simple_paths(g, "0", "5")),
    "ALL CYCLIC START ?x = :0 END ?y": lambda g: cycles(g, "0"),
    "CYCLIC START ?x = :0 END ?y": lambda g: [
        c for c in cycles(g, "0") if len(c) == min(map(len, cycles(g, "0")))
    ],
}


@pytest.mark.parametrize("query", PATH_QUERIES)
def test_paths_agree_with_networkx(store, query):
    for seed, level, longest in [(1, "-O0", None), (3, "-O2", None), (4, "-O2", 4)]:
        graph = networkx.relabel_nodes(
            networkx.gnm_random_graph(8, 20, seed=seed, directed=True), str
        )
        graph.add_edges_from(["33", "02", "27", "75"])
        store.load(" ".join(f":{a} :to :{b} ." for a, b in graph.edges))
        expected = [path for path in PATH_QUERIES[query](graph) if len(path) - 1 <= (longest or 99)]
        assert expected
        bound = f" MAX LENGTH {longest}" if longest else ""
        assert paths_of(store, f"PATHS {query} VIA :to{bound}", level) == expected


@needs_shared
def test_paths_on_the_london_underground_with_a_line_closed(store):
    data = SHARED / "data/london-tube.ttl"
    tube, ex = rdflib.Graph().parse(data), rdflib.Namespace(EX)
    hops = [hop for hop, line in tube.subject_objects(ex.on) if line != ex["line/2"]]
    graph = networkx.DiGraph(
        tuple(tube.value(hop, end).removeprefix(EX) for end in (ex["from"], ex.to)) for hop in hops
    )
    store.load_files([data])
    via = f"SELECT ?x ?y {{ [] :from ?x ; :to ?y ; :on ?line FILTER(?line != <{EX}line/2>) }}"
    ends = f"START ?x = <{EX}station/1> END ?y = <{EX}station/247>"
    found = paths_of(store, f"PATHS {ends} VIA {{ {via} }}")
    assert found == shortest(graph, ["station/1"], ["station/247"])
    assert len(found[0]) > 10


def test_a_long_array(store):
    store.load(":s :p " + ", ".join(map(str, range(300))) + " .")
    source = """LET list = (SELECT (ARRAY(?n ORDER BY DESC(?n)) AS ?all) { :s :p ?n });
                SELECT (LENGTH(?all) AS ?n) (GET(?all, 290) AS ?x) { QVALUES(list) }"""
    assert store.rows(source) == [{"n": number(300), "x": number(10)}]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("SELECT (ARRAY(?o) AS ?a) { ?s :p ?o }", "blank node cannot be an element"),
        ("SELECT (ARRAY(?s, ?o) AS ?a) { ?s :p ?o }", "blank node cannot be an element"),
        ("PATHS START ?x = :a END ?y = :b VIA :p", "passes through a blank node"),
        ("PATHS ALL START ?x = :a END ?y = :b VIA :p", "passes through a blank node"),
        (
            "SELECT (COUNT(*) OVER (ORDER BY ?s RANGE 1 PRECEDING) AS ?n) { ?s :p [] }",
            "needs numbers",
        ),
    ],
)
def test_data_that_has_no_answer_is_an_error(store, source, message):
    store.load(":a :p [ :p :b ] .")
    with store.unchanged():
        run = store.run(source=PROLOGUE + source)
    assert (run.returncode, run.stdout) == (1, "")
    assert run.stderr.startswith("<stdin>:1:") and message in run.stderr


def test_how_arrays_are_shown(embedded):
    embedded.load(':p :child :a, :b . :a :born "1995-05-02"^^xsd:date . :b :born 7 .')
    source = (
        PROLOGUE
        + "SELECT (ARRAY(?child) AS ?c) (ARRAY(?child, ?date) AS ?o) { :p :child ?child . ?child :born ?date }"
    )
    table = output(sparqal(*embedded.flags, "--format", "table", source=source))
    assert (
        table.splitlines()[2]
        == '[:a, :b]  [{child: :a, date: "1995-05-02"^^xsd:date}, {child: :b, date: 7}]'
    )
    (row,) = json.loads(output(embedded.run(source=source)))["results"]["bindings"]
    assert row["c"] == {
        "type": "array",
        "value": [{"type": "uri", "value": EX + name} for name in "ab"],
    }
    assert row["o"]["value"][0]["value"]["child"] == {"type": "uri", "value": EX + "a"}
