"""The outside cases, through their own checker."""

import subprocess
import sys

import pytest

from support.programs import BIN, SHARED, needs_shared


@needs_shared
@pytest.mark.parametrize("folder", ["core", "typed", "refused", "recursive", "analytics"])
def test_shared_cases(store, level, folder):
    command = [sys.executable, SHARED / "check-cases", BIN / "sparqal", SHARED / "cases" / folder]
    if store.kind != "embedded":
        store.clear()
        command += ["--endpoint", store.url, store.update_url, *store.flags[2:]]
    run = subprocess.run([*command, "--", level], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
