"""The outside cases, through their own checker."""

import subprocess
import sys

import pytest

from support.programs import BIN, SHARED, needs_shared


def check(folder, level, *where):
    command = [sys.executable, SHARED / "check-cases", BIN / "sparqal", SHARED / "cases" / folder]
    run = subprocess.run([*command, *where, "--", level], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


@needs_shared
@pytest.mark.parametrize("folder", ["core", "typed", "refused", "recursive", "analytics"])
def test_shared_cases(store, level, folder):
    where = []
    if store.kind != "embedded":
        store.clear()
        where = ["--endpoint", store.url, store.update_url, *store.flags[2:]]
    check(folder, level, *where)


@needs_shared
def test_shared_cases_of_values(level):
    check("values", level)
