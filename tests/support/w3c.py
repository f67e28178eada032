"""The W3C's test suite for SPARQL, where it is at hand."""

import json
import re

import rdflib
from rdflib.query import Result

from support.programs import SHARED
from support.rows import BLANK, rows_of

SUITE = SHARED / "suites/w3c"
RS = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/result-set#")


def of_kind(kind):
    tests = json.loads((SUITE / "index.json").read_text()) if SUITE.is_dir() else []
    return [test for test in tests if test["kind"] == kind]


def split_query(test):
    """The declarations, and the query itself."""
    text = (SUITE / test["query"]).read_text(encoding="utf-8")
    start = re.match(r"(?i)(\s|#.*|PREFIX\s*\S*\s*<[^>]*>|BASE\s*<[^>]*>)*", text).end()
    return text[:start], text[start:]


def load_test(store, test):
    """Its data, and the graphs that its query names."""
    named = {SUITE / name for name in test["named"]}
    for name in re.findall(r"FROM[^<]*<(.*?)>", split_query(test)[1]):
        named.add((SUITE / test["query"]).with_name(name))
    store.load_files([SUITE / name for name in test["data"]], sorted(named))


def selects():
    return [
        test for test in of_kind("evaluate") if split_query(test)[1].upper().startswith("SELECT")
    ]


def expected_rows(test):
    path = SUITE / test["result"]
    if path.suffix in (".srx", ".srj"):
        with path.open("rb") as file:
            result = Result.parse(file, format="xml" if path.suffix == ".srx" else "json")
    else:
        graph = rdflib.Graph().parse(path, publicID=path.as_uri())
        result = Result("SELECT")
        result.vars = [rdflib.Variable(name) for name in graph.objects(None, RS.resultVariable)]
        result.bindings = [
            {
                rdflib.Variable(graph.value(cell, RS.variable)): graph.value(cell, RS.value)
                for cell in graph.objects(solution, RS.binding)
            }
            for solution in graph.objects(None, RS.solution)
        ]
    return rows_of(result.serialize(format="json"))


def without_file_paths(rows):
    """Expected results name a graph by its file's name alone."""

    def short(term):
        is_file = term != BLANK and term[0] == "iri" and term[1].endswith(".ttl")
        return ("iri", term[1].rsplit("/")[-1]) if is_file else term

    return [{name: short(term) for name, term in row.items()} for row in rows]
