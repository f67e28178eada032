"""On Spark, a procedure means what it does on the embedded store.

Each list runs whole under `--all-spark`, and otherwise as a sample.
"""

import json
import subprocess
import sys

import pytest

import test_algorithms
import test_library
from compare_random import check_seeds
from generator.guards import VAST
from support.cases import read_cases
from support.library import awkward_edges, load_rows, mixed_term
from support.programs import BIN, ROOT, SHARED, needs_shared, output
from support.rows import PROLOGUE, bag, rows_of, term_of
from support.w3c import SUITE, load_test, of_kind
from test_values import PREFIXES

FILES = ["spark", "meaning", "statements", "recursion", "mutual-recursion", "analytics"]
FILES += ["functions", "optimiser", "values", "work-arounds"]
CASES = {name: [case for case in read_cases(name) if not case.refusal] for name in FILES}
SHARED_CASES = sorted((SHARED / "cases").glob("*/*.case"))


def sampled(items, every, name=str):
    return [
        pytest.param(item, id=name(item), marks=[pytest.mark.all_spark] * bool(place % every))
        for place, item in enumerate(items, 1)
    ]


def refusal_of(name):
    """The words with which tests/cases/spark-refusals.txt says that Spark refuses it."""
    lines = (ROOT / "tests/cases/spark-refusals.txt").read_text(encoding="utf-8").splitlines()
    return dict(line.split(" | ") for line in lines if line and not line.startswith("#")).get(name)


@pytest.mark.parametrize(
    "case",
    sampled(CASES["spark"], 3, lambda case: case.title)
    + sampled([case for name in FILES[1:] for case in CASES[name]], 41, lambda case: case.title),
)
def test_case(spark, case):
    spark.load(case.data.replace("TOO_WIDE", VAST))
    source = PROLOGUE + PREFIXES + case.source
    run = spark.run(*([] if "--strategy" in case.flags else case.flags), source=source)
    if words := refusal_of(case.title):
        assert run.returncode in (1, 2, 3) and words in run.stderr, run.stderr
    elif case.fault and not case.holds_for(rows_of(output(run))):
        # The case has its rows as one server spells them.
        assert bag(rows_of(run.stdout)) == bag(rows_of(output(spark.oracle.run(source=source))))
    else:
        assert case.holds_for(rows_of(output(run))), run.stdout


@needs_shared
@pytest.mark.parametrize("path", sampled(SHARED_CASES, 15, lambda path: path.stem))
def test_shared_case(spark, path):
    command = [sys.executable, SHARED / "check-cases", BIN / "sparqal", path, "--seconds", "300"]
    run = subprocess.run([*command, "--", "--spark", "local"], capture_output=True, text=True)
    words = refusal_of(path.stem)
    assert words in run.stdout if words else run.returncode == 0, run.stdout + run.stderr


def answer_of(store, test):
    """A graph is its triples, in which all blank nodes count as the same."""
    run = store.run(SUITE / test["query"])
    if run.returncode != 0:
        return run.stderr
    if not run.stdout.startswith("{"):
        run = store.run(SUITE / test["query"], answer_format="ntriples")
        terms = [line.split(" ", 2) for line in output(run).splitlines()]
        return sorted(["_" if term.startswith("_:") else term for term in row] for row in terms)
    document = json.loads(run.stdout)
    if "boolean" in document:
        return document["boolean"]
    rows = document["results"]["bindings"]
    return bag({name: exactly(cell) for name, cell in row.items()} for row in rows)


def exactly(cell):
    return term_of(cell) if cell["type"] == "bnode" else json.dumps(cell, sort_keys=True)


@needs_shared
@pytest.mark.parametrize("test", sampled(of_kind("evaluate"), 30, lambda test: test["name"]))
def test_w3c_evaluation(spark, test):
    load_test(spark, test)
    found = answer_of(spark, test)
    if words := refusal_of(test["name"]):
        assert words in found
    else:
        assert found == answer_of(spark.oracle, test)


@needs_shared
@pytest.mark.parametrize(
    "run", sampled(test_algorithms.RUNS, 11, lambda run: f"{run['algorithm']} {run['data']}")
)
def test_graphalytics_validation(spark, run):
    spark.has_buckets = True
    test_algorithms.check_run(spark, run, "-O2")


@pytest.mark.parametrize("name", sampled(test_library.PUBLIC, 100))
def test_the_library_on_nodes_of_every_kind(spark, name):
    rows = test_library.fit_for(name, awkward_edges(mixed_term) + test_library.WITH_GAPS)
    load_rows(spark, rows)
    test_library.check(spark, name, rows)


@pytest.mark.parametrize("seed", [*range(4), 1_000_000])
def test_random_procedure(spark, seed):
    """`scripts/compare-random --store spark --way=-O2` runs more."""
    assert not check_seeds(spark, [seed], seconds=0, only_way=["-O2"]).reports
