"""Under `--read-from`, a pattern is asked for by key until fetching it whole is cheaper."""

import re
import urllib.parse

import pytest

from support.programs import EXAMPLES, output, sparqal
from support.proxy import Proxy
from support.rows import PROLOGUE, rows_of

LENGTH = 40
CHAIN = " ".join(f":n{i} :next :n{i + 1} ." for i in range(LENGTH))
# One new key in each round. On a second lap, a row that was held twice would double the count.
WALK = f"""{PROLOGUE} LET at = (SELECT (:n0 AS ?n) {{}});
DO ( LET at = (SELECT (?to AS ?n) {{ QVALUES(at) ?n %s ?to }}); ) UNTIL (TIMES %d);
SELECT ?n (COUNT(*) AS ?count) {{ QVALUES(at) }} GROUP BY ?n"""


def text_of(request):
    body = request.body.decode()
    return urllib.parse.unquote_plus(body) if body.startswith("query=") else body


def kind_of(request):
    text = text_of(request)
    return "count" if "COUNT" in text else "key" if "VALUES" in text else "whole"


def read_from(store, *arguments, interfere=lambda request: False, **options):
    """The rows, and the requests after the greeting."""
    with Proxy(store, interfere) as proxy:
        flags = ["--read-from", proxy.url, *store.flags[2:], "--format", "json"]
        return rows_of(output(sparqal(*arguments, *flags, **options))), proxy.requests[1:]


def walk(store, rounds=LENGTH, step=":next", **options):
    (row,), requests = read_from(store, source=WALK % (step, rounds), **options)
    assert (row["n"][1], row["count"][1]) == (f"http://example.org/n{rounds % (LENGTH + 1)}", 1)
    return requests


def kinds(requests):
    return [kind_of(request) for request in requests]


@pytest.mark.parametrize("kind", ["fuseki", "virtuoso"])
def test_a_long_walk_turns_to_the_whole_pattern(open_store, kind):
    store = open_store(kind)
    store.load(CHAIN + f" :n{LENGTH} :next :n0 .")
    assert kinds(walk(store, 5)) == ["key"] * 5
    assert kinds(walk(store, LENGTH + 5)) == ["key"] * 9 + ["count", "whole"]


def test_a_huge_pattern_is_only_counted_up_to_a_limit(fuseki):
    def as_if_endless(request):
        if kind_of(request) != "count":
            return False
        limit = re.search(rb"LIMIT (\d+)", request.body)[1]
        status, headers, body = request.forward()
        return request.reply(status, headers, body.replace(b'"%d"' % LENGTH, b'"%s"' % limit))

    fuseki.load(CHAIN)
    found = kinds(walk(fuseki, interfere=as_if_endless))
    assert (found.count("key"), found.count("count"), len(found)) == (LENGTH, 2, LENGTH + 2)


def test_a_repeated_path_is_never_fetched_whole(fuseki):
    fuseki.load(CHAIN)
    assert kinds(walk(fuseki, step=":next/:none*")) == ["key"] * LENGTH


def without_a_row(request):
    status, headers, body = request.forward()
    return request.reply(status, headers, re.sub(rb"(?m)^\S*n20>\t.*\n", b"", body))


@pytest.mark.parametrize(
    ("kind", "fault"),
    [
        ("count", lambda request: request.reply(500)),
        ("whole", lambda request: request.reply(504)),
        ("whole", without_a_row),
    ],
)
def test_keys_go_on_after_a_fault(fuseki, kind, fault):
    fuseki.load(CHAIN)
    found = kinds(walk(fuseki, interfere=lambda r: kind_of(r) == kind and fault(r)))
    assert (found.count("key"), found.count(kind)) == (LENGTH, 1)


def test_blank_nodes_of_other_keys_do_no_harm(fuseki):
    fuseki.load(CHAIN + f" :elsewhere :next [] . :n{LENGTH} :has [] .")
    source = (WALK % (":next", LENGTH)).replace("QVALUES(at) } G", "QVALUES(at) ?n :has ?x } G")
    rows, requests = read_from(fuseki, source=source.replace("COUNT(*)", "COUNT(?x)"))
    assert [row["count"][1] for row in rows] == [1]
    assert "whole" in kinds(requests)


def test_pagerank_reads_its_edges_and_vertices_once(fuseki):
    fuseki.load(":a a :Vertex ; :edge :b . :b a :Vertex ; :edge :a .")
    rows, requests = read_from(fuseki, EXAMPLES / "graphalytics/pr.rq")
    assert [row["value"][1] for row in rows] == pytest.approx([0.5, 0.5])
    assert kinds(requests) == ["count", "whole", "whole"]


STORED = PROLOGUE + "LET x = (SELECT %s); SELECT * { QVALUES(x) }"


@pytest.mark.parametrize("lines", [0, 1, LENGTH, LENGTH + 1])
def test_tsv_that_ends_early_is_not_believed(fuseki, lines):
    def cut_off(request):
        status, headers, body = request.forward()
        if "tab-separated" in request.headers["Accept"]:
            body = b"".join(body.splitlines(keepends=True)[:lines])
        return request.reply(status, headers, body)

    fuseki.load(CHAIN)
    rows, requests = read_from(
        fuseki, "-O0", source=STORED % "* { ?a :next ?b }", interfere=cut_off
    )
    assert (len(rows), len(requests)) == (LENGTH, 2)


def test_tsv_has_the_terms_that_json_has(fuseki):
    terms = r"""01, +1, 1.50, 1e0, true, "1"^^xsd:boolean, "1"^^xsd:double, "", "1", "<a>",
        "a\tb\n\\\"", "x"@en-GB, "x"^^:type"""
    fuseki.clear()
    fuseki.update(PROLOGUE + f"INSERT DATA {{ :a :is {terms} . :b :is :a . :a :has 1 }}")
    query = "* { ?s :is ?o OPTIONAL { ?s :has ?n } }"
    with Proxy(fuseki) as proxy:
        found = output(sparqal("--read-from", proxy.url, "-O0", source=STORED % query))
    assert [r.headers["Accept"] for r in proxy.requests[1:]] == ["text/tab-separated-values"]
    direct = output(sparqal(*fuseki.flags, source=f"{PROLOGUE} SELECT {query}"))
    assert sorted(found.splitlines()) == sorted(direct.splitlines())


@pytest.mark.parametrize(("columns", "is_sorted"), [("?s ?t ?b", False), ("?b", True)])
def test_pages_are_sorted_only_if_rows_repeat(virtuoso, columns, is_sorted):
    virtuoso.load(" ".join(f":s{i} :n {i}.000001e0 ." for i in range(101)))
    source = f"""{PROLOGUE} LET x = (SELECT {columns} {{ ?s :n ?a . ?t :n ?b }});
        SELECT ?b (COUNT(*) AS ?count) {{ QVALUES(x) }} GROUP BY ?b ORDER BY ?b"""
    rows, requests = read_from(virtuoso, "-O0", source=source)
    assert [row["count"][1] for row in rows] == [101] * 101
    assert [row["b"][1] - i for i, row in enumerate(rows)] == pytest.approx([1e-6] * 101, rel=1e-3)
    assert any("ORDER BY" in text_of(request) for request in requests) == is_sorted
