"""Each work-around is needed on its real store, and each warning is true."""

import pytest

from support.cases import read_cases
from support.programs import EXAMPLES, output, sparqalc
from support.rows import PREFIXES, PROLOGUE, bag, parse_cell, rows_of
from support.stores import Server


@pytest.mark.parametrize("case", read_cases("work-arounds"), ids=lambda case: case.title)
def test_a_work_around_is_needed(open_store, case):
    kind, name = case.title.split()
    store = open_store(kind)
    store.load(case.data)
    assert case.holds_for(store.rows(case.source, *case.flags))
    bare = store.run(*case.flags, "--no-pass", name, source=PROLOGUE + case.source)
    assert bare.returncode == 3 or not case.holds_for(rows_of(bare.stdout))


def test_a_large_update_on_virtuoso_needs_its_pragma(tmp_path):
    # The pragma outlasts a request, so this server must never have seen it.
    virtuoso = Server("virtuoso", tmp_path / "store")
    try:
        for i in range(260):
            virtuoso.upload(f'<urn:s> <urn:p> "{i} {"padding " * 100}" .', None)
        source = """LET x = (SELECT ?a ?b (CONCAT(?a, ?b) AS ?c) { <urn:s> <urn:p> ?a, ?b });
                    SELECT (COUNT(*) AS ?n) { QVALUES(x) }"""
        run = virtuoso.run("-O0", "--no-pass", "row-commits", source=source)
        assert run.returncode == 3 and "SR325" in run.stderr
        assert virtuoso.rows(source, "-O0") == [{"n": ("number", 260 * 260)}]
    finally:
        virtuoso.stop()


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("SELECT ?s { ?s :p ?text . :b :p ?other FILTER(?text < ?other) }", "string-order"),
        ("SELECT ?s { ?s :p ?text } ORDER BY ?text", "string-order"),
        (
            "SELECT ?s { ?s :p ?least { SELECT (MIN(?text) AS ?least) { [] :p ?text } } }",
            "extremes-by-text",
        ),
    ],
)
def test_long_strings_on_virtuoso(virtuoso, query, name):
    virtuoso.clear()
    for node in "bca":
        virtuoso.upload(
            f'<{PREFIXES[""]}{node}> <{PREFIXES[""]}p> "more than twenty bytes: {node}" .', None
        )
    expected = [{"s": parse_cell(f":{node}")} for node in ("abc" if "ORDER" in query else "a")]
    assert virtuoso.rows(query) == expected != virtuoso.rows(query, "--no-pass", name)


def test_the_authors_on_virtuoso_need_fenced_aggregates(virtuoso):
    virtuoso.load_files([EXAMPLES / "authors.ttl"])
    expected, found, bare = (
        bag(rows_of(output(virtuoso.run(EXAMPLES / "authors.rq", *flags))))
        for flags in (["-O0"], [], ["--no-pass", "fenced-aggregates"])
    )
    assert expected == found != bare


@pytest.mark.parametrize("case", read_cases("warnings"), ids=lambda case: case.title)
def test_a_fault_with_no_work_around_gets_a_warning(open_store, embedded, case):
    kind, words = case.title.split(maxsplit=1)
    store = open_store(kind)
    embedded.load(case.data)
    assert case.holds_for(embedded.rows(case.source))
    assert "warning" not in sparqalc(source=PROLOGUE + case.source).stderr
    store.load(case.data)
    run = store.run(source=PROLOGUE + case.source)
    assert run.stderr.startswith("<stdin>:1:") and words in run.stderr
    assert run.returncode == 3 or not case.holds_for(rows_of(run.stdout))
