"""Each SELECT of the W3C's suite means the same in a variable that a loop has copied twice.

tests/cases/w3c-exceptions.txt lists the tests that differ. It must be exact, at each level.
"""

import urllib.error

import pytest

from support.programs import ROOT, needs_shared
from support.rows import bag, rows_of
from support.w3c import SUITE, expected_rows, load_test, selects, split_query, without_file_paths

LOOP = "DO ( LET x = (SELECT * { QVALUES(x) }); ) UNTIL (TIMES 2); RETURN(x);"


def listed_exceptions():
    """The store and the test's name, to the outcome."""
    listed = {}
    for line in (ROOT / "tests/cases/w3c-exceptions.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            kinds, name, outcome = line.split()[:3]
            listed |= {(kind, name): outcome for kind in kinds.split(",")}
    return listed


def answer(store, source, level):
    run = store.run(level, "--timeout", "20", source=source)
    print(run.stderr)  # Shown if the test fails.
    return bag(without_file_paths(rows_of(run.stdout))) if run.returncode == 0 else None


def bare_answer(store, query):
    if store.kind == "embedded":
        return answer(store, query, "-O0")
    store.revive()
    try:
        return bag(without_file_paths(rows_of(store.query(query))))
    except (urllib.error.URLError, ConnectionError, ValueError):
        return None


def outcomes_of(store, test):
    """The outcome at each level."""
    declarations, query = split_query(test)
    load_test(store, test)
    declarations = f"BASE <{(SUITE / test['query']).as_uri()}>\n{declarations}"
    source = f"{declarations}LET x = (\n{query}\n);\n{LOOP}"
    stored = {level: answer(store, source, level) for level in ("-O0", "-O2")}
    bare = bare_answer(store, declarations + query)
    expected = bag(without_file_paths(expected_rows(test)))
    return {level: judged(store, rows, bare, expected) for level, rows in stored.items()}


def judged(store, stored, bare, expected):
    if stored is None:
        return "refused"
    if stored == bare:
        return "same" if store.kind != "embedded" or stored == expected else "departs"
    return "mended" if stored == expected else "differs"


@needs_shared
@pytest.mark.parametrize("test", selects(), ids=lambda test: test["name"])
def test_a_stored_select_gives_the_stores_own_answer(store, test):
    listed = listed_exceptions().get((store.kind, test["name"]), "same")
    direct, _, optimised = listed.partition("/")
    outcomes = outcomes_of(store, test)
    assert outcomes["-O0"] in direct.split("|")
    assert outcomes["-O2"] in (optimised or direct).split("|")
