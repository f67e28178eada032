"""Virtuoso cuts an answer off at 10,000 rows. All rows arrive, or none."""

import pytest

WAYS = [["-O0"], ["-O2"], ["--strategy", "values"]]


@pytest.mark.parametrize("way", WAYS)
def test_50000_rows_arrive_through_virtuosos_cap(virtuoso, way):
    virtuoso.load(
        " ".join(f":s{i} :a {i} ." for i in range(250))
        + " :t :b "
        + ", ".join(map(str, range(200)))
        + " ."
    )
    source = "LET x = (SELECT ?a ?b { ?s :a ?a . :t :b ?b } ORDER BY ?a ?b); RETURN(x);"
    found = [(row["a"][1], row["b"][1]) for row in virtuoso.rows(source, *way)]
    assert found == [(a, b) for a in range(250) for b in range(200)]
    run = virtuoso.run(*way, "--no-pass", "pages", source="PREFIX : <http://example.org/>" + source)
    assert (run.returncode, run.stdout) == (3, "")
    assert "cut its answer off" in run.stderr


# Long names with one beginning, which arrive out of their order.
NUMBERS = [37 * i % 105 for i in range(105)]
PAIRS = [(a, b) for a in range(105) for b in range(105)]


def name(number):
    return f"a name that begins like all the others {number:03}"


def load_names(store):
    store.load(" ".join(f':s{i} :n {i} ; :name "{name(i)}" ; :in :all .' for i in NUMBERS))


BOTH = "?s :n ?a ; :name ?x . ?t :n ?b ; :name ?y"
# The work-arounds give these queries functions and LIMITs that the source does not have.
MENDED = {
    "division by a count": (
        f"SELECT ?a ?b (21e1 / ?all AS ?c) {{ {{ SELECT (COUNT(*) AS ?all) {{ ?u :n ?n }} }} {BOTH} }}",
        [(a, b, 2) for a, b in PAIRS],
    ),
    "comparison of strings": (
        f"SELECT (?x AS ?a1) (?y AS ?b1) (IF(?x < ?y, 1, 0) AS ?c) {{ {BOTH} }}",
        [(name(a), name(b), int(a < b)) for a, b in PAIRS],
    ),
    "strict aggregate": (
        f"SELECT ?a ?b (SUM(?a + ?b) AS ?c) {{ {BOTH} }} GROUP BY ?a ?b",
        [(a, b, a + b) for a, b in PAIRS],
    ),
    "tested aggregate": (
        f"SELECT ?a ?b ?c {{ {{ SELECT ?a ?b (MAX(?b) AS ?c) {{ {BOTH} }} GROUP BY ?a ?b }}"
        " FILTER NOT EXISTS { ?u :in ?c } }",
        [(a, b, b) for a, b in PAIRS],
    ),
}


def cells(rows):
    return [tuple(row[column][1] for column in sorted(row)) for row in rows]


@pytest.mark.parametrize("case", MENDED)
def test_a_mended_query_is_read_in_pages(virtuoso, case):
    source, expected = MENDED[case]
    load_names(virtuoso)
    assert sorted(cells(virtuoso.rows(source))) == expected


def test_pages_keep_the_order_of_long_strings(virtuoso):
    load_names(virtuoso)
    rows = virtuoso.rows(f"SELECT ?x ?y {{ {BOTH} FILTER(?x <= ?x) }} ORDER BY DESC(?x) ?y")
    assert cells(rows) == [(name(104 - a), name(b)) for a, b in PAIRS]


def test_random_rows_are_read_in_pages_only_once_stored(virtuoso):
    load_names(virtuoso)
    query = f"SELECT ?a ?b (RAND() AS ?c) {{ {BOTH} }}"
    run = virtuoso.run(source="PREFIX : <http://example.org/>" + query)
    assert (run.returncode, run.stdout) == (3, "")
    assert "once `LET` has stored it" in run.stderr
    rows = virtuoso.rows(f"LET x = ({query}); RETURN(x);")
    assert sorted(row[:2] for row in cells(rows)) == PAIRS
