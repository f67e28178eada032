"""Terms that SPARQL 1.1 cannot write, from a store that has them."""

import csv
import io
import json
import urllib.request
from xml.etree import ElementTree

import pytest

from support.programs import output, sparqal
from support.proxy import Proxy
from support.rows import PROLOGUE

TRIPLE = '<<( _:b0 <a:p> <<( <a:\\u0020> <a:p> "é\\n"@ar--rtl )>> )>>'
ESCAPED = ["<a:b\\u0020c>", "<a:\\u007Bb\\u007D>", "<a:100%>"]
TERMS = [
    *ESCAPED,
    "<relative>",
    "<>",
    '"x"@abcdefghijk-1',
    '"x"@ar--rtl',
    '"x"^^<a:\\u0020>',
    TRIPLE,
]
STORED = PROLOGUE + "LET x = (SELECT ?n ?o { ?n <a:is> ?o } LIMIT 99);"
LISTED = STORED + "SELECT ?o { QVALUES(x) } ORDER BY ?n"


@pytest.fixture
def odd(open_store):
    store = open_store("fuseki-6")
    store.clear()
    triples = [f"<a:n{i}> <a:is> {term} ." for i, term in enumerate(TERMS)]
    triples += [f'{term} <a:name> "{i}" .' for i, term in enumerate(ESCAPED)]
    # In Turtle, the store would resolve the relative IRIs.
    kind = {"Content-Type": "application/n-triples"}
    upload = urllib.request.Request(store.upload_url(None), "\n".join(triples).encode(), kind)
    urllib.request.urlopen(upload, timeout=120).close()
    return store


def read_from(store, source, *flags):
    return sparqal("--read-from", store.url, *flags, source=source)


def test_they_pass_through(odd, level):
    assert output(read_from(odd, LISTED, level)).splitlines() == ["?o", *TERMS]
    shown = output(read_from(odd, LISTED, level, "--format", "table")).splitlines()
    assert shown[2:-1] == TERMS


def test_json_and_xml_are_the_stores_own(odd):
    query = "SELECT ?o { ?n <a:is> ?o } ORDER BY ?n"
    assert json.loads(output(read_from(odd, LISTED, "--format", "json"))) == json.loads(
        odd.query(query)
    )

    def tree(text):
        return [
            (e.tag, e.attrib, (e.text or "").strip()) for e in ElementTree.fromstring(text).iter()
        ]

    own = odd.post(odd.url, {"query": query}, "application/sparql-results+xml")
    assert tree(output(read_from(odd, LISTED, "--format", "xml"))) == tree(own)


def test_csv(odd):
    rows = csv.reader(io.StringIO(output(read_from(odd, LISTED, "--format", "csv"))))
    texts = ["o", "a:b c", "a:{b}", "a:100%", "relative", "", "x", "x", "x", TRIPLE]
    assert ["".join(row) for row in rows] == texts


@pytest.mark.parametrize(
    "source",
    ["CONSTRUCT WHERE { ?n <a:is> ?o }", STORED + "CONSTRUCT { ?n <a:is> ?o } { QVALUES(x) }"],
)
def test_a_graph(odd, source):
    lines = output(read_from(odd, source)).splitlines()
    assert lines[-len(TERMS) :] == [f"<a:n{i}> <a:is> {term} ." for i, term in enumerate(TERMS)]


@pytest.mark.parametrize(
    "expression",
    [
        "isIRI(?o)",
        "isLiteral(?o)",
        "LANG(?o)",
        "DATATYPE(?o)",
        "isIRI(?o) && STRLEN(STR(?o)) = 5",
        "?o != <a:p>",
    ],
)
def test_functions_see_them_as_the_store_does(odd, expression):
    select = f"SELECT ({expression} AS ?v) {{ %s }} ORDER BY ?n"
    local = read_from(odd, STORED + select % "QVALUES(x)", "-O0")
    assert output(local) == output(read_from(odd, select % "?n <a:is> ?o"))


def test_as_keys(odd):
    join = STORED + "SELECT ?v { QVALUES(x) FILTER(?n %s) ?o ?p ?v } ORDER BY ?v"
    found = read_from(odd, join % "NOT IN (<a:n3>, <a:n4>, <a:n8>)")
    assert output(found).split() == ["?v", '"0"', '"1"', '"2"']
    for number, complaint in [(3, "gave <relative>, which"), (8, "holds a blank node")]:
        run = read_from(odd, join % f"= <a:n{number}>")
        assert (run.returncode, run.stdout) == (1, "") and complaint in run.stderr


def test_a_blank_node_is_not_split_in_two(odd):
    odd.update("INSERT DATA { <a:n> <a:is> _:x, <<( _:x <a:p> 1 )>> }")
    run = read_from(odd, LISTED, "-O0")
    assert (run.returncode, run.stdout) == (1, "") and "inside a triple term" in run.stderr


def rewritten(store, old, new, *flags, source):
    """As from a store that gives no name."""

    def interfere(request):
        return request.reply(200, {}, request.forward()[2].replace(old, new))

    with Proxy(store, interfere) as proxy:
        return sparqal("--read-from", proxy.url, "-O0", *flags, source=source)


def test_a_tag_that_no_syntax_allows(fuseki):
    fuseki.load("<a:n> <a:is> 'x'@zz .")
    run = rewritten(fuseki, b'"zz"', b'"en_us\\t1"', source=LISTED)
    assert output(run) == '?o\n"x"@en_us\\u00091\n'


@pytest.mark.parametrize(
    ("written", "doubled"),
    [
        ("1e-05", "0.00002"),
        ("-1.25e+01", "-25.0"),
        ("1.5e+13", "30000000000000.0"),
        ("inf", '"INF"'),
    ],
)
def test_the_decimals_of_qlever(fuseki, written, doubled):
    fuseki.load("<a:n> <a:is> 0.777 .")
    source = STORED + "SELECT (?o * 2 AS ?v) { QVALUES(x) }"
    run = rewritten(fuseki, b"0.777", written.encode(), source=source)
    assert output(run).split()[1].partition("^^")[0] == doubled
