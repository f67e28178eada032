"""A run first asks a server what its plan depends on, and adapts or refuses."""

import re

import pytest

from support.odd_stores import (
    Service,
    serve_blazegraph_of_triples,
    serve_odd_fuseki,
    text_of,
    with_rdfs,
)
from support.procedures import CHAIN, REACH, REACHED
from support.programs import ROOT, output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE

RDFS = "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "
COUNTING = """LET n = (SELECT (1 AS ?n) {});
DO ( LET n = (SELECT (?n + 1 AS ?n) { QVALUES(n) }); ) UNTIL (TIMES 2);
RETURN(n);
"""
PAIRS = f"""{PROLOGUE}
LET pairs = (SELECT ?a ?b {{ VALUES (?a ?b) {{ ("p" 1) ("p" 2) ("q" 3) }} }});
DO ( LET pairs = (SELECT ?a (?b + 1 AS ?b) {{ QVALUES(pairs) }} ORDER BY ?b); ) UNTIL (TIMES 2);
RETURN(pairs);
"""
LENGTHS = """LET word = (SELECT ("naïve€" AS ?word) {});
DO ( LET word = (SELECT (UCASE(?word) AS ?word) { QVALUES(word) }); ) UNTIL (TIMES 2);
SELECT ?word (STRLEN(?word) AS ?length) { QVALUES(word) }
"""


@pytest.fixture(scope="module")
def odd_fuseki(tmp_path_factory):
    with serve_odd_fuseki(tmp_path_factory.mktemp("odd-fuseki")) as address:
        yield lambda name: Service("fuseki", f"{address}/{name}")


@pytest.fixture
def union_for_queries(odd_fuseki):
    store = odd_fuseki("union-for-queries")
    store.update(f"{PROLOGUE} DROP ALL ; INSERT DATA {{ GRAPH :g {{ {CHAIN} }} }}")
    return store


def adapted(run, cause):
    """The answer of a run that has said in one line why it keeps its variables itself."""
    assert run.stderr.count("\n") == 1, run.stderr
    assert cause in run.stderr and run.stderr.endswith("running with `--strategy values`\n")
    return output(run)


def assert_refused(run, cause, way_out):
    assert (run.returncode, run.stdout) == (3, ""), run.stderr
    message, hint = run.stderr.split("\nhint: ")
    assert cause in message and way_out in hint


def test_only_queries_see_the_union(union_for_queries):
    with union_for_queries.unchanged():
        run = sparqal(*union_for_queries.flags, source=REACH)
    assert adapted(run, "for queries, but not for updates") == REACHED


def test_only_updates_see_the_union(odd_fuseki):
    store = odd_fuseki("union-for-updates")
    store.update(f"{PROLOGUE} INSERT DATA {{ {CHAIN} GRAPH :g {{ :a :next :z }} }}")
    with store.unchanged():
        run = sparqal(*store.flags, source=REACH)
    assert adapted(run, "for updates, but not for queries") == REACHED


@pytest.mark.parametrize(
    "flags", [["--strategy", "updates"], ["--unroll", "5"], ["--keep", "--strategy", "updates"]]
)
def test_flags_may_rule_the_way_out(union_for_queries, flags):
    with union_for_queries.unchanged():
        run = sparqal(*union_for_queries.flags, *flags, source=REACH)
    assert_refused(run, "union of all graphs", "--default-graph")


def test_a_released_plan_gets_the_questions_too(union_for_queries):
    with union_for_queries.unchanged():
        run = sparqal(ROOT / "tests/plans/1/fuseki-branch.ru", *union_for_queries.flags)
    assert_refused(run, "union of all graphs", "compile with `--strategy values`")


def test_a_graph_is_not_kept_from_another_default_graph(union_for_queries):
    source = PROLOGUE + "CONSTRUCT { ?b :last ?a } { ?a :next ?b }"
    with union_for_queries.unchanged():
        run = sparqal(*union_for_queries.flags, "--into", "urn:example:kept", source=source)
    assert_refused(run, "union of all graphs", "print the graph")


def test_a_plan_that_leaves_the_default_graph_alone_is_not_bothered(union_for_queries):
    named = ["--default-graph", "http://example.org/g"]
    for flags, source, answer in [
        ([], COUNTING, "?n\n3\n"),
        (named, REACH, REACHED),
        ([], output(sparqalc(*named, source=REACH)), REACHED),
    ]:
        run = sparqal(*union_for_queries.flags, *flags, source=source)
        assert (run.stdout, run.stderr) == (answer, "")


def test_a_store_that_infers_from_scratch_data(open_store):
    store = with_rdfs(open_store("rdf4j"))
    store.update(f"{PROLOGUE} DROP ALL ; INSERT DATA {{ {CHAIN} :a a :Start }}")
    # Each row of a variable would be one more resource.
    resources = "SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s a rdfs:Resource FILTER(isBlank(?s)) }"
    source = RDFS + PAIRS.replace(
        "RETURN(pairs);", f"SELECT DISTINCT ?n {{ QVALUES(pairs) {{ {resources} }} }}"
    )
    assert adapted(sparqal(*store.flags, source=source), "infers triples") == "?n\n0\n"
    assert_refused(sparqal(*store.flags, "--strategy", "updates", source=source), "infers", "off")

    # No inferred triple has this predicate and this class.
    run = sparqal(*store.flags, source=REACH.replace("(:a AS ?v) {}", "?v { ?v a :Start }"))
    assert (run.stdout, run.stderr) == (REACHED, "")
    assert store.scratch_graphs() == []


def test_a_reasoner_that_sees_only_the_default_graph_is_harmless(odd_fuseki):
    store = odd_fuseki("reasoning")
    data = CHAIN.replace(":next :d", ":last :d") + " :last rdfs:subPropertyOf :next ."
    store.update(f"{PROLOGUE} {RDFS} INSERT DATA {{ {data} }}")
    run = sparqal(*store.flags, source=output(sparqalc(source=REACH)))
    assert (run.stdout, run.stderr) == (REACHED, "")


def test_a_store_of_triples_keeps_its_data(tmp_path):
    """To this store, `DROP SILENT GRAPH` of any name means all its triples."""
    with serve_blazegraph_of_triples(tmp_path) as address:
        store = Service("blazegraph", address + "/sparql")
        store.update(f"{PROLOGUE} INSERT DATA {{ {CHAIN} }}")
        before = store.query("SELECT * { ?s ?p ?o } ORDER BY ?s")

        assert adapted(sparqal(*store.flags, source=REACH), "has no named graphs") == REACHED
        plan = output(sparqalc("--target", "blazegraph", source=REACH))
        assert_refused(sparqal(*store.flags, source=plan), "has no named graphs", "run the source")
        check = sparqal("--check-store", *store.flags)
        assert check.returncode == 3 and "FAILS    named-graphs" in check.stdout

        assert store.query("SELECT * { ?s ?p ?o } ORDER BY ?s") == before
        assert "example.org/next" in before


def test_a_read_only_endpoint_is_named_as_such(odd_fuseki):
    run = sparqal(*odd_fuseki("read-only").flags, source=REACH)
    assert_refused(run, "refused the update", "the endpoint is read-only")


def test_updates_that_go_to_another_dataset(fuseki, union_for_queries):
    fuseki.load(CHAIN)
    with union_for_queries.unchanged():
        run = sparqal(*fuseki.flags, "--update-endpoint", union_for_queries.url, source=REACH)
    assert adapted(run, "its queries do not see them") == REACHED


def rewriting(change):
    """For a proxy: the store gets other bytes than were sent."""

    def interfere(request):
        request.body = change(request.body)

    return interfere


READS_LATIN_1 = rewriting(lambda body: body.decode("latin-1").encode())


def test_a_store_that_puts_all_in_the_default_graph_is_left_clean(fuseki):
    fuseki.load(CHAIN)

    def interfere(request):
        if request.is_update:
            request.body = re.sub(
                rb"GRAPH <[^>]*>", b"GRAPH <urn:x-arq:DefaultGraph>", request.body
            )

    with Proxy(fuseki, interfere) as proxy, fuseki.unchanged():
        run = sparqal(*proxy.flags, source=REACH)
    assert adapted(run, "has no named graphs") == REACHED


def test_a_store_that_gives_all_rows_one_node(fuseki):
    one_node = rewriting(lambda body: body.replace(b"[]", b"<urn:example:node>"))
    with Proxy(fuseki, one_node) as proxy, fuseki.unchanged():
        run = sparqal(*proxy.flags, source=PAIRS)
        graph = sparqal(*proxy.flags, source="CONSTRUCT { [] a ?n } { VALUES ?n { 1 2 } }")
    assert adapted(run, "the same blank node") == '?a\t?b\n"p"\t3\n"p"\t4\n"q"\t5\n'
    assert_refused(graph, "`CONSTRUCT` gives all rows the same blank node", "BNODE()")


@pytest.mark.parametrize("flags", [[], ["--strategy", "values"]])
def test_a_store_that_reads_latin_1_gets_escapes(fuseki, flags):
    plan = output(sparqalc(*flags, source=LENGTHS))
    with Proxy(fuseki, READS_LATIN_1) as proxy:
        run = sparqal(*proxy.flags, source=plan)
    assert output(run) == '?word\t?length\n"NAÏVE€"\t6\n'
    assert run.stderr.count("\n") == 1 and "escapes" in run.stderr


def test_text_that_the_data_brings_into_a_large_batch_gets_escapes_too(fuseki):
    fuseki.load(" ".join(f':n{i} :name "\\u00E9{i}" .' for i in range(120)))
    source = f"""{PROLOGUE}
    LET names = (SELECT ?name {{ ?s :name ?name }});
    DO ( LET names = (SELECT ?name {{ QVALUES(names) ?s :name ?name }}); ) UNTIL (TIMES 2);
    SELECT (COUNT(*) AS ?n) {{ QVALUES(names) }}"""
    with Proxy(fuseki, READS_LATIN_1) as proxy:
        run = sparqal(*proxy.flags, "--strategy", "values", "--jobs", "2", source=source)
    assert output(run) == "?n\n120\n"


@pytest.mark.parametrize(
    "garble",
    [
        lambda body: body.decode().encode("ascii", "replace"),
        lambda body: body.decode("latin-1").encode(),
    ],
)
def test_text_of_the_data_that_comes_back_garbled_is_refused(fuseki, garble):
    fuseki.load(':a :name "Zoë" . :b :name "Bo" .')

    def interfere(request):
        status, headers, body = request.forward()
        return request.reply(status, headers, garble(body))

    with Proxy(fuseki, interfere) as proxy:
        spoilt, whole = (
            sparqal(*proxy.flags, source=f"{PROLOGUE} SELECT ?name {{ {who} :name ?name }}")
            for who in (":a", ":b")
        )
    assert_refused(spoilt, "text outside ASCII", "UTF-8")
    assert output(whole) == '?name\n"Bo"\n'


@pytest.mark.on_every_store
def test_no_tested_store_fails_a_question(server):
    server.load(CHAIN)
    with server.unchanged():
        plan = output(
            sparqalc(
                *server.shaping,
                "-O0",
                source=REACH.replace("(:a AS ?v) {}", '?v { BIND(:a AS ?v) FILTER("é" != "") }'),
            )
        )
        run = sparqal(*server.flags, source=plan)
    assert (run.stdout, run.stderr) == (REACHED, "")


def test_a_run_asks_only_what_it_depends_on(fuseki):
    fuseki.load(CHAIN)

    def questions(source, *flags):
        with Proxy(fuseki) as proxy:
            output(sparqal(*proxy.flags, *flags, source=source))
        texts = map(text_of, proxy.requests)
        return [text for text in texts if "?about" in text or "INSERT DATA" in text]

    assert questions(PROLOGUE + "SELECT * { ?a :next ?b }") == []
    assert questions(REACH, "--strategy", "values") == []
    assert len(questions('SELECT ("é" AS ?text) ("ü" AS ?more) {}')) == 1
    assert len(questions(REACH, "-O0")) == len(questions(LENGTHS)) == 2
    assert "-union" in questions(REACH)[0] and "-union" not in questions(COUNTING)[0]
    assert all(text.isascii() for text in questions(REACH))


def test_a_warning_outlives_a_later_fault():
    source = "LET unused = (SELECT * {}); LET x = (SELECT * { ?s !<urn:x> ?o });"
    run = sparqalc("--target", "virtuoso", source=source + "SELECT * { QVALUES(x) QVALUES(x) }")
    assert run.returncode == 1
    assert run.stderr.index("warning: ") < run.stderr.index("error: ")
