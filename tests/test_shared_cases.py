"""The outside cases, through their own checker."""

import re
import subprocess
import sys

import pytest

from support.programs import BIN, ROOT, SHARED, needs_shared

FOLDERS = ["core", "typed", "refused", "recursive", "analytics", "optimiser", "stores", "language"]
WITHOUT_ROOTS = ["oxigraph", "rdf4j", "blazegraph"]  # They refuse SQRT.


def check(store, folder, level):
    command = [sys.executable, SHARED / "check-cases", BIN / "sparqal", SHARED / "cases" / folder]
    if store.kind != "embedded":
        store.clear()
        command += ["--endpoint", store.url, store.update_url, *store.flags[2:]]
    return subprocess.run([*command, "--", level], capture_output=True, text=True)


@needs_shared
@pytest.mark.on_every_store
@pytest.mark.parametrize("folder", FOLDERS)
def test_shared_cases(store, level, folder):
    run = check(store, folder, level)
    if folder == "language" and store.kind in WITHOUT_ROOTS:
        assert re.fullmatch(
            r"FAIL arg-min-and-lag: exit 1: .*`--read-from`.*\n\d+ passed, 1 failed\n",
            run.stdout,
            re.S,
        ), run.stdout
    else:
        assert run.returncode == 0, run.stdout + run.stderr


@needs_shared
def test_files_as_people_have_them():
    command = [sys.executable, SHARED / "cases/files/check", BIN / "sparqal"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


@needs_shared
@pytest.mark.on_every_store
def test_a_case_of_values_passes_or_is_listed_as_a_limit(store):
    manual = (ROOT / "docs/stores.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| `([\w-]+)` \| ([^|]*) \|", manual.partition("## Limits of each")[2], re.M
    )
    listed = {case for case, kinds in rows if f"`{store.kind}`" in kinds}
    # One at a time, since the checker stops at data that the store cannot load.
    cases = [path.stem for path in (SHARED / "cases/values").glob("*.case")]
    assert {
        case for case in cases if check(store, f"values/{case}.case", "-O2").returncode
    } == listed
