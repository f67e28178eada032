"""The functions of Spark jobs, and terms as a job spells them."""

import importlib
import json
import random
import re
import struct
import sys

import pytest

from support.programs import ROOT, output
from support.rows import XSD
from test_values import DATA, HEAD, TERMS, solutions

sys.path.append(str(ROOT))
PACKAGE = "emit.spark.support"
MODULES = sorted(path.stem for path in (ROOT / "emit/spark/support/values").glob("[a-z]*.py"))
VALUES = {name: importlib.import_module(f"{PACKAGE}.values.{name}") for name in MODULES}
EXACT = {name[4:]: form for name, (form, _) in VALUES["forms"].EXACT_FORMS.items()}
Limit = VALUES["forms"].ValueLimitError

BASE = "<http://example.org/a/b?c>"
BARE = {
    "boolean": "true|false",
    "integer": r"[+-]?\d+",
    "decimal": r"[+-]?\d*\.\d+",
    "double": r"[+-]?(\d+\.\d*|\.\d+|\d+)[eE][+-]?\d+",
}


def term(cell):
    """A cell of SPARQL JSON, as a job spells it."""
    if cell is None:
        return None
    text, datatype = cell["value"], cell.get("datatype", XSD + "string")
    if cell["type"] != "literal":
        return f"<{text}>" if cell["type"] == "uri" else "_:node"
    if "xml:lang" in cell:
        return f'"{text}"@{cell["xml:lang"]}'
    if re.fullmatch(BARE.get(datatype.removeprefix(XSD), "(?!)"), text):
        return text
    return f'"{text}"' if datatype == XSD + "string" else f'"{text}"^^<{datatype}>'


def typed(text, name):
    return term({"type": "literal", "value": text, "datatype": XSD + name})


def as_term(result):
    return str(result).lower() if isinstance(result, int) else result


def ask(store, query):
    return solutions(output(store.run(source=query)))


@pytest.fixture(scope="module")
def oracle(open_store):
    store = open_store("embedded")
    store.load(DATA)
    return store


@pytest.fixture(scope="module")
def awkward(oracle):
    """For each term of values-terms.txt, how a job spells it."""
    rows = ask(oracle, HEAD + "SELECT ?id ?term { ?node :id ?id ; :term ?term }")
    return {TERMS[int(row["id"]["value"])]: term(row["term"]) for row in rows}


def random_doubles(count):
    draw = random.Random(count)
    bits = [struct.unpack("d", draw.randbytes(8))[0] for _ in range(count)]
    short = [float(f"{draw.random():.{n % 17}f}e{draw.randint(-30, 30)}") for n in range(count)]
    ties = [2.0**50 + 0.25, 2.0**50 + 0.75, 2.0**17 + 2.0**-12, 2e23, 5e-324, 1e-3, 1e7]
    return [d for d in bits + short + ties + [2.0**n for n in range(-150, 130)] if d == d]


def in_turtle(spelt):
    text, _, suffix = spelt[1:].rpartition('"')
    return json.dumps(text, ensure_ascii=False) + suffix if spelt[0] == '"' else spelt


def embedded_answers(oracle, expressions, terms):
    """For each term, what the expressions in ?a give."""
    rows = " ".join(f"({index} {in_turtle(each)})" for index, each in enumerate(terms))
    columns = " ".join(f"({each} AS ?r{index})" for index, each in enumerate(expressions))
    query = f"{HEAD} SELECT {columns} {{ VALUES (?n ?a) {{ {rows} }} }} ORDER BY ?n"
    return [[term(row.get(f"r{n}")) for n in range(len(expressions))] for row in ask(oracle, query)]
