"""Warnings and hints for what is probably not meant."""

import json
import os
import time

import pytest

from support.programs import output, sparqal, sparqalc
from support.proxy import Proxy
from support.rows import PROLOGUE, rows_of

TREES = """:oak a :Tree ; :height 30 ; :größe 3 ; <https://schema.org/name> "oak" ;
    <http://other.example/age> 300 . :Tree :under :Plant . :forest { :oak :owner :ann }"""


def test_a_source_that_reads_data_needs_some():
    source = "SELECT * { ?s ?p ?o }"
    assert "no data was given\nhint: use `--data FILE`" in sparqal(source=source).stderr
    assert "no data was given" in sparqal(source=output(sparqalc(source=source))).stderr
    assert sparqal("--data", source=PROLOGUE + "SELECT * { ?s :p ?o }").stderr == ""
    assert sparqal(source="LET x = (SELECT ?n { VALUES ?n {} }); RETURN(x);").stderr == ""


def test_an_empty_store_may_be_asked_for_before_the_source(tmp_path):
    (tmp_path / "a.rq").write_text("ASK { ?s ?p ?o }")
    run = sparqal("--data", tmp_path / "a.rq")
    assert (run.stdout, run.stderr) == ("false\n", "")


PATTERNS = r"""( a) [a [] [z-a] *a a|+ (?) (?P<n>a) a** a{2,1} a{ a{,2} a\ \y \p{L (?<n
    a*? a++ (a|)* [(] [)*] []a] [^]] [a-] [-a] [\d-a] [a-z&&[^e]] [\x41-Z] [\--a] } ] a{2,}? (?i)a
    (?i:a)+ (?<n>a)\k<n> (?<!a)b (a)\1 \Q(*\E \p{Lu}+ \( \/ \. ^* [à-é] \x{41}{2}"""


def test_a_regular_expression_is_invalid_where_fuseki_finds_it_so(fuseki):
    """The pattern comes from a variable, so that Fuseki has an error and does not refuse."""
    patterns = PATTERNS.split()
    texts = [json.dumps(pattern) for pattern in patterns]
    query = f"SELECT ?p {{ VALUES ?p {{ {' '.join(texts)} }} BIND(REGEX('', ?p) AS ?b) FILTER(!BOUND(?b)) }}"
    invalid = {row["p"][1] for row in rows_of(fuseki.query(query))}
    source = "ASK {\n" + "".join(f"FILTER(REGEX('', {text}))\n" for text in texts) + "}"
    warnings = sparqalc("--check", source=source).stderr.splitlines()
    lines = [int(line.split(":")[1]) for line in warnings if "expression is invalid" in line]
    assert {patterns[line - 2] for line in lines} == invalid
    assert len(invalid) > 15


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("ASK { FILTER(REGEX('a', 'a', 'g')) }", "flags of a regular expression are invalid"),
        ("SELECT (REPLACE('a', '(', '') AS ?x) {}", "a `(` is not closed"),
        ("ASK { FILTER(REGEX('a', '(', 'iq') && REGEX('a', '[a-z-[e]] \\\\i +', 'x')) }", None),
        ("SELECT ?hieght { ?s ?p ?height }", "nothing binds `?hieght`"),
        ("SELECT (SUM(?hieght) AS ?n) { ?s ?p ?height }", "did you mean `height`?"),
        ("SELECT * { { SELECT ?t { ?s ?p ?o } } }", "nothing binds `?t`"),
        ("SELECT ?t ?k (?k AS ?j) { ?s ?p ?o } GROUP BY (?s AS ?k) ?t VALUES ?t { 1 }", None),
        ("SELECT ?s { ?s ?p ?o FILTER EXISTS { SELECT ?o {} } }", None),
        ("SELECT ?sLabel { ?s ?p ?o SERVICE wikibase:label {} }", None),
        ("SELECT ?sLable { ?s ?p ?o SERVICE wikibase:label {} }", "nothing binds `?sLable`"),
    ],
)
def test_a_plain_query_is_looked_at(source, warning):
    source = source.replace("label {}", "label { bd:serviceParam wikibase:language 'en' }")
    run = sparqalc("--check", "--prefixes", "wikidata", source=source)
    assert run.returncode == 0, run.stderr
    assert warning in run.stderr if warning else run.stderr == ""


def test_an_empty_answer_names_what_the_data_lacks(store):
    store.load(TREES)
    source = """SELECT * { ?t a :tree ; :hieght ?h ; <http://schema.org/name> ?n ; :age ?a ; :größe ?g ;
        :height/:zzz ?z ; a/:under* :Plant }"""
    run = store.run(source=PROLOGUE + source)
    assert rows_of(output(run)) == []
    assert [line.split(": ")[-1] for line in run.stderr.splitlines() if "|" not in line] == [
        "the class `:tree` is not in the data",
        "did you mean `:Tree`?",
        "the predicate `:hieght` is not in the data",
        "did you mean `:height`?",
        "the predicate `<http://schema.org/name>` is not in the data",
        "did you mean `<https://schema.org/name>`?",
        "the predicate `:age` is not in the data",
        "did you mean `<http://other.example/age>`?",
        "the predicate `:zzz` is not in the data",
    ]


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("SELECT * { ?t :owner ?who }", "`:owner` is not in the default graph"),
        ("CONSTRUCT WHERE { ?t :hieght ?h }", "`:hieght` is not in the data"),
        ("ASK { ?t :hieght ?h }", "did you mean `:height`?"),
        ("ASK { ?t :colour ?c }", None),
        ("SELECT * { ?t :height 31 }", None),
        ("SELECT * { GRAPH ?g { ?t :owner :bob } }", None),
        ("SELECT * { ?t :height ?h OPTIONAL { ?t :hieght ?x } }", None),
        (
            """WITH RECURSIVE <urn:g> AS { CONSTRUCT { ?a :below ?b ; a :Low } { ?a :under ?b } }
            SELECT * FROM <urn:g> FROM <urn:x-arq:DefaultGraph> { :oak :below ?b ; a :Low }""",
            None,
        ),
    ],
)
def test_when_the_data_is_looked_at(embedded, source, warning):
    embedded.load(TREES)
    run = embedded.run(source=PROLOGUE + source)
    said = run.stderr.partition("for a graph\n")[2] if "CONSTRUCT W" in source else run.stderr
    assert output(run)
    assert warning in said if warning else said == ""


@pytest.mark.parametrize(
    "pattern",
    [
        "?t :age 5",
        "?t :age $years",
        "VALUES ?age { 4 5 } ?t :age ?age",
        "QVALUES(ages) ?t :age ?age",
    ],
)
def test_a_value_that_is_missed_for_its_spelling_is_named(store, pattern):
    store.load(':oak :age "5"^^xsd:int .')
    source = f"""{PROLOGUE} PARAM $years = 5; LET ages = (SELECT * {{ VALUES ?age {{ 5 }} }});
        SELECT ?t {{ {pattern} }}"""
    run = store.run(source=source)
    # Some stores match by value.
    assert bool(rows_of(output(run))) != ('`"5"^^xsd:int` equals a value' in run.stderr)
    assert "equals a value" not in store.run(source=source.replace(" 5", " 6")).stderr
    elsewhere = source.replace(" 5", ' "5"^^xsd:int').replace(
        "SELECT ?t {", "SELECT ?t { ?t a ?c ."
    )
    assert "equals a value" not in store.run(source=elsewhere).stderr


def test_data_that_is_all_in_named_graphs(embedded):
    embedded.load("GRAPH :g { :oak :height 30 }")
    assert "the default graph is empty" in embedded.run(source="SELECT * { ?s ?p ?o }").stderr
    assert embedded.run(source="SELECT * { GRAPH ?g { ?s ?p 1 } }").stderr == ""


@pytest.mark.parametrize("fault", ["refuses", "hangs"])
def test_a_store_that_will_not_say_costs_no_answer(fuseki, fault):
    def interfere(request):
        if b"ASK" not in request.body or b"hieght" not in request.body:
            return False
        if fault == "hangs":
            time.sleep(5)
        return request.reply(400)

    with Proxy(fuseki, interfere) as proxy:
        run = sparqal(*proxy.flags, source=PROLOGUE + "SELECT ?t { ?t :hieght 1 }")
    assert (run.returncode, run.stdout, run.stderr) == (0, "?t\n", "")


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        ("INSERT DATA { <a:s> <a:p> 1 }", "`INSERT` is SPARQL Update"),
        ("PREFIX : <a:> delete where { ?s ?p ?o }", "`DELETE` is SPARQL Update"),
        ("LET x = (INSERT { ?s ?p 1 } WHERE {}); RETURN(x);", "build triples with `CONSTRUCT`"),
        ("WITH <a:g> DELETE { ?s ?p ?o } WHERE {}", "`DELETE` is SPARQL Update"),
        ("LOAD <a:g>", "`--data FILE`"),
        ("DROP GRAPH <a:g>", "`DROP` is SPARQL Update"),
        ("SELECT COUNT(*) {}", "write `(COUNT(...) AS ?count)`"),
        ("SELECT ?a (1 AS ?b) sum(?x) AS ?n {}", "write `(SUM(...) AS ?name)`"),
        ("SELECT DISTINCT (COUNT(?x)) {}", "write `(COUNT(...) AS ?count)`"),
        ("SELECT ?a (COUNT(?x) ?n) {}", "write `(COUNT(...) AS ?count)`"),
        ("SELECT (?a + 1) {}", "write `(... AS ?name)`"),
        ("@prefix : <a:> . ASK {}", "write `PREFIX name: <iri>`"),
        ("PREFIX : <a:> . ASK {}", "a declaration does not end with `.`"),
        ("ASK { FILTER(?a == 1) }", "hint: write `=`"),
        ("ASK { FILTER(?a <> 1) }", "hint: write `!=`"),
        ("ASK { FILTER(?a > 1 AND ?a < 3) }", "write `&&`"),
        ("ASK { FILTER(?a = 1 or ?a = 3) }", "write `||`"),
        ("ASK { FILTER(?a LIKE 'x%') }", "`CONTAINS`"),
        ("SELECT ?a, ?b {}", "by spaces alone"),
        ("SELECT * {} ORDER BY ?a, ?b", "by spaces alone"),
        ("SELECT * {} ORDER BY ?a DESC", "`DESC(?x)`"),
        ("SELECT TOP 3 * {}", "`LIMIT`"),
        ("-- all\nASK {}", "starts with `#`"),
        ("ASK { << ?s ?p ?o >> ?q 1 }", "RDF 1.2"),
        ("SELCT * {}", "expected a statement or a query, but found `SELCT`"),
        ("ASK {} ASK {}", "nothing may follow"),
    ],
)
def test_a_habit_from_another_language_gets_its_hint(source, hint):
    run = sparqalc(source=source)
    assert run.returncode == 1 and hint in run.stderr


def test_the_prefixes_of_wikidatas_service_are_declared():
    names = "bds cc dc fn foaf gas geof mediawiki mwapi ontolex sesame wdata"
    source = (
        "SELECT * { VALUES ?x { hint:x " + " ".join(f"{name}:x" for name in names.split()) + " } }"
    )
    found = output(sparqal("--prefixes", "wikidata", source=source))
    assert "<http://www.opengis.net/def/geosparql/function/x>" in found


def test_a_source_may_have_any_name(tmp_path):
    source = tmp_path / os.fsdecode(b"b\xe4ume.rq")
    source.write_text("ASK {}")
    plan = output(sparqalc(source))
    assert "bäume.rq" in plan and output(sparqal(source=plan)) == "true\n"
