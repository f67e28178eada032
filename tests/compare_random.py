#!/usr/bin/env python3
"""Runs random procedures under `values`, `-O0` and `-O2`, which must agree.

tests/compare_random.py --count 10000 [--first SEED] [--store fuseki]
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from support.generator import Choices, generate, shrink
from support.rows import PROLOGUE, bag, rows_of
from support.stores import KINDS, Embedded, Server

ROUNDS = 14
PASSES = (
    "simplify dead-columns read-in-place inline fixpoint-tests hoist semi-naive changes-only "
    "rotate join-order alternate layouts assume"
).split()


def outcome(store, procedure, *flags):
    run = store.run(*flags, "--timeout", "20", source=PROLOGUE + procedure)
    if run.returncode == 0:
        return bag(rows_of(run.stdout))
    return "endless" if run.returncode == 4 else f"exit {run.returncode}: {run.stderr}"


def compare(store, choices, judge=None):
    """Gives "agree", "endless", or a report. `judge` is the store that gives the expected rows."""
    procedure, data, blank_nodes = generate(choices)
    judge = judge or store
    for each in {store, judge}:
        each.load(data)
    ways = [["--strategy", "values", "-O0"], ["-O0"], ["-O2"]][blank_nodes:]
    ways.append(["-O2", "--no-pass", PASSES[len(procedure) % len(PASSES)]])
    if store.kind == "embedded":
        ways.append(["-O2", "--target", "virtuoso", "--no-pass", "work-arounds"])

    expected = outcome(judge, procedure, *ways[0], "--max-rounds", ROUNDS)
    # An optimised loop may fold its first round into its start.
    limit = ROUNDS - 2 if expected == "endless" else ROUNDS
    for way in ways[judge is store :]:
        found = outcome(store, procedure, *way, "--max-rounds", limit)
        if found != expected or (isinstance(found, str) and found != "endless"):
            return f"{procedure}\n--- data\n{data}\n--- {ways[0]}\n{show(expected)}\n--- {way}\n{show(found)}"
    return "endless" if expected == "endless" else "agree" if expected else "empty"


def show(result):
    if isinstance(result, str):
        return result
    return "\n".join(sorted(f"{count} x {sorted(row)}" for row, count in result.items()))


def check_seeds(store, seeds, judge=None):
    """Counts the outcomes, and gives a shrunk report for each disagreement."""
    counts, reports = Counter(), []
    fine = ("agree", "empty", "endless")
    for seed in seeds:
        choices = Choices(seed)
        verdict = compare(store, choices, judge)
        counts[verdict if verdict in fine else "disagree"] += 1
        if verdict not in fine:
            small = shrink(
                choices.made, lambda made: compare(store, Choices(recorded=made), judge) not in fine
            )
            reports.append(
                f"=== seed {seed}, shrunk\n{compare(store, Choices(recorded=small), judge)}"
            )
            print(reports[-1], flush=True)
    return counts, reports


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--store", choices=KINDS, default="embedded")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        is_server = arguments.store != "embedded"
        store = (
            Server(arguments.store, Path(folder, "store")) if is_server else Embedded(Path(folder))
        )
        try:
            counts, reports = check_seeds(
                store, range(arguments.first, arguments.first + arguments.count)
            )
        finally:
            if is_server:
                store.stop()
    print(dict(counts))
    return 1 if reports else 0


if __name__ == "__main__":
    sys.exit(main())
