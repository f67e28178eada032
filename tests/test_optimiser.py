"""Procedures that a careless pass would get wrong, at each level."""

import pytest

from generator.guards import VAST, VAST_ON_A_SERVER
from support.cases import read_cases
from support.rows import PROLOGUE, rows_of
from support.silent import silent_service


@pytest.mark.parametrize("case", read_cases("optimiser"), ids=lambda case: case.title)
def test_case(store, level, case):
    store.load(
        case.data.replace("TOO_WIDE", VAST if store.kind == "embedded" else VAST_ON_A_SERVER)
    )
    with silent_service() as url, store.unchanged():
        run = store.run(level, source=PROLOGUE + case.source.replace("SILENT_URL", url))
    if case.refusal:
        assert (run.returncode, run.stdout) == (1, ""), run.stderr
        assert f"error: {case.refusal}\n" in run.stderr
    else:
        assert run.returncode == 0, run.stderr
        assert case.holds_for(rows_of(run.stdout)), run.stdout
