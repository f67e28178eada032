"""Odd IRIs and language tags, and the terms of RDF 1.2, in data files."""

import json
import urllib.request
from xml.etree import ElementTree

import pytest

from support.data_files import ASH, RDF, complaint, load, quiet_output, rdf_xml
from support.programs import output, sparqal

ODD_IRIS = [
    "http://e/a b",
    'http://e/"{x}|^`',
    "http://e/100%",
    "http://e/a#b#c",
    "http://e:port/",
    "http://e/\\u0041\n",
    "http://e/> } ; DROP ALL #",
]
WAYS = [["-O0"], ["-O2"], ["-O0", "--strategy", "values"]]
JOINED = """LET x = (SELECT ?o { <a:s> <a:p> ?o } LIMIT 99);
    SELECT ?o { QVALUES(x) <a:s> <a:p> ?o }"""
TRIPLE = '<<( <a:a> <a:b> <<( <a:\\u003E> <a:b> "\\"\\n"@ar--rtl )>> )>>'


def written(iri):
    return "<" + "".join(f"\\u{ord(c):04X}" if c in " <>\\\n" else c for c in iri) + ">"


def objects(run):
    return [row["o"] for row in json.loads(output(run))["results"]["bindings"]]


@pytest.mark.parametrize("way", WAYS, ids=" ".join)
@pytest.mark.parametrize("name", ["a.nt", "a.ttl"])
def test_odd_terms_stay_data(tmp_path, name, way):
    terms = [*map(written, ODD_IRIS), '"x"@en-traditional', f'"x"^^{written(ODD_IRIS[-1])}']
    data = "PREFIX : <a:>\n" * (name == "a.ttl") + "".join(f"<a:s> <a:p> {t} .\n" for t in terms)
    run = load(tmp_path, name, data + data, "--format", "json", *way, source=JOINED)
    expected = [{"type": "uri", "value": iri} for iri in ODD_IRIS] + [
        {"type": "literal", "value": "x", "xml:lang": "en-traditional"},
        {"type": "literal", "value": "x", "datatype": ODD_IRIS[-1]},
    ]
    assert sorted(objects(run), key=str) == sorted(expected, key=str)
    (warning,) = run.stderr.splitlines()
    assert "7 ill-formed IRIs and 1 ill-formed language tag" in warning


@pytest.mark.parametrize("iri", ["http://e/a/../b", ODD_IRIS[-1]])
def test_a_server_is_sent_no_iri_that_it_would_misread(fuseki, iri):
    fuseki.clear()
    data = f"<a:s> <a:p> {written(iri)} .\n{written(iri)} <a:q> <a:o> ."
    kind = {"Content-Type": "application/n-triples"}
    upload = urllib.request.Request(fuseki.upload_url(None), data.encode(), kind)
    urllib.request.urlopen(upload, timeout=120).close()
    source = "LET x = (SELECT ?o { <a:s> <a:p> ?o } LIMIT 9); SELECT ?v { QVALUES(x) ?o <a:q> ?v }"
    run = sparqal("--endpoint", fuseki.url, "-O0", "--verify", source=source)
    assert output(run) == "?v\n<a:o>\n"
    run = sparqal("--endpoint", fuseki.url, "-O0", "--strategy", "values", source=source)
    assert "cannot be sent back" in complaint(run)


def test_a_graph_of_them_reads_back(tmp_path):
    data = "".join(f"<a:s> <a:p> {term} .\n" for term in [*map(written, ODD_IRIS), TRIPLE])
    printed = output(load(tmp_path, "a.nt", data, source="CONSTRUCT WHERE { ?s ?p ?o }"))
    assert output(load(tmp_path, "b.ttl", printed)) == output(load(tmp_path, "a.nt", data))


def test_an_odd_prefix_holds_in_later_chunks(tmp_path):
    data = f"@prefix e: {written('http://e/> <a:x')} .\n" + ASH * 20000 + "<a:s> <a:p> e:o ."
    run = load(tmp_path, "a.ttl", data, "--format", "json", source=JOINED)
    assert objects(run) == [{"type": "uri", "value": "http://e/> <a:xo"}]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.nt", ASH + "<a:s> <a:p> <a:b|c> ."),
        ("a.nt", ASH + "<a:s> <a:p> <relative> ."),
        ("a.nq", ASH + "<a:s> <a:p> <a:o> <a:%> ."),
        ("a.ttl", ASH + "<a:s> <a:p> 'x'@en-traditional ."),
        ("a.ttl", ASH + "<a:s> <a:p> <<( <a:s> <a:p> <a:{}> )>> ."),
        ("a.rdf", rdf_xml('<e:A rdf:about="http://e/a b"/>')),
        ("a.rdf", rdf_xml('<rdf:Description e:p="x" xml:lang="en_US"/>')),
        ("a.jsonld", '\n{"@id": "http://e/a b", "a:p": 1}'),
    ],
    ids=range(8),
)
def test_strict_refuses_what_is_otherwise_counted(tmp_path, name, content):
    run = load(tmp_path, name, content)
    assert len(output(run).splitlines()) == 2 + content.count(ASH)
    assert f"`{name}` has 1 ill-formed" in run.stderr
    assert complaint(load(tmp_path, name, content, "--strict")).startswith(f"{name}:2: error")


@pytest.mark.parametrize("name", ["a.nt", "a.ttl"])
@pytest.mark.parametrize(
    "line",
    [
        "<a:s> <a:p> <a:b c> .",
        "<a:cut\n<a:s> <a:p> <a:o> .",
        '<a:s> <a:p> "cut\nshort" .',
        "<a:s> <a:p> <a:b<c> .",
        "PREFIX : <a:> :s :p :\\u0041 .",
        '<a:s> <a:p> "<<( <a:a> <a:b> <a:c> )>>"^^<urn:sparqal:triple> .',
    ],
    ids=range(6),
)
def test_damage_is_not_taken_for_an_odd_term(tmp_path, name, line):
    assert complaint(load(tmp_path, name, ASH + line)).startswith(f"{name}:2: error")


def test_json_ld_drops_a_key_that_is_not_defined(tmp_path):
    node = {"@id": "a:s", "a:p": {"@id": "a:o"}, "note": 1}
    for more in ({}, {"inner": {"@id": "a:inner", "a:p": 2}}):
        run = load(tmp_path, "a.jsonld", json.dumps(node | more))
        assert quiet_output(run) == "?s\t?o\n<a:s>\t<a:o>\n"
    run = load(tmp_path, "a.jsonld", json.dumps(node | more | {"a:q": {"@id": "a:|"}}))
    assert output(run) == "?s\t?o\n<a:s>\t<a:o>\n" and "left out" in run.stderr


def test_no_iri_passes_for_a_blank_node(tmp_path):
    assert "begins with `>`" in complaint(load(tmp_path, "a.nt", "<a:s> <a:p> <\\u003E1> ."))


def test_annotations_and_reifiers(tmp_path):
    data = """VERSION "1.2" PREFIX : <a:>
        :a :p 1 ~ :r {| :by :x |} .
        << :a :p 2 ~ :q >> :by :y ."""
    source = f"SELECT ?r ?by ?t {{ ?r <a:by> ?by ; <{RDF}reifies> ?t }} ORDER BY ?by"
    assert quiet_output(load(tmp_path, "a.ttl", data, source=source)).splitlines()[1:] == [
        "<a:r>\t<a:x>\t<<( <a:a> <a:p> 1 )>>",
        "<a:q>\t<a:y>\t<<( <a:a> <a:p> 2 )>>",
    ]
    assert output(load(tmp_path, "a.ttl", data, source="SELECT ?o { ?s <a:p> ?o }")) == "?o\n1\n"


@pytest.mark.parametrize("way", WAYS, ids=" ".join)
@pytest.mark.parametrize("term", [TRIPLE, '"x"@ar--rtl'])
def test_they_pass_through_variables_and_joins(tmp_path, term, way):
    run = load(tmp_path, "a.nt", f"<a:s> <a:p> {term} .", *way, source=JOINED)
    assert output(run) == f"?o\n{term}\n"


def test_a_triple_term_in_json_and_xml(tmp_path):
    data = '<a:s> <a:p> <<( <a:a> <a:b> "c" )>> .'
    (found,) = objects(load(tmp_path, "a.nt", data, "--format", "json"))
    assert found["type"] == "triple" and found["value"]["object"]["value"] == "c"
    tree = ElementTree.fromstring(output(load(tmp_path, "a.nt", data, "--format", "xml")))
    assert tree.find(".//{*}triple/{*}object/{*}literal").text == "c"


def test_a_blank_node_is_the_same_inside_a_triple_term(tmp_path):
    data = "_:x <a:p> <<( _:y <a:p> _:x )>> .\n" + ASH * 20000 + "_:x <a:q> <<( _:y <a:p> _:x )>> ."
    run = load(tmp_path, "a.nt", data, source="SELECT ?s ?o { ?s <a:p> ?o ; <a:q> ?o }")
    assert quiet_output(run) == "?s\t?o\n_:b0\t<<( _:b1 <a:p> _:b0 )>>\n"
