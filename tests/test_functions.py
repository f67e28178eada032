"""Functions of every kind of term, and of none, give on a server what they do in the embedded store."""

import pytest

from support.rows import bag

TERMS = [":x", "[]", "7", '"abc"', '"Zoë Ü"', '"12"', '""', '"chat"@fr', '"2020-03-04"^^xsd:date']
DATA = ":none a :T . " + " ".join(f":s{i} a :T ; :v {term} ." for i, term in enumerate(TERMS))
ROWS = "?s a :T OPTIONAL { ?s :v ?v }"
VALUES = [
    'CONCAT(STR(?v), "x")',
    'CONCAT("é", UCASE(?v))',
    'CONCAT(?v, " é")',
    "CONCAT(?v, ?v)",
    'STRLANG(?v, "de")',
    'CONCAT(STR(?v * 2), "!")',
    "COALESCE(STRLEN(?v), -1)",
    "SUBSTR(?v, 2)",
    "LANG(?v)",
    "DATATYPE(?v)",
    '!CONTAINS(LCASE(?v), "b")',
    'REGEX(?v, "^a")',
    'REPLACE(?v, "b", "_")',
    'STRBEFORE(?v, "b")',
    'STRLANG(STR(?v), "en")',
    'IRI(CONCAT("urn:x:", ENCODE_FOR_URI(STR(?v))))',
    "MONTH(?v) + 1",
    "ABS(?v)",
    "xsd:integer(?v)",
    '?v IN (7, "abc")',
    "COALESCE(IF(?v > 1, 1, 0), -1)",
]
QUERIES = [
    *(f"SELECT ?s ({value} AS ?x) {{ {ROWS} }}" for value in VALUES),
    f'SELECT ?s {{ {ROWS} FILTER(CONTAINS(LCASE(?v), "b") || !STRSTARTS(?v, "1")) }}',
    f"SELECT ?s {{ {ROWS} FILTER(DATATYPE(?v) != xsd:string) }}",
    f"SELECT ?s (MAX(STRLEN(?v)) AS ?n) (MIN(?v) AS ?least) {{ {ROWS} FILTER(!isBlank(?v)) }} GROUP BY ?s",
    f"SELECT ?s (GROUP_CONCAT(UCASE(?v)) AS ?all) {{ {ROWS} FILTER(STRLEN(?v) > 0) }} GROUP BY ?s",
    f"SELECT ?year (COUNT(*) AS ?n) {{ {ROWS} }} GROUP BY (YEAR(?v) AS ?year)",
    f"SELECT ?s (SUM(?v) AS ?x) {{ {ROWS} }} GROUP BY ?s HAVING (MAX(?v) > 0)",
    "SELECT DISTINCT ?v ((?v * 0 + 1) / 2e0 AS ?x) { { SELECT DISTINCT ?s { ?s a :T } } UNION { ?s :v ?v FILTER(?v = 7) } }",
    "SELECT (MAX(?v) AS ?most) (MIN(?v) AS ?least) { ?s :absent ?v }",
    "SELECT (MAX(?v) AS ?most) { VALUES ?v { 3 UNDEF :x } }",
]


@pytest.mark.on_every_store
def test_functions_of_any_term(server, embedded):
    server.load(DATA)
    embedded.load(DATA)
    assert [q for q in QUERIES if bag(server.rows(q)) != bag(embedded.rows(q))] == []
