"""`--verify` finds a wrong answer, and only a wrong one."""

import json
import re

import pytest

from support.odd_stores import text_of
from support.procedures import CHAIN, REACH, REACHED
from support.programs import output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE, rows_of

SCORES = ":a :score 3 . :b :score 5 . :c :score 5 . :d :score 5 . :e :score 8 ."
HALVES = "SELECT ?who (?score / 2 AS ?half) { ?who :score ?score }"
FAULTY = ["--no-pass", "work-arounds"]


def verify(store, source, *flags):
    return sparqal(*store.flags, "--verify", *flags, source=PROLOGUE + source)


def verified(run):
    assert run.returncode == 0 and run.stderr.startswith("verified: "), run.stderr
    return run.stderr


def differences(run):
    assert (run.returncode, run.stdout) == (3, ""), run.stderr
    return run.stderr


@pytest.fixture
def oxigraph(open_store):
    return open_store("oxigraph")


def verify_changed(store, source, change):
    """The store's rows pass through `change`, but the data that is read does not."""

    def interfere(request):
        text = text_of(request)
        if "SELECT" not in text or re.search(r"\?pattern|\?about", text) or request.is_update:
            return False
        status, headers, body = request.forward()
        answer = json.loads(body)
        answer["results"]["bindings"] = change(answer["results"]["bindings"])
        return request.reply(status, headers, json.dumps(answer).encode())

    with Proxy(store, interfere) as proxy:
        return verify(proxy, source)


def with_cell(column, value):
    """Changes the text of a cell in the first row."""
    return lambda rows: [{**rows[0], column: {**rows[0][column], "value": value}}, *rows[1:]]


def row_of(name):
    return {"who": {"type": "uri", "value": f"http://example.org/{name}"}}


@pytest.mark.on_every_store
def test_a_loop_through_blank_nodes_and_named_graphs(server):
    server.load(
        """:a :next [ :next [ :next :b ; :tag "x" ] ] . :b :other :c .
        GRAPH :g { :b :weight 0.123456789012e0 , true } GRAPH :h { :a :weight "é"@fr }"""
    )
    source = REACH.removeprefix(PROLOGUE).replace(
        "RETURN(seen);",
        """SELECT * {
          { QVALUES(seen) OPTIONAL { ?v :tag ?tag } } UNION { GRAPH ?g { ?v :weight ?weight } }
        }""",
    )
    with server.unchanged():
        run = verify(server, source)
    assert "agrees on 7 rows, having read 7 triples" in verified(run)


@pytest.mark.parametrize(
    ("source", "triples"),
    [
        ("SELECT (1 AS ?n) {}", 0),
        ("SELECT * { :a ?p ?o }", 2),
        ("SELECT * { :a :next+ ?b }", 3),
        ("SELECT * { ?a :tag ?t . ?a :next* ?b }", 4),
        ("SELECT * { ?a :next* ?b }", 5),
        ("SELECT * { ?a !:next ?b }", 5),
        ("SELECT * FROM :g { ?s :in ?o }", 1),
        ("SELECT * FROM NAMED :h { GRAPH ?g { ?s :in ?o } }", 1),
        ("SELECT * { GRAPH ?g { } }", 3),
        ("ASK { ?s :tag ?t FILTER NOT EXISTS { GRAPH :g { ?s :in :box } } }", 2),
        ("PATHS START ?x = :a END ?y VIA :next", 3),
    ],
)
def test_it_reads_what_the_source_can_see(fuseki, source, triples):
    graphs = "GRAPH :g { :a :in :box ; :on :desk } GRAPH :h { :b :in :bag }"
    fuseki.load(f"{CHAIN} :a :tag 1 . :y :far :z . {graphs}")
    assert f"having read {triples} triple" in verified(verify(fuseki, source))


def test_data_beyond_the_cap_on_rows(virtuoso):
    virtuoso.clear()
    pairs = (f"<urn:n:{i}> <urn:has> _:b{i} . _:b{i} <urn:size> {i} ." for i in range(5100))
    virtuoso.upload("\n".join(pairs), None)
    run = verify(virtuoso, "SELECT (SUM(?size) AS ?sum) { ?n <urn:has>/<urn:size> ?size }")
    virtuoso.update(f"DEFINE sql:log-enable 1 CLEAR GRAPH <{virtuoso.default_graph}>")
    assert "having read 10200 triples" in verified(run)
    assert run.stdout == f"?sum\n{sum(range(5100))}\n"


def test_virtuosos_own_graphs_with_their_relative_iris(virtuoso):
    source = "SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } }"
    verified(sparqal("--verify", "--endpoint", virtuoso.url, source=source))


def test_data_that_is_cut_off_silently_is_no_evidence(oxigraph):
    oxigraph.load(CHAIN)

    def cap(request):
        request.body += b" LIMIT 2" * (b"SELECT ?pattern" in request.body)

    with Proxy(oxigraph, cap) as proxy:
        run = verify(proxy, "SELECT * { ?a :next ?b }")
    assert "needs 3 triples, and the store gave only 2" in differences(run)


def test_a_real_fault_in_rows(virtuoso):
    virtuoso.load(SCORES)
    verified(verify(virtuoso, HALVES))
    with virtuoso.unchanged():
        message = differences(verify(virtuoso, HALVES, *FAULTY))
    given, expected = message.split("only in the embedded store's (4):")
    assert "    :a  1\n" in given and "    :a  1.5\n" in expected and ":e" not in message


def test_a_real_fault_in_a_boolean_and_in_a_graph(virtuoso):
    virtuoso.load(SCORES)
    test = "ASK { :a :score ?score FILTER(?score / 2 > 1) }"
    graph = f"CONSTRUCT {{ ?who :half ?half }} {{ {HALVES} }}"
    assert "agrees on `true`" in verified(verify(virtuoso, test))
    assert "agrees on 5 triples" in verified(verify(virtuoso, graph))
    assert "it is `false`, and not `true`" in differences(verify(virtuoso, test, *FAULTY))
    assert ":a  :half  1.5" in differences(verify(virtuoso, graph, *FAULTY))


def test_a_graph_is_kept_only_if_it_is_right(virtuoso):
    virtuoso.load(SCORES + " GRAPH :kept { :old :old :old }")
    source = f"CONSTRUCT {{ [] :of ?who ; :half ?half }} {{ {HALVES} }}"
    flags = ["--into", "http://example.org/kept", "--overwrite"]
    with virtuoso.unchanged():
        assert "is left as it was" in differences(verify(virtuoso, source, *flags, *FAULTY))
    assert "10 triples for <http://example.org/kept>" in verified(verify(virtuoso, source, *flags))
    kept = virtuoso.post(virtuoso.url, {"query": PROLOGUE + "SELECT * FROM :kept { ?s ?p ?o }"})
    assert len(rows_of(kept)) == 10


def test_a_refusal_that_the_store_has_missed(virtuoso):
    virtuoso.load(SCORES)
    source = 'REFUSE "odd" WHEN (ASK { :a :score ?n FILTER(?n / 2 > 1) }); ASK {}'
    assert "the embedded store has none: odd" in differences(verify(virtuoso, source, *FAULTY))


@pytest.mark.parametrize(
    ("source", "note"),
    [
        ("SELECT ?who (RAND() AS ?r) { ?who :score ?s }", "?r is not compared, because of `RAND`"),
        (
            "LET t = (SELECT (NOW() AS ?t) {}); SELECT ?who (STR(?t) AS ?u) { ?who :score 3 QVALUES(t) }",
            "?u is not compared, because of `NOW` on line 1",
        ),
        (
            "CONSTRUCT { ?who :id ?id ; :had ?s } { ?who :score ?s BIND(UUID() AS ?id) }",
            "the triples of <http://example.org/id> are not compared",
        ),
    ],
)
def test_values_that_may_differ_are_left_out(oxigraph, source, note):
    oxigraph.load(SCORES)
    run = verify(oxigraph, source)
    assert output(run) and "verified in part" in run.stderr and note in run.stderr


def test_a_fault_beside_a_value_that_may_differ(virtuoso):
    virtuoso.load(SCORES)
    source = HALVES.replace("?who (", "?who (NOW() AS ?when) (")
    assert "1.5" in differences(verify(virtuoso, source, *FAULTY))


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("DESCRIBE :a", "only the store can answer `DESCRIBE`"),
        (
            "SELECT (COALESCE(:f(1), 2) AS ?n) {}",
            "only the store can answer `<http://example.org/f>`",
        ),
    ],
)
def test_what_cannot_be_compared_is_not_called_verified(fuseki, source, reason):
    fuseki.load(SCORES)
    run = verify(fuseki, source)
    assert output(run) and "warning: not verified: " in run.stderr and reason in run.stderr


@pytest.mark.parametrize(
    ("source", "right", "wrong"),
    [
        ("SELECT ?who { ?who :score ?s } ORDER BY ?s", ["abcde", "adcbe"], ["bacde", "abced"]),
        ("SELECT ?who { ?who :score ?s } ORDER BY ?s DESC(?who)", ["adcbe"], ["abcde"]),
        ("SELECT ?who { ?who :score ?s } LIMIT 2", ["ab", "ec"], ["a", "aa", "az"]),
        (
            "LET top = (SELECT ?who { ?who :score ?s } ORDER BY DESC(?s * 2) LIMIT 2); RETURN(top);",
            ["eb", "ed"],
            ["ea", "be", "bc"],
        ),
        ("SELECT ?who { ?who :score ?s } ORDER BY ?s OFFSET 3", ["be", "de"], ["ae", "bc"]),
    ],
)
def test_each_right_order_and_choice_passes_and_no_other(oxigraph, source, right, wrong):
    oxigraph.load(SCORES)
    for names in right + wrong:
        run = verify_changed(oxigraph, source, lambda _, names=names: list(map(row_of, names)))
        (verified if names in right else differences)(run)


def test_a_draw_that_decides_the_rows_is_no_fault(oxigraph):
    oxigraph.load(SCORES)
    source = "SELECT ?who { ?who :score ?s BIND(RAND() AS ?r) FILTER(?r < 2) }"
    run = verify_changed(oxigraph, source, lambda rows: rows[1:])
    assert output(run) and "not verified" in run.stderr and "`RAND` on line 1" in run.stderr


def test_a_choice_before_the_end_is_no_fault(oxigraph):
    oxigraph.load(SCORES)
    source = "SELECT ?who { { SELECT ?who { ?who :score 5 } LIMIT 1 } ?who :score ?s }"
    runs = [verify_changed(oxigraph, source, lambda _, n=name: [row_of(n)]) for name in "bcd"]
    assert [run.returncode for run in runs] == [0, 0, 0]
    assert sum("not verified" in run.stderr and "`LIMIT`" in run.stderr for run in runs) == 2


@pytest.mark.parametrize(
    ("value", "right", "wrong"),
    [
        ("1e0 / 3", "0.33333333333334", "0.333333"),
        ("0.1e0 + 0.2e0 - 0.3e0", "0", "1e-6"),
        ("1.5", "1.500", "1.501"),
        ("STR(1.5)", "1.50", "15"),
        ("12345678901234", "+12345678901234", "12345678901235"),
        (
            '"2020-01-01T00:00:00Z"^^xsd:dateTime',
            "2020-01-01T00:00:00.0+00:00",
            "2020-01-01T00:00:01Z",
        ),
    ],
)
def test_literals_are_compared_by_value(oxigraph, value, right, wrong):
    source = f"SELECT ({value} AS ?x) {{}}"
    assert "by value" in verified(verify_changed(oxigraph, source, with_cell("x", right)))
    differences(verify_changed(oxigraph, source, with_cell("x", wrong)))


def test_a_store_that_matches_by_value_is_not_called_wrong(oxigraph):
    oxigraph.load(":tea :price 1.50 .")
    run = verify(oxigraph, "SELECT ?what { ?what :price 1.500 }")
    assert output(run) == "?what\n<http://example.org/tea>\n"
    assert "not verified" in run.stderr and "`1.500` on line 1 by value" in run.stderr


def test_a_concatenation_may_be_in_any_order_but_must_be_whole(oxigraph):
    source = 'SELECT (GROUP_CONCAT(?x) AS ?all) (SAMPLE(?x) AS ?one) { VALUES ?x { "a" "b" "c" } }'
    run = verify_changed(oxigraph, source, with_cell("all", "b c a"))
    assert output(run) and "?one is not compared" in run.stderr
    differences(verify_changed(oxigraph, source, with_cell("all", "a b")))


def test_blank_nodes_must_link_the_same_rows(oxigraph):
    oxigraph.load("[] :has 1 , 2 . [] :has 3 , 4 .")
    source = "SELECT ?node ?n { ?node :has ?n } ORDER BY ?n"

    def relabel(labels):
        return lambda rows: [
            {**row, "node": {"type": "bnode", "value": label}}
            for row, label in zip(rows, labels, strict=True)
        ]

    verified(verify_changed(oxigraph, source, relabel("yyxx")))
    differences(verify_changed(oxigraph, source, relabel("xyxy")))


@pytest.mark.parametrize("flags", [["--strategy", "values", "--endpoint"], ["--read-from"]])
def test_every_strategy_can_be_verified(oxigraph, flags):
    oxigraph.load(CHAIN)
    run = sparqal("--verify", *flags, oxigraph.url, source=REACH)
    assert "4 rows" in verified(run) and run.stdout == REACHED


def test_it_needs_a_server_and_a_source(fuseki):
    assert sparqal("--verify", "--data", source=REACH).returncode == 2
    plan = output(sparqalc(source=REACH))
    assert sparqal("--verify", *fuseki.flags, source=plan).returncode == 2
