"""Runs random procedures under `values`, in batches, and at `-O0` and `-O2`, which must agree."""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from generator import generate
from generator.choices import Choices, shrink
from support.programs import sparqal
from support.rows import PROLOGUE, bag, rows_of
from support.stores import KINDS, Embedded, Server

ROUNDS = 14
FINE = ("agree", "empty", "endless")
PASSES = [
    "simplify",
    "dead-columns",
    "read-in-place",
    "inline",
    "fixpoint-tests",
    "hoist",
    "semi-naive",
    "changes-only",
    "rotate",
    "recompute",
    "join-order",
    "distinct-first",
    "alternate",
    "layouts",
    "assume",
]


def outcome(source, *flags):
    run = sparqal(*flags, "--format", "json", "--timeout", "20", source=PROLOGUE + source)
    if run.returncode == 0:
        return bag(rows_of(run.stdout))
    return "endless" if run.returncode == 4 else f"exit {run.returncode}: {run.stderr}"


def ways_to_run(store, sample):
    """The first is the plainest, and gives the expected rows."""
    values = ["--strategy", "values"]
    ways = [["-O0"], ["-O2"], ["-O2", "--no-pass", PASSES[len(sample.source) % len(PASSES)]]]
    if not sample.has_blank_nodes:
        ways = [[*values, "-O0", "--no-pass", "batches"], [*values, "--batch-size", "2"], *ways]
    if store.kind == "embedded":
        ways.append(["--target", "virtuoso", "--no-pass", "work-arounds"])
    ways = [way + store.flags for way in ways]
    if store.kind != "embedded" and not sample.has_blank_nodes and "GRAPH ?" not in sample.source:
        ways.append(["--read-from", *store.flags[1:], "--batch-size", "2"])
    return ways


def compare(store, choices):
    """Gives one of `FINE`, or a report."""
    sample = generate(choices)
    store.load(sample.data)
    ways = ways_to_run(store, sample)
    expected = outcome(sample.reference, *ways[0], "--max-rounds", ROUNDS)
    # An optimised loop may fold its first round into its start.
    limit = ROUNDS - 2 if expected == "endless" else ROUNDS
    for way in ways[sample.source == sample.reference :]:
        found = outcome(sample.source, *way, "--max-rounds", limit)
        if found != expected or (isinstance(found, str) and found != "endless"):
            parts = [sample.data, f"{ways[0]}\n{show(expected)}", f"{way}\n{show(found)}"]
            return "\n--- ".join([sample.source, *parts])
    return "endless" if expected == "endless" else "agree" if expected else "empty"


def show(result):
    if isinstance(result, str):
        return result
    return "\n".join(sorted(f"{count} x {sorted(row)}" for row, count in result.items()))


def size_of(made):
    sample = generate(Choices(recorded=made))
    return len(sample.source) + len(sample.data)


def check_seeds(store, seeds):
    """Counts the outcomes, and gives a shrunk report for each disagreement."""

    def fails(made):
        return compare(store, Choices(recorded=made)) not in FINE

    counts, reports = Counter(), []
    for seed in seeds:
        choices = Choices(seed)
        verdict = compare(store, choices)
        counts[verdict if verdict in FINE else "disagree"] += 1
        if verdict not in FINE:
            small = Choices(recorded=shrink(choices.made, size_of, fails))
            reports.append(f"=== seed {seed}, shrunk\n{compare(store, small)}")
            print(reports[-1], flush=True)
    return counts, reports


def main():
    parser = argparse.ArgumentParser("scripts/compare-random", description=__doc__)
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
