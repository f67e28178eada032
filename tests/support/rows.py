"""Tables of results, and when two are the same."""

import json
import math
import re
from collections import Counter
from decimal import Decimal

XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = {
    "": "http://example.org/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "xsd": XSD,
}
PROLOGUE = "".join(f"PREFIX {name}: <{iri}> " for name, iri in PREFIXES.items())
INTEGERS = {"integer", "int", "long", "short"}
NUMERIC = {XSD + name: name for name in [*INTEGERS, "decimal", "double", "float"]}
BLANK = ("blank",)


def number(value, kind="integer"):
    """Numbers are compared by datatype and value: integers in full, and others to nine digits."""
    if kind in INTEGERS:
        return ("number", Decimal(value), kind)
    value = float(value)
    return ("number", "NaN" if math.isnan(value) else float(f"{value:.9g}"), kind)


def term_of(binding):
    """A cell of SPARQL JSON. All blank nodes count as the same."""
    if binding["type"] == "array":
        return ("array", *map(term_of, binding["value"]))
    if binding["type"] == "object":
        return ("object", *((name, term_of(cell)) for name, cell in binding["value"].items()))
    if binding["type"] == "bnode":
        return BLANK
    text, datatype = binding["value"], binding.get("datatype", XSD + "string")
    if binding["type"] == "uri":
        return ("iri", text)
    if "xml:lang" in binding:
        return ("literal", text, "@" + binding["xml:lang"].lower())
    if datatype in NUMERIC and re.fullmatch(r"[-+.\deE]+|-?INF|NaN", text):
        return number(text, NUMERIC[datatype])
    if datatype == XSD + "boolean":
        text = {"1": "true", "0": "false"}.get(text, text)
    return ("literal", text, datatype)


def rows_of(document):
    """The rows of a SPARQL JSON document, each a dictionary of its bound cells."""
    solutions = json.loads(document)["results"]["bindings"]
    return [{name: term_of(cell) for name, cell in row.items()} for row in solutions]


def expand(name):
    prefix, local = name.split(":", 1)
    return name[1:-1] if name.startswith("<") else PREFIXES[prefix] + local


def parse_cell(cell):
    if cell == "[]":
        return BLANK
    if cell in ("true", "false"):
        return ("literal", cell, XSD + "boolean")
    if cell.startswith('"'):
        text, _, suffix = cell.rpartition('"')
        kind = expand(suffix[2:]) if suffix.startswith("^^") else suffix or XSD + "string"
        return ("literal", json.loads(text + '"'), kind)
    if re.match(r"[-+\d]", cell):
        return number(
            cell, "double" if "e" in cell.lower() else "decimal" if "." in cell else "integer"
        )
    return ("iri", expand(cell))


def parse_table(text):
    """Columns and rows from lines of Turtle terms under a line of variables. `-` is unbound."""
    header, *lines = (
        re.findall(r'"(?:[^"\\]|\\.)*"\S*|\S+', line) for line in text.strip().splitlines()
    )
    columns = [name[1:] for name in header]
    return columns, [
        {name: parse_cell(cell) for name, cell in zip(columns, line, strict=True) if cell != "-"}
        for line in lines
    ]


def bag(rows):
    return Counter(frozenset(row.items()) for row in rows)


def as_decimals(rows, kind):
    """The rows, with decimals for the numbers of one datatype. docs/stores.md says where a store
    confuses the two."""

    def cast(term):
        return number(term[1], "decimal") if term[0] == "number" and term[2] == kind else term

    return [{name: cast(term) for name, term in row.items()} for row in rows]


def by_vertex(document, key="v", value="value"):
    """The last segment of each row's IRI, and its number in full."""
    solutions = json.loads(document)["results"]["bindings"]
    found = {row[key]["value"].rsplit("/", 1)[1]: float(row[value]["value"]) for row in solutions}
    assert len(found) == len(solutions), "a vertex has several rows"
    return found
