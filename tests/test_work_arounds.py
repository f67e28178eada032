"""Each work-around is needed on its real store, and each warning is true."""

import pytest

from support.cases import read_cases
from support.programs import sparqalc
from support.rows import PROLOGUE, rows_of


@pytest.mark.parametrize("case", read_cases("work-arounds"), ids=lambda case: case.title)
def test_a_work_around_is_needed(open_store, case):
    kind, name = case.title.split()
    store = open_store(kind)
    store.load(case.data)
    assert case.holds_for(store.rows(case.source, *case.flags))
    bare = store.run(*case.flags, "--no-pass", name, source=PROLOGUE + case.source)
    assert bare.returncode == 3 or not case.holds_for(rows_of(bare.stdout))


def test_a_large_update_on_virtuoso_needs_its_pragma(virtuoso):
    virtuoso.load(":s :p " + ", ".join(f'"{i} {"padding " * 100}"' for i in range(260)) + " .")
    source = """LET x = (SELECT (CONCAT(?a, ?b) AS ?c) { :s :p ?a, ?b });
                SELECT (COUNT(*) AS ?n) { QVALUES(x) }"""
    assert virtuoso.rows(source, "-O0") == [{"n": ("number", 260 * 260)}]
    run = virtuoso.run("-O0", "--no-pass", "unlogged-updates", source=PROLOGUE + source)
    assert run.returncode == 3 and "SR325" in run.stderr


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
