"""The language's cases, on each store, compiled in each way."""

import pytest

from support.cases import read_cases
from support.rows import PROLOGUE, as_decimals, rows_of

FILES = ["meaning", "statements", "recursion", "analytics"]
CASES = [case for name in FILES for case in read_cases(name)]
# Virtuoso's compiler never finishes the first, and loses a language tag of the second, with a
# warning. docs/stores.md lists both.
NOT_AS_VALUES = ["elements come back as they went in", "a string is the same term as itself alone"]
WHOLE_MEANS_ARE_INTEGERS = ("virtuoso", "the four-row moving average", "values")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_case(store, case):
    store.load(case.data)
    ways = [["-O0"], ["-O2"], ["--strategy", "values"]]
    if store.target == "virtuoso" and case.title in NOT_AS_VALUES:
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
