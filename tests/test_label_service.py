"""Wikidata's label service in a procedure. The answers are those that its source code gives."""

import csv
import io

import pytest

from support.programs import output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE

PREFIXES = """PREFIX wd: <http://www.wikidata.org/entity/> PREFIX schema: <http://schema.org/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
"""
DATA = f"""{PREFIXES}
wd:Q1 :in wd:Q9 ; :size 1 ; rdfs:label "eins"@de, "one"@en, "un"@fr ; schema:description "first"@en ;
  skos:altLabel "I"@de, "ace"@en .
wd:Q2 :in wd:Q9 ; :size 2 ; rdfs:label "two"@en ; skos:altLabel "II"@en, "deuce"@en, "deux"@fr .
wd:Q3 :size 3 ; rdfs:label "trois"@fr .
wd:Q9 rdfs:label "Zahl"@de . wd:Q8 rdfs:label "never asked for"@de ."""
ITEMS = "LET items = (SELECT ?x { ?x :size [] });"


def source_of(text):
    """`LABELS( … )` is short for the service."""
    service = (
        'SERVICE wikibase:label { bd:serviceParam wikibase:language "[AUTO_LANGUAGE],de, en" . '
    )
    return (
        PROLOGUE + ITEMS * ("items" in text) + text.replace("LABELS(", service).replace(" )!", " }")
    )


CASES = {
    """WITH RECURSIVE :t AS { CONSTRUCT { ?x :name ?xLabel } {
        { ?x :size 1 } UNION { GRAPH :t { ?y :name [] } ?y :in ?x } LABELS( )! } }
      SELECT ?name { GRAPH :t { ?x :name ?name } } ORDER BY ?x""": [["eins"], ["Zahl"]],
    """LET top = (SELECT ?x { QVALUES(items) ?x :size ?n } ORDER BY ?n LIMIT 2);
      SELECT ?xLabel (RANK() OVER (ORDER BY ?x) AS ?r) { QVALUES(top) LABELS( )! } ORDER BY ?x""": [
        ["eins", "1"],
        ["two", "2"],
    ],
    "SELECT ?cLabel { { SELECT (SAMPLE(?y) AS ?c) { QVALUES(items) ?x :in ?y } } LABELS( )! }": [
        ["Zahl"]
    ],
    "SELECT ?xLabel ?xDescription ?xAltLabel { QVALUES(items) LABELS( )! } ORDER BY ?x": [
        ["eins", "first", "I"],
        ["two", "", "II, deuce"],
        ["Q3", "", ""],
    ],
    """SELECT ?name (LANG(?name) AS ?tag) ?other ?size {
      LABELS( ?x rdfs:label ?name . wd:Q9 rdfs:label ?other . ?n rdfs:label ?size )!
      QVALUES(items) ?x :size ?n FILTER(STR(?name) != "two") } ORDER BY DESC(?n)""": [
        ["Q3", "", "Zahl", "3"],
        ["eins", "de", "Zahl", "1"],
    ],
    """SELECT ?cLabel (COUNT(*) AS ?n) { QVALUES(items) OPTIONAL { ?x :in ?c } LABELS( )! }
      GROUP BY ?cLabel ORDER BY ?n""": [["", "1"], ["Zahl", "2"]],
    """LET named = (SELECT ?x ?xLabel { ?x :in [] LABELS( )! });
      SELECT ?xLabel ?loud { QVALUES(named) ?x :in ?c BIND(UCASE(?cLabel) AS ?loud) LABELS( )! }
      ORDER BY DESC(STR(?xLabel))""": [["two", "ZAHL"], ["eins", "ZAHL"]],
    """SELECT * { QVALUES(items) OPTIONAL { ?x :in ?c LABELS( ?c rdfs:label ?in )! } FILTER(?x != wd:Q2) }
      ORDER BY ?x""": [["Q1", "Q9", "Zahl"], ["Q3", "", ""]],
    """DO ( LET items = (SELECT DISTINCT ?x ?xLabel {
        { SELECT ?x { QVALUES(items) } } UNION { { SELECT (?x AS ?y) { QVALUES(items) } } ?y :in ?x } LABELS( )! });
      ) UNTIL (FIXPOINT(items));
      SELECT ?xLabel { QVALUES(items) } ORDER BY ?x""": [["eins"], ["two"], ["Q3"], ["Zahl"]],
}


def cells_of(run):
    text = output(run).replace("deuce, II", "II, deuce")
    return [[cell.rpartition("/")[2] for cell in row] for row in csv.reader(io.StringIO(text))][1:]


@pytest.mark.parametrize(
    "mode", [["--read-from"], ["--strategy", "values", "--endpoint"], ["--endpoint"]], ids=" ".join
)
@pytest.mark.parametrize("kind", ["fuseki", "blazegraph"])
def test_each_form_gives_its_labels(open_store, kind, mode, level):
    store = open_store(kind)
    store.load(DATA)
    # No store here has the service, and none may go looking for it.
    with Proxy(store, lambda r: b"SERVICE" in r.body and r.reply(400)) as proxy:
        for text, rows in CASES.items():
            flags = [*mode, proxy.url, level, "--prefixes", "wikidata", "--format", "csv"]
            assert cells_of(sparqal(*flags, source=source_of(text))) == rows, text


def test_only_the_labels_that_are_needed_are_fetched(fuseki, level):
    fuseki.load(DATA)
    answers = []

    def listen(request):
        answers.append(request.forward()[2])
        return b"SERVICE" in request.body and request.reply(400)

    with Proxy(fuseki, listen) as proxy:
        for text in CASES:
            output(
                sparqal(
                    "--read-from",
                    proxy.url,
                    level,
                    "--prefixes",
                    "wikidata",
                    source=source_of(text),
                )
            )
    assert not [answer for answer in answers if b"never asked" in answer or b"trois" in answer]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("CONSTRUCT { ?x :p ?yLabel } { QVALUES(items) LABELS( )! }", "does not bind `?y`"),
        ("SELECT ?yLabel { QVALUES(items) LABELS( )! }", "its group does not bind `?y`"),
        ("SELECT ?xLabel { QVALUES(items) OPTIONAL { LABELS( )! } }", "does not bind `?x`"),
        ("SELECT * { QVALUES(items) { LABELS( ?x rdfs:label ?l )! } }", "does not bind `?x`"),
        ("SELECT ?xLabel { QVALUES(items) ?x :p ?xLabel LABELS( )! }", "its group binds too"),
        ("SELECT * { BIND(?l AS ?m) QVALUES(items) LABELS( ?x rdfs:label ?l )! }", "before `?x`"),
        ("SELECT * { QVALUES(items) LABELS( ?x rdfs:label 'a' )! }", "takes only"),
        (
            "SELECT * { QVALUES(items) LABELS( bd:serviceParam wikibase:language ?l )! }",
            "as a string",
        ),
        ("SELECT * { QVALUES(items) SERVICE wikibase:label {} }", "names no language"),
        ("ASK { FILTER EXISTS { QVALUES(items) LABELS( ?x skos:altLabel ?l )! } }", "`EXISTS`"),
    ],
)
def test_a_form_with_no_sure_meaning_is_refused(text, complaint):
    run = sparqalc("--prefixes", "wikidata", source=source_of(text))
    assert (
        run.returncode == 1 and "`SERVICE wikibase:label`" in run.stderr and complaint in run.stderr
    )


@pytest.mark.parametrize(
    "source",
    [
        source_of("SELECT ?xLabel { ?x :size [] LABELS( )! }"),
        source_of(
            "SELECT * { QVALUES(items) SERVICE :far { SELECT ?x ?xLabel { ?x :p 1 LABELS( )! } } }"
        ),
    ],
    ids=["a plain query", "another service"],
)
def test_where_it_is_left_to_the_store(source):
    flags = ["--prefixes", "wikidata", "--target", "blazegraph", "--strategy", "values"]
    assert "SERVICE wikibase:label" in output(sparqalc(*flags, source=source))
