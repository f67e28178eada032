"""The W3C's syntax tests. tests/unit checks that printing and parsing again gives the same tree."""

import pytest

from support.programs import needs_shared, output, sparqalc
from support.w3c import SUITE, of_kind

# SPARQAL lets `(... AS ?x)` replace a variable that is in scope.
EXTENSIONS = {"syntax-SELECTscope2"}


@needs_shared
@pytest.mark.parametrize("test", of_kind("accept"), ids=lambda test: test["name"])
def test_accepts(test):
    assert output(sparqalc(SUITE / test["query"])).startswith("#@ sparqal-plan 1\n")


@needs_shared
@pytest.mark.parametrize("test", of_kind("reject"), ids=lambda test: test["name"])
def test_rejects(test):
    path = SUITE / test["query"]
    run = sparqalc(path)
    assert run.returncode == (0 if path.stem in EXTENSIONS else 1)
    assert path.stem in EXTENSIONS or (run.stderr.startswith(f"{path}:") and "^" in run.stderr)
