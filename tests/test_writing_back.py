"""`--read-from` with `--into`: computed here, kept there."""

import pytest

from support.procedures import CHAIN
from support.programs import output, sparqal
from support.proxy import Proxy
from support.rows import PROLOGUE, rows_of

INTO = ["--into", "http://example.org/out"]
OLD = " GRAPH :out { :x :y :old }"
BACKWARDS = PROLOGUE + "CONSTRUCT { ?b :before ?a } WHERE { ?a :next ?b }"
NUMBERS = " ".join(f":s{i} :n {i} ." for i in range(35))
PAIRS = f"""{PROLOGUE} LET x = (SELECT * {{ ?s :n ?a }}); LET y = (SELECT * {{ ?t :n ?b }});
RETURN (CONSTRUCT {{ %s }} {{ QVALUES(x) QVALUES(y) }});"""


def run(store, *flags, source, proxy=None):
    return sparqal("--read-from", (proxy or store).url, *store.flags[2:], *flags, source=source)


def kept(store, columns, pattern):
    query = f"{PROLOGUE} SELECT {columns} {{ GRAPH :out {{ {pattern} }} }}"
    rows = rows_of(store.post(store.url, {"query": query}))
    return sorted(str(cell[1]).rsplit("/")[-1] for row in rows for cell in row.values())


def test_a_graph_is_replaced_only_with_leave(server):
    server.load(CHAIN + OLD)
    with server.unchanged():
        refused = run(server, *INTO, source=BACKWARDS)
    assert refused.returncode == 2 and "--overwrite" in refused.stderr
    assert output(run(server, *INTO, "--overwrite", source=BACKWARDS)) == ""
    assert kept(server, "?o", "?s ?p ?o") == ["a", "b", "c"]
    assert server.scratch_graphs() == []


def test_a_graph_that_the_source_assigns_is_kept_too(fuseki):
    fuseki.load(CHAIN)
    source = BACKWARDS.replace("CONSTRUCT", ":out <- CONSTRUCT") + ";"
    assert output(run(fuseki, "--verify", source=source)) == ""
    assert kept(fuseki, "?o", "?s ?p ?o") == ["a", "b", "c"]


@pytest.mark.parametrize("kind", ["fuseki", "virtuoso"])
def test_new_blank_nodes_are_not_split_between_requests(open_store, kind):
    store = open_store(kind)
    store.load(NUMBERS)
    output(run(store, *INTO, source=PAIRS % "?s :has [ :to [ :is ?t ] ]"))
    assert kept(store, "(COUNT(*) AS ?n)", "?s :has [ :to [ :is ?t ] ]") == [str(35 * 35)]


def test_the_stores_own_blank_nodes_are_refused(fuseki):
    fuseki.load(":a :next [] .")
    with fuseki.unchanged():
        refused = run(fuseki, *INTO, source=BACKWARDS)
    assert refused.returncode == 1 and "blank nodes" in refused.stderr


def test_a_store_that_takes_no_update_is_found_out_first(fuseki):
    fuseki.load(CHAIN)
    with Proxy(fuseki, lambda r: r.is_update and r.reply(403)) as proxy:
        refused = run(fuseki, *INTO, source=BACKWARDS, proxy=proxy)
        assert not any(b":next" in request.body for request in proxy.requests)
        output(run(fuseki, *INTO, "--update-endpoint", fuseki.url, source=BACKWARDS, proxy=proxy))
    assert refused.returncode == 3 and "cannot be written back" in refused.stderr
    assert kept(fuseki, "?o", "?s ?p ?o") == ["a", "b", "c"]


def test_an_upload_that_fails_halfway_leaves_nothing(fuseki):
    def fail_the_second(request):
        uploads = [body for body in proxy.updates() if b"org/with" in body]
        return len(uploads) == 2 and b"org/with" in request.body and request.reply(500)

    fuseki.load(NUMBERS + OLD)
    with fuseki.unchanged(), Proxy(fuseki, fail_the_second) as proxy:
        failed = run(fuseki, *INTO, "--overwrite", source=PAIRS % "?s :with ?t", proxy=proxy)
    assert failed.returncode == 3


def test_the_run_does_not_read_its_own_questions(virtuoso):
    virtuoso.load(CHAIN)
    source = (
        PROLOGUE
        + """CONSTRUCT { :a :saw ?s } { { ?s !:none ?s } UNION { ?s :next :b }
        FILTER(STRSTARTS(STR(?s), "urn:sparqal") || ?s = :a) }"""
    )
    output(sparqal("--read-from", virtuoso.url, *INTO, source=source))
    assert kept(virtuoso, "?o", "?s ?p ?o") == ["a"]
