"""The language's cases, on each store, compiled in each way."""

import pytest

from support.cases import read_cases
from support.rows import PROLOGUE, as_decimals, rows_of

FILES = ["meaning", "statements", "recursion", "analytics"]
CASES = [case for name in FILES for case in read_cases(name)]
WHOLE_MEANS_ARE_INTEGERS = ("virtuoso", "the four-row moving average", "values")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_case(store, case):
    store.load(case.data)
    ways = [["-O0"], ["-O2"], ["--strategy", "values"]]
    # Virtuoso's compiler never finishes this query. docs/stores.md lists it.
    if (store.target, case.title) == ("virtuoso", "elements come back as they went in"):
        ways.pop()
    for way in ways:
        with store.unchanged():
            run = store.run(*way, *case.flags, source=PROLOGUE + case.source)
        if case.has_blank_nodes and "values" in way:
            assert (run.returncode, run.stdout) == (1, "")
            assert "holds a blank node" in run.stderr
        else:
            assert run.returncode == 0, (way, run.stderr)
            rows = rows_of(run.stdout)
            if (store.target, case.title, way[-1]) == WHOLE_MEANS_ARE_INTEGERS:
                rows = as_decimals(rows, "integer")
            assert case.holds_for(rows), (way, run.stdout)
