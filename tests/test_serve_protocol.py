"""`sparqal --serve` by the rules of the SPARQL 1.1 Protocol, and with real clients."""

import io
import json
import subprocess

import pytest
import rdflib
import SPARQLWrapper
from rdflib.compare import isomorphic
from rdflib.query import Result

from support.mixed_requests import KINDS, MAX_ROUNDS, TURTLE, send_mixed
from support.odd_stores import CACHE
from support.procedures import CHAIN, REACH
from support.rows import PROLOGUE, bag, parse_table
from support.serving import FORM, Serving, eventually

DATA = f"""{CHAIN} :a :name "Zoë & <co>"@en-GB, "+1 = 2"; :size 1.50; :has [ :größe 7 ] .
:one {{ :a :next :x }} :two {{ :a :next :y . :x :next :z }}"""
JSON = "application/sparql-results+json"
XML = "application/sparql-results+xml"
WAYS = ["get", "form", "direct"]


def table(text):
    return bag(parse_table(text.replace("|", "\n"))[1])


def iris(names):
    return [f"http://example.org/{name}" for name in names]


@pytest.fixture(scope="module")
def serving(tmp_path_factory):
    file = tmp_path_factory.mktemp("served") / "data.trig"
    file.write_text(PROLOGUE + DATA, encoding="utf-8")
    with Serving("--data", file) as running:
        yield running


@pytest.mark.parametrize("way", WAYS)
def test_a_procedure_and_any_text_come_through(serving, way):
    assert bag(serving.ask(REACH, way).rows) == table("?v|:a|:b|:c|:d")
    text = "a+b &query=c %41 é 😀 ;"
    assert serving.ask(f"SELECT ('{text}' AS ?t) {{}}", way).rows[0]["t"][1] == text


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        (None, JSON),
        ("*/*", JSON),
        (XML, XML),
        (f"{JSON};q=0.5, TEXT/CSV", "text/csv"),
        (f"*/*, {XML}", XML),
        (f"*/*;q=0.1, {JSON};q=0", XML),
        ("text/*", "text/tab-separated-values"),
        ("text/turtle, application/json; charset=utf-8; q=0.2", "application/json"),
        ("text/html, image/gif, *; q=.2, */*; q=.2", JSON),
    ],
)
def test_the_format_is_negotiated(serving, accept, chosen):
    reply = serving.ask(REACH, accept=accept)
    assert reply.headers.get_content_type() == chosen
    form = chosen.replace("application/json", JSON)
    found = Result.parse(io.BytesIO(reply.text.encode()), content_type=form)
    assert [str(row[0]) for row in found] == iris("abcd")


@pytest.mark.parametrize(
    "accept",
    [None, "text/turtle", "application/n-triples", "application/ld+json", "application/rdf+xml"],
)
def test_a_graph_in_each_format(serving, accept):
    reply = serving.ask("CONSTRUCT WHERE { ?s ?p ?o }", accept=accept)
    assert reply.headers.get_content_type() == (accept or "text/turtle")
    found = rdflib.Graph().parse(data=reply.text, format=reply.headers.get_content_type())
    assert isomorphic(
        found, rdflib.Graph().parse(data=PROLOGUE + DATA.split("\n")[0], format="ttl")
    )


def test_a_format_that_does_not_fit_is_refused_or_passed_over(serving):
    assert serving.ask(REACH, accept="text/turtle").status == 406
    assert serving.ask("DESCRIBE <urn:a>", accept=JSON).status == 406
    assert serving.ask("ASK {}", accept=f"text/csv, {XML};q=0.1").headers.get_content_type() == XML
    nameless = "CONSTRUCT { <urn:a> <urn:p:1> 1 } {}"
    reply = serving.ask(nameless, accept="application/rdf+xml")
    assert (reply.status, "<urn:p:1>" in reply.text) == (406, True)
    assert "<urn:p:1> 1" in serving.ask(nameless, accept="application/rdf+xml, */*;q=0.1").text


def test_an_array_is_a_literal_that_any_client_can_read(serving):
    reply = serving.ask("SELECT (ARRAY(?n ORDER BY ?n) AS ?all) { VALUES ?n { 1 2 } }")
    assert json.loads(reply.text)["results"]["bindings"][0]["all"]["type"] == "literal"


def test_csv_has_no_formula_unless_it_is_raw(serving):
    query = "SELECT ('=1+1' AS ?t) {}"
    assert serving.ask(query, accept="text/csv").text == "t\r\n'=1+1\r\n"
    with Serving("--raw-csv") as raw:
        assert raw.ask(query, accept="text/csv").text == "t\r\n=1+1\r\n"


RECURSIVE = f"""{PROLOGUE} WITH RECURSIVE :far AS {{
  CONSTRUCT {{ :a :to ?v }} {{ {{ :a :next ?v }} UNION {{ GRAPH :far {{ :a :to ?u }} ?u :next ?v }} }}
}} SELECT ?v FROM :far {{ :a :to ?v }}"""
GRAPHS = f"{PROLOGUE} LET g = (SELECT DISTINCT ?v {{ GRAPH ?v {{ ?s ?p ?o }} }}); RETURN(g);"


@pytest.mark.parametrize("flags", [[], ["-O0"]])
def test_a_dataset_takes_the_place_of_each_from(store, flags):
    store.load(DATA)
    with Serving(*store.flags, *flags) as serving:

        def rows(source, default=(), named=(), way="form"):
            parameters = [("default-graph-uri", iri) for iri in iris(default)]
            parameters += [("named-graph-uri", iri) for iri in iris(named)]
            return bag(serving.ask(source, way, parameters=parameters).rows)

        for way in WAYS:
            assert rows(REACH, ["one"], way=way) == table("?v|:a|:x")
        assert rows(REACH, ["one", "two"]) == table("?v|:a|:x|:y|:z")
        assert rows(REACH, named=["one"]) == table("?v|:a")
        assert rows(f"{PROLOGUE} SELECT ?v FROM :one {{ :a :next ?v }}", ["two"]) == table("?v|:y")
        assert rows(GRAPHS, ["one"], ["two"]) == table("?v|:two")
        assert rows(GRAPHS, ["one"]) == table("?v")
        assert rows(RECURSIVE, ["one", "two"]) == table("?v|:x|:y|:z")
        assert rows(RECURSIVE, named=["one"]) == table("?v")


def test_parameters_are_terms(serving):
    source = f"{PROLOGUE} PARAM $from = :a; SELECT ?v {{ $from :next ?v }}"
    assert bag(serving.ask(source, parameters=[("$from", ":c")]).rows) == table("?v|:d")
    reply = serving.ask(source, parameters=[("$from", ":a ?p ?o } #")])
    assert (reply.status, "not one RDF term" in reply.text) == (400, True)


def test_a_parameter_without_its_dollar_is_not_ignored(serving):
    reply = serving.ask("PARAM $n = 1; SELECT ($n AS ?x) {}", parameters=[("n", "2")])
    assert (reply.status, "sent as `$n`" in reply.text) == (400, True)
    assert "`$name=TERM`" in serving.ask("PARAM $n; ASK {}").text


@pytest.mark.filterwarnings("ignore:Format requested was")
def test_sparqlwrapper_gets_the_answer_even_if_it_misjudges_the_form(serving):
    client = SPARQLWrapper.SPARQLWrapper(serving.url)
    client.setQuery(REACH.replace("RETURN(seen);", "CONSTRUCT { ?v a :Seen } { QVALUES(seen) }"))
    assert len(client.queryAndConvert()) == 4
    client.setQuery(RECURSIVE)
    assert len(client.queryAndConvert().getElementsByTagName("result")) == 3


def test_a_fault_has_its_position_and_a_warning_its_header(serving):
    reply = serving.ask("LET nodes = (SELECT ?s { ?s ?p ?o });\nRETURN(node);")
    assert (reply.status, reply.headers.get_content_type()) == (400, "text/plain")
    assert reply.text.startswith("query:2:8: error: the solution variable `node`")
    (warning,) = serving.ask("SELECT ?größe { ?s ?p ?o }").headers.get_all("Sparqal-Warning")
    assert warning.startswith("query:1:8: warning:") and "gr%C3%B6%C3%9Fe" in warning


def test_relative_iris_start_from_the_endpoint(serving):
    assert serving.ask("SELECT (<x> AS ?v) {}").rows == [{"v": ("iri", serving.root + "x")}]


ASK = "query=ASK+%7B%7D"
DIRECT = "application/sparql-query"


@pytest.mark.parametrize(
    ("method", "path", "body", "media_type", "status"),
    [
        ("GET", "/sparql", None, None, 400),
        ("GET", f"/sparql?{ASK}&{ASK}", None, None, 400),
        ("GET", f"/sparql?{ASK}&default-graph-uri=a+b", None, None, 400),
        ("GET", f"/sparql?{ASK}&default-graph-uri=&format=xml&output=xml", None, None, 200),
        ("GET", "/sparql?query=ASK+%7B%7D%00x", None, None, 400),
        ("HEAD", f"/sparql?{ASK}", None, None, 200),
        ("PUT", f"/sparql?{ASK}", "", None, 405),
        ("POST", "/sparql", "ASK {}", "text/plain", 415),
        ("POST", "/sparql", ASK, None, 415),
        ("POST", "/sparql", ASK, f"{FORM}; charset=UTF-8", 200),
        ("POST", "/sparql", "ASK {}".encode("utf-16"), f"{DIRECT}; charset=UTF-16", 415),
        ("POST", "/sparql", b"ASK { FILTER('\xe9') }", DIRECT, 400),
        ("POST", "/sparql", b"\xef\xbb\xbfASK {\r\n}", DIRECT, 200),
        ("POST", f"/sparql?{ASK}", "ASK {}", DIRECT, 400),
        ("POST", "/sparql", "", DIRECT, 400),
        ("GET", "/query", None, None, 404),
        ("GET", "/playground/run", None, None, 405),
    ],
)
def test_the_status_of_odd_requests(serving, method, path, body, media_type, status):
    headers = {"Content-Type": media_type} if media_type else {}
    assert serving.request(method, path, body, headers).status == status


@pytest.mark.parametrize("way", WAYS)
def test_sparqlwrapper(serving, way):
    client = SPARQLWrapper.SPARQLWrapper(serving.url)
    client.setMethod(SPARQLWrapper.GET if way == "get" else SPARQLWrapper.POST)
    if way == "direct":
        client.setRequestMethod(SPARQLWrapper.POSTDIRECTLY)
    client.setQuery(f"{PROLOGUE} CONSTRUCT WHERE {{ ?s :next ?o }}")
    assert len(client.queryAndConvert()) == 3
    client.setQuery(REACH)
    assert len(client.queryAndConvert().getElementsByTagName("result")) == 4
    client.setReturnFormat(SPARQLWrapper.JSON)
    client.addParameter("default-graph-uri", iris(["one"])[0])
    rows = client.queryAndConvert()["results"]["bindings"]
    assert [row["v"]["value"] for row in rows] == iris("ax")
    client.setQuery("SELECT {")
    with pytest.raises(SPARQLWrapper.SPARQLExceptions.QueryBadFormed, match="query:1:8"):
        client.query()


JENA_CLIENT = """
import org.apache.jena.sparql.exec.http.*;

class Client {
  public static void main(String[] given) {
    for (var mode : QuerySendMode.values()) {
      var asker = QueryExecutionHTTP.service(given[0]).sendMode(mode).parseCheck(false);
      asker.query(given[1]).build().execSelect().forEachRemaining(row -> System.out.println(row.get("v")));
      System.out.println(asker.query(given[2]).build().execConstruct().size());
      System.out.println(asker.query("ASK {}").build().execAsk());
    }
  }
}
"""


def test_jena(serving, fuseki, tmp_path):
    (tmp_path / "Client.java").write_text(JENA_CLIENT)
    graph = f"{PROLOGUE} CONSTRUCT WHERE {{ ?s :next ?o }}"
    command = ["java", "-cp", CACHE / "fuseki-5.6.0/*", "Client.java", serving.url, REACH, graph]
    lines = subprocess.check_output(command, cwd=tmp_path, text=True).split()
    assert lines and lines == [*iris("abcd"), "3", "true"] * (len(lines) // 6)


def test_service_from_fuseki(serving, fuseki):
    fuseki.load(":a :colour 'red' . :c :colour 'blue' .")
    query = f"{PROLOGUE} SELECT ?v ?colour {{ ?u :colour ?colour SERVICE <{serving.url}> {{ ?u :next ?v }} }}"
    rows = json.loads(fuseki.query(query))["results"]["bindings"]
    found = {(row["v"]["value"], row["colour"]["value"]) for row in rows}
    assert found == set(zip(iris("bd"), ["red", "blue"], strict=True))


@pytest.mark.parametrize(
    ("kind", "flag", "count"),
    [("embedded", None, 1000), ("fuseki", "--endpoint", 240), ("fuseki", "--read-from", 120)],
)
def test_mixed_requests_from_sixteen_clients(open_store, kind, flag, count):
    store = open_store(kind)
    store.load(TURTLE)
    flags = [flag, store.url] if flag else store.flags
    with store.unchanged(), Serving(*flags, "--max-rounds", MAX_ROUNDS) as serving:
        right, wrong = send_mixed(serving, range(count))
        assert (wrong, len(right)) == ([], len(set(KINDS)))
        eventually(lambda: not serving.runs())
